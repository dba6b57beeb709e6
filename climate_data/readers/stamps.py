"""The time of each row of a table: from one column, a date with a time, or year, month, day and hour."""

import re

import numpy as np
import pandas as pd

from climate_data.arrays import BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.readers.options import DateOrder, option
from climate_data.readers.readings import DAY_S, HOUR_S, Stamps, Times, calendar_days, too_coarse
from climate_data.readers.spellings import (
    CENTURY_PIVOT,
    MONTHS,
    ORDERS,
    is_month_only,
    parse_clock,
    parse_date,
    split_stamp,
)
from climate_data.tables.cells import fold, kind_of, to_number
from climate_data.tables.table import Table

TimeColumns = dict[str, int]

_PARTS = {
    "year": r"year|yr|yyyy|jahr|年",
    "month": r"month|mon?|mm|monat|月",
    "day": r"day|dy|dd?|da|tag|日",
    "day of year": r"doy|day ?of ?year|yday",
    "hour": r"hours?|hr|hh?|hhmm|time|hrmn|uhrzeit|stunde|horas?|heure|ora|uur|時|時刻|時間|時分|时间|시간|시각",
    "minute": r"minutes?|mi|分",
}
_DATE_NAME = re.compile(
    r"date|time|stamp|datum|epoch|unix|valid|yyyymmdd|^(day|dt|ts|日)$|年月|日付|日時|時刻|fecha|日期|날짜|일시"
)
_PLAIN_STAMP = re.compile(r"\d{4}([-/])\d\d?\1\d\d?(?:([ T])\d\d?:\d\d(:\d\d)?)?")
_SPREADSHEET_ORIGIN = np.datetime64("1899-12-30", "s")
_NOT_A_DATE = "is not a date or time: write it as 2024-01-31 or 2024-01-31 15:00."


def find_time_columns(table: Table, date_column: int | None = None) -> TimeColumns:
    """The columns that give the time, by their role: "date", or "year" and the like."""
    names = [re.sub(r"[(\[].*|[#_]|\b(utc|lst|jst|local)\b", " ", fold(name)).strip() for name in table.columns]
    parts: TimeColumns = {}
    for column, name in enumerate(names):
        for role, pattern in _PARTS.items():
            if re.fullmatch(pattern, name) and column != date_column:
                parts.setdefault(role, column)
    if "hour" in parts and "min" in names and "max" not in names:
        parts.setdefault("minute", names.index("min"))
    if date_column is None:
        named_first = sorted(range(len(names)), key=lambda column: not _DATE_NAME.search(names[column]))
        date_column = next((c for c in named_first if _holds_dates(table, c, names[c])), None)
        split = parts.keys() >= {"year", "month", "day"} or parts.keys() >= {"year", "day of year"}
        # Beside year, month and day, a stamp is likely to be the time of an extreme.
        if split and (date_column is None or date_column > parts["year"] + 3):
            return parts
    if date_column is not None:
        if "hour" not in parts or parts["hour"] == date_column:
            parts |= _clock_column(table, date_column)
        clock = {role: c for role, c in parts.items() if role in ("hour", "minute") and c != date_column}
        return {"date": date_column, **clock}
    if "year" in parts:
        raise too_coarse(table.name, "monthly or yearly values")
    raise ClimateError(
        f"{table.name} has no column of dates among {', '.join(table.columns[:12])}: "
        f"name it with {option('date_column')}."
    )


def _clock_column(table: Table, date_column: int) -> TimeColumns:
    """The first column whose cells are all like 15:00, whatever its heading."""
    for column in range(len(table.columns)):
        cells = [fold(row[column]) for row in table.layout.body[:20] if column < len(row) and row[column]]
        if column != date_column and cells and all(":" in cell and parse_clock(cell) for cell in cells):
            return {"hour": column}
    return {}


def _holds_dates(table: Table, column: int, name: str) -> bool:
    cells = [fold(row[column]) for row in table.layout.body[:20] if column < len(row) and row[column]]
    if any(kind_of(cell) == "stamp" and not re.match(r"\d{1,2}:", cell) for cell in cells):
        return True
    numbers = [to_number(cell, ".") or to_number(cell, ",") or 0 for cell in cells]
    if _DATE_NAME.search(name):
        # Up to 2400, a time is a time of day.
        return any(abs(number) > (1 if "date" in name else 2400) for number in numbers)
    return any(re.fullmatch(r"(1[89]|20)\d\d[01]\d[0-3]\d(\d\d){0,3}", f"{n:.0f}") for n in numbers)


def read_stamps(table: Table, columns: TimeColumns, order: DateOrder | None, assumptions: list[str]) -> Stamps:
    if "date" not in columns:
        stamps = Stamps(_from_parts(table, columns))
    elif _is_numeric(table, columns["date"]):
        stamps = _from_numbers(table, columns["date"])
    else:
        stamps = _from_text(table, columns["date"], order or _order_in(table.label(columns["date"])), assumptions)
    # In a table of one row a day, a time is only that of the observation.
    at_midnight = not (stamps.clock.astype(np.int64) % DAY_S).any()
    if "hour" in columns and at_midnight and len(np.unique(stamps.clock)) < 0.9 * len(table):
        seconds, zone_s = _time_of_day(table, columns)
        stamps = Stamps(stamps.clock + seconds.astype("timedelta64[s]"), zone_s)
    labels = " ".join(fold(table.label(column)) for column in columns.values())
    return stamps.in_zone(0) if re.search(r"(?<![a-z])(utc|gmt)(?![a-z]| ?[-+]\d)", labels) else stamps


def _order_in(heading: str) -> DateOrder | None:
    """The order that a heading such as Date (MM/DD/YYYY) states."""
    found = re.search(r"\b(mm\W?dd|dd\W?mm)\W?yy", fold(heading))
    return None if not found else "month-first" if found[1].startswith("m") else "day-first"


def _refuse_first(table: Table, bad: BoolArray, column: int, problem: str = _NOT_A_DATE) -> None:
    if bad.any():
        table.refuse(int(np.argmax(bad)), column, problem)


def _is_numeric(table: Table, column: int) -> bool:
    return table.is_plain(column) or kind_of(str(table.frame[column].iloc[0])) == "number"


def _whole_numbers(table: Table, column: int) -> IntArray:
    def bare(text: str) -> str:
        return str(MONTHS.index(text[:3]) + 1) if text[:3] in MONTHS else text.rstrip("年月日時分")

    values = table.numbers(column, bare)
    _refuse_first(table, ~(np.abs(values) < 1e6) | (values != np.round(values)), column)
    return values.astype(np.int64)


def _from_parts(table: Table, columns: TimeColumns) -> Times:
    years = _whole_numbers(table, columns["year"])
    _refuse_first(table, years < 1000, columns["year"], "is not a year: write it with four digits.")
    if "month" in columns and "day" in columns:
        column = columns["day"]
        days = calendar_days(years, _whole_numbers(table, columns["month"]), _whole_numbers(table, column))
        wrong = np.isnat(days)
    else:
        column = columns["day of year"]
        first = calendar_days(years, np.ones_like(years), np.ones_like(years))
        days = first + (_whole_numbers(table, column) - 1).astype("timedelta64[D]")
        wrong = days.astype("datetime64[Y]") != first.astype("datetime64[Y]")
    _refuse_first(table, wrong, column, "is not a day of that year and month: correct or remove the row.")
    return days


def _time_of_day(table: Table, columns: TimeColumns) -> tuple[IntArray, IntArray | None]:
    column = columns["hour"]
    if not _is_numeric(table, column):
        codes, cells = table.distinct(column)
        return _clocks(table, column, codes, [fold(cell) or "?" for cell in cells])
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


def _clocks(table: Table, column: int, codes: IntArray, texts: list[str]) -> tuple[IntArray, IntArray | None]:
    parsed = [parse_clock(text) for text in texts]
    _refuse_first(table, np.array([clock is None for clock in parsed])[codes], column)
    seconds, zones = np.array(parsed, dtype=np.float64)[codes].T
    if np.isnan(zones).all():
        return seconds.astype(np.int64), None
    _refuse_first(table, np.isnan(zones), column, "has no time zone, unlike other rows: give all rows one.")
    return seconds.astype(np.int64), zones.astype(np.int64)


def _from_numbers(table: Table, column: int) -> Stamps:
    """Digits such as 20240131 or 2024013115, a spreadsheet's day numbers, or Unix time."""
    values = table.numbers(column)
    _refuse_first(table, ~(np.abs(values) < 1e19), column)
    name, typical = fold(table.columns[column]), float(np.median(np.abs(values)))
    if not re.search("epoch|unix", name):
        if 180000 < typical < 210000:
            raise too_coarse(table.name, "monthly values")
        if typical < 80000:
            _refuse_first(table, (values < 2) | (values > 80000) | (values.max() < 3000), column)
            # Day numbers are often saved with five decimals, so only the minute is sure.
            return Stamps(_SPREADSHEET_ORIGIN + np.round(values * 1440).astype("timedelta64[m]"))
        clock = _from_digits(values, len(str(int(typical))))
        if np.isnat(clock).mean() < 0.2:
            _refuse_first(table, np.isnat(clock), column)
            return Stamps(clock)
    per_second = next(scale for scale in (1, 1e3, 1e6, 1e9, 1e12) if typical / scale < 1e10)
    seconds = np.round(values / per_second)
    _refuse_first(table, (np.abs(seconds) > 2e10) | (typical < 1e7), column)
    return Stamps(seconds.astype(np.int64).astype("datetime64[s]")).in_zone(0)


def _from_digits(values: FloatArray, digits: int) -> Times:
    if digits not in (8, 10, 12, 14):
        return np.full(len(values), np.datetime64("NaT", "s"))
    day, clock = np.divmod(np.clip(values * 10.0 ** (14 - digits), 0, 1e15).astype(np.int64), 10**6)
    seconds = clock // 10**4 * HOUR_S + clock // 100 % 100 * 60 + clock % 100
    years = np.where((seconds <= DAY_S) & (day >= 17000101), day // 10**4, 0)
    return calendar_days(years, day // 100 % 100, day % 100) + seconds.astype("timedelta64[s]")


def _in_one_plain_format(cells: "pd.Series[str]") -> Times | None:
    """Most files spell every stamp alike, year first, and pandas parses those several times faster."""
    found = _PLAIN_STAMP.fullmatch(str(cells.iloc[0]))
    if not found:
        return None
    spelling = f"%Y{found[1]}%m{found[1]}%d" + (f"{found[2]}%H:%M" if found[2] else "") + ":%S" * bool(found[3])
    clock = pd.to_datetime(cells, format=spelling, errors="coerce", cache=False)
    return None if clock.isna().any() else clock.to_numpy().astype("datetime64[s]")


def _from_text(table: Table, column: int, order: DateOrder | None, assumptions: list[str]) -> Stamps:
    if (clock := _in_one_plain_format(table.frame[column])) is not None:
        return Stamps(clock)
    halves = [split_stamp(fold(cell)) for cell in table.texts(column).tolist()]
    date_codes, dates = pd.factorize(np.array([half[0] for half in halves], dtype=object))
    clock_codes, clocks = pd.factorize(np.array([half[1] for half in halves], dtype=object))
    if all(is_month_only(text) for text in dates):
        raise too_coarse(table.name, "monthly or ten-day values")
    parsed = [parse_date(text) or ((0, 0, 0), True) for text in dates]
    parts = np.array([date[0] for date in parsed], dtype=np.int64)
    open_order = ~np.array([date[1] for date in parsed])
    days = calendar_days(*parts.T)
    if open_order.any():
        example = str(dates[np.argmax(open_order)])
        days[open_order] = _settle_order(parts[open_order], order, example, table.name, assumptions)
    _refuse_first(table, np.isnat(days)[date_codes], column)
    seconds, zone_s = _clocks(table, column, clock_codes, clocks.tolist())
    return Stamps(days[date_codes] + seconds.astype("timedelta64[s]"), zone_s)


def _settle_order(parts: IntArray, order: DateOrder | None, example: str, name: str, assumptions: list[str]) -> Times:
    """Dates such as 01/02/2024, in the one order that makes sense of them all."""

    def read_as(order: DateOrder) -> Times:
        years, months, days = parts[:, ORDERS[order]].T
        century = np.where(years >= 100, 0, np.where(years >= CENTURY_PIVOT, 1900, 2000))
        return calendar_days(years + century, months, days)

    short_years = parts.max() < 100
    if order is None:
        choices = {order: read_as(order) for order in ORDERS if short_years or order != "year-first"}
        if "." in example:
            del choices["month-first"]  # which nobody writes with points
        fewest = min(np.isnat(days).sum() for days in choices.values())
        choices = {order: days for order, days in choices.items() if np.isnat(days).sum() == fewest}
        if len(parts) > 31 and not fewest:
            # Days mistaken for years would scatter a long record.
            unbroken = {order: days for order, days in choices.items() if _runs_day_by_day(days)}
            choices = unbroken or choices
        if len(choices) > 1 and not fewest:
            raise ClimateError(
                f'{name}: a date such as "{example}" can be read in more than one order: '
                f"set {option('date_order')} to {' or '.join(choices)}."
            )
        order = next(iter(choices))
    if short_years:
        assumptions.append(
            f"{name}: dates were read {order}, and two-digit years as {1900 + CENTURY_PIVOT} to {1999 + CENTURY_PIVOT}."
        )
    return read_as(order)


def _runs_day_by_day(days: Times) -> bool:
    return bool(np.mean(np.diff(np.sort(days)).astype(np.int64) == DAY_S) > 0.95)
