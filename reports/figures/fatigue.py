"""Figures of the stress and its cycles."""

import math

import numpy as np
import pandas as pd

from reports import wording
from reports.figures.cases import by_case
from reports.figures.drawing import BLACK, BLUE, DOTTED, ORANGE, VERMILION, Drawing, Pen
from reports.figures.graph import Axis, Graph
from reports.run_data import RunData
from simulate.facts.messages import Message
from simulate.results.monte_carlo import MonteCarloResult

_MOST_STRESS_POINTS = 1600
_WIDEST_BIN_RATIO = 1.12
_STRESS_RANGE = Message("figure.stress-range", "Stress range (MPa)")


def _occupied_bins(run: MonteCarloResult) -> pd.DataFrame:
    """The rows of the spectrum that have cycles."""
    return run.spectrum[(run.spectrum["cycles_per_year"] > 0) & (run.spectrum["range_mpa"] > 0)]


def stress_sample(result: RunData, run: MonteCarloResult) -> Drawing | None:
    """A few days of stress with the loads and without, or None if temperature gives no stress."""
    days = run.stress_sample["time_days"].to_numpy()
    unloaded_mpa = run.stress_sample["thermal_mpa"].to_numpy()
    total_mpa = run.stress_sample["total_mpa"].to_numpy()
    if days.size == 0 or not result.feels_temperature:
        return None
    # Each stretch keeps its two extremes, so the picture stays the same.
    stretch_length = math.ceil(2 * days.size / _MOST_STRESS_POINTS)
    starts = np.arange(0, days.size, stretch_length)
    extremes_mpa = np.column_stack([np.maximum.reduceat(total_mpa, starts), np.minimum.reduceat(total_mpa, starts)])
    graph = Graph(
        Axis(Message("figure.time-days", "Time (days)"), 0, days.max()),
        Axis(Message("figure.stress-at-detail", "Stress at the detail (MPa)")),
    )
    loaded = Message("figure.with-loads", "With the loads")
    unloaded = Message("figure.without-loads", "Dead and thermal alone")
    graph.line(np.repeat(days[starts], 2), extremes_mpa.ravel(), Pen(BLUE, 0.4), loaded)
    graph.line(days[starts], unloaded_mpa[starts], Pen(VERMILION, 2), unloaded)
    caption = Message(
        "figure.stress-history-caption",
        "Live stress rides on the dead and thermal stress. Counting the sum joins a thermal trough with a "
        "later peak, which widens the largest ranges.",
    )
    return graph.drawing("stress-history", Message("figure.stress-history", "A few days of combined stress"), caption)


def damage_histogram(result: RunData, run: MonteCarloResult) -> Drawing | None:
    """The share of damage by stress range, or None if there is no damage. The bins are of equal ratio."""
    spectrum = _occupied_bins(run)
    total = spectrum.loc[spectrum["case"] == "with_thermal", "damage_per_year"].sum()
    if not total > 0:
        return None
    centres_mpa = np.unique(spectrum["range_mpa"])
    half_bar_ratio = np.min(centres_mpa[1:] / centres_mpa[:-1], initial=_WIDEST_BIN_RATIO) ** 0.42
    # Bins too low to see would only stretch the axis.
    shown = spectrum[(spectrum["case"] != "bare") & (spectrum["damage_per_year"] > 5e-5 * total)]
    most_mpa = shown["range_mpa"].max()
    least_mpa = max(shown["range_mpa"].min(), most_mpa / 150)
    x_axis = Axis(_STRESS_RANGE, least_mpa / 1.3, most_mpa * 1.3, log=True)
    graph = Graph(x_axis, Axis(Message("figure.share-of-damage", "Share of the damage (%)"), 0))
    for case in by_case(result, shown):
        ranges_mpa = case.rows["range_mpa"]
        percent = 100 * case.rows["damage_per_year"] / total
        if case.name == "with_thermal":
            graph.boxes(ranges_mpa / half_bar_ratio, ranges_mpa * half_bar_ratio, 0, percent, ORANGE, case.label)
        else:
            graph.points(ranges_mpa, percent, BLUE, case.label)
    caption = ""
    if result.feels_temperature:
        caption = Message(
            "figure.damage-histogram-caption", "Both cases are shown as shares of the damage with temperature."
        )
    return graph.drawing("damage-histogram", Message("figure.damage-histogram", "Damage by stress range"), caption)


def sn_curve(result: RunData) -> Drawing | None:
    """The design curve, with each case's spectrum if lives were simulated. None if there is no S-N curve."""
    detail = result.detail
    run = result.monte_carlo
    if detail is None:
        return None
    line = detail.line[np.isfinite(detail.line["cycles"]) & (detail.line["range_mpa"] > 0)]
    if line.empty:
        return None
    graph = Graph(Axis(Message("figure.number-of-cycles", "Number of cycles")), Axis(_STRESS_RANGE))
    graph.line(line["cycles"], line["range_mpa"], Pen(BLACK), Message("figure.design-curve", "Design curve"))
    ranges_to_show_mpa = [*line["range_mpa"]]
    most_cycles = 1e9
    title = Message("figure.sn-curve", "The S-N curve")
    caption: str = Message("figure.curve-as-applied", "{curve}, as applied.", curve=detail.curve)
    if run is not None:
        for case in by_case(result, _occupied_bins(run).sort_values("range_mpa", ascending=False)):
            falling_mpa = case.rows["range_mpa"].to_numpy()
            cycles_reaching = run.years * case.rows["cycles_per_year"].to_numpy().cumsum()
            staircase_cycles = np.append(1e-3, np.repeat(cycles_reaching, 2)[:-1])
            graph.line(staircase_cycles, np.repeat(falling_mpa, 2), case.pen, case.label)
            largest_mpa = falling_mpa[cycles_reaching >= 1].max(initial=falling_mpa[-1])
            smallest_mpa = max(falling_mpa[-1], falling_mpa[0] / 30)
            ranges_to_show_mpa += [largest_mpa, smallest_mpa]
            most_cycles = max(most_cycles, 2 * cycles_reaching[-1])
        title = Message("figure.spectrum", "The spectrum on its S-N curve")
        spectrum = Message(
            "figure.spectrum-caption",
            "A spectrum gives the cycles in {period} that reach each range. "
            "Staying below the curve is not enough to pass: Miner's sum adds up every step.",
            period=wording.whole_years(run.years),
        )
        caption = wording.sentences(caption, spectrum)
    if limit_mpa := detail.constant_amplitude_limit_mpa:
        ranges_to_show_mpa.append(limit_mpa)
        graph.level(limit_mpa, DOTTED, Message("figure.constant-amplitude-limit", "Constant-amplitude limit"))
    graph.x = Axis(graph.x.label, 1 if run else 1e4, most_cycles, log=True)
    graph.y = Axis(graph.y.label, min(ranges_to_show_mpa) / 1.5, max(ranges_to_show_mpa) * 1.3, log=True)
    return graph.drawing("sn-curve", title, caption)
