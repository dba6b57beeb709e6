"""Inspections as the user describes them, how deep a crack is, and the chance that one is missed."""

import math
from dataclasses import dataclass
from types import MappingProxyType
from typing import Annotated, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputModel
from simulate.sampling.distributions import table_or_value

REFERENCES = (
    Message(
        "inspection.dnv-reference",
        "DNV-RP-C210, Probabilistic methods for planning of inspection for fatigue cracks in offshore structures.",
    ),
    Message(
        "inspection.jcss-reference",
        "Joint Committee on Structural Safety, Probabilistic Model Code, fatigue models for metallic structures.",
    ),
)
# The first crack is lognormal (JCSS Probabilistic Model Code).
FIRST_DEPTH_MM = 0.15
FIRST_DEPTH_COV = 0.66


class DetectionCurve(InputModel):
    """The chance of finding a crack, against its depth."""

    half_size_mm: float = Field(ge=0.05, le=200, description="The depth that is found half of the time")
    exponent: float = Field(ge=0.1, le=10, description="Steepness of the curve")


DetectionName = Literal["magnetic-good", "magnetic", "magnetic-poor", "ultrasonic"]
# DNV-RP-C210: eddy current or magnetic particle testing, and ultrasonic testing, which is recalled
_METHODS = MappingProxyType(
    {
        "magnetic-good": (0.40, 1.43),
        "magnetic": (0.45, 0.90),
        "magnetic-poor": (1.16, 0.90),
        "ultrasonic": (0.41, 0.642),
    }
)
Detection = Annotated[
    Annotated[DetectionName, Tag("<value>")] | Annotated[DetectionCurve, Tag("<table>")],
    Discriminator(table_or_value),
    Field(description='The method: a name such as "magnetic", or a table'),
]


class Inspection(InputModel):
    """An inspection that found nothing."""

    year: float = Field(ge=0, le=3300, description="A calendar year with a [history]; otherwise years from now")
    detection: Detection


class InspectionPlan(InputModel):
    """Asks for the years in which to inspect."""

    annual_probability: float = Field(ge=1e-7, le=0.1, description="The chance of failure in one year not to be passed")
    detection: Detection


def crack_depth_mm(used: FloatArray, first_mm: FloatArray, through_mm: float) -> FloatArray:
    """The depth in mm of a crack that started at `first_mm`, when the share `used` of its life has passed.

    By the Paris law with exponent 3, a = (a0^-0.5 - u (a0^-0.5 - ac^-0.5))^-2, where ac is `through_mm`.
    """
    start = np.minimum(first_mm, through_mm) ** -0.5
    return (start - used * (start - through_mm**-0.5)) ** -2.0


def chance_of_missing(depth_mm: FloatArray, detection: str | DetectionCurve) -> FloatArray:
    """The chance that an inspection misses a crack: 1 / (1 + (depth / half size)^exponent) (DNV-RP-C210)."""
    if isinstance(detection, str):
        half_size_mm, exponent = _METHODS[detection]
    else:
        half_size_mm = detection.half_size_mm
        exponent = detection.exponent
    return 1 / (1 + (depth_mm / half_size_mm) ** exponent)


def first_depths_mm(count: int) -> tuple[FloatArray, FloatArray]:
    """`count` depths in mm of the lognormal first crack, and their probabilities, by Gauss-Hermite quadrature."""
    scores, weights = np.polynomial.hermite_e.hermegauss(count)
    variance = math.log1p(FIRST_DEPTH_COV**2)
    return FIRST_DEPTH_MM * np.exp(math.sqrt(variance) * scores - variance / 2), weights / weights.sum()


@dataclass(frozen=True)
class Inspected:
    """What has been looked for, and what is to be planned. Years count from the repair."""

    found_nothing: tuple[tuple[float, str | DetectionCurve], ...] = ()
    plan: InspectionPlan | None = None
    # The depth of a through crack
    thickness_mm: float = 25.0
    # The calendar year of the repair, where it is known
    start_year: int | None = None

    @property
    def last_known_years(self) -> float:
        """The years from the repair to the last inspection, or 0 if none came after it."""
        return max([0.0, *(years for years, _ in self.found_nothing)])
