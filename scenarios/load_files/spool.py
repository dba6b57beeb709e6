"""Readings and counted cycles, kept in a temporary file so that a record of any length fits in memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO

import numpy as np

from scenarios.errors import ScenarioError
from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.inputs import FloatArray, IntArray

_READINGS_AT_A_TIME = 1 << 17
_CYCLES_AT_A_TIME = 1 << 15
_BYTES_AT_A_TIME = 3 * 8 * _CYCLES_AT_A_TIME


class Spool:
    """Cycles in a file. Add all of them first; then they can be gone through, in batches, any number of times."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def add(self, cycles: Cycles) -> None:
        _write(self._file, np.column_stack([cycles.ranges, cycles.means, cycles.counts]))

    def __iter__(self) -> Iterator[Cycles]:
        self._file.seek(0)
        while block := self._file.read(_BYTES_AT_A_TIME):
            ranges, means, counts = np.frombuffer(block).reshape(-1, 3).T.copy()
            yield Cycles(ranges, means, counts)


@contextmanager
def spool() -> Iterator[Spool]:
    """Give an empty spool, which stays in memory while it is small and is deleted at the end."""
    with SpooledTemporaryFile(_BYTES_AT_A_TIME) as file:
        yield Spool(file)


class ReadingSpool:
    """Readings in a file. Add all of them first; then they can be gone through any number of times."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.size = 0

    def add(self, readings: FloatArray) -> None:
        _write(self._file, readings)
        self.size += readings.size

    def pieces(self) -> Iterator[FloatArray]:
        """Yield the readings in new arrays of one size, whatever the pieces in which they came."""
        for first in range(0, self.size, _READINGS_AT_A_TIME):
            yield self._read(first, _READINGS_AT_A_TIME)

    def at(self, numbers: IntArray) -> FloatArray:
        """Return the readings with these numbers, which count from 0."""
        return np.concatenate([self._read(number, 1) for number in numbers.tolist()])

    def _read(self, first: int, count: int) -> FloatArray:
        self._file.seek(8 * first)
        return np.frombuffer(self._file.read(8 * count)).copy()


@contextmanager
def reading_spool() -> Iterator[ReadingSpool]:
    """Give an empty spool of readings, which stays in memory while it is small and is deleted at the end."""
    with SpooledTemporaryFile(32 * _READINGS_AT_A_TIME) as file:
        yield ReadingSpool(file)


def _write(file: IO[bytes], numbers: FloatArray) -> None:
    """Add numbers to a temporary file, and turn a full disk into a refusal."""
    try:
        file.write(numbers.tobytes())
    except OSError as error:
        cause = Message(
            "gauge.no-room",
            "the record does not fit in the temporary folder {folder} ({reason}); make room there",
            folder=gettempdir(),
            reason=str(error.strerror),
        )
        raise ScenarioError(cause) from None
