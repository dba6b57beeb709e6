"""The sections that only the note of an inventory has."""

from collections.abc import Iterator

from reports import study, wording
from reports.figures.inventory import maps_and_bars
from reports.key_words import choice_words
from reports.note import basis
from reports.note.blocks import Block, Cell, Described, Figures, Grid
from reports.note.studies import DESIGN_CHECKS, WHAT_GOVERNS, checks_cell
from reports.result import Result
from reports.study_data import StudyPoint
from reports.summary.inventory import member_count
from simulate.facts.messages import Message

BARE_LIFE = Message("note.bare-life", "Design life bare (years)")
REPAIRED_LIFE = Message("note.repaired-life", "Design life repaired (years)")


def _member(point: StudyPoint, sheet_row: int) -> Described:
    """The cell with a member's name, over its row in the user's sheet, its type and its site."""
    facts = [choice_words("member.type", point.member.type)]
    if point.site and point.site.name:
        facts.append(point.site.name)
    return Described(point.name or "", Message("note.member-row", "Row {row}: {facts}", row=sheet_row, facts=facts))


def ranking(result: Result) -> Iterator[Block]:
    """The members on a map and in a table, worst first."""
    points = study.points_of(result)
    sheet = study.sheet_of(result)
    assert sheet is not None
    yield Message(
        "note.inventory-explained",
        "{file} has {members}. Each is the scenario with the cells of its row. "
        "results.xlsx is that sheet with the results beside it.",
        file=sheet.file,
        members=member_count(len(points)),
    )
    yield Figures(*maps_and_bars(result))
    rows: list[list[Cell]] = []
    for rank, sheet_row, point in sorted(zip(study.ranks(points), sheet.row_numbers, points, strict=True)):
        lives = [study.bare_life(point).figure, study.repaired_life(point).figure]
        rows.append([_member(point, sheet_row), str(rank), *lives, study.governing(point), checks_cell(point)])
    header = [
        Message("note.member", "Member"),
        Message("note.rank", "Rank"),
        BARE_LIFE,
        REPAIRED_LIFE,
        WHAT_GOVERNS,
        DESIGN_CHECKS,
    ]
    note = Message(
        "note.ranking-explained",
        "Worst first: those that are not OK, then those with open questions, then the rest. Within each group the "
        "shortest design life comes first, and of lives that are used up, the one with the most damage from the past. "
        "A life of over {horizon:,.0f} years is no forecast.",
        horizon=wording.horizon_years(),
    )
    yield Grid(header, rows, note=note)


def shared_assumptions(result: Result) -> Iterator[Block]:
    """The assumptions that hold for every member."""
    yield Message("note.shared-assumptions", "These hold for every member. Each member's own note adds its own.")
    yield from basis.assumptions(result.model_copy(update={"monte_carlo": None}))
