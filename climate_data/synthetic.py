"""Drawing daily extremes from a site's coefficients."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numba import njit

from climate_data.arrays import DAYS, MIDDLE_OF_MONTH, FloatArray
from climate_data.errors import ClimateError
from climate_data.sites.model import MEMORY_DAYS, SCORES, Site, seasonal

_SPELL_RATE, _YEAR_RATE = (1 / days for days in MEMORY_DAYS)
_TOP_SCORE = float(SCORES[-1])
_KNOTS_PER_SCORE = float(1 / (SCORES[1] - SCORES[0]))
_SETTLING_YEARS = 6


@dataclass(frozen=True, eq=False)
class SyntheticDays:
    """A site's coefficients on each day of the year."""

    # [day, level or range, term]: eight terms of persistence, two of noise, and the score's inverse deviation
    dynamics: FloatArray
    # [day, level or range, score]
    quantiles_c: FloatArray

    @classmethod
    def of(cls, site: Site) -> Self:
        persistence = _by_day(np.array([month.persistence for month in site.months]))
        noise = _by_day(np.array([[(month.noise[0], 0), month.noise[1:]] for month in site.months]))
        deviation = _score_deviation(persistence, noise)
        if not np.all((deviation > 0.3) & (deviation < 3)):
            raise ClimateError(
                f"site {site.name}: its day-to-day persistence is not that of real weather; "
                "fit it to a longer measured record"
            )
        anomaly = _by_day(np.array([month.level_anomaly_c for month in site.months]))
        ratio = _by_day(np.array([month.range_ratio for month in site.months]))
        # The seasonal means hold exactly, whatever the tables' skew.
        share = _probability_of_knots()
        level = seasonal(site.level_c)[:, None] + anomaly - (anomaly @ share)[:, None]
        spread = ratio * (seasonal(site.range_c) / (ratio @ share))[:, None]
        dynamics = np.concatenate([persistence, noise, 1 / deviation[:, :, None]], axis=2)
        return cls(np.ascontiguousarray(dynamics), np.ascontiguousarray(np.stack([level, spread], axis=1)))

    def start(self, rng: np.random.Generator) -> Callable[[int], FloatArray]:
        """A function that draws the next so many years, as [minimum or maximum, day].

        The running means start at zero, so callers pass over the first year.
        """
        state = np.zeros(8)

        def draw(years: int) -> FloatArray:
            days = np.empty((2, years * DAYS))
            _draw_days(rng.standard_normal((years * DAYS, 2)), self.dynamics, self.quantiles_c, state, days)
            return days

        return draw


def _by_day(monthly: FloatArray) -> FloatArray:
    weights = [np.interp(np.arange(DAYS), MIDDLE_OF_MONTH, month, period=DAYS) for month in np.eye(12)]
    return np.einsum("md,m...->d...", np.array(weights), monthly)


def _probability_of_knots() -> FloatArray:
    """Weights that give the mean of a table interpolated at a standard normal score."""
    scores = np.linspace(-6, 6, 1201)
    density = np.exp(-(scores**2) / 2)
    return (
        np.array([np.interp(scores, SCORES, knot) for knot in np.eye(len(SCORES))]) @ density / density.sum()
    )


def _score_deviation(persistence: FloatArray, noise: FloatArray) -> FloatArray:
    """Standard deviation of both scores on each day, by carrying the state's covariance through the years."""
    intake = np.kron([[1], [0], [_SPELL_RATE], [_YEAR_RATE]], np.eye(2))
    carry = np.kron(np.diag([0, 0, 1 - _SPELL_RATE, 1 - _YEAR_RATE]) + np.diag([1, 0, 0], -1), np.eye(2))
    steps, shocks = carry + intake @ persistence, intake @ noise
    added = shocks @ shocks.transpose(0, 2, 1)
    covariance, variance = np.zeros((8, 8)), np.empty((DAYS, 2))
    with np.errstate(all="ignore"):
        for day in list(range(DAYS)) * _SETTLING_YEARS:
            covariance = steps[day] @ covariance @ steps[day].T + added[day]
            variance[day] = covariance[0, 0], covariance[1, 1]
        return np.sqrt(variance)


@njit(cache=True, nogil=True, error_model="numpy")
def _draw_days(
    normals: FloatArray, dynamics: FloatArray, quantiles: FloatArray, state: FloatArray, days: FloatArray
) -> None:
    scores, values = np.empty(2), np.empty(2)
    for day in range(len(normals)):
        season = day % DAYS
        for k in range(2):
            score = dynamics[season, k, 8] * normals[day, 0] + dynamics[season, k, 9] * normals[day, 1]
            # Yesterday's terms come last, as they are the last to be ready.
            for term in range(7, -1, -1):
                score += dynamics[season, k, term] * state[term]
            scores[k] = score
            standard = min(max(score * dynamics[season, k, 10], -_TOP_SCORE), _TOP_SCORE - 1e-9)
            position = (standard + _TOP_SCORE) * _KNOTS_PER_SCORE
            knot = int(position)
            below = quantiles[season, k, knot]
            values[k] = below + (position - knot) * (quantiles[season, k, knot + 1] - below)
        for k in range(2):
            state[2 + k] = state[k]
            state[k] = scores[k]
            state[4 + k] += _SPELL_RATE * (scores[k] - state[4 + k])
            state[6 + k] += _YEAR_RATE * (scores[k] - state[6 + k])
        days[0, day] = values[0] - values[1] / 2
        days[1, day] = values[0] + values[1] / 2
