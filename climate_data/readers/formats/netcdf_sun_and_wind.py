"""The sun and wind of a NetCDF file, under the names of CMIP and of ERA5."""

from collections.abc import Callable

import numpy as np

from climate_data.arrays import FloatArray
from climate_data.readers.headers import sun_or_wind, wind_scale
from climate_data.readers.readings import DAY_S, HOUR_S, MJ_M2_DAY_PER_W_M2, Readings, Times
from simulate.facts.messages import Message

_FLUXES = ("rsds", "msdwswrf", "avg_sdswrf")
_SPEEDS = ("sfcWind", "si10")
NAMES = (*_FLUXES, "ssrd", *_SPEEDS, "u10")
# Packing a sum into 16 bits makes it waver by less than this, in J/m2.
_PACKING_NOISE = 2000.0

# Gives a variable's values at the site, by the variable's name
SeriesOf = Callable[[str], FloatArray]


def add_sun(readings: Readings, units: dict[str, str], series_of: SeriesOf) -> None:
    """Add the global radiation, or record which variables about the sun were not used. `units` is by variable."""
    flux = next((name for name in _FLUXES if units.get(name, "").startswith("W")), None)
    unused = [name for name in units if sun_or_wind(name) == "sun"]
    if flux and readings.resolution == "daily":
        readings.values["radiation_mj_m2"] = series_of(flux) * MJ_M2_DAY_PER_W_M2
    elif flux:
        readings.values["radiation_w_m2"] = series_of(flux)
    elif readings.resolution == "hourly" and units.get("ssrd", "").startswith("J"):
        readings.values["radiation_w_m2"] = _mean_flux_w_m2(series_of("ssrd"), readings.stamps.clock)
    elif unused:
        readings.assume(
            Message(
                "netcdf.sun-not-used",
                "the sun in {variables} was not used: give rsds in W/m2, or hourly ssrd.",
                variables=unused,
            )
        )


def add_wind(readings: Readings, units: dict[str, str], series_of: SeriesOf) -> None:
    """Add the wind speed, or record which variables about the wind were not used. `units` is by variable."""
    for name in _SPEEDS:
        m_s_per_unit = wind_scale(units.get(name, ""))
        if m_s_per_unit is not None:
            readings.values["wind_m_s"] = series_of(name) * m_s_per_unit
            return
    unused = [name for name in units if sun_or_wind(name) == "wind"]
    if readings.resolution == "hourly" and units.keys() >= {"u10", "v10"}:
        readings.values["wind_m_s"] = np.hypot(series_of("u10"), series_of("v10"))
    elif unused:
        readings.assume(
            Message(
                "netcdf.wind-not-used",
                "the wind in {variables} was not used: give sfcWind, or hourly u10 and v10.",
                variables=unused,
            )
        )


def _mean_flux_w_m2(energy_j_m2: FloatArray, times: Times) -> FloatArray:
    """Return the mean radiation up to each time, from sums of energy.

    ERA5 sums the hour that ends at each stamp, and ERA5-Land all the hours since 00:00 UTC.
    """
    day, second_of_day = np.divmod(times.astype(np.int64) - 1, DAY_S)
    continues_day = np.diff(day, prepend=day[0] - 1) == 0
    gain_j_m2 = np.diff(energy_j_m2, prepend=0)
    falls_within_a_day = (gain_j_m2[continues_day] < -_PACKING_NOISE).any()
    if falls_within_a_day:
        return energy_j_m2 / HOUR_S
    step_s = np.where(continues_day, np.diff(second_of_day, prepend=0), second_of_day + 1)
    flux_w_m2 = np.where(continues_day, gain_j_m2, energy_j_m2) / np.maximum(step_s, 1)
    # A file that opens late in the day has a sum of many hours there, and no value of its own for the last.
    return np.where(continues_day | (step_s <= 3 * HOUR_S), flux_w_m2, np.nan)
