"""One run: the member's design checks and the two fatigue analyses."""

import math
from dataclasses import dataclass

from scenarios.assessment.assumptions import scenario_notes
from scenarios.assessment.bond.assessment import assess_bond
from scenarios.assessment.checked_loads import checked, require_lines_to_fit
from scenarios.assessment.life_warnings import add_life_warnings
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.other_places import add_alternative, add_other_places, lives_by_place, with_shortest_bare_life
from scenarios.assessment.read_inputs import Prepared
from scenarios.assessment.service_record import add_inspection_notes, history_result
from scenarios.assessment.site_temperatures import (
    ASSUMED_GLASS_TRANSITION_C,
    GLASS_TRANSITION_MARGIN_C,
    GLASS_TRANSITION_REFERENCE,
    SiteTemperatures,
)
from scenarios.assessment.worked import worked_calculation
from simulate.assessment.assessment import Assessment
from simulate.facts.findings import Findings
from simulate.fatigue.horizon import TEST_YEARS
from simulate.life.illustration import crack_growth_chart
from simulate.life.verdict import verdict
from simulate.members import axial
from simulate.monte_carlo.run import run_monte_carlo
from simulate.monte_carlo.workers import Workers
from simulate.results.bond import BondResult
from simulate.results.life import HistoryResult, SteelResult, SuperpositionResult, Verdict
from simulate.results.member import Check, MemberResult
from simulate.results.monte_carlo import InspectionPlanResult, MonteCarloResult
from simulate.results.worked import WorkedResult
from simulate.traffic.extremes import live_extremes, whole_life_extremes


@dataclass(frozen=True, eq=False)
class Analysis:
    loaded: LoadedDetail
    site: SiteTemperatures | None
    member: MemberResult
    assessment: Assessment
    verdict: Verdict
    steel: SteelResult | None
    bond: BondResult | None
    superposition: SuperpositionResult | None
    monte_carlo: MonteCarloResult | None
    history: HistoryResult | None
    inspection_plan: InspectionPlanResult | None
    notes: Findings
    worked: WorkedResult | None


def _add_glass_transition(found: Assessment, loaded: LoadedDetail, site: SiteTemperatures | None) -> None:
    if site is None or site.description is None:
        return
    hot_c, hours = site.description.hot_c, site.description.hours_above_limit_per_year
    found.references.append(GLASS_TRANSITION_REFERENCE)
    if loaded.scenario.member.glass_transition_c is not None:
        name = f"Hot extreme against the glass transition less {GLASS_TRANSITION_MARGIN_C:g} °C"
        found.checks.append(Check.at_most(name, hot_c, site.service_limit_c, "°C"))
        return
    found.assumptions.append(
        f"The adhesive's glass transition is taken as {ASSUMED_GLASS_TRANSITION_C:g} °C; ambient-cure epoxies "
        "lie between 40 and 70 °C. Give member.adhesive.glass_transition_c to have it checked."
    )
    if hot_c > site.service_limit_c:
        found.warnings.append(
            f"The steel reaches {hot_c:.0f} °C and is above {site.service_limit_c:g} °C for {hours:.3g} hours a year. "
            f"The adhesive needs a glass transition of {math.ceil(hot_c + GLASS_TRANSITION_MARGIN_C)} °C or more."
        )


def analyse(prepared: Prepared, workers: Workers | None, *, illustrate: bool) -> Analysis:
    """Without `workers` no lives are simulated, which leaves the verdict as it is."""
    scenario, site = prepared.scenario, prepared.make_site() if prepared.make_site else None
    notes = scenario_notes(prepared.loaded)
    notes.warnings += prepared.warnings
    notes.assumptions += prepared.assumptions
    lives = lives_by_place(prepared.loaded, site, notes)
    life, loaded = lives[0], lives[0].loaded

    at_first = checked(loaded)
    live = live_extremes(at_first.traffic, scenario.service_years) if at_first.traffic else None
    cracked = scenario.member.crack_path() is not None
    if live is not None and cracked:
        # To call a crack arrested is to call its life unlimited, which takes the extremes of that test.
        live = whole_life_extremes(at_first.traffic, TEST_YEARS)
    exposure = site.exposure_from(at_first.response.bonding_temperature_c) if site else None
    found = scenario.member.assess(exposure, live)
    add_life_warnings(notes, life)
    require_lines_to_fit(found, loaded)
    _add_glass_transition(found, loaded, site)
    bond = assess_bond(found, loaded, site, prepared.uncertain if workers is not None else {}, illustrate=illustrate)
    if life.hand_method is not None and scenario.member.is_repaired:
        notes.references.append(axial.REFERENCE)

    history = history_result(loaded, notes)
    add_inspection_notes(notes, scenario)
    monte_carlo = plan = None
    if life.counted is not None and workers is not None:
        simulated = run_monte_carlo(prepared.problem(loaded), workers, life.counted, illustrate=illustrate)
        monte_carlo, plan = simulated.result, simulated.inspection_plan
        notes.warnings += simulated.warnings
        notes.assumptions += simulated.assumptions
        if illustrate and cracked:
            found.charts.append(crack_growth_chart(life.counted, monte_carlo.years))
    elsewhere_years = add_other_places(found, lives, prepared.uncertain)
    add_alternative(found, life, prepared.uncertain)
    outcome = verdict(life.design_years, elsewhere_years, bond, found.checks, cracked=cracked)
    worked = worked_calculation(found.working, life, outcome, bond) if illustrate else None

    notes.warnings += found.warnings
    notes.assumptions += found.assumptions
    notes.references += found.references
    member = MemberResult.model_validate(
        {quantity.key: quantity.value for quantity in found.quantities}
        | {
            "type": scenario.member.type,
            "location": loaded.location,
            "live_stress_factor": loaded.response.live_stress_factor,
            "thermal_stress_mpa_per_c": loaded.response.thermal_stress_mpa_per_c + 0.0,
        }
    )
    return Analysis(
        loaded,
        site,
        member,
        found,
        outcome,
        with_shortest_bare_life(lives),
        bond,
        life.hand_method,
        monte_carlo,
        history,
        plan,
        notes,
        worked,
    )
