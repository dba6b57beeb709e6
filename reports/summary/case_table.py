"""The terminal's short table of a sweep's cases, or of an inventory's members."""

from reports import study, wording
from reports.columns import to_left, to_right
from reports.key_words import capital
from reports.language import phrase, say
from reports.measures import KNOWN
from reports.run_data import RunData
from reports.study import SHORT_LIST
from reports.study_data import StudyPoint
from simulate.facts.messages import Message


def table_lines(result: RunData) -> list[str]:
    """The lines of the table in the reader's language, and an empty one. There are none without lives to compare."""
    points = study.points_of(result)
    if study.is_inventory(result):
        lines = _member_lines(points)
    elif study.has_lives(points):
        lines = _case_lines(result, points)
    else:
        return []
    if len(points) > SHORT_LIST:
        lines.append(
            "  " + phrase("summary.more-rows", "and {more:,} more, in study.csv", more=len(points) - SHORT_LIST)
        )
    return [*lines, ""]


def _member_lines(points: list[StudyPoint]) -> list[str]:
    """The heading, and a line for each of the worst members."""

    def line(life: str, bare: str, governs: str, checks: str, name: str) -> str:
        return f"{to_right(life, 16)}{to_right(bare, 16)}  {to_left(governs, 8)} {to_left(checks, 7)} {say(name)}"

    heading = line(
        KNOWN["design_life_years"].title,
        Message("summary.column-bare", "Bare"),
        Message("summary.column-governs", "Governs"),
        Message("summary.column-checks", "Checks"),
        Message("summary.column-member", "Member"),
    )
    lines = [heading]
    for point in study.worst_first(points)[:SHORT_LIST]:
        life = study.life_of(point).with_unit
        bare = study.bare_life(point).with_unit
        lines.append(line(life, bare, study.governing(point), study.checks_word(point), point.name or ""))
    return lines


def _case_lines(result: RunData, points: list[StudyPoint]) -> list[str]:
    """The heading, and a line for each of the first cases."""

    def columns(life: str, added_damage: str) -> str:
        return to_right(life, 16) + to_right(added_damage, 30)

    lines = [columns(capital(study.life_measure(points)), KNOWN["damage_increase_percent"].title)]
    for point in study.listed(points)[:SHORT_LIST]:
        figures = columns(study.life_of(point).with_unit, _added_damage(point))
        lines.append(f"{figures}  {say(study.label(result, point))}")
    return lines


def _added_damage(point: StudyPoint) -> str:
    """What temperature adds: in percent from a simulation, or to the damage sum by the hand method."""
    if point.monte_carlo:
        return wording.percent(point.monte_carlo.damage_increase_percent)
    if point.superposition:
        return wording.number(point.superposition.damage_increase)
    return wording.MISSING
