"""The line charts that a member's type or the bond supplies."""

import re
from itertools import cycle

import numpy as np

from reports.figures.drawing import COLOURS, Drawing, Pen
from reports.figures.graph import CIRCLE, DIAMOND, TRIANGLE, Axis, Graph
from simulate.results.member import Chart

_DASHES = ((), (5, 2), (7, 2, 1.5, 2), (1.5, 2))


def chart(chart: Chart) -> Drawing | None:
    """A line or a set of points for each series, or None if no value can be drawn."""
    data = chart.data[chart.data["y"] > 0] if chart.log_y else chart.data
    if not np.isfinite(data["y"]).any():
        return None
    graph = Graph(Axis(chart.x_label), Axis(chart.y_label, log=chart.log_y))
    colours = cycle(COLOURS)
    dashes = cycle(_DASHES)
    markers = cycle((CIRCLE, DIAMOND, TRIANGLE))
    message_by_english = {name: name for name in chart.series}
    for english, rows in data.groupby("series", sort=False):
        label = message_by_english.get(str(english), str(english))
        if label in chart.markers or len(rows) == 1:
            graph.points(rows["x"], rows["y"], next(colours), label, next(markers))
        else:
            graph.line(rows["x"], rows["y"], Pen(next(colours), dash=next(dashes)), label)
    file_name = re.sub(r"[^a-z0-9]+", "-", chart.name.lower())
    return graph.drawing(file_name, chart.title, chart.caption, 195 + 6 * data["series"].nunique())
