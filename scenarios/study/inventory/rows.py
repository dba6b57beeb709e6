"""Each row of an inventory as a scenario. All are checked first, and every fault is reported at once."""

from typing import Any, NamedTuple

from openpyxl.utils import get_column_letter

from climate_data.tables.cells import fold
from climate_data.tables.grid import Cell
from reports.study_data import InventorySheet, SheetCell
from scenarios.assessment.read_inputs import Preparer
from scenarios.errors import ScenarioError, at_key
from scenarios.format.scenario import Scenario, with_full_paths
from scenarios.format.study_tables import MAX_POINTS
from scenarios.study.inventory.faults import Faults
from scenarios.study.inventory.headings import NAME, REMARK, key_in, nearest_heading
from scenarios.study.inventory.keys import kinds_of, nearest_key
from scenarios.study.inventory.other_rows import refuse_other_unit
from scenarios.study.inventory.row_checks import RowChecker
from scenarios.study.inventory.sheet import Sheet, read_sheet
from scenarios.study.inventory.tables import shared_tables
from scenarios.study.inventory.values import CellReader, refuse_unusable, takes_number
from scenarios.study.planning import PointPlan, Values
from simulate.facts.messages import Message

_TOTALS = ("total", "totals", "grand total", "sum", "summe", "mean", "average", "計", "合計", "小計", "総計", "平均")


class _Opened(NamedTuple):
    """A sheet whose headings have been read."""

    sheet: Sheet
    faults: Faults
    # The index of each key's column
    columns: dict[str, int]
    # None where the members have no names
    name_column: int | None
    reader: CellReader


def plan_inventory(scenario: Scenario, preparer: Preparer) -> tuple[InventorySheet, Sheet, list[PointPlan]]:
    """Return the sheet as the result stores it, the sheet as it was read, and a plan for each member.

    Raises one ScenarioError with every fault of every row.
    """
    sheet, faults, columns, name_column, reader = _opened(scenario)
    names = _member_names(sheet, name_column, faults)
    base = {key: table for key, table in shared_tables(scenario).items() if key not in ("sweep", "title")}
    checker = RowChecker(scenario, base, preparer)
    plans = []
    stored_rows = []
    for number, row in sheet.rows.items():
        filled_columns = {key: column for key, column in columns.items() if row[column].text}
        # As they were typed, and with their paths in full
        typed_values = {}
        values = {}
        for key, column in filled_columns.items():
            with faults.at(number, column):
                typed_values[key] = reader.value(row[column], key)
                reader.refuse_missing(typed_values[key], key)
                values[key] = with_full_paths(typed_values[key], reader.folder, key)

        checked = checker.check(values, is_whole=len(values) == len(filled_columns))
        for fault in checked.faults:
            faults.add(number, columns.get(fault.key or ""), fault.cause)
        if checked.prepared is not None and number in names:
            place = _member_place(sheet, number, names[number])
            plans.append(PointPlan.of(names[number], typed_values, place, checked.prepared))
        stored_rows.append(_stored_row(row, {columns[key]: value for key, value in typed_values.items()}))
    faults.refuse_any()
    stored = InventorySheet(
        file=sheet.source.name, headings=sheet.headings, rows=stored_rows, row_numbers=list(sheet.rows)
    )
    return stored, sheet, plans


def row_values(scenario: Scenario) -> list[Values]:
    """Return for each row the cells that can be read, with their paths in full. No file that a cell names is opened."""
    sheet, faults, columns, _, reader = _opened(scenario)
    all_values = []
    for number, row in sheet.rows.items():
        values = {}
        for key, column in columns.items():
            if row[column].text:
                with faults.at(number, column):
                    values[key] = with_full_paths(reader.value(row[column], key), reader.folder, key)
        all_values.append(values)
    return all_values


def _opened(scenario: Scenario) -> _Opened:
    """Return the sheet that a scenario's sweep names, with its columns and the faults of its headings."""
    assert scenario.sweep is not None
    path = scenario._folder / scenario.sweep["file"]
    with at_key("sweep.file"):
        sheet = read_sheet(path, scenario.sweep.get("sheet"))
        if not 0 < len(sheet.rows) <= MAX_POINTS:
            cause = Message(
                "inventory.member-count",
                "{name} has {members:,} members; give 1 to {most:,}, one in each row",
                name=path.name,
                members=len(sheet.rows),
                most=MAX_POINTS,
            )
            raise ScenarioError(cause)
    faults = Faults(sheet)
    columns = _columns(sheet, faults)
    name_column = columns.pop(NAME, None)
    for number, row in sheet.units.items():
        for key, column in columns.items():
            with faults.at(number, column):
                refuse_other_unit(row[column], key)
    numeric_columns = [column for key, column in columns.items() if takes_number(key)]
    numeric_cells = [row[column] for column in numeric_columns for row in sheet.rows.values()]
    reader = CellReader.of(path.parent, numeric_cells, sheet.separator)
    return _Opened(sheet, faults, columns, name_column, reader)


def _columns(sheet: Sheet, faults: Faults) -> dict[str, int]:
    """Return the index of the column of names and of each key, and record the faults of the other columns."""
    columns: dict[str, int] = {}
    for column, heading in enumerate(sheet.headings):
        key = key_in(heading)
        if not key:
            _record_cells_without_heading(sheet, column, faults)
        elif key in columns:
            cause = Message(
                "inventory.heading-twice",
                "is also the heading of column {letter}; remove one",
                letter=get_column_letter(columns[key] + 1),
            )
            faults.add(sheet.heading_row, column, cause)
        elif key == NAME or kinds_of(key):
            columns[key] = column
        elif not key.startswith(REMARK):
            faults.add(sheet.heading_row, column, _unknown_heading(heading))
    return columns


def _record_cells_without_heading(sheet: Sheet, column: int, faults: Faults) -> None:
    """Record a fault for each filled cell of a column that has no heading."""
    cause = Message("inventory.no-heading", "has no heading; give it one, or remove the cell or the extra separator")
    for number, row in sheet.rows.items():
        if row[column].text:
            faults.add(number, column, cause)


def _unknown_heading(heading: str) -> Message:
    """Return the cause for a heading that is no key, with the nearest key if there is one."""
    key = key_in(heading)
    nearest = NAME if key == "title" else nearest_key(key)
    is_spelt_as_key = heading.isascii() and not any(sign in heading for sign in ",(")
    if not is_spelt_as_key or nearest is None:
        nearest = nearest_heading(heading) or nearest
    if nearest:
        return Message(
            "inventory.unknown-key-nearest",
            'unknown key; did you mean "{nearest}"? To keep a column of your own, start its heading with {sign}',
            nearest=nearest,
            sign=REMARK,
        )
    return Message(
        "inventory.unknown-key",
        "unknown key; `thermofatigue sheet` lists them. To keep a column of your own, start its heading with {sign}",
        sign=REMARK,
    )


def _member_names(sheet: Sheet, name_column: int | None, faults: Faults) -> dict[int, str]:
    """Return each member's name by the number of its row. A row whose name is at fault is left out."""
    rows_by_name: dict[str, int] = {}
    for number, row in sheet.rows.items():
        cell = Cell() if name_column is None else row[name_column]
        name = cell.text.replace("\n", " ") or Message("inventory.unnamed-member", "Row {row}", row=number)
        with faults.at(number, name_column or 0):
            # A name such as =A1 is text, whatever the program that wrote it made of it.
            refuse_unusable(cell, but="unsaved formula")
            _refuse_bad_name(name, rows_by_name)
            rows_by_name[name] = number
    return {number: name for name, number in rows_by_name.items()}


def _refuse_bad_name(name: str, rows_by_name: dict[str, int]) -> None:
    """Refuse a name such as "Total", or one that an earlier row has."""
    if fold(name).rstrip(":") in _TOTALS:
        cause = Message(
            "inventory.row-of-totals",
            '"{name}" looks like a row of totals; remove the row, or rename the member',
            name=name,
        )
        raise ScenarioError(cause)
    if name in rows_by_name:
        cause = Message(
            "inventory.name-twice",
            '"{name}" is also the name in row {row}; give each member its own',
            name=name,
            row=rows_by_name[name],
        )
        raise ScenarioError(cause)


def _member_place(sheet: Sheet, row: int, name: str) -> Message:
    return Message("inventory.member-place", '{file}, row {row} ("{name}")', file=sheet.source.name, row=row, name=name)


def _stored_row(row: list[Cell], values_by_column: dict[int, Any]) -> list[SheetCell]:
    """Return a row for the workbook of results: what was read as a number as that, and all else as it was typed."""
    stored: list[SheetCell] = []
    for column, cell in enumerate(row):
        value = values_by_column.get(column)
        stored.append(value if isinstance(value, int | float) else cell.value)
    return stored
