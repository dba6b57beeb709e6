"""Figures of the member: a sketch from the side, and its cross-section."""

from typing import NamedTuple

import numpy as np

from reports.figures.beam import Beam, BeamView, beam_of
from reports.figures.drawing import (
    BLACK,
    BLUE,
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
from reports.language import say
from reports.run_data import RunData
from reports.wording import plain, sentences, with_commas
from simulate.facts.messages import Message
from simulate.results.member import Outline


class Material(NamedTuple):
    name: Message
    colour: str


# In the order of drawing
MATERIALS = {
    "concrete": Material(Message("figure.concrete", "Concrete"), "#dcd8cc"),
    "steel": Material(Message("figure.steel", "Steel"), "#a3abb4"),
    "adhesive": Material(Message("figure.adhesive", "Adhesive"), ORANGE),
    "aluminium": Material(Message("figure.aluminium", "Aluminium"), SKY),
    "other": Material(Message("figure.other-plate", "Other plate"), GREEN),
    "cfrp": Material(Message("figure.cfrp", "CFRP"), BLUE),
    "crack": Material(Message("figure.crack", "Crack"), VERMILION),
}
# The sizes that are written on a member without a section, by their keys
_SIZE_FORMATS = {"area_mm2": "{} mm²", "thickness_mm": "t = {} mm", "modulus_mpa": "E = {} MPa"}
_LEFT = 40
_RIGHT = WIDTH - 40
_MIDDLE = WIDTH / 2
_DIMENSION = Pen(GREY, 0.6)


def _add_materials(drawing: Drawing, used: set[str]) -> float:
    """Add a legend of the materials used, and return its height."""
    return add_legend(drawing, {name: (colour, 1) for key, (name, colour) in MATERIALS.items() if key in used})


def _add_dimension(drawing: Drawing, left: float, right: float, y: float, text: str) -> None:
    """Add a horizontal dimension line with its text beneath."""
    drawing.add([(left, y), (right, y)], *([(x, y - 3), (x, y + 3)] for x in (left, right)), pen=_DIMENSION)
    drawing.write((left + right) / 2, y + 8, text)


def _add_section(drawing: Drawing, outlines: list[Outline], top: float) -> None:
    """Add the cross-section to scale, with its overall sizes, between `top` and the foot of the drawing."""
    corners_mm = np.concatenate([outline.points_mm for outline in outlines])
    size_mm = np.maximum(np.ptp(corners_mm, axis=0), 1e-9)
    room = (_RIGHT - _LEFT - 24, drawing.height - top - 24)
    points_per_mm = min(room / size_mm)
    centre_mm = corners_mm.min(axis=0) + size_mm / 2
    centre = np.array([_MIDDLE, top + room[1] / 2])
    for material, (_, colour) in MATERIALS.items():
        # The edge keeps a plate of a few millimetres visible on a deep girder.
        is_thin = material in ("cfrp", "crack") and points_per_mm < 0.5
        edge = Pen(colour, 1.2 if is_thin else 0.3)
        for outline in outlines:
            if outline.material == material:
                offsets = (np.array(outline.points_mm) - centre_mm) * (points_per_mm, -points_per_mm)
                drawing.add(centre + offsets, fill=colour, pen=edge)
    left, top = centre - points_per_mm * size_mm / 2
    right, bottom = centre + points_per_mm * size_mm / 2
    _add_dimension(drawing, left, right, bottom + 7, f"{plain(size_mm[0])} mm")
    x = right + 8
    drawing.add([(x, top), (x, bottom)], *([(x - 3, y), (x + 3, y)] for y in (top, bottom)), pen=_DIMENSION)
    drawing.write(x + 4, centre[1], f"{plain(size_mm[1])} mm", "start")


def _add_arrow(drawing: Drawing, tail: float, tip: float, y: float) -> None:
    """Add a horizontal arrow."""
    neck = tip + np.sign(tail - tip) * 7
    drawing.add([(tail, y), (neck, y)], pen=Pen(BLACK))
    drawing.add([(tip, y), (neck, y - 3), (neck, y + 3)], fill=BLACK)


def _beam(result: RunData) -> Beam | None:
    """The beam that the loads cross, or else a girder's own span. None for any other member."""
    of_loads = beam_of(result)
    if of_loads is not None or result.member.type != "girder":
        return of_loads
    member = result.scenario["member"]
    span_m = member["span_m"]
    detail_m = None
    if result.member.location == "mid-span":
        detail_m = span_m / 2
    elif result.member.location == "plate-end":
        detail_m = _end_distance_m(result)
    return Beam(span_m, [0.0, span_m], detail_m)


def _end_distance_m(result: RunData) -> float:
    """How far from the support a girder's plate ends."""
    return result.scenario["member"]["cfrp"].get("end_distance_mm", 0) / 1000


def _plate_ends_x(result: RunData, view: BeamView) -> tuple[float, float]:
    """Return the x of the plate's ends: along the detail's span on a girder, and around the detail otherwise."""
    beam = view.beam
    detail_m = beam.detail_m or 0.0
    if result.member.type != "girder":
        return max(view.x(detail_m) - 20, view.left), min(view.x(detail_m) + 20, view.right)
    start_m = max((support_m for support_m in beam.supports_m if support_m < detail_m), default=0.0)
    end_m = min((support_m for support_m in beam.supports_m if support_m > start_m), default=beam.length_m)
    inset = max(view.x(_end_distance_m(result)) - view.left, 6)
    return view.x(start_m) + inset, view.x(end_m) - inset


def _add_beam(drawing: Drawing, result: RunData, beam: Beam, y: float) -> None:
    """Add a beam from the side, with its web centred on `y`, and its deck, plate, supports and detail."""
    view = BeamView(beam, _LEFT + 3, _RIGHT - 3, y - 7, y + 7)
    if "deck" in result.scenario["member"]:
        drawing.add(box(_LEFT, _RIGHT, view.top - 5, view.top), fill=MATERIALS["concrete"].colour)
    drawing.add(box(_LEFT, _RIGHT, view.top, view.bottom), fill=MATERIALS["steel"].colour)
    if result.is_repaired:
        is_on_top = beam.detail_is_on_top and result.member.type != "girder"
        plate_top = view.top - 3 if is_on_top else view.bottom
        drawing.add(box(*_plate_ends_x(result, view), plate_top, plate_top + 3), fill=BLUE)
    view.add_supports(drawing)
    view.add_detail(drawing)


def _add_plate(drawing: Drawing, face: float, outward: int) -> None:
    """Add a glue line and a plate to the face of a bar. `outward` is -1 on its upper face, and 1 on its lower."""
    glue_edge = face + outward * 1.5
    plate_edge = face + outward * 5
    drawing.add(box(_LEFT + 34, _RIGHT - 34, face, glue_edge), fill=ORANGE)
    drawing.add(box(_LEFT + 34, _RIGHT - 34, glue_edge, plate_edge), fill=BLUE)


def _add_bar(drawing: Drawing, result: RunData, y: float, half_height: float) -> None:
    """Add a tie, strut or plate from the side, centred on `y`, with the arrows of its force."""
    member = result.scenario.get("member", {})
    upper = y - half_height
    lower = y + half_height
    drawing.add(box(_LEFT, _RIGHT, upper, lower), fill=MATERIALS["steel"].colour)
    for near, far in ((_LEFT - 3, _LEFT - 30), (_RIGHT + 3, _RIGHT + 30)):
        if result.member.type == "strut":
            _add_arrow(drawing, far, near, y)
        else:
            _add_arrow(drawing, near, far, y)
    if result.is_repaired:
        _add_plate(drawing, upper, -1)
        if member.get("both_faces", True) or member.get("back_layers"):
            _add_plate(drawing, lower, 1)
    if result.member.type == "cracked-plate":
        drawing.add(box(_MIDDLE - 1, _MIDDLE + 1, upper, lower), fill=VERMILION)


def _sizes(result: RunData, material: str) -> Message:
    """The name of "steel" or "cfrp", with those of its sizes that the scenario gives."""
    given = result.scenario.get("member", {}).get(material, {})
    sizes = [form.format(plain(given[key], 6)) for key, form in _SIZE_FORMATS.items() if key in given]
    return with_commas([MATERIALS[material].name, *sizes])


def _add_figures(drawing: Drawing, result: RunData, y: float) -> None:
    """Write the main figures on and under the bar at `y`, for a member that is given without a section."""
    drawing.write(_MIDDLE, y, _sizes(result, "steel"))
    if result.is_repaired:
        drawing.write(_MIDDLE, y - 29, _sizes(result, "cfrp"))
    _add_remarks(drawing, result, y + 30)


def _add_remarks(drawing: Drawing, result: RunData, top: float) -> None:
    """Write the detail's curve, and what a plate or a restraint does, from `top` downward."""
    lines = []
    if result.detail:
        lines.append(Message("figure.detail", "Detail: {curve}", curve=result.detail.curve))
    if result.is_repaired:
        ratio = getattr(result.member, "stiffness_ratio", None)
        if ratio is not None:
            lines.append(
                Message(
                    "figure.stiffness-ratio", "Stiffness of the CFRP over the steel's: {ratio}", ratio=plain(ratio, 3)
                )
            )
        percent = plain(100 * result.member.live_stress_factor, 3)
        lines.append(
            Message("figure.live-stress", "Live stress in the steel: {percent} % of that before", percent=percent)
        )
    elif result.feels_temperature:
        per_c = plain(result.member.thermal_stress_mpa_per_c, 3)
        lines.append(Message("figure.restrained", "Restrained: {per_c} MPa for each degree of warming", per_c=per_c))
    drawing.write(_MIDDLE, top + 5 * len(lines), "\n".join(map(say, lines)))


def sketch(result: RunData, height: float) -> Drawing:
    """The member from the side, over its section if it has one. `height` is in points."""
    outlines = result.member_sheet.cross_section
    caption: str = Message("figure.side-view", "From the side, not to scale.")
    if outlines:
        caption = Message("figure.side-view-and-section", "From the side, not to scale, and in section, to scale.")
    beam = _beam(result)
    if beam is not None and beam.is_inferred:
        inferred = Message(
            "figure.beam-inferred",
            "The supports are drawn where the line of moments is zero, and the detail at its kink.",
        )
        caption = sentences(caption, inferred)
    drawing = Drawing("member", Message("figure.member", "The member"), caption, height)
    materials: set[str] = {"steel", *(outline.material for outline in outlines)}
    if result.is_repaired:
        materials |= {"cfrp", "adhesive"}
    top = _add_materials(drawing, materials)
    if beam is not None and outlines:
        _add_beam(drawing, result, beam, top + 28)
        _add_section(drawing, outlines, top + 66)
    elif beam is not None:
        _add_beam(drawing, result, beam, height / 2 - 20)
        _add_remarks(drawing, result, height / 2 + 26)
    elif not outlines:
        _add_bar(drawing, result, height / 2 - 10, 16)
        _add_figures(drawing, result, height / 2 - 10)
    else:
        _add_bar(drawing, result, top + 22, 6)
        _add_section(drawing, outlines, top + 48)
    return drawing
