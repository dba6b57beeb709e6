"""The worked steps from one year's damage to a design life, with the past, growth and the test for unlimited life."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from simulate.assessment.response import Response
from simulate.assessment.working import Working, column, round_step
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.horizon import LEAST_DAMAGE_PER_YEAR, TEST_YEARS
from simulate.inputs import FloatArray
from simulate.life.damage_history import years_to_reach
from simulate.life.design import DesignDamage
from simulate.life.past import History
from simulate.results.base import CASES, HORIZON_YEARS, Case
from simulate.results.life import DesignLife, SteelResult, UnlimitedLifeTest
from simulate.results.worked import DamagePath, StepColumn
from simulate.traffic.schedule import Traffic

_MOST_PERIODS, _DRAWN_POINTS = 6, 41


@dataclass(frozen=True, eq=False)
class Accrual:
    """One case's damage from the start of the life. It goes on at `final_rate` after the last date."""

    dates_years: FloatArray
    damage: FloatArray
    final_rate: float

    @classmethod
    def counted(cls, design: DesignDamage, case: Case) -> "Accrual":
        index = CASES.index(case)
        return cls(design.dates_years, design.history.damage[index], design.history.final_rates[index])

    def at(self, years: FloatArray) -> FloatArray:
        overrun_years = np.maximum(years - self.dates_years[-1], 0.0)
        return np.interp(years, self.dates_years, self.damage) + self.final_rate * overrun_years

    def years_to(self, damage: float) -> float:
        return float(years_to_reach(np.array(damage), self.dates_years, self.damage, self.final_rate))


def damage_path(accruals: Mapping[Case, Accrual], steel: SteelResult, limit: DamageLimit) -> DamagePath:
    life_years = steel.with_thermal.years
    last_year = TEST_YEARS if life_years is None else min(max(1.3 * life_years, 1 if life_years else 10), HORIZON_YEARS)
    years, prior = np.linspace(0, last_year, _DRAWN_POINTS), limit.prior_damage
    damage = {
        case: (prior + each.at(years) * (getattr(steel, case).years is not None)).tolist()
        for case, each in accruals.items()
    }
    return DamagePath(years=years.tolist(), damage=damage, prior_damage=prior, limit=prior + limit.design_allowance)


def explain_test(working: Working, test: UnlimitedLifeTest, response: Response) -> None:
    formula, within = "", f"Highest less lowest within {TEST_YEARS} years"
    if factor := abs(response.live_stress_factor):
        source = f"{within}, of all loads, with any factor of their standard"
        working.given("Delta_sigma_loads", "Whole range of the loads", test.live_range_mpa / factor, "MPa", source)
        formula = "abs(k_live) * Delta_sigma_loads"
    if test.thermal_range_mpa:
        range_c = test.thermal_range_mpa / abs(response.thermal_stress_mpa_per_c)
        source = f"Between the design extremes, with any warming in {TEST_YEARS} years"
        working.given("Delta_T_all", "Whole range of the steel's temperature", range_c, "°C", source)
        formula += " + " * bool(formula) + "abs(k_T) * Delta_T_all"
    symbol, whole_mpa = "Delta_sigma_all", test.live_range_mpa + test.thermal_range_mpa
    working.step(symbol, "Whole range of stress at the detail", formula, whole_mpa, "MPa")
    if not math.isclose(test.range_mpa, whole_mpa, abs_tol=1e-9):
        working.given(symbol := "Delta_sigma_eff", "The same after the credit for compression", test.range_mpa, "MPa")
    outcome = {
        "passed": "PASSED: the life is unlimited",
        "failed": f"Not passed, as {test.reason or 'the margin is negative'}; damage counts from the first day",
        "not-available": f"No proof, as {test.reason}; damage counts from the first day",
    }[test.outcome]
    if test.limit_mpa is None:
        working.given("Delta_sigma_lim", "Largest harmless range, as the crack stays closed", math.inf, "MPa", outcome)
        return
    limits = (each for each in ("Delta_sigma_D", "Delta_sigma_cut") if each in working)
    formula = next((each for each in limits if working.value(each) == test.limit_mpa), "")
    formula, source = "Delta_K_0 / Y_0" if "Y_0" in working else formula, "The rule has no limit" * (not test.limit_mpa)
    working.step("Delta_sigma_lim", "Largest range that does no harm", formula, test.limit_mpa, "MPa", source)
    working.step(
        "Delta_sigma_spare", "Margin", f"Delta_sigma_lim - {symbol}", test.limit_mpa - test.range_mpa, "MPa", outcome
    )


def _period_ends(years: float) -> FloatArray:
    return np.append(np.arange(0, years, max(round_step(years, _MOST_PERIODS), 1)), years)


def _means(values: FloatArray, ends_years: FloatArray) -> FloatArray:
    """Of a value for each year, over each period."""
    return np.add.reduceat(values, ends_years[:-1].astype(np.int64)) / np.diff(ends_years)


def _period_columns(
    ends_years: FloatArray, damage: FloatArray, shares: tuple[FloatArray, FloatArray], reference: tuple[str, float]
) -> list[StepColumn]:
    """`shares` are each year's vehicles and stress over those of the year whose damage is `reference`."""
    (symbol, per_year), lengths_years = reference, np.diff(ends_years)
    columns = [column("Delta_t", "Length", lengths_years, "years")]
    for (own, label), values in zip((("q_i", "Vehicles"), ("s_i", "Stress")), shares, strict=True):
        columns += [column(own, f"{label}, as a share", _means(values, ends_years))] * (not np.allclose(values, 1))
    if per_year <= 0:
        rates = column("d_i", "Damage a year", damage / lengths_years)
        return [*columns, rates, column("D_i", "Damage", damage, "", "d_i * Delta_t")]
    factors = column("k_i", "Damage a year, as a share", damage / lengths_years / per_year)
    return [*columns, factors, column("D_i", "Damage", damage, "", f"k_i * {symbol} * Delta_t")]


def explain_past(working: Working, history: History, limit: DamageLimit, today: tuple[str, float]) -> None:
    """The steps to `D_past`. `today` is the symbol and value of a year's damage under today's loads."""
    ends_years = _period_ends(history.repaired - history.opened)
    damage = np.diff(np.append(0.0, limit.past_damage)[ends_years.astype(np.int64)])
    shares = history.share("traffic", history.middles), history.share("stress", history.middles)
    names = [f"{history.opened + a:.0f} to {history.opened + b:.0f}" for a, b in pairwise(ends_years)]
    source = (
        "The same sum is made for each past year, with its share of today's vehicles and stress. On one slope its "
        "damage would be the first share times the second to the power of that slope."
    )
    columns = _period_columns(ends_years, damage, shares, today)
    working.total("D_past", "Damage in the past", damage.sum(), ("Years", names), columns, source)


def explain_allowance(working: Working, limit: DamageLimit, given_damage: float) -> None:
    """The steps to `D_left`."""
    working.given("D_lim", "Damage at failure (its mean, if it scatters)", limit.design_allowance + limit.prior_damage)
    if given_damage:
        working.given("D_prior", "Damage so far, as given", given_damage)
    formula = " - ".join(symbol for symbol in ("D_lim", "D_prior", "D_past") if symbol in working)
    working.step("D_left", "Damage that may still be done", formula, limit.design_allowance)


def _explain_growth(
    working: Working, accrual: Accrual, allowance: float, first_year: float, traffic: Sequence[Traffic]
) -> str:
    """Whole years in a table, and the rest at the last rate. Returns the formula of the life."""
    life_years = accrual.years_to(allowance)
    whole_years, done = math.floor(min(math.ceil(life_years) - 1, accrual.dates_years[-1])), 0.0
    if whole_years:
        ends_years, years = _period_ends(whole_years), np.arange(whole_years)
        numbers = np.array([load.per_day_in(years) for load in traffic] or [np.ones(whole_years)])
        stresses = np.array([load.scale_in(years) / load.scale for load in traffic] or [np.ones(whole_years)])
        shares = numbers.sum(axis=0) / numbers[:, 0].sum(), np.average(stresses, axis=0, weights=numbers)
        damage = np.diff(accrual.at(ends_years))
        names = [f"{a:.0f} to {b:.0f}" for a, b in pairwise(ends_years)]
        source = (
            "The damage changes with time, so the same sum is made for later years. Shares are of the first year's."
        )
        columns = _period_columns(ends_years, damage, shares, ("D_1", first_year))
        working.total(
            "D_whole", f"Damage in {whole_years:,} whole years", done := damage.sum(), ("Years", names), columns, source
        )
    working.given("D_end", "Damage a year at the end", (allowance - done) / (life_years - whole_years))
    return f"{whole_years} + (D_left - D_whole) / D_end" if whole_years else "D_left / D_end"


def explain_life(
    working: Working, symbol: str, life: DesignLife, accrual: Accrual, allowance: float, traffic: Sequence[Traffic]
) -> None:
    """From `D_1` and `D_left` to the design life at this detail, which is `symbol`."""
    years, per_year, source = accrual.years_to(allowance), working.value("D_1"), ""
    if allowance <= 0:
        formula, source = "", "No damage is left to be done"
    elif per_year > 0 and math.isclose(allowance / per_year, years, rel_tol=1e-6):
        formula = "D_left / D_1"
    elif not accrual.damage[-1] > LEAST_DAMAGE_PER_YEAR * accrual.dates_years[-1]:
        formula, source = "", "Hardly any cycle does damage, so the life is beyond any forecast"
    else:
        formula = _explain_growth(working, accrual, allowance, per_year, traffic)
    if life.ended_by == "fracture":
        working.step("t_worn", "Life by growth alone", formula, years, "years", source)
        source = "From the tails of the loads and the temperature, as the crack grows"
        working.given("t_break", "Time until sudden fracture is as likely as not", life.counted_years, "years", source)
        formula, source = "min(t_worn, t_break)", ""
    if life.years is None:
        working.step("t_counted", "Life if the test for unlimited life failed", formula, years, "years", source)
        working.given(symbol, "Design life of the steel", math.inf, "years", "It passes the test for unlimited life")
    else:
        working.step(symbol, "Design life of the steel", formula, life.years, "years", source)
