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
from climate_data.readers.readings import WHAT_TO_DOWNLOAD, NoTemperatureError, Readings
from climate_data.readers.series import read_series
from climate_data.readers.stations import NoSuchStationError
from climate_data.records.record import TemperatureRecord
from climate_data.results import SourceFile
from climate_data.tables.files import Content, load_file

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_WHAT_TO_LOG = "give readings an hour or less apart, or each day's maximum and minimum."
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
    """As `read_temperature`, for a logger's record of the member itself, with the bounds and checks of steel."""
    try:
        return _read(paths, validated_options(options, SteelOptions))
    except ClimateError as error:
        # No weather service has the steel's temperature.
        raise ClimateError(str(error).replace(WHAT_TO_DOWNLOAD, _WHAT_TO_LOG)) from None


def read_air_beside_steel(paths: Source, **options: object) -> TemperatureRecord:
    """As `read_temperature`, but a column headed as the steel's is passed over without a question."""
    return _read(paths, validated_options(options, AirOptions))


def _read(source: Source, options: ReadOptions) -> TemperatureRecord:
    if is_series(source):
        readings, origin = read_series(source, options)
        parts, sources = [readings], [origin]
    else:
        parts, sources = _read_files(source, options)
    if options.of_steel and (air := next((part for part in parts if not part.of_steel), None)):
        raise ClimateError(f"{air.name} holds the air's temperature ({air.format}): give a record of the steel's.")
    _refuse_unused(options, parts)
    return assemble(parts, sources, options)


def _read_files(paths: Any, options: ReadOptions) -> tuple[list[Readings], list[SourceFile]]:
    try:
        files = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
    except TypeError:
        raise ClimateError("Give the names of weather files, or a pandas or xarray series with its times.") from None
    if not files:
        raise ClimateError("No weather file was given: name at least one.")
    parts: list[Readings] = []
    sources = []
    for path in files:
        contents, sha256 = load_file(path)
        found = _read_members(contents, options)
        formats = ", ".join(dict.fromkeys(part.format for part in found))
        sources.append(SourceFile(name=path.name, sha256=sha256, format=formats))
        parts += found
    return parts, sources


def validated_options(options: dict[str, object], kind: type[ReadOptions] = ReadOptions) -> ReadOptions:
    try:
        return kind.model_validate(options)
    except ValidationError as error:
        first = error.errors()[0]
    problem = first["msg"].removeprefix("Value error, ")
    if not first["loc"]:
        raise ClimateError(f"{problem}.")
    key = str(first["loc"][0])
    if key not in ReadOptions.model_fields:
        known = get_close_matches(key, ReadOptions.model_fields, n=1) or ReadOptions.model_fields
        raise ClimateError(f'There is no option "{key}": use {", ".join(known)}.')
    raise ClimateError(f"{option(key)} cannot be {first['input']}: {problem[0].lower()}{problem[1:]}.")


def _read_members(contents: list[Content], options: ReadOptions) -> list[Readings]:
    """An archive may hold many stations, of which `station` picks one, and files of other quantities."""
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
            skipped.append(f"{content.name} has no temperature that can serve, and was not used.")
    if not parts:
        raise refusals[-1]
    parts[0].assumptions += skipped
    return parts


def _refuse_unused(options: ReadOptions, parts: list[Readings]) -> None:
    used = set().union(*(part.options_used for part in parts))
    if parts[0].resolution == "hourly":
        used.add("stamps_in_utc")
    for key in ("sheet", "date_order", "stamps_in_utc", *COLUMN_OPTIONS):
        if getattr(options, key) is not None and key not in used:
            raise ClimateError(
                f"{option(key)} does not apply to {parts[0].name} "
                f"({parts[0].resolution} {parts[0].format}): leave it out."
            )
