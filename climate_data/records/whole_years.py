"""The whole years of a record: what a fatigue run and the generator may use."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from climate_data.arrays import DAYS, HOURS, BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.records import gaps
from climate_data.records.record import TemperatureRecord
from simulate.compiled.kernels import kernel
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

MOST_FILLED_DAYS_A_YEAR = 30
# A record may start this late or end this early.
_MARGIN_DAYS = 3
_EASING_HOURS = 6
_PERIODS_LISTED = 6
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
    # What was left out, and what was filled
    findings: Findings

    def __len__(self) -> int:
        return len(self.start_years)

    @property
    def mean_c(self) -> float:
        """The mean of all hours, or for a daily record that of the middle of each day's extremes."""
        if self.hourly_c is None:
            return float(np.mean((self.tmin_c + self.tmax_c) / 2))
        return float(np.mean(self.hourly_c))


@dataclass(frozen=True, eq=False)
class _FilledDays:
    """A record on every date of a period, with its short gaps filled."""

    # [day, minimum or maximum] of a daily record, or [day, hour from 00:00]; NaN in gaps that are too long to fill
    temperature_c: FloatArray
    # The same before any gap was filled
    recorded_c: FloatArray
    # Of each day: the share that was not recorded, and the share that needed more than a straight line
    missing_share: FloatArray
    borrowed_share: FloatArray
    # For each hour or each day, if the record has them
    radiation_w_m2: FloatArray | None
    wind_m_s: FloatArray | None


def record_name(record: TemperatureRecord) -> str:
    """Return what a message calls a record: its files, or else its station."""
    file_names = ", ".join(source.name for source in record.sources)
    return file_names or record.station or Message("record.the-record", "the record")


def years_text(count: int) -> Message:
    """Return a number of whole years in words, such as "1 whole year"."""
    return Message.counted("record.whole-years", "{count} whole year", "{count} whole years", count=count)


def daily_extremes(hourly_c: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return each day's lowest and highest of [year, hour] values, as [year, day]. A day's hours run from 1 to 24."""
    lowest_c, highest_c = np.empty((2, len(hourly_c), DAYS))
    _find_daily_extremes(np.ascontiguousarray(hourly_c), lowest_c, highest_c)
    return lowest_c, highest_c


@kernel()
def _find_daily_extremes(hourly: FloatArray, low: FloatArray, high: FloatArray) -> None:
    """Fill `low` and `high`, each [year, day], with the extremes of `hourly`, which is [year, hour]."""
    for year in range(len(hourly)):
        for day in range(DAYS):
            # The year's first reading closes its last day.
            lowest = highest = hourly[year, 24 * (day + 1) % HOURS]
            for hour in range(1, 24):
                value = hourly[year, 24 * day + hour]
                lowest, highest = min(lowest, value), max(highest, value)
            low[year, day], high[year, day] = lowest, highest


def ease_join(hourly_c: FloatArray, previous_c: float, tolerated_step_c: float) -> None:
    """Smooth the start of `hourly_c` in place, if it lies more than a tolerated step from the hour before it.

    The step from `previous_c` is then spread evenly over the first hours.
    """
    step_c = previous_c - hourly_c[0]
    if abs(step_c) > tolerated_step_c:
        hourly_c[:_EASING_HOURS] += step_c * np.arange(_EASING_HOURS, 0, -1) / (_EASING_HOURS + 1)


def whole_years(record: TemperatureRecord) -> WholeYears:
    """Fill short gaps, drop 29 February and return the years that are then complete. Raises ClimateError if none is."""
    usable_dates = record.daily[["tmin_c", "tmax_c"]].dropna().index
    if len(usable_dates) < DAYS - MOST_FILLED_DAYS_A_YEAR:
        raise _no_whole_year(record, len(usable_dates))
    margin = pd.Timedelta(days=_MARGIN_DAYS)
    dates = pd.date_range(usable_dates[0] - margin, usable_dates[-1] + margin)
    is_hourly = record.hourly is not None
    filled = _filled_daily(record.daily, dates) if record.hourly is None else _filled_hourly(record.hourly, dates)

    # Positions in `dates` of all days but 29 February
    common_days = np.flatnonzero((dates.month != 2) | (dates.day != 29))
    day_of_year = _day_of_common_year(dates)[common_days]
    is_unfilled = np.isnan(filled.temperature_c.sum(axis=1))
    starts = _best_starts(day_of_year, is_unfilled[common_days], filled.borrowed_share[common_days])
    if len(starts) == 0:
        raise _no_whole_year(record, len(usable_dates))
    # Positions in `dates`, as [year, day]
    days = common_days[starts[:, None] + np.arange(DAYS)]

    missing_share = filled.missing_share[days]
    hourly_c = None
    if is_hourly:
        hourly_c = _hourly_years(filled, days)
        tmin_c, tmax_c = daily_extremes(hourly_c)
        # Hours 1 to 24 make a whole day, so the first 00:00 is not missed.
        missing_share[0, 0] = np.isnan(filled.recorded_c[days[0, 0], 1:]).sum() / 24
    else:
        tmin_c = filled.temperature_c[days, 0]
        tmax_c = filled.temperature_c[days, 1]

    findings = Findings()
    _warn_of_unused_periods(findings, record, dates[common_days], np.isin(common_days, days))
    _assume_filling(findings, float(missing_share.sum()), is_hourly=is_hourly)
    return WholeYears(
        first_day=int(day_of_year[starts[0]]),
        start_years=np.asarray(dates.year, dtype=np.int64)[days[:, 0]],
        tmin_c=tmin_c,
        tmax_c=tmax_c,
        hourly_c=hourly_c,
        radiation_w_m2=_by_year(filled.radiation_w_m2, days, is_hourly=is_hourly),
        wind_m_s=_by_year(filled.wind_m_s, days, is_hourly=is_hourly),
        findings=findings,
    )


def _filled_daily(daily: pd.DataFrame, dates: pd.DatetimeIndex) -> _FilledDays:
    """Return a daily record on each of `dates`, with its short gaps filled."""
    table = daily.reindex(dates)
    recorded_c = table[["tmin_c", "tmax_c"]].to_numpy(np.float64)
    missing_share = np.where(np.isnan(recorded_c).any(axis=1), 1.0, 0.0)
    return _FilledDays(
        temperature_c=np.column_stack(gaps.fill_days(recorded_c[:, 0], recorded_c[:, 1])),
        recorded_c=recorded_c,
        missing_share=missing_share,
        borrowed_share=missing_share,
        radiation_w_m2=_column(table, "radiation_mj_m2", _W_M2_PER_MJ_M2_DAY),
        wind_m_s=_column(table, "wind_m_s"),
    )


def _filled_hourly(hourly: pd.DataFrame, dates: pd.DatetimeIndex) -> _FilledDays:
    """Return an hourly record in each hour of `dates`, with its short gaps filled."""
    table = hourly.reindex(pd.date_range(dates[0], periods=24 * len(dates), freq="h"))
    recorded_c = table["temperature_c"].to_numpy(np.float64)
    interpolated_c = gaps.interpolate_hours(recorded_c)
    return _FilledDays(
        temperature_c=gaps.borrow_hours(interpolated_c).reshape(-1, 24),
        recorded_c=recorded_c.reshape(-1, 24),
        missing_share=np.isnan(recorded_c).reshape(-1, 24).mean(axis=1),
        borrowed_share=np.isnan(interpolated_c).reshape(-1, 24).mean(axis=1),
        radiation_w_m2=_column(table, "radiation_w_m2"),
        wind_m_s=_column(table, "wind_m_s"),
    )


def _column(table: pd.DataFrame, name: str, scale: float = 1.0) -> FloatArray | None:
    """Return a column times `scale`, or None if the table does not have it."""
    return table[name].to_numpy(np.float64) * scale if name in table else None


def _day_of_common_year(dates: pd.DatetimeIndex) -> IntArray:
    """Return each date's day of the year, from 0, as if no year had 29 February."""
    day_of_year = np.asarray(dates.day_of_year, dtype=np.int64) - 1
    is_after_leap_day = dates.is_leap_year & (dates.month > 2)
    return np.where(is_after_leap_day, day_of_year - 1, day_of_year)


def _best_starts(day_of_year: IntArray, is_unfilled: BoolArray, borrowed_share: FloatArray) -> IntArray:
    """Return the positions in a run of days at which its whole years start, all on the same day of the year.

    That is 1 January, unless the record's own first day, or the day after its last, gives more years or fewer filled
    days. If none of these gives a whole year, every day of the year is tried.
    """
    if len(day_of_year) < DAYS:
        return np.empty(0, dtype=np.int64)
    # Each of these has a value for the year that would start at each position.
    filled_days = np.convolve(borrowed_share, np.ones(DAYS), "valid")
    unfilled_days = np.convolve(is_unfilled, np.ones(DAYS), "valid")
    is_whole = (unfilled_days == 0) & (filled_days <= MOST_FILLED_DAYS_A_YEAR)
    first_day = day_of_year[: len(is_whole)]

    def merit(starts: IntArray) -> tuple[int, int]:
        return len(starts), -round(filled_days[starts].sum())

    def best_among(days_of_year: list[int]) -> IntArray:
        choices = [np.flatnonzero(is_whole & (first_day == day)) for day in days_of_year]
        return max(choices, key=merit)

    starts = best_among([0, day_of_year[_MARGIN_DAYS], day_of_year[-_MARGIN_DAYS]])
    if len(starts) == 0:
        return best_among(list(range(DAYS)))
    return starts


def _hourly_years(filled: _FilledDays, days: IntArray) -> FloatArray:
    """Return the temperatures of `days`, which are positions as [year, day], as [year, hour from 00:00]."""
    hourly_c = filled.temperature_c[days].reshape(len(days), HOURS)
    first_day_c = filled.recorded_c[days[0, 0]]
    starts_at_one = np.isnan(first_day_c[0]) and not np.isnan(first_day_c[1])
    if starts_at_one:
        hourly_c[0, 0] = first_day_c[1]
        day_after = days[-1, -1] + 1
        ends_at_24 = day_after < len(filled.recorded_c) and not np.isnan(filled.recorded_c[day_after, 0])
        # A single year repeats, so its last reading also opens it.
        if len(days) == 1 and ends_at_24:
            hourly_c[0, 0] = filled.recorded_c[day_after, 0]
    largest_step_c = float(np.nanmax(np.abs(np.diff(filled.temperature_c.reshape(-1)))))
    is_before_leap_day = np.diff(days, axis=1) > 1
    for year, day in zip(*np.nonzero(is_before_leap_day), strict=True):
        first_hour_of_march = 24 * (day + 1)
        ease_join(hourly_c[year, first_hour_of_march:], hourly_c[year, first_hour_of_march - 1], largest_step_c)
    return hourly_c


def _by_year(series: FloatArray | None, days: IntArray, *, is_hourly: bool) -> FloatArray | None:
    """Return radiation or wind on `days` as [year, hour or day], or None if nothing was recorded on them."""
    if series is None:
        return None
    if is_hourly:
        hours = series.reshape(-1, 24)[days].reshape(-1)
        by_year = gaps.interpolate_hours(hours).reshape(len(days), HOURS)
    else:
        by_year = series[days]
    return None if np.isnan(by_year).all() else by_year


def _no_whole_year(record: TemperatureRecord, usable_days: int) -> ClimateError:
    cause = Message(
        "record.no-whole-year",
        "its {usable_days:,} usable days hold no whole year (365 days in a row with no gap over {longest_gap} days "
        "and at most {most_missing} days missing); give a record of all seasons, or a built-in site",
        usable_days=usable_days,
        longest_gap=gaps.LONGEST_FILLED_DAYS,
        most_missing=MOST_FILLED_DAYS_A_YEAR,
    )
    return ClimateError(cause, place=record_name(record))


def _warn_of_unused_periods(
    findings: Findings, record: TemperatureRecord, dates: pd.DatetimeIndex, is_used: BoolArray
) -> None:
    """Warn of the periods of a record that lie in no whole year. `dates` include the margins at both ends."""
    is_in_record = (dates >= record.daily.index[0]) & (dates <= record.daily.index[-1])
    is_in_record[:_MARGIN_DAYS] = False
    is_in_record[-_MARGIN_DAYS:] = False
    starts, ends = gaps.runs(is_in_record & ~is_used)
    periods = [
        Message("record.period", "{first} to {last}", first=dates[start].date(), last=dates[end - 1].date())
        for start, end in zip(starts, ends, strict=True)
    ]
    if not periods:
        return
    if len(periods) > _PERIODS_LISTED:
        shortened = Message.counted(
            "record.more-periods",
            "{periods} and {count} more period",
            "{periods} and {count} more periods",
            count=len(periods) - _PERIODS_LISTED,
            periods=periods[:_PERIODS_LISTED],
        )
        periods = [shortened]
    findings.warn(
        Message(
            "record.periods-left-out",
            "Only whole years of the record are used ({years}). Left out, as part years or for a gap of "
            "over {longest_gap} days or over {most_missing} missing days: {periods}.",
            years=int(is_used.sum()) // DAYS,
            longest_gap=gaps.LONGEST_FILLED_DAYS,
            most_missing=MOST_FILLED_DAYS_A_YEAR,
            periods=periods,
        )
    )


def _assume_filling(findings: Findings, missing_days: float, *, is_hourly: bool) -> None:
    """Record how many days or hours were filled, and how, if any were."""
    if not missing_days:
        return
    if is_hourly:
        assumption = Message(
            "record.hours-filled",
            "Missing hours ({hours:,}) were filled: up to {interpolated_hours} in a row by a straight line, more with "
            "the daily cycle of the nearest complete days.",
            hours=round(24 * missing_days),
            interpolated_hours=gaps.LONGEST_INTERPOLATED_HOURS,
        )
    else:
        assumption = Message(
            "record.days-filled",
            "Missing days ({days:,}) were filled with the daily ranges of the days before.",
            days=round(missing_days),
        )
    findings.assume(assumption)
