"""`thermofatigue climate calibrate`: the member-temperature table that fits measured steel."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from climate_data.errors import ClimateError
from reports.columns import to_left, to_right
from reports.language import phrase
from scenarios.cli import console
from scenarios.cli.climate_flags import Reading, tell, with_reading_flags
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

if TYPE_CHECKING:
    from climate_data.records.record import TemperatureRecord
    from climate_data.steel.calibration import Calibration

# Reading options that describe the air alone, and those that describe the logger's file alone
_OF_THE_AIR = {"temperature_column", "max_column", "min_column", "radiation_column", "wind_column"}
_OF_THE_LOGGER = {"unit", "stamps_in_utc", "date_order", "sheet", "date_column"}
_HOURS_SHOWN = range(0, 24, 3)


class Model(StrEnum):
    HEAT_BALANCE = "heat-balance"
    FACTOR = "factor"


@with_reading_flags
def calibrate(
    files: Annotated[list[Path], typer.Argument(help="A logger's files of steel and air.", show_default=False)],
    *,
    reading: Reading,
    steel_column: Annotated[str | None, typer.Option(metavar="NAME", help="Column of the steel.")] = None,
    air_column: Annotated[str | None, typer.Option(metavar="NAME", help="Column of the air.")] = None,
    air: Annotated[list[Path] | None, typer.Option(metavar="FILE", help="The air, if in another file.")] = None,
    model: Annotated[Model | None, typer.Option(help="Left out, the one that fits better.")] = None,
) -> None:
    """Fit the member-temperature model to some weeks of steel and air, and print the table to paste."""
    from climate_data.steel import calibration

    steel_record = _read_steel(files, reading, steel_column, air_is_apart=bool(air))
    air_record = _read_air(air or files, reading, air_column, air_is_apart=bool(air))
    calibrated = calibration.calibrate(steel_record, air_record, model)
    _show_comparison(calibrated)
    _show_table_to_paste(calibrated)
    findings = Findings()
    findings.extend(calibrated.findings)
    for record, flag in ((steel_record, "--steel-column"), (air_record, "--air-column")):
        findings.warn(*(_with_flag(warning, flag) for warning in record.warnings))
        findings.assume(*(_with_flag(assumption, flag) for assumption in record.assumptions))
    tell(findings.warnings, findings.assumptions)


def _read_steel(files: list[Path], reading: Reading, column: str | None, *, air_is_apart: bool) -> "TemperatureRecord":
    """Return the steel's record from a logger's files, read without the options that describe the air."""
    from climate_data.readers.weather import read_steel_temperature

    options = {key: value for key, value in reading.items() if key not in _OF_THE_AIR}
    if air_is_apart:
        options.pop("station", None)
    try:
        return read_steel_temperature(files, temperature_column=column, **options)
    except ClimateError as error:
        cause = _with_flag(error.message, "--steel-column")
        raise ClimateError(
            Message("climate-command.reading-steel", "Reading the steel: {cause}", cause=cause)
        ) from None


def _read_air(files: list[Path], reading: Reading, column: str | None, *, air_is_apart: bool) -> "TemperatureRecord":
    """Return the air's record. Files of its own are read without the options that describe the logger's."""
    from climate_data.readers.weather import read_air_beside_steel

    options = dict(reading)
    if air_is_apart:
        options = {key: value for key, value in reading.items() if key not in _OF_THE_LOGGER}
    if column is not None:
        options["temperature_column"] = column
    try:
        record = read_air_beside_steel(files, **options)
    except ClimateError as error:
        cause = _with_flag(error.message, "--air-column")
        raise ClimateError(Message("climate-command.reading-air", "Reading the air: {cause}", cause=cause)) from None
    if record.of_steel:
        raise ClimateError(
            Message(
                "climate-command.air-is-steel",
                "What was read as the air is headed as steel: give --air-column, or --air with a file.",
            )
        )
    return record


def _with_flag(remark: str, flag: str) -> Message:
    """Return a reader's remark with this command's flag in place of the option temperature_column."""
    from climate_data.readers.options import option
    from climate_data.readers.refusals import with_replaced

    own_flag = Message("climate-command.flag", "{flag}", flag=flag)
    return with_replaced(cast(Message, remark), option("temperature_column"), own_flag)


def _show_comparison(calibrated: "Calibration") -> None:
    """Print a table that sets the air, the measured steel and each fitted model side by side, in °C."""
    import pandas as pd

    from climate_data.steel.calibration import mean_daily_range_c

    stamps = pd.DatetimeIndex(calibrated.steel_c.index)
    console.out.print(_period_fitted(len(stamps), stamps[0].date(), stamps[-1].date(), calibrated.is_hourly))
    console.out.print()
    headings = [phrase("climate-command.air", "Air"), phrase("climate-command.steel", "Steel")]
    headings += [fit.model.model for fit in calibrated.fits]
    columns_c = [calibrated.air_c, calibrated.steel_c, *(fit.steel_c for fit in calibrated.fits)]
    _print_row("", headings)
    errors = [f"{fit.rms_error_c:.2f}" for fit in calibrated.fits]
    _print_row(phrase("climate-command.rms-error", "RMS error"), ["", "", *errors])
    statistics = (
        (phrase("climate-command.highest", "Highest"), max),
        (phrase("climate-command.lowest", "Lowest"), min),
        (phrase("climate-command.daily-range", "Mean daily range"), mean_daily_range_c),
    )
    for label, statistic in statistics:
        _print_row(label, [f"{statistic(values_c):.1f}" for values_c in columns_c])
    if not calibrated.is_hourly:
        return
    for hour in _HOURS_SHOWN:
        is_at_hour = stamps.hour == hour
        if is_at_hour.any():
            label = phrase("climate-command.mean-at-hour", "Mean at {hour:02}:00", hour=hour)
            _print_row(label, [f"{values_c[is_at_hour].mean():.1f}" for values_c in columns_c])


def _period_fitted(count: int, first_day: date, last_day: date, is_hourly: bool) -> str:
    """Return the sentence that says how many readings the models were fitted to."""
    if is_hourly:
        return phrase(
            "climate-command.fitted-to-hours",
            "Fitted to {count:,} hours, from {first_day} to {last_day}, in C:",
            count=count,
            first_day=first_day,
            last_day=last_day,
        )
    return phrase(
        "climate-command.fitted-to-extremes",
        "Fitted to {count:,} daily extremes, from {first_day} to {last_day}, in C:",
        count=count,
        first_day=first_day,
        last_day=last_day,
    )


def _print_row(label: str, cells: list[str]) -> None:
    console.out.print(f"  {to_left(label, 18)}" + "".join(to_right(cell, 14) for cell in cells))


def _show_table_to_paste(calibrated: "Calibration") -> None:
    """Print the chosen model as a scenario's [member_temperature] table."""
    console.out.print()
    console.out.print(phrase("climate-command.paste", "Paste this into the scenario:"))
    console.out.print("\n[member_temperature]")
    for key, value in calibrated.chosen.model.model_dump(exclude_unset=True).items():
        console.out.print(f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {value}")
