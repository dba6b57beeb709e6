"""Counts events in the three cases: on the bare steel, on the repaired member, and on that with its thermal stress."""

from typing import Literal

import numpy as np

from simulate.assessment.response import Response
from simulate.engines import histories
from simulate.engines.temperature import TemperatureCurve
from simulate.fatigue.counting import Counter, Cycles
from simulate.fatigue.law import Tallier, Tally
from simulate.fatigue.stream import PeriodCycles, stream_counter
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.events.arrivals import Events
from simulate.traffic.spectrum import live_terms

LiveRule = Literal["counted", "own", "skipped"]


def thermal_stress_mpa(response: Response, temperature_c: FloatArray) -> FloatArray:
    """The dead and the thermal stress together at the detail, in MPa, at these temperatures of the member."""
    change_c = temperature_c - response.bonding_temperature_c
    return response.dead_stress_mpa + response.thermal_stress_mpa_per_c * change_c


class ThreeCaseCounter:
    """Counts a history that arrives in pieces.

    One count of the live stress serves both cases without temperature. Unless that stress reverses, each event just
    closes its "own" cycles there, which need no count. They can be "skipped", as zero, to find what a count adds.
    """

    def __init__(
        self,
        response: Response,
        tallier: Tallier,
        counter: Counter = "compiled",
        live: LiveRule = "counted",
    ) -> None:
        self._response = response
        self._tallier = tallier
        self._live_rule = live
        self._live = stream_counter(counter)
        self._total = stream_counter(counter)
        at_zero_mpa = float(thermal_stress_mpa(response, np.zeros(())))
        mpa_per_c = float(response.thermal_stress_mpa_per_c)
        self.terms: histories.Terms = (at_zero_mpa, mpa_per_c, float(response.live_stress_factor))

    def tally(self, live: PeriodCycles | None, total: PeriodCycles | None) -> Tally:
        """Tally cycles in the three cases, with the axes case and period.

        `live` holds the cycles of the bare live stress. If it is None, the two cases without temperature are zero.
        `total` holds those of the total stress. If it is None, temperature adds nothing.
        """
        with_thermal = None if total is None else self._tallier.tally(total, 1.0, 0.0)
        if live is None:
            assert with_thermal is not None
            bare = Tally(0 * with_thermal.sums, 0 * with_thermal.peaks)
            without_thermal = bare
        else:
            bare = self._tallier.tally(live, *live_terms(self._response, "bare"))
            without_thermal = self._tallier.tally(live, *live_terms(self._response, "without_thermal"))
        if with_thermal is None:
            with_thermal = without_thermal
        cases = [bare, without_thermal, with_thermal]
        return Tally(np.array([case.sums for case in cases]), np.array([case.peaks for case in cases]))

    def each_alone(self, temperature: TemperatureCurve | None, events: Events, ends_h: IntArray) -> Tally:
        """Tally each event's own cycles, at the thermal stress of its moment, by case and period.

        The periods stop at `ends_h`. A `temperature` of None means that it gives no stress.
        """
        live, owners = _own_cycles(events, ends_h)
        if temperature is None:
            return self.tally(live, None)
        live_factor = self._response.live_stress_factor
        levels_mpa = thermal_stress_mpa(self._response, temperature.at(events.times_h))
        ranges_mpa = abs(live_factor) * live.cycles.ranges
        means_mpa = live_factor * live.cycles.means + levels_mpa[owners]
        total = PeriodCycles(Cycles(ranges_mpa, means_mpa, live.cycles.counts), live.ends)
        return self.tally(None if self._live_rule == "skipped" else live, total)

    def add(self, temperature: TemperatureCurve | None, events: Events, ends_h: IntArray) -> Tally:
        """Count the next hours with their events, and tally them by case and by periods that stop at `ends_h`.

        A `temperature` of None means that it gives no stress.
        """
        shapes = events.shapes
        event_ends = np.searchsorted(events.times_h, ends_h)
        event_arrays = (events.shape, events.factors, shapes.points, shapes.bounds, event_ends)
        # Each event has its turning points and a return to zero.
        event_points = histories.count_points(events.shape, shapes.bounds) + events.shape.size
        ends = np.empty(ends_h.size, np.int64)

        live = None
        if self._live_rule == "own":
            live, _ = _own_cycles(events, ends_h)
        elif self._live_rule == "counted":
            history_mpa = np.empty(event_points + ends_h.size)
            histories.write_live(*event_arrays, history_mpa, ends)
            live = self._live.add(history_mpa, ends)
        if temperature is None:
            return self.tally(live, None)

        turns = temperature.turns(events.times_h, ends_h)
        turn_count = turns[0].size
        history_mpa = np.empty(event_points + events.shape.size + turn_count)
        shifts = np.zeros(turn_count + 1, np.int64)
        histories.write_total(*turns, self.terms, *event_arrays, shifts, history_mpa, ends)
        return self.tally(live, self._total.add(history_mpa, ends))


def _own_cycles(events: Events, ends_h: IntArray) -> tuple[PeriodCycles, IntArray]:
    """The cycles of each event counted by itself, in periods that stop at `ends_h`, and each cycle's event."""
    ranges, means, owners, _ = events.shapes.own_cycles(events.shape, events.factors)
    ends = np.searchsorted(owners, np.searchsorted(events.times_h, ends_h))
    return PeriodCycles(Cycles(ranges, means, np.ones(ranges.size)), ends), owners
