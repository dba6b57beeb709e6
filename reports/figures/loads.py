"""Figures of a load: its sizes, or its vehicles and their influence line."""

import numpy as np

from reports.figures.drawing import BLACK, BLUE, GREY, THIN, VERMILION, WIDTH, Drawing, Pen, box
from reports.figures.graph import Axis, Graph
from reports.wording import plain
from simulate.results.worked import AxleSheet, LoadSheet

_HEIGHT, _ROW_HEIGHT, _MOST_VEHICLES = 150, 34, 6
# Counts that differ by more than this are drawn on a logarithmic axis.
_WIDE_RATIO = 300


def sizes(name: str, sheet: LoadSheet) -> Drawing | None:
    if len(sheet.classes) < 2:
        return None
    lows_mpa, highs_mpa, per_day = np.transpose(sheet.classes)
    half_mpa = (lows_mpa == highs_mpa) * min(0.35 * np.diff(highs_mpa).min(), highs_mpa.max() / 40)
    is_wide = sheet.is_counted and per_day.max() > _WIDE_RATIO * per_day.min()
    foot = per_day.min() / 3 if is_wide else 0
    graph = Graph(Axis("Stress range, as given (MPa)", 0), Axis("Cycles a day", foot, log=is_wide))
    gap_mpa = 0.05 * (highs_mpa - lows_mpa)
    graph.boxes(lows_mpa - half_mpa + gap_mpa, highs_mpa + half_mpa - gap_mpa, foot, per_day, BLUE)
    caption = "" if half_mpa.any() else f"In classes of {plain(highs_mpa[0] - lows_mpa[0])} MPa."
    return graph.drawing("load-sizes", name, caption, _HEIGHT)


def vehicles(name: str, sheet: AxleSheet) -> Drawing:
    shown = sheet.vehicles[:_MOST_VEHICLES]
    caption = "Axle loads and spacings, to scale." + f" The first {len(shown)} kinds." * (len(shown) < sheet.kinds)
    drawing = Drawing("load-axles", name, caption, max(_ROW_HEIGHT * len(shown) + 6, 90))
    per_m = (WIDTH - 16) / max(max(sum(each.spacings_m) for each in shown), 10)
    per_kn = 15 / max(max(each.axle_loads_kn) for each in shown)
    for row, vehicle in enumerate(shown, 1):
        y, x = _ROW_HEIGHT * row, 8 + per_m * np.cumsum([0, *vehicle.spacings_m])
        words = f"{plain(sum(vehicle.axle_loads_kn))} kN over {plain(sum(vehicle.spacings_m), 3)} m"
        drawing.write(6, y - 23, f"{vehicle.name}: {words}", "start")
        drawing.add([(x[0] - 3, y), (x[-1] + 3, y)], pen=Pen(GREY, 1))
        half = 1.5 if x.size < 20 else 0.4
        axles = (box(at - half, at + half, y - per_kn * kn, y) for at, kn in zip(x, vehicle.axle_loads_kn, strict=True))
        drawing.add(*axles, fill=VERMILION)
    return drawing


def influence_line(sheet: AxleSheet) -> Drawing:
    graph = Graph(Axis("Position of the load (m)"), Axis(f"{sheet.unit} for 1 kN"))
    graph.band(sheet.positions_m, 0, sheet.ordinates, BLUE, opacity=0.15)
    graph.level(0, THIN)
    graph.line(sheet.positions_m, sheet.ordinates, Pen(BLUE))
    positions_m = [position_m for position_m, _ in sheet.placed_axles]
    ordinates = np.interp(positions_m, sheet.positions_m, sheet.ordinates)
    for position_m, ordinate in zip(positions_m, ordinates, strict=True):
        graph.line(position_m, [0, ordinate], Pen(VERMILION, 0.8))
    graph.points(positions_m, ordinates, BLACK)
    caption = f"With the axles of {sheet.placed[:1].lower()}{sheet.placed[1:]} where their effect is largest."
    return graph.drawing("influence-line", "Influence line", caption, _HEIGHT + 20)
