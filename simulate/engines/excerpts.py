"""Events with the temperature that they meet, from which histories of stress are written for any member."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulate.engines import histories
from simulate.engines.temperature import TemperatureCurve
from simulate.fatigue.counting import Cycles
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.events.arrivals import Events
from simulate.traffic.events.shapes import PULSE

_TEMPERATURE_ALONE: histories.Terms = (0.0, 1.0, 0.0)
_LIVE_STRESS_ALONE: histories.Terms = (0.0, 0.0, 1.0)


class History(NamedTuple):
    """Values in order of time, and the index at which each period stops in them."""

    values: FloatArray
    ends: IntArray


class _LoneCycles(NamedTuple):
    """The cycles of events that are each counted by themselves, and the event that each belongs to."""

    periods: PeriodCycles
    owners: IntArray | slice


@dataclass(frozen=True, eq=False)
class Excerpt:
    """Events and temperature in periods that stop at `ends_h`. It keeps all that does not depend on the member."""

    # None if temperature gives no stress
    temperature: TemperatureCurve | None
    events: Events
    ends_h: IntArray
    # Whether many trials will count it, so that it pays to keep its temperature and its live stress apart
    is_shared: bool = False

    @cached_property
    def _event_ends(self) -> IntArray:
        """The index at which each period stops among the events."""
        return np.searchsorted(self.events.times_h, self.ends_h)

    @cached_property
    def _lone_cycles(self) -> _LoneCycles:
        """The cycles that each event makes when it is counted alone, with the event that each cycle belongs to."""
        events = self.events
        if events.shapes is PULSE:
            # Each pulse is one cycle, so nothing needs to be looked up.
            cycles = Cycles(events.factors, events.factors / 2, np.ones(events.factors.size))
            return _LoneCycles(PeriodCycles(cycles, self._event_ends), slice(None))
        ranges, means, owners, _ = events.shapes.own_cycles(events.shape, events.factors)
        ends = np.searchsorted(owners, self._event_ends)
        return _LoneCycles(PeriodCycles(Cycles(ranges, means, np.ones(ranges.size)), ends), owners)

    @property
    def own_cycles(self) -> PeriodCycles:
        """The cycles of bare stress in MPa that the events have when each is counted by itself."""
        return self._lone_cycles.periods

    @cached_property
    def own_temperatures_c(self) -> FloatArray:
        """The temperature at which each of `own_cycles` comes."""
        assert self.temperature is not None
        return self.temperature.at(self.events.times_h)[self._lone_cycles.owners]

    @cached_property
    def _event_points(self) -> int:
        """The number of points of all events. Each has its turning points and a return to zero."""
        events = self.events
        return int(histories.count_points(events.shape, events.shapes.bounds)) + events.shape.size

    @property
    def _event_arrays(self) -> tuple[IntArray, FloatArray, FloatArray, IntArray, IntArray]:
        """The events as the kernels of `histories` take them."""
        events = self.events
        return events.shape, events.factors, events.shapes.points, events.shapes.bounds, self._event_ends

    @cached_property
    def live_history(self) -> History:
        """The history of bare live stress in MPa."""
        history = History(np.empty(self._event_points + self.ends_h.size), np.empty(self.ends_h.size, np.int64))
        histories.write_live(*self._event_arrays, *history)
        return history

    def _written(self, *all_terms: histories.Terms) -> list[History]:
        """Return the history of total stress in MPa for each set of terms. All have the same points in time."""
        assert self.temperature is not None
        turns = self.temperature.turns(self.events.times_h, self.ends_h)
        turn_count = turns[0].size
        point_count = self._event_points + self.events.shape.size + turn_count
        written = []
        for terms in all_terms:
            history = History(np.empty(point_count), np.empty(self.ends_h.size, np.int64))
            shifts = np.zeros(turn_count + 1, np.int64)
            histories.write_total(*turns, terms, *self._event_arrays, shifts, *history)
            written.append(history)
        return written

    @cached_property
    def _apart(self) -> list[History]:
        """The temperature in degrees C, and then the bare live stress in MPa, at each point of the total history."""
        return self._written(_TEMPERATURE_ALONE, _LIVE_STRESS_ALONE)

    def total_history(self, terms: histories.Terms) -> History:
        """The history of total stress in MPa, in a member with these terms."""
        if not self.is_shared:
            return self._written(terms)[0]
        temperature, live = self._apart
        total_mpa = np.empty(live.values.size)
        histories.combine(temperature.values, live.values, terms, total_mpa)
        return History(total_mpa, live.ends)
