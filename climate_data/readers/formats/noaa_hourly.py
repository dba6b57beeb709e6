"""NOAA's hourly station records: Local Climatological Data (LCD), and ISD-Lite, which has no header."""

import re
from dataclasses import replace

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.headers import M_S_PER_MPH, Role
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.tables.table import Table
from simulate.facts.messages import Message

_LCD_NAMES: dict[Role, tuple[str, ...]] = {
    "reading": ("hourlydrybulbtemperature",),
    "max": ("dailymaximumdrybulbtemperature",),
    "min": ("dailyminimumdrybulbtemperature",),
}
_LCD_HOURLY_WIND = "hourlywindspeed"
_LCD_DAILY_WIND = "dailyaveragewindspeed"
_ISD_COLUMNS = ["year", "month", "day", "hour", "temperature", "dew point", "pressure", "direction", "speed"]
_ISD_COLUMNS += ["cloud", "rain in 1 hour", "rain in 6 hours"]
_ISD_ROW = re.compile(r"(19|20)\d\d( \d\d?){3}( -?\d{1,5}){8}")


def is_lcd(table: Table) -> bool:
    """Return whether a table has one of LCD's temperature columns."""
    return bool(_temperature_columns(table))


def read_lcd(table: Table, options: ReadOptions) -> Readings:
    """Return LCD's hourly reports, or the rows that sum up each day if their columns are named or alone."""
    table = _with_our_marks(table)
    cells = [cell for column in _temperature_columns(table) for cell in table.distinct(column)[1]]
    are_whole = not any(re.search(r"[.,]\d*[1-9]", cell) for cell in cells)
    if are_whole and options.unit is None:
        raise ClimateError(
            Message(
                "lcd.no-unit",
                "{file} is NOAA's LCD, which does not state its unit: set unit (--unit) to F or C. "
                "Its values are whole numbers, as in the edition in F.",
                file=table.name,
            )
        )
    hourly_column = table.find(*_LCD_NAMES["reading"])
    if hourly_column is None or options.max_column or options.min_column:
        wind_name = _LCD_DAILY_WIND
    else:
        wind_name = _LCD_HOURLY_WIND
        table = _one_report_a_minute(table, hourly_column)
    # The edition in F gives the wind in mph, and the one in C in m/s.
    wind = {wind_name: M_S_PER_MPH if options.unit == "F" else 1}
    conventions = Conventions(Message("lcd.format", "LCD"), names=_LCD_NAMES, wind=wind)
    return read_columns(table, options, conventions).readings


def _temperature_columns(table: Table) -> list[int]:
    """Return those of LCD's temperature columns that a table has."""
    columns = [table.find(*names) for names in _LCD_NAMES.values()]
    return [column for column in columns if column is not None]


def _with_our_marks(table: Table) -> Table:
    """Return an LCD table whose suspect and missing temperatures and winds are marked as in any other table."""
    frame = table.frame.copy()
    for column in (*_temperature_columns(table), table.find(_LCD_HOURLY_WIND), table.find(_LCD_DAILY_WIND)):
        if column is not None and not table.is_plain(column):
            # "s" marks a suspect value, and "*" one that is missing. "]" is our mark for doubtful.
            frame[column] = frame[column].replace({r"(?<=\d)s$": "]", r"^\*$": "NaN"}, regex=True)
    return replace(table, frame=frame)


def _one_report_a_minute(table: Table, hourly_column: int) -> Table:
    """Return an LCD table with only a station's first report of each minute.

    Reports of two kinds may share a minute, and differ in their rounding.
    """
    date_column = table.find("date")
    if date_column is None:
        return table
    reports = table.frame[table.frame[hourly_column].notna()]
    key_columns = [column for column in (table.find("station"), date_column) if column is not None]
    repeats = reports.index[reports.duplicated(key_columns)]
    return table.take(~np.isin(table.frame.index, repeats))


def is_isd_lite(table: Table) -> bool:
    """Return whether a table has no header, and rows of twelve whole numbers with a pressure in the seventh."""
    rows = [" ".join(row).strip() for row in table.layout.body[:20]]
    if table.layout.header_row is not None or not all(_ISD_ROW.fullmatch(row) for row in rows):
        return False
    # In tenths of hPa
    pressures = [int(row.split()[6]) for row in rows]
    return all(pressure == -9999 or 8500 < pressure < 11000 for pressure in pressures)


def read_isd_lite(table: Table, options: ReadOptions) -> Readings:
    """Return the readings of an ISD-Lite table, which has tenths of °C and of m/s, at times in UTC."""
    conventions = Conventions(
        Message("isd-lite.format", "ISD-Lite"), "0.1C", names={"reading": ("temperature",)}, wind={"speed": 0.1}
    )
    readings = read_columns(replace(table, columns=_ISD_COLUMNS), options, conventions).readings
    if options.stamps_in_utc is not False:
        readings.stamps = readings.stamps.in_zone(0)
    readings.findings.assume(
        Message("isd-lite.assumed", "{file} has no header, and was read as NOAA's ISD-Lite.", file=table.name)
    )
    return readings
