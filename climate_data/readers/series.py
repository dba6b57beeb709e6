"""A pandas or xarray series, or a table of them, as readings."""

import hashlib
import re
from typing import Any

import numpy as np
import pandas as pd

from climate_data.arrays import FloatArray
from climate_data.errors import ClimateError
from climate_data.readers import headers
from climate_data.readers.columns import QUANTITIES
from climate_data.readers.options import ReadOptions, Unit
from climate_data.readers.readings import RADIATION_OF, TEMPERATURES_OF, Readings, Stamps, resolution_of
from climate_data.readers.refusals import too_coarse
from climate_data.readers.units import convert_to_celsius, without_missing_codes
from climate_data.results import SourceFile
from simulate.facts.messages import Message

_NAME = Message("series.name", "The series")
_FORMAT = Message("series.format", "series")


def read_series(data: Any, options: ReadOptions) -> tuple[Readings, SourceFile]:
    """Return the readings, and their checksum as a source, of hourly temperatures or a table of daily extremes.

    The unit must be stated.
    """
    frame, units = series_table(data)
    stamps = _stamps(frame.index)
    readings = Readings(_NAME, _FORMAT, stamps, resolution_of(stamps, _NAME), of_steel=options.of_steel)
    stated_units: dict[str, Unit | None] = {}
    for quantity, name in _temperature_names(list(frame.columns), readings, options).items():
        readings.values[quantity] = _numbers(frame, name)
        readings.of_steel |= headers.is_steel(name)
        stated_units[quantity] = _stated_unit(name, units[name], options)
    convert_to_celsius(readings, stated_units, options.unit)
    _add_sun_and_wind(readings, frame)
    arrays = (stamps.clock, stamps.zone_s, *readings.values.values())
    digest = hashlib.sha256(b"".join(array.tobytes() for array in arrays if array is not None))
    return readings, SourceFile(name="series", sha256=digest.hexdigest(), format=type(data).__name__)


def series_table(data: Any) -> tuple[pd.DataFrame, dict[str, str]]:
    """Return the values as a table, and the unit that each column states. A DataFrame's `units` may be a dict."""
    if not isinstance(data, pd.Series | pd.DataFrame):
        return _from_xarray(data)
    frame = pd.DataFrame(data).rename(columns=str)
    units = data.attrs.get("units", "")
    if isinstance(units, dict):
        return frame, {name: str(units.get(name, "")) for name in frame.columns}
    return frame, dict.fromkeys(frame.columns, str(units))


def _from_xarray(data: Any) -> tuple[pd.DataFrame, dict[str, str]]:
    """Return a DataArray or Dataset that runs along one dimension as a table, and the unit of each column."""
    dataset = data if hasattr(data, "data_vars") else data.to_dataset(name=data.name or "temperature")
    dataset = dataset.squeeze(drop=True)
    series = {str(name): values for name, values in dataset.data_vars.items() if values.ndim}
    shapes = {values.dims for values in series.values()}
    if len(shapes) != 1 or len(shapes.pop()) > 1:
        raise ClimateError(
            Message(
                "series.several-dimensions",
                "The series must run along time alone, not along ({dimensions}): pick one place, as with .sel().",
                dimensions=list(dataset.dims),
            )
        )
    frame = pd.DataFrame({name: values.to_series() for name, values in series.items()})
    return frame, {name: str(values.attrs.get("units", "")) for name, values in series.items()}


def _stamps(index: "pd.Index[Any]") -> Stamps:
    """Return the times of a DatetimeIndex, to the second, with their zones if it has them."""
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans or index.empty:
        raise ClimateError(
            Message(
                "series.no-times",
                "The series needs a real date and time for every value: give it a DatetimeIndex, with "
                "pandas.to_datetime or xarray's convert_calendar.",
            )
        )
    clock = index.tz_localize(None).round("s").to_numpy().astype("datetime64[s]")
    if index.tz is None:
        return Stamps(clock)
    utc = index.tz_convert(None).round("s").to_numpy().astype("datetime64[s]")
    return Stamps(clock, (clock - utc).astype(np.int64))


def _temperature_names(names: list[str], readings: Readings, options: ReadOptions) -> dict[str, str]:
    """Return the name of the column for each temperature that the readings' resolution needs."""
    if readings.resolution == "daily" and len(names) == 1:
        raise too_coarse(_NAME, Message("series.single-values", "single values a day"))
    wanted = TEMPERATURES_OF[readings.resolution]
    candidates = _candidate_names(names, len(wanted), options)
    name_of_quantity = {}
    for quantity in wanted:
        key, roles = QUANTITIES[quantity]
        readings.options_used.add(key)
        given = getattr(options, key)
        if given:
            matches = [name for name in names if name == given]
        elif len(names) == 1:
            matches = candidates
        else:
            matches = [name for name in candidates if _role(name) in roles]
        if len(matches) != 1:
            raise ClimateError(
                Message(
                    "series.which-column",
                    "The series does not show which column to read: set {key} to one of {columns}.",
                    key=key,
                    columns=names,
                )
            )
        name_of_quantity[quantity] = matches[0]
    return name_of_quantity


def _role(name: str) -> headers.Role | None:
    heading = headers.role_of(name)
    return None if heading is None else heading.role


def _candidate_names(names: list[str], wanted_count: int, options: ReadOptions) -> list[str]:
    """Return the columns that could be of the medium, air or steel, that is being read."""
    steel_names = [name for name in names if headers.is_steel(name)]
    if options.beside_steel:
        return [name for name in names if name not in steel_names]
    if not options.of_steel:
        return names
    if steel_names:
        return steel_names
    nothing_else_could_be = len(names) == wanted_count and not any(map(headers.is_air, names))
    return names if nothing_else_could_be else []


def _add_sun_and_wind(readings: Readings, frame: pd.DataFrame) -> None:
    """Add the sun and wind that have the record's own names, which carry their units, and record any others."""
    own_names = (RADIATION_OF[readings.resolution], "wind_m_s")
    for name in own_names:
        if name in frame:
            readings.values[name] = _numbers(frame, name)
    for name in frame.columns:
        subject = None if name in own_names else headers.sun_or_wind(name)
        if subject == "sun":
            readings.assume(
                Message(
                    "series.sun-not-used",
                    "the sun in {column} was not used: to use it, name it {name}, in that unit.",
                    column=name,
                    name=RADIATION_OF[readings.resolution],
                )
            )
        elif subject == "wind":
            readings.assume(
                Message(
                    "series.wind-not-used",
                    "the wind in {column} was not used: to use it, name it wind_m_s, in that unit.",
                    column=name,
                )
            )


def _numbers(frame: pd.DataFrame, name: str) -> FloatArray:
    """Return a column as numbers, with NaN for what is missing."""
    try:
        return without_missing_codes(frame[name].to_numpy(dtype=np.float64, na_value=np.nan))
    except (TypeError, ValueError):
        raise ClimateError(
            Message(
                "series.not-numbers",
                'The series has values in "{column}" that are not numbers: make them NaN.',
                column=name,
            )
        ) from None


def _stated_unit(name: str, units_attribute: str, options: ReadOptions) -> Unit | None:
    """Return the unit in a column's `units` attribute or else its name. It may be None only if the user gives one."""
    unit = headers.unit_of(units_attribute or name)
    if unit:
        return unit
    if units_attribute and not re.fullmatch("deg(rees?)?|°|unknown", units_attribute):
        raise ClimateError(
            Message(
                "series.not-a-temperature",
                'The series is in "{unit}", which is no temperature: give temperatures in C, F or K.',
                unit=units_attribute,
            )
        )
    if not options.unit:
        raise ClimateError(
            Message(
                "series.no-unit",
                'The series does not state its unit: set attrs["units"], or unit (--unit), to C, F or K.',
            )
        )
    return None
