"""Typed descriptions of a climate and of the member temperature that follows from it."""

from datetime import date
from typing import Annotated, Literal

import pandas as pd
from pydantic import BaseModel, ConfigDict, Field

from simulate.facts.stored import Text

Table = Annotated[pd.DataFrame, Field(exclude=True, repr=False)]


class ClimateResult(BaseModel):
    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, allow_inf_nan=False, defer_build=True)


class SourceFile(ClimateResult):
    """A file that a run read, with the hash of its content."""

    name: str
    sha256: str
    format: Text


class Gap(ClimateResult):
    """A run of days without usable data."""

    start: date
    end: date
    days: int


class ClimateSummary(ClimateResult):
    """Air temperature: a record as it was read, or a sample of a generated site."""

    name: Text
    credit: Text | None = None
    # Of the station, where they are known
    display_name: Text | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    elevation_m: float | None = None
    # From a built-in station to the latitude and longitude that the scenario gives
    distance_km: float | None = None
    # Whether the temperatures are the steel's own, and not the air's
    of_steel: bool = False
    resolution: Literal["daily", "hourly"]
    # None for a generated site
    start: date | None = None
    end: date | None = None
    # With usable data
    days: int
    missing_days: int = 0
    # The longest ones
    gaps: list[Gap] = []
    dropped: dict[Text, int] = {}
    max_c: float | None
    min_c: float | None
    mean_c: float | None
    mean_daily_range_c: float | None
    # Over whole years
    mean_annual_range_c: float | None = None
    sources: list[SourceFile] = []
    warnings: list[Text] = []
    # date, tmax_c, tmin_c: the record with its gaps, or a few generated years
    history: Table


class DesignExtreme(ClimateResult):
    """The temperatures that are passed once in a return period, on average."""

    return_period_years: int
    cold_c: float
    hot_c: float


class MemberTemperatureResult(ClimateResult):
    """Temperature of the steel at the site."""

    model: str
    # replay, resample or synthetic
    climate_model: str
    # The site's extremes, for the design checks, and how they were found
    cold_c: float
    hot_c: float
    extremes_basis: Text
    extremes: list[DesignExtreme]
    mean_daily_range_c: float
    mean_annual_range_c: float
    # The adhesive's glass transition less 15 C
    service_limit_c: float
    hours_above_limit_per_year: float
    # By the end of the period assessed
    warming_c: float = 0.0
    daily_range_change_percent: float = 0.0
    # One year: day, air_min_c, air_max_c, member_min_c, member_max_c
    sample_year: Table
