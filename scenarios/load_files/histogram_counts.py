"""The cycles in each row of a histogram, from counts, half cycles or a running total."""

import re
from typing import NamedTuple

import numpy as np

from climate_data.tables.cells import fold
from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.account import SHARE
from scenarios.load_files.headings import gap_cause, line_of, quoted
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.units import plain

HALVES = re.compile(r"half|reversals|半")
_FACTOR = re.compile(
    r"[x×*] ?10|10 ?\^|[(\[]10[36]\b|\b1?e\+?\d|\b1,?000|thousand|million|\blog|千|万|\(k\)|\b(k|m|kilo|mega)cycles"
)
RUNNING_TOTAL = re.compile(
    r"\bcum|accum|running|exceed|\bsum\b|summen|kumul|累積|累計|超過|[σ∑] ?n\b|[>≥]|or more|above"
)
SUM = re.compile(r"(grand )?totals?|sum(me)?|[合総]?計|[σ∑]")
_GROUPED_OR_WHOLE = re.compile(r"[1-9]\d{0,2}(,\d{3})+|\d{0,3}")


class Counts(NamedTuple):
    cycles: FloatArray
    heading: str
    # Sentences that say how they were found
    assumptions: list[Message]


def count_values(table: NumericTable, name: str, column: str) -> FloatArray:
    """Return a column of counts, with NaN for an empty cell. Among whole numbers, 7,000 is seven thousand."""
    cells = [fold(cell) for cell in table.texts(column)]
    has_commas = any("," in cell for cell in cells)
    has_whole_numbers = any(cell.isdecimal() for cell in cells)
    if has_commas and has_whole_numbers and all(map(_GROUPED_OR_WHOLE.fullmatch, cells)):
        return np.array([float(cell.replace(",", "") or "nan") for cell in cells])
    with located(name):
        _refuse_doubtful_thousands(table, column)
    return table.numbers(column)


def _complete_counts(table: NumericTable, name: str, column: str) -> FloatArray:
    """Return a column of counts, and refuse the first that is empty."""
    values = count_values(table, name, column)
    if np.isnan(values).any():
        raise ScenarioError(gap_cause(column), place=line_of(table, name, int(np.isnan(values).argmax())))
    return values


def sum_of(table: NumericTable, name: str, columns: list[str]) -> FloatArray:
    """Return the sum of these columns of counts in each row. An empty cell has no cycles."""
    return np.asarray(np.nansum([count_values(table, name, column) for column in columns], axis=0))


def is_running_total_of(table: NumericTable, name: str, column: str, cycles: FloatArray) -> bool:
    """Return whether a column adds up these cycles from the first row or from the last, with or without its own."""
    totals = sum_of(table, name, [column])
    from_first = np.cumsum(cycles)
    from_last = np.cumsum(cycles[::-1])[::-1]
    return any(np.allclose(totals, known, rtol=1e-3) for known in (from_first, from_last, from_last - cycles))


def counts_of_days(table: NumericTable, name: str, columns: list[str]) -> Counts:
    """Return the cycles in each row, from columns that each hold those of one day."""
    headings = [table.labels[column] for column in columns]
    source = Message(
        "histogram.sum-of-days",
        "The counts are the sums of the columns {headings:and}, each of which is one day.",
        headings=quoted(headings),
    )
    return Counts(sum_of(table, name, columns), f"{headings[0]} … {headings[-1]}", [source])


def read_counts(table: NumericTable, name: str, column: str, ranges: FloatArray, *, is_named: bool) -> Counts:
    """Return the whole cycles in each row. `ranges`, in any unit, put the rows of a running total in order.

    `is_named` says that the user chose the column of counts.
    """
    heading = table.labels[column]
    cycles = _complete_counts(table, name, column)
    with located(name):
        refuse_other_than_counts(heading, cycles, is_named=is_named)
        if _is_running_total(heading, ranges, cycles, is_named=is_named):
            counts = _from_running_total(heading, ranges, cycles)
        else:
            source = Message("histogram.counts-column", 'The counts are the column "{heading}".', heading=heading)
            counts = Counts(cycles, heading, [source])
    if HALVES.search(plain(heading)):
        halved = Message("histogram.counts-halved", "They count half cycles, and were halved.")
        return Counts(counts.cycles / 2, heading, [*counts.assumptions, halved])
    return counts


def _is_running_total(heading: str, ranges: FloatArray, values: FloatArray, *, is_named: bool) -> bool:
    """Return whether a column is a running total. "Sum" is one only if it rises, since counts themselves fall."""
    text = plain(heading)
    if RUNNING_TOTAL.search(re.sub(r"\bsum\b", "", text)):
        return True
    if not RUNNING_TOTAL.search(text):
        return False
    steps = np.diff(values[np.argsort(ranges, kind="stable")])
    if (steps >= 0).all():
        return True
    if is_named or (steps > 0).any():
        return False
    cause = Message(
        "histogram.sum-in-doubt",
        '"{heading}" may hold the counts themselves, or their running total; name it with count_column if it holds '
        'the counts, or else head it "cumulative"',
        heading=heading,
    )
    raise ScenarioError(cause)


def _refuse_doubtful_thousands(table: NumericTable, column: str) -> None:
    """Refuse a count like 9.000 where nothing shows whether it is nine or nine thousand."""
    if cell := table.doubtful_thousands(column):
        cause = Message(
            "histogram.decimals-or-thousands",
            'the count "{cell}" could have decimals or thousands; write it without its point',
            cell=cell,
        )
        raise ScenarioError(cause)


def refuse_other_than_counts(heading: str, values: FloatArray, *, is_named: bool) -> None:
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
    return Counts(cycles, heading, [source])
