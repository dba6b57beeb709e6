"""A source whose events are a few known crossings, which come at random and never meet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulate.inputs import FloatArray
from simulate.sampling.ranks import pick
from simulate.traffic.events.arrivals import Clock, Events, poisson_times_h
from simulate.traffic.events.shapes import Shapes
from simulate.traffic.events.source import EventSource, Flows, single_cycle_range
from simulate.traffic.events.stock import Stock


@dataclass(frozen=True, eq=False)
class FixedCrossings(EventSource):
    """Poisson arrivals of a few fixed crossings. The unit of stress is that of the line's ordinates."""

    shapes: Shapes
    # Of the arrivals, for each shape
    shares: FloatArray
    events_per_arrival = 1.0

    @cached_property
    def _stock(self) -> Stock:
        """The stock, with one event for each kind of crossing."""
        return Stock.of(self.shapes, np.arange(self.shares.size), np.ones(self.shares.size), self.shares)

    @cached_property
    def typical_range(self) -> float:
        return single_cycle_range(self._stock.cycles)

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        """Draw the crossings that arrive in the clock's steps, each of a random kind."""
        times_h = poisson_times_h(rng, clock.counts)
        kinds = pick(np.cumsum(self.shares), rng.random(times_h.size))
        return Events(times_h, kinds, np.ones(times_h.size), self.shapes)

    def stock(self, per_hour: Flows) -> Stock:
        return self._stock
