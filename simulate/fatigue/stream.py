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

_FEW_TURNS = 16


@dataclass(frozen=True, eq=False)
class PeriodCycles:
    """Cycles of consecutive periods: those of period i stop at index `ends[i]`."""

    cycles: Cycles
    ends: IntArray


@kernel(inner=True)
def _add_residue(stack: FloatArray, depth: int, count: float, out: FloatArray, found: int) -> int:
    for i in range(1, depth):
        out[0, found] = abs(stack[i] - stack[i - 1])
        out[1, found] = 0.5 * (stack[i] + stack[i - 1])
        out[2, found] = count
        found += 1
    return found


@kernel(inner=True)
def _peel(turns: FloatArray, size: int, out: FloatArray, found: int) -> tuple[int, int]:
    """Take out every range that is smaller than the one before it and no larger than the one after.

    The stack would count just these as whole cycles, but it mispredicts a branch for nearly each one.
    One pass takes two thirds of a random history. Returns the new size and number of cycles found.
    """
    kept, at, one = np.uint64(1), np.uint64(found), np.uint64(1)
    first, second = turns[1], turns[2]
    before, inner = abs(first - turns[0]), abs(second - first)
    closed = False
    for i in range(np.uint64(3), np.uint64(size)):
        third = turns[i]
        after = abs(third - second)
        closes = (inner < before) & (inner <= after)
        out[0, at], out[1, at], out[2, at] = inner, 0.5 * (first + second), 1.0
        at += np.uint64(closes)
        turns[kept] = first
        kept += np.uint64(not (closes | closed))
        first, second, before, inner, closed = second, third, inner, after, closes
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
    """Fill `out` and `ends`, and return the new depth, or -1 if `out` is too small."""
    found = first = np.int64(0)
    for period in range(value_ends.size):
        part = values[first : value_ends[period]]
        first = value_ends[period]
        if found + 2 * depth + part.size >= out.shape[1]:
            return -1
        found = _add_residue(stack, depth, -0.5, out, found)
        for start in range(0, part.size, BLOCK):
            size, depth = next_turns(part[start : start + BLOCK], stack, depth, turns)
            while size > _FEW_TURNS:
                before = size
                size, found = _peel(turns, size, out, found)
                if size > 0.8 * before:
                    break
            _, depth, found = push_turns(turns[:size], stack, np.int64(0), depth, np.int64(COUNT_HALF), out, found)
        found = _add_residue(stack, depth, 0.5, out, found)
        ends[period] = found
    return depth


class StreamCounter:
    """Carries the residue from one call to the next. Its memory does not grow with the history."""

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
    """The same, by the `rainflow` package."""

    def add(self, values: FloatArray, value_ends: IntArray) -> PeriodCycles:
        periods = []
        for part in np.split(values, value_ends[:-1]):
            before = reference_cycles(self._residue)
            history = np.concatenate([self._residue, part])
            periods.append(
                join_cycles([Cycles(before.ranges, before.means, -before.counts), reference_cycles(history)])
            )
            self._residue = _reference_residue(history)
        ends = np.cumsum([period.ranges.size for period in periods])
        return PeriodCycles(join_cycles(periods), ends)


def _reference_residue(history: FloatArray) -> FloatArray:
    halves = [cycle for cycle in rainflow.extract_cycles(history.tolist()) if cycle[2] == 0.5]
    if not halves:
        return history
    # Half cycles before the last largest one can never close.
    largest = max(range(len(halves)), key=lambda i: (halves[i][0], i))
    return history[[halves[largest][3], *(cycle[4] for cycle in halves[largest:])]]


def stream_counter(counter: Counter) -> StreamCounter:
    return StreamCounter() if counter == "compiled" else _ReferenceStreamCounter()
