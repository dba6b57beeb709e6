"""Typical years, whose months were each taken from a different real year."""

import numpy as np

from climate_data.arrays import IntArray
from climate_data.readers.readings import DAY_S, Readings, Stamps, Times, calendar_days

_COMMON_YEAR = 2001
_LEAP_YEAR = 2004
_FEWEST_DAYS = 330


def one_year(months: IntArray, days: IntArray) -> IntArray:
    """Return the year that each row of a typical year is given: a leap year only if there is a 29 February."""
    has_leap_day = ((months == 2) & (days == 29)).any()
    return np.full_like(months, _LEAP_YEAR if has_leap_day else _COMMON_YEAR)


def date_if_typical(readings: Readings) -> None:
    """Move the readings into one typical year, if they are twelve different months that do not follow one another."""
    clock = readings.stamps.clock
    longest_step_s = np.abs(np.diff(clock.astype(np.int64))).max(initial=0)
    if longest_step_s < 28 * DAY_S:
        return
    # A month's hours run from 0 to 23, or from 1 to 24.
    for closing_s in (0, 1):
        dates = (clock - np.timedelta64(closing_s, "s")).astype("datetime64[D]")
        months = dates.astype("datetime64[M]")
        distinct_months = np.unique(months.astype(np.int64))
        has_each_month_once = len(distinct_months) == len(set(distinct_months % 12)) == 12
        is_pieced = has_each_month_once and np.ptp(distinct_months) > 11
        if is_pieced and len(np.unique(dates)) >= _FEWEST_DAYS:
            month = months.astype(np.int64) % 12 + 1
            day = (dates - months).astype(np.int64) + 1
            time_of_day = clock - dates
            redated = calendar_days(one_year(month, day), month, day) + time_of_day
            readings.stamps = Stamps(redated, readings.stamps.zone_s)
            readings.typical_year = True
            readings.modelled = True
            return


def year_of(times: Times) -> np.datetime64:
    """Return the year of the middle one of these times."""
    return np.datetime64(np.sort(times)[len(times) // 2], "Y")


def within_its_year(times: Times) -> Times:
    """Return a typical year's times, with those that a change from UTC pushed past one end moved to the other."""
    year = year_of(times)
    start = year.astype("datetime64[s]")
    next_start = (year + np.timedelta64(1, "Y")).astype("datetime64[s]")
    year_s = int((next_start - start).astype(np.int64))
    since_start_s = (times - start).astype(np.int64)
    # The year runs from just after 00:00 to 24:00.
    wrapped_s = (since_start_s - 1) % year_s + 1
    wrapped: Times = start + wrapped_s.astype("timedelta64[s]")
    return wrapped
