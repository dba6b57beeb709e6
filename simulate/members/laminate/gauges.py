"""Stresses from strain gauges in a heat test (Ishikawa and others, Eq. 5 to 7, 29 and 30)."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.bond.mechanics.stack import Stack
from simulate.inputs import FloatArray, InputModel

Microstrain = Annotated[float, Field(ge=-20_000, le=20_000)]


class GaugeRow(InputModel):
    """Gauges along one plate, at its mid-thickness."""

    layer: int = Field(ge=0, le=120, description="0 for the steel, 1 for the layer next to it, and so on")
    positions_mm: tuple[Annotated[float, Field(ge=0, le=50_000)], ...] = Field(
        min_length=1, description="Distance of each gauge from mid-length, rising"
    )
    readings_microstrain: tuple[Microstrain, ...] = Field(description="Reading of each gauge, in millionths")
    free_microstrain: Microstrain = Field(
        description="Reading on a loose piece of the same material at the same temperature, in millionths"
    )

    @model_validator(mode="after")
    def _one_reading_at_each_position(self) -> Self:
        if len(self.readings_microstrain) != len(self.positions_mm):
            raise ValueError("readings_microstrain needs one value for each of positions_mm")
        if any(after - before < 0.01 for before, after in pairwise(self.positions_mm)):
            raise ValueError("positions_mm must rise; list the gauges from mid-length outward")
        return self


def gauge_stresses_mpa(stack: Stack, row: GaugeRow) -> FloatArray:
    """Modulus times the strain beyond free expansion (Eq. 5 to 7)."""
    return stack.moduli_mpa[row.layer] * (np.array(row.readings_microstrain) - row.free_microstrain) * 1e-6


def gauge_shears_mpa(stack: Stack, row: GaugeRow) -> tuple[int, FloatArray, FloatArray] | None:
    """A glue line's index, the points midway between gauges in mm, and the shear there (Eq. 29 and 30).

    None for a single gauge, and for a plate between two glue lines, whose force changes by their difference.
    The steel between equal stacks is the exception: each takes half.
    """
    if row.layer in (len(stack.front), len(stack.plies)):
        line, share = row.layer - 1, 1.0
    elif row.layer == 0 and stack.back in ((), stack.front):
        line, share = 0, -0.5 if stack.back else -1.0
    else:
        return None
    x_mm = np.array(row.positions_mm)
    if len(x_mm) < 2:
        return None
    flow_n_per_mm = stack.areas_mm2[row.layer] * np.diff(gauge_stresses_mpa(stack, row)) / np.diff(x_mm)
    return line, (x_mm[1:] + x_mm[:-1]) / 2, share * flow_n_per_mm / stack.plies[line].glue.width_mm
