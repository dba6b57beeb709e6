"""Months by name, and an axis of dates."""

from collections.abc import Callable

import pandas as pd

from reports.figures.graph import Axis
from simulate.facts.messages import Message

MONTHS = {
    1: Message("figure.month-1", "Jan"),
    2: Message("figure.month-2", "Feb"),
    3: Message("figure.month-3", "Mar"),
    4: Message("figure.month-4", "Apr"),
    5: Message("figure.month-5", "May"),
    6: Message("figure.month-6", "Jun"),
    7: Message("figure.month-7", "Jul"),
    8: Message("figure.month-8", "Aug"),
    9: Message("figure.month-9", "Sep"),
    10: Message("figure.month-10", "Oct"),
    11: Message("figure.month-11", "Nov"),
    12: Message("figure.month-12", "Dec"),
}
_MOST_DATES = 6


def _day(date: pd.Timestamp) -> str:
    return Message("figure.day-of-month", "{day:02} {month}", day=date.day, month=MONTHS[date.month])


def _month(date: pd.Timestamp) -> str:
    return Message("figure.month-of-year", "{month} {year}", month=MONTHS[date.month], year=date.year)


def _year(date: pd.Timestamp) -> str:
    return str(date.year)


# What words a tick, by pandas's name for the step between ticks. The finest step comes first.
_TICK_BY_STEP: dict[str, Callable[[pd.Timestamp], str]] = {
    **dict.fromkeys(("1D", "2D", "7D", "14D"), _day),
    **dict.fromkeys(("MS", "QS", "2QS"), _month),
    **dict.fromkeys(("1YS", "2YS", "5YS", "10YS", "20YS", "50YS", "100YS"), _year),
}


def date_axis(dates: pd.DatetimeIndex) -> Axis:
    """An axis in days from the first of some consecutive dates, with a few ticks at round dates."""
    first = dates[0]
    for step, tick_text in _TICK_BY_STEP.items():
        marked = pd.date_range(first, dates[-1], freq=step)
        if len(marked) > _MOST_DATES:
            continue
        label = Message("figure.date", "Date")
        if tick_text is _day:
            label = Message("figure.date-from-year", "Date, from {year}", year=first.year)
        ticks = {float((date - first).days): tick_text(date) for date in marked}
        return Axis(label, 0, len(dates), ticks=ticks)
    return Axis(Message("figure.days-from-year", "Days from {year}", year=first.year))
