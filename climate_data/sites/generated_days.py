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
from simulate.facts.messages import Message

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
        """Return a site's monthly coefficients by day. Raises ClimateError if they would not give stable weather."""
        persistence = _by_day(np.array([month.persistence for month in site.months]))
        noise_triangles = [[(month.noise[0], 0), month.noise[1:]] for month in site.months]
        noise = _by_day(np.array(noise_triangles))
        deviation = _score_deviation(persistence, noise)
        if not np.all((deviation > 0.3) & (deviation < 3)):
            cause = Message(
                "site.unstable",
                "its day-to-day persistence is not that of real weather; fit it to a longer measured record",
            )
            raise ClimateError(cause, place=Message("site.named", "site {name}", name=site.name))
        dynamics = np.concatenate([persistence, noise, 1 / deviation[:, :, None]], axis=2)
        tails = tuple(map(float, (*site.cold_tail.hinges(), *site.hot_tail.hinges())))
        return cls(np.ascontiguousarray(dynamics), np.ascontiguousarray(_quantiles_by_day(site)), tails)

    def start(self, rng: np.random.Generator) -> Callable[[int], FloatArray]:
        """Return a function that draws the next so many years in C, as [minimum or maximum, day].

        The running means start at zero, so callers pass over the first year.
        """
        # The eight terms of the past, and then yesterday's minimum and maximum
        state = (0.0,) * 8 + (-np.inf, np.inf)

        def draw(years: int) -> FloatArray:
            nonlocal state
            days = np.empty((2, years * DAYS))
            bits = rng.integers(2**32, size=years * DAYS, dtype=np.uint32)
            state = _draw_days(bits, _NORMALS, self.dynamics, self.quantiles_c, self.tails, state, days)
            return days

        return draw

    def table(self, years: int, seed: int) -> pd.DataFrame:
        """Return generated `date`, `tmax_c` and `tmin_c`: years of 365 days, numbered from 2001."""
        draw = self.start(np.random.default_rng(seed))
        # The first year only lets the running means settle.
        draw(1)
        tmin_c, tmax_c = draw(years)
        return pd.DataFrame({"date": _dates_without_leap_days(years), "tmax_c": tmax_c, "tmin_c": tmin_c})


def generate_days(site: Site, years: int, seed: int) -> pd.DataFrame:
    """Return a site's generated `date`, `tmax_c` and `tmin_c`: years of 365 days, numbered from 2001."""
    if not 1 <= years <= MOST_GENERATED_YEARS:
        raise ClimateError(
            Message(
                "site.bad-years",
                "cannot generate {years} years; ask for 1 to {most}",
                years=years,
                most=MOST_GENERATED_YEARS,
            )
        )
    if seed < 0:
        raise ClimateError(Message("site.bad-seed", "the seed is {seed}; give a whole number of 0 or more", seed=seed))
    return SyntheticDays.of(site).table(years, seed)


def _dates_without_leap_days(years: int) -> NDArray[np.datetime64]:
    """Return every date but 29 February of so many years from 2001."""
    months_since_1970 = 12 * (FIRST_GENERATED_YEAR - 1970) + np.arange(12 * years)
    month_starts = months_since_1970.astype("datetime64[M]").astype("datetime64[s]")
    start_of_own_month = np.repeat(month_starts, np.tile(DAYS_IN_MONTH, years))
    days_into_month = np.concatenate([np.arange(days) for days in DAYS_IN_MONTH]).astype("timedelta64[D]")
    dates: NDArray[np.datetime64] = start_of_own_month + np.tile(days_into_month, years)
    return dates


def _by_day(monthly: FloatArray) -> FloatArray:
    """Return [day, ...] values that run straight between [month, ...] values at the middle of each month."""
    weights = [np.interp(np.arange(DAYS), MIDDLE_OF_MONTH, one_month, period=DAYS) for one_month in np.eye(12)]
    return np.einsum("md,m...->d...", np.array(weights), monthly)


def _quantiles_by_day(site: Site) -> FloatArray:
    """Return the quantiles in C at `SCORES`, as [day, level or range, score].

    They are shifted and scaled so that the site's seasonal means hold exactly, whatever the tables' skew.
    """
    anomaly_c = _by_day(np.array([month.level_anomaly_c for month in site.months]))
    range_ratio = _by_day(np.array([month.range_ratio for month in site.months]))
    probabilities = _probability_of_knots()
    mean_anomaly_c = anomaly_c @ probabilities
    mean_ratio = range_ratio @ probabilities
    level_c = seasonal(site.level_c)[:, None] + anomaly_c - mean_anomaly_c[:, None]
    range_c = range_ratio * (seasonal(site.range_c) / mean_ratio)[:, None]
    return np.stack([level_c, range_c], axis=1)


def _probability_of_knots() -> FloatArray:
    """Return a weight for each of `SCORES`, which gives the mean of a table interpolated at a standard normal score."""
    scores = np.linspace(-6, 6, 1201)
    density = np.exp(-(scores**2) / 2)
    # [knot, score]
    share_of_knot = np.array([np.interp(scores, SCORES, one_knot) for one_knot in np.eye(len(SCORES))])
    return share_of_knot @ density / density.sum()


def _score_deviation(persistence: FloatArray, noise: FloatArray) -> FloatArray:
    """Return the standard deviation of the generator's scores, as [day, level or range].

    The state has eight terms: both scores today and yesterday, and their two running means. Its covariance is carried
    through some years. `persistence` is [day, level or range, term], and `noise` is each day's 2 x 2 Cholesky factor.
    """
    # How a day's two new scores enter the state, and how the rest of the state moves on
    intake = np.kron([[1], [0], [_SPELL_RATE], [_YEAR_RATE]], np.eye(2))
    fading = np.diag([0, 0, 1 - _SPELL_RATE, 1 - _YEAR_RATE])
    today_to_yesterday = np.diag([1, 0, 0], -1)
    carry = np.kron(fading + today_to_yesterday, np.eye(2))
    transition = carry + intake @ persistence
    shocks = intake @ noise
    added_covariance = shocks @ shocks.transpose(0, 2, 1)
    with np.errstate(all="ignore"):
        # By doubling, each day's transition and shocks become those of all the days from 1 January.
        for span in 2 ** np.arange(DAYS.bit_length()):
            later = transition[span:]
            added_covariance[span:] += later @ added_covariance[:-span] @ later.transpose(0, 2, 1)
            transition[span:] = later @ transition[:-span]
        at_new_year = np.zeros((8, 8))
        for _ in range(_SETTLING_YEARS - 1):
            at_new_year = transition[-1] @ at_new_year @ transition[-1].T + added_covariance[-1]
        covariance = transition @ at_new_year @ transition.transpose(0, 2, 1) + added_covariance
        score_variances = covariance[:, [0, 1], [0, 1]]
        return np.sqrt(score_variances)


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
    """Fill `days`, as [minimum or maximum, day] in C, from 32 random bits a day, and return the state at the end.

    Three passes draw the normal scores of level and range, turn them into extremes, and rescale the tails.
    The coefficients are those of `SyntheticDays`.
    """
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
    """Return the value at a normal score, straight between the quantiles at `SCORES` and level beyond them."""
    position = (min(max(score, -_TOP_SCORE), _TOP_SCORE - 1e-9) + _TOP_SCORE) * _KNOTS_PER_SCORE
    knot = int(position)
    below = quantiles[knot]
    return below + (position - knot) * (quantiles[knot + 1] - below)
