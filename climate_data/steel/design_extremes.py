"""Design temperatures from annual extremes."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from climate_data.air_source import AirSource
from climate_data.arrays import FloatArray
from climate_data.hourly.warming import Trend
from climate_data.steel.heat_balance import HeatBalance
from climate_data.steel.member_hours import MemberYears, member_years
from climate_data.steel.models import AIR_TEMPERATURE, MemberTemperature
from simulate.facts.messages import Message
from simulate.facts.questions import Question

DESIGN_RETURN_PERIOD_YEARS = 50
RETURN_PERIODS_YEARS = (2, 10, 50, 100)
FEWEST_YEARS_TO_FIT = 10
# Extremes that rest on fewer years raise a question.
FEWEST_TRUSTED_YEARS = 20


class Margins(NamedTuple):
    """What the user takes from the cold design extreme, and adds to the hot one."""

    cold_c: float = 0.0
    hot_c: float = 0.0

    def widened(self, cold_c: float, hot_c: float) -> tuple[float, float]:
        return cold_c - self.cold_c, hot_c + self.hot_c


# One year in twenty misses the long-term extremes by this much, in the records of 155 Japanese observatories.
CAUTIOUS_MARGINS = Margins(cold_c=6.0, hot_c=5.0)


def short_weather_question(source: AirSource, given: Margins) -> Question | None:
    """The question that a short record raises, or None if the design extremes rest on enough years."""
    if source.recorded_years is None or source.recorded_years >= FEWEST_TRUSTED_YEARS:
        return None
    cautious = {
        "climate.cold_margin_c": max(given.cold_c, CAUTIOUS_MARGINS.cold_c),
        "climate.hot_margin_c": max(given.hot_c, CAUTIOUS_MARGINS.hot_c),
    }
    return Question(
        id="short-weather",
        text=Message(
            "question.short-weather",
            "How hot and how cold does the site get? Give a record of {years} years or more in climate.file, or use "
            "climate.site; the cautious answer is {hot_c:g} °C hotter and {cold_c:g} °C colder than this record.",
            years=FEWEST_TRUSTED_YEARS,
            hot_c=CAUTIOUS_MARGINS.hot_c,
            cold_c=CAUTIOUS_MARGINS.cold_c,
        ),
        assumed=Message("assumed.short-weather", "no weather more extreme than the short record's"),
        keys=("climate.file", "climate.site"),
        cautious=(cautious,),
    )


def return_level(annual_maxima: FloatArray, return_period_years: float) -> float:
    """Return the value exceeded once in the period on average, on a Gumbel distribution fitted by moments.

    That is the distribution of EN 1991-1-5, Annex A. For minima, negate both the values and the result.
    """
    scale = np.sqrt(6) / np.pi * np.std(annual_maxima, ddof=1)
    reduced_variate = -np.log(-np.log(1 - 1 / return_period_years))
    return float(np.mean(annual_maxima) + scale * (reduced_variate - np.euler_gamma))


def can_be_fitted(source: AirSource) -> bool:
    """Return whether there are enough years to fit a distribution to their extremes. A generator always has."""
    return source.recorded_years is None or source.recorded_years >= FEWEST_YEARS_TO_FIT


@lru_cache(maxsize=16)
def design_extremes_c(source: AirSource, member: MemberTemperature, trend: Trend, years: int) -> tuple[float, float]:
    """Return the member's 50-year cold and hot extremes, each the worse of the first and the last of `years` years."""
    extremes_by_climate = [_steady_extremes_c(source, member, climate) for climate in trend.first_and_last(years)]
    return worst_extremes_c(source, extremes_by_climate, DESIGN_RETURN_PERIOD_YEARS)


def worst_extremes_c(
    source: AirSource, extremes_by_climate: list[FloatArray], return_period_years: int
) -> tuple[float, float]:
    """Return the coldest and the hottest return level of several climates. A short record gives its own extremes.

    Each climate's annual extremes are [lowest or highest, year].
    """
    if not can_be_fitted(source):
        return float(np.min(extremes_by_climate)), float(np.max(extremes_by_climate))
    cold_c = min(-return_level(-lowest_c, return_period_years) for lowest_c, _ in extremes_by_climate)
    hot_c = max(return_level(highest_c, return_period_years) for _, highest_c in extremes_by_climate)
    return cold_c, hot_c


def annual_extremes_c(years: MemberYears) -> FloatArray:
    """Return each year's extremes, as [lowest or highest, year]."""
    return np.array([years.daily_min_c.min(axis=1), years.daily_max_c.max(axis=1)])


def _steady_extremes_c(source: AirSource, member: MemberTemperature, steady_climate: Trend) -> FloatArray:
    """Return the member's annual extremes, as [lowest or highest, year], under a trend that has ended."""
    if isinstance(member, HeatBalance):
        return _simulated_extremes_c(source, member, steady_climate)
    # The factor and the rise keep the order of the hours, so one look at the air serves all of them.
    widening_alone = steady_climate._replace(rise_c_per_year=0.0) if steady_climate.widening_per_year else Trend()
    air_c = _simulated_extremes_c(source, AIR_TEMPERATURE, widening_alone)
    return source.mean_c + member.factor * (air_c - source.mean_c) + steady_climate.final_rise_c


@lru_cache(maxsize=16)
def _simulated_extremes_c(source: AirSource, member: MemberTemperature, steady_climate: Trend) -> FloatArray:
    """Return the annual extremes of the member's hours, as [lowest or highest, year]. They outlive the hours' cache."""
    return annual_extremes_c(member_years(source, member, steady_climate))
