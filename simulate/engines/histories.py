"""The kernels that add events to the thermal stress in time, and write the history to be counted."""

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.inputs import BoolArray, FloatArray, IntArray

# The stress at 0 C, that for one degree, and the factor on live stress
Terms = tuple[float, float, float]


@kernel()
def count_points(shape: IntArray, bounds: IntArray) -> int:
    """The number of turning points of all events. Event i has the shape `shape[i]`, delimited by `bounds`."""
    total = 0
    for event_shape in shape:
        total += bounds[np.uint64(event_shape + 1)] - bounds[np.uint64(event_shape)]
    return total


@kernel(inner=True)
def _write_event(
    points: FloatArray, first: int, last: int, level: float, scale: float, out: FloatArray, written: int
) -> int:
    """Write one event into the history `out` from index `written`, and return the index after it.

    The event is `level` plus `scale` times `points[first:last]`, and then a return to `level`.
    """
    at = np.uint64(written)
    point = np.uint64(first)
    one = np.uint64(1)
    # Most events have one point, which this spares the setting up of a loop.
    out[at] = level + scale * points[point]
    out[at + one] = level
    if last > first + 1:
        for step in range(one, np.uint64(last - first)):
            out[at + step] = level + scale * points[point + step]
        out[at + np.uint64(last - first)] = level
    return written + last - first + 1


@kernel()
def write_total(
    turns_c: FloatArray,
    turn_ends: IntArray,
    met_c: FloatArray,
    turns_before: IntArray,
    terms: Terms,
    shape: IntArray,
    factors: FloatArray,
    points: FloatArray,
    bounds: IntArray,
    event_ends: IntArray,
    shifts: IntArray,
    total: FloatArray,
    ends: IntArray,
) -> None:
    """Write the history of total stress in MPa into `total`, and into `ends` where each period stops in it.

    The first four arguments are the temperature's `Turns`. Event i is the `points` of shape `shape[i]` times
    `factors[i]`, and `event_ends` says where each period stops among the events.

    The events go in first, and then the thermal turns in the gaps. Taking them in order of time would mispredict.
    `shifts` comes with a zero for each turn, and one more. It gathers how many points of events precede each turn.
    """
    at_zero_mpa, mpa_per_c, live_factor = terms
    event_points = np.int64(0)
    first_event = np.int64(0)
    for period in range(ends.size):
        for event in range(np.uint64(first_event), np.uint64(event_ends[period])):
            event_shape = np.uint64(shape[event])
            earlier_turns = turns_before[event]
            level_mpa = at_zero_mpa + mpa_per_c * met_c[event]
            total[np.uint64(earlier_turns + event_points)] = level_mpa
            start = bounds[event_shape]
            stop = bounds[event_shape + np.uint64(1)]
            scale = live_factor * factors[event]
            after = _write_event(points, start, stop, level_mpa, scale, total, earlier_turns + event_points + 1)
            event_points = after - earlier_turns
            shifts[np.uint64(earlier_turns)] = event_points
        ends[period] = turn_ends[period] + event_points
        first_event = event_ends[period]
    shift = np.int64(0)
    for turn in range(turns_c.size):
        shift = max(shift, shifts[turn])
        total[np.uint64(turn + shift)] = at_zero_mpa + mpa_per_c * turns_c[turn]


@kernel()
def combine(temperature_c: FloatArray, live_mpa: FloatArray, terms: Terms, total: FloatArray) -> None:
    """Write into `total` the stress in MPa at each temperature and bare live stress."""
    at_zero_mpa, mpa_per_c, live_factor = terms
    for point in range(total.size):
        total[point] = at_zero_mpa + mpa_per_c * temperature_c[point] + live_factor * live_mpa[point]


@kernel()
def write_live(
    shape: IntArray,
    factors: FloatArray,
    points: FloatArray,
    bounds: IntArray,
    event_ends: IntArray,
    live: FloatArray,
    ends: IntArray,
) -> None:
    """Write the history of bare live stress in MPa into `live`, and into `ends` where each period stops in it.

    Event i is the `points` of shape `shape[i]` times `factors[i]`, and `event_ends` says where each period stops
    among the events.
    """
    written = np.int64(0)
    first_event = np.int64(0)
    for period in range(ends.size):
        live[written] = 0.0
        written += 1
        for event in range(np.uint64(first_event), np.uint64(event_ends[period])):
            start = bounds[shape[event]]
            stop = bounds[shape[event] + 1]
            written = _write_event(points, start, stop, np.float64(0), factors[event], live, written)
        ends[period] = written
        first_event = event_ends[period]


@kernel()
def sift(
    temperature_c: FloatArray,
    terms: Terms,
    times_h: FloatArray,
    shape: IntArray,
    factors: FloatArray,
    highest: FloatArray,
    bounds: IntArray,
    ends_h: IntArray,
    keep: BoolArray,
    closed: FloatArray,
    closed_ends: IntArray,
) -> None:
    """Find the single pulses that close a cycle of their own size, for events that never dip below zero.

    Within an hour the thermal stress is straight. A pulse with as high a one on its uphill side is such a
    cycle, with or without temperature, and no other cycle changes if it is taken out. The rows of
    `closed` receive the bare range, the bare mean, the count, and the strengthened range and mean, in MPa.
    `closed_ends` receives where each period stops in them, and `keep` whether each event must still be counted.
    """
    at_zero_mpa, mpa_per_c, live_factor = terms
    # The events of the current hour are those from `first` to `last`.
    first = 0
    last = 0
    closed_count = np.uint64(0)
    hour = 0
    for period in range(ends_h.size):
        while hour < ends_h[period]:
            while last < times_h.size and times_h[np.uint64(last)] < hour + 1:
                last += 1
            level = at_zero_mpa + mpa_per_c * temperature_c[hour]
            slope = mpa_per_c * (temperature_c[min(hour + 1, temperature_c.size - 1)] - temperature_c[hour])
            # The hour's events are visited from its uphill end.
            start, step = (last - 1, -1) if slope * live_factor > 0 else (first, 1)
            highest_so_far = -1.0
            # A period's history stops at the foot of its last event, which the open residue needs.
            final = np.uint64(last - 1 if hour + 1 == ends_h[period] else times_h.size)
            for place in range(last - first):
                event = np.uint64(start + step * place)
                event_shape = np.uint64(shape[event])
                height = factors[event] * highest[event_shape]
                keep[event] = (
                    height > highest_so_far
                    or event == final
                    or bounds[event_shape + np.uint64(1)] - bounds[event_shape] > 1
                )
                if keep[event]:
                    highest_so_far = max(highest_so_far, height)
                    continue
                closed[0, closed_count] = height
                closed[1, closed_count] = 0.5 * height
                closed[2, closed_count] = 1.0
                closed[3, closed_count] = abs(live_factor) * height
                closed[4, closed_count] = level + slope * (times_h[event] - hour) + 0.5 * live_factor * height
                closed_count += np.uint64(1)
            first = last
            hour += 1
        closed_ends[period] = closed_count
