"""A plate that ends square or in equal steps, as on a tie or a girder."""

from typing import Self

from pydantic import Field, model_validator

from simulate.bond.mechanics.stack import Glue, Ply
from simulate.inputs.materials import Adhesive, Cfrp, PlateModulus

# About one dry sheet
THINNEST_STEP_MM = 0.1


class SteppedCfrp(Cfrp):
    """Each step is one layer on its own glue line, and the longest lies on the steel."""

    modulus_mpa: PlateModulus | None = Field(None, description="Young's modulus")
    thickness_mm: float | None = Field(
        None, ge=0.05, le=50, description="All layers on one face together; when given, the bond is assessed"
    )
    steps: int = Field(1, ge=1, le=30, description="Equal steps in thickness at each end; 1 is a square end")
    step_mm: float = Field(100, ge=5, le=2000, description="Length of each step")

    @model_validator(mode="after")
    def _steps_can_be_made(self) -> Self:
        if self.thickness_mm is None:
            if self.steps > 1:
                raise ValueError("steps needs the plate's thickness; add thickness_mm, for one face")
        elif self.modulus_mpa is None:
            raise ValueError("thickness_mm needs the plate's modulus to assess the bond; add modulus_mpa")
        elif self.steps > self.most_steps(None):
            raise ValueError(
                f"{self.steps} steps in {self.thickness_mm:g} mm are each thinner than {THINNEST_STEP_MM:g} mm; "
                f"use at most {self.most_steps(None)}"
            )
        return self

    def most_steps(self, length_mm: float | None) -> int:
        """That the thickness allows, and a plate of this length."""
        assert self.thickness_mm is not None
        most = max(int(self.thickness_mm / THINNEST_STEP_MM + 1e-9), 1)
        return most if length_mm is None else min(most, int(max(length_mm - 1, 0) / (2 * self.step_mm)) + 1)

    def require_room(self, length_mm: float) -> None:
        if self.steps > self.most_steps(length_mm):
            raise ValueError(
                f"cfrp.steps and cfrp.step_mm take {(self.steps - 1) * self.step_mm:g} mm at each end of a plate "
                f"{length_mm:g} mm long; use fewer or shorter steps"
            )

    def layers(self, steps: int, width_mm: float, length_mm: float, adhesive: Adhesive) -> tuple[Ply, ...]:
        assert self.thickness_mm is not None
        assert self.modulus_mpa is not None
        ply = Ply(
            width_mm,
            self.thickness_mm / steps,
            length_mm,
            self.modulus_mpa,
            self.expansion_per_c,
            Glue.of(adhesive, width_mm),
        )
        return ply.stepped(steps, self.step_mm)
