"""A measured histogram of stress ranges, as the user describes it."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.traffic.measured.units import Column, SteelModulus, Unit
from simulate.traffic.pulses import StressIn
from simulate.traffic.schedule import Load


class Histogram(Load):
    """Pulses with the sizes of a stress-range histogram."""

    type: Literal["histogram"] = Field(description="The load type")
    stress_in: StressIn
    ranges_mpa: tuple[tuple[float, float], ...] | None = Field(
        None, min_length=1, description="Pairs of stress range and count; or give file"
    )
    file: str | None = Field(None, description="Table with a column of ranges or classes, and one of counts")
    range_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    upper_column: Column | None = Field(None, description="Upper bounds of classes; range_column then has the lower")
    count_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    unit: Unit | None = Field(None, description="Of the file's ranges; left out, that of the heading, or else MPa")
    modulus_mpa: SteelModulus = None
    period_days: float = Field(1, gt=0, le=100_000, description="The time that the counts cover")

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        """Refuse a histogram without exactly one source, or with keys that its source cannot use."""
        if (self.ranges_mpa is None) == (self.file is None):
            raise InputError(Message("histogram.ranges-or-file", "give either ranges_mpa or file"))
        for key in ("range_column", "upper_column", "count_column", "unit", "modulus_mpa"):
            if self.file is None and getattr(self, key) is not None:
                cause = Message(
                    "histogram.key-needs-file", "{key} describes a file; remove it, as ranges_mpa is in MPa", key=key
                )
                raise InputError(cause)
        if self.upper_column is not None and self.range_column is None:
            cause = Message("histogram.upper-needs-lower", "upper_column needs range_column, for the lower bounds")
            raise InputError(cause)
        return self
