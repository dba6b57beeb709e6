"""Any table with a time and temperatures in its columns. Publishers' tables add what they know to this."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from climate_data.errors import ClimateError
from climate_data.readers import headers
from climate_data.readers.columns import QUANTITIES, Roles, named_column, roles_by_heading, temperature_columns
from climate_data.readers.options import COLUMN_OPTIONS, ReadOptions, Unit
from climate_data.readers.readings import WHAT_TO_DOWNLOAD, Readings, resolution_of
from climate_data.readers.stamps import find_time_columns, read_stamps
from climate_data.readers.stations import choose_station, station_key
from climate_data.readers.sun_and_wind import add_sun_and_wind
from climate_data.readers.typical_year import date_if_typical
from climate_data.readers.units import add_column, convert_to_celsius, typed_unit
from climate_data.tables.cells import fold
from climate_data.tables.table import Table

_STATION_NAME = re.compile(r"(station|site|location|city)? ?name|city|地点名?|観測(所|地点)名?|지점명")
_STATION_OTHER = re.compile(
    r"(station|site|location|place)( ?(id|no|number|code))?|stations id|stn|staid|.* station number"
    r"|(地点|観測所)番号|지점"
)


@dataclass(frozen=True)
class Conventions:
    """What a publisher's table leaves unsaid."""

    format: str = "table"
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
    return read_columns(table, options, Conventions()).readings


def read_columns(table: Table, options: ReadOptions, conventions: Conventions) -> TableReadings:
    table, station = one_station(table, options)
    time_columns = find_time_columns(table, named_column(table, options, "date_column"))
    if conventions.names:
        found = {table.find(*names): role for role, names in conventions.names.items()}
        roles = {column: (role, True) for column, role in found.items() if column is not None}
    else:
        roles = roles_by_heading(table, list(time_columns.values()))
    named = [c for key, _ in QUANTITIES.values() if (c := named_column(table, options, key)) is not None]
    if named and not options.temperature_column:
        table = _rows_of_days(table, named)
    table = without_blank_rows(table, [*time_columns.values(), *roles, *named])
    assumptions = list(table.notes)
    stamps = read_stamps(table, time_columns, options.date_order, assumptions)
    readings = Readings(
        table.name,
        conventions.format,
        stamps,
        resolution_of(stamps, table.name),
        line_numbers=table.line_numbers,
        station=station,
        title=_title(table),
        latitude_deg=_coordinate(table, "lat(itude)?|緯度", 90),
        longitude_deg=_coordinate(table, "lon(g|gitude)?|経度", 360),
        options_used={"date_order", *COLUMN_OPTIONS},
        assumptions=assumptions,
    )
    _check_time_of_day(readings, bool(named) and not options.temperature_column, roles)
    date_if_typical(readings)
    columns = temperature_columns(table, readings, roles, list(time_columns.values()), options)
    # A publisher that names its own columns gives the air's temperature, whatever was asked for.
    readings.of_steel &= not conventions.names
    readings.format += f" ({', '.join(table.columns[column] for column in columns.values())})"
    for quantity, column in columns.items():
        add_column(readings, quantity, table, column)
    stated = {
        quantity: conventions.unit or headers.unit_of(table.label(column)) or typed_unit(table, column)
        for quantity, column in columns.items()
    }
    if not any(stated.values()):
        stated = dict.fromkeys(columns, _unit_above(table))
    for quantity in columns:
        # Beside values with decimals, "0.1 °C" is their resolution and not their unit.
        if stated[quantity] == "0.1C" and (np.nan_to_num(readings.values[quantity], posinf=0, neginf=0) % 1).any():
            stated[quantity] = "C"
    convert_to_celsius(readings, stated, options.unit)
    add_sun_and_wind(readings, table, options, conventions.sun, conventions.wind)
    return TableReadings(readings, table, columns)


def one_station(table: Table, options: ReadOptions) -> tuple[Table, tuple[str, ...]]:
    """The rows of the station meant, where stations are stacked, and its names."""
    names = [fold(name).replace("_", " ") for name in table.columns]
    labelled = [column for column in range(len(names)) if table.frame[column].notna().any()]
    name_columns = [column for column in labelled if _STATION_NAME.fullmatch(names[column])]
    id_columns = [column for column in labelled if _STATION_OTHER.fullmatch(names[column])]
    if not name_columns and not id_columns:
        return table, ()
    # A name may stand on a station's first row alone.
    labels = pd.DataFrame({column: table.texts(column) for column in name_columns + id_columns})
    labels = labels.mask(labels == "").ffill().bfill().fillna("")
    # A station may be respelt or renamed, so its number decides where it has one.
    keys = [
        labels[column].map({label: station_key(label) for label in labels[column].unique()})
        for column in id_columns or name_columns
    ]
    codes = labels.groupby(keys, sort=False).ngroup().to_numpy()
    stations = [tuple(row) for row in labels.to_numpy()[np.unique(codes, return_index=True)[1]]]
    chosen = choose_station(stations, options.station, table.name)
    return table.take(codes == chosen), stations[chosen]


def without_blank_rows(table: Table, columns: list[int]) -> Table:
    """Without rows that have only a remark or a counter, and neither a time nor a temperature."""
    filled = table.frame[sorted(set(columns))].notna().any(axis=1).to_numpy()
    if not filled.any():
        raise ClimateError(f"{table.name} has no temperatures: {WHAT_TO_DOWNLOAD}")
    return table if filled.all() else table.take(filled)


def _rows_of_days(table: Table, extremes: list[int]) -> Table:
    """Where a day's extremes stand on one row among its hours, those rows alone."""
    filled = table.frame[extremes].notna().any(axis=1).to_numpy()
    return table.take(filled) if 0 < filled.mean() < 0.2 else table


def _check_time_of_day(readings: Readings, extremes_named: bool, roles: Roles) -> None:
    has_extremes = extremes_named or any(role in ("max", "min") for role, _ in roles.values())
    clock = readings.stamps.clock
    if readings.resolution == "daily" and not has_extremes and len(clock) > 3 * len(np.unique(clock)):
        raise ClimateError(
            f"{readings.name} has several rows a day, and no column known as the time of day: "
            'head that column "hour", or put the time in the column of dates.'
        )


def _title(table: Table) -> str:
    return " ".join(cell for row in table.layout.rows[: table.layout.header_row or 0] for cell in row)


def _unit_above(table: Table) -> Unit | None:
    """A unit in the title or in a row of group names."""
    above = fold(_title(table))
    units = {
        headers.unit_of(found)
        for found in re.findall(r"(?:0\.1 ?)?(?:°[cf]\b|(?:degrees )?(?:celsius|fahrenheit))|kelvin", above)
    }
    if "0.1C" in units:
        units.discard("C")
    return units.pop() if len(units) == 1 else None


def number_within(cell: str, limit: float) -> float | None:
    """A coordinate or a zone from above a table, if the cell is one."""
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return None
    return value if abs(value) <= limit else None


def _coordinate(table: Table, pattern: str, limit: float) -> float | None:
    for column, name in enumerate(table.columns):
        if re.fullmatch(rf"({pattern})( ?\(.*|_deg)?", fold(name)) and table.is_plain(column):
            values = table.numbers(column)
            values = values[np.abs(values) <= limit]
            return float(values[-1]) if len(values) else None
    return None
