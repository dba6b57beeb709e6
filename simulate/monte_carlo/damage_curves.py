"""Damage against time of many lives in one case, and the chance that each has failed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from simulate.inputs import FloatArray
from simulate.life.damage_history import final_slope, years_to_reach
from simulate.life.simulation import Life
from simulate.results.base import CASES, Case


class Limits(Protocol):
    """The distribution of the further damage that each life can take."""

    def failure_probability(self, damage: FloatArray) -> FloatArray: ...

    def at_ranks(self, ranks: FloatArray) -> FloatArray: ...


@dataclass(frozen=True, eq=False)
class DamageCurves:
    """Straight between the dates, and on at the final rate. Arrays have a row for each life."""

    dates_years: FloatArray
    damage: FloatArray
    final_rates: FloatArray
    # Under 1 where the test for unlimited life passes
    failing_shares: FloatArray
    # Whether the damage is shown. Without temperature it is wherever it counts with it, to compare like with like.
    shown: FloatArray
    hazard: FloatArray | None
    fracture_hazards: FloatArray
    cracks: FloatArray | None
    # No fracture has come before this.
    since_years: float = 0.0

    @classmethod
    def of(cls, lives: Sequence[Life], case: Case, dates_years: FloatArray) -> "DamageCurves":
        index, histories = CASES.index(case), [life.history for life in lives]
        shares = np.array([history.failing_shares for history in histories])
        hazards = [history.hazard[index] for history in histories if history.hazard is not None]
        return cls(
            dates_years,
            np.array([history.damage[index] for history in histories]),
            np.array([history.final_rates[index] for history in histories]),
            shares[:, index],
            (shares[:, [index, -1] if case == "without_thermal" else [index]] == 1).any(axis=1).astype(np.float64),
            np.array(hazards) if hazards else None,
            np.array([life.fracture_hazard for life in lives]),
            None if histories[0].crack is None else np.array([history.crack for history in histories]),
        )

    def _read(self, values: FloatArray, final_rates: FloatArray, times_years: FloatArray) -> FloatArray:
        dates = self.dates_years
        within = np.minimum(times_years, dates[-1])
        after = np.clip(np.searchsorted(dates, within), 1, dates.size - 1)
        share = (within - dates[after - 1]) / (dates[after] - dates[after - 1])
        return (
            values[:, after - 1] * (1 - share) + values[:, after] * share + np.outer(final_rates, times_years - within)
        )

    def at(self, times_years: FloatArray) -> FloatArray:
        """The damage as if it counted in every life, with the shape (lives, times)."""
        return self._read(self.damage, self.final_rates, times_years)

    def hazard_at(self, times_years: FloatArray) -> FloatArray:
        if self.hazard is None:
            return np.zeros((1, times_years.size))
        return self._read(self.hazard, final_slope(self.dates_years, self.hazard), times_years)

    def reported(self, times_years: FloatArray) -> FloatArray:
        """As `at`, but zero in a life that is unlimited."""
        return self.shown[:, None] * self.at(times_years)

    def chances(self, limits: Limits, times_years: FloatArray, added_damage: float = 0.0) -> FloatArray:
        """That each life has failed by each time."""
        damage, shares = self.at(times_years) + added_damage, self.failing_shares[:, None]
        chances = np.minimum(limits.failure_probability(damage), shares)
        # Under the design curve's cut-off nothing was counted, but a weaker detail's cut-off is lower too.
        chances = np.where(shares < 1, np.where(damage > 0, np.maximum(chances, shares * 1e-30), shares), chances)
        if self.hazard is None:
            return chances
        hazard = np.maximum(self.hazard_at(times_years) - self.hazard_at(np.array([self.since_years])), 0.0)
        return chances - (1 - chances) * np.expm1(-hazard)

    def lives_years(self, allowances: FloatArray, ranks: FloatArray) -> FloatArray:
        """When each life ends, for the damages it may take in its row, which lie at these ranks; infinite if never."""
        dates = self.dates_years
        years = np.array(
            [
                years_to_reach(row, dates, *own)
                for row, *own in zip(allowances, self.damage, self.final_rates, strict=True)
            ]
        )
        years[ranks >= self.failing_shares[:, None]] = np.inf
        if self.hazard is None:
            return years
        levels = self.fracture_hazards + self.hazard_at(np.array([self.since_years]))[:, 0]
        curves = zip(levels, self.hazard, final_slope(dates, self.hazard), strict=True)
        return np.minimum(years, np.array([[years_to_reach(level, dates, *own)] for level, *own in curves]))
