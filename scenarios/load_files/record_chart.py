"""The chart of a gauge record as it was read, with its suspect readings marked."""

import numpy as np
import pandas as pd

from scenarios.load_files.survey import Survey
from simulate.facts.findings import sentences
from simulate.facts.messages import Message
from simulate.inputs import FloatArray, IntArray
from simulate.results.member import Chart
from simulate.traffic.measured.records import duration_words
from simulate.traffic.measured.suspects import Fault, Runs, numbered
from simulate.traffic.measured.units import Unit, unit_name

_STRETCHES = 300
_MOST_MARKS = 40
_RECORD = Message("record-chart.readings", "Readings")
_MARKS: dict[Fault, Message] = {
    "missing": Message("record-chart.missing", "No number"),
    "code": Message("record-chart.code", "Error code"),
    "spike": Message("record-chart.spike", "Spike"),
    "clipped": Message("record-chart.clipped", "Clipped"),
    "dead": Message("record-chart.dead", "Dead gauge"),
}


def record_chart(survey: Survey, subject: str, unit: Unit | None) -> Chart:
    """Return the chart of a record in its own unit, before anything is dropped from it."""
    numbers, readings = _outline(survey)
    series = {_RECORD: (numbers, readings)}
    for fault, runs in survey.suspects.items():
        marked = _some_of(runs)
        values = survey.spool.at(marked)
        # A reading without a number is marked on the line of its neighbours.
        series[_MARKS[fault]] = (marked, np.where(np.isnan(values), np.interp(marked, numbers, readings), values))
    x_label, x_per_reading = _time_axis(survey)
    frames = [pd.DataFrame({"series": name, "x": x_per_reading * x, "y": y}) for name, (x, y) in series.items()]
    return Chart(
        name="record",
        title=Message("record-chart.title", "{name} as it was read", name=subject),
        caption=_caption(survey),
        x_label=x_label,
        y_label=Message("record-chart.reading", "Reading ({unit})", unit=unit_name(unit or "mpa")),
        data=pd.concat(frames, ignore_index=True),
        series=list(series),
        markers=list(series)[1:],
    )


def _outline(survey: Survey) -> tuple[IntArray, FloatArray]:
    """Return the number and the value of the lowest and the highest reading of each stretch, in order."""
    stretch_size = survey.spool.size // _STRETCHES + 1
    extremes: dict[int, list[tuple[float, int]]] = {}
    for first, piece in numbered(survey.spool.pieces):
        for start in range(-(first % stretch_size), piece.size, stretch_size):
            offset = max(start, 0)
            part = piece[offset : start + stretch_size]
            if np.isnan(part).all():
                continue
            candidates = extremes.setdefault((first + start) // stretch_size, [])
            for index in (int(np.nanargmin(part)), int(np.nanargmax(part))):
                candidates.append((float(part[index]), first + offset + index))
    kept = [pick(candidates)[1] for candidates in extremes.values() for pick in (min, max)]
    numbers = np.unique(kept)
    return numbers, survey.spool.at(numbers)


def _some_of(runs: Runs) -> IntArray:
    """Return the numbers of up to `_MOST_MARKS` readings, spread evenly among those of the runs."""
    ends = np.cumsum(runs.lengths)
    chosen = np.unique(np.linspace(0, ends[-1] - 1, _MOST_MARKS).round().astype(np.int64))
    run = np.searchsorted(ends, chosen, "right")
    return np.asarray(runs.stops[run] - (ends[run] - chosen))


def _time_axis(survey: Survey) -> tuple[Message, float]:
    """Return the label of the horizontal axis, and the length of one reading on it."""
    if survey.timing is None:
        return Message("record-chart.number", "Number of the reading"), 1.0
    step_s = survey.timing.step_s
    if survey.spool.size * step_s < 7200:
        return Message("record-chart.seconds", "Recorded time (s)"), step_s
    return Message("record-chart.hours", "Recorded time (h)"), step_s / 3600


def _caption(survey: Survey) -> Message:
    """Return the caption, with the column, the number of readings and their duration."""
    count = survey.spool.size
    hours = survey.hours_of(count)
    if hours is None:
        extent = Message(
            "record-chart.untimed",
            '{count:,} readings of "{heading}", without times.',
            count=count,
            heading=survey.heading,
        )
    else:
        extent = Message(
            "record-chart.timed",
            '{count:,} readings of "{heading}" over {duration}. Any gaps in time are left out.',
            count=count,
            heading=survey.heading,
            duration=duration_words(hours),
        )
    if count <= 2 * _STRETCHES:
        return extent
    return sentences(extent, Message("record-chart.thinned", "The line is thinned, but keeps the peaks."))
