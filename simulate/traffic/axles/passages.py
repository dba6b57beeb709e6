"""Stress as axles cross an influence line.

The line is straight between its points, so the stress is straight in time and can turn only when an axle
meets a point. The kernel steps from one such meeting to the next, and never through time.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.axles.influence import Line
from simulate.traffic.events.shapes import Shapes

# Least clear distance between trucks in one lane
GAP_M = 5.0


class Road(NamedTuple):
    """Each lane's influence line, as met by its trucks: positions and the change of slope at each."""

    positions_m: FloatArray  # (lanes, points)
    kinks: FloatArray  # (lanes, points)
    peak: float  # the largest ordinate, without its sign


class Axles(NamedTuple):
    """The axles of all vehicle classes. Those of class i are at `bounds[i] : bounds[i + 1]`."""

    bounds: IntArray
    behind_front_m: FloatArray
    loads_kn: FloatArray


class Vehicles(NamedTuple):
    """Vehicles in order of arrival. An arrival is given in m, as its time multiplied by the common speed."""

    arrivals_m: FloatArray
    kinds: IntArray
    # What multiplies the class's axle loads
    factors: FloatArray
    lanes: IntArray


class _Queue(NamedTuple):
    """The axles of one group, in the order in which they enter the line."""

    entries_m: FloatArray
    loads_kn: FloatArray
    lanes: IntArray
    # The point of the line that each meets next, and when
    points: IntArray
    next_m: FloatArray


@kernel()
def _form_groups(axles: Axles, vehicles: Vehicles, line_m: float, lane_free_m: FloatArray, bounds: IntArray) -> int:
    """Write into `bounds` the first truck of each group that shares the line, and return the number of groups.

    A truck too close behind another in its lane is held back, which changes `vehicles.arrivals_m`.
    """
    arrivals_m, kinds, _, lanes = vehicles
    groups = 0
    # When the line is next empty
    clear_m = -np.inf
    for truck in range(arrivals_m.size):
        if arrivals_m[truck] >= clear_m:
            bounds[groups] = truck
            groups += 1
        arrivals_m[truck] = max(arrivals_m[truck], lane_free_m[lanes[truck]])
        rear_m = arrivals_m[truck] + axles.behind_front_m[axles.bounds[kinds[truck] + 1] - 1]
        lane_free_m[lanes[truck]] = rear_m + GAP_M
        clear_m = max(clear_m, rear_m + max(line_m, GAP_M))
    bounds[groups] = arrivals_m.size
    return groups


def form_groups(road: Road, axles: Axles, vehicles: Vehicles) -> IntArray:
    """Return the index of the first truck in each group that shares the line, and then the number of trucks.

    A truck too close behind another in its lane is held back, which changes `vehicles.arrivals_m`.
    """
    bounds = np.empty(vehicles.kinds.size + 1, np.int64)
    lane_free_m = np.full(len(road.kinks), -np.inf)
    line_m = road.positions_m[0, -1]
    groups = _form_groups(axles, vehicles, line_m, lane_free_m, bounds)
    return bounds[: groups + 1]


@kernel(inner=True)
def _line_up(axles: Axles, vehicles: Vehicles, first: int, last: int, queue: _Queue) -> tuple[int, float]:
    """Fill the queue with the axles of vehicles `first` to `last`. Return their number and their total load in kN."""
    entries_m, loads_kn, lanes, points, next_m = queue
    size = 0
    total_kn = 0.0
    for vehicle in range(first, last):
        kind = vehicles.kinds[vehicle]
        for axle in range(axles.bounds[kind], axles.bounds[kind + 1]):
            entry_m = vehicles.arrivals_m[vehicle] - vehicles.arrivals_m[first] + axles.behind_front_m[axle]
            load_kn = vehicles.factors[vehicle] * axles.loads_kn[axle]
            # An insertion sort: axles that enter later move up by one.
            slot = size
            while slot and entries_m[slot - 1] > entry_m:
                entries_m[slot] = entries_m[slot - 1]
                loads_kn[slot] = loads_kn[slot - 1]
                lanes[slot] = lanes[slot - 1]
                slot -= 1
            entries_m[slot] = entry_m
            loads_kn[slot] = load_kn
            lanes[slot] = vehicles.lanes[vehicle]
            size += 1
            total_kn += load_kn
    for axle in range(size):
        next_m[axle] = entries_m[axle]
        points[axle] = 0
    return size, total_kn


@kernel(inner=True)
def _write_turns(road: Road, queue: _Queue, size: int, noise: float, turns: FloatArray, written: int) -> int:
    """Move the queue's `size` axles over the line, and write each stress at which it turns by more than `noise`.

    They go into `turns` from the index `written`. The index after the last one is returned.
    """
    entries_m, loads_kn, lanes, points, next_m = queue
    one = np.uint64(1)
    last_point = np.uint64(road.kinks.shape[1] - 1)
    stress = slope = here_m = extreme = direction = 0.0
    # Only the axles from `oldest` to `waiting` can be the next to meet a point of the line.
    oldest = np.uint64(0)
    waiting = one
    for _ in range(size * road.kinks.shape[1]):
        while next_m[oldest] == np.inf:
            oldest += one
        due = oldest
        due_m = np.inf
        for axle in range(oldest, waiting):
            due = np.uint64(axle) if next_m[axle] < due_m else due
            due_m = min(due_m, next_m[axle])
        # The next axle in line can be due only once this one has entered.
        waiting += np.uint64(due + one == waiting and waiting < np.uint64(size))
        lane = np.uint64(lanes[due])
        point = np.uint64(points[due])
        stress += slope * (due_m - here_m)
        here_m = due_m
        slope += loads_kn[due] * road.kinks[lane, point]
        points[due] += 1
        next_m[due] = entries_m[due] + road.positions_m[lane, point + one] if point < last_point else np.inf

        if direction * (stress - extreme) > 0:
            extreme = stress
        elif abs(stress - extreme) > noise:
            if direction:
                turns[written] = extreme if abs(extreme) > noise else 0.0
                written += 1
            direction = 1.0 if stress > extreme else -1.0
            extreme = stress
    return written


@kernel()
def _cross(
    road: Road,
    axles: Axles,
    vehicles: Vehicles,
    firsts: IntArray,
    lasts: IntArray,
    queue: _Queue,
    turns: FloatArray,
    bounds: IntArray,
) -> bool:
    """Write the turning points of each group's crossing into `turns` and `bounds`. False if `turns` is too small."""
    for group in range(firsts.size):
        size, total_kn = _line_up(axles, vehicles, firsts[group], lasts[group], queue)
        if bounds[group] + size * road.kinks.shape[1] >= turns.size:
            return False
        # Rounding must not turn a level stretch into tiny cycles, and a shape is never empty.
        turns[bounds[group]] = 0.0
        written = _write_turns(road, queue, size, 1e-9 * total_kn * road.peak, turns, bounds[group])
        bounds[group + 1] = max(written, bounds[group] + 1)
    return True


def road_of(line: Line, lanes: Sequence[tuple[str, float]]) -> Road:
    """The road whose lanes cross this line. A lane is its direction and the member's share of its load."""
    lines = [line if direction == "forward" else line.reversed() for direction, _ in lanes]
    shares = np.array([share for _, share in lanes], np.float64)
    slopes = np.array([np.diff(lane_line.ordinates) / np.diff(lane_line.positions_m) for lane_line in lines])
    kinks = shares[:, None] * np.diff(slopes, prepend=0.0, append=0.0)
    peak = np.abs(line.ordinates).max() * np.abs(shares).max()
    return Road(np.array([lane_line.positions_m for lane_line in lines]), kinks, float(peak))


def crossings(road: Road, axles: Axles, vehicles: Vehicles, firsts: IntArray, lasts: IntArray) -> Shapes:
    """One shape of stress for the crossing of each group of vehicles `firsts[i] : lasts[i]`."""
    group_sizes = lasts - firsts
    most_axles = group_sizes.max(initial=0) * np.diff(axles.bounds).max()
    queue = _Queue(
        entries_m=np.empty(most_axles),
        loads_kn=np.empty(most_axles),
        lanes=np.empty(most_axles, np.int64),
        points=np.empty(most_axles, np.int64),
        next_m=np.empty(most_axles),
    )
    bounds = np.zeros(firsts.size + 1, np.int64)
    # The number of turns is not known beforehand, so the room for them grows until it is enough.
    turns = np.empty(12 * int(group_sizes.sum()) + most_axles * road.kinks.shape[1] + 1)
    while not _cross(road, axles, vehicles, firsts, lasts, queue, turns, bounds):
        turns = np.empty(4 * turns.size)
    return Shapes(turns[: bounds[-1]], bounds)


def each_alone(road: Road, axles: Axles) -> Shapes:
    """The shape of stress as each class crosses by itself in each lane. Its index is class * lanes + lane."""
    lane_count = len(road.kinks)
    class_count = axles.bounds.size - 1
    indices = np.arange(class_count * lane_count)
    kinds, lanes = np.divmod(indices, lane_count)
    vehicles = Vehicles(np.zeros(indices.size), kinds, np.ones(indices.size), lanes)
    return crossings(road, axles, vehicles, indices, indices + 1)
