"""A histogram of stress ranges from a table."""

import re
from collections import defaultdict
from typing import Literal

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.classes import class_bounds, class_middles, holds_classes
from scenarios.load_files.headings import (
    NO_HEADINGS,
    Remarks,
    complete,
    in_doubt,
    named_column,
    names_row_numbers,
    refuse_mixed_gauges,
    taken_on_trust,
    unit_in,
)
from simulate.inputs import FloatArray
from simulate.traffic.measured.records import Histogram
from simulate.traffic.measured.units import conversion_in_words, mpa_per_unit, plain, stated_in, words
from simulate.traffic.pulses import MAX_RANGE_MPA, Bins

Role = Literal["range", "lower", "upper", "count", "running total", "share", "other", "unknown"]

_MEAN = re.compile(r"^(mean of|(mean|average|avg|平均|mittel)(?!.*(range|範囲|class|bin)))")
_RANGE = re.compile(r"range|範囲|schwingbreite|δ[σsε]|delta|amplitude|振幅|mid|cent(re|er)|中央値|代表値|階級値")
_CLASS = re.compile(r"\b(no|number|index|bin|class|klasse|level|slice)\b|階級|レベル|区分")
_AMPLITUDE = re.compile(r"amplitude|\bampl?\b|振幅|half.range|\b[σs] ?a(lt)?\b|alternating|±|\+/-|(δ[σsε]|range) ?/ ?2")
_LOWER = re.compile(words(r"from|lower|low|lo|min(imum)?|start|left|von").pattern + "|下限|以上|最小")
_UPPER = re.compile(words(r"to|upper|high|hi|max(imum)?|end|right|bis").pattern + "|上限|未満|以下|最大")
_COUNT = re.compile(
    r"count|cycles|number|freq|occurr|reversals|^n ?i?\b(?!/mm)|anzahl|häufigkeit|回数|頻度|度数|繰り?返"
)
_RUNNING = re.compile(r"\bcum|accum|running|exceed|\bsum\b|summen|kumul|累積|累計|超過|[σ∑] ?n\b|[>≥]|or more|above")
_SHARE = re.compile(
    r"%|percent|pct|share|fraction|proportion|\brel\b|relative|probab|density|ratio|anteil|割合|率|相対"
)
_OTHER = re.compile(r"damage|failure|allow|endur|life|limit$|width|\bhz\b|損傷|被害|寿命")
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


def _counts_up(table: NumericTable, column: str, may_skip: bool) -> bool:
    """Whether a column holds 1, 2, 3 and so on, or the same from 0. An instrument may skip its empty classes."""
    cells = table.texts(column)
    if not all(cell.isdecimal() for cell in cells):
        return False
    steps = np.abs(np.diff([int(cell) for cell in cells]))
    return bool((steps == 1).any() if may_skip and steps.size else min(map(int, cells)) <= 1 and (steps == 1).all())


def _role(table: NumericTable, column: str) -> Role:
    heading = table.labels[column]
    text, stated = plain(heading), stated_in(heading)
    if _MEAN.search(text) and not _COUNT.search(text.partition(" of ")[0]):
        return "other"
    if text.startswith("range of ") or holds_classes(table, column):
        return "range"
    if not stated.unit:
        if _SHARE.search(text):
            return "share"
        if _OTHER.search(text) and ("to fail" in text or not (_LOWER.search(text) or _UPPER.search(text))):
            return "other"
        if _RUNNING.search(text):
            return "running total"
        is_class = _CLASS.search(text) is not None
        numbered = _counts_up(table, column, may_skip=is_class)
        if _COUNT.search(text) and not re.search("cycles? range|(bin|class|row|level|range) number", text):
            return "other" if numbered and text == "number" else "count"
        if names_row_numbers(heading) or (numbered and (is_class or not _RANGE.search(text))):
            return "other"
    if bool(_LOWER.search(text)) != bool(_UPPER.search(text)):
        return "lower" if _LOWER.search(text) else "upper"
    if stated.is_gauge or _RANGE.search(text):
        return "range"
    return "unknown" if column in table.numeric_columns and stated.quantity != "other" else "other"


def _in_written_order(table: NumericTable, name: str, first: str, second: str) -> bool:
    """Whether two columns without headings can only be ranges and then counts."""
    ranges, counts = complete(table, name, first), complete(table, name, second)
    steps = np.diff(ranges)
    is_even = steps.size > 0 and steps[0] > 0 and np.allclose(steps, steps[0])
    return bool(is_even or ranges.max() <= MAX_RANGE_MPA < counts.max())


def _columns(table: NumericTable, name: str, load: Histogram, remarks: Remarks) -> tuple[list[str], str]:
    """That of the ranges, or those of their two bounds, and that of the counts."""
    ranges = [named_column(table, name, each) for each in (load.range_column, load.upper_column) if each is not None]
    counts = [] if load.count_column is None else [named_column(table, name, load.count_column)]
    if len({*ranges, *counts}) < len(ranges + counts):
        raise ScenarioError(f"{name}: one column is named twice; correct range_column or count_column")
    found: dict[Role, list[str]] = defaultdict(list)
    for column in table.columns:
        if column not in ranges + counts:
            found[_role(table, column)].append(column)

    if not ranges and len(found["range"]) > 1:
        # Classes beside their own middles
        classes = [column for column in found["range"] if holds_classes(table, column)]
        middles = [column for column in found["range"] if re.search("mid|cent|中央", plain(table.labels[column]))]
        found["range"] = classes if len(classes) + len(middles) == len(found["range"]) and classes else found["range"]
    if not ranges and len(found["range"]) == 1:
        ranges = found["range"]
    elif not ranges and not found["range"] and len(found["upper"]) == 1 and len(found["lower"]) <= 1:
        ranges = found["lower"] + found["upper"]
    counts = counts or found["count"] or found["running total"]

    unknown = found["unknown"]
    is_pair = len({*table.numeric_columns, *ranges}) == 2
    if is_pair and (len(unknown) == 1 or (unknown == NO_HEADINGS and _in_written_order(table, name, *unknown))):
        ranges = ranges or unknown[:1]
        if not counts and unknown[-1] not in ranges and not _only_rises(complete(table, name, unknown[-1])):
            counts = unknown[-1:]
        remarks.warnings.append(taken_on_trust(name, unknown, "range_column and count_column"))
    if not ranges:
        keys = "range_column" if len(counts) == 1 else "range_column, and the counts with count_column"
        raise in_doubt(table, name, "which holds the stress ranges", keys)
    if not counts and not found["unknown"]:
        counts = found["share"][:1]
    if len(counts) != 1:
        raise in_doubt(table, name, "which holds the count of each range", "count_column")
    return ranges, counts[0]


def _only_rises(values: FloatArray) -> bool:
    """As a running total would."""
    return values.size > 2 and bool((np.diff(values) >= 0).all()) and values[-1] > values[0]


def _check_counts(name: str, heading: str, values: FloatArray, load: Histogram) -> None:
    text = plain(heading)
    adds_up = (values % 0.5).any() and any(abs(values.sum() / whole - 1) < 0.002 for whole in (1, 100))
    if _SHARE.search(text):
        raise ScenarioError(f'{name}: "{heading}" holds shares, which do not say how many cycles; add their counts')
    if adds_up and load.count_column is None and not re.search("count|cycles", text):
        raise ScenarioError(f'{name}: "{heading}" adds up as shares do; if it holds counts, name it with count_column')
    if _FACTOR.search(text):
        raise ScenarioError(f'{name}: "{heading}" holds scaled counts; write them in full, under the heading "count"')
    for adjective, period in _ADJECTIVES.items():
        text = text.replace(adjective, period)
    for period, days in _DAYS_IN.items():
        found = re.search(
            rf"(?:/|\bper |\bin (?=\d)|\((?=\d)| (?=\d+ ?(?:h|day))) ?(\d+(?:\.\d+)?)? ?(?:{period})s?(?![a-z])", text
        )
        if found and abs(load.period_days / (stated_days := days * float(found[1] or 1)) - 1) > 0.04:
            raise ScenarioError(
                f'{name}: "{heading}" contradicts period_days = {load.period_days:g}; set it to {stated_days:.4g}'
            )


def _from_running_total(name: str, heading: str, sizes: FloatArray, totals: FloatArray) -> tuple[FloatArray, str]:
    order = np.argsort(sizes, kind="stable")
    steps, counts = np.diff(totals[order]), np.empty(totals.size)
    if (steps <= 0).all():
        counts[order] = -np.diff(totals[order], append=0)
        return counts, "a running total from the largest range"
    if (steps < 0).any():
        raise ScenarioError(f'{name}: "{heading}" both rises and falls, unlike a running total; correct it')
    counts[order] = np.diff(totals[order], prepend=0)
    return counts, "a running total from the smallest range"


def _counts(table: NumericTable, name: str, column: str, sizes: FloatArray, load: Histogram) -> tuple[FloatArray, str]:
    """The cycles in each row, and how they were found."""
    heading, counts = table.labels[column], complete(table, name, column)
    if cell := table.doubtful_thousands(column):
        raise ScenarioError(f'{name}: the count "{cell}" could have decimals or thousands; write it without its point')
    _check_counts(name, heading, counts, load)
    source = f'the column "{heading}"'
    if _RUNNING.search(plain(heading)):
        counts, kind = _from_running_total(name, heading, sizes, counts)
        source = f"the steps of {source}, {kind}"
    return (counts / 2, f"half of {source}") if _HALVES.search(plain(heading)) else (counts, source)


def read_histogram(table: NumericTable, name: str, load: Histogram, remarks: Remarks) -> Bins:
    refuse_mixed_gauges(table, name)
    columns, count_column = _columns(table, name, load, remarks)
    headings = [table.labels[column] for column in columns]
    has_classes = holds_classes(table, columns[0])
    if has_classes:
        lower, upper, headings[0] = class_bounds(table, name, columns[0])
    else:
        lower = complete(table, name, columns[0])
        upper = lower if len(columns) == 1 else np.nan_to_num(table.numbers(columns[1]), nan=np.inf)
    counts, counted = _counts(table, name, count_column, lower, load)
    source = " and ".join(f'"{heading}"' for heading in headings)
    if has_classes or len(columns) == 2:
        sizes, source = class_middles(table, name, lower, upper, counts), f"the middles of the classes in {source}"
    else:
        sizes, source = lower, f"the column {source}"
        if re.search("exceed|超過|[>≥]|or more|above", plain(table.labels[count_column])):
            remarks.warnings.append(
                f"{name}: cycles that exceed a range were given that range, which understates them; give classes."
            )
    if any(_AMPLITUDE.search(plain(heading).partition("range of ")[0]) for heading in headings):
        raise ScenarioError(f'{name}: "{headings[0]}" holds amplitudes; give ranges, which are twice as large')
    with located(name):
        units = {unit_in(table, heading, load.unit) for heading in headings} - {None}
        if len(units) > 1:
            raise ScenarioError("the two bounds have different units; give both in one")
        unit = next(iter(units), None)
        bins = Bins(sizes * mpa_per_unit(unit, load.modulus_mpa), counts)
    remarks.assumptions.append(
        f"{name}: the ranges are {source}, {conversion_in_words(unit, load.modulus_mpa)}. The counts are {counted}."
    )
    return bins
