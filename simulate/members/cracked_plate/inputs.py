"""The cracked plate's keys in a scenario."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.inputs import InputError, InputModel
from simulate.inputs.materials import Cfrp, CheckedAdhesive, PlateModulus, Steel, Stress, YieldStress
from simulate.members.base import BondedMember

MOST_LAYERS = 200
# Eq. 4 is infinite at the edge, and next to no life is left beyond this share of the width.
MOST_CRACKED_SHARE = 0.95
# The polynomial for an edge crack holds up to this share of the width.
MOST_EDGE_CRACKED_SHARE = 0.6


class CrackedSteel(Steel):
    width_mm: float = Field(ge=5, le=10_000, description="Width of the plate, along the crack")
    thickness_mm: float = Field(ge=0.5, le=200, description="Thickness of the plate")
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, the net section is checked")


class Sheets(Cfrp):
    """A strip over each tip of the crack, on both faces of the plate."""

    layers: int = Field(ge=0, le=MOST_LAYERS, description="Layers on each face")
    layer_thickness_mm: float = Field(ge=0.02, le=10, description="Thickness of one layer, resin included")
    width_per_face_mm: float = Field(ge=1, le=10_000, description="Width of the strips on one face together")
    modulus_mpa: PlateModulus = Field(description="Young's modulus of a layer, resin included")
    gap_mm: float | None = Field(
        None, ge=0, le=10_000, description="Clear gap between the two strips; left out, they centre on the tips"
    )
    fibre_volume_fraction: float = Field(
        0.5, ge=0.2, le=0.8, description="Share of a layer that is fibre; the rest shears between layers"
    )


class Taper(InputModel):
    """The stepped end of the sheets. The lengths default to those of Thay and others."""

    anchor_length_mm: float = Field(
        150, ge=5, le=10_000, description="Length at full thickness, on each side of the crack"
    )
    length_mm: float = Field(115, ge=0, le=10_000, description="From the first drop to the end; 0 is square")
    steps: int | None = Field(
        None, ge=2, le=60, description="Number of drops in thickness; left out, one a layer, up to ten"
    )


class Growth(InputModel):
    """The growth law. The defaults are JSSC's safest curve, recalled and not checked against the standard."""

    coefficient: float = Field(
        2.7e-11, ge=1e-16, le=1e-9, description="Paris constant C, in m a cycle with ΔK in MPa √m"
    )
    exponent: float = Field(2.75, ge=1.5, le=6, description="Paris exponent n")
    base_threshold: float = Field(2.0, ge=0.1, le=15, description="Threshold of ΔK at high stress ratios, in MPa √m")
    toughness: float | None = Field(
        None, ge=10, le=400, description="Fracture toughness in MPa √m; when given, reaching it ends the life"
    )


# Our own choice, for old steel in the cold
CAUTIOUS_TOUGHNESS = 50.0
FRACTURE = Question(
    id="fracture",
    text=Message(
        "question.fracture",
        "How tough is the steel? Give member.growth.toughness; the cautious answer is {toughness:g} MPa √m.",
        toughness=CAUTIOUS_TOUGHNESS,
    ),
    assumed=Message("assumed.fracture", "steel that does not fracture suddenly"),
    keys=("member.growth.toughness",),
    cautious=({"member.growth.toughness": CAUTIOUS_TOUGHNESS},),
)


class CrackedPlate(BondedMember):
    """What the user says of a cracked plate."""

    type: Literal["cracked-plate"] = Field(description="The member type")
    crack: Literal["central", "edge"] = Field(
        "central", description="Where the through crack lies in the plate's width"
    )
    crack_half_length_mm: float | None = Field(
        None, ge=0.1, le=5000, description="Of a central crack: from the centre to a tip, today"
    )
    critical_half_length_mm: float | None = Field(
        None,
        ge=0.1,
        le=5000,
        description="Of a central crack: the half-length that ends the life, if no other limit comes first",
    )
    crack_length_mm: float | None = Field(
        None, ge=0.1, le=10_000, description="Of an edge crack: from the edge to the tip, today"
    )
    critical_length_mm: float | None = Field(
        None,
        ge=0.1,
        le=10_000,
        description="Of an edge crack: the length that ends the life, if no other limit comes first",
    )
    nominal_stress_range_mpa: float = Field(
        ge=0.1, le=1000, description="Range of the design cycle, on the gross section of the bare plate"
    )
    stress_ratio: float = Field(
        0.1, ge=-5, le=0.95, description="Minimum of that cycle, divided by its maximum; a tensile minimum acts always"
    )
    dead_stress_mpa: Stress = Field(
        0, description="Further stress from permanent load, locked in before bonding and so not shared"
    )
    added_dead_stress_mpa: Stress = Field(
        0, description="Stress from permanent load that is added or put back after bonding, as in the bare steel"
    )
    welded: bool = Field(
        True, description="Whether a weld's residual stress holds the crack open, so that every cycle counts in full"
    )
    geometry_factor: float = Field(
        1, ge=0.3, le=5, description="Multiplies every stress intensity, as for a gusset beside the crack"
    )
    steel: CrackedSteel = Field(description="The steel")
    cfrp: Sheets | None = Field(None, description="The sheets; left out, the plate is bare")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The resin on the steel and in the sheets")
    taper: Taper = Field(Taper(), description="The ends of the sheets")
    growth: Growth = Field(Growth(), description="The growth law")

    @model_validator(mode="after")
    def _lengths_suit_the_crack(self) -> Self:
        """Require whole lengths for an edge crack, and half lengths for a central one."""
        if self.is_edge_crack:
            wrong_keys = ("crack_half_length_mm", "critical_half_length_mm")
            needed_key = "crack_length_mm"
            cause = Message(
                "crack.edge-takes-lengths",
                "an edge crack is measured from the edge, by crack_length_mm and critical_length_mm; use those keys",
            )
        else:
            wrong_keys = ("crack_length_mm", "critical_length_mm")
            needed_key = "crack_half_length_mm"
            cause = Message(
                "crack.central-takes-half-lengths",
                'is for crack = "edge"; a central crack takes crack_half_length_mm and critical_half_length_mm',
            )
        for key in wrong_keys:
            if getattr(self, key) is not None:
                raise InputError(cause, key=key)
        if getattr(self, needed_key) is None:
            raise InputError(Message("crack.needs-length", "missing; give the size of the crack"), key=needed_key)
        return self

    @model_validator(mode="after")
    def _crack_is_within_its_formula(self) -> Self:
        """Refuse a crack that is too long for the formula of its stress intensity."""
        if self.crack_mm < self.longest_crack_mm:
            return self
        if self.is_edge_crack:
            cause = Message(
                "crack.edge-too-long",
                "the formula for an edge crack holds up to {share:.0%} of the plate's width, which is {most_mm:g} mm, "
                "so a crack of {length_mm:g} mm cannot be assessed; check this key and steel.width_mm",
                share=MOST_EDGE_CRACKED_SHARE,
                most_mm=self.longest_crack_mm,
                length_mm=self.crack_mm,
            )
            raise InputError(cause, key="crack_length_mm")
        raise InputError(
            Message(
                "crack.too-long",
                "crack_half_length_mm makes a {length_mm:g} mm crack in a plate {width_mm:g} mm wide; give half "
                "the crack's length, below {most_mm:g} mm",
                length_mm=2 * self.crack_mm,
                width_mm=self.steel.width_mm,
                most_mm=self.longest_crack_mm,
            )
        )

    @model_validator(mode="after")
    def _sheets_lie_on_the_plate(self) -> Self:
        """Refuse sheets that reach beyond the plate's width, and a gap between sheets at an edge crack."""
        sheets = self.cfrp
        if sheets is None:
            return self
        width_mm = self.steel.width_mm
        if sheets.width_per_face_mm > width_mm:
            raise InputError(
                Message(
                    "crack.sheets-too-wide",
                    "cfrp.width_per_face_mm is wider than the plate; make it at most {most_mm:g} mm",
                    most_mm=width_mm,
                )
            )
        if sheets.gap_mm is None:
            return self
        if self.is_edge_crack:
            cause = Message("crack.edge-has-no-gap", "the sheets of an edge crack start at the cracked edge; remove it")
            raise InputError(cause, key="cfrp.gap_mm")
        if sheets.gap_mm + sheets.width_per_face_mm > width_mm:
            raise InputError(
                Message(
                    "crack.gap-too-wide",
                    "cfrp.gap_mm pushes the sheets off the plate; make it at most {most_mm:g} mm",
                    most_mm=width_mm - sheets.width_per_face_mm,
                )
            )
        return self

    @model_validator(mode="after")
    def _sheets_cover_the_crack(self) -> Self:
        """Refuse a repair whose sheets do not reach beyond the crack's tip."""
        if not self.is_repaired or self.sheet_edge_mm > self.crack_mm * (1 + 1e-6):
            return self
        if self.is_edge_crack:
            raise InputError(
                Message("crack.tip-uncovered", "the crack's tip lies beyond the sheets; raise cfrp.width_per_face_mm")
            )
        raise InputError(
            Message(
                "crack.tips-uncovered",
                "the crack's tips lie beyond the sheets; raise cfrp.gap_mm or cfrp.width_per_face_mm",
            )
        )

    @model_validator(mode="after")
    def _critical_length_lies_ahead(self) -> Self:
        """Require a critical length to exceed the present crack, and to lie within the range of the formula."""
        if self.critical_mm is None:
            return self
        is_ahead = self.critical_mm > self.crack_mm * (1 + 1e-6)
        if self.is_edge_crack:
            if is_ahead and self.critical_mm <= self.longest_crack_mm * (1 + 1e-9):
                return self
            cause = Message(
                "crack.edge-critical-out-of-reach",
                "must lie between the crack's {crack_mm:g} mm and {most_mm:g} mm, as the formula for an edge crack "
                "holds up to {share:.0%} of the plate's width",
                crack_mm=self.crack_mm,
                most_mm=self.longest_crack_mm,
                share=MOST_EDGE_CRACKED_SHARE,
            )
            raise InputError(cause, key="critical_length_mm")
        edge_mm = self.steel.width_mm / 2
        if is_ahead and self.critical_mm <= edge_mm:
            return self
        raise InputError(
            Message(
                "crack.critical-out-of-reach",
                "critical_half_length_mm must lie between the crack's {crack_mm:g} mm and the plate's edge at "
                "{edge_mm:g} mm",
                crack_mm=self.crack_mm,
                edge_mm=edge_mm,
            )
        )

    @model_validator(mode="after")
    def _taper_can_be_made(self) -> Self:
        """Refuse steps in a taper of no length, and more steps than there are layers."""
        if self.taper.steps is None or self.cfrp is None:
            return self
        if self.taper.length_mm == 0:
            raise InputError(
                Message("crack.no-room-for-steps", "taper.steps has no room in a taper.length_mm of 0; remove one")
            )
        if self.taper.steps > self.layers:
            raise InputError(
                Message(
                    "crack.more-steps-than-layers",
                    "taper.steps is more than cfrp.layers; a step drops at least one layer",
                )
            )
        return self

    @property
    def is_repaired(self) -> bool:
        return self.layers > 0

    @property
    def takes_climate(self) -> bool:
        # Sheets of no layers take one too, for the number of layers that would arrest the crack at the site.
        return self.cfrp is not None

    @property
    def layers(self) -> int:
        """The number of layers on each face, which is 0 for a bare plate."""
        return 0 if self.cfrp is None else self.cfrp.layers

    @property
    def sheets(self) -> Sheets:
        """The sheets of a plate that has [member.cfrp]."""
        assert self.cfrp is not None
        return self.cfrp

    @property
    def is_edge_crack(self) -> bool:
        return self.crack == "edge"

    @property
    def tips(self) -> int:
        """The number of the crack's tips. Its whole length is so many times its size."""
        return 1 if self.is_edge_crack else 2

    @property
    def crack_mm(self) -> float:
        """The crack's size `a`: from the edge to the tip of an edge crack, or else from the centre to a tip."""
        size_mm = self.crack_length_mm or self.crack_half_length_mm
        assert size_mm is not None
        return size_mm

    @property
    def critical_mm(self) -> float | None:
        """The size that the user gave to end the life, if any."""
        return self.critical_length_mm or self.critical_half_length_mm

    @property
    def cracked_share(self) -> float:
        """The share of the plate's width that the initial crack takes."""
        return self.tips * self.crack_mm / self.steel.width_mm

    @property
    def longest_crack_mm(self) -> float:
        """The size of the longest crack for which the formula of the stress intensity holds."""
        if self.is_edge_crack:
            return MOST_EDGE_CRACKED_SHARE * self.steel.width_mm
        return MOST_CRACKED_SHARE * self.steel.width_mm / 2

    @property
    def gap_mm(self) -> float:
        """The clear gap between a central crack's strips. Unless given, they centre on the tips if there is room."""
        sheets = self.sheets
        if sheets.gap_mm is not None:
            return sheets.gap_mm
        centred_mm = 2 * self.crack_mm - sheets.width_per_face_mm / 2
        widest_mm = self.steel.width_mm - sheets.width_per_face_mm
        return min(max(centred_mm, 0.0), widest_mm)

    @property
    def sheet_edge_mm(self) -> float:
        """The size of the crack whose tip lies at the far edge of the sheets."""
        if self.is_edge_crack:
            return self.sheets.width_per_face_mm
        return (self.gap_mm + self.sheets.width_per_face_mm) / 2

    @property
    def design_cycle_mpa(self) -> tuple[float, float]:
        """The minimum and the maximum of the design cycle in the bare plate."""
        highest_mpa = self.nominal_stress_range_mpa / (1 - self.stress_ratio)
        return self.stress_ratio * highest_mpa, highest_mpa

    @property
    def steady_design_mpa(self) -> float:
        """The part of the design cycle that never leaves the bare plate, on which the loads then act."""
        return max(self.design_cycle_mpa[0], 0.0)

    @property
    def steady_stress_mpa(self) -> float:
        """All the stress in the bare plate that comes after bonding and stays. The sheets share it."""
        return self.steady_design_mpa + self.added_dead_stress_mpa
