"""The one calculation of what each calendar year does to a detail, in the past and in the future.

A year's sum has three parts:

1. Each vehicle's own cycles, summed from the load's distribution with that year's number and stress.
2. Where stress reverses, what is added when one vehicle's peak pairs with another's trough.
3. What temperature adds.

Only a count in time can see the last two. A stretch of years has one such count, with a fixed seed, so no sampling
setting moves the result.
"""

from dataclasses import dataclass, replace

import numpy as np

from simulate.assessment.response import Response
from simulate.engines.life_model import LifeModel, NoWeather
from simulate.fatigue.counting import Cycles
from simulate.fatigue.horizon import TEST_YEARS
from simulate.fatigue.law import Tallier, Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.life.simulation import Simulation
from simulate.life.stretches import Stretch
from simulate.results.base import CASES, Case
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.spectrum import live_terms, sums_at_scales, tallied

_SEED = 0
_SAMPLE_YEARS = 60
# The count is tallied at each year's stress, or at this many stresses if the years have more.
_MOST_STRESSES = 32
_NO_WEATHER = NoWeather()
_NO_CYCLES = Cycles(np.empty(0), np.empty(0), np.empty(0))


def without_temperature(model: LifeModel) -> LifeModel:
    """The model under its loads alone."""
    return replace(model, response=replace(model.response, thermal_stress_mpa_per_c=0.0), weather=_NO_WEATHER)


@dataclass(frozen=True, eq=False)
class _AtStresses:
    """Tallies the same cycles at several shares of their stress. The terms of one share follow those of the last."""

    tallier: Tallier
    stress_shares: FloatArray

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Each period's sums at all the shares, and its largest range at the highest."""
        tallies = [self.tallier.tally(periods, share * scale, offset_mpa) for share in self.stress_shares.tolist()]
        return Tally(np.hstack([tally.sums for tally in tallies]), tallies[-1].peaks)


def _own_sums(stretch: Stretch, response: Response, tallier: Tallier, case: Case) -> FloatArray:
    """The sums of the vehicles when each is counted by itself, with the axes year and term."""
    live_factor, offset_mpa = live_terms(response, case)
    zero_sums = tallied(tallier, _NO_CYCLES, live_factor, offset_mpa)
    sums = np.tile(zero_sums, (stretch.years.size, 1))
    for load, per_day, scales in zip(stretch.typical_loads, stretch.per_day, stretch.scales, strict=True):
        per_arrival = sums_at_scales(tallier, load.cycles(0), scales, live_factor, offset_mpa)
        sums += DAYS_PER_YEAR * per_day[:, None] * per_arrival
    return sums


def _counted(model: LifeModel, tallier: Tallier, stretch: Stretch) -> FloatArray:
    """The sums of the stretch's typical year when it is counted in time, with the axes case and term."""
    typical = replace(model, traffic=stretch.typical_loads)
    first_year = max(stretch.middle_year - _SAMPLE_YEARS // 2, 0)
    return Simulation(typical, _SEED, 0).sample(tallier, first_year, _SAMPLE_YEARS)


def _stresses_to_tally(stress_shares: FloatArray) -> FloatArray:
    """The shares of the typical stress at which a count is tallied, rising. One of them is 1."""
    shares = np.unique(stress_shares[stress_shares > 0])
    if shares.size > _MOST_STRESSES:
        shares = np.quantile(shares, np.linspace(0, 1, _MOST_STRESSES))
    return np.union1d(shares, 1.0)


def _added_by_pairing(stretch: Stretch, counted: FloatArray, alone: FloatArray, shares: FloatArray) -> FloatArray:
    """What pairing adds in each year, with the axes year and term.

    `counted` and `alone` are the typical year's sums at the `shares` of its stress, with the axes share and term. More
    vehicles come in the same random order, so they make more pairs of the same sizes. A higher stress makes the same
    pairs larger.
    """
    added = counted - alone
    # Less than nothing is sampling noise.
    added[added.sum(axis=1) <= 0] = 0.0
    stress_shares = stretch.stress_shares
    # Damage grows about as the cube of the stress, so only what differs from that is interpolated.
    weights = [np.interp(stress_shares, shares, one_at_share) for one_at_share in np.eye(shares.size)]
    yearly_weights = np.transpose(weights) * (stress_shares[:, None] / shares) ** 3
    return stretch.vehicle_shares[:, None] * (yearly_weights @ added)


def _reverses(model: LifeModel) -> bool:
    """Whether the live stress takes both signs."""
    live = whole_life_extremes(model.traffic, TEST_YEARS)
    return live.lowest_mpa < 0 < live.highest_mpa


def yearly_sums(model: LifeModel, tallier: Tallier, stretch: Stretch) -> FloatArray:
    """What each year of the stretch is expected to tally, with the axes case, year and term."""
    response = model.response
    bare = _own_sums(stretch, response, tallier, "bare")
    repaired = bare
    if live_terms(response, "without_thermal") != live_terms(response, "bare"):
        repaired = _own_sums(stretch, response, tallier, "without_thermal")
    reverses = _reverses(model)
    if response.thermal_stress_mpa_per_c == 0 and not reverses:
        return np.array([bare, repaired, repaired])

    shares = _stresses_to_tally(stretch.stress_shares) if reverses else np.ones(1)
    at_stresses = _AtStresses(tallier, shares)
    # Axes: case, share of the stress, term
    counted = _counted(model, at_stresses, stretch).reshape(len(CASES), shares.size, -1)
    counted_bare, counted_repaired, counted_with_thermal = counted
    typical = np.searchsorted(shares, 1.0)
    with_thermal = repaired + (counted_with_thermal[typical] - counted_repaired[typical])
    if not reverses:
        return np.array([bare, repaired, with_thermal])

    typical_year = Stretch.of(stretch.typical_loads, np.zeros(1, np.int64))
    bare_alone = _own_sums(typical_year, response, at_stresses, "bare").reshape(shares.size, -1)
    repaired_alone = _own_sums(typical_year, response, at_stresses, "without_thermal").reshape(shares.size, -1)
    bare_pairing = _added_by_pairing(stretch, counted_bare, bare_alone, shares)
    repaired_pairing = _added_by_pairing(stretch, counted_repaired, repaired_alone, shares)
    return np.array([bare + bare_pairing, repaired + repaired_pairing, with_thermal + repaired_pairing])
