"""European Climate Assessment & Dataset series: one element a file, in tenths of a degree."""

import re
from dataclasses import replace

import numpy as np

from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.readers.stations import choose_station
from climate_data.tables.table import Table

_CONVENTIONS = Conventions("ECA&D", "0.1C", {"max": ("tx",), "min": ("tn",), "mean": ("tg",)})
_TITLE = re.compile(r"series of station (.+?) ?\(STAID: *(\d+)\)", re.IGNORECASE)


def is_ecad(table: Table) -> bool:
    return table.find("date") is not None and table.find("q_tx", "q_tn", "q_tg") is not None


def read_ecad(table: Table, text: str, options: ReadOptions) -> Readings:
    station = title.groups() if (title := _TITLE.search(text, 0, 5000)) else ()
    if station:
        choose_station([station], options.station, table.name)
        options = options.model_copy(update={"station": None})
    # Decimals show that someone has already converted the values.
    columns = [column for column in map(table.find, ("tx", "tn")) if column is not None]
    converted = any((np.nan_to_num(table.numbers(column), posinf=0, neginf=0) % 1).any() for column in columns)
    found = read_columns(table, options, replace(_CONVENTIONS, unit=None) if converted else _CONVENTIONS)
    for quantity, column in found.columns.items():
        # 0 is valid, 1 suspect and 9 missing.
        if (quality := table.find(f"q_{table.columns[column]}")) is not None:
            found.readings.drop(quantity, found.table.numbers(quality) > 0)
    found.readings.station = station or found.readings.station
    return found.readings
