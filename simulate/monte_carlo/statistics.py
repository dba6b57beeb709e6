"""The figures and tables that are read from a sample of lives."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from scipy import special

from simulate.inputs import FloatArray
from simulate.monte_carlo import sampling
from simulate.monte_carlo.conditioning import WeightedLives
from simulate.monte_carlo.damage_curves import DamageCurves
from simulate.monte_carlo.many_lives import Problem
from simulate.monte_carlo.reliability import Reliability, ratio_estimate
from simulate.monte_carlo.sampling import Sample
from simulate.monte_carlo.settings import MonteCarlo
from simulate.results.base import CASES, Case, finite
from simulate.results.monte_carlo import CaseResult, Estimate, Percentiles

_LEVELS = np.array([0.05, 0.5, 0.95])
# Pairs of a life and a limit that the distributions of life are read from
_PAIRS = 32_768


def _percentiles(values: FloatArray) -> Percentiles:
    """The 5th, 50th and 95th percentile as a result, in which an infinite one is None."""
    return Percentiles(p05=finite(values[0]), p50=finite(values[1]), p95=finite(values[2]))


@dataclass(frozen=True, eq=False)
class PairedLives:
    """The life of each trial at evenly spread damage limits, which are the same in its three cases.

    The first limit of a trial is a random draw, and gives the one life that is reported for that trial.
    """

    # With the axes trial and limit
    years: dict[Case, FloatArray]
    weights: FloatArray

    @classmethod
    def of(cls, cases: dict[Case, Reliability], seed: int) -> "PairedLives":
        """Spread damage limits evenly from a random start in each trial, and find the lives at them in each case."""
        real_member = cases["with_thermal"]
        weights = real_member.sample.weights
        rng = sampling.run_rng(seed, sampling.LIMITS)
        limits_per_trial = math.ceil(_PAIRS / weights.size)
        first_ranks = rng.random((weights.size, 1))
        ranks = (first_ranks + np.arange(limits_per_trial) / limits_per_trial) % 1
        allowances = real_member.limits.at_ranks(np.maximum(ranks, 1e-12))
        years = {case: reliability.curves.lives_years(allowances, ranks) for case, reliability in cases.items()}
        return cls(years, weights)

    def _quantiles(self, years: FloatArray, levels: FloatArray) -> FloatArray:
        """The weighted quantiles at `levels` of all `years`, which have the axes trial and limit."""
        weights = np.repeat(self.weights, years.shape[1])
        return np.quantile(years.ravel(), levels, method="inverted_cdf", weights=weights)

    def life_reduction(self) -> Percentiles:
        """Percentiles of the years of life that temperature takes away. Two endless lives differ by zero."""
        without = self.years["without_thermal"]
        with_thermal = self.years["with_thermal"]
        lost_years = np.subtract(without, with_thermal, out=np.zeros_like(without), where=without != with_thermal)
        return _percentiles(self._quantiles(lost_years, _LEVELS))

    def distribution(self) -> pd.DataFrame:
        """A table of finite lives in years for each case, with the probability that the life is shorter."""
        levels = special.ndtr(np.linspace(-3, 3, 61))
        table = pd.concat(
            pd.DataFrame({"case": case, "life_years": self._quantiles(years, levels), "probability": levels})
            for case, years in self.years.items()
        )
        return table[np.isfinite(table["life_years"])].reset_index(drop=True)


def case_result(
    settings: MonteCarlo, bulk: Reliability, tail: Reliability, trial_lives_years: FloatArray, shared_error: float
) -> tuple[CaseResult, pd.DataFrame]:
    """The figures of one case, and its table of damage and failure probability by year.

    Damage and lives come from `bulk`, and probabilities from `tail`, which may have further trials.
    `shared_error` is a relative error of the damage that all trials have in common.
    """
    years = np.arange(1.0, settings.years + 1)
    damage = bulk.curves.reported(years)
    yearly_damage = damage[:, -1:] / settings.years
    mean_damage, damage_error = ratio_estimate(yearly_damage, np.ones(len(damage)), bulk.sample.groups)
    damage_error = np.hypot(damage_error, shared_error * mean_damage)

    lives_years, life_errors = bulk.years_to(_LEVELS)
    finite_lives_years = np.where(np.isfinite(lives_years), lives_years, 0.0)
    life_errors = np.hypot(life_errors, shared_error * finite_lives_years)

    target_probability = special.ndtr(np.full(1, -settings.target_reliability_index, np.float64))
    target_years, target_error = tail.years_to(target_probability)
    if np.isinf(target_years[0]):
        target_resolved = not tail.sample.has_uncertain_inputs
    else:
        target_resolved = bool(tail.at(target_years)["resolved"].iloc[0])

    probabilities = tail.at(years)
    last = probabilities.iloc[-1]
    result = CaseResult(
        damage_per_year=mean_damage[0],
        damage_per_year_standard_error=finite(damage_error[0]),
        life_years=_percentiles(lives_years),
        life_years_standard_error=_percentiles(life_errors),
        failure_probability=last["failure_probability"],
        failure_probability_interval=(last["failure_probability_low"], last["failure_probability_high"]),
        failure_probability_resolved=bool(last["resolved"]),
        reliability_index=finite(last["reliability_index"]),
        reliability_index_standard_error=finite(last["reliability_index_standard_error"]),
        target_index_year=finite(target_years[0]),
        target_index_year_standard_error=finite(target_error[0]),
        target_index_resolved=target_resolved,
        lives_extrapolated=int((trial_lives_years > settings.years).sum()),
    )
    p05, p50, p95 = np.quantile(damage, _LEVELS, axis=0)
    damages = pd.DataFrame({"year": years.astype(np.int64), "damage_p05": p05, "damage_p50": p50, "damage_p95": p95})
    return result, pd.concat([damages, probabilities], axis=1)


def damage_increase(curves: dict[Case, DamageCurves], main: Sample, years: int) -> Estimate:
    """The percentage that temperature adds to the mean damage after `years`. None if only temperature does damage."""
    end_years = np.array([float(years)])
    without = curves["without_thermal"].reported(end_years)
    with_thermal = curves["with_thermal"].reported(end_years)
    if not without.any():
        if with_thermal.any():
            return Estimate(mean=None, standard_error=None)
        return Estimate(mean=0, standard_error=0)
    only_rounding = np.isclose(with_thermal, without, rtol=1e-12, atol=0)
    added = np.where(only_rounding, 0.0, with_thermal - without)
    mean, error = ratio_estimate(100 * added, without[:, 0], main.groups)
    return Estimate(mean=finite(mean[0]), standard_error=finite(error[0]))


def every_life(problem: Problem, main: WeightedLives, paired: PairedLives) -> xr.Dataset:
    """A dataset with each main trial's damage, life and largest range by case, and its weight and inputs."""
    years = problem.settings.years
    lives_years = np.column_stack([paired.years[case][:, 0] for case in CASES])
    damage = np.hstack([main.curves[case].reported(np.array([float(years)])) for case in CASES])
    inputs = problem.values_at(main.sample.scores)
    largest_mpa = np.array([life.largest_range_mpa for life, _ in main.lives.outcomes])
    return xr.Dataset(
        {
            "damage_per_year": (("life", "case"), damage / years),
            "life_years": (("life", "case"), lives_years),
            "largest_range_mpa": (("life", "case"), largest_mpa),
            "extrapolated": (("life", "case"), lives_years > years),
            "weight": ("life", paired.weights),
            **{key: ("life", inputs[:, column]) for column, key in enumerate(problem.uncertain)},
        },
        coords={"life": np.arange(len(damage)), "case": list(CASES)},
    )
