"""The cycles in each row of a histogram, from counts, half cycles or a running total."""

import re
from typing import NamedTuple

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.account import SHARE
from scenarios.load_files.headings import complete
from scenarios.load_files.histogram_columns import RUNNING_TOTAL
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.units import plain

_HALVES = re.compile(r"half|reversals|半")
_FACTOR = re.compile(
    r"[x×*] ?10|10 ?\^|[(\[]10[36]\b|\b1?e\+?\d|\b1,?000|thousand|million|\blog|千|万|\(k\)|\b(k|m|kilo|mega)cycles"
)
_DAYS_IN = {
    "minute|min": 1 / 1440,
    "hour|hr|h|時間": 1 / 24,
    "day|d|日": 1.0,
    "week|週": 7.0,
    "month|月": 30.0,
    "year|yr|annum|a|年": 365.0,
}
_ADJECTIVES = {
    "hourly": "per hour",
    "daily": "per day",
    "weekly": "per week",
    "monthly": "per month",
    "年間": "per year",
    "annual": "per year",
    "yearly": "per year",
}
# What stands before a period, as in "/h", "per day", "in 3 days", "(3 days)" or "n 72h"
_BEFORE_PERIOD = r"(?:/|\bper |\bin (?=\d)|\((?=\d)| (?=\d+ ?(?:h|day)))"
_PERIOD_TOLERANCE = 0.04


class Counts(NamedTuple):
    cycles: FloatArray
    # Sentences that say how they were found
    assumptions: list[Message]


def read_counts(table: NumericTable, name: str, column: str, ranges: FloatArray, load: Histogram) -> Counts:
    """Return the whole cycles in each row. `ranges`, in any unit, put the rows of a running total in order."""
    heading = table.labels[column]
    cycles = complete(table, name, column)
    with located(name):
        _refuse_doubtful_thousands(table, column)
        _refuse_other_than_counts(heading, cycles, is_named=load.count_column is not None)
        _refuse_other_period(heading, load.period_days)
        if RUNNING_TOTAL.search(plain(heading)):
            counts = _from_running_total(heading, ranges, cycles)
        else:
            source = Message("histogram.counts-column", 'The counts are the column "{heading}".', heading=heading)
            counts = Counts(cycles, [source])
    if _HALVES.search(plain(heading)):
        halved = Message("histogram.counts-halved", "They count half cycles, and were halved.")
        return Counts(counts.cycles / 2, [*counts.assumptions, halved])
    return counts


def _refuse_doubtful_thousands(table: NumericTable, column: str) -> None:
    """Refuse a count like 9.000 where nothing shows whether it is nine or nine thousand."""
    if cell := table.doubtful_thousands(column):
        cause = Message(
            "histogram.decimals-or-thousands",
            'the count "{cell}" could have decimals or thousands; write it without its point',
            cell=cell,
        )
        raise ScenarioError(cause)


def _refuse_other_than_counts(heading: str, values: FloatArray, *, is_named: bool) -> None:
    """Refuse a column of shares or of scaled counts. `is_named` says that the user chose it as the counts."""
    text = plain(heading)
    if SHARE.search(text):
        cause = Message(
            "histogram.shares",
            '"{heading}" holds shares, which do not say how many cycles; add their counts',
            heading=heading,
        )
        raise ScenarioError(cause)
    # Counting gives only whole and half cycles.
    has_fractions = (values % 0.5).any()
    adds_up_to_whole = any(abs(values.sum() / whole - 1) < 0.002 for whole in (1, 100))
    is_surely_counts = is_named or re.search("count|cycles", text)
    if has_fractions and adds_up_to_whole and not is_surely_counts:
        cause = Message(
            "histogram.adds-up-as-shares",
            '"{heading}" adds up as shares do; if it holds counts, name it with count_column',
            heading=heading,
        )
        raise ScenarioError(cause)
    if _FACTOR.search(text):
        cause = Message(
            "histogram.scaled-counts",
            '"{heading}" holds scaled counts; write them in full, under the heading "count"',
            heading=heading,
        )
        raise ScenarioError(cause)


def _refuse_other_period(heading: str, period_days: float) -> None:
    """Refuse a heading such as "cycles per year" whose period is not the scenario's."""
    text = plain(heading)
    for adjective, period in _ADJECTIVES.items():
        text = text.replace(adjective, period)
    for spellings, days in _DAYS_IN.items():
        match = re.search(rf"{_BEFORE_PERIOD} ?(?P<number>\d+(?:\.\d+)?)? ?(?:{spellings})s?(?![a-z])", text)
        if not match:
            continue
        stated_days = days * float(match["number"] or 1)
        if stated_days == 0 or abs(period_days / stated_days - 1) > _PERIOD_TOLERANCE:
            cause = Message(
                "histogram.other-period",
                '"{heading}" contradicts period_days = {period_days:g}; set it to {stated_days:.4g}',
                heading=heading,
                period_days=period_days,
                stated_days=stated_days,
            )
            raise ScenarioError(cause)


def _from_running_total(heading: str, ranges: FloatArray, totals: FloatArray) -> Counts:
    """Return the cycles in each row from totals that run from the smallest range up, or from the largest down."""
    order = np.argsort(ranges, kind="stable")
    ordered_totals = totals[order]
    steps = np.diff(ordered_totals)
    cycles = np.empty(totals.size)
    if (steps <= 0).all():
        cycles[order] = -np.diff(ordered_totals, append=0)
        source = Message(
            "histogram.total-from-largest",
            'The counts are the steps of the column "{heading}", a running total from the largest range.',
            heading=heading,
        )
    elif (steps >= 0).all():
        cycles[order] = np.diff(ordered_totals, prepend=0)
        source = Message(
            "histogram.total-from-smallest",
            'The counts are the steps of the column "{heading}", a running total from the smallest range.',
            heading=heading,
        )
    else:
        cause = Message(
            "histogram.total-rises-and-falls",
            '"{heading}" both rises and falls, unlike a running total; correct it',
            heading=heading,
        )
        raise ScenarioError(cause)
    return Counts(cycles, [source])
