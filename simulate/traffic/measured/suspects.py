"""Finds the readings of a gauge record that may not be stress: error codes, spikes, clipping and a dead gauge.

The rules are our own. They only mark readings; the user decides what becomes of them.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from simulate.inputs import BoolArray, FloatArray, IntArray
from simulate.traffic.measured.folding import Pieces

Fault = Literal["missing", "code", "spike", "clipped", "dead"]

# What loggers write for a reading that failed, with either sign
_CODES = (999, 999.9, 999.99, 6999, 7999, 9999, 9999.9, 9999.99, 32767, 32768, 65535, 99999, 99999.9, 999999, 9999999)
_LEAST_HUGE_CODE = 1e12
# A shorter record is a passage typed by hand, whose every point may be a peak.
_FEWEST_READINGS = 50
_SAMPLED_READINGS = 500_000
_WIDEST_SPIKE = 3
# The steps on each side of a spike that show how fast the true stress changes there
_CALM_STEPS = 3
_SPIKE_OVER_CALM = 4
_MARGIN = _WIDEST_SPIKE + _CALM_STEPS + 1
_FEWEST_PULSES = 5
_SHORTEST_PLATEAU = 3
# A gauge is dead where it stays level this many times as long as it usually does, for this share of the record in all.
_DEAD_OVER_USUAL = 15
_LEAST_DEAD_SHARE = 0.01
# A plateau at the record's extreme that lasts longer than this share of it is no vehicle.
_LONGEST_CLIPPED_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Runs:
    """Stretches of readings, in order and apart. Run i is the readings `starts[i]` to `stops[i] - 1`, from 0."""

    starts: IntArray
    stops: IntArray

    def __len__(self) -> int:
        return self.starts.size

    @property
    def lengths(self) -> IntArray:
        return self.stops - self.starts

    @property
    def reading_count(self) -> int:
        return int(self.lengths.sum())

    @classmethod
    def of(cls, is_marked: BoolArray, first: int = 0) -> "Runs":
        """Return the runs of marked readings in a piece whose first reading has the number `first`."""
        edges = first + np.flatnonzero(np.diff(is_marked, prepend=False, append=False))
        return cls(edges[0::2], edges[1::2])

    @classmethod
    def union(cls, parts: Iterable["Runs"]) -> "Runs":
        """Return the readings of all the parts, with runs that touch or overlap as one."""
        filled = [part for part in parts if len(part)]
        if not filled:
            return cls.of(np.zeros(0, np.bool_))
        starts = np.sort(np.concatenate([part.starts for part in filled]))
        stops = np.sort(np.concatenate([part.stops for part in filled]))
        is_apart = starts[1:] > stops[:-1]
        return cls(starts[np.append(True, is_apart)], stops[np.append(is_apart, True)])

    def where(self, keep: BoolArray) -> "Runs":
        return Runs(self.starts[keep], self.stops[keep])

    def mask(self, first: int, size: int) -> BoolArray:
        """Return which of the `size` readings from the number `first` lie in a run."""
        inside = slice(np.searchsorted(self.stops, first, "right"), np.searchsorted(self.starts, first + size))
        edges = np.column_stack([self.starts[inside], self.stops[inside]]).ravel()
        bounds: IntArray = np.concatenate([[0], np.clip(edges - first, 0, size), [size]])
        lengths = bounds[1:] - bounds[:-1]
        return np.repeat(np.arange(lengths.size) % 2 == 1, lengths)


def numbered(pieces: Pieces, blanked: Runs | None = None) -> Iterator[tuple[int, FloatArray]]:
    """Yield each piece with the number of its first reading. The `blanked` readings become NaN."""
    first = 0
    for piece in pieces():
        yield first, np.where(blanked.mask(first, piece.size), np.nan, piece) if blanked else piece
        first += piece.size


@dataclass(frozen=True)
class _Habits:
    """How a record usually behaves, in the unit of its readings."""

    level: float
    usual_step: float
    # The smallest step, which is the logger's resolution
    resolution: float
    # The span of what lasts longer than a spike
    broad_span: float
    # The share of the readings that lie in such lasting excursions
    broad_share: float
    # The usual number of readings in a plateau
    usual_plateau: float
    reversals_per_reading: float
    # The share of the changes that reverse the one before, which noise makes large
    reversing_share: float

    @classmethod
    def of(cls, sample: FloatArray) -> "_Habits":
        """Return the habits that successive readings show."""
        steps = np.diff(sample)
        moves = steps[steps != 0]
        group = 2 * _WIDEST_SPIKE + 1
        groups = sample[: sample.size // group * group].reshape(-1, group)
        lasting = np.sort(groups, axis=1)[:, _WIDEST_SPIKE]
        level = float(np.median(sample))
        reversals = np.count_nonzero(np.diff(moves > 0))
        plateaus = Runs.of(steps == 0).lengths + 1
        # A few long plateaus must not pass for the usual ones.
        plateaus = np.append(plateaus[plateaus >= _SHORTEST_PLATEAU], [_SHORTEST_PLATEAU] * 10)
        return cls(
            level=level,
            usual_step=float(np.median(np.abs(steps))),
            resolution=float(np.abs(moves).min(initial=np.inf)),
            broad_span=float(np.ptp(lasting)),
            broad_share=float(np.mean(np.abs(lasting - level) > np.ptp(lasting) / 4)),
            usual_plateau=float(np.median(plateaus)),
            reversals_per_reading=reversals / sample.size,
            reversing_share=reversals / max(moves.size, 1),
        )


def find_suspects(pieces: Pieces, size: int) -> dict[Fault, Runs]:
    """Return the runs of each fault that a record of `size` readings has. A missing reading is NaN."""
    missing_parts = []
    code_parts = []
    sample_parts = []
    for first, piece in numbered(pieces):
        is_missing = np.isnan(piece)
        codes = _codes(piece)
        missing_parts.append(Runs.of(is_missing, first))
        code_parts.append(Runs(first + codes.starts, first + codes.stops))
        sound = piece[~(is_missing | codes.mask(0, piece.size))]
        sample_parts.append(sound[: piece.size * _SAMPLED_READINGS // size + 1].copy())
    faults: dict[Fault, Runs] = {"missing": Runs.union(missing_parts), "code": Runs.union(code_parts)}
    sample = np.concatenate(sample_parts)
    if sample.size >= _FEWEST_READINGS:
        habits = _Habits.of(sample)
        faults["spike"] = _spikes(pieces, size, faults["code"], habits)
        glitches = Runs.union([faults["code"], faults["spike"]])
        faults["clipped"] = _clipped(pieces, size, glitches, habits)
        faults["dead"] = _dead(pieces, size, Runs.union([glitches, faults["clipped"]]), habits)
    return {fault: runs for fault, runs in faults.items() if runs}


def _codes(piece: FloatArray) -> Runs:
    """Return the runs of error codes in a piece. A stress that merely passes through such a number is none."""
    sizes = np.abs(piece)
    is_code = sizes >= min(_CODES)
    large_sizes = sizes[is_code]
    is_code[is_code] = np.isin(large_sizes, _CODES) | (large_sizes >= _LEAST_HUGE_CODE)
    runs = Runs.of(is_code)
    padded = np.pad(piece, 1, constant_values=np.nan)
    jumps_in = np.abs(piece[runs.starts] - padded[runs.starts])
    jumps_out = np.abs(piece[runs.stops - 1] - padded[runs.stops + 1])
    is_reached_smoothly = np.fmax(jumps_in, jumps_out) < sizes[runs.starts] / 4
    return runs.where(~is_reached_smoothly)


def _overlapping(pieces: Pieces, blanked: Runs) -> Iterator[tuple[int, FloatArray]]:
    """Yield `numbered` pieces that overlap by two margins. Beyond its ends the record stays at its level there."""
    tail = None
    end = 0
    for first, piece in numbered(pieces, blanked):
        if tail is None:
            tail = np.full(_MARGIN, np.median(piece[:_MARGIN]))
        joined = np.concatenate([tail, piece])
        yield first - tail.size, joined
        tail = joined[-2 * _MARGIN :]
        end = first + piece.size
    if tail is not None:
        yield end - tail.size, np.append(tail, np.full(_MARGIN, np.median(tail[-_MARGIN:])))


def _spikes(pieces: Pieces, size: int, codes: Runs, habits: _Habits) -> Runs:
    """Return the runs of up to three readings that leap away and back, while the readings around them are calm.

    A vehicle, however heavy, takes several readings to arrive and to leave, so its steps are like their neighbours.
    """
    least_leap = max(habits.broad_span / 4, 10 * habits.usual_step)
    spike_runs = []
    spike_leaps = []
    for first, piece in _overlapping(pieces, codes):
        steps = np.diff(piece)
        sizes = np.abs(steps)
        entries = np.flatnonzero(sizes > least_leap)
        entries = entries[(entries >= _CALM_STEPS) & (entries + _WIDEST_SPIKE + _CALM_STEPS < steps.size)]
        for width in range(1, _WIDEST_SPIKE + 1):
            exits = entries + width
            leaps = np.minimum(sizes[entries], sizes[exits])
            around = np.r_[-_CALM_STEPS:0, width + 1 : width + 1 + _CALM_STEPS]
            calm = np.fmax.reduce(sizes[entries[:, None] + around], axis=1)
            turns_back = steps[entries] * steps[exits] < 0
            is_spike = turns_back & (leaps > least_leap) & (leaps > _SPIKE_OVER_CALM * calm)
            spike_runs.append(Runs(first + entries[is_spike] + 1, first + exits[is_spike] + 1))
            spike_leaps.append(leaps[is_spike])
    all_leaps = np.concatenate(spike_leaps)
    if all_leaps.size < _FEWEST_PULSES:
        return Runs.union(spike_runs)
    # In a slow record each vehicle is such a leap. Then only one far above the others is suspect.
    usual_leap = float(np.median(all_leaps))
    has_broad_vehicles = habits.broad_span > 20 * habits.usual_step and habits.broad_share * size > all_leaps.size
    if has_broad_vehicles and usual_leap > habits.broad_span:
        return Runs.union(spike_runs)
    least_outlier = _SPIKE_OVER_CALM * float(np.quantile(all_leaps, 0.9, method="lower"))
    return Runs.union(runs.where(leaps > least_outlier) for runs, leaps in zip(spike_runs, spike_leaps, strict=True))


def _clipped(pieces: Pieces, size: int, glitches: Runs, habits: _Habits) -> Runs:
    """Return the plateaus at the record's highest or lowest value, where far more readings lie than just within it."""
    lowest = np.inf
    highest = -np.inf
    for _, piece in numbered(pieces, glitches):
        lowest = np.fmin.reduce(piece, initial=lowest)
        highest = np.fmax.reduce(piece, initial=highest)
    clipped = []
    for extreme in (lowest, highest):
        is_at_rest = abs(extreme - habits.level) <= (highest - lowest) / 10
        if is_at_rest:
            continue
        parts = []
        near_count = 0
        for first, piece in numbered(pieces, glitches):
            parts.append(Runs.of(piece == extreme, first))
            near_count += int(np.count_nonzero(np.abs(piece - extreme) < 2.5 * habits.resolution))
        runs = Runs.union(parts)
        # A rounded peak has about as many readings at the next two values as at its top.
        is_piled_up = runs.reading_count > 3 * (near_count - runs.reading_count)
        runs = runs.where(runs.lengths <= max(_LONGEST_CLIPPED_SHARE * size, _FEWEST_READINGS))
        if is_piled_up and runs.lengths.max(initial=0) >= _SHORTEST_PLATEAU:
            clipped.append(runs)
    return Runs.union(clipped)


def _dead(pieces: Pieces, size: int, known: Runs, habits: _Habits) -> Runs:
    """Return the long plateaus of a record that otherwise has noise. A calculated record has none, and may rest."""
    shortest = _DEAD_OVER_USUAL * habits.usual_plateau
    parts = []
    previous = np.nan
    for first, piece in numbered(pieces, known):
        repeats = Runs.of(np.diff(piece, prepend=previous) == 0, first)
        may_go_on = (repeats.starts == first) | (repeats.stops == first + piece.size)
        parts.append(repeats.where(may_go_on | (repeats.lengths >= shortest)))
        previous = piece[-1]
    repeats = Runs.union(parts)
    repeats = repeats.where(repeats.lengths >= shortest)
    plateaus = Runs(repeats.starts - 1, repeats.stops)
    has_noise = habits.reversing_share > 0.03 and habits.reversals_per_reading * size >= 20 * len(plateaus)
    matters = plateaus.reading_count >= _LEAST_DEAD_SHARE * size
    return Runs.union([plateaus] if has_noise and matters else [])
