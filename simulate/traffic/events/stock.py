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
        """With the order that it gave the events. A deep trough is as severe as a peak that is as rare."""
        sides = [factors * shapes.highest[shape], -factors * shapes.lowest[shape]]
        peaks, troughs = (side * np.sqrt(counts @ side**2 / (counts @ side**4 + 1e-300)) for side in sides)
        order = np.argsort(-np.maximum(peaks, troughs), kind="stable")
        return cls(shapes, shape[order], factors[order], counts[order]), order

    @cached_property
    def own(self) -> OwnCycles:
        return self.shapes.own_cycles(self.shape, self.factors)

    @cached_property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest point of any shape."""
        return float(self.shapes.points.min()), float(self.shapes.points.max())

    @cached_property
    def _cells(self) -> CycleCells:
        return CycleCells.of(self.own.counted(self.usual_counts))

    def cycles(self, counts: FloatArray) -> Cycles:
        """From a count for each of `own`, merged into a few thousand if there are more."""
        if counts.size > _MOST_EXACT_CYCLES:
            return self._cells.merged(counts)
        return Cycles(self.own.ranges, self.own.means, counts).where(counts > 0)


@dataclass(frozen=True, eq=False)
class Stock:
    """Of events that come at random. It is never changed, so lives and threads can share it."""

    catalogue: Catalogue
    # For one arrival
    counts: FloatArray

    @classmethod
    def of(cls, shapes: Shapes, shape: IntArray, factors: FloatArray, counts: FloatArray) -> "Stock":
        catalogue, _ = Catalogue.sorted(shapes, shape, factors, counts)
        return cls(catalogue, catalogue.usual_counts)

    @cached_property
    def _ranks(self) -> FloatArray:
        return np.cumsum(self.counts)

    @property
    def events_per_arrival(self) -> float:
        return float(self._ranks[-1])

    @cached_property
    def cycles(self) -> Cycles:
        """Of an average arrival."""
        return self.catalogue.cycles(self.counts[self.catalogue.own.owners])

    def usable_rank(self, rank: float) -> float:
        """The nearest rank at which the events can be divided."""
        return rank

    @cached_property
    def _known_rests(self) -> dict[float, Cycles]:
        return {}

    def rest(self, rank: float) -> Cycles:
        """The cycles of an average arrival, less the outlines of the events below `rank`."""
        if (known := self._known_rests.get(rank)) is None:
            own, beyond = self.catalogue.own, np.clip(self._ranks - rank, 0.0, self.counts)
            known = self.catalogue.cycles(np.where(own.inner, self.counts[own.owners], beyond[own.owners]))
            if len(self._known_rests) < 8:
                self._known_rests[rank] = known
        return known

    def draw(self, rng: np.random.Generator, clock: Clock, low: float, high: float) -> Events:
        """The outlines of the events with ranks from `low` to `high`.

        Ranks beyond the stock's last are drawn too, and then dropped. So heavier traffic, divided at the same
        number of events a day, has the same events at the same times, only larger and more of them.
        """
        times_h = poisson_times_h(rng, clock.counts * (high - low))
        ranks = rng.random(times_h.size)
        ranks *= high - low
        ranks += low
        if high > self.events_per_arrival:
            times_h, ranks = times_h[kept := ranks < self.events_per_arrival], ranks[kept]
        picked, kinds = pick(self._ranks, ranks, low, high), self.catalogue
        return Events(times_h, kinds.shape.take(picked), kinds.factors.take(picked), kinds.shapes.outlines)
