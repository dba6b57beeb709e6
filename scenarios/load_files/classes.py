"""The classes of a histogram as instruments write them: 5-10, 5～10, 5 to 10, (5, 10], <5 and 80+."""

import re
from dataclasses import replace

import numpy as np

from climate_data.tables.cells import could_be_grouped, fold
from climate_data.tables.layout import Layout, find_layout, head_lines, split_line
from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from simulate.inputs import FloatArray
from simulate.traffic.measured.units import stated_in

_N = r"(\d+(?:[.,]\d+)?)"
_TO = r"(?:[-~〜—ー]|\.\.+|to|bis|以上|を?超え?|[<≤≦]=? ?[^\d<≤≦]* ?[<≤≦]=?)"
_BETWEEN = re.compile(rf"[>≥≧]?=? ?{_N} ?{_TO} ?[~〜]? ?[<≤≦]?=? ?{_N} ?(?:未満|以下)?")
_INTERVAL = re.compile(r"[(\[\]] ?([\d.]+) ?[,;] ?([\d.]+) ?[)\]\[]")
_BELOW = re.compile(rf"(?:[<≤≦~〜]=?|under|below|up to) ?{_N}|{_N} ?(?:未満|以下)")
_ABOVE = re.compile(rf"(?:[>≥≧]=?|over|above) ?{_N}|{_N} ?(?:[-+~〜]|以上|超|and over|or more)")
_UNIT_AFTER = re.compile(r"(.*\d) ?([^\W\d].*)")
_CLASS_CELL = re.compile(r'(?<![^\n,;\t"|])(\d+)[\d.]*-\d[\d.]*(?![^\n,;\t"|])')


def histogram_layout(text: str, name: str) -> Layout:
    """Found with the classes as numbers, since 2.5-5.0 would pass for a date."""
    lines = head_lines(text)
    layout = find_layout(_CLASS_CELL.sub(r"\1", "\n".join(lines)), name)
    return replace(layout, rows=[split_line(line.removeprefix("# "), layout.separator) for line in lines])


def _split_unit(cell: str) -> tuple[str, str]:
    found = _UNIT_AFTER.fullmatch(fold(cell))
    return (found[1], found[2]) if found and stated_in(found[2]).unit else (fold(cell), "")


def _bounds(cell: str) -> tuple[float, float] | None:
    text, _ = _split_unit(cell)
    for pattern in (_BETWEEN, _INTERVAL, _BELOW, _ABOVE):
        if found := pattern.fullmatch(text):
            parts = [part for part in found.groups() if part]
            if any(part.count(".") > 1 or ("," in part and could_be_grouped(part)) for part in parts):
                return None
            first, last = (float(part.replace(",", ".")) for part in (parts[0], parts[-1]))
            return (0.0 if pattern is _BELOW else first), (np.inf if pattern is _ABOVE else last)
    return None


def holds_classes(table: NumericTable, column: str) -> bool:
    return column not in table.numeric_columns and any(map(_bounds, table.texts(column)[:20]))


def class_bounds(table: NumericTable, name: str, column: str) -> tuple[FloatArray, FloatArray, str]:
    """Lower and upper bounds, and the column's heading with any unit that its cells state."""
    cells = table.texts(column)
    bounds = [_bounds(cell) for cell in cells]
    if None in bounds:
        row = bounds.index(None)
        raise ScenarioError(
            f'{name}, line {table.line_numbers[row]}: "{cells[row]}" is not a class such as 5-10; '
            "correct it (a spreadsheet may have made a date of it)"
        )
    lower, upper = np.array(bounds).T
    units = sorted({_split_unit(cell)[1] for cell in cells} - {""})
    return lower, upper, " ".join([table.labels[column], *(f"({unit})" for unit in units)])


def class_middles(
    table: NumericTable, name: str, lower: FloatArray, upper: FloatArray, counts: FloatArray
) -> FloatArray:
    classes, of_row = np.unique(np.column_stack([lower, upper]), axis=0, return_inverse=True)
    overlaps = np.append(False, classes[1:, 0] < classes[:-1, 1])[of_row.ravel()]
    faults = {
        "the class has cycles but no upper bound; write the largest range that was measured as one": (
            np.isinf(upper) & (counts > 0)
        ),
        "the bounds are not those of a class of ranges, as they fall, overlap or lie below zero; correct them, "
        "or give a column of ranges": (lower < 0) | (upper < lower) | overlaps,
    }
    for fault, rows in faults.items():
        if rows.any():
            raise ScenarioError(f"{name}, line {table.line_numbers[rows.argmax()]}: {fault}")
    return np.where(np.isinf(upper), lower, (lower + upper) / 2)
