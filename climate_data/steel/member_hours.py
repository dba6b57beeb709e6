"""The member's hourly temperature from the air's: in endless blocks, and for the years that describe a site."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from climate_data.air_source import AirSource
from climate_data.arrays import DAYS, HOURS, MONTH_OF_DAY, FloatArray, IntArray
from climate_data.hourly.air_temperature import Adjustment, HourlyAir, WeatherBlock
from climate_data.hourly.daily_curve import DailyCurve
from climate_data.hourly.warming import Trend
from climate_data.records.whole_years import daily_extremes
from climate_data.steel.heat_balance import HeatBalance, heat_in_place
from climate_data.steel.models import MemberTemperature

# A generated site is described by this many years, always the same ones.
SAMPLE_YEARS = 200
SAMPLE_SEED = 0


@dataclass(frozen=True, eq=False)
class MemberYears:
    """Member temperature in whole years, one a row. They start on the date that the record's years do."""

    hourly_c: FloatArray
    daily_min_c: FloatArray
    daily_max_c: FloatArray
    # Of each column of the daily arrays, 1 to 12
    month: IntArray
    from_hourly_readings: bool


def member_blocks(
    source: AirSource, member: MemberTemperature, trend: Trend, rng: np.random.Generator, first_year: int, years: int
) -> Iterator[WeatherBlock]:
    """Yield endless blocks of the member's temperature, of `years` years each, from `first_year` of service."""
    if not isinstance(member, HeatBalance):
        yield from source.air.blocks(rng, first_year, years, Adjustment(trend, member.factor, source.mean_c))
        return
    state_c = None
    for block in source.air.blocks(rng, first_year, years, Adjustment(trend)):
        sky = source.sun_and_wind().during(block, member.sun_coefficient, member.wind_m_s)
        hourly_c = block.hourly()
        if state_c is None:
            # The plate starts at the temperature of the air.
            state_c = (hourly_c[0], 0.0)
        state_c = heat_in_place(member, hourly_c, sky, state_c)
        yield block._replace(temperature_c=hourly_c)


def sample_blocks(source: AirSource, member: MemberTemperature, trend: Trend, years: int) -> Iterator[WeatherBlock]:
    """Yield the blocks of `member_blocks` from the start of service, always with the same seed."""
    return member_blocks(source, member, trend, np.random.default_rng(SAMPLE_SEED), 0, years)


# The design checks and the hand method ask for the same years in turn. They are large, so only the last are kept.
@lru_cache(maxsize=1)
def member_years(source: AirSource, member: MemberTemperature, trend: Trend) -> MemberYears:
    """Return the member's temperature in the record's whole years, or in a fixed sample of a site's.

    The arrays are shared between callers, and must not be changed.
    """
    count = source.recorded_years or SAMPLE_YEARS
    block = next(sample_blocks(source, member, trend, count))
    hourly_c = block.hourly().reshape(count, HOURS)
    if isinstance(block.temperature_c, DailyCurve):
        daily_min_c, daily_max_c = block.temperature_c.extremes_c.reshape(2, -1, DAYS).copy()
    else:
        daily_min_c, daily_max_c = daily_extremes(hourly_c)
    month = np.roll(MONTH_OF_DAY, -source.first_day)
    return MemberYears(
        hourly_c, daily_min_c, daily_max_c, month, from_hourly_readings=isinstance(source.air, HourlyAir)
    )
