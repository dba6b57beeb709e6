"""Each row of an inventory as a scenario. All are checked first, and every fault is reported at once."""

import re
from typing import Any

from openpyxl.utils import get_column_letter
from pydantic import ValidationError

from climate_data.tables.cells import fold
from climate_data.tables.grid import Cell
from reports.study_data import InventorySheet, SheetCell
from scenarios.assessment.read_inputs import Prepared, Preparer
from scenarios.errors import ScenarioError, located
from scenarios.format.dotted_keys import TAG_KEYS, Tables, overlap
from scenarios.format.scenario import Scenario, with_full_paths
from scenarios.format.study_tables import MAX_POINTS
from scenarios.format.validation import causes
from scenarios.study.inventory.faults import REFUSALS, Faults
from scenarios.study.inventory.keys import kinds_of, nearest_key
from scenarios.study.inventory.sheet import NAME, Sheet, key_in, read_sheet
from scenarios.study.inventory.tables import held, row_tables, shared_tables
from scenarios.study.inventory.values import REMOVED, CellReader, refuse_unusable, takes_number
from scenarios.study.planning import PointPlan, Values

# Starts the heading of a column that is the user's own
REMARK = "#"
_TOTALS = ("total", "totals", "grand total", "sum", "summe", "mean", "average", "計", "合計", "平均")


def _columns(sheet: Sheet, faults: Faults) -> dict[str, int]:
    """Of the name and of each key."""
    columns: dict[str, int] = {}
    for column, key in enumerate(map(key_in, sheet.headings)):
        problem = None
        if not key:
            for number in (number for number, row in sheet.rows.items() if row[column].text):
                faults.add(number, column, "has no heading; give it one, or remove the cell or the extra separator")
        elif key in columns:
            problem = f"is also the heading of column {get_column_letter(columns[key] + 1)}; remove one"
        elif key == NAME or kinds_of(key):
            columns[key] = column
        elif not key.startswith(REMARK):
            nearest = NAME if key == "title" else nearest_key(key)
            guess = f' did you mean "{nearest}"?' if nearest else " `thermofatigue sheet` lists them."
            problem = f"unknown key;{guess} To keep a column of your own, start its heading with {REMARK}"
        if problem:
            faults.add(sheet.heading_row, column, problem)
    return columns


def _attempt(scenario: Scenario, tables: Tables, preparer: Preparer) -> Prepared | list[tuple[str, str]]:
    """Or else each key at fault, which may be empty, and its cause."""
    try:
        Scenario.model_validate(tables)
    except ValidationError as failure:
        return list(causes(Scenario, failure))
    return preparer.prepare(Scenario.from_tables(tables, scenario._source, scenario._folder))


def _blamed(key: str, cause: str, values: Values, base: Tables) -> tuple[str | None, str]:
    """The key of the one cell that a fault can be put down to, and the fault in words."""
    start, _, rest = cause.partition(": ")
    if not key and kinds_of(start):
        key, cause = start, rest
    if key in values:
        return key, cause
    near = [own for own in values if not key or overlap(own, key)]
    words = re.findall(r"\w[\w.]*\w", cause)
    named = [own for word in words for own in near if own.endswith(f".{word}") or f'"{values[own]}"' in cause]
    within = [own for own in near if key.startswith(f"{own}.")]
    files = [own for own in near if own.endswith(".file") and str(values[own]).rpartition("/")[2] in cause]
    blamed = next(iter(within or files or named), None)
    for own in (f"{key}.{word}".lstrip(".") for word in words):
        if own not in values and kinds_of(own) and held(base, own) is not None:
            cause += f' (a cell of "{REMOVED}" under {own} takes the scenario\'s value away)'
            break
    return blamed, f"{key}: {cause}" if key and (within or not blamed) else cause


def _check_row(
    scenario: Scenario, base: Tables, values: Values, preparer: Preparer, is_whole: bool
) -> Prepared | list[tuple[str | None, str]]:
    """Or else the faults of its cells. One hides others, so the row is tried again without those that are bad."""
    faults: list[tuple[str | None, str]] = []
    while True:
        try:
            found = _attempt(scenario, row_tables(base, values), preparer)
        except REFUSALS as error:
            found = [("", str(error))]
        if isinstance(found, Prepared):
            return found if is_whole else faults
        # Without a cell, what is missing from a table as a whole proves nothing.
        blamed = [_blamed(*fault, values, base) for fault in found if is_whole or fault[0] in values or not fault[0]]
        faults += [(key, cause) for key, cause in blamed if key or is_whole]
        bad = {key for key, _ in blamed if key}
        if not bad or any(key.endswith(TAG_KEYS) for key in bad):
            return faults
        values, is_whole = {key: value for key, value in values.items() if key not in bad}, False


def _names(sheet: Sheet, column: int | None, faults: Faults) -> dict[int, str]:
    """By row."""
    rows: dict[str, int] = {}
    for number, row in sheet.rows.items():
        cell = Cell() if column is None else row[column]
        name = " ".join(cell.text.split("\n")) or f"Row {number}"
        with faults.at(number, column or 0):
            # A name such as =A1 is text, whatever the program that wrote it made of it.
            refuse_unusable(cell, but="unsaved formula")
            if fold(name).rstrip(":") in _TOTALS:
                raise ScenarioError(f'"{name}" looks like a row of totals; remove the row, or rename the member')
            if rows.setdefault(name, number) != number:
                raise ScenarioError(f'"{name}" is also the name in row {rows[name]}; give each member its own')
    return {number: name for name, number in rows.items()}


def _kept(cell: Cell, value: Any) -> SheetCell:
    """For the workbook of results: a number as a number, and all else as it was typed."""
    return value if isinstance(value, int | float) else cell.value


def _opened(scenario: Scenario) -> tuple[Sheet, Faults, dict[str, int], CellReader]:
    assert scenario.sweep is not None
    path = scenario._folder / scenario.sweep["file"]
    with located("sweep.file"):
        sheet = read_sheet(path, scenario.sweep.get("sheet"))
        if not 0 < len(sheet.rows) <= MAX_POINTS:
            raise ScenarioError(
                f"{path.name} has {len(sheet.rows):,} members; give 1 to {MAX_POINTS:,}, one in each row"
            )
    faults = Faults(sheet)
    columns = _columns(sheet, faults)
    numeric = [row[column] for key, column in columns.items() if takes_number(key) for row in sheet.rows.values()]
    return sheet, faults, columns, CellReader.of(path.parent, numeric, sheet.separator)


def row_values(scenario: Scenario) -> list[Values]:
    """The cells that can be read, with their paths in full. It opens the sheet, and no file that a cell names."""
    sheet, faults, columns, reader = _opened(scenario)
    found: list[Values] = []
    for number, row in sheet.rows.items():
        found.append({})
        for key, column in columns.items():
            if key != NAME and row[column].text:
                with faults.at(number, column):
                    found[-1][key] = with_full_paths(reader.value(row[column], key), reader.folder, key)
    return found


def plan_inventory(scenario: Scenario, preparer: Preparer) -> tuple[InventorySheet, Sheet, list[PointPlan]]:
    sheet, faults, columns, reader = _opened(scenario)
    file, names = sheet.source.name, _names(sheet, columns.pop(NAME, None), faults)
    base = {key: table for key, table in shared_tables(scenario).items() if key not in ("sweep", "title")}
    plans, kept = [], []
    for number, row in sheet.rows.items():
        filled = {key: column for key, column in columns.items() if row[column].text}
        typed, values = {}, {}
        for key, column in filled.items():
            with faults.at(number, column):
                typed[key] = reader.value(row[column], key)
                reader.refuse_missing(typed[key], key)
                values[key] = with_full_paths(typed[key], reader.folder, key)
        found = _check_row(scenario, base, values, preparer, is_whole=len(values) == len(filled))
        if isinstance(found, Prepared):
            name = names.get(number)
            plans.append(PointPlan.of(name, typed, f'{file}, row {number} ("{name}")', found))
        else:
            for at, cause in found:
                faults.add(number, columns.get(at or cause.partition(":")[0]), cause)
        by_column = {columns[key]: value for key, value in typed.items()}
        kept.append([_kept(cell, by_column.get(column)) for column, cell in enumerate(row)])
    faults.refuse_any()
    stored = InventorySheet(file=file, headings=sheet.headings, rows=kept, row_numbers=list(sheet.rows))
    return stored, sheet, plans
