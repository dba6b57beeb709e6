"""Sobol indices: which uncertainty drives the life with temperature."""

import math

import numpy as np
from scipy import special

from simulate.inputs import FloatArray
from simulate.monte_carlo.many_lives import Lives, Problem, simulate_lives
from simulate.monte_carlo.sampling import SENSITIVITY, run_rng, sobol_points
from simulate.monte_carlo.workers import Workers
from simulate.results.monte_carlo import SensitivityIndex

_FEWEST_ROWS, _MOST_ROWS = 64, 1024
# Lives are clipped to these, so that an endless one has a logarithm.
_LIFE_LIMITS_YEARS = (1e-2, 1e6)
_RESAMPLES = 200


def rows_for(lives: int) -> int:
    return min(max(2 ** math.ceil(math.log2(lives)), _FEWEST_ROWS), _MOST_ROWS)


def _log_lives(lives: Lives, ranks: FloatArray) -> FloatArray:
    damage = [limit.at_ranks(*row[:, None]) for (_, limit), row in zip(lives.outcomes, ranks, strict=True)]
    years = lives.curves("with_thermal").lives_years(np.array(damage), ranks[:, :1])
    return np.log(np.clip(years[:, 0], *_LIFE_LIMITS_YEARS))


def sobol_indices(problem: Problem, workers: Workers) -> list[SensitivityIndex]:
    """By Saltelli's scheme (2010), on the logarithm of life. Empty if all lives are equally long."""
    from scipy import stats  # Slow to import

    inputs, rows = len(problem.uncertain), rows_for(problem.settings.lives)
    rng = run_rng(problem.settings.seed, SENSITIVITY)
    # Columns: the inputs, S-N scatter, the Miner limit. A life's number stands for its weather and traffic.
    first, second = np.split(sobol_points(rng, rows, 2 * (inputs + 2)), 2, axis=1)
    first_numbers, second_numbers = np.arange(rows), rows + np.arange(rows)

    def simulate(numbers: np.ndarray, ranks: FloatArray) -> Lives:
        return simulate_lives(problem, numbers, special.ndtri(ranks[:, :inputs]), workers)

    first_lives = simulate(first_numbers, first)
    mixed = {}
    for column, key in enumerate([*problem.uncertain, "S-N scatter", "Miner limit"]):
        ranks = first.copy()
        ranks[:, column] = second[:, column]
        lives = simulate(first_numbers, ranks) if column < inputs else first_lives
        mixed[key] = _log_lives(lives, ranks[:, inputs:])
    mixed["weather and traffic"] = _log_lives(simulate(second_numbers, first), first[:, inputs:])
    of_first = _log_lives(first_lives, first[:, inputs:])
    of_second = _log_lives(simulate(second_numbers, second), second[:, inputs:])
    mixed = {key: logs for key, logs in mixed.items() if key in problem.uncertain or (logs != of_first).any()}
    if np.ptp([of_first, of_second]) == 0 or not mixed:
        return []

    def indices(chosen: np.ndarray) -> FloatArray:
        table = {"f_A": of_first[None, chosen], "f_B": of_second[None, chosen]}
        # scipy fails on a single input, so a last one that changes nothing is added.
        table["f_AB"] = np.array([*mixed.values(), of_first])[:, None, chosen]
        found = stats.sobol_indices(func=table, n=rows)  # type: ignore[arg-type]
        return np.reshape([found.first_order, found.total_order], (2, -1))[:, :-1]

    best = indices(np.arange(rows))
    errors = np.std([indices(rng.integers(rows, size=rows)) for _ in range(_RESAMPLES)], axis=0)
    return [
        SensitivityIndex(
            key=key,
            first_order=best[0, i],
            first_order_standard_error=errors[0, i],
            total=best[1, i],
            total_standard_error=errors[1, i],
        )
        for i, key in enumerate(mixed)
    ]
