"""The verdict: the shortest design life, what ends it, and whether the checks pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.bond import BondResult
from simulate.results.life import CautiousVerdict, Verdict
from simulate.results.member import Check

REQUIRED_LIFE = Message("required-life", "Required life against the design life")


@dataclass(frozen=True)
class PlaceLife:
    """The steel's design life at one place on the member. It is infinite if unlimited."""

    key: str
    name: Message
    years: float


def verdict(
    steel_years: float | None,
    other_places: Sequence[PlaceLife],
    bond: BondResult | None,
    checks: Sequence[Check],
) -> Verdict:
    """Find the shortest of the steel's lives and the bond's, and whether all checks pass.

    `steel_years` is the design life at the detail that was assessed: infinite if unlimited, and None if not assessed.
    """
    passes = all(check.passes for check in checks) if checks else None
    if bond is not None and bond.outcome == "not-established":
        return Verdict(design_life_years=None, governed_by="not-established", passes=passes)
    if steel_years is None:
        return Verdict(design_life_years=None, governed_by="not-assessed", passes=passes)

    shortest_years = min([steel_years, *(place.years for place in other_places)])
    bond_years = bond.design_life_years if bond is not None else None
    if bond_years is not None and bond_years < shortest_years:
        return Verdict(design_life_years=bond_years, governed_by="bond", passes=passes)
    if math.isinf(shortest_years):
        return Verdict(design_life_years=None, governed_by="unlimited", passes=passes)

    # Of equal lives, one that has a place's name comes first.
    for place in other_places:
        if place.years == shortest_years:
            return Verdict(
                design_life_years=place.years, governed_by="steel", passes=passes, place=place.name, place_key=place.key
            )
    return Verdict(design_life_years=steel_years, governed_by="steel", passes=passes)


def established_years(outcome: Verdict | CautiousVerdict) -> float:
    """The design life as one number for comparing: 0 if not established, and infinite if nothing is known to end it."""
    if outcome.governed_by == "not-established":
        return 0.0
    return math.inf if outcome.design_life_years is None else outcome.design_life_years


def is_failure(outcome: Verdict | CautiousVerdict) -> bool:
    """Whether a check fails, or the life is used up or not established. A required life is one of the checks."""
    return outcome.passes is False or established_years(outcome) == 0


def required_life_check(required_years: float, outcome: Verdict) -> Check:
    """The check that the design life is at least as long as required."""
    years = established_years(outcome)
    passes = required_years <= years
    return Check(name=REQUIRED_LIFE, demand=required_years, capacity=finite(years), unit="years", passes=passes)
