"""Several files, and repeated rows, into one value for each time."""

from itertools import combinations

import numpy as np
import pandas as pd

from climate_data.arrays import IntArray
from climate_data.errors import ClimateError
from climate_data.readers.readings import TEMPERATURES, Readings, Times, line_of
from climate_data.readers.stations import distance_km, station_key
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

# Rounding to tenths, in C or in F, may differ between two copies of one reading.
_SAME_WITHIN_C = 0.08
_SAME_PLACE_KM = 5.0
_CLOCK_CHANGE_MONTHS = (3, 4, 9, 10, 11)
_SUNDAY = 6


def check_alike(parts: list[Readings]) -> None:
    """Refuse files that are not of one place and one resolution."""
    # One file of each kind is enough, and an archive may have thousands.
    by_kind = {
        (part.resolution, part.typical_year, part.of_steel, part.station, part.latitude_deg, part.longitude_deg): part
        for part in parts
    }
    for one, other in combinations(by_kind.values(), 2):
        _check_same_kind(one, other)
        _check_same_place(one, other)


def _check_same_kind(one: Readings, other: Readings) -> None:
    """Refuse to join daily and hourly files, a typical year and a real one, or steel and air."""
    files = [one.name, other.name]
    if one.resolution != other.resolution:
        name_by_resolution = {one.resolution: one.name, other.resolution: other.name}
        raise ClimateError(
            Message(
                "weather.daily-and-hourly",
                "{daily} is daily and {hourly} is hourly: give files of one kind.",
                daily=name_by_resolution["daily"],
                hourly=name_by_resolution["hourly"],
            )
        )
    if one.typical_year != other.typical_year:
        raise ClimateError(
            Message(
                "weather.typical-and-real",
                "{files:and} are a typical year and a real record: give one or the other.",
                files=files,
            )
        )
    if one.of_steel != other.of_steel:
        raise ClimateError(
            Message(
                "weather.steel-and-air-files",
                "{files:and} hold the steel's temperature and the air's: give files of one.",
                files=files,
            )
        )


def _check_same_place(one: Readings, other: Readings) -> None:
    """Refuse two files of different stations or, where one names no station, of places far apart."""
    files = [one.name, other.name]
    if one.station and other.station:
        if not _is_same_station(one.station, other.station):
            raise ClimateError(
                Message(
                    "weather.different-stations",
                    "{files:and} are of different stations, {stations:and}: "
                    "give files of one, or in an archive set station (--station).",
                    files=files,
                    stations=[one.station[0], other.station[0]],
                )
            )
        return
    apart_km = _distance_km(one, other)
    if apart_km > _SAME_PLACE_KM:
        raise ClimateError(
            Message(
                "weather.different-places",
                "{files:and} are of places {apart_km:.0f} km apart: give files of one place.",
                files=files,
                apart_km=apart_km,
            )
        )


def _is_same_station(names: tuple[str, ...], other_names: tuple[str, ...]) -> bool:
    """Return whether one station's names are all among the other's, or the two share a number."""
    keys = set(map(station_key, names))
    other_keys = set(map(station_key, other_names))
    # Two stations may share a name, but not their number too.
    share_a_number = any(key[-1:].isdigit() for key in keys & other_keys)
    return keys <= other_keys or other_keys <= keys or share_a_number


def _distance_km(one: Readings, other: Readings) -> float:
    """Return the distance between the places of two files, or 0 if either gives none."""
    if one.latitude_deg is None or one.longitude_deg is None:
        return 0.0
    if other.latitude_deg is None or other.longitude_deg is None:
        return 0.0
    return float(distance_km(one.latitude_deg, one.longitude_deg, other.latitude_deg, other.longitude_deg))


def join_rows(
    parts: list[Readings], times: list[Times], first: np.datetime64, last: np.datetime64, findings: Findings
) -> pd.DataFrame:
    """Return the rows of all files from `first` to `last`, in order and once each. Rows that disagree are refused.

    `times` has the local time of each row of each file.
    """
    frames = [pd.DataFrame(part.values, index=stamps) for part, stamps in zip(parts, times, strict=True)]
    stamps = np.concatenate(times)
    in_period = np.flatnonzero((stamps >= first) & (stamps <= last))
    order = in_period[np.argsort(stamps[in_period], kind="stable")]
    rows = pd.concat(frames).iloc[order]
    if rows.index.is_unique:
        return rows
    joined = rows.groupby(level=0).first()
    for quantity in rows.columns.intersection(list(TEMPERATURES)):
        values_c = rows[quantity].to_numpy()
        kept_c = joined[quantity].reindex(rows.index).to_numpy()
        differs = np.abs(values_c - kept_c) > _SAME_WITHIN_C
        if not differs.any():
            continue
        is_hourly = quantity == "temperature_c"
        clashes = pd.DatetimeIndex(rows.index[differs])
        if is_hourly and _are_clock_changes(clashes) and len(joined) > 20 * len(clashes):
            findings.warn(
                Message(
                    "weather.summer-time",
                    "An hour repeats on {day}, as it does when summer time ends. The first "
                    "reading was kept, and the summer's times were left an hour ahead of standard time.",
                    day=clashes[0].date(),
                )
            )
            continue
        later = int(np.argmax(differs))
        earlier = int(np.argmax((rows.index == rows.index[later]) & ~np.isnan(values_c)))
        when = np.datetime_as_string(stamps[order[later]], "m" if is_hourly else "D")
        raise ClimateError(
            Message(
                "weather.rows-disagree",
                "{rows:and} disagree about {when} ({earlier_c:.1f} and {later_c:.1f} C), and may be of different "
                "stations: remove one of them.",
                rows=[_file_and_line(parts, order[earlier]), _file_and_line(parts, order[later])],
                when=str(when).replace("T", " "),
                earlier_c=values_c[earlier],
                later_c=values_c[later],
            )
        )
    return joined


def _are_clock_changes(clashes: pd.DatetimeIndex) -> bool:
    """Return whether repeated hours fall where summer time ends: early on one spring or autumn Sunday a year."""
    days = clashes.normalize().unique()
    early_on_sundays = (clashes.hour <= 3).all() and (clashes.day_of_week == _SUNDAY).all()
    return bool(early_on_sundays and days.month.isin(_CLOCK_CHANGE_MONTHS).all() and days.year.is_unique)


def _file_and_line(parts: list[Readings], row: int) -> str:
    """Return the file, and its line if it has lines, of a row that is counted through all the files."""
    ends: IntArray = np.cumsum([len(part.stamps.clock) for part in parts])
    index = int(np.searchsorted(ends, row, side="right"))
    part = parts[index]
    if part.line_numbers is None:
        return part.name
    first_row = ends[index] - len(part.stamps.clock)
    return line_of(part.name, part.line_numbers[row - first_row])
