"""A sweep's points: their names in words, their lives and their order."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from reports import wording
from reports.errors import ReportError
from reports.measures import KNOWN, labelled, life_years
from reports.run_data import RunData
from reports.status import STATUS_WORDS, is_failure, shown_status
from reports.study_data import InventorySheet, KeyName, StudyPoint
from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.life import Status

_SITE = "climate.site"
# A list longer than this may be cut short, so it starts with the worst.
SHORT_LIST = 12
_MOST_NAMED = 3
# By the verdict's `governed_by`
_WHY_NO_LIFE = {
    "not-established": Message("words.not-established", "not established"),
    "not-assessed": Message("words.not-assessed", "not assessed"),
}
_BOND = Message("words.bond", "bond")
_GOVERNING = {"steel": Message("words.steel", "steel"), "bond": _BOND, "not-established": _BOND}
_WORST_STATUS_FIRST = ("not-ok", "open", "ok")


@dataclass(frozen=True)
class Life:
    """A life in years: infinite if unlimited, and NaN if there is none to give."""

    years: float
    # What stands in its place if it is NaN
    why_none: str = wording.MISSING

    @property
    def figure(self) -> str:
        """The life for a column whose heading has the unit."""
        return self.why_none if math.isnan(self.years) else wording.life(finite(self.years))

    @property
    def with_unit(self) -> str:
        """The life for a sentence."""
        return self.why_none if math.isnan(self.years) else wording.life_in_years(finite(self.years))


def points_of(result: RunData) -> list[StudyPoint]:
    return result.study or []


def sheet_of(result: RunData) -> InventorySheet | None:
    """The user's sheet of members, or None if the result is not of an inventory."""
    return result.sweep.sheet if result.sweep else None


def is_inventory(result: RunData) -> bool:
    return sheet_of(result) is not None


def is_named(points: Sequence[StudyPoint]) -> bool:
    """Whether the points are named cases or members, and not a grid of values."""
    return any(point.name is not None for point in points)


def member_named(result: RunData, name: str) -> StudyPoint:
    """The member of an inventory that has this name. Raises ReportError if there is none."""
    if not is_inventory(result):
        raise ReportError(
            Message(
                "results.not-an-inventory",
                "These results are not of an inventory, so they have no members; give [sweep] a file",
            )
        )
    members = {point.name or "": point for point in points_of(result)}
    if name in members:
        return members[name]
    nearest = get_close_matches(str(name), members, n=1)
    if nearest:
        raise ReportError(
            Message(
                "results.member-misspelt",
                'There is no member "{name}"; did you mean "{nearest}"?',
                name=name,
                nearest=nearest[0],
            )
        )
    raise ReportError(
        Message("results.no-such-member", 'There is no member "{name}"; study.csv lists the names', name=name)
    )


def swept_keys(points: Sequence[StudyPoint]) -> list[str]:
    """The dotted keys that any point sets, in the order first met."""
    return list(dict.fromkeys(key for point in points for key in point.values))


def _key_name(result: RunData, key: str) -> KeyName:
    """The words and the unit of a swept key. In results of version 0.1 the key stands for its words."""
    if result.sweep and key in result.sweep.keys:
        return result.sweep.keys[key]
    unit = next((item.unit for item in result.inputs if item.key == key), "")
    return KeyName(words=key, unit=unit)


def key_label(result: RunData, key: str) -> str:
    """The heading of a swept key's column or axis, with its unit."""
    name = _key_name(result, key)
    return labelled(name.words, name.unit)


def value_text(point: StudyPoint, key: str) -> str:
    """The value that a point gives a key, without its unit. A built-in station goes by its proper name."""
    value = point.values.get(key)
    if key == _SITE and point.site and point.site.name and "." not in str(value):
        return point.site.name
    return wording.input_value(value)


def changes(result: RunData, point: StudyPoint) -> str:
    """The values that a point sets, each with its name and unit. It is empty if the point sets none."""
    settings = []
    for key in point.values:
        setting = value_text(point, key)
        if key != _SITE:
            name = _key_name(result, key)
            value = wording.with_unit(setting, name.unit)
            setting = Message("words.name-and-value", "{name} {value}", name=name.words, value=value)
        settings.append(setting)
    return wording.with_commas(settings)


def label(result: RunData, point: StudyPoint) -> str:
    """A point's name, or else the values that it sets."""
    return point.name or changes(result, point)


def some_labels(result: RunData, points: Sequence[StudyPoint]) -> Message:
    """The labels of the first few points, and how many more there are."""
    labels = wording.with_semicolons(label(result, point) for point in points[:_MOST_NAMED])
    if len(points) <= _MOST_NAMED:
        return labels
    return Message(
        "words.labels-and-more", "{labels}; and {more:,} more", labels=labels, more=len(points) - _MOST_NAMED
    )


def life_measure(points: Sequence[StudyPoint]) -> str:
    """The name of the life that the points are compared by. Results stored by version 0.1 have no design life."""
    if points[0].verdict:
        return KNOWN["design_life_years"].words
    if points[0].monte_carlo:
        return KNOWN["with_thermal_life_p50_years"].words
    return Message("measure.life-by-hand", "life by hand")


def life_of(point: StudyPoint) -> Life:
    """The life that a point is compared by."""
    governed_by = point.verdict.governed_by if point.verdict else ""
    return Life(life_years(point), _WHY_NO_LIFE.get(governed_by, wording.MISSING))


def bare_life(point: StudyPoint) -> Life:
    """A member's design life without CFRP."""
    if point.bond is None:
        return life_of(point)
    if point.steel is None or point.steel.bare is None:
        return Life(math.nan)
    years = point.steel.bare.years
    return Life(math.inf if years is None else years)


def repaired_life(point: StudyPoint) -> Life:
    """A member's design life with its CFRP."""
    if point.bond is None:
        return Life(math.nan, Message("words.no-repair", "no repair"))
    return life_of(point)


def governing(point: StudyPoint) -> str:
    """The word for what ends the life, or keeps one from being given."""
    governed_by = point.verdict.governed_by if point.verdict else ""
    return _GOVERNING.get(governed_by, wording.MISSING)


def fails_a_check(point: StudyPoint) -> bool:
    return not all(check.passes for check in point.checks)


def failing(points: Sequence[StudyPoint]) -> list[StudyPoint]:
    return [point for point in points if fails_a_check(point)]


def failed_checks(point: StudyPoint) -> Message:
    """The names of the checks that a point fails."""
    return wording.with_semicolons(check.name for check in point.checks if not check.passes)


def checks_word(point: StudyPoint) -> Message:
    """The outcome of a point in a word or two. Passed checks alone do not make a pass."""
    status = shown_status(point.verdict)
    if status is not None:
        return STATUS_WORDS[status]
    if status_of(point) == "not-ok":
        return Message("words.checks-fail", "FAIL")
    if point.checks:
        return Message("words.checks-pass", "pass")
    return wording.NONE


def has_lives(points: Sequence[StudyPoint]) -> bool:
    return any(point.steel or point.monte_carlo or point.superposition or point.steel for point in points)


def has_bond(point: StudyPoint) -> bool:
    """Whether the point's bond was assessed."""
    return point.bond is not None and point.bond.assessed


def status_of(point: StudyPoint) -> Status:
    """A point's status. For results stored without one, a failure is "not-ok" and all else is "open"."""
    if point.verdict is not None and point.verdict.status is not None:
        return point.verdict.status
    return "not-ok" if is_failure(point.verdict, point.checks) else "open"


def _merit(point: StudyPoint) -> tuple[int, float, int, float, float]:
    """A key for sorting that is larger for a better point: by status, life, failed checks, past and bond."""
    years = life_years(point)
    # Lives that differ only in digits nobody sees count as equal.
    seen_years = -1.0 if math.isnan(years) else float(f"{years:.4g}")
    failed = sum(not check.passes for check in point.checks)
    utilisation = point.bond.fatigue_use if point.bond else None
    # Lives that are used up are all 0, so only the past tells them apart.
    past_damage = point.past_damage if years == 0 else None
    status = _WORST_STATUS_FIRST.index(status_of(point))
    return status, seen_years, -failed, -(past_damage or 0.0), -(utilisation or 0.0)


def worst_first(points: Sequence[StudyPoint]) -> list[StudyPoint]:
    """The points that are not OK, then the open ones, then the rest. Within each, the shortest life comes first."""
    return sorted(points, key=_merit)


def listed(points: Sequence[StudyPoint]) -> list[StudyPoint]:
    """The points as a table lists them: worst first if many, else longest life first, or as given if without lives."""
    if len(points) > SHORT_LIST:
        return worst_first(points)
    if has_lives(points):
        return sorted(points, key=_merit, reverse=True)
    return list(points)


def ranks(points: Sequence[StudyPoint]) -> list[int]:
    """The rank of each point, from 1 for the worst."""
    rank_by_identity = {id(point): rank for rank, point in enumerate(worst_first(points), start=1)}
    return [rank_by_identity[id(point)] for point in points]
