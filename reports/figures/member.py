"""Figures of the member: a sketch, its cross-section, and the charts that its type supplies."""

import re
from itertools import cycle

import numpy as np

from reports.figures.drawing import (
    BLACK,
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    ORANGE,
    SKY,
    VERMILION,
    WIDTH,
    Drawing,
    Pen,
    add_legend,
    box,
)
from reports.figures.graph import Axis, Graph
from reports.run_data import RunData
from reports.wording import plain
from simulate.results.member import Chart, Outline

MATERIALS = {
    "concrete": ("Concrete", "#dcd8cc"),
    "steel": ("Steel", "#a3abb4"),
    "adhesive": ("Adhesive", ORANGE),
    "aluminium": ("Aluminium", SKY),
    "other": ("Other plate", GREEN),
    "cfrp": ("CFRP", BLUE),
    "crack": ("Crack", VERMILION),
}
_DASHES = ((), (5, 2), (7, 2, 1.5, 2), (1.5, 2))
_LEFT, _RIGHT, _MIDDLE = 40, WIDTH - 40, WIDTH / 2
_DIMENSION = Pen(GREY, 0.6)


def _add_materials(drawing: Drawing, used: set[str]) -> float:
    return add_legend(drawing, {name: (colour, 1) for key, (name, colour) in MATERIALS.items() if key in used})


def _add_dimension(drawing: Drawing, left: float, right: float, y: float, text: str) -> None:
    drawing.add([(left, y), (right, y)], *([(x, y - 3), (x, y + 3)] for x in (left, right)), pen=_DIMENSION)
    drawing.write((left + right) / 2, y + 8, text)


def _add_section(drawing: Drawing, outlines: list[Outline], top: float) -> None:
    """To scale, with its overall sizes, between `top` and the foot of the drawing."""
    corners = np.concatenate([outline.points_mm for outline in outlines])
    size_mm, room = np.maximum(np.ptp(corners, axis=0), 1e-9), (_RIGHT - _LEFT - 24, drawing.height - top - 24)
    scale, centre_mm = min(room / size_mm), corners.min(axis=0) + size_mm / 2
    centre = np.array([_MIDDLE, top + room[1] / 2])
    for material, (_, colour) in MATERIALS.items():
        for outline in (each for each in outlines if each.material == material):
            # The edge keeps a plate of a few millimetres visible on a deep girder.
            edge = Pen(colour, 1.2 if material in ("cfrp", "crack") and scale < 0.5 else 0.3)
            drawing.add(centre + (np.array(outline.points_mm) - centre_mm) * (scale, -scale), fill=colour, pen=edge)
    (left, top), (right, bottom) = centre - scale * size_mm / 2, centre + scale * size_mm / 2
    _add_dimension(drawing, left, right, bottom + 7, f"{plain(size_mm[0])} mm")
    x = right + 8
    drawing.add([(x, top), (x, bottom)], *([(x - 3, y), (x + 3, y)] for y in (top, bottom)), pen=_DIMENSION)
    drawing.write(x + 4, centre[1], f"{plain(size_mm[1])} mm", "start")


def cross_section(
    outlines: list[Outline], name: str = "cross-section", title: str = "Cross-section", caption: str = "To scale."
) -> Drawing | None:
    if not outlines:
        return None
    width_mm, height_mm = np.ptp(np.concatenate([outline.points_mm for outline in outlines]), axis=0)
    drawing = Drawing(name, title, caption, round(np.clip(60 + 220 * height_mm / max(width_mm, 1e-9), 100, 205)))
    _add_section(drawing, outlines, _add_materials(drawing, {outline.material for outline in outlines}) + 6)
    return drawing


def _add_arrow(drawing: Drawing, tail: float, tip: float, y: float) -> None:
    neck = tip + np.sign(tail - tip) * 7
    drawing.add([(tail, y), (neck, y)], pen=Pen(BLACK))
    drawing.add([(tip, y), (neck, y - 3), (neck, y + 3)], fill=BLACK)


def _add_girder(drawing: Drawing, result: RunData, y: float) -> None:
    member = result.scenario["member"]
    if "deck" in member:
        drawing.add(box(_LEFT, _RIGHT, y - 12, y - 7), fill=MATERIALS["concrete"][1])
    drawing.add(box(_LEFT, _RIGHT, y - 7, y + 7), fill=MATERIALS["steel"][1])
    drawing.add(*([(x, y + 7), (x - 4, y + 14), (x + 4, y + 14)] for x in (_LEFT + 3, _RIGHT - 3)), fill=BLACK)
    if result.is_repaired:
        short = max(member["cfrp"].get("end_distance_mm", 0) / 1000 / member["span_m"] * (_RIGHT - _LEFT), 9)
        drawing.add(box(_LEFT + short, _RIGHT - short, y + 7, y + 10), fill=BLUE)
    _add_dimension(drawing, _LEFT + 3, _RIGHT - 3, y + 19, f"Span {plain(member['span_m'])} m")


def _add_bar(drawing: Drawing, result: RunData, y: float, half: float) -> None:
    member = result.scenario.get("member", {})
    drawing.add(box(_LEFT, _RIGHT, y - half, y + half), fill=MATERIALS["steel"][1])
    for end, out in ((_LEFT - 3, _LEFT - 30), (_RIGHT + 3, _RIGHT + 30)):
        tail, tip = (out, end) if result.member.type == "strut" else (end, out)
        _add_arrow(drawing, tail, tip, y)
    has_back = member.get("both_faces", True) or member.get("back_layers")
    for side in ((-1, 1) if has_back else (-1,)) if result.is_repaired else ():
        for inset, near, far, colour in ((34, 0, 1.5, ORANGE), (34, 1.5, 5, BLUE)):
            edges = y + side * (half + near), y + side * (half + far)
            drawing.add(box(_LEFT + inset, _RIGHT - inset, *edges), fill=colour)
    if result.member.type == "cracked-plate":
        drawing.add(box(_MIDDLE - 1, _MIDDLE + 1, y - half, y + half), fill=VERMILION)


def _add_figures(drawing: Drawing, result: RunData, y: float) -> None:
    """For a member that is given without a section."""
    member = result.scenario.get("member", {})
    for part, name, at in (("steel", "Steel", y), ("cfrp", "CFRP", y - 29)):
        sizes = member.get(part, {})
        known = (("area_mm2", "", "mm²"), ("thickness_mm", "t = ", "mm"), ("modulus_mpa", "E = ", "MPa"))
        words = [f"{symbol}{plain(sizes[key], 6)} {unit}" for key, symbol, unit in known if key in sizes]
        if part == "steel" or result.is_repaired:
            drawing.write(_MIDDLE, at, ", ".join([name, *words]))
    lines = [f"Detail: {result.detail.curve}"] if result.detail else []
    if result.is_repaired:
        ratio = getattr(result.member, "stiffness_ratio", None)
        lines += [f"Stiffness of the CFRP over the steel's: {plain(ratio, 3)}"] * (ratio is not None)
        lines += [f"Live stress in the steel: {plain(100 * result.member.live_stress_factor, 3)} % of that before"]
    drawing.write(_MIDDLE, y + 30 + 5 * len(lines), "\n".join(lines))


def sketch(result: RunData, height: float) -> Drawing:
    """The member from the side, over its section if it has one."""
    outlines = result.member_sheet.cross_section
    caption = "From the side, not to scale" + (", and in section, to scale." if outlines else ".")
    drawing = Drawing("member", "The member", caption, height)
    used = {"steel", *(each.material for each in outlines), *(("cfrp", "adhesive") if result.is_repaired else ())}
    top = _add_materials(drawing, used)
    if not outlines:
        _add_bar(drawing, result, height / 2 - 10, 16)
        _add_figures(drawing, result, height / 2 - 10)
    elif result.member.type == "girder":
        _add_girder(drawing, result, top + 16)
        _add_section(drawing, outlines, top + 54)
    else:
        _add_bar(drawing, result, top + 22, 6)
        _add_section(drawing, outlines, top + 48)
    return drawing


def chart(chart: Chart) -> Drawing | None:
    data = chart.data[chart.data["y"] > 0] if chart.log_y else chart.data
    if not np.isfinite(data["y"]).any():
        return None
    graph = Graph(Axis(chart.x_label), Axis(chart.y_label, log=chart.log_y))
    colours, dashes, sides = cycle(COLOURS), cycle(_DASHES), cycle((8, 4, 3))
    for name, rows in data.groupby("series", sort=False):
        if name in chart.markers or len(rows) == 1:
            graph.points(rows["x"], rows["y"], next(colours), str(name), next(sides))
        else:
            graph.line(rows["x"], rows["y"], Pen(next(colours), dash=next(dashes)), str(name))
    name = re.sub(r"[^a-z0-9]+", "-", chart.name.lower())
    return graph.drawing(name, chart.title, chart.caption, 195 + 6 * data["series"].nunique())
