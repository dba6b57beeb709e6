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
_POINTS = 46_368
_STRIDE = 28_657
# This share of the points goes into the tail, evenly over its decades down to this probability.
_TAIL_SHARE = 0.2
_TAIL_PROBABILITY = 1e-12


class TruckTable(NamedTuple):
    """The most severe first: each truck's class, what multiplies its axle loads, and its chance."""

    kinds: IntArray
    factors: FloatArray
    chances: FloatArray

    def merged(self, class_ranges: FloatArray) -> "TruckTable":
        """The table with trucks of one class and nearly one weight as one row, from the largest range down."""
        steps = np.rint(np.log(np.maximum(self.factors, 1e-6)) / _STEP).astype(np.int64)
        _, firsts, cells = np.unique(self.kinds * 10**6 + steps, return_index=True, return_inverse=True)
        chances = np.bincount(cells, self.chances)
        kinds = self.kinds[firsts]
        factors = np.bincount(cells, self.chances * self.factors) / chances
        order = np.argsort(-factors * class_ranges[kinds], kind="stable")
        return TruckTable(kinds[order], factors[order], chances[order] / chances.sum())


def _of_one_class(factors: FloatArray, chances: FloatArray) -> TruckTable:
    """A merged table of one class with these factors and chances. A factor below zero counts as zero."""
    used = chances > 0
    table = TruckTable(np.zeros(used.sum(), np.int64), np.maximum(factors[used], 0.0), chances[used])
    return table.merged(np.ones(1))


@lru_cache(maxsize=64)
def _cells(varying: float | Distribution) -> TruckTable:
    """A number or a distribution as a table of one class, whose factors are its values."""
    return _of_one_class(*as_distribution(varying).cells())


def _multipliers(overloaded: Overloaded | None, dynamic_factor: float | Distribution) -> TruckTable:
    """A table of what multiplies a truck's weight: its overloading, if any, times its dynamic factor."""
    dynamic = _cells(dynamic_factor)
    if overloaded is None:
        return dynamic
    overload = _cells(overloaded.factor)
    # The last row is a truck that is not overloaded.
    factors = np.append(overload.factors, 1.0)
    chances = np.append(overloaded.share * overload.chances, 1 - overloaded.share)
    return _of_one_class(np.outer(factors, dynamic.factors).ravel(), np.outer(chances, dynamic.chances).ravel())


def _spread(table: TruckTable, stride: int) -> TruckTable:
    """The table resampled to one row for each point of the lattice, in the order that `stride` gives.

    Rare rows come more often than their chance, and their copies share that chance.
    """
    cumulative = np.cumsum(table.chances)
    depth_in_tail = np.log(np.maximum(cumulative, _TAIL_PROBABILITY)) / np.log(_TAIL_PROBABILITY)
    tilted = (1 - _TAIL_SHARE) * cumulative + _TAIL_SHARE * (1 - depth_in_tail)
    lattice = (np.arange(_POINTS) * stride % _POINTS + 0.5) / _POINTS
    rows = pick(tilted, lattice)
    # A row that no point meets gives its chance to the nearest that is met.
    met_rows, met_index, copies = np.unique(rows, return_inverse=True, return_counts=True)
    last_rows = np.append((met_rows[:-1] + met_rows[1:] - 1) // 2, -1)
    met_chances = np.diff(np.append(0.0, cumulative[last_rows]))
    return TruckTable(table.kinds[rows], table.factors[rows], (met_chances / copies)[met_index])


def truck_table(
    shares: FloatArray,
    weights: dict[int, Distribution],
    class_ranges: FloatArray,
    overloaded: Overloaded | None,
    dynamic_factor: float | Distribution,
) -> TruckTable:
    """The table of all single trucks of a fleet, with overloading and the dynamic factor.

    Each class has its share, a distribution of gross weight in kN if that varies, and the range that its axle loads
    give as they are.
    """
    fixed_kinds = np.setdiff1d(np.arange(shares.size), list(weights))
    parts = [TruckTable(fixed_kinds, np.ones(fixed_kinds.size), shares[fixed_kinds])]
    for kind, weight in weights.items():
        cells = _cells(weight)
        parts.append(TruckTable(cells.kinds + kind, cells.factors, shares[kind] * cells.chances))
    all_classes = TruckTable(
        kinds=np.concatenate([part.kinds for part in parts]),
        factors=np.concatenate([part.factors for part in parts]),
        chances=np.concatenate([part.chances for part in parts]),
    )
    static = _spread(all_classes.merged(class_ranges), 1)
    multipliers = _spread(_multipliers(overloaded, dynamic_factor), _STRIDE)
    paired = TruckTable(static.kinds, static.factors * multipliers.factors, static.chances * multipliers.chances)
    return paired.merged(class_ranges)
