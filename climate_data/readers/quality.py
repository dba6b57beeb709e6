"""Joined rows onto a regular calendar, without the values that cannot be true."""

from collections import Counter
from functools import partial

import numpy as np
import pandas as pd

from climate_data.arrays import BoolArray, FloatArray, IntArray
from climate_data.readers.readings import DAY_S, HOUR_S, MJ_M2_DAY_PER_W_M2, Medium
from climate_data.records.gaps import in_short_run
from simulate.facts.messages import Message

# A day with a longer gap may have lost its maximum or minimum.
LONGEST_GAP_IN_A_DAY_HOURS = 3
STUCK_HOURS = 24
# The sun can come and go on a thin plate within the hour.
SPIKE_C = {"air": 15.0, "steel": 30.0}
# Quantity -> the least and the most that can be true. A radiometer reads a little below zero at night.
_POSSIBLE = {"radiation_w_m2": (-20, 1500), "radiation_mj_m2": (0, 50), "wind_m_s": (0, 75)}

# The reasons for which a value is dropped
STUCK = Message("weather.stuck", "stuck at one value")
_SPIKE = Message("weather.spike", "in a lone spike")
_INVERTED = Message("weather.inverted", "with the minimum above the maximum")
_IMPOSSIBLE = Message("weather.impossible-sun-or-wind", "impossible as sun or wind")


def drop_impossible_sun_and_wind(rows: pd.DataFrame, dropped: Counter[Message]) -> pd.DataFrame:
    """Return the rows with impossible sun and wind set to missing, and count those in `dropped`."""
    rows = rows.copy()
    for quantity in rows.columns.intersection(list(_POSSIBLE)):
        least, most = _POSSIBLE[quantity]
        impossible = (rows[quantity] < least) | (rows[quantity] > most)
        dropped[_IMPOSSIBLE] += int(impossible.sum())
        rows[quantity] = rows[quantity].mask(impossible).clip(lower=0)
        if rows[quantity].isna().all():
            del rows[quantity]
    return rows


def daily_table(rows: pd.DataFrame, dropped: Counter[Message]) -> pd.DataFrame:
    """Return a row for every day. Faulty maxima and minima are set to missing, and counted in `dropped`."""
    days = pd.date_range(rows.index[0], rows.index[-1], unit="s", name="date")
    other_columns = rows.columns.difference(["tmax_c", "tmin_c"])
    daily = rows.reindex(days)[["tmax_c", "tmin_c", *other_columns]]
    range_c = (daily["tmax_c"] - daily["tmin_c"]).to_numpy()
    is_flat = range_c == 0
    # One day without a range can happen. More in a row are a gap that someone filled, often with zeros.
    is_stuck = is_flat & ~in_short_run(is_flat, 1)
    for reason, is_faulty in ((_INVERTED, range_c < 0), (STUCK, is_stuck)):
        dropped[reason] += 2 * int(is_faulty.sum())
        daily.loc[is_faulty, ["tmax_c", "tmin_c"]] = np.nan
    return daily


def drop_faulty_readings(rows: pd.DataFrame, medium: Medium, dropped: Counter[Message]) -> pd.DataFrame:
    """Return hourly rows with stuck temperatures and lone spikes set to missing, and count those in `dropped`."""
    seconds = _seconds_since_1970(rows)
    temperature_c = rows["temperature_c"].to_numpy(copy=True)
    for reason, find_faults in ((STUCK, _stuck), (_SPIKE, partial(_spikes, SPIKE_C[medium]))):
        known = np.flatnonzero(~np.isnan(temperature_c))
        faulty = known[find_faults(seconds[known], temperature_c[known])]
        dropped[reason] += len(faulty)
        temperature_c[faulty] = np.nan
    return rows.assign(temperature_c=temperature_c)


def hourly_tables(rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return a table with a row for every day, and one with a row for every hour, from readings at any times.

    A day's extremes come from all its readings.
    """
    seconds = _seconds_since_1970(rows)
    # Hours 1 to 24 of whole days
    first_day = (seconds[0] - 1) // DAY_S
    last_day = (seconds[-1] - 1) // DAY_S
    day_count = int(last_day - first_day + 1)
    since_s = seconds - first_day * DAY_S
    hours = {str(name): _on_the_hour(str(name), since_s, rows[name].to_numpy(), 24 * day_count) for name in rows}
    days = pd.date_range(np.datetime64(int(first_day), "D"), periods=day_count, unit="s", name="date")

    is_usable = _days_without_long_gap(hours["temperature_c"].reshape(day_count, 24))
    day_of_row = (since_s - 1) // DAY_S
    extremes_c = rows["temperature_c"].groupby(day_of_row).agg(["max", "min"]).reindex(range(day_count))
    daily = pd.DataFrame(index=days)
    daily["tmax_c"] = np.where(is_usable, extremes_c["max"], np.nan)
    daily["tmin_c"] = np.where(is_usable, extremes_c["min"], np.nan)
    if "radiation_w_m2" in hours:
        daily["radiation_mj_m2"] = hours["radiation_w_m2"].reshape(day_count, 24).mean(axis=1) * MJ_M2_DAY_PER_W_M2
    if "wind_m_s" in hours:
        daily["wind_m_s"] = hours["wind_m_s"].reshape(day_count, 24).mean(axis=1)

    times = pd.date_range(days[0] + pd.Timedelta(hours=1), periods=24 * day_count, freq="h", unit="s", name="time")
    first_hour = (since_s[0] + HOUR_S // 2) // HOUR_S
    last_hour = (since_s[-1] + HOUR_S // 2) // HOUR_S
    hourly = pd.DataFrame(hours, index=times).iloc[max(first_hour - 1, 0) : max(last_hour, 1)]
    # A file that starts at 00:00 only closes the day before, which is then no gap in the record.
    if day_count > 1 and not is_usable[0] and first_hour > 24 - LONGEST_GAP_IN_A_DAY_HOURS:
        daily = daily.iloc[1:]
    return daily, hourly


def _seconds_since_1970(rows: pd.DataFrame) -> IntArray:
    return rows.index.to_numpy().astype("datetime64[s]").astype(np.int64)


def _days_without_long_gap(temperature_c: FloatArray) -> BoolArray:
    """Return which days never lack more than `LONGEST_GAP_IN_A_DAY_HOURS` in a row. The axes are [day, hour]."""
    windows = np.lib.stride_tricks.sliding_window_view(np.isnan(temperature_c), LONGEST_GAP_IN_A_DAY_HOURS + 1, axis=1)
    is_long_gap = np.asarray(windows.all(axis=2))
    return np.asarray(~is_long_gap.any(axis=1))


def _on_the_hour(quantity: str, since_s: IntArray, values: FloatArray, hour_count: int) -> FloatArray:
    """Return a value for hours 1 to `hour_count`: the nearest temperature, or the hour's mean sun or wind.

    `since_s` is the time of each value after hour 0. An hour without a value is NaN.
    """
    known = ~np.isnan(values)
    since_s = since_s[known]
    values = values[known]
    if quantity != "temperature_c":
        hour_index = (since_s - 1) // HOUR_S
        counts = np.bincount(hour_index, minlength=hour_count)
        sums = np.bincount(hour_index, values, hour_count)
        return sums / np.where(counts > 0, counts, np.nan)
    nearest_hour = (since_s + HOUR_S // 2) // HOUR_S
    distance_s = np.abs(since_s - nearest_hour * HOUR_S)
    by_hour_then_distance = np.lexsort((distance_s, nearest_hour))
    hours, first_of_hour = np.unique(nearest_hour[by_hour_then_distance], return_index=True)
    from_hour_0 = np.full(hour_count + 1, np.nan)
    from_hour_0[hours] = values[by_hour_then_distance[first_of_hour]]
    return from_hour_0[1:]


def _stuck(seconds: IntArray, temperature_c: FloatArray) -> BoolArray:
    """Return which readings are in a run of one value that lasts `STUCK_HOURS` or more."""
    if not len(temperature_c):
        return np.zeros(0, dtype=bool)
    has_changed = np.diff(temperature_c, prepend=np.nan) != 0
    follows_gap = np.diff(seconds, prepend=0) > 6 * HOUR_S
    starts = np.flatnonzero(has_changed | follows_gap)
    ends = np.append(starts[1:], len(temperature_c))
    run_is_long = seconds[ends - 1] - seconds[starts] >= (STUCK_HOURS - 1) * HOUR_S
    return np.repeat(run_is_long, ends - starts)


def _spikes(limit_c: float, seconds: IntArray, temperature_c: FloatArray) -> BoolArray:
    """Return which readings are more than `limit_c` above, or below, both of their neighbours within the hour."""
    steps_c = np.where(np.diff(seconds) <= HOUR_S, np.diff(temperature_c), 0)
    step_in_c = steps_c[:-1]
    step_out_c = steps_c[1:]
    both_are_large = np.minimum(np.abs(step_in_c), np.abs(step_out_c)) > limit_c
    turns_back = step_in_c * step_out_c < 0
    is_spike = np.zeros(len(temperature_c), dtype=bool)
    is_spike[1:-1] = both_are_large & turns_back
    return is_spike
