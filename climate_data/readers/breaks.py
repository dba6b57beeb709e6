"""Changes of site or instrument, which a fatigue model would mistake for climate."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from climate_data.arrays import FloatArray
from climate_data.readers.readings import Readings
from climate_data.readers.stations import station_key
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

TOKYO_MOVE = pd.Timestamp("2014-12-02")
SMALLEST_JUMP = 0.10
_TOKYO_STATION = re.compile(r"(jma )?(tokyo|東京)( (ja|jp|japan|jma))?|(ja0000)?47662")
_TOKYO_IN_TITLE = re.compile(r"(?<![a-z])tokyo(?![a-z])|東京(?!都)|47662", re.IGNORECASE)
# On each side of a step
_MOST_MONTHS = 96
_FEWEST_MONTHS = 12
_FEWEST_DAYS_A_MONTH = 15
# In standard errors. High, because the largest of many steps is taken and dry years come in runs.
_SIGNIFICANT = 5.5
# A jump this near a known break is that break.
_SAME_BREAK_DAYS = 730
KEEP_TO_ONE_SIDE = Message("weather.keep-to-one-side", "Use start (--start) or end (--end) to keep to one side.")


class Jump(NamedTuple):
    """The first month after a step in the daily range, and the step as a share of the range before it."""

    month: pd.Timestamp
    change: float


class _Step(NamedTuple):
    months_before: int
    change: float


def find_breaks(
    parts: list[Readings], marked_days: set[pd.Timestamp], station: str | None, daily: pd.DataFrame, findings: Findings
) -> tuple[pd.Timestamp, ...]:
    """Return the known breaks within the record, and warn of those and of any other jump in the daily range.

    The known breaks are the days that the publisher marked, and the move of Tokyo's station.
    """
    daily_range_c = (daily["tmax_c"] - daily["tmin_c"]).dropna()
    if daily_range_c.empty:
        return ()
    warning_by_day = {day: _marked_break_warning(day) for day in marked_days}
    tokyo_warning = _tokyo_warning(parts, station)
    if tokyo_warning is not None and not _is_generated(daily):
        warning_by_day[TOKYO_MOVE] = tokyo_warning
    breaks = [day for day in sorted(warning_by_day) if daily_range_c.index[0] < day <= daily_range_c.index[-1]]
    findings.warn(*(warning_by_day[day] for day in breaks))

    other_jumps = [
        Message("weather.jump", "{percent:+.0f} % about {month}", percent=100 * change, month=f"{month:%Y-%m}")
        for month, change in range_jumps(daily_range_c)
        if all(abs((month - day).days) > _SAME_BREAK_DAYS for day in breaks)
    ]
    if other_jumps:
        findings.warn(
            Message(
                "weather.range-jumps",
                "The mean daily range jumps ({jumps}), which may be a station break: a change of "
                "site or instruments. {remedy}",
                jumps=other_jumps,
                remedy=KEEP_TO_ONE_SIDE,
            )
        )
    return tuple(breaks)


def _marked_break_warning(day: pd.Timestamp) -> Message:
    return Message(
        "weather.station-break",
        "Station break on {day}: JMA's homogeneity number changes, so the site or the instruments did. {remedy}",
        day=day.date(),
        remedy=KEEP_TO_ONE_SIDE,
    )


def _is_generated(daily: pd.DataFrame) -> bool:
    """Return whether the days lack every leap day, as generated weather does. It has no station that could move."""
    days = pd.DatetimeIndex(daily.index)
    leap_days = daily["tmax_c"][(days.month == 2) & (days.day == 29)]
    return len(leap_days) > 2 and bool(leap_days.isna().all())


def _tokyo_warning(parts: list[Readings], station: str | None) -> Message | None:
    """Return the warning on the move of Tokyo's station, if the record is or may be from there."""
    if all(part.modelled for part in parts):
        return None
    moved = Message(
        "weather.tokyo-moved",
        "JMA's Tokyo station moved from Otemachi to Kitanomaru Park on {day}, which raised its mean daily range "
        "by 19 %. The record spans this station break. {remedy}",
        day=TOKYO_MOVE.date(),
        remedy=KEEP_TO_ONE_SIDE,
    )
    names = [name for part in parts for name in part.station]
    if not names and station:
        names = [station]
    if names:
        is_tokyo = any(_TOKYO_STATION.fullmatch(station_key(name)) for name in names)
        return moved if is_tokyo else None
    if any(_TOKYO_IN_TITLE.search(f"{part.name} {part.title}") for part in parts):
        return Message("weather.tokyo-by-name", "By its name, this record is Tokyo's. {warning}", warning=moved)
    return None


def range_jumps(daily_range_c: "pd.Series[float]") -> list[Jump]:
    """Return the months at which the daily range steps by a tenth or more, in order.

    Binary segmentation of the monthly means, on a log scale and less their seasonal cycle, by a
    two-sample t statistic over up to eight years on each side.
    """
    by_month = daily_range_c.groupby(daily_range_c.index.to_numpy().astype("datetime64[M]"))
    means_c = by_month.mean()[by_month.count() >= _FEWEST_DAYS_A_MONTH]
    logs = pd.Series(np.log(means_c.clip(lower=0.1).to_numpy()), index=means_c.index)
    months = pd.DatetimeIndex(logs.index)
    seasonal_cycle = logs.groupby(months.month).transform("mean")
    anomalies = (logs - seasonal_cycle).to_numpy()
    # Removing the seasonal cycle uses up twelve degrees of freedom.
    freedom_share = max(1 - months.month.nunique() / max(len(months), 1), 0.1)
    jumps = []
    segments = [(0, len(anomalies))]
    while segments:
        start, end = segments.pop()
        step = _clearest_step(anomalies[start:end], freedom_share)
        if step is not None:
            split = start + step.months_before
            jumps.append(Jump(months[split], step.change))
            segments += [(start, split), (split, end)]
    return sorted(jumps)


def _clearest_step(logs: FloatArray, freedom_share: float) -> _Step | None:
    """Return the step in monthly logarithms that has the largest t statistic, or None if none is significant.

    `freedom_share` is the share of the degrees of freedom that the values still have.
    """
    splits = np.arange(_FEWEST_MONTHS, len(logs) - _FEWEST_MONTHS + 1)
    if not len(splits):
        return None
    sums = np.concatenate([[0], np.cumsum(logs)])
    squares = np.concatenate([[0], np.cumsum(logs**2)])
    starts = np.maximum(splits - _MOST_MONTHS, 0)
    ends = np.minimum(splits + _MOST_MONTHS, len(logs))
    count_before = splits - starts
    count_after = ends - splits
    mean_before = (sums[splits] - sums[starts]) / count_before
    mean_after = (sums[ends] - sums[splits]) / count_after
    scatter = squares[ends] - squares[starts] - count_before * mean_before**2 - count_after * mean_after**2
    variance = np.maximum(scatter / (ends - starts - 2) / freedom_share, 1e-8)
    step = mean_after - mean_before
    t_statistic = np.abs(step) / np.sqrt(variance * (1 / count_before + 1 / count_after))
    t_statistic[np.abs(step) < np.log1p(SMALLEST_JUMP)] = 0
    best = int(np.argmax(t_statistic))
    if t_statistic[best] > _SIGNIFICANT:
        return _Step(int(splits[best]), float(np.expm1(step[best])))
    return None
