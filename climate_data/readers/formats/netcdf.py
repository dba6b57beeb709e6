"""CF NetCDF, versions 3 and 4: one place out of a grid or a set of stations."""

import io
import re
import warnings
from datetime import timedelta

import cftime
import numpy as np
import xarray as xr

from climate_data.arrays import FloatArray
from climate_data.errors import ClimateError
from climate_data.hdf5 import refers_to_other_files
from climate_data.readers.formats.netcdf_place import select_place
from climate_data.readers.formats.netcdf_sun_and_wind import NAMES as SUN_AND_WIND
from climate_data.readers.formats.netcdf_sun_and_wind import add_sun_and_wind
from climate_data.readers.headers import unit_of
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import (
    DAY_S,
    WHAT_TO_DOWNLOAD,
    NoTemperatureError,
    Readings,
    Stamps,
    Times,
    calendar_days,
    resolution_of,
    too_coarse,
)
from climate_data.readers.units import convert_to_celsius
from climate_data.tables.files import Content
from simulate.facts.messages import Message

# Quantity -> the option that names its variable, the usual names, and its CF cell method
_VARIABLES = {
    "tmax_c": ("max_column", ("tasmax", "tasmaxadjust", "tmax", "tx", "mx2t", "t2m_max", "t2mmax", "tmmx"), "maximum"),
    "tmin_c": ("min_column", ("tasmin", "tasminadjust", "tmin", "tn", "mn2t", "t2m_min", "t2mmin", "tmmn"), "minimum"),
    "temperature_c": (
        "temperature_column",
        ("tas", "t2m", "2t", "t2", "tair", "air", "tg", "temp", "temperature"),
        "point",
    ),
}
_DAILY_MEANS = ("tas", "tg")
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_MOST_STEPS = 20_000_000


def read_netcdf(content: Content, options: ReadOptions) -> Readings:
    is_version_3 = content.raw.startswith(b"CDF")
    try:
        if not is_version_3 and refers_to_other_files(content.raw):
            raise ClimateError(
                Message(
                    "netcdf.refers-to-other-files",
                    "{file} takes data from other files (external or virtual data), which is not allowed: "
                    "give a NetCDF file that holds all its own data.",
                    file=content.name,
                )
            )
        with warnings.catch_warnings():
            # About attributes that break the conventions in ways that xarray mends
            warnings.simplefilter("ignore")
            with xr.open_dataset(
                io.BytesIO(content.raw),
                engine="scipy" if is_version_3 else "h5netcdf",
                decode_times=False,
                decode_timedelta=False,
            ) as dataset:
                return _read(dataset, content.name, options)
    except ClimateError:
        raise
    except Exception as error:  # the HDF5 and NetCDF-3 parsers raise many kinds
        raise ClimateError(
            f"{content.name} is damaged, or is not CF NetCDF-3 or NetCDF-4: download it again."
        ) from error


def _read(dataset: xr.Dataset, name: str, options: ReadOptions) -> Readings:
    found = {q: v for q in _VARIABLES if (v := _find_variable(dataset, q, options, name)) is not None}
    # ERA5 packs its sun in a file apart from the temperature.
    leading = [*found.values(), *(variable for variable in SUN_AND_WIND if variable in dataset.data_vars)]
    if not leading:
        raise _no_temperature(dataset, name)
    first = dataset[leading[0]]
    time = _time_axis(dataset, first, name)
    assumptions: list[str] = []
    stamps = Stamps(_decode_time(time, name, assumptions))
    real = ~np.isnat(stamps.clock)
    stamps = Stamps(stamps.clock[real])
    resolution = resolution_of(stamps, name)
    wanted = ("tmax_c", "tmin_c") if resolution == "daily" else ("temperature_c",)
    if resolution == "daily" and found.keys() == {"temperature_c"}:
        found = {_daily_extreme(first, name, assumptions): found["temperature_c"]}
    if found and found.keys().isdisjoint(wanted):
        raise NoTemperatureError(str(too_coarse(name, "only extremes of parts of days")))
    found = {quantity: variable for quantity, variable in found.items() if quantity in wanted}
    first = dataset[next(iter(found.values()), leading[0])]
    try:
        place = select_place(dataset, first, str(time.dims[0]), name, options)
    except ClimateError as error:
        if len(found) in (0, len(wanted)):
            raise
        held, lacking = ("maxima", "minima") if "tmax_c" in found else ("minima", "maxima")
        raise type(error)(f"{error} It has only daily {held}, so it needs a file of {lacking} too.") from None
    readings = Readings(
        name,
        f"NetCDF ({', '.join(found.values()) or first.name})",
        # CF times are UTC, but a day's stamp only names the day.
        stamps.in_zone(0) if resolution == "hourly" and options.stamps_in_utc is not False else stamps,
        resolution,
        station=place.station,
        latitude_deg=place.latitude_deg,
        longitude_deg=place.longitude_deg,
        modelled=True,
        options_used={_VARIABLES[quantity][0] for quantity in wanted},
        assumptions=assumptions + place.assumptions,
    )

    def series(variable: str) -> FloatArray:
        values = dataset[variable].isel(place.indexers, missing_dims="ignore")
        if "expver" in values.dims:  # ERA5's final and provisional data, which do not overlap
            values = values.mean("expver")
        return values.to_numpy().astype(np.float64).reshape(len(real))[real]

    readings.values = {quantity: series(variable) for quantity, variable in found.items()}
    if found and all(np.isnan(values).all() for values in readings.values.values()):
        raise ClimateError(
            f"{name} has no values at that place, which may be at sea: choose another, or {WHAT_TO_DOWNLOAD}"
        )
    stated = {quantity: unit_of(_units(dataset[variable])) for quantity, variable in found.items()}
    convert_to_celsius(readings, stated, options.unit)

    alike = {str(v): _units(dataset[v]) for v in dataset.data_vars if set(dataset[v].dims) == set(first.dims)}
    add_sun_and_wind(readings, alike, series)
    if not readings.values:
        raise _no_temperature(dataset, name)
    return readings


def _no_temperature(dataset: xr.Dataset, name: str) -> ClimateError:
    return NoTemperatureError(
        f"{name} has no variable known as air temperature among {', '.join(map(str, dataset.data_vars))}: "
        f"set {option('max_column')} and {option('min_column')}, or {option('temperature_column')}."
    )


def _daily_extreme(variable: xr.DataArray, name: str, assumptions: list[str]) -> str:
    """Which extreme a daily variable such as t2m is. ERA5's daily statistics say so only in the file's name."""
    method = re.search(r"time: (max|min|mean)", str(variable.attrs.get("cell_methods", "")))
    words = re.findall(r"(?<![a-z])(max|min|mean)(?:imum|ima)?(?![a-z])", name.rpartition("/")[2].lower())
    said = {method[1]} if method else set(words)
    if said == {"mean"} or (not said and variable.name in _DAILY_MEANS):
        raise too_coarse(name, "only daily means")
    if len(said) != 1:
        raise ClimateError(
            f"{name} has one {variable.name} a day, and does not say which. If it holds maxima or minima, put "
            f'"max" or "min" in its name and give both files. Daily means give no daily range: {WHAT_TO_DOWNLOAD}'
        )
    extreme = said.pop()
    if not method:
        assumptions.append(f"{name}: by the file's name, {variable.name} was taken as the daily {extreme}imum.")
    return f"t{extreme}_c"


def _units(variable: xr.DataArray) -> str:
    return str(variable.attrs.get("units", ""))


def _find_variable(dataset: xr.Dataset, quantity: str, options: ReadOptions, name: str) -> str | None:
    key, usual, method = _VARIABLES[quantity]
    names = {str(variable).lower(): str(variable) for variable in dataset.data_vars}
    if given := getattr(options, key):
        if given.lower() not in names:
            raise ClimateError(
                f'{name} has no variable "{given}": set {option(key)} to one of {", ".join(names.values())}.'
            )
        return names[given.lower()]
    if known := next((names[candidate] for candidate in usual if candidate in names), None):
        return known
    described = []
    for variable in names.values():
        attributes = dataset[variable].attrs
        extreme = re.search(r"time: (maximum|minimum)", str(attributes.get("cell_methods", "")))
        if attributes.get("standard_name") == "air_temperature" and (extreme[1] if extreme else "point") == method:
            described.append(variable)
    if len(described) > 1 and quantity != "temperature_c":
        raise ClimateError(
            f"{name} has several daily {method} temperatures: set {option(key)} to one of {', '.join(described)}."
        )
    return described[0] if len(described) == 1 else None


def _time_axis(dataset: xr.Dataset, variable: xr.DataArray, name: str) -> xr.DataArray:
    axes = [
        dataset[key]
        for key, values in dataset.variables.items()
        if values.ndim == 1 and values.dims[0] in variable.dims and " since " in _units(dataset[key])
    ]
    if not axes:
        raise ClimateError(f'{name} has no time axis with units such as "days since 1950-01-01": {WHAT_TO_DOWNLOAD}')
    axis = max(axes, key=lambda axis: (axis.size, axis.name == "valid_time"))
    if axis.size > _MOST_STEPS:
        raise ClimateError(f"{name} has more than the limit of {_MOST_STEPS:,} time steps: cut it down.")
    return axis


def _decode_time(axis: xr.DataArray, name: str, assumptions: list[str]) -> Times:
    """Real dates for the days of any calendar. A day that no real year has is NaT."""
    units, calendar = _units(axis), str(axis.attrs.get("calendar", "standard")).lower()
    if units.lower().startswith(("month", "year")):
        raise too_coarse(name, "monthly or yearly values")
    counts = axis.to_numpy().astype(np.float64)
    if units.startswith("nanoseconds"):
        counts, units = counts / 1e9, units.removeprefix("nano")
    start, one_later = cftime.num2date([counts[0], counts[0] + 1], units, calendar)
    midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
    seconds = (counts - counts[0]) * (one_later - start).total_seconds() + (start - midnight).total_seconds()
    # To the minute, as times are often stored in single precision
    days, clock = np.divmod(60 * np.round(seconds / 60).astype(np.int64), DAY_S)
    distinct, codes = np.unique(days, return_inverse=True)
    dates = [midnight + timedelta(days=day) for day in distinct.tolist()]
    year, month, day = np.array([(date.year, date.month, date.day) for date in dates]).T
    real = calendar_days(year, month, day)
    if calendar == "360_day":
        # Spread over the real year, so that the seasons keep their place and no day is used twice.
        first, after = (calendar_days(y, np.ones_like(y), np.ones_like(y)) for y in (year, year + 1))
        last_day = (after - first).astype(np.int64) // DAY_S - 1
        real = first + np.round((30 * (month - 1) + day - 1) * last_day / 359).astype("timedelta64[D]")
        assumptions.append(
            f"{name} has years of 360 days. They were spread over real years, which leaves five or six "
            "single days a year missing."
        )
    elif calendar not in _REAL_CALENDARS:
        assumptions.append(f"{name} has the calendar {calendar}: only its days that real years have were kept.")
    return real[codes] + clock.astype("timedelta64[s]")
