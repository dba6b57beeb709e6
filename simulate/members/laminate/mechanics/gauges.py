"""Stresses from strain gauges in a heat test (Ishikawa and others, Eq. 5 to 7, 29 and 30)."""

from typing import NamedTuple

import numpy as np

from simulate.bond.mechanics.stack import Stack
from simulate.inputs import FloatArray
from simulate.members.laminate.inputs import GaugeRow


class GaugeShears(NamedTuple):
    """The shear in a glue line, midway between each two gauges of a row."""

    glue_line: int  # counted from 0
    x_mm: FloatArray
    shear_mpa: FloatArray


def gauge_stresses_mpa(stack: Stack, row: GaugeRow) -> FloatArray:
    """Return the stress at each gauge of a row: the modulus times the strain beyond free expansion (Eq. 5 to 7)."""
    return stack.moduli_mpa[row.layer] * (np.array(row.readings_microstrain) - row.free_microstrain) * 1e-6


def gauge_shears(stack: Stack, row: GaugeRow) -> GaugeShears | None:
    """Return the shear that changes a plate's force from one gauge to the next (Eq. 29 and 30).

    It is None for a single gauge, and for a plate between two glue lines, whose force changes by their difference.
    The steel between equal stacks is the exception: each takes half.
    """
    is_outermost_plate = row.layer in (len(stack.front), len(stack.plies))
    if is_outermost_plate:
        glue_line = row.layer - 1
        share = 1.0
    elif row.layer == 0 and stack.back in ((), stack.front):
        glue_line = 0
        share = -0.5 if stack.back else -1.0
    else:
        return None
    x_mm = np.array(row.positions_mm)
    if len(x_mm) < 2:
        return None
    flow_n_per_mm = stack.areas_mm2[row.layer] * np.diff(gauge_stresses_mpa(stack, row)) / np.diff(x_mm)
    shear_mpa = share * flow_n_per_mm / stack.plies[glue_line].glue.width_mm
    midway_mm = (x_mm[1:] + x_mm[:-1]) / 2
    return GaugeShears(glue_line, midway_mm, shear_mpa)
