"""Lines, bands and bars on two axes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reports import wording
from reports.figures.drawing import THIN, WIDTH, Drawing, Pen, add_legend, text_width, wrapped

Floats = NDArray[np.float64]
_GRID = Pen("#e4e4e4", 0.7)
# What lies further outside the frame than this many times its size is drawn at that distance.
_FAR = 1000.0
_MARKER_RADIUS = 2.4
# The sides of a marker
TRIANGLE = 3
DIAMOND = 4
CIRCLE = 8


@dataclass(frozen=True)
class Axis:
    """One axis of a graph. A limit that is left out follows the data."""

    label: str
    low: float | None = None
    high: float | None = None
    log: bool = False
    ticks: Mapping[float, str] | None = None
    # Calendar years take no thousands separator and no fractions.
    calendar: bool = False


def _round_values(low: float, high: float, least_step: float = 0.0) -> list[float]:
    """About six values from `low` to `high`, in steps of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple * 6.5 >= high - low)
    step = max(step, least_step)
    first = math.ceil(low / step - 1e-9)
    last = math.floor(high / step + 1e-9)
    return [step * index for index in range(first, last + 1)]


class _Scale:
    """An axis with its limits settled. On a logarithmic axis, `low` and `high` are logarithms."""

    def __init__(self, axis: Axis, values: Floats) -> None:
        self.axis = axis
        seen = self._straight(values[values > 0] if axis.log else values)
        seen = seen[np.isfinite(seen)]
        least, most = (float(seen.min()), float(seen.max())) if seen.size else (0.0, 1.0)
        margin = 0.04 * (most - least or abs(most) or 1.0)
        if axis.low is not None:
            self.low = float(self._straight(axis.low))
        elif least == 0 and not axis.log:
            self.low = least
        else:
            self.low = least - margin
        self.high = most + margin if axis.high is None else float(self._straight(axis.high))
        if self.high - self.low <= 1e-9 * abs(self.low):
            self.high = self.low + max(abs(self.low), 1.0) / 10

    def _straight(self, values: ArrayLike) -> Floats:
        """The values, or their logarithms on a logarithmic axis."""
        return np.log10(np.maximum(values, 1e-300)) if self.axis.log else np.asarray(values, np.float64)

    def shares(self, values: ArrayLike) -> Floats:
        """How far along the axis each value lies: 0 at the axis's start and 1 at its end."""
        return np.clip((self._straight(values) - self.low) / (self.high - self.low), -_FAR, _FAR)

    def ticks(self) -> dict[float, str]:
        """The text of each tick that lies on the axis, by its share of the axis's length."""
        text_by_value = self._round_ticks() if self.axis.ticks is None else self.axis.ticks
        text_by_share = {float(self.shares(value)): text for value, text in text_by_value.items()}
        return {share: text for share, text in text_by_share.items() if -1e-9 <= share <= 1.0001}

    def _round_ticks(self) -> dict[float, str]:
        """The texts of ticks at round values, by those values."""
        if self.axis.calendar:
            return {value: f"{value:.0f}" for value in _round_values(self.low, self.high, 1)}
        if not self.axis.log:
            return {value: wording.plain(value, 6) for value in _round_values(self.low, self.high)}
        decades = self.high - self.low
        if decades < 0.7:
            values = _round_values(10**self.low, 10**self.high)
        else:
            powers = range(math.floor(self.low), math.ceil(self.high) + 1, math.ceil(decades / 8))
            multiples = (1, 2, 5) if decades < 2.6 else (1,)
            values = [multiple * 10.0**power for power in powers for multiple in multiples]
        if decades < 2.6 or (self.low > -4 and self.high < 5):
            return {value: wording.plain(value) for value in values}
        return {value: f"1e{round(math.log10(value))}" for value in values}


@dataclass(frozen=True, eq=False)
class _Series:
    """Lines, areas or markers that look alike, in the units of the axes."""

    # Each an array of x and y, in which an infinite value stands for the frame's edge
    parts: list[Floats]
    label: str
    pen: Pen | None = None
    fill: str | None = None
    opacity: float = 1.0
    marker_sides: int = 0

    @property
    def legend_key(self) -> Pen | tuple[str, float]:
        """The fill and its opacity, or else the pen."""
        if self.fill:
            return self.fill, self.opacity
        return self.pen or THIN


def _runs(*columns: ArrayLike) -> list[Floats]:
    """The stretches of rows in which every value is finite."""
    rows = np.column_stack(np.broadcast_arrays(*(np.asarray(column, np.float64) for column in columns)))
    edges = np.flatnonzero(np.diff(np.isfinite(rows).all(axis=1), prepend=False, append=False))
    return [rows[start:end] for start, end in edges.reshape(-1, 2)]


@dataclass(eq=False)
class Graph:
    """Series are drawn in the order given. One with a label is in the legend, and a missing value leaves a gap."""

    x: Axis
    y: Axis
    _series: list[_Series] = field(default_factory=list)

    def line(self, x: ArrayLike, y: ArrayLike, pen: Pen, label: str = "") -> None:
        """Add a line. A point that stands alone between gaps gets a marker."""
        runs = _runs(x, y)
        self._series.append(_Series(runs, label, pen))
        for run in runs:
            if len(run) == 1:
                self.points(run[:, 0], run[:, 1], pen.colour)

    def points(self, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", sides: int = CIRCLE) -> None:
        self._series.append(_Series(_runs(x, y), label, fill=colour, marker_sides=sides))

    def band(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, label: str = "", opacity: float = 1
    ) -> None:
        """Add the area between two lines."""
        parts = [np.vstack([run[:, :2], run[::-1, ::2]]) for run in _runs(x, low, high)]
        self._series.append(_Series(parts, label, Pen(colour, 0.3), colour, opacity))

    def boxes(
        self,
        left: ArrayLike,
        right: ArrayLike,
        bottom: ArrayLike,
        top: ArrayLike,
        colour: str,
        label: str = "",
        opacity: float = 1,
    ) -> None:
        """Add rectangles. Their outline keeps the thinnest of them visible."""
        edges = np.column_stack(np.broadcast_arrays(left, right, bottom, top)).astype(np.float64)
        parts = list(edges[:, [[0, 2], [1, 2], [1, 3], [0, 3]]])
        self._series.append(_Series(parts, label, Pen(colour, 0.3), colour, opacity))

    def level(self, y: float, pen: Pen, label: str = "") -> None:
        """Add a horizontal line across the whole frame."""
        self._series.append(_Series([np.array([[-np.inf, y], [np.inf, y]])], label, pen))

    def upright(self, x: float, pen: Pen, label: str = "") -> None:
        """Add a vertical line across the whole frame."""
        self._series.append(_Series([np.array([[x, -np.inf], [x, np.inf]])], label, pen))

    def drawing(self, name: str, title: str, caption: str = "", height: float = 205, width: float = WIDTH) -> Drawing:
        """The finished figure, with its legend and axes. The sizes are in points."""
        drawing = Drawing(name, title, caption, height, width)
        drawn = [series for series in self._series if series.parts]
        points = np.vstack([np.empty((0, 2)), *(part for series in drawn for part in series.parts)])
        x = _Scale(self.x, points[:, 0])
        y = _Scale(self.y, points[:, 1])
        legend_height = add_legend(drawing, {series.label: series.legend_key for series in drawn if series.label})
        _add_axes(drawing, x, y, legend_height + 6)
        left, top, right, bottom = drawing.frame
        for series in drawn:
            parts = [
                np.column_stack([left + (right - left) * x.shares(xs), bottom + (top - bottom) * y.shares(ys)])
                for xs, ys in map(np.transpose, series.parts)
            ]
            if sides := series.marker_sides:
                angles = 2 * np.pi * np.arange(sides) / sides
                parts = list(np.vstack(parts)[:, None] + _MARKER_RADIUS * np.c_[np.sin(angles), -np.cos(angles)])
            drawing.add(*parts, pen=series.pen, fill=series.fill, opacity=series.opacity, clipped=True)
        return drawing


def _add_axes(drawing: Drawing, x: _Scale, y: _Scale, top: float) -> None:
    """Draw the grid, ticks and labels below `top`, and set the drawing's frame to the room that they leave."""
    x_label = wrapped(x.axis.label, 54)
    x_ticks = x.ticks()
    y_ticks = y.ticks()
    bottom = drawing.height - 18 - 11 * len(x_label.splitlines())
    y_label = wrapped(y.axis.label, int((bottom - top) / 4.5))
    y_label_width = 11 * len(y_label.splitlines())
    left = 10 + y_label_width + max(map(text_width, y_ticks.values()), default=8)
    right = drawing.width - 3 - max(map(text_width, x_ticks.values()), default=0) / 2
    grid = []
    for share, text in x_ticks.items():
        at = left + (right - left) * share
        grid.append([(at, top), (at, bottom + 3)])
        drawing.write(at, bottom + 9, text)
    for share, text in y_ticks.items():
        at = bottom + (top - bottom) * share
        grid.append([(left - 3, at), (right, at)])
        drawing.write(left - 5, at, text, "end")
    drawing.add(*grid, pen=_GRID)
    drawing.add([(left, top), (left, bottom), (right, bottom)], pen=THIN)
    drawing.write((left + right) / 2, (bottom + 16 + drawing.height) / 2, x_label)
    drawing.write(2 + y_label_width / 2, (top + bottom) / 2, y_label, upright=True)
    drawing.frame = left, top, right, bottom
