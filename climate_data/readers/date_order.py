"""Dates such as 01/02/2024, whose order of day, month and year only the whole column can settle."""

import re

import numpy as np

from climate_data.arrays import IntArray
from climate_data.errors import ClimateError
from climate_data.readers.options import DateOrder
from climate_data.readers.readings import DAY_S, Times, calendar_days
from climate_data.readers.spellings import CENTURY_PIVOT
from climate_data.tables.cells import fold
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message

# The positions of the year, the month and the day
_POSITIONS: dict[DateOrder, list[int]] = {"day-first": [2, 1, 0], "month-first": [2, 0, 1], "year-first": [0, 1, 2]}
_ORDER_NAMES: dict[DateOrder, Message] = {
    "day-first": Message("weather.day-first", "day-first"),
    "month-first": Message("weather.month-first", "month-first"),
    "year-first": Message("weather.year-first", "year-first"),
}


def order_in_heading(heading: str) -> DateOrder | None:
    """Return the order that a heading such as Date (MM/DD/YYYY) states, or None."""
    match = re.search(r"\b(mm\W?dd|dd\W?mm)\W?yy", fold(heading))
    if match is None:
        return None
    return "month-first" if match[1].startswith("m") else "day-first"


def days_in_order(numbers: IntArray, order: DateOrder | None, example: str, file: str, findings: Findings) -> Times:
    """Return midnight of each date, read in the given order or else in the one that makes sense of them all.

    `numbers` is [date, its three numbers as written], and `example` is one such date as text.
    """
    has_short_years = bool(numbers.max() < 100)
    if order is None:
        order = _only_sensible_order(numbers, has_short_years, example, file)
    if has_short_years:
        assumption = Message(
            "weather.two-digit-years",
            "dates were read {order}, and two-digit years as {first_year} to {last_year}.",
            order=_ORDER_NAMES[order],
            first_year=1900 + CENTURY_PIVOT,
            last_year=1999 + CENTURY_PIVOT,
        )
        findings.assume(about(file, assumption))
    return _read_as(numbers, order)


def _only_sensible_order(numbers: IntArray, has_short_years: bool, example: str, file: str) -> DateOrder:
    """Return the order that gives the fewest impossible dates, and refuse dates that read well in several."""
    orders: list[DateOrder] = ["day-first"]
    # Nobody writes the month first with points.
    if "." not in example:
        orders.append("month-first")
    if has_short_years:
        orders.append("year-first")
    days = {order: _read_as(numbers, order) for order in orders}
    impossible_count = {order: np.isnat(days[order]).sum() for order in orders}
    fewest = min(impossible_count.values())
    orders = [order for order in orders if impossible_count[order] == fewest]
    if fewest > 0:
        # The caller refuses the first impossible date, by its line.
        return orders[0]
    if len(numbers) > 31:
        # Days mistaken for years would scatter a long record.
        unbroken = [order for order in orders if _runs_day_by_day(days[order])]
        orders = unbroken or orders
    if len(orders) > 1:
        cause = Message(
            "weather.date-order",
            'a date such as "{example}" can be read in more than one order: '
            "set date_order (--date-order) to {orders:or}.",
            example=example,
            orders=orders,
        )
        raise ClimateError(cause, place=file)
    return orders[0]


def _read_as(numbers: IntArray, order: DateOrder) -> Times:
    """Return midnight of each date in one order, or NaT. `numbers` is [date, its three numbers as written]."""
    years, months, days = numbers[:, _POSITIONS[order]].T
    century = np.where(years >= CENTURY_PIVOT, 1900, 2000)
    full_years = np.where(years >= 100, years, years + century)
    return calendar_days(full_years, months, days)


def _runs_day_by_day(days: Times) -> bool:
    """Return whether nearly every date, once they are sorted, is the day after the one before."""
    steps_s = np.diff(np.sort(days)).astype(np.int64)
    return bool(np.mean(steps_s == DAY_S) > 0.95)
