"""Ranked bars, a row for each case."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reports.figures.drawing import Drawing, Heading, text_width, wrapped
from reports.figures.graph import Axis, Floats, Graph

_ROW_HEIGHT = 16
_TALL_ROW_HEIGHT = 24
_MOST_TALL_ROWS = 10
# About how wide the frame is beside the longest names
_LEAST_FRAME = 170


class BarSeries(NamedTuple):
    """Bars of one colour, one for each row."""

    # NaN for a row that has none
    lengths: Floats
    colour: str
    label: str = ""
    # Within a row, from -0.5 at its foot to 0.5
    span: tuple[float, float] = (-0.33, 0.33)


def _share(axis: Axis, value: float) -> float:
    """How far along a straight axis with given limits a value lies, from 0 to 1."""
    low = axis.low or 0
    high = axis.high or 0
    return (value - low) / (high - low)


def at(drawing: Drawing, graph: Graph, x: float, y: float) -> tuple[float, float]:
    """Return the position of a value in points, in a graph whose straight axes have their limits given."""
    left, top, right, bottom = drawing.frame
    return left + _share(graph.x, x) * (right - left), bottom + _share(graph.y, y) * (top - bottom)


def ranked_bars(
    heading: Heading, label: str, names: Sequence[str], series: Sequence[BarSeries], texts: Sequence[str]
) -> Drawing:
    """A row of bars for each name, from the top down. Each text stands at the end of its row's longest bar."""
    rows = -np.arange(len(names), dtype=np.float64)
    is_tall = len(names) <= _MOST_TALL_ROWS
    name_lines = 2 if is_tall else 1
    row_height = _TALL_ROW_HEIGHT if is_tall else _ROW_HEIGHT
    lengths = np.nan_to_num([bars.lengths for bars in series])
    ends = lengths.max(axis=0, initial=0)
    share_for_texts = min((max(map(text_width, texts)) + 6) / _LEAST_FRAME, 0.6)
    low = min(lengths.min(), 0)
    high = low + (ends.max() - low or 1) / (1 - share_for_texts)
    ticks = {float(row): wrapped(name, 22, name_lines) for row, name in zip(rows, names, strict=True)}
    graph = Graph(Axis(label, low, high), Axis("", rows[-1] - 0.6, 0.6, ticks=ticks))
    for bars in series:
        shown = np.isfinite(bars.lengths)
        foot, head = bars.span
        graph.boxes(0, bars.lengths[shown], rows[shown] + foot, rows[shown] + head, bars.colour, bars.label)
    drawing = graph.drawing(*heading, height=55 + len(names) * row_height)
    for row, end, text in zip(rows, ends, texts, strict=True):
        x, y = at(drawing, graph, end, row + sum(series[-1].span) / 2)
        drawing.write(x + 3, y, text, "start")
    return drawing
