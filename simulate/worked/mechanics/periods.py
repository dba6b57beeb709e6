"""Damage over the years: as a curve to draw, and cut into a few round periods."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.horizon import TEST_YEARS
from simulate.inputs import FloatArray
from simulate.life.design import Accrual, DesignDamage
from simulate.life.past import History
from simulate.life.stretches import Stretch
from simulate.results.base import CASES, HORIZON_YEARS
from simulate.results.life import SteelResult
from simulate.results.worked import DamagePath
from simulate.traffic.schedule import Traffic
from simulate.worked.mechanics.round_numbers import round_step

_MOST_PERIODS = 6
_DRAWN_POINTS = 41


def _years_to_draw(life_years: float | None) -> float:
    """How far the chart of damage runs: somewhat past the life, or for a century if that is unlimited."""
    if life_years is None:
        return TEST_YEARS
    if not life_years:
        return 10
    return min(max(1.3 * life_years, 1), HORIZON_YEARS)


def damage_path(design: DesignDamage, steel: SteelResult) -> DamagePath:
    """Each case's damage against time, for the note's chart. A case with an unlimited life gains none."""
    years = np.linspace(0, _years_to_draw(steel.with_thermal.years), _DRAWN_POINTS)
    limit = design.model.limit
    prior = limit.prior_damage
    damage = {}
    for case in CASES:
        life = getattr(steel, case)
        if life is None:
            continue
        gained = np.zeros(years.size) if life.years is None else design.accrual(case).at(years)
        damage[case] = (prior + gained).tolist()
    return DamagePath(years=years.tolist(), damage=damage, prior_damage=prior, limit=prior + limit.design_allowance)


class Periods(NamedTuple):
    """Whole years in a few periods. The shares are of the traffic in a reference year."""

    # Starts with 0
    ends_years: FloatArray
    # In each period
    damage: FloatArray
    # In each year
    vehicle_shares: FloatArray
    stress_shares: FloatArray

    def means(self, by_year: FloatArray) -> FloatArray:
        """Each period's mean of a value that is given for each year."""
        starts = self.ends_years[:-1].astype(np.int64)
        return np.add.reduceat(by_year, starts) / np.diff(self.ends_years)


def _period_ends(years: float) -> FloatArray:
    """The years from 0 to `years` at which a few periods of a round length end."""
    length_years = max(round_step(years, _MOST_PERIODS), 1)
    return np.append(np.arange(0, years, length_years), years)


def past_periods(history: History, limit: DamageLimit) -> Periods:
    """The years from the opening to the repair, with shares of today's traffic."""
    ends_years = _period_ends(history.repaired - history.opened)
    damage_so_far = np.append(0.0, limit.past_damage)
    return Periods(
        ends_years=ends_years,
        damage=np.diff(damage_so_far[ends_years.astype(np.int64)]),
        vehicle_shares=history.share("traffic", history.middles),
        stress_shares=history.share("stress", history.middles),
    )


def future_periods(accrual: Accrual, n_years: int, traffic: Sequence[Traffic]) -> Periods:
    """The first `n_years` of the life, with shares of the first year's traffic."""
    ends_years = _period_ends(n_years)
    damage = np.diff(accrual.at(ends_years))
    if not traffic:
        return Periods(ends_years, damage, np.ones(n_years), np.ones(n_years))
    stretch = Stretch.of(tuple(traffic), np.arange(n_years))
    vehicle_shares = stretch.per_day.sum(axis=0) / stretch.per_day[:, 0].sum()
    stress_shares = np.average(stretch.scales / stretch.scales[:, :1], axis=0, weights=stretch.per_day)
    return Periods(ends_years, damage, vehicle_shares, stress_shares)
