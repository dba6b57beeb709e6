"""The highest and lowest live stress that the loads reach, from the tails of their distributions."""

from collections.abc import Sequence
from functools import lru_cache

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


@lru_cache(maxsize=32)
def _sorted_peaks(cycles: Cycles, sign: float) -> tuple[FloatArray, FloatArray]:
    peaks = sign * cycles.means + cycles.ranges / 2
    order = np.argsort(-peaks)
    return peaks[order], np.cumsum(cycles.counts[order])


def peak_tail(load: Traffic, year: float, sign: float) -> tuple[FloatArray, FloatArray]:
    """Peaks of `sign` times the source's stress, falling, and how many of an arrival's cycles reach each."""
    return _sorted_peaks(load.cycles(year), sign)


def _level(parts: Sequence[tuple[FloatArray, FloatArray]], times: float) -> float:
    """The peak that is reached so many times, given peaks and their counts."""
    peaks, counts = (np.concatenate(column) for column in zip(*parts, strict=True))
    order = np.argsort(-peaks)
    return float(peaks[order[min(int(np.searchsorted(np.cumsum(counts[order]), times)), peaks.size - 1)]])


def _reached_mpa(traffic: Sequence[Traffic], years: FloatArray, times: float, sign: float, by_code: bool) -> float:
    levels, everything = [0.0], []
    for load in traffic:
        busiest = years[load.per_day_in(years).argmax()]
        factor = load.design_vehicle_factor if by_code else None
        peaks, reaching = (
            _sorted_peaks(load.source.cycles(_LONE_PER_HOUR), sign) if factor else peak_tail(load, busiest, sign)
        )
        if peaks[0] <= 0:
            continue
        parts, total = [], 0.0
        for step in np.array_split(years, min(_STEPS if load.weight_growth else 1, years.size)):
            arrivals = DAYS_PER_YEAR * load.per_day_in(step).sum()
            top = slice(np.searchsorted(reaching, times / arrivals) + 1)
            scale = (factor or 1.0) * load.scale_in(step).max()
            parts.append((scale * peaks[top], arrivals * np.diff(reaching[top], prepend=0.0)))
            total += arrivals * reaching[-1]
        # A load that the user lists is met, however rare it is: at least its median counts.
        levels.append(_level(parts, min(times, total / 2)))
        if load.measured_share is not None:
            levels.append(load.scale_in(years).max() * peaks[np.searchsorted(reaching[:-1], load.measured_share)])
        everything += parts
    if everything and sum(counts.sum() for _, counts in everything) >= times:
        levels.append(_level(everything, times))
    return sign * float(max(levels)) + 0.0


def live_extremes(traffic: Sequence[Traffic], service_years: int = 1) -> LiveExtremes:
    """Bare live stresses that are reached once a year, in the worse of the first and the last year."""
    years = [0.0, service_years - 1.0] if any(load.trends for load in traffic) else [0.0]
    lowest, highest = ([_reached_mpa(traffic, np.array([y]), 1.0, sign, False) for y in years] for sign in (-1, 1))
    return LiveExtremes(min(lowest), max(highest))


def whole_life_extremes(traffic: Sequence[Traffic], years: int) -> LiveExtremes:
    """Bare live stresses that more likely than not are never passed in `years`, with the codes' own factors.

    Separate loads on influence lines, such as two tracks, are taken to reach their extremes together.
    """
    return _whole_life_extremes(tuple(traffic), years)


@lru_cache(maxsize=8)
def _whole_life_extremes(traffic: tuple[Traffic, ...], years: int) -> LiveExtremes:
    def reached_mpa(sign: float) -> float:
        dates, on_lines = np.arange(float(years)), [load for load in traffic if load.has_axles]
        together = sum(_reached_mpa([load], dates, 0.5, sign, True) for load in on_lines) if len(on_lines) > 1 else 0.0
        return max(_reached_mpa(traffic, dates, 0.5, sign, True), together, key=abs)

    lowest, highest = reached_mpa(-1), reached_mpa(1)
    return LiveExtremes(lowest, highest, Message("load.within-years", "within {years} years", years=years))
