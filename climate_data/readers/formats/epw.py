"""EnergyPlus weather files, with their sun and wind."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from climate_data.arrays import IntArray
from climate_data.errors import ClimateError
from climate_data.readers.general import number_within
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings, Stamps, calendar_days, line_of
from climate_data.readers.stations import choose_station
from climate_data.readers.typical_year import one_year
from climate_data.readers.units import add_column, convert_to_celsius
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.layout import Layout
from climate_data.tables.table import Table, read_table
from simulate.facts.messages import Message

# Quantity -> its field, from 0, and the code for missing
_FIELDS = {"temperature_c": (6, 99.9), "radiation_w_m2": (13, 9999), "wind_m_s": (21, 999)}
_TYPICAL_SOURCES = re.compile(r"\b(tmy|iwec|cwec|try|rmy|cswd|swera|wyec|ctz|ishrae|igdg)|typical year")
_HEADER_ROWS = 20


class _Location(NamedTuple):
    """The fields of the row LOCATION, as text."""

    keyword: str
    city: str
    region: str
    country: str
    source: str
    wmo_number: str
    latitude_deg: str
    longitude_deg: str
    utc_offset_hours: str


def is_epw(rows: list[list[str]]) -> bool:
    """Return whether a file's first rows have EPW's LOCATION and DATA PERIODS."""
    return _row_named(rows, "location") is not None and _row_named(rows, "data periods") is not None


def read_epw(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    """Return the hourly temperature, sun and wind of an EPW file. `rows` are its first rows, split into cells."""
    location = _location(rows)
    table = _data_table(text, name, separator, rows)
    stamps, is_typical = _stamps(table, location)
    station = tuple(cell for cell in (location.city, location.wmo_number) if cell)
    if station:
        choose_station([station], options.station, name)
    readings = Readings(
        name,
        Message("epw.format", "EPW"),
        stamps,
        "hourly",
        line_numbers=table.line_numbers,
        station=station,
        latitude_deg=number_within(location.latitude_deg, 90),
        longitude_deg=number_within(location.longitude_deg, 180),
        utc_offset_hours=number_within(location.utc_offset_hours, 14),
        modelled=is_typical,
        typical_year=is_typical,
    )
    for quantity, (column, missing_code) in _FIELDS.items():
        add_column(readings, quantity, table, column)
        values = readings.values[quantity]
        values[values >= missing_code] = np.nan
    convert_to_celsius(readings, {"temperature_c": "C"}, options.unit)
    return readings


def _row_named(rows: list[list[str]], keyword: str) -> int | None:
    """Return the index of the header row that starts with a keyword, or None."""
    return next((index for index, row in enumerate(rows[:_HEADER_ROWS]) if row and fold(row[0]) == keyword), None)


def _location(rows: list[list[str]]) -> _Location:
    """Return the row LOCATION, with empty text for the fields that it lacks."""
    field_count = len(_Location._fields)
    cells = rows[_row_named(rows, "location") or 0] + [""] * field_count
    return _Location(*cells[:field_count])


def _data_table(text: str, name: str, separator: str, rows: list[list[str]]) -> Table:
    """Return the rows of numbers after DATA PERIODS, with their columns named by field number."""
    after_header = (_row_named(rows, "data periods") or 0) + 1
    data_rows = (
        index for index in range(after_header, len(rows)) if rows[index] and kind_of(rows[index][0]) == "number"
    )
    table = read_table(text, name, Layout(separator, rows, next(data_rows, len(rows))))
    last_field_used = max(column for column, _ in _FIELDS.values())
    if len(table.columns) <= last_field_used:
        raise ClimateError(
            Message("epw.too-few-fields", "{file} has too few fields for an EPW file: download it again.", file=name)
        )
    return replace(table, columns=[Message("epw.field", "field {number}", number=number) for number in table.columns])


def _stamps(table: Table, location: _Location) -> tuple[Stamps, bool]:
    """Return the time at which each row ends, and whether the rows are a typical year, which is given one date."""
    year, month, day, hour, minute = (_whole_numbers(table, column) for column in range(5))
    # A record of real years moves to the next year at New Year, and at no other time.
    real_year_step = np.where(np.diff(month) < 0, 1, 0)
    is_pieced = bool((np.diff(year) != real_year_step).any())
    has_typical_source = _TYPICAL_SOURCES.search(fold(location.source)) is not None
    is_typical = is_pieced or (len(set(year)) == 1 and has_typical_source)
    if is_typical or year.min() < 1000:
        year = one_year(month, day)
    days = calendar_days(year, month, day)
    is_wrong = np.isnat(days) | (hour < 1) | (hour > 24)
    if is_wrong.any():
        line = line_of(table.name, table.line_numbers[np.argmax(is_wrong)])
        raise ClimateError(Message("epw.bad-time", "{line} has no valid date and hour: download it again.", line=line))
    minutes = 60 * hour
    # With one row an hour, minute 0 and minute 60 both mean its end.
    has_several_rows_an_hour = np.mean(np.diff(hour, prepend=0) == 0) > 0.4
    if has_several_rows_an_hour:
        minutes -= np.where(minute > 0, 60 - minute, 0)
    return Stamps(days + minutes.astype("timedelta64[m]")), is_typical


def _whole_numbers(table: Table, column: int) -> IntArray:
    """Return a field of the date or time as whole numbers from 0 to 10,000, with 0 where it is missing."""
    return np.nan_to_num(table.numbers(column)).clip(0, 10_000).astype(np.int64)
