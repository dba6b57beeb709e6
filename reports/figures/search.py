"""The figure of a search for a value that meets a target."""

import numpy as np
import pandas as pd

from reports.figures.drawing import BLACK, BLUE, DOTTED, GREY, VERMILION, Drawing, Pen
from reports.figures.graph import CIRCLE, DIAMOND, TRIANGLE, Axis, Graph
from reports.key_words import capital
from reports.measures import labelled
from reports.study_data import SolveResult
from simulate.facts.messages import Message

MEETS_TARGET = Message("figure.meets-target", "Meets the target")


def values_tried(search: SolveResult) -> Drawing:
    """What each value that was tried achieves, against the target."""
    tried = search.trials.sort_values("value")
    # Far above the target the measure no longer matters, and a life there is no forecast.
    top = max(5 * abs(search.target), 1.0) if search.target else np.inf
    values = tried["value"]
    achieved = tried["achieved"].astype(float)
    meets = tried["meets_target"].astype(bool)
    is_off_scale = (achieved.isna() & meets) | (achieved > top)
    graph = Graph(Axis(labelled(search.key_words or search.key, search.unit)), Axis(capital(search.measure)))
    graph.line(values, achieved.mask(is_off_scale), Pen(GREY, 1))
    drawn_at = achieved.mask(is_off_scale, top)

    def add_points(rows: "pd.Series[bool]", colour: str, sides: int, label: str) -> None:
        graph.points(values[rows], drawn_at[rows], colour, label, sides)

    add_points(meets & ~is_off_scale, BLUE, CIRCLE, MEETS_TARGET)
    add_points(~meets & ~is_off_scale, VERMILION, DIAMOND, Message("figure.misses-target", "Misses it"))
    add_points(meets & is_off_scale, BLUE, TRIANGLE, Message("figure.above-scale", "Above the scale"))
    add_points(
        ~meets & is_off_scale, VERMILION, TRIANGLE, Message("figure.above-but-misses", "Above the scale, but misses")
    )
    graph.level(search.target, DOTTED, Message("figure.target", "Target"))
    label = Message("figure.solution", "Solution") if search.reached else Message("figure.best-found", "Best found")
    graph.upright(search.value, Pen(BLACK, 1, (4, 3)), label)
    caption = Message("figure.search-caption", "Each point is one value that was tried.")
    return graph.drawing("solve-trials", Message("figure.search", "The search"), caption)
