"""Which columns of a histogram's table hold the ranges and the counts."""

import re
from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from climate_data.tables.cells import fold, kind_of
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
from scenarios.load_files.histogram_counts import RUNNING_TOTAL, SUM, sum_of
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.units import plain, stated_in, words
from simulate.traffic.pulses import MAX_RANGE_MPA

Role = Literal[
    "range", "lower", "upper", "count", "running total", "share", "mean", "day", "derived", "other", "unknown"
]

_MEAN = re.compile(r"^(mean of|(mean|average|avg|平均|mittel)(?!.*(range|範囲|class|bin)))")
_RANGE = re.compile(r"range|範囲|schwingbreite|δ[σsε]|delta|amplitude|振幅|mid|cent(re|er)|中央値|代表値|階級値")
_CLASS = re.compile(r"\b(no|number|index|bin|class|klasse|level|slice)\b|階級|レベル|区分")
_LOWER = re.compile(
    words(r"from|lower|low|lo|[σs]?min(imum)?|start|left|von|valleys?|troughs?").pattern + "|下限|以上|最小|極小|谷"
)
_UPPER = re.compile(
    words(r"to|upper|high|hi|[σs]?max(imum)?|end|right|bis|peaks?").pattern + "|上限|未満|以下|最大|極大|山"
)
_COUNT = re.compile(
    r"count|cycles|number|freq|occurr|reversals|^n ?i?\b(?!/mm)|anzahl|häufigkeit|回数|頻度|度数|繰り?返"
)
_OTHER = re.compile(r"damage|failure|allow|endur|life|limit$|width|\bhz\b|損傷|被害|寿命")
# These have a word for counts in them, but are no counts.
_NOT_A_COUNT = re.compile("cycles? range|(bin|class|row|level|range) number")
_MIDDLE = re.compile("mid|cent|中央")
_PEAK_TO_PEAK = re.compile(r"peak.(to.)?(peak|valley)")
_DAY = re.compile(
    r"\bday ?\d|\d(st|nd|rd|th) day|\d ?日目|第 ?\d+ ?日|\d月 ?\d+日|^\d{1,2}/\d{1,2}\b|[月火水木金土日]曜|"
    + words("(mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thu|fri|sat|sun").pattern
)
# What stands in a cell of its own between the bounds of a class
_BETWEEN_BOUNDS = re.compile(r"[-~〜—ー]|to|bis|\.\.+|(以上|を?超え?) ?[~〜]?|[<≤≦]=?( ?[^\d<≤≦]+ ?[<≤≦]=?)?")


class HistogramColumns(NamedTuple):
    # One column of ranges or classes, or two of lower and upper bounds
    ranges: list[str]
    # The one column of counts. It may be missing where `days` are added up.
    counts: list[str]
    # Columns that each hold the counts of one day
    days: list[str]
    mean: str | None
    # Columns that are headed as running totals
    totals: list[str]
    # Columns that follow from the others, such as damage or the number of a class
    harmless: list[str]


def histogram_columns(table: NumericTable, name: str, load: Histogram, findings: Findings) -> HistogramColumns:
    """Return the columns that the user named, or else those that the headings point to. Doubt is refused."""
    ranges = named_columns(table, name, load.range_column, load.upper_column)
    counts = named_columns(table, name, load.count_column)
    means = named_columns(table, name, load.mean_column)
    named = ranges + counts + means
    if len(set(named)) < len(named):
        cause = Message("histogram.named-twice", "one column is named twice; correct range_column or count_column")
        raise ScenarioError(cause, place=name)
    if len(ranges) < 2:
        ranges = _bounds_in_cells(table, ranges, counts + means) or ranges
    by_role: dict[Role, list[str]] = defaultdict(list)
    for column in table.columns:
        if column not in named + ranges:
            by_role[_role(table, column)].append(column)
    ranges = ranges or _range_columns(table, by_role)
    harmless = by_role["derived"] + _repeats_of_ranges(table, ranges, by_role)
    if len(by_role["mean"]) == 1:
        means = means or by_role["mean"]
    mean = means[0] if means else None

    days = by_role["day"]
    sums = _sums_of_days(table, name, days, counts or table.columns)
    adds_up_days = len(days) > 1 and (bool(sums) or not counts + by_role["count"] + by_role["running total"])
    if adds_up_days and ranges:
        return HistogramColumns(ranges, sums, days, mean, by_role["running total"], harmless)
    counts = counts or by_role["count"] or by_role["running total"] or days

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
    return HistogramColumns(ranges, counts, [], mean, by_role["running total"], harmless)


def _bounds_in_cells(table: NumericTable, named_ranges: list[str], taken: list[str]) -> list[str]:
    """Return the columns of the bounds of classes that are spread over cells, as 10 | ~ | 20, or else none.

    Under one merged heading, the two bounds may also stand side by side.
    """
    for place, lower in enumerate(table.columns[:-1]):
        if lower in taken or named_ranges not in ([], [lower]) or lower not in table.numeric_columns:
            continue
        following = table.columns[place + 1]
        marks = [fold(cell) for cell in table.texts(following) if cell]
        if marks and all(map(_BETWEEN_BOUNDS.fullmatch, marks)):
            upper = table.columns[place + 2 : place + 3]
            return [lower, *upper] if upper and upper[0] not in taken else []
        shares_heading = following.isdecimal() and not lower.isdecimal() and following in table.numeric_columns
        if shares_heading and following not in taken:
            starts = table.numbers(lower)
            ends = table.numbers(following)
            if starts.size > 1 and np.array_equal(starts[1:], ends[:-1]):
                return [lower, following]
    return []


def _repeats_of_ranges(table: NumericTable, ranges: list[str], by_role: dict[Role, list[str]]) -> list[str]:
    """Return the other columns of ranges that only repeat the middles of the classes in `ranges`, or their spans."""
    others = [column for column in by_role["range"] if column not in ranges]
    if len(ranges) == 2:
        return [column for column in others if _follows_from(table, column, ranges)]
    if ranges and holds_classes(table, ranges[0]):
        return [column for column in others if _MIDDLE.search(plain(table.labels[column]))]
    return []


def _follows_from(table: NumericTable, column: str, bounds: list[str]) -> bool:
    """Return whether a column holds the middles between two others."""
    if not {column, *bounds} <= set(table.numeric_columns):
        return False
    middles = (table.numbers(bounds[0]) + table.numbers(bounds[1])) / 2
    return bool(np.allclose(table.numbers(column), middles, rtol=0.01))


def _sums_of_days(table: NumericTable, name: str, days: list[str], candidates: list[str]) -> list[str]:
    """Return those of the `candidates` that hold the sum of the columns `days` in every row."""
    if len(days) < 2:
        return []
    total = sum_of(table, name, days)
    numeric = [column for column in candidates if column in table.numeric_columns and column not in days]
    return [column for column in numeric if np.allclose(sum_of(table, name, [column]), total)]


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
    bounds = by_role["lower"][:1] + by_role["upper"][:1]
    if len(candidates) == 1 and len(bounds) == 2 and _follows_from(table, candidates[0], bounds):
        return bounds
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
    text = _PEAK_TO_PEAK.sub("range", plain(heading))
    stated = stated_in(heading)
    if _MEAN.search(text) and not _COUNT.search(text.partition(" of ")[0]):
        # Beside the counts of several days, a bare "mean" is their average.
        stands_beside_days = any(_DAY.search(plain(label)) for label in table.labels.values())
        is_stress = stated.is_gauge or (re.match("mean|平均|mittel", text) and not stands_beside_days)
        return "mean" if is_stress and column in table.numeric_columns else "other"
    if column in table.numeric_columns and not stated.unit and (_DAY.search(text) or kind_of(heading) == "stamp"):
        return "day"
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
        return "derived"
    if RUNNING_TOTAL.search(text):
        return "running total"
    speaks_of_class = _CLASS.search(text) is not None
    is_numbering = _counts_up(table, column, may_skip=speaks_of_class)
    if _COUNT.search(text) and not _NOT_A_COUNT.search(text):
        return "derived" if is_numbering and text == "number" else "count"
    if SUM.fullmatch(text):
        return "count"
    if names_row_numbers(heading):
        return "other"
    if is_numbering and (speaks_of_class or not _RANGE.search(text)):
        return "derived"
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
