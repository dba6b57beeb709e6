"""Reduces a long gauge record to a size that fits in memory, without losing a cycle.

The record is cut into stretches of equal length. A rainflow cycle that closes within its stretch is closed whatever
comes before and after, so it can be taken out and counted by its size. The largest cycles stay in their places, and
so do the highest and the lowest reading of every stretch, which are what pairs up with the thermal stress.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.fatigue.counting import Cycles
from simulate.inputs import FloatArray, IntArray

# Gives a record from its start, in pieces, each time that it is called
Pieces = Callable[[], Iterable[FloatArray]]

_STRETCHES = 750
# Of those that close within a stretch
MOST_CYCLES_IN_PLACE = 3000
# A cell of folded cycles is 1 % wide in range. Together they reach from 0.001 to over 10,000 MPa.
_LEAST_RANGE_MPA = 1e-3
_RANGE_STEP = 0.01
_RANGE_CELLS = 1700
_MEAN_CELLS = 16


@dataclass(frozen=True, eq=False)
class FoldedRecord:
    """Turning points of live stress, and the cycles that were taken from between them."""

    points_mpa: FloatArray
    # The number of each point's reading, from 0
    samples: IntArray
    sample_count: int
    # For one pass of the record; None if every cycle above the gate is still among the points
    folded: Cycles | None


@kernel()
def _fold_piece(
    stress_mpa: FloatArray,
    first_sample: int,
    stretch_samples: int,
    limits_mpa: tuple[float, float, float, float],
    points_mpa: FloatArray,
    samples: IntArray,
    depth: int,
    cells: FloatArray,
) -> int:
    """Put a piece's turning points on the stack `points_mpa`, which holds `depth` already. Return the new depth.

    `limits_mpa` are the gate, the range below which cycles are folded, and the record's lowest and highest stress.
    `cells[range, mean]` gains the count, the cubed range and the mean of each folded cycle (four-point rule).
    """
    gate_mpa, fold_below_mpa, lowest_mpa, highest_mpa = limits_mpa
    for index in range(stress_mpa.size):
        value = stress_mpa[index]
        sample = first_sample + index
        if depth > 0 and value == points_mpa[depth - 1]:
            continue
        if depth > 1 and (value > points_mpa[depth - 1]) == (points_mpa[depth - 1] > points_mpa[depth - 2]):
            depth -= 1
        while depth >= 3:
            newer = points_mpa[depth - 1]
            older = points_mpa[depth - 2]
            range_mpa = abs(newer - older)
            if range_mpa > abs(value - newer) or range_mpa > abs(older - points_mpa[depth - 3]):
                break
            if range_mpa >= gate_mpa:
                stretch_start = sample - sample % stretch_samples
                if range_mpa >= fold_below_mpa or samples[depth - 3] < stretch_start:
                    break
                mean_mpa = 0.5 * (newer + older)
                row = int(np.log(max(range_mpa / _LEAST_RANGE_MPA, 1.0)) / _RANGE_STEP)
                column = int(_MEAN_CELLS * (mean_mpa - lowest_mpa) / (highest_mpa - lowest_mpa))
                cell = cells[min(row, _RANGE_CELLS - 1), min(column, _MEAN_CELLS - 1)]
                cell[0] += 1
                cell[1] += range_mpa**3
                cell[2] += mean_mpa
            depth -= 2
        points_mpa[depth] = value
        samples[depth] = sample
        depth += 1
    return depth


def _fold(
    pieces: Pieces, sample_count: int, limits_mpa: tuple[float, float, float, float]
) -> tuple[FoldedRecord, FloatArray]:
    """Return a record folded at the limits of `_fold_piece`, and the number of folded cycles in each row of cells."""
    stretch_samples = sample_count // _STRETCHES + 1
    cells = np.zeros((_RANGE_CELLS, _MEAN_CELLS, 3))
    points_mpa = np.empty(0)
    samples = np.empty(0, np.int64)
    depth = 0
    first_sample = 0
    for piece in pieces():
        if depth + piece.size > points_mpa.size:
            points_mpa = np.resize(points_mpa, 2 * depth + piece.size)
            samples = np.resize(samples, points_mpa.size)
        depth = _fold_piece(piece, first_sample, stretch_samples, limits_mpa, points_mpa, samples, depth, cells)
        first_sample += piece.size
    counts, cubes, means = cells[cells[:, :, 0] > 0].T.copy()
    folded = Cycles(np.cbrt(cubes / counts), means / counts, counts) if counts.size else None
    record = FoldedRecord(points_mpa[:depth].copy(), samples[:depth].copy(), sample_count, folded)
    return record, cells[:, :, 0].sum(axis=1)


def fold_record(pieces: Pieces, sample_count: int, gate_mpa: float, span_mpa: tuple[float, float]) -> FoldedRecord:
    """Return a record of live stress in MPa with only its largest cycles in place. `span_mpa` is its least and most.

    Each cell of folded cycles keeps their number and their sum of cubed ranges. Cycles below `gate_mpa` are dropped.
    """
    _, counts_by_row = _fold(pieces, sample_count, (float(gate_mpa), np.inf, *span_mpa))
    counts_from_row_up = np.cumsum(counts_by_row[::-1])[::-1]
    folded_rows = int(np.count_nonzero(counts_from_row_up > MOST_CYCLES_IN_PLACE))
    fold_below_mpa = _LEAST_RANGE_MPA * float(np.exp(_RANGE_STEP * folded_rows)) if folded_rows else 0.0
    record, _ = _fold(pieces, sample_count, (float(gate_mpa), fold_below_mpa, *span_mpa))
    return record
