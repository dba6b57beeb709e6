"""How many hours the steel spends at each temperature, or at each thermal stress."""

import numpy as np
from numpy.typing import NDArray

from simulate.inputs import FloatArray, IntArray


def hours_in_bins(
    bins: NDArray[np.integer], groups: IntArray, n_groups: int, n_bins: int, weights: FloatArray | None = None
) -> FloatArray:
    """Count the hours that fall in each bin, with the axes group and bin.

    `bins` holds each hour's bin, from 0 to `n_bins` - 1. `groups` holds each hour's group, such as its year, and is
    broadcast against `bins`. `weights` has one value for each hour, and without it each hour counts as 1.
    """
    cells = (bins + n_bins * groups).ravel()
    flat_weights = None if weights is None else weights.ravel()
    hours = np.bincount(cells, flat_weights, n_groups * n_bins)
    return hours.reshape(n_groups, n_bins).astype(np.float64, copy=False)


def hours_by_year(bins: IntArray, n_bins: int, weights: FloatArray | None = None) -> FloatArray:
    """Count the hours that fall in each bin, with the axes year and bin. `bins` has the axes year and hour."""
    n_years = len(bins)
    return hours_in_bins(bins, np.arange(n_years)[:, None], n_years, n_bins, weights)


def hours_shared_between_levels(positions: FloatArray, n_levels: int, weights: FloatArray) -> FloatArray:
    """Share each hour's weight between the two levels beside it, and sum the shares by year and level.

    `positions` and `weights` have the axes year and hour. An hour at the position 2.25 gives three quarters of its
    weight to level 2 and one quarter to level 3, which keeps the mean of the positions.
    """
    lower_levels = positions.astype(np.int64)
    upper_levels = np.minimum(lower_levels + 1, n_levels - 1)
    upper_weights = (positions - lower_levels) * weights
    at_lower = hours_by_year(lower_levels, n_levels, weights - upper_weights)
    at_upper = hours_by_year(upper_levels, n_levels, upper_weights)
    return at_lower + at_upper
