"""Multiple importance sampling of standard normal scores, for probabilities that come from rare inputs.

Some points are drawn as usual, and others about shifted centres. Each point is then weighted against the mixture
of all those densities (Veach and Guibas, 1995, the balance heuristic).
"""

import math

import numpy as np
from scipy import special

from simulate.inputs import FloatArray


def sobol_points(rng: np.random.Generator, count: int, dimensions: int) -> FloatArray:
    """Scrambled Sobol points strictly between 0 and 1, with the axes point and dimension."""
    from scipy.stats import qmc  # Slow to import, and only uncertain inputs need it

    engine = qmc.Sobol(dimensions, rng=rng)
    return engine.random_base2(math.ceil(math.log2(count)))[:count] + 2.0**-31


def normal_scores(rng: np.random.Generator, count: int, dimensions: int) -> FloatArray:
    """Standard normal scores at scrambled Sobol points, with the axes point and dimension."""
    return special.ndtri(sobol_points(rng, count, dimensions))


def fitted_plane(scores: FloatArray, values: FloatArray) -> tuple[FloatArray, float]:
    """The least-squares plane through a value at each row of `scores`: its slopes, and its value at the origin."""
    terms = np.column_stack([scores, np.ones(len(scores))])
    coefficients = np.linalg.lstsq(terms, values)[0]
    return coefficients[:-1], float(coefficients[-1])


def mixture_density(scores: FloatArray, shifts: FloatArray, unshifted: int, per_shift: int) -> FloatArray:
    """How densely a mixture draws each row of `scores`, over the standard normal density. A weight is its inverse.

    The mixture has `unshifted` points about the origin, and `per_shift` points about each shift. `shifts` is one
    vector, or has a row for each shift. The density about a shift c is exp(x.c - c.c / 2) times the standard one.
    """
    if shifts.ndim == 1:
        ratios = np.exp(scores @ shifts - shifts @ shifts / 2)
    else:
        ratios = np.exp(scores @ shifts.T - (shifts**2).sum(axis=1) / 2).sum(axis=1)
    return unshifted + per_shift * ratios
