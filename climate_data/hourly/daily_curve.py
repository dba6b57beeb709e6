"""Hourly temperature from daily extremes, on the curve of Parton and Logan (1981).

The curve is changed in three ways. Its extremes fall on whole hours, so that hourly samples hold them.
Its night ends on the next minimum, so that there is no jump at dawn. And midnight lies within the range
of both days that share it, so that no hour goes beyond its own day's extremes.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from climate_data.arrays import DAYS, FloatArray, IntArray
from climate_data.sun import day_length_hours
from simulate.compiled.kernels import kernel

# Air at 1.5 m
MAXIMUM_AFTER_NOON_HOURS = 1.86
MINIMUM_AFTER_SUNRISE_HOURS = -0.17
NIGHT_DECAY = 2.2


class DayShapes(NamedTuple):
    """The curve's shape on each day of the year."""

    minimum_hour: IntArray
    maximum_hour: IntArray
    # [day, hour up to 24]: from 0 at the lower to 1 at the upper end of the hour's stretch, which is
    # midnight to minimum, minimum to maximum or maximum to midnight
    weights: FloatArray
    # The midnight that opens the day: from 0 at its minimum to 1 at the previous day's maximum
    midnight_weight: FloatArray


def day_shapes(latitude_deg: float | None, noon_hour: float = 12.0, first_day: int = 0) -> DayShapes:
    """Shapes for a year that starts on `first_day`. Without a latitude, every day lasts 12 hours."""
    daylight = np.roll(day_length_hours(latitude_deg or 0.0), -first_day)[:, None]
    # The limits keep the three stretches apart in polar summers and winters.
    warmest = int(np.clip(round(noon_hour + MAXIMUM_AFTER_NOON_HOURS), 11, 17))
    coldest = np.clip(np.round(noon_hour - daylight / 2 + MINIMUM_AFTER_SUNRISE_HOURS), 2, warmest - 5)
    rise = warmest - coldest
    sunset = np.clip(noon_hour + daylight / 2, warmest + 1, np.minimum(22, warmest + 0.75 * rise))

    def height(hour: FloatArray) -> FloatArray:
        by_day = np.sin(np.pi / 2 * (np.minimum(hour, sunset) - coldest) / rise)
        night_gone = np.maximum(hour - sunset, 0) / (coldest + 24 - sunset)
        floor = np.exp(-NIGHT_DECAY)
        return by_day * (np.exp(-NIGHT_DECAY * night_gone) - floor) / (1 - floor)

    hours = np.arange(25.0)
    midnight = height(np.array([24.0]))
    weights = np.select(
        [hours == coldest, hours == warmest, hours < coldest, hours < warmest],
        [0.0, 1.0, height(hours + 24) / midnight, height(hours)],
        (height(hours) - midnight) / (1 - midnight),
    )
    return DayShapes(
        coldest[:, 0].astype(np.int64), np.full(DAYS, warmest, dtype=np.int64), weights, midnight[:, 0].copy()
    )


@dataclass(frozen=True, eq=False)
class DailyCurve:
    """Days that begin with the first of the year of `shapes`. Hours are worked out only where they are asked for."""

    # Each day's opening midnight, minimum and maximum, and then the last day's closing midnight
    knots_c: FloatArray
    shapes: DayShapes

    @classmethod
    def through(cls, tmin_c: FloatArray, tmax_c: FloatArray, shapes: DayShapes) -> Self:
        """Of all days but the first and the last, which only shape their nights."""
        _place_knots(tmin_c, tmax_c, shapes.midnight_weight, knots_c := np.empty(3 * len(tmin_c) - 3))
        return cls(knots_c[:-2], shapes)

    @property
    def extremes_c(self) -> FloatArray:
        """[minimum or maximum, day]"""
        return self.knots_c[:-1].reshape(-1, 3).T[1:]

    def hourly(self) -> FloatArray:
        """From 00:00, as a new array."""
        _fill_hours(self.knots_c, *self.shapes[:3], hourly := np.empty((self.knots_c.size // 3, 24)))
        return hourly.reshape(-1)

    def at(self, times_h: FloatArray) -> FloatArray:
        return self.turns(times_h, np.empty(0, np.int64))[2]

    def turns(self, times_h: FloatArray, ends_h: IntArray) -> tuple[FloatArray, IntArray, FloatArray, IntArray]:
        """The knots and how many lie in the days up to each end; the value at each time, and the knots before it."""
        values, before = np.empty(times_h.size), np.empty(times_h.size, np.int64)
        _interpolate(self.knots_c, *self.shapes[:3], times_h, values, before)
        return self.knots_c, 3 * (ends_h // 24) + 1, values, before

    def extreme_hours(self) -> IntArray:
        by_year = self.knots_c[:-1].reshape(-1, 3 * DAYS)
        day, knot = np.divmod([by_year.argmax(axis=1), by_year.argmin(axis=1)], 3)
        return 24 * day + np.choose(knot, [0, self.shapes.minimum_hour[day], self.shapes.maximum_hour[day]])

    def in_years(self, years: IntArray) -> Self:
        chosen = self.knots_c[:-1].reshape(-1, 3 * DAYS)[years]
        return replace(self, knots_c=np.append(chosen, self.knots_c[3 * DAYS * (years[-1] + 1)]))


@kernel()
def _place_knots(tmin: FloatArray, tmax: FloatArray, midnight_weight: FloatArray, knots: FloatArray) -> None:
    for day in range(len(tmin) - 1):
        low, high = tmin[day + 1], tmax[day + 1]
        floor, ceiling = max(tmin[day], low), min(tmax[day], high)
        midnight = low + midnight_weight[np.uint64(day) % np.uint64(DAYS)] * (tmax[day] - low)
        # Two days that share no temperature meet half way.
        midnight = min(max(midnight, floor), ceiling) if floor <= ceiling else (floor + ceiling) / 2
        knots[3 * day], knots[3 * day + 1], knots[3 * day + 2] = midnight, low, high


@kernel()
def _fill_hours(
    knots: FloatArray, minimum_hour: IntArray, maximum_hour: IntArray, weights: FloatArray, hourly: FloatArray
) -> None:
    for day in range(len(hourly)):
        season = day % DAYS
        opening, low, high, closing = knots[3 * day], knots[3 * day + 1], knots[3 * day + 2], knots[3 * day + 3]
        coldest, warmest = minimum_hour[season], maximum_hour[season]
        for hour in range(24):
            lower = closing if hour > warmest else low
            upper = opening if hour < coldest else high
            # In this form a level stretch is level to the last bit, and adds no cycles.
            hourly[day, hour] = lower + weights[season, hour] * (upper - lower)
        hourly[day, warmest] = high


@kernel()
def _interpolate(
    knots: FloatArray,
    minimum_hour: IntArray,
    maximum_hour: IntArray,
    weights: FloatArray,
    times_h: FloatArray,
    values: FloatArray,
    before: IntArray,
) -> None:
    """Straight between the hours. Unsigned and without branches, as it runs for every vehicle."""
    one, two = np.uint64(1), np.uint64(2)
    for i in range(times_h.size):
        whole_h = np.uint32(int(times_h[i]))
        day = whole_h // np.uint32(24)
        hour, season, midnight = whole_h - np.uint32(24) * day, day % np.uint32(DAYS), np.uint32(3) * day
        past_low, past_high = (
            np.uint64(np.int64(hour) >= minimum_hour[season]),
            np.uint64(np.int64(hour) >= maximum_hour[season]),
        )
        lower, upper = knots[midnight + one + two * past_high], knots[midnight + two * past_low]
        start, end = weights[season, hour], weights[season, hour + one]
        values[i] = lower + (start + (end - start) * (times_h[i] - whole_h)) * (upper - lower)
        before[i] = midnight + one + past_low + past_high
