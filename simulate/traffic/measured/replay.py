"""A measured history of stress or strain, repeated for the whole life."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.fatigue.counting import Cycles, count_cycles
from simulate.inputs import FloatArray, InputError, IntArray
from simulate.traffic.events.arrivals import Clock, Events
from simulate.traffic.events.shapes import Shapes
from simulate.traffic.events.source import EventSource, Flows, single_cycle_range
from simulate.traffic.events.stock import Catalogue, Stock
from simulate.traffic.pulses import MAX_RANGE_MPA


@kernel(makes_arrays=True)
def _gated_turns(history: FloatArray, gate: float) -> IntArray:
    """Indices of the turning points of a repeating history, from its maximum on, less cycles below `gate`."""
    turns = np.empty(history.size + 1, np.int64)
    peak = int(history.argmax())
    found, extreme, direction = 0, peak, 1.0
    for step in range(peak + 1, peak + history.size + 1):
        i = step if step < history.size else step - history.size
        moved = direction * (history[i] - history[extreme])
        if moved > 0:
            extreme = i
        elif moved < 0 and -moved >= gate:
            turns[found] = extreme
            found, extreme, direction = found + 1, i, -direction
    return turns[:found]


@dataclass(frozen=True, eq=False)
class GaugeRecordSource(EventSource):
    """The history cut into events where it crosses its unloaded level upward."""

    shapes: Shapes
    # When each event reaches its extreme, as a share of the record's length
    phases: FloatArray

    @classmethod
    def from_stress(cls, live_mpa: FloatArray, gate_mpa: float) -> "GaugeRecordSource":
        if np.ptp(live_mpa) > MAX_RANGE_MPA:
            raise InputError(f"the history spans {np.ptp(live_mpa):g} MPa; check its unit and its column")
        if not live_mpa.min() <= 0 <= live_mpa.max():
            raise InputError("the history never reaches unloaded_reading; correct it or leave it out")
        samples = np.sort(_gated_turns(live_mpa, float(gate_mpa)))
        if samples.size == 0:
            raise InputError("the history has no cycles; check its column, or lower gate_mpa")
        # A cut at an upward crossing of zero adds no turning point. Rotate so that the record starts at one.
        points = live_mpa[samples]
        before = np.roll(points, 1)
        starts = np.flatnonzero((before <= 0) & (points >= 0) & (before < points))
        points, samples = np.roll(points, -starts[0]), np.roll(samples, -starts[0])
        bounds = np.append(starts - starts[0], points.size)
        sizes, lengths = np.abs(points), np.diff(bounds)
        largest = np.flatnonzero(sizes == np.repeat(np.maximum.reduceat(sizes, bounds[:-1]), lengths))
        extremes = samples[largest[np.searchsorted(largest, bounds[:-1])]]
        # The event that spans the record's end comes first if its extreme does.
        first = int(extremes.argmin())
        shapes = Shapes(np.roll(points, -bounds[first]), np.append(0, np.cumsum(np.roll(lengths, -first))))
        # Never exactly on the hour, where rounding could count an event twice
        return cls(shapes, (np.roll(extremes, -first) + 1 / np.pi) / live_mpa.size)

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
        return single_cycle_range(self._cycles)

    def cycles(self, per_hour: Flows) -> Cycles:
        return self._cycles

    @cached_property
    def _stock(self) -> Stock:
        ones = np.ones(self.phases.size)
        return _RecordStock(Catalogue.sorted(self.shapes, np.arange(ones.size), ones, ones)[0], ones, self)

    def stock(self, per_hour: Flows) -> Stock:
        return self._stock


@dataclass(frozen=True, eq=False)
class _RecordStock(Stock):
    """Its events come in the record's order. A rank under 1 is the largest event of every second, fourth... repeat."""

    source: GaugeRecordSource

    def usable_rank(self, rank: float) -> float:
        return float(min(round(rank), self.counts.size) if rank >= 1 else 2.0 ** round(np.log2(rank)))

    def draw(self, rng: np.random.Generator, clock: Clock, low: float, high: float) -> Events:
        by_rank, every = self.catalogue.shape, max(round(1 / high), 1)
        events, repeats = self.source._play(clock, np.sort(by_rank[int(low) : max(int(high), 1)]), every)
        if 0 < low < 1:
            events = events.where((events.shape != by_rank[0]) | (repeats * every % round(1 / low) != 0))
        return replace(events, shapes=events.shapes.outlines)
