"""The shapes of stress that events have, and the cycles in each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.fatigue.counting import Cycles
from simulate.inputs import BoolArray, FloatArray, IntArray


class OwnCycles(NamedTuple):
    """The cycles of events that are each counted alone, as by the reservoir method."""

    ranges: FloatArray
    means: FloatArray
    # Which event each belongs to, in rising order
    owners: IntArray
    # An inner cycle closes within its event, whatever comes before and after. The others are the outline's.
    inner: BoolArray

    def counted(self, counts: FloatArray) -> Cycles:
        """The cycles with counts, if event i is met `counts[i]` times."""
        return Cycles(self.ranges, self.means, counts[self.owners])


class _Split(NamedTuple):
    """Shapes taken apart. The cycles of shape i are those at `cycle_bounds[i] : cycle_bounds[i + 1]`."""

    outlines: "Shapes"
    cycles: OwnCycles
    cycle_bounds: IntArray


@dataclass(frozen=True, eq=False)
class Shapes:
    """Turning points of excursions from zero and back: shape i is `points[bounds[i] : bounds[i + 1]]`, never empty."""

    points: FloatArray
    bounds: IntArray

    def __len__(self) -> int:
        return self.bounds.size - 1

    @cached_property
    def highest(self) -> FloatArray:
        """The highest stress of each shape, which is zero or more."""
        return np.maximum(np.maximum.reduceat(self.points, self.bounds[:-1]), 0.0)

    @cached_property
    def lowest(self) -> FloatArray:
        """The lowest stress of each shape, which is zero or less."""
        return np.minimum(np.minimum.reduceat(self.points, self.bounds[:-1]), 0.0)

    @cached_property
    def _split(self) -> _Split:
        """Each shape's outline, and all its cycles when it is counted by itself."""
        shape_count = len(self)
        if self.points.size == shape_count:
            # A shape of one point is one cycle from zero, and its own outline.
            cycles = OwnCycles(np.abs(self.points), self.points / 2, self.bounds[:-1], np.zeros(shape_count, np.bool_))
            return _Split(self, cycles, self.bounds)
        room = self.points.size + 2 * shape_count
        outline_points = np.empty(room)
        cycle_rows = np.empty((3, room))
        stack = np.empty(2 * np.diff(self.bounds).max() + 4)
        outline_bounds = np.zeros(shape_count + 1, np.int64)
        cycle_bounds = np.zeros(shape_count + 1, np.int64)
        _split_shapes(self.points, self.bounds, stack, outline_points, outline_bounds, cycle_rows, cycle_bounds)
        ranges, means, is_inner = cycle_rows[:, : cycle_bounds[-1]].copy()
        owners = np.repeat(np.arange(shape_count), np.diff(cycle_bounds))
        outlines = Shapes(outline_points[: outline_bounds[-1]].copy(), outline_bounds)
        return _Split(outlines, OwnCycles(ranges, means, owners, is_inner > 0), cycle_bounds)

    @property
    def outlines(self) -> "Shapes":
        """What is left of each shape without its inner cycles: one point, if its stress never changes sign."""
        return self._split.outlines

    def own_cycles(self, shape: IntArray, factors: FloatArray) -> OwnCycles:
        """The cycles of events that are each counted alone. Event i is the shape `shape[i]` times `factors[i]`."""
        owners = np.arange(shape.size)
        if self is PULSE:
            return OwnCycles(factors, factors / 2, owners, np.zeros(shape.size, np.bool_))
        _, cycles, bounds = self._split
        cycle_indices = shape
        if self.points.size > len(self):
            cycles_per_event = bounds[shape + 1] - bounds[shape]
            owners = np.repeat(owners, cycles_per_event)
            # From the place of an event's first cycle in the answer to its place among the shapes' cycles
            offsets = bounds[shape] - np.cumsum(cycles_per_event) + cycles_per_event
            cycle_indices = np.arange(owners.size) + offsets[owners]
            factors = factors[owners]
        ranges = factors * cycles.ranges[cycle_indices]
        means = factors * cycles.means[cycle_indices]
        return OwnCycles(ranges, means, owners, cycles.inner[cycle_indices])


PULSE = Shapes(np.ones(1), np.arange(2))


def join_shapes(parts: Sequence[Shapes]) -> Shapes:
    """The shapes of all parts as one collection, in order."""
    if len(parts) == 1:
        return parts[0]
    offsets = np.cumsum([0] + [part.points.size for part in parts])
    bounds = [part.bounds[:-1] + offset for part, offset in zip(parts, offsets, strict=False)]
    return Shapes(np.concatenate([part.points for part in parts]), np.concatenate([*bounds, offsets[-1:]]))


@kernel(inner=True)
def _close_cycles(
    points: FloatArray, first: int, last: int, stack: FloatArray, depth: int, out: FloatArray, closed: int
) -> tuple[int, int]:
    """Run `points[first:last]` and a final zero through the four-point rainflow rule.

    `stack` holds `depth` open turning points. Each cycle's range and mean go into the first two rows of `out`, from
    the column `closed`. Returns the new `depth` and the new `closed`.
    """
    for i in range(first, last + 1):
        value = points[i] if i < last else 0.0
        if value == stack[depth - 1]:
            continue
        if depth > 1 and (value > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
            depth -= 1
        while depth >= 3:
            inner_range = abs(stack[depth - 1] - stack[depth - 2])
            if inner_range > abs(value - stack[depth - 1]) or inner_range > abs(stack[depth - 2] - stack[depth - 3]):
                break
            out[0, closed] = inner_range
            out[1, closed] = 0.5 * (stack[depth - 1] + stack[depth - 2])
            closed += 1
            depth -= 2
        stack[depth] = value
        depth += 1
    return depth, closed


@kernel()
def _split_shapes(
    points: FloatArray,
    bounds: IntArray,
    stack: FloatArray,
    outlines: FloatArray,
    outline_bounds: IntArray,
    out: FloatArray,
    ends: IntArray,
) -> None:
    """Write each shape's outline into `outlines`, and its cycles into `out`, with their bounds in `ends`.

    An outline is the turning points that are left when a shape's inner cycles are taken out.
    The rows of `out` are the range, the mean, and 1 for an inner cycle. A first pass closes the inner cycles and leaves
    the outline. Passing that again closes the outline's own.
    """
    for shape in range(bounds.size - 1):
        stack[0] = 0.0
        first = outline_bounds[shape]
        depth, inner_end = _close_cycles(points, bounds[shape], bounds[shape + 1], stack, np.int64(1), out, ends[shape])
        last = first + max(depth - 2, 1)
        for i in range(first, last):
            outlines[i] = stack[i - first + 1] if depth > 1 else 0.0
        _, cycles_end = _close_cycles(outlines, first, last, stack, depth, out, inner_end)
        for i in range(ends[shape], cycles_end):
            out[2, i] = i < inner_end
        outline_bounds[shape + 1] = last
        ends[shape + 1] = cycles_end
