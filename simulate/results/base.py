"""Typed results of the calculation. An infinite or undefined figure is None."""

import math
from typing import Annotated, Literal

import pandas as pd
from pydantic import BaseModel, ConfigDict, Field

from simulate.facts.messages import Message

# Tables stay out of the JSON form: they are stored in NetCDF and CSV.
Table = Annotated[pd.DataFrame, Field(exclude=True, repr=False)]
Case = Literal["bare", "without_thermal", "with_thermal"]
CASES: tuple[Case, ...] = ("bare", "without_thermal", "with_thermal")
CASE_LABELS: dict[Case, Message] = {
    "bare": Message("case.bare", "Bare steel"),
    "without_thermal": Message("case.without-thermal", "Repaired, no temperature"),
    "with_thermal": Message("case.with-thermal", "Repaired, with temperature"),
}
# No forecast reaches further, so a longer life is neither quoted nor drawn, unless it was simulated.
HORIZON_YEARS = 500


def shown_cases(*, is_repaired: bool, feels_temperature: bool) -> dict[Case, Message]:
    """The label of each case that differs from the others. Steel that is free to expand has only one."""
    if is_repaired:
        return CASE_LABELS
    if feels_temperature:
        return {
            "without_thermal": Message("case.steel-without-thermal", "No temperature"),
            "with_thermal": Message("case.steel-with-thermal", "With temperature"),
        }
    return {"with_thermal": Message("case.only", "The steel")}


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


class ResultModel(BaseModel):
    model_config = ConfigDict(frozen=True, arbitrary_types_allowed=True, allow_inf_nan=False, defer_build=True)
