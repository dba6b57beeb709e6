"""The cycles that loads give by themselves, in their first year."""

from collections.abc import Sequence

import numpy as np

from simulate.fatigue.counting import Cycles, join_cycles
from simulate.inputs import DAYS_PER_YEAR
from simulate.members.base import LiveExtremes, Response
from simulate.results import Case
from simulate.traffic.schedule import Traffic

_NONE = Cycles(np.empty(0), np.empty(0), np.empty(0))


def live_terms(response: Response, case: Case) -> tuple[float, float]:
    """Scale and offset in MPa that turn bare live stress into a case's stress, temperature apart."""
    if case == "bare":
        return response.bare_live_sign, float(response.bare_dead_stress_mpa)
    return float(response.live_stress_factor), float(response.dead_stress_mpa)


def daily_cycles(traffic: Traffic, response: Response, case: Case = "without_thermal") -> Cycles:
    scale, offset_mpa = live_terms(response, case)
    scale *= traffic.scale
    own = traffic.source.cycles(traffic.per_day / 24)
    return Cycles(abs(scale) * own.ranges, scale * own.means + offset_mpa, traffic.per_day * own.counts)


def yearly_cycles(traffic: Sequence[Traffic], response: Response, case: Case = "without_thermal") -> Cycles:
    day = join_cycles([_NONE, *(daily_cycles(load, response, case) for load in traffic)])
    return Cycles(day.ranges, day.means, DAYS_PER_YEAR * day.counts)


def live_extremes(traffic: Sequence[Traffic]) -> LiveExtremes:
    """Bare live stresses that are reached once a year. Where whole loads are rarer than that, each load's median."""
    unit = Response(live_stress_factor=1, thermal_stress_mpa_per_c=0, bonding_temperature_c=0)
    extremes = []
    for sign in (-1, 1):
        reached = [0.0]
        for loads in (traffic, *([load] for load in traffic)):
            cycles = yearly_cycles(loads, unit)
            peaks = sign * cycles.means + cycles.ranges / 2
            order = np.argsort(-peaks)
            above = np.cumsum(cycles.counts[order])
            reached.append(float(peaks[order[np.searchsorted(above, min(1.0, above[-1] / 2))]]))
        extremes.append(sign * max(reached) + 0.0)
    return LiveExtremes(*extremes)
