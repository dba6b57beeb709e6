"""The chart of a histogram as it was read."""

import numpy as np
import pandas as pd

from simulate.facts.findings import sentences
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.results.member import Chart
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.records import duration_words
from simulate.traffic.pulses import Bins

# More different ranges than this, as in a list of single cycles, are drawn in so many classes.
_MOST_BARS = 100
# The bars stand on this share of the smallest count, since a logarithmic axis has no zero.
_FOOT = 0.5
_COUNTS = Message("histogram-chart.counts", "Counted cycles")


def histogram_chart(bins: Bins, load: Histogram, name: str) -> Chart:
    """Return the chart of the counts in the file `name`. A class is a bar, and a single range an upright line."""
    bounds_mpa, counts = _bars(bins)
    foot = np.full(counts.size, _FOOT * counts.min())
    # Axes: bar, corner
    x_mpa = bounds_mpa[:, [0, 0, 1, 1]]
    y = np.column_stack([foot, counts, counts, foot])
    return Chart(
        name="histogram",
        title=Message("histogram-chart.title", "{name} as it was read", name=name),
        caption=_caption(bins, load),
        x_label=Message("histogram-chart.range", "Stress range (MPa)"),
        y_label=Message("histogram-chart.cycles", "Cycles"),
        data=pd.DataFrame({"series": _COUNTS, "x": x_mpa.ravel(), "y": y.ravel()}),
        series=[_COUNTS],
        log_y=True,
    )


def _bars(bins: Bins) -> tuple[FloatArray, FloatArray]:
    """Return the bounds in MPa of each bar, with the axes bar and side, and the cycles in it."""
    has_cycles = bins.counts > 0
    half_widths_mpa = 0.0 if bins.widths_mpa is None else bins.widths_mpa / 2
    row_bounds_mpa = np.column_stack([bins.ranges_mpa - half_widths_mpa, bins.ranges_mpa + half_widths_mpa])
    bounds_mpa, bar_of_row = np.unique(row_bounds_mpa[has_cycles], axis=0, return_inverse=True)
    if len(bounds_mpa) <= _MOST_BARS:
        return bounds_mpa, np.bincount(bar_of_row.ravel(), bins.counts[has_cycles]).astype(np.float64)
    span_mpa = (0.0, float(bins.ranges_mpa[has_cycles].max()))
    counts, edges_mpa = np.histogram(bins.ranges_mpa, _MOST_BARS, span_mpa, weights=bins.counts)
    return np.column_stack([edges_mpa[:-1], edges_mpa[1:]])[counts > 0], counts[counts > 0]


def _caption(bins: Bins, load: Histogram) -> Message:
    """Return the caption, with the number of cycles, the time that they are taken to cover, and any means."""
    extent = Message(
        "histogram-chart.extent",
        "The file holds {cycles:,.10g} cycles, which are taken to cover {duration}.",
        cycles=bins.counts.sum(),
        duration=duration_words(24 * load.covered_days),
    )
    if bins.means_mpa is None:
        return extent
    means_mpa = bins.means_mpa[bins.counts > 0]
    means = Message(
        "histogram-chart.means",
        "Their means lie between {lowest_mpa:.3g} and {highest_mpa:.3g} MPa.",
        lowest_mpa=means_mpa.min(),
        highest_mpa=means_mpa.max(),
    )
    return sentences(extent, means)
