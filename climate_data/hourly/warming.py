"""A steady change of climate over the life of a member."""

from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator

from climate_data.arrays import DAYS, FloatArray
from climate_data.errors import ClimateError
from simulate.facts.messages import Message

# Japan's mean from 1980-1999 to 2076-2095 under RCP2.6 and RCP8.5: JMA, Climate Change in Japan (2020, 2025)
PRESET_RISE_C = {"jma-2c": 1.4, "jma-4c": 4.5}
PRESET_YEARS = 96


class Trend(NamedTuple):
    """A change of climate that starts `elapsed_years` before service, is linear, and ends after `duration_years`."""

    rise_c_per_year: float = 0.0
    # As a share of the daily range
    widening_per_year: float = 0.0
    elapsed_years: float = 0.0
    duration_years: float = 0.0

    def years_run(self, first_year: int, first_day: int, days: int) -> FloatArray:
        """Return the years that the trend has run on each of `days` days from `first_day` of `first_year`."""
        start = first_year * DAYS + first_day
        years = np.arange(start, start + days, dtype=np.float64) / DAYS + self.elapsed_years
        return np.minimum(years, self.duration_years, out=years)

    def held_at(self, year: float) -> "Trend":
        """Return the trend that keeps the climate of one year of service in every year."""
        years_run = min(self.elapsed_years + year, self.duration_years)
        if not years_run:
            return Trend()
        # It ended a year before service, so the days before the first one have that climate too.
        return self._replace(elapsed_years=years_run + 1, duration_years=years_run)

    def first_and_last(self, years: float) -> list["Trend"]:
        """Return the steady climates at the start and after `years` of service, or one if they are the same."""
        first = self.held_at(0)
        last = self.held_at(years)
        return [first] if first == last else [first, last]

    @property
    def changes(self) -> bool:
        """Whether either the mean or the daily range has a trend."""
        return bool(self.rise_c_per_year or self.widening_per_year)

    @property
    def final_rise_c(self) -> float:
        """The rise of the mean once the trend has ended."""
        return self.rise_c_per_year * self.duration_years

    @property
    def final_widening(self) -> float:
        """The share by which the daily range has grown once the trend has ended."""
        return self.widening_per_year * self.duration_years


class Warming(BaseModel):
    """The [climate.warming] table."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    preset: Literal["jma-2c", "jma-4c"] | None = Field(
        None, description="JMA's 2 C or 4 C scenario for Japan: +1.4 or +4.5 C in 96 years"
    )
    mean_rise_per_century_c: float | None = Field(
        None, ge=-5, le=12, description="Own trend in the mean, in place of a preset"
    )
    daily_range_change_per_century_percent: float | None = Field(
        None, ge=-45, le=100, description="Trend in the daily range, about an unchanged daily mean"
    )
    elapsed_years: float = Field(0.0, ge=0, le=150, description="From the middle of the record to the start of service")
    duration_years: float = Field(
        200.0, ge=1, le=200, description="From the middle of the record until the climate stops changing"
    )

    @model_validator(mode="after")
    def _has_one_trend_in_the_mean(self) -> Self:
        """Refuse a table that sets the trend in the mean twice, or that sets no trend at all."""
        if self.preset is not None and self.mean_rise_per_century_c is not None:
            raise ClimateError(
                Message(
                    "climate.two-trends", "preset and mean_rise_per_century_c both set the trend in the mean; keep one"
                )
            )
        trends = (self.preset, self.mean_rise_per_century_c, self.daily_range_change_per_century_percent)
        if all(trend is None for trend in trends):
            raise ClimateError(
                Message(
                    "climate.no-trend",
                    "no trend is given; set preset, mean_rise_per_century_c or "
                    "daily_range_change_per_century_percent, or remove the table",
                )
            )
        return self

    def trend(self) -> Trend:
        """Return the table's trends as rates a year."""
        if self.preset:
            rise_c_per_year = PRESET_RISE_C[self.preset] / PRESET_YEARS
        else:
            rise_c_per_year = (self.mean_rise_per_century_c or 0.0) / 100
        widening_per_year = (self.daily_range_change_per_century_percent or 0.0) / 1e4
        return Trend(rise_c_per_year, widening_per_year, self.elapsed_years, self.duration_years)
