"""The settings of a simulation, and everything that one life needs."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Protocol, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.fatigue.counting import Counter
from simulate.fatigue.law import DamageLaw
from simulate.inputs import FloatArray, InputModel, IntArray
from simulate.members.base import Response
from simulate.monte_carlo.threshold import Threshold
from simulate.traffic.schedule import Traffic

EngineName = Literal["condensed", "events"]
MAX_LIFE_YEARS = 20_000_000


class MonteCarlo(InputModel):
    """The simulation of whole lives."""

    lives: int = Field(256, ge=1, le=200_000, description="Lives to simulate")
    years: int = Field(100, ge=1, le=1000, description="Years of each life; longer lives are extrapolated")
    seed: int = Field(1, ge=0, lt=2**63, description="The same seed gives the same numbers")
    engine: EngineName = Field("condensed", description='"events" follows every vehicle, and is slower')
    counter: Counter = Field("compiled", description='"rainflow" counts with that package, as a slow reference')
    target_reliability_index: float = Field(
        3.8, ge=0, le=4.75, description="The result gives the year in which the index falls to this"
    )
    sensitivity: bool = Field(False, description="Also find Sobol indices, which takes several more runs")

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        if self.lives * self.years > MAX_LIFE_YEARS:
            raise ValueError(f"lives times years is limited to {MAX_LIFE_YEARS:,}; simulate fewer lives")
        return self


class Weather(Protocol):
    """Draws the member's temperature."""

    @property
    def trends(self) -> bool: ...

    def stream(self, rng: np.random.Generator, first_year: int = 0, years_per_block: int = 10) -> Iterator[FloatArray]:
        """Endless blocks of hourly temperature in degrees C, each starting at midnight and each a new array."""
        ...


@dataclass(frozen=True, eq=False)
class LifeModel:
    """One life's inputs, with the uncertain ones drawn."""

    response: Response
    law: DamageLaw
    traffic: tuple[Traffic, ...]
    weather: Weather
    threshold: Threshold

    @property
    def trends(self) -> bool:
        return self.weather.trends or any(traffic.trends for traffic in self.traffic)

    def is_steady_from(self, year: int) -> bool:
        """Whether all trends have stopped by then."""
        return not self.weather.trends and all(year >= load.growth_years for load in self.traffic if load.trends)

    def traffic_growth(self, years: IntArray) -> FloatArray:
        """Roughly how the traffic's damage grows over the years, in any unit. It only guides interpolation."""
        if not any(traffic.trends for traffic in self.traffic):
            return np.ones(years.size)
        growth = np.zeros(years.size)
        for traffic in self.traffic:
            growth += traffic.per_day_in(years) * traffic.scale_in(years) ** 3 * traffic.source.typical_range**3
        return growth + 1e-200
