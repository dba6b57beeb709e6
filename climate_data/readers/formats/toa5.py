"""Campbell Scientific's TOA5 logger files: the logger, then rows of names, units and kinds of processing."""

import numpy as np

from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import DAY_S, Readings, Stamps
from climate_data.tables.cells import fold
from climate_data.tables.layout import Layout
from climate_data.tables.table import read_table


def _head(rows: list[list[str]]) -> list[int]:
    """The rows from the logger's on, without empty ones."""
    filled = [index for index, row in enumerate(rows[:30]) if any(row)]
    return next((filled[at:] for at, index in enumerate(filled) if fold(rows[index][0]) == "toa5"), [])


def is_toa5(rows: list[list[str]]) -> bool:
    return len(_head(rows)) > 4


def read_toa5(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    head = _head(rows)
    first = next((index for index in head[2:] if rows[index][0][:1].isdigit()), head[4])
    table = read_table(text, name, Layout(separator, rows, first, head[1]))
    readings = read_columns(table, options, Conventions("TOA5")).readings
    clock = readings.stamps.clock
    if readings.resolution == "daily" and not (clock.astype(np.int64) % DAY_S).any():
        readings.stamps = Stamps(clock - np.timedelta64(1, "D"))
        readings.assumptions.append(f"{name}: a row written at midnight was taken to be of the day that it closes.")
    return readings
