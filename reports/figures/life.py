"""Figures of damage against time, and of the simulated lives."""

import numpy as np

from reports import wording
from reports.figures.cases import CASE_PENS, by_case, case_labels, time_axis
from reports.figures.drawing import BLACK, DOTTED, GREY, Drawing, Pen
from reports.figures.graph import Axis, Graph
from reports.measures import KNOWN
from reports.run_data import RunData
from simulate.facts.messages import Message
from simulate.results.life import HistoryResult, SteelResult
from simulate.results.monte_carlo import MonteCarloResult


def _add_past(graph: Graph, history: HistoryResult, prior_damage: float) -> None:
    """Draw the damage of the years of service, so that it ends at `prior_damage`."""
    years = np.append(history.opened, history.by_year["year"])
    damage = np.append(0, history.by_year["damage"])
    graph.line(years, damage + prior_damage - history.damage, Pen(BLACK), Message("figure.past", "The past"))


def design_life(result: RunData, height: float) -> Drawing | None:
    """The damage that gives the steel's design life. A result stored without it shows the simulated lives."""
    path = result.worked.damage if result.worked else None
    if path is None or result.steel is None:
        return life_distribution(result, result.monte_carlo) if result.monte_carlo else None
    history = result.history
    since_years = history.opened - history.repaired if history else 0
    x_axis, start = time_axis(result, path.years[-1], since_years)
    if result.detail:
        damage_label = Message("figure.miner-sum", "Miner's sum")
    else:
        damage_label = Message("figure.share-of-life", "Share of life used")
    graph = Graph(x_axis, Axis(damage_label, 0, 1.2 * max(path.limit, path.prior_damage)))
    if history is not None and not history.by_year.empty:
        _add_past(graph, history, path.prior_damage)
    labels = case_labels(result)
    for case, pen in CASE_PENS.items():
        if case in labels and case in path.damage:
            graph.line(np.add(path.years, start), path.damage[case], pen, labels[case])
    graph.level(path.limit, DOTTED, Message("figure.limit", "Limit"))
    years = result.verdict.design_life_years if result.verdict else None
    if years is not None and years <= path.years[-1]:
        graph.upright(start + years, Pen(BLACK, 1, (5, 2)), KNOWN["design_life_years"].title)
    title = Message("figure.design-life", "Damage against time")
    return graph.drawing("design-life", title, _what_ends_it(result, result.steel), height)


def _what_ends_it(result: RunData, steel: SteelResult) -> Message:
    """The caption that says how the damage drawn bears on the design life."""
    place = result.member_sheet.location
    if steel.with_thermal.years is None:
        return Message("figure.no-damage", "The steel passes the test for unlimited life, so it takes no damage.")
    if result.shorter_place:
        return Message(
            "figure.ended-elsewhere",
            "At {place}. The design life is ended sooner, by {other}.",
            place=place,
            other=result.shorter_place,
        )
    if result.verdict and result.verdict.governed_by == "bond":
        return Message("figure.ended-by-bond", "At {place}. The design life is ended sooner, by the bond.", place=place)
    if steel.with_thermal.ended_by == "fracture":
        return Message(
            "figure.ended-by-fracture", "Sudden fracture ends the design life before the crack has finished growing."
        )
    return Message("figure.ended-at-limit", "The steel's design life ends where this reaches the limit.")


def life_distribution(result: RunData, run: MonteCarloResult) -> Drawing | None:
    """The share of lives that have ended by each age, or None if hardly any ends within the horizon."""
    horizon = wording.horizon_years(run.years)
    table = run.life_distribution
    table = table[np.isfinite(table["life_years"]) & (table["life_years"] > 0)]
    visible_years = table.loc[(table["probability"] >= 0.005) & (table["life_years"] <= horizon), "life_years"]
    if visible_years.empty:
        return None
    low = visible_years.min() / 1.5
    high = min(horizon, 1.5 * max(table["life_years"].max(), run.years))
    label = Message("figure.life", "Life (years)")
    if result.start_year:
        label = Message("figure.life-from-year", "Life from {year} (years)", year=result.start_year)
    graph = Graph(
        Axis(label, low, high, log=True),
        Axis(Message("figure.lives-ended", "Share of trials that have failed (%)"), -2, 102),
    )
    if high > run.years:
        graph.boxes(run.years, high, -2, 102, GREY, Message("figure.extrapolated", "Extrapolated"), 0.15)
    for case in by_case(result, table):
        graph.line(case.rows["life_years"], 100 * case.rows["probability"], case.pen, case.label)
    title = Message("figure.life-distribution", "Distribution of the simulated life")
    caption = Message("figure.lives-not-drawn", "Lives of over {horizon:,.0f} years are not drawn.", horizon=horizon)
    return graph.drawing("life-distribution", title, caption)
