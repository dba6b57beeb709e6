"""Sobol indices: which uncertainty drives the life with temperature."""

import math

import numpy as np
from scipy import special

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray
from simulate.monte_carlo.many_lives import Lives, Problem, simulate_lives
from simulate.monte_carlo.sampling import SENSITIVITY, run_rng
from simulate.monte_carlo.workers import Workers
from simulate.results.monte_carlo import SensitivityIndex
from simulate.sampling.importance import sobol_points

_SN_SCATTER = Message("sensitivity.sn-scatter", "S-N scatter")
_MINER_LIMIT = Message("sensitivity.miner-limit", "Miner limit")
_WEATHER_AND_TRAFFIC = Message("sensitivity.weather-and-traffic", "weather and traffic")
_FEWEST_ROWS = 64
_MOST_ROWS = 1024
# Lives are clipped to these, so that an endless one has a logarithm.
_LIFE_LIMITS_YEARS = (1e-2, 1e6)
_RESAMPLES = 200


def rows_for(lives: int) -> int:
    """The rows in each of Saltelli's two samples: `lives` raised to a power of two, within limits."""
    power_of_two = 2 ** math.ceil(math.log2(lives))
    return min(max(power_of_two, _FEWEST_ROWS), _MOST_ROWS)


def _log_lives(lives: Lives, ranks: FloatArray) -> FloatArray:
    """The logarithm of each trial's life in years, with temperature.

    `ranks` has a row for each trial, and two columns: the rank of its S-N scatter and that of its Miner limit.
    """
    allowances = [limit.at_ranks(*row[:, None]) for (_, limit), row in zip(lives.outcomes, ranks, strict=True)]
    years = lives.curves("with_thermal").lives_years(np.array(allowances), ranks[:, :1])
    return np.log(np.clip(years[:, 0], *_LIFE_LIMITS_YEARS))


def sobol_indices(problem: Problem, workers: Workers) -> list[SensitivityIndex]:
    """The Sobol indices of the logarithm of life, by Saltelli's scheme (2010). Empty if all lives are equally long.

    Two independent samples are simulated. Then each source of scatter in turn takes its values from the second
    sample, while all others keep those of the first.
    """
    inputs = len(problem.uncertain)
    rows = rows_for(problem.settings.lives)
    rng = run_rng(problem.settings.seed, SENSITIVITY)
    # Columns: the inputs, S-N scatter, the Miner limit. A trial's number stands for its weather and traffic.
    first_ranks, second_ranks = np.split(sobol_points(rng, rows, 2 * (inputs + 2)), 2, axis=1)
    first_numbers = np.arange(rows)
    second_numbers = rows + first_numbers

    def simulate(numbers: IntArray, ranks: FloatArray) -> Lives:
        # The errors come from resampling rows, which must therefore share no weather.
        return simulate_lives(problem, numbers, special.ndtri(ranks[:, :inputs]), workers, independent=True)

    first_lives = simulate(first_numbers, first_ranks)
    mixed_logs = {}
    for column, key in enumerate([*problem.uncertain, _SN_SCATTER, _MINER_LIMIT]):
        ranks = first_ranks.copy()
        ranks[:, column] = second_ranks[:, column]
        lives = simulate(first_numbers, ranks) if column < inputs else first_lives
        mixed_logs[key] = _log_lives(lives, ranks[:, inputs:])
    mixed_logs[_WEATHER_AND_TRAFFIC] = _log_lives(simulate(second_numbers, first_ranks), first_ranks[:, inputs:])
    first_logs = _log_lives(first_lives, first_ranks[:, inputs:])
    second_logs = _log_lives(simulate(second_numbers, second_ranks), second_ranks[:, inputs:])
    # A source that changes nothing is listed only if the user asked for it.
    mixed_logs = {
        key: logs for key, logs in mixed_logs.items() if key in problem.uncertain or (logs != first_logs).any()
    }
    if np.ptp([first_logs, second_logs]) == 0 or not mixed_logs:
        return []
    return _bootstrapped_indices(first_logs, second_logs, mixed_logs, rng)


def _bootstrapped_indices(
    first_logs: FloatArray, second_logs: FloatArray, mixed_logs: dict[str, FloatArray], rng: np.random.Generator
) -> list[SensitivityIndex]:
    """The indices of each key of `mixed_logs`, with standard errors from resampling the rows.

    Each array holds the logarithm of life for each row of Saltelli's scheme.
    """
    from scipy import stats  # Slow to import

    rows = first_logs.size

    def indices(chosen: IntArray) -> FloatArray:
        """Return the Sobol indices of the chosen rows of the sample, with the axes [first-order or total, key]."""
        table = {"f_A": first_logs[None, chosen], "f_B": second_logs[None, chosen]}
        # scipy fails on a single input, so a last one that changes nothing is added.
        table["f_AB"] = np.array([*mixed_logs.values(), first_logs])[:, None, chosen]
        sobol = stats.sobol_indices(func=table, n=rows)  # type: ignore[arg-type]
        return np.reshape([sobol.first_order, sobol.total_order], (2, -1))[:, :-1]

    first_order, total = indices(np.arange(rows))
    resampled = [indices(rng.integers(rows, size=rows)) for _ in range(_RESAMPLES)]
    first_order_errors, total_errors = np.std(resampled, axis=0)
    return [
        SensitivityIndex(
            key=key,
            first_order=first_order[column],
            first_order_standard_error=first_order_errors[column],
            total=total[column],
            total_standard_error=total_errors[column],
        )
        for column, key in enumerate(mixed_logs)
    ]
