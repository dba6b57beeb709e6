"""Checks that a scenario's past, its inspections and its member fit together."""

from collections.abc import Sequence

from scenarios.errors import ScenarioError
from simulate.facts.messages import Message
from simulate.fatigue.detail import Detail
from simulate.life.past import History
from simulate.members.base import Member
from simulate.monte_carlo.inspections import Inspection, InspectionPlan
from simulate.monte_carlo.settings import MonteCarlo
from simulate.sampling.distributions import Distribution

_MOST_LIVES = 10_000


def check_history(member: Member, detail: Detail, *, has_loads: bool, has_weather: bool) -> None:
    """Raise ScenarioError unless the damage of the years in [history] can be worked out for this member."""
    if member.crack_path() is not None:
        cause = Message(
            "scenario.history-of-crack",
            "a cracked plate's past is in the length of its crack already; remove [history]",
        )
        raise ScenarioError(cause, key="history")
    if member.is_restrained and not has_weather:
        cause = Message(
            "scenario.restrained-past-needs-weather",
            "the past of restrained steel needs weather in time; give [climate] a file or site in place of ranges_c",
        )
        raise ScenarioError(cause, key="history")
    if not has_loads or detail.curve is None:
        cause = Message("scenario.history-needs-loads", "its damage needs [[loads]] and a detail.curve; add them")
        raise ScenarioError(cause, key="history")


def check_inspections(
    inspections: Sequence[Inspection],
    plan: InspectionPlan | None,
    history: History | None,
    member: Member,
    detail: Detail,
    simulation: MonteCarlo | None,
    *,
    has_uncertainty: bool,
) -> None:
    """Raise ScenarioError, with the key at fault, unless the inspections and their plan can be simulated."""
    table = "inspections" if inspections else "inspection_plan"
    if simulation is None:
        cause = Message(
            "scenario.inspections-need-simulation",
            "it changes probabilities, which need a simulation; add [monte_carlo]",
        )
        raise ScenarioError(cause, key=table)
    if simulation.lives > _MOST_LIVES:
        cause = Message(
            "scenario.inspections-too-many-trials",
            "is limited to {most:,} trials; lower monte_carlo.lives",
            most=_MOST_LIVES,
        )
        raise ScenarioError(cause, key=table)
    if member.crack_path() is None and detail.design_curve().slope != 3:
        cause = Message(
            "scenario.inspections-need-slope-3",
            "the crack's depth is known only for an S-N slope of 3; remove the table",
        )
        raise ScenarioError(cause, key=table)
    has_scatter = detail.scatter_log10 or isinstance(detail.miner_limit, Distribution) or has_uncertainty
    if plan and not has_scatter:
        cause = Message(
            "scenario.plan-needs-scatter",
            "with no scatter a failure is certain or impossible; give detail.scatter_log10",
        )
        raise ScenarioError(cause, key="inspection_plan")
    _check_years(inspections, history, member, detail, simulation.years)
    if plan and not detail.accessible:
        raise ScenarioError(_plan_out_of_reach(member), key="inspection_plan")


def _check_years(
    inspections: Sequence[Inspection], history: History | None, member: Member, detail: Detail, assessed_years: int
) -> None:
    """Refuse an inspection outside the years of service, in a year when the detail is hidden, or listed twice.

    With a history the years are calendar years, and without one they count from now.
    """
    first_assessed_year = history.repaired if history else 0
    earlier_years = set()
    for index, inspection in enumerate(inspections):
        key = f"inspections.{index}.year"
        year = inspection.year
        if history and year < history.opened:
            cause = Message(
                "scenario.inspection-before-opening",
                "{year:g} is before the opening in {opened}; give a calendar year",
                year=year,
                opened=history.opened,
            )
            raise ScenarioError(cause, key=key)
        if year >= first_assessed_year + assessed_years:
            raise ScenarioError(_too_late(year, assessed_years, has_history=history is not None), key=key)
        if year > first_assessed_year and not detail.accessible:
            raise ScenarioError(_inspection_out_of_reach(member, year), key=key)
        if year in earlier_years:
            cause = Message(
                "scenario.inspection-twice",
                "{year:g} is listed twice, and a second look is not independent; keep the better",
                year=year,
            )
            raise ScenarioError(cause, key=key)
        earlier_years.add(year)


def _too_late(year: float, assessed_years: int, *, has_history: bool) -> Message:
    """Return the cause for an inspection after the years that are assessed."""
    if has_history:
        return Message(
            "scenario.inspection-too-late",
            "{year:g} is not within the {years} years assessed; correct it, or raise monte_carlo.years",
            year=year,
            years=assessed_years,
        )
    return Message(
        "scenario.inspection-too-late-without-history",
        "{year:g} is not within the {years} years assessed; give years from now, or add a [history]",
        year=year,
        years=assessed_years,
    )


def _inspection_out_of_reach(member: Member, year: float) -> Message:
    """Return the cause for an inspection of a detail that is not marked as accessible."""
    if member.is_repaired:
        return Message(
            "scenario.inspection-under-cfrp",
            "in {year:g} nothing can be seen under CFRP; if it can be inspected from now on, "
            "set detail.accessible = true",
            year=year,
        )
    return Message(
        "scenario.inspection-out-of-reach",
        "in {year:g} the detail is taken as out of reach; if it can be inspected from now on, "
        "set detail.accessible = true",
        year=year,
    )


def _plan_out_of_reach(member: Member) -> Message:
    """Return the cause for a plan to inspect a detail that is not marked as accessible."""
    if member.is_repaired:
        return Message(
            "scenario.plan-under-cfrp",
            "nothing can be seen under CFRP; if it can be inspected from now on, set detail.accessible = true",
        )
    return Message(
        "scenario.plan-out-of-reach",
        "the detail is taken as out of reach; if it can be inspected from now on, set detail.accessible = true",
    )
