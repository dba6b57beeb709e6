import numpy as np
import pytest
from scipy import stats

from simulate.sampling.importance import fitted_plane, mixture_density, normal_scores


@pytest.mark.parametrize("shifts", [np.array([3.0, -1.0]), np.array([[3.0, -1.0], [0.5, 2.0]])])
def test_the_mixtures_density_is_that_of_its_normal_distributions(shifts):
    scores = np.random.default_rng(1).normal(0, 2, (50, 2))
    shifted = sum(stats.multivariate_normal(shift).pdf(scores) for shift in np.atleast_2d(shifts))
    expected = 7 + 3 * shifted / stats.multivariate_normal(np.zeros(2)).pdf(scores)
    assert mixture_density(scores, shifts, unshifted=7, per_shift=3) == pytest.approx(expected)


def test_weighted_points_find_a_probability_that_plain_ones_never_meet():
    rng = np.random.default_rng(2)
    shift = np.array([3.0, 4.0])
    scores = np.vstack([normal_scores(rng, 4096, 2), normal_scores(rng, 4096, 2) + shift])
    weights = 1 / mixture_density(scores, shift, unshifted=4096, per_shift=4096)
    fails = scores @ shift / 5 > 5
    assert weights[fails].sum() == pytest.approx(stats.norm.sf(5), rel=0.05)


def test_a_plane_is_recovered():
    scores = normal_scores(np.random.default_rng(3), 16, 2)
    slopes, at_origin = fitted_plane(scores, 4 + scores @ [2, -3])
    assert [*slopes, at_origin] == pytest.approx([2, -3, 4])
