"""Endless hourly air temperature, with whatever is known of sun and wind, in blocks of whole years."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from climate_data.arrays import DAYS, HOURS, FloatArray, IntArray
from climate_data.hourly.daily_curve import DailyCurve, DayShapes
from climate_data.hourly.warming import Trend
from climate_data.records.whole_years import WholeYears, ease_join
from climate_data.sites.generated_days import SyntheticDays


class Adjustment(NamedTuple):
    """What is done to the air: swings about `mean_c` are scaled by `factor`, and then the mean rises."""

    trend: Trend = Trend()
    factor: float = 1.0
    mean_c: float = 0.0


class WeatherBlock(NamedTuple):
    """The temperatures of some whole years in a row."""

    # Adjusted, from 00:00 of the first day: a curve through daily extremes, or every hour
    temperature_c: DailyCurve | FloatArray
    # Of the air on each day, before adjustment
    daily_range_c: FloatArray
    # For each year, its row of the record; None for synthetic weather
    rows: IntArray | None

    def hourly(self) -> FloatArray:
        """Return the temperature in C at every hour, from 00:00 of the first day."""
        return self.temperature_c.hourly() if isinstance(self.temperature_c, DailyCurve) else self.temperature_c


@dataclass(frozen=True, eq=False)
class YearOrder:
    """Which recorded year comes next."""

    # Of the recorded years
    count: int
    # Whether they are drawn at random, and not replayed
    resample: bool

    def start(self, rng: np.random.Generator, first_year: int) -> Callable[[int], IntArray]:
        """Return a function that gives the rows for the next so many years, from the one before `first_year`."""
        position = first_year - 1

        def draw(years: int) -> IntArray:
            nonlocal position
            position += years
            if self.resample:
                return (rng.random(years) * self.count).astype(np.int64)
            return np.arange(position - years, position, dtype=np.int64) % self.count

        return draw


@dataclass(frozen=True, eq=False)
class RecordedDays:
    """Recorded daily extremes, and the order in which their years are used."""

    # [minimum or maximum, year, day]
    extremes_c: FloatArray
    order: YearOrder

    def start(self, rng: np.random.Generator, first_year: int) -> Callable[[int], FloatArray]:
        """Return a function that gives the next so many years, from the one before `first_year`.

        It gives three series of days: the minimum in C, the maximum in C, and the day's row of the record.
        """
        next_rows = self.order.start(rng, first_year)

        def draw(years: int) -> FloatArray:
            rows = next_rows(years)
            return np.vstack([self.extremes_c[:, rows].reshape(2, -1), np.repeat(rows, DAYS)])

        return draw


@dataclass(frozen=True, eq=False)
class DailyAir:
    """Daily extremes, recorded or synthetic, joined by the daily curve."""

    days: RecordedDays | SyntheticDays
    shapes: DayShapes

    def blocks(
        self, rng: np.random.Generator, first_year: int, years: int, adjustment: Adjustment
    ) -> Iterator[WeatherBlock]:
        """Yield endless blocks of `years` adjusted years each, from `first_year` of service."""
        draw = self.days.start(rng, first_year) if isinstance(self.days, RecordedDays) else self.days.start(rng)
        # The nights at a block's ends need the day before and the day after, so one year is drawn ahead.
        drawn_ahead = draw(2)[:, DAYS - 1 :]
        days = years * DAYS
        while True:
            # [series, day], from the day before the block
            window = np.concatenate([drawn_ahead, draw(years)], axis=1)
            drawn_ahead = window[:, days:]
            extremes_c = window[:2, : days + 2]
            daily_range_c = extremes_c[1] - extremes_c[0]
            tmin_c, tmax_c = _adjusted_extremes(extremes_c, daily_range_c, adjustment, first_year)
            rows = None
            if isinstance(self.days, RecordedDays):
                rows = window[2, 1 : days + 1 : DAYS].astype(np.int64)
            yield WeatherBlock(DailyCurve.through(tmin_c, tmax_c, self.shapes), daily_range_c[1:-1], rows)
            first_year += years


def _adjusted_extremes(
    extremes_c: FloatArray, daily_range_c: FloatArray, adjustment: Adjustment, first_year: int
) -> FloatArray:
    """Return [minimum or maximum, day] with the factor and the trend applied, from the day before `first_year`."""
    trend, factor, mean_c = adjustment
    if factor != 1:
        extremes_c = mean_c + factor * (extremes_c - mean_c)
    if trend.changes:
        years_run = trend.years_run(first_year, -1, len(daily_range_c))
        half_widening_c = years_run * daily_range_c * (factor * trend.widening_per_year / 2)
        extremes_c = extremes_c + years_run * trend.rise_c_per_year
        extremes_c[0] -= half_widening_c
        extremes_c[1] += half_widening_c
    return extremes_c


@dataclass(frozen=True, eq=False)
class HourlyAir:
    """Recorded hours, and the order in which their years are used."""

    # [year, hour]
    hourly_c: FloatArray
    # About the running 24-hour mean: the part that a change in daily range scales
    swing_c: FloatArray
    # [year, day]
    daily_range_c: FloatArray
    # Calendar year in which each row starts
    start_years: IntArray
    order: YearOrder
    # A larger step, between years that did not follow each other, is eased.
    tolerated_step_c: float = np.inf

    @classmethod
    def of(cls, years: WholeYears, hourly_c: FloatArray, order: YearOrder) -> Self:
        """Return the air of an hourly record's whole years, whose temperatures `hourly_c` are [year, hour]."""
        # Slow to import, and of no use to a built-in site
        from scipy.ndimage import uniform_filter1d

        swing_c = hourly_c - uniform_filter1d(hourly_c, 24, axis=1, mode="reflect")
        return cls(hourly_c, swing_c, years.tmax_c - years.tmin_c, years.start_years, order)

    def blocks(
        self, rng: np.random.Generator, first_year: int, years: int, adjustment: Adjustment
    ) -> Iterator[WeatherBlock]:
        """Yield endless blocks of `years` adjusted years each, from `first_year` of service."""
        next_rows = self.order.start(rng, first_year)
        previous_row = next_rows(1)[0]
        while True:
            rows = next_rows(years)
            hourly_c = self.hourly_c[rows]
            for year_c, row in zip(hourly_c, rows, strict=True):
                followed_in_record = self.start_years[row] == self.start_years[previous_row] + 1
                if not followed_in_record:
                    ease_join(year_c, self.hourly_c[previous_row, -1], self.tolerated_step_c)
                previous_row = row
            self._adjust(hourly_c, rows, adjustment, first_year)
            yield WeatherBlock(hourly_c.reshape(years * HOURS), self.daily_range_c[rows].reshape(-1), rows)
            first_year += years

    def _adjust(self, hourly_c: FloatArray, rows: IntArray, adjustment: Adjustment, first_year: int) -> None:
        """Apply the factor and the trend in place to [year, hour] values, which came from `rows` of the record."""
        trend, factor, mean_c = adjustment
        # A view of the same values, as [day, hour]
        by_day_c = hourly_c.reshape(-1, 24)
        years_run = trend.years_run(first_year, 0, len(by_day_c))[:, None]
        if trend.widening_per_year:
            by_day_c += years_run * trend.widening_per_year * self.swing_c[rows].reshape(-1, 24)
        if factor != 1:
            by_day_c *= factor
            by_day_c += mean_c * (1 - factor)
        if trend.rise_c_per_year:
            by_day_c += years_run * trend.rise_c_per_year
