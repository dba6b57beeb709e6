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
    Remarks,
    complete,
    in_doubt,
    is_time,
    named_column,
    names_row_numbers,
    refuse_mixed_gauges,
    unit_in,
)
from scenarios.load_files.loggers import logger_layout
from scenarios.load_files.plain_numbers import plain_numbers
from simulate.inputs import FloatArray
from simulate.traffic.measured.drift import drift_in_words
from simulate.traffic.measured.records import GaugeRecord
from simulate.traffic.measured.series import even_step_s
from simulate.traffic.measured.units import Column, Unit, conversion_in_words, mpa_per_unit, plain, stated_in, words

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


def _may_be_a_gauge(table: NumericTable, column: str) -> bool:
    """A dead gauge is still one, so that no other column takes its place."""
    heading, kinds = table.labels[column], table.kinds(column)
    if stated_in(heading).unit:
        return True
    if is_time(heading) or names_row_numbers(heading) or _REMARKS.search(plain(heading)):
        return False
    return bool(kinds["number"]) or not kinds["text"] + kinds["stamp"]


def _only_rises(table: NumericTable, column: str) -> bool:
    """As a time does, under whatever heading."""
    steps = np.diff(table.numbers(column)[:1000])
    return steps.size >= 4 and bool((steps > 0).all())


def _only_gauge(table: NumericTable, name: str) -> tuple[str, list[str]]:
    """Its column, and warnings of others that might be gauges too."""
    stated = {each: stated_in(table.labels[each]) for each in table.columns if _may_be_a_gauge(table, each)}
    gauges = [column for column, its in stated.items() if its.is_gauge]
    unknown = [column for column, its in stated.items() if its.quantity is None]
    if len(gauges) == 1 and (stated[gauges[0]].unit or not unknown):
        warning = (
            f'{name}: "{gauges[0]}" was used, as the headings of {", ".join(unknown)} do not speak of stress or '
            "strain; name the column to confirm it."
        )
        return gauges[0], [warning] if unknown else []
    if len(stated) == 1 and not _only_rises(table, *stated):
        return next(iter(stated)), []
    raise in_doubt(table, name, "which is the gauge to use", "column")


class GaugeFile:
    """A file opened at one gauge. `readings` goes through it once."""

    def __init__(self, path: Path, name: str, column: Column | None) -> None:
        self._name = name
        self._parts = read_numeric_parts(path, logger_layout)
        self._first = next(self._parts)
        table = self._first.table()
        refuse_mixed_gauges(table, name)
        self.column, self.warnings = (
            _only_gauge(table, name) if column is None else (named_column(table, name, column), [])
        )
        self.heading = table.labels[self.column]
        self.samples = self.skipped = 0

    def unit(self, given: Unit | None) -> Unit | None:
        return unit_in(self._first.table(), self.heading, given)

    def rate_hz(self) -> float:
        """Readings a second, by the times of the first rows."""
        table = self._first.table()
        for column in table.columns:
            seconds = _seconds(table, column) if column != self.column else None
            if seconds is not None and (step_s := even_step_s(seconds)):
                return 1 / step_s
        raise ScenarioError(
            f"{self._name} has no column of evenly spaced times with a unit; give sample_rate_hz to remove drift"
        )

    def readings(
        self, gaps_remedy: str | None, progress: Callable[[float], None] = lambda share: None
    ) -> Iterator[FloatArray]:
        """An empty reading is refused with `gaps_remedy`, and without one it is skipped."""
        cells = self._first.table().cell_format(self.column)
        for part in chain([self._first], self._parts):
            values = plain_numbers(part.inner_rows, cells) if cells and part.inner_rows else None
            if values is None:
                values = self._checked(part, gaps_remedy)
            self.samples += values.size
            progress(part.share_read)
            yield values
        if not self.samples:
            raise ScenarioError(
                f'{self._name}: the gauge "{self.heading}" has no readings; export it again, or use another column'
            )

    def _checked(self, part: TablePiece, gaps_remedy: str | None) -> FloatArray:
        table = part.table()
        values = table.numbers(self.column)
        gaps = np.isnan(values)
        is_dead = gaps.all() and not self.samples and part.share_read == 1
        if gaps_remedy and gaps.any() and not is_dead:
            complete(table, self._name, self.column, gaps_remedy)
        if (too_large := np.abs(values) > _LARGEST_READING).any():
            raise ScenarioError(
                f"{self._name}, line {table.line_numbers[too_large.argmax()]}: "
                "the value is too large to be a reading; mend or remove it"
            )
        self.skipped += int(gaps.sum())
        self.warnings += table.notes
        return values[~gaps]


def _seconds(table: NumericTable, column: str) -> FloatArray | None:
    heading = table.labels[column]
    if table.kinds(column)["stamp"]:
        with warnings.catch_warnings():
            # About guessing the order of day and month, which does not bear on the step
            warnings.simplefilter("ignore")
            times = pd.to_datetime(table.texts(column)[:1000], errors="coerce", format="mixed", utc=True)
        return np.asarray((times - times[0]).total_seconds()) if times.notna().all() else None
    if is_time(heading) and column in table.numeric_columns:
        for spelling, seconds in _SECONDS_PER.items():
            if spelling.search(plain(heading)):
                return seconds * table.numbers(column)[:1000]
    return None


def span_warnings(heading: str, span_mpa: float) -> list[str]:
    least, most = _USUAL_SPAN_MPA
    if least <= span_mpa <= most:
        return []
    cause = "that the gauge was alive" if span_mpa < least else "for a logger's codes such as -9999"
    return [f'"{heading}" spans {span_mpa:.3g} MPa, which is unlike traffic; check its unit, and {cause}.']


def read_gauge_record(path: Path, name: str, load: GaugeRecord, remarks: Remarks) -> FloatArray:
    """The live stress in MPa."""
    gauge = GaugeFile(path, name, load.column)
    with located(name):
        unit = gauge.unit(load.unit)
        mpa_per_unit(unit, load.modulus_mpa)
    rate_hz = (load.sample_rate_hz or gauge.rate_hz()) if load.remove_drift_minutes else None
    live_mpa = load.traffic_mpa(gauge.readings("fill it in or remove the row"), unit, rate_hz)
    remarks.assumptions.append(
        f'{name}: the {gauge.samples:,} readings are the column "{gauge.heading}", '
        f"{conversion_in_words(unit, load.modulus_mpa)}."
    )
    if load.remove_drift_minutes and rate_hz:
        remarks.assumptions.append(f"{name}: {drift_in_words(load.remove_drift_minutes, rate_hz)}")
    remarks.warnings += gauge.warnings + span_warnings(gauge.heading, float(np.ptp(live_mpa)))
    return live_mpa
