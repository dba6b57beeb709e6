"""Merges very many cycles into a few thousand that do the same damage and reach the same extremes."""

from dataclasses import dataclass

import numpy as np

from simulate.fatigue.counting import Cycles
from simulate.inputs import FloatArray, IntArray

# Widths of a cell: in the logarithm of the range, and in the mean as a share of the range
_RANGE_STEP = 0.02
_MEAN_STEP = 1 / 20
# Ranges under this share of the typical one matter little, and get cells this many times as wide.
_SMALL_SHARE = 0.4
_SMALL_WIDENING = 4
# A cut-off falls inside a cell. So a cell is split until it holds about this share of the cycles above it; where
# those are rarer than `_COMMON`, the share grows.
_CELL_SHARE = 0.004
_COMMON = 0.01
_MOST_SPLITS = 32


@dataclass(frozen=True, eq=False)
class CycleCells:
    """Which cell each cycle lies in. It serves for any counts of the same cycles."""

    cells: IntArray
    cubes: FloatArray
    # Mean over range
    ratios: FloatArray

    @classmethod
    def of(cls, cycles: Cycles) -> "CycleCells":
        """Sort cycles into a grid with rows by range and columns by mean, and split its well-filled cells by range."""
        cubes = cycles.ranges**3
        typical_range = np.cbrt(cycles.counts @ cubes**2 / (cycles.counts @ cubes))
        small_range = _SMALL_SHARE * typical_range
        ratios = cycles.means / np.maximum(cycles.ranges, 1e-9 * small_range)
        widening = np.where(cycles.ranges < small_range, _SMALL_WIDENING, 1)

        columns = np.rint(np.arcsinh(2 * ratios) / (2 * _MEAN_STEP * widening)).astype(np.int64)
        columns -= columns.min()
        row_positions = np.log(np.maximum(cycles.ranges / small_range, 1e-3)) / (_RANGE_STEP * widening)
        rows = np.floor(row_positions).astype(np.int64)
        within_row = row_positions - rows
        rows -= rows.min()
        coarse_cells = rows * (columns.max() + 1) + columns

        counts_from_row_up = np.cumsum(np.bincount(rows, cycles.counts)[::-1])[::-1]
        counts_above = np.maximum(counts_from_row_up[rows], 1e-300)
        allowed_share = _CELL_SHARE * (1 + np.maximum(np.log10(_COMMON / counts_above), 0)) ** 2
        counts_in_cell = np.bincount(coarse_cells, cycles.counts)[coarse_cells]
        splits = np.clip(np.ceil(counts_in_cell / (allowed_share * counts_above)), 1, _MOST_SPLITS)
        fine_cells = coarse_cells * _MOST_SPLITS + (within_row * splits).astype(np.int64)
        _, cells = np.unique(fine_cells, return_inverse=True)
        return cls(cells, cubes, ratios)

    def merged(self, counts: FloatArray) -> Cycles:
        """One cycle for each cell, which keeps the cell's count and its sum of cubed ranges, for these `counts`."""

        def summed_by_cell(values: FloatArray) -> FloatArray:
            return np.bincount(self.cells, values).astype(np.float64)

        totals = summed_by_cell(counts)
        cube_sums = summed_by_cell(counts * self.cubes)
        ratio_sums = summed_by_cell(counts * self.ratios)
        used = totals > 0
        ranges = np.cbrt(cube_sums[used] / totals[used])
        means = ranges * ratio_sums[used] / totals[used]
        return Cycles(ranges, means, totals[used])
