"""Figures of damage, life and reliability against time."""

from statistics import NormalDist

import numpy as np
import pandas as pd

from reports import wording
from reports.figures.cases import CASE_PENS, by_case, case_labels, time_axis
from reports.figures.drawing import BLACK, BLUE, DOTTED, GREY, ORANGE, VERMILION, Drawing, Pen, wrapped
from reports.figures.graph import Axis, Graph
from reports.run_data import RunData
from simulate.results.monte_carlo import MonteCarloResult

_MOST_SENSITIVITY_BARS = 12
_INDEX_LIMITS = (-3.0, 7.0)
_LEAST_PROBABILITY = 1e-12


def _damage_label(result: RunData) -> str:
    return "Miner's sum" if result.detail else "Share of life used"


def _add_past(graph: Graph, result: RunData, prior_damage: float) -> None:
    if (history := result.history) is not None and not history.by_year.empty:
        years, damage = np.append(history.opened, history.by_year["year"]), np.append(0, history.by_year["damage"])
        graph.line(years, damage + prior_damage - history.damage, Pen(BLACK), "The past")


def _past_years(result: RunData) -> int:
    return result.history.opened - result.history.repaired if result.history else 0


def design_life(result: RunData, height: float) -> Drawing | None:
    """The damage that gives the steel's design life. A result stored without it shows the simulated lives."""
    path, steel = result.worked.damage if result.worked else None, result.steel
    if path is None or steel is None:
        return life_distribution(result, result.monte_carlo) if result.monte_carlo else None
    x_axis, start = time_axis(result, path.years[-1], _past_years(result))
    graph = Graph(x_axis, Axis(_damage_label(result), 0, 1.2 * max(path.limit, path.prior_damage)))
    _add_past(graph, result, path.prior_damage)
    labels = case_labels(result)
    for case, pen in CASE_PENS.items():
        if case in labels and case in path.damage:
            graph.line(np.add(path.years, start), path.damage[case], pen, labels[case])
    graph.level(path.limit, DOTTED, "Limit")
    years = result.verdict.design_life_years if result.verdict else None
    if years is not None and years <= path.years[-1]:
        graph.upright(start + years, Pen(BLACK, 1, (5, 2)), "Design life")
    caption = "The steel's design life ends where this reaches the limit."
    if steel.with_thermal.years is None:
        caption = "The steel passes the test for unlimited life, so it takes no damage."
    elif result.verdict and (result.shorter_place or result.verdict.governed_by == "bond"):
        caption = f"At {result.member_sheet.location}. The design life is ended sooner, by "
        caption += f"{result.shorter_place or 'the bond'}."
    elif steel.with_thermal.ended_by == "fracture":
        caption = "Sudden fracture ends the design life before the crack has finished growing."
    return graph.drawing("design-life", "Damage against time", caption, height)


def life_distribution(result: RunData, run: MonteCarloResult) -> Drawing | None:
    horizon, table = wording.horizon_years(run.years), run.life_distribution
    table = table[np.isfinite(table["life_years"]) & (table["life_years"] > 0)]
    begun = table.loc[(table["probability"] >= 0.005) & (table["life_years"] <= horizon), "life_years"]
    if begun.empty:
        return None
    low, high = begun.min() / 1.5, min(horizon, 1.5 * max(table["life_years"].max(), run.years))
    label = f"Life from {result.start_year} (years)" if result.start_year else "Life (years)"
    graph = Graph(Axis(label, low, high, log=True), Axis("Share of lives ended (%)", -2, 102))
    if high > run.years:
        graph.boxes(run.years, high, -2, 102, GREY, "Extrapolated", 0.15)
    for _, rows, pen, label in by_case(result, table):
        graph.line(rows["life_years"], 100 * rows["probability"], pen, label)
    caption = f"Lives of over {horizon:,.0f} years are not drawn."
    return graph.drawing("life-distribution", "Distribution of the simulated life", caption)


def annual_indices(rows: pd.DataFrame) -> list[float]:
    """Each year's own probability of failure, on the scale of the reliability index; NaN where it is not known."""
    if "annual_failure_probability" not in rows:
        return [np.nan] * len(rows)
    known = zip(rows["annual_failure_probability"], rows["resolved"], strict=True)
    return [-NormalDist().inv_cdf(each) if resolved and 0 < each < 1 else np.nan for each, resolved in known]


def reliability(result: RunData, run: MonteCarloResult) -> Drawing | None:
    table, target = run.by_year, run.target_reliability_index
    table = table.assign(cumulative=table["reliability_index"].where(table["resolved"].astype(bool)))
    answer = table[table["case"] == "with_thermal"]
    annual = np.array(annual_indices(answer))
    shown = np.append(table["cumulative"], annual)
    shown = shown[(shown >= _INDEX_LIMITS[0]) & (shown <= _INDEX_LIMITS[1])]
    if shown.size == 0:
        return None
    x_axis, start = time_axis(result, run.years)
    graph = Graph(x_axis, Axis("Reliability index β", min(shown.min(), target) - 0.4, max(shown.max(), target) + 0.4))
    for _, rows, pen, label in by_case(result, table):
        graph.line(rows["year"] + start, rows["cumulative"], pen, label if result.is_repaired else "Cumulative")
    graph.line(answer["year"] + start, annual, Pen(BLACK, 0.8), "Annual" + ", with temperature" * result.is_repaired)
    graph.level(target, DOTTED, f"Cumulative target, {wording.plain(target)}")
    caption = (
        "The thin line is annual, for failure in that one year. The others are cumulative, for failure at any time "
        "up to it. A line stops where its probability is not resolved."
    )
    return graph.drawing("reliability", "Reliability by year", caption)


def inspection_plan(result: RunData, run: MonteCarloResult) -> Drawing | None:
    plan = result.inspection_plan
    if plan is None or plan.by_year.empty:
        return None
    (x_axis, start), table, target = time_axis(result, run.years), plan.by_year, plan.annual_probability
    most = max(table["without_plan"].max(), target)
    graph = Graph(x_axis, Axis("Annual probability of failure", target / 300, min(3 * most, 1.5), log=True))
    for year in plan.years:
        graph.upright(year, Pen(GREY, 0.6), "Inspection")
    for column, pen, label in (
        ("without_plan", Pen(BLUE, dash=(4, 4)), "Without the plan"),
        ("with_plan", Pen(VERMILION, 2), "With the plan"),
    ):
        graph.line(table["year"] + start, np.maximum(table[column], _LEAST_PROBABILITY), pen, label)
    graph.level(target, DOTTED, f"Annual target, {wording.probability(target)}")
    caption = "Each inspection that finds nothing lowers the probability, which then climbs again."
    return graph.drawing("inspection-plan", "The inspection plan", caption)


def sensitivity(run: MonteCarloResult, names: dict[str, str]) -> Drawing:
    indices = sorted(run.sensitivity, key=lambda index: index.total)[-_MOST_SENSITIVITY_BARS:]
    rows = np.arange(len(indices))
    ticks = {float(row): wrapped(names[each.key], 26) for row, each in enumerate(indices)}
    graph = Graph(Axis("Share of the variance of log life"), Axis("", -0.5, len(indices) - 0.5, ticks=ticks))
    for field, name, colour, side in (("first_order", "First order", BLUE, 0.38), ("total", "Total", ORANGE, -0.38)):
        values = [getattr(index, field) for index in indices]
        graph.boxes(0, values, rows, rows + side, colour, name)
        for row, (value, index) in enumerate(zip(values, indices, strict=True)):
            error = getattr(index, f"{field}_standard_error")
            graph.line([value - error, value + error], row + side / 2, Pen(BLACK, 1))
    caption = "First order is the input acting alone; total adds its interactions. Whiskers are one standard error."
    return graph.drawing("sensitivity", "Sobol indices", caption, 60 + 28 * len(indices))
