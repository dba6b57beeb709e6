"""The design life: on the design curve, with the inputs as written and the Miner limit at its mean."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from simulate.engines.life_model import LifeModel
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.inputs import FloatArray
from simulate.life.damage_history import (
    DamageHistory,
    curve_years,
    damage_at_ends,
    final_slope,
    is_steady,
    proof_of,
    years_to_reach,
)
from simulate.life.stretches import STRETCH_YEARS, Stretch, stretch_from
from simulate.life.unlimited import Proof
from simulate.life.yearly_sums import without_temperature, yearly_sums
from simulate.results.base import CASES, Case
from simulate.results.life import DesignLife, SteelResult

_FOLLOWED_YEARS = 1000
_NO_CLIMATE = Message("unlimited.no-climate", "the scenario has no [climate]")

# Gives the damage law's sums for a stretch of years, with the axes case, year and term
SumsOfStretch = Callable[[Stretch], FloatArray]


def _periods(model: LifeModel, sums_of: SumsOfStretch) -> tuple[FloatArray, FloatArray]:
    """The sums (axes case, period, term) and ends in years of the periods of a life.

    They are single years for as long as anything changes, and then one long period.
    """
    stretches: list[FloatArray] = []
    start = 0
    while not model.is_steady_from(start) and start < _FOLLOWED_YEARS:
        stretch = stretch_from(model, start)
        stretches.append(sums_of(stretch))
        start += stretch.years.size
        damage = damage_at_ends(model, np.concatenate(stretches, axis=1), np.arange(1.0, start + 1))
        if (damage[:, -1] >= model.limit.nearly_all).all():
            break
    last_year = sums_of(stretch_from(model, start)) if model.is_steady_from(start) else stretches[-1][:, -1:]
    stretches.append(STRETCH_YEARS * last_year)
    ends_years = np.append(np.arange(1.0, start + 1), start + STRETCH_YEARS)
    return np.concatenate(stretches, axis=1), ends_years


@dataclass(frozen=True, eq=False)
class Accrual:
    """One case's damage from the repair on. It goes on at `final_rate` a year after the last date."""

    dates_years: FloatArray
    damage: FloatArray
    final_rate: float

    def at(self, years: FloatArray) -> FloatArray:
        """The damage after so many years."""
        overrun_years = np.maximum(years - self.dates_years[-1], 0.0)
        return np.interp(years, self.dates_years, self.damage) + self.final_rate * overrun_years

    def years_to(self, damage: float) -> float:
        """The years that it takes to do this damage."""
        return float(years_to_reach(np.array(damage), self.dates_years, self.damage, self.final_rate))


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
    def of(cls, model: LifeModel, sums_of: SumsOfStretch | None = None) -> "DesignDamage":
        """Follow a model's expected damage until its life has ended or its rate is steady.

        Its cycles are counted, unless `sums_of` gives each year's sums in another way.
        """
        sums, ends_years = _periods(model, sums_of or partial(yearly_sums, model, model.law))
        followed_years = ends_years[ends_years <= _FOLLOWED_YEARS]
        dates_years = np.union1d(curve_years(1, is_steady(model)), followed_years)
        without_scatter = replace(model, limit=model.limit.for_design())
        history = DamageHistory.of(without_scatter, sums, ends_years, dates_years)
        return cls(model, dates_years, history, first_year=sums[:, 0] / ends_years[0], proof=proof_of(model))

    @classmethod
    def without_climate(cls, model: LifeModel) -> "DesignDamage":
        """The damage of the loads alone. Where temperature would add stress, the life cannot be proven unlimited."""
        damage = cls.of(without_temperature(model))
        proof = replace(damage.proof, response=model.response, extremes_c=None, no_extremes_because=_NO_CLIMATE)
        return replace(damage, proof=proof)

    def accrual(self, case: Case) -> Accrual:
        """One case's damage against time."""
        index = CASES.index(case)
        return Accrual(self.dates_years, self.history.damage[index], self.history.final_rates[index])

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
        accrual = self.accrual(case)
        years = accrual.years_to(allowance)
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
            damage_per_year=float(accrual.damage[1]),
            test=test,
        )

    def life(self, case: Case) -> DesignLife:
        """The design life of one case."""
        return self._lives[case]

    def result(self) -> SteelResult:
        """The design lives of all three cases."""
        return SteelResult(method="simulation", **self._lives)

    def median_years(self, case: Case) -> float:
        """The median life over the scatter and the Miner limit, given no crack so far; infinite if unlimited."""
        years = self._life(case, self.model.limit.median_allowance).years
        return math.inf if years is None else years
