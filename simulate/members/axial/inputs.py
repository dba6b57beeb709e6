"""The tie's keys in a scenario."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.bond.stepped_end import SteppedCfrp
from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel
from simulate.inputs.materials import CheckedAdhesive, SquareMillimetres, Steel, Stress, YieldStress
from simulate.members.base import BondedMember

# Of the plates on all faces together
_WIDEST_MM = 10_000


class AxialSteel(Steel):
    area_mm2: SquareMillimetres | None = Field(None, description="Area that remains, after any corrosion")
    area_beyond_plate_mm2: SquareMillimetres | None = Field(
        None, description="Area of the bare steel where the CFRP ends; left out, the same as under it"
    )
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, peak stress is checked")

    @property
    def end_share(self) -> float:
        """The stress in the bare steel where the plate ends, over the bare stress under the plate."""
        if self.area_mm2 is None or self.area_beyond_plate_mm2 is None:
            return 1.0
        return self.area_mm2 / self.area_beyond_plate_mm2


class AxialCfrp(SteppedCfrp):
    area_mm2: SquareMillimetres | None = Field(None, description="Area on all faces together")
    length_mm: float | None = Field(
        None, ge=10, le=1e6, description="Whole length of the plate; when given, it is checked to be long enough"
    )

    def require_buildable(self) -> None:
        """Refuse a plate whose thickness, length, steps and area do not fit together."""
        if self.thickness_mm is None:
            if self.length_mm is not None:
                raise InputError(
                    Message(
                        "tie.length-needs-thickness",
                        "cfrp.length_mm cannot be checked without the plate's thickness; add cfrp.thickness_mm",
                    )
                )
            return
        if self.length_mm is not None:
            self.require_room(self.length_mm)
        if self.area_mm2 is None:
            return
        width_mm = self.area_mm2 / self.thickness_mm
        if not 2 * self.thickness_mm <= width_mm <= _WIDEST_MM:
            raise InputError(
                Message(
                    "tie.unlikely-width",
                    "cfrp.thickness_mm ({thickness_mm:g}) and cfrp.area_mm2 make plates {width_mm:,.0f} mm wide in "
                    "all; give the whole thickness on one face, in mm",
                    thickness_mm=self.thickness_mm,
                    width_mm=width_mm,
                )
            )


class Corrosion(InputModel):
    """Asks for the CFRP that brings the stress back to its level before corrosion."""

    section_loss: float = Field(gt=0, le=0.95, description="Lost share of the original area, such as 0.23")
    original_stress_mpa: float = Field(ge=1, le=2000, description="Design stress before corrosion")
    temperature_fall_c: float | None = Field(
        None, ge=0, le=150, description="Fall below the bonding temperature; left out, to the cold extreme"
    )


class Tie(BondedMember):
    """What the user says of a tie."""

    type: Literal["axial"] = Field(description="The member type")
    stiffness_ratio: float | None = Field(
        None, ge=0, le=20, description="Axial stiffness of the CFRP, divided by the steel's; or give both areas"
    )
    dead_stress_mpa: Stress = Field(0, description="Stress from permanent load, locked in before bonding")
    added_dead_stress_mpa: Stress = Field(
        0, description="Stress from permanent load that is added or put back after bonding, as in the bare steel"
    )
    steel: AxialSteel = Field(AxialSteel(), description="The steel")
    cfrp: AxialCfrp = Field(AxialCfrp(), description="The CFRP")
    adhesive: CheckedAdhesive = Field(CheckedAdhesive(), description="The glue lines")
    corrosion: Corrosion | None = Field(None, description="Sizing after corrosion")

    @model_validator(mode="after")
    def _one_source_of_stiffness(self) -> Self:
        """Require the stiffness as either a ratio or areas and a modulus, and areas that fit together."""
        if self.stiffness_ratio is not None and self.cfrp.area_mm2 is not None:
            raise InputError(
                Message("tie.stiffness-twice", "stiffness_ratio and cfrp.area_mm2 say the same thing twice; remove one")
            )
        sizes = (self.steel.area_mm2, self.cfrp.area_mm2, self.cfrp.modulus_mpa)
        if self.stiffness_ratio is None and None in sizes:
            raise InputError(
                Message(
                    "tie.no-stiffness",
                    "give stiffness_ratio, or else steel.area_mm2, cfrp.area_mm2 and cfrp.modulus_mpa",
                )
            )
        if self.steel.area_beyond_plate_mm2 is not None and self.steel.area_mm2 is None:
            raise InputError(
                Message(
                    "tie.end-area-needs-area",
                    "steel.area_beyond_plate_mm2 needs steel.area_mm2, the area under the CFRP; give both",
                )
            )
        return self

    @model_validator(mode="after")
    def _plate_can_be_made(self) -> Self:
        """Refuse a plate that cannot be built, and an adhesive strength without the plate's thickness."""
        self.cfrp.require_buildable()
        if self.cfrp.thickness_mm is None and self.adhesive.design_strength_mpa is not None:
            raise InputError(
                Message(
                    "tie.strength-needs-thickness",
                    "adhesive.design_strength_mpa cannot be checked without cfrp.thickness_mm; add that",
                )
            )
        return self

    @property
    def has_joint(self) -> bool:
        return self.stiffness_ratio != 0 or self.cfrp.thickness_mm is not None

    @property
    def expansion_difference_per_c(self) -> float:
        """The steel's thermal expansion less the CFRP's."""
        return self.steel.expansion_per_c - self.cfrp.expansion_per_c

    @property
    def bare_dead_stress_mpa(self) -> float:
        """The stress from all permanent load, as it would be in the steel alone."""
        return self.dead_stress_mpa + self.added_dead_stress_mpa

    @property
    def stated_change_c(self) -> float:
        """The warming since bonding that the sizing's stated fall stands for. It is 0 if no fall is stated."""
        stated_fall_c = self.corrosion.temperature_fall_c if self.corrosion else None
        return -(stated_fall_c or 0.0)
