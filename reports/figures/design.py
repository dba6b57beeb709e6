"""The dimensioned drawing of a designed repair."""

from reports.figures.drawing import BLUE, GREY, THIN, WIDTH, Drawing, Pen, box
from reports.wording import plain
from simulate.facts.messages import Message
from simulate.results.design import DesignOption

_LEFT = 14.0
_RIGHT = 2 * WIDTH - 70.0
# Above the stack, for the dimensions of its steps
_HEADROOM = 28.0
_STEEL_DEPTH = 14.0
_STACK_HEIGHT = 56.0
_THICKEST_STEP = 12.0
_STEEL_TOP_TO_PLAN = 56.0
_PLAN_DEPTH = 34.0
_TICK = 3.0
# The steps of one end take at least this share of the drawing, and so does the top.
_LEAST_SHARE = 0.2
_WHITE = Pen("#ffffff", 0.6)


def _length(length_mm: float | None) -> str:
    return plain(length_mm, 6)


def _level_dimension(drawing: Drawing, left: float, right: float, y: float, text: str) -> None:
    """Add a horizontal dimension line with its ticks, and its text above it."""
    ticks = [[(x, y - _TICK), (x, y + _TICK)] for x in (left, right)]
    drawing.add([(left, y), (right, y)], *ticks, pen=THIN)
    drawing.write((left + right) / 2, y - 7, text)


def _upright_dimension(drawing: Drawing, x: float, top: float, bottom: float, text: str) -> None:
    """Add a vertical dimension line with its ticks, and its text to its right."""
    ticks = [[(x - _TICK, y), (x + _TICK, y)] for y in (top, bottom)]
    drawing.add([(x, top), (x, bottom)], *ticks, pen=THIN)
    drawing.write(x + 6, (top + bottom) / 2, text, "start")


def repair_drawing(option: DesignOption) -> Drawing:
    """One face's stack from the side and from above, with its sizes in mm."""
    assert option.length_mm is not None
    assert option.ply_thickness_mm is not None
    title = Message("design.drawing", "The repair, from the side and from above")
    caption = Message(
        "design.drawing-caption",
        "Sizes are in mm, and the drawing is not to scale. It shows the stack on one face. "
        "The width is that over all faces together.",
    )
    if option.end_distance_mm is not None:
        caption = Message(
            "design.drawing-caption-of-girder",
            "Sizes are in mm, and the drawing is not to scale. It shows the bottom flange upside down.",
        )
    if not option.found:
        title = Message("design.drawing-of-nearest", "The nearest repair, which FAILS, from the side and from above")
    step_height = min(_STACK_HEIGHT / option.steps, _THICKEST_STEP)
    steel_top = _HEADROOM + option.steps * step_height
    plan_top = steel_top + _STEEL_TOP_TO_PLAN
    drawing = Drawing("repair", title, caption, height=plan_top + _PLAN_DEPTH + 8, width=2 * WIDTH)
    start = _LEFT + 20
    end = _RIGHT - 20
    top_mm = option.cuts[-1].length_mm
    end_share = 0.0
    if option.steps > 1:
        true_share = (option.length_mm - top_mm) / (2 * option.length_mm)
        end_share = min(max(true_share, _LEAST_SHARE), (1 - _LEAST_SHARE) / 2)
    end_length = end_share * (end - start)
    step_length = end_length / max(option.steps - 1, 1)

    drawing.add(box(_LEFT, _RIGHT, steel_top, steel_top + _STEEL_DEPTH), fill=GREY, opacity=0.45)
    drawing.write((start + end) / 2, steel_top + _STEEL_DEPTH / 2, Message("design.drawing-steel", "Steel"))
    drawing.add(box(_LEFT, _RIGHT, plan_top - 5, plan_top + _PLAN_DEPTH + 5), fill=GREY, opacity=0.45)
    for step in range(option.steps):
        left = start + step * step_length
        right = end - step * step_length
        bottom = steel_top - step * step_height
        drawing.add(box(left, right, bottom - step_height, bottom), fill=BLUE, pen=_WHITE)
        drawing.add(box(left, right, plan_top, plan_top + _PLAN_DEPTH), fill=BLUE, pen=_WHITE)

    stack_top = steel_top - option.steps * step_height
    _level_dimension(drawing, start, end, steel_top + _STEEL_DEPTH + 20, _length(option.length_mm))
    if option.steps > 1:
        steps_text = f"{option.steps - 1} × {_length(option.step_mm)}"
        _level_dimension(drawing, start, start + end_length, stack_top - 10, steps_text)
        _level_dimension(drawing, start + end_length, end - end_length, stack_top - 10, _length(top_mm))
        _level_dimension(drawing, end - end_length, end, stack_top - 10, steps_text)
    _upright_dimension(drawing, _RIGHT + 6, stack_top, steel_top, f"{option.plies} × {option.ply_thickness_mm:g}")
    _upright_dimension(drawing, _RIGHT + 6, plan_top, plan_top + _PLAN_DEPTH, _length(option.width_mm))
    return drawing
