"""Tables as the cells of a CSV file, which is in English, or of a workbook, which is in the reader's language."""

import csv
import io
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from reports import formula_sheet, wording
from reports.column_words import in_words, sheet_title
from reports.columns import columns_of
from reports.key_words import unit_words
from simulate.facts.messages import Message
from simulate.results.worked import Step

# The user's own sheet, which only the workbook has
MEMBERS = "members"
# A spreadsheet takes a CSV field that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")
_MOST_CELL_CHARACTERS = 32_000
# A larger table is left to its CSV file: the workbook would take seconds to write.
_MOST_SHEET_CELLS = 50_000

Cell = str | float | bool | None


def _cell(value: Any, as_text: Callable[[str], str]) -> Cell:
    """A value as a spreadsheet can hold it. NaN is an empty cell, and infinity is a text."""
    if isinstance(value, list | dict):
        value = wording.input_value(value)
    if isinstance(value, str):
        return wording.shortened(as_text(value), _MOST_CELL_CHARACTERS)
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def _rows(table: pd.DataFrame, as_text: Callable[[str], str]) -> Iterator[list[Cell]]:
    """The headings, and then each row. `as_text` words and cleans each text."""
    yield [_cell(name, as_text) for name in table.columns]
    columns = [column.tolist() for _, column in table.items()]
    for row in zip(*columns, strict=True):
        yield [_cell(value, as_text) for value in row]


def _not_a_formula(cell: Cell) -> Cell:
    """The cell, with an apostrophe in front if a spreadsheet would evaluate its text."""
    if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell


def csv_file(table: pd.DataFrame) -> bytes:
    """The bytes of a CSV file that Excel opens as it is."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_not_a_formula, row) for row in _rows(table, wording.without_controls))
    # Without the byte-order mark, Excel reads the file in the system's code page.
    return text.getvalue().encode("utf-8-sig")


def workbook(tables: dict[str, pd.DataFrame], steps: Sequence[Step] = ()) -> bytes:
    """The bytes of an xlsx file with a sheet for each table, and after the first one for the worked calculation.

    A message in a table is put into the reader's language. It survives only in a column whose dtype is object.
    """
    book = Workbook(write_only=True)
    for name, table in tables.items():
        if table.size > _MOST_SHEET_CELLS and name not in ("study", MEMBERS):
            pointer = Message(
                "workbook.too-large", "This table has {rows:,} rows: open {file}.", rows=len(table), file=f"{name}.csv"
            )
            table = pd.DataFrame({"note": [pointer]}, dtype=object)
        if "unit" in table and name != MEMBERS:
            table = table.assign(unit=pd.Series(list(map(unit_words, table["unit"])), table.index, dtype=object))
        sheet = book.create_sheet(sheet_title(name))
        if name == MEMBERS:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table) + 1}"
        _add_table(sheet, table if name == MEMBERS else in_words(table))
    if steps:
        _add_worked(book.create_sheet(sheet_title("worked"), 1), steps)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _add_table(sheet: Any, table: pd.DataFrame) -> None:
    """Fill an empty sheet, with its columns wide enough for the first hundred rows."""
    sheet.freeze_panes = "A2"
    widest = 90 if len(table.columns) < 4 else 45
    first_rows = _rows(table.head(100), wording.printable)
    for number, column in enumerate(zip(*first_rows, strict=True), start=1):
        longest = max(columns_of(cell) if isinstance(cell, str) else 10 for cell in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(longest + 3, widest)
    for index, row in enumerate(_rows(table, wording.printable)):
        sheet.append([_text_cell(sheet, cell, is_bold=index == 0) if isinstance(cell, str) else cell for cell in row])


def _add_worked(sheet: Any, steps: Sequence[Step]) -> None:
    """Fill an empty sheet with the worked calculation."""
    for number in range(1, 10):
        sheet.column_dimensions[get_column_letter(number)].width = 60 if number == 1 else 26
    for index, row in enumerate(formula_sheet.rows(steps)):
        is_heading = index == 0 or len(row) == 1
        cells: list[Any] = []
        for cell in row:
            if isinstance(cell, formula_sheet.Formula):
                cells.append(cell.text)
            elif isinstance(cell, str):
                cells.append(_text_cell(sheet, wording.printable(cell), is_bold=is_heading))
            else:
                cells.append(cell)
        sheet.append(cells)


def _text_cell(sheet: Any, text: str, *, is_bold: bool) -> Any:
    """A cell whose text stays text, whatever it looks like."""
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # openpyxl would store a leading "=" as a formula.
    cell.number_format = "@"  # Excel would make a number or a date of "001" or "1-2" when the cell is edited.
    if is_bold:
        cell.font = Font(bold=True)
    return cell
