"""The time axis of a NetCDF file, in any of CF's calendars, as real dates."""

from datetime import timedelta

import cftime
import numpy as np
import xarray as xr

from climate_data.arrays import IntArray
from climate_data.errors import ClimateError
from climate_data.readers.readings import DAY_S, Times, calendar_days, new_years_days
from climate_data.readers.refusals import MONTHLY_OR_YEARLY_VALUES, WHAT_TO_DOWNLOAD, too_coarse
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_MOST_STEPS = 20_000_000


def units_of(variable: xr.DataArray) -> str:
    """Return a variable's `units` attribute, or an empty text."""
    return str(variable.attrs.get("units", ""))


def time_axis(dataset: xr.Dataset, variable: xr.DataArray, file: str) -> xr.DataArray:
    """Return the longest of a variable's axes that counts time since a date."""
    axes = [
        dataset[key]
        for key, values in dataset.variables.items()
        if values.ndim == 1 and values.dims[0] in variable.dims and " since " in units_of(dataset[key])
    ]
    if not axes:
        raise ClimateError(
            Message(
                "netcdf.no-time-axis",
                '{file} has no time axis with units such as "days since 1950-01-01". {remedy}',
                file=file,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    axis = max(axes, key=lambda axis: (axis.size, axis.name == "valid_time"))
    if axis.size > _MOST_STEPS:
        raise ClimateError(
            Message(
                "netcdf.too-many-steps",
                "{file} has more than the limit of {limit:,} time steps: cut it down.",
                file=file,
                limit=_MOST_STEPS,
            )
        )
    return axis


def decode_time(axis: xr.DataArray, file: str, findings: Findings) -> Times:
    """Return the real date and time of each step of a time axis. A day that no real year has is NaT."""
    units = units_of(axis)
    calendar = str(axis.attrs.get("calendar", "standard")).lower()
    if units.lower().startswith(("month", "year")):
        raise too_coarse(file, MONTHLY_OR_YEARLY_VALUES)
    counts = axis.to_numpy().astype(np.float64)
    if units.startswith("nanoseconds"):
        counts = counts / 1e9
        units = units.removeprefix("nano")
    start, one_later = cftime.num2date([counts[0], counts[0] + 1], units, calendar)
    first_midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
    unit_s = (one_later - start).total_seconds()
    seconds = (counts - counts[0]) * unit_s + (start - first_midnight).total_seconds()
    # To the minute, as times are often stored in single precision
    day_numbers, second_of_day = np.divmod(60 * np.round(seconds / 60).astype(np.int64), DAY_S)
    distinct_days, day_of_step = np.unique(day_numbers, return_inverse=True)
    dates = [first_midnight + timedelta(days=day) for day in distinct_days.tolist()]
    year, month, day = np.array([(date.year, date.month, date.day) for date in dates]).T
    real_days = calendar_days(year, month, day)
    if calendar == "360_day":
        real_days = _spread_over_real_year(year, month, day)
        findings.assume(
            Message(
                "netcdf.360-days",
                "{file} has years of 360 days. They were spread over real years, which leaves five or six "
                "single days a year missing.",
                file=file,
            )
        )
    elif calendar not in _REAL_CALENDARS:
        findings.assume(
            Message(
                "netcdf.model-calendar",
                "{file} has the calendar {calendar}: only its days that real years have were kept.",
                file=file,
                calendar=calendar,
            )
        )
    return real_days[day_of_step] + second_of_day.astype("timedelta64[s]")


def _spread_over_real_year(year: IntArray, month: IntArray, day: IntArray) -> Times:
    """Return a real day for each date of a 360-day year, so that seasons keep their place and none is used twice."""
    first_day = new_years_days(year)
    days_in_real_year = (new_years_days(year + 1) - first_day).astype(np.int64) // DAY_S
    days_since_new_year = 30 * (month - 1) + day - 1
    real_days_since_new_year = np.round(days_since_new_year * (days_in_real_year - 1) / 359)
    real_days: Times = first_day + real_days_since_new_year.astype("timedelta64[D]")
    return real_days
