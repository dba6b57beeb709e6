"""The girder's keys in a scenario."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.bond.stepped_end import SteppedCfrp
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError, InputModel
from simulate.inputs.materials import Adhesive, PlateModulus, Steel, YieldStress
from simulate.members.array_formula import POSITIVE, STRAIN, array_formula
from simulate.members.base import BondedMember

NMM_PER_KNM = 1e6
THICKEST_CFRP_MM = 100.0

Breadth = Annotated[float, Field(ge=10, le=3000)]
Thickness = Annotated[float, Field(ge=1, le=300)]
Loss = Annotated[float, Field(ge=0, le=0.95)]
Moment = Annotated[float, Field(ge=0, le=1e6)]


@array_formula(mean_strain=STRAIN, standard_deviation=STRAIN, environmental_factor=POSITIVE)
def design_rupture_strain(
    mean_strain: FloatArray, standard_deviation: FloatArray | float = 0, environmental_factor: FloatArray | float = 0.85
) -> FloatArray:
    """The CFRP's design strain, 0.85 (mean - 3 sd) (Schnerch and others, section 3.2). NaN if none is left."""
    strain = environmental_factor * (mean_strain - 3 * standard_deviation)
    return np.where(strain > 0, strain, np.nan)


class GirderSteel(Steel):
    """An I-section, as it was built."""

    depth_mm: float = Field(ge=50, le=10_000, description="Overall depth")
    flange_width_mm: Breadth = Field(description="Width of the bottom flange")
    flange_thickness_mm: Thickness = Field(description="Thickness of the bottom flange")
    top_flange_width_mm: Breadth | None = Field(None, description="Top flange width, if it differs")
    top_flange_thickness_mm: Thickness | None = Field(None, description="Top flange thickness, if it differs")
    web_thickness_mm: Thickness = Field(description="Thickness of the web")
    yield_mpa: YieldStress = Field(description="Yield stress")
    flange_loss: Loss = Field(0, description="Share of the bottom flange's thickness lost from its underside")
    web_loss: Loss = Field(0, description="Share of the web's thickness lost")

    @model_validator(mode="after")
    def _is_an_i_section(self) -> Self:
        """Refuse a section that has no room for a web, or whose web is wider than a flange."""
        if self.web_height_mm <= 0:
            raise InputError(
                Message(
                    "girder.no-web",
                    "depth_mm ({depth_mm:g}) must exceed the two flange thicknesses together",
                    depth_mm=self.depth_mm,
                )
            )
        if self.web_thickness_mm > min(self.flange_width_mm, self.top_width_mm):
            raise InputError(
                Message(
                    "girder.web-too-thick",
                    "web_thickness_mm ({thickness_mm:g}) must not exceed a flange's width",
                    thickness_mm=self.web_thickness_mm,
                )
            )
        return self

    @property
    def top_width_mm(self) -> float:
        return self.top_flange_width_mm or self.flange_width_mm

    @property
    def top_thickness_mm(self) -> float:
        return self.top_flange_thickness_mm or self.flange_thickness_mm

    @property
    def web_height_mm(self) -> float:
        return self.depth_mm - self.flange_thickness_mm - self.top_thickness_mm


class Bars(InputModel):
    """One layer of longitudinal bars in the deck."""

    area_mm2: float = Field(ge=1, le=1e6, description="Area of the layer within the deck's width")
    depth_mm: float = Field(ge=1, le=1000, description="From the top of the deck to the bars' centre")
    yield_mpa: YieldStress = Field(400, description="Yield stress")
    modulus_mpa: float = Field(200_000, ge=150_000, le=250_000, description="Young's modulus")


class Deck(InputModel):
    """A concrete slab that acts fully with the steel."""

    width_mm: float = Field(ge=50, le=20_000, description="Effective width")
    thickness_mm: float = Field(ge=20, le=1000, description="Thickness")
    strength_mpa: float = Field(ge=10, le=120, description="Cylinder strength")
    modulus_mpa: float | None = Field(
        None, ge=5000, le=70_000, description="Young's modulus; left out, 4700 times the strength's root"
    )
    crushing_strain: float = Field(0.003, ge=0.002, le=0.0038, description="Strain at which the top crushes")
    haunch_mm: float = Field(0, ge=0, le=500, description="Gap from steel to slab, taken to carry nothing")
    bars: tuple[Bars, ...] = Field((), max_length=10, description="Layers of longitudinal bars")

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        """Refuse bars that lie below the deck, or that take more than a tenth of its area."""
        for index, layer in enumerate(self.bars):
            if layer.depth_mm >= self.thickness_mm:
                raise InputError(
                    Message(
                        "girder.bars-too-deep",
                        "bars.{index}.depth_mm ({depth_mm:g}) must be less than the deck's thickness_mm",
                        index=index,
                        depth_mm=layer.depth_mm,
                    )
                )
        if sum(layer.area_mm2 for layer in self.bars) > 0.1 * self.width_mm * self.thickness_mm:
            raise InputError(
                Message(
                    "girder.bars-too-large", "the bars' area_mm2 is over a tenth of the deck's area; check its unit"
                )
            )
        return self

    @property
    def elastic_modulus_mpa(self) -> float:
        """The concrete's modulus as it is given, or else that of normal-weight concrete by ACI 318."""
        return self.modulus_mpa or 4700 * self.strength_mpa**0.5


class GirderCfrp(SteppedCfrp):
    """A plate under the bottom flange, centred on the span."""

    width_mm: float = Field(ge=5, le=3000, description="Width of all strips together")
    thickness_mm: float = Field(ge=0.05, le=THICKEST_CFRP_MM, description="Thickness of all plies together")
    end_distance_mm: float = Field(ge=0, le=100_000, description="From each support to the plate's end")
    modulus_mpa: PlateModulus = Field(description="Young's modulus")
    rupture_strain: float = Field(ge=0.001, le=0.05, description="Mean rupture strain, such as 0.0033")
    rupture_strain_sd: float = Field(0, ge=0, le=0.01, description="Standard deviation of the rupture strain")
    environmental_factor: float = Field(0.85, ge=0.1, le=1, description="Factor on the rupture strain")
    prestress_mpa: float = Field(0, ge=0, le=3000, description="Tension in the plate before it is released")

    @model_validator(mode="after")
    def _has_strain_to_spare(self) -> Self:
        """Require the plate to have a design strain, and its prestress to stay below that strain."""
        if np.isnan(self.design_strain):
            raise InputError(
                Message("girder.strain-too-scattered", "rupture_strain_sd must be less than a third of rupture_strain")
            )
        if self.prestrain >= self.design_strain:
            raise InputError(
                Message(
                    "girder.prestress-ruptures",
                    "prestress_mpa ({prestress_mpa:g}) must be below the plate's design strength, {strength_mpa:.0f} "
                    "MPa",
                    prestress_mpa=self.prestress_mpa,
                    strength_mpa=self.design_strain * self.modulus_mpa,
                )
            )
        return self

    @property
    def design_strain(self) -> float:
        return design_rupture_strain(self.rupture_strain, self.rupture_strain_sd, self.environmental_factor)

    @property
    def prestrain(self) -> float:
        return self.prestress_mpa / self.modulus_mpa


class GirderAdhesive(Adhesive):
    """The glue line and what it can carry."""

    strength_mpa: float = Field(
        30, ge=1, le=150, description="Characteristic strength as a principal stress, from lap-shear tests"
    )
    partial_factor: float = Field(1.8, ge=1, le=20, description="Divides the strength")


class FourPoint(InputModel):
    """Two equal live loads, placed symmetrically."""

    load_kn: float = Field(gt=0, le=50_000, description="Each of the two loads")
    distance_mm: float = Field(ge=50, le=100_000, description="From each support to its load")


class Sizing(InputModel):
    """Asks for the thinnest plate, of the given width, that gives every increase named."""

    live_increase_percent: float | None = Field(
        None, ge=1, le=1000, description="Wanted rise of the allowable live moment over the bare girder's"
    )
    stiffness_increase_percent: float | None = Field(
        None, ge=1, le=1000, description="Wanted rise of the elastic rigidity"
    )

    @model_validator(mode="after")
    def _asks_for_something(self) -> Self:
        if self.live_increase_percent is None and self.stiffness_increase_percent is None:
            raise InputError(
                Message("girder.sizing-empty", "give live_increase_percent or stiffness_increase_percent, such as 20")
            )
        return self


class Girder(BondedMember):
    """What the user says of a girder. Moments are unfactored, at mid-span."""

    type: Literal["girder"] = Field(description="The member type")
    span_m: float = Field(ge=0.3, le=200, description="Simply supported span")
    dead_moment_knm: Moment = Field(0, description="Moment from all permanent load, at mid-span")
    steel_alone_moment_knm: Moment = Field(
        0, description="The part of the dead moment that the steel carried before the deck set"
    )
    moment_at_bonding_knm: Moment | None = Field(
        None, description="Moment carried while the adhesive cures: 0 if propped; left out, the dead moment"
    )
    live_moment_knm: Moment | None = Field(
        None, description="Unfactored live moment to check; left out, the loads' or else the allowable one"
    )
    live_pattern: Literal["vehicles", "uniform"] = Field(
        "vehicles", description="How a moment or stress that is given at mid-span arises, which sets it elsewhere"
    )
    four_point: FourPoint | None = Field(None, description="Two point loads, in place of live_moment_knm")
    dead_load_factor: float = Field(1.25, ge=1, le=3, description="Factor on the dead moment")
    live_load_factor: float = Field(1.75, ge=1, le=3, description="Factor on the live moment")
    resistance_factor: float = Field(0.75, ge=0.1, le=1, description="Factor on the ultimate moment")
    shear_resistance_kn: float | None = Field(
        None, gt=0, le=1e7, description="Factored shear resistance of the web that remains; when given, it is checked"
    )
    service_yield_ratio: float = Field(
        0.6, ge=0.1, le=1, description="Share of the yield moment that dead and live load may reach"
    )
    steel: GirderSteel = Field(description="The steel beam")
    deck: Deck | None = Field(None, description="The concrete deck; left out, a plain steel beam")
    cfrp: GirderCfrp | None = Field(None, description="The CFRP plate; left out, the girder as it stands")
    adhesive: GirderAdhesive = Field(GirderAdhesive(), description="The glue line")
    sizing: Sizing | None = Field(None, description="The least CFRP for a wanted increase")

    @model_validator(mode="after")
    def _moments_fit(self) -> Self:
        """Refuse moments that contradict the order in which the girder was built and strengthened."""
        alone_knm = self.steel_alone_moment_knm
        if alone_knm and self.deck is None:
            raise InputError(
                Message(
                    "girder.steel-alone-needs-deck",
                    "steel_alone_moment_knm needs a deck; without one the steel carries all, so remove it",
                )
            )
        if alone_knm > self.dead_moment_knm:
            raise InputError(
                Message(
                    "girder.steel-alone-above-dead",
                    "steel_alone_moment_knm ({alone_knm:g}) is part of dead_moment_knm, so cannot exceed it",
                    alone_knm=alone_knm,
                )
            )
        if self.cfrp is not None and alone_knm > self.bonding_moment_knm:
            raise InputError(
                Message(
                    "girder.jacked-too-far",
                    "moment_at_bonding_knm must be at least steel_alone_moment_knm ({alone_knm:g}): jacking the "
                    "girder further would crack its deck",
                    alone_knm=alone_knm,
                )
            )
        return self

    @model_validator(mode="after")
    def _plate_fits(self) -> Self:
        """Refuse a plate that does not fit the flange or the span, and sizing without a plate."""
        if self.cfrp is None:
            if self.sizing is not None:
                raise InputError(
                    Message(
                        "girder.sizing-needs-cfrp",
                        "sizing needs cfrp, for the plate's width and material; give it or remove sizing",
                    )
                )
            return self
        half_span_mm = self.span_mm / 2
        if self.cfrp.width_mm > self.steel.flange_width_mm:
            raise InputError(
                Message(
                    "girder.plate-too-wide",
                    "cfrp.width_mm ({width_mm:g}) must not exceed steel.flange_width_mm ({flange_mm:g})",
                    width_mm=self.cfrp.width_mm,
                    flange_mm=self.steel.flange_width_mm,
                )
            )
        if self.cfrp.end_distance_mm >= half_span_mm:
            raise InputError(
                Message(
                    "girder.no-plate-left",
                    "cfrp.end_distance_mm ({distance_mm:g}) leaves no plate; it must be less than half the span, "
                    "{half_span_mm:g} mm",
                    distance_mm=self.cfrp.end_distance_mm,
                    half_span_mm=half_span_mm,
                )
            )
        self.cfrp.require_room(self.plate_length_mm)
        return self

    @model_validator(mode="after")
    def _span_fits(self) -> Self:
        """Refuse a span no longer than the girder is deep, and a four-point load that is off it or given twice."""
        half_span_mm = self.span_mm / 2
        if self.steel.depth_mm >= self.span_mm:
            raise InputError(
                Message(
                    "girder.span-too-short",
                    "span_m ({span_m:g}) must be longer than the girder is deep",
                    span_m=self.span_m,
                )
            )
        if self.four_point is None:
            return self
        if self.live_moment_knm is not None or self.live_pattern == "uniform":
            raise InputError(
                Message(
                    "girder.live-load-twice",
                    "four_point is the whole live load; remove live_moment_knm and live_pattern",
                )
            )
        if self.four_point.distance_mm > half_span_mm:
            raise InputError(
                Message(
                    "girder.loads-past-mid-span",
                    "four_point.distance_mm must not exceed half the span, {half_span_mm:g} mm",
                    half_span_mm=half_span_mm,
                )
            )
        return self

    @property
    def is_repaired(self) -> bool:
        return self.cfrp is not None

    @property
    def plate(self) -> GirderCfrp:
        """The CFRP of a girder that is known to have some."""
        assert self.cfrp is not None
        return self.cfrp

    @property
    def span_mm(self) -> float:
        return 1000 * self.span_m

    @property
    def plate_length_mm(self) -> float:
        return self.span_mm - 2 * self.plate.end_distance_mm

    @property
    def bonding_moment_knm(self) -> float:
        """The moment while the adhesive cures: as it is given, or else the whole dead moment."""
        return self.dead_moment_knm if self.moment_at_bonding_knm is None else self.moment_at_bonding_knm

    @property
    def traffic_pattern(self) -> str:
        """How the moment of the scenario's loads arises, as a value of `live_pattern`."""
        return self.live_pattern

    @property
    def end_moment_share(self) -> float:
        """The moment at the plate's end over that at mid-span, under a uniform load."""
        position = self.plate.end_distance_mm / self.span_mm
        return 4 * position * (1 - position)

    def mismatch_strain(self, change_c: float = 0.0) -> float:
        """Return the plate's stretch beyond the girder's: its prestrain, and that from warming by `change_c`."""
        return self.plate.prestrain + self.expansion_difference_per_c * change_c

    @property
    def expansion_difference_per_c(self) -> float:
        """The steel's thermal expansion less the CFRP's."""
        return self.steel.expansion_per_c - self.plate.expansion_per_c
