"""Checks that a scenario's past, its inspections and its member fit together."""

from collections.abc import Sequence

from simulate.fatigue.detail import Detail
from simulate.life.past import History
from simulate.members.base import Member
from simulate.monte_carlo.inspections import Inspection, InspectionPlan
from simulate.monte_carlo.settings import MonteCarlo
from simulate.sampling.distributions import Distribution

_MOST_LIVES = 10_000


def check_history(history: History, member: Member, detail: Detail, has_loads: bool) -> None:
    if member.crack_path() is not None:
        raise ValueError("history: a cracked plate's past is in its crack_half_length_mm already; remove [history]")
    if not has_loads or detail.curve is None:
        raise ValueError("history: its damage needs [[loads]] and a detail.curve; add them")


def check_inspections(
    made: Sequence[Inspection],
    plan: InspectionPlan | None,
    history: History | None,
    member: Member,
    detail: Detail,
    simulation: MonteCarlo | None,
    has_uncertainty: bool,
) -> None:
    """Raises ValueError, naming the key."""
    table, start = "inspections" if made else "inspection_plan", history.repaired if history else 0
    if simulation is None:
        raise ValueError(f"{table}: it changes probabilities, which need a simulation; add [monte_carlo]")
    if simulation.lives > _MOST_LIVES:
        raise ValueError(f"{table}: is limited to {_MOST_LIVES:,} lives; lower monte_carlo.lives")
    if member.crack_path() is None and detail.design_curve().slope != 3:
        raise ValueError(f"{table}: the crack's depth is known only for an S-N slope of 3; remove the table")
    if plan and not (detail.scatter_log10 or isinstance(detail.miner_limit, Distribution) or has_uncertainty):
        raise ValueError(
            "inspection_plan: with no scatter a failure is certain or impossible; give detail.scatter_log10"
        )
    hidden = (
        "nothing can be seen under CFRP; " if member.is_repaired else "the detail is taken as out of reach; "
    ) + "if it can be inspected from now on, set detail.accessible = true"
    for index, inspection in enumerate(made):
        key, year = f"inspections.{index}.year", inspection.year
        if history and year < history.opened:
            raise ValueError(f"{key}: {year:g} is before the opening in {history.opened}; give a calendar year")
        if year >= start + simulation.years:
            remedy = "correct it, or raise monte_carlo.years" if history else "give years from now, or add a [history]"
            raise ValueError(f"{key}: {year:g} is not within the {simulation.years} years assessed; {remedy}")
        if year > start and not detail.accessible:
            raise ValueError(f"{key}: in {year:g} {hidden}")
        if year in (other.year for other in made[:index]):
            raise ValueError(f"{key}: {year:g} is listed twice, and a second look is not independent; keep the better")
    if plan and not detail.accessible:
        raise ValueError(f"inspection_plan: {hidden}")
