"""Miner's sum on an S-N curve."""

from dataclasses import dataclass

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.fatigue.counting import Cycles
from simulate.fatigue.curves import (
    NO_CORRECTION,
    Curve,
    corrected_range_mpa,
    corrected_ranges_mpa,
    cycle_damage,
    damages,
)
from simulate.fatigue.law import LimitUse, Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray, IntArray


@kernel(fastmath={"reassoc", "nnan", "nsz"})
def _sum_damage(
    curve: Curve,
    ranges: FloatArray,
    means: FloatArray,
    counts: FloatArray,
    ends: IntArray,
    scale: float,
    offset_mpa: float,
    sums: FloatArray,
    peaks: FloatArray,
) -> None:
    """Write each period's Miner sum into `sums[:, 0]`, and its largest corrected range in MPa into `peaks`.

    The stress is `scale` times the counted history plus `offset_mpa`. The cycles of period i stop at index `ends[i]`.
    """
    # With the usual slopes as constants, the compiler takes several cycles at once.
    usual = Curve(curve.strength_mpa, 3.0, curve.knee_mpa, 5.0, curve.cut_off_mpa, 0.0, NO_CORRECTION)
    is_usual = (
        curve.mean_stress == NO_CORRECTION and curve.slope == 3 and (curve.second_slope == 5 or not curve.knee_mpa)
    )
    first = 0
    for period in range(ends.size):
        total = 0.0
        peak = 0.0
        cycles = range(np.uint64(first), np.uint64(ends[period]))
        if is_usual:
            for i in cycles:
                range_mpa = abs(scale) * ranges[i]
                total += counts[i] * cycle_damage(usual, range_mpa)
                peak = max(peak, range_mpa)
        else:
            for i in cycles:
                mean_mpa = scale * means[i] + offset_mpa
                range_mpa = corrected_range_mpa(curve.mean_stress, abs(scale) * ranges[i], mean_mpa)
                total += counts[i] * cycle_damage(curve, range_mpa)
                peak = max(peak, range_mpa)
        sums[period, 0] = total
        peaks[period] = peak
        first = ends[period]


@dataclass(frozen=True)
class MinerLaw:
    """D = sum n / N (Suzuki and others, Eq. 15)."""

    curve: Curve

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Each period's damage and largest range, for `scale` times the counted history plus `offset_mpa`."""
        cycles = periods.cycles
        ends = periods.ends
        sums = np.empty((ends.size, 1))
        peaks = np.empty(ends.size)
        _sum_damage(self.curve, cycles.ranges, cycles.means, cycles.counts, ends, scale, offset_mpa, sums, peaks)
        return Tally(sums, peaks)

    def cycle_weights(self, ranges_mpa: FloatArray, means_mpa: FloatArray) -> FloatArray:
        """The damage 1 / N of one cycle of each range and mean."""
        return damages(self.curve, corrected_ranges_mpa(self.curve.mean_stress, ranges_mpa, means_mpa))

    def limit_use(self, lowest_mpa: float, highest_mpa: float) -> LimitUse:
        """Compare the corrected range between two stresses with the largest range that the curve finds harmless."""
        ranges_mpa = np.array([highest_mpa - lowest_mpa], np.float64)
        means_mpa = np.array([(highest_mpa + lowest_mpa) / 2])
        corrected_mpa = corrected_ranges_mpa(self.curve.mean_stress, ranges_mpa, means_mpa)
        limit_mpa = max(self.curve.whole_life_limit_mpa, self.curve.cut_off_mpa)
        return LimitUse(float(corrected_mpa[0]), limit_mpa)

    def endures(self, lowest_mpa: float, highest_mpa: float) -> bool:
        """Whether a stress that stays between these two values for ever does no damage."""
        return self.limit_use(lowest_mpa, highest_mpa).within

    def damage(self, cycles: Cycles) -> float:
        """Miner's sum on the variable-amplitude curve."""
        return float(cycles.counts @ self.cycle_weights(cycles.ranges, cycles.means))

    def accumulate(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """The damage by the end of each period, from tallied sums with the axes period and term."""
        damage = np.cumsum(sums[:, 0])
        # A period takes back the half cycles that were open at its start, but damage never falls.
        return np.maximum.accumulate(np.maximum(damage, 0.0))
