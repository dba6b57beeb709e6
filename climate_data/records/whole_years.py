"""The whole years of a record: what a fatigue run and the generator may use."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from climate_data.arrays import DAYS, HOURS, BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.records import gaps
from climate_data.records.record import TemperatureRecord
from simulate.compiled.kernels import kernel

MOST_FILLED_DAYS_A_YEAR = 30
# A record may start this late or end this early.
_MARGIN_DAYS = 3
_EASING_HOURS = 6
_W_M2_PER_MJ_M2_DAY = 1e6 / 86400


@dataclass(frozen=True, eq=False)
class WholeYears:
    """Years of 365 days without gaps in temperature, one a row. Sun and wind may have NaN gaps."""

    # Day of the year, from 0, on which each row starts
    first_day: int
    # Calendar year in which each row starts
    start_years: IntArray
    tmin_c: FloatArray
    tmax_c: FloatArray
    # From 00:00; None for a daily record
    hourly_c: FloatArray | None
    # Hourly, or daily means, as the record is
    radiation_w_m2: FloatArray | None
    wind_m_s: FloatArray | None
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.start_years)

    @property
    def mean_c(self) -> float:
        return float(np.mean((self.tmin_c + self.tmax_c) / 2 if self.hourly_c is None else self.hourly_c))


def record_name(record: TemperatureRecord) -> str:
    return ", ".join(source.name for source in record.sources) or record.station or "the record"


def daily_extremes(hourly_c: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Lowest and highest reading of each day of [year, hour] values. A day's hours run from 1 to 24."""
    low, high = np.empty((2, len(hourly_c), DAYS))
    _find_daily_extremes(np.ascontiguousarray(hourly_c), low, high)
    return low, high


@kernel()
def _find_daily_extremes(hourly: FloatArray, low: FloatArray, high: FloatArray) -> None:
    for year in range(len(hourly)):
        for day in range(DAYS):
            # The year's first reading closes its last day.
            lowest = highest = hourly[year, 24 * (day + 1) % HOURS]
            for hour in range(1, 24):
                value = hourly[year, 24 * day + hour]
                lowest, highest = min(lowest, value), max(highest, value)
            low[year, day], high[year, day] = lowest, highest


def ease_join(hourly_c: FloatArray, previous_c: float, tolerated_step_c: float) -> None:
    """Spread, in place, a larger step from `previous_c` than is tolerated over the first hours."""
    step = previous_c - hourly_c[0]
    if abs(step) > tolerated_step_c:
        hourly_c[:_EASING_HOURS] += step * np.arange(_EASING_HOURS, 0, -1) / (_EASING_HOURS + 1)


def whole_years(record: TemperatureRecord) -> WholeYears:
    """Fill short gaps, drop 29 February and keep the years that are then complete."""
    usable = record.daily[["tmin_c", "tmax_c"]].dropna().index
    if len(usable) < DAYS - MOST_FILLED_DAYS_A_YEAR:
        raise _no_whole_year(record, len(usable))
    margin = pd.Timedelta(days=_MARGIN_DAYS)
    dates = pd.date_range(usable[0] - margin, usable[-1] + margin)
    recorded: FloatArray
    missing: FloatArray
    borrowed: FloatArray
    if record.hourly is None:
        table = record.daily.reindex(dates)
        recorded = table[["tmin_c", "tmax_c"]].to_numpy(np.float64)
        values = np.column_stack(gaps.fill_days(recorded[:, 0], recorded[:, 1]))
        missing = borrowed = np.where(np.isnan(recorded).any(axis=1), 1.0, 0.0)
        radiation = _column(table, "radiation_mj_m2", _W_M2_PER_MJ_M2_DAY)
    else:
        table = record.hourly.reindex(pd.date_range(dates[0], periods=24 * len(dates), freq="h"))
        recorded = table["temperature_c"].to_numpy(np.float64)
        interpolated = gaps.interpolate_hours(recorded)
        values = gaps.borrow_hours(interpolated).reshape(-1, 24)
        missing = np.isnan(recorded).reshape(-1, 24).mean(axis=1)
        borrowed = np.isnan(interpolated).reshape(-1, 24).mean(axis=1)
        radiation = _column(table, "radiation_w_m2")
    wind = _column(table, "wind_m_s")

    kept = np.flatnonzero((dates.month != 2) | (dates.day != 29))
    season = np.asarray(dates.day_of_year - 1 - (dates.is_leap_year & (dates.month > 2)))[kept]
    starts = _best_starts(season, np.isnan(values.sum(axis=1))[kept], borrowed[kept])
    if not len(starts):
        raise _no_whole_year(record, len(usable))
    days = kept[starts[:, None] + np.arange(DAYS)]

    def by_year(series: FloatArray | None) -> FloatArray | None:
        if series is None:
            return None
        rows = series.reshape(len(dates), -1)[days].reshape(len(days), -1)
        if record.hourly is not None:
            rows = gaps.interpolate_hours(rows.reshape(-1)).reshape(rows.shape)
        return None if np.isnan(rows).all() else rows

    hourly = None
    if record.hourly is None:
        tmin, tmax = values[days, 0], values[days, 1]
    else:
        hourly = _hourly_years(recorded, values, days)
        tmin, tmax = daily_extremes(hourly)
        # Hours 1 to 24 make a whole day.
        missing[days[0, 0]] = np.isnan(recorded[24 * days[0, 0] + 1 :][:23]).sum() / 24
    return WholeYears(
        first_day=int(season[starts[0]]),
        start_years=np.asarray(dates.year, dtype=np.int64)[days[:, 0]],
        tmin_c=tmin,
        tmax_c=tmax,
        hourly_c=hourly,
        radiation_w_m2=by_year(radiation),
        wind_m_s=by_year(wind),
        warnings=_left_out(record, dates, kept, days),
        assumptions=_filled(float(missing[days].sum()), hourly=hourly is not None),
    )


def _column(table: pd.DataFrame, name: str, scale: float = 1.0) -> FloatArray | None:
    return table[name].to_numpy(np.float64) * scale if name in table else None


def _best_starts(season: IntArray, unfilled: BoolArray, borrowed: FloatArray) -> IntArray:
    """Where the whole years start: on 1 January, unless the record's own start or end serves better."""
    if len(season) < DAYS:
        return np.empty(0, dtype=np.int64)
    year = np.ones(DAYS)
    filled_days = np.convolve(borrowed, year, "valid")
    whole = (np.convolve(unfilled, year, "valid") == 0) & (filled_days <= MOST_FILLED_DAYS_A_YEAR)

    def best(first_days: list[int]) -> IntArray:
        choices = [np.flatnonzero(whole & (season[: len(whole)] == day)) for day in first_days]
        return max(choices, key=lambda starts: (len(starts), -round(filled_days[starts].sum())))

    starts = best([0, season[_MARGIN_DAYS], season[-_MARGIN_DAYS]])
    return starts if len(starts) else best(list(range(DAYS)))


def _hourly_years(recorded: FloatArray, filled: FloatArray, days: IntArray) -> FloatArray:
    hourly = filled[days].reshape(len(days), HOURS)
    opening, closing = 24 * days[0, 0], 24 * (days[-1, -1] + 1)
    if np.isnan(recorded[opening]) and not np.isnan(recorded[opening + 1]):
        # The record runs from 01:00 to 24:00. A single year repeats, so its last reading also opens it.
        closes = len(days) == 1 and closing < len(recorded) and not np.isnan(recorded[closing])
        hourly[0, 0] = recorded[closing if closes else opening + 1]
    largest_step = float(np.nanmax(np.abs(np.diff(filled.reshape(-1)))))
    for year, day in zip(*np.nonzero(np.diff(days, axis=1) > 1), strict=True):
        after_leap_day = 24 * (day + 1)
        ease_join(hourly[year, after_leap_day:], hourly[year, after_leap_day - 1], largest_step)
    return hourly


def _no_whole_year(record: TemperatureRecord, usable_days: int) -> ClimateError:
    return ClimateError(
        f"{record_name(record)}: its {usable_days:,} usable days hold no whole year (365 days in a row with "
        f"no gap over {gaps.LONGEST_FILLED_DAYS} days and at most {MOST_FILLED_DAYS_A_YEAR} days missing); "
        "give a record of all seasons, or a built-in site"
    )


def _left_out(record: TemperatureRecord, dates: pd.DatetimeIndex, kept: IntArray, days: IntArray) -> tuple[str, ...]:
    dates = dates[kept]
    inside = (dates >= record.daily.index[0]) & (dates <= record.daily.index[-1])
    inside[:_MARGIN_DAYS] = inside[-_MARGIN_DAYS:] = False
    unused = inside & ~np.isin(kept, days)
    if not unused.any():
        return ()
    periods = [f"{dates[a].date()} to {dates[b - 1].date()}" for a, b in zip(*gaps.runs(unused), strict=True)]
    listed = ", ".join(periods[:6]) + (f" and {len(periods) - 6} more periods" if len(periods) > 6 else "")
    return (
        f"Only whole years of the record are used ({len(days)}). Left out, as part years or for a gap of "
        f"over {gaps.LONGEST_FILLED_DAYS} days or over {MOST_FILLED_DAYS_A_YEAR} missing days: {listed}.",
    )


def _filled(missing_days: float, *, hourly: bool) -> tuple[str, ...]:
    if not missing_days:
        return ()
    if hourly:
        return (
            f"Missing hours ({round(24 * missing_days):,}) were filled: up to "
            f"{gaps.LONGEST_INTERPOLATED_HOURS} in a row by a straight line, more with the daily cycle of "
            "the nearest complete days.",
        )
    return (f"Missing days ({round(missing_days):,}) were filled with the daily ranges of the days before.",)


def years_text(count: int) -> str:
    return f"{count} whole year{'s' * (count != 1)}"
