"""What the engines ask of the member's temperature, and the answers where every hour is given."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from simulate.compiled.kernels import kernel
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray

# Values, among them all at which the temperature turns, and where each period stops in them;
# then the temperature at each event, and how many of those values come before it
Turns = tuple[FloatArray, IntArray, FloatArray, IntArray]


class TemperatureCurve(Protocol):
    """The member's temperature in degrees C from 00:00 of a year's first day, straight between the hours."""

    def hourly(self) -> FloatArray:
        """The temperature in degrees C at every hour."""
        ...

    def at(self, times_h: FloatArray) -> FloatArray:
        """The temperature in degrees C at these times, in hours from the start."""
        ...

    def turns(self, times_h: FloatArray, ends_h: IntArray) -> Turns:
        """The temperature's `Turns` in periods that stop at `ends_h`, and how events at `times_h` lie among them."""
        ...

    def extreme_hours(self) -> IntArray:
        """The hottest (first row) and the coldest hour (second row) within each year (columns)."""
        ...

    def in_years(self, years: IntArray) -> Self:
        """A curve of only the years at these indices, as if they followed each other."""
        ...


class _HourlyTurns(NamedTuple):
    """The turning points of hourly temperatures, where each period stops among them, and their number by each hour."""

    values_c: FloatArray
    ends: IntArray
    by_hour: NDArray[np.uint32]

    @classmethod
    def of(cls, hourly_c: FloatArray, ends_h: IntArray) -> "_HourlyTurns":
        """Find the turning points in periods that stop at `ends_h`."""
        turns_c = np.empty(ends_h[-1] + 1)
        ends = np.empty_like(ends_h)
        by_hour = np.empty(ends_h[-1], np.uint32)
        _find_turns(hourly_c, ends_h, turns_c, ends, by_hour)
        return cls(turns_c[: ends[-1]], ends, by_hour)


@dataclass(frozen=True, eq=False)
class Hours:
    """A `TemperatureCurve` that is given by its value at every hour."""

    values_c: FloatArray

    @cached_property
    def _known_turns(self) -> dict[bytes, _HourlyTurns]:
        """The turning points by the ends of their periods. They are kept for the trials that share these hours."""
        return {}

    def hourly(self) -> FloatArray:
        return self.values_c

    def at(self, times_h: FloatArray) -> FloatArray:
        """The temperature in degrees C at these times, in hours from the start."""
        temperatures_c = np.empty(times_h.size)
        _interpolate(self.values_c, times_h, temperatures_c)
        return temperatures_c

    def turns(self, times_h: FloatArray, ends_h: IntArray) -> Turns:
        """The temperature's `Turns` in periods that stop at `ends_h`, and how events at `times_h` lie among them."""
        periods = ends_h.tobytes()
        if periods not in self._known_turns:
            self._known_turns[periods] = _HourlyTurns.of(self.values_c, ends_h)
        turns = self._known_turns[periods]
        met_c = np.empty(times_h.size)
        turns_before_events = np.empty(times_h.size, np.int64)
        _place_among_turns(self.values_c, turns.by_hour, times_h, met_c, turns_before_events)
        return turns.values_c, turns.ends, met_c, turns_before_events

    def extreme_hours(self) -> IntArray:
        """The hottest (first row) and the coldest hour (second row) within each year (columns)."""
        by_year = self.values_c.reshape(-1, HOURS_PER_YEAR)
        return np.array([by_year.argmax(axis=1), by_year.argmin(axis=1)])

    def in_years(self, years: IntArray) -> Self:
        """A curve of only the years at these indices, as if they followed each other."""
        return replace(self, values_c=self.values_c.reshape(-1, HOURS_PER_YEAR)[years].ravel())


@kernel(inner=True)
def _value_at(hourly: FloatArray, time_h: float) -> float:
    """The `hourly` values at one time: straight between the hours, and level after the last."""
    hour = int(time_h)
    start = hourly[np.uint64(hour)]
    end = hourly[np.uint64(min(hour + 1, hourly.size - 1))]
    return start + (end - start) * (time_h - hour)


@kernel()
def _interpolate(hourly: FloatArray, times_h: FloatArray, out: FloatArray) -> None:
    """Write into `out` the `hourly` values at `times_h`."""
    for i in range(times_h.size):
        out[i] = _value_at(hourly, times_h[i])


@kernel()
def _place_among_turns(
    hourly: FloatArray, turns_by_hour: NDArray[np.uint32], times_h: FloatArray, values: FloatArray, before: IntArray
) -> None:
    """Write into `values` the `hourly` values at `times_h`, and into `before` the number of turns before each time.

    Both are read in one pass, so that the waits for memory overlap.
    """
    for i in range(times_h.size):
        values[i] = _value_at(hourly, times_h[i])
        before[i] = turns_by_hour[np.uint64(int(times_h[i]))]


@kernel()
def _find_turns(
    hourly: FloatArray, ends_h: IntArray, values: FloatArray, ends: IntArray, by_hour: NDArray[np.uint32]
) -> None:
    """Write into `values` the turning points of `hourly`, and into `ends` where each period stops among them.

    A period's first and last hour are kept whether they turn or not. `by_hour` receives the turns up to each hour.
    """
    one = np.uint64(1)
    turns = np.uint64(0)
    first = np.uint64(0)
    for period in range(ends_h.size):
        last = np.uint64(ends_h[period] - 1)
        here = hourly[first]
        # The opposite of the first step, so that the first hour counts as a turn
        rose = np.uint64(first < last and not hourly[first + one] > here)
        # Without branches, which the turns would mispredict: every hour is written, but kept only if it turns.
        for hour in range(first, last):
            following = hourly[hour + one]
            rises = np.uint64(following > here)
            values[turns] = here
            turns += rises ^ rose
            by_hour[hour] = turns
            rose = rises
            here = following
        values[turns] = here
        turns += one
        ends[period] = turns
        by_hour[last] = turns
        first = last + one
