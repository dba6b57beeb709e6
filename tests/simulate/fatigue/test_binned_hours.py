"""Hours in bins, against numpy's histogram and against the mean that sharing must keep."""

import numpy as np
import pytest

from simulate.fatigue.binned_hours import hours_by_year, hours_shared_between_levels


def test_each_year_is_its_own_histogram():
    rng = np.random.default_rng(0)
    bins, weights = rng.integers(0, 7, (3, 50)), rng.random((3, 50))
    plain, weighted = hours_by_year(bins, 9), hours_by_year(bins, 9, weights)
    for year in range(3):
        assert plain[year].tolist() == np.histogram(bins[year], np.arange(10))[0].tolist()
        assert weighted[year] == pytest.approx(np.histogram(bins[year], np.arange(10), weights=weights[year])[0])


def test_sharing_keeps_the_total_and_the_mean_even_at_the_top_level():
    positions, weights = np.array([[2.25, 4.0], [0.0, 0.5]]), np.array([[4.0, 1.0], [1.0, 2.0]])
    assert hours_shared_between_levels(positions, 5, weights).tolist() == [[0, 0, 3, 1, 1], [2, 1, 0, 0, 0]]
