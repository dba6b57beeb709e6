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
    """Among `exceedance_edges()`: the float's exponent and leading bits are its place."""
    return np.uint64((np.float64(rank).view(np.int64) >> (52 - BITS)) - ((1023 - _OCTAVES) << BITS))


@kernel()
def _interpolate(values_at_edges: FloatArray, ranks: FloatArray, values: FloatArray) -> None:
    trailing = (1 << (52 - BITS)) - 1
    for i in range(ranks.size):
        rank = min(max(ranks[i], _LEAST_RANK), 1 - 2.0**-53)
        cell = _interval_of(rank)
        share = (np.float64(rank).view(np.int64) & trailing) * (1 / (trailing + 1))
        values[i] = values_at_edges[cell] + share * (values_at_edges[cell + np.uint64(1)] - values_at_edges[cell])


def interpolate(values_at_edges: FloatArray, ranks: FloatArray) -> FloatArray:
    """Linearly, in a table over `exceedance_edges()`."""
    _interpolate(values_at_edges, ranks, values := np.empty(ranks.size))
    return values


@kernel()
def _pick(
    cumulative: FloatArray, ranks: FloatArray, least: float, per_slot: float, guide: NDArray[np.uint32], out: IntArray
) -> None:
    """`guide` comes as zeros, and is made to hold the first index that each even slot of ranks can need."""
    one, last_slot = np.uint64(1), guide.size - 2
    for index in range(cumulative.size - 1):
        guide[np.uint64(min(int((cumulative[index] - least) * per_slot), last_slot) + 1)] = index + 1
    first = guide[0]
    for slot in range(guide.size):
        guide[slot] = first = max(first, guide[slot])
    for i in range(ranks.size):
        own = np.uint64(min(int((ranks[i] - least) * per_slot), last_slot))
        low, high = np.uint64(guide[own]), np.uint64(guide[own + one])
        # Most slots hold one step at most, which this passes without a branch.
        low += np.uint64((cumulative[low] <= ranks[i]) & (low < high))
        while (cumulative[low] <= ranks[i]) & (low < high):
            middle = (low + one + high) >> one
            low, high = (middle, high) if cumulative[middle - one] <= ranks[i] else (low, middle - one)
        out[i] = low


def pick(cumulative: FloatArray, ranks: FloatArray, low: float = 0.0, high: float = 1.0) -> IntArray:
    """For ranks from `low` to `high`, the first index at which `cumulative` is greater."""
    first, last = cumulative[:-1].searchsorted((low, high), "right")
    slots, picked = min(ranks.size // 2 + 1, _GUIDE_SLOTS), np.empty(ranks.size, np.int64)
    _pick(cumulative[first : last + 1], ranks, low, slots / (high - low), np.zeros(slots + 1, np.uint32), picked)
    picked += first
    return picked
