"""The result's tables, at full precision, as CSV files and one workbook."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from reports import study, wording, worked_sheet
from reports.measures import KNOWN, outcomes
from reports.result import Result
from reports.study_data import StudyPoint
from reports.summary.first_screen import first_screen
from reports.summary.studies import checks_word
from simulate.results.base import ResultModel
from simulate.results.monte_carlo import MonteCarloResult
from simulate.results.worked import Step

# A spreadsheet takes a CSV field that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")
_MOST_CELL_CHARACTERS = 32_000
# A larger table is left to its CSV file: the workbook would take seconds to write.
_MOST_SHEET_CELLS = 50_000
# The user's own sheet, which only the workbook has
_MEMBERS = "members"
_OF_A_REPAIR = "bare_|thermal_|damage_increase|life_reduction|live_stress_factor"

Cell = str | float | bool | None


def table_files(result: Result) -> dict[str, bytes]:
    found = _of_inventory(result) if study.is_inventory(result) else _tables(result)
    tables = {name: table for name, table in found if not table.empty}
    if not result.is_repaired and not result.study:
        tables = {name: _one_case(name, table) for name, table in tables.items()}
    return {f"{name}.csv": csv_file(table) for name, table in tables.items() if name != _MEMBERS} | {
        "results.xlsx": workbook(
            tables, result.worked.steps if result.worked and not study.is_inventory(result) else ()
        )
    }


def _one_case(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Plain steel's three cases are the same, so its tables have one, without a name."""
    if name == "summary":
        items = table["item"].str.removeprefix("with_thermal_")
        return table.assign(item=items)[~items.str.contains(_OF_A_REPAIR)]
    return table[table["case"] == "with_thermal"].drop(columns="case") if "case" in table else table


def _summary(result: Result, figures: dict[str, float]) -> pd.DataFrame:
    found = first_screen(result)
    summary: list[tuple[str, Any]] = [("Title", result.title), ("Answer", found.answer), *found.findings]
    summary += [("Failed check", text) for text in found.failed_checks]
    summary += [("Warning", text) for text in found.warnings]
    summary += [("Assumption", text) for text in result.assumptions]
    return pd.DataFrame([*summary, *figures.items()], columns=["item", "value"])


def _beside(point: StudyPoint, rank: int) -> dict[str, Any]:
    """A member's results, for the user's own sheet. A life that is not a number is given in words."""
    figures = outcomes(point)
    bare, repaired = (
        years if math.isfinite(years) else text.strip(wording.MISSING) for years, text in study.bare_and_repaired(point)
    )
    return {
        "Rank (1 is worst)": rank,
        "Design life bare (years)": bare,
        "Design life repaired (years)": repaired,
        "What governs": study.governing(point).strip(wording.MISSING),
        "Design checks": checks_word(point),
        "Failed checks": study.failed_checks(point),
        "Bond assessed": "yes" if study.has_bond(point) else "no",
        **{KNOWN[name].label: figures.get(name) for name in ("bond_fatigue_use", "damage_increase_percent")},
        "Warnings": " ".join(point.warnings),
    }


def _of_inventory(result: Result) -> Iterator[tuple[str, pd.DataFrame]]:
    points, sheet = study.points_of(result), study.sheet_of(result)
    assert sheet is not None
    beside = pd.DataFrame(map(_beside, points, study.ranks(points)), dtype=object)
    yield _MEMBERS, pd.concat([pd.DataFrame(sheet.rows, columns=sheet.headings, dtype=object), beside], axis=1)
    yield "summary", _summary(result, {})
    yield "study", study.frame(result).sort_values("rank")
    checks = [{"case": point.name, **dict(check)} for point in study.worst_first(points) for check in point.checks]
    yield "checks", pd.DataFrame(checks, dtype=object)
    yield "inputs", _records(result.inputs)


def _tables(result: Result) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "summary", _summary(result, outcomes(result))
    yield "checks", _records(result.checks)
    if result.study:
        yield "study", study.frame(result)
    if result.solve:
        yield "solve_trials", result.solve.trials
    yield "inputs", _records(result.inputs)
    yield "member", _records(result.member_sheet.quantities)
    if charts := result.member_sheet.charts:
        labelled = [
            chart.data.assign(chart=chart.name, x_label=chart.x_label, y_label=chart.y_label) for chart in charts
        ]
        yield "member_charts", pd.concat(labelled)[["chart", "series", "x", "y", "x_label", "y_label"]]
    yield "load_summary", _records(result.loads)
    if result.superposition:
        yield "thermal_cycles", result.superposition.cycles
    if run := result.monte_carlo:
        yield "damage_spectrum", run.spectrum
        yield "by_year", run.by_year
        yield "life_distribution", run.life_distribution
        yield "sensitivity", _records(run.sensitivity)
        yield "lives", _lives(run)


def _records(models: Sequence[ResultModel]) -> pd.DataFrame:
    return pd.DataFrame([dict(model) for model in models], dtype=object)


def _lives(run: MonteCarloResult) -> pd.DataFrame:
    return run.every_life.to_dataframe(dim_order=["life", "case"]).reset_index()


def _cell(value: Any) -> Cell:
    if isinstance(value, list | dict):
        value = wording.input_value(value)
    if isinstance(value, str):
        return wording.shortened(wording.printable(value), _MOST_CELL_CHARACTERS)
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def _rows(table: pd.DataFrame) -> Iterator[list[Cell]]:
    yield [_cell(name) for name in table.columns]
    for row in zip(*(column.tolist() for _, column in table.items()), strict=True):
        yield [_cell(value) for value in row]


def csv_file(table: pd.DataFrame) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in _rows(table)
    )
    # Without the byte-order mark, Excel reads the file in the system's code page.
    return text.getvalue().encode("utf-8-sig")


def workbook(tables: dict[str, pd.DataFrame], steps: Sequence[Step] = ()) -> bytes:
    """A sheet for each table, and after the first of them one for the worked calculation."""
    book = Workbook(write_only=True)
    for name, table in tables.items():
        if table.size > _MOST_SHEET_CELLS and name not in ("study", _MEMBERS):
            table = pd.DataFrame({"note": [f"This table has {len(table):,} rows: open {name}.csv."]})
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        if name == _MEMBERS:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table) + 1}"
        for index, column in enumerate(zip(*_rows(table.head(100)), strict=True), start=1):
            longest = max(len(cell) if isinstance(cell, str) else 10 for cell in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(
                longest + 3, 90 if len(table.columns) < 4 else 45
            )
        for index, row in enumerate(_rows(table)):
            sheet.append([_text_cell(sheet, cell, index == 0) if isinstance(cell, str) else cell for cell in row])
    if steps:
        _add_worked(book.create_sheet("worked", 1), steps)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _add_worked(sheet: Any, steps: Sequence[Step]) -> None:
    for index in range(1, 10):
        sheet.column_dimensions[get_column_letter(index)].width = 60 if index == 1 else 26
    for index, row in enumerate(worked_sheet.rows(steps)):
        is_heading = index == 0 or len(row) == 1
        cells = [_text_cell(sheet, wording.printable(c), is_heading) if isinstance(c, str) else c for c in row]
        sheet.append([cell.text if isinstance(cell, worked_sheet.Formula) else cell for cell in cells])


def _text_cell(sheet: Any, text: str, is_header: bool) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # openpyxl would store a leading "=" as a formula.
    cell.number_format = "@"  # Excel would make a number or a date of "001" or "1-2" when the cell is edited.
    if is_header:
        cell.font = Font(bold=True)
    return cell
