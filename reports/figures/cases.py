"""How figures show the three cases, and time."""

from collections.abc import Iterator

import pandas as pd

from reports.figures.drawing import BLUE, GREY, VERMILION, Pen
from reports.figures.graph import Axis
from reports.run_data import RunData
from simulate.results.base import CASE_LABELS, Case

CASE_PENS: dict[Case, Pen] = {
    "bare": Pen(GREY, dash=(7, 2, 1.5, 2)),
    "with_thermal": Pen(VERMILION, 2),
    # Last and dashed, because it often lies on top of the case with temperature.
    "without_thermal": Pen(BLUE, dash=(4, 4)),
}


def case_labels(result: RunData) -> dict[Case, str]:
    """The cases that are shown. Those of plain steel are all the same."""
    return CASE_LABELS if result.is_repaired else {"with_thermal": "The steel"}


def by_case(result: RunData, table: pd.DataFrame) -> Iterator[tuple[Case, pd.DataFrame, Pen, str]]:
    labels = case_labels(result)
    for case, pen in CASE_PENS.items():
        if case in labels and not (rows := table[table["case"] == case]).empty:
            yield case, rows, pen, labels[case]


def time_axis(result: RunData, years: float, since_years: float = 0) -> tuple[Axis, int]:
    """For so many years from the start of the life, and what to add to those to place them on it."""
    if (start := result.start_year) is not None:
        return Axis("Calendar year", start + since_years, start + years, calendar=True), start
    return Axis(f"Years from {'the repair' if result.is_repaired else 'now'}", since_years, years), 0
