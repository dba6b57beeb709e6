"""The design life: on the design curve, with the inputs as written and the Miner limit at its mean.

The loads' own damage is summed from their distributions. What temperature adds is counted in a stretch of
weather and traffic that is always the same, so no sampling setting moves the result.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from simulate.assessment.response import Response
from simulate.engines.life_model import LifeModel, NoWeather
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.detail import Detail
from simulate.fatigue.law import DamageLaw, Tallier
from simulate.inputs import FloatArray, IntArray
from simulate.life.damage_history import (
    DamageHistory,
    curve_years,
    damage_at_ends,
    final_slope,
    is_steady,
    proof_of,
    years_to_reach,
)
from simulate.life.simulation import Simulation
from simulate.life.unlimited import Proof
from simulate.results.base import CASES, Case
from simulate.results.life import DesignLife, SteelResult
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import expected_sums

_SEED = 0
_SAMPLE_YEARS = 60
# Under trends, a stretch of years shares one sample: at least this long, and this share of the age.
_STRETCH_YEARS = 25
_STRETCH_SHARE = 0.5
_FOLLOWED_YEARS = 1000
_NO_CLIMATE = Message("unlimited.no-climate", "the scenario has no [climate]")


def _added_by_pairing(counted: FloatArray, alone: FloatArray) -> FloatArray:
    """What a year's count in time tallies beyond its vehicles counted alone. Less than nothing is sampling noise."""
    added = counted - alone
    return added if added.sum() > 0 else np.zeros_like(added)


def yearly_sums(model: LifeModel, tallier: Tallier, years: IntArray) -> FloatArray:
    """What each of these years is expected to tally, with the axes case, year and term."""
    bare = expected_sums(model.traffic, model.response, tallier, "bare", years)
    repaired = expected_sums(model.traffic, model.response, tallier, "without_thermal", years)
    live = proof_of(model).live
    reverses = live.lowest_mpa < 0 < live.highest_mpa
    if model.response.thermal_stress_mpa_per_c == 0 and not reverses:
        return np.array([bare, repaired, repaired])

    middle = years.size // 2
    middle_year = int(years[middle])
    held = replace(model, traffic=tuple(load.held_at(middle_year) for load in model.traffic))
    first_year = max(middle_year - _SAMPLE_YEARS // 2, 0)
    counted = Simulation(held, _SEED, 0).sample(tallier, first_year, _SAMPLE_YEARS)
    counted_bare, counted_repaired, counted_with_thermal = counted
    with_thermal = repaired + (counted_with_thermal - counted_repaired)
    if not reverses:
        return np.array([bare, repaired, with_thermal])

    # One vehicle's peak also pairs with another's trough, which only a count in time can see.
    bare_pairing = _added_by_pairing(counted_bare, bare[middle])
    repaired_pairing = _added_by_pairing(counted_repaired, repaired[middle])
    return np.array([bare + bare_pairing, repaired + repaired_pairing, with_thermal + repaired_pairing])


def sums_without_temperature(
    traffic: Sequence[Traffic], response: Response, law: DamageLaw, tallier: Tallier, case: Case, years: IntArray
) -> FloatArray:
    """What the loads alone are expected to tally in one case, with the axes year and term."""
    still = replace(response, thermal_stress_mpa_per_c=0.0)
    model = LifeModel(still, law, tuple(traffic), NoWeather(), DamageLimit.of(Detail()))
    return yearly_sums(model, tallier, years)[CASES.index(case)]


def _periods(model: LifeModel) -> tuple[FloatArray, FloatArray]:
    """The sums (axes case, period, term) and ends in years of the periods of a life.

    They are single years for as long as anything changes, and then one long period.
    """
    stretches: list[FloatArray] = []
    start = 0
    while not model.is_steady_from(start) and start < _FOLLOWED_YEARS:
        most_years = max(_STRETCH_YEARS, round(_STRETCH_SHARE * start))
        years = model.steady_stretch(start, most_years)
        stretches.append(yearly_sums(model, model.law, years))
        start = int(years[-1]) + 1
        damage = damage_at_ends(model, np.concatenate(stretches, axis=1), np.arange(1.0, start + 1))
        if (damage[:, -1] >= model.limit.nearly_all).all():
            break
    if model.is_steady_from(start):
        stretches.append(_STRETCH_YEARS * yearly_sums(model, model.law, np.array([start])))
    else:
        last_year = stretches[-1][:, -1:]
        stretches.append(_STRETCH_YEARS * last_year)
    ends_years = np.append(np.arange(1.0, start + 1), start + _STRETCH_YEARS)
    return np.concatenate(stretches, axis=1), ends_years


@dataclass(frozen=True, eq=False)
class DesignDamage:
    """The expected damage of a detail against time."""

    model: LifeModel
    dates_years: FloatArray
    history: DamageHistory
    # Axes case and term: what the first year tallies
    first_year: FloatArray
    proof: Proof

    @classmethod
    def of(cls, model: LifeModel) -> "DesignDamage":
        """Follow a model's expected damage until its life has ended or its rate is steady."""
        sums, ends_years = _periods(model)
        followed_years = ends_years[ends_years <= _FOLLOWED_YEARS]
        dates_years = np.union1d(curve_years(1, is_steady(model)), followed_years)
        without_scatter = replace(model, limit=model.limit.for_design())
        history = DamageHistory.of(without_scatter, sums, ends_years, dates_years)
        return cls(model, dates_years, history, first_year=sums[:, 0] / ends_years[0], proof=proof_of(model))

    @classmethod
    def without_climate(cls, model: LifeModel) -> "DesignDamage":
        """The damage of the loads alone. Where temperature would add stress, the life cannot be proven unlimited."""
        still = replace(model, response=replace(model.response, thermal_stress_mpa_per_c=0.0))
        damage = cls.of(still)
        proof = replace(damage.proof, response=model.response, extremes_c=None, no_extremes_because=_NO_CLIMATE)
        return replace(damage, proof=proof)

    @cached_property
    def _lives(self) -> dict[Case, DesignLife]:
        return {case: self._life(case, self.model.limit.design_allowance) for case in CASES}

    def _fracture_years(self, case: Case) -> float:
        """The years until sudden fracture is as likely as not; infinite where nothing can fracture."""
        if self.history.hazard is None:
            return math.inf
        hazard = self.history.hazard[CASES.index(case)]
        final_rate = float(final_slope(self.dates_years, hazard))
        return float(years_to_reach(np.log(2), self.dates_years, hazard, final_rate))

    def _life(self, case: Case, allowance: float) -> DesignLife:
        """The life that ends when the damage reaches `allowance`, or sooner by sudden fracture."""
        damage = self.history.damage[CASES.index(case)]
        final_rate = self.history.final_rates[CASES.index(case)]
        years = float(years_to_reach(np.array(allowance), self.dates_years, damage, final_rate))
        ended_by: Literal["fatigue", "crack-growth", "fracture"] = "fatigue"
        if isinstance(self.model.law, CrackLaw):
            ended_by = "crack-growth"
        fracture_years = self._fracture_years(case)
        if fracture_years < years:
            years = fracture_years
            ended_by = "fracture"
        test = self.proof.test(case)
        return DesignLife(
            years=None if test.outcome == "passed" else years,
            counted_years=years,
            ended_by=ended_by,
            damage_per_year=float(damage[1]),
            test=test,
        )

    def life(self, case: Case) -> DesignLife:
        """The design life of one case."""
        return self._lives[case]

    def result(self) -> SteelResult:
        """The design lives of all three cases."""
        return SteelResult(method="simulation", **self._lives)

    def median_years(self, case: Case) -> float:
        """The life with the scatter and the Miner limit at their medians; infinite if unlimited."""
        years = self._life(case, self.model.limit.median_allowance).years
        return math.inf if years is None else years
