"""A measured history of stress or strain, repeated for the whole life."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles, count_cycles, join_cycles
from simulate.inputs import FloatArray, InputError, IntArray
from simulate.traffic.events.arrivals import Clock, Events
from simulate.traffic.events.shapes import Shapes
from simulate.traffic.events.source import EventSource, Flows, single_cycle_range
from simulate.traffic.events.stock import Catalogue, Stock
from simulate.traffic.measured.folding import FoldedRecord
from simulate.traffic.measured.records import RecordLength
from simulate.traffic.pulses import MAX_RANGE_MPA


@kernel(makes_arrays=True)
def _gated_turns(history: FloatArray, gate: float) -> IntArray:
    """Return the indices of the turning points of a repeating history, from its maximum on.

    A reversal smaller than `gate`, in the history's own unit, is noise and makes no turning point.
    """
    turns = np.empty(history.size + 1, np.int64)
    peak = int(history.argmax())
    turn_count = 0
    # The furthest sample so far in the present direction, which is 1 upward and -1 downward
    extreme = peak
    direction = 1.0
    for step in range(peak + 1, peak + history.size + 1):
        sample = step if step < history.size else step - history.size
        moved = direction * (history[sample] - history[extreme])
        if moved > 0:
            extreme = sample
        elif moved < 0 and -moved >= gate:
            turns[turn_count] = extreme
            turn_count += 1
            extreme = sample
            direction = -direction
    return turns[:turn_count]


def _turning_samples(live_mpa: FloatArray, gate_mpa: float) -> IntArray:
    """Return the indices of a history's turning points in order of time. A history that is no load is refused."""
    span_mpa = np.ptp(live_mpa)
    if span_mpa > MAX_RANGE_MPA:
        cause = Message(
            "history.span-too-large",
            "the gauge record spans {span_mpa:g} MPa; check its unit and its column",
            span_mpa=span_mpa,
        )
        raise InputError(cause)
    if not live_mpa.min() <= 0 <= live_mpa.max():
        cause = Message(
            "history.never-unloaded", "the gauge record never reaches unloaded_reading; correct it or leave it out"
        )
        raise InputError(cause)
    samples = np.sort(_gated_turns(live_mpa, float(gate_mpa)))
    if samples.size == 0:
        raise InputError(
            Message("history.no-cycles", "the gauge record has no cycles; check its column, or lower gate_mpa")
        )
    return samples


def _extreme_of_each(points_mpa: FloatArray, bounds: IntArray) -> IntArray:
    """Return the index of each event's first point of the greatest size. Event i is points bounds[i]:bounds[i + 1]."""
    starts = bounds[:-1]
    sizes_mpa = np.abs(points_mpa)
    greatest_mpa = np.maximum.reduceat(sizes_mpa, starts)
    at_greatest = np.flatnonzero(sizes_mpa == np.repeat(greatest_mpa, np.diff(bounds)))
    return at_greatest[np.searchsorted(at_greatest, starts)]


@dataclass(frozen=True, eq=False)
class GaugeRecordSource(EventSource):
    """The history cut into events where it crosses its unloaded level upward."""

    shapes: Shapes
    # When each event reaches its extreme, as a share of the record's length
    phases: FloatArray
    # The cycles of one repeat that are in no event, if the record was too long to hold them in order
    folded: Cycles | None = None
    length: RecordLength = field(default_factory=RecordLength)

    @classmethod
    def from_stress(cls, live_mpa: FloatArray, gate_mpa: float) -> "GaugeRecordSource":
        """Return the events of a history of evenly spaced live stresses, without cycles below `gate_mpa`."""
        return cls.from_folded(FoldedRecord(live_mpa, np.arange(live_mpa.size), live_mpa.size, None), gate_mpa)

    @classmethod
    def from_folded(cls, record: FoldedRecord, gate_mpa: float) -> "GaugeRecordSource":
        """Return the events of a record of live stresses, without cycles below `gate_mpa`."""
        turns = _turning_samples(record.points_mpa, gate_mpa)
        points_mpa = record.points_mpa[turns]
        samples = record.samples[turns]
        # A cut at an upward crossing of zero adds no turning point. Rotate so that the record starts at one.
        previous_mpa = np.roll(points_mpa, 1)
        starts = np.flatnonzero((previous_mpa <= 0) & (points_mpa >= 0) & (previous_mpa < points_mpa))
        points_mpa = np.roll(points_mpa, -starts[0])
        samples = np.roll(samples, -starts[0])
        bounds = np.append(starts - starts[0], points_mpa.size)
        extreme_samples = samples[_extreme_of_each(points_mpa, bounds)]

        # The event that spans the record's end comes first if its extreme does.
        first_event = int(extreme_samples.argmin())
        lengths = np.roll(np.diff(bounds), -first_event)
        shapes = Shapes(np.roll(points_mpa, -bounds[first_event]), np.append(0, np.cumsum(lengths)))
        # Never exactly on the hour, where rounding could count an event twice
        phases = (np.roll(extreme_samples, -first_event) + 1 / np.pi) / record.sample_count
        return cls(shapes, phases, record.folded)

    @property
    def events_per_arrival(self) -> float:
        """An arrival is one repeat of the whole record."""
        return float(self.phases.size)

    def _play(self, clock: Clock, chosen: IntArray, every: int) -> tuple[Events, IntArray]:
        """Return the `chosen` events of each `every`-th repeat during the clock's steps, and the round of each.

        A round is `every` repeats of the record. Positions here count rounds from the start of the life.
        """
        phases = self.phases[chosen] / every
        step_starts = clock.elapsed / every
        step_lengths = clock.counts / every

        def events_before(position: FloatArray) -> IntArray:
            whole_rounds = np.floor(position)
            return whole_rounds.astype(np.int64) * phases.size + np.searchsorted(phases, position - whole_rounds)

        before_step = events_before(step_starts)
        in_step = events_before(step_starts + step_lengths) - before_step
        steps = np.repeat(np.arange(in_step.size), in_step)
        # Each event's number in the whole life, from its number among those played here
        number_offsets = before_step - np.cumsum(in_step) + in_step
        numbers = np.arange(steps.size) + number_offsets[steps]
        rounds, place_in_round = np.divmod(numbers, phases.size)
        share_of_step = (rounds - step_starts[steps] + phases[place_in_round]) / step_lengths[steps]
        times = np.clip(share_of_step, 0, 1 - 1e-9) + steps
        return Events(times, chosen[place_in_round], np.ones(steps.size), self.shapes), rounds

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        """Return every event of the record that falls in the clock's steps. Nothing is random."""
        events, _ = self._play(clock, np.arange(self.phases.size), every=1)
        return events

    @cached_property
    def _cycles(self) -> Cycles:
        return self.with_folded(count_cycles(self.shapes.points, "repeating"))

    def with_folded(self, cycles: Cycles) -> Cycles:
        """Return cycles of one repeat's events, together with those that are in no event."""
        return cycles if self.folded is None else join_cycles([cycles, self.folded])

    @cached_property
    def typical_range(self) -> float:
        return single_cycle_range(self._cycles)

    def cycles(self, per_hour: Flows) -> Cycles:
        return self._cycles

    @cached_property
    def _stock(self) -> Stock:
        ones = np.ones(self.phases.size)
        catalogue, _ = Catalogue.sorted(self.shapes, np.arange(ones.size), ones, ones)
        return _RecordStock(catalogue, ones, self)

    def stock(self, per_hour: Flows) -> Stock:
        return self._stock


def folded_cycles(source: EventSource) -> Cycles | None:
    """Return the cycles of one arrival that no event of a source holds, and that an engine must add; or None."""
    return source.folded if isinstance(source, GaugeRecordSource) else None


@dataclass(frozen=True, eq=False)
class _RecordStock(Stock):
    """Its events come in the record's order. A rank under 1 is the largest event of every second, fourth... repeat."""

    source: GaugeRecordSource

    @cached_property
    def cycles(self) -> Cycles:
        return self.source.with_folded(self.catalogue.cycles(self.counts[self.catalogue.own.owners]))

    def rest(self, rank: float) -> Cycles:
        return self.source.with_folded(super().rest(rank))

    def usable_rank(self, rank: float) -> float:
        """Return the nearest rank at which the events can be divided: a whole number, or under 1 a power of two."""
        if rank >= 1:
            return float(min(round(rank), self.counts.size))
        return float(2.0 ** round(np.log2(rank)))

    def draw(self, rng: np.random.Generator, clock: Clock, low: float, high: float) -> Events:
        """Return the outlines of the events with ranks from `low` to `high`, at their times in the record."""
        by_rank = self.catalogue.shape
        chosen = np.sort(by_rank[int(low) : max(int(high), 1)])
        every = max(round(1 / high), 1)
        events, rounds = self.source._play(clock, chosen, every)
        if 0 < low < 1:
            # In some repeats, the largest event belongs to the ranks below `low`.
            is_largest = events.shape == by_rank[0]
            is_in_rarer_repeat = rounds * every % round(1 / low) == 0
            events = events.where(~(is_largest & is_in_rarer_repeat))
        return replace(events, shapes=events.shapes.outlines)
