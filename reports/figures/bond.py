"""Figures of the bond: the plate's end, and when its peaks come."""

from itertools import pairwise

import numpy as np

from reports.figures.drawing import Drawing
from reports.figures.graph import Axis, Graph
from reports.figures.member import MATERIALS
from reports.wording import plain
from simulate.results.bond import BondSheet
from simulate.results.member import Outline

# Shares of the busiest cell between which a colour holds
_SHARES, _COLOURS = (0.01, 0.1, 0.3, 0.6, 1.0), ("#fee8c8", "#fdbb84", "#ef6548", "#990000")
_MONTHS = {1.0: "Jan", 3.0: "Mar", 5.0: "May", 7.0: "Jul", 9.0: "Sep", 11.0: "Nov"}


def plate_end(outlines: list[Outline]) -> Drawing:
    graph = Graph(Axis("From the plate's end (mm)"), Axis("Above the steel (mm)"))
    for material, (name, colour) in MATERIALS.items():
        corners = np.array([outline.points_mm for outline in outlines if outline.material == material])
        if corners.size:
            (left, bottom), (right, top) = corners.min(axis=1).T, corners.max(axis=1).T
            graph.boxes(left, right, bottom, top, colour, name)
    caption = "Along the plate until it has taken up its force, with heights enlarged. Only the steel's face is shown."
    return graph.drawing("plate-end", "The plate's end", caption)


def peaks_by_hour(sheet: BondSheet, threshold: float | None) -> Drawing | None:
    month, hour, peaks = sheet.peaks_by_hour[["month", "hour", "peaks_per_year"]].to_numpy().T
    if not peaks.any():
        return None
    hours = Axis("Hour of the day", 0, 24, ticks={each: str(each) for each in range(0, 25, 6)})
    graph = Graph(hours, Axis("Month", 0.5, 12.5, ticks=_MONTHS))
    for (low, high), colour in zip(pairwise(np.multiply(_SHARES, peaks.max())), _COLOURS, strict=True):
        own = (peaks > low) & (peaks <= high)
        graph.boxes(hour[own], hour[own] + 1, month[own] - 0.5, month[own] + 0.5, colour, f"over {plain(low, 2)}")
    level = "its fatigue threshold"
    if sheet.peaks_use != threshold:
        level = f"a use of {plain(sheet.peaks_use)} (fewer than one exceeds {level})"
    caption = f"Vehicles that take the bond over {level} in the first year, in each month and hour."
    return graph.drawing("bond-peaks", "When the bond's peaks come", caption)
