"""A small picture of each detail that a scenario can name. Welds are orange, and the expected crack is red."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from reports.figures.drawing import BLACK, GREY, WIDTH, Drawing, Pen
from reports.figures.solids import Scene
from reports.key_words import choice_label
from simulate.facts.messages import Message

_STEEL = ("#dfe3e7", "#b4bbc3", "#98a1ab")
_WELD = ("#f6c453", "#e69f00", "#cf8f00")
_FASTENER = ("#9aa7b5", "#66727f", "#525c67")
_CRACK = Pen("#d00000", 1.7)
_PICTURE_WIDTH = 200
_PICTURE_HEIGHT = 90
# The stressed plate, whose upper face is at z = 0
_LENGTH = 120
_BREADTH = 50
_THICKNESS = 6
_LEG = 5
_CAPTION = Message(
    "figure.detail-caption",
    "Not to scale. The arrows show the stress, welds are orange, and a crack would start at the red line.",
)


class DetailPicture(NamedTuple):
    """One detail to choose from."""

    # The value of `detail.kind`
    name: str
    words: str
    drawing: Drawing


def _plate(scene: Scene) -> None:
    scene.block((0, _LENGTH), (0, _BREADTH), (-_THICKNESS, 0), _STEEL)


def _crack(scene: Scene, start: tuple[float, float, float], end: tuple[float, float, float]) -> None:
    """Add a jagged line between two points."""
    points = scene.on_page(np.linspace(start, end, 7))
    along_x, along_y = points[-1] - points[0]
    sideways = np.array([-along_y, along_x]) / np.hypot(along_x, along_y)
    points[1:-1] += 0.7 * np.outer([1, -1, 1, -1, 1], sideways)
    scene.drawing.add(points, pen=_CRACK)


def _web(scene: Scene, near_y: float, height: float) -> None:
    """Add a web that stands along the whole plate, with the weld on its near side."""
    scene.along([(near_y + 4, 0), (near_y + 4 + _LEG, 0), (near_y + 4, _LEG)], (0, _LENGTH), _WELD)
    scene.block((0, _LENGTH), (near_y, near_y + 4), (0, height), _STEEL)
    scene.along([(near_y - _LEG, 0), (near_y, 0), (near_y, _LEG)], (0, _LENGTH), _WELD)


def _weld_around(scene: Scene, x: tuple[float, float], y: tuple[float, float], leg: float) -> None:
    """Add a fillet weld around the foot of a block, which is drawn afterwards from the weld's top up."""
    foot = [
        (x[0] - leg, y[0] - leg, 0),
        (x[1] + leg, y[0] - leg, 0),
        (x[1] + leg, y[1] + leg, 0),
        (x[0] - leg, y[1] + leg, 0),
    ]
    top = [(x[0], y[0], leg), (x[1], y[0], leg), (x[1], y[1], leg), (x[0], y[1], leg)]
    scene.solid(foot, top, _WELD)


def _web_to_flange(scene: Scene) -> None:
    _plate(scene)
    _web(scene, 24, 36)
    _crack(scene, (56, 6, 0), (56, 24, _LEG))


def _butt_weld(scene: Scene, *, from_both_sides: bool) -> None:
    """Add two thick plates, and between them a double V or else a single V whose root is not fused."""
    breadth = (0, _BREADTH)
    scene.block((0, _LENGTH), breadth, (-16, 0), _STEEL)
    scene.across([(51, 0), (55, 2.5), (65, 2.5), (69, 0)], breadth, _WELD)
    groove: list[tuple[float, float]]
    if from_both_sides:
        groove = [(51, 0), (58, -8), (51, -16), (55, -18.5), (65, -18.5), (69, -16), (62, -8), (69, 0)]
    else:
        groove = [(51, 0), (58.5, -11), (61.5, -11), (69, 0)]
    outline = [(x, 0, z) for x, z in [*groove, (65, 2.5), (55, 2.5)]]
    scene.drawing.add(scene.on_page(outline), fill=_WELD[1], pen=Pen(BLACK, 0.5))
    if from_both_sides:
        _crack(scene, (70, 10, 0), (70, 40, 0))
    else:
        scene.line([(60, 0, -16), (60, 0, -11)], Pen(BLACK, 1.6))
        _crack(scene, (60, 0, -12), (60, 0, -2))


def _stiffener(scene: Scene) -> None:
    _plate(scene)
    _web(scene, 38, 34)
    reach = (4, 38)
    scene.across([(56 - _LEG, 0), (56, 0), (56, _LEG)], reach, _WELD)
    scene.block((56, 60), reach, (0, 34), _STEEL)
    scene.across([(60, 0), (60 + _LEG, 0), (60, _LEG)], reach, _WELD)
    _crack(scene, (66, 6, 0), (66, 28, 0))


def _stud(scene: Scene) -> None:
    _plate(scene)
    scene.upright(60, 25, (0, 3), (7.5, 4.5), _WELD)
    scene.upright(60, 25, (3, 32), (4, 4), _FASTENER)
    scene.upright(60, 25, (32, 36), (8, 8), _FASTENER)
    _crack(scene, (69, 14, 0), (69, 36, 0))


def _face_gusset(scene: Scene, *, is_long: bool) -> None:
    """Add a plate that stands on the stressed one, along the stress, and its length."""
    _plate(scene)
    left, right = (22, 92) if is_long else (46, 72)
    _weld_around(scene, (left, right), (23, 27), 4)
    scene.block((left, right), (23, 27), (4, 26), _STEEL)
    _crack(scene, (right + 5, 12, 0), (right + 5, 38, 0))
    pen = Pen(GREY, 0.6)
    scene.line([(left, 27, 31), (right, 27, 31)], pen)
    for x in (left, right):
        scene.line([(x, 27, 28), (x, 27, 34)], pen)
    text_x, text_y = scene.on_page(((left + right) / 2, 27, 39))
    scene.drawing.write(text_x, text_y, "> 100 mm" if is_long else "≤ 100 mm")


def _edge_gusset(scene: Scene) -> None:
    _plate(scene)
    _web(scene, 32, 28)
    scene.block((42, 92), (-5, 0), (-_THICKNESS, 0), _WELD)
    scene.block((42, 92), (-28, -5), (-_THICKNESS, 0), _STEEL)
    _crack(scene, (93, 0, 0), (93, 20, 0))


def _cover_plate_end(scene: Scene) -> None:
    _plate(scene)
    foot = [(0, 5, 0), (76, 5, 0), (76, 45, 0), (0, 45, 0)]
    top = [(0, 10, 4), (70, 10, 4), (70, 40, 4), (0, 40, 4)]
    scene.solid(foot, top, _WELD)
    scene.block((0, 70), (10, 40), (4, 7), _STEEL)
    _crack(scene, (77.5, 10, 0), (77.5, 40, 0))


def _load_carrying_fillet(scene: Scene) -> None:
    """Add a cross of plates, in which the force passes through four fillet welds."""
    breadth = (0, _BREADTH)
    leg = 9
    lower = -_THICKNESS
    scene.across([(56 - leg, lower), (56, lower), (56, lower - leg)], breadth, _WELD)
    scene.block((0, 56), breadth, (lower, 0), _STEEL)
    scene.across([(56 - leg, 0), (56, 0), (56, leg)], breadth, _WELD)
    scene.block((56, 63), breadth, (-22, 26), _STEEL)
    scene.across([(63, lower), (63 + leg, lower), (63, lower - leg)], breadth, _WELD)
    scene.block((63, _LENGTH), breadth, (lower, 0), _STEEL)
    scene.across([(63, 0), (63 + leg, 0), (63, leg)], breadth, _WELD)
    scene.line([(67, 0, 4.5), (63.3, 0, 0), (63.3, 0, lower), (67, 0, lower - 4.5)], _CRACK)


def _splice(scene: Scene, *, is_riveted: bool) -> None:
    """Add two plates, end to end between two splice plates, with their rivets or bolts."""
    breadth = (0, _BREADTH)
    scene.block((18, 102), breadth, (-_THICKNESS - 4, -_THICKNESS), _STEEL)
    scene.block((0, 58), breadth, (-_THICKNESS, 0), _STEEL)
    scene.block((62, _LENGTH), breadth, (-_THICKNESS, 0), _STEEL)
    scene.block((18, 102), breadth, (0, 4), _STEEL)
    if is_riveted:
        _crack(scene, (72, 0, 4), (72, 24, 4))
    else:
        _crack(scene, (104, 10, 0), (104, 40, 0))
    for y, x in product((37, 13), (29, 48, 72, 91)):
        if is_riveted:
            scene.dome(x, y, 4, 5.5, _FASTENER[0])
        else:
            scene.upright(x, y, (4, 4.7), (6.5, 6.5), _FASTENER)
            scene.upright(x, y, (4.7, 8.7), (4.8, 4.8), _FASTENER, sides=6)
            scene.upright(x, y, (8.7, 11.5), (2.2, 2.2), _FASTENER)


_DRAW: dict[str, Callable[[Scene], None]] = {
    "web-to-flange-weld": _web_to_flange,
    "butt-weld": partial(_butt_weld, from_both_sides=True),
    "one-sided-butt-weld": partial(_butt_weld, from_both_sides=False),
    "stiffener": _stiffener,
    "stud": _stud,
    "short-gusset": partial(_face_gusset, is_long=False),
    "long-gusset": partial(_face_gusset, is_long=True),
    "edge-gusset": _edge_gusset,
    "cover-plate-end": _cover_plate_end,
    "fillet-weld-root": _load_carrying_fillet,
    "bolted-joint": partial(_splice, is_riveted=False),
    "riveted-joint": partial(_splice, is_riveted=True),
}


def _add_stress_arrow(scene: Scene, tail_x: float, tip_x: float) -> None:
    """Add an arrow along the middle of the stressed plate."""
    (tail, y), (tip, _) = scene.on_page([(x, _BREADTH / 2, -_THICKNESS / 2) for x in (tail_x, tip_x)])
    neck = tip + np.sign(tail - tip) * 7
    scene.drawing.add([(tail, y), (neck, y)], pen=Pen(BLACK, 1.6))
    scene.drawing.add([(tip, y), (neck, y - 3), (neck, y + 3)], fill=BLACK)


def detail_drawing(name: str, width: float = WIDTH) -> Drawing:
    """The picture of the detail that `detail.kind` names, in the middle of a drawing `width` points wide."""
    drawing = Drawing("detail", choice_label("detail.kind", name), _CAPTION, _PICTURE_HEIGHT, width)
    scene = Scene(drawing, origin=(width / 2 - 73, 64))
    _add_stress_arrow(scene, -6, -32)
    _DRAW[name](scene)
    _add_stress_arrow(scene, _LENGTH + 8, _LENGTH + 34)
    return drawing


def detail_pictures() -> list[DetailPicture]:
    """Every detail that a scenario can name, with its words and its picture."""
    return [
        DetailPicture(name, choice_label("detail.kind", name), detail_drawing(name, _PICTURE_WIDTH)) for name in _DRAW
    ]
