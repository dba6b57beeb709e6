"""The member's temperature at a site, as the design checks and the report need it."""

import numpy as np
import pandas as pd

from climate_data.air_source import AirSource
from climate_data.arrays import DAYS, FloatArray
from climate_data.hourly.warming import Trend, Warming
from climate_data.records.whole_years import years_text
from climate_data.results import DesignExtreme, MemberTemperatureResult
from climate_data.steel import design_extremes
from climate_data.steel.member_hours import MemberYears, member_years
from climate_data.steel.models import AIR_TEMPERATURE, MemberTemperature
from simulate.facts.messages import Message


def describe(
    source: AirSource,
    climate_model: str,
    member: MemberTemperature,
    warming: Warming | None,
    years: int,
    service_limit_c: float,
) -> MemberTemperatureResult:
    """Return the member's design extremes, its ranges and its hours above `service_limit_c`.

    The extremes and the hours are the worse of the first and the last of `years` years. The rest is the first year's.
    """
    trend = warming.trend() if warming else Trend()
    last_climate = trend.held_at(years)
    air_columns = _last_year(member_years(source, AIR_TEMPERATURE, trend.held_at(0)), "air", source.first_day)
    extremes_by_climate = []
    most_hours_above = 0
    # The first year's climate comes last, and so is the sample that stays in the cache for the hand method.
    for climate in reversed(trend.first_and_last(years)):
        sample = member_years(source, member, climate)
        extremes_by_climate.append(design_extremes.annual_extremes_c(sample))
        hours_above = int(np.count_nonzero(sample.hourly_c > service_limit_c))
        most_hours_above = max(most_hours_above, hours_above)
    sample_years = len(sample.hourly_c)
    annual_range_c = np.ptp(extremes_by_climate[-1], axis=0)
    period_years = design_extremes.DESIGN_RETURN_PERIOD_YEARS
    cold_c, hot_c = design_extremes.worst_extremes_c(source, extremes_by_climate, period_years)
    basis = _basis_of_extremes(source, sample_years)
    if warming:
        basis = Message(
            "climate.basis-with-warming",
            "{basis}, with the change of climate over {years} years",
            basis=basis,
            years=years,
        )
    member_columns = _last_year(sample, "member", source.first_day)
    return MemberTemperatureResult(
        model=member.model,
        climate_model=climate_model,
        cold_c=cold_c,
        hot_c=hot_c,
        extremes_basis=basis,
        extremes=_return_levels(source, extremes_by_climate),
        mean_daily_range_c=float(np.mean(sample.daily_max_c - sample.daily_min_c)),
        mean_annual_range_c=float(annual_range_c.mean()),
        service_limit_c=service_limit_c,
        hours_above_limit_per_year=most_hours_above / sample_years,
        warming_c=last_climate.final_rise_c,
        daily_range_change_percent=100 * last_climate.final_widening,
        sample_year=pd.DataFrame({"day": np.arange(1, DAYS + 1), **air_columns, **member_columns}),
    )


def _return_levels(source: AirSource, extremes_by_climate: list[FloatArray]) -> list[DesignExtreme]:
    """Return the extremes of each tabulated return period, or none if the record is too short to fit them."""
    if not design_extremes.can_be_fitted(source):
        return []
    levels = []
    for period_years in design_extremes.RETURN_PERIODS_YEARS:
        cold_c, hot_c = design_extremes.worst_extremes_c(source, extremes_by_climate, period_years)
        levels.append(DesignExtreme(return_period_years=period_years, cold_c=cold_c, hot_c=hot_c))
    return levels


def _basis_of_extremes(source: AirSource, sample_years: int) -> Message:
    """Return how the design extremes were found from so many years."""
    if not design_extremes.can_be_fitted(source):
        return Message(
            "climate.basis-short-record", "lowest and highest of the record's {years}", years=years_text(sample_years)
        )
    period_years = design_extremes.DESIGN_RETURN_PERIOD_YEARS
    if source.recorded_years:
        return Message(
            "climate.basis-recorded",
            "{period_years}-year return period, Gumbel fit to {years} recorded years",
            period_years=period_years,
            years=sample_years,
        )
    return Message(
        "climate.basis-generated",
        "{period_years}-year return period, Gumbel fit to {years} generated years",
        period_years=period_years,
        years=sample_years,
    )


def _last_year(years: MemberYears, prefix: str, first_day: int) -> dict[str, FloatArray]:
    """Return the last year's daily extremes from 1 January, as two columns whose names start with `prefix`."""
    return {
        f"{prefix}_min_c": np.roll(years.daily_min_c[-1], first_day),
        f"{prefix}_max_c": np.roll(years.daily_max_c[-1], first_day),
    }
