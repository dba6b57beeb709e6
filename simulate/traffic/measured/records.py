"""A gauge record, as the user describes it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.inputs import FloatArray, InputError
from simulate.traffic.measured.drift import DriftMinutes, SampleRate, without_drift
from simulate.traffic.measured.folding import FoldedRecord, Pieces, fold_record
from simulate.traffic.measured.series import with_plain_values
from simulate.traffic.measured.units import Column, SteelModulus, Unit, mpa_per_unit
from simulate.traffic.pulses import StressIn
from simulate.traffic.schedule import MAX_PER_DAY, Load, PerDay

# Levels within this share of a record's span are the same.
_ENDS_AGREE = 0.05
# A key or a title may differ by this share from what the times of a file show.
KEY_TOLERANCE = 0.05
# Microseconds, milliseconds, seconds, minutes, hours and days
_HOURS_PER_UNIT = (1e-6 / 3600, 1e-3 / 3600, 1 / 3600, 1 / 60, 1, 24)
# The median of a long record is that of about this many readings, picked at random.
_READINGS_FOR_MEDIAN = 500_000

Suspect = Literal["keep", "drop"]
READINGS = Question(
    id="readings",
    text=Message(
        "question.readings",
        "Are the suspect readings of the gauge record, which the warnings name by line, true stress? "
        'Give suspect = "keep" if they are, or suspect = "drop" to leave them out.',
    ),
    assumed=Message("assumed.readings", "suspect readings as true stress"),
    keys=("suspect",),
)


def duration_words(hours: float) -> Message:
    """Return a length of time in seconds, minutes or hours, whichever suits it."""
    if hours < 1 / 30:
        return Message("duration.seconds", "{seconds:.4g} seconds", seconds=3600 * hours)
    if hours < 2:
        return Message("duration.minutes", "{minutes:.4g} minutes", minutes=60 * hours)
    return Message("duration.hours", "{hours:,.5g} hours", hours=hours)


@dataclass(frozen=True)
class RecordLength:
    """What a record's files say of the time that they cover."""

    name: str = ""
    # By their times, without the gaps; None if they have none
    hours: float | None = None
    # The share of the readings that is counted
    kept_share: float = 1.0
    # The lengths of time that the title speaks of
    title_hours: tuple[float, ...] = ()
    # What their times cover, where those have no unit
    unitless_span: float | None = None

    def counted_hours(self, given_hours: float | None) -> float:
        """Return the time that the counted readings cover. A given duration that the file contradicts is refused."""
        hours = given_hours or self.hours
        if hours is None:
            cause = Message(
                "history.no-duration",
                "{name} has no times with a unit, so give either duration_hours or per_day, "
                "to say how often the history repeats",
                name=self.name,
            )
            raise InputError(cause)
        if self.hours and not _agree(hours, self.hours):
            cause = Message(
                "history.duration-contradicted",
                "by its times, {name} covers {duration} without its gaps, not {given}; leave out {duration_key}. "
                "If the logger ran only while vehicles passed, a scenario can give per_day, the repeats of the "
                "whole record in a day",
                name=self.name,
                duration=duration_words(self.hours),
                given=duration_words(hours),
                duration_key="duration_hours",
            )
            raise InputError(cause)
        if not self.hours:
            self._refuse_other_signs(hours)
        return hours * self.kept_share

    def _refuse_other_signs(self, hours: float) -> None:
        """Refuse a given duration that fits the title in no way, or the times in no unit."""
        span = self.unitless_span
        if span and not any(_agree(hours, span * unit_hours) for unit_hours in _HOURS_PER_UNIT):
            cause = Message(
                "history.duration-fits-no-unit",
                "the times of {name} cover {span:.5g}, which is not {given} in any unit; correct {duration_key}, "
                'or head the times with their unit, as in "time (s)"',
                name=self.name,
                span=self.unitless_span,
                given=duration_words(hours),
                duration_key="duration_hours",
            )
            raise InputError(cause)
        if self.title_hours and not any(_agree(hours, stated) for stated in self.title_hours):
            cause = Message(
                "history.title-has-other-duration",
                "the title of {name} speaks of {duration}, not {given}; correct {duration_key} or the title",
                name=self.name,
                duration=duration_words(self.title_hours[0]),
                given=duration_words(hours),
                duration_key="duration_hours",
            )
            raise InputError(cause)


def _agree(given: float, shown: float) -> bool:
    return abs(given / shown - 1) <= KEY_TOLERANCE


class GaugeRecord(Load):
    """A gauge record, repeated end to end from midnight on a Monday."""

    type: Literal["history"] = Field(description="The load type")
    stress_in: StressIn
    file: str | Annotated[tuple[str, ...], Field(min_length=1)] | None = Field(
        None, description='Table or TDMS file of readings, a list of them, or a pattern like "day*.csv"; or give values'
    )
    column: Column | None = Field(None, description="Name or number of the column, if the file has several")
    values: tuple[float, ...] | None = Field(None, min_length=2, description="The readings")
    unit: Unit | None = Field(None, description="Unit of the readings; left out, that of the heading, or else MPa")
    modulus_mpa: SteelModulus = None
    unloaded_reading: float | None = Field(
        None, description="The reading with no load; left out, the median, or the ends of one passage"
    )
    suspect: Suspect | None = Field(
        None, description="What becomes of a file's error codes, spikes and dead stretches; left out, you are asked"
    )
    remove_drift_minutes: DriftMinutes = None
    sample_rate_hz: SampleRate = None
    gate_mpa: float = Field(0, ge=0, le=100, description="Cycles below this range are noise and are left out")
    duration_hours: float | None = Field(
        None,
        ge=24 / MAX_PER_DAY,
        le=100_000,
        description="Length of the record; left out, from its times; or give per_day",
    )
    per_day: PerDay | None = Field(None, description="Repeats a day")

    @model_validator(mode="before")
    @classmethod
    def _takes_a_series(cls, table: Any) -> Any:
        """Turn `values` that are an array or a series into plain numbers, before they are checked."""
        is_series = isinstance(table, dict) and hasattr(table.get("values"), "__array__")
        return with_plain_values(table) if is_series else table

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        """Refuse a record without exactly one source and one rate of repeats, or whose unit gives no stress."""
        if (self.file is None) == (self.values is None):
            raise InputError(Message("history.file-or-values", "give either file or values"))
        has_both = self.duration_hours is not None and self.per_day is not None
        has_neither = self.duration_hours is None and self.per_day is None
        # A file's times may yet give the duration.
        if has_both or (has_neither and self.file is None):
            cause = Message(
                "history.duration-or-per-day",
                "give either duration_hours or per_day, to say how often the history repeats",
            )
            raise InputError(cause)
        if self.suspect and self.file is None:
            raise InputError(Message("history.suspect-needs-file", "suspect is for the readings of a file; remove it"))
        # Otherwise the file's heading may yet give the unit.
        if self.unit or self.file is None:
            mpa_per_unit(self.unit, self.modulus_mpa)
        self._check_drift_keys()
        return self

    def _check_drift_keys(self) -> None:
        """Refuse keys that are idle without the removal of drift, contradict it, or are missing for it."""
        if self.remove_drift_minutes is None:
            if self.sample_rate_hz:
                cause = Message(
                    "history.rate-without-drift",
                    "sample_rate_hz goes with remove_drift_minutes; give that too, or remove it",
                )
                raise InputError(cause)
        elif self.unloaded_reading is not None:
            cause = Message(
                "history.drift-and-unloaded-reading",
                "remove_drift_minutes finds the unloaded level itself; remove unloaded_reading",
            )
            raise InputError(cause)
        elif self.file is None and self.sample_rate_hz is None:
            cause = Message(
                "history.drift-needs-rate", "remove_drift_minutes needs sample_rate_hz, the number of values a second"
            )
            raise InputError(cause)

    def _unloaded_level(self, readings: FloatArray) -> float:
        """Return the reading without traffic: the one given, or else the median.

        A single passage starts and ends at one level, well away from its median, and is unloaded at its ends.
        """
        if self.unloaded_reading is not None:
            return self.unloaded_reading
        median, lowest, highest = np.quantile(readings, [0.5, 0, 1], method="lower").tolist()
        first, last = readings[[0, -1]].tolist()
        end_level = (first + last) / 2
        tolerance = _ENDS_AGREE * (highest - lowest)
        ends_agree = abs(first - last) <= tolerance
        # Ends that happen to be loaded would shrink the largest stress, and are not taken.
        largest_from_ends = max(highest - end_level, end_level - lowest)
        largest_from_median = max(highest - median, median - lowest)
        is_passage = ends_agree and largest_from_ends - largest_from_median > tolerance
        return end_level if is_passage and not self.remove_drift_minutes else median

    def traffic_mpa(self, pieces: Iterable[FloatArray], unit: Unit | None, rate_hz: float | None) -> FloatArray:
        """Return the live stress in MPa at each reading, from successive pieces of readings in `unit`."""
        stress = np.concatenate(list(self._without_drift(pieces, rate_hz)))
        stress -= self._unloaded_level(stress)
        stress *= mpa_per_unit(unit, self.modulus_mpa)
        return stress

    def folded_mpa(self, pieces: Pieces, size: int, unit: Unit | None, rate_hz: float | None) -> FoldedRecord:
        """Return the live stress in MPa of `size` readings in `unit`, which are too many to hold."""
        rng = np.random.default_rng(0)
        outline: list[FloatArray] = []
        for piece in self._without_drift(pieces(), rate_hz):
            picked = piece[rng.integers(piece.size, size=piece.size * _READINGS_FOR_MEDIAN // size)]
            # A slice would keep its whole piece in memory.
            last = np.array([piece[-1]])
            outline += [np.array([piece[0], piece.min(), piece.max()]), picked, last]
        # It has the ends, the extremes and the median of the whole record.
        sample = np.concatenate(outline)
        level = self._unloaded_level(sample)
        factor = mpa_per_unit(unit, self.modulus_mpa)

        def live_mpa() -> Iterable[FloatArray]:
            return ((piece - level) * factor for piece in self._without_drift(pieces(), rate_hz))

        span_mpa = (float(sample.min() - level) * factor, float(sample.max() - level) * factor)
        return fold_record(live_mpa, size, self.gate_mpa, span_mpa)

    def _without_drift(self, pieces: Iterable[FloatArray], rate_hz: float | None) -> Iterable[FloatArray]:
        """Return the pieces of readings, without their drift if the user asked for that."""
        if self.remove_drift_minutes and rate_hz:
            return without_drift(pieces, self.remove_drift_minutes, rate_hz)
        return pieces

    def values_mpa(self) -> FloatArray:
        """Return the live stress in MPa at each of the `values`."""
        readings = np.array(self.values, dtype=np.float64)
        return self.traffic_mpa([readings], self.unit, self.sample_rate_hz)

    def repeats_per_day(self, length: RecordLength) -> float:
        """Return how often the whole record is played in a day."""
        return self.per_day or 24 / length.counted_hours(self.duration_hours)
