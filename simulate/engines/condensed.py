"""The condensed engine: the event engine's answer, at a cost that does not depend on the traffic's volume.

Nearly every vehicle just closes its own cycles, whose sum is known from the load's stock. What a count in time adds
to that comes mostly from the largest vehicles. So each load is divided into bands by size:

- The first band, about one event a day, is counted with the temperature through the whole life.
- The second joins it about each year's hottest and coldest hour, and all through a few sampled years.
- Each later band joins in shorter windows of those years.

What a band changes where it is sampled, beyond its own cycles, is scaled up to all years. This is a multilevel
Monte Carlo estimate (Giles, 2008), which has the event engine's expectation.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import numpy as np

from simulate.engines.bands import BAND_ENDS, Bands, Stretches
from simulate.engines.base import Engine
from simulate.engines.expected import expected_by_case
from simulate.engines.life_model import LifeModel
from simulate.engines.temperature import TemperatureCurve
from simulate.engines.three_cases import LiveRule, ThreeCaseCounter
from simulate.facts.messages import Message
from simulate.fatigue.law import Tally
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.traffic.events.arrivals import Events, merge_events

# For each life: sampled years, and events in the windows of each later band
_SAMPLED_YEARS = 4
_WINDOW_EVENTS = 12_000
# Under trends, a sampled year stands for about this many.
_TREND_YEARS = 10
# With more trucks than this on the line at once, the stock is too coarse for a Monte Carlo run.
_MOST_OCCUPANCY = 2.0


def obstacle(model: LifeModel, years: int) -> Message | None:
    """The warning that the event engine must simulate these years of the model, or None if the condensed one can."""
    if any(load.peak_occupancy(years) > _MOST_OCCUPANCY for load in model.traffic):
        return Message(
            "engine.too-crowded",
            "The slower event engine was used in place of the condensed one, because more than {trucks:g} trucks "
            "are on the influence line at once, on average, at peak hours.",
            trucks=_MOST_OCCUPANCY,
        )
    return None


@cache
def _keep_freed_memory() -> None:
    """Allocate and free one large block, so that the C library keeps freed memory for reuse.

    glibc returns freed blocks to the system unless it has once freed a larger one. Without this, every block of years
    pays for fresh pages, which costs a third of a trial.
    """
    np.empty(30_000_000, np.uint8)


def _in_years(events: Events, years: IntArray) -> Events:
    """The events of these years of the block, with their times moved as if the years followed each other."""
    firsts = np.searchsorted(events.times_h, HOURS_PER_YEAR * years)
    lasts = np.searchsorted(events.times_h, HOURS_PER_YEAR * (years + 1))
    indices = np.concatenate([np.arange(first, last) for first, last in zip(firsts, lasts, strict=True)])
    chosen = events.where(indices)
    skipped_years = years - np.arange(years.size)
    skipped_h = np.repeat(HOURS_PER_YEAR * skipped_years, lasts - firsts)
    return replace(chosen, times_h=chosen.times_h - skipped_h)


def _year_ends_h(years: int) -> IntArray:
    """The hour at which each of so many consecutive years ends."""
    return HOURS_PER_YEAR * np.arange(1, years + 1)


@dataclass(frozen=True, eq=False)
class _Block:
    """Years that are simulated together."""

    years: IntArray
    # None if temperature gives no stress
    temperature: TemperatureCurve | None
    loads: list[Bands]
    # Whether the live stress takes both signs, so that events pair up even without temperature
    reverses: bool
    # A stream for each load and band, so that the number of events in one does not shift the others
    rngs: list[np.random.Generator]

    def draw(self, band: int, when: Stretches) -> list[Events]:
        """Draw the events of one band in these stretches, for each load that has any in that band."""
        band_rngs = self.rngs[band :: len(BAND_ENDS)]
        loads = zip(self.loads, band_rngs, strict=True)
        return [load.draw(rng, band, when) for load, rng in loads if load.events_per_day(band)]

    def events_per_day(self, band: int) -> float:
        """The events a day that are drawn for one band, of all loads together."""
        return sum(load.events_per_day(band) for load in self.loads)

    def sample(self, chosen: IntArray) -> "_Block":
        """A block of only the years at the indices `chosen`, as if they followed each other."""
        temperature = None if self.temperature is None else self.temperature.in_years(chosen)
        return replace(self, years=self.years[chosen], temperature=temperature)

    def count(self, counter: ThreeCaseCounter, events: Events) -> Tally:
        """Count the events in time with the block's temperature, and return the tally by case and year."""
        return counter.add(self.temperature, events, _year_ends_h(self.years.size))

    def own_sums(self, counter: ThreeCaseCounter, parts: list[Events]) -> FloatArray | float:
        """The sums of these events when each is counted by itself, with the axes case, year and term."""
        ends_h = _year_ends_h(self.years.size)
        return sum(counter.each_alone(self.temperature, part, ends_h).sums for part in parts)

    def extremes(self) -> Stretches | None:
        """The hottest and coldest stretches, where the second band is always drawn. None if there is no need."""
        if self.temperature is None or not self.events_per_day(1):
            return None
        return Stretches.extremes(self.temperature, self.years)

    def second_band_between_extremes(self) -> list[Events]:
        """Draw each load's second band through all years, except about the extremes, where it is drawn already."""
        parts = self.draw(1, Stretches.whole(self.years))
        extremes = self.extremes()
        if extremes is None:
            return parts
        return [part.where(~extremes.hold(part.times_h)) for part in parts]


class CondensedEngine(Engine):
    """Counts the largest events in time, samples the smaller ones, and takes the rest at their expected damage."""

    _counter: ThreeCaseCounter | None = None

    @property
    def years_per_block(self) -> int:
        """The years in a block. Growth needs shorter ones, as a block has one flow of trucks and one set of bands."""
        traffic = self.model.traffic
        if any(load.growth and load.peak_occupancy(1) for load in traffic):
            return 25
        return 50 if self._traffic_trends else 100

    @property
    def _traffic_trends(self) -> bool:
        return any(load.trends for load in self.model.traffic)

    def _new_counter(self, block: _Block, unless_reversing: Literal["own", "skipped"]) -> ThreeCaseCounter:
        """A fresh counter. It counts the live stress only where that reverses, and otherwise follows the given rule."""
        live_rule: LiveRule = "counted" if block.reverses else unless_reversing
        return ThreeCaseCounter(self.model.response, self.tallier, live=live_rule)

    def _block(self, temperature: TemperatureCurve, years: IntArray) -> _Block:
        """Prepare these years: divide each load into bands, and give each band its own random stream."""
        traffic = self.model.traffic
        stocks = [load.stock(years) for load in traffic]
        extreme_points = [point for stock in stocks for point in stock.catalogue.span]
        reverses = min(extreme_points, default=0) < 0 < max(extreme_points, default=0)
        # With effort to spare, any traffic draws the same times, and so more of it never does less damage.
        fitted = reverses or years.size <= self.years
        loads = [Bands.of(load, stock, years, fitted) for load, stock in zip(traffic, stocks, strict=True)]
        stressing_temperature = temperature if self.model.response.thermal_stress_mpa_per_c else None
        rngs = self.rng.spawn(len(loads) * len(BAND_ENDS))
        return _Block(years, stressing_temperature, loads, reverses, rngs)

    def simulate(self, temperature: TemperatureCurve, years: IntArray) -> Tally:
        """Simulate consecutive years at this temperature, and return their tally by case and year."""
        self.checkpoint()
        _keep_freed_memory()
        block = self._block(temperature, years)
        shift = self.rng.random()
        if self._counter is None:
            self._counter = self._new_counter(block, unless_reversing="own")

        extremes = block.extremes()
        at_extremes = [] if extremes is None else block.draw(1, extremes)
        largest = merge_events(block.draw(0, Stretches.whole(years)) + at_extremes)
        counted = block.count(self._counter, largest)
        # The expected sums below hold the second band's own cycles, so these must not count twice.
        sums = counted.sums - block.own_sums(self._counter, at_extremes)
        peaks = counted.peaks

        for bands in block.loads:
            if not bands.is_whole:
                rest = bands.stock.rest(bands.edges[1])
                sums += expected_by_case(
                    rest, bands.load, self.model.response, self.tallier, block.temperature, years, shift
                )

        events_pair_up = block.reverses or block.temperature is not None
        if block.events_per_day(1) and events_pair_up:
            effort = years.size / self.years
            chosen = self._sampled_years(years.size, effort)
            added_sums, sampled_peaks = self._later_bands(block.sample(chosen), _in_years(largest, chosen), effort)
            sums += self._shared_out(added_sums, years)
            peaks[:, chosen] = np.maximum(peaks[:, chosen], sampled_peaks)
        return Tally(sums, peaks)

    def _sampled_years(self, block_years: int, effort: float) -> IntArray:
        """The indices of the years in which the later bands are drawn, evenly spaced from a random start.

        `effort` is the share of a trial's sampling that this block gets.
        """
        count = max(round(_SAMPLED_YEARS * effort), 2)
        if self._traffic_trends:
            count = max(count, block_years // _TREND_YEARS)
        count = min(count, block_years)
        return ((self.rng.random() + np.arange(count)) * block_years / count).astype(np.int64)

    def _shared_out(self, sampled_sums: FloatArray, years: IntArray) -> FloatArray:
        """Spread the sums of the sampled years (axes case, year and term) over all `years`.

        Under steady traffic every year gets their mean. Under trends, each stands for the years around it.
        """
        if not self._traffic_trends:
            return sampled_sums.mean(axis=1, keepdims=True)
        borders = np.linspace(0, years.size, sampled_sums.shape[1] + 1)
        year_edges = np.arange(years.size + 1.0)[:, None]
        # How much of each year (rows) lies in the stretch of each sampled year (columns)
        shares = np.diff(np.clip(year_edges, borders[:-1], borders[1:]), axis=0)
        return shares @ sampled_sums

    def _later_bands(self, sample: _Block, events: Events, effort: float) -> tuple[FloatArray, FloatArray]:
        """Add the later bands, one at a time, to the largest `events` of the sampled years, and count again each time.

        Returns what they add beyond their own cycles (axes case, year and term), and the peaks with them all.
        """
        counted = sample.count(self._new_counter(sample, unless_reversing="skipped"), events)
        added_sums = np.zeros_like(counted.sums)
        windows = Stretches.windows(self.rng, sample.years)
        # Windows are too few to tell the years apart, so the pairing that they find is taken to grow as damage does.
        growth = self.model.traffic_growth(sample.years) if sample.reverses else np.ones(1)
        yearly_shares = (growth / growth.mean())[:, None]
        has_profile = any(load.week is not None for load in self.model.traffic)
        band_count = len(BAND_ENDS) if sample.reverses else len(BAND_ENDS) - 1
        for band in range(1, band_count):
            if not sample.events_per_day(band):
                continue
            self.checkpoint()
            if band == 1:
                band_events = sample.second_band_between_extremes()
            else:
                days_in_all = effort * _WINDOW_EVENTS / sample.events_per_day(band)
                windows = windows.shortened(days_in_all, whole_days=has_profile)
                band_events = sample.draw(band, windows)
            events = merge_events([events, *band_events])
            counter = self._new_counter(sample, unless_reversing="skipped")
            without_band = counted
            counted = sample.count(counter, events)
            change = counted.sums - without_band.sums - sample.own_sums(counter, band_events)
            if band == 1:
                added_sums += change
            else:
                added_sums += change.sum(axis=1, keepdims=True) * yearly_shares / windows.years_in_all
        return added_sums, counted.peaks
