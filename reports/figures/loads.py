"""Figures of a load: its sizes, or its vehicles and their influence line."""

import numpy as np

from reports.figures.drawing import BLACK, BLUE, GREY, THIN, VERMILION, WIDTH, Drawing, Pen, box
from reports.figures.graph import Axis, Graph
from reports.key_words import unit_words
from reports.wording import plain, sentences
from simulate.facts.messages import Message
from simulate.results.worked import AxleSheet, LoadSheet

_HEIGHT = 150
_ROW_HEIGHT = 34
_MOST_VEHICLES = 6
# Counts that differ by more than this are drawn on a logarithmic axis.
_WIDE_RATIO = 300


def sizes(name: str, sheet: LoadSheet) -> Drawing | None:
    """A histogram of a load's stress ranges, or None if it has only one."""
    if len(sheet.classes) < 2:
        return None
    lows_mpa, highs_mpa, per_day = np.transpose(sheet.classes)
    # An exact range has no width of its own, and is given one.
    half_width_mpa = min(0.35 * np.diff(highs_mpa).min(), highs_mpa.max() / 40)
    widening_mpa = np.where(lows_mpa == highs_mpa, half_width_mpa, 0)
    gap_mpa = 0.05 * (highs_mpa - lows_mpa)
    is_logarithmic = sheet.is_counted and per_day.max() > _WIDE_RATIO * per_day.min()
    foot = per_day.min() / 3 if is_logarithmic else 0
    x_axis = Axis(Message("figure.range-as-given", "Stress range, as given (MPa)"), 0)
    graph = Graph(x_axis, Axis(Message("figure.cycles-a-day", "Cycles a day"), foot, log=is_logarithmic))
    graph.boxes(lows_mpa - widening_mpa + gap_mpa, highs_mpa + widening_mpa - gap_mpa, foot, per_day, BLUE)
    caption = ""
    if not widening_mpa.any():
        caption = Message("figure.class-width", "In classes of {width} MPa.", width=plain(highs_mpa[0] - lows_mpa[0]))
    return graph.drawing("load-sizes", name, caption, _HEIGHT)


def vehicles(name: str, sheet: AxleSheet) -> Drawing:
    """The first few vehicles, one under another, with a bar for each axle."""
    shown = sheet.vehicles[:_MOST_VEHICLES]
    captions = [Message("figure.axles-caption", "Axle loads and spacings, to scale.")]
    if len(shown) < sheet.kinds:
        captions.append(Message("figure.first-kinds", "The first {shown} kinds.", shown=len(shown)))
    drawing = Drawing("load-axles", name, sentences(*captions), max(_ROW_HEIGHT * len(shown) + 6, 90))
    longest_m = max(sum(vehicle.spacings_m) for vehicle in shown)
    heaviest_axle_kn = max(max(vehicle.axle_loads_kn) for vehicle in shown)
    points_per_m = (WIDTH - 16) / max(longest_m, 10)
    points_per_kn = 15 / heaviest_axle_kn
    for row, vehicle in enumerate(shown, 1):
        y = _ROW_HEIGHT * row
        axles_x = 8 + points_per_m * np.cumsum([0, *vehicle.spacings_m])
        size = Message(
            "figure.vehicle",
            "{name}: {weight} kN over {length} m",
            name=vehicle.name,
            weight=plain(sum(vehicle.axle_loads_kn)),
            length=plain(sum(vehicle.spacings_m), 3),
        )
        drawing.write(6, y - 23, size, "start")
        drawing.add([(axles_x[0] - 3, y), (axles_x[-1] + 3, y)], pen=Pen(GREY, 1))
        half_width = 1.5 if axles_x.size < 20 else 0.4
        bars = [
            box(x - half_width, x + half_width, y - points_per_kn * load_kn, y)
            for x, load_kn in zip(axles_x, vehicle.axle_loads_kn, strict=True)
        ]
        drawing.add(*bars, fill=VERMILION)
    return drawing


def influence_line(sheet: AxleSheet) -> Drawing:
    """The influence line, with the axles of the vehicle that is worked through."""
    effect = Message("figure.effect-of-1-kn", "{unit} for 1 kN", unit=unit_words(sheet.unit))
    graph = Graph(Axis(Message("figure.load-position", "Position of the load (m)")), Axis(effect))
    graph.band(sheet.positions_m, 0, sheet.ordinates, BLUE, opacity=0.15)
    graph.level(0, THIN)
    graph.line(sheet.positions_m, sheet.ordinates, Pen(BLUE))
    positions_m = [position_m for position_m, _ in sheet.placed_axles]
    ordinates = np.interp(positions_m, sheet.positions_m, sheet.ordinates)
    for position_m, ordinate in zip(positions_m, ordinates, strict=True):
        graph.line(position_m, [0, ordinate], Pen(VERMILION, 0.8))
    graph.points(positions_m, ordinates, BLACK)
    caption = Message(
        "figure.placed-axles", "{vehicle:capital}, with its axles where their effect is largest.", vehicle=sheet.placed
    )
    return graph.drawing("influence-line", Message("figure.influence-line", "Influence line"), caption, _HEIGHT + 20)
