"""The damage at which a life ends: the Miner limit times the S-N scatter.

Neither changes a life's damage curve, so they are integrated over instead of drawn.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from simulate.fatigue.detail import Detail
from simulate.inputs import FloatArray
from simulate.sampling.distributions import Constant, Distribution, Lognormal

# The mean S-N curve lies this many deviations of log N above the design curve.
DESIGN_DEVIATIONS = 2
_LEAST_DAMAGE = 1e-300


@dataclass(frozen=True)
class DamageLimit:
    """Failure comes when prior + damage >= exp(normal) * limit, with the normal's mean and deviation here."""

    prior_damage: float
    scatter_mean: float
    scatter_sd: float
    limit_mean: float
    limit_sd: float
    # The Miner limit, where it is neither constant nor lognormal and so has no place in the normal
    other_limit: Distribution | None
    # The part of the prior damage that the years of a history did, summed by the end of each
    past_damage: tuple[float, ...] = ()
    not_unlimited_because: str | None = None

    @classmethod
    def of(cls, detail: Detail) -> "DamageLimit":
        reason = "the detail has taken damage before" if detail.prior_damage else None
        return replace(cls._of(detail), not_unlimited_because=reason)

    @classmethod
    def _of(cls, detail: Detail) -> "DamageLimit":
        limit = detail.miner_limit.value if isinstance(detail.miner_limit, Constant) else detail.miner_limit
        scatter_sd = detail.scatter_log10 * math.log(10)
        common = detail.prior_damage, DESIGN_DEVIATIONS * scatter_sd, scatter_sd
        if not isinstance(limit, Distribution):
            return cls(*common, math.log(limit), 0.0, None)
        if isinstance(limit, Lognormal) and limit.low is None and limit.high is None:
            return cls(*common, *limit.log_parameters, None)
        return cls(*common, 0.0, 0.0, limit)

    def at_ranks(self, scatter_rank: FloatArray, limit_rank: FloatArray) -> FloatArray:
        """Damage still to be done, when scatter and limit lie at these cumulative probabilities."""
        log = self.scatter_mean + self.scatter_sd * special.ndtri(scatter_rank)
        log += self.limit_mean + self.limit_sd * special.ndtri(limit_rank)
        limit = 1.0 if self.other_limit is None else self.other_limit.exceeded(1 - limit_rank)
        return np.exp(log) * limit - self.prior_damage

    @property
    def design_allowance(self) -> float:
        """Damage still to be done on the design curve, with the Miner limit at its mean."""
        if self.other_limit is None:
            return math.exp(self.limit_mean + self.limit_sd**2 / 2) - self.prior_damage
        values, probabilities = self.other_limit.cells()
        return float(np.maximum(values, 0.0) @ probabilities) - self.prior_damage

    @property
    def median_allowance(self) -> float:
        return float(DamageLimits([self]).at_ranks(np.array([[0.5]]))[0, 0])

    def for_design(self) -> "DamageLimit":
        """Without any scatter."""
        mean = math.log(self.design_allowance + self.prior_damage)
        return replace(self, scatter_mean=0.0, scatter_sd=0.0, limit_mean=mean, limit_sd=0.0, other_limit=None)

    @property
    def nearly_all(self) -> float:
        """A damage that practically no life outlasts."""
        return float(self.at_ranks(np.array(0.999), np.array(0.999)))


@lru_cache(maxsize=8)
def _tabulated(limit: Distribution, scatter_sd: float) -> tuple[FloatArray, FloatArray]:
    """Logarithms of limit times centred scatter, and the normal scores of their cumulative probabilities."""
    scores = np.linspace(-8, 8, 1601)
    log_limits = np.log(np.maximum(limit.exceeded(special.ndtr(-scores)), 1e-12))
    if scatter_sd == 0:
        return log_limits, scores
    grid = np.linspace(log_limits[0] - 8 * scatter_sd, log_limits[-1] + 8 * scatter_sd, 2000)
    weights = np.exp(-(scores**2) / 2)
    probabilities = special.ndtr((grid[:, None] - log_limits) / scatter_sd) @ (weights / weights.sum())
    return grid, special.ndtri(np.clip(probabilities, 1e-300, 1 - 1e-15))


class DamageLimits:
    """Those of many lives, along the first axis of what goes in and comes out."""

    def __init__(self, limits: Sequence[DamageLimit]) -> None:
        first = limits[0]
        self._table = None if first.other_limit is None else _tabulated(first.other_limit, first.scatter_sd)
        self._pasts = [each.past_damage for each in limits]
        self.prior = np.array([[each.prior_damage] for each in limits], dtype=np.float64)
        self._mean = np.array([[each.scatter_mean + each.limit_mean] for each in limits])
        self._sd = np.array([[math.hypot(each.scatter_sd, each.limit_sd)] for each in limits])

    @property
    def typical_sd(self) -> float:
        """Spread of a limit's logarithm on the side of early failure."""
        if self._table is None:
            return float(np.median(self._sd))
        return float(np.ptp(np.interp([-4.0, -2.0], self._table[1], self._table[0]))) / 2

    def margins(self, damage: FloatArray) -> FloatArray:
        """Logarithm of all damage over the limit's centre, for damages of the shape (lives, any)."""
        return np.log(np.maximum(self.prior + damage, _LEAST_DAMAGE)) - self._mean

    def past_at(self, years: float) -> FloatArray:
        """A history's damage so many years from its end, which is a negative number."""
        return np.array([[np.interp(len(past) + years, range(len(past) + 1), (0.0, *past))] for past in self._pasts])

    def scores(self, damage: FloatArray) -> FloatArray:
        """Standard normal scores of the chance that this further damage has reached the limit."""
        margin = self.margins(damage)
        if self._table is not None:
            return np.interp(margin, *self._table, left=-np.inf, right=np.inf)
        return margin / np.maximum(self._sd, 1e-200)

    def failure_probability(self, damage: FloatArray) -> FloatArray:
        return special.ndtr(self.scores(damage))

    def at_scores(self, scores: FloatArray) -> FloatArray:
        """Damage still to be done at these scores, of the shape (lives, any)."""
        spread = self._sd * scores if self._table is None else np.interp(scores, self._table[1], self._table[0])
        return np.exp(self._mean + spread) - self.prior

    def at_ranks(self, ranks: FloatArray) -> FloatArray:
        return self.at_scores(special.ndtri(ranks))
