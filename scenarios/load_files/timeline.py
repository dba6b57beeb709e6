"""What the times of a record show as they pass: that they are in order, their usual step, and the gaps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from scenarios.errors import ScenarioError
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.measured.series import LONGEST_STEP

# Steps are tallied in cells of a sixteenth of an octave, from about 1e-9 to 1e9 seconds.
_CELLS_PER_OCTAVE = 16
_OCTAVES = 60
_MOST_GAPS_NAMED = 3
# A file may start this many seconds before the last one ended, as a computer's clock drifts against a logger's.
_LONGEST_OVERLAP_S = 1.0


@dataclass(frozen=True)
class Timing:
    """The time between readings, and what lies in the gaps."""

    step_s: float
    gap_count: int = 0
    gaps_s: float = 0.0
    # The number of the reading after each of the longest gaps, from 0
    after_gaps: tuple[int, ...] = ()


class Timeline:
    """Takes a record's times piece by piece. Readings may share a time, as under a clock of whole seconds."""

    def __init__(self, place_of: Callable[[int], Message]) -> None:
        self._place_of = place_of
        # For each cell: the number of steps, their seconds, and the readings that they cover
        self._tally = np.zeros((3, _CELLS_PER_OCTAVE * _OCTAVES))
        # The same for the first step after each start, which a coarse clock shows too long
        self._first_steps = np.zeros_like(self._tally)
        self._is_first_step = True
        # The latest time, and the number of the first reading that had it
        self._latest: tuple[float, int] | None = None
        self._start_s = 0.0
        self._longest: list[tuple[float, int]] = []

    def add(self, seconds: FloatArray, first: int, *, starts_file: bool, may_restart: bool) -> None:
        """Take the times of the readings from the number `first` on, and refuse any that goes back.

        Times that `may_restart` are counted from the start of each file.
        """
        readings = first + np.flatnonzero(~np.isnan(seconds))
        if readings.size < seconds.size:
            seconds = seconds[readings - first]
        if not seconds.size:
            return
        if self._latest is None or (starts_file and self._starts_again(seconds[0], may_restart)):
            self._latest = (float(seconds[0]), int(readings[0]))
            self._start_s = float(seconds[0])
            self._is_first_step = True
        latest_s, latest_reading = self._latest
        steps_s = np.diff(seconds, prepend=latest_s)
        if steps_s.min() < 0:
            reading = int(readings[np.argmax(steps_s < 0)])
            raise ScenarioError(_goes_back(starts_file and reading == first), place=self._place_of(reading))
        is_change = steps_s > 0
        changed = readings[is_change]
        if changed.size:
            self._add_steps(steps_s[is_change], np.diff(changed, prepend=latest_reading), changed)
            self._latest = (float(seconds[-1]), int(changed[-1]))

    def _starts_again(self, start_s: float, may_restart: bool) -> bool:
        """Return whether a file that starts at this time has a clock of its own."""
        assert self._latest is not None
        overlap_s = self._latest[0] - start_s
        if overlap_s <= 0:
            return False
        starts_like_the_first = start_s == self._start_s or abs(start_s) <= _LONGEST_OVERLAP_S
        return overlap_s < _LONGEST_OVERLAP_S or (may_restart and starts_like_the_first)

    def _add_steps(self, steps_s: FloatArray, covered: IntArray, readings: IntArray) -> None:
        """Tally steps of time, each of which covers some readings and ends at one of `readings`."""
        cell_count = self._tally.shape[1]
        cells = np.clip(_CELLS_PER_OCTAVE * np.log2(steps_s) + cell_count / 2, 0, cell_count - 1).astype(np.int64)
        for row, weights in enumerate((None, steps_s, covered)):
            self._tally[row] += np.bincount(cells, weights, cell_count)
        if self._is_first_step:
            self._first_steps[:, cells[0]] += (1, steps_s[0], covered[0])
            self._is_first_step = False
        remaining_s = steps_s.copy()
        for _ in range(min(_MOST_GAPS_NAMED, steps_s.size)):
            longest = int(remaining_s.argmax())
            self._longest.append((float(steps_s[longest]), int(readings[longest])))
            remaining_s[longest] = 0
        self._longest = sorted(self._longest, reverse=True)[:_MOST_GAPS_NAMED]

    def timing(self) -> Timing | None:
        """Return the mean time between readings outside the gaps; None if the times are too few to show it."""
        is_coarse = self._tally[2].sum() > self._tally[0].sum()
        tally = self._tally - self._first_steps if is_coarse else self._tally
        counts, seconds, covered = tally[:, tally[0] > 0]
        if not counts.size:
            return None
        means_s = seconds / counts
        usual_s = means_s[np.searchsorted(np.cumsum(counts), counts.sum() / 2)]
        is_gap = means_s > LONGEST_STEP * usual_s
        # Rounded, so that the result does not depend on where the record was cut
        step_s = float(f"{seconds[~is_gap].sum() / covered[~is_gap].sum():.9g}")
        gaps_s = float(seconds[is_gap].sum() - step_s * covered[is_gap].sum())
        after_gaps = sorted(reading for size_s, reading in self._longest if size_s > LONGEST_STEP * usual_s)
        return Timing(step_s, int(counts[is_gap].sum()), gaps_s, tuple(after_gaps))


def _goes_back(starts_file: bool) -> Message:
    """Return the cause for refusing a time that is earlier than the one before it."""
    if starts_file:
        return Message(
            "gauge.files-out-of-order",
            "the file starts before the one before it ends; list the files in order of time, and each only once",
        )
    return Message(
        "gauge.times-out-of-order",
        "the time goes back, so the readings are not one record in its order; sort the rows by time, "
        "or save each gauge and each run as a file of its own",
    )
