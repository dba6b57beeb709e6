"""Which columns of a gauge's file tell the time of each reading, and how."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.load_files.headings import is_time, names_row_numbers, stem
from scenarios.load_files.plain_numbers import plain_numbers
from scenarios.load_files.stamps import DATE, HOURS, MINUTES, SECONDS, Calendar, fields_of_texts, stamp_fields
from simulate.inputs import FloatArray
from simulate.traffic.measured.series import even_step_s
from simulate.traffic.measured.units import plain, stated_in, words

_SECONDS_PER = {
    words("[μu]s|[μu]sec|microseconds?|マイクロ秒"): 1e-6,
    words("ms|msec|milliseconds?|ミリ秒"): 1e-3,
    words("s|secs?|seconds?|秒"): 1.0,
    words("min|minutes?|分"): 60.0,
    words("h|hrs?|hours?"): 3600.0,
}
_CLOCK_PARTS = {"hour|hh|時": 3600.0, "min|minute|分": 60.0, "s|sec|second|ss|秒": 1.0}
_RATE = re.compile(
    r"(?:(?:sampl\w*|scan) ?(?:rate|freq\w*)|サンプリング(?:周波数|レート))[ :=]*(?:[(\[](k?)hz[)\]])?[ :=]*"
    r"(\d+(?:\.\d+)?)(?![\d.,]|e[-+\d]) ?(k?)(?=hz| |$)(?! ?(?:m?s|sec|min)\b)"
)
_INTERVAL = re.compile(r"(?:\bdt|interval|サンプリング(?:周期|間隔))[ :=]*(\d+(?:\.\d+)?) ?([μum]?s|m?sec|秒)(?![a-z])")
_FIRST_ROWS = 200


def seconds_per_unit(heading: str) -> float | None:
    """Return the seconds in the unit of time that a heading states, or None if it states none."""
    text = plain(heading)
    return next((seconds for spelling, seconds in _SECONDS_PER.items() if spelling.search(text)), None)


def stated_step_s(title: str) -> float | None:
    """Return the time between readings that a title states, as a rate or an interval; None unless it states one."""
    text = plain(title)
    steps_s = {float(number) * (seconds_per_unit(unit) or 0) for number, unit in _INTERVAL.findall(text)}
    for kilo_before, number, kilo_after in _RATE.findall(text):
        rate_hz = float(number) * (1000 if kilo_before or kilo_after else 1)
        steps_s.add(1 / rate_hz if rate_hz else 0)
    if len(steps_s) != 1:
        return None
    return steps_s.pop() or None


def without_words(cell: str) -> str:
    """Return a folded cell, or nothing if it has no digit, like the OVER or ***** that a logger writes for a fault."""
    return cell if re.search(r"\d", cell) and not cell.startswith("#") else ""


@dataclass(frozen=True)
class Clock:
    """The columns whose sum is a reading's time."""

    # "elapsed" times may start again in each file. "day" and "hour" are clocks that go round in that time.
    kind: Literal["elapsed", "dated", "day", "hour"]
    # A date and a time, in one column or two
    stamp_columns: tuple[str, ...]
    # The seconds for 1 in each column of numbers
    factors: dict[str, float]
    # Without a unit, the times show only the order of the readings.
    has_unit: bool = True

    @property
    def columns(self) -> list[str]:
        return [*self.stamp_columns, *self.factors]

    def of_table(self, table: NumericTable, calendar: Calendar) -> FloatArray:
        """Return the time in seconds of each row of a table, or NaN where it has none."""
        stamps = [fields_of_texts(table.texts(column)) for column in self.stamp_columns]
        numbers = [table.numbers(column, without_words) for column in self.factors]
        return self._seconds(stamps, numbers, calendar)

    def of_plain_rows(self, rows: bytes, like: NumericTable, calendar: Calendar) -> FloatArray | None:
        """Return the time in seconds of each of some lines laid out `like` a table; None if they need its reader."""
        stamps = []
        numbers = []
        for column in self.columns:
            cells = like.cell_format(column)
            if cells is None:
                return None
            if column in self.factors:
                values = plain_numbers(rows, cells)
                if values is None:
                    return None
                numbers.append(values)
            elif rows.isascii() and cells.separator != ord(" "):
                stamps.append(stamp_fields(rows, cells.place, cells.separator))
            else:
                return None
        return self._seconds(stamps, numbers, calendar)

    def _seconds(self, stamps: list[FloatArray], numbers: list[FloatArray], calendar: Calendar) -> FloatArray:
        """Return each row's time, from the fields of its stamps and from its numbers."""
        parts = [factor * values for factor, values in zip(self.factors.values(), numbers, strict=True)]
        if stamps:
            time = stamps[-1]
            if self.kind == "hour":
                # A spreadsheet saves 16:35:15.6 as 35:15.6, so the first two fields are minutes and seconds.
                parts.append(60 * time[HOURS] + time[MINUTES])
            else:
                parts.append(3600 * time[HOURS] + 60 * time[MINUTES] + np.nan_to_num(time[SECONDS]))
        seconds: FloatArray = np.sum(parts, axis=0)
        if self.kind == "elapsed":
            return seconds
        if self.kind == "dated":
            return calendar.dated_seconds(stamps[0][DATE], seconds)
        return calendar.unwrapped(seconds, 3600) if self.kind == "hour" else calendar.unwrapped(seconds)


def find_clock(table: NumericTable, gauge: str) -> Clock | None:
    """Return the clock of a gauge's column, or None if the table has no times."""
    place = table.columns.index(gauge)
    # Where each gauge has times of its own, they stand to its left.
    nearest_first = [*reversed(table.columns[:place]), *table.columns[place + 1 :]]
    numeric = [column for column in nearest_first if column in table.numeric_columns]
    if clock := _clock_in_parts(numeric):
        return clock
    units = {column: seconds_per_unit(table.labels[column]) for column in numeric if is_time(table.labels[column])}
    factors = {column: factor for column, factor in units.items() if factor}
    stamped = _stamped_clock(table, factors)
    for column, factor in factors.items():
        if stamped is None or column not in stamped.factors:
            return Clock("elapsed", (), {column: factor})
    if stamped:
        return stamped
    without_unit = list(units) or [column for column in table.columns[:place][:1] if _looks_like_times(table, column)]
    return Clock("elapsed", (), {without_unit[0]: 1.0}, has_unit=False) if without_unit else None


def _looks_like_times(table: NumericTable, column: str) -> bool:
    """Return whether a column whose heading says nothing rises by even steps, and does not just count the rows."""
    heading = table.labels[column]
    is_unknown = stated_in(heading).quantity in (None, "unclear") and not names_row_numbers(heading)
    if not is_unknown or column not in table.numeric_columns:
        return False
    values = table.numbers(column, without_words)[:_FIRST_ROWS]
    return values.size == _FIRST_ROWS and even_step_s(values) not in (None, 1)


def _clock_in_parts(columns: list[str]) -> Clock | None:
    """Return the clock of a table with a column each for the hour, the minute and the second; or None."""
    factors = {}
    for spelling, factor in _CLOCK_PARTS.items():
        column = next((column for column in columns if re.fullmatch(spelling, stem(column))), None)
        if column:
            factors[column] = factor
    return Clock("day", (), factors) if len(factors) == len(_CLOCK_PARTS) else None


def _stamped_clock(table: NumericTable, factors: dict[str, float]) -> Clock | None:
    """Return the clock of a table's dates and times of day, or None. `factors` are those of its columns of times."""
    stamped = [column for column in table.columns if table.kinds(column)["stamp"]]
    fields = {column: fields_of_texts(table.texts(column, _FIRST_ROWS)) for column in stamped}
    time = next((column for column in stamped if not np.isnan(fields[column][MINUTES]).all()), None)
    if time is None:
        return None
    # Some loggers write the part of a second in a column of its own.
    fractions = {
        column: factor
        for column, factor in factors.items()
        if factor < 1 and factor * np.nanmax(table.numbers(column, without_words)) < 1
    }
    date = next((column for column in [time, *stamped] if fields[column][DATE].any()), None)
    if date:
        return Clock("dated", tuple(dict.fromkeys([date, time])), fractions)
    if not np.isnan(fields[time][SECONDS]).all():
        return Clock("day", (time,), fractions)
    # Without decimals, 10:05 may be hours and minutes or minutes and seconds.
    has_decimals = bool((fields[time][MINUTES] % 1 > 0).any())
    return Clock("hour", (time,), {}) if has_decimals else None
