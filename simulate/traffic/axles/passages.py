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
    """Of vehicle class i at `bounds[i] : bounds[i + 1]`."""

    bounds: IntArray
    behind_front_m: FloatArray
    loads_kn: FloatArray


class Vehicles(NamedTuple):
    """In order of arrival, which is time multiplied by the common speed."""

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
    arrivals_m, kinds, _, lanes = vehicles
    groups, clear_m = 0, -np.inf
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
    """The bounds of each group of trucks that are on the line together. One too close behind another is held back."""
    bounds, lane_free_m = np.empty(vehicles.kinds.size + 1, np.int64), np.full(len(road.kinks), -np.inf)
    return bounds[: _form_groups(axles, vehicles, road.positions_m[0, -1], lane_free_m, bounds) + 1]


@kernel(inner=True)
def _line_up(axles: Axles, vehicles: Vehicles, first: int, last: int, queue: _Queue) -> tuple[int, float]:
    """Fill the queue; return the number of axles and their load."""
    entries_m, loads_kn, lanes, points, next_m = queue
    size, total_kn = 0, 0.0
    for vehicle in range(first, last):
        kind = vehicles.kinds[vehicle]
        for axle in range(axles.bounds[kind], axles.bounds[kind + 1]):
            at_m = vehicles.arrivals_m[vehicle] - vehicles.arrivals_m[first] + axles.behind_front_m[axle]
            slot, load_kn = size, vehicles.factors[vehicle] * axles.loads_kn[axle]
            while slot and entries_m[slot - 1] > at_m:
                entries_m[slot], loads_kn[slot], lanes[slot] = entries_m[slot - 1], loads_kn[slot - 1], lanes[slot - 1]
                slot -= 1
            entries_m[slot], loads_kn[slot], lanes[slot] = at_m, load_kn, vehicles.lanes[vehicle]
            size, total_kn = size + 1, total_kn + load_kn
    for axle in range(size):
        next_m[axle], points[axle] = entries_m[axle], 0
    return size, total_kn


@kernel(inner=True)
def _write_turns(road: Road, queue: _Queue, size: int, noise: float, turns: FloatArray, found: int) -> int:
    """Move the queue over the line, and write where the stress turns by more than `noise`; return the new `found`."""
    entries_m, loads_kn, lanes, points, next_m = queue
    last_point, one = np.uint64(road.kinks.shape[1] - 1), np.uint64(1)
    stress = slope = here_m = extreme = direction = 0.0
    oldest, waiting = np.uint64(0), one
    for _ in range(size * road.kinks.shape[1]):
        while next_m[oldest] == np.inf:
            oldest += one
        due, due_m = oldest, np.inf
        for axle in range(oldest, waiting):
            due, due_m = np.uint64(axle) if next_m[axle] < due_m else due, min(due_m, next_m[axle])
        # The next axle in line can be due only once this one has entered.
        waiting += np.uint64(due + one == waiting and waiting < np.uint64(size))
        lane, point = np.uint64(lanes[due]), np.uint64(points[due])
        stress, here_m = stress + slope * (due_m - here_m), due_m
        slope += loads_kn[due] * road.kinks[lane, point]
        points[due] += 1
        next_m[due] = entries_m[due] + road.positions_m[lane, point + one] if point < last_point else np.inf

        if direction * (stress - extreme) > 0:
            extreme = stress
        elif abs(stress - extreme) > noise:
            if direction:
                turns[found] = extreme if abs(extreme) > noise else 0.0
                found += 1
            direction, extreme = 1.0 if stress > extreme else -1.0, stress
    return found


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
    """Write each group's turning points as a shape; False if `turns` is too small."""
    for group in range(firsts.size):
        size, total_kn = _line_up(axles, vehicles, firsts[group], lasts[group], queue)
        if bounds[group] + size * road.kinks.shape[1] >= turns.size:
            return False
        # Rounding must not turn a level stretch into tiny cycles, and a shape is never empty.
        turns[bounds[group]] = 0.0
        found = _write_turns(road, queue, size, 1e-9 * total_kn * road.peak, turns, bounds[group])
        bounds[group + 1] = max(found, bounds[group] + 1)
    return True


def road_of(line: Line, lanes: Sequence[tuple[str, float]]) -> Road:
    """For lanes given as their direction and the share of their load that the member carries."""
    lines = [line if direction == "forward" else line.reversed() for direction, _ in lanes]
    shares = np.array([share for _, share in lanes], np.float64)
    slopes = np.array([np.diff(own.ordinates) / np.diff(own.positions_m) for own in lines])
    kinks = shares[:, None] * np.diff(slopes, prepend=0.0, append=0.0)
    peak = np.abs(line.ordinates).max() * np.abs(shares).max()
    return Road(np.array([own.positions_m for own in lines]), kinks, float(peak))


def crossings(road: Road, axles: Axles, vehicles: Vehicles, firsts: IntArray, lasts: IntArray) -> Shapes:
    """The stress as each group of vehicles `firsts[i] : lasts[i]` crosses."""
    bounds, most = np.zeros(firsts.size + 1, np.int64), (lasts - firsts).max(initial=0) * np.diff(axles.bounds).max()
    queue = _Queue(np.empty(most), np.empty(most), np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most))
    room = 12 * int((lasts - firsts).sum()) + most * road.kinks.shape[1] + 1
    while not _cross(road, axles, vehicles, firsts, lasts, queue, turns := np.empty(room), bounds):
        room *= 4
    return Shapes(turns[: bounds[-1]], bounds)


def each_alone(road: Road, axles: Axles) -> Shapes:
    """The crossing of each class by itself: in every lane, and then the next class."""
    each = np.arange((axles.bounds.size - 1) * len(road.kinks))
    kinds, lanes = np.divmod(each, len(road.kinks))
    return crossings(road, axles, Vehicles(np.zeros(each.size), kinds, np.ones(each.size), lanes), each, each + 1)
