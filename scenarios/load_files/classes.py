"""The classes of a histogram as instruments write them: 5-10, 5～10, 5 to 10, (5, 10], <5 and 80+."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from climate_data.tables.cells import could_be_grouped, fold
from climate_data.tables.layout import Layout, find_layout
from climate_data.tables.numeric import NumericTable
from climate_data.tables.separators import head_lines, split_lines
from scenarios.errors import ScenarioError
from scenarios.load_files.headings import line_of
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.units import stated_in

_N = r"(\d+(?:[.,]\d+)?)"
_TO = r"(?:[-~〜—ー]|\.\.+|to|bis|以上|を?超え?|[<≤≦]=? ?[^\d<≤≦]* ?[<≤≦]=?)"
_BETWEEN = re.compile(rf"[>≥≧]?=? ?{_N} ?{_TO} ?[~〜]? ?[<≤≦]?=? ?{_N} ?(?:未満|以下)?")
_INTERVAL = re.compile(r"[(\[\]] ?([\d.]+) ?[,;] ?([\d.]+) ?[)\]\[]")
_BELOW = re.compile(rf"(?:[<≤≦~〜]=?|under|below|up to) ?{_N}|{_N} ?(?:未満|以下)")
_ABOVE = re.compile(rf"(?:[>≥≧]=?|over|above) ?{_N}|{_N} ?(?:[-+~〜]|以上|超|and over|or more)")
_UNIT_AFTER = re.compile(r"(.*\d) ?([^\W\d].*)")
_CLASS_CELL = re.compile(r'(?<![^\n,;\t"|])(\d+)[\d.]* ?[-~～〜] ?\d[\d.]*(?![^\n,;\t"|])')


class Classes(NamedTuple):
    """The bounds of each row's class, in the file's unit. An open class has an infinite upper bound."""

    lower: FloatArray
    upper: FloatArray


def histogram_layout(text: str, name: str) -> Layout:
    """Return the layout of a histogram. It is found with each class as a number, as 2.5-5.0 would pass for a date."""
    lines = head_lines(text)
    with_numbers = _CLASS_CELL.sub(r"\1", "\n".join(lines))
    layout = find_layout(with_numbers, name)
    return replace(layout, rows=split_lines(lines, layout.separator))


def _split_unit(cell: str) -> tuple[str, str]:
    """Return a folded cell without the unit of stress or strain at its end, and that unit or an empty text."""
    text = fold(cell)
    match = _UNIT_AFTER.fullmatch(text)
    if match and stated_in(match[2]).unit:
        return match[1], match[2]
    return text, ""


def _bounds(cell: str) -> tuple[float, float] | None:
    """Return the lower and the upper bound of the class in a cell; None if it is not clearly a class."""
    text, _ = _split_unit(cell)
    for pattern in (_BETWEEN, _INTERVAL, _BELOW, _ABOVE):
        match = pattern.fullmatch(text)
        if not match:
            continue
        written = [number for number in match.groups() if number]
        if any(map(_may_have_thousands, written)):
            return None
        numbers = [float(number.replace(",", ".")) for number in written]
        lower = 0.0 if pattern is _BELOW else numbers[0]
        upper = np.inf if pattern is _ABOVE else numbers[-1]
        return lower, upper
    return None


def _may_have_thousands(number: str) -> bool:
    return number.count(".") > 1 or ("," in number and could_be_grouped(number))


def holds_classes(table: NumericTable, column: str) -> bool:
    """Return whether a column is not one of numbers, and has a class among its first 20 cells."""
    return column not in table.numeric_columns and any(map(_bounds, table.texts(column)[:20]))


def read_classes(table: NumericTable, name: str, column: str) -> Classes:
    """Return the classes that a column holds, and refuse the first cell that is not one."""
    cells = table.texts(column)
    bounds = [_bounds(cell) for cell in cells]
    if None in bounds:
        row = bounds.index(None)
        cause = Message(
            "histogram.not-a-class",
            '"{cell}" is not a class such as 5-10; correct it (a spreadsheet may have made a date of it)',
            cell=cells[row],
        )
        raise ScenarioError(cause, place=line_of(table, name, row))
    lower, upper = np.array(bounds).T
    return Classes(lower, upper)


def heading_with_units(table: NumericTable, column: str) -> str:
    """Return the heading of a column of classes, with each unit that its cells state added in brackets."""
    units = {unit for _, unit in map(_split_unit, table.texts(column)) if unit}
    bracketed_units = [f"({unit})" for unit in sorted(units)]
    return " ".join([table.labels[column], *bracketed_units])


def class_middles(table: NumericTable, name: str, classes: Classes, counts: FloatArray) -> FloatArray:
    """Return the middle of each row's class. An open class must have no cycles, and gives its lower bound."""
    lower, upper = classes
    is_open = np.isinf(upper)
    is_open_with_cycles = is_open & (counts > 0)
    if is_open_with_cycles.any():
        cause = Message(
            "histogram.open-class",
            "the class has cycles but no upper bound; write the largest range that was measured as one",
        )
        raise ScenarioError(cause, place=line_of(table, name, int(is_open_with_cycles.argmax())))
    is_invalid = (lower < 0) | (upper < lower) | _overlaps_lower_class(classes)
    if is_invalid.any():
        cause = Message(
            "histogram.invalid-bounds",
            "the bounds are not those of a class of ranges, as they fall, overlap or lie below zero; correct them, "
            "or give a column of ranges",
        )
        raise ScenarioError(cause, place=line_of(table, name, int(is_invalid.argmax())))
    return np.where(is_open, lower, (lower + upper) / 2)


def _overlaps_lower_class(classes: Classes) -> NDArray[np.bool_]:
    """Return whether each row's class starts inside the next lower one. Several rows may have the same class."""
    distinct, class_of_row = np.unique(np.column_stack(classes), axis=0, return_inverse=True)
    lower, upper = distinct.T
    overlaps = np.append(False, lower[1:] < upper[:-1])
    return overlaps[class_of_row.ravel()]
