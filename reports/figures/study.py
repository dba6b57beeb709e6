"""Figures of a sweep, chosen by its shape."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from reports import study, study_table, wording
from reports.figures.bars import BarSeries, at, ranked_bars
from reports.figures.colour_scale import ColourScale
from reports.figures.drawing import BLUE, COLOURS, DOTTED, Drawing, Heading, Pen, box, wrapped
from reports.figures.graph import TRIANGLE, Axis, Graph
from reports.language import say
from reports.measures import KNOWN, Measure
from reports.result import Result
from reports.study_data import StudyPoint
from simulate.facts.messages import Message

MOST_BARS = 20
_MOST_CURVES = 6
_MOST_LABELLED_COLUMNS = 5
_MOST_LABELLED_ROWS = 10
_MOST_MEMBER_MEASURES = 4
_DASHES = ((), (5, 2.5), (7, 2, 1.5, 2), (1.5, 2))


class _SweptKey(NamedTuple):
    """A key that has more than one value in the study's table."""

    column: str
    label: str
    is_numeric: bool
    value_count: int


class _Layout(NamedTuple):
    """One way to draw a measure across the cases."""

    name: str
    # Takes the measure, its ceiling and the heading
    draw: Callable[[Measure, float, Heading], Drawing]
    caption: str = ""


def ceiling(result: Result, measure: Measure) -> float:
    """The largest value of a measure that is drawn where it lies: the horizon for a life, and otherwise infinity."""
    if not measure.is_life:
        return np.inf
    simulated_years = [point.monte_carlo.years for point in study.points_of(result) if point.monte_carlo]
    return wording.horizon_years(max(simulated_years, default=0))


def beyond_horizon(horizon_years: float) -> Message:
    return Message(
        "figure.beyond-horizon",
        "Lives of over {horizon:,.0f} years are beyond the horizon, and drawn at it.",
        horizon=horizon_years,
    )


def short_text(value: float, top: float) -> str:
    """A value in few characters. One above `top` is only said to be so."""
    if value > top:
        return f">{top:,.0f}"
    return wording.number(value, 3 if 10 <= value < 1000 else 2)


def _of_member(result: Result) -> dict[str, Measure]:
    """The member's own figures, by their columns."""
    return {item.key: Measure(item.key, item.label, item.unit) for item in result.member_sheet.quantities}


def has_values(table: pd.DataFrame, column: str) -> bool:
    return column in table and bool(table[column].notna().any())


def chosen_measures(result: Result, table: pd.DataFrame) -> list[Measure]:
    """The measures that the user chose, as far as the study's table has them."""
    known = _of_member(result) | KNOWN
    columns = result.sweep.show if result.sweep else []
    return [known.get(column, Measure(column, column)) for column in columns if has_values(table, column)]


def measures(result: Result, table: pd.DataFrame) -> list[Measure]:
    """What the study compares: the user's choice, or lives, or else the member's figures that vary."""
    points = study.points_of(result)
    if chosen := chosen_measures(result, table):
        return chosen
    if any(point.monte_carlo for point in points):
        life = KNOWN["design_life_years" if "design_life_years" in table else "with_thermal_life_p50_years"]
        if not (table[life.column] <= ceiling(result, life)).any():
            life = KNOWN["with_thermal_damage_per_year"]
        candidates = [life, KNOWN["damage_increase_percent"]]
    elif study.has_lives(points):
        candidates = [KNOWN["superposition_life_years"], KNOWN["superposition_damage_increase"]]
    else:
        candidates = _varying_in_member(result, table)[:_MOST_MEMBER_MEASURES]
    candidates.append(KNOWN["bond_fatigue_use"])
    return [measure for measure in candidates if has_values(table, measure.column)]


def _varying_in_member(result: Result, table: pd.DataFrame) -> list[Measure]:
    """The member's figures that differ between the cases, other than those that were swept."""
    figures = [*_of_member(result).values(), KNOWN["live_stress_factor"], KNOWN["thermal_stress_mpa_per_c"]]
    swept = {key.rpartition(".")[2] for key in study.swept_keys(study.points_of(result))}
    return [
        measure
        for measure in figures
        if measure.column in table and measure.column not in swept and table[measure.column].nunique() > 1
    ]


def comparisons(result: Result) -> list[Drawing]:
    """A drawing of each measure: curves along a numeric key, a heat map over two keys, or else ranked bars."""
    table = study_table.frame(result)
    layout = _layout(result, table)
    drawings = []
    for measure in measures(result, table):
        top = ceiling(result, measure)
        caption = layout.caption
        if (table[measure.column] > top).any():
            caption = wording.sentences(caption, beyond_horizon(top))
        drawings.append(layout.draw(measure, top, Heading(layout.name, measure.title, caption)))
    return drawings


def _layout(result: Result, table: pd.DataFrame) -> _Layout:
    """The way of drawing that suits the keys that vary."""
    points = study.points_of(result)
    table = table.copy()
    keys = []
    for column in study.swept_keys(points):
        if table[column].nunique() <= 1:
            continue
        is_numeric = pd.api.types.is_numeric_dtype(table[column])
        if not is_numeric:
            table[column] = [say(study.value_text(point, column)) for point in points]
        keys.append(_SweptKey(column, study.key_label(result, column), is_numeric, table[column].nunique()))
    # Last comes the best key for the x axis: numeric, with the most values.
    keys.sort(key=lambda key: (key.is_numeric, key.value_count))
    is_grid = not study.is_named(points)
    if is_grid and len(keys) == 1 and keys[0].is_numeric:
        return _Layout("study-curves", partial(_curves, table, None, keys[0]))
    if not is_grid or len(keys) != 2:
        return _ranking(points, table)
    first, last = keys
    if last.is_numeric and first.value_count <= _MOST_CURVES:
        caption = Message("figure.curve-for-each", "A curve for each value of: {name}.", name=first.label)
        return _Layout("study-curves", partial(_curves, table, first, last), caption)
    # The key with more values runs down the page, where its labels have room.
    if first.value_count < last.value_count:
        return _Layout("study-heat-map", partial(_heat_map, table, last, first))
    return _Layout("study-heat-map", partial(_heat_map, table, first, last))


def _ranking(points: list[StudyPoint], table: pd.DataFrame) -> _Layout:
    """Bars for the first cases, in the order of the note's table. `table` has a row for each point."""
    row_by_identity = {id(point): row for row, point in enumerate(points)}
    shown = study.listed(points)[:MOST_BARS]
    rows = table.iloc[[row_by_identity[id(point)] for point in shown]]
    names = [point.name or wording.with_commas(study.value_text(point, key) for key in point.values) for point in shown]
    caption = ""
    if len(shown) < len(points):
        caption = Message(
            "figure.worst-cases",
            "The worst {shown} of {total:,}, as in the table.",
            shown=len(shown),
            total=len(points),
        )
    return _Layout("study-ranking", partial(_bars, rows, names), caption)


def _bars(table: pd.DataFrame, names: list[str], measure: Measure, top: float, heading: Heading) -> Drawing:
    """A bar for each row of the table, no longer than `top`."""
    values = table[measure.column]
    bars = BarSeries(values.clip(upper=top).to_numpy(), BLUE)
    return ranked_bars(heading, measure.label, names, [bars], [short_text(value, top) for value in values])


def _curves(
    table: pd.DataFrame, curve_key: _SweptKey | None, x_key: _SweptKey, measure: Measure, top: float, heading: Heading
) -> Drawing:
    """The measure along `x_key`, with a curve for each value of `curve_key`. A value above `top` is drawn at it."""
    all_x = table[x_key.column]
    all_y = table[measure.column].clip(upper=top)
    x_is_log = bool(0 < 50 * all_x.min() < all_x.max())
    y_is_log = bool(0 < 100 * all_y.min() < all_y.max())
    y_low = 0 if all_y.min() >= 0 and not y_is_log else None
    graph = Graph(Axis(x_key.label, log=x_is_log), Axis(measure.label, y_low, log=y_is_log))
    groups = list(table.groupby(curve_key.column, sort=False)) if curve_key else [("", table)]
    for index, (value, rows) in enumerate(groups):
        rows = rows.sort_values(x_key.column)
        colour = COLOURS[index]
        # What is beyond the horizon is not joined to the curve, whose slope up to it is not shown.
        is_beyond = rows[measure.column] > top
        x = rows[x_key.column]
        y = rows[measure.column].mask(is_beyond)
        graph.line(x, y, Pen(colour, dash=_DASHES[index % len(_DASHES)]), str(value))
        graph.points(x, y, colour)
        graph.points(x[is_beyond], top, colour, sides=TRIANGLE)
    if (table[measure.column] > top).any():
        graph.level(top, DOTTED, Message("figure.horizon", "Horizon"))
    return graph.drawing(*heading)


def _cell_axis(label: str, values: list[object], most_ticks: int, characters: int) -> Axis:
    """An axis with a cell of width 1 for each value. A few cells get a tick of at most `characters`."""
    step = math.ceil(len(values) / most_ticks)
    ticks = {place + 0.5: wrapped(str(values[place]), characters, 1) for place in range(0, len(values), step)}
    return Axis(label, 0, len(values), ticks=ticks)


def _heat_map(
    table: pd.DataFrame, row_key: _SweptKey, column_key: _SweptKey, measure: Measure, top: float, heading: Heading
) -> Drawing:
    """A coloured cell for each pair of values, with its figure if there is room."""
    grid = table.groupby([row_key.column, column_key.column], sort=False)[measure.column].first().unstack(sort=False)
    if row_key.is_numeric:
        grid = grid.sort_index(axis="index")
    if column_key.is_numeric:
        grid = grid.sort_index(axis="columns")
    characters_per_column = 40 // min(len(grid.columns), _MOST_LABELLED_COLUMNS)
    graph = Graph(
        _cell_axis(column_key.label, list(grid.columns), _MOST_LABELLED_COLUMNS, characters_per_column),
        _cell_axis(row_key.label, list(grid.index), _MOST_LABELLED_ROWS, 16),
    )
    drawing = graph.drawing(*heading)
    values = grid.to_numpy(dtype=float)
    has_room = len(grid) <= _MOST_LABELLED_ROWS and len(grid.columns) <= _MOST_LABELLED_COLUMNS
    # From zero, so that a small difference does not look like a large one.
    scale = ColourScale(min(np.nanmin(values), 0), min(np.nanmax(values), top), measure.more_is_better)
    for (row, column), value in np.ndenumerate(values):
        left, bottom = at(drawing, graph, column, row)
        right, upper = at(drawing, graph, column + 1, row + 1)
        if not np.isnan(value):
            drawing.add(box(left, right, upper, bottom), fill=scale.colour(min(value, top)))
        if has_room:
            x = (left + right) / 2
            y = (upper + bottom) / 2
            drawing.add(box(x - 16, x + 16, y - 5.5, y + 5.5), fill="white", opacity=0.85)
            drawing.write(x, y, short_text(value, top))
    scale.add_below(drawing, measure.label)
    return drawing
