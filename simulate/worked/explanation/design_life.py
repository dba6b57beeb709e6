"""The worked steps from one year's damage to a design life, with the past and with growth."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simulate.assessment.step_recorder import Working, column
from simulate.bond.explanation.life_steps import BOND_DESIGN_LIFE
from simulate.engines.life_model import LifeModel
from simulate.facts.messages import Message
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.horizon import LEAST_DAMAGE_PER_YEAR
from simulate.life.design import Accrual, DesignDamage
from simulate.life.past import History
from simulate.results.life import DesignLife, Verdict
from simulate.results.worked import StepColumn
from simulate.worked.explanation.labels import DAMAGE_A_YEAR
from simulate.worked.mechanics.periods import Periods, future_periods, past_periods

_DAMAGE = Message("worked.damage", "Damage")
_STEEL_LIFE = Message("worked.steel-life", "Design life of the steel")


class ReferenceYear(NamedTuple):
    """A year whose damage has been worked through: its symbol, and that damage as the life's calculation found it."""

    symbol: str
    damage: float


def _period_rows(periods: Periods, first_year: int) -> tuple[Message, list[Message]]:
    """The heading and the names of a table's periods, counted from `first_year`."""
    names = [
        Message("worked.period", "{start:.0f} to {end:.0f}", start=first_year + start, end=first_year + end)
        for start, end in pairwise(periods.ends_years)
    ]
    return Message("worked.years", "Years"), names


def _period_columns(periods: Periods, reference: ReferenceYear) -> list[StepColumn]:
    """The columns that lead to each period's damage, as multiples of a reference year's damage if that has any."""
    lengths_years = np.diff(periods.ends_years)
    columns = [column("Delta_t", Message("worked.period-length", "Length"), lengths_years, "years")]
    if not np.allclose(periods.vehicle_shares, 1):
        label = Message("worked.vehicle-share", "Vehicles, as a share")
        columns.append(column("q_i", label, periods.means(periods.vehicle_shares)))
    if not np.allclose(periods.stress_shares, 1):
        label = Message("worked.stress-share", "Stress, as a share")
        columns.append(column("s_i", label, periods.means(periods.stress_shares)))
    damage_per_year = periods.damage / lengths_years
    if reference.damage <= 0:
        columns.append(column("d_i", DAMAGE_A_YEAR, damage_per_year))
        formula = "d_i * Delta_t"
    else:
        label = Message("worked.damage-share", "Damage a year, as a share")
        columns.append(column("k_i", label, damage_per_year / reference.damage))
        formula = f"k_i * {reference.symbol} * Delta_t"
    columns.append(column("D_i", _DAMAGE, periods.damage, "", formula))
    return columns


def explain_past(working: Working, history: History, limit: DamageLimit, today: ReferenceYear) -> None:
    """Write the damage before the repair, `D_past`. It is given in multiples of a year's damage `today`."""
    periods = past_periods(history, limit)
    columns = _period_columns(periods, today)
    label = Message("worked.past-damage", "Damage in the past")
    source = Message(
        "worked.source-past-damage",
        "The same sum is made for each past year, with its share of today's vehicles and stress. On one slope its "
        "damage would be the first share times the second to the power of that slope.",
    )
    working.total("D_past", label, periods.damage.sum(), _period_rows(periods, history.opened), columns, source)


def explain_allowance(working: Working, limit: DamageLimit, given_damage: float) -> None:
    """Write the damage that may still be done, `D_left`. `given_damage` is the prior damage that the user gave."""
    working.heading = Message("worked.life-heading", "The steel's life")
    label = Message("worked.damage-at-failure", "Damage at failure (its mean, if it scatters)")
    working.given("D_lim", label, limit.design_allowance + limit.prior_damage)
    if given_damage:
        working.given("D_prior", Message("worked.given-damage", "Damage so far, as given"), given_damage)
    formula = " - ".join(symbol for symbol in ("D_lim", "D_prior", "D_past") if symbol in working)
    label = Message("worked.damage-left", "Damage that may still be done")
    working.step("D_left", label, formula, limit.design_allowance)


def _explain_changing_damage(working: Working, accrual: Accrual, model: LifeModel, first_year: ReferenceYear) -> str:
    """Write the damage of the life's whole years as a table, and the rate after them. Returns the life's formula."""
    allowance = model.limit.design_allowance
    life_years = accrual.years_to(allowance)
    whole_years = math.floor(min(math.ceil(life_years) - 1, accrual.dates_years[-1]))
    whole_years_damage = 0.0
    formula = "D_left / D_end"
    if whole_years:
        periods = future_periods(accrual, whole_years, model.traffic)
        whole_years_damage = periods.damage.sum()
        columns = _period_columns(periods, first_year)
        label = Message("worked.damage-in-whole-years", "Damage in {years:,} whole years", years=whole_years)
        source = Message(
            "worked.source-later-years",
            "The damage changes with time, so the same sum is made for later years. Shares are of the first year's.",
        )
        working.total("D_whole", label, whole_years_damage, _period_rows(periods, 0), columns, source)
        formula = f"{whole_years} + (D_left - D_whole) / D_end"
    final_rate = (allowance - whole_years_damage) / (life_years - whole_years)
    working.given("D_end", Message("worked.final-rate", "Damage a year at the end"), final_rate)
    return formula


def explain_life(working: Working, symbol: str, design: DesignDamage, first_year: ReferenceYear) -> None:
    """Write one detail's design life as `symbol`, from the first year's damage and the allowance `D_left`."""
    life = design.life("with_thermal")
    accrual = design.accrual("with_thermal")
    allowance = design.model.limit.design_allowance
    years = accrual.years_to(allowance)
    formula = ""
    source = None
    if allowance <= 0:
        source = Message("worked.no-damage-left", "No damage is left to be done")
    elif first_year.damage > 0 and math.isclose(allowance / first_year.damage, years, rel_tol=1e-6):
        formula = f"D_left / {first_year.symbol}"
    elif accrual.damage[-1] > LEAST_DAMAGE_PER_YEAR * accrual.dates_years[-1]:
        formula = _explain_changing_damage(working, accrual, design.model, first_year)
    else:
        source = Message("worked.hardly-any-damage", "Hardly any cycle does damage, so the life is beyond any forecast")

    if life.ended_by == "fracture":
        working.step(
            "t_worn", Message("worked.life-by-growth", "Life by growth alone"), formula, years, "years", source
        )
        _explain_fracture(working, life)
        formula = "min(t_worn, t_break)"
        source = None

    if life.years is not None:
        working.step(symbol, _STEEL_LIFE, formula, life.years, "years", source)
        return
    label = Message("worked.life-if-test-failed", "Life if the test for unlimited life failed")
    working.step("t_counted", label, formula, years, "years", source)
    source = Message("worked.passes-test", "It passes the test for unlimited life")
    working.given(symbol, _STEEL_LIFE, math.inf, "years", source)


def _explain_fracture(working: Working, life: DesignLife) -> None:
    """Write the years until a cracked plate breaks suddenly, `t_break`."""
    label = Message("worked.time-to-fracture", "Time until sudden fracture has a probability of 50 %")
    source = Message("worked.source-fracture", "From the tails of the loads and the temperature, as the crack grows")
    working.given("t_break", label, life.counted_years, "years", source)


def explain_shortest(working: Working, verdict: Verdict, other_years: float | None, bond_years: float | None) -> None:
    """Write the design life `t_d` as the shortest of several, if another place or the bond has a life too."""
    if other_years is None and bond_years is None:
        return
    working.heading = Message("worked.shortest-heading", "The design life")
    symbols = []
    if math.isfinite(working.value("t_steel")):
        symbols.append("t_steel")
    if other_years is not None:
        label = Message("worked.life-elsewhere", "Design life of {place}", place=verdict.place)
        working.given("t_other", label, other_years, "years")
        symbols.append("t_other")
    if bond_years is not None:
        working.given("t_bond", BOND_DESIGN_LIFE, bond_years, "years")
        symbols.append("t_bond")
    if verdict.design_life_years is not None:
        formula = f"min({', '.join(symbols)})" if len(symbols) > 1 else symbols[0]
        label = Message("worked.shortest-life", "Design life: the shortest")
        working.step("t_d", label, formula, verdict.design_life_years, "years")
