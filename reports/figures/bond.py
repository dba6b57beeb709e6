"""Figures of the bond: the plate's end, and when its peaks come."""

from itertools import pairwise

import numpy as np

from reports import wording
from reports.figures.dates import MONTHS
from reports.figures.drawing import Drawing
from reports.figures.graph import Axis, Graph
from reports.figures.member import MATERIALS
from reports.wording import plain
from simulate.facts.messages import Message
from simulate.results.bond import BondSheet
from simulate.results.member import Outline

# Shares of the busiest cell between which a colour holds
_SHARES = (0.01, 0.1, 0.3, 0.6, 1.0)
_COLOURS = ("#fee8c8", "#fdbb84", "#ef6548", "#990000")


def plate_end(outlines: list[Outline]) -> Drawing:
    """The plate's end from the side, with each outline drawn as the box around it."""
    graph = Graph(
        Axis(Message("figure.from-plate-end", "From the plate's end (mm)")),
        Axis(Message("figure.above-steel", "Above the steel (mm)")),
    )
    for material, (name, colour) in MATERIALS.items():
        corners = np.array([outline.points_mm for outline in outlines if outline.material == material])
        if corners.size:
            left, bottom = corners.min(axis=1).T
            right, top = corners.max(axis=1).T
            graph.boxes(left, right, bottom, top, colour, name)
    caption = Message(
        "figure.plate-end-caption",
        "Along the plate until it has taken up its force, with heights enlarged. Only the steel's face is shown.",
    )
    return graph.drawing("plate-end", Message("figure.plate-end", "The plate's end"), caption)


def peaks_by_hour(sheet: BondSheet, threshold: float | None) -> Drawing | None:
    """A map of the bond's peaks a year over month and hour, or None if there are no peaks."""
    month, hour, peaks = sheet.peaks_by_hour[["month", "hour", "peaks_per_year"]].to_numpy().T
    if not peaks.any():
        return None
    hours = Axis(Message("figure.hour", "Hour of the day"), 0, 24, ticks={tick: str(tick) for tick in range(0, 25, 6)})
    months = Axis(Message("figure.month", "Month"), 0.5, 12.5, ticks={tick: MONTHS[tick] for tick in range(1, 12, 2)})
    graph = Graph(hours, months)
    bounds = np.multiply(_SHARES, peaks.max())
    for (low, high), colour in zip(pairwise(bounds), _COLOURS, strict=True):
        cells = (peaks > low) & (peaks <= high)
        label = wording.over(plain(low, 2))
        graph.boxes(hour[cells], hour[cells] + 1, month[cells] - 0.5, month[cells] + 0.5, colour, label)
    if sheet.peaks_use == threshold:
        caption = Message(
            "figure.peaks-over-threshold",
            "Vehicles that take the bond over its fatigue threshold in the first year, in each month and hour.",
        )
    else:
        caption = Message(
            "figure.peaks-over-level",
            "Vehicles that take the bond over a utilisation of {utilisation} (fewer than one exceeds its fatigue "
            "threshold) in the first year, in each month and hour.",
            utilisation=plain(sheet.peaks_use),
        )
    return graph.drawing("bond-peaks", Message("figure.bond-peaks", "When the bond's peaks come"), caption)
