"""An S-N curve as it is applied to cycles, with its mean-stress correction."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from simulate.compiled.kernels import kernel
from simulate.fatigue.code_tables import REFERENCE_CYCLES
from simulate.fatigue.law import LIMIT_MARGIN
from simulate.inputs import FloatArray

NO_CORRECTION, JSSC_CORRECTION, EN_CORRECTION = 0, 1, 2


class Curve(NamedTuple):
    """Two slopes, a cut-off and a whole-life limit. A plain tuple, so that kernels can take it."""

    strength_mpa: float  # at two million cycles, on the first slope
    slope: float
    knee_mpa: float
    second_slope: float
    cut_off_mpa: float
    # The life is unlimited if no range ever exceeds this; zero when the rule has no such limit.
    whole_life_limit_mpa: float
    mean_stress: int

    def cycles_to_failure(self, ranges_mpa: ArrayLike) -> FloatArray:
        """Endurance of each range as part of a spectrum that does damage; infinite below the cut-off."""
        ranges = np.array(ranges_mpa, dtype=np.float64, ndmin=1)
        with np.errstate(divide="ignore"):
            return 1 / damages(self, ranges)


@kernel(inner=True)
def _power(base: float, exponent: float) -> float:
    """`base` to the power `exponent`. The standards' slopes of 3 and 5 are multiplied out, which is much faster."""
    if exponent == 3.0:
        return base * base * base
    if exponent == 5.0:
        return base * base * base * base * base
    return base**exponent


@kernel(inner=True)
def cycle_damage(curve: Curve, range_mpa: float) -> float:
    """1 / N for one cycle, with N = 2e6 (strength / range)^m (Suzuki and others, Eq. 15, sign corrected)."""
    if range_mpa <= curve.cut_off_mpa * LIMIT_MARGIN:
        return 0.0
    per_strength = 1 / curve.strength_mpa
    if range_mpa >= curve.knee_mpa:
        return _power(range_mpa * per_strength, curve.slope) * (1 / REFERENCE_CYCLES)
    at_knee = _power(curve.knee_mpa * per_strength, curve.slope) * (1 / REFERENCE_CYCLES)
    return at_knee * _power(range_mpa * (1 / curve.knee_mpa), curve.second_slope)


@kernel(inner=True)
def corrected_range_mpa(correction: int, range_mpa: float, mean_mpa: float) -> float:
    """The range that does the same damage in tension. Both rules are recalled, not checked.

    JSSC raises the strength by C_R = 1.3 (1 - R) / (1.6 - R) for R <= -1, and by 1.3 for a cycle wholly
    in compression. EN 1993-1-9, 7.2.1, counts 60 % of the compressive part of a stress-relieved detail.
    """
    if correction == NO_CORRECTION:
        return range_mpa
    highest = mean_mpa + 0.5 * range_mpa
    lowest = mean_mpa - 0.5 * range_mpa
    if correction == EN_CORRECTION:
        return range_mpa - 0.4 * (min(highest, 0.0) - min(lowest, 0.0))
    if highest <= 0:
        return range_mpa / 1.3
    return (1.6 * highest - lowest) / 1.3 if mean_mpa < 0 else range_mpa


@kernel()
def _fill_damages(curve: Curve, ranges_mpa: FloatArray, out: FloatArray) -> None:
    """Write the damage of one cycle of each range into `out`."""
    for i in range(out.size):
        out[i] = cycle_damage(curve, ranges_mpa[i])


@kernel()
def _fill_corrected(correction: int, ranges_mpa: FloatArray, means_mpa: FloatArray, out: FloatArray) -> None:
    """Write each range into `out` in MPa, corrected for its mean stress."""
    for i in range(out.size):
        out[i] = corrected_range_mpa(correction, ranges_mpa[i], means_mpa[i])


def damages(curve: Curve, ranges_mpa: FloatArray) -> FloatArray:
    """Damage of one cycle of each (corrected) range."""
    damage = np.empty(ranges_mpa.size)
    _fill_damages(curve, ranges_mpa, damage)
    return damage


def corrected_ranges_mpa(correction: int, ranges_mpa: FloatArray, means_mpa: FloatArray) -> FloatArray:
    """Each range after the credit for compression that `correction` names, such as `JSSC_CORRECTION`."""
    if correction == NO_CORRECTION:
        return ranges_mpa
    corrected_mpa = np.empty(ranges_mpa.size)
    _fill_corrected(correction, ranges_mpa, means_mpa, corrected_mpa)
    return corrected_mpa


def equivalent_range_mpa(ranges_mpa: FloatArray, counts: FloatArray, slope: float) -> float:
    """The constant range that does the same damage in as many cycles on one slope: (sum n S^m / sum n)^(1/m)."""
    total = counts.sum()
    return float((counts @ ranges_mpa**slope / total) ** (1 / slope)) if total > 0 else 0.0


def damage_equivalent_range_mpa(curve: Curve, damage: float) -> float:
    """The range that does `damage` in two million cycles on the first slope (EN 1993-1-9, A.6)."""
    return float(curve.strength_mpa * damage ** (1 / curve.slope))
