"""The one calculation of what each calendar year does to a detail, in the past and in the future.

A year's sum has three parts:

1. Each vehicle's own cycles, summed from the load's distribution with that year's number and stress.
2. Where stress reverses, what is added when one vehicle's peak pairs with another's trough.
3. What temperature adds.

Only a count in time can see the last two. A stretch of years shares such a count. Its seed is fixed, so no sampling
setting moves the result.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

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
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.spectrum import live_terms, sums_at_scales, tallied

_SEED = 0
_SAMPLE_YEARS = 60
# Pairing that makes up at most this share of the damage is known well enough from one sample.
_SMALL_PAIRING = 0.25
_CASES_OF_LOADS: tuple[Case, ...] = ("bare", "without_thermal")
_FIRST_YEAR = np.zeros(1, np.int64)
_NO_WEATHER = NoWeather()
_NO_CYCLES = Cycles(np.empty(0), np.empty(0), np.empty(0))


class Effort(NamedTuple):
    """The most work that is spent on the pairing of one stretch."""

    samples: int
    # A count is tallied at each year's stress, or at this many stresses if the years have more.
    stresses: int


THOROUGH = Effort(samples=8, stresses=32)
# For each of many trials, and for years beyond the first century
QUICK = Effort(samples=1, stresses=6)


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


def _counted(model: LifeModel, tallier: _AtStresses, stretch: Stretch, sample_number: int) -> FloatArray:
    """Return one sample of the sums that the stretch's traffic makes in a typical year, counted in order of time.

    The axes are case, share of the stress and term. A term is one of the sums over cycles that the tallier keeps.
    """
    typical = replace(model, traffic=stretch.typical_loads)
    first_year = max(stretch.middle_year - _SAMPLE_YEARS // 2, 0)
    sums = Simulation(typical, _SEED, sample_number).sample(tallier, first_year, _SAMPLE_YEARS)
    return sums.reshape(len(CASES), tallier.stress_shares.size, -1)


def _stresses_to_tally(stress_shares: FloatArray, most: int) -> FloatArray:
    """The shares of the typical stress at which a count is tallied, rising. One of them is 1."""
    shares = np.unique(stress_shares[stress_shares > 0])
    if shares.size > most:
        shares = np.quantile(shares, np.linspace(0, 1, most))
    return np.union1d(shares, 1.0)


def _samples_needed(counted: FloatArray, alone: FloatArray) -> int:
    """How many samples make the error of pairing a small part of the whole, given the sums of the first."""
    if not counted.sum() > 0:
        return 1
    pairing_share = max(1 - alone.sum() / counted.sum(), 0.0)
    return math.ceil((pairing_share / _SMALL_PAIRING) ** 2)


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


def _reverses(stretch: Stretch) -> bool:
    """Whether the vehicles' live stress takes both signs. A histogram's cycles are counted already, and do not."""
    extremes = [extreme for load in stretch.typical_loads for extreme in load.stock(_FIRST_YEAR).catalogue.span]
    return bool(min(extremes, default=0) < 0 < max(extremes, default=0))


def _drawn_alone(stretch: Stretch, response: Response, tallier: Tallier, case: Case) -> FloatArray:
    """The typical year's sums, by term, of the events that a count draws, when each is counted by itself."""
    live_factor, offset_mpa = live_terms(response, case)
    by_load = []
    for load in stretch.typical_loads:
        # A gauge record's own cycles are counted through the whole record, so they hold its pairs already.
        is_record = isinstance(load.source, GaugeRecordSource)
        cycles = load.cycles(0) if is_record else load.stock(_FIRST_YEAR).cycles
        per_arrival = tallied(tallier, cycles, live_factor * load.scale, offset_mpa)
        by_load.append(DAYS_PER_YEAR * load.per_day * per_arrival)
    return np.sum(by_load, axis=0)


def _pairing(
    model: LifeModel, tallier: _AtStresses, stretch: Stretch, first: FloatArray, most_samples: int
) -> FloatArray:
    """What pairing adds to the bare and to the repaired case, with the axes case, year and term.

    `first` is the first sample from `_counted`.
    """
    shares = tallier.stress_shares
    # Axes: case, share of the stress, term
    alone = np.array([_drawn_alone(stretch, model.response, tallier, case) for case in _CASES_OF_LOADS])
    alone = alone.reshape(len(_CASES_OF_LOADS), shares.size, -1)

    samples = [first[: len(_CASES_OF_LOADS)]]
    loads_alone = without_temperature(model)
    for number in range(1, min(_samples_needed(samples[0], alone), most_samples)):
        samples.append(_counted(loads_alone, tallier, stretch, number)[: len(_CASES_OF_LOADS)])
    counted = np.mean(samples, axis=0)
    return np.array([_added_by_pairing(stretch, counted[case], alone[case], shares) for case in range(len(alone))])


def yearly_sums(model: LifeModel, tallier: Tallier, stretch: Stretch, effort: Effort = THOROUGH) -> FloatArray:
    """What each year of the stretch is expected to tally, with the axes case, year and term."""
    response = model.response
    bare = _own_sums(stretch, response, tallier, "bare")
    repaired = bare
    if live_terms(response, "without_thermal") != live_terms(response, "bare"):
        repaired = _own_sums(stretch, response, tallier, "without_thermal")
    reverses = _reverses(stretch)
    if response.thermal_stress_mpa_per_c == 0 and not reverses:
        return np.array([bare, repaired, repaired])

    if stretch.years[0] >= TEST_YEARS:
        effort = QUICK
    shares = _stresses_to_tally(stretch.stress_shares, effort.stresses) if reverses else np.ones(1)
    at_stresses = _AtStresses(tallier, shares)
    counted = _counted(model, at_stresses, stretch, 0)
    _, counted_repaired, counted_with_thermal = counted[:, np.searchsorted(shares, 1.0)]
    with_thermal = repaired + (counted_with_thermal - counted_repaired)
    if not reverses:
        return np.array([bare, repaired, with_thermal])

    bare_pairing, repaired_pairing = _pairing(model, at_stresses, stretch, counted, effort.samples)
    return np.array([bare + bare_pairing, repaired + repaired_pairing, with_thermal + repaired_pairing])
