"""Counts events in the three cases: on the bare steel, on the repaired member, and on that with its thermal stress."""

from typing import Literal

import numpy as np

from simulate.assessment.response import Response
from simulate.engines import histories
from simulate.engines.excerpts import Excerpt
from simulate.fatigue.counting import Counter, Cycles
from simulate.fatigue.law import Tallier, Tally
from simulate.fatigue.stream import PeriodCycles, stream_counter
from simulate.inputs import FloatArray
from simulate.results.base import Case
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
    Every event is taken `event_scale` times as large as it was drawn.
    """

    def __init__(
        self,
        response: Response,
        tallier: Tallier,
        counter: Counter = "compiled",
        live: LiveRule = "counted",
        event_scale: float = 1.0,
    ) -> None:
        self._response = response
        self._tallier = tallier
        self._live_rule = live
        self._event_scale = event_scale
        self._live = stream_counter(counter)
        self._total = stream_counter(counter)
        mpa_per_c = float(response.thermal_stress_mpa_per_c)
        at_zero_mpa = response.dead_stress_mpa - mpa_per_c * response.bonding_temperature_c
        self.terms: histories.Terms = (at_zero_mpa, mpa_per_c, float(response.live_stress_factor) * event_scale)

    def _tally_live(self, live: PeriodCycles, case: Case) -> Tally:
        """Tally the cycles of the bare live stress in one of the cases without temperature."""
        live_factor, offset_mpa = live_terms(self._response, case)
        return self._tallier.tally(live, live_factor * self._event_scale, offset_mpa)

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
            bare = self._tally_live(live, "bare")
            without_thermal = self._tally_live(live, "without_thermal")
        if with_thermal is None:
            with_thermal = without_thermal
        cases = [bare, without_thermal, with_thermal]
        return Tally(np.array([case.sums for case in cases]), np.array([case.peaks for case in cases]))

    def each_alone(self, excerpt: Excerpt) -> Tally:
        """Tally each event's own cycles, at the thermal stress of its moment, by case and period."""
        live = excerpt.own_cycles
        if excerpt.temperature is None:
            return self.tally(live, None)
        _, _, live_factor = self.terms
        levels_mpa = thermal_stress_mpa(self._response, excerpt.own_temperatures_c)
        ranges_mpa = abs(live_factor) * live.cycles.ranges
        means_mpa = live_factor * live.cycles.means + levels_mpa
        total = PeriodCycles(Cycles(ranges_mpa, means_mpa, live.cycles.counts), live.ends)
        return self.tally(None if self._live_rule == "skipped" else live, total)

    def add(self, excerpt: Excerpt) -> Tally:
        """Count the next hours with their events, and tally them by case and period."""
        live = None
        if self._live_rule == "own":
            live = excerpt.own_cycles
        elif self._live_rule == "counted":
            live = self._live.add(*excerpt.live_history)
        if excerpt.temperature is None:
            return self.tally(live, None)
        return self.tally(live, self._total.add(*excerpt.total_history(self.terms)))
