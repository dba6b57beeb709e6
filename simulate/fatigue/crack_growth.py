"""Paris-law growth of a crack under counted cycles."""

from dataclasses import dataclass, replace

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.fatigue.counting import Cycles
from simulate.fatigue.law import LimitUse, Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray, IntArray


@kernel()
def threshold_delta_k(stress_ratio: float, base_threshold: float) -> float:
    """Threshold range of stress intensity in MPa m^0.5 (Thay and others, Eq. 2, after JSSC 1993)."""
    return max((base_threshold + 4.0) * (0.9 - stress_ratio), base_threshold)


@dataclass(frozen=True, eq=False)
class CrackPath:
    """A crack from its initial length to the longest one that geometry allows, and its growth law.

    da/dN = coefficient * (dK^exponent - threshold^exponent) in m a cycle, with dK in MPa m^0.5 (JSSC).
    """

    half_lengths_mm: FloatArray
    # Stress intensity for 1 MPa at the detail, in m^0.5, at each length. It rises with the length.
    intensity_per_mpa: FloatArray
    coefficient: float
    exponent: float
    base_threshold: float
    # MPa m^0.5; life also ends where the peak stress intensity reaches it.
    toughness: float | None
    # A weld's residual stress holds the crack open: every cycle then counts in full against the base threshold.
    held_open: bool = False


@kernel()
def _sum_growth(
    intensity: FloatArray,
    exponent: float,
    base_threshold: float,
    held_open: bool,
    ranges: FloatArray,
    means: FloatArray,
    counts: FloatArray,
    ends: IntArray,
    scale: float,
    offset_mpa: float,
    sums: FloatArray,
    peaks: FloatArray,
) -> None:
    """Sums of range^n and threshold^n, filed under the first length at which the cycle grows the crack."""
    first, base_power = 0, base_threshold**exponent
    for period in range(ends.size):
        for i in range(first, ends[period]):
            range_mpa = abs(scale) * ranges[i]
            highest_mpa = scale * means[i] + offset_mpa + 0.5 * range_mpa
            peaks[period] = max(peaks[period], range_mpa)
            if highest_mpa <= 0 and not held_open:
                continue
            threshold = base_threshold if held_open else threshold_delta_k(1 - range_mpa / highest_mpa, base_threshold)
            if range_mpa * intensity[-1] <= threshold:
                continue
            node = 0
            while range_mpa * intensity[node] <= threshold:
                node += 1
            sums[period, node] += counts[i] * range_mpa**exponent
            sums[period, intensity.size + node] += counts[i] * (
                threshold**exponent if threshold > base_threshold else base_power
            )
        first = ends[period]


def _crossing_years(lengths_m: FloatArray, rates_m_per_year: FloatArray) -> FloatArray:
    """Time to cross each interval, for a rate that is linear in the length; infinite where it starts at zero."""
    start, end = rates_m_per_year[..., :-1], rates_m_per_year[..., 1:]
    with np.errstate(divide="ignore", invalid="ignore"):
        mean_rate = np.where(np.isclose(end, start, atol=0), start, (end - start) / np.log(end / start))
        return np.where(start > 0, np.diff(lengths_m) / mean_rate, np.inf)


@dataclass(frozen=True, eq=False)
class CrackLaw:
    """Growth along a path. "Damage" is the share used of the time to the critical length.

    Unless the crack is held open, each cycle has the threshold of its own stress ratio, and one that
    stays in compression does nothing.
    """

    path: CrackPath

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        path, cycles = self.path, periods.cycles
        law = path.intensity_per_mpa, float(path.exponent), float(path.base_threshold), path.held_open
        sums, peaks = np.zeros((periods.ends.size, 2 * path.intensity_per_mpa.size)), np.zeros(periods.ends.size)
        _sum_growth(*law, cycles.ranges, cycles.means, cycles.counts, periods.ends, scale, offset_mpa, sums, peaks)
        return Tally(sums, peaks)

    def cycle_weights(self, ranges_mpa: FloatArray, means_mpa: FloatArray) -> FloatArray:
        initial = CrackLaw(replace(self.path, intensity_per_mpa=self.path.intensity_per_mpa[:1].copy()))
        each = PeriodCycles(Cycles(ranges_mpa, means_mpa, np.ones(ranges_mpa.size)), np.arange(ranges_mpa.size) + 1)
        return initial._growth_m(initial.tally(each, 1.0, 0.0).sums)[:, 0]

    def _growth_m(self, sums: FloatArray) -> FloatArray:
        """Growth that each period's cycles would give at each length. It never falls with the length."""
        ranges, thresholds = (np.cumsum(half, axis=-1) for half in np.split(sums, 2, axis=-1))
        growth = self.path.coefficient * (self.path.intensity_per_mpa**self.path.exponent * ranges - thresholds)
        return np.maximum.accumulate(np.maximum(growth, 0.0), axis=-1)

    def limit_use(self, lowest_mpa: float, highest_mpa: float) -> LimitUse:
        """Of all cycles in between, those that reach `highest_mpa` have the lowest threshold.

        Eq. 2 rises faster with the range than the stress intensity does, so only its floor can be passed first.
        """
        path = self.path
        limit_mpa = path.base_threshold / float(path.intensity_per_mpa[0])
        closes = (
            highest_mpa <= 0
            or threshold_delta_k(1 - limit_mpa / highest_mpa, path.base_threshold) > path.base_threshold
        )
        return LimitUse(highest_mpa - lowest_mpa, np.inf if closes and not path.held_open else limit_mpa)

    def breaking_stress_mpa(self, half_lengths_mm: FloatArray) -> FloatArray:
        path = self.path
        return (path.toughness or np.inf) / np.interp(half_lengths_mm, path.half_lengths_mm, path.intensity_per_mpa)

    def broken_at_mm(self, highest_mpa: float) -> float:
        """The half-length at which this stress reaches the toughness, within the path."""
        path = self.path
        return float(np.interp((path.toughness or np.inf) / highest_mpa, path.intensity_per_mpa, path.half_lengths_mm))

    def breaks_at_once(self, highest_mpa: float) -> bool:
        return bool(highest_mpa >= self.breaking_stress_mpa(self.path.half_lengths_mm[0]))

    def _crossings(self, sums_per_year: FloatArray) -> FloatArray:
        """The years between the path's lengths, at each period's rate."""
        return _crossing_years(self.path.half_lengths_mm / 1000, self._growth_m(sums_per_year))

    def growth_curve(self, sums_per_year: FloatArray, critical_mm: float = np.inf) -> tuple[FloatArray, FloatArray]:
        """Years and half-lengths in mm at a steady rate. Empty if the crack rests."""
        years = np.append(0.0, np.cumsum(self._crossings(sums_per_year)))
        if years[-1] == np.inf:
            return np.empty(0), np.empty(0)
        lengths_mm = self.path.half_lengths_mm
        shown_mm = np.append(lengths_mm[:-1][lengths_mm[:-1] < critical_mm], min(critical_mm, lengths_mm[-1]))
        return np.interp(shown_mm, lengths_mm, years), shown_mm

    def used_at_lengths(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """The scale of damage: the share of the time to the path's end that takes the crack to each length.

        It is at the mean rate of the first century, or of all periods if only later traffic starts the crack.
        """
        for periods in (max(int(np.searchsorted(ends_years, 100, "right")), 1), ends_years.size):
            years = np.cumsum(self._crossings(sums[:periods].sum(axis=0) / ends_years[periods - 1]))
            if np.isfinite(years[-1]):
                return np.append(0.0, years / years[-1])
        return np.linspace(0, 1, self.path.half_lengths_mm.size)

    def accumulate(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        durations = np.diff(ends_years, prepend=0.0)
        shares = np.diff(self.used_at_lengths(sums, ends_years))
        return _advance(shares, self._crossings(sums / durations[:, None]), durations)


@kernel(makes_arrays=True)
def _advance(shares: FloatArray, crossing_years: FloatArray, durations: FloatArray) -> FloatArray:
    """Share of the life used by each period's end. Past the critical length it goes on at the period's pace."""
    used = np.empty(durations.size)
    node, crossed, total = 0, 0.0, 0.0
    for period in range(durations.size):
        left = durations[period]
        while node < shares.size and left > 0:
            needed = (1 - crossed) * crossing_years[period, node]
            step = 1 - crossed if needed <= left else left / crossing_years[period, node]
            total += step * shares[node]
            crossed += step
            left -= needed
            if left >= 0:
                node, crossed = node + 1, 0.0
        if left > 0:
            total += left / crossing_years[period].sum()
        used[period] = total
    return used
