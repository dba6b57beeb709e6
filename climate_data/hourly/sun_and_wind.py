"""Sun and wind at the site: as recorded, and otherwise estimated."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from climate_data import sun
from climate_data.arrays import DAYS, FloatArray
from climate_data.hourly.air_temperature import WeatherBlock
from climate_data.records.whole_years import WholeYears

# The world's average at 2 m: FAO Irrigation and Drainage Paper 56, chapter 3
DEFAULT_WIND_M_S = 2.0
# Below this daily mean above the atmosphere, measured radiation says nothing of the clouds.
_POLAR_NIGHT_W_M2 = 5.0


class Sky(NamedTuple):
    """Sun, cloud and wind on a run of days. A table of [day, step] repeats if it has fewer days than the run."""

    # [day, step]: the mean of the step that ends at the stamp, of which `sun_share` arrives on each day
    radiation_w_m2: FloatArray
    sun_share: FloatArray
    # Of each day: 1 under a clear sky, 0 under one at air temperature
    clear_fraction: FloatArray
    # [day, step]
    wind_m_s: FloatArray


@dataclass(frozen=True, eq=False)
class SunAndWind:
    """Sun and wind at the site. What was recorded has a row for each year of the record."""

    # [day, hour]
    extraterrestrial_w_m2: FloatArray
    # Recorded share of it that reached the ground each day, NaN in gaps
    transmittance: FloatArray | None = None
    # Recorded hours, NaN in gaps
    radiation_w_m2: FloatArray | None = None
    # Recorded hours or days, with their mean in the gaps
    wind_m_s: FloatArray | None = None

    @classmethod
    def of(cls, latitude_deg: float, noon_hour: float, years: WholeYears | None = None) -> Self:
        """Return the sun and wind at a place, with what `years` recorded of them. `noon_hour` is solar noon."""
        extraterrestrial_w_m2 = sun.extraterrestrial_w_m2(latitude_deg, noon_hour)
        if years is None:
            return cls(extraterrestrial_w_m2)
        extraterrestrial_w_m2 = np.roll(extraterrestrial_w_m2, -years.first_day, axis=0)
        transmittance = None
        if years.radiation_w_m2 is not None:
            transmittance = _daily_transmittance(years.radiation_w_m2, extraterrestrial_w_m2)
        hourly_radiation_w_m2 = None if years.hourly_c is None else years.radiation_w_m2
        wind_m_s = years.wind_m_s
        if wind_m_s is not None:
            wind_m_s = np.where(np.isnan(wind_m_s), np.nanmean(wind_m_s), wind_m_s)
        return cls(extraterrestrial_w_m2, transmittance, hourly_radiation_w_m2, wind_m_s)

    def during(self, block: WeatherBlock, sun_coefficient: float, steady_wind_m_s: float | None) -> Sky:
        """Return the sky over a block's hours: as recorded, or else estimated from each day's range.

        `sun_coefficient` is that of Hargreaves and Samani. A steady wind takes the place of the record's.
        """
        rows = block.rows
        days = len(block.daily_range_c)
        transmittance = sun.hargreaves_transmittance(block.daily_range_c, sun_coefficient)
        if rows is not None and self.transmittance is not None:
            transmittance = _recorded_or(self.transmittance[rows], transmittance)
        if rows is not None and self.radiation_w_m2 is not None:
            estimate_w_m2 = (transmittance.reshape(-1, DAYS, 1) * self.extraterrestrial_w_m2).reshape(days, 24)
            radiation_w_m2 = _recorded_or(self.radiation_w_m2[rows], estimate_w_m2)
            sun_share = np.ones(days)
        else:
            radiation_w_m2 = self.extraterrestrial_w_m2
            sun_share = transmittance
        wind_m_s = self._wind_during(block, steady_wind_m_s)
        return Sky(radiation_w_m2, sun_share, sun.clear_fraction(transmittance), wind_m_s)

    def _wind_during(self, block: WeatherBlock, steady_wind_m_s: float | None) -> FloatArray:
        """Return the wind in m/s as [day, hour]. A steady wind has one day, which repeats."""
        if steady_wind_m_s is not None:
            return np.full((1, 24), steady_wind_m_s)
        if block.rows is None or self.wind_m_s is None:
            return np.full((1, 24), DEFAULT_WIND_M_S)
        days = len(block.daily_range_c)
        recorded_m_s = self.wind_m_s[block.rows].reshape(days, -1)
        return np.broadcast_to(recorded_m_s, (days, 24)).copy()


def _daily_transmittance(radiation_w_m2: FloatArray, extraterrestrial_w_m2: FloatArray) -> FloatArray:
    """Return the share of the sun that reached the ground, as [year, day], with NaN in gaps and in the polar night.

    The recorded radiation is [year, hour or day], and that above the atmosphere is [day, hour].
    """
    possible_w_m2 = extraterrestrial_w_m2.mean(axis=1)
    possible_w_m2[possible_w_m2 < _POLAR_NIGHT_W_M2] = np.nan
    arrived_w_m2 = radiation_w_m2.reshape(len(radiation_w_m2), DAYS, -1).mean(axis=2)
    return np.clip(arrived_w_m2 / possible_w_m2, 0, 1)


def _recorded_or(recorded: FloatArray, estimate: FloatArray) -> FloatArray:
    """Return the recorded values in the shape of the estimate, which fills their gaps."""
    recorded = recorded.reshape(estimate.shape)
    return np.where(np.isnan(recorded), estimate, recorded)
