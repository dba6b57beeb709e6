"""The sun's course, after Allen and others (1998), FAO Irrigation and Drainage Paper 56."""

import numpy as np

from climate_data.arrays import DAYS, FloatArray

SOLAR_CONSTANT_W_M2 = 1367.0
# Share of the radiation above the atmosphere that reaches sea level under a clear sky (Eq. 37)
CLEAR_SKY_TRANSMITTANCE = 0.75

_YEAR_ANGLE = 2 * np.pi * np.arange(1, DAYS + 1) / DAYS
# Eq. 24
_DECLINATION = 0.409 * np.sin(_YEAR_ANGLE - 1.39)


def solar_noon_hour(longitude_deg: float | None, utc_offset_hours: float | None) -> float:
    """Return the mean clock hour of solar noon: 12 unless both longitude (east positive) and time zone are known."""
    if longitude_deg is None or utc_offset_hours is None:
        return 12.0
    return (12 + utc_offset_hours - longitude_deg / 15) % 24


def day_length_hours(latitude_deg: float) -> FloatArray:
    """Return the hours from sunrise to sunset on each day of the year (Eq. 25 and 34)."""
    sunset_angle_cosine = -np.tan(np.radians(latitude_deg)) * np.tan(_DECLINATION)
    return 24 / np.pi * np.arccos(np.clip(sunset_angle_cosine, -1, 1))


def extraterrestrial_w_m2(latitude_deg: float, noon_hour: float = 12.0) -> FloatArray:
    """Return the radiation on a level surface above the atmosphere (Eq. 23 and 28), as [day, hour].

    Each value is the mean of the hour that ends at the stamp, taken at five-minute steps.
    """
    latitude = np.radians(latitude_deg)
    # [hour, step]
    clock_hour = np.arange(24)[:, None] - (np.arange(12) + 0.5) / 12
    hour_angle = np.pi / 12 * (clock_hour - noon_hour)
    declination = _DECLINATION[:, None, None]
    # [day, hour, step]
    elevation_sine = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(declination) * np.cos(
        hour_angle
    )
    inverse_distance = 1 + 0.033 * np.cos(_YEAR_ANGLE)
    return SOLAR_CONSTANT_W_M2 * inverse_distance[:, None] * np.maximum(elevation_sine, 0).mean(axis=2)


def hargreaves_transmittance(daily_range_c: FloatArray, coefficient: float) -> FloatArray:
    """Return the share of extraterrestrial radiation that reaches the ground (Eq. 50), at most a clear sky's."""
    return np.minimum(coefficient * np.sqrt(daily_range_c), CLEAR_SKY_TRANSMITTANCE)


def clear_fraction(transmittance: FloatArray) -> FloatArray:
    """Return the cloudiness factor of Eq. 39: 1 under a clear sky, 0 under a heavy overcast."""
    return np.clip(1.35 * transmittance / CLEAR_SKY_TRANSMITTANCE - 0.35, 0, 1)
