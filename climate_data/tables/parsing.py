"""The lines of a table's data as a pandas frame, with the line that each row came from."""

import csv
import io
import re
import warnings
from typing import Any

import numpy as np
import pandas as pd

from climate_data.arrays import IntArray
from climate_data.errors import ClimateError
from climate_data.tables.cells import kind_of
from climate_data.tables.layout import Layout
from climate_data.tables.separators import WHITESPACE
from simulate.facts.messages import Message


def parse_rows(body: str, name: str, layout: Layout, width: int, first_line: int) -> pd.DataFrame:
    """Return the lines of `body` as a frame of more than `width` columns, numbered from 0. Blank lines stay.

    `first_line` is the number in the file of the body's first line, for errors.
    """
    settings = _csv_settings(layout, width)
    data = body.encode("utf-8", "replace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            warnings.simplefilter("error", pd.errors.ParserWarning)
            frame: pd.DataFrame = pd.read_csv(io.BytesIO(data), **settings)
        if "dtype" in settings:
            return frame
        # A long file is typed in pieces, so one odd cell leaves a column part numbers and part text.
        untyped_columns = [column for column in frame if frame[column].dtype == object]
        if any(pd.api.types.infer_dtype(frame[column]) != "string" for column in untyped_columns):
            frame = pd.read_csv(io.BytesIO(data), dtype=dict.fromkeys(untyped_columns, object), **settings)
    except (pd.errors.ParserError, pd.errors.ParserWarning, pd.errors.EmptyDataError, OverflowError) as error:
        # pandas gives the line only in its text.
        long_line = re.search(r"in line (\d+), saw", str(error))
        if long_line:
            raise too_many_cells(name, first_line + int(long_line[1]) - 1, width) from None
        raise unclosed_quote(name) from None
    return frame


def _csv_settings(layout: Layout, width: int) -> dict[str, Any]:
    """Return the arguments of `pandas.read_csv` for the data of a table of `width` columns."""
    separator = layout.separator
    marks = layout.marks
    # Spare columns catch rows that are too long, which would otherwise be cut or shifted.
    column_count = max(width, *map(len, layout.body)) + 1
    has_decimal_commas = marks == {","} and separator != ","
    settings: dict[str, Any] = {
        "sep": r"\s+" if separator == WHITESPACE else separator,
        "header": None,
        "names": range(column_count),
        "index_col": False,
        "skip_blank_lines": False,
        "skipinitialspace": True,
        "keep_default_na": False,
        # Between spaces, a spelt-out gap stays text, so that it cannot pass for a short row.
        "na_values": [""] if separator == WHITESPACE else ["", "NaN", "nan", "NA", "NAN"],
        "decimal": "," if has_decimal_commas else ".",
    }
    mark_is_in_doubt = (separator == ";" and not marks) or (separator == "," and "," in marks)
    if mark_is_in_doubt:
        settings["dtype"] = object
    return settings


def line_offsets(body: str, separator: str, row_count: int, name: str) -> IntArray:
    """Return the line of `body`, from 0, on which each row starts. A quoted cell may run over several lines."""
    if '"' not in body or row_count == body.count("\n") + 1:
        return np.arange(row_count, dtype=np.int64)
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True)
    starts = [0]
    try:
        for row in reader:
            if _swallows_data(row, separator):
                cause = Message(
                    "table.unclosed-quote-near",
                    "{name}, near its row {row} of data, has a quotation mark that is not closed: "
                    "remove it, or export it again.",
                    name=name,
                    row=len(starts),
                )
                raise ClimateError(cause)
            starts.append(reader.line_num)
    except csv.Error:
        raise unclosed_quote(name) from None
    return np.array(starts[:row_count], dtype=np.int64)


def _swallows_data(row: list[str], separator: str) -> bool:
    """Return whether a cell has further lines that look like rows of data, as when its quote was left open."""
    further_lines = (line for cell in row for line in cell.split("\n")[1:])
    first_cells = (line.split(separator)[0] for line in further_lines if separator in line)
    return any(kind_of(cell) in ("number", "stamp") for cell in first_cells)


def too_many_cells(name: str, line: int, width: int) -> ClimateError:
    """Return the refusal of a line that is wider than its table."""
    cause = Message(
        "table.too-many-cells",
        "{name}, line {line} has more cells than the table's {width}: remove the extra separator "
        "(a decimal comma needs semicolons between the cells).",
        name=name,
        line=line,
        width=width,
    )
    return ClimateError(cause)


def unclosed_quote(name: str) -> ClimateError:
    """Return the refusal of a file in which a quoted cell never ends."""
    cause = Message(
        "table.unclosed-quote",
        "{name} has a quotation mark that is not closed: remove it, or export it again.",
        name=name,
    )
    return ClimateError(cause)
