"""Weather files or series in, one cleaned record out."""

import os
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pydantic import ValidationError

from climate_data.errors import ClimateError
from climate_data.readers import is_series
from climate_data.readers.assemble import assemble
from climate_data.readers.detect import read_content
from climate_data.readers.options import COLUMN_OPTIONS, AirOptions, ReadOptions, SteelOptions, option
from climate_data.readers.readings import Readings
from climate_data.readers.refusals import WHAT_TO_DOWNLOAD, NoTemperatureError, with_cause, with_replaced
from climate_data.readers.series import read_series
from climate_data.readers.stations import NoSuchStationError
from climate_data.records.record import TemperatureRecord
from climate_data.results import SourceFile
from climate_data.tables.files import Content, load_file
from simulate.facts.messages import Message

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_WHAT_TO_LOG = Message("weather.what-to-log", "Give readings an hour or less apart, or each day's maximum and minimum.")
PathLike = str | os.PathLike[str]
Source: TypeAlias = "PathLike | Iterable[PathLike] | pd.Series[float] | pd.DataFrame | xr.DataArray | xr.Dataset"


def read_temperature(paths: Source, **options: object) -> TemperatureRecord:
    """Read a weather file, or join several of one station: consecutive periods, or maxima and minima apart.

    The format is detected from the content. The options are the fields of `ReadOptions`, such as `station`,
    `unit`, `start` and `end`. Raises ClimateError, with the remedy, for what is ambiguous or cannot serve.

    In place of files, give a pandas Series or xarray DataArray of hourly temperatures, or a DataFrame or Dataset
    with those or with daily maxima and minima. It passes the same checks. Its unit must be stated: by a `units`
    attribute, by a name such as `tmax_c`, or by `unit`.
    """
    return _read(paths, validated_options(options))


def read_steel_temperature(paths: Source, **options: object) -> TemperatureRecord:
    """Read a logger's record of the member itself, as `read_temperature` does, with the bounds and checks of steel."""
    try:
        return _read(paths, validated_options(options, SteelOptions))
    except ClimateError as error:
        # No weather service has the steel's temperature.
        raise with_cause(error, with_replaced(error.cause, WHAT_TO_DOWNLOAD, _WHAT_TO_LOG)) from None


def read_air_beside_steel(paths: Source, **options: object) -> TemperatureRecord:
    """Read the air as `read_temperature` does, but pass over a column headed as the steel's without a question."""
    return _read(paths, validated_options(options, AirOptions))


def validated_options(options: dict[str, object], kind: type[ReadOptions] = ReadOptions) -> ReadOptions:
    """Return the options as a model, or raise ClimateError for the first that is wrong."""
    try:
        return kind.model_validate(options)
    except ValidationError as error:
        fault = error.errors()[0]
    our_error = fault.get("ctx", {}).get("error")
    if isinstance(our_error, ClimateError):
        problem: str = our_error.message
    else:
        pydantics_text = fault["msg"]
        problem = pydantics_text[:1].lower() + pydantics_text[1:]
    if not fault["loc"]:
        raise ClimateError(Message("weather.bad-options", "{problem}.", problem=problem))
    key = str(fault["loc"][0])
    if key not in ReadOptions.model_fields:
        all_keys = list(ReadOptions.model_fields)
        keys = get_close_matches(key, all_keys, n=1) or all_keys
        raise ClimateError(
            Message("weather.no-such-option", 'There is no option "{key}": use {keys}.', key=key, keys=keys)
        )
    raise ClimateError(
        Message(
            "weather.bad-option",
            "{option} cannot be {value}: {problem}.",
            option=option(key),
            value=str(fault["input"]),
            problem=problem,
        )
    )


def _read(source: Source, options: ReadOptions) -> TemperatureRecord:
    """Return the record of a series or of files, once it is known that the options suit them."""
    if is_series(source):
        readings, origin = read_series(source, options)
        parts = [readings]
        sources = [origin]
    else:
        parts, sources = _read_files(source, options)
    if options.of_steel:
        _refuse_air(parts)
    _refuse_unused(options, parts)
    return assemble(parts, sources, options)


def _read_files(paths: Any, options: ReadOptions) -> tuple[list[Readings], list[SourceFile]]:
    """Return the readings in one file or several, and the name, checksum and format of each file."""
    try:
        files = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
    except TypeError:
        raise ClimateError(
            Message(
                "weather.not-files-or-series",
                "Give the names of weather files, or a pandas or xarray series with its times.",
            )
        ) from None
    if not files:
        raise ClimateError(Message("weather.no-file", "No weather file was given: name at least one."))
    parts: list[Readings] = []
    sources = []
    for path in files:
        contents, sha256 = load_file(path)
        parts_of_file = _read_members(contents, options)
        sources.append(SourceFile(name=path.name, sha256=sha256, format=_formats_of(parts_of_file)))
        parts += parts_of_file
    return parts, sources


def _formats_of(parts: list[Readings]) -> Message:
    """Return the format of a file, or a list of the different formats in an archive."""
    formats = list(dict.fromkeys(part.format for part in parts))
    if len(formats) == 1:
        return formats[0]
    return Message("weather.formats", "{formats}", formats=formats)


def _read_members(contents: list[Content], options: ReadOptions) -> list[Readings]:
    """Return the readings of a file, or of an archive's members that have temperatures of the station meant.

    If no member has any, the last refusal is raised.
    """
    parts: list[Readings] = []
    refusals: list[ClimateError] = []
    skipped = []
    for content in contents:
        try:
            parts += read_content(content, options)
        except NoSuchStationError as error:
            refusals.append(error)
        except NoTemperatureError as error:
            refusals.append(error)
            skipped.append(
                Message(
                    "weather.member-skipped",
                    "{file} has no temperature that can serve, and was not used.",
                    file=content.name,
                )
            )
    if not parts:
        raise refusals[-1]
    parts[0].findings.assume(*skipped)
    return parts


def _refuse_air(parts: list[Readings]) -> None:
    """Refuse any readings that are not the steel's."""
    for part in parts:
        if not part.of_steel:
            raise ClimateError(
                Message(
                    "weather.air-for-steel",
                    "{file} holds the air's temperature ({format}): give a record of the steel's.",
                    file=part.name,
                    format=part.format,
                )
            )


def _refuse_unused(options: ReadOptions, parts: list[Readings]) -> None:
    """Refuse an option that was set but had no bearing on any file."""
    used = {key for part in parts for key in part.options_used}
    if parts[0].resolution == "hourly":
        used.add("stamps_in_utc")
    for key in ("sheet", "date_order", "stamps_in_utc", *COLUMN_OPTIONS):
        if getattr(options, key) is not None and key not in used:
            raise ClimateError(_does_not_apply(key, parts[0]))


def _does_not_apply(key: str, readings: Readings) -> Message:
    """Return the cause for refusing an option that this kind of file does not take."""
    if readings.resolution == "daily":
        return Message(
            "weather.unused-for-days",
            "{option} does not apply to {file} (daily {format}): leave it out.",
            option=option(key),
            file=readings.name,
            format=readings.format,
        )
    return Message(
        "weather.unused-for-hours",
        "{option} does not apply to {file} (hourly {format}): leave it out.",
        option=option(key),
        file=readings.name,
        format=readings.format,
    )
