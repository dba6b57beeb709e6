"""The verdict on a scenario as written. Every answer that the program gives is found by asking it.

It holds no drawing, probability or advice, because one note asks for it a dozen times and a design hundreds.
"""

from dataclasses import dataclass
from functools import cached_property

from scenarios.assessment.assumptions import scenario_findings
from scenarios.assessment.bond.assessment import bond_in_service, bond_outcome
from scenarios.assessment.checked_loads import checked, require_lines_to_fit
from scenarios.assessment.code_check import add_code_check
from scenarios.assessment.glass_transition import add_glass_transition
from scenarios.assessment.life_warnings import life_findings
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.other_places import lives_by_place, named_place_lives
from scenarios.assessment.questions import questions_of
from scenarios.assessment.read_inputs import Prepared
from scenarios.assessment.site_temperatures import SiteTemperatures
from scenarios.assessment.steel_life import SteelLife
from scenarios.errors import ScenarioError
from simulate.assessment.assessment import Assessment
from simulate.assessment.response import LiveExtremes
from simulate.bond.assessment import BondInService
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.facts.questions import Answer
from simulate.fatigue.horizon import TEST_YEARS
from simulate.inputs import InputError
from simulate.life.verdict import PlaceLife, is_failure, required_life_check, verdict
from simulate.results.life import Verdict
from simulate.results.member import Check
from simulate.traffic.extremes import live_extremes, whole_life_extremes


@dataclass(frozen=True, eq=False)
class Judgement:
    """A verdict as written, and what it rests on."""

    prepared: Prepared
    site: SiteTemperatures | None
    # The steel's life at each place. The first is at the detail that is assessed.
    lives: list[SteelLife]
    # The member's figures, with all the checks
    assessment: Assessment
    # None if there is no plate, or if its bond cannot be assessed
    bond: BondInService | None
    # Without a status, which takes the cautious answers too
    verdict: Verdict

    @property
    def checks(self) -> list[Check]:
        return self.assessment.checks

    @property
    def fails(self) -> bool:
        """Whether a check fails, or the life is used up, not established or shorter than required."""
        return is_failure(self.verdict)

    @cached_property
    def findings(self) -> Findings:
        """The warnings, assumptions and unanswered questions behind this verdict."""
        findings = scenario_findings(self.prepared.loaded)
        findings.extend(self.prepared.findings)
        findings.extend(life_findings(self.lives[0]))
        findings.extend(self.assessment)
        findings.ask(*questions_of(self.lives, self.checks))
        return findings


def _checked_extremes(loaded: LoadedDetail) -> LiveExtremes | None:
    """The bare live stresses that the member's checks must carry, or None if there are no loads."""
    if not loaded.traffic:
        return None
    if loaded.scenario.member.crack_path() is not None:
        # To call a crack arrested is to call its life unlimited, which takes the extremes of that test.
        return whole_life_extremes(loaded.traffic, TEST_YEARS)
    extremes = live_extremes(loaded.traffic, loaded.scenario.service_years)
    for load, traffic in zip(loaded.scenario.loads, loaded.traffic, strict=True):
        # AASHTO's damage comes from a lightened truck, which says nothing of the heaviest.
        if load.type == "code" and (traffic.design_vehicle_factor or 1) > 1:
            heaviest = whole_life_extremes([traffic], loaded.scenario.service_years)
            lowest_mpa = min(extremes.lowest_mpa, heaviest.lowest_mpa)
            highest_mpa = max(extremes.highest_mpa, heaviest.highest_mpa)
            extremes = LiveExtremes(lowest_mpa, highest_mpa, heaviest.how_often)
    return extremes


def _assess_member(loaded: LoadedDetail, site: SiteTemperatures | None) -> Assessment:
    """The member's own figures and checks, at the site's extremes and under the loads' heaviest."""
    under_checked_loads = checked(loaded)
    exposure = None
    if site is not None:
        exposure = site.exposure_from(under_checked_loads.response.bonding_temperature_c)
    assessment = loaded.member.assess(exposure, _checked_extremes(under_checked_loads))
    require_lines_to_fit(assessment, loaded)
    if loaded.scenario.member.is_repaired:
        add_glass_transition(assessment, loaded.scenario.member.glass_transition_c, site)
    return assessment


def _drop_checks_in_place_of_life(assessment: Assessment) -> None:
    """Turn the checks that stand in for a life, such as a crack's arrest, into findings."""
    for check in assessment.checks:
        if check.key in assessment.in_place_of_life and not check.passes:
            assessment.assume(
                Message(
                    "verdict.life-in-place-of-check",
                    "The required life is checked in place of this condition, which is not met: {check}.",
                    check=check.name,
                )
            )
    assessment.checks = [check for check in assessment.checks if check.key not in assessment.in_place_of_life]


def judge(prepared: Prepared) -> Judgement:
    """Make every check, and find the shortest design life of the steel's places and the bond."""
    scenario = prepared.scenario
    site = prepared.make_site() if prepared.make_site else None
    choice_of_place = Findings()
    lives = lives_by_place(prepared.loaded, site, choice_of_place)
    loaded = lives[0].loaded
    assessment = _assess_member(loaded, site)
    assessment.extend(choice_of_place)
    add_code_check(assessment, loaded)
    bond = bond_in_service(assessment, loaded, site)

    places = []
    for life in named_place_lives(lives):
        assert life.design_years is not None
        location = life.loaded.location
        places.append(PlaceLife(location, scenario.member.locations[location], life.design_years))
    if scenario.required_life_years is not None and lives[0].design_years is not None:
        _drop_checks_in_place_of_life(assessment)
    outcome = verdict(lives[0].design_years, places, bond_outcome(bond), assessment.checks)

    if scenario.required_life_years is not None and outcome.governed_by != "not-assessed":
        assessment.checks.append(required_life_check(scenario.required_life_years, outcome))
        outcome = outcome.model_copy(update={"passes": all(check.passes for check in assessment.checks)})
    return Judgement(prepared, site, lives, assessment, bond, outcome)


def judge_with(prepared: Prepared, values: Answer) -> Judgement | None:
    """The judgement with some dotted keys changed, or None if the scenario would then be refused."""
    try:
        return judge(prepared.with_values(values))
    except (ScenarioError, InputError):
        return None
