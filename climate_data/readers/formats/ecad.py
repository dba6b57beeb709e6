"""European Climate Assessment & Dataset series: one element a file, in tenths of a degree."""

import re
from dataclasses import replace

from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.readers.stations import choose_station
from climate_data.readers.units import has_decimals
from climate_data.tables.table import Table
from simulate.facts.messages import Message

_CONVENTIONS = Conventions(Message("ecad.format", "ECA&D"), "0.1C", {"max": ("tx",), "min": ("tn",), "mean": ("tg",)})
_TITLE = re.compile(r"series of station (.+?) ?\(STAID: *(\d+)\)", re.IGNORECASE)


def is_ecad(table: Table) -> bool:
    """Return whether a table has dates and one of ECA&D's quality columns."""
    return table.find("date") is not None and table.find("q_tx", "q_tn", "q_tg") is not None


def read_ecad(table: Table, text: str, options: ReadOptions) -> Readings:
    """Return the readings of an ECA&D table without its suspect values. The station is named in the text above."""
    title = _TITLE.search(text, 0, 5000)
    station = title.groups() if title else ()
    if station:
        choose_station([station], options.station, table.name)
        options = options.model_copy(update={"station": None})
    # Decimals show that someone has already converted the values.
    extreme_columns = [column for column in map(table.find, ("tx", "tn")) if column is not None]
    is_converted = any(has_decimals(table.numbers(column)) for column in extreme_columns)
    conventions = replace(_CONVENTIONS, unit=None) if is_converted else _CONVENTIONS
    parsed = read_columns(table, options, conventions)
    readings = parsed.readings
    for quantity, column in parsed.columns.items():
        quality_column = table.find(f"q_{table.columns[column]}")
        if quality_column is not None:
            # 0 is valid, 1 suspect and 9 missing.
            readings.drop(quantity, parsed.table.numbers(quality_column) > 0)
    readings.station = station or readings.station
    return readings
