"""The damage at which a life ends: the Miner limit times the S-N scatter.

Neither changes a life's damage curve, so they are integrated over instead of drawn.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from simulate.facts.messages import Message
from simulate.fatigue.detail import Detail
from simulate.inputs import FloatArray
from simulate.sampling.distributions import Constant, Distribution, Lognormal

# The mean S-N curve lies this many deviations of log N above the design curve.
DESIGN_DEVIATIONS = 2
# With fewer survivors than this, the inputs contradict a member that stands, and no credit is given for standing.
FEWEST_SURVIVORS = 0.01
_LEAST_DAMAGE = 1e-300
_DAMAGED_BEFORE = Message("detail.damaged-before", "the detail has taken damage before")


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
    not_unlimited_because: Message | None = None

    @classmethod
    def of(cls, detail: Detail) -> "DamageLimit":
        """The limit that follows from a detail's Miner limit, S-N scatter and prior damage."""
        limit = detail.miner_limit.value if isinstance(detail.miner_limit, Constant) else detail.miner_limit
        other_limit = None
        if not isinstance(limit, Distribution):
            limit_mean = math.log(limit)
            limit_sd = 0.0
        elif isinstance(limit, Lognormal) and limit.low is None and limit.high is None:
            limit_mean, limit_sd = limit.log_parameters
        else:
            limit_mean = 0.0
            limit_sd = 0.0
            other_limit = limit
        scatter_sd = detail.scatter_log10 * math.log(10)
        return cls(
            prior_damage=detail.prior_damage,
            scatter_mean=DESIGN_DEVIATIONS * scatter_sd,
            scatter_sd=scatter_sd,
            limit_mean=limit_mean,
            limit_sd=limit_sd,
            other_limit=other_limit,
            not_unlimited_because=_DAMAGED_BEFORE if detail.prior_damage else None,
        )

    def at_ranks(self, scatter_rank: FloatArray, limit_rank: FloatArray) -> FloatArray:
        """Damage still to be done, when scatter and limit lie at these cumulative probabilities."""
        log_limit = self.scatter_mean + self.scatter_sd * special.ndtri(scatter_rank)
        log_limit += self.limit_mean + self.limit_sd * special.ndtri(limit_rank)
        other_limit = 1.0 if self.other_limit is None else self.other_limit.exceeded(1 - limit_rank)
        return np.exp(log_limit) * other_limit - self.prior_damage

    @property
    def design_allowance(self) -> float:
        """Damage still to be done on the design curve, with the Miner limit at its mean."""
        if self.other_limit is None:
            return math.exp(self.limit_mean + self.limit_sd**2 / 2) - self.prior_damage
        values, probabilities = self.other_limit.cells()
        return float(np.maximum(values, 0.0) @ probabilities) - self.prior_damage

    @property
    def median_allowance(self) -> float:
        """Damage still to be done in the median detail, of those that have outlasted the prior damage."""
        limits = DamageLimits([self])
        cracked_share = limits.failure_probability(np.zeros((1, 1))).item()
        if 1 - cracked_share < FEWEST_SURVIVORS:
            cracked_share = 0.0
        median_rank = (cracked_share + 1) / 2
        return float(limits.at_ranks(np.array([[median_rank]])).item())

    def for_design(self) -> "DamageLimit":
        """A copy with no scatter, which fails exactly at the design allowance."""
        mean = math.log(self.design_allowance + self.prior_damage)
        return replace(self, scatter_mean=0.0, scatter_sd=0.0, limit_mean=mean, limit_sd=0.0, other_limit=None)

    @property
    def nearly_all(self) -> float:
        """A damage that practically no life outlasts."""
        return float(self.at_ranks(np.array(0.999), np.array(0.999)))


class _LimitTable(NamedTuple):
    """A distribution as a table: rising logarithms of the limit, and the standard normal score of limit."""

    log_limits: FloatArray
    scores: FloatArray


@lru_cache(maxsize=8)
def _tabulated(limit: Distribution, scatter_sd: float) -> _LimitTable:
    """Tabulate the distribution of a Miner limit times a lognormal scatter whose median is 1."""
    scores = np.linspace(-8, 8, 1601)
    log_limits = np.log(np.maximum(limit.exceeded(special.ndtr(-scores)), 1e-12))
    if scatter_sd == 0:
        return _LimitTable(log_limits, scores)
    grid = np.linspace(log_limits[0] - 8 * scatter_sd, log_limits[-1] + 8 * scatter_sd, 2000)
    weights = np.exp(-(scores**2) / 2)
    probabilities = special.ndtr((grid[:, None] - log_limits) / scatter_sd) @ (weights / weights.sum())
    return _LimitTable(grid, special.ndtri(np.clip(probabilities, 1e-300, 1 - 1e-15)))


class DamageLimits:
    """The damage limits of many trials. The first axis of every array that goes in or comes out is the trial."""

    def __init__(self, limits: Sequence[DamageLimit]) -> None:
        first = limits[0]
        self._table = None if first.other_limit is None else _tabulated(first.other_limit, first.scatter_sd)
        self._pasts = [limit.past_damage for limit in limits]
        self.prior = np.array([[limit.prior_damage] for limit in limits], dtype=np.float64)
        self._mean = np.array([[limit.scatter_mean + limit.limit_mean] for limit in limits])
        self._sd = np.array([[math.hypot(limit.scatter_sd, limit.limit_sd)] for limit in limits])

    @property
    def typical_sd(self) -> float:
        """The standard deviation of a limit's logarithm, on the side of early failure."""
        if self._table is None:
            return float(np.median(self._sd))
        lower, higher = np.interp([-4.0, -2.0], self._table.scores, self._table.log_limits)
        return float(abs(higher - lower)) / 2

    def margins(self, damage: FloatArray) -> FloatArray:
        """The logarithm of prior plus further damage over the limit's centre. `damage` has the shape (trials, any)."""
        return np.log(np.maximum(self.prior + damage, _LEAST_DAMAGE)) - self._mean

    def past_at(self, years: float) -> FloatArray:
        """The damage that each trial's history had done at a time before the repair, with the shape (trials, 1).

        `years` counts from the history's end, so it is negative.
        """
        damages = []
        for past_damage in self._pasts:
            n_years = len(past_damage)
            damages.append([np.interp(n_years + years, range(n_years + 1), (0.0, *past_damage))])
        return np.array(damages)

    def scores(self, damage: FloatArray) -> FloatArray:
        """Standard normal scores of the chance that this further damage has reached the limit."""
        margin = self.margins(damage)
        if self._table is not None:
            return np.interp(margin, self._table.log_limits, self._table.scores, left=-np.inf, right=np.inf)
        return margin / np.maximum(self._sd, 1e-200)

    def failure_probability(self, damage: FloatArray) -> FloatArray:
        """The chance that this further damage has reached the limit, with the shape (trials, any)."""
        return special.ndtr(self.scores(damage))

    def at_scores(self, scores: FloatArray) -> FloatArray:
        """Damage still to be done when the limit is at these standard normal scores, with the shape (trials, any)."""
        if self._table is None:
            spread = self._sd * scores
        else:
            spread = np.interp(scores, self._table.scores, self._table.log_limits)
        return np.exp(self._mean + spread) - self.prior

    def at_ranks(self, ranks: FloatArray) -> FloatArray:
        """Damage still to be done when the limit is at these cumulative probabilities, with the shape (trials, any)."""
        return self.at_scores(special.ndtri(ranks))
