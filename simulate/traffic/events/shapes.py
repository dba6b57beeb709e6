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
        """With each event met so many times."""
        return Cycles(self.ranges, self.means, counts[self.owners])


@dataclass(frozen=True, eq=False)
class Shapes:
    """Turning points of excursions from zero and back: shape i is `points[bounds[i] : bounds[i + 1]]`, never empty."""

    points: FloatArray
    bounds: IntArray

    def __len__(self) -> int:
        return self.bounds.size - 1

    @cached_property
    def highest(self) -> FloatArray:
        return np.maximum(np.maximum.reduceat(self.points, self.bounds[:-1]), 0.0)

    @cached_property
    def lowest(self) -> FloatArray:
        return np.minimum(np.minimum.reduceat(self.points, self.bounds[:-1]), 0.0)

    @cached_property
    def _split(self) -> tuple["Shapes", OwnCycles, IntArray]:
        """The outlines, every shape's cycles, and the bounds of each shape among those."""
        if self.points.size == len(self):
            own = OwnCycles(np.abs(self.points), self.points / 2, self.bounds[:-1], np.zeros(len(self), np.bool_))
            return self, own, self.bounds
        room = self.points.size + 2 * len(self)
        points, out, stack = np.empty(room), np.empty((3, room)), np.empty(2 * np.diff(self.bounds).max() + 4)
        bounds, ends = np.zeros((2, len(self) + 1), np.int64)
        _split_shapes(self.points, self.bounds, stack, points, bounds, out, ends)
        ranges, means, inner = out[:, : ends[-1]].copy()
        own = OwnCycles(ranges, means, np.repeat(np.arange(len(self)), np.diff(ends)), inner > 0)
        return Shapes(points[: bounds[-1]].copy(), bounds), own, ends

    @property
    def outlines(self) -> "Shapes":
        """What is left of each shape without its inner cycles: one point, if its stress never changes sign."""
        return self._split[0]

    def own_cycles(self, shape: IntArray, factors: FloatArray) -> OwnCycles:
        """Of events that are each a shape times a factor."""
        _, own, bounds = self._split
        owners, index = np.arange(shape.size), shape
        if self is PULSE:
            return OwnCycles(factors, factors / 2, owners, np.zeros(shape.size, np.bool_))
        if self.points.size > len(self):
            sizes = bounds[shape + 1] - bounds[shape]
            owners = np.repeat(owners, sizes)
            index = np.arange(owners.size) + (bounds[shape] - np.cumsum(sizes) + sizes)[owners]
            factors = factors[owners]
        return OwnCycles(factors * own.ranges[index], factors * own.means[index], owners, own.inner[index])


PULSE = Shapes(np.ones(1), np.arange(2))


def join_shapes(parts: Sequence[Shapes]) -> Shapes:
    if len(parts) == 1:
        return parts[0]
    offsets = np.cumsum([0] + [part.points.size for part in parts])
    bounds = [part.bounds[:-1] + offset for part, offset in zip(parts, offsets, strict=False)]
    return Shapes(np.concatenate([part.points for part in parts]), np.concatenate([*bounds, offsets[-1:]]))


@kernel(inner=True)
def _close_cycles(
    points: FloatArray, first: int, last: int, stack: FloatArray, depth: int, out: FloatArray, found: int
) -> tuple[int, int]:
    """Run the points and a final zero through the four-point rule; return the new depth and number of cycles."""
    for i in range(first, last + 1):
        value = points[i] if i < last else 0.0
        if value == stack[depth - 1]:
            continue
        if depth > 1 and (value > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
            depth -= 1
        while depth >= 3:
            inner = abs(stack[depth - 1] - stack[depth - 2])
            if inner > abs(value - stack[depth - 1]) or inner > abs(stack[depth - 2] - stack[depth - 3]):
                break
            out[0, found], out[1, found] = inner, 0.5 * (stack[depth - 1] + stack[depth - 2])
            found += 1
            depth -= 2
        stack[depth] = value
        depth += 1
    return depth, found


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
    """A first pass closes the inner cycles and leaves the outline. Passing that again closes the outline's own."""
    for shape in range(bounds.size - 1):
        stack[0], first = 0.0, outline_bounds[shape]
        depth, inner = _close_cycles(points, bounds[shape], bounds[shape + 1], stack, np.int64(1), out, ends[shape])
        last = first + max(depth - 2, 1)
        for i in range(first, last):
            outlines[i] = stack[i - first + 1] if depth > 1 else 0.0
        _, found = _close_cycles(outlines, first, last, stack, depth, out, inner)
        for i in range(ends[shape], found):
            out[2, i] = i < inner
        outline_bounds[shape + 1], ends[shape + 1] = last, found
