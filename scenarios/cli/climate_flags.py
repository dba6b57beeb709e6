"""What the climate commands share: the flags for reading weather files, and the remarks on what was read."""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import typer

from reports.language import phrase
from scenarios.cli import console

Reading = dict[str, Any]


class Flag(NamedTuple):
    value_type: type
    placeholder: str
    help: str


# By the fields of ReadOptions
READING_FLAGS = {
    "station": Flag(str, "NAME", "Name or number of the station, in a file that has several."),
    "unit": Flag(str, "C|F|K", "Unit of the temperatures, if the file does not state it; 0.1C for tenths."),
    "start": Flag(str, "DATE", "First year or day to use."),
    "end": Flag(str, "DATE", "Last year or day to use."),
    "latitude_deg": Flag(float, "DEG", "Of the site, north positive. Picks the nearest grid point."),
    "longitude_deg": Flag(float, "DEG", "Of the site, east positive."),
    "utc_offset_hours": Flag(float, "HOURS", "By which the site's standard time is ahead of UTC."),
    "stamps_in_utc": Flag(bool, "", "Whether times that carry no zone are UTC."),
    "date_order": Flag(str, "ORDER", "day-first, month-first or year-first, for dates like 01/02/2024."),
    "sheet": Flag(str, "NAME", "Sheet of a workbook."),
    "date_column": Flag(str, "NAME", "Column of dates or time stamps."),
    "max_column": Flag(str, "NAME", "Column of daily maxima."),
    "min_column": Flag(str, "NAME", "Column of daily minima."),
    "temperature_column": Flag(str, "NAME", "Column of hourly temperatures."),
    "radiation_column": Flag(str, "NAME", "Column of global radiation: W/m2, or MJ/m2 a day."),
    "wind_column": Flag(str, "NAME", "Column of mean wind speed, m/s."),
}


def flag_of(key: str) -> str:
    """Return the command-line flag of a scenario key: date_order gives --date-order."""
    return f"--{key.replace('_', '-')}"


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for each reading option. Those that were set arrive as `reading`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        values = {key: arguments.pop(key) for key in READING_FLAGS}
        command(**arguments, reading={key: value for key, value in values.items() if value is not None})

    own_parameters = inspect.signature(command).parameters.values()
    parameters = [parameter for parameter in own_parameters if parameter.name != "reading"]
    parameters += [_parameter(key, flag) for key, flag in READING_FLAGS.items()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _parameter(key: str, flag: Flag) -> inspect.Parameter:
    """Return the keyword parameter from which Typer makes a reading option's flag."""
    spelling = flag_of(key)
    if flag.value_type is bool:
        spelling += "/" + flag_of(f"no_{key}")
    option = typer.Option(
        None, spelling, help=flag.help, metavar=flag.placeholder or None, rich_help_panel="Reading the files"
    )
    return inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=flag.value_type | None)


def tell(warnings: Iterable[str], assumptions: Iterable[str]) -> None:
    """Print warnings and then assumptions to standard error, in the reader's language."""
    for warning in warnings:
        console.warn(warning)
    for assumption in assumptions:
        note(assumption)


def note(remark: str) -> None:
    """Print a remark that is no warning to standard error."""
    console.err.print(phrase("climate-command.note", "Note: {remark}", remark=remark))
