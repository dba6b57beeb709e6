"""Tables over a rank, which is a probability of being exceeded. They are finest where values are rarest."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from simulate.compiled.kernels import kernel
from simulate.inputs import FloatArray, IntArray

# Tables reach down to 2^-44, about 6e-14, with 2^BITS entries for each halving of the rank.
_OCTAVES = 44
_LEAST_RANK = 2.0**-_OCTAVES
BITS = 8
_GUIDE_SLOTS = 16_384


@lru_cache
def exceedance_edges() -> FloatArray:
    """Ranks from `_LEAST_RANK` up to 1, evenly spaced within each power of two."""
    steps = 1 + np.arange(2**BITS) / 2**BITS
    return np.append(np.outer(2.0 ** np.arange(-_OCTAVES, 0), steps).ravel(), 1.0)


@kernel(inner=True)
def _interval_of(rank: float) -> np.uint64:
    """The index of the interval of `exceedance_edges()` that holds a rank: its exponent and leading bits."""
    return np.uint64((np.float64(rank).view(np.int64) >> (52 - BITS)) - ((1023 - _OCTAVES) << BITS))


@kernel()
def _interpolate(values_at_edges: FloatArray, ranks: FloatArray, values: FloatArray) -> None:
    """Write into `values` the table `values_at_edges`, interpolated linearly at each rank."""
    trailing = (1 << (52 - BITS)) - 1
    for i in range(ranks.size):
        rank = min(max(ranks[i], _LEAST_RANK), 1 - 2.0**-53)
        cell = _interval_of(rank)
        # The float's remaining bits are the rank's place within its interval.
        share = (np.float64(rank).view(np.int64) & trailing) * (1 / (trailing + 1))
        values[i] = values_at_edges[cell] + share * (values_at_edges[cell + np.uint64(1)] - values_at_edges[cell])


def interpolate(values_at_edges: FloatArray, ranks: FloatArray) -> FloatArray:
    """The values at these ranks, interpolated linearly in a table over `exceedance_edges()`."""
    values = np.empty(ranks.size)
    _interpolate(values_at_edges, ranks, values)
    return values


@kernel()
def _pick(
    cumulative: FloatArray, ranks: FloatArray, least: float, per_slot: float, guide: NDArray[np.uint32], out: IntArray
) -> None:
    """Write into `out`, for each rank, the first index at which `cumulative` is greater.

    The ranks from `least` up are cut into even slots, `per_slot` of them for a unit of rank. `guide` comes as zeros,
    and is made to hold the first index that each slot can need, so that little is left to search.
    """
    one = np.uint64(1)
    last_slot = guide.size - 2
    for index in range(cumulative.size - 1):
        step_slot = min(int((cumulative[index] - least) * per_slot), last_slot)
        guide[np.uint64(step_slot + 1)] = index + 1
    first = guide[0]
    for slot in range(guide.size):
        first = max(first, guide[slot])
        guide[slot] = first
    for i in range(ranks.size):
        rank_slot = np.uint64(min(int((ranks[i] - least) * per_slot), last_slot))
        low = np.uint64(guide[rank_slot])
        high = np.uint64(guide[rank_slot + one])
        # Most slots hold one step at most, which this passes without a branch.
        low += np.uint64((cumulative[low] <= ranks[i]) & (low < high))
        while (cumulative[low] <= ranks[i]) & (low < high):
            middle = (low + one + high) >> one
            low, high = (middle, high) if cumulative[middle - one] <= ranks[i] else (low, middle - one)
        out[i] = low


def pick(cumulative: FloatArray, ranks: FloatArray, low: float = 0.0, high: float = 1.0) -> IntArray:
    """For each rank, the first index at which `cumulative` is greater. All ranks must lie from `low` to `high`."""
    first, last = cumulative[:-1].searchsorted((low, high), "right")
    slots = min(ranks.size // 2 + 1, _GUIDE_SLOTS)
    guide = np.zeros(slots + 1, np.uint32)
    picked = np.empty(ranks.size, np.int64)
    _pick(cumulative[first : last + 1], ranks, low, slots / (high - low), guide, picked)
    picked += first
    return picked
