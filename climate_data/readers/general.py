"""Any table with a time and temperatures in its columns. Publishers' tables add what they know to this."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from climate_data.errors import ClimateError
from climate_data.readers import headers
from climate_data.readers.columns import (
    Headings,
    named_column,
    named_temperatures,
    temperature_columns,
    temperature_headings,
)
from climate_data.readers.options import COLUMN_OPTIONS, ReadOptions, Unit
from climate_data.readers.part_days import join_into_days, parts_of_a_day
from climate_data.readers.readings import Readings, format_with_columns, resolution_of
from climate_data.readers.refusals import WHAT_TO_DOWNLOAD
from climate_data.readers.stamps import read_stamps
from climate_data.readers.stations import choose_station, station_key
from climate_data.readers.sun_and_wind import add_sun, add_wind
from climate_data.readers.time_columns import find_time_columns
from climate_data.readers.typical_year import date_if_typical
from climate_data.readers.units import add_column, convert_to_celsius, has_decimals, typed_unit
from climate_data.tables.cells import fold
from climate_data.tables.table import Table
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

_STATION_NAME = re.compile(r"(station|site|location|city)? ?name|city|地点名?|観測(所|地点)名?|지점명")
_STATION_OTHER = re.compile(
    r"(station|site|location|place)( ?(id|no|number|code))?|stations id|stn|staid|.* station number"
    r"|(地点|観測所)番号|지점"
)
_UNIT_IN_TITLE = re.compile(r"(?:0\.1 ?)?(?:°[cf]\b|(?:degrees )?(?:celsius|fahrenheit))|kelvin")


@dataclass(frozen=True)
class Conventions:
    """What a publisher's table leaves unsaid."""

    format: Message
    unit: Unit | None = None
    # The names that its columns may have, by role, where the names do not explain themselves
    names: dict[headers.Role, tuple[str, ...]] = field(default_factory=dict)
    # Name of a column of mean wind speed -> m/s for each of its units
    wind: dict[str, float] = field(default_factory=dict)
    # The names that a column of global radiation in W/m2 may have
    sun: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableReadings:
    """Readings, with the station's rows and the column behind each temperature, for a publisher's flags."""

    readings: Readings
    table: Table
    columns: dict[str, int]


def read_general(table: Table, options: ReadOptions) -> Readings:
    """Return the readings of a table from no known publisher, by its headings and the user's options."""
    return read_columns(table, options, Conventions(Message("weather.table-format", "table"))).readings


def read_columns(table: Table, options: ReadOptions, conventions: Conventions) -> TableReadings:
    """Return the times, temperatures in °C, sun and wind of one station in a table."""
    table, station = one_station(table, options)
    time_columns = find_time_columns(table, named_column(table, options, "date_column"))
    time_column_list = list(time_columns.values())
    if conventions.names:
        headings = _publishers_headings(table, conventions)
    else:
        headings = temperature_headings(table, time_column_list)
    named_columns = list(named_temperatures(table, options).values())
    extremes_are_named = bool(named_columns) and not options.temperature_column
    if extremes_are_named:
        table = _rows_of_days(table, named_columns)
    table = without_blank_rows(table, [*time_column_list, *headings, *named_columns])

    findings = findings_of(table)
    stamps = read_stamps(table, time_columns, options.date_order, findings)
    roles = {heading.role for heading in headings.values()}
    has_both_extremes = roles >= {"max", "min"} or bool(options.max_column and options.min_column)
    parts = parts_of_a_day(stamps) if has_both_extremes else None
    readings = Readings(
        table.name,
        conventions.format,
        stamps,
        "daily" if parts else resolution_of(stamps, table.name),
        line_numbers=table.line_numbers,
        station=station,
        title=_title(table),
        latitude_deg=_coordinate_deg(table, "lat(itude)?|緯度", 90),
        longitude_deg=_coordinate_deg(table, "lon(g|gitude)?|経度", 360),
        options_used={"date_order", *COLUMN_OPTIONS},
        findings=findings,
    )
    has_extremes = extremes_are_named or bool(roles & {"max", "min"})
    if not has_extremes:
        _check_time_of_day(readings)
    date_if_typical(readings)

    columns = temperature_columns(table, readings, headings, time_column_list, options)
    if conventions.names:
        # A publisher that names its own columns gives the air's temperature, whatever was asked for.
        readings.of_steel = False
    readings.format = format_with_columns(conventions.format, [table.columns[column] for column in columns.values()])
    for quantity, column in columns.items():
        add_column(readings, quantity, table, column)
    convert_to_celsius(readings, _stated_units(table, readings, columns, conventions), options.unit)
    if parts:
        join_into_days(readings, parts)
    else:
        add_sun(readings, table, options, conventions.sun)
        add_wind(readings, table, options, conventions.wind)
    return TableReadings(readings, table, columns)


def findings_of(table: Table) -> Findings:
    """Return new findings that hold what was assumed in reading a table's text."""
    return Findings(assumptions=list(table.notes))


def one_station(table: Table, options: ReadOptions) -> tuple[Table, tuple[str, ...]]:
    """Return the rows of the station that is meant, where stations are stacked, and that station's names."""
    names = [fold(name).replace("_", " ") for name in table.columns]
    filled_columns = [column for column in range(len(names)) if table.frame[column].notna().any()]
    name_columns = [column for column in filled_columns if _STATION_NAME.fullmatch(names[column])]
    id_columns = [column for column in filled_columns if _STATION_OTHER.fullmatch(names[column])]
    if not name_columns and not id_columns:
        return table, ()
    # A name may stand on a station's first row alone.
    labels = pd.DataFrame({column: table.texts(column) for column in name_columns + id_columns})
    labels = labels.mask(labels == "").ffill().bfill().fillna("")
    # A station may be respelt or renamed, so its number decides where it has one.
    deciding_columns = id_columns or name_columns
    keys = []
    for column in deciding_columns:
        key_of_label = {label: station_key(label) for label in labels[column].unique()}
        keys.append(labels[column].map(key_of_label))
    station_of_row = labels.groupby(keys, sort=False).ngroup().to_numpy()
    _, first_rows = np.unique(station_of_row, return_index=True)
    stations = [tuple(row) for row in labels.to_numpy()[first_rows]]
    chosen = choose_station(stations, options.station, table.name)
    return table.take(station_of_row == chosen), stations[chosen]


def without_blank_rows(table: Table, columns: list[int]) -> Table:
    """Return the table without the rows that are empty in all these columns, such as a remark or a counter."""
    is_filled = table.frame[sorted(set(columns))].notna().any(axis=1).to_numpy()
    if not is_filled.any():
        raise ClimateError(
            Message(
                "weather.no-temperatures",
                "{file} has no temperatures. {remedy}",
                file=table.name,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    return table if is_filled.all() else table.take(is_filled)


def number_within(cell: str, limit: float) -> float | None:
    """Return a cell above a table as a coordinate or a zone, or None if it is no number from -limit to limit."""
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return None
    return value if abs(value) <= limit else None


def _publishers_headings(table: Table, conventions: Conventions) -> Headings:
    """Return the temperature columns that the table has, out of those that its publisher names."""
    headings = {}
    for role, names in conventions.names.items():
        column = table.find(*names)
        if column is not None:
            headings[column] = headers.Heading(role, is_exact=True)
    return headings


def _rows_of_days(table: Table, extreme_columns: list[int]) -> Table:
    """Return only the rows with a day's extremes, where those stand among its hours, and otherwise the whole table."""
    has_extreme = table.frame[extreme_columns].notna().any(axis=1).to_numpy()
    return table.take(has_extreme) if 0 < has_extreme.mean() < 0.2 else table


def _check_time_of_day(readings: Readings) -> None:
    """Refuse readings that have several rows a day and no time of day."""
    clock = readings.stamps.clock
    if readings.resolution == "daily" and len(clock) > 3 * len(np.unique(clock)):
        raise ClimateError(
            Message(
                "weather.no-time-of-day",
                "{file} has several rows a day, and no column known as the time of day: "
                'head that column "hour", or put the time in the column of dates.',
                file=readings.name,
            )
        )


def _title(table: Table) -> str:
    """Return all that stands above the table's header, as one line."""
    rows_above = table.layout.rows[: table.layout.header_row or 0]
    return " ".join(cell for row in rows_above for cell in row)


def _stated_units(
    table: Table, readings: Readings, columns: dict[str, int], conventions: Conventions
) -> dict[str, Unit | None]:
    """Return each temperature's unit, as the publisher, its heading, its cells or the title states it, or None."""
    units = {
        quantity: conventions.unit or headers.unit_of(table.label(column)) or typed_unit(table, column)
        for quantity, column in columns.items()
    }
    if not any(units.values()):
        units = dict.fromkeys(columns, _unit_in_title(table))
    for quantity in columns:
        # Beside values with decimals, "0.1 °C" is their resolution and not their unit.
        if units[quantity] == "0.1C" and has_decimals(readings.values[quantity]):
            units[quantity] = "C"
    return units


def _unit_in_title(table: Table) -> Unit | None:
    """Return the one unit that the title or a row of group names states, or None."""
    units = {headers.unit_of(words) for words in _UNIT_IN_TITLE.findall(fold(_title(table)))}
    if "0.1C" in units:
        units.discard("C")
    return units.pop() if len(units) == 1 else None


def _coordinate_deg(table: Table, heading_pattern: str, limit_deg: float) -> float | None:
    """Return the last possible value in the first numeric column with such a heading, or None."""
    for column, name in enumerate(table.columns):
        if re.fullmatch(rf"({heading_pattern})( ?\(.*|_deg)?", fold(name)) and table.is_plain(column):
            values_deg = table.numbers(column)
            values_deg = values_deg[np.abs(values_deg) <= limit_deg]
            return float(values_deg[-1]) if len(values_deg) else None
    return None
