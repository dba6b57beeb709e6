"""The kernels that add events to the thermal stress in time, and write the history to be counted."""

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.inputs import BoolArray, FloatArray, IntArray

# The stress at 0 C, that for one degree, and the factor on live stress
Terms = tuple[float, float, float]


@kernel()
def count_points(shape: IntArray, bounds: IntArray) -> int:
    total = 0
    for own in shape:
        total += bounds[np.uint64(own + 1)] - bounds[np.uint64(own)]
    return total


@kernel(inner=True)
def _write_event(
    points: FloatArray, first: int, last: int, level: float, scale: float, out: FloatArray, written: int
) -> int:
    """Write an event that starts from `level`, and its return there; return the new `written`."""
    at, point, one = np.uint64(written), np.uint64(first), np.uint64(1)
    # Most events have one point, which this spares the setting up of a loop.
    out[at], out[at + one] = level + scale * points[point], level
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
    """Write the total stress, and in `ends` where each period stops in it.

    The events go in first, and then the thermal turns in the gaps. Taking them in order of time would mispredict.
    `shifts` comes with a zero for each turn, and one more.
    """
    at_zero_mpa, mpa_per_c, live_factor = terms
    written = first = shift = np.int64(0)
    for period in range(ends.size):
        for event in range(np.uint64(first), np.uint64(event_ends[period])):
            own, before = np.uint64(shape[event]), turns_before[event]
            total[np.uint64(before + written)] = level = at_zero_mpa + mpa_per_c * met_c[event]
            start, stop, scale = bounds[own], bounds[own + np.uint64(1)], live_factor * factors[event]
            written = _write_event(points, start, stop, level, scale, total, before + written + 1) - before
            shifts[np.uint64(before)] = written
        ends[period], first = turn_ends[period] + written, event_ends[period]
    for turn in range(turns_c.size):
        shift = max(shift, shifts[turn])
        total[np.uint64(turn + shift)] = at_zero_mpa + mpa_per_c * turns_c[turn]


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
    """Write the bare live stress, and in `ends` where each period stops in it."""
    written = first = np.int64(0)
    for period in range(ends.size):
        live[written] = 0.0
        written += 1
        for event in range(np.uint64(first), np.uint64(event_ends[period])):
            own = shape[event]
            written = _write_event(points, bounds[own], bounds[own + 1], np.float64(0), factors[event], live, written)
        ends[period], first = written, event_ends[period]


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
    `closed` receive the bare range, the bare mean, the count, and the strengthened range and mean.
    """
    at_zero_mpa, mpa_per_c, live_factor = terms
    first = last = 0
    found = np.uint64(0)
    hour = 0
    for period in range(ends_h.size):
        while hour < ends_h[period]:
            while last < times_h.size and times_h[np.uint64(last)] < hour + 1:
                last += 1
            level = at_zero_mpa + mpa_per_c * temperature_c[hour]
            slope = mpa_per_c * (temperature_c[min(hour + 1, temperature_c.size - 1)] - temperature_c[hour])
            start, step = (last - 1, -1) if slope * live_factor > 0 else (first, 1)
            record = -1.0
            # A period's history stops at the foot of its last event, which the open residue needs.
            final = np.uint64(last - 1 if hour + 1 == ends_h[period] else times_h.size)
            for place in range(last - first):
                event = np.uint64(start + step * place)
                own = np.uint64(shape[event])
                height = factors[event] * highest[own]
                keep[event] = height > record or event == final or bounds[own + np.uint64(1)] - bounds[own] > 1
                if keep[event]:
                    record = max(record, height)
                    continue
                closed[0, found], closed[1, found], closed[2, found] = height, 0.5 * height, 1.0
                closed[3, found] = abs(live_factor) * height
                closed[4, found] = level + slope * (times_h[event] - hour) + 0.5 * live_factor * height
                found += np.uint64(1)
            first = last
            hour += 1
        closed_ends[period] = found
