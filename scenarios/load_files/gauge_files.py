"""One gauge of one file, read piece by piece: from a table here, and from TDMS in `tdms`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from climate_data.tables.numeric import NumericTable, SegmentedLayout, TablePiece, read_numeric_parts
from scenarios.errors import ScenarioError
from scenarios.load_files.clocks import find_clock, without_words
from scenarios.load_files.gauge_columns import gauge_column, refuse_gauges_in_turn
from scenarios.load_files.headings import line_of, refuse_mixed_gauges
from scenarios.load_files.loggers import logger_layout
from scenarios.load_files.plain_numbers import plain_numbers
from scenarios.load_files.stamps import Calendar
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.measured.units import Column

_LARGEST_READING = 1e50


class GaugePiece(NamedTuple):
    """Successive readings in the file's own unit, with NaN for one that is missing."""

    readings: FloatArray
    # None for a file without times
    seconds: FloatArray | None
    # The line of each reading, or its number from 1 in a file without lines
    lines: IntArray
    share_read: float
    # Whether a new file starts here, or a logger's new header
    is_start: bool


class MissingRule(NamedTuple):
    """Which cells without a number are refused, and the key or flag that lets them pass."""

    refuses_empty: bool
    refuses_words: bool
    remedy: str


def empty_reading(column: str, rule: MissingRule) -> Message:
    """Return the cause for refusing a reading that is empty."""
    return Message(
        "gauge.empty-reading",
        '"{column}" is empty or NaN; mend it, or leave out such readings with {remedy}',
        column=column,
        remedy=rule.remedy,
    )


class GaugeFile(ABC):
    """A file opened at one gauge."""

    has_lines = True

    def __init__(self, table: NumericTable, name: str, wanted: Column | None) -> None:
        # The file's first rows
        self.table = table
        self.name = name
        self.column = gauge_column(table, name, wanted)
        self.heading = table.labels[self.column]
        self.clock = find_clock(table, self.column)
        self.findings = Findings()

    @property
    def times_may_restart(self) -> bool:
        """Whether the times count from the start of the file, and are not those of a calendar."""
        return self.clock is None or self.clock.kind == "elapsed"

    def take_clock_of(self, other: "GaugeFile") -> None:
        """Read the times of this file, which has no headings, as those of another file with the same columns."""
        clock = other.clock
        if clock is None:
            return
        own_column = dict(zip(other.table.columns, self.table.columns, strict=True))
        stamp_columns = tuple(own_column[column] for column in clock.stamp_columns)
        factors = {own_column[column]: factor for column, factor in clock.factors.items()}
        self.clock = replace(clock, stamp_columns=stamp_columns, factors=factors)

    @abstractmethod
    def pieces(self, calendar: Calendar, rule: MissingRule) -> Iterator[GaugePiece]:
        """Yield the readings, once."""


class GaugeTable(GaugeFile):
    """A gauge in a delimited text or a workbook."""

    def __init__(self, path: Path, name: str, wanted: Column | None) -> None:
        self._parts = read_numeric_parts(path, logger_layout)
        self._first_part = next(self._parts)
        table = self._first_part.table()
        refuse_mixed_gauges(table, name)
        super().__init__(table, name, wanted)

    def pieces(self, calendar: Calendar, rule: MissingRule) -> Iterator[GaugePiece]:
        for part in chain([self._first_part], self._parts):
            piece = self._plain_piece(part, calendar) or self._checked_piece(part, calendar, rule)
            if part is self._first_part:
                refuse_gauges_in_turn(self.table, self.name, piece.readings, piece.seconds)
            yield from self._segments(piece)

    def _plain_piece(self, part: TablePiece, calendar: Calendar) -> GaugePiece | None:
        """Return a part whose every line is plain, by the quick reader; None for any other."""
        cell_format = self.table.cell_format(self.column)
        if cell_format is None or not part.inner_rows:
            return None
        readings = plain_numbers(part.inner_rows, cell_format)
        if readings is None:
            return None
        seconds = None
        if self.clock:
            seconds = self.clock.of_plain_rows(part.inner_rows, self.table, calendar)
            if seconds is None:
                return None
        return GaugePiece(readings, seconds, part.first_line + np.arange(readings.size), part.share_read, False)

    def _checked_piece(self, part: TablePiece, calendar: Calendar, rule: MissingRule) -> GaugePiece:
        """Return a part through the full table reader, which can name the line of a fault."""
        table = part.table()
        readings = table.numbers(self.column, without_words)
        is_missing = np.isnan(readings)
        # A gauge with no readings at all has a refusal of its own.
        is_blank_file = is_missing.all() and part is self._first_part and part.share_read == 1
        if is_missing.any() and not is_blank_file:
            self._refuse_missing(table, np.flatnonzero(is_missing), rule)
        is_too_large = np.abs(readings) > _LARGEST_READING
        if is_too_large.any():
            cause = Message("gauge.reading-too-large", "the value is too large to be a reading; mend or remove it")
            raise ScenarioError(cause, place=line_of(table, self.name, int(is_too_large.argmax())))
        self.findings.warn(*table.notes)
        seconds = self.clock.of_table(table, calendar) if self.clock else None
        return GaugePiece(readings, seconds, table.line_numbers, part.share_read, part is self._first_part)

    def _refuse_missing(self, table: NumericTable, rows: IntArray, rule: MissingRule) -> None:
        """Refuse the first of these rows without a reading that the rule does not let pass."""
        cells = table.texts(self.column)
        for row in rows.tolist():
            is_empty = cells[row].lower() in ("", "nan")
            if is_empty and rule.refuses_empty:
                cause = empty_reading(self.column, rule)
            elif not is_empty and rule.refuses_words:
                cause = Message(
                    "gauge.word-for-reading",
                    '"{cell}" is not a number; mend it, or leave out such readings with {remedy}',
                    cell=cells[row][:40],
                    remedy=rule.remedy,
                )
            else:
                continue
            raise ScenarioError(cause, place=line_of(table, self.name, row))

    def _segments(self, piece: GaugePiece) -> Iterator[GaugePiece]:
        """Yield a piece, cut where a logger wrote its header again and started its times anew."""
        if piece.seconds is None or not isinstance(self.table.layout, SegmentedLayout):
            yield piece
            return
        follows_header = np.diff(piece.lines) > 1
        cuts = (1 + np.flatnonzero(follows_header & (np.diff(piece.seconds) < 0))).tolist()
        for start, stop in zip([0, *cuts], [*cuts, None], strict=True):
            rows = slice(start, stop)
            yield GaugePiece(piece.readings[rows], piece.seconds[rows], piece.lines[rows], piece.share_read, True)
