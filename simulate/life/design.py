"""The design life: on the design curve, with the inputs as written and the Miner limit at its mean.

The loads' own damage is summed from their distributions. What temperature adds is counted in a stretch of
weather and traffic that is always the same, so no sampling setting moves the result.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simulate.assessment.response import Response
from simulate.engines.life_model import LifeModel, NoWeather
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
from simulate.results.base import CASES, Case
from simulate.results.life import DesignLife, SteelResult
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import expected_sums

_SEED, _SAMPLE_YEARS = 0, 60
# Under trends, a stretch of years shares one sample: at least this long, and this share of the age.
_STRETCH_YEARS, _STRETCH_SHARE = 25, 0.5
_FOLLOWED_YEARS = 1000


def yearly_sums(model: LifeModel, tallier: Tallier, years: IntArray) -> FloatArray:
    """What each of these years is expected to tally, with the axes case, year and term."""
    middle = int(years[years.size // 2])
    bare, without = (expected_sums(model.traffic, model.response, tallier, case, years) for case in CASES[:2])
    expected = np.array([bare, without, without])
    live, response = proof_of(model).live, model.response
    reverses = live.lowest_mpa < 0 < live.highest_mpa
    if response.thermal_stress_mpa_per_c == 0 and not reverses:
        return expected
    held = replace(model, traffic=tuple(load.held_at(middle) for load in model.traffic))
    drawn = Simulation(held, _SEED, 0).sample(tallier, max(middle - _SAMPLE_YEARS // 2, 0), _SAMPLE_YEARS)[:, None, :]
    expected[2] += drawn[2] - drawn[1]
    if reverses:
        # One vehicle's peak also pairs with another's trough, which only a count in time can see.
        extra = drawn[:2] - np.array([bare, without])[:, [years.size // 2]]
        expected += (extra * (extra.sum(axis=2, keepdims=True) > 0))[[0, 1, 1]]
    return expected


def sums_without_temperature(
    traffic: Sequence[Traffic], response: Response, law: DamageLaw, tallier: Tallier, case: Case, years: IntArray
) -> FloatArray:
    """`yearly_sums` of one case, for those who have no weather."""
    still = replace(response, thermal_stress_mpa_per_c=0.0)
    model = LifeModel(still, law, tuple(traffic), NoWeather(), DamageLimit.of(Detail()))
    return yearly_sums(model, tallier, years)[CASES.index(case)]


def _periods(model: LifeModel) -> tuple[FloatArray, FloatArray]:
    """Sums and ends of periods: single years for as long as anything changes, and then one long one."""
    parts: list[FloatArray] = []
    start = 0
    while not model.is_steady_from(start) and start < _FOLLOWED_YEARS:
        years = model.steady_stretch(start, max(_STRETCH_YEARS, round(_STRETCH_SHARE * start)))
        parts.append(yearly_sums(model, model.law, years))
        start = int(years[-1]) + 1
        damage = damage_at_ends(model, np.concatenate(parts, axis=1), np.arange(1.0, start + 1))
        if (damage[:, -1] >= model.limit.nearly_all).all():
            break
    last = yearly_sums(model, model.law, np.array([start])) if model.is_steady_from(start) else parts[-1][:, -1:]
    sums = np.concatenate([*parts, _STRETCH_YEARS * last], axis=1)
    return sums, np.append(np.arange(1.0, start + 1), start + _STRETCH_YEARS)


@dataclass(frozen=True, eq=False)
class DesignDamage:
    """The expected damage of a detail against time."""

    model: LifeModel
    dates_years: FloatArray
    history: DamageHistory
    # Axes case and term: what the first year tallies
    first_year: FloatArray

    @classmethod
    def of(cls, model: LifeModel) -> "DesignDamage":
        sums, ends_years = _periods(model)
        dates_years = np.union1d(curve_years(1, is_steady(model)), ends_years[ends_years <= _FOLLOWED_YEARS])
        history = DamageHistory.of(replace(model, limit=model.limit.for_design()), sums, ends_years, dates_years)
        return cls(model, dates_years, history, sums[:, 0] / ends_years[0])

    @cached_property
    def _lives(self) -> dict[Case, DesignLife]:
        return {case: self._life(case, self.model.limit.design_allowance) for case in CASES}

    def _life(self, case: Case, allowance: float) -> DesignLife:
        """It ends when the damage is used up, or when sudden fracture is as likely as not."""
        history, dates, index = self.history, self.dates_years, CASES.index(case)
        years = float(years_to_reach(np.array(allowance), dates, history.damage[index], history.final_rates[index]))
        fracture_years = math.inf
        if history.hazard is not None:
            hazard = history.hazard[index]
            fracture_years = float(years_to_reach(np.log(2), dates, hazard, float(final_slope(dates, hazard))))
        test, is_crack = proof_of(self.model).test(case), isinstance(self.model.law, CrackLaw)
        return DesignLife(
            years=None if test.outcome == "passed" else min(years, fracture_years),
            counted_years=min(years, fracture_years),
            ended_by="fracture" if fracture_years < years else "crack-growth" if is_crack else "fatigue",
            damage_per_year=float(history.damage[index, 1]),
            test=test,
        )

    def life(self, case: Case) -> DesignLife:
        return self._lives[case]

    def result(self) -> SteelResult:
        return SteelResult(method="simulation", **self._lives)

    def median_years(self, case: Case) -> float:
        """With the scatter and the Miner limit at their medians; infinite if unlimited."""
        years = self._life(case, self.model.limit.median_allowance).years
        return math.inf if years is None else years
