"""The cells of a workbook or a delimited text as they were typed, for a table whose columns are not all numbers."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import Any, Literal, NamedTuple
from xml.etree.ElementTree import iterparse

from climate_data.tables.files import Content
from climate_data.tables.parsing import unclosed_quote
from climate_data.tables.text import decode_text
from climate_data.tables.workbook import open_workbook, reading_workbook

# How a workbook shows a number, or what else the cell is
Form = Literal["", "percent", "date", "error", "unsaved formula"]
# A tab comes first and wins a tie: under a single heading, a comma can only be a decimal one.
_SEPARATORS = "\t,;|"
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.')


class Cell(NamedTuple):
    """One cell, with nothing turned into a number that was not one."""

    value: bool | int | float | str | None = None
    form: Form = ""

    @property
    def text(self) -> str:
        return "" if self.value is None else str(self.value).strip()


# The rows that have content, by the number that a spreadsheet gives each. They may differ in length.
Rows = dict[int, list[Cell]]


@dataclass(frozen=True)
class Grid:
    """The rows of one table."""

    rows: Rows
    # None for a workbook
    separator: str | None = None


def has_content(row: list[Cell]) -> bool:
    return any(cell.text for cell in row)


def text_grid(content: Content, score: Callable[[Rows], int]) -> Grid:
    """Return the rows of a delimited text, split at the separator whose rows get the highest `score`."""
    text = decode_text(content.raw, content.name)
    try:
        separator = max(_SEPARATORS, key=lambda candidate: score(_split(text, candidate)))
        rows = _split(text, separator)
        cells = (cell.text for row in rows.values() for cell in row)
        if any(separator in cell and "\n" in cell for cell in cells):
            # An open quote swallows the rows after it, and only a strict reading fails on that.
            _split(text, separator, strict=True)
    except csv.Error:
        raise unclosed_quote(content.name) from None
    return Grid(rows, separator)


def _split(text: str, separator: str, *, strict: bool = False) -> Rows:
    """Return the rows of a text that have content. A quoted cell of several lines stays in one row."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    rows = {}
    for number, texts in enumerate(reader, 1):
        row = [Cell(cell.strip() or None) for cell in texts]
        if has_content(row):
            rows[number] = row
    return rows


class WorkbookGrids:
    """The sheets of a workbook, each read when it is asked for."""

    def __init__(self, content: Content) -> None:
        self._name = content.name
        with reading_workbook(self._name):
            self._saved = open_workbook(content)
            self._written = open_workbook(content, formulas=True)
        sheets = self._saved.wb.worksheets
        self.titles: list[str] = [sheet.title for sheet in sheets]
        self.visible_titles: list[str] = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def grid(self, title: str) -> Grid:
        """Return the rows of one sheet. A cell that is merged down a column holds for each of its rows."""
        with reading_workbook(self._name):
            rows = _sheet_rows(self._saved.wb[title], self._written.wb[title])
            for merged in self._merged_ranges(title):
                _spread_merged_cell(rows, merged)
        return Grid({number: row for number, row in rows.items() if has_content(row)})

    def _merged_ranges(self, title: str) -> list[Any]:
        """Return a sheet's merged ranges from its XML, since openpyxl does not give them while it streams."""
        from openpyxl.worksheet.cell_range import CellRange

        paths = {sheet.name: relation.target for sheet, relation in self._saved.parser.find_sheets()}
        ranges = []
        with self._saved.archive.open(paths[title]) as xml:
            for _, element in iterparse(xml):
                if element.tag.endswith("}mergeCell"):
                    ranges.append(CellRange(element.attrib["ref"]))
                element.clear()
        return ranges


def _sheet_rows(saved_sheet: Any, written_sheet: Any) -> Rows:
    """Return the rows that have content, from one sheet opened for its saved values and for its formulas."""
    rows = {}
    row_pairs = zip(saved_sheet.iter_rows(), written_sheet.iter_rows(), strict=True)
    for number, (saved_row, written_row) in enumerate(row_pairs, 1):
        if not written_row:
            continue
        filled_columns = [column for column, cell in enumerate(written_row) if cell.value is not None]
        if not filled_columns:
            continue
        row = [Cell()] * (filled_columns[-1] + 1)
        for column in filled_columns:
            row[column] = _workbook_cell(saved_row[column], written_row[column])
        rows[number] = row
    return rows


def _workbook_cell(saved: Any, written: Any) -> Cell:
    """Return what one cell shows, from openpyxl's cell with its saved value and that with its formula."""
    value = saved.value
    number_format = _LITERAL_IN_FORMAT.sub("", saved.number_format or "")
    is_formula = written.data_type == "f"
    is_saved_as_text = saved.data_type in ("s", "str")
    if is_formula and value is None and not is_saved_as_text:
        formula = getattr(written.value, "text", written.value)
        return Cell(str(formula), "unsaved formula")
    if saved.data_type == "e":
        return Cell(value, "error")
    if isinstance(value, date | time | timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), "date")
    has_leading_zeros = type(value) is int and re.fullmatch("00+", number_format)
    if has_leading_zeros:
        return Cell(f"{value:0{len(number_format)}}")
    if "%" in number_format and not isinstance(value, str):
        return Cell(value, "percent")
    return Cell(value)


def _spread_merged_cell(rows: Rows, merged: Any) -> None:
    """Empty what a merged range hides, and copy its first cell down to each of its rows that has other content."""
    column = merged.min_col - 1
    first_row = rows.get(merged.min_row, [])
    shown = first_row[column] if column < len(first_row) else Cell()
    for number in range(merged.min_row, min(merged.max_row, max(rows, default=0)) + 1):
        row = rows.get(number)
        if row is None:
            continue
        for hidden_column in range(column, min(merged.max_col, len(row))):
            row[hidden_column] = Cell()
        if number == merged.min_row or has_content(row):
            row.extend([Cell()] * (column + 1 - len(row)))
            row[column] = shown
