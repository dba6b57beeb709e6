"""Drawings of members with their inputs labelled. They have no numbers, and show what each input measures."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np

from reports.figures.drawing import BLACK, BLUE, GREY, THIN, VERMILION, Anchor, Drawing, Pen, box, wrapped
from reports.key_words.alone import label_alone
from simulate.facts.messages import Message

Point = tuple[float, float]

_WIDTH = 400.0
_STEEL = "#c9cfd6"
_CONCRETE = "#e9e5dc"
_RUST = "#b5651d"
_CRACK = Pen("#d00000", 2)
_LEADER = Pen(GREY, 0.6)
_ROOM = Pen(BLUE, 1, (3, 2))
_TICK = 3.0
_CAPTION = Message("labelled.caption", "Not to scale.")
_LINE = "loads.0.influence_line"


@dataclass
class LabelledDrawing:
    """A drawing, and the dotted key that each of its lines of text names."""

    drawing: Drawing
    keys: list[str] = field(default_factory=list)

    def name(self, key: str, at: Point, anchor: Anchor = "middle", letters: int = 40) -> None:
        """Write the label of a key, in lines of at most `letters` Latin letters."""
        self.drawing.write(*at, wrapped(label_alone(key), letters, 3), anchor)
        self.keys += [key] * (len(self.drawing.labels) - len(self.keys))

    def across(self, key: str, left: float, right: float, y: float, *, below: bool = False) -> None:
        """Add a horizontal dimension, with its label above or below it."""
        ticks = [[(x, y - _TICK), (x, y + _TICK)] for x in (left, right)]
        self.drawing.add([(left, y), (right, y)], *ticks, pen=THIN)
        self.name(key, ((left + right) / 2, y + 9 if below else y - 8))

    def upright(self, key: str, x: float, top: float, bottom: float, anchor: Anchor = "start") -> None:
        """Add a vertical dimension, with its label to the right ("start") or to the left ("end")."""
        ticks = [[(x - _TICK, y), (x + _TICK, y)] for y in (top, bottom)]
        self.drawing.add([(x, top), (x, bottom)], *ticks, pen=THIN)
        self.name(key, (x + 6 if anchor == "start" else x - 6, (top + bottom) / 2), anchor, letters=15)

    def point_out(self, key: str, target: Point, at: Point) -> None:
        """Add a label above or below a point, with a line to it."""
        x, y = at
        self.drawing.add([target, (x, y + 6 if y < target[1] else y - 6)], pen=_LEADER)
        self.name(key, at)

    def steel(self, left: float, right: float, top: float, bottom: float) -> None:
        self.drawing.add(box(left, right, top, bottom), fill=_STEEL, pen=THIN)

    def arrow(self, tail: Point, tip: Point) -> None:
        along = np.subtract(tip, tail) / np.hypot(*np.subtract(tip, tail))
        sideways = 3 * np.array([-along[1], along[0]])
        neck = np.array(tip) - 7 * along
        self.drawing.add([tail, tuple(neck)], pen=Pen(BLACK, 1.4))
        self.drawing.add(np.array([tip, neck + sideways, neck - sideways]), fill=BLACK)

    def support(self, x: float, y: float) -> None:
        self.drawing.add([(x, y), (x - 6, y + 9), (x + 6, y + 9)], fill="#ffffff", pen=THIN)


def _blank(name: str, title: Message, height: float) -> LabelledDrawing:
    return LabelledDrawing(Drawing(f"labelled-{name}", title, _CAPTION, height, _WIDTH))


def _tie() -> LabelledDrawing:
    sheet = _blank("tie", Message("labelled.tie", "A tie"), 100)
    sheet.steel(70, 330, 36, 72)
    sheet.drawing.add(box(170, 230, 36, 44), box(176, 226, 65, 72), fill=_RUST, opacity=0.7)
    sheet.drawing.add([(200, 44), (200, 65)], pen=Pen(VERMILION, 2))
    sheet.arrow((66, 54), (30, 54))
    sheet.arrow((334, 54), (370, 54))
    sheet.point_out("member.steel.area_mm2", (200, 54), (235, 14))
    sheet.point_out("member.dead_stress_mpa", (48, 51), (56, 22))
    sheet.point_out("member.steel.yield_mpa", (290, 62), (300, 90))
    return sheet


def _tie_room() -> LabelledDrawing:
    sheet = _blank("tie-room", Message("labelled.tie-room", "The room for bonding on a tie"), 105)
    sheet.steel(20, 300, 30, 74)
    sheet.drawing.add(box(130, 190, 30, 74), fill=_RUST, opacity=0.5)
    sheet.drawing.add(box(50, 270, 35, 69), fill=BLUE, opacity=0.3, pen=_ROOM)
    sheet.across("design.covered_mm", 105, 215, 21)
    sheet.across("design.length_mm", 50, 270, 85, below=True)
    sheet.upright("design.width_mm", 310, 35, 69)
    return sheet


def _tie_plates() -> LabelledDrawing:
    sheet = _blank("tie-plates", Message("labelled.tie-plates", "A tie with CFRP on both faces"), 125)
    sheet.steel(20, 300, 56, 70)
    for step in range(3):
        left = 45 + 25 * step
        right = 275 - 25 * step
        upper = box(left, right, 50 - 6 * step, 56 - 6 * step)
        lower = box(left, right, 70 + 6 * step, 76 + 6 * step)
        sheet.drawing.add(upper, lower, fill=BLUE, pen=Pen("#ffffff", 0.6))
    sheet.across("member.cfrp.step_mm", 45, 70, 32)
    sheet.across("member.cfrp.length_mm", 45, 275, 102, below=True)
    sheet.upright("member.cfrp.thickness_mm", 310, 38, 56)
    sheet.point_out("member.cfrp.steps", (240, 44), (255, 14))
    sheet.point_out("member.cfrp.area_mm2", (160, 46), (155, 20))
    return sheet


def _girder() -> LabelledDrawing:
    sheet = _blank("girder", Message("labelled.girder", "A girder, in section and from the side"), 205)
    sheet.drawing.add(box(110, 290, 28, 46), fill=_CONCRETE, pen=THIN)
    sheet.steel(170, 230, 46, 52)
    sheet.steel(197, 203, 52, 116)
    sheet.steel(165, 235, 116, 125)
    sheet.drawing.add(box(165, 235, 122, 125), fill=_RUST)
    sheet.across("member.deck.width_mm", 110, 290, 19)
    sheet.upright("member.deck.thickness_mm", 300, 28, 46)
    sheet.upright("member.steel.depth_mm", 150, 46, 125, "end")
    sheet.upright("member.steel.flange_thickness_mm", 300, 116, 125)
    sheet.across("member.steel.flange_width_mm", 165, 235, 134, below=True)
    sheet.point_out("member.steel.web_thickness_mm", (203, 92), (250, 74))
    sheet.point_out("member.steel.flange_loss", (168, 124), (110, 143))
    sheet.steel(50, 350, 160, 170)
    sheet.support(50, 170)
    sheet.support(350, 170)
    sheet.across("member.span_m", 50, 350, 187, below=True)
    return sheet


def _girder_soffit(*, is_room: bool) -> LabelledDrawing:
    sheet = _blank("soffit", Message("labelled.soffit", "The bottom flange of a girder, from below"), 95)
    sheet.steel(30, 300, 24, 60)
    sheet.drawing.add(box(75, 255, 29, 55), fill=BLUE, opacity=0.3 if is_room else 1, pen=_ROOM)
    if is_room:
        sheet.across("design.length_mm", 75, 255, 72, below=True)
        sheet.upright("design.width_mm", 310, 29, 55)
    else:
        sheet.across("member.cfrp.end_distance_mm", 30, 75, 72, below=True)
        sheet.upright("member.cfrp.width_mm", 310, 29, 55)
    return sheet


def _beam() -> LabelledDrawing:
    sheet = _blank("beam", Message("labelled.beam", "A beam of one span or more"), 100)
    sheet.steel(30, 370, 42, 54)
    supports = (30, 135, 265, 370)
    for x in supports:
        sheet.support(x, 54)
    for left, right in pairwise(supports):
        sheet.across(f"{_LINE}.spans_m", left, right, 76, below=True)
    sheet.drawing.add([(200, 42), (200, 54)], pen=_CRACK)
    sheet.across(f"{_LINE}.position_m", 30, 200, 30)
    sheet.point_out(f"{_LINE}.section_modulus_mm3", (201, 52), (275, 18))
    return sheet


def _influence_line(key: str) -> LabelledDrawing:
    sheet = _blank("line", Message("labelled.line", "A truss and the influence line of one member"), 125)
    bottom = [(40.0 + 64 * joint, 52.0) for joint in range(6)]
    top = [(72.0 + 64 * joint, 14.0) for joint in range(5)]
    sheet.drawing.add(bottom, top, sorted(bottom + top), pen=Pen(GREY, 1.6))
    sheet.drawing.add([(104, 52), (168, 52)], pen=Pen(VERMILION, 3))
    sheet.support(40, 52)
    sheet.support(360, 52)
    sheet.arrow((136, 26), (136, 50))
    sheet.drawing.add([(40, 112), (136, 76), (360, 112)], fill=BLUE, opacity=0.3, pen=Pen(BLUE, 1))
    sheet.point_out(key, (138, 76), (270, 76))
    return sheet


def _cracked_plate(*, is_edge: bool) -> LabelledDrawing:
    sheet = _blank("crack", Message("labelled.crack", "A plate with a crack through it"), 150)
    sheet.steel(120, 280, 32, 118)
    sheet.steel(320, 327, 32, 118)
    sheet.arrow((200, 30), (200, 6))
    sheet.name("member.nominal_stress_range_mpa", (192, 16), "end")
    sheet.across("member.steel.width_mm", 120, 280, 128, below=True)
    sheet.across("member.steel.thickness_mm", 320, 327, 24)
    if is_edge:
        sheet.drawing.add([(120, 75), (160, 75)], pen=_CRACK)
        sheet.drawing.add([(160, 75), (215, 75)], pen=Pen(_CRACK.colour, 1, (2, 2)))
        sheet.drawing.add([(120, 65), (160, 65)], [(160, 62), (160, 68)], pen=THIN)
        sheet.name("member.crack_length_mm", (124, 56), "start")
        sheet.across("member.critical_length_mm", 120, 215, 85, below=True)
    else:
        sheet.drawing.add([(175, 75), (225, 75)], pen=_CRACK)
        sheet.drawing.add([(145, 75), (255, 75)], pen=Pen(_CRACK.colour, 1, (2, 2)))
        sheet.across("member.crack_half_length_mm", 200, 225, 65)
        sheet.across("member.critical_half_length_mm", 200, 255, 85, below=True)
    return sheet


def _crack_sheets(*, is_edge: bool) -> LabelledDrawing:
    sheet = _blank("sheets", Message("labelled.sheets", "Sheets over a crack, on each face"), 135)
    sheet.steel(120, 280, 24, 112)
    if is_edge:
        sheet.drawing.add(box(120, 220, 32, 104), fill=BLUE, opacity=0.5)
        sheet.drawing.add([(120, 68), (160, 68)], pen=_CRACK)
        sheet.across("member.cfrp.width_per_face_mm", 120, 220, 17)
    else:
        sheet.drawing.add(box(145, 188, 32, 104), box(212, 255, 32, 104), fill=BLUE, opacity=0.5)
        sheet.drawing.add([(175, 68), (225, 68)], pen=_CRACK)
        sheet.drawing.add([(228, 36), (200, 18)], pen=_LEADER)
        sheet.point_out("member.cfrp.width_per_face_mm", (170, 36), (200, 12))
        sheet.across("member.cfrp.gap_mm", 188, 212, 118, below=True)
    sheet.upright("member.taper.anchor_length_mm", 290, 32, 68)
    sheet.point_out("member.cfrp.layers", (152, 88), (60, 104))
    return sheet


_DRAW: dict[str, Callable[[], LabelledDrawing]] = {
    "tie": _tie,
    "tie-room": _tie_room,
    "tie-plates": _tie_plates,
    "girder": _girder,
    "girder-room": partial(_girder_soffit, is_room=True),
    "girder-plate": partial(_girder_soffit, is_room=False),
    "beam": _beam,
    "stress-line": partial(_influence_line, f"{_LINE}.points"),
    "force-line": partial(_influence_line, f"{_LINE}.forces"),
    "edge-crack": partial(_cracked_plate, is_edge=True),
    "central-crack": partial(_cracked_plate, is_edge=False),
    "edge-sheets": partial(_crack_sheets, is_edge=True),
    "central-sheets": partial(_crack_sheets, is_edge=False),
}


def labelled_drawings() -> dict[str, LabelledDrawing]:
    """Every labelled drawing by its name, in the reader's language."""
    return {name: draw() for name, draw in _DRAW.items()}
