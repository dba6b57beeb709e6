"""Campbell Scientific's TOA5 logger files: the logger, then rows of names, units and kinds of processing."""

import numpy as np

from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings, Stamps
from climate_data.tables.cells import fold
from climate_data.tables.layout import Layout
from climate_data.tables.table import read_table
from simulate.facts.messages import Message


def is_toa5(rows: list[list[str]]) -> bool:
    """Return whether a file's first rows are the four of a TOA5 head, and then data."""
    return len(_rows_from_logger(rows)) > 4


def read_toa5(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    """Return the readings of a TOA5 file. A daily row that is written at midnight is of the day before."""
    head = _rows_from_logger(rows)
    header_row = head[1]
    first_data_row = next((index for index in head[2:] if rows[index][0][:1].isdigit()), head[4])
    table = read_table(text, name, Layout(separator, rows, first_data_row, header_row))
    readings = read_columns(table, options, Conventions(Message("toa5.format", "TOA5"))).readings
    if readings.resolution == "daily" and readings.stamps.are_all_at_midnight():
        readings.stamps = Stamps(readings.stamps.clock - np.timedelta64(1, "D"))
        readings.assume(
            Message("toa5.midnight", "a row written at midnight was taken to be of the day that it closes.")
        )
    return readings


def _rows_from_logger(rows: list[list[str]]) -> list[int]:
    """Return the indices of the first rows that are not empty, from the one that starts with TOA5, if any does."""
    filled_rows = [index for index, row in enumerate(rows[:30]) if any(row)]
    for position, index in enumerate(filled_rows):
        if fold(rows[index][0]) == "toa5":
            return filled_rows[position:]
    return []
