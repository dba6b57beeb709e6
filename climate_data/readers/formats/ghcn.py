"""NOAA's GHCN-Daily: .dly files, by-station tables (long and wide) and Climate Data Online orders."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from climate_data.arrays import BoolArray, FloatArray
from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, findings_of, one_station, read_columns
from climate_data.readers.options import ReadOptions, Unit
from climate_data.readers.readings import Readings, Stamps, calendar_days, line_of, resolution_of
from climate_data.readers.refusals import DAILY_MEANS, WHAT_TO_DOWNLOAD, too_coarse
from climate_data.readers.stamps import read_stamps
from climate_data.readers.stations import choose_station
from climate_data.readers.time_columns import find_time_columns
from climate_data.readers.units import convert_to_celsius, has_decimals, read_values
from climate_data.tables.cells import fold
from climate_data.tables.table import Table
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

STATION_ID = r"[A-Z]{2}[A-Z0-9][A-Z0-9_-]{8}"
_ELEMENTS = {"TMAX": "tmax_c", "TMIN": "tmin_c"}
_TENTHS: dict[str, Unit | None] = dict.fromkeys(_ELEMENTS.values(), "0.1C")
_DLY_LINE = re.compile(rf"^{STATION_ID}\d{{6}}[A-Z0-9*]{{4}}[ \d-]{{5}}", re.MULTILINE)
_DLY_WIDTH = 269
_LONG_COLUMNS = ["station", "date", "element", "value", "m_flag", "q_flag", "s_flag", "obs_time"]
_ELEMENT_HEADINGS = (
    "element",
    "datatype",
    "attr",
    "attribute",
    "variable",
    "var",
    "parameter",
    "param",
    "item",
    "type",
)
_VALUE_HEADINGS = ("value", "data_value", "data value", "val", "reading")
_MISSING = -9999
# Above any air temperature in F
_ONLY_TENTHS_ABOVE = 140
_FORMAT = Message("ghcn.format", "GHCN-Daily")
_WIND = "AWND"
_WIND_NOT_USED = Message(
    "ghcn.wind-not-used", "the wind in AWND was not used: to use it, give a table with a column of wind in m/s."
)


def is_dly(text: str) -> bool:
    """Return whether a text starts with lines of a .dly file."""
    return _DLY_LINE.search(text, 0, 2000) is not None


def read_dly(text: str, name: str, options: ReadOptions) -> Readings:
    """Return the daily maxima and minima of a .dly file, without those that have a quality flag.

    A line is a station, month and element, then 31 days of a value (5 characters) and three flags.
    """
    lines = {number: line for number, line in enumerate(text.split("\n"), 1) if line[17:21] in _ELEMENTS}
    if not lines:
        raise _no_extremes(name)
    stations = list(dict.fromkeys((line[:11],) for line in lines.values()))
    station = stations[choose_station(stations, options.station, name)]
    lines = {number: line for number, line in lines.items() if line.startswith(station)}
    years_and_months = []
    values = []
    for number, line in lines.items():
        try:
            years_and_months.append((int(line[11:15]), int(line[15:17])))
            values.append([int(line[start : start + 5]) for start in range(21, _DLY_WIDTH, 8)])
        except ValueError:
            raise ClimateError(
                Message(
                    "ghcn.damaged-line",
                    "{line} is cut short or damaged: download it again.",
                    line=line_of(name, number),
                )
            ) from None

    # From here, an entry for each of the 31 days of each line
    year, month = np.repeat(years_and_months, 31, axis=0).T
    days = calendar_days(year, month, np.tile(np.arange(1, 32), len(lines)))
    is_real = ~np.isnat(days)
    tenths = np.array(values, dtype=np.float64).ravel()[is_real]
    flags_by_line = [list(line.ljust(_DLY_WIDTH)[27:_DLY_WIDTH:8]) for line in lines.values()]
    quality_flags = np.array(flags_by_line).ravel()[is_real]
    elements = np.repeat([line[17:21] for line in lines.values()], 31)[is_real]
    line_numbers = np.repeat(list(lines), 31)[is_real]
    readings = Readings(name, _FORMAT, Stamps(days[is_real]), "daily", line_numbers=line_numbers, station=station)
    for element, quantity in _ELEMENTS.items():
        readings.values[quantity] = np.where((elements == element) & (tenths != _MISSING), tenths, np.nan)
        readings.drop(quantity, quality_flags != " ")
    convert_to_celsius(readings, _TENTHS, options.unit)
    if re.search(rf"^{station[0]}\d{{6}}{_WIND}", text, re.MULTILINE):
        readings.assume(_WIND_NOT_USED)
    return readings


def is_long(table: Table) -> bool:
    """Return whether a table has a row for each day and element."""
    if table.find("tmax", "tmin") is not None:
        return False
    has_headings = table.find(*_ELEMENT_HEADINGS) is not None and table.find(*_VALUE_HEADINGS) is not None
    if has_headings and np.isin(_element_names(table), list(_ELEMENTS)).any():
        return True
    return _is_by_station(table)


def read_long(table: Table, options: ReadOptions) -> Readings:
    """Return the daily maxima and minima of a table with a row for each day and element, without flagged ones."""
    is_by_station = _is_by_station(table)
    if is_by_station:
        table = replace(table, columns=_LONG_COLUMNS[: len(table.columns)])
    all_elements = _element_names(table)
    is_extreme = np.isin(all_elements, list(_ELEMENTS))
    if not is_extreme.any():
        raise _no_extremes(table.name)
    table, station = one_station(table.take(is_extreme), options)
    findings = findings_of(table)
    time_columns = {"date": 1} if is_by_station else find_time_columns(table)
    readings = Readings(
        table.name,
        _FORMAT,
        read_stamps(table, time_columns, options.date_order, findings),
        "daily",
        line_numbers=table.line_numbers,
        station=station,
        options_used={"date_order"},
        findings=findings,
    )
    values, _ = read_values(table, table.find(*_VALUE_HEADINGS) or 0)
    elements = _element_names(table)
    flag_column = table.find("q_flag", "q-flag", "qflag")
    attributes_column = table.find("attributes")
    for element, quantity in _ELEMENTS.items():
        readings.values[quantity] = np.where(elements == element, values, np.nan)
        if flag_column is not None:
            readings.drop(quantity, table.texts(flag_column) != "")
        if attributes_column is not None:
            readings.drop(quantity, _has_quality_flag(table, attributes_column))
    # Decimals show that someone has already converted the values.
    are_whole = not has_decimals(values)
    are_tenths = are_whole and (is_by_station or _only_tenths_fit(values))
    if are_whole and not are_tenths and options.unit is None:
        raise ClimateError(
            Message(
                "ghcn.no-unit",
                "{file} does not state its unit: set unit (--unit) to 0.1C (tenths), C or F.",
                file=table.name,
            )
        )
    convert_to_celsius(readings, _TENTHS if are_tenths else {}, options.unit)
    if _WIND in all_elements:
        readings.assume(_WIND_NOT_USED)
    return readings


def is_wide(table: Table) -> bool:
    """Return whether a table has a GHCN station, dates, and a column for each element."""
    station_column = table.find("station")
    if station_column is None or table.find("date") is None or table.find("tmax", "tmin", "tavg", "tobs") is None:
        return False
    first_station = str(table.frame[station_column].iloc[0]).strip()
    return re.fullmatch(f"(GHCND:)?{STATION_ID}", first_station) is not None


def read_wide(table: Table, text: str, options: ReadOptions) -> Readings:
    """Return the daily maxima and minima of a table with a column for each element, without flagged ones."""
    # These two only refuse. A monthly summary has the same headers, and must not be asked for its unit.
    resolution_of(read_stamps(table, find_time_columns(table), options.date_order, Findings()), table.name)
    one_station(table, options)
    columns = [column for column in map(table.find, _ELEMENTS) if column is not None]
    if not columns:
        raise too_coarse(table.name, DAILY_MEANS)
    values = np.concatenate([read_values(table, column)[0] for column in columns])
    values = values[np.isfinite(values)]
    are_whole = not has_decimals(values)
    # The by-station tables pad their tenths to five characters.
    is_padded = re.search(r'"(?=[ \d-]{5}") +-?\d+"', text[:1_000_000]) is not None
    are_tenths = (are_whole and is_padded) or _only_tenths_fit(values)
    if len(values) and not are_tenths and options.unit is None:
        raise ClimateError(_order_needs_unit(table.name, are_whole))
    conventions = Conventions(_FORMAT, "0.1C" if are_tenths else None, {"max": ("tmax",), "min": ("tmin",)})
    parsed = read_columns(table, options, conventions)
    readings = parsed.readings
    for quantity, column in parsed.columns.items():
        attributes_column = table.find(f"{fold(table.columns[column])}_attributes")
        if attributes_column is not None:
            readings.drop(quantity, _has_quality_flag(parsed.table, attributes_column))
    if not are_tenths and len(values) > 20:
        _warn_of_unlikely_unit(readings, options.unit, are_whole)
    return readings


def _no_extremes(file: str) -> ClimateError:
    return ClimateError(
        Message("ghcn.no-extremes", "{file} has no TMAX or TMIN. {remedy}", file=file, remedy=WHAT_TO_DOWNLOAD)
    )


def _order_needs_unit(file: str, are_whole: bool) -> Message:
    """Return the cause for refusing an order without a unit, with the hint that its values give."""
    if are_whole:
        return Message(
            "ghcn.whole-order-needs-unit",
            "{file} is a NOAA order, which does not say whether it is in Fahrenheit or Celsius: set unit (--unit) "
            "to F or C, or 0.1C for tenths. Its values have whole numbers, as in a standard order (F).",
            file=file,
        )
    return Message(
        "ghcn.decimal-order-needs-unit",
        "{file} is a NOAA order, which does not say whether it is in Fahrenheit or Celsius: set unit (--unit) "
        "to F or C. Its values have decimals, as in a metric order (C).",
        file=file,
    )


def _warn_of_unlikely_unit(readings: Readings, unit: Unit | None, are_whole: bool) -> None:
    """Warn if an order's whole numbers were read as C, or its decimals as F."""
    if are_whole and unit == "C":
        readings.findings.warn(
            Message(
                "ghcn.whole-numbers-in-c",
                "{file} was read in C, but NOAA gives whole numbers in F and decimals in C, "
                "and this file has only whole numbers. Check unit (--unit).",
                file=readings.name,
            )
        )
    elif not are_whole and unit == "F":
        readings.findings.warn(
            Message(
                "ghcn.decimals-in-f",
                "{file} was read in F, but NOAA gives whole numbers in F and decimals in C, "
                "and this file has decimals. Check unit (--unit).",
                file=readings.name,
            )
        )


def _is_by_station(table: Table) -> bool:
    """Return whether the rows are station, date, element, value and flags, with or without a header."""
    pattern = rf"{STATION_ID} \d.* [A-Z][A-Z0-9]{{3}}"
    return any(len(row) >= 4 and re.fullmatch(pattern, " ".join(row[:3])) for row in table.layout.body[:5])


def _element_names(table: Table) -> NDArray[np.str_]:
    """Return the element of each row of a long table, such as TMAX."""
    cell_of_row, cells = table.distinct(table.find(*_ELEMENT_HEADINGS) or 0)
    return np.array([fold(cell).upper()[:4] for cell in cells])[cell_of_row]


def _only_tenths_fit(values: FloatArray) -> bool:
    """Return whether the values are whole numbers of which over 1 % are too large for any unit but tenths."""
    values = values[np.isfinite(values)]
    too_large_count = np.count_nonzero(np.abs(values) > _ONLY_TENTHS_ABOVE)
    return bool(not has_decimals(values) and too_large_count > 0.01 * len(values))


def _has_quality_flag(table: Table, attributes_column: int) -> BoolArray:
    """Return which rows failed a check, from cells of measurement flag, quality flag, source and time."""
    cell_of_row, cells = table.distinct(attributes_column)
    quality_flags = [f"{cell},".split(",")[1].strip() for cell in cells]
    return np.array([flag != "" for flag in quality_flags])[cell_of_row]
