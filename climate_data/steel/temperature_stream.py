"""Endless hourly temperature of the member."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from climate_data.air_source import AirSource
from climate_data.arrays import FloatArray
from climate_data.hourly.daily_curve import DailyCurve
from climate_data.hourly.warming import Trend
from climate_data.steel.design_extremes import Margins, design_extremes_c
from climate_data.steel.heat_balance import HeatBalance
from climate_data.steel.member_hours import member_blocks
from climate_data.steel.models import MemberTemperature

_WARMING_YEARS = 100


@dataclass(frozen=True, eq=False)
class TemperatureStream:
    """What the engines draw member temperature from."""

    simulated: AirSource
    # What the design extremes come from
    observed: AirSource
    member: MemberTemperature
    trend: Trend
    margins: Margins

    @property
    def trends(self) -> bool:
        """Whether later years differ from the first ones by more than chance."""
        return self.trend.changes and self.trend.elapsed_years < self.trend.duration_years

    @property
    def changing_years(self) -> float:
        """The years of service after which the climate stays as it is."""
        return self.trend.duration_years - self.trend.elapsed_years if self.trends else 0.0

    def swings_over(self, other: object) -> tuple[float, float] | None:
        """Return a factor and a centre in C, if this weather is the other with its swings about that centre scaled.

        None is returned if the two differ in any other way.
        """
        if not isinstance(other, TemperatureStream):
            return None
        if other.simulated is not self.simulated or other.trend != self.trend:
            return None
        if other.member == self.member:
            return 1.0, 0.0
        if isinstance(self.member, HeatBalance) or isinstance(other.member, HeatBalance):
            return None
        # A rise of the mean is added after the factor, and so is not scaled with the swings.
        if self.trend.changes or not (self.member.factor and other.member.factor):
            return None
        return self.member.factor / other.member.factor, self.simulated.mean_c

    def stream(self, rng: np.random.Generator, first_year: int = 0, years_per_block: int = 10) -> Iterator[FloatArray]:
        """Yield endless fresh arrays of `years_per_block` x 8,760 hourly member temperatures in C, from 00:00.

        The values do not depend on `years_per_block`. The stream draws from `rng` a year ahead, so it
        needs a generator of its own. `first_year` is the year of service at which it starts.
        """
        blocks = member_blocks(self.simulated, self.member, self.trend, rng, first_year, years_per_block)
        return (block.hourly() for block in blocks)

    def curves(
        self, rng: np.random.Generator, first_year: int, years_per_block: int
    ) -> Iterator[DailyCurve | FloatArray]:
        """Yield the blocks of `stream`, but as a daily curve, and not hour by hour, where the weather follows one."""
        blocks = member_blocks(self.simulated, self.member, self.trend, rng, first_year, years_per_block)
        return (block.temperature_c for block in blocks)

    def design_extremes_c(self) -> tuple[float, float]:
        """Return the cold and the hot design extreme, with 100 years of warming. No sampling setting changes them."""
        return self.margins.widened(*design_extremes_c(self.observed, self.member, self.trend, _WARMING_YEARS))
