"""A histogram that is a list: each row has a range, a class or the two ends of a cycle, and a count."""

import re

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.classes import Classes, class_middles, heading_with_units, holds_classes, read_classes
from scenarios.load_files.headings import complete, quoted
from scenarios.load_files.histogram_columns import HistogramColumns, histogram_columns
from scenarios.load_files.histogram_counts import counts_of_days, is_running_total_of, read_counts
from scenarios.load_files.histogram_rows import HistogramRows
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.units import plain, stated_in, words

_EXCEEDING = re.compile("exceed|超過|[>≥]|or more|above")
_SURELY_ENDS = re.compile(words("peaks?|valleys?|troughs?").pattern + "|極[大小]|[山谷]")
_PERHAPS_ENDS = re.compile(words("[σs]?(min|max)(imum)?").pattern + "|最[小大]")
_SURELY_CLASSES = re.compile(r"range|class|\bbin|範囲|階級|δ[σsε]")


def read_list(table: NumericTable, name: str, load: Histogram, findings: Findings) -> HistogramRows:
    """Return the rows of a histogram that has its counts in a column, or in one column for each day."""
    columns = histogram_columns(table, name, load, findings)
    first_column = columns.ranges[0]
    headings = [table.labels[column] for column in columns.ranges]
    if holds_classes(table, first_column):
        headings[0] = heading_with_units(table, first_column)
    holds_ends = len(columns.ranges) == 2 and load.upper_column is None and _are_ends(table, name, columns.ranges)
    classes = None if holds_ends else _classes(table, name, columns.ranges)
    sizes = complete(table, name, first_column) if classes is None else classes.lower
    means = None
    if holds_ends:
        other_ends = complete(table, name, columns.ranges[1])
        means = (sizes + other_ends) / 2
        sizes = np.abs(other_ends - sizes)
    if columns.days:
        counts = counts_of_days(table, name, columns.days)
    else:
        counts = read_counts(table, name, columns.counts[0], sizes, is_named=load.count_column is not None)
    running_totals = [column for column in columns.totals if is_running_total_of(table, name, column, counts.cycles)]
    rows = HistogramRows(
        ranges=sizes,
        counts=counts.cycles,
        means=means,
        range_headings=headings,
        count_heading=counts.heading,
        summed_days=len(columns.days) or None,
        used_columns=[*columns.ranges, *columns.counts, *columns.days],
        harmless_columns=[*columns.harmless, *running_totals],
        remarks=[
            _source_of_ranges(headings, has_classes=classes is not None, has_ends=holds_ends),
            *counts.assumptions,
        ],
    )
    if classes is not None:
        rows.ranges = class_middles(table, name, classes, counts.cycles)
        rows.class_widths = 2 * (rows.ranges - classes.lower)
    elif _EXCEEDING.search(plain(counts.heading)):
        warning = Message(
            "histogram.exceedances-understated",
            "cycles that exceed a range were given that range, which understates them; give classes.",
        )
        findings.warn(about(name, warning))
    _add_means(rows, table, name, columns)
    return rows


def _source_of_ranges(headings: list[str], *, has_classes: bool, has_ends: bool) -> Message:
    """Return the sentence that says where the ranges come from."""
    if has_ends:
        return Message(
            "histogram.ends-of-cycles",
            "Each row is a cycle that runs between the stresses in {headings:and}.",
            headings=quoted(headings),
        )
    if has_classes:
        return Message(
            "histogram.class-middles",
            "The ranges are the middles of the classes in {headings:and}. The checks and the test for unlimited life "
            "take their upper bounds. Where the curve's cut-off would drop a class, the part above it is counted.",
            headings=quoted(headings),
        )
    return Message("histogram.ranges-column", 'The ranges are the column "{heading}".', heading=headings[0])


def _add_means(rows: HistogramRows, table: NumericTable, name: str, columns: HistogramColumns) -> None:
    """Give the rows the means in the table's column of means, if it has one and they have none yet."""
    if columns.mean is None:
        return
    if rows.means is not None:
        rows.harmless_columns.append(columns.mean)
        return
    rows.means = complete(table, name, columns.mean)
    rows.mean_heading = table.labels[columns.mean]
    rows.used_columns.append(columns.mean)
    remark = Message("histogram.means-column", 'The means are the column "{heading}".', heading=rows.mean_heading)
    rows.remarks.append(remark)


def _classes(table: NumericTable, name: str, columns: list[str]) -> Classes | None:
    """Return the classes in one column, or between two columns of bounds. None for one column of plain ranges."""
    if holds_classes(table, columns[0]):
        return read_classes(table, name, columns[0])
    if len(columns) == 1:
        return None
    lower = table.numbers(columns[0])
    upper = table.numbers(columns[1])
    # The first class may be written without its lower bound, as in "~10".
    is_first_class = lower.size > 1 and upper[0] <= upper[1] - lower[1]
    if np.isnan(lower[0]) and is_first_class and not np.isnan(lower[1:]).any():
        lower[0] = 0.0
    else:
        lower = complete(table, name, columns[0])
    # An empty upper bound leaves the class open.
    return Classes(lower, np.nan_to_num(upper, nan=np.inf))


def _are_ends(table: NumericTable, name: str, columns: list[str]) -> bool:
    """Return whether two columns hold the least and the most stress of cycles, and not the bounds of classes."""
    headings = [table.labels[column] for column in columns]
    text = plain(" ".join(headings))
    if _SURELY_ENDS.search(text):
        return True
    if _SURELY_CLASSES.search(text) or not _PERHAPS_ENDS.search(text):
        return False
    distinct_rows = np.unique(np.column_stack([table.numbers(column) for column in columns]), axis=0)
    if np.isnan(distinct_rows).any():
        return False
    lower, upper = distinct_rows.T
    # Classes of ranges are never negative, and never overlap.
    if (lower < 0).any() or (lower[1:] < upper[:-1]).any():
        return True
    widths = upper - lower
    if lower.size > 1 and ((lower[1:] == upper[:-1]).any() or np.allclose(widths, widths[0])):
        return False
    # From zero, a cycle has twice the range of the class, which is the safe side.
    if not lower.any() and stated_in(headings[0]).is_gauge:
        return True
    cause = Message(
        "histogram.ends-or-classes",
        "{headings:and} may be the two ends of each cycle, or the bounds of classes of ranges; "
        'head them "valley" and "peak" for cycles, or name them with range_column and upper_column for classes',
        headings=quoted(headings),
    )
    raise ScenarioError(cause, place=name)
