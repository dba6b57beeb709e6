"""The cycles that loads give by themselves, from their distributions."""

from collections.abc import Sequence

import numpy as np

from simulate.assessment.response import Response
from simulate.fatigue.counting import Cycles, join_cycles
from simulate.fatigue.law import DamageLaw, Tallier
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.results.base import Case
from simulate.traffic.schedule import Traffic

_NONE = Cycles(np.empty(0), np.empty(0), np.empty(0))


def live_terms(response: Response, case: Case) -> tuple[float, float]:
    """The factor, and the offset in MPa, that turn bare live stress into a case's stress without temperature."""
    if case == "bare":
        return response.bare_live_sign, float(response.bare_dead_stress_mpa)
    return float(response.live_stress_factor), float(response.dead_stress_mpa)


def daily_cycles(traffic: Traffic, response: Response, case: Case = "without_thermal") -> Cycles:
    """The cycles in MPa that one load gives at the detail in a day of its first year, without temperature."""
    live_factor, offset_mpa = live_terms(response, case)
    scale = live_factor * traffic.scale
    of_arrival = traffic.cycles(0)
    ranges_mpa = abs(scale) * of_arrival.ranges
    means_mpa = scale * of_arrival.means + offset_mpa
    return Cycles(ranges_mpa, means_mpa, traffic.per_day * of_arrival.counts)


def yearly_cycles(traffic: Sequence[Traffic], response: Response, case: Case = "without_thermal") -> Cycles:
    """The cycles in MPa that all loads give at the detail in their first year, without temperature."""
    day = join_cycles([_NONE, *(daily_cycles(load, response, case) for load in traffic)])
    return Cycles(day.ranges, day.means, DAYS_PER_YEAR * day.counts)


def tallied(tallier: Tallier, cycles: Cycles, scale: float, offset_mpa: float) -> FloatArray:
    """The tallier's sums, one for each term, of cycles whose stress is times `scale` plus `offset_mpa`."""
    one_period = PeriodCycles(cycles, np.array([cycles.counts.size]))
    return tallier.tally(one_period, scale, offset_mpa).sums[0]


def sums_at_scales(
    tallier: Tallier, cycles: Cycles, scales: FloatArray, factor: float, offset_mpa: float
) -> FloatArray:
    """The tallier's sums of the cycles at `factor` times each of `scales`, with the axes scale and term."""
    rows = {scale: tallied(tallier, cycles, factor * scale, offset_mpa) for scale in set(scales.tolist())}
    return np.array([rows[scale] for scale in scales.tolist()])


def stock_error(traffic: Sequence[Traffic], response: Response, law: DamageLaw) -> float | None:
    """The standard error that the trucks' stock leaves in the loads' damage, as a share of it. All lives share it.

    None without trucks, or without damage.
    """
    scale, offset_mpa = live_terms(response, "without_thermal")

    def damage(load: Traffic, cycles: Cycles) -> float:
        factor = scale * load.scale
        weights = law.cycle_weights(abs(factor) * cycles.ranges, factor * cycles.means + offset_mpa)
        return load.per_day * float(cycles.counts @ weights)

    errors = []
    for load in traffic:
        replicas = load.source.replicas(load.flows_in(np.zeros(1)))
        if replicas:
            damages = [damage(load, replica.cycles) for replica in replicas]
            errors.append(float(np.std(damages, ddof=1)) / len(replicas) ** 0.5)
    total = sum(damage(load, load.cycles(0)) for load in traffic)
    # The errors of several loads are added in full, as their stocks come from the same lattice.
    return sum(errors) / total if errors and total > 0 else None
