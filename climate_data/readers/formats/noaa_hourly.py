"""NOAA's hourly station records: Local Climatological Data (LCD), and ISD-Lite, which has no header."""

import re
from dataclasses import replace

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.headers import M_S_PER_MPH, Role
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import Readings
from climate_data.tables.table import Table

_LCD_NAMES: dict[Role, tuple[str, ...]] = {
    "reading": ("hourlydrybulbtemperature",),
    "max": ("dailymaximumdrybulbtemperature",),
    "min": ("dailyminimumdrybulbtemperature",),
}
_LCD_WINDS = ("hourlywindspeed", "dailyaveragewindspeed")
_ISD_COLUMNS = ["year", "month", "day", "hour", "temperature", "dew point", "pressure", "direction", "speed"]
_ISD_COLUMNS += ["cloud", "rain in 1 hour", "rain in 6 hours"]
_ISD_ROW = re.compile(r"(19|20)\d\d( \d\d?){3}( -?\d{1,5}){8}")


def is_lcd(table: Table) -> bool:
    return table.find(*(names[0] for names in _LCD_NAMES.values())) is not None


def read_lcd(table: Table, options: ReadOptions) -> Readings:
    """The hourly reports, or the rows that sum up each day if their columns are named or alone."""
    temperatures = [c for names in _LCD_NAMES.values() if (c := table.find(*names)) is not None]
    frame = table.frame.copy()
    for column in (*temperatures, *map(table.find, _LCD_WINDS)):
        if column is not None and not table.is_plain(column):
            # "s" marks a suspect value, and "*" one that is missing. "]" is our mark for doubtful.
            frame[column] = frame[column].replace({r"(?<=\d)s$": "]", r"^\*$": "NaN"}, regex=True)
    table = replace(table, frame=frame)
    whole = not any(re.search(r"[.,]\d*[1-9]", cell) for c in temperatures for cell in table.distinct(c)[1])
    if whole and options.unit is None:
        raise ClimateError(
            f"{table.name} is NOAA's LCD, which does not state its unit: set {option('unit')} to F or C. "
            "Its values are whole numbers, as in the edition in F."
        )
    hourly = table.find(*_LCD_NAMES["reading"])
    daily = hourly is None or bool(options.max_column or options.min_column)
    if hourly is not None and not daily and (date := table.find("date")) is not None:
        # Reports of two kinds may share a minute, and differ in their rounding.
        reports = frame[frame[hourly].notna()]
        keys = [column for column in (table.find("station"), date) if column is not None]
        table = table.take(~np.isin(frame.index, reports.index[reports.duplicated(keys)]))
    # The edition in F gives the wind in mph, and the one in C in m/s.
    wind = {_LCD_WINDS[daily]: M_S_PER_MPH if options.unit == "F" else 1}
    return read_columns(table, options, Conventions("LCD", names=_LCD_NAMES, wind=wind)).readings


def is_isd_lite(table: Table) -> bool:
    rows = [" ".join(row).strip() for row in table.layout.body[:20]]
    # The fields are told by the pressure, in tenths of hPa.
    pressures = (int(row.split()[6]) for row in rows)
    return (
        table.layout.header_row is None
        and all(_ISD_ROW.fullmatch(row) for row in rows)
        and all(pressure == -9999 or 8500 < pressure < 11000 for pressure in pressures)
    )


def read_isd_lite(table: Table, options: ReadOptions) -> Readings:
    conventions = Conventions("ISD-Lite", "0.1C", {"reading": ("temperature",)}, {"speed": 0.1})
    readings = read_columns(replace(table, columns=_ISD_COLUMNS), options, conventions).readings
    if options.stamps_in_utc is not False:
        readings.stamps = readings.stamps.in_zone(0)
    readings.assumptions.append(f"{table.name} has no header, and was read as NOAA's ISD-Lite.")
    return readings
