"""A small picture for each job that the page starts from. They have no words."""

from collections.abc import Callable

import numpy as np

from reports.figures.drawing import BLUE, GREEN, GREY, ORANGE, THIN, VERMILION, Drawing, Pen, box

_STEEL = "#c9cfd6"


def _repair(drawing: Drawing) -> None:
    drawing.add(box(5, 135, 24, 36), fill=_STEEL, pen=THIN)
    drawing.add(box(60, 80, 24, 28), box(62, 78, 33, 36), fill=VERMILION)
    for step in range(3):
        left = 20 + 14 * step
        right = 120 - 14 * step
        plies = box(left, right, 20 - 4 * step, 24 - 4 * step), box(left, right, 36 + 4 * step, 40 + 4 * step)
        drawing.add(*plies, fill=BLUE, pen=Pen("#ffffff", 0.6))


def _wheels(drawing: Drawing, places: tuple[float, ...], y: float) -> None:
    turn = np.linspace(0, 2 * np.pi, 12)
    drawing.add(*(np.column_stack([x + 3 * np.cos(turn), y + 3 * np.sin(turn)]) for x in places), fill="#333333")


def _road(drawing: Drawing) -> None:
    drawing.add(box(5, 135, 34, 43), fill=_STEEL, pen=THIN)
    drawing.add(*([(x, 43), (x - 4, 51), (x + 4, 51)] for x in (8, 48, 92, 132)), fill=GREY)
    drawing.add(box(45, 83, 10, 28), box(85, 96, 16, 28), fill=BLUE)
    _wheels(drawing, (52, 60, 90), 31)


def _survey(drawing: Drawing) -> None:
    heights = (44, 35, 25, 17, 11, 6, 3)
    drawing.add(*(box(22 + 14 * bar, 34 + 14 * bar, 52 - height, 52) for bar, height in enumerate(heights)), fill=BLUE)
    drawing.add([(18, 5), (18, 52), (124, 52)], pen=THIN)


def _railway(drawing: Drawing) -> None:
    drawing.add(box(22, 66, 28, 44), box(69, 113, 28, 44), fill=BLUE)
    _wheels(drawing, (30, 58, 77, 105), 46)
    bottom = [(6.0 + 32 * joint, 50.0) for joint in range(5)]
    top = [(22.0 + 32 * joint, 10.0) for joint in range(4)]
    drawing.add(bottom, top, sorted(bottom + top), pen=Pen(GREY, 2))


def _crack(drawing: Drawing) -> None:
    drawing.add(box(15, 125, 10, 50), fill=_STEEL, pen=THIN)
    drawing.add([(70, 50), (72, 44), (68, 39), (71, 33), (69, 27)], pen=Pen("#d00000", 2))


def _inventory(drawing: Drawing) -> None:
    for row, colour in enumerate((VERMILION, ORANGE, GREEN, GREEN)):
        top = 8 + 12 * row
        drawing.add(box(15, 45, top, top + 8), fill=_STEEL)
        drawing.add(box(50, 65 + 20 * row, top, top + 8), fill=colour)


def _temperature(drawing: Drawing) -> None:
    x = np.linspace(8, 132, 250)
    seasons_and_days = 16 * np.sin((x - 8) / 10) + 5 * np.sin(1.5 * x)
    drawing.add([(8, 30), (132, 30)], pen=THIN)
    drawing.add(np.column_stack([x, 30 - seasons_and_days]), pen=Pen(VERMILION, 1))


_DRAW: dict[str, Callable[[Drawing], None]] = {
    "repair": _repair,
    "road": _road,
    "survey": _survey,
    "railway": _railway,
    "crack": _crack,
    "inventory": _inventory,
    "temperature": _temperature,
}


def job_picture(name: str) -> Drawing:
    """The picture of the job with this name."""
    drawing = Drawing(name, "", "", height=58, width=140)
    _DRAW[name](drawing)
    return drawing
