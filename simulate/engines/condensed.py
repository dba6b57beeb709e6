"""The condensed engine: the event engine's answer, at a cost that does not depend on the traffic's volume.

Nearly every vehicle just closes its own cycles, whose sum is known from the load's stock. What a count in time adds
to that comes mostly from the largest vehicles. So each load is divided into bands by size:

- The first band, about one event a day, is counted with the temperature through the whole life.
- The second joins it about each year's hottest and coldest hour, and all through a few sampled years.
- Each later band joins in shorter windows of those years.

What a band changes where it is sampled, beyond its own cycles, is scaled up to all years. This is a multilevel
Monte Carlo estimate (Giles, 2008), which has the event engine's expectation.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property
from typing import Literal

import numpy as np

from simulate.engines.base import Engine, join_periods
from simulate.engines.drawing import Block, DrawnBlock, LargestEvents, SampledYears
from simulate.engines.excerpts import Excerpt
from simulate.engines.expected import expected_by_case
from simulate.engines.life_model import LifeModel
from simulate.engines.temperature import TemperatureCurve
from simulate.engines.three_cases import LiveRule, ThreeCaseCounter
from simulate.facts.messages import Message
from simulate.fatigue.law import Tallier, Tally
from simulate.inputs import FloatArray, IntArray

# A block has one flow of trucks and one set of bands, so under growth it has at most this many years.
_GROWING_BLOCK_YEARS = 50
_GROWING_TRUCKS_BLOCK_YEARS = 25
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


def _own_sums(counter: ThreeCaseCounter, parts: list[Excerpt]) -> FloatArray | float:
    """The sums of these events when each is counted by itself, with the axes case, year and term."""
    return sum(counter.each_alone(part).sums for part in parts)


def _shared_out(sampled_sums: FloatArray, block: Block) -> FloatArray:
    """Spread the sums of the sampled years (axes case, year and term) over all years of the block.

    Under steady traffic every year gets their mean. Under growth, each stands for the years around it.
    """
    if not block.grows:
        return sampled_sums.mean(axis=1, keepdims=True)
    borders = np.linspace(0, block.years.size, sampled_sums.shape[1] + 1)
    year_edges = np.arange(block.years.size + 1.0)[:, None]
    # How much of each year (rows) lies in the stretch of each sampled year (columns)
    shares = np.diff(np.clip(year_edges, borders[:-1], borders[1:]), axis=0)
    return shares @ sampled_sums


class BlockCounter:
    """Counts the drawn blocks of one trial, in order. The model's loads are `event_scale` times those drawn."""

    def __init__(self, model: LifeModel, tallier: Tallier, event_scale: float = 1.0) -> None:
        self._model = model
        self._tallier = tallier
        self._event_scale = event_scale
        # It keeps the open cycles of the largest events from block to block.
        self._through_life: ThreeCaseCounter | None = None

    def _new_counter(self, block: Block, unless_reversing: Literal["own", "skipped"]) -> ThreeCaseCounter:
        """A fresh counter. It counts the live stress only where that reverses, and otherwise follows the given rule."""
        live_rule: LiveRule = "counted" if block.reverses else unless_reversing
        return ThreeCaseCounter(self._model.response, self._tallier, live=live_rule, event_scale=self._event_scale)

    def count(self, drawn: DrawnBlock) -> Tally:
        """The tally of all the block's traffic, by case and year."""
        tally = self.count_largest(drawn.block, drawn.largest)
        self.add_smaller(drawn, tally)
        return tally

    def count_largest(self, block: Block, largest: LargestEvents) -> Tally:
        """The tally of the largest events with the temperature, by case and year."""
        if self._through_life is None:
            self._through_life = self._new_counter(block, unless_reversing="own")
        counted = self._through_life.add(largest.together)
        # The expected sums hold the second band's own cycles, so these must not count twice.
        return Tally(counted.sums - _own_sums(self._through_life, largest.at_extremes), counted.peaks)

    def add_smaller(self, drawn: DrawnBlock, tally: Tally) -> None:
        """Add to a tally, in place, the own cycles of all smaller events and what the sample finds beyond those."""
        block = drawn.block
        response = self._model.response
        sums = tally.sums
        for load, bands in zip(self._model.traffic, block.loads, strict=True):
            if not bands.is_whole:
                rest = bands.stock.rest(bands.edges[1])
                sums += expected_by_case(
                    rest, load, response, self._tallier, block.temperature, block.years, drawn.shift
                )
        if drawn.sample is not None:
            later = self._count_later_bands(block, drawn.sample)
            sums += _shared_out(later.sums, block)
            chosen = drawn.sample.chosen
            tally.peaks[:, chosen] = np.maximum(tally.peaks[:, chosen], later.peaks)

    def _count_later_bands(self, block: Block, sample: SampledYears) -> Tally:
        """Count the sampled years again with each later band.

        Returns what these add beyond their own cycles (axes case, year and term), and the peaks with them all.
        """
        counted = self._new_counter(block, unless_reversing="skipped").add(sample.largest)
        added_sums = np.zeros_like(counted.sums)
        for band in sample.bands:
            counter = self._new_counter(block, unless_reversing="skipped")
            without_band = counted
            counted = counter.add(band.together)
            change = counted.sums - without_band.sums - _own_sums(counter, band.alone)
            if band.window_years is None:
                added_sums += change
            else:
                added_sums += change.sum(axis=1, keepdims=True) * sample.yearly_shares / band.window_years
        return Tally(added_sums, counted.peaks)


class CondensedEngine(Engine):
    """Counts the largest events in time, samples the smaller ones, and takes the rest at their expected damage."""

    @property
    def years_per_block(self) -> int:
        """The number of years that one call of `simulate` should be given. Under growth it divides them further."""
        return 100

    @cached_property
    def _block_counter(self) -> BlockCounter:
        return BlockCounter(self.model, self.tallier)

    def _divided(self, years: IntArray) -> list[IntArray]:
        """These consecutive years in blocks: short ones while the traffic grows, and then one for the rest."""
        trucks_grow = any(load.growth and load.peak_occupancy(1) for load in self.model.traffic)
        block_years = _GROWING_TRUCKS_BLOCK_YEARS if trucks_grow else _GROWING_BLOCK_YEARS
        growing_years = math.ceil(np.clip(self.model.growing_years - years[0], 0, years.size))
        starts = {*range(0, growing_years, block_years), growing_years}
        return np.split(years, sorted(starts - {0, years.size}))

    def draw(self, temperature: TemperatureCurve, years: IntArray, *, is_shared: bool = False) -> Iterator[DrawnBlock]:
        """Draw the events of consecutive years, block by block. `is_shared` says that many trials will count them."""
        _keep_freed_memory()
        for block_years in self._divided(years):
            self.checkpoint()
            in_block = temperature if block_years.size == years.size else temperature.in_years(block_years - years[0])
            effort = block_years.size / self.years
            block = replace(Block.of(self.model, in_block, block_years, self.rng, effort), is_shared=is_shared)
            yield DrawnBlock.of(block, self.model, self.rng, effort)

    def simulate(self, temperature: TemperatureCurve, years: IntArray) -> Tally:
        """Simulate consecutive years at this temperature, and return their tally by case and year."""
        return join_periods([self._block_counter.count(drawn) for drawn in self.draw(temperature, years)])
