"""One gauge's whole record, from one file or many: its readings, their places and times, and what is suspect."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from scenarios.errors import ScenarioError, located
from scenarios.load_files.account import account_for
from scenarios.load_files.clocks import stated_step_s
from scenarios.load_files.gauge_files import GaugeFile, GaugePiece, GaugeTable, MissingRule
from scenarios.load_files.headings import unit_in
from scenarios.load_files.spool import ReadingSpool
from scenarios.load_files.stamps import Calendar
from scenarios.load_files.tdms import TdmsGauge, is_tdms, reading_of
from scenarios.load_files.timeline import Timeline, Timing
from scenarios.load_files.titles import stated_periods_days
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.measured.records import KEY_TOLERANCE, RecordLength
from simulate.traffic.measured.suspects import Fault, Runs, find_suspects, numbered
from simulate.traffic.measured.units import Column, Unit, stated_in


@dataclass(frozen=True, eq=False)
class _Lines:
    """The lines of one piece. From the reading `starts[i]` on, they count up from `lines[i]`."""

    name: str
    has_lines: bool
    starts: IntArray
    lines: IntArray


class Survey:
    """Opens the first of some files at one gauge. `read` then takes the readings of them all into `spool`."""

    def __init__(self, names: list[str], folder: Path, column: Column | None, spool: ReadingSpool) -> None:
        self.names = names
        self._folder = folder
        self._is_named = column is not None
        self.first = _open(folder, names[0], column)
        self.heading = self.first.heading
        self.spool = spool
        self.findings = Findings()
        self.timing: Timing | None = None
        # The same in the unknown unit of the times, where their heading states none
        self._unitless_timing: Timing | None = None
        self._places: list[_Lines] = []

    def unit(self, given: Unit | None) -> Unit | None:
        """Return the unit on which the gauge's heading and the user agree; None if neither states one."""
        with located(self.first.name):
            return unit_in(self.first.table, self.heading, given)

    def read(self, rule: MissingRule, progress: Callable[[float], None] = lambda share: None) -> None:
        """Read every file, and tell `progress` the share that is done. Times that are out of order are refused."""
        timeline = Timeline(self.place_of)
        calendar = Calendar()
        are_timed = True
        for index, name in enumerate(self.names):
            gauge = self._open_later(name) if index else self.first
            if gauge is self.first or gauge.table.columns != self.first.table.columns:
                self._account_for(gauge)
            for piece in gauge.pieces(calendar, rule):
                first = self.spool.size
                self._note_lines(gauge, piece)
                self.spool.add(piece.readings)
                if piece.seconds is not None:
                    timeline.add(piece.seconds, first, starts_file=piece.is_start, may_restart=gauge.times_may_restart)
                are_timed &= piece.seconds is not None and (gauge.clock is None or gauge.clock.has_unit)
                progress((index + piece.share_read) / len(self.names))
            self.findings.extend(gauge.findings)
        self.timing = self._agreed_timing(timeline.timing() if are_timed else None)
        self._unitless_timing = None if are_timed else timeline.timing()
        if self.left_out(drops=False).reading_count == self.spool.size:
            cause = Message(
                "gauge.no-readings",
                'the gauge "{heading}" has no readings; export it again, or use another column',
                heading=self.heading,
            )
            raise ScenarioError(cause, place=self.first.name)

    def _open_later(self, name: str) -> GaugeFile:
        """Open a later file at the first file's gauge. One without headings must have the same columns."""
        first_table = self.first.table
        place = first_table.columns.index(self.first.column) + 1
        try:
            gauge = _open(self._folder, name, self.first.column)
        except ScenarioError:
            gauge = _open(self._folder, name, place)
        has_no_headings = gauge.table.layout.header_row is None
        if has_no_headings and len(gauge.table.columns) == len(first_table.columns):
            gauge.take_clock_of(self.first)
        elif gauge.column != self.first.column or stated_in(gauge.heading) != stated_in(self.heading):
            cause = Message(
                "gauge.files-differ",
                '{name} has "{heading}" where {first_name} has "{first_heading}"; '
                "the files of one record must have the same gauge in the same unit",
                name=name,
                heading=gauge.heading,
                first_name=self.first.name,
                first_heading=self.heading,
            )
            raise ScenarioError(cause)
        return gauge

    def _account_for(self, gauge: GaugeFile) -> None:
        """List a file's other columns and its title. In a later file, the first has shown which column to use."""
        used = [gauge.column, *(gauge.clock.columns if gauge.clock else [])]
        is_named = self._is_named or gauge is not self.first
        account_for(gauge.table, gauge.name, self.findings, used=used, keys=["column"], is_named=is_named)

    def _note_lines(self, gauge: GaugeFile, piece: GaugePiece) -> None:
        """Remember the lines of a piece whose readings come next in the spool."""
        starts = np.flatnonzero(np.diff(piece.lines, prepend=-1) != 1)
        self._places.append(_Lines(gauge.name, gauge.has_lines, self.spool.size + starts, piece.lines[starts]))

    def _agreed_timing(self, by_times: Timing | None) -> Timing | None:
        """Return the timing by the file's times, or else by its title. A title that contradicts them is refused."""
        step_s = stated_step_s(self.first.table.title)
        if step_s is None:
            return by_times
        if by_times is None:
            return Timing(step_s)
        if abs(step_s / by_times.step_s - 1) > KEY_TOLERANCE:
            cause = Message(
                "gauge.title-has-other-rate",
                "the title gives {stated_hz:.4g} readings a second, but the times give {rate_hz:.4g}; "
                "check the unit of the times, or remove that line of the title",
                stated_hz=1 / step_s,
                rate_hz=1 / by_times.step_s,
            )
            raise ScenarioError(cause, place=self.first.name)
        return by_times

    def place_of(self, reading: int) -> Message:
        """Return the file and the line of a reading, which is numbered from 0 through all the files."""
        piece = self._places[bisect_right(self._places, reading, key=lambda lines: lines.starts[0]) - 1]
        run = np.searchsorted(piece.starts, reading, "right") - 1
        line = int(piece.lines[run] + reading - piece.starts[run])
        if not piece.has_lines:
            return reading_of(piece.name, line)
        return Message("load-file.line", "{name}, line {line}", name=piece.name, line=line)

    @cached_property
    def suspects(self) -> dict[Fault, Runs]:
        return find_suspects(self.spool.pieces, self.spool.size)

    def left_out(self, drops: bool) -> Runs:
        """Return the readings that are not counted: those without a number, and the suspect ones if the user `drops`.

        A clipped reading always stays, since the true stress was at least as large.
        """
        faults = ("missing", "code", "spike", "dead") if drops else ("missing",)
        return Runs.union(runs for fault, runs in self.suspects.items() if fault in faults)

    def readings(self, left_out: Runs) -> Iterator[FloatArray]:
        """Yield the readings in the file's own unit, joined across those that are left out."""
        for first, piece in numbered(self.spool.pieces):
            kept = piece[~left_out.mask(first, piece.size)] if left_out else piece
            if kept.size:
                yield kept

    def hours_of(self, reading_count: int) -> float | None:
        """Return the time that so many readings cover, or None if the files do not tell."""
        return reading_count * self.timing.step_s / 3600 if self.timing else None

    def length(self, name: str, left_out: Runs) -> RecordLength:
        """Return what the files, which are called `name`, say of the time that they cover."""
        size = self.spool.size
        unitless = self._unitless_timing
        # Times that go up by one may be the numbers of the rows.
        unitless_span = size * unitless.step_s if unitless and unitless.step_s != 1 else None
        # The title of one file among several may speak of that file alone.
        title_days = stated_periods_days(self.first.table.title) if len(self.names) == 1 else []
        return RecordLength(
            name=name,
            hours=self.hours_of(size),
            kept_share=(size - left_out.reading_count) / size,
            title_hours=tuple(24 * days for days in title_days),
            unitless_span=unitless_span,
        )

    def rate_hz(self, given_hz: float | None) -> float:
        """Return the readings a second, on which the user and the file's times must agree."""
        if self.timing is None:
            if given_hz:
                return given_hz
            cause = Message(
                "gauge.no-even-times",
                "{name} has no column of evenly spaced times with a unit; give {rate_key} to remove drift",
                name=self.first.name,
                rate_key="sample_rate_hz",
            )
            raise ScenarioError(cause)
        if given_hz and abs(given_hz * self.timing.step_s - 1) > KEY_TOLERANCE:
            cause = Message(
                "gauge.rate-contradicted",
                "the times of {name} give {rate_hz:.4g} readings a second, not {given_hz:.4g}; remove {rate_key}",
                name=self.first.name,
                rate_hz=1 / self.timing.step_s,
                given_hz=given_hz,
                rate_key="sample_rate_hz",
            )
            raise ScenarioError(cause)
        return given_hz or 1 / self.timing.step_s


def _open(folder: Path, name: str, column: Column | None) -> GaugeFile:
    path = folder / name
    return TdmsGauge(path, name, column) if is_tdms(path) else GaugeTable(path, name, column)
