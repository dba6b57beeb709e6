"""Changes of site or instrument, which a fatigue model would mistake for climate."""

import re

import numpy as np
import pandas as pd

from climate_data.arrays import FloatArray
from climate_data.readers.options import option
from climate_data.readers.readings import Readings
from climate_data.readers.stations import station_key

TOKYO_MOVE = pd.Timestamp("2014-12-02")
SMALLEST_JUMP = 0.10
_TOKYO_STATION = re.compile(r"(jma )?(tokyo|東京)( (ja|jp|japan|jma))?|(ja0000)?47662")
_TOKYO_IN_TITLE = re.compile(r"(?<![a-z])tokyo(?![a-z])|東京(?!都)|47662", re.IGNORECASE)
_MOST_MONTHS, _FEWEST_MONTHS, _FEWEST_DAYS_A_MONTH = 96, 12, 15
# In standard errors. High, because the largest of many steps is taken and dry years come in runs.
_SIGNIFICANT = 5.5
_REMEDY = f"Use {option('start')} or {option('end')} to keep to one side."


def find_breaks(
    parts: list[Readings], marked: set[pd.Timestamp], station: str | None, daily: pd.DataFrame
) -> tuple[tuple[pd.Timestamp, ...], list[str]]:
    """The known breaks within the record, and warnings of those and of any jump in the daily range."""
    spread = (daily["tmax_c"] - daily["tmin_c"]).dropna()
    if spread.empty:
        return (), []
    breaks, warnings = [], []
    tokyo = None if _is_generated(daily) else _tokyo_opening(parts, station)
    for day in sorted(marked | ({TOKYO_MOVE} if tokyo else set())):
        if not spread.index[0] < day <= spread.index[-1]:
            continue
        breaks.append(day)
        if tokyo and day == TOKYO_MOVE:
            warnings.append(
                f"{tokyo} Tokyo station moved from Otemachi to Kitanomaru Park on {day:%Y-%m-%d}, "
                f"which raised its mean daily range by 19 %. The record spans this station break. {_REMEDY}"
            )
        else:
            warnings.append(
                f"Station break on {day:%Y-%m-%d}: JMA's homogeneity number changes, so the site or the "
                f"instruments did. {_REMEDY}"
            )
    jumps = [
        f"{change:+.0%} about {month:%Y-%m}".replace("%", " %")
        for month, change in range_jumps(spread)
        if all(abs((month - day).days) > 730 for day in breaks)
    ]
    if jumps:
        warnings.append(
            f"The mean daily range jumps ({', '.join(jumps)}), which may be a station break: a change of "
            f"site or instruments. {_REMEDY}"
        )
    return tuple(breaks), warnings


def _is_generated(daily: pd.DataFrame) -> bool:
    """Generated weather has no leap days, and no station that could move."""
    days = pd.DatetimeIndex(daily.index)
    leap_days = daily["tmax_c"][(days.month == 2) & (days.day == 29)]
    return len(leap_days) > 2 and bool(leap_days.isna().all())


def _tokyo_opening(parts: list[Readings], station: str | None) -> str | None:
    """How to begin a sentence on Tokyo's station, if the record is or may be its."""
    if all(part.modelled for part in parts):
        return None
    names = [name for part in parts for name in part.station] or ([station] if station else [])
    if names:
        return "JMA's" if any(_TOKYO_STATION.fullmatch(station_key(name)) for name in names) else None
    if any(_TOKYO_IN_TITLE.search(f"{part.name} {part.title}") for part in parts):
        return "By its name, this record is Tokyo's. JMA's"
    return None


def range_jumps(daily_range_c: "pd.Series[float]") -> list[tuple[pd.Timestamp, float]]:
    """Months at which the daily range steps by a tenth or more, with the relative change.

    Binary segmentation of the monthly means, on a log scale and less their seasonal cycle, by a
    two-sample t statistic over up to eight years on each side.
    """
    by_month = daily_range_c.groupby(daily_range_c.index.to_numpy().astype("datetime64[M]"))
    means = by_month.mean()[by_month.count() >= _FEWEST_DAYS_A_MONTH]
    logs = pd.Series(np.log(means.clip(lower=0.1).to_numpy()), index=means.index)
    months = pd.DatetimeIndex(logs.index)
    anomalies = (logs - logs.groupby(months.month).transform("mean")).to_numpy()
    # Removing the seasonal cycle uses up twelve degrees of freedom.
    freedom = max(1 - months.month.nunique() / max(len(months), 1), 0.1)
    jumps, segments = [], [(0, len(anomalies))]
    while segments:
        start, end = segments.pop()
        if found := _clearest_step(anomalies[start:end], freedom):
            split = start + found[0]
            jumps.append((months[split], found[1]))
            segments += [(start, split), (split, end)]
    return sorted(jumps)


def _clearest_step(values: FloatArray, freedom: float) -> tuple[int, float] | None:
    splits = np.arange(_FEWEST_MONTHS, len(values) - _FEWEST_MONTHS + 1)
    if not len(splits):
        return None
    sums, squares = (np.concatenate([[0], np.cumsum(powers)]) for powers in (values, values**2))
    starts, ends = np.maximum(splits - _MOST_MONTHS, 0), np.minimum(splits + _MOST_MONTHS, len(values))
    count_before, count_after = splits - starts, ends - splits
    before, after = (sums[splits] - sums[starts]) / count_before, (sums[ends] - sums[splits]) / count_after
    scatter = squares[ends] - squares[starts] - count_before * before**2 - count_after * after**2
    variance = np.maximum(scatter / (ends - starts - 2) / freedom, 1e-8)
    score = np.abs(after - before) / np.sqrt(variance * (1 / count_before + 1 / count_after))
    score[np.abs(after - before) < np.log1p(SMALLEST_JUMP)] = 0
    best = int(np.argmax(score))
    return (int(splits[best]), float(np.expm1(after[best] - before[best]))) if score[best] > _SIGNIFICANT else None
