"""Drawing daily extremes from a site's coefficients."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import ndtri

from climate_data.arrays import DAYS, DAYS_IN_MONTH, MIDDLE_OF_MONTH, FloatArray
from climate_data.errors import ClimateError
from climate_data.sites.model import MEMORY_DAYS, SCORES, Site, seasonal
from simulate.compiled.kernels import kernel

FIRST_GENERATED_YEAR = 2001
MOST_GENERATED_YEARS = 9999 - FIRST_GENERATED_YEAR + 1
_SPELL_RATE, _YEAR_RATE = (1 / days for days in MEMORY_DAYS)
_TOP_SCORE = float(SCORES[-1])
_KNOTS_PER_SCORE = float(1 / (SCORES[1] - SCORES[0]))
_SETTLING_YEARS = 6
# Looking up 16 random bits is several times faster than drawing a normal number, and ample for weather.
_NORMALS = ndtri((np.arange(2**16) + 0.5) / 2**16).astype(np.float32)
# One step of a thermometer's reading
_OVERLAP_C = 0.1


@dataclass(frozen=True, eq=False)
class SyntheticDays:
    """A site's coefficients on each day of the year."""

    # [day, level or range, term]: eight terms of persistence, two of noise, and the score's inverse deviation
    dynamics: FloatArray
    # [day, level or range, score]
    quantiles_c: FloatArray
    # The hinges of the cold tail, then of the hot one
    tails: tuple[float, ...]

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
        quantiles = np.stack([level, spread], axis=1)
        tails = tuple(map(float, (*site.cold_tail.hinges(), *site.hot_tail.hinges())))
        return cls(np.ascontiguousarray(dynamics), np.ascontiguousarray(quantiles), tails)

    def start(self, rng: np.random.Generator) -> Callable[[int], FloatArray]:
        """A function that draws the next so many years, as [minimum or maximum, day].

        The running means start at zero, so callers pass over the first year.
        """
        state = (0.0,) * 8 + (-np.inf, np.inf)

        def draw(years: int) -> FloatArray:
            nonlocal state
            days = np.empty((2, years * DAYS))
            bits = rng.integers(2**32, size=years * DAYS, dtype=np.uint32)
            state = _draw_days(bits, _NORMALS, self.dynamics, self.quantiles_c, self.tails, state, days)
            return days

        return draw

    def table(self, years: int, seed: int) -> pd.DataFrame:
        """As `generate_days`."""
        draw = self.start(np.random.default_rng(seed))
        draw(1)
        tmin_c, tmax_c = draw(years)
        months = (12 * (FIRST_GENERATED_YEAR - 1970) + np.arange(12 * years)).astype("datetime64[M]")
        first_days = np.repeat(months.astype("datetime64[s]"), np.tile(DAYS_IN_MONTH, years))
        day_of_month = np.concatenate([np.arange(days) for days in DAYS_IN_MONTH]).astype("timedelta64[D]")
        return pd.DataFrame({"date": first_days + np.tile(day_of_month, years), "tmax_c": tmax_c, "tmin_c": tmin_c})


def generate_days(site: Site, years: int, seed: int) -> pd.DataFrame:
    """Synthetic `date`, `tmax_c` and `tmin_c`: years of 365 days, numbered from 2001."""
    if not 1 <= years <= MOST_GENERATED_YEARS:
        raise ClimateError(f"cannot generate {years} years; ask for 1 to {MOST_GENERATED_YEARS}")
    if seed < 0:
        raise ClimateError(f"the seed is {seed}; give a whole number of 0 or more")
    return SyntheticDays.of(site).table(years, seed)


def _by_day(monthly: FloatArray) -> FloatArray:
    weights = [np.interp(np.arange(DAYS), MIDDLE_OF_MONTH, month, period=DAYS) for month in np.eye(12)]
    return np.einsum("md,m...->d...", np.array(weights), monthly)


def _probability_of_knots() -> FloatArray:
    """Weights that give the mean of a table interpolated at a standard normal score."""
    scores = np.linspace(-6, 6, 1201)
    density = np.exp(-(scores**2) / 2)
    return np.array([np.interp(scores, SCORES, knot) for knot in np.eye(len(SCORES))]) @ density / density.sum()


def _score_deviation(persistence: FloatArray, noise: FloatArray) -> FloatArray:
    """Standard deviation of both scores on each day, by carrying the state's covariance through the years."""
    intake = np.kron([[1], [0], [_SPELL_RATE], [_YEAR_RATE]], np.eye(2))
    carry = np.kron(np.diag([0, 0, 1 - _SPELL_RATE, 1 - _YEAR_RATE]) + np.diag([1, 0, 0], -1), np.eye(2))
    steps, shocks = carry + intake @ persistence, intake @ noise
    added = shocks @ shocks.transpose(0, 2, 1)
    with np.errstate(all="ignore"):
        # By doubling, each day's step and shocks become those of all the days from 1 January.
        for span in 2 ** np.arange(DAYS.bit_length()):
            added[span:] += steps[span:] @ added[:-span] @ steps[span:].transpose(0, 2, 1)
            steps[span:] = steps[span:] @ steps[:-span]
        at_new_year = np.zeros((8, 8))
        for _ in range(_SETTLING_YEARS - 1):
            at_new_year = steps[-1] @ at_new_year @ steps[-1].T + added[-1]
        covariance = steps @ at_new_year @ steps.transpose(0, 2, 1) + added
        return np.sqrt(covariance[:, [0, 1], [0, 1]])


@kernel(fastmath={"contract"})
def _draw_days(
    bits: NDArray[np.uint32],
    normals: NDArray[np.float32],
    dynamics: FloatArray,
    quantiles: FloatArray,
    tails: tuple[float, ...],
    state: tuple[float, ...],
    days: FloatArray,
) -> tuple[float, ...]:
    level_1, range_1, level_2, range_2, level_spell, range_spell, level_year, range_year, low, high = state
    for day in range(len(bits)):
        season = day % DAYS
        past = (level_1, range_1, level_2, range_2, level_spell, range_spell, level_year, range_year)
        first, second = normals[bits[day] >> 16], normals[bits[day] & 0xFFFF]
        level_score = dynamics[season, 0, 8] * first
        range_score = dynamics[season, 1, 8] * first + dynamics[season, 1, 9] * second
        # In pairs, and last those that wait longest for yesterday's scores
        for term in (2, 0, 6, 4):
            level_score += dynamics[season, 0, term] * past[term] + dynamics[season, 0, term + 1] * past[term + 1]
            range_score += dynamics[season, 1, term] * past[term] + dynamics[season, 1, term + 1] * past[term + 1]
        level_2, range_2, level_1, range_1 = level_1, range_1, level_score, range_score
        level_spell += _SPELL_RATE * (level_score - level_spell)
        range_spell += _SPELL_RATE * (range_score - range_spell)
        level_year += _YEAR_RATE * (level_score - level_year)
        range_year += _YEAR_RATE * (range_score - range_year)
        days[0, day] = level_score * dynamics[season, 0, 10]
        days[1, day] = range_score * dynamics[season, 1, 10]

    for day in range(len(bits)):
        season = day % DAYS
        level = _quantile(quantiles[season, 0], days[0, day])
        half = _quantile(quantiles[season, 1], days[1, day]) / 2
        # Two days share a midnight, so their ranges must meet.
        level = min(max(level, low + _OVERLAP_C - half), high - _OVERLAP_C + half)
        low, high = level - half, level + half
        days[0, day], days[1, day] = low, high

    cool, cool_turn, cold, cold_turn, warm, warm_turn, hot, hot_turn = tails
    for series in range(2):
        for day in range(len(bits)):
            value = days[series, day]
            below = cool_turn * min(value - cool, 0.0) + cold_turn * min(value - cold, 0.0)
            days[series, day] = value + below + warm_turn * max(value - warm, 0.0) + hot_turn * max(value - hot, 0.0)
    return level_1, range_1, level_2, range_2, level_spell, range_spell, level_year, range_year, low, high


@kernel(inner=True)
def _quantile(quantiles: FloatArray, score: float) -> float:
    position = (min(max(score, -_TOP_SCORE), _TOP_SCORE - 1e-9) + _TOP_SCORE) * _KNOTS_PER_SCORE
    knot = int(position)
    below = quantiles[knot]
    return below + (position - knot) * (quantiles[knot + 1] - below)
