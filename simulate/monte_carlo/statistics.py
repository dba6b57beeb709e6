"""The figures and tables that are read from a sample of lives."""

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
    return Percentiles(p05=finite(values[0]), p50=finite(values[1]), p95=finite(values[2]))


@dataclass(frozen=True, eq=False)
class PairedLives:
    """Each life meets evenly spread limits, the same in its three cases. The first is "its own"."""

    # (lives, limits)
    years: dict[Case, FloatArray]
    weights: FloatArray

    @classmethod
    def of(cls, cases: dict[Case, Reliability], seed: int) -> "PairedLives":
        real, rng = cases["with_thermal"], sampling.run_rng(seed, sampling.LIMITS)
        weights = real.sample.weights
        each = -(-_PAIRS // weights.size)
        ranks = (rng.random((weights.size, 1)) + np.arange(each) / each) % 1
        allowances = real.limits.at_ranks(np.maximum(ranks, 1e-12))
        return cls({case: own.curves.lives_years(allowances, ranks) for case, own in cases.items()}, weights)

    def _quantiles(self, years: FloatArray, levels: FloatArray) -> FloatArray:
        return np.quantile(
            years.ravel(), levels, method="inverted_cdf", weights=np.repeat(self.weights, years.shape[1])
        )

    def life_reduction(self) -> Percentiles:
        without, with_thermal = self.years["without_thermal"], self.years["with_thermal"]
        lost_years = np.subtract(without, with_thermal, out=np.zeros_like(without), where=without != with_thermal)
        return _percentiles(self._quantiles(lost_years, _LEVELS))

    def distribution(self) -> pd.DataFrame:
        levels = special.ndtr(np.linspace(-3, 3, 61))
        table = pd.concat(
            pd.DataFrame({"case": case, "life_years": self._quantiles(years, levels), "probability": levels})
            for case, years in self.years.items()
        )
        return table[np.isfinite(table["life_years"])].reset_index(drop=True)


def case_result(
    settings: MonteCarlo, bulk: Reliability, tail: Reliability, own_years: FloatArray, shared_error: float
) -> tuple[CaseResult, pd.DataFrame]:
    """Lives come from `bulk`, and probabilities from `tail`, which may have further lives.

    `shared_error` is a relative error of the damage that all lives have in common.
    """
    years = np.arange(1.0, settings.years + 1)
    damage = bulk.curves.reported(years)
    mean, error = ratio_estimate(damage[:, -1:] / settings.years, np.ones(len(damage)), bulk.sample.groups)
    lives, life_errors = bulk.years_to(_LEVELS)
    error = np.hypot(error, shared_error * mean)
    life_errors = np.hypot(life_errors, shared_error * np.where(np.isfinite(lives), lives, 0.0))
    target, target_error = tail.years_to(special.ndtr(np.full(1, -settings.target_reliability_index, np.float64)))
    by_year = tail.at(years)
    last = by_year.iloc[-1]
    result = CaseResult(
        damage_per_year=mean[0],
        damage_per_year_standard_error=finite(error[0]),
        life_years=_percentiles(lives),
        life_years_standard_error=_percentiles(life_errors),
        failure_probability=last["failure_probability"],
        failure_probability_interval=(last["failure_probability_low"], last["failure_probability_high"]),
        failure_probability_resolved=bool(last["resolved"]),
        reliability_index=finite(last["reliability_index"]),
        reliability_index_standard_error=finite(last["reliability_index_standard_error"]),
        target_index_year=finite(target[0]),
        target_index_year_standard_error=finite(target_error[0]),
        target_index_resolved=bool(
            not tail.sample.scores.shape[1] if np.isinf(target[0]) else tail.at(target)["resolved"].iloc[0]
        ),
        lives_extrapolated=int((own_years > settings.years).sum()),
    )
    bands = dict(zip(("damage_p05", "damage_p50", "damage_p95"), np.quantile(damage, _LEVELS, axis=0), strict=True))
    return result, pd.concat([pd.DataFrame({"year": years.astype(np.int64), **bands}), by_year], axis=1)


def damage_increase(curves: dict[Case, DamageCurves], main: Sample, years: int) -> Estimate:
    without, with_thermal = (curves[case].reported(np.array([float(years)])) for case in CASES[1:])
    if not without.any():
        return Estimate(mean=None, standard_error=None) if with_thermal.any() else Estimate(mean=0, standard_error=0)
    added = np.where(np.isclose(with_thermal, without, rtol=1e-12, atol=0), 0.0, with_thermal - without)
    mean, error = ratio_estimate(100 * added, without[:, 0], main.groups)
    return Estimate(mean=finite(mean[0]), standard_error=finite(error[0]))


def every_life(problem: Problem, main: WeightedLives, paired: PairedLives) -> xr.Dataset:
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
