"""The section on a bridge code's own fatigue check, and on what a repair and temperature change in it."""

from collections.abc import Iterator
from itertools import groupby

from reports import wording
from reports.note.blocks import Block, Cell, Grid, Steps
from reports.result import Result
from simulate.facts.messages import Message
from simulate.results.base import CASE_LABELS, CASES, Case
from simulate.results.life import DesignLife, SteelResult


def section(result: Result) -> Iterator[Block]:
    """The code's steps for the steel alone, and then the design life with each thing that the code leaves out."""
    if result.code is None or not result.code.steps:
        return
    yield Message(
        "note.code-introduction",
        "This is the code's own check, for the steel alone and without temperature. "
        "The worked calculation then finds the design life under the same load.",
    )
    for heading, steps in groupby(result.code.steps, lambda step: step.heading):
        yield Steps(heading, list(steps))
    if result.steel is not None:
        yield _changes(result, result.steel)


def _case_names(result: Result, steel: SteelResult) -> dict[Case, Message]:
    """The cases that differ for this member, with their names."""
    if result.is_repaired:
        return {case: CASE_LABELS[case] for case in CASES}
    names: dict[Case, Message] = {"without_thermal": Message("note.code-steel-alone", "The steel alone")}
    if steel.with_thermal.test.thermal_range_mpa:
        names["with_thermal"] = Message("note.code-with-temperature", "With temperature")
    return names


def _row(name: Message, life: DesignLife) -> list[Cell]:
    """One case's largest range, limit, first year's damage and design life."""
    test = life.test
    years = Message("note.code-unlimited", "unlimited") if life.years is None else wording.life(life.years)
    return [
        name,
        wording.number(test.range_mpa),
        wording.number(test.limit_mpa),
        wording.number(life.damage_per_year),
        years,
    ]


def _changes(result: Result, steel: SteelResult) -> Grid:
    """A row for the steel alone, for the repair, and for temperature, as far as the member has them."""
    header = [
        Message("note.code-case", "Case"),
        Message("note.code-largest-range", "Largest range (MPa)"),
        Message("note.code-limit", "Limit (MPa)"),
        Message("note.code-damage", "Damage in the first year"),
        Message("note.code-life", "Design life (years)"),
    ]
    rows = []
    for case, name in _case_names(result, steel).items():
        life = getattr(steel, case)
        if life is not None:
            rows.append(_row(name, life))
    if result.is_repaired:
        heading = Message("note.code-changes", "What the repair and temperature change")
    else:
        heading = Message("note.code-lives", "The life under this load")
    note = Message(
        "note.code-lives-note",
        "Each life is that of the steel under all loads, after any past and with growth. Where the stress changes "
        "sign, the damage also pairs one vehicle's peak with another's trough, so it can exceed the code's sum.",
    )
    return Grid(header, rows, heading=heading, note=note)
