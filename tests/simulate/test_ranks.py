import numpy as np
import pytest

from simulate.sampling.ranks import pick


@pytest.mark.parametrize("size", [0, 1, 7, 50_000])
@pytest.mark.parametrize(("low", "high"), [(0.0, 1.0), (0.0, 1e-4), (0.2, 0.25), (0.9, 4.0)])
@pytest.mark.parametrize("kinds", [1, 3, 20_000])
def test_picking_equals_a_binary_search(size, low, high, kinds):
    rng = np.random.default_rng(size)
    counts = np.sort(rng.lognormal(0, 4, kinds)) * (rng.random(kinds) < 0.8) + (np.arange(kinds) == kinds - 1)
    cumulative = np.cumsum(counts) / counts.sum()
    on_steps = cumulative[(low <= cumulative) & (cumulative <= high)][:size]
    ranks = np.concatenate([rng.uniform(low, high, size), on_steps, [low, high][:size]])
    expected = np.minimum(np.searchsorted(cumulative, ranks, "right"), kinds - 1)
    np.testing.assert_array_equal(pick(cumulative, ranks, low, high), expected)
