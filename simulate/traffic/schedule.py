"""When a load's vehicles come: how many a day, at which hours, and how that grows."""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.inputs import DAYS_PER_YEAR, HOURS_PER_YEAR, FloatArray, InputError, InputModel, IntArray
from simulate.traffic.events.arrivals import Clock
from simulate.traffic.events.source import EventSource
from simulate.traffic.events.stock import Stock

MAX_PER_DAY = 1_000_000
# Growth in weight stops here; any life has ended long before.
_MAX_WEIGHT_GROWTH = 100.0
_HOURS_PER_WEEK = 168
# A profile is followed with this many flows, where the flow changes the events.
_FLOWS = 4

PerDay = Annotated[float, Field(gt=0, le=MAX_PER_DAY)]
_Share = Annotated[float, Field(ge=0, le=1e9)]


class Load(InputModel):
    """What all loads have in common."""

    type: str
    name: str | None = Field(None, description="Name in the report")
    scale: float = Field(1, gt=0, le=20, description="Multiplies the load's stress, as for model uncertainty")
    includes_heaviest: bool | None = Field(
        None, description="Whether no heavier vehicle will ever cross; if one may, the life cannot be unlimited"
    )
    hourly_profile: tuple[_Share, ...] | None = Field(
        None, min_length=24, max_length=24, description="Relative traffic in each hour from midnight"
    )
    weekly_profile: tuple[_Share, ...] | None = Field(
        None, min_length=7, max_length=7, description="Relative traffic on each day from Monday"
    )
    growth_percent: float = Field(0, ge=-10, le=10, description="Yearly compound growth in number")
    weight_growth_percent: float = Field(0, ge=-5, le=5, description="Yearly compound growth in weight or stress")
    growth_years: float | None = Field(None, gt=0, le=10_000, description="Growth stops after this long")

    @model_validator(mode="after")
    def _profiles_have_traffic(self) -> Self:
        """Refuse an hourly or a weekly profile that is zero throughout."""
        for key in ("hourly_profile", "weekly_profile"):
            profile = getattr(self, key)
            if profile is not None and not any(profile):
                raise InputError(
                    Message("load.empty-profile", "{profile} is zero throughout; give relative shares", profile=key)
                )
        return self

    def week(self) -> FloatArray | None:
        """The relative traffic in each of the week's 168 hours, with a mean of 1. None if there is no profile."""
        if self.hourly_profile is None and self.weekly_profile is None:
            return None
        by_day = self.weekly_profile or np.ones(7)
        by_hour = self.hourly_profile or np.ones(24)
        week = np.outer(by_day, by_hour).ravel()
        return week / week.mean()


@dataclass(frozen=True, eq=False)
class Traffic:
    """A load ready to simulate. Growth comes in yearly steps, and the first year has none.

    It compares by value, so that lives whose uncertain inputs leave it alone share what is worked out from it.
    """

    source: EventSource
    per_day: float
    # Bare stress in MPa for one of the source's units
    scale: float
    week: FloatArray | None = None
    growth: float = 0.0
    weight_growth: float = 0.0
    growth_years: float = np.inf
    # Growth in number stops where the road is full.
    capacity_per_day: float = MAX_PER_DAY
    # Why the load cannot prove an unlimited life, if so
    hides_extremes: Message | None = None
    # For a code's design vehicle: the test for unlimited life takes it alone, times this.
    design_vehicle_factor: float | None = None
    # For a measured load: a peak that more than this share of arrivals reach was really met, so every check takes it.
    measured_share: float | None = None
    # Vehicles on an influence line, which in reality can be on it with those of another load
    has_axles: bool = False

    @cached_property
    def _values(self) -> tuple[object, ...]:
        """All fields as one hashable tuple, with arrays as their bytes."""
        values = (getattr(self, field.name) for field in fields(self))
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Traffic) and self._values == other._values

    def __hash__(self) -> int:
        return hash(self._values)

    @property
    def trends(self) -> bool:
        """Whether the load's number or weight changes from year to year."""
        return bool(self.growth or self.weight_growth)

    def peak_occupancy(self, years: int) -> float:
        """The mean number of vehicles on the influence line, in the busiest hour of so many years."""
        mean_per_hour = self.per_day_in(np.array([0, years - 1])).max() / 24
        peak_hour_factor = 1.0 if self.week is None else self.week.max()
        return self.source.occupancy(mean_per_hour * peak_hour_factor)

    def _compound(self, rate: float, years: IntArray | FloatArray, most: float) -> FloatArray:
        """The factor of compound growth at a yearly `rate` in each of these years. It never passes `most`."""
        if not rate:
            return np.ones(np.shape(years))
        exponent = math.log1p(rate) * np.minimum(years, self.growth_years)
        if rate > 0:
            return np.exp(np.minimum(exponent, math.log(most)))
        # A decline stops just short of zero.
        return np.exp(np.maximum(exponent, -30))

    def per_day_in(self, years: IntArray | FloatArray) -> FloatArray:
        """The arrivals a day in each of these years, which count from 0."""
        most_growth = max(self.capacity_per_day / self.per_day, 1.0)
        return self.per_day * self._compound(self.growth, years, most_growth)

    def per_year_in(self, years: IntArray) -> FloatArray:
        """The arrivals in each of these years, which count from 0."""
        return DAYS_PER_YEAR * self.per_day_in(years)

    def scale_in(self, years: IntArray | FloatArray) -> FloatArray:
        """The bare stress in MPa for one of the source's units in each of these years, with growth in weight."""
        return self.scale * self._compound(self.weight_growth, years, _MAX_WEIGHT_GROWTH)

    def flow_per_hour(self, year: float) -> float:
        """The arrivals an hour that an average vehicle meets in that year. A profile raises it above the mean flow."""
        mean_per_hour = float(self.per_day_in(np.array(year))) / 24
        if self.week is None:
            return mean_per_hour
        return mean_per_hour * float(np.mean(self.week**2))

    @cached_property
    def _flow_factors(self) -> FloatArray:
        """The flow, over its mean, that each quarter of the vehicles meets, from the quietest hours to the busiest."""
        if self.week is None:
            return np.ones(1)
        flows = np.append(0.0, np.sort(self.week))
        # An hour brings vehicles in proportion to its flow, and each of them meets that flow.
        vehicles_so_far = np.cumsum(flows)
        flow_met_so_far = np.cumsum(flows**2)
        quarter_ends = np.linspace(0, flows.sum(), _FLOWS + 1)
        flow_met = np.diff(np.interp(quarter_ends, vehicles_so_far, flow_met_so_far))
        return flow_met * _FLOWS / flows.sum()

    def flows_in(self, years: IntArray | FloatArray) -> tuple[float, ...]:
        """Flows an hour that the vehicles of these years meet equally often, the years weighted by their damage."""
        per_day = self.per_day_in(years)
        damage = per_day * self.scale_in(years) ** 3
        typical_per_day = per_day @ damage / damage.sum() if self.growth else per_day[0]
        return tuple((typical_per_day / 24 * self._flow_factors).tolist())

    def stock(self, years: IntArray) -> Stock:
        """The stock of the load's events at the flows of these years."""
        return self.source.stock(self.flows_in(years))

    def cycles(self, year: float) -> Cycles:
        """The cycles of an average arrival in that year, in the source's unit."""
        return self.source.cycles(self.flows_in(np.array([year])))

    def held_at(self, year: int) -> "Traffic":
        """The same load without growth, which stays for ever as it is in that year."""
        per_day = float(self.per_day_in(np.array(year)))
        scale = float(self.scale_in(np.array(year)))
        return replace(self, per_day=per_day, scale=scale, growth=0.0, weight_growth=0.0, growth_years=np.inf)

    def events_per_day_in(self, years: IntArray) -> FloatArray:
        """The events a day in each of these years. One repeat of a measured history has many events."""
        return self.per_day_in(years) * self.source.events_per_arrival

    def busyness(self, hours: IntArray) -> FloatArray:
        """The traffic in these hours of the life, over its year's mean."""
        return np.ones(hours.shape) if self.week is None else self.week[hours % _HOURS_PER_WEEK]

    def _warp(self, times_h: FloatArray, backward: bool = False) -> FloatArray:
        """Convert real hours to even hours, which each hold the same traffic. With `backward`, convert them back."""
        if self.week is None:
            return times_h
        real_h = np.arange(_HOURS_PER_WEEK + 1.0)
        even_h = np.append(0.0, np.cumsum(self.week))
        even_h *= _HOURS_PER_WEEK / even_h[-1]
        week_starts_h = _HOURS_PER_WEEK * np.floor(times_h / _HOURS_PER_WEEK)
        within_week_h = times_h - week_starts_h
        if backward:
            return week_starts_h + np.interp(within_week_h, even_h, real_h)
        return week_starts_h + np.interp(within_week_h, real_h, even_h)

    def clock_over(self, starts_h: FloatArray, hours: float) -> Clock:
        """A clock with one step for each stretch of `hours` from `starts_h`. No stretch may pass a year's end."""
        years = np.floor(starts_h / HOURS_PER_YEAR)
        per_hour = self.per_day_in(years) / 24
        even_starts_h = self._warp(starts_h)
        even_lengths_h = np.maximum(self._warp(starts_h + hours) - even_starts_h, 0.0)
        return Clock(counts=per_hour * even_lengths_h, elapsed=per_hour * even_starts_h, scales=self.scale_in(years))

    def placed(self, steps: FloatArray, starts_h: FloatArray, placed_h: FloatArray, hours: float) -> FloatArray:
        """Convert times in the `steps` of `clock_over(starts_h, hours)` to hours of a history to be counted.

        In that history, each stretch begins at its `placed_h`. Step 2.5 is half way through the third one's traffic.
        """
        if self.week is None:
            gaps_h = placed_h - hours * np.arange(placed_h.size)
            if not gaps_h.any():
                return hours * steps
            return hours * steps + gaps_h.take(steps.astype(np.int64))
        stretch = steps.astype(np.int64)
        even_starts_h = self._warp(starts_h)
        even_lengths_h = self._warp(starts_h + hours) - even_starts_h
        even_times_h = even_starts_h[stretch] + even_lengths_h[stretch] * (steps - stretch)
        within_stretch_h = self._warp(even_times_h, backward=True) - starts_h[stretch]
        return placed_h[stretch] + np.clip(within_stretch_h, 0.0, hours * (1 - 1e-9))

    def clock(self, years: IntArray) -> Clock:
        """A clock with one step for each hour of these consecutive years."""
        starts_h = HOURS_PER_YEAR * years[0] + np.arange(HOURS_PER_YEAR * float(years.size))
        return self.clock_over(starts_h, 1.0)
