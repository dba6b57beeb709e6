"""Stamps in local standard time, so that a day of the record is a day at the site."""

import numpy as np

from climate_data.arrays import FloatArray
from climate_data.errors import ClimateError
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import DAY_S, HOUR_S, Readings, Stamps, Times
from climate_data.readers.typical_year import within_its_year
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

# The daily wave of air temperature peaks at about this local hour over land.
_PEAK_HOUR = 14.7
_MOST_PEAK_SHIFT_HOURS = 4
_FEWEST_HOURS = 72
_WEAKEST_WAVE_C = 0.3


def settle_offset(
    parts: list[Readings], options: ReadOptions, longitude_deg: float | None, findings: Findings
) -> float | None:
    """Return the hours by which the site is ahead of UTC, or None if no hourly stamp needs that.

    The offset comes from the user, or else a file's head, the zones of the stamps, or a guess that is recorded.
    """
    for part in parts:
        _apply_zone_options(part, options)
    for offset_hours in (options.utc_offset_hours, *(part.utc_offset_hours for part in parts)):
        if offset_hours is not None:
            return float(offset_hours)
    zoned_parts = [part for part in parts if part.stamps.zone_s is not None and "temperature_c" in part.values]
    if not zoned_parts:
        return None
    zones_s = np.concatenate([part.stamps.zone_s for part in zoned_parts if part.stamps.zone_s is not None])
    if zones_s.any():
        # Summer time is ahead of standard time.
        standard_zone_s = np.sort(zones_s)[len(zones_s) // 10]
        return float(standard_zone_s) / HOUR_S
    return float(_guessed_offset_hours(zoned_parts, longitude_deg, findings))


def _apply_zone_options(part: Readings, options: ReadOptions) -> None:
    """Mark a file's stamps as UTC if the user says so, and refuse options that contradict the file's own zone."""
    stated_hours = part.utc_offset_hours
    if part.stamps.zone_s is not None:
        return
    if options.stamps_in_utc and part.resolution == "hourly":
        if stated_hours is not None:
            raise ClimateError(
                Message(
                    "weather.in-local-time",
                    "{file} is in local time: leave out stamps_in_utc (--stamps-in-utc).",
                    file=part.name,
                )
            )
        part.stamps = part.stamps.in_zone(0)
    elif stated_hours is not None and options.utc_offset_hours not in (None, stated_hours):
        raise ClimateError(
            Message(
                "weather.other-offset",
                "{file} is at UTC{hours:+g}: leave out utc_offset_hours (--utc-offset-hours).",
                file=part.name,
                hours=stated_hours,
            )
        )


def _guessed_offset_hours(utc_parts: list[Readings], longitude_deg: float | None, findings: Findings) -> int:
    """Return the likely hours ahead of UTC, from the longitude or else the warmest time of day, and record it."""
    if longitude_deg is not None:
        hours = round(longitude_deg / 15)
        findings.assume(
            Message(
                "weather.offset-from-longitude",
                "The times are in UTC. Local standard time was taken as UTC{hours:+d}, from the longitude; "
                "utc_offset_hours (--utc-offset-hours) sets another.",
                hours=hours,
            )
        )
        return hours
    times = np.concatenate([part.stamps.clock for part in utc_parts])
    temperature_c = np.concatenate([part.values["temperature_c"] for part in utc_parts])
    warmest_hour = peak_hour(times, temperature_c)
    if warmest_hour is None:
        findings.assume(
            Message(
                "weather.offset-unknown",
                "The times are in UTC. Nothing shows the zone, so local standard time was taken as UTC+0; "
                "utc_offset_hours (--utc-offset-hours) sets another.",
            )
        )
        return 0
    # From -11 to +12
    hours = (round(_PEAK_HOUR - warmest_hour) + 11) % 24 - 11
    findings.assume(
        Message(
            "weather.offset-from-warmest-hour",
            "The times are in UTC. Local standard time was taken as UTC{hours:+d}, from the warmest time of day; "
            "utc_offset_hours (--utc-offset-hours) sets another.",
            hours=hours,
        )
    )
    return hours


def local_times(part: Readings, offset_hours: float | None) -> Times:
    """Return midnight of each row's day in a daily file, and each row's local standard time in an hourly one."""
    if part.resolution == "daily":
        return _days(part.stamps)
    times = part.stamps.clock
    if part.stamps.zone_s is not None and offset_hours is not None:
        shift_s = round(offset_hours * HOUR_S) - part.stamps.zone_s
        times = times + shift_s.astype("timedelta64[s]")
    return within_its_year(times) if part.typical_year else times


def _days(stamps: Stamps) -> Times:
    """Return midnight of the local day that each stamp of a daily file stands for."""
    clock = stamps.clock
    if stamps.zone_s is not None:
        # East of Greenwich, local midnight falls on the UTC evening before.
        is_utc_evening = (clock.astype(np.int64) % DAY_S > 12 * HOUR_S) & (stamps.zone_s == 0)
        if is_utc_evening.mean() > 0.3:
            clock = clock + np.timedelta64(12, "h")
    return clock.astype("datetime64[D]").astype("datetime64[s]")


def peak_hour(times: Times, temperature_c: FloatArray) -> float | None:
    """Return the hour (0 to 24) at which a sine wave fitted to the days peaks, or None if there is no clear wave."""
    known = ~np.isnan(temperature_c)
    seconds = times[known].astype(np.int64)
    if len(seconds) < _FEWEST_HOURS // 3 or np.ptp(seconds) < _FEWEST_HOURS * HOUR_S:
        return None
    minute_of_day = seconds % DAY_S // 60
    counts = np.bincount(minute_of_day)
    minutes = np.flatnonzero(counts)
    angle = 2 * np.pi * minutes * 60 / DAY_S
    # Least squares on the mean of each minute of the day, weighted by its number of readings
    weights = np.sqrt(counts[minutes])
    terms = np.column_stack([np.ones_like(angle), np.cos(angle), np.sin(angle)]) * weights[:, None]
    sums_c = np.bincount(minute_of_day, temperature_c[known])[minutes]
    _, cosine_c, sine_c = np.linalg.lstsq(terms, sums_c / weights)[0]
    if np.hypot(cosine_c, sine_c) < _WEAKEST_WAVE_C:
        return None
    return float(np.arctan2(sine_c, cosine_c) * 24 / (2 * np.pi) % 24)


def check_warmest_hour(times: Times, temperature_c: FloatArray, findings: Findings) -> None:
    """Warn if the air is warmest far from the afternoon, which suggests that the times are not local."""
    warmest_hour = peak_hour(times, temperature_c)
    if warmest_hour is None or abs(warmest_hour - _PEAK_HOUR) <= _MOST_PEAK_SHIFT_HOURS:
        return
    findings.warn(
        Message(
            "weather.times-not-local",
            "The days are warmest at about {hour:02}:00, so the times may not be local. "
            "If they are UTC, set stamps_in_utc (--stamps-in-utc) and utc_offset_hours (--utc-offset-hours).",
            hour=round(warmest_hour) % 24,
        )
    )
