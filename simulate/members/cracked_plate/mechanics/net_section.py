"""Yield of the steel that is left beside the crack."""

import math

from simulate.members.cracked_plate.inputs import CrackedPlate


def net_stress_mpa(plate: CrackedPlate, gross_mpa: float) -> float:
    """Return the yield stress at which the steel beside the initial crack is just fully plastic under a gross stress.

    Beside an edge crack the force acts off centre. By statics, with x the cracked share of the width, the steel then
    yields in tension and bending together at a gross stress of sqrt(1 - 2 x + 2 x^2) - x times the yield stress.
    """
    cracked = plate.cracked_share
    if plate.is_edge_crack:
        return gross_mpa / (math.sqrt(1 - 2 * cracked + 2 * cracked**2) - cracked)
    return gross_mpa / (1 - cracked)


def yielding_size_mm(plate: CrackedPlate, gross_mpa: float, yield_mpa: float) -> float:
    """Return the crack's size at which `net_stress_mpa` reaches the yield stress."""
    used = gross_mpa / yield_mpa
    if plate.is_edge_crack:
        return plate.steel.width_mm * (1 + used - math.sqrt(2 * used * (1 + used)))
    return plate.steel.width_mm / 2 * (1 - used)
