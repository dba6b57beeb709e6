"""Takes out of a band the pulses that close exactly their own cycle, as counting them would show nothing."""

import numpy as np

from simulate.assessment.response import Response
from simulate.compiled.kernels import kernel
from simulate.engines.temperature import TemperatureCurve
from simulate.inputs import BoolArray, FloatArray, IntArray
from simulate.traffic.events.arrivals import Events


def warm_side(response: Response) -> float:
    """1 if warmth stresses the detail in the same direction as a positive live stress, -1 if against it, or else 0."""
    return float(np.sign(response.thermal_stress_mpa_per_c * response.live_stress_factor))


def without_closed_pulses(events: Events, temperature: TemperatureCurve, ends_h: IntArray, side: float) -> Events:
    """The events that can change a count, in any member whose `warm_side` is `side`. No stress may be negative.

    Between two turns of the temperature, a pulse with as high a one on its uphill side closes a cycle of its own
    size, however strong the thermal stress is. No other cycle changes if it is taken out.
    """
    _, _, met_c, turns_before = temperature.turns(events.times_h, ends_h)
    heights_mpa = events.factors * events.shapes.highest[events.shape]
    has_more_points = np.diff(events.shapes.bounds)[events.shape] > 1
    is_highest = np.empty(heights_mpa.size, np.bool_)
    _mark_highest_from_uphill(side * met_c, turns_before, heights_mpa, is_highest)
    return events.where(np.flatnonzero(is_highest | has_more_points))


@kernel()
def _mark_highest_from_uphill(levels: FloatArray, stretch: IntArray, heights: FloatArray, marks: BoolArray) -> None:
    """Mark each event that is higher than all others on its uphill side within its `stretch`.

    Within a stretch the `levels` only rise or only fall. Its first and its last event are always marked.
    """
    first = 0
    while first < heights.size:
        last = first
        while last + 1 < heights.size and stretch[last + 1] == stretch[first]:
            last += 1
        start, step = (last, -1) if levels[last] > levels[first] else (first, 1)
        highest_so_far = -1.0
        for place in range(last - first + 1):
            event = start + step * place
            marks[event] = heights[event] > highest_so_far
            highest_so_far = max(highest_so_far, heights[event])
        marks[first] = True
        marks[last] = True
        first = last + 1
