"""One gauge of a measured record, read piece by piece."""

import re
import warnings
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from climate_data.tables.numeric import NumericTable, TablePiece, read_numeric_parts
from scenarios.errors import ScenarioError, located
from scenarios.load_files.headings import (
    gap_cause,
    is_time,
    line_of,
    listed_columns,
    named_column,
    names_row_numbers,
    refuse_mixed_gauges,
    sentences,
    unit_in,
)
from scenarios.load_files.loggers import logger_layout
from scenarios.load_files.plain_numbers import plain_numbers
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.drift import drift_assumption
from simulate.traffic.measured.records import GaugeRecord
from simulate.traffic.measured.series import even_step_s
from simulate.traffic.measured.units import (
    Column,
    Unit,
    conversion_assumption,
    mpa_per_unit,
    plain,
    stated_in,
    words,
)

_SECONDS_PER = {
    words("ms|msec|milliseconds?|ミリ秒"): 1e-3,
    words("s|secs?|seconds?|秒"): 1.0,
    words("min|minutes?|分"): 60.0,
    words("h|hrs?|hours?"): 3600.0,
}
_REMARKS = re.compile(r"comment|remark|note|備考|コメント")
_LARGEST_READING = 1e50
# Outside these, a record's span more likely shows a slip than traffic.
_USUAL_SPAN_MPA = (0.1, 700)
# The rows from which times are judged
_FIRST_ROWS = 1000


def read_gauge_record(path: Path, name: str, load: GaugeRecord, findings: Findings) -> FloatArray:
    """Return the live stress in MPa at each reading of a load's file, and record how it was read."""
    gauge = GaugeFile(path, name, load.column)
    with located(name):
        unit = gauge.unit(load.unit)
        # This refuses a missing or idle modulus before the long reading starts.
        mpa_per_unit(unit, load.modulus_mpa)
    rate_hz = None
    if load.remove_drift_minutes:
        rate_hz = load.sample_rate_hz or gauge.rate_hz()
    live_mpa = load.traffic_mpa(gauge.readings(gap_cause(gauge.column)), unit, rate_hz)

    source = Message(
        "gauge.readings-column",
        'The {samples:,} readings are the column "{heading}".',
        samples=gauge.samples,
        heading=gauge.heading,
    )
    findings.assume(about(name, sentences(source, conversion_assumption(unit, load.modulus_mpa))))
    if load.remove_drift_minutes and rate_hz:
        findings.assume(about(name, drift_assumption(load.remove_drift_minutes, rate_hz)))
    findings.extend(gauge.findings)
    findings.warn(*span_warnings(gauge.heading, float(np.ptp(live_mpa))))
    return live_mpa


class GaugeFile:
    """A file opened at one gauge. `readings` goes through it once, and counts the `samples` and those `skipped`."""

    def __init__(self, path: Path, name: str, column: Column | None) -> None:
        self._name = name
        self._parts = read_numeric_parts(path, logger_layout)
        self._first_part = next(self._parts)
        self.findings = Findings()
        table = self._first_part.table()
        refuse_mixed_gauges(table, name)
        if column is None:
            self.column = _only_gauge(table, name, self.findings)
        else:
            self.column = named_column(table, name, column)
        self.heading = table.labels[self.column]
        self.samples = 0
        self.skipped = 0

    def unit(self, given: Unit | None) -> Unit | None:
        """Return the unit on which the gauge's heading and the user agree; None if neither states one."""
        return unit_in(self._first_part.table(), self.heading, given)

    def rate_hz(self) -> float:
        """Return the readings a second, by the first column whose first rows hold evenly spaced times."""
        table = self._first_part.table()
        for column in table.columns:
            if column == self.column:
                continue
            seconds = _first_times_s(table, column)
            step_s = None if seconds is None else even_step_s(seconds)
            if step_s:
                return 1 / step_s
        cause = Message(
            "gauge.no-even-times",
            "{name} has no column of evenly spaced times with a unit; give {rate_key} to remove drift",
            name=self._name,
            rate_key="sample_rate_hz",
        )
        raise ScenarioError(cause)

    def readings(
        self, gap_refusal: Message | None, progress: Callable[[float], None] = lambda share: None
    ) -> Iterator[FloatArray]:
        """Yield the readings in pieces, in the file's own unit, and tell `progress` the share of the file read.

        An empty reading is refused with the cause `gap_refusal`. Without one it is skipped.
        """
        cell_format = self._first_part.table().cell_format(self.column)
        for part in chain([self._first_part], self._parts):
            values = None
            if cell_format and part.inner_rows:
                values = plain_numbers(part.inner_rows, cell_format)
            if values is None:
                values = self._checked_readings(part, gap_refusal)
            self.samples += values.size
            progress(part.share_read)
            yield values
        if not self.samples:
            cause = Message(
                "gauge.no-readings",
                'the gauge "{heading}" has no readings; export it again, or use another column',
                heading=self.heading,
            )
            raise ScenarioError(cause, place=self._name)

    def _checked_readings(self, part: TablePiece, gap_refusal: Message | None) -> FloatArray:
        """Return the readings of one part through the full table reader, which can name the line of a fault."""
        table = part.table()
        values = table.numbers(self.column)
        is_gap = np.isnan(values)
        # A gauge with no readings at all has a refusal of its own.
        is_dead = is_gap.all() and not self.samples and part.share_read == 1
        if gap_refusal and is_gap.any() and not is_dead:
            raise ScenarioError(gap_refusal, place=line_of(table, self._name, int(is_gap.argmax())))
        is_too_large = np.abs(values) > _LARGEST_READING
        if is_too_large.any():
            cause = Message("gauge.reading-too-large", "the value is too large to be a reading; mend or remove it")
            raise ScenarioError(cause, place=line_of(table, self._name, int(is_too_large.argmax())))
        self.skipped += int(is_gap.sum())
        self.findings.warn(*table.notes)
        return values[~is_gap]


def _only_gauge(table: NumericTable, name: str, findings: Findings) -> str:
    """Return the column of the table's only gauge, with a warning of others that might be one. Doubt is refused."""
    candidates = [column for column in table.columns if _may_be_a_gauge(table, column)]
    stated = {column: stated_in(table.labels[column]) for column in candidates}
    gauges = [column for column in candidates if stated[column].is_gauge]
    unknown = [column for column in candidates if stated[column].quantity is None]
    if len(gauges) == 1:
        (gauge,) = gauges
        if not unknown:
            return gauge
        if stated[gauge].unit:
            warning = Message(
                "gauge.others-passed-over",
                '"{gauge}" was used, as the headings of {others} do not speak of stress or strain; '
                "name the column to confirm it.",
                gauge=gauge,
                others=unknown,
            )
            findings.warn(about(name, warning))
            return gauge
    if len(candidates) == 1 and not _rises_like_time(table, candidates[0]):
        return candidates[0]
    cause = Message(
        "gauge.column-in-doubt",
        "{name} has the columns {columns}, and does not say which is the gauge to use; name it with {column_key}",
        name=name,
        columns=listed_columns(table),
        column_key="column",
    )
    raise ScenarioError(cause)


def _may_be_a_gauge(table: NumericTable, column: str) -> bool:
    """Return whether a column may hold readings. An empty one may, so that no other takes a dead gauge's place."""
    heading = table.labels[column]
    if stated_in(heading).unit:
        return True
    if is_time(heading) or names_row_numbers(heading) or _REMARKS.search(plain(heading)):
        return False
    kinds = table.kinds(column)
    has_words_or_dates = kinds["text"] + kinds["stamp"] > 0
    return kinds["number"] > 0 or not has_words_or_dates


def _rises_like_time(table: NumericTable, column: str) -> bool:
    """Return whether a column has five values or more, and rises at every one of its first rows."""
    steps = np.diff(table.numbers(column)[:_FIRST_ROWS])
    return steps.size >= 4 and bool((steps > 0).all())


def _first_times_s(table: NumericTable, column: str) -> FloatArray | None:
    """Return the first rows of a column in seconds; None unless it holds clock times, or times with a stated unit."""
    if table.kinds(column)["stamp"]:
        with warnings.catch_warnings():
            # About guessing the order of day and month, which does not bear on the step
            warnings.simplefilter("ignore")
            times = pd.to_datetime(table.texts(column)[:_FIRST_ROWS], errors="coerce", format="mixed", utc=True)
        if not times.notna().all():
            return None
        return np.asarray((times - times[0]).total_seconds())
    heading = table.labels[column]
    if is_time(heading) and column in table.numeric_columns:
        for spelling, seconds in _SECONDS_PER.items():
            if spelling.search(plain(heading)):
                return seconds * table.numbers(column)[:_FIRST_ROWS]
    return None


def span_warnings(heading: str, span_mpa: float) -> list[Message]:
    """Return a warning if a record's span from lowest to highest is too small or too large for traffic."""
    least_mpa, most_mpa = _USUAL_SPAN_MPA
    if least_mpa <= span_mpa <= most_mpa:
        return []
    if span_mpa < least_mpa:
        warning = Message(
            "gauge.span-small",
            '"{heading}" spans {span_mpa:.3g} MPa, which is unlike traffic; '
            "check its unit, and that the gauge was alive.",
            heading=heading,
            span_mpa=span_mpa,
        )
    else:
        warning = Message(
            "gauge.span-large",
            '"{heading}" spans {span_mpa:.3g} MPa, which is unlike traffic; '
            "check its unit, and for a logger's codes such as -9999.",
            heading=heading,
            span_mpa=span_mpa,
        )
    return [warning]
