"""The event engine: every vehicle, added in time to the thermal stress and counted as one stream.

It is the reference for the condensed engine, and its cost grows with the traffic.
"""

from functools import cached_property

import numpy as np

from simulate.engines import histories
from simulate.engines.base import Engine, join_periods, sum_periods
from simulate.engines.excerpts import Excerpt
from simulate.engines.expected import expected_by_case
from simulate.engines.temperature import Hours, TemperatureCurve
from simulate.engines.three_cases import ThreeCaseCounter
from simulate.fatigue.counting import Cycles
from simulate.fatigue.law import Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.traffic.events.arrivals import Events, merge_events
from simulate.traffic.measured.replay import folded_cycles

# Events handled at a time: few enough that their memory is reused, enough that threads seldom wait for the interpreter
_CHUNK_EVENTS = 100_000
# With fewer events in an hour than this, sifting does not pay.
_DENSE_PER_HOUR = 3


class EventEngine(Engine):
    """Draws every event, and counts them all in time with the thermal stress."""

    @cached_property
    def _stream(self) -> ThreeCaseCounter:
        """The one counter of the whole trial, which keeps its open cycles from chunk to chunk."""
        return ThreeCaseCounter(self.model.response, self.tallier, self.counter)

    def simulate(self, temperature: TemperatureCurve, years: IntArray) -> Tally:
        """Simulate consecutive years at this temperature, and return their tally by case and year."""
        temperature_c = temperature.hourly()
        yearly = [
            self.simulate_hours(temperature_c[index * HOURS_PER_YEAR :], year) for index, year in enumerate(years)
        ]
        counted = join_periods(yearly)
        return Tally(counted.sums + self._folded_sums(temperature, years), counted.peaks)

    def _folded_sums(self, temperature: TemperatureCurve, years: IntArray) -> FloatArray | float:
        """The sums, by case and year, of the short cycles that long gauge records hold by size and not as events."""
        response = self.model.response
        stressing_temperature = temperature if response.thermal_stress_mpa_per_c else None
        sums: FloatArray | float = 0.0
        for load in self.model.traffic:
            cycles = folded_cycles(load.source)
            if cycles is not None:
                shift = self.rng.random()
                sums += expected_by_case(cycles, load, response, self.tallier, stressing_temperature, years, shift)
        return sums

    def simulate_hours(self, temperature_c: FloatArray, year: int, hours: int = HOURS_PER_YEAR) -> Tally:
        """Simulate the first `hours` of one year, whose hourly temperature is given, and tally them as one period."""
        traffic = self.model.traffic
        one_year = np.array([year])
        clocks = [load.clock(one_year) for load in traffic]
        events_per_hour = sum(float(load.events_per_day_in(one_year)[0]) for load in traffic) / 24
        chunk_hours = int(np.clip(_CHUNK_EVENTS / max(events_per_hour, 1e-9), 1, hours))
        tallies = []
        for first in range(0, hours, chunk_hours):
            self.checkpoint()
            last = min(first + chunk_hours, hours)
            parts = []
            for load, year_clock in zip(traffic, clocks, strict=True):
                clock = year_clock[first:last]
                parts.append(clock.scaled(load.source.draw(self.rng, clock)))
            tallies.append(self.count(temperature_c[first:], merge_events(parts), np.array([last - first])))
        return sum_periods(tallies)

    def count(self, temperature_c: FloatArray, events: Events, ends_h: IntArray) -> Tally:
        """Count the next hours with their events, and tally them by case and by periods that stop at `ends_h`."""
        is_sparse = events.shape.size < _DENSE_PER_HOUR * ends_h[-1]
        if self.counter != "compiled" or is_sparse or events.shapes.lowest.any():
            return self._stream.add(Excerpt(Hours(temperature_c), events, ends_h))
        sifted, remaining_events = self._sift(temperature_c, events, ends_h)
        counted = self._stream.add(Excerpt(Hours(temperature_c), remaining_events, ends_h))
        return Tally(sifted.sums + counted.sums, np.maximum(sifted.peaks, counted.peaks))

    def _sift(self, temperature_c: FloatArray, events: Events, ends_h: IntArray) -> tuple[Tally, Events]:
        """The tally of the pulses that just close a cycle of their own, and the other events, which need a count."""
        keep = np.empty(events.shape.size, np.bool_)
        closed = np.empty((5, events.shape.size))
        ends = np.empty(ends_h.size, np.int64)
        histories.sift(
            temperature_c,
            self._stream.terms,
            events.times_h,
            events.shape,
            events.factors,
            events.shapes.highest,
            events.shapes.bounds,
            ends_h,
            keep,
            closed,
            ends,
        )
        bare_ranges, bare_means, counts, total_ranges, total_means = closed[:, : ends[-1]]
        live = PeriodCycles(Cycles(bare_ranges, bare_means, counts), ends)
        total = PeriodCycles(Cycles(total_ranges, total_means, counts), ends)
        return self._stream.tally(live, total), events.where(np.flatnonzero(keep))
