"""Figures of the member: its cross-section, and the charts that its type supplies."""

import re
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from reports.figures.canvas import (
    BLACK,
    BLUE,
    COLOURS,
    DASHES,
    GREEN,
    MARKERS,
    ORANGE,
    SKY,
    VERMILION,
    Plot,
    label_axes,
    legend,
    log_scale,
    series_label,
)
from simulate.results import Chart, Outline

_MATERIALS = {
    "concrete": ("Concrete", "#dcd8cc"),
    "steel": ("Steel", "#8d96a0"),
    "adhesive": ("Adhesive", ORANGE),
    "aluminium": ("Aluminium", SKY),
    "other": ("Other plate", GREEN),
    "cfrp": ("CFRP", BLUE),
    "crack": ("Crack", VERMILION),
}


def cross_section(outlines: list[Outline]) -> Plot | None:
    if not outlines:
        return None
    width_mm, height_mm = np.ptp(np.concatenate([outline.points_mm for outline in outlines]), axis=0)

    def draw(axes: Axes) -> None:
        for material, (name, colour) in _MATERIALS.items():
            shapes = [np.array(outline.points_mm) for outline in outlines if outline.material == material]
            # The edge keeps a plate of a few millimetres visible on a deep girder.
            edge = 0.6 if material in ("cfrp", "crack") else 0
            for index, shape in enumerate(shapes):
                axes.fill(*shape.T, color=colour, linewidth=edge, label="" if index else name)
        axes.set_aspect("equal", adjustable="datalim")
        axes.grid(False)
        label_axes(axes, "Width (mm)", "Height (mm)")
        legend(axes)

    height_inches = float(np.clip(1.1 + 3.4 * height_mm / max(width_mm, 1e-9), 1.9, 3.6))
    return Plot("cross-section", "Cross-section", "To scale.", draw, height_inches)


def chart(chart: Chart) -> Plot | None:
    data = chart.data[chart.data["y"] > 0] if chart.log_y else chart.data
    finite_y = data.loc[np.isfinite(data["y"]), "y"]
    if finite_y.empty:
        return None

    def draw(axes: Axes) -> None:
        colours, dashes, markers = cycle(COLOURS), cycle(DASHES), cycle(MARKERS)
        for name, rows in data.groupby("series", sort=False):
            style: dict[str, Any] = {"color": next(colours), "label": series_label(str(name))}
            if name in chart.markers or len(rows) == 1:
                axes.plot(rows["x"], rows["y"], next(markers), mec=BLACK, mew=0.4, zorder=3, **style)
            else:
                axes.plot(rows["x"], rows["y"], linestyle=next(dashes), **style)
        if chart.log_y:
            log_scale(axes, "y", finite_y.min() / 1.2, finite_y.max() * 1.2)
        label_axes(axes, chart.x_label, chart.y_label)
        legend(axes)

    name = re.sub(r"[^a-z0-9]+", "-", chart.name.lower())
    return Plot(name, chart.title, chart.caption, draw, 3.0 + 0.08 * data["series"].nunique())
