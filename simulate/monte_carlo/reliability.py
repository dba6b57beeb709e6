"""Failure probability, reliability index and life percentiles, each with its sampling error."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from simulate.inputs import BoolArray, FloatArray, IntArray
from simulate.monte_carlo.damage_curves import DamageCurves, Limits
from simulate.monte_carlo.sampling import Sample

# A probability is resolved when this many lives carry it and its interval lies within this factor of it.
_LEAST_EFFECTIVE_LIVES = 8
_WIDEST_FACTOR = 2.0
# With uncertain inputs, the tail lives do not reach probabilities below this.
_LEAST_RESOLVED = 1e-8
# Lives are sought between these, and one past the second is endless.
_SHORTEST_YEARS = 1e-6
_ENDLESS_YEARS = 1e15
_BISECTIONS = 28


def ratio_estimate(numerators: FloatArray, denominators: FloatArray, groups: IntArray) -> tuple[FloatArray, FloatArray]:
    """The sum of each column of `numerators` over the sum of `denominators`, and the standard error of that ratio.

    Each row is a trial, and `groups` gives its independent group. From a single group the error is NaN.
    """
    group_count = int(groups.max()) + 1
    total = denominators.sum()
    ratio = numerators.sum(axis=0) / total
    residuals = numerators - np.outer(denominators, ratio)
    if group_count < groups.size:
        residuals = np.column_stack([np.bincount(groups, column) for column in residuals.T])
    bessel_correction = group_count / (group_count - 1) if group_count > 1 else np.nan
    spread = np.sqrt((residuals**2).sum(axis=0) * bessel_correction)
    return ratio, spread / total


def reliability_index(failure_probability: FloatArray) -> FloatArray:
    """The reliability index: minus the inverse normal of the failure probability (EN 1990, C.1)."""
    return -special.ndtri(failure_probability)


@dataclass(frozen=True, eq=False)
class Reliability:
    """The failure probability of one case. Given a trial's damage curve, its chance of failure is exact."""

    curves: DamageCurves
    limits: Limits
    sample: Sample
    # Cycles a year and the damage of one, of loads too rare for the lives to have met
    unmet: Sequence[tuple[float, float]] = ()

    def _chances(self, times_years: FloatArray) -> FloatArray:
        """The chance that each trial has failed by each time, with the axes trial and time."""
        return self.curves.chances(self.limits, times_years)

    def _unmet_chance(self, times_years: FloatArray, probability: FloatArray) -> FloatArray:
        """What meeting one of the loads that no trial met would add to the failure `probability` at each time."""
        added = np.zeros(times_years.size)
        for per_year, damage in self.unmet:
            with_one_more, _ = self._estimate(self.curves.chances(self.limits, times_years, damage))
            added += per_year * times_years * np.maximum(with_one_more - probability, 0.0)
        return added

    def _estimate(self, chances: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The weighted mean of `chances` (axes trial and time) at each time, and its standard error."""
        weights = self.sample.weights
        probability, error = ratio_estimate(weights[:, None] * chances, weights, self.sample.groups)
        return np.minimum(probability, 1.0), error

    @property
    def _t_95(self) -> float:
        """Student's t for a two-sided 95 % interval, from the sample's independent groups."""
        return float(special.stdtrit(max(self.sample.groups.max(), 1), 0.975))

    def by(self, years: float) -> float:
        """The probability of failure within so many years."""
        probability, _ = self._estimate(self._chances(np.array([float(years)])))
        return float(probability[0])

    def at(self, times_years: FloatArray) -> pd.DataFrame:
        """A table by these rising times of the failure probability, its 95 % interval and the index."""
        chances = self._chances(times_years)
        probability, error = self._estimate(chances)
        low, high = self._interval(probability, error, widest_logit=50)
        high = np.minimum(high + self._unmet_chance(times_years, probability), 1.0)
        is_narrow = high <= _WIDEST_FACTOR * probability
        resolved = self._is_carried(chances, probability) & is_narrow & (not self._is_bound)

        high = np.where(resolved, high, np.minimum(high + self._unseen_chance(times_years[-1]), 1.0))
        # What has not failed by a later date has not failed by an earlier one.
        least_later_high = np.minimum.accumulate(high[::-1])[::-1]
        high = np.where(resolved, high, np.maximum(least_later_high, probability))
        low = np.where(resolved, low, 0.0)
        # The rule of three, where every trial has failed
        low = np.where(probability == 1, max(1 - 3 / self.sample.weights.size, 0.0), low)

        with np.errstate(divide="ignore", invalid="ignore"):
            index = reliability_index(probability)
            index_error = error * np.sqrt(2 * np.pi) * np.exp(np.minimum(index**2 / 2, 700))
        return pd.DataFrame(
            {
                "failure_probability": probability,
                "failure_probability_low": low,
                "failure_probability_high": high,
                "resolved": resolved,
                "reliability_index": index,
                "reliability_index_standard_error": np.where(np.isfinite(index), index_error, np.nan),
                "annual_failure_probability": self._annual_probability(times_years, probability),
            }
        )

    def _interval(
        self, probability: FloatArray, error: FloatArray, widest_logit: float
    ) -> tuple[FloatArray, FloatArray]:
        """The low and the high end of the 95 % interval of each probability, from its standard error.

        It is found on the logit scale, where it cannot leave 0 to 1 and allows for the skew.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            half_width = np.nan_to_num(self._t_95 * error / (probability * (1 - probability)))
        half_width = np.minimum(half_width, widest_logit)
        logit = special.logit(probability)
        return special.expit(logit - half_width), special.expit(logit + half_width)

    def _is_carried(self, chances: FloatArray, probability: FloatArray) -> BoolArray:
        """Whether enough trials contribute to the probability at each time. `chances` has the axes trial and time."""
        weights = self.sample.weights
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = weights[:, None] * chances / (probability * weights.sum())
            effective_lives = np.nan_to_num(1 / (shares**2).sum(axis=0))
        if self.sample.has_uncertain_inputs:
            return (effective_lives >= _LEAST_EFFECTIVE_LIVES) & (probability >= _LEAST_RESOLVED)
        # Weather and traffic alone differ little between trials, so a few that agree are enough.
        return effective_lives >= np.clip(0.9 * weights.size, 1.8, _LEAST_EFFECTIVE_LIVES)

    @property
    def _is_bound(self) -> bool:
        """Whether every trial is proven unlimited, so that the probability is a bound that no more would move."""
        failing_shares = self.curves.failing_shares
        return bool((failing_shares < 1).all() and failing_shares.any())

    def _unseen_chance(self, years: float) -> float:
        """How likely a trial can be that is worse after `years` than any that was drawn, by the rule of three."""
        if self._is_bound and not self.sample.has_uncertain_inputs:
            return 0.0
        weights = self.sample.weights
        damage = self.curves.at(np.array([years]))[:, 0]
        worst = np.where(weights > 0, damage, 0.0).argmax()
        return float(3 * weights[worst] / weights.sum())

    def _annual_probability(self, times_years: FloatArray, probability: FloatArray) -> FloatArray:
        """The chance of failure in the year up to each time, given survival until then. NaN once all have failed."""
        year_before, _ = self._estimate(self._chances(np.maximum(times_years - 1, 0.0)))
        annual = np.clip((probability - year_before) / np.maximum(1 - year_before, 1e-300), 0.0, 1.0)
        return np.where(year_before < 1 - 1e-9, annual, np.nan)

    def _times(self, probabilities: FloatArray) -> FloatArray:
        """The years at which failure reaches each probability, by bisection of their logarithm. Infinite if never."""
        weights = self.sample.weights[:, None] / self.sample.weights.sum()
        log_early = np.full(probabilities.size, np.log(_SHORTEST_YEARS))
        log_late = np.full(probabilities.size, np.log(_ENDLESS_YEARS))
        for _ in range(_BISECTIONS):
            log_middle = (log_early + log_late) / 2
            failed = (weights * self._chances(np.exp(log_middle))).sum(axis=0)
            reached = failed >= probabilities * (1 - 1e-12)
            log_early = np.where(reached, log_early, log_middle)
            log_late = np.where(reached, log_middle, log_late)
        years = np.exp(log_late)
        years[years < 1.01 * _SHORTEST_YEARS] = 0.0
        years[years > 0.99 * _ENDLESS_YEARS] = np.inf
        return years

    def years_to(self, probabilities: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The years at which failure reaches each probability (infinite if never), and their standard errors."""
        years = self._times(probabilities)
        _, error = self._estimate(self._chances(np.minimum(years, _ENDLESS_YEARS)))
        # The interval of the probability, carried over to time
        low, high = self._interval(probabilities, error, widest_logit=10)
        early_years, late_years = self._times(np.concatenate([low, high])).reshape(2, -1)
        with np.errstate(invalid="ignore"):
            error_years = (late_years - early_years) / (2 * 1.96)
        return years, np.where(np.isnan(error), np.nan, error_years)
