"""EnergyPlus weather files, with their sun and wind."""

import re
from dataclasses import replace

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import number_within
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings, Stamps, calendar_days
from climate_data.readers.stations import choose_station
from climate_data.readers.typical_year import one_year
from climate_data.readers.units import add_column, convert_to_celsius
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.layout import Layout
from climate_data.tables.table import read_table

# Quantity -> its field, from 0, and the code for missing
_FIELDS = {"temperature_c": (6, 99.9), "radiation_w_m2": (13, 9999), "wind_m_s": (21, 999)}
_TYPICAL_SOURCES = re.compile(r"\b(tmy|iwec|cwec|try|rmy|cswd|swera|wyec|ctz|ishrae|igdg)|typical year")
_HEADER_ROWS = 20


def _row_named(rows: list[list[str]], name: str) -> int | None:
    return next((i for i, row in enumerate(rows[:_HEADER_ROWS]) if row and fold(row[0]) == name), None)


def is_epw(rows: list[list[str]]) -> bool:
    return _row_named(rows, "location") is not None and _row_named(rows, "data periods") is not None


def read_epw(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    location = [*rows[_row_named(rows, "location") or 0], *[""] * 10]
    after = (_row_named(rows, "data periods") or 0) + 1
    first = next((i for i in range(after, len(rows)) if rows[i] and kind_of(rows[i][0]) == "number"), len(rows))
    table = read_table(text, name, Layout(separator, rows, first))
    if len(table.columns) <= _FIELDS["wind_m_s"][0]:
        raise ClimateError(f"{name} has too few fields for an EPW file: download it again.")
    table = replace(table, columns=[f"field {number}" for number in table.columns])
    year, month, day, hour, minute = (
        np.nan_to_num(table.numbers(c)).clip(0, 10_000).astype(np.int64) for c in range(5)
    )

    # A record of real years moves to the next year at New Year, and at no other time.
    pieced = bool((np.diff(year) != (np.diff(month) < 0)).any())
    typical = pieced or (len(set(year)) == 1 and _TYPICAL_SOURCES.search(fold(location[4])) is not None)
    if typical or year.min() < 1000:
        year = one_year(month, day)
    days = calendar_days(year, month, day)
    if (wrong := np.isnat(days) | (hour < 1) | (hour > 24)).any():
        raise ClimateError(
            f"{name}, line {table.line_numbers[np.argmax(wrong)]} has no valid date and hour: download it again."
        )
    # With one row an hour, minute 0 and minute 60 both mean its end.
    several_an_hour = np.mean(np.diff(hour, prepend=0) == 0) > 0.4
    minutes = 60 * hour - (np.where(minute > 0, 60 - minute, 0) if several_an_hour else 0)
    station = tuple(cell for cell in (location[1], location[5]) if cell)
    if station:
        choose_station([station], options.station, name)
    readings = Readings(
        name,
        "EPW",
        Stamps(days + minutes.astype("timedelta64[m]")),
        "hourly",
        line_numbers=table.line_numbers,
        station=station,
        latitude_deg=number_within(location[6], 90),
        longitude_deg=number_within(location[7], 180),
        utc_offset_hours=number_within(location[8], 14),
        modelled=typical,
        typical_year=typical,
    )
    for quantity, (column, missing) in _FIELDS.items():
        add_column(readings, quantity, table, column)
        readings.values[quantity][readings.values[quantity] >= missing] = np.nan
    convert_to_celsius(readings, {"temperature_c": "C"}, options.unit)
    return readings
