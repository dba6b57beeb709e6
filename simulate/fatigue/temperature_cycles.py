"""A year's cycles of member temperature, counted from whole years of weather."""

from typing import Literal

import numpy as np

from simulate.fatigue.counting import Cycles, Method, count_cycles
from simulate.inputs import FloatArray, IntArray

Counting = Literal["calendar", "range-pair", "rainflow"]


def calendar_cycles(daily_min_c: FloatArray, daily_max_c: FloatArray, month: IntArray) -> Cycles:
    """Each day's, each month's and each year's range: 378 cycles a year (Suzuki and others, Tables 1 to 3).

    The extremes have the shape (years, 365), and `month` names the month of each of those days.
    """
    months = [month == number for number in np.unique(month)]
    whole_year = np.ones(month.size, bool)
    periods = [*months, whole_year]
    lows_c = np.column_stack([daily_min_c, *(daily_min_c[:, days].min(axis=1) for days in periods)]).ravel()
    highs_c = np.column_stack([daily_max_c, *(daily_max_c[:, days].max(axis=1) for days in periods)]).ravel()
    return Cycles(highs_c - lows_c, (highs_c + lows_c) / 2, np.full(lows_c.size, 1 / len(daily_min_c)))


def counted_cycles(history_c: FloatArray, counting: Literal["range-pair", "rainflow"]) -> Cycles:
    """An average year's cycles in °C, counted from a history with one row a year.

    Rainflow takes the history as repeating, so that the seasonal cycles close.
    """
    method: Method = "repeating" if counting == "rainflow" else counting
    cycles = count_cycles(history_c.ravel(), method)
    return Cycles(cycles.ranges, cycles.means, cycles.counts / len(history_c))


def daily_history_c(daily_min_c: FloatArray, daily_max_c: FloatArray) -> FloatArray:
    """Each day's minimum and then its maximum, with one row a year."""
    return np.stack([daily_min_c, daily_max_c], axis=-1).reshape(len(daily_min_c), -1)
