"""How figures show the three cases, and time."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from reports.figures.drawing import BLUE, GREY, VERMILION, Pen
from reports.figures.graph import Axis
from reports.run_data import RunData
from simulate.facts.messages import Message
from simulate.results.base import Case, shown_cases

CALENDAR_YEAR = Message("figure.calendar-year", "Calendar year")
CASE_PENS: dict[Case, Pen] = {
    "bare": Pen(GREY, dash=(7, 2, 1.5, 2)),
    "with_thermal": Pen(VERMILION, 2),
    # Last and dashed, because it often lies on top of the case with temperature.
    "without_thermal": Pen(BLUE, dash=(4, 4)),
}


class DrawnCase(NamedTuple):
    """One case's rows of a table, and how to draw them."""

    name: Case
    rows: pd.DataFrame
    pen: Pen
    label: str


def case_labels(result: RunData) -> Mapping[Case, Message]:
    """The label of each case that is shown."""
    return shown_cases(is_repaired=result.is_repaired, feels_temperature=result.feels_temperature)


def by_case(result: RunData, table: pd.DataFrame) -> Iterator[DrawnCase]:
    """Each case that is shown and has rows in a table with the column `case`, in the order of drawing."""
    labels = case_labels(result)
    for case, pen in CASE_PENS.items():
        rows = table[table["case"] == case]
        if case in labels and not rows.empty:
            yield DrawnCase(case, rows, pen, labels[case])


def time_axis(result: RunData, years: float, since_years: float = 0) -> tuple[Axis, int]:
    """An axis from `since_years` to `years` after the start of the life, and what to add to such years to draw them."""
    start = result.start_year
    if start is not None:
        return Axis(CALENDAR_YEAR, start + since_years, start + years, calendar=True), start
    if result.is_repaired:
        return Axis(Message("figure.years-from-repair", "Years from the repair"), since_years, years), 0
    return Axis(Message("figure.years-from-now", "Years from now"), since_years, years), 0
