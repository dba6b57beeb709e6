"""Draws the events that the condensed engine counts. What is drawn serves other members and scales too."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from simulate.engines.bands import BAND_ENDS, Bands, Stretches
from simulate.engines.excerpts import Excerpt
from simulate.engines.life_model import LifeModel
from simulate.engines.sifting import warm_side, without_closed_pulses
from simulate.engines.temperature import TemperatureCurve
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.traffic.events.arrivals import Events, merge_events

# For each trial: sampled years, and events in the windows of each later band
_SAMPLED_YEARS = 4
_WINDOW_EVENTS = 12_000
# Under growth, a sampled year stands for about this many.
_TREND_YEARS = 10


class LargestEvents(NamedTuple):
    """The events that are counted through all years of a block."""

    # The first band, with the second about each year's hottest and coldest hour
    together: Excerpt
    # That second band by itself, for each load
    at_extremes: list[Excerpt]


class AddedBand(NamedTuple):
    """One more band in the sampled years."""

    # With all larger events
    together: Excerpt
    # By itself, for each load
    alone: list[Excerpt]
    # The length of the windows in which it is drawn, or None if it is drawn all through the sampled years
    window_years: float | None


class SampledYears(NamedTuple):
    """The few years of a block in which the later bands are drawn."""

    # Their indices in the block
    chosen: IntArray
    largest: Excerpt
    bands: list[AddedBand]
    # Each one's part of what the windows find, with a mean of 1; a column
    yearly_shares: FloatArray


def _in_years(events: Events, years: IntArray) -> Events:
    """The events of these years of the block, with their times moved as if the years followed each other."""
    firsts = np.searchsorted(events.times_h, HOURS_PER_YEAR * years)
    lasts = np.searchsorted(events.times_h, HOURS_PER_YEAR * (years + 1))
    indices = np.concatenate([np.arange(first, last) for first, last in zip(firsts, lasts, strict=True)])
    chosen = events.where(indices)
    skipped_years = years - np.arange(years.size)
    skipped_h = np.repeat(HOURS_PER_YEAR * skipped_years, lasts - firsts)
    return replace(chosen, times_h=chosen.times_h - skipped_h)


def _extremes(temperature: TemperatureCurve | None, years: IntArray, loads: list[Bands]) -> Stretches | None:
    """The hottest and coldest stretches, where the second band is always drawn. None if there is no need."""
    if temperature is None or not any(load.events_per_day(1) for load in loads):
        return None
    return Stretches.extremes(temperature, years)


@dataclass(frozen=True, eq=False)
class Block:
    """Years that are simulated together."""

    years: IntArray
    # None if temperature gives no stress
    temperature: TemperatureCurve | None
    loads: list[Bands]
    extremes: Stretches | None
    # Whether the live stress takes both signs, so that events pair up even without temperature
    reverses: bool
    # Whether any load changes from year to year
    grows: bool
    # A stream for each load and band, so that the number of events in one does not shift the others
    rngs: list[np.random.Generator]
    # Whether many trials will count the events that are drawn
    is_shared: bool = False

    @classmethod
    def of(
        cls, model: LifeModel, temperature: TemperatureCurve, years: IntArray, rng: np.random.Generator, effort: float
    ) -> "Block":
        """Prepare these years: divide each load into bands, and give each band its own random stream.

        `effort` is the share of a trial's sampling that the block gets.
        """
        stocks = [load.stock(years) for load in model.traffic]
        extreme_points = [point for stock in stocks for point in stock.catalogue.span]
        reverses = min(extreme_points, default=0) < 0 < max(extreme_points, default=0)
        # With effort to spare, any traffic draws the same times, and so more of it never does less damage.
        fitted = reverses or effort <= 1
        loads = [Bands.of(load, stock, years, fitted) for load, stock in zip(model.traffic, stocks, strict=True)]
        stressing_temperature = temperature if model.response.thermal_stress_mpa_per_c else None
        return cls(
            years=years,
            temperature=stressing_temperature,
            loads=loads,
            extremes=_extremes(stressing_temperature, years, loads),
            reverses=reverses,
            grows=bool(years[0] < model.growing_years),
            rngs=rng.spawn(len(loads) * len(BAND_ENDS)),
        )

    def for_one_trial(self, rng: np.random.Generator) -> "Block":
        """The same years, weather and bands, in which one trial draws events of its own."""
        return replace(self, rngs=[rng] * len(self.rngs), is_shared=False)

    def _draw(self, band: int, when: Stretches) -> list[Events]:
        """Draw the events of one band in these stretches, for each load that has any in that band."""
        band_rngs = self.rngs[band :: len(BAND_ENDS)]
        loads = zip(self.loads, band_rngs, strict=True)
        return [load.draw(rng, band, when) for load, rng in loads if load.events_per_day(band)]

    def _events_per_day(self, band: int) -> float:
        """The events a day that are drawn for one band, of all loads together."""
        return sum(load.events_per_day(band) for load in self.loads)

    @property
    def _year_ends_h(self) -> IntArray:
        return HOURS_PER_YEAR * np.arange(1, self.years.size + 1)

    def _excerpt(self, events: Events) -> Excerpt:
        """The events with the block's temperature, in periods of a year."""
        return Excerpt(self.temperature, events, self._year_ends_h, self.is_shared)

    def draw_largest(self) -> LargestEvents:
        """Draw the first band through all years, and the second about their extremes."""
        at_extremes = [] if self.extremes is None else self._draw(1, self.extremes)
        together = merge_events(self._draw(0, Stretches.whole(self.years)) + at_extremes)
        return LargestEvents(self._excerpt(together), [self._excerpt(part) for part in at_extremes])

    def draw_sample(
        self, model: LifeModel, largest: Events, rng: np.random.Generator, effort: float
    ) -> SampledYears | None:
        """Choose a few years, and add the later bands to their `largest` events. None if these would change nothing."""
        events_pair_up = self.reverses or self.temperature is not None
        if not (self._events_per_day(1) and events_pair_up):
            return None
        chosen = self._chosen_years(rng, effort)
        years = self.years[chosen]
        temperature = None if self.temperature is None else self.temperature.in_years(chosen)
        sample = replace(self, years=years, temperature=temperature, extremes=_extremes(temperature, years, self.loads))
        events = _in_years(largest, chosen)
        bands = sample._draw_later_bands(model, events, Stretches.windows(rng, years), effort)
        # Windows are too few to tell the years apart, so the pairing that they find is taken to grow as damage does.
        growth = model.traffic_growth(years) if self.reverses else np.ones(1)
        return SampledYears(chosen, sample._excerpt(events), bands, (growth / growth.mean())[:, None])

    def _chosen_years(self, rng: np.random.Generator, effort: float) -> IntArray:
        """The indices of the years in which the later bands are drawn, evenly spaced from a random start."""
        block_years = self.years.size
        count = max(round(_SAMPLED_YEARS * effort), 2)
        if self.grows:
            count = max(count, block_years // _TREND_YEARS)
        count = min(count, block_years)
        return ((rng.random() + np.arange(count)) * block_years / count).astype(np.int64)

    def _draw_later_bands(self, model: LifeModel, events: Events, windows: Stretches, effort: float) -> list[AddedBand]:
        """Add the later bands to the largest `events`, one at a time, each in shorter windows than the one before."""
        band_count = len(BAND_ENDS) if self.reverses else len(BAND_ENDS) - 1
        has_profile = any(load.week is not None for load in model.traffic)
        bands = []
        for band in range(1, band_count):
            if not self._events_per_day(band):
                continue
            if band == 1:
                parts = self._second_band_between_extremes()
                window_years = None
            else:
                days_in_all = effort * _WINDOW_EVENTS / self._events_per_day(band)
                windows = windows.shortened(days_in_all, whole_days=has_profile)
                parts = self._draw(band, windows)
                window_years = windows.years_in_all
            parts = [self._sifted(part, warm_side(model.response)) for part in parts]
            events = merge_events([events, *parts])
            bands.append(AddedBand(self._excerpt(events), [self._excerpt(part) for part in parts], window_years))
        return bands

    def _sifted(self, events: Events, side: float) -> Events:
        """A later band's events without those that change no count, if many trials will count them and so it pays."""
        has_negative_stress = self.reverses or any(load.stock.catalogue.span[0] < 0 for load in self.loads)
        if not self.is_shared or self.temperature is None or has_negative_stress:
            return events
        return without_closed_pulses(events, self.temperature, self._year_ends_h, side)

    def _second_band_between_extremes(self) -> list[Events]:
        """Draw each load's second band through all years, except about the extremes, where it is drawn already."""
        parts = self._draw(1, Stretches.whole(self.years))
        if self.extremes is None:
            return parts
        return [part.where(~self.extremes.hold(part.times_h)) for part in parts]


class DrawnBlock(NamedTuple):
    """All that is random in a block of years."""

    block: Block
    largest: LargestEvents
    sample: SampledYears | None
    # From 0 to 1: moves the hours at which the events that are not drawn meet the temperature
    shift: float

    @classmethod
    def of(cls, block: Block, model: LifeModel, rng: np.random.Generator, effort: float) -> "DrawnBlock":
        """Draw a block's events. `effort` is the share of a trial's sampling that it gets."""
        shift = rng.random()
        largest = block.draw_largest()
        return cls(block, largest, block.draw_sample(model, largest.together.events, rng, effort), shift)
