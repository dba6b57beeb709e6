"""A load's stock: every kind of event that it can bring, from the most severe to the least, and how often each comes.

An event's rank is the number of events, for each arrival, that are more severe. The condensed engine draws
events by their rank, and takes the cycles of all others from the stock.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulate.fatigue.counting import Cycles
from simulate.inputs import FloatArray, IntArray
from simulate.sampling.ranks import pick
from simulate.traffic.events.arrivals import Clock, Events, poisson_times_h
from simulate.traffic.events.cycle_cells import CycleCells
from simulate.traffic.events.shapes import OwnCycles, Shapes

# Up to this many cycles are kept one by one.
_MOST_EXACT_CYCLES = 12_000
# A stock remembers its rest for this many ranks.
_KNOWN_RESTS = 8


def _severity(heights: FloatArray, counts: FloatArray) -> FloatArray:
    """The events' heights on one side of zero, over a height that is typical of the larger ones on that side."""
    return heights * np.sqrt(counts @ heights**2 / (counts @ heights**4 + 1e-300))


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The kinds of event, each a shape times a factor. Stocks at different flows share it."""

    shapes: Shapes
    shape: IntArray
    factors: FloatArray
    # For one arrival, at a usual flow
    usual_counts: FloatArray

    @classmethod
    def sorted(
        cls, shapes: Shapes, shape: IntArray, factors: FloatArray, counts: FloatArray
    ) -> tuple["Catalogue", IntArray]:
        """A catalogue of these events from the most severe to the least, and the indices that put them in that order.

        A deep trough is as severe as a peak that is as rare.
        """
        as_peak = _severity(factors * shapes.highest[shape], counts)
        as_trough = _severity(-factors * shapes.lowest[shape], counts)
        order = np.argsort(-np.maximum(as_peak, as_trough), kind="stable")
        return cls(shapes, shape[order], factors[order], counts[order]), order

    @cached_property
    def own(self) -> OwnCycles:
        """The cycles of each kind of event, when it is counted by itself."""
        return self.shapes.own_cycles(self.shape, self.factors)

    @cached_property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest point of any shape."""
        return float(self.shapes.points.min()), float(self.shapes.points.max())

    @cached_property
    def _cells(self) -> CycleCells:
        """The cells in which like cycles are merged, laid out for the usual flow."""
        return CycleCells.of(self.own.counted(self.usual_counts))

    def cycles(self, counts: FloatArray) -> Cycles:
        """The catalogue's cycles with a count for each of `own`, merged into a few thousand if there are more."""
        if counts.size > _MOST_EXACT_CYCLES:
            return self._cells.merged(counts)
        return Cycles(self.own.ranges, self.own.means, counts).where(counts > 0)


@dataclass(frozen=True, eq=False)
class Stock:
    """A catalogue of events that come at random, with their counts. It never changes, so threads can share it."""

    catalogue: Catalogue
    # For one arrival
    counts: FloatArray

    @classmethod
    def of(cls, shapes: Shapes, shape: IntArray, factors: FloatArray, counts: FloatArray) -> "Stock":
        """The stock of events that are each a shape times a factor, and come `counts` times for one arrival."""
        catalogue, _ = Catalogue.sorted(shapes, shape, factors, counts)
        return cls(catalogue, catalogue.usual_counts)

    @cached_property
    def _ranks(self) -> FloatArray:
        """The rank at which each kind of event ends: the events for one arrival that are at least as severe."""
        return np.cumsum(self.counts)

    @property
    def events_per_arrival(self) -> float:
        return float(self._ranks[-1])

    @cached_property
    def cycles(self) -> Cycles:
        """The cycles of an average arrival, in the source's unit."""
        return self.catalogue.cycles(self.counts[self.catalogue.own.owners])

    def usable_rank(self, rank: float) -> float:
        """The nearest rank at which the events can be divided."""
        return rank

    @cached_property
    def _known_rests(self) -> dict[float, Cycles]:
        return {}

    def rest(self, rank: float) -> Cycles:
        """The cycles of an average arrival that remain when the outlines of the events up to `rank` are drawn."""
        known = self._known_rests.get(rank)
        if known is not None:
            return known
        cycles = self.catalogue.own
        undrawn_counts = np.clip(self._ranks - rank, 0.0, self.counts)
        # Inner cycles are never drawn, so they all remain.
        counts = np.where(cycles.inner, self.counts[cycles.owners], undrawn_counts[cycles.owners])
        rest = self.catalogue.cycles(counts)
        if len(self._known_rests) < _KNOWN_RESTS:
            self._known_rests[rank] = rest
        return rest

    def draw(self, rng: np.random.Generator, clock: Clock, low: float, high: float) -> Events:
        """Draw the events with ranks from `low` to `high` that come in the clock's steps, as their outlines.

        Ranks beyond the stock's last are drawn too, and then dropped. So heavier traffic, divided at the same
        number of events a day, has the same events at the same times, only larger and more of them.
        """
        times_h = poisson_times_h(rng, clock.counts * (high - low))
        ranks = rng.random(times_h.size)
        ranks *= high - low
        ranks += low
        if high > self.events_per_arrival:
            kept = ranks < self.events_per_arrival
            times_h = times_h[kept]
            ranks = ranks[kept]
        picked = pick(self._ranks, ranks, low, high)
        catalogue = self.catalogue
        is_one_shape = len(catalogue.shapes) == 1
        shape = np.zeros(picked.size, np.int64) if is_one_shape else catalogue.shape.take(picked)
        return Events(times_h, shape, catalogue.factors.take(picked), catalogue.shapes.outlines)
