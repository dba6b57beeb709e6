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
from simulate.results.base import CASES
from simulate.traffic.events.arrivals import Events
from simulate.traffic.spectrum import live_terms


def thermal_stress_mpa(response: Response, temperature_c: FloatArray) -> FloatArray:
    """Dead and thermal stress together."""
    return response.dead_stress_mpa + response.thermal_stress_mpa_per_c * (
        temperature_c - response.bonding_temperature_c
    )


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
        live: Literal["counted", "own", "skipped"] = "counted",
    ) -> None:
        self._response, self._tallier, self._live_rule = response, tallier, live
        self._live, self._total = stream_counter(counter), stream_counter(counter)
        per_c = float(response.thermal_stress_mpa_per_c)
        self.terms = float(thermal_stress_mpa(response, np.zeros(()))), per_c, float(response.live_stress_factor)

    def tally(self, live: PeriodCycles | None, total: PeriodCycles | None) -> Tally:
        """From cycles of the bare live stress, and of the total stress if temperature adds any."""
        with_thermal = None if total is None else self._tallier.tally(total, 1.0, 0.0)
        if live is None:
            assert with_thermal is not None
            cases = 2 * [Tally(0 * with_thermal.sums, 0 * with_thermal.peaks)]
        else:
            cases = [self._tallier.tally(live, *live_terms(self._response, case)) for case in CASES[:2]]
        cases.append(with_thermal or cases[1])
        return Tally(np.array([case.sums for case in cases]), np.array([case.peaks for case in cases]))

    def each_alone(self, temperature: TemperatureCurve | None, events: Events, ends_h: IntArray) -> Tally:
        """The events' own cycles, each event at the thermal stress of its moment. None is for no thermal stress."""
        live, owners = _own_cycles(events, ends_h)
        if temperature is None:
            return self.tally(live, None)
        factor, own = self._response.live_stress_factor, live.cycles
        levels_mpa = thermal_stress_mpa(self._response, temperature.at(events.times_h))
        total = Cycles(abs(factor) * own.ranges, factor * own.means + levels_mpa[owners], own.counts)
        return self.tally(None if self._live_rule == "skipped" else live, PeriodCycles(total, live.ends))

    def add(self, temperature: TemperatureCurve | None, events: Events, ends_h: IntArray) -> Tally:
        """Count the next hours, in periods that stop at `ends_h`."""
        traffic = (
            events.shape,
            events.factors,
            events.shapes.points,
            events.shapes.bounds,
            np.searchsorted(events.times_h, ends_h),
        )
        size = histories.count_points(events.shape, events.shapes.bounds) + events.shape.size
        ends = np.empty(ends_h.size, np.int64)
        live = _own_cycles(events, ends_h)[0] if self._live_rule == "own" else None
        if self._live_rule == "counted":
            values = np.empty(size + ends_h.size)
            histories.write_live(*traffic, values, ends)
            live = self._live.add(values, ends)
        if temperature is None:
            return self.tally(live, None)
        turns = temperature.turns(events.times_h, ends_h)
        values, shifts = np.empty(size + events.shape.size + turns[0].size), np.zeros(turns[0].size + 1, np.int64)
        histories.write_total(*turns, self.terms, *traffic, shifts, values, ends)
        return self.tally(live, self._total.add(values, ends))


def _own_cycles(events: Events, ends_h: IntArray) -> tuple[PeriodCycles, IntArray]:
    ranges, means, owners, _ = events.shapes.own_cycles(events.shape, events.factors)
    ends = np.searchsorted(owners, np.searchsorted(events.times_h, ends_h))
    return PeriodCycles(Cycles(ranges, means, np.ones(ranges.size)), ends), owners
