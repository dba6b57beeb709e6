"""Loads that give one stress pulse for each vehicle: from a distribution or from a histogram."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal, Protocol

import numpy as np
from pydantic import Field

from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.inputs import FloatArray, InputError
from simulate.sampling.distributions import Varying, typically_within
from simulate.sampling.ranks import pick
from simulate.traffic.events.arrivals import Clock, Events, poisson_times_h
from simulate.traffic.events.shapes import PULSE
from simulate.traffic.events.source import EventSource, Flows, single_cycle_range
from simulate.traffic.events.stock import Catalogue, Stock
from simulate.traffic.schedule import MAX_PER_DAY, Load, PerDay

MAX_RANGE_MPA = 2000
_SLICES = 20
# Where the bounds of a class differ by more than this factor, its upper half alone does more damage than all of it
# would at its middle. It is then always sliced, or else more stress could give a longer life.
_WIDE_CLASS = 2.9

StressIn = Annotated[
    Literal["bare", "strengthened"],
    Field(description='Whether the stress is that of the "bare" or of the "strengthened" member'),
]


class Pulses(Load):
    """Each vehicle adds one stress pulse."""

    type: Literal["pulses"] = Field(description="The load type")
    stress_in: StressIn
    per_day: PerDay = Field(description="Vehicles a day")
    stress_range_mpa: Annotated[Varying, typically_within(0.001, MAX_RANGE_MPA)] = Field(
        description="Stress range: a number, or a distribution drawn for each vehicle"
    )


class Sizes(Protocol):
    """The stress ranges of pulses: a distribution or a histogram."""

    def sample(self, rng: np.random.Generator, size: int) -> FloatArray:
        """Draw `size` stress ranges in MPa."""
        ...

    def cells(self) -> tuple[FloatArray, FloatArray]:
        """The stress ranges in MPa that can come, and the probability of each."""
        ...


@dataclass(frozen=True, eq=False)
class Bins:
    """Stress ranges and how often each was counted."""

    ranges_mpa: FloatArray
    counts: FloatArray
    # The live stress about which each row's cycles swing. Without it, they rise from zero.
    means_mpa: FloatArray | None = None
    # Where the rows are classes, whose middles are `ranges_mpa`
    widths_mpa: FloatArray | None = None

    def __post_init__(self) -> None:
        """Refuse means, ranges and counts that a histogram of stress in steel cannot have."""
        if self.means_mpa is not None and np.abs(self.means_mpa).max() > MAX_RANGE_MPA:
            cause = Message(
                "histogram.mean-too-large",
                "a mean of {mean_mpa:g} MPa is more than steel can carry; check the unit and the column of the means",
                mean_mpa=np.abs(self.means_mpa).max(),
            )
            raise InputError(cause)
        valid = (self.ranges_mpa >= 0) & (self.ranges_mpa <= MAX_RANGE_MPA) & (self.counts >= 0)
        if not valid.all():
            row = int(valid.argmin())
            raise InputError(
                Message(
                    "histogram.bad-bin",
                    "bin {number} has the range {range_mpa:g} and the count {cycles:g}; "
                    "give a range of 0 to {limit_mpa} MPa first, then a count of zero or more",
                    number=row + 1,
                    range_mpa=self.ranges_mpa[row],
                    cycles=self.counts[row],
                    limit_mpa=MAX_RANGE_MPA,
                )
            )
        if not self.counts[self.ranges_mpa > 0].any():
            raise InputError(
                Message(
                    "histogram.holds-no-cycles", "the histogram holds no cycles; give at least one range with a count"
                )
            )

    def per_day(self, period_days: float) -> float:
        """The cycles a day, if the counts cover `period_days`. More than can be simulated are refused."""
        per_day = float(self.counts.sum()) / period_days
        if per_day > MAX_PER_DAY:
            raise InputError(
                Message(
                    "histogram.too-many-cycles",
                    "the histogram has {per_day:,.8g} cycles a day and the limit is {limit:,}; "
                    "set period_days to the time it covers, or drop its smallest ranges",
                    per_day=per_day,
                    limit=MAX_PER_DAY,
                )
            )
        return per_day

    def sample(self, rng: np.random.Generator, size: int) -> FloatArray:
        """Draw `size` of the stress ranges in MPa, each as often as it was counted."""
        return self.ranges_mpa[pick(np.cumsum(self.counts) / self.counts.sum(), rng.random(size))]

    def cells(self) -> tuple[FloatArray, FloatArray]:
        """The stress ranges in MPa that were counted at all, and the share of each."""
        used = self.counts > 0
        return self.ranges_mpa[used], self.counts[used] / self.counts.sum()

    def cycles(self, *, at_upper_bounds: bool = False) -> Cycles:
        """The cycles in MPa that were counted at all, with the share of each as its count."""
        ranges_mpa = self.ranges_mpa
        if at_upper_bounds and self.widths_mpa is not None:
            ranges_mpa = ranges_mpa + self.widths_mpa / 2
        means_mpa = ranges_mpa / 2 if self.means_mpa is None else self.means_mpa
        return Cycles(ranges_mpa, means_mpa, self.counts / self.counts.sum()).where(self.counts > 0)

    def sliced(self, lowest_cut_off_mpa: float, highest_cut_off_mpa: float) -> "Bins":
        """The same histogram, with each class that a cut-off in this span would drop spread evenly over thin slices.

        Then the part of such a class that lies above the cut-off does damage. Other classes stay at their middles.
        """
        if self.widths_mpa is None:
            return self
        lower_mpa = self.ranges_mpa - self.widths_mpa / 2
        upper_mpa = self.ranges_mpa + self.widths_mpa / 2
        may_be_dropped = self.ranges_mpa <= highest_cut_off_mpa * (1 + 1e-6)
        is_wide = upper_mpa > _WIDE_CLASS * lower_mpa
        is_sliced = (may_be_dropped | is_wide) & (upper_mpa > lowest_cut_off_mpa) & (self.counts > 0)
        if not is_sliced.any():
            return self
        slices = np.where(is_sliced, _SLICES, 1)
        row_of_slice = np.repeat(np.arange(slices.size), slices)
        place_in_row = np.arange(row_of_slice.size) - (np.cumsum(slices) - slices)[row_of_slice]
        widths_mpa = (self.widths_mpa / slices)[row_of_slice]
        middles_mpa = lower_mpa[row_of_slice] + (place_in_row + 0.5) * widths_mpa
        means_mpa = None if self.means_mpa is None else self.means_mpa[row_of_slice]
        return Bins(middles_mpa, (self.counts / slices)[row_of_slice], means_mpa, widths_mpa)


@dataclass(frozen=True, eq=False)
class PulseSource(EventSource):
    """Poisson arrivals of pulses. A size drawn below zero is a vehicle that adds no stress."""

    sizes: Sizes
    events_per_arrival = 1.0

    @cached_property
    def _cycles(self) -> Cycles:
        """One cycle from zero for each size, from the largest down, with its probability as its count."""
        values, probabilities = self.sizes.cells()
        order = np.argsort(-values, kind="stable")
        ranges = np.maximum(values[order], 0.0)
        return Cycles(ranges, ranges / 2, probabilities[order])

    @cached_property
    def _stock(self) -> Stock:
        """The stock of pulses, each the unit pulse times its range."""
        cycles = self._cycles
        shape = np.zeros(cycles.ranges.size, np.int64)
        return Stock(Catalogue(PULSE, shape, cycles.ranges, cycles.counts), cycles.counts)

    @cached_property
    def typical_range(self) -> float:
        return single_cycle_range(self._cycles)

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        """Draw the pulses that arrive in the clock's steps, each with a random size in MPa."""
        times_h = poisson_times_h(rng, clock.counts)
        sizes = np.maximum(self.sizes.sample(rng, times_h.size), 0.0)
        return Events(times_h, np.zeros(times_h.size, np.int64), sizes, PULSE)

    def cycles(self, per_hour: Flows) -> Cycles:
        return self._cycles

    def stock(self, per_hour: Flows) -> Stock:
        return self._stock
