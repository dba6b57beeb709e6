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

import numpy as np

from simulate.engines.bands import BAND_ENDS, Bands, Stretches
from simulate.engines.base import Engine
from simulate.engines.expected import expected_by_case
from simulate.engines.life_model import LifeModel
from simulate.engines.temperature import TemperatureCurve
from simulate.engines.three_cases import ThreeCaseCounter
from simulate.facts.messages import Message
from simulate.fatigue.law import Tally
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.traffic.events.arrivals import Events, merge_events

# For each life: sampled years, and events in the windows of each later band
_SAMPLED_YEARS, _WINDOW_EVENTS = 4, 12_000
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
    """glibc returns freed blocks to the system unless it has once freed a larger one.

    Without this, every block of years pays for fresh pages, which costs a third of a life.
    """
    np.empty(30_000_000, np.uint8)


def _in_years(events: Events, years: IntArray) -> Events:
    """The events of these years of the block, as if the years followed each other."""
    firsts, lasts = (np.searchsorted(events.times_h, HOURS_PER_YEAR * (years + end)) for end in (0, 1))
    chosen = events.where(np.concatenate([np.arange(first, last) for first, last in zip(firsts, lasts, strict=True)]))
    skipped_h = np.repeat(HOURS_PER_YEAR * (years - np.arange(years.size)), lasts - firsts)
    return replace(chosen, times_h=chosen.times_h - skipped_h)


def _year_ends_h(years: int) -> IntArray:
    return HOURS_PER_YEAR * np.arange(1, years + 1)


@dataclass(frozen=True, eq=False)
class _Block:
    """Years that are simulated together."""

    years: IntArray
    # None if temperature gives no stress
    temperature: TemperatureCurve | None
    loads: list[Bands]
    reverses: bool
    # A stream for each load and band, so that the number of events in one does not shift the others
    rngs: list[np.random.Generator]

    def draw(self, band: int, when: Stretches) -> list[Events]:
        loads = zip(self.loads, self.rngs[band :: len(BAND_ENDS)], strict=True)
        return [load.draw(rng, band, when) for load, rng in loads if load.events_per_day(band)]

    def events_per_day(self, band: int) -> float:
        return sum(load.events_per_day(band) for load in self.loads)

    def sample(self, chosen: IntArray) -> "_Block":
        """Some of the years, as if they followed each other."""
        return replace(
            self, years=self.years[chosen], temperature=self.temperature and self.temperature.in_years(chosen)
        )

    def count(self, counter: ThreeCaseCounter, events: Events) -> Tally:
        return counter.add(self.temperature, events, _year_ends_h(self.years.size))

    def own_sums(self, counter: ThreeCaseCounter, parts: list[Events]) -> FloatArray | float:
        return sum(counter.each_alone(self.temperature, part, _year_ends_h(self.years.size)).sums for part in parts)

    def extremes(self) -> Stretches | None:
        """Where the second band is always drawn."""
        if self.temperature is None or not self.events_per_day(1):
            return None
        return Stretches.extremes(self.temperature, self.years)


class CondensedEngine(Engine):
    _counter: ThreeCaseCounter | None = None

    @property
    def years_per_block(self) -> int:
        """Within a block, trucks meet as at one flow, and the bands are divided at the same ranks."""
        traffic = self.model.traffic
        if any(load.growth and load.peak_occupancy(1) for load in traffic):
            return 25
        return 50 if any(load.trends for load in traffic) else 100

    def _sample_counter(self, block: _Block) -> ThreeCaseCounter:
        return ThreeCaseCounter(self.model.response, self.tallier, live="counted" if block.reverses else "skipped")

    def _block(self, temperature: TemperatureCurve, years: IntArray) -> _Block:
        traffic = self.model.traffic
        stocks = [load.stock(years) for load in traffic]
        spans = [point for stock in stocks for point in stock.catalogue.span]
        reverses = min(spans, default=0) < 0 < max(spans, default=0)
        # With effort to spare, any traffic draws the same times, and so more of it never does less damage.
        fitted = reverses or years.size <= self.years
        loads = [Bands.of(load, stock, years, fitted) for load, stock in zip(traffic, stocks, strict=True)]
        felt = temperature if self.model.response.thermal_stress_mpa_per_c else None
        return _Block(years, felt, loads, reverses, self.rng.spawn(len(loads) * len(BAND_ENDS)))

    def simulate(self, temperature: TemperatureCurve, years: IntArray) -> Tally:
        self.checkpoint()
        _keep_freed_memory()
        block, shift = self._block(temperature, years), self.rng.random()
        self._counter = self._counter or ThreeCaseCounter(
            self.model.response, self.tallier, live="counted" if block.reverses else "own"
        )
        at_extremes = block.draw(1, extremes) if (extremes := block.extremes()) else []
        largest = merge_events(block.draw(0, Stretches.whole(years)) + at_extremes)
        counted = block.count(self._counter, largest)
        sums, peaks = counted.sums - block.own_sums(self._counter, at_extremes), counted.peaks
        for bands in block.loads:
            if not bands.is_whole:
                rest = bands.stock.rest(bands.edges[1])
                sums += expected_by_case(
                    rest, bands.load, self.model.response, self.tallier, block.temperature, years, shift
                )
        if block.events_per_day(1) and (block.reverses or block.temperature is not None):
            effort = years.size / self.years
            trends = any(load.trends for load in self.model.traffic)
            size = min(max(round(_SAMPLED_YEARS * effort), years.size // _TREND_YEARS * trends, 2), years.size)
            chosen = ((self.rng.random() + np.arange(size)) * years.size / size).astype(np.int64)
            yearly, sampled_peaks = self._later_bands(block.sample(chosen), _in_years(largest, chosen), effort)
            sums += self._shared_out(yearly, years)
            peaks[:, chosen] = np.maximum(peaks[:, chosen], sampled_peaks)
        return Tally(sums, peaks)

    def _shared_out(self, found: FloatArray, years: IntArray) -> FloatArray:
        """What each sampled year found, for all years: as the mean, or under trends for the stretch that it is in."""
        if not any(load.trends for load in self.model.traffic):
            return found.mean(axis=1, keepdims=True)
        edges = np.linspace(0, years.size, found.shape[1] + 1)
        shares = np.diff(np.clip(np.arange(years.size + 1.0)[:, None], edges[:-1], edges[1:]), axis=0)
        return shares @ found

    def _later_bands(self, sample: _Block, events: Events, effort: float) -> tuple[FloatArray, FloatArray]:
        """What the later bands add to each sampled year's sums beyond their own cycles, and its peaks with them."""
        counted = sample.count(self._sample_counter(sample), events)
        yearly, when = np.zeros_like(counted.sums), Stretches.whole(sample.years)
        windows = Stretches.windows(self.rng, sample.years)
        # Windows are too few to tell the years apart, so the pairing that they find is taken to grow as damage does.
        growth = self.model.traffic_growth(sample.years) if sample.reverses else np.ones(1)
        shares = (growth / growth.mean())[:, None]
        has_profile = any(load.week is not None for load in self.model.traffic)
        for band in filter(sample.events_per_day, range(1, len(BAND_ENDS) if sample.reverses else len(BAND_ENDS) - 1)):
            self.checkpoint()
            if band > 1:
                when = windows = windows.shortened(effort * _WINDOW_EVENTS / sample.events_per_day(band), has_profile)
            added, counter = sample.draw(band, when), self._sample_counter(sample)
            if band == 1 and (extremes := sample.extremes()):
                added = [part.where(~extremes.hold(part.times_h)) for part in added]
            events = merge_events([events, *added])
            before, counted = counted, sample.count(counter, events)
            change = counted.sums - before.sums - sample.own_sums(counter, added)
            yearly += change if band == 1 else change.sum(axis=1, keepdims=True) * shares / when.years_in_all
        return yearly, counted.peaks
