"""The highest and lowest live stress that the loads reach, from the tails of their distributions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from simulate.assessment.response import LiveExtremes
from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.traffic.schedule import Traffic

# Growth in weight is followed in this many steps, each at its heaviest.
_STEPS = 20
# So few trucks an hour that none meets another
_LONE_PER_HOUR = 1e-12
# A stress that is expected half a time is more likely than not never passed.
_WHOLE_LIFE_TIMES = 0.5


class _Peaks(NamedTuple):
    """Peaks of bare live stress, and how many times each is expected."""

    peaks_mpa: FloatArray
    counts: FloatArray


@lru_cache(maxsize=32)
def _sorted_peaks(cycles: Cycles, sign: float) -> tuple[FloatArray, FloatArray]:
    """The cycles' peaks of `sign` times the stress, from the highest down, and how many cycles reach each."""
    peaks = sign * cycles.means + cycles.ranges / 2
    order = np.argsort(-peaks)
    return peaks[order], np.cumsum(cycles.counts[order])


def peak_tail(load: Traffic, year: float, sign: float) -> tuple[FloatArray, FloatArray]:
    """Peaks of `sign` times the source's stress, falling, and how many of an arrival's cycles reach each."""
    flows = load.flows_in(np.array([year]))
    return _sorted_peaks(load.source.bounding_cycles(flows), sign)


def _level_mpa(parts: Sequence[_Peaks], times: float) -> float:
    """The stress that the peaks of all parts together reach so many times. With too few peaks, the lowest one."""
    peaks_mpa = np.concatenate([part.peaks_mpa for part in parts])
    counts = np.concatenate([part.counts for part in parts])
    order = np.argsort(-peaks_mpa)
    place = int(np.searchsorted(np.cumsum(counts[order]), times))
    return float(peaks_mpa[order[min(place, peaks_mpa.size - 1)]])


def _reached_mpa(traffic: Sequence[Traffic], years: FloatArray, times: float, sign: float, *, by_code: bool) -> float:
    """The bare live stress that the loads reach so many `times` in these years of the life.

    `sign` is 1 for the highest stress and -1 for the lowest. With `by_code`, a code's design vehicle comes alone
    and with its code's factor.
    """
    levels_mpa = [0.0]
    all_parts = []
    for load in traffic:
        code_factor = load.design_vehicle_factor if by_code else None
        if code_factor:
            peaks, reaching = _sorted_peaks(load.source.cycles(_LONE_PER_HOUR), sign)
        else:
            busiest_year = years[load.per_day_in(years).argmax()]
            peaks, reaching = peak_tail(load, busiest_year, sign)
        if peaks[0] <= 0:
            continue
        parts = []
        total_cycles = 0.0
        steps = min(_STEPS, years.size) if load.weight_growth else 1
        for step_years in np.array_split(years, steps):
            arrivals = DAYS_PER_YEAR * load.per_day_in(step_years).sum()
            # Peaks below those that this step alone reaches often enough cannot matter.
            top = slice(np.searchsorted(reaching, times / arrivals) + 1)
            scale = (code_factor or 1.0) * load.scale_in(step_years).max()
            parts.append(_Peaks(scale * peaks[top], arrivals * np.diff(reaching[top], prepend=0.0)))
            total_cycles += arrivals * reaching[-1]
        # A load that the user lists is met, however rare it is: at least its median counts.
        levels_mpa.append(_level_mpa(parts, min(times, total_cycles / 2)))
        if load.measured_share is not None:
            measured_peak = peaks[np.searchsorted(reaching[:-1], load.measured_share)]
            levels_mpa.append(load.scale_in(years).max() * measured_peak)
        all_parts += parts
    if all_parts and sum(part.counts.sum() for part in all_parts) >= times:
        levels_mpa.append(_level_mpa(all_parts, times))
    # Adding zero turns -0.0 into 0.0.
    return sign * float(max(levels_mpa)) + 0.0


def live_extremes(traffic: Sequence[Traffic], service_years: int = 1) -> LiveExtremes:
    """The bare live stresses in MPa that are reached once a year, in the worse of the first and the last year."""
    years = [0.0]
    if any(load.trends for load in traffic):
        years.append(service_years - 1.0)

    def once_a_year_mpa(year: float, sign: float) -> float:
        return _reached_mpa(traffic, np.array([year]), 1.0, sign, by_code=False)

    lowest_mpa = min(once_a_year_mpa(year, -1) for year in years)
    highest_mpa = max(once_a_year_mpa(year, 1) for year in years)
    return LiveExtremes(lowest_mpa, highest_mpa)


def whole_life_extremes(traffic: Sequence[Traffic], years: int) -> LiveExtremes:
    """The lowest and highest bare live stress in MPa to expect in `years`, with the codes' own factors.

    Trains have their full dynamic factor.
    There is at most a 50 % chance that a larger one comes. Separate loads on influence lines, such as two tracks, are
    taken to reach their extremes together.
    """
    heaviest = tuple(replace(load, source=load.source.at_full_dynamics) for load in traffic)
    if len(heaviest) != 1 or heaviest[0].scale <= 0:
        return _whole_life_extremes(heaviest, years)
    # One load's extremes are in proportion to its scale, so trials that draw only that find them in the cache.
    (load,) = heaviest
    of_unit = _whole_life_extremes((replace(load, scale=1.0),), years)
    return replace(of_unit, lowest_mpa=load.scale * of_unit.lowest_mpa, highest_mpa=load.scale * of_unit.highest_mpa)


@lru_cache(maxsize=8)
def _whole_life_extremes(traffic: tuple[Traffic, ...], years: int) -> LiveExtremes:
    """`whole_life_extremes` for a tuple of loads, which can be cached."""
    all_years = np.arange(float(years))
    loads_on_lines = [load for load in traffic if load.has_axles]

    def extreme_mpa(sign: float) -> float:
        """Return the extreme stress of this sign in MPa: of the loads apart, or added together if that is larger."""
        apart_mpa = _reached_mpa(traffic, all_years, _WHOLE_LIFE_TIMES, sign, by_code=True)
        if len(loads_on_lines) < 2:
            return apart_mpa
        together_mpa = sum(
            _reached_mpa([load], all_years, _WHOLE_LIFE_TIMES, sign, by_code=True) for load in loads_on_lines
        )
        return max(apart_mpa, together_mpa, key=abs)

    how_often = Message("load.within-years", "within {years} years", years=years)
    return LiveExtremes(extreme_mpa(-1), extreme_mpa(1), how_often)
