"""The rows of a histogram in its file's own unit, whichever way the file lays them out."""

from dataclasses import dataclass, field

from simulate.facts.messages import Message
from simulate.inputs import FloatArray


@dataclass(kw_only=True)
class HistogramRows:
    """Each array has one value for each row, or for each cell of a matrix."""

    # Of a class, its middle
    ranges: FloatArray
    counts: FloatArray
    class_widths: FloatArray | None = None
    means: FloatArray | None = None
    # The headings that may give the unit of the ranges, and that of the means
    range_headings: list[str]
    mean_heading: str = ""
    count_heading: str
    # The time that the columns of days or hours cover, where they were added up
    summed_days: float | None = None
    used_columns: list[str]
    # Columns that only repeat what the used ones say
    harmless_columns: list[str] = field(default_factory=list)
    # Sentences that say how the file was read
    remarks: list[Message]
