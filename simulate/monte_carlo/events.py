"""The event engine: every vehicle, added in time to the thermal stress and counted as one stream."""

import copy
from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np
from numba import njit

from simulate.fatigue.counting import Counter
from simulate.fatigue.law import Tallier, Tally
from simulate.fatigue.stream import stream_counter
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.members.base import Response
from simulate.monte_carlo.model import LifeModel
from simulate.traffic.events import Events, merge_events
from simulate.traffic.spectrum import live_terms

# Events handled at a time: few enough for the cache, enough to hide the interpreter
_CHUNK_EVENTS = 32_000


@njit(cache=True, nogil=True)
def _superpose(
    thermal_mpa: FloatArray,
    live_factor: float,
    times_h: FloatArray,
    shape: IntArray,
    factors: FloatArray,
    points: FloatArray,
    bounds: IntArray,
    ends_h: IntArray,
    live: FloatArray,
    total: FloatArray,
    ends: IntArray,
) -> None:
    """Write the bare live stress and the total stress, and in `ends` where each period stops in them."""
    n_live = n_total = event = np.uint64(0)
    one = np.uint64(1)
    hour = 0
    for period in range(ends_h.size):
        live[n_live] = 0.0
        n_live += one
        while hour < ends_h[period]:
            level = thermal_mpa[hour]
            slope = thermal_mpa[min(hour + 1, thermal_mpa.size - 1)] - level
            total[n_total] = level
            n_total += one
            while event < np.uint64(times_h.size) and times_h[event] < hour + 1:
                under = level + slope * (times_h[event] - hour)
                total[n_total] = under
                own = np.uint64(shape[event])
                for point in range(np.uint64(bounds[own]), np.uint64(bounds[own + one])):
                    stress = factors[event] * points[point]
                    n_total += one
                    live[n_live], total[n_total] = stress, under + live_factor * stress
                    n_live += one
                live[n_live], total[n_total + one] = 0.0, under
                n_live += one
                n_total += one + one
                event += one
            hour += 1
        ends[0, period], ends[1, period] = n_live, n_total


@njit(cache=True, nogil=True)
def _count_points(shape: IntArray, bounds: IntArray) -> int:
    total = 0
    for own in shape:
        total += bounds[np.uint64(own + 1)] - bounds[np.uint64(own)]
    return total


def thermal_stress_mpa(response: Response, temperature_c: FloatArray) -> FloatArray:
    """Dead and thermal stress together."""
    stress = temperature_c * response.thermal_stress_mpa_per_c
    stress += response.dead_stress_mpa - response.thermal_stress_mpa_per_c * response.bonding_temperature_c
    return stress


def write_out(
    response: Response, thermal_mpa: FloatArray, events: Events, ends_h: IntArray
) -> tuple[FloatArray, FloatArray, IntArray]:
    """Histories of bare live and of total stress up to the last of `ends_h`, and where periods end in each."""
    shapes = events.shapes
    size = _count_points(events.shape, shapes.bounds) + events.shape.size
    live, total = np.empty(size + ends_h.size), np.empty(size + events.shape.size + ends_h[-1])
    ends = np.empty((2, ends_h.size), np.int64)
    traffic = events.times_h, events.shape, events.factors, shapes.points, shapes.bounds
    _superpose(thermal_mpa, float(response.live_stress_factor), *traffic, ends_h, live, total, ends)
    return live, total, ends


def stack_cases(tallies: Sequence[Tally]) -> Tally:
    return Tally(np.stack([tally.sums for tally in tallies]), np.stack([tally.peaks for tally in tallies]))


def join_periods(tallies: Sequence[Tally]) -> Tally:
    return Tally(
        np.concatenate([tally.sums for tally in tallies], axis=1),
        np.concatenate([tally.peaks for tally in tallies], axis=1),
    )


def sum_periods(tallies: Sequence[Tally]) -> Tally:
    joined = join_periods(tallies)
    return Tally(joined.sums.sum(axis=1, keepdims=True), joined.peaks.max(axis=1, keepdims=True))


class PairedStream:
    """Counts the three cases on the same events. Without temperature, one count serves two cases."""

    def __init__(self, response: Response, tallier: Tallier, counter: Counter) -> None:
        self._response, self._tallier = response, tallier
        self._live, self._total = stream_counter(counter), stream_counter(counter)

    def fork(self) -> "PairedStream":
        twin = copy.copy(self)
        twin._live, twin._total = copy.copy(self._live), copy.copy(self._total)
        return twin

    def add(self, thermal_mpa: FloatArray, events: Events, ends_h: IntArray) -> Tally:
        live, total, ends = write_out(self._response, thermal_mpa, events, ends_h)
        live_cycles = self._live.add(live, ends[0])
        return stack_cases(
            [
                self._tallier.tally(live_cycles, *live_terms(self._response, "bare")),
                self._tallier.tally(live_cycles, *live_terms(self._response, "without_thermal")),
                self._tallier.tally(self._total.add(total, ends[1]), 1.0, 0.0),
            ]
        )


class Engine:
    """Simulates one life, block by block. `checkpoint` is called often, and raises to stop the work."""

    years_per_block: ClassVar[int] = 10

    def __init__(
        self,
        model: LifeModel,
        tallier: Tallier,
        rng: np.random.Generator,
        years: int,
        counter: Counter,
        checkpoint: Callable[[], None],
    ) -> None:
        self.model, self.rng, self.years, self.checkpoint = model, rng, years, checkpoint
        self.stream = PairedStream(model.response, tallier, counter)

    def simulate(self, temperature_c: FloatArray, years: IntArray) -> Tally:
        """Tallies of consecutive years, with the axes case and year."""
        thermal_mpa = thermal_stress_mpa(self.model.response, temperature_c)
        return join_periods(
            [self.simulate_hours(thermal_mpa[i * HOURS_PER_YEAR :], year) for i, year in enumerate(years)]
        )

    def simulate_hours(self, thermal_mpa: FloatArray, year: int, hours: int = HOURS_PER_YEAR) -> Tally:
        """The first `hours` of one year, as a single period."""
        traffic, one_year = self.model.traffic, np.array([year])
        clocks = [load.clock(one_year) for load in traffic]
        per_hour = sum(float(load.events_per_day_in(one_year)[0]) for load in traffic) / 24
        step = int(np.clip(_CHUNK_EVENTS / max(per_hour, 1e-9), 1, hours))
        tallies = []
        for first in range(0, hours, step):
            self.checkpoint()
            last = min(first + step, hours)
            parts = [(load.source, clock[first:last]) for load, clock in zip(traffic, clocks, strict=True)]
            events = merge_events([clock.scaled(source.draw(self.rng, clock)) for source, clock in parts])
            tallies.append(self.stream.add(thermal_mpa[first:], events, np.array([last - first])))
        return sum_periods(tallies)
