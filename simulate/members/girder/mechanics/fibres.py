"""Stress against strain for steel and concrete, and the force and moment that they give in a strip."""

from collections.abc import Callable
from typing import NamedTuple

from simulate.members.girder.mechanics.elastic import Strip

_GAUSS_POINT = 3**-0.5
_SOFTENED_STRAIN = 0.0038


class StressCurve(NamedTuple):
    """A material's stress in MPa from its strain, tension positive."""

    stress_mpa: Callable[[float], float]
    # Falling strains, between which the curve is at most a parabola
    kinks: tuple[float, ...]


def steel_curve(modulus_mpa: float, yield_mpa: float) -> StressCurve:
    """Return the curve of steel that is elastic and then perfectly plastic."""
    yield_strain = yield_mpa / modulus_mpa

    def stress_mpa(strain: float) -> float:
        if strain > yield_strain:
            return yield_mpa
        if strain < -yield_strain:
            return -yield_mpa
        return modulus_mpa * strain

    return StressCurve(stress_mpa, (yield_strain, -yield_strain))


def concrete_curve(strength_mpa: float, modulus_mpa: float) -> StressCurve:
    """Return Hognestad's (1951) curve of concrete, with no tensile strength.

    A parabola rises to the strength at 2 fc / Ec, then a line falls to 0.85 fc at a strain of 0.0038.
    """
    peak_strain = 2 * strength_mpa / modulus_mpa
    end_strain = max(peak_strain, _SOFTENED_STRAIN)
    softening = 0.15 / (end_strain - peak_strain) if end_strain > peak_strain else 0.0

    def stress_mpa(strain: float) -> float:
        if strain >= 0:
            return 0.0
        if strain > -peak_strain:
            return strength_mpa * strain / peak_strain * (2 + strain / peak_strain)
        past_peak = min(-strain, end_strain) - peak_strain
        return -strength_mpa * (1 - softening * past_peak)

    return StressCurve(stress_mpa, (0.0, -peak_strain, -end_strain))


def strip_resultants(
    strip: Strip, curve: StressCurve, curvature: float, underside_strain: float
) -> tuple[float, float]:
    """Return a strip's tension in N, and its sagging moment in N mm about the steel's underside.

    The strip is cut where the curve has a kink. Two fibres at the Gauss points of each slice then make both exact.
    """
    width_mm, height_mm, low_mm = strip
    stress_mpa, kinks = curve
    top_mm = low_mm + height_mm
    cuts_mm = []
    if curvature:
        kinks_upward = kinks if curvature > 0 else kinks[::-1]
        for kink in kinks_upward:
            kink_mm = (underside_strain - kink) / curvature
            if low_mm < kink_mm < top_mm:
                cuts_mm.append(kink_mm)
    force_per_mm = moment_per_mm = 0.0
    for high_mm in (*cuts_mm, top_mm):
        half_mm = (high_mm - low_mm) / 2
        lower_mm = low_mm + half_mm * (1 - _GAUSS_POINT)
        upper_mm = low_mm + half_mm * (1 + _GAUSS_POINT)
        lower_mpa = stress_mpa(underside_strain - curvature * lower_mm)
        upper_mpa = stress_mpa(underside_strain - curvature * upper_mm)
        force_per_mm += half_mm * (lower_mpa + upper_mpa)
        moment_per_mm -= half_mm * (lower_mpa * lower_mm + upper_mpa * upper_mm)
        low_mm = high_mm
    return width_mm * force_per_mm, width_mm * moment_per_mm
