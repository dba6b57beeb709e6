"""Counted cycles, kept in a temporary file so that a record of any length fits in memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from simulate.fatigue.counting import Cycles

_CYCLES_AT_A_TIME = 1 << 15
_BYTES_AT_A_TIME = 3 * 8 * _CYCLES_AT_A_TIME


class Spool:
    """Cycles in a file. Add all of them first; then they can be gone through, in batches, any number of times."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def add(self, cycles: Cycles) -> None:
        self._file.write(np.column_stack([cycles.ranges, cycles.means, cycles.counts]).tobytes())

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
