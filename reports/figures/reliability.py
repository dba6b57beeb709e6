"""Figures of reliability against time, of the inspection plan and of sensitivity."""

from statistics import NormalDist

import numpy as np
import pandas as pd

from reports import wording
from reports.figures.cases import by_case, time_axis
from reports.figures.drawing import BLACK, BLUE, DOTTED, GREY, ORANGE, VERMILION, Drawing, Pen, wrapped
from reports.figures.graph import Axis, Graph
from reports.key_words import name_in_table
from reports.run_data import RunData
from simulate.facts.messages import Message
from simulate.results.monte_carlo import MonteCarloResult

FIRST_ORDER = Message("figure.first-order", "First order")
TOTAL = Message("figure.total", "Total")
_MOST_SENSITIVITY_BARS = 12
_LEAST_INDEX = -3.0
_GREATEST_INDEX = 7.0
_LEAST_PROBABILITY = 1e-12


def annual_indices(rows: pd.DataFrame) -> list[float]:
    """Each year's own probability of failure, on the scale of the reliability index; NaN where it is not known."""
    if "annual_failure_probability" not in rows:
        return [np.nan] * len(rows)
    indices = []
    for probability, resolved in zip(rows["annual_failure_probability"], rows["resolved"], strict=True):
        is_known = resolved and 0 < probability < 1
        indices.append(-NormalDist().inv_cdf(probability) if is_known else np.nan)
    return indices


def reliability(result: RunData, run: MonteCarloResult) -> Drawing | None:
    """The cumulative index of each case and the annual one, or None if no index is resolved and in range."""
    target = run.target_reliability_index
    table = run.by_year
    table = table.assign(cumulative=table["reliability_index"].where(table["resolved"].astype(bool)))
    with_thermal = table[table["case"] == "with_thermal"]
    annual = np.array(annual_indices(with_thermal))
    shown = np.append(table["cumulative"], annual)
    shown = shown[(shown >= _LEAST_INDEX) & (shown <= _GREATEST_INDEX)]
    if shown.size == 0:
        return None
    x_axis, start = time_axis(result, run.years)
    low = min(shown.min(), target) - 0.4
    high = max(shown.max(), target) + 0.4
    graph = Graph(x_axis, Axis(Message("figure.reliability-index", "Reliability index β"), low, high))
    for case in by_case(result, table):
        label = case.label if result.feels_temperature else Message("figure.cumulative", "Cumulative")
        graph.line(case.rows["year"] + start, case.rows["cumulative"], case.pen, label)
    annual_label = Message("figure.annual", "Annual")
    if result.feels_temperature:
        annual_label = Message("figure.annual-with-thermal", "Annual, with temperature")
    graph.line(with_thermal["year"] + start, annual, Pen(BLACK, 0.8), annual_label)
    graph.level(
        target, DOTTED, Message("figure.cumulative-target", "Cumulative target, {target}", target=wording.plain(target))
    )
    caption = Message(
        "figure.reliability-caption",
        "The thin line is annual, for failure in that one year. The others are cumulative, for failure at any time "
        "up to it. A line stops where its probability is not resolved.",
    )
    return graph.drawing("reliability", Message("figure.reliability", "Reliability by year"), caption)


def inspection_plan(result: RunData, run: MonteCarloResult) -> Drawing | None:
    """The annual probability of failure with the plan and without, or None if there is no plan."""
    plan = result.inspection_plan
    if plan is None or plan.by_year.empty:
        return None
    x_axis, start = time_axis(result, run.years)
    target = plan.annual_probability
    most = max(plan.by_year["without_plan"].max(), target)
    label = Message("figure.annual-probability", "Annual probability of failure")
    graph = Graph(x_axis, Axis(label, target / 300, min(3 * most, 1.5), log=True))
    for year in plan.years:
        graph.upright(year, Pen(GREY, 0.6), Message("figure.inspection", "Inspection"))
    years = plan.by_year["year"] + start
    without_plan = np.maximum(plan.by_year["without_plan"], _LEAST_PROBABILITY)
    with_plan = np.maximum(plan.by_year["with_plan"], _LEAST_PROBABILITY)
    graph.line(years, without_plan, Pen(BLUE, dash=(4, 4)), Message("figure.without-plan", "Without the plan"))
    graph.line(years, with_plan, Pen(VERMILION, 2), Message("figure.with-plan", "With the plan"))
    graph.level(
        target, DOTTED, Message("figure.annual-target", "Annual target, {target}", target=wording.probability(target))
    )
    caption = Message(
        "figure.inspection-plan-caption",
        "Each inspection that finds nothing lowers the probability, which then climbs again.",
    )
    return graph.drawing("inspection-plan", Message("figure.inspection-plan", "The inspection plan"), caption)


def sensitivity(run: MonteCarloResult) -> Drawing:
    """A pair of bars with whiskers for each of the inputs that matter most."""
    indices = sorted(run.sensitivity, key=lambda index: index.total)[-_MOST_SENSITIVITY_BARS:]
    rows = np.arange(len(indices))
    ticks = {float(row): wrapped(name_in_table(index.key), 26) for row, index in enumerate(indices)}
    x_axis = Axis(Message("figure.share-of-variance", "Share of the variance of log life"))
    graph = Graph(x_axis, Axis("", -0.5, len(indices) - 0.5, ticks=ticks))

    def add_bars(field: str, offset: float, colour: str, label: str) -> None:
        values = [getattr(index, field) for index in indices]
        errors = [getattr(index, f"{field}_standard_error") for index in indices]
        graph.boxes(0, values, rows, rows + offset, colour, label)
        for row, value, error in zip(rows, values, errors, strict=True):
            graph.line([value - error, value + error], row + offset / 2, Pen(BLACK, 1))

    add_bars("first_order", 0.38, BLUE, FIRST_ORDER)
    add_bars("total", -0.38, ORANGE, TOTAL)
    caption = Message(
        "figure.sensitivity-caption",
        "First order is the input acting alone; total adds its interactions. Whiskers are one standard error.",
    )
    return graph.drawing("sensitivity", Message("figure.sensitivity", "Sobol indices"), caption, 60 + 28 * len(indices))
