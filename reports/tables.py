"""The result's tables, at full precision, as CSV files and one workbook.

The CSV files are in English, with keys as their headings. In another language the workbook has words for those.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from reports import study, study_table, wording
from reports.key_words import label
from reports.language import in_english
from reports.measures import KNOWN, outcomes
from reports.note.inventory import BARE_LIFE, REPAIRED_LIFE
from reports.note.studies import DESIGN_CHECKS, WHAT_GOVERNS
from reports.result import Result
from reports.study_data import StudyPoint
from reports.summary.first_screen import first_screen
from reports.summary.status import open_questions
from reports.workbook import MEMBERS, csv_file, workbook
from simulate.facts.messages import Message
from simulate.results.base import ResultModel
from simulate.results.member import Chart

# Parts of the names of figures that plain steel does not have
_OF_A_REPAIR = ("bare_", "thermal_", "damage_increase", "life_reduction", "live_stress_factor")

NamedTable = tuple[str, pd.DataFrame]


def table_files(result: Result) -> dict[str, bytes]:
    """The CSV files and results.xlsx, by their names."""
    is_inventory = study.is_inventory(result)
    named_tables = _of_inventory(result) if is_inventory else _of_run(result)
    tables = {name: table for name, table in named_tables if not table.empty}
    if _has_one_case(result):
        tables = {name: _without_cases(table) for name, table in tables.items()}
    with in_english():  # Some of the summary's sentences are worded as soon as they are made.
        csv_tables = tables | {"summary": _summary(result)}
    files = {f"{name}.csv": csv_file(table) for name, table in csv_tables.items() if name != MEMBERS}
    steps = result.worked.steps if result.worked and not is_inventory else []
    files["results.xlsx"] = workbook(tables, steps)
    return files


def _has_one_case(result: Result) -> bool:
    """Whether the result is of steel alone that is free to expand, whose three cases are the same."""
    return not result.feels_temperature and not result.study


def _without_cases(table: pd.DataFrame) -> pd.DataFrame:
    """A table with the rows of one case only, and no column that names it."""
    if "case" not in table:
        return table
    return table[table["case"] == "with_thermal"].drop(columns="case")


def _figures(result: Result) -> list[tuple[str, float]]:
    """The figures that end the summary, with their keys. An inventory has none of its own."""
    if study.is_inventory(result):
        return []
    if not _has_one_case(result):
        return list(outcomes(result).items())
    figures = [(key.removeprefix("with_thermal_"), value) for key, value in outcomes(result).items()]
    return [(key, value) for key, value in figures if not any(part in key for part in _OF_A_REPAIR)]


def _summary(result: Result) -> pd.DataFrame:
    """The first screen, the assumptions and the main figures, one to a row."""
    screen = first_screen(result)
    rows: list[tuple[str, Any]] = [
        (label("title"), result.title),
        (Message("workbook.answer", "Answer"), screen.answer),
    ]
    rows += screen.findings
    rows += [(Message("workbook.failed-check", "Failed check"), text) for text in screen.failed_checks]
    rows += [(Message("workbook.warning", "Warning"), text) for text in screen.warnings]
    rows += [(Message("workbook.assumption", "Assumption"), text) for text in result.assumptions]
    rows += _figures(result)
    return pd.DataFrame(rows, columns=["item", "value"], dtype=object)


def _blank_if_missing(text: str) -> str:
    return "" if text == wording.MISSING else text


def _life_cell(life: study.Life) -> float | str:
    """A life in years, or in words where it is not a number."""
    return life.years if math.isfinite(life.years) else _blank_if_missing(life.figure)


def _beside(point: StudyPoint, rank: int) -> dict[str, Any]:
    """A member's results for the user's own sheet, by their headings."""
    figures = outcomes(point)
    return {
        Message("workbook.rank", "Rank (1 is worst)"): rank,
        BARE_LIFE: _life_cell(study.bare_life(point)),
        REPAIRED_LIFE: _life_cell(study.repaired_life(point)),
        WHAT_GOVERNS: _blank_if_missing(study.governing(point)),
        DESIGN_CHECKS: study.checks_word(point),
        Message("workbook.failed-checks", "Failed checks"): study.failed_checks(point),
        Message("workbook.open-questions", "Open questions"): wording.sentences(*open_questions(point.verdict)),
        Message("workbook.bond-assessed", "Bond assessed"): wording.yes_or_no(study.has_bond(point)),
        KNOWN["bond_fatigue_use"].label: figures.get("bond_fatigue_use"),
        KNOWN["damage_increase_percent"].label: figures.get("damage_increase_percent"),
        Message("workbook.warnings", "Warnings"): wording.sentences(*point.warnings),
    }


def _members(result: Result) -> pd.DataFrame:
    """The user's sheet of members, with the results of each beside its row."""
    points = study.points_of(result)
    sheet = study.sheet_of(result)
    assert sheet is not None
    results = list(map(_beside, points, study.ranks(points)))
    headings = pd.Index([*sheet.headings, *results[0]], dtype=object)
    rows = [[*given, *beside.values()] for given, beside in zip(sheet.rows, results, strict=True)]
    return pd.DataFrame(rows, columns=headings, dtype=object)


def _study(result: Result) -> pd.DataFrame:
    """The study's table, in which a key that a case leaves alone has a message."""
    table = study_table.frame(result)
    for key in study.swept_keys(study.points_of(result)):
        if not pd.api.types.is_numeric_dtype(table[key]):
            table[key] = _with_messages(table[key], [study_table.AS_WRITTEN])
    return table


def _with_messages(column: "pd.Series[Any]", messages: Iterable[str]) -> "pd.Series[Any]":
    """A column in which the English of each of these messages is the message again."""
    message_by_english = {message: message for message in messages}
    return pd.Series([message_by_english.get(cell, cell) for cell in column], column.index, dtype=object)


def _of_inventory(result: Result) -> Iterator[NamedTable]:
    """The tables of an inventory, in the order of their sheets."""
    points = study.worst_first(study.points_of(result))
    yield MEMBERS, _members(result)
    yield "summary", _summary(result)
    yield "study", _study(result).sort_values("rank")
    checks = [{"case": point.name, **dict(check)} for point in points for check in point.checks]
    yield "checks", pd.DataFrame(checks, dtype=object)
    yield "inputs", _records(result.inputs)


def _of_run(result: Result) -> Iterator[NamedTable]:
    """The tables of any other result, in the order of their sheets."""
    yield "summary", _summary(result)
    yield "checks", _records(result.checks)
    if result.study:
        yield "study", _study(result)
    if search := result.solve:
        tried = search.trials.copy()
        if "obstacle" in tried:
            tried["obstacle"] = _with_messages(tried["obstacle"], search.obstacles)
        yield "solve_trials", tried
    yield "inputs", _records(result.inputs)
    yield "member", _records(result.member_sheet.quantities)
    yield "member_charts", _chart_points(result.member_sheet.charts)
    yield "load_summary", _records(result.loads)
    if result.superposition:
        yield "thermal_cycles", result.superposition.cycles
    if run := result.monte_carlo:
        yield "damage_spectrum", run.spectrum
        yield "by_year", run.by_year
        yield "life_distribution", run.life_distribution
        yield "sensitivity", _records(run.sensitivity)
        yield "lives", run.every_life.to_dataframe(dim_order=["life", "case"]).reset_index()


def _records(models: Sequence[ResultModel]) -> pd.DataFrame:
    """A row for each model, and a column for each field."""
    return pd.DataFrame([dict(model) for model in models], dtype=object)


def _chart_points(charts: Sequence[Chart]) -> pd.DataFrame:
    """A row for each point of each chart."""
    rows = []
    for chart in charts:
        names = _with_messages(chart.data["series"], chart.series)
        for name, x, y in zip(names, chart.data["x"], chart.data["y"], strict=True):
            rows.append([chart.name, name, float(x), float(y), chart.x_label, chart.y_label])
    return pd.DataFrame(rows, columns=["chart", "series", "x", "y", "x_label", "y_label"], dtype=object)
