"""Takes the probabilities and the inspection plan through the places other than the detail that is assessed."""

from dataclasses import replace

from scenarios.assessment.place_search import lives_that_may_govern, rank
from scenarios.assessment.read_inputs import Prepared
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.assessment import Assessment
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.monte_carlo.inspection_plan import PlannedPlace, plan_inspections
from simulate.monte_carlo.many_lives import Problem
from simulate.monte_carlo.run import Outcome, run_monte_carlo
from simulate.monte_carlo.workers import Workers
from simulate.results.monte_carlo import InspectionPlanResult

_HIDDEN = Message(
    "plan.hidden-under-plate",
    "Inspections after the repair are taken to reach the bare steel only. If the steel under the plate can be "
    "inspected too, name the place under it in detail.location.",
)
_ALL_SEEN = Message(
    "plan.all-places-seen",
    "Each inspection must cover every place on the member, also under the plate, as detail.accessible says it can.",
)
_NOT_RESOLVED = Message(
    "plan.not-resolved",
    "The inspection plan is uncertain: too few trials fail to show that it meets its target. Raise monte_carlo.lives.",
)
_HEAVY_PAST = Message(
    "plan.heavy-past-not-safe",
    "A heavy past is not the safe side for an inspection plan. A detail that survived it counts as strong, so a "
    "lighter past can need more inspections. Try the lightest past that is plausible too.",
)


def _reaches_under_plate(assessed: SteelLife) -> bool:
    """Whether `detail.accessible` speaks of steel under the plate: at the location that is named, or the usual one."""
    loaded = assessed.loaded
    scenario = loaded.scenario
    if all(place.is_covered for place in scenario.member.places):
        return True
    return loaded.place.is_covered and loaded.location == (scenario.detail.location or scenario.member.usual_location)


def _is_hidden(life: SteelLife, assessed: SteelLife) -> bool:
    """Whether a place cannot be inspected after the repair."""
    return life.loaded.place.is_covered and not _reaches_under_plate(assessed)


def problem_at(prepared: Prepared, life: SteelLife, assessed: SteelLife) -> Problem:
    """What to simulate at the place of `life`. If it is hidden, only the inspections up to the repair saw it."""
    problem = prepared.problem(life.loaded)
    if not _is_hidden(life, assessed):
        return problem
    before_repair = tuple((years, method) for years, method in problem.inspected.found_nothing if years <= 0)
    return replace(problem, inspected=replace(problem.inspected, found_nothing=before_repair))


def _other_lives(lives: list[SteelLife]) -> list[SteelLife]:
    """The other places whose chance of failure may be higher than the assessed detail's."""
    assessed, *others = lives
    scenario = assessed.loaded.scenario
    others = [life for life in others if life.counted is not None]
    if not scenario.inspections and scenario.inspection_plan is None:
        return [life for life in others if rank(life) < rank(assessed.under_the_loads())]
    if assessed.loaded.place.is_covered:
        return others
    covered = [place for place in assessed.loaded.at_every_place() if place.place.is_covered]
    for worst_hidden in lives_that_may_govern(covered, assessed.site)[:1]:
        if all(life.loaded.location != worst_hidden.loaded.location for life in others):
            others.append(worst_hidden)
    return others


def _simulate(prepared: Prepared, life: SteelLife, assessed: SteelLife, workers: Workers) -> Outcome:
    """The trials at a place other than the detail that is assessed."""
    assert life.counted is not None
    problem = problem_at(prepared, life, assessed)
    problem = replace(problem, settings=problem.settings.model_copy(update={"sensitivity": False}))
    return run_monte_carlo(problem, workers, life.counted, illustrate=False)


def _name(life: SteelLife) -> Message:
    return life.loaded.scenario.member.locations[life.loaded.location]


def _add_probability(assessment: Assessment, life: SteelLife, there: Outcome, at_detail: Outcome) -> None:
    """Record another place's probability of failure, and warn if it is higher than that of the detail."""
    probability = there.result.with_thermal.failure_probability
    key = f"{life.loaded.location.replace('-', '_')}_failure_probability"
    assessment.add(
        key, Message("place.probability", "Probability of failure of {place}", place=_name(life)), probability
    )
    if probability > at_detail.result.with_thermal.failure_probability:
        assessment.warn(
            Message(
                "place.more-likely-to-fail",
                "Failure is more likely at {place} than at the detail that is assessed: {probability:.2g} within "
                "{years} years.",
                place=_name(life),
                probability=probability,
                years=there.result.years,
            )
        )


def _plan(places: list[PlannedPlace], years: int, findings: Findings) -> InspectionPlanResult:
    """The plan for all these places. What the reader must know of it is added to `findings`."""
    plan = plan_inspections(places, years)
    if not plan.resolved:
        findings.warn(_NOT_RESOLVED)
    if places[0].trials.limits.prior.any():
        findings.warn(_HEAVY_PAST)
    return plan


def through_every_place(
    prepared: Prepared, lives: list[SteelLife], at_detail: Outcome, workers: Workers, assessment: Assessment
) -> InspectionPlanResult | None:
    """Add the probabilities of other places that may be worse to `assessment`, and return any plan for them all.

    `at_detail` is the run at the first of `lives`. There is no plan if almost no detail would stand at some place.
    """
    assessed = lives[0]
    scenario = prepared.scenario
    others = _other_lives(lives)
    places = []
    if at_detail.conditioned_trials is not None:
        can_be_inspected = not _is_hidden(assessed, assessed)
        places.append(PlannedPlace(at_detail.conditioned_trials, _name(assessed), can_be_inspected))
    for life in others:
        is_hidden = _is_hidden(life, assessed)
        there = _simulate(prepared, life, assessed, workers)
        _add_probability(assessment, life, there, at_detail)
        if there.conditioned_trials is not None:
            places.append(PlannedPlace(there.conditioned_trials, _name(life), can_be_inspected=not is_hidden))
        elif scenario.inspection_plan is not None:
            assessment.warn(
                Message(
                    "plan.other-place-cracked",
                    "No inspections are planned, because almost no detail at {place} would have survived this far.",
                    place=_name(life),
                )
            )
    if others and scenario.detail.accessible and scenario.member.is_repaired:
        assessment.assume(_ALL_SEEN if _reaches_under_plate(assessed) else _HIDDEN)
    if scenario.inspection_plan is None or len(places) <= len(others):
        return None
    return _plan(places, at_detail.result.years, assessment)
