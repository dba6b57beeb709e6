"""Which variables of a NetCDF file hold the temperatures."""

import re
from typing import NamedTuple

import xarray as xr

from climate_data.errors import ClimateError
from climate_data.readers.columns import QUANTITIES
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.refusals import DAILY_MEANS, WHAT_TO_DOWNLOAD, too_coarse
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message


class _Variable(NamedTuple):
    """How a temperature is known: by its usual names, or else by its CF cell method."""

    usual_names: tuple[str, ...]
    cell_method: str


_VARIABLES = {
    "tmax_c": _Variable(("tasmax", "tasmaxadjust", "tmax", "tx", "mx2t", "t2m_max", "t2mmax", "tmmx"), "maximum"),
    "tmin_c": _Variable(("tasmin", "tasminadjust", "tmin", "tn", "mn2t", "t2m_min", "t2mmin", "tmmn"), "minimum"),
    "temperature_c": _Variable(("tas", "t2m", "2t", "t2", "tair", "air", "tg", "temp", "temperature"), "point"),
}
_NAMES_OF_DAILY_MEANS = ("tas", "tg")
_STATISTIC_IN_FILE_NAME = re.compile(r"(?<![a-z])(max|min|mean)(?:imum|ima)?(?![a-z])")


def temperature_variables(dataset: xr.Dataset, options: ReadOptions, file: str) -> dict[str, str]:
    """Return the variable of each temperature that the file has, by quantity."""
    variables = {quantity: _find_variable(dataset, quantity, options, file) for quantity in _VARIABLES}
    return {quantity: variable for quantity, variable in variables.items() if variable is not None}


def daily_extreme(variable: xr.DataArray, file: str, findings: Findings) -> str:
    """Return "tmax_c" or "tmin_c" for a daily variable such as t2m, and refuse one that is neither.

    ERA5's daily statistics say which they are only in the file's name.
    """
    cell_method = re.search(r"time: (max|min|mean)", str(variable.attrs.get("cell_methods", "")))
    if cell_method:
        statistics = {cell_method[1]}
    else:
        own_name = file.rpartition("/")[2]
        statistics = set(_STATISTIC_IN_FILE_NAME.findall(own_name.lower()))
    if statistics == {"mean"} or (not statistics and variable.name in _NAMES_OF_DAILY_MEANS):
        raise too_coarse(file, DAILY_MEANS)
    if statistics == {"max"}:
        quantity = "tmax_c"
        by_name = Message(
            "netcdf.maximum-by-name",
            "by the file's name, {variable} was taken as the daily maximum.",
            variable=variable.name,
        )
    elif statistics == {"min"}:
        quantity = "tmin_c"
        by_name = Message(
            "netcdf.minimum-by-name",
            "by the file's name, {variable} was taken as the daily minimum.",
            variable=variable.name,
        )
    else:
        raise ClimateError(
            Message(
                "netcdf.which-statistic",
                "{file} has one {variable} a day, and does not say which. If it holds maxima or minima, put "
                '"max" or "min" in its name and give both files. Daily means give no daily range. {remedy}',
                file=file,
                variable=variable.name,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    if not cell_method:
        findings.assume(about(file, by_name))
    return quantity


def _find_variable(dataset: xr.Dataset, quantity: str, options: ReadOptions, file: str) -> str | None:
    """Return a quantity's variable: the one that the user names, or with a usual name, or so described. Or None."""
    key = QUANTITIES[quantity].option_key
    by_lower_case = {str(variable).lower(): str(variable) for variable in dataset.data_vars}
    given = getattr(options, key)
    if given:
        if given.lower() not in by_lower_case:
            raise ClimateError(
                Message(
                    "netcdf.no-such-variable",
                    '{file} has no variable "{name}": set {option} to one of {variables}.',
                    file=file,
                    name=given,
                    option=option(key),
                    variables=list(by_lower_case.values()),
                )
            )
        return by_lower_case[given.lower()]
    usual_names, cell_method = _VARIABLES[quantity]
    for name in usual_names:
        if name in by_lower_case:
            return by_lower_case[name]
    described = [name for name in by_lower_case.values() if _is_described_as(dataset[name], cell_method)]
    if len(described) > 1 and quantity != "temperature_c":
        raise ClimateError(
            Message(
                "netcdf.several-variables",
                "{file} has several daily temperatures that could serve: set {option} to one of {variables}.",
                file=file,
                option=option(key),
                variables=described,
            )
        )
    return described[0] if len(described) == 1 else None


def _is_described_as(variable: xr.DataArray, cell_method: str) -> bool:
    """Return whether a variable's CF attributes make it an air temperature: "maximum", "minimum" or else "point"."""
    extreme = re.search(r"time: (maximum|minimum)", str(variable.attrs.get("cell_methods", "")))
    stated_method = extreme[1] if extreme else "point"
    return variable.attrs.get("standard_name") == "air_temperature" and stated_method == cell_method
