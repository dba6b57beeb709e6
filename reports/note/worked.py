"""The worked calculation, and the checks that it leads to."""

from collections.abc import Iterator
from itertools import groupby

from reports import wording
from reports.key_words import label, unit_words
from reports.note.blocks import Block, Cell, Flagged, Grid, Steps
from reports.note.first_page import utilisation_text
from reports.result import Result
from reports.templates.words import WORDS
from simulate.facts.messages import Message
from simulate.results.member import Check


def calculation(result: Result) -> Iterator[Block]:
    """The steps under their headings, and then the table of design checks."""
    if result.worked:
        yield _introduction(result)
        for heading, steps in groupby(result.worked.steps, lambda step: step.heading):
            yield Steps(heading, list(steps))
    if result.checks:
        yield _checks(result.checks)


def _introduction(result: Result) -> str:
    """The paragraph that says where the detail is, what makes up its stress, and how to read a step."""
    place = Message("note.detail-place", "The detail is at {place}.", place=result.member_sheet.location)
    if result.is_repaired:
        stress = Message(
            "note.stress-repaired",
            "Its stress, with tension positive, is the permanent stress, plus the live stress factor times the loads' "
            "stress in the bare steel, plus the stress for each degree above the bonding temperature.",
        )
    elif result.feels_temperature:
        stress = Message(
            "note.stress-restrained",
            "Its stress, with tension positive, is the permanent stress, plus the loads' stress, plus the stress for "
            "each degree above the temperature with no thermal stress.",
        )
    else:
        stress = Message(
            "note.stress-plain",
            "Its stress, with tension positive, is the permanent stress, plus the live stress factor times the loads' "
            "stress.",
        )
    reading = Message(
        "note.steps-explained",
        "Each result is the value that the calculation used, rounded. A table of Miner's sum gives its own sum, "
        "which is then compared with that value. A value with no formula is an input, or comes from the source "
        "beneath it.",
    )
    return wording.sentences(place, stress, reading)


def _checks(checks: list[Check]) -> Grid:
    """A row for each design check."""
    header = [
        Message("note.design-check", "Design check"),
        Message("note.demand", "Demand"),
        Message("note.capacity", "Capacity"),
        label("unit"),
        Message("note.utilisation", "Utilisation"),
        Message("note.result", "Result"),
    ]
    rows: list[list[Cell]] = []
    for check in checks:
        demand, capacity = wording.demand_and_capacity(check)
        outcome = WORDS["passes"] if check.passes else Flagged(WORDS["fails"])
        rows.append([check.name, demand, capacity, unit_words(check.unit), utilisation_text(check), outcome])
    return Grid(header, rows, heading=Message("note.check-outcomes", "Each check's outcome"))
