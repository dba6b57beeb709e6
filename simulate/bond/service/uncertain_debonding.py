"""The chance of sudden debonding, averaged over uncertain inputs."""

from collections.abc import Callable

import numpy as np
from scipy import special

from simulate.inputs import FloatArray
from simulate.sampling.importance import fitted_plane, mixture_density, normal_scores

# The draws are always the same, so no seed moves the probability.
_SEED = 0
_DRAWS_PER_ROUND = 32
# In standard deviations
_FARTHEST_SHIFT = 4.0

# For each case, the chance of sudden debonding by the end of each year
Debonding = dict[str, FloatArray]


def _shift_toward_failure(scores: FloatArray, chances: list[float]) -> FloatArray:
    """The normal scores of the inputs at which failure is likeliest, from its chance at each row of `scores`."""
    reliability_indices = -special.ndtri(np.clip(chances, 1e-14, 1 - 1e-14))
    slopes, central_index = fitted_plane(scores, reliability_indices)
    # With the index linear in the scores, the likeliest failure is where the sum of their squares is least.
    shift: FloatArray = -max(central_index, 0.0) * slopes / (1 + np.dot(slopes, slopes))
    distance = float(np.linalg.norm(shift))
    return shift * (_FARTHEST_SHIFT / max(distance, _FARTHEST_SHIFT))


def mean_debonding(debonding_at: Callable[[FloatArray], Debonding], n_inputs: int) -> Debonding:
    """Average `debonding_at`, which takes one standard normal score for each input, over all values of the inputs.

    A small probability comes from rare inputs. So a second round is drawn about the place to which the first one's
    slope points, and both are weighted against their mixture (multiple importance sampling).
    """
    rng = np.random.default_rng(_SEED)
    n_draws = _DRAWS_PER_ROUND * (1 + n_inputs // 8)
    plain_scores = normal_scores(rng, n_draws, n_inputs)
    draws = [debonding_at(scores) for scores in plain_scores]

    shift = _shift_toward_failure(plain_scores, [draw["with_thermal"][-1] for draw in draws])
    shifted_scores = normal_scores(rng, n_draws, n_inputs) + shift
    draws += [debonding_at(scores) for scores in shifted_scores]

    all_scores = np.vstack([plain_scores, shifted_scores])
    weights = 1 / mixture_density(all_scores, shift, unshifted=1, per_shift=1)
    means = {}
    for case in draws[0]:
        means[case] = np.average([draw[case] for draw in draws], axis=0, weights=weights).clip(0, 1)
    return means
