"""Lines of ever smaller layouts, along which a search can move from one that passes."""

import math

from simulate.design.layout import GRID_MM, LONGEST_STEP_MM, Layout, Room


def with_size(layout: Layout, size: str, value_mm: int) -> Layout:
    """The layout with one of its sizes changed."""
    return layout._replace(**{size: value_mm})


def shrinking(layout: Layout, size: str, least_mm: int) -> list[Layout]:
    """The layouts that are smaller in one size only, down to `least_mm`."""
    values_mm = range(getattr(layout, size) - GRID_MM, least_mm - 1, -GRID_MM)
    return [with_size(layout, size, value_mm) for value_mm in values_mm]


def tapering(layout: Layout, room: Room, top_share: float) -> list[Layout]:
    """The layouts with ever longer steps and an ever shorter top.

    The top gives `top_share` of what the steps gain, and the whole length the rest. More than half saves CFRP.
    """
    line: list[Layout] = []
    if layout.steps == 1:
        return line
    for step_mm in range(layout.step_mm + GRID_MM, LONGEST_STEP_MM + 1, GRID_MM):
        gained_mm = 2 * (layout.steps - 1) * (step_mm - layout.step_mm)
        top_length_mm = layout.top_length_mm - GRID_MM * math.ceil(top_share * gained_mm / GRID_MM)
        tapered = layout._replace(step_mm=step_mm, top_length_mm=top_length_mm)
        if top_length_mm < room.least_top_length_mm or tapered.length_mm > room.length_mm:
            break
        line.append(tapered)
    return line


def just_under(smallest: Layout, area_mm2: float, length_mm: float) -> Layout | None:
    """A layout with the plies, steps and width of `smallest`, and just less than this area of ply.

    Its whole length is as near to `length_mm` as its steps allow. None if even `smallest` has too much.
    """
    if smallest.ply_area_mm2 >= area_mm2:
        return None
    mean_length_mm = GRID_MM * (math.ceil(area_mm2 / (smallest.plies * smallest.width_mm * GRID_MM)) - 1)
    if smallest.steps == 1:
        return smallest._replace(top_length_mm=mean_length_mm)
    step_count = smallest.steps - 1
    wanted_steps = math.ceil((length_mm - mean_length_mm) / (step_count * GRID_MM))
    most_steps = (mean_length_mm - smallest.top_length_mm) // (step_count * GRID_MM)
    step_mm = min(GRID_MM * max(min(wanted_steps, most_steps), 1), LONGEST_STEP_MM)
    return smallest._replace(step_mm=step_mm, top_length_mm=mean_length_mm - step_count * step_mm)
