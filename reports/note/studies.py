"""The note's section on a sweep."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from reports import study, study_table, wording
from reports.figures import study as figures
from reports.measures import KNOWN, Measure, labelled, outcomes
from reports.note import hand_method
from reports.note.blocks import Block, Cell, Figures, Flagged, Grid
from reports.note.climate import WARMING_EXPLAINED
from reports.note.fatigue import CASE, LIFE_SPAN, failure_within, life_span
from reports.result import Result
from reports.study_data import StudyPoint
from reports.wording import MISSING, number, plain, sentences
from simulate.facts.messages import Message
from simulate.results.base import finite
from simulate.results.life import SuperpositionResult
from simulate.results.monte_carlo import MonteCarloResult

DESIGN_CHECKS = Message("note.design-checks", "Design checks")
WHAT_GOVERNS = Message("note.what-governs", "What governs")
_MOST_ROWS = 200
# Figures that the table has in any case
_TABULATED = ("damage_increase_percent", "superposition_life_years", "superposition_damage_increase")

# Gives a point's cell
Column = Callable[[StudyPoint], Cell]


def section(result: Result) -> Iterator[Block]:
    """The cases of a sweep, in figures and in a table."""
    points = result.study
    if not points:
        return
    yield _introduction(points)
    if any("warming" in key for key in study.swept_keys(points)):
        yield WARMING_EXPLAINED
    yield Figures(*figures.comparisons(result))
    label_columns = _label_columns(result, points)
    columns = label_columns | _outcome_columns(result, points)
    rows = [[cell_of(point) for cell_of in columns.values()] for point in study.listed(points)[:_MOST_ROWS]]
    yield Grid(list(columns), rows, text_columns=len(label_columns), note=sentences(*_notes(points)))
    if study.is_named(points):
        nothing = Message("note.changes-nothing", "nothing")
        changes = [[point.name or "", study.changes(result, point) or nothing] for point in points[:_MOST_ROWS]]
        yield Grid([CASE, Message("note.what-it-changes", "What it changes")], changes, text_columns=2)


def _introduction(points: list[StudyPoint]) -> str:
    """The paragraph that says how many cases there are, and what the rest of the note describes."""
    if any(point.monte_carlo for point in points) and "monte_carlo.seed" not in study.swept_keys(points):
        size = Message.counted(
            "note.paired-study",
            "The study has {count:,} case.",
            "The study has {count:,} cases, run on the same random numbers so that differences between them come "
            "from the inputs.",
            count=len(points),
        )
    else:
        size = Message.counted(
            "note.study", "The study has {count:,} case.", "The study has {count:,} cases.", count=len(points)
        )
    rest = Message(
        "note.rest-is-as-written",
        "The sections after this one describe the scenario as written, before any value is swept.",
    )
    return sentences(size, rest)


def _notes(points: list[StudyPoint]) -> Iterator[Message]:
    """The sentences under the table of cases."""
    if len(points) > study.SHORT_LIST:
        yield Message("note.worst-first", "Worst first.")
    elif study.has_lives(points):
        yield Message("note.longest-first", "Longest life first.")
    if study.has_lives(points):
        yield Message("note.lives-with-temperature", "Lives are with temperature.")
    if any(point.monte_carlo and point.monte_carlo.with_thermal.lives_extrapolated for point in points):
        yield Message("note.lives-extrapolated", "Those longer than the years simulated are extrapolated.")
    if len(points) > _MOST_ROWS:
        yield Message("note.first-rows", "These are the first {rows}; study.csv has them all.", rows=_MOST_ROWS)


def _label_columns(result: Result, points: list[StudyPoint]) -> dict[str, Column]:
    """The columns that tell the cases apart, by their headings."""
    if study.is_named(points):
        return {CASE: partial(study.label, result)}
    return {study.key_label(result, key): partial(study.value_text, key=key) for key in study.swept_keys(points)}


def _outcome_columns(result: Result, points: list[StudyPoint]) -> dict[str, Column]:
    """The columns of results, by their headings."""
    columns: dict[str, Column] = {}
    if study.has_lives(points):
        columns[_life_heading(points)] = lambda point: study.life_of(point).figure
        if any(map(study.has_bond, points)):
            columns[WHAT_GOVERNS] = study.governing
        columns |= _simulated_columns(points) or _hand_columns(points)
    for measure in figures.measures(result, study_table.frame(result)):
        if measure.column not in _TABULATED:
            columns.setdefault(measure.label, partial(_outcome, measure))
    if any(point.checks for point in points):
        columns[DESIGN_CHECKS] = checks_cell
    return columns


def _life_heading(points: list[StudyPoint]) -> str:
    """The heading of the life that the cases are compared by."""
    if points[0].verdict and points[0].superposition and not any(point.monte_carlo for point in points):
        return Message("note.design-life-by-hand", "Design life by hand (years)")
    return labelled(study.life_measure(points), "years")


def _simulated_columns(points: list[StudyPoint]) -> dict[str, Column]:
    """The columns of the simulation, by their headings. There are none if no case was simulated."""

    def column(cell_of: Callable[[MonteCarloResult], str]) -> Column:
        return lambda point: cell_of(point.monte_carlo) if point.monte_carlo else MISSING

    periods = {point.monte_carlo.years for point in points if point.monte_carlo}
    if not periods:
        return {}
    if len(periods) == 1:
        failure = failure_within(periods.pop())
    else:
        failure = Message("note.failure-within-years-run", "Failure within the years run")
    median = KNOWN["with_thermal_life_p50_years"].label
    return {
        median: column(lambda run: wording.case_life(run.with_thermal, "p50", run.years)),
        LIFE_SPAN: column(lambda run: life_span(run.with_thermal, run.years)),
        KNOWN["damage_increase_percent"].title: column(lambda run: wording.percent(run.damage_increase_percent)),
        failure: column(lambda run: wording.case_probability(run.with_thermal)),
    }


def _hand_columns(points: list[StudyPoint]) -> dict[str, Column]:
    """The columns of the hand method, by their headings. There are none if no case used it."""
    if not any(point.superposition for point in points):
        return {}

    def column(cell_of: Callable[[SuperpositionResult], str]) -> Column:
        return lambda point: cell_of(point.superposition) if point.superposition else MISSING

    return {
        hand_method.ADDED_DAMAGE: column(lambda hand: number(hand.damage_increase)),
        hand_method.LIFE_LOST: column(hand_method.years_lost),
    }


def _outcome(measure: Measure, point: StudyPoint) -> str:
    """The cell for one of a point's figures."""
    value = outcomes(point).get(measure.column, math.nan)
    if measure.is_life and not math.isnan(value):
        return wording.life(finite(value))
    return plain(value, 3)


def checks_cell(point: StudyPoint) -> Cell:
    """The outcome of a point's checks, with the names of any that fail."""
    if study.fails_a_check(point):
        return Flagged(Message("note.failed-checks", "FAILS: {checks}", checks=study.failed_checks(point)))
    if study.status_of(point) == "not-ok":
        return Flagged(study.checks_word(point))
    return study.checks_word(point)
