"""The cycles that loads give by themselves, from their distributions."""

from collections.abc import Sequence

import numpy as np

from simulate.assessment.response import Response
from simulate.fatigue.counting import Cycles, join_cycles
from simulate.fatigue.law import DamageLaw, Tallier
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import DAYS_PER_YEAR, FloatArray, IntArray
from simulate.results.base import Case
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
    own = traffic.cycles(0)
    return Cycles(abs(scale) * own.ranges, scale * own.means + offset_mpa, traffic.per_day * own.counts)


def yearly_cycles(traffic: Sequence[Traffic], response: Response, case: Case = "without_thermal") -> Cycles:
    day = join_cycles([_NONE, *(daily_cycles(load, response, case) for load in traffic)])
    return Cycles(day.ranges, day.means, DAYS_PER_YEAR * day.counts)


def tallied(tallier: Tallier, cycles: Cycles, scale: float, offset_mpa: float) -> FloatArray:
    return tallier.tally(PeriodCycles(cycles, np.array([cycles.counts.size])), scale, offset_mpa).sums[0]


def sums_at_scales(
    tallier: Tallier, cycles: Cycles, scales: FloatArray, factor: float, offset_mpa: float
) -> FloatArray:
    """A row of sums for each of `scales`."""
    rows = {scale: tallied(tallier, cycles, factor * scale, offset_mpa) for scale in set(scales.tolist())}
    return np.array([rows[scale] for scale in scales.tolist()])


def expected_sums(
    traffic: Sequence[Traffic], response: Response, tallier: Tallier, case: Case, years: IntArray
) -> FloatArray:
    """What the loads tally in each year without temperature, each vehicle's cycles counted by themselves."""
    terms = live_terms(response, case)
    sums = np.tile(tallied(tallier, _NONE, *terms), (years.size, 1))
    for load in traffic:
        cycles = load.cycles(years[years.size // 2])
        sums += load.per_year_in(years)[:, None] * sums_at_scales(tallier, cycles, load.scale_in(years), *terms)
    return sums


def stock_error(traffic: Sequence[Traffic], response: Response, law: DamageLaw) -> float | None:
    """The standard error that the trucks' stock leaves in the loads' damage, as a share of it. All lives share it.

    None without trucks, or without damage.
    """
    scale, offset_mpa = live_terms(response, "without_thermal")

    def damage(load: Traffic, cycles: Cycles) -> float:
        factor = scale * load.scale
        weights = law.cycle_weights(abs(factor) * cycles.ranges, factor * cycles.means + offset_mpa)
        return load.per_day * float(cycles.counts @ weights)

    # The errors of several loads are added in full, as their stocks come from the same lattice.
    errors = [
        float(np.std([damage(load, part.cycles) for part in parts], ddof=1)) / len(parts) ** 0.5
        for load in traffic
        if (parts := load.source.replicas(load.flows_in(np.zeros(1))))
    ]
    total = sum(damage(load, load.cycles(0)) for load in traffic)
    return sum(errors) / total if errors and total > 0 else None
