"""The worked calculation of one run, in the order that a checker follows."""

from scenarios.assessment.assumptions import load_name
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.other_places import worst_at
from scenarios.assessment.site_temperatures import GLASS_TRANSITION_MARGIN_C
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.assessment import CHECKS
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.life.design import DesignDamage
from simulate.results.bond import BondResult
from simulate.results.life import Verdict
from simulate.results.worked import LoadSheet, Step, WorkedResult
from simulate.worked.explanation.agreement import explain_agreement
from simulate.worked.explanation.crack_growth import explain_growth
from simulate.worked.explanation.design_curve import explain_curve
from simulate.worked.explanation.design_life import (
    ReferenceYear,
    explain_allowance,
    explain_life,
    explain_past,
    explain_shortest,
)
from simulate.worked.explanation.load_stress import explain_load
from simulate.worked.explanation.order import grouped_by_heading
from simulate.worked.explanation.unlimited_life import explain_test
from simulate.worked.explanation.yearly_damage import (
    FIRST_YEAR_DAMAGE,
    explain_by_hand,
    explain_counted,
)
from simulate.worked.mechanics.periods import damage_path


def worked_calculation(working: Working, life: SteelLife, verdict: Verdict, bond: BondResult | None) -> WorkedResult:
    """Add the steel's life to the steps that the member and the bond wrote, and return them all in reading order."""
    loaded = life.loaded
    member = loaded.scenario.member
    member.explain(loaded.location, working)
    _explain_glass_transition(working, life)
    n_earlier_steps = len(working.steps)
    load_sheets = _explain_loads(working, loaded)
    _explain_steel(working, life, "t_steel")
    steel_headings = [step.heading for step in working.steps[n_earlier_steps:]]
    steps = grouped_by_heading(working.steps, steel_headings)

    path = None
    if life.result is not None:
        other_steps = _steps_at_other_place(life, verdict, steps)
        other_years = other_steps[-1].result if other_steps else None
        bond_years = None if bond is None else bond.design_life_years
        n_earlier_steps = len(working.steps)
        explain_shortest(working, verdict, other_years, bond_years)
        _explain_required_life(working, verdict)
        steps += other_steps + working.steps[n_earlier_steps:]
        assert life.damage is not None
        path = damage_path(life.damage, life.result)
    if not member.takes_climate:
        # Steel that is free to expand has no thermal stress, so its note does not speak of one.
        steps = [step for step in steps if step.symbol != "k_T"]
    return WorkedResult(steps=steps, loads=load_sheets, damage=path)


def _explain_required_life(working: Working, verdict: Verdict) -> None:
    """Write the required life after the design life that it is checked against, if one is required."""
    if verdict.required_life_years is not None:
        working.given(
            "t_required", Message("worked.required-life", "Required life"), verdict.required_life_years, "years"
        )


def _explain_glass_transition(working: Working, life: SteelLife) -> None:
    """Write the hot extreme and the highest temperature allowed, if both the site and the adhesive are known."""
    glass_c = life.loaded.scenario.member.glass_transition_c
    site = life.site
    if glass_c is None or site is None or site.description is None:
        return
    working.heading = CHECKS
    basis = Message("worked.extremes-basis", "{basis}", basis=site.description.extremes_basis)
    working.given("T_hot", Message("worked.hot-extreme", "Temperature, hot"), site.description.hot_c, "°C", basis)
    working.given("T_g", Message("worked.glass-transition", "Glass transition of the adhesive"), glass_c, "°C")
    label = Message("worked.temperature-limit", "Highest temperature allowed")
    source = Message("worked.source-temperature-limit", "ACI 440.2R")
    working.step("T_limit", label, f"T_g - {GLASS_TRANSITION_MARGIN_C:g}", site.service_limit_c, "°C", source)


def _explain_loads(working: Working, loaded: LoadedDetail) -> list[LoadSheet]:
    """Write the steps from each load to its stress, and return what the note draws of each."""
    sheets = []
    for index, (load, files, traffic) in enumerate(zip(loaded.loads, loaded.files, loaded.traffic, strict=True)):
        working.heading = Message("worked.load-heading", "From load to stress: {load}", load=load_name(load, index))
        sheets.append(explain_load(working, load, files, traffic, loaded.response, index + 1))
    return sheets


def _explain_steel(working: Working, life: SteelLife, symbol: str) -> None:
    """Write the steps from the stresses to the design life at one place, which is `symbol`, if a life was found."""
    loaded = life.loaded
    design = life.damage
    if design is None:
        return
    if not isinstance(loaded.law, CrackLaw):
        explain_curve(working, loaded.scenario.detail)
    explain_test(working, design.life("with_thermal").test, loaded.response)
    if life.design is None and life.hand is not None and life.hand.settings.base_life_years:
        # A life that is given yields a year's damage only once the allowance is known. It has no past.
        explain_allowance(working, loaded.limit, loaded.scenario.detail.prior_damage)
        first_year = _explain_first_year(working, life, design)
    else:
        working.heading = Message("worked.year-heading", "One year's damage")
        first_year = _explain_first_year(working, life, design)
        _explain_past(working, loaded, design, first_year)
        explain_allowance(working, loaded.limit, loaded.scenario.detail.prior_damage)
    explain_life(working, symbol, design, first_year)


def _explain_first_year(working: Working, life: SteelLife, design: DesignDamage) -> ReferenceYear:
    """Write the steps to the first year's damage, `D_1`, by the method that gave the life."""
    if isinstance(life.loaded.law, CrackLaw):
        return explain_growth(working, design)
    if life.design is None:
        assert life.hand is not None
        explain_by_hand(working, life.hand)
    else:
        explain_counted(working, "D_1", FIRST_YEAR_DAMAGE, design.model, "with_thermal")
    first_year = ReferenceYear("D_1", design.life("with_thermal").damage_per_year)
    explain_agreement(working, first_year)
    return first_year


def _explain_past(working: Working, loaded: LoadedDetail, design: DesignDamage, first_year: ReferenceYear) -> None:
    """Write the damage that the bare steel took before the repair, if the scenario has a history."""
    history = loaded.scenario.history
    if history is None or not loaded.limit.past_damage:
        return
    working.heading = Message("worked.past-heading", "The past")
    today = ReferenceYear("D_today", design.life("bare").damage_per_year)
    # Restrained steel had the same thermal stress in the past as it has now.
    if today.damage == first_year.damage or loaded.scenario.member.is_restrained:
        explain_past(working, history, loaded.limit, first_year)
        return
    label = Message("worked.bare-damage-today", "Damage a year to the steel alone, today")
    explain_counted(working, today.symbol, label, design.model, "bare")
    explain_agreement(working, today)
    explain_past(working, history, loaded.limit, today)


def _steps_at_other_place(life: SteelLife, verdict: Verdict, known_steps: list[Step]) -> list[Step]:
    """The steps to the life at the verdict's place, less those already known. None are needed at the detail itself."""
    location = verdict.place_key
    if location is None or location == life.loaded.location:
        return []
    working = Working()
    life.loaded.scenario.member.explain(location, working)
    life_there = worst_at(life, location)
    _explain_loads(working, life_there.loaded)
    _explain_steel(working, life_there, "t_other")
    known = {(step.symbol, step.result) for step in known_steps}
    new_steps = [step for step in grouped_by_heading(working.steps) if (step.symbol, step.result) not in known]
    heading = Message("worked.other-place-heading", "Again, for {place}", place=verdict.place)
    return [step.model_copy(update={"heading": heading}) for step in new_steps]
