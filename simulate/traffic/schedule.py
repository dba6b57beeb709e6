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
        for key in ("hourly_profile", "weekly_profile"):
            profile = getattr(self, key)
            if profile is not None and not any(profile):
                raise InputError(
                    Message("load.empty-profile", "{profile} is zero throughout; give relative shares", profile=key)
                )
        return self

    def week(self) -> FloatArray | None:
        """Relative traffic in each hour of the week, with a mean of 1; None if it is even."""
        if self.hourly_profile is None and self.weekly_profile is None:
            return None
        week = np.outer(self.weekly_profile or np.ones(7), self.hourly_profile or np.ones(24)).ravel()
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
        values = (getattr(self, field.name) for field in fields(self))
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Traffic) and self._values == other._values

    def __hash__(self) -> int:
        return hash(self._values)

    @property
    def trends(self) -> bool:
        return bool(self.growth or self.weight_growth)

    def peak_occupancy(self, years: int) -> float:
        """The mean number of vehicles on the influence line, in the busiest hour of so many years."""
        per_hour = self.per_day_in(np.array([0, years - 1])).max() / 24
        return self.source.occupancy(per_hour * (1.0 if self.week is None else self.week.max()))

    def _compound(self, rate: float, years: IntArray | FloatArray, most: float) -> FloatArray:
        if not rate:
            return np.ones(np.shape(years))
        exponent = math.log1p(rate) * np.minimum(years, self.growth_years)
        return np.exp(np.minimum(exponent, math.log(most)) if rate > 0 else np.maximum(exponent, -30))

    def per_day_in(self, years: IntArray | FloatArray) -> FloatArray:
        return self.per_day * self._compound(self.growth, years, max(self.capacity_per_day / self.per_day, 1.0))

    def per_year_in(self, years: IntArray) -> FloatArray:
        return DAYS_PER_YEAR * self.per_day_in(years)

    def scale_in(self, years: IntArray | FloatArray) -> FloatArray:
        return self.scale * self._compound(self.weight_growth, years, _MAX_WEIGHT_GROWTH)

    def flow_per_hour(self, year: float) -> float:
        """The flow that an average vehicle meets, which a profile raises."""
        return (
            float(self.per_day_in(np.array(year))) / 24 * (1.0 if self.week is None else float(np.mean(self.week**2)))
        )

    @cached_property
    def _flow_factors(self) -> FloatArray:
        """The flow over its mean that each quarter of the vehicles meets."""
        if self.week is None:
            return np.ones(1)
        flows = np.append(0.0, np.sort(self.week))
        met = np.interp(np.linspace(0, flows.sum(), _FLOWS + 1), np.cumsum(flows), np.cumsum(flows**2))
        return np.diff(met) * _FLOWS / flows.sum()

    def flows_in(self, years: IntArray | FloatArray) -> tuple[float, ...]:
        """Flows an hour that the vehicles of these years meet equally often, the years weighted by their damage."""
        per_day = self.per_day_in(years)
        damage = per_day * self.scale_in(years) ** 3
        met = per_day @ damage / damage.sum() if self.growth else per_day[0]
        return tuple((met / 24 * self._flow_factors).tolist())

    def stock(self, years: IntArray) -> Stock:
        return self.source.stock(self.flows_in(years))

    def cycles(self, year: float) -> Cycles:
        """Of an average arrival in that year, in the source's unit."""
        return self.source.cycles(self.flows_in(np.array([year])))

    def held_at(self, year: int) -> "Traffic":
        """As it is in that year, for ever."""
        per_day, scale = float(self.per_day_in(np.array(year))), float(self.scale_in(np.array(year)))
        return replace(self, per_day=per_day, scale=scale, growth=0.0, weight_growth=0.0, growth_years=np.inf)

    def events_per_day_in(self, years: IntArray) -> FloatArray:
        return self.per_day_in(years) * self.source.events_per_arrival

    def busyness(self, hours: IntArray) -> FloatArray:
        """The traffic in these hours of the life, over its year's mean."""
        return np.ones(hours.shape) if self.week is None else self.week[hours % _HOURS_PER_WEEK]

    def _warp(self, times_h: FloatArray, backward: bool = False) -> FloatArray:
        """To hours that each hold the same traffic, so that quiet ones are short; or back to real hours."""
        if self.week is None:
            return times_h
        real, even = np.arange(_HOURS_PER_WEEK + 1.0), np.append(0.0, np.cumsum(self.week))
        even *= _HOURS_PER_WEEK / even[-1]
        weeks_h = _HOURS_PER_WEEK * np.floor(times_h / _HOURS_PER_WEEK)
        return weeks_h + np.interp(times_h - weeks_h, *((even, real) if backward else (real, even)))

    def clock_over(self, starts_h: FloatArray, hours: float) -> Clock:
        """With a step for each of these stretches of the life, none of which passes a year's end."""
        years, even_h = np.floor(starts_h / HOURS_PER_YEAR), self._warp(starts_h)
        per_hour = self.per_day_in(years) / 24
        counts = per_hour * np.maximum(self._warp(starts_h + hours) - even_h, 0.0)
        return Clock(counts, per_hour * even_h, self.scale_in(years))

    def placed(self, steps: FloatArray, starts_h: FloatArray, placed_h: FloatArray, hours: float) -> FloatArray:
        """Hours from the times of `clock_over`, with each stretch moved to begin at `placed_h`."""
        if self.week is None:
            gaps_h = placed_h - hours * np.arange(placed_h.size)
            return hours * steps + gaps_h.take(steps.astype(np.int64)) if gaps_h.any() else hours * steps
        step = steps.astype(np.int64)
        firsts, lasts = self._warp(starts_h), self._warp(starts_h + hours)
        times_h = self._warp(firsts[step] + (lasts - firsts)[step] * (steps - step), backward=True)
        return placed_h[step] + np.clip(times_h - starts_h[step], 0.0, hours * (1 - 1e-9))

    def clock(self, years: IntArray) -> Clock:
        """Of each hour in consecutive years."""
        return self.clock_over(HOURS_PER_YEAR * years[0] + np.arange(HOURS_PER_YEAR * float(years.size)), 1.0)
