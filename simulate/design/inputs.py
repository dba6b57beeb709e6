"""The [design] table of a scenario: the plies that can be bought, and the room for bonding them."""

from typing import Self

from pydantic import Field, model_validator

from simulate.bond.stepped_end import THINNEST_STEP_MM
from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel
from simulate.inputs.materials import Cfrp, PlateModulus


class Ply(Cfrp):
    """One sheet or plate, as it is sold."""

    name: str = Field(min_length=1, max_length=100, description="Name in the note")
    thickness_mm: float = Field(ge=THINNEST_STEP_MM, le=10, description="Design thickness of one ply")
    modulus_mpa: PlateModulus = Field(description="Young's modulus")
    rupture_strain: float | None = Field(
        None, ge=0.001, le=0.05, description="Mean rupture strain, such as 0.0033; a girder needs it"
    )
    rupture_strain_sd: float | None = Field(None, ge=0, le=0.01, description="Standard deviation of the rupture strain")
    environmental_factor: float | None = Field(None, ge=0.1, le=1, description="Factor on the rupture strain")


# Round values of the kinds that are sold for steel, and no maker's. The sheets are dry fibre, by its net thickness.
TYPICAL_PLIES = {
    Message("ply.standard-sheet", "Standard sheet"): {
        "thickness_mm": 0.167,
        "modulus_mpa": 245e3,
        "rupture_strain": 0.014,
    },
    Message("ply.sheet", "High-modulus sheet"): {"thickness_mm": 0.143, "modulus_mpa": 640e3, "rupture_strain": 0.003},
    Message("ply.strand-sheet", "High-modulus strand sheet"): {
        "thickness_mm": 0.429,
        "modulus_mpa": 640e3,
        "rupture_strain": 0.003,
    },
    Message("ply.plate", "Standard plate"): {"thickness_mm": 1.2, "modulus_mpa": 165e3, "rupture_strain": 0.014},
    Message("ply.stiff-plate", "High-modulus plate"): {
        "thickness_mm": 1.2,
        "modulus_mpa": 450e3,
        "rupture_strain": 0.0027,
    },
}


class RepairDesign(InputModel):
    """Asks for the least CFRP, in whole plies, whose verdict is OK."""

    width_mm: float = Field(ge=10, le=10_000, description="Width there is room to bond on, over all faces together")
    length_mm: float = Field(ge=100, le=200_000, description="Length there is room to bond on")
    covered_mm: float | None = Field(
        None, ge=0, le=200_000, description="For a tie: the damaged length, which every ply must cover"
    )
    plies: tuple[Ply, ...] | None = Field(
        None, min_length=1, max_length=12, description="The plies to choose from; left out, five typical ones"
    )

    @model_validator(mode="after")
    def _fits(self) -> Self:
        """Refuse a damaged length that exceeds the room for bonding, and two plies with one name."""
        if self.covered_mm is not None and self.covered_mm > self.length_mm:
            raise InputError(
                Message(
                    "design.covered-too-long",
                    "the damaged length of {covered_mm:g} mm is more than the room of {length_mm:g} mm; "
                    "correct one of them",
                    covered_mm=self.covered_mm,
                    length_mm=self.length_mm,
                ),
                key="covered_mm",
            )
        names = [ply.name for ply in self.plies or ()]
        if len(set(names)) < len(names):
            raise InputError(Message("design.same-names", "two plies have the same name; rename one"), key="plies")
        return self

    @property
    def plies_by_name(self) -> dict[str, Ply]:
        """The plies to choose from. The name of a typical one is a message."""
        if self.plies is not None:
            return {ply.name: ply for ply in self.plies}
        return {name: Ply.model_validate({"name": name, **keys}) for name, keys in TYPICAL_PLIES.items()}
