"""Any table with a time and temperatures in its columns. Publishers' tables add what they know to this."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from climate_data.errors import ClimateError
from climate_data.readers import headers
from climate_data.readers.cells import fold, kind_of
from climate_data.readers.options import COLUMN_OPTIONS, ReadOptions, Unit, option
from climate_data.readers.readings import MJ_M2_DAY_PER_W_M2, WHAT_TO_DOWNLOAD, Readings, resolution_of, too_coarse
from climate_data.readers.stamps import TimeColumns, find_time_columns, read_stamps
from climate_data.readers.stations import choose_station, station_key
from climate_data.readers.table import Table
from climate_data.readers.units import add_column, convert_to_celsius, typed_unit

_STATION_NAME = re.compile(r"(station|site|location|city)? ?name|city|地点名?|観測(所|地点)名?")
_STATION_OTHER = re.compile(
    r"(station|site|location|place)( ?(id|no|number|code))?|stations id|stn|staid|.* station number"
    r"|(地点|観測所)番号"
)
_QUANTITIES: dict[str, tuple[str, tuple[headers.Role, ...]]] = {
    "tmax_c": ("max_column", ("max",)),
    "tmin_c": ("min_column", ("min",)),
    "temperature_c": ("temperature_column", ("reading", "mean")),
}
_MOST_LISTED = 15


@dataclass(frozen=True)
class Conventions:
    """What a publisher's table leaves unsaid."""

    format: str = "table"
    unit: Unit | None = None
    # The names that its columns may have, by role, where the names do not explain themselves
    names: dict[headers.Role, tuple[str, ...]] = field(default_factory=dict)
    # Name of a column of mean wind speed -> m/s for each of its units
    wind: dict[str, float] = field(default_factory=dict)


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
    time_columns = find_time_columns(table, _named(table, options, "date_column"))
    roles = _roles(table, conventions, time_columns)
    named = {quantity: _named(table, options, key) for quantity, (key, _) in _QUANTITIES.items()}
    table = without_blank_rows(table, [*time_columns.values(), *roles, *(c for c in named.values() if c)])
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
    columns = _temperature_columns(table, readings, roles, named)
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
    _add_sun(readings, table, options)
    _add_wind(readings, table, options, conventions)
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


def _listed(table: Table) -> str:
    more = " ..." if len(table.columns) > _MOST_LISTED else ""
    return ", ".join(name[:40] for name in table.columns[:_MOST_LISTED]) + more


def _named(table: Table, options: ReadOptions, key: str) -> int | None:
    """The column that an option names: in full, without its unit, or by its number."""
    name: str | None = getattr(options, key)
    if name is None:
        return None
    for spell in (fold, lambda label: re.sub(r" ?[(\[].*", "", fold(label))):
        matches = [column for column, label in enumerate(table.columns) if spell(label) == fold(name)]
        if len(matches) == 1:
            return matches[0]
    if name.isdecimal() and 1 <= int(name) <= len(table.columns):
        return int(name) - 1
    raise ClimateError(
        f'{table.name} has no single column "{name}": set {option(key)} to one of {_listed(table)}, '
        "or to a column's number."
    )


def _roles(table: Table, conventions: Conventions, time: TimeColumns) -> dict[int, tuple[headers.Role, bool]]:
    if conventions.names:
        found = {table.find(*names): role for role, names in conventions.names.items()}
        return {column: (role, True) for column, role in found.items() if column is not None}
    roles = {}
    for column, name in enumerate(table.columns):
        role = headers.role_of(table.label(column)) or headers.role_of(name)
        if role and column not in time.values() and not _holds_stamps(table, column):
            roles[column] = (role[0], role[1] or headers.role_of(name) == (role[0], True))
    return roles


def _holds_stamps(table: Table, column: int) -> bool:
    return all(kind_of(row[column]) == "stamp" for row in table.layout.body[:5] if column < len(row))


def _temperature_columns(
    table: Table, readings: Readings, roles: dict[int, tuple[headers.Role, bool]], named: dict[str, int | None]
) -> dict[str, int]:
    wanted = ("tmax_c", "tmin_c") if readings.resolution == "daily" else ("temperature_c",)
    columns = {}
    for quantity, (key, suitable) in _QUANTITIES.items():
        column = named[quantity]
        if quantity not in wanted and column is not None:
            keys = " and ".join(option(_QUANTITIES[other][0]) for other in wanted)
            raise ClimateError(f"{table.name} is {readings.resolution}: use {keys} and not {option(key)}.")
        if quantity in wanted and column is None:
            free = {other: role for other, role in roles.items() if other not in named.values()}
            column = _by_role(table, readings, free, suitable, key)
        if column is not None:
            columns[quantity] = column
    if columns:
        return columns
    if readings.resolution == "daily" and roles:
        raise too_coarse(table.name, "only daily means")
    raise ClimateError(
        f"{table.name} has no column known as air temperature among {_listed(table)}: set "
        + " and ".join(option(_QUANTITIES[quantity][0]) for quantity in wanted)
        + f", or {WHAT_TO_DOWNLOAD}"
    )


def _by_role(
    table: Table,
    readings: Readings,
    roles: dict[int, tuple[headers.Role, bool]],
    suitable: tuple[headers.Role, ...],
    key: str,
) -> int | None:
    for exact in (True, False):
        for role in suitable:
            matches = [column for column, found in roles.items() if found == (role, exact)]
            if len(matches) > 1:
                listed = ", ".join(f"{table.columns[column]} (number {column + 1})" for column in matches)
                raise ClimateError(
                    f"{table.name} has several columns that could serve: set {option(key)} to one of {listed}."
                )
            if matches and not exact:
                readings.assumptions.append(
                    f'{table.name}: the column "{table.columns[matches[0]]}" was taken as air temperature; '
                    f"{option(key)} names another."
                )
            if matches:
                return matches[0]
    return None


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


def _coordinate(table: Table, pattern: str, limit: float) -> float | None:
    for column, name in enumerate(table.columns):
        if re.fullmatch(rf"({pattern})( ?\(.*|_deg)?", fold(name)) and table.is_plain(column):
            values = table.numbers(column)
            values = values[np.abs(values) <= limit]
            return float(values[-1]) if len(values) else None
    return None


def _add_sun(readings: Readings, table: Table, options: ReadOptions) -> None:
    column = _named(table, options, "radiation_column")
    if column is None:
        column = next((c for c in range(len(table.columns)) if headers.is_radiation(table.label(c))), None)
    if column is not None:
        add_radiation(readings, table, column)


def add_radiation(readings: Readings, table: Table, column: int) -> None:
    unit = headers.radiation_unit(table.label(column))
    if readings.resolution == "daily":
        add_column(readings, "radiation_mj_m2", table, column, MJ_M2_DAY_PER_W_M2 if unit == "W/m2" else 1)
        return
    # A sum in MJ/m2 is over the step between readings.
    step_s = float(np.median(np.diff(np.unique(readings.stamps.clock)).astype(np.int64)))
    add_column(readings, "radiation_w_m2", table, column, 1e6 / step_s if unit == "MJ/m2" else 1)


def _add_wind(readings: Readings, table: Table, options: ReadOptions, conventions: Conventions) -> None:
    column = _named(table, options, "wind_column")
    if column is None:
        column = table.find(*conventions.wind)
    if column is None:
        column = next((c for c in range(len(table.columns)) if headers.is_wind(table.label(c))), None)
    if column is not None:
        scale = headers.wind_scale(table.label(column)) or conventions.wind.get(fold(table.columns[column]), 1)
        add_column(readings, "wind_m_s", table, column, scale)
