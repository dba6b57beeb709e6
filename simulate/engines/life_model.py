"""Everything that one life needs: the member's response, the damage law, the traffic and the weather."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from simulate.assessment.response import Response
from simulate.engines.temperature import TemperatureCurve
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.law import DamageLaw
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.traffic.schedule import Traffic

# Within a stretch of years that is treated as one, the traffic's damage grows by at most this share.
_STEADY_GROWTH = 0.3


class Weather(Protocol):
    """Draws the member's temperature."""

    @property
    def trends(self) -> bool:
        """Whether the climate changes from year to year."""
        ...

    @property
    def changing_years(self) -> float:
        """The years of service after which the climate stays as it is."""
        return np.inf if self.trends else 0.0

    def stream(self, rng: np.random.Generator, first_year: int = 0, years_per_block: int = 10) -> Iterator[FloatArray]:
        """Endless blocks of hourly temperature in degrees C, each starting at midnight and each a new array."""
        ...

    def curves(
        self, rng: np.random.Generator, first_year: int, years_per_block: int
    ) -> Iterator[TemperatureCurve | FloatArray]:
        """The blocks of `stream`, as curves where those are quicker to make than every hour."""
        return self.stream(rng, first_year, years_per_block)

    def design_extremes_c(self) -> tuple[float, float]:
        """The member's coldest and hottest design temperature in degrees C, with a century of warming."""
        ...

    def swings_over(self, other: object) -> tuple[float, float] | None:
        """A factor and a centre in degrees C, if this weather is the other with its swings about that centre scaled.

        None if the two differ in any other way.
        """
        return (1.0, 0.0) if type(other) is type(self) and vars(other) == vars(self) else None


class NoWeather(Weather):
    """For steel alone, which temperature does not stress."""

    trends = False

    def stream(self, rng: np.random.Generator, first_year: int = 0, years_per_block: int = 10) -> Iterator[FloatArray]:
        while True:
            yield np.zeros(years_per_block * HOURS_PER_YEAR)

    def design_extremes_c(self) -> tuple[float, float]:
        return 0.0, 0.0


@dataclass(frozen=True, eq=False)
class LifeModel:
    """One life's inputs, with the uncertain ones drawn."""

    response: Response
    law: DamageLaw
    traffic: tuple[Traffic, ...]
    weather: Weather
    limit: DamageLimit

    @property
    def trends(self) -> bool:
        """Whether the climate or any load changes from year to year."""
        return self.weather.trends or any(traffic.trends for traffic in self.traffic)

    def is_steady_from(self, year: int) -> bool:
        """Whether the climate and all loads stay as they are from this year on."""
        return not self.weather.trends and all(year >= load.growth_years for load in self.traffic if load.trends)

    @property
    def growing_years(self) -> float:
        """The years after which all loads stay as they are."""
        return max((load.growth_years for load in self.traffic if load.trends), default=0.0)

    def traffic_growth(self, years: IntArray) -> FloatArray:
        """Roughly how the traffic's damage grows over the years, in any unit. It only guides interpolation."""
        if not any(traffic.trends for traffic in self.traffic):
            return np.ones(years.size)
        growth = np.zeros(years.size)
        for traffic in self.traffic:
            growth += traffic.per_day_in(years) * traffic.scale_in(years) ** 3 * traffic.source.typical_range**3
        return growth + 1e-200

    def steady_stretch(self, start: int, most_years: int) -> IntArray:
        """The years from `start`, two at least, over which the traffic's damage changes little."""
        years = np.arange(start, start + most_years)
        growth = self.traffic_growth(years)
        steady = growth <= (1 + _STEADY_GROWTH) * growth[0]
        return years if steady.all() else years[: max(steady.argmin(), 2)]
