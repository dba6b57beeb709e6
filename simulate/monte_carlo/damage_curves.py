"""Damage against time of many lives in one case, and the chance that each has failed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from simulate.inputs import FloatArray
from simulate.life.damage_history import final_slope, years_for_each_to_reach
from simulate.life.simulation import Life
from simulate.results.base import CASES, Case


class Limits(Protocol):
    """The distribution of the further damage that each life can take."""

    def failure_probability(self, damage: FloatArray) -> FloatArray:
        """The chance that each trial's limit is below its damage. Both have the axes trial and time."""
        ...

    def at_ranks(self, ranks: FloatArray) -> FloatArray:
        """The damage limits at cumulative probabilities `ranks`, which have a row for each trial."""
        ...


@dataclass(frozen=True, eq=False)
class DamageCurves:
    """Damage against time, straight between the dates and then on at the final rate. Each row is a trial."""

    dates_years: FloatArray
    damage: FloatArray
    final_rates: FloatArray
    # Under 1 where the test for unlimited life passes
    failing_shares: FloatArray
    # Whether the damage is shown. Without temperature it is wherever it counts with it, to compare like with like.
    shown: FloatArray
    # The cumulative hazard of a cracked plate's sudden fracture at each date; None without a crack
    hazard: FloatArray | None
    # The hazard at which each trial fractures
    fracture_hazards: FloatArray
    # For each trial, a row of shares of the damage at failure and a row of half-lengths in mm at those
    cracks: FloatArray | None
    # No fracture has come before this.
    since_years: float = 0.0

    @classmethod
    def of(cls, lives: Sequence[Life], case: Case, dates_years: FloatArray) -> "DamageCurves":
        """The curves of one case, gathered from simulated trials whose histories are given at `dates_years`."""
        index = CASES.index(case)
        histories = [life.history for life in lives]
        failing_shares = np.array([history.failing_shares for history in histories])
        shown = failing_shares[:, index] == 1
        if case == "without_thermal":
            shown |= failing_shares[:, CASES.index("with_thermal")] == 1
        hazards = [history.hazard[index] for history in histories if history.hazard is not None]
        has_crack = histories[0].crack is not None
        return cls(
            dates_years=dates_years,
            damage=np.array([history.damage[index] for history in histories]),
            final_rates=np.array([history.final_rates[index] for history in histories]),
            failing_shares=failing_shares[:, index],
            shown=shown.astype(np.float64),
            hazard=np.array(hazards) if hazards else None,
            fracture_hazards=np.array([life.fracture_hazard for life in lives]),
            cracks=np.array([history.crack for history in histories]) if has_crack else None,
        )

    def _read(self, values: FloatArray, final_rates: FloatArray, times_years: FloatArray) -> FloatArray:
        """Interpolate `values` (axes trial and date) at these times. Past the last date they rise at `final_rates`."""
        dates = self.dates_years
        within_years = np.minimum(times_years, dates[-1])
        after = np.clip(np.searchsorted(dates, within_years), 1, dates.size - 1)
        before = after - 1
        share = (within_years - dates[before]) / (dates[after] - dates[before])
        interpolated = values[:, before] * (1 - share) + values[:, after] * share
        return interpolated + np.outer(final_rates, times_years - within_years)

    def at(self, times_years: FloatArray) -> FloatArray:
        """The damage at these times, with the axes trial and time, even in trials whose life is unlimited."""
        return self._read(self.damage, self.final_rates, times_years)

    def hazard_at(self, times_years: FloatArray) -> FloatArray:
        """The cumulative hazard of fracture, with the axes trial and time. Without a crack, one row of zeros."""
        if self.hazard is None:
            return np.zeros((1, times_years.size))
        return self._read(self.hazard, final_slope(self.dates_years, self.hazard), times_years)

    def reported(self, times_years: FloatArray) -> FloatArray:
        """The damage at these times, with the axes trial and time. It is zero where the life is unlimited."""
        return self.shown[:, None] * self.at(times_years)

    def chances(self, limits: Limits, times_years: FloatArray, added_damage: float = 0.0) -> FloatArray:
        """The chance of failure by each time, from fatigue or from fracture, with the axes trial and time."""
        damage = self.at(times_years) + added_damage
        failing_shares = self.failing_shares[:, None]
        by_fatigue = np.minimum(limits.failure_probability(damage), failing_shares)
        # Under the design curve's cut-off nothing was counted, but a weaker detail's cut-off is lower too.
        if_unlimited = np.where(damage > 0, np.maximum(by_fatigue, failing_shares * 1e-30), failing_shares)
        by_fatigue = np.where(failing_shares < 1, if_unlimited, by_fatigue)
        if self.hazard is None:
            return by_fatigue
        survived_hazard = self.hazard_at(np.array([self.since_years]))
        hazard = np.maximum(self.hazard_at(times_years) - survived_hazard, 0.0)
        by_fracture = -np.expm1(-hazard)
        return by_fatigue + (1 - by_fatigue) * by_fracture

    def lives_years(self, allowances: FloatArray, ranks: FloatArray) -> FloatArray:
        """The years until each trial reaches each of its damage limits, or fractures first. Infinite if it never does.

        `allowances` holds those limits and `ranks` their cumulative probabilities. All have the axes trial and limit.
        """
        dates = self.dates_years
        fatigue_years = years_for_each_to_reach(allowances, dates, self.damage, self.final_rates)
        fatigue_years[ranks >= self.failing_shares[:, None]] = np.inf
        if self.hazard is None:
            return fatigue_years
        survived_hazard = self.hazard_at(np.array([self.since_years]))[:, 0]
        levels = self.fracture_hazards + survived_hazard
        fracture_years = years_for_each_to_reach(levels[:, None], dates, self.hazard, final_slope(dates, self.hazard))
        return np.minimum(fatigue_years, fracture_years)
