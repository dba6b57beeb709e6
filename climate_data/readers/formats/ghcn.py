"""NOAA's GHCN-Daily: .dly files, by-station tables (long and wide) and Climate Data Online orders."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from climate_data.arrays import BoolArray, FloatArray
from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, one_station, read_columns
from climate_data.readers.options import ReadOptions, Unit, option
from climate_data.readers.readings import WHAT_TO_DOWNLOAD, Readings, Stamps, calendar_days, resolution_of, too_coarse
from climate_data.readers.stamps import find_time_columns, read_stamps
from climate_data.readers.stations import choose_station
from climate_data.readers.units import convert_to_celsius, read_values
from climate_data.tables.cells import fold
from climate_data.tables.table import Table

STATION_ID = r"[A-Z]{2}[A-Z0-9][A-Z0-9_-]{8}"
_ELEMENTS = {"TMAX": "tmax_c", "TMIN": "tmin_c"}
_TENTHS: dict[str, Unit | None] = dict.fromkeys(_ELEMENTS.values(), "0.1C")
_DLY_LINE = re.compile(rf"^{STATION_ID}\d{{6}}[A-Z0-9*]{{4}}[ \d-]{{5}}", re.MULTILINE)
_DLY_WIDTH = 269
_LONG_COLUMNS = ["station", "date", "element", "value", "m_flag", "q_flag", "s_flag", "obs_time"]
_ELEMENT_HEADINGS, _VALUE_HEADINGS = ("element", "datatype"), ("value", "data_value", "data value")
_WIND, _WIND_REMEDY = "AWND", "to use it, give a table with a column of wind in m/s"
_MISSING = -9999
# Above any air temperature in F
_ONLY_TENTHS_ABOVE = 140


def is_dly(text: str) -> bool:
    return _DLY_LINE.search(text, 0, 2000) is not None


def read_dly(text: str, name: str, options: ReadOptions) -> Readings:
    """A line is a station, month and element, then 31 days of a value (5 characters) and three flags."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line[17:21] in _ELEMENTS]
    if not lines:
        raise ClimateError(f"{name} has no TMAX or TMIN: {WHAT_TO_DOWNLOAD}")
    stations = list(dict.fromkeys((line[:11],) for _, line in lines))
    station = stations[choose_station(stations, options.station, name)]
    lines = [(number, line) for number, line in lines if line.startswith(station)]
    months, values = [], []
    for number, line in lines:
        try:
            months.append((int(line[11:15]), int(line[15:17])))
            values.append([int(line[start : start + 5]) for start in range(21, _DLY_WIDTH, 8)])
        except ValueError:
            raise ClimateError(f"{name}, line {number} is cut short or damaged: download it again.") from None
    year, month = np.repeat(months, 31, axis=0).T
    days = calendar_days(year, month, np.tile(np.arange(1, 32), len(lines)))
    real = ~np.isnat(days)
    tenths = np.array(values, dtype=np.float64).ravel()[real]
    flags = np.array([list(line.ljust(_DLY_WIDTH)[27:_DLY_WIDTH:8]) for _, line in lines]).ravel()[real]
    elements = np.repeat([line[17:21] for _, line in lines], 31)[real]
    numbers = np.repeat([number for number, _ in lines], 31)[real]
    readings = Readings(name, "GHCN-Daily", Stamps(days[real]), "daily", line_numbers=numbers, station=station)
    for element, quantity in _ELEMENTS.items():
        readings.values[quantity] = np.where((elements == element) & (tenths != _MISSING), tenths, np.nan)
        readings.drop(quantity, flags != " ")
    convert_to_celsius(readings, _TENTHS, options.unit)
    if re.search(rf"^{station[0]}\d{{6}}{_WIND}", text, re.MULTILINE):
        readings.omit("wind", _WIND, _WIND_REMEDY)
    return readings


def _is_by_station(table: Table) -> bool:
    """Station, date, element, value and flags, with or without a header."""
    pattern = rf"{STATION_ID} \d.* [A-Z][A-Z0-9]{{3}}"
    return any(len(row) >= 4 and re.fullmatch(pattern, " ".join(row[:3])) for row in table.layout.body[:5])


def is_long(table: Table) -> bool:
    """A row for each day and element."""
    headed = table.find(*_ELEMENT_HEADINGS) is not None and table.find(*_VALUE_HEADINGS) is not None
    headed = headed and bool(np.isin(_element_names(table), list(_ELEMENTS)).any())
    return (headed or _is_by_station(table)) and table.find("tmax", "tmin") is None


def _element_names(table: Table) -> NDArray[np.str_]:
    codes, cells = table.distinct(table.find(*_ELEMENT_HEADINGS) or 0)
    return np.array([fold(cell).upper()[:4] for cell in cells])[codes]


def _only_tenths_fit(values: FloatArray) -> bool:
    values = values[np.isfinite(values)]
    return bool(not (values % 1).any() and (np.abs(values) > _ONLY_TENTHS_ABOVE).sum() > 0.01 * len(values))


def _failed_check(table: Table, attributes: int) -> BoolArray:
    """From a cell of measurement flag, quality flag, source and time."""
    codes, cells = table.distinct(attributes)
    return np.array([bool(f"{cell},".split(",")[1].strip()) for cell in cells])[codes]


def read_long(table: Table, options: ReadOptions) -> Readings:
    if by_station := _is_by_station(table):
        table = replace(table, columns=_LONG_COLUMNS[: len(table.columns)])
    has_wind = _WIND in _element_names(table)
    wanted = np.isin(_element_names(table), list(_ELEMENTS))
    if not wanted.any():
        raise ClimateError(f"{table.name} has no TMAX or TMIN: {WHAT_TO_DOWNLOAD}")
    table, station = one_station(table.take(wanted), options)
    assumptions = list(table.notes)
    readings = Readings(
        table.name,
        "GHCN-Daily",
        read_stamps(table, {"date": 1} if by_station else find_time_columns(table), options.date_order, assumptions),
        "daily",
        line_numbers=table.line_numbers,
        station=station,
        options_used={"date_order"},
        assumptions=assumptions,
    )
    values, _ = read_values(table, table.find(*_VALUE_HEADINGS) or 0)
    for element, quantity in _ELEMENTS.items():
        readings.values[quantity] = np.where(_element_names(table) == element, values, np.nan)
        if (flags := table.find("q_flag", "q-flag", "qflag")) is not None:
            readings.drop(quantity, table.texts(flags) != "")
        if (attributes := table.find("attributes")) is not None:
            readings.drop(quantity, _failed_check(table, attributes))
    # Decimals show that someone has already converted the values.
    whole = not (values % 1 > 0).any()
    tenths = whole and (by_station or _only_tenths_fit(values))
    if whole and not tenths and options.unit is None:
        raise ClimateError(f"{table.name} does not state its unit: set {option('unit')} to 0.1C (tenths), C or F.")
    convert_to_celsius(readings, _TENTHS if tenths else {}, options.unit)
    if has_wind:
        readings.omit("wind", _WIND, _WIND_REMEDY)
    return readings


def is_wide(table: Table) -> bool:
    column = table.find("station")
    if column is None or table.find("date") is None or table.find("tmax", "tmin", "tavg", "tobs") is None:
        return False
    return re.fullmatch(f"(GHCND:)?{STATION_ID}", str(table.frame[column].iloc[0]).strip()) is not None


def read_wide(table: Table, text: str, options: ReadOptions) -> Readings:
    # A monthly summary has the same headers, and must not be asked for its unit.
    resolution_of(read_stamps(table, find_time_columns(table), options.date_order, []), table.name)
    one_station(table, options)
    columns = [column for column in map(table.find, _ELEMENTS) if column is not None]
    if not columns:
        raise too_coarse(table.name, "only daily means")
    values = np.concatenate([read_values(table, column)[0] for column in columns])
    values = values[np.isfinite(values)]
    whole = not (values % 1).any()
    # The by-station tables pad their tenths to five characters.
    padded = re.search(r'"(?=[ \d-]{5}") +-?\d+"', text[:1_000_000])
    tenths = (whole and bool(padded)) or _only_tenths_fit(values)
    if len(values) and not tenths and options.unit is None:
        hint = "whole numbers, as in a standard order (F)" if whole else "decimals, as in a metric order (C)"
        raise ClimateError(
            f"{table.name} is a NOAA order, which does not say whether it is in Fahrenheit or Celsius: set "
            f"{option('unit')} to F or C{', or 0.1C for tenths' if whole else ''}. Its values have {hint}."
        )
    found = read_columns(
        table, options, Conventions("GHCN-Daily", "0.1C" if tenths else None, {"max": ("tmax",), "min": ("tmin",)})
    )
    for quantity, column in found.columns.items():
        attributes = table.find(f"{fold(table.columns[column])}_attributes")
        if attributes is not None:
            found.readings.drop(quantity, _failed_check(found.table, attributes))
    if not tenths and len(values) > 20 and options.unit == ("C" if whole else "F"):
        found.readings.warnings.append(
            f"{table.name} was read in {options.unit}, but NOAA gives whole numbers in F and decimals in C, "
            f"and this file has {'only whole numbers' if whole else 'decimals'}. Check {option('unit')}."
        )
    return found.readings
