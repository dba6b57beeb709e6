"""Opens an xlsx workbook, and gives its sheets as tab-separated text, so that every text reader serves them too.

Only what has content is read. A sheet's size says nothing, as one formatted empty cell can make it 17 billion cells.
"""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from climate_data.errors import ClimateError
from climate_data.tables.files import Content
from simulate.facts.messages import Message

_ONE_CELL = str.maketrans({"\t": " ", "\n": " ", "\r": " ", '"': "'"})
# A table that spans more cells than this must have at least a tenth of them filled.
_MOST_SPARSE_CELLS = 20_000_000
_LEAST_FILLED_SHARE = 0.1


@contextmanager
def reading_workbook(name: str) -> Iterator[None]:
    """Turn any failure of openpyxl inside into a refusal of the workbook `name`."""
    try:
        with warnings.catch_warnings():
            # About styles and extensions, which do not bear on the values
            warnings.simplefilter("ignore")
            yield
    except (ClimateError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        cause = Message("table.damaged-workbook", "{name} is a damaged workbook: save it again, or as CSV.", name=name)
        raise ClimateError(cause) from error


def open_workbook(content: Content, *, formulas: bool = False) -> Any:
    """Return openpyxl's reader of a workbook, whose `wb` streams the rows. Call it inside `reading_workbook`.

    A formula's cell holds its saved value, or with `formulas` the formula itself.
    """
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content.raw), read_only=True, data_only=not formulas)
    reader.read()
    sheets: list[Any] = reader.wb.worksheets
    for sheet in sheets:
        # The recorded size may be far too large, or so small that it would cut the table short.
        sheet.reset_dimensions()
    return reader


def sheet_texts(content: Content) -> dict[str, str]:
    """Return the text of each visible sheet that is not empty, by its title. A line's number is its row's."""
    texts = {}
    with reading_workbook(content.name):
        for sheet in open_workbook(content).wb.worksheets:
            if sheet.sheet_state != "visible":
                continue
            rows = _filled_rows(sheet)
            if rows:
                _refuse_stray_cell(rows, content.name, sheet.title)
                texts[sheet.title] = _as_text(rows)
    if not texts:
        raise ClimateError(Message("table.empty-workbook", "{name} is empty: export it again.", name=content.name))
    return texts


def _filled_rows(sheet: Any) -> dict[int, list[str]]:
    """Return the cells of each row that has content, up to its last filled cell, by the row's number from 1."""
    rows = {}
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if not values:
            continue
        cells = _spelt_cells(values)
        if cells:
            rows[number] = cells
    return rows


def _spelt_cells(values: tuple[object, ...]) -> list[str]:
    """Return a row's values as texts, without the blank cells at its end."""
    # Counting first is much quicker than visiting thousands of empty cells.
    values_left = len(values) - values.count(None)
    cells = []
    for value in values:
        if not values_left:
            break
        cells.append(_spell(value))
        if value is not None:
            values_left -= 1
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _refuse_stray_cell(rows: dict[int, list[str]], name: str, title: str) -> None:
    """Refuse a sheet where a cell far from the rest would make a vast and nearly empty table."""
    from openpyxl.utils import get_column_letter

    last_row = max(rows)
    width = max(map(len, rows.values()))
    spanned_cells = last_row * width
    if spanned_cells <= _MOST_SPARSE_CELLS:
        return
    filled_cells = sum(len(cells) - cells.count("") for cells in rows.values())
    if filled_cells < _LEAST_FILLED_SHARE * spanned_cells:
        cause = Message(
            "table.stray-cell",
            "{name} has content as far as row {row} and column {column} of the sheet {title}, but is mostly empty: "
            "delete the cells that lie outside the table.",
            name=name,
            row=last_row,
            column=get_column_letter(width),
            title=title,
        )
        raise ClimateError(cause)


def _as_text(rows: dict[int, list[str]]) -> str:
    """Return numbered rows as lines of equally many cells between tabs, with a blank line for each row left out."""
    width = max(map(len, rows.values()))
    lines = [""] * max(rows)
    for number, cells in rows.items():
        padding = [""] * (width - len(cells))
        lines[number - 1] = "\t".join(cells + padding)
    return "\n".join(lines)


def _spell(value: object) -> str:
    """Return a cell's value as the text that a CSV file would hold."""
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value)
        has_three_decimals = text[-4:-3] == "." and "e" not in text
        # A fourth decimal shows that the point of 1.234 does not group thousands.
        return text + "0" if has_three_decimals else text
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if value == datetime(1900, 1, 1):
        return "24:00"  # as a cell formatted as a time holds it
    return str(value).translate(_ONE_CELL)
