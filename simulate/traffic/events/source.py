"""What the engines need of any load."""

from typing import Protocol

import numpy as np

from simulate.fatigue.counting import Cycles
from simulate.traffic.events.arrivals import Clock, Events
from simulate.traffic.events.stock import Stock

# Arrivals an hour, which decide how often trucks meet: one flow, or several that a vehicle meets equally often
Flows = float | tuple[float, ...]


class EventSource(Protocol):
    """One load, in its own unit of stress and apart from its schedule."""

    @property
    def events_per_arrival(self) -> float:
        """The mean number of events that one arrival brings: 1 for a vehicle, and many for a history."""
        ...

    @property
    def typical_range(self) -> float:
        """The one range that does about the damage of an arrival."""
        ...

    @property
    def at_full_dynamics(self) -> "EventSource":
        """The source with the largest dynamic effect of each vehicle, where its events have only the mean one."""
        return self

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        """Draw every event in the clock's steps, for the event engine."""
        ...

    def stock(self, per_hour: Flows) -> Stock:
        """Every kind of event and how often it comes, at this flow of arrivals an hour."""
        ...

    def cycles(self, per_hour: Flows) -> Cycles:
        """The cycles of an average arrival, rare ones included."""
        return self.stock(per_hour).cycles

    def bounding_cycles(self, per_hour: Flows) -> Cycles:
        """The same cycles at the largest that they may be, for checks and for the test for unlimited life."""
        return self.cycles(per_hour)

    def occupancy(self, per_hour: float) -> float:
        """The mean number of vehicles on the influence line, for those that can meet there."""
        return 0.0

    def replicas(self, per_hour: Flows) -> list[Stock]:
        """Stocks from equal parts of a sampled stock, whose spread shows its error. Empty if the stock is exact."""
        return []


def single_cycle_range(cycles: Cycles) -> float:
    """The range of one cycle that does the damage of them all on a slope of 3, in their own unit."""
    return float(np.cbrt((cycles.counts * cycles.ranges**3).sum()))
