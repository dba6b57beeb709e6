"""Which columns of a table hold the temperatures: those that the user names, or that their headings show."""

import re

from climate_data.errors import ClimateError
from climate_data.readers import headers
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import WHAT_TO_DOWNLOAD, Readings, too_coarse
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.table import Table

# Column -> what it holds, and whether its heading says that and nothing else
Roles = dict[int, tuple[headers.Role, bool]]

# Quantity -> the option that names its column, and the roles that can serve
QUANTITIES: dict[str, tuple[str, tuple[headers.Role, ...]]] = {
    "tmax_c": ("max_column", ("max",)),
    "tmin_c": ("min_column", ("min",)),
    "temperature_c": ("temperature_column", ("reading", "mean")),
}
_MOST_LISTED = 15


def _listed(table: Table) -> str:
    more = " ..." if len(table.columns) > _MOST_LISTED else ""
    return ", ".join(name[:40] for name in table.columns[:_MOST_LISTED]) + more


def _numbered(table: Table, columns: list[int]) -> str:
    return ", ".join(f"{table.columns[column]} (number {column + 1})" for column in sorted(columns))


def named_column(table: Table, options: ReadOptions, key: str) -> int | None:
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


def roles_by_heading(table: Table, time_columns: list[int]) -> Roles:
    """The temperatures of air and of steel."""
    roles = {}
    for column, name in enumerate(table.columns):
        role = headers.role_of(table.label(column)) or headers.role_of(name)
        if role and column not in time_columns and not _holds_stamps(table, column):
            roles[column] = (role[0], role[1] or headers.role_of(name) == (role[0], True))
    return roles


def _holds_stamps(table: Table, column: int) -> bool:
    cells = [row[column] for row in table.layout.body[:5] if column < len(row)]
    return all(kind_of(cell) == "stamp" for cell in cells)


def temperature_columns(
    table: Table, readings: Readings, roles: Roles, time_columns: list[int], options: ReadOptions
) -> dict[str, int]:
    """The column of each quantity that the readings' resolution needs. Marks the readings if they are steel's."""
    wanted = ("tmax_c", "tmin_c") if readings.resolution == "daily" else ("temperature_c",)
    keys = " and ".join(option(QUANTITIES[quantity][0]) for quantity in wanted)
    named = {q: c for q, (key, _) in QUANTITIES.items() if (c := named_column(table, options, key)) is not None}
    if unwanted := [quantity for quantity in named if quantity not in wanted]:
        raise ClimateError(
            f"{table.name} is {readings.resolution}: use {keys} and not {option(QUANTITIES[unwanted[0]][0])}."
        )
    steel = [column for column in roles if headers.is_steel(table.label(column))]
    could_serve = any(roles[column][0] in QUANTITIES[quantity][1] for column in steel for quantity in wanted)
    if could_serve and not named and not options.of_steel and not (options.beside_steel and len(steel) < len(roles)):
        raise ClimateError(
            f"{table.name} holds the steel's temperature{' as well as the air' * (len(steel) < len(roles))}: "
            f"say which column to read, by setting {keys} among {_numbered(table, list(roles))}."
        )
    readings.of_steel = options.of_steel or any(column in steel for column in named.values())
    if readings.of_steel:
        suited = steel or _lone_temperatures(table, roles, time_columns)
    else:
        suited = [column for column in roles if column not in steel]
    free = {column: roles[column] for column in suited if column not in named.values()}
    found = {q: named[q] if q in named else _by_role(table, readings, free, q) for q in wanted}
    if columns := {quantity: column for quantity, column in found.items() if column is not None}:
        return columns
    if readings.resolution == "daily" and free:
        raise too_coarse(table.name, "only daily means")
    raise ClimateError(
        f"{table.name} has no column known as {readings.medium} temperature among {_listed(table)}: set {keys}"
        + ("." if readings.of_steel else f", or {WHAT_TO_DOWNLOAD}")
    )


def _lone_temperatures(table: Table, roles: Roles, time_columns: list[int]) -> list[int]:
    """Columns such as "Temp" can be taken for the steel's only where the table has nothing else that could be."""
    filled = {column for row in table.layout.body for column, cell in enumerate(row) if kind_of(cell) == "number"}
    alone = filled <= {*roles, *time_columns} and not any(headers.is_air(table.label(column)) for column in roles)
    return list(roles) if alone else []


def _by_role(table: Table, readings: Readings, roles: Roles, quantity: str) -> int | None:
    key, suitable = QUANTITIES[quantity]
    # Every gauge on the steel is as likely to be the one meant, however it is headed.
    for exactness in ((True, False),) if readings.of_steel else ((True,), (False,)):
        for role in suitable:
            matches = [column for column, found in roles.items() if found[0] == role and found[1] in exactness]
            if len(matches) > 1:
                raise ClimateError(
                    f"{table.name} has several columns that could serve: set {option(key)} to one of "
                    f"{_numbered(table, matches)}."
                )
            if matches and False in exactness:
                readings.assumptions.append(
                    f'{table.name}: the column "{table.columns[matches[0]]}" was taken as {readings.medium} '
                    f"temperature; {option(key)} names another."
                )
            if matches:
                return matches[0]
    return None
