"""Figures of the stress and its cycles."""

import numpy as np
import pandas as pd

from reports import wording
from reports.figures.cases import by_case
from reports.figures.drawing import BLACK, BLUE, DOTTED, ORANGE, VERMILION, Drawing, Pen
from reports.figures.graph import Axis, Graph
from reports.run_data import RunData
from simulate.results.monte_carlo import MonteCarloResult

_MOST_STRESS_POINTS = 1600
_WIDEST_BIN_RATIO = 1.12


def _occupied(run: MonteCarloResult) -> pd.DataFrame:
    return run.spectrum[(run.spectrum["cycles_per_year"] > 0) & (run.spectrum["range_mpa"] > 0)]


def stress_sample(result: RunData, run: MonteCarloResult) -> Drawing | None:
    days, under_mpa, total_mpa = (
        run.stress_sample[name].to_numpy() for name in ("time_days", "thermal_mpa", "total_mpa")
    )
    if days.size == 0 or not result.is_repaired:
        return None
    # Each stretch keeps its extremes, so the picture stays the same.
    starts = np.arange(0, days.size, -(-2 * days.size // _MOST_STRESS_POINTS))
    extremes_mpa = np.column_stack([pick.reduceat(total_mpa, starts) for pick in (np.maximum, np.minimum)])
    graph = Graph(Axis("Time (days)", 0, days.max()), Axis("Stress at the detail (MPa)"))
    graph.line(np.repeat(days[starts], 2), extremes_mpa.ravel(), Pen(BLUE, 0.4), "With the loads")
    graph.line(days[starts], under_mpa[starts], Pen(VERMILION, 2), "Dead and thermal alone")
    caption = (
        "Live stress rides on the dead and thermal stress. Counting the sum joins a thermal trough with a "
        "later peak, which widens the largest ranges."
    )
    return graph.drawing("stress-history", "A few days of combined stress", caption)


def damage_histogram(result: RunData, run: MonteCarloResult) -> Drawing | None:
    """On a logarithmic axis of stress, because the bins are of equal ratio."""
    spectrum = _occupied(run)
    total = spectrum.loc[spectrum["case"] == "with_thermal", "damage_per_year"].sum()
    if not total > 0:
        return None
    centres = np.unique(spectrum["range_mpa"])
    half = np.min(centres[1:] / centres[:-1], initial=_WIDEST_BIN_RATIO) ** 0.42
    # Bins too low to see would only stretch the axis.
    shown = spectrum[(spectrum["case"] != "bare") & (spectrum["damage_per_year"] > 5e-5 * total)]
    least, most = shown["range_mpa"].min(), shown["range_mpa"].max()
    x_axis = Axis("Stress range (MPa)", max(least, most / 150) / 1.3, most * 1.3, log=True)
    graph = Graph(x_axis, Axis("Share of the damage (%)", 0))
    for case, rows, _, label in by_case(result, shown):
        ranges_mpa, shares = rows["range_mpa"], 100 * rows["damage_per_year"] / total
        if case == "with_thermal":
            graph.boxes(ranges_mpa / half, ranges_mpa * half, 0, shares, ORANGE, label)
        else:
            graph.points(ranges_mpa, shares, BLUE, label)
    caption = "Both cases are shown as shares of the damage with temperature." * result.is_repaired
    return graph.drawing("damage-histogram", "Damage by stress range", caption)


def sn_curve(result: RunData) -> Drawing | None:
    detail, run = result.detail, result.monte_carlo
    if detail is None:
        return None
    line = detail.line[np.isfinite(detail.line["cycles"]) & (detail.line["range_mpa"] > 0)]
    if line.empty:
        return None
    graph = Graph(Axis("Number of cycles"), Axis("Stress range (MPa)"))
    graph.line(line["cycles"], line["range_mpa"], Pen(BLACK), "Design curve")
    ranges, most_cycles = [*line["range_mpa"]], 1e9
    title, caption = "The S-N curve", f"{detail.curve}, as applied."
    if run is not None:
        for _, rows, pen, label in by_case(result, _occupied(run).sort_values("range_mpa", ascending=False)):
            steps, exceeded = rows["range_mpa"].to_numpy(), run.years * rows["cycles_per_year"].to_numpy().cumsum()
            graph.line(np.append(1e-3, np.repeat(exceeded, 2)[:-1]), np.repeat(steps, 2), pen, label)
            ranges += [steps[exceeded >= 1].max(initial=steps[-1]), max(steps[-1], steps[0] / 30)]
            most_cycles = max(most_cycles, 2 * exceeded[-1])
        title = "The spectrum on its S-N curve"
        caption += (
            f" A spectrum gives the cycles in {wording.counted(run.years, 'year')} that reach each range. "
            "Staying below the curve is not enough to pass: Miner's sum adds up every step."
        )
    if limit := detail.constant_amplitude_limit_mpa:
        ranges.append(limit)
        graph.level(limit, DOTTED, "Constant-amplitude limit")
    graph.x = Axis(graph.x.label, 1 if run else 1e4, most_cycles, log=True)
    graph.y = Axis(graph.y.label, min(ranges) / 1.5, max(ranges) * 1.3, log=True)
    return graph.drawing("sn-curve", title, caption)
