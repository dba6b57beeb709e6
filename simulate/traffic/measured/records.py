"""A gauge record, as the user describes it."""

from collections.abc import Iterable
from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError
from simulate.traffic.measured.drift import DriftMinutes, SampleRate, without_drift
from simulate.traffic.measured.series import with_plain_values
from simulate.traffic.measured.units import Column, SteelModulus, Unit, mpa_per_unit
from simulate.traffic.pulses import StressIn
from simulate.traffic.schedule import MAX_PER_DAY, Load, PerDay

# Levels within this share of a record's span are the same.
_ENDS_AGREE = 0.05


class GaugeRecord(Load):
    """A measured history, repeated end to end from midnight on a Monday."""

    type: Literal["history"] = Field(description="The load type")
    stress_in: StressIn
    file: str | None = Field(None, description="Table of evenly spaced readings; or give values")
    column: Column | None = Field(None, description="Name or number of the column, if the file has several")
    values: tuple[float, ...] | None = Field(None, min_length=2, description="The readings")
    unit: Unit | None = Field(None, description="Of the readings; left out, that of the heading, or else MPa")
    modulus_mpa: SteelModulus = None
    unloaded_reading: float | None = Field(None, description="Left out, the median, or the ends of one passage")
    remove_drift_minutes: DriftMinutes = None
    sample_rate_hz: SampleRate = None
    gate_mpa: float = Field(0, ge=0, le=100, description="Cycles below this range are noise and are left out")
    duration_hours: float | None = Field(
        None, ge=24 / MAX_PER_DAY, le=100_000, description="Length of the record, repeated end to end; or give per_day"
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
        if (self.duration_hours is None) == (self.per_day is None):
            cause = Message(
                "history.duration-or-per-day",
                "give either duration_hours or per_day, to say how often the history repeats",
            )
            raise InputError(cause)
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
        if self.remove_drift_minutes and rate_hz:
            pieces = without_drift(pieces, self.remove_drift_minutes, rate_hz)
        # Grown and changed in place, as a record may be hundreds of megabytes.
        stress = np.empty(0)
        for piece in pieces:
            old_size = stress.size
            stress.resize(old_size + piece.size, refcheck=False)
            stress[old_size:] = piece
        stress -= self._unloaded_level(stress)
        stress *= mpa_per_unit(unit, self.modulus_mpa)
        return stress

    def values_mpa(self) -> FloatArray:
        """Return the live stress in MPa at each of the `values`."""
        readings = np.array(self.values, dtype=np.float64)
        return self.traffic_mpa([readings], self.unit, self.sample_rate_hz)

    @property
    def repeats_per_day(self) -> float:
        """How often the whole record is played in a day."""
        if self.per_day:
            return self.per_day
        return 24 / (self.duration_hours or 24)
