"""Rainflow counting of an endless history, period by period.

A period's cycles are those it closes, plus the open residue at its end as half cycles, less the residue
at its start (negative counts). Summed over periods they give the count of the history up to that date.
"""

from dataclasses import dataclass

import numpy as np
import rainflow

from simulate.compiled.kernels import kernel
from simulate.fatigue.counting import (
    BLOCK,
    COUNT_HALF,
    Counter,
    Cycles,
    join_cycles,
    next_turns,
    push_turns,
    reference_cycles,
)
from simulate.inputs import FloatArray, IntArray

# Peeling so few turning points saves no time.
_FEW_TURNS = 16


@dataclass(frozen=True, eq=False)
class PeriodCycles:
    """Cycles of consecutive periods: those of period i stop at index `ends[i]`."""

    cycles: Cycles
    ends: IntArray


@kernel(inner=True)
def _add_residue(stack: FloatArray, depth: int, count: float, out: FloatArray, n_cycles: int) -> int:
    """Write each range between the open turning points `stack[:depth]` as a cycle with this `count`.

    The rows of `out` are ranges, means and counts, and hold `n_cycles` so far. Returns the new number of cycles.
    """
    for i in range(1, depth):
        out[0, n_cycles] = abs(stack[i] - stack[i - 1])
        out[1, n_cycles] = 0.5 * (stack[i] + stack[i - 1])
        out[2, n_cycles] = count
        n_cycles += 1
    return n_cycles


@kernel(inner=True)
def _peel(turns: FloatArray, size: int, out: FloatArray, n_cycles: int) -> tuple[int, int]:
    """Count and take out of `turns[:size]` every range smaller than the one before it and no larger than the next.

    The stack would count just these as whole cycles, but it mispredicts a branch for nearly each one.
    One pass takes two thirds of a random history. The cycles go into the rows of `out` (range, mean, count) after
    the `n_cycles` that it holds. Returns the new size and number of cycles.
    """
    one = np.uint64(1)
    kept = np.uint64(1)
    at = np.uint64(n_cycles)
    first, second = turns[1], turns[2]
    before = abs(first - turns[0])
    inner = abs(second - first)
    closed = False
    for i in range(np.uint64(3), np.uint64(size)):
        third = turns[i]
        after = abs(third - second)
        closes = (inner < before) & (inner <= after)
        # Without branches: each cycle and point is written, and the index moves on only if it is to stay.
        out[0, at], out[1, at], out[2, at] = inner, 0.5 * (first + second), 1.0
        at += np.uint64(closes)
        turns[kept] = first
        kept += np.uint64(not (closes | closed))
        first, second = second, third
        before, inner = inner, after
        closed = closes
    turns[kept] = first
    kept += np.uint64(not closed)
    turns[kept] = second
    return int(np.int64(kept + one)), int(np.int64(at))


@kernel()
def _count_periods(
    values: FloatArray,
    value_ends: IntArray,
    turns: FloatArray,
    stack: FloatArray,
    depth: int,
    out: FloatArray,
    ends: IntArray,
) -> int:
    """Rainflow-count the periods of `values`, which stop at the indices `value_ends`.

    `stack[:depth]` holds the open turning points, and `turns` is working space. The rows of `out` receive ranges, means
    and counts, and `ends` the index at which each period's cycles stop. Returns the new depth, or -1 if `out` is too
    small.
    """
    n_cycles = np.int64(0)
    first = np.int64(0)
    for period in range(value_ends.size):
        part = values[first : value_ends[period]]
        first = value_ends[period]
        if n_cycles + 2 * depth + part.size >= out.shape[1]:
            return -1
        n_cycles = _add_residue(stack, depth, -0.5, out, n_cycles)
        for start in range(0, part.size, BLOCK):
            size, depth = next_turns(part[start : start + BLOCK], stack, depth, turns)
            while size > _FEW_TURNS:
                size_before = size
                size, n_cycles = _peel(turns, size, out, n_cycles)
                if size > 0.8 * size_before:
                    break
            _, depth, n_cycles = push_turns(
                turns[:size], stack, np.int64(0), depth, np.int64(COUNT_HALF), out, n_cycles
            )
        n_cycles = _add_residue(stack, depth, 0.5, out, n_cycles)
        ends[period] = n_cycles
    return depth


class StreamCounter:
    """Counts a history period by period. It keeps only the residue, so its memory does not grow."""

    def __init__(self) -> None:
        self._residue = np.empty(0)

    def add(self, values: FloatArray, value_ends: IntArray) -> PeriodCycles:
        """Count the next periods, whose values stop at the indices `value_ends`."""
        stack = np.empty(self._residue.size + values.size + 1)
        ends = np.empty(value_ends.size, np.int64)
        room = stack.size + 128 * value_ends.size
        while True:
            out = np.empty((3, room))
            stack[: self._residue.size] = self._residue
            depth = _count_periods(values, value_ends, np.empty(BLOCK + 1), stack, self._residue.size, out, ends)
            if depth >= 0:
                break
            room *= 2
        self._residue = stack[:depth].copy()
        return PeriodCycles(Cycles(*out[:, : ends[-1]]), ends)


class _ReferenceStreamCounter(StreamCounter):
    """Counts period by period with the `rainflow` package, as a check on the compiled counter."""

    def add(self, values: FloatArray, value_ends: IntArray) -> PeriodCycles:
        """Count the next periods, whose values stop at the indices `value_ends`."""
        periods = []
        for part in np.split(values, value_ends[:-1]):
            open_before = reference_cycles(self._residue)
            taken_back = Cycles(open_before.ranges, open_before.means, -open_before.counts)
            history = np.concatenate([self._residue, part])
            periods.append(join_cycles([taken_back, reference_cycles(history)]))
            self._residue = _reference_residue(history)
        ends = np.cumsum([period.ranges.size for period in periods])
        return PeriodCycles(join_cycles(periods), ends)


def _reference_residue(history: FloatArray) -> FloatArray:
    """The turning points of a history that later values can still close, as the `rainflow` package finds them."""
    halves = [(start, end) for _, _, count, start, end in rainflow.extract_cycles(history.tolist()) if count == 0.5]
    if not halves:
        return history
    starts, ends = np.array(halves).T
    ranges = np.abs(history[ends] - history[starts])
    # Half cycles before the last largest one can never close.
    largest = np.flatnonzero(ranges == ranges.max())[-1]
    return np.append(history[starts[largest]], history[ends[largest:]])


def stream_counter(counter: Counter) -> StreamCounter:
    """A new period-by-period counter: the compiled one, or that of the `rainflow` package."""
    return StreamCounter() if counter == "compiled" else _ReferenceStreamCounter()
