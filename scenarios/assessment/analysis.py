"""One run: the member's design checks and the two fatigue analyses."""

from dataclasses import dataclass
from functools import partial

from scenarios.assessment.advice import settle_advice
from scenarios.assessment.bare_case import restrained_hand_method, restrained_steel, restrained_trials
from scenarios.assessment.bond_result import bond_result
from scenarios.assessment.cautious import full_verdict
from scenarios.assessment.code_check import code_result
from scenarios.assessment.judgement import judge
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.other_places import (
    add_alternative,
    add_other_places,
    with_listed_places,
    with_shortest_bare_life,
)
from scenarios.assessment.place_probabilities import problem_at, through_every_place
from scenarios.assessment.read_inputs import Prepared
from scenarios.assessment.service_record import history_result, inspection_findings
from scenarios.assessment.site_temperatures import SiteTemperatures
from scenarios.assessment.worked_calculation import worked_calculation
from simulate.assessment.assessment import Assessment
from simulate.facts.findings import Findings
from simulate.life.illustration import crack_growth_chart
from simulate.members import axial
from simulate.monte_carlo.run import run_monte_carlo
from simulate.monte_carlo.workers import Workers
from simulate.results.bond import BondResult
from simulate.results.code import CodeResult
from simulate.results.life import HistoryResult, SteelResult, SuperpositionResult, Verdict
from simulate.results.member import MemberResult
from simulate.results.monte_carlo import InspectionPlanResult, MonteCarloResult
from simulate.results.worked import WorkedResult
from simulate.worked.explanation.agreement import agreement_findings


@dataclass(frozen=True, eq=False)
class Analysis:
    """All that one run worked out. A part that the scenario does not ask for is None."""

    # The detail that was assessed
    loaded: LoadedDetail
    site: SiteTemperatures | None
    member: MemberResult
    assessment: Assessment
    verdict: Verdict
    steel: SteelResult | None
    bond: BondResult | None
    superposition: SuperpositionResult | None
    monte_carlo: MonteCarloResult | None
    code: CodeResult | None
    history: HistoryResult | None
    inspection_plan: InspectionPlanResult | None
    notes: Findings
    worked: WorkedResult | None


def _member_result(assessment: Assessment, loaded: LoadedDetail) -> MemberResult:
    """The member's figures by their keys, with its response at the detail."""
    figures = {quantity.key: quantity.value for quantity in assessment.quantities}
    response = {
        "type": loaded.scenario.member.type,
        "location": loaded.location,
        "live_stress_factor": loaded.response.live_stress_factor,
        # Adding zero turns -0.0 into 0.0.
        "thermal_stress_mpa_per_c": loaded.response.thermal_stress_mpa_per_c + 0.0,
    }
    return MemberResult.model_validate(figures | response)


def analyse(prepared: Prepared, workers: Workers | None, *, illustrate: bool) -> Analysis:
    """Assess the member, its bond and its life.

    Without `workers` no lives are simulated, which leaves the verdict as it is. With `illustrate`, the figures and
    the worked calculation of a note are made too.
    """
    scenario = prepared.scenario
    judgement = judge(prepared)
    outcome = full_verdict(judgement)
    settle_advice(judgement)
    findings = judgement.findings
    assessment = judgement.assessment
    lives = with_listed_places(judgement.lives)
    life = lives[0]
    loaded = life.loaded

    drawn_inputs = prepared.uncertain if workers is not None else {}
    bond = bond_result(judgement, drawn_inputs, illustrate=illustrate)
    if life.hand_method is not None and scenario.member.takes_climate:
        findings.cite(axial.REFERENCE)
    history = history_result(loaded, findings)
    findings.extend(inspection_findings(scenario))

    monte_carlo = None
    inspection_plan = None
    if life.counted is not None and workers is not None:
        simulated = run_monte_carlo(problem_at(prepared, life, life), workers, life.counted, illustrate=illustrate)
        monte_carlo = simulated.result
        inspection_plan = through_every_place(prepared, lives, simulated, workers, assessment)
        findings.extend(simulated)
        if illustrate and scenario.member.crack_path() is not None:
            assessment.draw(partial(crack_growth_chart, life.counted, monte_carlo.years))

    add_other_places(assessment, lives, prepared.uncertain)
    add_alternative(assessment, life, prepared.uncertain)
    worked = worked_calculation(assessment.working, life, outcome, bond) if illustrate else None
    if worked is not None:
        findings.extend(agreement_findings(worked.steps))
    findings.extend(assessment)

    steel = with_shortest_bare_life(lives)
    hand_method = life.hand_method
    if scenario.member.is_restrained:
        steel = restrained_steel(steel)
        hand_method = restrained_hand_method(hand_method)
        monte_carlo = restrained_trials(monte_carlo)
    return Analysis(
        loaded=loaded,
        site=judgement.site,
        member=_member_result(assessment, loaded),
        assessment=assessment,
        verdict=outcome,
        steel=steel,
        bond=bond,
        superposition=hand_method,
        monte_carlo=monte_carlo,
        code=code_result(loaded, illustrate=illustrate),
        history=history,
        inspection_plan=inspection_plan,
        notes=findings,
        worked=worked,
    )
