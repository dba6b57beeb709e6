"""Which columns of a histogram's table hold the ranges and the counts."""

import re
from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.account import SHARE
from scenarios.load_files.classes import holds_classes
from scenarios.load_files.headings import (
    NO_HEADINGS,
    complete,
    listed_columns,
    named_columns,
    names_row_numbers,
    taken_on_trust,
)
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.units import plain, stated_in, words
from simulate.traffic.pulses import MAX_RANGE_MPA

Role = Literal["range", "lower", "upper", "count", "running total", "share", "other", "unknown"]

_MEAN = re.compile(r"^(mean of|(mean|average|avg|平均|mittel)(?!.*(range|範囲|class|bin)))")
_RANGE = re.compile(r"range|範囲|schwingbreite|δ[σsε]|delta|amplitude|振幅|mid|cent(re|er)|中央値|代表値|階級値")
_CLASS = re.compile(r"\b(no|number|index|bin|class|klasse|level|slice)\b|階級|レベル|区分")
_LOWER = re.compile(words(r"from|lower|low|lo|min(imum)?|start|left|von").pattern + "|下限|以上|最小")
_UPPER = re.compile(words(r"to|upper|high|hi|max(imum)?|end|right|bis").pattern + "|上限|未満|以下|最大")
_COUNT = re.compile(
    r"count|cycles|number|freq|occurr|reversals|^n ?i?\b(?!/mm)|anzahl|häufigkeit|回数|頻度|度数|繰り?返"
)
RUNNING_TOTAL = re.compile(
    r"\bcum|accum|running|exceed|\bsum\b|summen|kumul|累積|累計|超過|[σ∑] ?n\b|[>≥]|or more|above"
)
_OTHER = re.compile(r"damage|failure|allow|endur|life|limit$|width|\bhz\b|損傷|被害|寿命")
# These have a word for counts in them, but are no counts.
_NOT_A_COUNT = re.compile("cycles? range|(bin|class|row|level|range) number")
_MIDDLE = re.compile("mid|cent|中央")


class HistogramColumns(NamedTuple):
    # One column of ranges or classes, or two of lower and upper bounds
    ranges: list[str]
    counts: str


def histogram_columns(table: NumericTable, name: str, load: Histogram, findings: Findings) -> HistogramColumns:
    """Return the columns that the user named, or else those that the headings point to. Doubt is refused."""
    ranges = named_columns(table, name, load.range_column, load.upper_column)
    counts = named_columns(table, name, load.count_column)
    named = ranges + counts
    if len(set(named)) < len(named):
        cause = Message("histogram.named-twice", "one column is named twice; correct range_column or count_column")
        raise ScenarioError(cause, place=name)
    by_role: dict[Role, list[str]] = defaultdict(list)
    for column in table.columns:
        if column not in named:
            by_role[_role(table, column)].append(column)
    ranges = ranges or _range_columns(table, by_role)
    counts = counts or by_role["count"] or by_role["running total"]

    unknown = by_role["unknown"]
    if _only_one_reading_fits(table, name, ranges, unknown):
        ranges = ranges or unknown[:1]
        last = unknown[-1]
        if not counts and last not in ranges and not _looks_like_running_total(complete(table, name, last)):
            counts = [last]
        findings.warn(taken_on_trust(name, unknown, ["range_column", "count_column"]))
    if not ranges:
        raise ScenarioError(_ranges_in_doubt(table, name, counts_are_known=len(counts) == 1))
    if not counts and not unknown:
        # Shares are refused later, with a remedy of their own.
        counts = by_role["share"][:1]
    if len(counts) != 1:
        cause = Message(
            "histogram.counts-in-doubt",
            "{name} has the columns {columns}, and does not say which holds the count of each range; "
            "name it with count_column",
            name=name,
            columns=listed_columns(table),
        )
        raise ScenarioError(cause)
    return HistogramColumns(ranges, counts[0])


def _ranges_in_doubt(table: NumericTable, name: str, *, counts_are_known: bool) -> Message:
    """Return the cause for refusing a table whose column of ranges cannot be told."""
    if counts_are_known:
        return Message(
            "histogram.ranges-in-doubt",
            "{name} has the columns {columns}, and does not say which holds the stress ranges; "
            "name it with range_column",
            name=name,
            columns=listed_columns(table),
        )
    return Message(
        "histogram.both-in-doubt",
        "{name} has the columns {columns}, and does not say which holds the stress ranges; "
        "name it with range_column, and the counts with count_column",
        name=name,
        columns=listed_columns(table),
    )


def _range_columns(table: NumericTable, by_role: dict[Role, list[str]]) -> list[str]:
    """Return the one column of ranges or classes, or else those of the bounds. Empty if the headings leave doubt."""
    candidates = by_role["range"]
    if not candidates:
        has_bounds = len(by_role["upper"]) == 1 and len(by_role["lower"]) <= 1
        return by_role["lower"] + by_role["upper"] if has_bounds else []
    if len(candidates) == 1:
        return candidates
    # Classes may stand beside their own middles.
    classes = [column for column in candidates if holds_classes(table, column)]
    middles = [column for column in candidates if _MIDDLE.search(plain(table.labels[column]))]
    if len(classes) == 1 and len(classes) + len(middles) == len(candidates):
        return classes
    return []


def _role(table: NumericTable, column: str) -> Role:
    """Return what a column holds, by its heading and its cells. "unknown" is numbers that may be ranges or counts."""
    heading = table.labels[column]
    text = plain(heading)
    stated = stated_in(heading)
    if _MEAN.search(text) and not _COUNT.search(text.partition(" of ")[0]):
        return "other"
    if text.startswith("range of ") or holds_classes(table, column):
        return "range"
    if not stated.unit:
        role = _role_without_unit(table, column)
        if role is not None:
            return role
    speaks_of_lower = bool(_LOWER.search(text))
    speaks_of_upper = bool(_UPPER.search(text))
    if speaks_of_lower != speaks_of_upper:
        return "lower" if speaks_of_lower else "upper"
    if stated.is_gauge or _RANGE.search(text):
        return "range"
    if column in table.numeric_columns and stated.quantity != "other":
        return "unknown"
    return "other"


def _role_without_unit(table: NumericTable, column: str) -> Role | None:
    """Return the role of a column that has no unit of stress or strain; None if it may yet hold ranges or bounds."""
    heading = table.labels[column]
    text = plain(heading)
    if SHARE.search(text):
        return "share"
    # "to" in "cycles to failure" names no bound.
    names_a_bound = (_LOWER.search(text) or _UPPER.search(text)) and "to fail" not in text
    if _OTHER.search(text) and not names_a_bound:
        return "other"
    if RUNNING_TOTAL.search(text):
        return "running total"
    speaks_of_class = _CLASS.search(text) is not None
    is_numbering = _counts_up(table, column, may_skip=speaks_of_class)
    if _COUNT.search(text) and not _NOT_A_COUNT.search(text):
        return "other" if is_numbering and text == "number" else "count"
    if names_row_numbers(heading):
        return "other"
    if is_numbering and (speaks_of_class or not _RANGE.search(text)):
        return "other"
    return None


def _counts_up(table: NumericTable, column: str, *, may_skip: bool) -> bool:
    """Return whether a column holds 1, 2, 3 and so on, or the same from 0, in either direction.

    An instrument may skip its empty classes, so with `may_skip` one step of 1 between whole numbers is enough.
    """
    cells = table.texts(column)
    if not all(cell.isdecimal() for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    is_unit_step = np.abs(np.diff(numbers)) == 1
    if may_skip and is_unit_step.size:
        return bool(is_unit_step.any())
    return min(numbers) <= 1 and bool(is_unit_step.all())


def _only_one_reading_fits(table: NumericTable, name: str, ranges: list[str], unknown: list[str]) -> bool:
    """Return whether a table of just two columns of data leaves no choice of what its `unknown` columns hold."""
    if len({*table.numeric_columns, *ranges}) != 2:
        return False
    if unknown == NO_HEADINGS:
        return _are_ranges_then_counts(complete(table, name, unknown[0]), complete(table, name, unknown[1]))
    return len(unknown) == 1


def _are_ranges_then_counts(first: FloatArray, second: FloatArray) -> bool:
    """Return whether the first column rises in even steps, or only the second is too large to be stresses."""
    steps = np.diff(first)
    rises_evenly = steps.size > 0 and steps[0] > 0 and np.allclose(steps, steps[0])
    return bool(rises_evenly or first.max() <= MAX_RANGE_MPA < second.max())


def _looks_like_running_total(values: FloatArray) -> bool:
    """Return whether three values or more never fall, and end higher than they start."""
    never_falls = bool((np.diff(values) >= 0).all())
    return values.size > 2 and never_falls and values[-1] > values[0]
