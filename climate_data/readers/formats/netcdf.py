"""CF NetCDF, versions 3 and 4: one place out of a grid or a set of stations."""

import io
import warnings

import numpy as np
import xarray as xr

from climate_data.arrays import FloatArray
from climate_data.errors import ClimateError
from climate_data.hdf5 import refers_to_other_files
from climate_data.readers.columns import QUANTITIES
from climate_data.readers.formats import netcdf_sun_and_wind
from climate_data.readers.formats.netcdf_place import select_place
from climate_data.readers.formats.netcdf_time import decode_time, time_axis, units_of
from climate_data.readers.formats.netcdf_variables import daily_extreme, temperature_variables
from climate_data.readers.headers import unit_of
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import (
    TEMPERATURES_OF,
    Readings,
    Resolution,
    Stamps,
    format_with_columns,
    resolution_of,
)
from climate_data.readers.refusals import WHAT_TO_DOWNLOAD, NoTemperatureError, too_coarse, with_cause
from climate_data.readers.units import convert_to_celsius
from climate_data.tables.files import Content
from simulate.facts.findings import Findings
from simulate.facts.messages import Message


def read_netcdf(content: Content, options: ReadOptions) -> Readings:
    """Return the readings at one place in a NetCDF file. A file that is damaged or names other files is refused."""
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
                return _read_dataset(dataset, content.name, options)
    except ClimateError:
        raise
    except Exception as error:  # the HDF5 and NetCDF-3 parsers raise many kinds
        raise ClimateError(
            Message(
                "netcdf.damaged",
                "{file} is damaged, or is not CF NetCDF-3 or NetCDF-4: download it again.",
                file=content.name,
            )
        ) from error


def _read_dataset(dataset: xr.Dataset, file: str, options: ReadOptions) -> Readings:
    """Return the temperatures in °C, sun and wind at one place in an open file, on the days that real years have."""
    variables = temperature_variables(dataset, options, file)
    # ERA5 packs its sun in a file apart from the temperature.
    sun_and_wind = [name for name in netcdf_sun_and_wind.NAMES if name in dataset.data_vars]
    known_names = [*variables.values(), *sun_and_wind]
    if not known_names:
        raise _no_temperature(dataset, file)
    findings = Findings()
    time = time_axis(dataset, dataset[known_names[0]], file)
    times = decode_time(time, file, findings)
    is_real = ~np.isnat(times)
    stamps = Stamps(times[is_real])
    resolution = resolution_of(stamps, file)
    # CF times are UTC, but a day's stamp only names the day.
    if resolution == "hourly" and options.stamps_in_utc is not False:
        stamps = stamps.in_zone(0)

    variables = _variables_for(resolution, variables, dataset, file, findings)
    names_read = list(variables.values()) or known_names[:1]
    leading = dataset[names_read[0]]
    try:
        place = select_place(dataset, leading, str(time.dims[0]), file, options, findings)
    except ClimateError as error:
        if resolution == "daily" and len(variables) == 1:
            raise _with_lacking_extreme(error, has_maxima="tmax_c" in variables) from None
        raise
    readings = Readings(
        file,
        format_with_columns(Message("netcdf.format", "NetCDF"), names_read),
        stamps,
        resolution,
        station=place.station,
        latitude_deg=place.latitude_deg,
        longitude_deg=place.longitude_deg,
        modelled=True,
        options_used={QUANTITIES[quantity].option_key for quantity in TEMPERATURES_OF[resolution]},
        findings=findings,
    )

    def series_of(name: str) -> FloatArray:
        values = dataset[name].isel(place.indexers, missing_dims="ignore")
        if "expver" in values.dims:  # ERA5's final and provisional data, which do not overlap
            values = values.mean("expver")
        return values.to_numpy().astype(np.float64).reshape(len(is_real))[is_real]

    readings.values = {quantity: series_of(name) for quantity, name in variables.items()}
    _check_has_values(readings)
    stated_units = {quantity: unit_of(units_of(dataset[name])) for quantity, name in variables.items()}
    convert_to_celsius(readings, stated_units, options.unit)

    units_on_same_axes = {
        str(name): units_of(values)
        for name, values in dataset.data_vars.items()
        if set(values.dims) == set(leading.dims)
    }
    netcdf_sun_and_wind.add_sun(readings, units_on_same_axes, series_of)
    netcdf_sun_and_wind.add_wind(readings, units_on_same_axes, series_of)
    if not readings.values:
        raise _no_temperature(dataset, file)
    return readings


def _variables_for(
    resolution: Resolution, variables: dict[str, str], dataset: xr.Dataset, file: str, findings: Findings
) -> dict[str, str]:
    """Return those of a file's temperature variables that a record of this resolution uses, by quantity."""
    if resolution == "daily" and variables.keys() == {"temperature_c"}:
        name = variables["temperature_c"]
        return {daily_extreme(dataset[name], file, findings): name}
    wanted = {quantity: name for quantity, name in variables.items() if quantity in TEMPERATURES_OF[resolution]}
    if variables and not wanted:
        held = Message("netcdf.extremes-of-hours", "only extremes of parts of days")
        raise NoTemperatureError(too_coarse(file, held).cause)
    return wanted


def _with_lacking_extreme(error: ClimateError, has_maxima: bool) -> ClimateError:
    """Return an error about the place that also says which daily extreme the file lacks, so both are mended at once."""
    if has_maxima:
        cause = Message(
            "netcdf.also-lacks-minima",
            "{cause} It has only daily maxima, so it needs a file of minima too.",
            cause=error.cause,
        )
    else:
        cause = Message(
            "netcdf.also-lacks-maxima",
            "{cause} It has only daily minima, so it needs a file of maxima too.",
            cause=error.cause,
        )
    return with_cause(error, cause)


def _check_has_values(readings: Readings) -> None:
    """Refuse a place at which the file's temperatures are all missing."""
    if readings.values and all(np.isnan(values).all() for values in readings.values.values()):
        raise ClimateError(
            Message(
                "netcdf.no-values-there",
                "{file} has no values at that place, which may be at sea: choose another, or use other data. {remedy}",
                file=readings.name,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )


def _no_temperature(dataset: xr.Dataset, file: str) -> ClimateError:
    """Return the refusal of a file in which no variable is known as air temperature."""
    return NoTemperatureError(
        Message(
            "netcdf.no-temperature",
            "{file} has no variable known as air temperature among {variables}: "
            "set max_column (--max-column) and min_column (--min-column), or {hourly_option}.",
            file=file,
            variables=list(dataset.data_vars),
            hourly_option=option("temperature_column"),
        )
    )
