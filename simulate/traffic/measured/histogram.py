"""A measured histogram of stress ranges, as the user describes it."""

import math
from typing import Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.inputs import InputError
from simulate.traffic.measured.units import Column, SteelModulus, Unit
from simulate.traffic.pulses import StressIn
from simulate.traffic.schedule import Load

PERIOD = Question(
    id="period",
    text=Message(
        "question.period", "How long a time do the counts of the histogram cover? Give period_days or period_hours."
    ),
    assumed=Message("assumed.period", "a histogram of one day"),
    keys=("period_days", "period_hours"),
)
_FILE_KEYS = ("range_column", "upper_column", "mean_column", "count_column", "unit", "modulus_mpa")


class Histogram(Load):
    """Pulses with the sizes of a stress-range histogram."""

    QUESTIONED_KEYS = ("period_days",)

    type: Literal["histogram"] = Field(description="The load type")
    stress_in: StressIn
    ranges_mpa: tuple[tuple[float, float], ...] | None = Field(
        None, min_length=1, description="Pairs of stress range and count; or give file"
    )
    file: str | None = Field(None, description="Table of ranges or classes with their counts, or a matrix of counts")
    range_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    upper_column: Column | None = Field(None, description="Upper bounds of classes; range_column then has the lower")
    mean_column: Column | None = Field(None, description="Mean live stress of each row, where the headings do not tell")
    count_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    unit: Unit | None = Field(None, description="Unit of the file's ranges; left out, that of the heading, or else MPa")
    modulus_mpa: SteelModulus = None
    period_days: float = Field(1, gt=0, le=100_000, description="The time that the counts cover")
    period_hours: float | None = Field(
        None, gt=0, le=2_400_000, description="The time that the counts cover, in hours; or give period_days"
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        """Refuse a histogram without exactly one source, or with keys that its source cannot use."""
        if (self.ranges_mpa is None) == (self.file is None):
            raise InputError(Message("histogram.ranges-or-file", "give either ranges_mpa or file"))
        for key in _FILE_KEYS:
            if self.file is None and getattr(self, key) is not None:
                cause = Message(
                    "histogram.key-needs-file", "{key} describes a file; remove it, as ranges_mpa is in MPa", key=key
                )
                raise InputError(cause)
        if self.upper_column is not None and self.range_column is None:
            cause = Message("histogram.upper-needs-lower", "upper_column needs range_column, for the lower bounds")
            raise InputError(cause)
        if "period_days" in self.model_fields_set and not math.isclose(self.period_days, self.covered_days):
            raise InputError(Message("histogram.two-periods", "give period_days or period_hours, not both"))
        return self

    @model_serializer(mode="wrap")
    def _with_one_period(self, write: SerializerFunctionWrapHandler) -> Any:
        """Write `period_hours` in days in place of the default of `period_days`, so that the two agree."""
        table = write(self)
        if "period_days" in table:
            table["period_days"] = self.covered_days
        return table

    @property
    def covered_days(self) -> float:
        """The time that the counts cover, from whichever key gives it."""
        return self.period_days if self.period_hours is None else self.period_hours / 24

    @property
    def has_period(self) -> bool:
        """Whether the user said how long a time the counts cover."""
        return self.period_hours is not None or "period_days" in self.model_fields_set
