"""What the engines ask of the member's temperature, and the answers where every hour is given."""

from dataclasses import dataclass, replace
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray

from simulate.compiled.kernels import kernel
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray

# Values, among them all at which the temperature turns, and where each period stops in them;
# then the temperature at each event, and how many of those values come before it
Turns = tuple[FloatArray, IntArray, FloatArray, IntArray]


class TemperatureCurve(Protocol):
    """In degrees C from 00:00 of a year's first day, and straight between the hours."""

    def hourly(self) -> FloatArray: ...

    def at(self, times_h: FloatArray) -> FloatArray: ...

    def turns(self, times_h: FloatArray, ends_h: IntArray) -> Turns:
        """In periods that stop at `ends_h`, among events at `times_h`."""
        ...

    def extreme_hours(self) -> IntArray:
        """Within each year, the hottest and the coldest, as two rows."""
        ...

    def in_years(self, years: IntArray) -> Self:
        """Some of its years, as if they followed each other."""
        ...


@dataclass(frozen=True, eq=False)
class Hours:
    values_c: FloatArray

    def hourly(self) -> FloatArray:
        return self.values_c

    def at(self, times_h: FloatArray) -> FloatArray:
        _interpolate(self.values_c, times_h, met_c := np.empty(times_h.size))
        return met_c

    def turns(self, times_h: FloatArray, ends_h: IntArray) -> Turns:
        values_c, ends, by_hour = np.empty(ends_h[-1] + 1), np.empty_like(ends_h), np.empty(ends_h[-1], np.uint32)
        _find_turns(self.values_c, ends_h, values_c, ends, by_hour)
        return values_c[: ends[-1]], ends, self.at(times_h), by_hour[times_h.astype(np.int64)].astype(np.int64)

    def extreme_hours(self) -> IntArray:
        by_year = self.values_c.reshape(-1, HOURS_PER_YEAR)
        return np.array([by_year.argmax(axis=1), by_year.argmin(axis=1)])

    def in_years(self, years: IntArray) -> Self:
        return replace(self, values_c=self.values_c.reshape(-1, HOURS_PER_YEAR)[years].ravel())


@kernel()
def _interpolate(hourly: FloatArray, times_h: FloatArray, out: FloatArray) -> None:
    for i in range(times_h.size):
        hour = int(times_h[i])
        start, end = hourly[np.uint64(hour)], hourly[np.uint64(min(hour + 1, hourly.size - 1))]
        out[i] = start + (end - start) * (times_h[i] - hour)


@kernel()
def _find_turns(
    hourly: FloatArray, ends_h: IntArray, values: FloatArray, ends: IntArray, by_hour: NDArray[np.uint32]
) -> None:
    """A period's first and last hour are kept whether they turn or not. `by_hour` counts the turns up to each hour."""
    found, first, one = np.uint64(0), np.uint64(0), np.uint64(1)
    for period in range(ends_h.size):
        last, here = np.uint64(ends_h[period] - 1), hourly[first]
        rose = np.uint64(first < last and not hourly[first + one] > here)
        # Without branches, which the turns would mispredict
        for hour in range(first, last):
            following = hourly[hour + one]
            rises = np.uint64(following > here)
            values[found] = here
            found, rose, here = found + (rises ^ rose), rises, following
            by_hour[hour] = found
        values[found] = here
        found, first = found + one, last + one
        ends[period], by_hour[last] = found, found
