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
    """Return the shapes of a year that starts on `first_day`. Without a latitude, every day lasts 12 hours."""
    # Each array has a row for each day, and each time is a clock hour.
    daylight_hours = np.roll(day_length_hours(latitude_deg or 0.0), -first_day)[:, None]
    sunrise = noon_hour - daylight_hours / 2
    # The limits keep the three stretches apart in polar summers and winters.
    warmest = int(np.clip(round(noon_hour + MAXIMUM_AFTER_NOON_HOURS), 11, 17))
    coldest = np.clip(np.round(sunrise + MINIMUM_AFTER_SUNRISE_HOURS), 2, warmest - 5)
    warming_hours = warmest - coldest
    latest_sunset = np.minimum(22, warmest + 0.75 * warming_hours)
    sunset = np.clip(noon_hour + daylight_hours / 2, warmest + 1, latest_sunset)

    def height(hour: FloatArray) -> FloatArray:
        """Return the curve, from 0 at the minimum to 1 at the maximum: a sine until sunset, and then a decay."""
        sine = np.sin(np.pi / 2 * (np.minimum(hour, sunset) - coldest) / warming_hours)
        share_of_night = np.maximum(hour - sunset, 0) / (coldest + 24 - sunset)
        decay_at_dawn = np.exp(-NIGHT_DECAY)
        return sine * (np.exp(-NIGHT_DECAY * share_of_night) - decay_at_dawn) / (1 - decay_at_dawn)

    hours = np.arange(25.0)
    midnight_height = height(np.array([24.0]))
    before_minimum = height(hours + 24) / midnight_height
    before_maximum = height(hours)
    after_maximum = (before_maximum - midnight_height) / (1 - midnight_height)
    weights = np.select(
        [hours == coldest, hours == warmest, hours < coldest, hours < warmest],
        [0.0, 1.0, before_minimum, before_maximum],
        after_maximum,
    )
    return DayShapes(
        minimum_hour=coldest[:, 0].astype(np.int64),
        maximum_hour=np.full(DAYS, warmest, dtype=np.int64),
        weights=weights,
        midnight_weight=midnight_height[:, 0].copy(),
    )


@dataclass(frozen=True, eq=False)
class DailyCurve:
    """Days that begin with the first of the year of `shapes`. Hours are worked out only where they are asked for."""

    # Each day's opening midnight, minimum and maximum, and then the last day's closing midnight
    knots_c: FloatArray
    shapes: DayShapes

    @classmethod
    def through(cls, tmin_c: FloatArray, tmax_c: FloatArray, shapes: DayShapes) -> Self:
        """Return the curve through daily extremes. The first and the last day only shape the nights beside them."""
        knots_c = np.empty(3 * len(tmin_c) - 3)
        _place_knots(tmin_c, tmax_c, shapes.midnight_weight, knots_c)
        # Of the last day, only its opening midnight is kept.
        return cls(knots_c[:-2], shapes)

    @property
    def extremes_c(self) -> FloatArray:
        """Each day's extremes, as [minimum or maximum, day]."""
        return self.knots_c[:-1].reshape(-1, 3).T[1:]

    def hourly(self) -> FloatArray:
        """Return the temperature in C at every hour from 00:00, as a new array."""
        shapes = self.shapes
        by_day_c = np.empty((self.knots_c.size // 3, 24))
        _fill_hours(self.knots_c, shapes.minimum_hour, shapes.maximum_hour, shapes.weights, by_day_c)
        return by_day_c.reshape(-1)

    def at(self, times_h: FloatArray) -> FloatArray:
        """Return the temperature in C at each time, in hours from the first 00:00."""
        temperature_c, _ = self._values_and_knots_before(times_h)
        return temperature_c

    def turns(self, times_h: FloatArray, ends_h: IntArray) -> tuple[FloatArray, IntArray, FloatArray, IntArray]:
        """Return what is needed to merge events at `times_h` with the curve's turning points. All times are in hours.

        That is, in order: the knots in C; the number of knots up to the last midnight at or before each of `ends_h`;
        the temperature in C at each of `times_h`; and the number of knots before each of those times.
        """
        knots_until_end = 3 * (ends_h // 24) + 1
        temperature_c, knots_before = self._values_and_knots_before(times_h)
        return self.knots_c, knots_until_end, temperature_c, knots_before

    def _values_and_knots_before(self, times_h: FloatArray) -> tuple[FloatArray, IntArray]:
        """Return the temperature in C at each time in hours, and the number of knots before that time."""
        shapes = self.shapes
        temperature_c = np.empty(times_h.size)
        knots_before = np.empty(times_h.size, np.int64)
        _interpolate(
            self.knots_c, shapes.minimum_hour, shapes.maximum_hour, shapes.weights, times_h, temperature_c, knots_before
        )
        return temperature_c, knots_before

    def extreme_hours(self) -> IntArray:
        """Return the hour within each year of its highest and lowest temperature, as [highest or lowest, year]."""
        by_year_c = self.knots_c[:-1].reshape(-1, 3 * DAYS)
        extreme_knots = [by_year_c.argmax(axis=1), by_year_c.argmin(axis=1)]
        day, knot_of_day = np.divmod(extreme_knots, 3)
        hour_of_day = np.choose(knot_of_day, [0, self.shapes.minimum_hour[day], self.shapes.maximum_hour[day]])
        return 24 * day + hour_of_day

    def in_years(self, years: IntArray) -> Self:
        """Return the curve of only these years, counted from 0, one after the other."""
        knots_c = self.knots_c[:-1].reshape(-1, 3 * DAYS)[years]
        closing_midnight_c = self.knots_c[3 * DAYS * (years[-1] + 1)]
        return replace(self, knots_c=np.append(knots_c, closing_midnight_c))


@kernel()
def _place_knots(tmin: FloatArray, tmax: FloatArray, midnight_weight: FloatArray, knots: FloatArray) -> None:
    """Fill `knots` with the opening midnight, the minimum and the maximum of each day but the first."""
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
    """Fill `hourly`, which is [day, hour], with the curve through three knots a day. The shapes are `DayShapes`'."""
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
    """Fill `values` with the curve at `times_h`, straight between the hours, and `before` with the knots before each.

    It is unsigned and without branches, as it runs for every vehicle.
    """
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
