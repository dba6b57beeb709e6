"""The tie's tables of a scenario."""

from pydantic import Field

from simulate.bond.mechanics.stack import Beam, Stack
from simulate.bond.stepped_end import SteppedCfrp
from simulate.inputs import InputModel
from simulate.inputs.materials import Adhesive, SquareMillimetres, Steel, YieldStress

# Of the plates on all faces together
_WIDEST_MM = 10_000
# The end is solved on a strip of a long plate, whose sizes do not matter. A short plate's end has less stress.
_STRIP_WIDTH_MM, _STRIP_LENGTH_MM = 100.0, 200_000.0


class AxialSteel(Steel):
    area_mm2: SquareMillimetres | None = Field(None, description="Area that remains, after any corrosion")
    area_beyond_plate_mm2: SquareMillimetres | None = Field(
        None, description="Area of the bare steel where the CFRP ends; left out, the same as under it"
    )
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, peak stress is checked")

    @property
    def end_share(self) -> float:
        """Stress in the bare steel where the plate ends, over that under the plate."""
        return self.area_mm2 / self.area_beyond_plate_mm2 if self.area_mm2 and self.area_beyond_plate_mm2 else 1.0


class AxialCfrp(SteppedCfrp):
    area_mm2: SquareMillimetres | None = Field(None, description="Area on all faces together")
    length_mm: float | None = Field(
        None, ge=10, le=1e6, description="Whole length of the plate; when given, it is checked to be long enough"
    )

    def require_buildable(self) -> None:
        if self.thickness_mm is None:
            if self.length_mm is not None:
                raise ValueError(
                    "cfrp.length_mm cannot be checked without the plate's thickness; add cfrp.thickness_mm"
                )
            return
        if self.length_mm is not None:
            self.require_room(self.length_mm)
        if self.area_mm2 is not None and not 2 * self.thickness_mm <= self.area_mm2 / self.thickness_mm <= _WIDEST_MM:
            raise ValueError(
                f"cfrp.thickness_mm ({self.thickness_mm:g}) and cfrp.area_mm2 make plates "
                f"{self.area_mm2 / self.thickness_mm:,.0f} mm wide in all; give the whole thickness on one face, in mm"
            )

    def end_stack(self, steps: int, steel: AxialSteel, stiffness_ratio: float, adhesive: Adhesive) -> Stack:
        """A strip of one face, on its share of the steel."""
        plies = self.layers(steps, _STRIP_WIDTH_MM, _STRIP_LENGTH_MM, adhesive)
        area_mm2 = steps * plies[0].stiffness_n / (max(stiffness_ratio, 1e-12) * steel.end_share * steel.modulus_mpa)
        sizes = _STRIP_WIDTH_MM, area_mm2 / _STRIP_WIDTH_MM
        return Stack(Beam.held_straight(*sizes, steel.modulus_mpa, steel.expansion_per_c), plies)


class Corrosion(InputModel):
    """Asks for the CFRP that brings the stress back to its level before corrosion."""

    section_loss: float = Field(gt=0, le=0.95, description="Lost share of the original area, such as 0.23")
    original_stress_mpa: float = Field(ge=1, le=2000, description="Design stress before corrosion")
    temperature_fall_c: float | None = Field(
        None, ge=0, le=150, description="Fall below the bonding temperature; left out, to the cold extreme"
    )
