"""A plate that ends square or in equal steps, as on a tie or a girder."""

from typing import Self

from pydantic import Field, model_validator

from simulate.bond.mechanics.stack import Glue, Ply
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.inputs.materials import Adhesive, Cfrp, PlateModulus

# About one dry sheet
THINNEST_STEP_MM = 0.1
MOST_STEPS = 30
LONGEST_STEP_MM = 2000.0


class SteppedCfrp(Cfrp):
    """A plate whose ends can be stepped. Each step is one layer on its own glue line, the longest on the steel."""

    modulus_mpa: PlateModulus | None = Field(None, description="Young's modulus")
    thickness_mm: float | None = Field(
        None, ge=0.05, le=50, description="All layers on one face together; when given, the bond is assessed"
    )
    steps: int = Field(1, ge=1, le=MOST_STEPS, description="Equal steps in thickness at each end; 1 is a square end")
    step_mm: float = Field(100, ge=5, le=LONGEST_STEP_MM, description="Length of each step")

    @model_validator(mode="after")
    def _steps_can_be_made(self) -> Self:
        """Refuse steps or a thickness that lack the values they need, and steps that are too thin to make."""
        if self.thickness_mm is None:
            if self.steps > 1:
                raise InputError(
                    Message(
                        "bond.steps-need-thickness", "steps needs the plate's thickness; add thickness_mm, for one face"
                    )
                )
            return self
        if self.modulus_mpa is None:
            raise InputError(
                Message(
                    "bond.thickness-needs-modulus",
                    "thickness_mm needs the plate's modulus to assess the bond; add modulus_mpa",
                )
            )
        most = self.most_steps(None)
        if self.steps > most:
            raise InputError(
                Message(
                    "bond.steps-too-thin",
                    "{steps} steps in {thickness_mm:g} mm are each thinner than {thinnest_mm:g} mm; use at most {most}",
                    steps=self.steps,
                    thickness_mm=self.thickness_mm,
                    thinnest_mm=THINNEST_STEP_MM,
                    most=most,
                )
            )
        return self

    def most_steps(self, length_mm: float | None) -> int:
        """The largest number of steps that the plate's thickness allows, and also its length if that is given."""
        assert self.thickness_mm is not None
        by_thickness = min(max(int(self.thickness_mm / THINNEST_STEP_MM + 1e-9), 1), MOST_STEPS)
        if length_mm is None:
            return by_thickness
        # The top layer keeps a length of at least 1 mm.
        spare_mm = max(length_mm - 1, 0)
        by_length = int(spare_mm / (2 * self.step_mm)) + 1
        return min(by_thickness, by_length)

    def require_room(self, length_mm: float) -> None:
        """Refuse steps that do not fit on a plate of this length."""
        if self.steps > self.most_steps(length_mm):
            raise InputError(
                Message(
                    "bond.steps-too-long",
                    "cfrp.steps and cfrp.step_mm take {taken_mm:g} mm at each end of a plate {length_mm:g} mm long; "
                    "use fewer or shorter steps",
                    taken_mm=(self.steps - 1) * self.step_mm,
                    length_mm=length_mm,
                )
            )

    def layers(self, steps: int, width_mm: float, length_mm: float, adhesive: Adhesive) -> tuple[Ply, ...]:
        """The plate as one ply for each step, from the steel outward. `length_mm` is that of the longest."""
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
