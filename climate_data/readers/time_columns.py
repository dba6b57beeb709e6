"""Which columns of a table give the time: one column, a date with a time, or year, month, day and hour."""

import re

from climate_data.errors import ClimateError
from climate_data.readers.refusals import MONTHLY_OR_YEARLY_VALUES, too_coarse
from climate_data.readers.spellings import parse_clock
from climate_data.tables.cells import fold, kind_of, to_number
from climate_data.tables.table import Table
from simulate.facts.messages import Message

# "date", or a key of `_PARTS` -> its column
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
_UNIT_OR_ZONE = re.compile(r"[(\[].*|[#_]|\b(utc|lst|jst|local)\b")
# As 20240131, perhaps with hours, minutes and seconds
_DATE_IN_DIGITS = re.compile(r"(1[89]|20)\d\d[01]\d[0-3]\d(\d\d){0,3}")


def find_time_columns(table: Table, date_column: int | None = None) -> TimeColumns:
    """Return the columns that give the time, by their role. `date_column` is the one that the user named, if any."""
    names = [_UNIT_OR_ZONE.sub(" ", fold(name)).strip() for name in table.columns]
    parts = _headed_parts(names, date_column)
    if date_column is None:
        date_column = _likely_date_column(table, names)
        has_split_date = parts.keys() >= {"year", "month", "day"} or parts.keys() >= {"year", "day of year"}
        # Beside year, month and day, a stamp is likely to be the time of an extreme.
        if has_split_date and (date_column is None or date_column > parts["year"] + 3):
            return parts
    if date_column is not None:
        if "hour" not in parts or parts["hour"] == date_column:
            parts |= _clock_column(table, date_column)
        clock = {role: column for role, column in parts.items() if role in ("hour", "minute") and column != date_column}
        return {"date": date_column, **clock}
    if "year" in parts:
        raise too_coarse(table.name, MONTHLY_OR_YEARLY_VALUES)
    raise ClimateError(
        Message(
            "weather.no-date-column",
            "{file} has no column of dates among {columns}: name it with date_column (--date-column).",
            file=table.name,
            columns=table.columns[:12],
        )
    )


def _headed_parts(names: list[str], date_column: int | None) -> TimeColumns:
    """Return the first column that is headed as each part of a time, such as "year" or "hour"."""
    parts: TimeColumns = {}
    for column, name in enumerate(names):
        for role, pattern in _PARTS.items():
            if re.fullmatch(pattern, name) and column != date_column:
                parts.setdefault(role, column)
    # Beside "max", "min" is a temperature.
    if "hour" in parts and "min" in names and "max" not in names:
        parts.setdefault("minute", names.index("min"))
    return parts


def _likely_date_column(table: Table, names: list[str]) -> int | None:
    """Return the first column that holds dates, or None. Those that are headed as dates are tried first."""
    headed_as_date = [column for column, name in enumerate(names) if _DATE_NAME.search(name)]
    others = [column for column in range(len(names)) if column not in headed_as_date]
    return next((column for column in headed_as_date + others if _holds_dates(table, column, names[column])), None)


def _first_cells(table: Table, column: int) -> list[str]:
    """Return the folded cells of a column in the first 20 rows, without empty ones."""
    return [fold(row[column]) for row in table.layout.body[:20] if column < len(row) and row[column]]


def _clock_column(table: Table, date_column: int) -> TimeColumns:
    """Return, as the hour, the first column whose cells are all like 15:00, whatever its heading."""
    for column in range(len(table.columns)):
        cells = _first_cells(table, column)
        if column != date_column and cells and all(":" in cell and parse_clock(cell) for cell in cells):
            return {"hour": column}
    return {}


def _holds_dates(table: Table, column: int, name: str) -> bool:
    """Return whether a column's first cells are dates, as text or as numbers. `name` is its folded heading."""
    cells = _first_cells(table, column)
    if any(kind_of(cell) == "stamp" and not re.match(r"\d{1,2}:", cell) for cell in cells):
        return True
    numbers = [to_number(cell, ".") or to_number(cell, ",") or 0 for cell in cells]
    if _DATE_NAME.search(name):
        # Up to 2400, a time is a time of day.
        largest_time_of_day = 1 if "date" in name else 2400
        return any(abs(number) > largest_time_of_day for number in numbers)
    return any(_DATE_IN_DIGITS.fullmatch(f"{number:.0f}") for number in numbers)
