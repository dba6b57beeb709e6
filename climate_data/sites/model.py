"""A site: the coefficients of the weather generator, and their stored form."""

import json
import re
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, model_validator

from climate_data.arrays import DAYS, FloatArray
from climate_data.errors import ClimateError
from simulate.facts.findings import Findings
from simulate.facts.messages import Message, as_message
from simulate.facts.stored import Text, facts_of

FORMAT = 1
# Normal scores at which the distributions are tabulated
SCORES = np.linspace(-4, 4, 17)
# Time constants of the two running means that carry spells and unusual years
MEMORY_DAYS = (15.0, 180.0)

_Coefficient = Annotated[float, Field(ge=-100, le=100)]
_Harmonics = Annotated[tuple[_Coefficient, ...], Field(min_length=1, max_length=13)]
_Quantiles = Annotated[tuple[_Coefficient, ...], Field(min_length=len(SCORES), max_length=len(SCORES))]
_Regression = Annotated[tuple[_Coefficient, ...], Field(min_length=8, max_length=8)]


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Month(_Stored):
    """Day-to-day variation around the middle of a month. A day's level is the mean of its two extremes."""

    level_anomaly_c: _Quantiles = Field(description="Quantiles of the level less its seasonal mean")
    range_ratio: _Quantiles = Field(description="Quantiles of the daily range over its seasonal mean")
    persistence: tuple[_Regression, _Regression] = Field(
        description="Regression of the normal scores of level and range on those of yesterday, "
        "the day before, and the two running means"
    )
    noise: tuple[_Coefficient, _Coefficient, _Coefficient] = Field(
        description="Cholesky factor of the residuals' covariance, row by row"
    )

    @model_validator(mode="after")
    def _are_distributions(self) -> Self:
        if np.diff(self.level_anomaly_c).min() < 0 or np.diff(self.range_ratio).min() < 0:
            raise ClimateError(Message("site.quantiles-fall", "quantiles must not fall"))
        level_noise, _, range_noise = self.noise
        if self.range_ratio[0] <= 0 or level_noise <= 0 or range_noise <= 0:
            raise ClimateError(Message("site.noise-not-positive", "ranges and noise must be positive"))
        return self


class Tail(_Stored):
    """Rescaling of the coldest or the hottest temperatures, in two straight pieces."""

    start_c: _Coefficient = Field(0.0, description="Where the tail starts")
    bend_c: _Coefficient = Field(0.0, description="Further out, where the annual extremes start")
    inner_slope: float = Field(1.0, ge=0.2, le=2, description="Scale between the two")
    outer_slope: float = Field(1.0, ge=0.2, le=2, description="Scale beyond the bend")

    def mirrored(self) -> Self:
        """Return the tail of the negated temperatures, which turns an upper tail into a lower one."""
        return self.model_copy(update={"start_c": -self.start_c, "bend_c": -self.bend_c})

    def hinges(self) -> tuple[float, float, float, float]:
        """Return the start in C, the change of slope there, the bend in C, and the change of slope there."""
        return self.start_c, self.inner_slope - 1, self.bend_c, self.outer_slope - self.inner_slope


class Site(_Stored):
    """All that the generator needs to draw the daily extremes of one place."""

    format: Literal[1] = 1
    name: Text = Field(min_length=1, description="Name in reports")
    credit: Text | None = Field(None, description="Whose data were fitted")
    period: str | None = Field(None, description="Years fitted")
    years: int = Field(ge=0, description="Number of whole years fitted; 0 for monthly means")
    latitude_deg: float | None = Field(None, ge=-90, le=90, description="North positive")
    longitude_deg: float | None = Field(None, ge=-180, le=360, description="East positive")
    noon_hour: float = Field(12.0, ge=0, le=24, description="Clock time of solar noon")
    level_c: _Harmonics = Field(description="Seasonal mean level: constant, then cosine and sine pairs")
    range_c: _Harmonics = Field(description="Seasonal mean daily range, likewise")
    months: tuple[Month, ...] = Field(min_length=12, max_length=12, description="From January")
    cold_tail: Tail = Field(Tail(), description="Fitted to the annual minima")
    hot_tail: Tail = Field(Tail(), description="Fitted to the annual maxima")
    warnings: tuple[Text, ...] = Field((), description="About the record and the fit")
    assumptions: tuple[Text, ...] = Field((), description="Made in reading and fitting")

    @model_validator(mode="after")
    def _has_a_daily_range(self) -> Self:
        if len(self.level_c) % 2 == 0 or len(self.range_c) % 2 == 0:
            raise ClimateError(Message("site.unpaired-harmonics", "harmonics must be a constant followed by pairs"))
        if seasonal(self.range_c).min() <= 0:
            raise ClimateError(Message("site.range-not-positive", "the mean daily range must be positive all year"))
        if not self.cold_tail.bend_c <= self.cold_tail.start_c <= self.hot_tail.start_c <= self.hot_tail.bend_c:
            raise ClimateError(Message("site.tails-out-of-order", "the tails' temperatures must run from cold to hot"))
        return self

    def findings(self) -> Findings:
        """Return the warnings and assumptions. Those of a file that has no facts stay as they were written."""
        findings = Findings()
        findings.warn(*map(as_message, self.warnings))
        findings.assume(*map(as_message, self.assumptions))
        return findings

    def to_json(self) -> str:
        """Return the text of a site file. Its `facts` let its English be worded in another language."""
        fields = self.model_dump(mode="json", exclude_none=True)
        if facts := facts_of(self):
            fields["facts"] = facts
        text = json.dumps(fields, indent=1)
        # One line for each list of numbers
        return re.sub(r"\[\n[-+\de.,\s]+\]", lambda numbers: json.dumps(json.loads(numbers[0])), text) + "\n"


def harmonic_basis(pairs: int) -> FloatArray:
    """Return the terms of a yearly Fourier series as [day, term]: 1, then the cosine and sine of each harmonic."""
    angle = 2 * np.pi * np.outer(np.arange(DAYS), np.arange(1, pairs + 1)) / DAYS
    waves = np.stack([np.cos(angle), np.sin(angle)], axis=2).reshape(DAYS, -1)
    return np.column_stack([np.ones(DAYS), waves])


def seasonal(harmonics: tuple[float, ...]) -> FloatArray:
    """Return the value on each day of the year of a Fourier series, whose terms are those of `harmonic_basis`."""
    return harmonic_basis(len(harmonics) // 2) @ np.array(harmonics)


def rounded(values: FloatArray) -> tuple[float, ...]:
    """Return values to the four decimals that are stored, so that a site gives the same weather once it is saved."""
    # Adding 0 turns -0.0 into 0.0.
    return tuple((np.round(values, 4) + 0.0).tolist())
