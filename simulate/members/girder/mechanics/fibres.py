"""Stress against strain for steel and concrete, and the plane of strain that leaves a section with no axial force.

A section is an array with one row of `Part` for each of its parts, because a design solves it a million times.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulate.compiled.kernels import kernel

_GAUSS_POINT = 3**-0.5
_SOFTENED_STRAIN = 0.0038
_STRAIN_TOLERANCE = 1e-15


class Part(NamedTuple):
    """A rectangle of one material. A layer of bars has no height."""

    area_mm2: float
    height_mm: float
    bottom_mm: float
    modulus_mpa: float
    # The yield stress of steel, or the strength of concrete. It is infinite for CFRP, which stays elastic.
    strength_mpa: float
    # The section's plane of strain under which this part has no stress
    free_curvature: float = 0.0
    free_underside_strain: float = 0.0
    is_concrete: bool = False


@kernel(inner=True)
def _concrete_stress_mpa(strain: float, peak_strain: float, strength_mpa: float) -> float:
    """Return Hognestad's (1951) stress of concrete, tension positive, with no tensile strength.

    A parabola rises to the strength at the peak strain, 2 fc / Ec. A line then falls to 0.85 fc at a strain of 0.0038.
    """
    if strain >= 0:
        return 0.0
    if strain > -peak_strain:
        return strength_mpa * strain / peak_strain * (2 + strain / peak_strain)
    if peak_strain >= _SOFTENED_STRAIN:
        return -strength_mpa
    share_softened = (min(-strain, _SOFTENED_STRAIN) - peak_strain) / (_SOFTENED_STRAIN - peak_strain)
    return -strength_mpa * (1 - 0.15 * share_softened)


@kernel(inner=True)
def _stress_mpa(strain: float, modulus_mpa: float, strength_mpa: float, is_concrete: float) -> float:
    """Return the stress of concrete, or else of a material that is elastic and then perfectly plastic."""
    if is_concrete:
        return _concrete_stress_mpa(strain, 2 * strength_mpa / modulus_mpa, strength_mpa)
    return max(-strength_mpa, min(modulus_mpa * strain, strength_mpa))


@kernel(inner=True)
def _part_resultants(
    parts: NDArray[np.float64], row: int, curvature: float, underside_strain: float
) -> tuple[float, float]:
    """Return one part's tension in N, and its sagging moment in N mm about the steel's underside.

    The part is cut where its curve has a kink. Two fibres at the Gauss points of each slice then make both exact.
    """
    area_mm2 = parts[row, 0]
    height_mm = parts[row, 1]
    low_mm = parts[row, 2]
    modulus_mpa = parts[row, 3]
    strength_mpa = parts[row, 4]
    curvature -= parts[row, 5]
    underside_strain -= parts[row, 6]
    is_concrete = parts[row, 7]
    if height_mm == 0 or curvature == 0:
        middle_mm = low_mm + height_mm / 2
        strain = underside_strain - curvature * middle_mm
        force_n = area_mm2 * _stress_mpa(strain, modulus_mpa, strength_mpa, is_concrete)
        return force_n, -force_n * middle_mm

    # Falling strains, between which the curve is at most a parabola
    limit_strain = strength_mpa / modulus_mpa
    kinks = (limit_strain, -limit_strain, -limit_strain)
    if is_concrete:
        kinks = (0.0, -2 * limit_strain, -max(2 * limit_strain, _SOFTENED_STRAIN))
    top_mm = low_mm + height_mm
    force_per_mm = 0.0
    moment_per_mm = 0.0
    for cut in range(4):
        high_mm = top_mm
        if cut < 3:
            next_kink_upward = kinks[cut if curvature > 0 else 2 - cut]
            high_mm = min((underside_strain - next_kink_upward) / curvature, top_mm)
        if high_mm <= low_mm:
            continue
        half_mm = (high_mm - low_mm) / 2
        for side in (-1.0, 1.0):
            fibre_mm = low_mm + half_mm * (1 + side * _GAUSS_POINT)
            stress_mpa = _stress_mpa(underside_strain - curvature * fibre_mm, modulus_mpa, strength_mpa, is_concrete)
            force_per_mm += half_mm * stress_mpa
            moment_per_mm -= half_mm * stress_mpa * fibre_mm
        low_mm = high_mm
    width_mm = area_mm2 / height_mm
    return width_mm * force_per_mm, width_mm * moment_per_mm


@kernel()
def balanced_plane(parts: NDArray[np.float64], curvature: float, reach: float) -> tuple[float, float]:
    """Return the underside's strain that leaves no axial force at this curvature, and the moment in N mm.

    `parts` has the axes [part, field of `Part`], and the curvature is in 1/mm.
    The strain is found by bisection, between plus and minus the strain `reach`.
    """
    low = -reach
    high = reach
    while True:
        underside_strain = (low + high) / 2
        force_n = 0.0
        moment_nmm = 0.0
        for row in range(len(parts)):
            part_n, part_nmm = _part_resultants(parts, row, curvature, underside_strain)
            force_n += part_n
            moment_nmm += part_nmm
        can_be_halved = high - low > _STRAIN_TOLERANCE and low < underside_strain < high
        if not can_be_halved:
            return underside_strain, moment_nmm
        if force_n > 0:
            high = underside_strain
        else:
            low = underside_strain
