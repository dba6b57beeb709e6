"""A table that stands for all single trucks of a fleet, down to one in a million million."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from simulate.inputs import FloatArray, IntArray
from simulate.sampling.distributions import Distribution, as_distribution
from simulate.sampling.ranks import pick
from simulate.traffic.road.trucks import Overloaded

# Weights that differ by less than this share are merged.
_STEP = 0.001
# Points of a Fibonacci lattice, which pairs the trucks' weights evenly with what multiplies them
_POINTS, _STRIDE = 46_368, 28_657
# This share of the points goes into the tail, evenly over its decades down to this probability.
_TAIL_SHARE, _TAIL_PROBABILITY = 0.2, 1e-12


class TruckTable(NamedTuple):
    """The most severe first: each truck's class, what multiplies its axle loads, and its chance."""

    kinds: IntArray
    factors: FloatArray
    chances: FloatArray

    def merged(self, class_ranges: FloatArray) -> "TruckTable":
        """Sorted, and with like trucks as one."""
        steps = np.rint(np.log(np.maximum(self.factors, 1e-6)) / _STEP).astype(np.int64)
        _, firsts, cells = np.unique(self.kinds * 10**6 + steps, return_index=True, return_inverse=True)
        chances = np.bincount(cells, self.chances)
        kinds, factors = self.kinds[firsts], np.bincount(cells, self.chances * self.factors) / chances
        order = np.argsort(-factors * class_ranges[kinds], kind="stable")
        return TruckTable(kinds[order], factors[order], chances[order] / chances.sum())


def _of_one_class(factors: FloatArray, chances: FloatArray) -> TruckTable:
    used = chances > 0
    table = TruckTable(np.zeros(used.sum(), np.int64), np.maximum(factors[used], 0.0), chances[used])
    return table.merged(np.ones(1))


@lru_cache(maxsize=64)
def _cells(varying: float | Distribution) -> TruckTable:
    return _of_one_class(*as_distribution(varying).cells())


def _multipliers(overloaded: Overloaded | None, dynamic_factor: float | Distribution) -> TruckTable:
    if overloaded is None:
        return _cells(dynamic_factor)
    (_, factors, chances), dynamic = _cells(overloaded.factor), _cells(dynamic_factor)
    factors, chances = np.append(factors, 1.0), np.append(overloaded.share * chances, 1 - overloaded.share)
    return _of_one_class(np.outer(factors, dynamic.factors).ravel(), np.outer(chances, dynamic.chances).ravel())


def _spread(table: TruckTable, stride: int) -> TruckTable:
    """A row for each point of the lattice. Rare rows come often, and share their chance."""
    cumulative = np.cumsum(table.chances)
    decades = np.log(np.maximum(cumulative, _TAIL_PROBABILITY)) / np.log(_TAIL_PROBABILITY)
    tilted = (1 - _TAIL_SHARE) * cumulative + _TAIL_SHARE * (1 - decades)
    rows = pick(tilted, (np.arange(_POINTS) * stride % _POINTS + 0.5) / _POINTS)
    # A row that no point meets gives its chance to the nearest that is met.
    met, row, times = np.unique(rows, return_inverse=True, return_counts=True)
    borders = np.append(0.0, cumulative[np.append((met[:-1] + met[1:] - 1) // 2, -1)])
    return TruckTable(table.kinds[rows], table.factors[rows], (np.diff(borders) / times)[row])


def truck_table(
    shares: FloatArray,
    weights: dict[int, Distribution],
    class_ranges: FloatArray,
    overloaded: Overloaded | None,
    dynamic_factor: float | Distribution,
) -> TruckTable:
    """For classes with these shares, gross weights where they vary, and ranges for their axle loads as they are."""
    fixed = np.setdiff1d(np.arange(shares.size), list(weights))
    parts = [(fixed, np.ones(fixed.size), shares[fixed])]
    parts += [
        (_cells(w).kinds + kind, _cells(w).factors, shares[kind] * _cells(w).chances) for kind, w in weights.items()
    ]
    static = _spread(TruckTable(*map(np.concatenate, zip(*parts, strict=True))).merged(class_ranges), 1)
    extra = _spread(_multipliers(overloaded, dynamic_factor), _STRIDE)
    return TruckTable(static.kinds, static.factors * extra.factors, static.chances * extra.chances).merged(class_ranges)
