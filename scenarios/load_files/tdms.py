"""One gauge of a TDMS file, as National Instruments' loggers write it."""

import csv
import io
import logging
import struct
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from climate_data.tables.layout import Layout
from climate_data.tables.numeric import NumericTable
from climate_data.tables.table import read_table
from scenarios.errors import ScenarioError
from scenarios.load_files.gauge_files import GaugeFile, GaugePiece, MissingRule, empty_reading
from scenarios.load_files.stamps import Calendar
from simulate.facts.findings import about
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.units import Column

_MARK = b"TDSm"
_FIRST_ROWS = 200
_READINGS_AT_A_TIME = 1 << 18
# A start time that was never set is in 1904.
_EPOCH = np.datetime64("1990-01-01")


def is_tdms(path: Path) -> bool:
    """Return whether a file starts as TDMS does. One that cannot be opened is left for the table reader to refuse."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(_MARK)) == _MARK
    except OSError:
        return False


@contextmanager
def _opened(path: Path, name: str) -> Iterator[Any]:
    """Open a TDMS file without reading its data, and turn the library's errors inside into a refusal."""
    import nptdms
    from nptdms.log import log_manager

    # What it would log of a file that was cut short is given as a warning.
    log_manager.set_level(logging.CRITICAL)
    try:
        with path.open("rb") as stream, nptdms.TdmsFile.open(stream) as file:
            yield file
    except ScenarioError:
        raise
    except (OSError, ValueError, LookupError, EOFError, struct.error, NotImplementedError, RuntimeError) as error:
        cause = Message(
            "gauge.tdms-damaged",
            "{name} is a TDMS file that cannot be read ({reason}); copy it again, or export it as CSV",
            name=name,
            reason=str(error),
        )
        raise ScenarioError(cause) from None


def _channels(file: Any) -> dict[str, Any]:
    """Return the channels that hold data, by name. A name that several groups use gets that of its group in front."""
    channels = [channel for group in file.groups() for channel in group.channels() if len(channel)]
    uses = Counter(channel.name for channel in channels)
    by_name = {}
    for channel in channels:
        name = channel.name if uses[channel.name] == 1 else f"{channel.group_name}/{channel.name}"
        by_name[" ".join(name.split())] = channel
    return by_name


def _first_rows(channels: dict[str, Any], name: str) -> NumericTable:
    """Return the channels' names, units and first readings as a table, so that a gauge is chosen as in any other."""
    if not channels:
        raise ScenarioError(Message("gauge.tdms-empty", "{name} has no channel with data; export it again", name=name))
    units = [str(channel.properties.get("unit_string", "")).strip() for channel in channels.values()]
    # Each is filled up to the same length by repeating it.
    columns = [np.resize(channel[:_FIRST_ROWS], _FIRST_ROWS) for channel in channels.values()]
    data = [[" ".join(str(cell).split()) for cell in row] for row in zip(*columns, strict=True)]
    rows = [list(channels), units, *data]
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return NumericTable(read_table(text.getvalue(), name, Layout("\t", rows, 2, 0), has_foot=False))


def _seconds_since_epoch(times: Any) -> Any:
    return (times - _EPOCH) / np.timedelta64(1, "s")


class TdmsGauge(GaugeFile):
    """A channel of a TDMS file. Its times are those of its waveform, or else of a channel of times as long as it."""

    has_lines = False

    def __init__(self, path: Path, name: str, wanted: Column | None) -> None:
        self._path = path
        with _opened(path, name) as file:
            channels = _channels(file)
            super().__init__(_first_rows(channels, name), name, wanted)
            is_cut_short = file.file_status.incomplete_final_segment
        gauge = channels[self.column]
        if gauge.dtype.kind not in "iuf":
            cause = Message("gauge.tdms-not-numbers", '"{column}" holds no numbers; use another', column=self.column)
            raise ScenarioError(cause, place=name)
        if is_cut_short:
            warning = Message("gauge.tdms-cut-short", "The file was cut short, and was read as far as it goes.")
            self.findings.warn(about(name, warning))
        start = gauge.properties.get("wf_start_time")
        self._start_s = max(_seconds_since_epoch(start), 0.0) if isinstance(start, np.datetime64) else 0.0
        self._step_s = float(gauge.properties.get("wf_increment", 0))
        # LabVIEW gives a plain array a step of 1 and no start.
        is_unset = self._step_s == 1 and not self._start_s
        if is_unset or gauge.properties.get("wf_xunit_string", "s") not in ("s", ""):
            self._step_s = 0
        has_own_times = self.clock is not None and len(channels[self.clock.columns[0]]) == len(gauge)
        if self._step_s > 0 or not has_own_times:
            self.clock = None

    @property
    def times_may_restart(self) -> bool:
        return super().times_may_restart and not self._start_s

    def pieces(self, calendar: Calendar, rule: MissingRule) -> Iterator[GaugePiece]:
        """Yield the gauge's readings a part at a time. An infinite reading counts as a missing one."""
        with _opened(self._path, self.name) as file:
            channels = _channels(file)
            gauge = channels[self.column]
            for first in range(0, len(gauge), _READINGS_AT_A_TIME):
                rows = slice(first, first + _READINGS_AT_A_TIME)
                readings = np.array(gauge[rows], dtype=np.float64)
                readings[np.isinf(readings)] = np.nan
                numbers = first + 1 + np.arange(readings.size)
                if rule.refuses_empty and np.isnan(readings).any():
                    place = reading_of(self.name, int(numbers[np.isnan(readings).argmax()]))
                    raise ScenarioError(empty_reading(self.column, rule), place=place)
                if self._step_s > 0:
                    seconds = self._start_s + self._step_s * (numbers - 1)
                else:
                    seconds = self._times_s(channels, rows)
                yield GaugePiece(readings, seconds, numbers, numbers[-1] / len(gauge), is_start=not first)

    def _times_s(self, channels: dict[str, Any], rows: slice) -> FloatArray | None:
        """Return the seconds of some rows from the channel of times, or None if there is none to use."""
        if self.clock is None:
            return None
        column = self.clock.columns[0]
        times = channels[column][rows]
        if times.dtype.kind == "M":
            return np.asarray(_seconds_since_epoch(times))
        if column in self.clock.factors and times.dtype.kind in "iuf":
            return self.clock.factors[column] * np.asarray(times, dtype=np.float64)
        return None


def reading_of(name: str, number: int) -> Message:
    """Return the place of a reading in a file without lines."""
    return Message("gauge.reading-place", "{name}, reading {number}", name=name, number=number)
