"""Exact, unbinned cycle counting to ASTM E1049-85, section 5.4."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import rainflow
from numpy.typing import ArrayLike

from simulate.compiled.kernels import kernel
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError, suggestion

Method = Literal["rainflow", "range-pair", "repeating"]
Counter = Literal["compiled", "rainflow"]

# What becomes of a range that closes while it holds the starting point
COUNT_HALF, COUNT_WHOLE, SET_ASIDE = 0, 1, 2
_START_RULES = {"rainflow": COUNT_HALF, "range-pair": COUNT_WHOLE, "repeating": SET_ASIDE}
# Samples reduced to turning points at a time: small enough to stay in the first-level cache
BLOCK = 1024


@dataclass(frozen=True, eq=False)
class Cycles:
    """Counted cycles. Ranges are peak to valley, never amplitudes; a half cycle has the count 0.5."""

    ranges: FloatArray
    means: FloatArray
    counts: FloatArray

    def where(self, keep: ArrayLike) -> "Cycles":
        """The cycles that a mask or a list of indices selects."""
        index = np.asarray(keep)
        return Cycles(self.ranges[index], self.means[index], self.counts[index])


def join_cycles(parts: Sequence[Cycles]) -> Cycles:
    """The cycles of all the parts, one part after another."""
    return Cycles(
        np.concatenate([part.ranges for part in parts]),
        np.concatenate([part.means for part in parts]),
        np.concatenate([part.counts for part in parts]),
    )


@kernel(inner=True)
def _find_turns(block: FloatArray, last: float, rising: bool, turns: FloatArray) -> int:
    """Write the turning points among `last` and the block into `turns`, then the block's end; return how many.

    `last` is the value before the block, and `rising` tells whether the history rose to it.
    """
    # Without branches, which noise would mispredict half the time: each value is written, and kept only if it turns.
    n_turns = np.uint64(0)
    was_rising = np.uint64(rising)
    for value in block:
        turns[n_turns] = last
        is_rising = np.uint64(value > last) | (was_rising & np.uint64(value >= last))
        n_turns += is_rising ^ was_rising
        last = value
        was_rising = is_rising
    turns[n_turns] = last
    return int(np.int64(n_turns)) + 1


@kernel(inner=True)
def push_turns(
    turns: FloatArray, stack: FloatArray, start: int, depth: int, start_rule: int, out: FloatArray, n_cycles: int
) -> tuple[int, int, int]:
    """Run turning points through the three-point rule; return the new start, depth and number of cycles.

    `stack[:depth]` holds the open turning points, of which those below `start` are set aside. The rows of `out`
    receive ranges, means and counts, after the `n_cycles` that they already hold.
    """
    # Unsigned indices spare the compiled code its checks for negative ones.
    one, two = np.uint64(1), np.uint64(2)
    top = np.uint64(depth)
    at = np.uint64(n_cycles)
    floor = np.uint64(start + 2)
    for point in turns:
        while top > floor and abs(point - stack[top - one]) >= abs(stack[top - one] - stack[top - two]):
            newer, older = stack[top - one], stack[top - two]
            out[0, at], out[1, at], out[2, at] = abs(newer - older), 0.5 * (older + newer), 1.0
            at += one
            top -= two
        # Apart, as it is rare: a range that closes while it holds the starting point
        if top == floor and abs(point - stack[top - one]) >= abs(stack[top - one] - stack[top - two]):
            newer, older = stack[top - one], stack[top - two]
            if start_rule == SET_ASIDE:
                floor += one
            else:
                is_half = start_rule == COUNT_HALF
                count = 0.5 if is_half else 1.0
                out[0, at], out[1, at], out[2, at] = abs(newer - older), 0.5 * (older + newer), count
                at += one
                stack[0] = newer
                top = one
                # After a whole cycle `newer` is set aside, or the next chunk could not tell the top's direction.
                floor = two if is_half else two + one
        stack[top] = point
        top += one
    return int(np.int64(floor)) - 2, int(np.int64(top)), int(np.int64(at))


@kernel(inner=True)
def next_turns(block: FloatArray, stack: FloatArray, depth: int, turns: FloatArray) -> tuple[int, int]:
    """Write the turning points with which the block goes on from the stack; return how many, and the new depth.

    The stack's top is provisional: a later value in the same direction replaces it, which can only close more
    cycles. So the stack is the whole state.
    """
    if depth == 0:
        stack[0] = block[0]
        depth = 1
    last = stack[depth - 1]
    if depth > 1:
        return _find_turns(block, last, last > stack[depth - 2], turns), depth - 1
    # Until the signal first moves there is no direction.
    moved = 0
    while moved < block.size and block[moved] == last:
        moved += 1
    if moved == block.size:
        return 0, depth
    return _find_turns(block, last, block[moved] > last, turns), depth


@kernel()
def _push_values(
    values: FloatArray, turns: FloatArray, stack: FloatArray, start: int, depth: int, start_rule: int, out: FloatArray
) -> tuple[int, int, int]:
    """Count a chunk of the history, block by block; return the new start, depth and number of cycles.

    `turns` is working space for one block. The other arguments are those of `push_turns`.
    """
    n_cycles = int(np.int64(0))
    for first in range(0, values.size, BLOCK):
        size, depth = next_turns(values[first : first + BLOCK], stack, depth, turns)
        start, depth, n_cycles = push_turns(turns[:size], stack, start, depth, start_rule, out, n_cycles)
    return start, depth, n_cycles


def _half_cycles(points: FloatArray) -> Cycles:
    """One half cycle between each turning point and the next."""
    ranges = np.abs(np.diff(points))
    return Cycles(ranges, 0.5 * (points[:-1] + points[1:]), np.full(ranges.size, 0.5))


def _as_history(values: ArrayLike, drop_invalid: bool, offset: int = 0) -> FloatArray:
    """The values as one writable array of finite floats. Others are refused, or left out if `drop_invalid` is set.

    `offset` is the number of values in earlier chunks, so that an error can give the position in the whole history.
    """
    try:
        if isinstance(values, np.ma.MaskedArray):
            # A masked reading, as netCDF4 gives, is a gap; its fill value is no stress.
            values = np.ma.filled(values.astype(np.float64), np.nan)
        history = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(
            Message("counting.not-numbers", "the history must hold numbers only ({problem})", problem=str(error))
        ) from None
    if history.ndim != 1:
        raise InputError(
            Message(
                "counting.not-one-column",
                "the history has the shape {shape}; give one column of values",
                shape=str(history.shape),
            )
        )
    is_finite = np.isfinite(history)
    if is_finite.all():
        # numba would compile the kernel again for a read-only array, as pandas hands out.
        return history if history.flags.writeable else history.copy()
    if drop_invalid:
        return history[is_finite]
    position = int(is_finite.argmin())
    raise InputError(
        Message(
            "counting.invalid-value",
            "the value at position {position} is {value}; mend it or pass drop_invalid=True",
            position=offset + position,
            value=history[position],
        )
    )


class CycleCounter:
    """Counts a history that arrives in chunks. Any split gives the cycles of the whole.

    `add` returns the cycles that a chunk closes, and `finish` those still open.
    """

    def __init__(self, method: Method = "rainflow", *, drop_invalid: bool = False) -> None:
        if method not in _START_RULES:
            remedy = suggestion(method, _START_RULES)
            raise InputError(
                Message(
                    "counting.unknown-method",
                    'unknown counting method "{method}"; {remedy}',
                    method=method,
                    remedy=remedy,
                )
            )
        self._method = method
        self._drop_invalid = drop_invalid
        # The turning points that no cycle has closed, of which the first `_start` are set aside
        self._open = np.empty(0)
        self._start = 0
        self._seen = 0

    def add(self, values: ArrayLike) -> Cycles:
        """Take the next chunk of the history, and return the cycles that it closes."""
        n_cycles, out = self._push(values)
        return Cycles(*out[:, :n_cycles])

    def _push(self, values: ArrayLike) -> tuple[int, FloatArray]:
        """Count the next chunk; return how many cycles it closes, and an array whose rows are ranges, means and counts.

        The array has spare room after those cycles.
        """
        history = _as_history(values, self._drop_invalid, self._seen)
        self._seen += np.size(values)
        # Memory that is never written to costs nothing, so both can be as large as the worst case.
        stack = np.empty(self._open.size + history.size)
        out = np.empty((3, stack.size))
        stack[: self._open.size] = self._open
        self._start, depth, n_cycles = _push_values(
            history, np.empty(BLOCK + 1), stack, self._start, self._open.size, _START_RULES[self._method], out
        )
        self._open = stack[:depth].copy()
        return n_cycles, out

    def finish(self) -> Cycles:
        """The cycles of the residue, as if the history ended here. The counter itself is unchanged."""
        if self._method == "rainflow" or self._open.size < 2:
            return _half_cycles(self._open)
        if self._method == "range-pair":
            # What is left is counted from the end backward (5.4.3).
            rest = self._open[self._start :][::-1]
        else:
            # A block that repeats is counted from its highest peak round to the same peak (5.4.5).
            peak = int(self._open.argmax())
            rest = np.concatenate([self._open[peak:], self._open[: peak + 1]])
        pairs = CycleCounter("range-pair")
        closed = pairs.add(rest)
        unpaired = _half_cycles(pairs._open[pairs._start :])
        return join_cycles([closed, unpaired])


def reference_cycles(history: FloatArray) -> Cycles:
    """Rainflow cycles by the `rainflow` package, less the zero ranges it reports for a constant history."""
    rows = [(size, mean, count) for size, mean, count, _, _ in rainflow.extract_cycles(history.tolist()) if size > 0]
    ranges, means, counts = np.ascontiguousarray(np.array(rows).reshape(-1, 3).T)
    return Cycles(ranges, means, counts)


def count_cycles(
    values: ArrayLike,
    method: Method = "rainflow",
    *,
    gate: float = 0.0,
    drop_invalid: bool = False,
    counter: Counter = "compiled",
) -> Cycles:
    """Count the cycles of a history, in the history's own unit.

    `method` is "rainflow" (ASTM E1049, 5.4.4, the residue as half cycles), "range-pair" (5.4.3) or
    "repeating" (5.4.5, for a block that repeats). Cycles with a range below `gate` are left out, which
    removes gauge noise and changes no other cycle. A NaN or an infinity is an error unless `drop_invalid`
    is set. `counter="rainflow"` has the `rainflow` package count instead, as a reference.
    """
    if not 0 <= gate < np.inf:
        raise InputError(Message("counting.bad-gate", "the gate is {gate}; give a range of zero or more", gate=gate))
    if counter == "compiled":
        cycles = _compiled_cycles(values, method, drop_invalid)
    elif counter != "rainflow":
        raise InputError(
            Message(
                "counting.unknown-counter", 'unknown counter "{counter}"; use "compiled" or "rainflow"', counter=counter
            )
        )
    elif method == "rainflow":
        cycles = reference_cycles(_as_history(values, drop_invalid))
    else:
        raise InputError(
            Message(
                "counting.method-not-in-package",
                'the rainflow package has no method "{method}"; use the compiled counter',
                method=method,
            )
        )
    return cycles.where(cycles.ranges >= gate) if gate else cycles


def _compiled_cycles(values: ArrayLike, method: Method, drop_invalid: bool) -> Cycles:
    """Count a whole history with the compiled counter: its closed cycles, and then those of its residue."""
    counter = CycleCounter(method, drop_invalid=drop_invalid)
    closed, out = counter._push(values)
    rest = counter.finish()
    # There is room for the residue behind the closed cycles, which saves copying millions of them.
    total = closed + rest.ranges.size
    out[:, closed:total] = rest.ranges, rest.means, rest.counts
    return Cycles(*out[:, :total])
