"""Which columns of a table hold the temperatures: those that the user names, or that their headings show."""

import re
from typing import NamedTuple

from climate_data.errors import ClimateError
from climate_data.readers import headers
from climate_data.readers.headers import Heading
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import TEMPERATURES_OF, Readings
from climate_data.readers.refusals import DAILY_MEANS, WHAT_TO_DOWNLOAD, first_few, too_coarse
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.table import Table
from simulate.facts.messages import Message

# Column -> the temperature that it holds
Headings = dict[int, Heading]


class Quantity(NamedTuple):
    """The option that names a temperature's column, and the roles that can serve for it, best first."""

    option_key: str
    roles: tuple[headers.Role, ...]


QUANTITIES = {
    "tmax_c": Quantity("max_column", ("max",)),
    "tmin_c": Quantity("min_column", ("min",)),
    "temperature_c": Quantity("temperature_column", ("reading", "mean")),
}
_MOST_LISTED = 15


def named_column(table: Table, options: ReadOptions, key: str) -> int | None:
    """Return the column that an option names: in full, without its unit, or by its number. None if it is not set."""
    name: str | None = getattr(options, key)
    if name is None:
        return None
    full_names = [fold(label) for label in table.columns]
    names_without_unit = [re.sub(r" ?[(\[].*", "", label) for label in full_names]
    for names in (full_names, names_without_unit):
        if names.count(fold(name)) == 1:
            return names.index(fold(name))
    if name.isdecimal() and 1 <= int(name) <= len(table.columns):
        return int(name) - 1
    raise ClimateError(
        Message(
            "weather.no-such-column",
            '{file} has no single column "{name}": set {option} to one of {columns}, or to a column\'s number.',
            file=table.name,
            name=name,
            option=option(key),
            columns=_listed(table),
        )
    )


def named_temperatures(table: Table, options: ReadOptions) -> dict[str, int]:
    """Return the column of each temperature that the user named, by quantity."""
    columns = {quantity: named_column(table, options, key) for quantity, (key, _) in QUANTITIES.items()}
    return {quantity: column for quantity, column in columns.items() if column is not None}


def temperature_headings(table: Table, time_columns: list[int]) -> Headings:
    """Return the columns that are headed as a temperature of air or of steel."""
    headings = {}
    for column, name in enumerate(table.columns):
        by_name = headers.role_of(name)
        heading = headers.role_of(table.label(column)) or by_name
        if heading is None or column in time_columns or _holds_stamps(table, column):
            continue
        is_exact = heading.is_exact or by_name == Heading(heading.role, is_exact=True)
        headings[column] = Heading(heading.role, is_exact)
    return headings


def temperature_columns(
    table: Table, readings: Readings, headings: Headings, time_columns: list[int], options: ReadOptions
) -> dict[str, int]:
    """Return the column of each quantity that the resolution needs, and mark the readings if they are steel's."""
    wanted = TEMPERATURES_OF[readings.resolution]
    named = named_temperatures(table, options)
    _check_named_suit_resolution(readings, named)
    steel_columns = [column for column in headings if headers.is_steel(table.label(column))]
    if not named and not options.of_steel:
        _check_steel_is_not_taken_for_air(table, readings, headings, steel_columns, options)

    readings.of_steel = options.of_steel or any(column in steel_columns for column in named.values())
    if readings.of_steel:
        suited = steel_columns or _lone_temperatures(table, headings, time_columns)
    else:
        suited = [column for column in headings if column not in steel_columns]
    free = {column: headings[column] for column in suited if column not in named.values()}
    columns = {}
    for quantity in wanted:
        column = named[quantity] if quantity in named else _by_role(table, readings, free, quantity)
        if column is not None:
            columns[quantity] = column
    if columns:
        return columns
    if readings.resolution == "daily" and free:
        raise too_coarse(table.name, DAILY_MEANS)
    raise _no_temperature_column(table, readings)


def _listed(table: Table) -> Message:
    """Return the start of the table's first headings, for an error."""
    return first_few([name[:40] for name in table.columns], _MOST_LISTED)


def _numbered(table: Table, columns: list[int]) -> list[Message]:
    """Return the heading and number of each of these columns, for an error."""
    return [
        Message("weather.numbered-column", "{name} (number {number})", name=table.columns[column], number=column + 1)
        for column in sorted(columns)
    ]


def _column_options(readings: Readings) -> list[Message]:
    """Return the options that name the temperature columns of a table of this resolution."""
    return [option(QUANTITIES[quantity].option_key) for quantity in TEMPERATURES_OF[readings.resolution]]


def _holds_stamps(table: Table, column: int) -> bool:
    """Return whether a column's first cells are all dates or times."""
    cells = [row[column] for row in table.layout.body[:5] if column < len(row)]
    return all(kind_of(cell) == "stamp" for cell in cells)


def _check_named_suit_resolution(readings: Readings, named: dict[str, int]) -> None:
    """Refuse an option for hourly temperatures on a daily table, and the reverse."""
    unwanted = [quantity for quantity in named if quantity not in TEMPERATURES_OF[readings.resolution]]
    if not unwanted:
        return
    right = _column_options(readings)
    wrong = option(QUANTITIES[unwanted[0]].option_key)
    if readings.resolution == "daily":
        raise ClimateError(
            Message(
                "weather.is-daily",
                "{file} is daily: use {right:and} and not {wrong}.",
                file=readings.name,
                right=right,
                wrong=wrong,
            )
        )
    raise ClimateError(
        Message(
            "weather.is-hourly",
            "{file} is hourly: use {right:and} and not {wrong}.",
            file=readings.name,
            right=right,
            wrong=wrong,
        )
    )


def _check_steel_is_not_taken_for_air(
    table: Table, readings: Readings, headings: Headings, steel_columns: list[int], options: ReadOptions
) -> None:
    """Refuse a table in which a column of steel could serve, unless the user knows that the air is beside it."""
    wanted_roles = {role for quantity in TEMPERATURES_OF[readings.resolution] for role in QUANTITIES[quantity].roles}
    steel_could_serve = any(headings[column].role in wanted_roles for column in steel_columns)
    has_air = len(steel_columns) < len(headings)
    if not steel_could_serve or (has_air and options.beside_steel):
        return
    if has_air:
        raise ClimateError(
            Message(
                "weather.steel-and-air",
                "{file} holds the steel's temperature as well as the air: "
                "say which column to read, by setting {options:and} among {columns}.",
                file=table.name,
                options=_column_options(readings),
                columns=_numbered(table, list(headings)),
            )
        )
    raise ClimateError(
        Message(
            "weather.steel-alone",
            "{file} holds the steel's temperature: say which column to read, by setting {options:and} among {columns}.",
            file=table.name,
            options=_column_options(readings),
            columns=_numbered(table, list(headings)),
        )
    )


def _no_temperature_column(table: Table, readings: Readings) -> ClimateError:
    """Return the refusal of a table in which no heading shows the temperature that is wanted."""
    if readings.of_steel:
        return ClimateError(
            Message(
                "weather.no-steel-column",
                "{file} has no column known as steel temperature among {columns}: set {options:and}.",
                file=table.name,
                columns=_listed(table),
                options=_column_options(readings),
            )
        )
    return ClimateError(
        Message(
            "weather.no-air-column",
            "{file} has no column known as air temperature among {columns}: set {options:and}, "
            "or use other data. {remedy}",
            file=table.name,
            columns=_listed(table),
            options=_column_options(readings),
            remedy=WHAT_TO_DOWNLOAD,
        )
    )


def _lone_temperatures(table: Table, headings: Headings, time_columns: list[int]) -> list[int]:
    """Return columns such as "Temp" as the steel's, but only if the table has nothing else that could be."""
    numeric_columns = {
        column for row in table.layout.body for column, cell in enumerate(row) if kind_of(cell) == "number"
    }
    has_other_numbers = not numeric_columns <= {*headings, *time_columns}
    has_air = any(headers.is_air(table.label(column)) for column in headings)
    return [] if has_other_numbers or has_air else list(headings)


def _by_role(table: Table, readings: Readings, headings: Headings, quantity: str) -> int | None:
    """Return the one column whose heading best suits a quantity, or None. A tie is refused."""
    key, roles = QUANTITIES[quantity]
    if readings.of_steel:
        # Every gauge on the steel is as likely to be the one meant, however it is headed.
        exact = {}
        inexact = headings
    else:
        exact = {column: heading for column, heading in headings.items() if heading.is_exact}
        inexact = {column: heading for column, heading in headings.items() if not heading.is_exact}
    column = _only_column(table, exact, roles, key)
    if column is not None:
        return column
    column = _only_column(table, inexact, roles, key)
    if column is not None:
        readings.assume(_taken_as_temperature(table.columns[column], readings.of_steel, key))
    return column


def _only_column(table: Table, headings: Headings, roles: tuple[headers.Role, ...], key: str) -> int | None:
    """Return the column with the first of these roles that any has, or None. Several such columns are refused."""
    for role in roles:
        matches = [column for column, heading in headings.items() if heading.role == role]
        if len(matches) > 1:
            raise ClimateError(
                Message(
                    "weather.several-columns",
                    "{file} has several columns that could serve: set {option} to one of {columns}.",
                    file=table.name,
                    option=option(key),
                    columns=_numbered(table, matches),
                )
            )
        if matches:
            return matches[0]
    return None


def _taken_as_temperature(column_name: str, of_steel: bool, key: str) -> Message:
    """Return the assumption that a column with a doubtful heading holds the temperature."""
    if of_steel:
        return Message(
            "weather.taken-as-steel",
            'the column "{column}" was taken as steel temperature; {option} names another.',
            column=column_name,
            option=option(key),
        )
    return Message(
        "weather.taken-as-air",
        'the column "{column}" was taken as air temperature; {option} names another.',
        column=column_name,
        option=option(key),
    )
