"""The worked calculation of one run, in the order that a checker follows."""

import math

from scenarios.assessment.assumptions import load_name
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import GLASS_TRANSITION_MARGIN_C
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.assessment import CHECKS, DETAIL, SECTION
from simulate.assessment.working import Working
from simulate.fatigue.crack_growth import CrackLaw
from simulate.results.base import CASES, Case
from simulate.results.bond import BondResult
from simulate.results.life import SteelResult, Verdict
from simulate.results.worked import LoadSheet, Step, WorkedResult
from simulate.worked import damage as worked_damage
from simulate.worked import life as worked_life
from simulate.worked.crack import explain_growth
from simulate.worked.life import Accrual
from simulate.worked.loads import explain_load

_LIFE = "The steel's life"


def _explain_loads(working: Working, loaded: LoadedDetail) -> list[LoadSheet]:
    sheets = []
    for index, (load, files, traffic) in enumerate(zip(loaded.loads, loaded.files, loaded.traffic, strict=True)):
        working.heading = f"From load to stress: {load_name(load, index)}"
        sheets.append(explain_load(working, load, files, traffic, loaded.response, index + 1))
    return sheets


def _accrual(life: SteelLife, case: Case) -> Accrual:
    if life.design is not None:
        return Accrual.counted(life.design, case)
    assert life.hand is not None
    return Accrual(*life.hand.accrued(case))


def _explain_year(working: Working, life: SteelLife, steel: SteelResult) -> None:
    if life.design is None:
        assert life.hand is not None
        worked_damage.explain_by_hand(working, life.hand, steel)
    elif isinstance(life.loaded.law, CrackLaw):
        explain_growth(working, life.design)
    else:
        label, used = "Damage in the first year", steel.with_thermal.damage_per_year
        worked_damage.explain_counted(working, "D_1", label, life.design.model, "with_thermal", used)


def _explain_allowance(working: Working, life: SteelLife, steel: SteelResult) -> None:
    loaded, history = life.loaded, life.loaded.scenario.history
    if history is not None and loaded.limit.past_damage and steel.bare is not None:
        working.heading, label, used = "The past", "Damage a year to the steel alone, today", steel.bare.damage_per_year
        symbol = "D_1" if "D_1" in working and working.value("D_1") == used else "D_today"
        if symbol == "D_today" and life.design is not None:
            worked_damage.explain_counted(working, symbol, label, life.design.model, "bare", used)
        elif symbol == "D_today" and life.hand is not None:
            worked_damage.explain_loads_alone(working, symbol, label, life.hand, "bare", used)
        worked_life.explain_past(working, history, loaded.limit, (symbol, used))
    working.heading = _LIFE
    worked_life.explain_allowance(working, loaded.limit, loaded.scenario.detail.prior_damage)


def _explain_steel(working: Working, life: SteelLife, symbol: str) -> list[LoadSheet]:
    """From the loads to the design life at one place, which is `symbol`."""
    loaded, steel, detail = life.loaded, life.result, life.loaded.scenario.detail
    sheets = _explain_loads(working, loaded)
    if steel is None:
        return sheets
    if not isinstance(loaded.law, CrackLaw):
        working.heading = "The S-N curve"
        worked_damage.explain_curve(working, detail)
    working.heading = "The test for unlimited life"
    worked_life.explain_test(working, steel.with_thermal.test, loaded.response)
    if life.design is None and life.hand is not None and life.hand.settings.base_life_years:
        # A life that is given yields a year's damage only once the allowance is known.
        _explain_allowance(working, life, steel)
        _explain_year(working, life, steel)
    else:
        working.heading = "One year's damage"
        _explain_year(working, life, steel)
        _explain_allowance(working, life, steel)
    accrual, allowance = _accrual(life, "with_thermal"), loaded.limit.design_allowance
    worked_life.explain_life(working, symbol, steel.with_thermal, accrual, allowance, loaded.traffic)
    return sheets


def _grouped(steps: list[Step], first: list[str]) -> list[Step]:
    """Each heading's steps together. One that an earlier heading needs moves up to it."""
    order = list(dict.fromkeys([SECTION, DETAIL, *first, *(step.heading for step in steps)]))
    needed: dict[str, int] = {}
    moved: list[Step] = []
    for step in reversed(steps):
        place = min(order.index(step.heading), needed.pop(step.symbol, len(order)))
        needed |= {symbol: min(place, needed.get(symbol, place)) for symbol in step.values}
        moved.insert(0, step.model_copy(update={"heading": order[place]}))
    return sorted(moved, key=lambda step: order.index(step.heading))


def _elsewhere(life: SteelLife, place: str, known: list[Step]) -> list[Step]:
    """The steps that differ at the place whose life is the shortest."""
    member, working = life.loaded.scenario.member, Working()
    location = next(name for name, words in member.locations.items() if words == place)
    member.explain(location, working)
    _explain_steel(working, SteelLife(life.loaded.elsewhere(location), life.site).under_the_loads(), "t_other")
    same = {(step.symbol, step.result) for step in known}
    steps = [step for step in _grouped(working.steps, []) if (step.symbol, step.result) not in same]
    return [step.model_copy(update={"heading": f"Again, for {place}"}) for step in steps]


def _explain_glass_transition(working: Working, life: SteelLife) -> None:
    glass_c, site = life.loaded.scenario.member.glass_transition_c, life.site
    if glass_c is None or site is None or site.description is None:
        return
    working.heading = CHECKS
    working.given("T_hot", "Temperature, hot", site.description.hot_c, "°C", site.description.extremes_basis)
    working.given("T_g", "Glass transition of the adhesive", glass_c, "°C")
    label, formula = "Highest temperature allowed", f"T_g - {GLASS_TRANSITION_MARGIN_C:g}"
    working.step("T_limit", label, formula, site.service_limit_c, "°C", "ACI 440.2R")


def _explain_shortest(working: Working, verdict: Verdict, other_years: float | None, bond: BondResult | None) -> None:
    """Where more than the detail's own life has a say."""
    working.heading, lives = "The design life", ["t_steel"] * math.isfinite(working.value("t_steel"))
    if other_years is not None:
        working.given("t_other", f"Design life of {verdict.place}", other_years, "years")
        lives.append("t_other")
    if bond is not None and bond.design_life_years is not None:
        working.given("t_bond", "Design life of the bond", bond.design_life_years, "years")
        lives.append("t_bond")
    if lives not in ([], ["t_steel"]) and verdict.design_life_years is not None:
        formula = f"min({', '.join(lives)})" if len(lives) > 1 else lives[0]
        working.step("t_d", "Design life: the shortest", formula, verdict.design_life_years, "years")


def worked_calculation(working: Working, life: SteelLife, verdict: Verdict, bond: BondResult | None) -> WorkedResult:
    """Adds the steel's life to the steps that the member and the bond wrote."""
    life.loaded.scenario.member.explain(life.loaded.location, working)
    _explain_glass_transition(working, life)
    start = len(working.steps)
    sheets = _explain_steel(working, life, "t_steel")
    steps, path = _grouped(working.steps, [step.heading for step in working.steps[start:]]), None
    if (steel := life.result) is not None:
        own_place = life.loaded.scenario.member.locations[life.loaded.location]
        elsewhere = _elsewhere(life, verdict.place, steps) if verdict.place and verdict.place != own_place else []
        start = len(working.steps)
        _explain_shortest(working, verdict, elsewhere[-1].result if elsewhere else None, bond)
        steps += elsewhere + working.steps[start:]
        accruals = {case: _accrual(life, case) for case in CASES if getattr(steel, case) is not None}
        path = worked_life.damage_path(accruals, steel, life.loaded.limit)
    if not life.loaded.scenario.member.is_repaired:
        steps = [step for step in steps if step.symbol != "k_T"]
    return WorkedResult(steps=steps, loads=sheets, damage=path)
