"""Divides a load's events into bands by size, and chooses the stretches of time in which each band is drawn."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulate.engines.temperature import TemperatureCurve
from simulate.inputs import DAYS_PER_YEAR, HOURS_PER_YEAR, BoolArray, FloatArray, IntArray
from simulate.traffic.events.arrivals import Events
from simulate.traffic.events.stock import Stock
from simulate.traffic.measured.replay import folded_cycles
from simulate.traffic.schedule import Traffic

# Events a day, of each load, down to the end of each band. The last band matters only where stress reverses.
BAND_ENDS = (1.0, 16.0, 1024.0, np.inf)
# A load that lies within the first band keeps its inner cycles too, up to this many turning points a day.
_WHOLE_POINTS = 100
# Two for each day of the week
_WINDOWS = 14
_LONGEST_WINDOW_DAYS = 12
_EXTREME_HOURS = 16


class Stretches(NamedTuple):
    """Stretches of one length, in order of time. None passes the end of a year."""

    # When each starts in the life, and in the history that is counted, which may leave years out
    starts_h: FloatArray
    placed_h: FloatArray
    hours: float

    @classmethod
    def whole(cls, years: IntArray) -> "Stretches":
        """One stretch for each of these years of the life, placed as if the years followed each other."""
        starts_h = years.astype(np.float64) * HOURS_PER_YEAR
        placed_h = np.arange(years.size, dtype=np.float64) * HOURS_PER_YEAR
        return cls(starts_h, placed_h, HOURS_PER_YEAR)

    @classmethod
    def extremes(cls, temperature: TemperatureCurve, years: IntArray) -> "Stretches":
        """Short stretches about the hottest and the coldest hour of each year. If they overlap, only the first."""
        # These arrays have two rows, for the earlier and the later extreme, and a column for each year.
        middles_h = np.sort(temperature.extreme_hours(), axis=0)
        within_year_h = np.clip(middles_h - _EXTREME_HOURS / 2, 0, HOURS_PER_YEAR - _EXTREME_HOURS)
        second_is_apart = within_year_h[1] >= within_year_h[0] + _EXTREME_HOURS
        kept = np.array([np.full(years.size, True), second_is_apart])
        whole_years = cls.whole(years)
        starts_h = whole_years.starts_h + within_year_h
        placed_h = whole_years.placed_h + within_year_h
        return cls(starts_h.T[kept.T], placed_h.T[kept.T], _EXTREME_HOURS)

    @classmethod
    def windows(cls, rng: np.random.Generator, years: IntArray) -> "Stretches":
        """Windows spread evenly over the years, seasons, weekdays and hours of the day, from a random start."""
        window = np.arange(_WINDOWS)
        season_shift, weekday_shift, hour_shift, year_shift = rng.random(4)
        # Strides of 3 and 5 through the windows keep the year and the hour independent of the season.
        share_of_years = (3 * window % _WINDOWS / _WINDOWS + year_shift) % 1
        share_of_day = (5 * window / _WINDOWS + hour_shift) % 1
        year_index = (share_of_years * years.size).astype(np.int64)
        last_start_day = DAYS_PER_YEAR - 7 - _LONGEST_WINDOW_DAYS
        days = ((window + season_shift) / _WINDOWS * last_start_day).astype(np.int64)
        # Each window moves on to the next day that is its own day of the week.
        weekdays = window + int(7 * weekday_shift)
        days += (weekdays - days - DAYS_PER_YEAR * years[year_index]) % 7
        within_year_h = 24 * (days + share_of_day)
        starts_h = np.sort(HOURS_PER_YEAR * years[year_index] + within_year_h)
        placed_h = np.sort(HOURS_PER_YEAR * year_index + within_year_h)
        return cls(starts_h, placed_h, 24.0 * _LONGEST_WINDOW_DAYS)

    def shortened(self, days_in_all: float, whole_days: bool) -> "Stretches":
        """The same stretches, cut so that together they last about `days_in_all`. None gets longer."""
        days = days_in_all / self.starts_h.size
        if whole_days or days > 1:
            days = max(round(days), 1)
        return self._replace(hours=min(self.hours, 24.0 * days))

    @property
    def years_in_all(self) -> float:
        """The length of all stretches together, in years."""
        return self.hours * self.starts_h.size / HOURS_PER_YEAR

    def hold(self, times_h: FloatArray) -> BoolArray:
        """Whether each time of the counted history lies in one of the stretches. The times must be in rising order."""
        edges_h = np.column_stack([self.placed_h, self.placed_h + self.hours]).ravel()
        times_between_edges = np.diff(np.searchsorted(times_h, edges_h), prepend=0, append=times_h.size)
        # Gaps and stretches take turns, and a gap comes first.
        is_stretch = np.arange(times_between_edges.size) % 2 == 1
        return np.repeat(is_stretch, times_between_edges)


@dataclass(frozen=True, eq=False)
class Bands:
    """The events of one load in a block of years, divided into bands from the most severe to the least."""

    load: Traffic
    stock: Stock
    per_day: float
    # The ranks at which the bands start and end
    edges: list[float]

    @classmethod
    def of(cls, load: Traffic, stock: Stock, years: IntArray, fitted: bool) -> "Bands":
        """Divide a load's stock of events into bands by size, for these years. The bands end at `BAND_ENDS`.

        `fitted` bands end soon after the load's last event. They can then be drawn over more days, as the stretches
        of time that are sampled (`Stretches.windows`) hold fewer events a day.
        """
        per_day = float(load.per_day_in(years).mean())
        # A round number, so that a little more traffic draws the same times
        rounded_events = 2 ** np.ceil(np.log2(per_day * stock.events_per_arrival))
        least_events = BAND_ENDS[1] if fitted else BAND_ENDS[2]
        most_events = max(rounded_events, least_events)
        end_ranks = [stock.usable_rank(min(end, most_events) / per_day) for end in BAND_ENDS]
        return cls(load, stock, per_day, [0.0, *end_ranks])

    def events_per_day(self, band: int) -> float:
        """The events a day that are drawn for a band. Zero if the earlier bands hold all events."""
        low_rank, high_rank = self.edges[band : band + 2]
        if low_rank >= self.stock.events_per_arrival * (1 - 1e-9):
            return 0.0
        return self.per_day * (high_rank - low_rank)

    @property
    def is_whole(self) -> bool:
        """Whether every cycle of the load is drawn in the first band."""
        if folded_cycles(self.load.source) is not None:
            return False
        shapes = self.stock.catalogue.shapes
        return not self.events_per_day(1) and min(self.per_day, 1) * shapes.points.size <= _WHOLE_POINTS * len(shapes)

    def draw(self, rng: np.random.Generator, band: int, when: Stretches) -> Events:
        """Draw the events of one band in these stretches, in bare MPa and at their times in the counted history."""
        low_rank, high_rank = self.edges[band : band + 2]
        clock = self.load.clock_over(when.starts_h, when.hours)
        events = clock.scaled(self.stock.draw(rng, clock, low_rank, high_rank))
        times_h = self.load.placed(events.times_h, when.starts_h, when.placed_h, when.hours)
        # The stock gives outlines only. A load that is drawn whole gets its inner cycles back.
        shapes = self.stock.catalogue.shapes if self.is_whole else events.shapes
        return Events(times_h, events.shape, events.factors, shapes)
