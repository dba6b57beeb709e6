"""A histogram that is a matrix of counts: range by mean, from by to, or range by day or hour."""

import re
from typing import Literal, NamedTuple

import numpy as np

from climate_data.tables.cells import evident_mark, fold, to_number
from climate_data.tables.layout import cell_at
from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.histogram_counts import HALVES, SUM, count_values, refuse_other_than_counts
from scenarios.load_files.histogram_rows import HistogramRows
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.units import plain, words

Axis = Literal["range", "mean", "end", "day", "hour"]
_AXIS_WORDS: dict[Axis, str] = {
    "range": "range|範囲|振幅|amplitude|schwingbreite|δ[σsε]",
    "mean": "mean|average|平均|mittel",
    "end": words("from|to|von|nach|start|end|target|min(imum)?|max(imum)?|peak|valley").pattern
    + "|始点|終点|最[小大]|極[小大]",
    "day": words("days?").pattern + "|日",
    "hour": words("hours?").pattern + "|時",
}
_DAYS_IN: dict[Axis, float] = {"day": 1.0, "hour": 1 / 24}
_SIGNED_CLASS = re.compile(r"([-+]?[\d.]+) ?(?:[-~〜]|\.\.|to) ?([-+]?[\d.]+)")


class _Levels(NamedTuple):
    """The labels along one side of a matrix. A plain number has a width of zero."""

    middles: FloatArray
    widths: FloatArray


def is_matrix(table: NumericTable) -> bool:
    """Return whether several columns are headed by numbers or classes, as the columns of a matrix are."""
    columns = _count_columns(table)
    if len(columns) < 2:
        return False
    if _has_empty_corner(table):
        return True
    labels = _labels_across(table, columns)
    level_count = sum(_level(label) is not None for label in labels)
    # Under a corner cell with two names, a spoilt label must not turn the matrix into a list.
    names_both_sides = len(_axes(table.columns[0])) == 2
    return level_count == len(labels) or (names_both_sides and 2 * level_count >= len(labels))


def read_matrix(table: NumericTable, name: str) -> HistogramRows:
    """Return one row for each cell of a matrix. Its corner cell names what runs down, and then what runs across."""
    corner = table.labels[table.columns[0]]
    axes = _axes(corner)
    is_by_ends = axes == ["end", "end"]
    is_by_range = len(axes) == 2 and axes.count("range") == 1 and "end" not in axes
    if not is_by_ends and not is_by_range:
        cause = Message(
            "histogram.matrix-in-doubt",
            "{name} is a matrix, and does not say what its rows and columns are; write that in its top left cell, "
            'rows first, as "{by_mean}", "{by_ends}" or "{by_day}"',
            name=name,
            by_mean="range (MPa) \\ mean",
            by_ends="from \\ to (MPa)",
            by_day="range (MPa) \\ day",
        )
        raise ScenarioError(cause)
    columns = _count_columns(table)
    down = _levels(table.texts(table.columns[0]), name)
    across = _levels(_labels_across(table, columns), name)
    # Axes: row, column. An empty cell has no cycles.
    counts = np.nan_to_num(np.column_stack([count_values(table, name, column) for column in columns]))
    refuse_other_than_counts(corner, counts.ravel(), is_named=False)
    cells = [
        _Levels(np.repeat(down.middles, len(columns)), np.repeat(down.widths, len(columns))),
        _Levels(np.tile(across.middles, len(counts)), np.tile(across.widths, len(counts))),
    ]
    rows = HistogramRows(
        ranges=cells[0].middles,
        counts=counts.ravel(),
        range_headings=[_without_strokes(corner)],
        count_heading=corner,
        used_columns=[table.columns[0], *columns],
        harmless_columns=[column for column in table.columns if SUM.fullmatch(plain(column))],
        remarks=[],
    )
    if is_by_ends:
        _take_ends(rows, cells[0], cells[1], corner)
    else:
        _take_ranges(rows, dict(zip(axes, cells, strict=True)), corner)
    if HALVES.search(plain(corner)):
        rows.counts = rows.counts / 2
        rows.remarks.append(Message("histogram.counts-halved", "They count half cycles, and were halved."))
    return rows


def _take_ends(rows: HistogramRows, start: _Levels, end: _Levels, corner: str) -> None:
    """Give the rows the ranges and means of cycles that run from one level to another."""
    rows.ranges = np.abs(end.middles - start.middles)
    rows.means = (start.middles + end.middles) / 2
    # The range is largest between the far bounds of the two classes.
    rows.class_widths = np.minimum(start.widths + end.widths, 2 * rows.ranges)
    remark = Message(
        "histogram.matrix-of-ends",
        'Each cell of the matrix "{heading}" counts whole cycles between the levels of its row and its column.',
        heading=corner,
    )
    rows.remarks.append(remark)


def _take_ranges(rows: HistogramRows, levels: dict[Axis, _Levels], corner: str) -> None:
    """Give the rows the ranges along one side of a matrix, and the means or the time along the other."""
    rows.ranges, rows.class_widths = levels["range"]
    if "mean" in levels:
        rows.means = levels["mean"].middles
        remark = Message(
            "histogram.matrix-of-means",
            'Each cell of the matrix "{heading}" counts the cycles of one range and one mean. '
            "The first word of that heading was taken to name the rows.",
            heading=corner,
        )
    else:
        (time_axis,) = levels.keys() - {"range"}
        rows.summed_days = np.unique(levels[time_axis].middles).size * _DAYS_IN[time_axis]
        remark = Message(
            "histogram.matrix-of-times", 'The counts of the matrix "{heading}" were added up over time.', heading=corner
        )
    rows.remarks.append(remark)


def _count_columns(table: NumericTable) -> list[str]:
    """Return the columns after the first, without one of sums."""
    return [column for column in table.columns[1:] if not SUM.fullmatch(plain(column))]


def _labels_across(table: NumericTable, columns: list[str]) -> list[str]:
    """Return the headings of these columns as they are written. One without a heading goes by its number elsewhere."""
    layout = table.layout
    written = [] if layout.header_row is None else layout.rows[layout.header_row]
    return [cell_at(written, table.place_of(column)) for column in columns]


def _has_empty_corner(table: NumericTable) -> bool:
    """Return whether a table has no headings, and its first row is filled but for its first cell."""
    if table.columns[0] != "1":
        return False
    first_row = [table.texts(column)[0] for column in table.columns]
    return not first_row[0] and all(map(_level, first_row[1:]))


def _axes(corner: str) -> list[Axis]:
    """Return what the words of a corner cell name, in their order."""
    text = plain(corner)
    places = [(match.start(), axis) for axis, pattern in _AXIS_WORDS.items() for match in re.finditer(pattern, text)]
    return [axis for _, axis in sorted(places)]


def _without_strokes(corner: str) -> str:
    """Return a corner cell without the stroke between its two names, which would read as "per" after a unit."""
    return re.sub(r"[\\＼]|(?<=[)\]） ])/", " ", corner)


def _level(label: str) -> tuple[float, float] | None:
    """Return the middle and the width of a class such as "-10~0", or a number and zero. None for anything else."""
    text = fold(label)
    number = to_number(text, evident_mark(text))
    if number is not None:
        return number, 0.0
    match = _SIGNED_CLASS.fullmatch(text)
    if match is None:
        return None
    lower = to_number(match[1], ".")
    upper = to_number(match[2], ".")
    if lower is None or upper is None or upper < lower:
        return None
    return (lower + upper) / 2, upper - lower


def _levels(labels: list[str], name: str) -> _Levels:
    """Return the labels along one side of a matrix, and refuse the first that is no number or class."""
    levels = [_level(label) for label in labels]
    if None in levels:
        cause = Message(
            "histogram.matrix-label",
            'the label "{cell}" of the matrix is not a number or a class such as 5-10; correct it',
            cell=labels[levels.index(None)],
        )
        raise ScenarioError(cause, place=name)
    middles, widths = np.array(levels).T
    return _Levels(middles, widths)
