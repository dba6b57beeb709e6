"""What a record holds: its period, gaps and statistics."""

import numpy as np
import pandas as pd

from climate_data.arrays import DAYS, BoolArray
from climate_data.records.gaps import LONGEST_FILLED_DAYS, runs
from climate_data.records.record import TemperatureRecord
from climate_data.results import ClimateSummary, Gap
from simulate.facts.messages import Message

_GAPS_LISTED = 10
# With more days missing, a year may have lost its hottest or coldest spell.
_MOST_MISSING_DAYS_A_YEAR = 10
# By the id of a file's format
_PUBLISHERS = {
    "jma.format": Message("publisher.jma", "Japan Meteorological Agency"),
    "ghcn.format": Message("publisher.noaa", "NOAA National Centers for Environmental Information"),
    "open-meteo.format": Message("publisher.open-meteo", "Open-Meteo.com"),
    "dwd.format": Message("publisher.dwd", "Deutscher Wetterdienst"),
    "ecad.format": Message("publisher.ecad", "European Climate Assessment & Dataset"),
    "meteostat.format": Message("publisher.meteostat", "Meteostat"),
}
_MONTHS = (
    Message("climate.january", "January"),
    Message("climate.february", "February"),
    Message("climate.march", "March"),
    Message("climate.april", "April"),
    Message("climate.may", "May"),
    Message("climate.june", "June"),
    Message("climate.july", "July"),
    Message("climate.august", "August"),
    Message("climate.september", "September"),
    Message("climate.october", "October"),
    Message("climate.november", "November"),
    Message("climate.december", "December"),
)


def summarise(record: TemperatureRecord) -> ClimateSummary:
    """Describe a record as it was read, with no gap filled. A usable day has a maximum and a minimum."""
    daily = record.daily
    days = pd.DatetimeIndex(daily.index)
    daily_range_c = daily["tmax_c"] - daily["tmin_c"]
    is_usable = daily_range_c.notna().to_numpy()
    if record.hourly is None:
        readings_c = pd.concat([daily["tmax_c"], daily["tmin_c"]])
        mean_c = ((daily["tmax_c"] + daily["tmin_c"]) / 2).mean()
    else:
        hourly_c = record.hourly["temperature_c"]
        extremes_c = pd.Series(record.reading_extremes_c, dtype=float)
        readings_c = pd.concat([daily["tmax_c"], daily["tmin_c"], hourly_c, extremes_c])
        mean_c = hourly_c.mean()
    gaps = _longest_gaps(days, is_usable)
    file_names = ", ".join(source.name for source in record.sources)
    return ClimateSummary(
        name=record.station or file_names or Message("record.unnamed", "record"),
        credit=credit_for(record),
        display_name=record.station,
        latitude_deg=record.latitude_deg,
        longitude_deg=record.longitude_deg,
        of_steel=record.of_steel,
        resolution=record.resolution,
        start=days[0].date(),
        end=days[-1].date(),
        days=int(is_usable.sum()),
        missing_days=int((~is_usable).sum()),
        gaps=gaps,
        dropped=record.dropped,
        max_c=_rounded_or_none(readings_c.max()),
        min_c=_rounded_or_none(readings_c.min()),
        mean_c=_rounded_or_none(mean_c),
        mean_daily_range_c=_rounded_or_none(daily_range_c.mean()),
        mean_annual_range_c=_mean_annual_range_c(daily[is_usable]),
        sources=list(record.sources),
        warnings=[*record.warnings, *_coverage_warnings(days, is_usable, gaps)],
        history=pd.DataFrame(
            {"date": days, "tmax_c": daily["tmax_c"].to_numpy(), "tmin_c": daily["tmin_c"].to_numpy()}
        ),
    )


def _rounded_or_none(value: float) -> float | None:
    """Return None for NaN, and else the value without the noise of converting units."""
    return None if np.isnan(value) else round(float(value), 6)


def credit_for(record: TemperatureRecord) -> Message | None:
    """Return the line that credits the publishers of a record's files, or None if their formats name none."""
    format_ids = {format_id for source in record.sources for format_id in _ids_within(source.format)}
    publishers = [publisher for format_id, publisher in _PUBLISHERS.items() if format_id in format_ids]
    if not publishers:
        return None
    return Message("record.credit", "Data: {publishers}; processed by thermofatigue", publishers=publishers)


def _ids_within(value: object) -> list[str]:
    """Return the id of a message, and those of the messages among its values."""
    if isinstance(value, Message):
        return [value.id, *_ids_within(tuple(value.values.values()))]
    if isinstance(value, tuple):
        return [message_id for entry in value for message_id in _ids_within(entry)]
    return []


def _longest_gaps(days: pd.DatetimeIndex, is_usable: BoolArray) -> list[Gap]:
    """Return the longest runs of days that are not usable, the longest first."""
    starts, ends = runs(~is_usable)
    lengths = ends - starts
    longest_first = np.argsort(-lengths, kind="stable")
    return [
        Gap(start=days[starts[gap]].date(), end=days[ends[gap] - 1].date(), days=int(lengths[gap]))
        for gap in longest_first[:_GAPS_LISTED]
    ]


def _mean_annual_range_c(usable_days: pd.DataFrame) -> float | None:
    """Return the mean of each nearly whole year's highest less its lowest temperature, or None if there is none.

    The years are calendar years, or if none of those is whole, years that begin on the first usable day.
    """
    if usable_days.empty:
        return None
    dates = pd.DatetimeIndex(usable_days.index)
    # As a number, such as 401 for 1 April
    month_and_day = np.asarray(100 * dates.month + dates.day)
    calendar_year = np.asarray(dates.year)
    first_of_january = 101
    for new_years_day in (first_of_january, month_and_day[0]):
        start_year = np.where(month_and_day < new_years_day, calendar_year - 1, calendar_year)
        years = usable_days.groupby(start_year)
        is_whole = years.size() >= DAYS - _MOST_MISSING_DAYS_A_YEAR
        if is_whole.any():
            annual_range_c = years["tmax_c"].max() - years["tmin_c"].min()
            return _rounded_or_none(annual_range_c[is_whole].mean())
    return None


def _coverage_warnings(days: pd.DatetimeIndex, is_usable: BoolArray, gaps: list[Gap]) -> list[Message]:
    """Return warnings of a gap too long to fill, and of seasons that the record lacks. `gaps` has the longest first."""
    usable_count = int(is_usable.sum())
    if usable_count == 0:
        return [
            Message(
                "record.no-usable-day",
                "No day has enough readings to give its range, so the record cannot serve a fatigue run.",
            )
        ]
    warnings = []
    if gaps and gaps[0].days > LONGEST_FILLED_DAYS:
        warnings.append(
            Message(
                "record.long-gap",
                "{missing_days:,} of {days:,} days have no usable data. The longest gap is "
                "{gap_days:,} days, from {start} to {end}.",
                missing_days=len(days) - usable_count,
                days=len(days),
                gap_days=gaps[0].days,
                start=gaps[0].start,
                end=gaps[0].end,
            )
        )
    days_by_month = np.bincount(days.month[is_usable] - 1, minlength=12)
    # A month with a few stray days, against decades of the others, is not covered either.
    stray_days = days_by_month.max() / 10
    absent_months = [month for month, count in zip(_MONTHS, days_by_month, strict=True) if count <= stray_days]
    if absent_months:
        warnings.append(
            Message(
                "record.months-absent",
                "The record does not cover a whole year: it has little or nothing for {months}. "
                "Its statistics describe the other months only.",
                months=absent_months,
            )
        )
    elif usable_count < DAYS - _MOST_MISSING_DAYS_A_YEAR:
        warnings.append(
            Message(
                "record.under-a-year",
                "The record has only {days} usable days, less than a whole year.",
                days=usable_count,
            )
        )
    return warnings
