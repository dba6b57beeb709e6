"""Lines as the table of a chart."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray

POINTS_PER_SERIES = 120


def _points_to_keep(y: FloatArray) -> IntArray:
    """The indices of at most `POINTS_PER_SERIES` points: both ends, and the lowest and highest of each stretch."""
    indices = np.arange(len(y))
    if len(y) <= POINTS_PER_SERIES:
        return indices
    stretches = np.array_split(indices, POINTS_PER_SERIES // 2 - 1)
    lowest = [stretch[y[stretch].argmin()] for stretch in stretches]
    highest = [stretch[y[stretch].argmax()] for stretch in stretches]
    return np.unique([0, *lowest, *highest, len(y) - 1])


def chart_data(series: Mapping[Message, tuple[FloatArray, FloatArray]]) -> pd.DataFrame:
    """Named (x, y) lines as a table with the columns series, x and y. Long lines are thinned, but keep their peaks."""
    frames = []
    for name, (x, y) in series.items():
        kept = _points_to_keep(y)
        frames.append(pd.DataFrame({"series": name, "x": x[kept], "y": y[kept]}))
    return pd.concat(frames, ignore_index=True)
