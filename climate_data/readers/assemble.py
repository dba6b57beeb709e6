"""Readings of any format into the one cleaned record."""

from collections import Counter

import numpy as np
import pandas as pd

from climate_data.errors import ClimateError
from climate_data.readers import quality
from climate_data.readers.breaks import find_breaks
from climate_data.readers.clock import check_warmest_hour, local_times, settle_offset
from climate_data.readers.join import check_alike, join_rows
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import HOUR_S, TEMPERATURES, Readings, Times
from climate_data.readers.refusals import WHAT_TO_DOWNLOAD, first_few
from climate_data.readers.typical_year import year_of
from climate_data.records.record import TemperatureRecord
from climate_data.results import SourceFile
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message

MOST_HOURLY_YEARS = 500
_MOST_NAMED = 3


def assemble(parts: list[Readings], sources: list[SourceFile], options: ReadOptions) -> TemperatureRecord:
    """Return the record that the readings of one place make together: joined, in local time, and checked."""
    check_alike(parts)
    files = first_few([source.name for source in sources], _MOST_NAMED)
    is_hourly = parts[0].resolution == "hourly"
    of_steel = parts[0].of_steel
    findings = _findings_of(parts)

    latitude_deg = _first_known(options.latitude_deg, *(part.latitude_deg for part in parts))
    longitude_deg = _first_known(options.longitude_deg, *(part.longitude_deg for part in parts))
    if longitude_deg is not None and longitude_deg > 180:
        longitude_deg -= 360
    offset_hours = settle_offset(parts, options, longitude_deg, findings)
    times = [local_times(part, offset_hours) for part in parts]

    first, last = _period(times, options, files, is_hourly)
    dropped = _count_dropped(parts, times, first, last)
    rows = join_rows(parts, times, first, last, findings)
    rows = quality.drop_impossible_sun_and_wind(rows, dropped)
    _check_has_temperatures(rows, files)
    hourly = None
    extremes_c = None
    if is_hourly:
        rows = quality.drop_faulty_readings(rows, parts[0].medium, dropped)
        daily, hourly = quality.hourly_tables(rows)
        extremes_c = float(rows["temperature_c"].min()), float(rows["temperature_c"].max())
        _note_sampling(rows, hourly, findings)
        if not of_steel:  # which is warmest when the sun is on its face
            hours = hourly.index.to_numpy().astype("datetime64[s]")
            check_warmest_hour(hours, hourly["temperature_c"].to_numpy(), findings)
    else:
        _check_maxima_and_minima(rows, files)
        daily = quality.daily_table(rows, dropped)
    _check_daily_range(daily, is_hourly, dropped, files)

    dropped_counts: dict[str, int] = {reason: count for reason, count in dropped.items() if count > 0}
    _note_dropped(dropped_counts, findings)
    if of_steel and not options.of_steel:
        by_heading = Message(
            "weather.steel-by-heading", "by its heading, the column read is the steel's temperature and not the air's."
        )
        findings.assume(about(files, by_heading))
    if parts[0].typical_year:
        _note_typical_year(times[0], files, findings)

    station = next((part.station[0] for part in parts if part.station), options.station)
    # A station break matters most, so its warnings come first.
    all_findings = Findings()
    breaks: tuple[pd.Timestamp, ...] = ()
    if not of_steel:
        marked_days = {_day_of(stamp, is_hourly) for part in parts for stamp in part.breaks}
        breaks = find_breaks(parts, marked_days, station, daily, all_findings)
    all_findings.extend(findings)
    return TemperatureRecord(
        daily=daily,
        hourly=hourly,
        station=station,
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        utc_offset_hours=offset_hours,
        typical_year=parts[0].typical_year,
        of_steel=of_steel,
        breaks=breaks,
        reading_extremes_c=extremes_c,
        dropped=dropped_counts,
        sources=tuple(sources),
        warnings=tuple(all_findings.warnings),
        assumptions=tuple(all_findings.assumptions),
    )


def dropped_count(reason: str, count: int) -> Message:
    """Return a number of dropped values together with the reason, as an item of a list."""
    return Message("weather.dropped-count", "{count:,} {reason}", count=count, reason=reason)


def _findings_of(parts: list[Readings]) -> Findings:
    """Return what the readers found in all the files, and the assumption that unnamed files are of one station."""
    findings = Findings()
    for part in parts:
        findings.extend(part.findings)
    all_name_their_place = all(part.station or part.latitude_deg is not None for part in parts)
    if len(parts) > 1 and not all_name_their_place:
        findings.assume(
            Message("weather.one-station", "Not all of the files name their station: they were taken to be of one.")
        )
    return findings


def _first_known(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)


def _day_of(stamp: np.datetime64, is_hourly: bool) -> pd.Timestamp:
    """Return the day that a stamp belongs to. In an hourly record, 00:00 closes the day before."""
    if is_hourly:
        stamp = stamp - np.timedelta64(1, "s")
    return pd.Timestamp(stamp).normalize()


def _period(
    times: list[Times], options: ReadOptions, files: Message, is_hourly: bool
) -> tuple[np.datetime64, np.datetime64]:
    """Return the first and last stamp to keep. A day's hours run from just after 00:00 to 24:00."""
    stamps = np.concatenate(times)
    first = stamps.min()
    last = stamps.max()
    first_day = _day_of(first, is_hourly).date()
    last_day = _day_of(last, is_hourly).date()
    if options.start:
        start = np.datetime64(options.start, "s")
        first = max(first, start + np.timedelta64(1, "s") if is_hourly else start)
    if options.end:
        end = np.datetime64(options.end, "s")
        last = min(last, end + np.timedelta64(1, "D") if is_hourly else end)
    if not ((stamps >= first) & (stamps <= last)).any():
        raise ClimateError(
            Message(
                "weather.nothing-in-period",
                "{files} has nothing in the period asked for; it runs from {first_day} to {last_day}: "
                "change start (--start) or end (--end).",
                files=files,
                first_day=first_day,
                last_day=last_day,
            )
        )
    if is_hourly and last - first > np.timedelta64(366 * MOST_HOURLY_YEARS, "D"):
        raise ClimateError(
            Message(
                "weather.too-many-hours",
                "{files} runs from {first_day} to {last_day}, over the limit of {years} years of hours: "
                "correct its dates, or set start (--start) and end (--end).",
                files=files,
                first_day=first_day,
                last_day=last_day,
                years=MOST_HOURLY_YEARS,
            )
        )
    return first, last


def _count_dropped(
    parts: list[Readings], times: list[Times], first: np.datetime64, last: np.datetime64
) -> Counter[Message]:
    """Return how many temperatures the readers dropped from `first` to `last`, by reason.

    A value counts once, however often its row repeats.
    """
    values_by_reason: dict[Message, set[tuple[str, object]]] = {}
    for part, stamps in zip(parts, times, strict=True):
        in_period = (stamps >= first) & (stamps <= last)
        for reason, quantity, rows in part.dropped:
            dropped_stamps = stamps[rows & in_period].tolist()
            if quantity in TEMPERATURES and dropped_stamps:
                values_by_reason.setdefault(reason, set()).update((quantity, stamp) for stamp in dropped_stamps)
    return Counter({reason: len(values_by_reason[reason]) for reason in sorted(values_by_reason)})


def _has_values(rows: pd.DataFrame, quantity: str) -> bool:
    return quantity in rows and bool(rows[quantity].notna().any())


def _check_has_temperatures(rows: pd.DataFrame, files: Message) -> None:
    """Refuse rows in which every temperature is missing."""
    if not any(_has_values(rows, quantity) for quantity in TEMPERATURES):
        raise ClimateError(
            Message(
                "weather.no-usable-temperature",
                "{files} has no usable temperature in the period read. {remedy}",
                files=files,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )


def _check_maxima_and_minima(rows: pd.DataFrame, files: Message) -> None:
    """Refuse daily rows that lack their maxima or their minima, or that have the two swapped."""
    if not _has_values(rows, "tmin_c"):
        raise ClimateError(
            Message(
                "weather.only-maxima",
                "{files} holds only daily maxima, which give no daily range: add the file of daily minima, "
                "or use other data. {remedy}",
                files=files,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    if not _has_values(rows, "tmax_c"):
        raise ClimateError(
            Message(
                "weather.only-minima",
                "{files} holds only daily minima, which give no daily range: add the file of daily maxima, "
                "or use other data. {remedy}",
                files=files,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    daily_range_c = (rows["tmax_c"] - rows["tmin_c"]).dropna()
    if daily_range_c.empty:
        raise ClimateError(
            Message(
                "weather.no-day-with-both",
                "{files} has no day with both a maximum and a minimum: give both for one period.",
                files=files,
            )
        )
    if (daily_range_c < 0).mean() > 0.5:
        raise ClimateError(
            Message(
                "weather.extremes-swapped",
                "{files} has its minima above its maxima: swap the headers, or set max_column (--max-column) "
                "and min_column (--min-column).",
                files=files,
            )
        )


def _check_daily_range(daily: pd.DataFrame, is_hourly: bool, dropped: Counter[Message], files: Message) -> None:
    """Refuse a record that never varies within a day. Hours that are too few to make a day may stay."""
    has_range = (daily["tmax_c"] > daily["tmin_c"]).any()
    if not has_range and (not is_hourly or dropped[quality.STUCK]):
        raise ClimateError(
            Message(
                "weather.never-varies",
                "{files} has no daily range, as its temperature never varies in a day. {remedy}",
                files=files,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )


def _note_dropped(dropped_counts: dict[str, int], findings: Findings) -> None:
    """Warn of the number of values that were dropped for each reason, if there are any."""
    counts = [dropped_count(reason, count) for reason, count in dropped_counts.items()]
    if counts:
        findings.warn(Message("weather.dropped", "Values were dropped and count as missing: {counts}.", counts=counts))


def _note_typical_year(times: Times, files: Message, findings: Findings) -> None:
    """Record the year that a typical year was given, and warn that it understates the extremes."""
    dated = Message(
        "weather.typical-year-dated", "the months of the typical year were dated {year}.", year=str(year_of(times))
    )
    findings.assume(about(files, dated))
    findings.warn(
        Message(
            "weather.typical-year",
            "This is a typical year, pieced together from average months: it understates the extremes and "
            "has no variation between years.",
        )
    )


def _note_sampling(rows: pd.DataFrame, hourly: pd.DataFrame, findings: Findings) -> None:
    """Record how readings were put on the hour, and warn of the daily range that is lost between them."""
    stamps = rows["temperature_c"].dropna().index.to_numpy().astype("datetime64[s]")
    seconds_past_hour = stamps.astype(np.int64) % HOUR_S
    if seconds_past_hour.any():
        findings.assume(
            Message(
                "weather.nearest-reading",
                "Each hour was given the reading nearest to it. The daily maxima and minima are of all readings.",
            )
        )
    findings.warn(
        Message(
            "weather.hours-understate-range",
            "Hourly readings miss the true maxima and minima, and so understate the daily range by about 10 %.",
        )
    )
    steps_s = np.diff(stamps).astype(np.int64)
    is_coarse = (steps_s > 1.5 * HOUR_S) & (steps_s <= 4 * HOUR_S)
    if steps_s[is_coarse].sum() > 0.05 * HOUR_S * len(hourly):
        findings.warn(
            Message(
                "weather.coarse-readings",
                "All or part of the record has a reading only every two or three hours, which understates the "
                "daily range further. Prefer daily maxima and minima.",
            )
        )
