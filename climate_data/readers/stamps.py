"""The time of each row of a table, from the columns that give it."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from climate_data.arrays import BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.readers.date_order import days_in_order, order_in_heading
from climate_data.readers.options import DateOrder
from climate_data.readers.readings import DAY_S, HOUR_S, Stamps, Times, calendar_days, new_years_days
from climate_data.readers.refusals import MONTHLY_VALUES, too_coarse
from climate_data.readers.spellings import MONTHS, WrittenDate, is_month_only, parse_clock, parse_date, split_stamp
from climate_data.readers.time_columns import TimeColumns
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.table import Table
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

_PLAIN_STAMP = re.compile(r"\d{4}([-/])\d\d?\1\d\d?(?:([ T])\d\d?:\d\d(:\d\d)?)?")
_UTC_IN_HEADING = re.compile(r"(?<![a-z])(utc|gmt)(?![a-z]| ?[-+]\d)")
_SPREADSHEET_ORIGIN = np.datetime64("1899-12-30", "s")
_IMPOSSIBLE_DATE = WrittenDate((0, 0, 0), is_year_first=True)


def read_stamps(table: Table, columns: TimeColumns, order: DateOrder | None, findings: Findings) -> Stamps:
    """Return the time of each row, with its zone where the cells or the headings give one."""
    if "date" not in columns:
        stamps = Stamps(_from_parts(table, columns))
    elif _is_numeric(table, columns["date"]):
        stamps = _from_numbers(table, columns["date"])
    else:
        order = order or order_in_heading(table.label(columns["date"]))
        stamps = _from_text(table, columns["date"], order, findings)
    # In a table of one row a day, a time is only that of the observation.
    if "hour" in columns and stamps.are_all_at_midnight() and len(np.unique(stamps.clock)) < 0.9 * len(table):
        seconds, zone_s = _time_of_day(table, columns)
        stamps = Stamps(stamps.clock + seconds.astype("timedelta64[s]"), zone_s)
    labels = " ".join(fold(table.label(column)) for column in columns.values())
    return stamps.in_zone(0) if _UTC_IN_HEADING.search(labels) else stamps


def _not_a_date(cell: str) -> Message:
    return Message(
        "weather.not-a-date", '"{cell}" is not a date or time: write it as 2024-01-31 or 2024-01-31 15:00.', cell=cell
    )


def _not_a_year(cell: str) -> Message:
    return Message("weather.not-a-year", '"{cell}" is not a year: write it with four digits.', cell=cell)


def _not_a_day(cell: str) -> Message:
    return Message(
        "weather.not-a-day", '"{cell}" is not a day of that year and month: correct or remove the row.', cell=cell
    )


def _lacks_zone(cell: str) -> Message:
    return Message("weather.lacks-zone", '"{cell}" has no time zone, unlike other rows: give all rows one.', cell=cell)


def _refuse_first(table: Table, is_bad: BoolArray, column: int, cause: Callable[[str], Message] = _not_a_date) -> None:
    """Refuse the first bad cell of a column, if there is one. `cause` is given the cell's text."""
    if is_bad.any():
        row = int(np.argmax(is_bad))
        raise ClimateError(cause(table.shown(row, column)), place=table.place(row, column))


def _is_numeric(table: Table, column: int) -> bool:
    """Return whether a column holds numbers, going by its first cell if it has any text."""
    return table.is_plain(column) or kind_of(str(table.frame[column].iloc[0])) == "number"


def _whole_numbers(table: Table, column: int) -> IntArray:
    """Return a column of years, months, days or minutes as whole numbers. "Jan" and "1月" are both 1."""

    def as_digits(cell: str) -> str:
        if cell[:3] in MONTHS:
            return str(MONTHS.index(cell[:3]) + 1)
        return cell.rstrip("年月日時分")

    values = table.numbers(column, as_digits)
    is_sound = (np.abs(values) < 1e6) & (values == np.round(values))
    _refuse_first(table, ~is_sound, column)
    return values.astype(np.int64)


def _from_parts(table: Table, columns: TimeColumns) -> Times:
    """Return midnight of each row's day, from columns of year, month and day, or of year and day of the year."""
    years = _whole_numbers(table, columns["year"])
    _refuse_first(table, years < 1000, columns["year"], _not_a_year)
    if "month" in columns and "day" in columns:
        day_column = columns["day"]
        days = calendar_days(years, _whole_numbers(table, columns["month"]), _whole_numbers(table, day_column))
        is_wrong = np.isnat(days)
    else:
        day_column = columns["day of year"]
        first_days = new_years_days(years)
        days = first_days + (_whole_numbers(table, day_column) - 1).astype("timedelta64[D]")
        is_wrong = days.astype("datetime64[Y]") != first_days.astype("datetime64[Y]")
    _refuse_first(table, is_wrong, day_column, _not_a_day)
    return days


def _time_of_day(table: Table, columns: TimeColumns) -> tuple[IntArray, IntArray | None]:
    """Return each row's seconds after midnight, and its seconds ahead of UTC if the cells give a zone."""
    column = columns["hour"]
    if not _is_numeric(table, column):
        cell_of_row, cells = table.distinct(column)
        # An empty cell would pass for midnight.
        return _clocks(table, column, cell_of_row, [fold(cell) or "?" for cell in cells])
    hours = table.numbers(column)
    _refuse_first(table, ~((hours >= 0) & (hours <= 2400)), column)
    if hours.max() >= 100:  # 1530 for half past three
        hours = hours // 100 + hours % 100 / 60
    elif hours.max() <= 1:  # a spreadsheet's fraction of a day
        hours = 24 * hours
    _refuse_first(table, hours > 24, column)
    minutes = np.round(60 * hours).astype(np.int64)
    if "minute" in columns:
        minutes += _whole_numbers(table, columns["minute"])
    return 60 * minutes, None


def _clocks(table: Table, column: int, text_of_row: IntArray, texts: list[str]) -> tuple[IntArray, IntArray | None]:
    """Return each row's seconds after midnight, and its seconds ahead of UTC if the texts give a zone.

    `texts` are the column's different times of day, and `text_of_row` says which one each row has.
    """
    clocks = [parse_clock(text) for text in texts]
    is_unreadable = np.array([clock is None for clock in clocks])
    _refuse_first(table, is_unreadable[text_of_row], column)
    # A zone of None becomes NaN.
    seconds, zones_s = np.array(clocks, dtype=np.float64)[text_of_row].T
    if np.isnan(zones_s).all():
        return seconds.astype(np.int64), None
    _refuse_first(table, np.isnan(zones_s), column, _lacks_zone)
    return seconds.astype(np.int64), zones_s.astype(np.int64)


def _from_numbers(table: Table, column: int) -> Stamps:
    """Return the stamps of a numeric column: digits such as 2024013115, a spreadsheet's day numbers, or Unix time."""
    values = table.numbers(column)
    _refuse_first(table, ~(np.abs(values) < 1e19), column)
    median = float(np.median(np.abs(values)))
    is_headed_as_unix = re.search("epoch|unix", fold(table.columns[column]))
    if not is_headed_as_unix:
        if 180000 < median < 210000:  # as 202401
            raise too_coarse(table.name, MONTHLY_VALUES)
        if median < 80000:
            _refuse_first(table, (values < 2) | (values > 80000) | (values.max() < 3000), column)
            # Day numbers are often saved with five decimals, so only the minute is sure.
            return Stamps(_SPREADSHEET_ORIGIN + np.round(values * 1440).astype("timedelta64[m]"))
        clock = _from_digits(values, digit_count=len(str(int(median))))
        if np.isnat(clock).mean() < 0.2:
            _refuse_first(table, np.isnat(clock), column)
            return Stamps(clock)
    # Unix time may count seconds, milliseconds or finer steps.
    steps_a_second = next(scale for scale in (1, 1e3, 1e6, 1e9, 1e12) if median / scale < 1e10)
    seconds = np.round(values / steps_a_second)
    _refuse_first(table, (np.abs(seconds) > 2e10) | (median < 1e7), column)
    return Stamps(seconds.astype(np.int64).astype("datetime64[s]")).in_zone(0)


def _from_digits(values: FloatArray, digit_count: int) -> Times:
    """Return the time of each number that is written as YYYYMMDD, perhaps with hh, mm and ss. Others are NaT."""
    if digit_count not in (8, 10, 12, 14):
        return np.full(len(values), np.datetime64("NaT", "s"))
    yyyymmddhhmmss = np.clip(values * 10.0 ** (14 - digit_count), 0, 1e15).astype(np.int64)
    yyyymmdd, hhmmss = np.divmod(yyyymmddhhmmss, 10**6)
    seconds = hhmmss // 10**4 * HOUR_S + hhmmss // 100 % 100 * 60 + hhmmss % 100
    is_possible = (seconds <= DAY_S) & (yyyymmdd >= 17000101)
    # The year 0 gives NaT.
    years = np.where(is_possible, yyyymmdd // 10**4, 0)
    days = calendar_days(years, yyyymmdd // 100 % 100, yyyymmdd % 100)
    return days + seconds.astype("timedelta64[s]")


def _in_one_plain_format(cells: "pd.Series[str]") -> Times | None:
    """Return the times of cells that are all spelt alike, year first, or None if they are not.

    Most files are like that, and pandas parses them several times faster.
    """
    match = _PLAIN_STAMP.fullmatch(str(cells.iloc[0]))
    if match is None:
        return None
    date_separator, before_clock, seconds = match.groups()
    spelling = f"%Y{date_separator}%m{date_separator}%d"
    if before_clock:
        spelling += f"{before_clock}%H:%M"
    if seconds:
        spelling += ":%S"
    clock = pd.to_datetime(cells, format=spelling, errors="coerce", cache=False)
    return None if clock.isna().any() else clock.to_numpy().astype("datetime64[s]")


def _from_text(table: Table, column: int, order: DateOrder | None, findings: Findings) -> Stamps:
    """Return the stamps of a column of dates in any spelling, each perhaps with a time of day and a zone."""
    clock = _in_one_plain_format(table.frame[column])
    if clock is not None:
        return Stamps(clock)
    halves = [split_stamp(fold(cell)) for cell in table.texts(column).tolist()]
    # Each different date and time of day is parsed only once.
    date_of_row, date_texts = pd.factorize(np.array([date for date, _ in halves], dtype=object))
    clock_of_row, clock_texts = pd.factorize(np.array([time for _, time in halves], dtype=object))
    if all(is_month_only(text) for text in date_texts):
        raise too_coarse(table.name, Message("weather.monthly-or-ten-day-values", "monthly or ten-day values"))
    dates = [parse_date(text) or _IMPOSSIBLE_DATE for text in date_texts]
    numbers = np.array([date.numbers for date in dates], dtype=np.int64)
    order_is_open = ~np.array([date.is_year_first for date in dates])
    days = calendar_days(*numbers.T)
    if order_is_open.any():
        example = str(date_texts[np.argmax(order_is_open)])
        days[order_is_open] = days_in_order(numbers[order_is_open], order, example, table.name, findings)
    _refuse_first(table, np.isnat(days)[date_of_row], column)
    seconds, zone_s = _clocks(table, column, clock_of_row, clock_texts.tolist())
    return Stamps(days[date_of_row] + seconds.astype("timedelta64[s]"), zone_s)
