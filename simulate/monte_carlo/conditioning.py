"""Weights a sample of lives by what is known: the detail has no through crack, and inspections found nothing."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simulate.fatigue.damage_limit import DamageLimits
from simulate.monte_carlo.damage_curves import DamageCurves
from simulate.monte_carlo.inspections import Inspected
from simulate.monte_carlo.many_lives import Lives
from simulate.monte_carlo.reliability import Reliability
from simulate.monte_carlo.sampling import GROUPS, Sample
from simulate.monte_carlo.survivors import Survivors
from simulate.results.base import CASES, Case


@dataclass(frozen=True, eq=False)
class WeightedLives:
    """Simulated trials, with the sample of inputs behind them and the inspections that weight them."""

    lives: Lives
    sample: Sample
    inspected: Inspected

    @cached_property
    def limits(self) -> DamageLimits:
        """The distribution of each trial's damage limit, before anything is known."""
        return self.lives.limits()

    @cached_property
    def curves(self) -> dict[Case, DamageCurves]:
        """The trials' damage against time, for each case."""
        return {case: self.lives.curves(case) for case in CASES}

    @cached_property
    def survivors(self) -> Survivors:
        """The damage limits that remain likely, given no through crack and no find at an inspection."""
        return Survivors(self.limits, self.curves["with_thermal"], self.inspected)

    @property
    def has_past(self) -> bool:
        """Whether there is anything to give credit for: damage before the repair, or an inspection."""
        return bool(self.limits.prior.any() or self.inspected.found_nothing)

    def survival(self, years: float) -> float:
        """The chance of no through crack by so many years after the repair, before anything is known."""
        chances = self.curves["with_thermal"].chances(self.limits, np.array([years]))[:, 0]
        return 1 - float(np.average(chances, weights=self.sample.weights))

    def reliability(self, case: Case, *, conditioned: bool) -> Reliability:
        """The failure probabilities of one case. If `conditioned`, survival and inspections get credit."""
        if not conditioned:
            return Reliability(self.curves[case], self.limits, self.sample)
        curves = replace(self.curves[case], since_years=self.inspected.last_known_years)
        sample = replace(self.sample, weights=self.sample.weights * self.survivors.weights)
        return Reliability(curves, self.survivors, sample)

    def at_most(self, count: int) -> "WeightedLives":
        """About `count` of the trials at most, taken at even steps within each group so that they stand for all."""
        sample = self.sample
        step = math.ceil(len(sample.weights) / count)
        if step == 1:
            return self
        # The groups take turns, so whole rounds of them are kept.
        rounds = np.arange(len(sample.weights)) // GROUPS
        kept = np.flatnonzero(rounds % step == 0)
        thinned_sample = Sample(sample.scores[kept], sample.groups[kept], sample.weights[kept])
        thinned_lives = Lives(self.lives.dates_years, [self.lives.outcomes[index] for index in kept])
        return WeightedLives(thinned_lives, thinned_sample, self.inspected)
