"""The strut's keys in a scenario."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.inputs.materials import Cfrp, CheckedAdhesive, PlateModulus, Steel, YieldStress
from simulate.members.base import BondedMember

MOST_PLIES = 20

Leg = Annotated[float, Field(ge=10, le=500)]
Area = Annotated[float, Field(ge=1, le=1e5)]
Rigidity = Annotated[float, Field(ge=0.001, le=1e6)]


class AngleSteel(Steel):
    """The angle, by its sizes or by its area and rigidity. Given values override those from the sizes."""

    yield_mpa: YieldStress = Field(description="Yield stress")
    leg_mm: Leg | None = Field(None, description="Outer length of a leg")
    other_leg_mm: Leg | None = Field(None, description="Outer length of the other leg, if it differs")
    thickness_mm: float | None = Field(None, ge=1, le=60, description="Thickness of the legs")
    root_radius_mm: float = Field(0, ge=0, le=60, description="Radius of the fillet between the legs")
    toe_radius_mm: float = Field(0, ge=0, le=60, description="Radius at the inner edge of each toe")
    area_mm2: Area | None = Field(None, description="Area; left out, from the sizes")
    rigidity_knm2: Rigidity | None = Field(None, description="Bare weak-axis rigidity; left out, from the sizes")

    @model_validator(mode="after")
    def _is_an_angle(self) -> Self:
        """Require either the sizes of an angle that can exist, or only an area and a rigidity."""
        if self.leg_mm is None or self.thickness_mm is None:
            sizes = (self.leg_mm, self.other_leg_mm, self.thickness_mm, self.root_radius_mm, self.toe_radius_mm)
            if any(sizes) or self.area_mm2 is None or self.rigidity_knm2 is None:
                raise InputError(
                    Message(
                        "strut.angle-incomplete",
                        "give leg_mm and thickness_mm, or else only area_mm2 and rigidity_knm2",
                    )
                )
            return self
        inner_mm = min(self.legs_mm) - self.thickness_mm
        if inner_mm <= 0:
            raise InputError(
                Message(
                    "strut.legs-too-thick",
                    "thickness_mm ({thickness_mm:g}) must be less than each leg",
                    thickness_mm=self.thickness_mm,
                )
            )
        if self.toe_radius_mm > self.thickness_mm:
            raise InputError(
                Message(
                    "strut.toe-too-round",
                    "toe_radius_mm ({radius_mm:g}) must not exceed thickness_mm",
                    radius_mm=self.toe_radius_mm,
                )
            )
        if self.root_radius_mm + self.toe_radius_mm > inner_mm:
            raise InputError(
                Message(
                    "strut.radii-do-not-fit",
                    "root_radius_mm and toe_radius_mm must fit in the {inner_mm:g} mm inside a leg",
                    inner_mm=inner_mm,
                )
            )
        return self

    @property
    def legs_mm(self) -> tuple[float, float]:
        """The outer lengths of the leg along x and of the leg along y."""
        assert self.leg_mm is not None
        return self.leg_mm, self.other_leg_mm or self.leg_mm


class AngleCfrp(Cfrp):
    """The plates, by their sizes or by their area."""

    modulus_mpa: PlateModulus = Field(description="Young's modulus")
    width_mm: float | None = Field(None, ge=5, le=500, description="Width of the plates on each leg")
    ply_thickness_mm: float | None = Field(None, ge=0.05, le=20, description="Thickness of one ply")
    plies: int | None = Field(None, ge=1, le=MOST_PLIES, description="Plies on the outer face of each leg")
    step_mm: float = Field(0, ge=0, le=2000, description="How far each end of a ply stops short of the one under it")
    heel_distance_mm: float | None = Field(
        None, ge=0, le=500, description="From the heel to the plates' near edge; left out, they are centred"
    )
    area_mm2: Area | None = Field(None, description="Area of all plates together, in place of their sizes")

    @model_validator(mode="after")
    def _sizes_or_area(self) -> Self:
        """Require the plates to be given by either their sizes or their area, and not by both."""
        sizes = (self.width_mm, self.ply_thickness_mm, self.plies)
        if self.area_mm2 is None and None in sizes:
            raise InputError(
                Message("strut.plates-incomplete", "give width_mm, ply_thickness_mm and plies, or else area_mm2")
            )
        if self.area_mm2 is not None and (any(sizes) or self.step_mm or self.heel_distance_mm is not None):
            raise InputError(
                Message(
                    "strut.plates-twice",
                    "area_mm2 stands in place of the plates' sizes and position; remove one or other",
                )
            )
        return self

    @property
    def steps_mm(self) -> float:
        """The length that the steps take at each end, from the longest ply to the shortest."""
        return ((self.plies or 1) - 1) * self.step_mm

    @property
    def total_area_mm2(self) -> float:
        """The area of the plates on both legs, as it is given or from their sizes."""
        if self.width_mm and self.ply_thickness_mm and self.plies:
            return 2 * self.plies * self.width_mm * self.ply_thickness_mm
        assert self.area_mm2 is not None
        return self.area_mm2


class Strut(BondedMember):
    """What the user says of a strut."""

    type: Literal["strut"] = Field(description="The member type")
    effective_length_mm: float = Field(ge=50, le=50_000, description="Buckling length about the weak axis")
    rigidity_knm2: Rigidity | None = Field(
        None, description="Strengthened weak-axis rigidity; left out, from the legs and plates"
    )
    load_kn: float | None = Field(
        None, gt=0, le=50_000, description="Unfactored compression to check, dead and live together"
    )
    dead_load_kn: float = Field(0, ge=0, le=50_000, description="Permanent compression, locked in before bonding")
    added_dead_load_kn: float = Field(
        0, ge=0, le=50_000, description="Permanent compression that is added or put back after bonding"
    )
    load_duration: Literal["long-term", "short-term"] = Field(
        "long-term", description="Short-term load, such as wind or earthquake, is allowed 1.5 times as much"
    )
    steel: AngleSteel = Field(description="The angle")
    cfrp: AngleCfrp = Field(description="The CFRP plates")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The glue lines")

    @model_validator(mode="after")
    def _plates_fit(self) -> Self:
        """Refuse plates that do not fit on the strut, and areas alone where the plates' sizes are needed."""
        cfrp = self.cfrp
        if cfrp.width_mm is not None:
            self._require_room_on_legs(cfrp.width_mm)
        elif self.rigidity_knm2 is None:
            raise InputError(
                Message(
                    "strut.no-rigidity", "give rigidity_knm2, or the sizes of the legs and plates in place of areas"
                )
            )
        if cfrp.plies is None and self.adhesive.design_strength_mpa is not None:
            raise InputError(
                Message(
                    "strut.strength-needs-sizes",
                    "adhesive.design_strength_mpa cannot be checked from areas; give the plates' sizes",
                )
            )
        if 2 * cfrp.steps_mm >= self.effective_length_mm:
            raise InputError(
                Message(
                    "strut.steps-too-long",
                    "cfrp.step_mm takes {steps_mm:g} mm at each end of a strut {length_mm:g} mm long; shorten the "
                    "steps",
                    steps_mm=cfrp.steps_mm,
                    length_mm=self.effective_length_mm,
                )
            )
        return self

    def _require_room_on_legs(self, width_mm: float) -> None:
        """Refuse plates of this width unless they lie within the shorter leg."""
        if self.steel.leg_mm is None:
            raise InputError(
                Message(
                    "strut.plates-need-legs",
                    "the plates' sizes need steel.leg_mm and steel.thickness_mm; or give cfrp.area_mm2",
                )
            )
        leg_mm = min(self.steel.legs_mm)
        from_heel_mm = self.cfrp.heel_distance_mm or 0
        if width_mm + from_heel_mm <= leg_mm:
            return
        if from_heel_mm:
            raise InputError(
                Message(
                    "strut.plates-off-the-leg",
                    "cfrp.width_mm plus cfrp.heel_distance_mm must not exceed the leg, {leg_mm:g} mm",
                    leg_mm=leg_mm,
                )
            )
        raise InputError(
            Message("strut.plates-too-wide", "cfrp.width_mm must not exceed the leg, {leg_mm:g} mm", leg_mm=leg_mm)
        )

    @model_validator(mode="after")
    def _load_includes_dead_load(self) -> Self:
        """Refuse a whole load that is less than the permanent load within it."""
        if self.load_kn is not None and self.load_kn < self.dead_load_kn:
            raise InputError(
                Message("strut.load-below-dead-load", "load_kn includes dead_load_kn, so it must be at least as large")
            )
        if self.load_kn is not None and self.load_kn < self.permanent_load_kn:
            raise InputError(
                Message(
                    "strut.load-below-permanent-load",
                    "load_kn includes dead_load_kn and added_dead_load_kn, so it must be at least {least_kn:g}",
                    least_kn=self.permanent_load_kn,
                )
            )
        return self

    @property
    def permanent_load_kn(self) -> float:
        """All permanent compression, from before bonding and after."""
        return self.dead_load_kn + self.added_dead_load_kn

    @property
    def expansion_difference_per_c(self) -> float:
        """The steel's thermal expansion less the CFRP's."""
        return self.steel.expansion_per_c - self.cfrp.expansion_per_c
