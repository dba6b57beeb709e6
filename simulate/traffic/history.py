"""A measured history of stress or strain, repeated for the whole life."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from numba import njit
from pydantic import Field, model_validator

from simulate.fatigue.counting import Cycles, count_cycles
from simulate.inputs import FloatArray, InputError, IntArray
from simulate.traffic.events import Clock, Events, Shapes, Thinning
from simulate.traffic.pulses import MAX_RANGE_MPA, StressIn
from simulate.traffic.schedule import MAX_PER_DAY, Load, PerDay

Unit = Literal["mpa", "microstrain", "strain"]


def gauge_stress_mpa(readings: FloatArray, unit: Unit, modulus_mpa: float | None) -> FloatArray:
    """Stress from readings of stress or of uniaxial strain (Hooke's law)."""
    if unit == "mpa":
        return readings
    assert modulus_mpa is not None
    return readings * (modulus_mpa * (1e-6 if unit == "microstrain" else 1.0))


class History(Load):
    """A measured history, repeated end to end from midnight on a Monday."""

    type: Literal["history"] = Field(description="The load type")
    stress_in: StressIn
    file: str | None = Field(None, description="Table of evenly spaced readings; or give values")
    column: str | int | None = Field(None, description="Name or number of the column, if the file has several")
    values: tuple[float, ...] | None = Field(None, min_length=2, description="The readings")
    unit: Unit = Field("mpa", description="Unit of the readings")
    modulus_mpa: float | None = Field(None, ge=150_000, le=250_000, description="Turns strain into stress")
    unloaded_reading: float | None = Field(None, description="The reading without traffic; left out, the median")
    gate_mpa: float = Field(0, ge=0, le=100, description="Cycles below this range are noise and are left out")
    duration_hours: float | None = Field(
        None, ge=24 / MAX_PER_DAY, le=100_000, description="Length of the record, repeated end to end; or give per_day"
    )
    per_day: PerDay | None = Field(None, description="Repeats a day")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.file is None) == (self.values is None):
            raise ValueError("give either file or values")
        if (self.duration_hours is None) == (self.per_day is None):
            raise ValueError("give either duration_hours or per_day, to say how often the history repeats")
        if (self.unit == "mpa") != (self.modulus_mpa is None):
            raise ValueError('strain needs both modulus_mpa and unit = "microstrain" or "strain"; stress needs neither')
        return self

    def live_stress_mpa(self, readings: FloatArray) -> FloatArray:
        unloaded = (
            np.quantile(readings, 0.5, method="lower") if self.unloaded_reading is None else self.unloaded_reading
        )
        return gauge_stress_mpa(readings - unloaded, self.unit, self.modulus_mpa)

    @property
    def repeats_per_day(self) -> float:
        return self.per_day or 24 / (self.duration_hours or 24)


@njit(cache=True, nogil=True)
def _gated_turns(loop: FloatArray, gate: float) -> IntArray:
    """Indices of the turning points of a history that starts at its maximum, less cycles below `gate`."""
    turns = np.empty(loop.size, np.int64)
    found, extreme, direction = 0, 0, 1.0
    for i in range(1, loop.size):
        moved = direction * (loop[i] - loop[extreme])
        if moved > 0:
            extreme = i
        elif moved < 0 and -moved >= gate:
            turns[found] = extreme
            found, extreme, direction = found + 1, i, -direction
    return turns[:found]


@dataclass(frozen=True, eq=False)
class HistorySource:
    """The history cut into events where it crosses its unloaded level upward."""

    shapes: Shapes
    # When each event reaches its extreme, as a share of the record's length
    phases: FloatArray

    @classmethod
    def from_stress(cls, live_mpa: FloatArray, gate_mpa: float) -> "HistorySource":
        if np.ptp(live_mpa) > MAX_RANGE_MPA:
            raise InputError(f"the history spans {np.ptp(live_mpa):g} MPa; check its unit and its column")
        if not live_mpa.min() <= 0 <= live_mpa.max():
            raise InputError("the history never reaches unloaded_reading; correct it or leave it out")
        peak = int(live_mpa.argmax())
        loop = np.concatenate([live_mpa[peak:], live_mpa[: peak + 1]])
        samples = np.sort((_gated_turns(loop, float(gate_mpa)) + peak) % live_mpa.size)
        if samples.size == 0:
            raise InputError("the history has no cycles; check its column, or lower gate_mpa")
        # A cut at an upward crossing of zero adds no turning point. Rotate so that the record starts at one.
        points = live_mpa[samples]
        before = np.roll(points, 1)
        starts = np.flatnonzero((before <= 0) & (points >= 0) & (before < points))
        points, samples = np.roll(points, -starts[0]), np.roll(samples, -starts[0])
        bounds = np.append(starts - starts[0], points.size)
        pieces = [(first + int(np.abs(points[first:last]).argmax()), first, last) for first, last in pairwise(bounds)]
        pieces.sort(key=lambda piece: samples[piece[0]])
        shapes = Shapes(
            np.concatenate([points[first:last] for _, first, last in pieces]),
            np.cumsum([0] + [last - first for _, first, last in pieces]),
        )
        # Never exactly on the hour, where rounding could count an event twice
        return cls(shapes, (samples[[piece[0] for piece in pieces]] + 1 / np.pi) / live_mpa.size)

    @property
    def events_per_arrival(self) -> float:
        return float(self.phases.size)

    def _play(self, clock: Clock, pieces: IntArray, every: int) -> tuple[Events, IntArray]:
        """The chosen pieces of each `every`-th repeat, and the number of the repeat for each event."""
        phases = self.phases[pieces] / every
        starts, lengths = clock.elapsed / every, clock.counts / every

        def played_by(position: FloatArray) -> IntArray:
            whole = np.floor(position)
            return whole.astype(np.int64) * phases.size + np.searchsorted(phases, position - whole)

        firsts = played_by(starts)
        counts = played_by(starts + lengths) - firsts
        hours = np.repeat(np.arange(counts.size), counts)
        repeats, piece = np.divmod(np.arange(hours.size) + (firsts - np.cumsum(counts) + counts)[hours], phases.size)
        within = np.clip((repeats - starts[hours] + phases[piece]) / lengths[hours], 0, 1 - 1e-9)
        return Events(hours + within, pieces[piece], np.ones(hours.size), self.shapes), repeats

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        return self._play(clock, np.arange(self.phases.size), 1)[0]

    @cached_property
    def _cycles(self) -> Cycles:
        return count_cycles(self.shapes.points, "repeating")

    @cached_property
    def typical_range(self) -> float:
        return float(np.cbrt((self._cycles.counts * self._cycles.ranges**3).sum()))

    def cycles(self, per_hour: float) -> Cycles:
        return self._cycles

    def thinning(self, rng: np.random.Generator, clock: Clock, share: float, effort: int) -> Thinning:
        wanted = share * self.phases.size
        most = max(round(wanted), 1)
        pieces = np.union1d(np.argsort(-self.shapes.highest)[:most], np.argsort(self.shapes.lowest)[:most])
        return _ThinnedHistory(self, pieces, max(round(1 / wanted), 1))


@dataclass(frozen=True, eq=False)
class _ThinnedHistory:
    source: HistorySource
    pieces: IntArray
    every: int

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        return self.source._play(clock, self.pieces, self.every)[0]

    def draw_rest(self, rng: np.random.Generator, clock: Clock) -> Events:
        events, repeats = self.source._play(clock, np.arange(self.source.phases.size), 1)
        return events.where(~np.isin(events.shape, self.pieces) | (repeats % self.every != 0))
