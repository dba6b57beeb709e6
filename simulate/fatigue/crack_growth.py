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

    # The crack's size: from the centre to a tip, or with `from_edge` its whole length from the plate's edge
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
    from_edge: bool = False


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
    """Add up range^n and threshold^n of each period's cycles, under the first length at which each grows the crack.

    `intensity` is the stress intensity for 1 MPa at each length. A row of `sums` has the ranges' sums for each length
    and then the thresholds'. `peaks` receives each period's largest range in MPa. The stress is `scale` times the
    counted history plus `offset_mpa`, and the cycles of period i stop at index `ends[i]`.
    """
    first = 0
    base_power = base_threshold**exponent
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
            threshold_power = threshold**exponent if threshold > base_threshold else base_power
            sums[period, node] += counts[i] * range_mpa**exponent
            sums[period, intensity.size + node] += counts[i] * threshold_power
        first = ends[period]


def _crossing_years(lengths_m: FloatArray, rates_m_per_year: FloatArray) -> FloatArray:
    """The years that the crack takes from each length to the next, at a rate that is linear between them.

    The rates' last axis follows the lengths. The time is infinite where the rate starts at zero.
    """
    start = rates_m_per_year[..., :-1]
    end = rates_m_per_year[..., 1:]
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
        """Each period's sums for growth and largest range, for `scale` times the counted history plus `offset_mpa`."""
        path = self.path
        cycles = periods.cycles
        sums = np.zeros((periods.ends.size, 2 * path.intensity_per_mpa.size))
        peaks = np.zeros(periods.ends.size)
        _sum_growth(
            path.intensity_per_mpa,
            float(path.exponent),
            float(path.base_threshold),
            path.held_open,
            cycles.ranges,
            cycles.means,
            cycles.counts,
            periods.ends,
            scale,
            offset_mpa,
            sums,
            peaks,
        )
        return Tally(sums, peaks)

    def cycle_weights(self, ranges_mpa: FloatArray, means_mpa: FloatArray) -> FloatArray:
        """The growth in m that one cycle of each range and mean gives the crack at its initial length."""
        initial_path = replace(self.path, intensity_per_mpa=self.path.intensity_per_mpa[:1].copy())
        initial_law = CrackLaw(initial_path)
        cycles = Cycles(ranges_mpa, means_mpa, np.ones(ranges_mpa.size))
        one_in_each_period = PeriodCycles(cycles, np.arange(ranges_mpa.size) + 1)
        sums = initial_law.tally(one_in_each_period, 1.0, 0.0).sums
        return initial_law._growth_m(sums)[:, 0]

    def _growth_m(self, sums: FloatArray) -> FloatArray:
        """The growth in m that tallied cycles would give at each length (the last axis). It never falls with length."""
        path = self.path
        new_ranges, new_thresholds = np.split(sums, 2, axis=-1)
        # A cycle that grows the crack at one length also grows it at every greater length.
        range_powers = np.cumsum(new_ranges, axis=-1)
        threshold_powers = np.cumsum(new_thresholds, axis=-1)
        growth_m = path.coefficient * (path.intensity_per_mpa**path.exponent * range_powers - threshold_powers)
        return np.maximum.accumulate(np.maximum(growth_m, 0.0), axis=-1)

    def limit_use(self, lowest_mpa: float, highest_mpa: float) -> LimitUse:
        """Compare the range between two stresses with the largest range that leaves the initial crack at rest.

        That limit is infinite if the crack stays closed. Of all cycles in between, those that reach `highest_mpa` have
        the lowest threshold. Eq. 2 rises faster with the range than the stress intensity does, so only its floor can
        be passed first.
        """
        path = self.path
        range_mpa = highest_mpa - lowest_mpa
        limit_mpa = path.base_threshold / float(path.intensity_per_mpa[0])
        if path.held_open:
            return LimitUse(range_mpa, limit_mpa)
        if highest_mpa <= 0:
            return LimitUse(range_mpa, np.inf)
        stress_ratio = 1 - limit_mpa / highest_mpa
        if threshold_delta_k(stress_ratio, path.base_threshold) > path.base_threshold:
            return LimitUse(range_mpa, np.inf)
        return LimitUse(range_mpa, limit_mpa)

    def breaking_stress_mpa(self, half_lengths_mm: FloatArray) -> FloatArray:
        """The stress at which a crack of each half-length reaches the toughness; infinite if none is given."""
        path = self.path
        toughness = path.toughness or np.inf
        return toughness / np.interp(half_lengths_mm, path.half_lengths_mm, path.intensity_per_mpa)

    def broken_at_mm(self, highest_mpa: float) -> float:
        """The half-length at which this stress reaches the toughness, within the path."""
        path = self.path
        toughness = path.toughness or np.inf
        return float(np.interp(toughness / highest_mpa, path.intensity_per_mpa, path.half_lengths_mm))

    def breaks_at_once(self, highest_mpa: float) -> bool:
        """Whether this stress breaks the plate at the crack's initial length."""
        return bool(highest_mpa >= self.breaking_stress_mpa(self.path.half_lengths_mm[0]))

    def _crossings(self, sums_per_year: FloatArray) -> FloatArray:
        """The years that the crack takes from each length of the path to the next, under a year's tallied sums."""
        return _crossing_years(self.path.half_lengths_mm / 1000, self._growth_m(sums_per_year))

    def growth_curve(self, sums_per_year: FloatArray, critical_mm: float = np.inf) -> tuple[FloatArray, FloatArray]:
        """The years, and the half-lengths in mm then, while every year has the same cycles.

        The curve ends at `critical_mm` or at the path's end. Both arrays are empty if the crack rests.
        """
        years = np.append(0.0, np.cumsum(self._crossings(sums_per_year)))
        if years[-1] == np.inf:
            return np.empty(0), np.empty(0)
        lengths_mm = self.path.half_lengths_mm
        last_mm = min(critical_mm, lengths_mm[-1])
        shown_mm = np.append(lengths_mm[lengths_mm < last_mm], last_mm)
        return np.interp(shown_mm, lengths_mm, years), shown_mm

    def share_of_life_above(self, delta_k: float, cycles: Cycles, critical_mm: float = np.inf) -> float:
        """The share of the crack's life that is used by cycles whose range of K is above `delta_k`, in MPa m^0.5.

        `cycles` are those of any period, in MPa, and repeat. The share is 0 if the crack rests.
        """
        path = self.path
        in_one_period = PeriodCycles(cycles, np.array([cycles.ranges.size]))
        sums = self.tally(in_one_period, 1.0, 0.0).sums[0]
        times, sizes_mm = self.growth_curve(sums, critical_mm)
        if times.size < 2 or times[-1] == 0:
            return 0.0
        middles_mm = (sizes_mm[1:] + sizes_mm[:-1]) / 2
        # Axes: stretch of the path, cycle
        ranges_of_k = np.outer(np.interp(middles_mm, path.half_lengths_mm, path.intensity_per_mpa), cycles.ranges)
        growth = cycles.counts * np.maximum(ranges_of_k**path.exponent - path.base_threshold**path.exponent, 0.0)
        shares_above = (growth * (ranges_of_k > delta_k)).sum(axis=1) / np.maximum(growth.sum(axis=1), 1e-300)
        return float(np.diff(times) @ shares_above / times[-1])

    def used_at_lengths(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """The scale of damage: the share of the time to the path's end that takes the crack to each length.

        It is at the mean rate of the first century, or of all periods if only later traffic starts the crack.
        """
        periods_in_century = max(int(np.searchsorted(ends_years, 100, "right")), 1)
        for n_periods in (periods_in_century, ends_years.size):
            sums_per_year = sums[:n_periods].sum(axis=0) / ends_years[n_periods - 1]
            years = np.cumsum(self._crossings(sums_per_year))
            if np.isfinite(years[-1]):
                return np.append(0.0, years / years[-1])
        return np.linspace(0, 1, self.path.half_lengths_mm.size)

    def accumulate(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """The share of the crack's life used by the end of each period, from sums with the axes period and term."""
        durations = np.diff(ends_years, prepend=0.0)
        shares = np.diff(self.used_at_lengths(sums, ends_years))
        return _advance(shares, self._crossings(sums / durations[:, None]), durations)


@kernel(makes_arrays=True)
def _advance(shares: FloatArray, crossing_years: FloatArray, durations: FloatArray) -> FloatArray:
    """Grow the crack through the periods, and return the share of its life used by the end of each.

    `shares` is the share of the life between each length and the next. `crossing_years` is the time that this takes,
    with the axes period and length, and `durations` are in years. Past the critical length the share goes on at the
    period's pace.
    """
    used = np.empty(durations.size)
    # The crack is between the lengths `node` and `node` + 1, and has crossed this share of the way.
    node = 0
    crossed = 0.0
    total = 0.0
    for period in range(durations.size):
        years_left = durations[period]
        while node < shares.size and years_left > 0:
            years_needed = (1 - crossed) * crossing_years[period, node]
            step = 1 - crossed if years_needed <= years_left else years_left / crossing_years[period, node]
            total += step * shares[node]
            crossed += step
            years_left -= years_needed
            if years_left >= 0:
                node += 1
                crossed = 0.0
        if years_left > 0:
            total += years_left / crossing_years[period].sum()
        used[period] = total
    return used
