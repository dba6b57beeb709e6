"""Draws groups of trucks that are on the influence line together, with the rare and severe ones made common.

Each group is drawn in one of several styles: as real traffic forms them, or with heavy trucks that reach the line's
peak at nearly the same moment. Its weight is its density in real traffic over its density in all styles together
(Veach and Guibas, 1995, the balance heuristic), so that the groups serve for any flow.
"""

import math
from typing import NamedTuple

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.inputs import FloatArray, IntArray

# Each truck takes four numbers of its group's point in the lattice.
_NUMBERS_PER_TRUCK = 4


class Styles(NamedTuple):
    """The ways in which groups are drawn. Each array has the styles along its first axis."""

    groups: IntArray
    # Trucks for each metre that traffic moves
    flows_per_m: FloatArray
    # The share of trucks that are aimed at the peak of the one before
    aimed: FloatArray
    # [style, lane]: where that peak lies on the lane's line
    peaks_m: FloatArray
    # [style, lane or truck]: cumulative chances, and the logarithm of each chance over the real one
    lane_ranks: FloatArray
    lane_logs: FloatArray
    truck_ranks: FloatArray
    truck_logs: FloatArray


class Geometry(NamedTuple):
    """The lengths that decide when trucks meet."""

    # Of each truck: from its first axle to its last, and to the centre of its load
    lengths_m: FloatArray
    centres_m: FloatArray
    line_m: float
    # Least clear distance in a lane
    gap_m: float
    # Half of the aimed trucks miss by less than this.
    miss_m: float


class Groups(NamedTuple):
    """Group i is the trucks `bounds[i] : bounds[i + 1]`."""

    bounds: IntArray
    # How far traffic moves while the group crosses
    lengths_m: FloatArray
    # Logarithm of how densely the styles drew such groups
    log_densities: FloatArray
    # Of each truck: which one it is, its lane, and when it enters
    trucks: IntArray
    lanes: IntArray
    arrivals_m: FloatArray


@kernel(inner=True)
def _search(ranks: FloatArray, style: int, rank: float) -> int:
    """The first index at which the style's row of cumulative `ranks` is above `rank`, by bisection."""
    low = 0
    high = ranks.shape[1] - 1
    while low < high:
        middle = (low + high) >> 1
        if ranks[style, middle] <= rank:
            low = middle + 1
        else:
            high = middle
    return low


@kernel(inner=True)
def _draw_gap(rank: float, flow: float, aimed: float, aim_m: float, miss_m: float, room_m: float) -> float:
    """The gap in m to the next truck, from 0 to `room_m`, for a uniform number `rank`.

    The share `aimed` of gaps follows a Cauchy distribution about `aim_m` with the half-width `miss_m`. The others are
    exponential, as in real traffic with `flow` trucks a metre.
    """
    if rank < aimed:
        start = math.atan(-aim_m / miss_m)
        end = math.atan((room_m - aim_m) / miss_m)
        return aim_m + miss_m * math.tan(start + rank / aimed * (end - start))
    return -math.log1p((rank - aimed) / (1 - aimed) * math.expm1(-flow * room_m)) / flow


@kernel(inner=True)
def _gap_density(gap_m: float, flow: float, aimed: float, aim_m: float, miss_m: float, room_m: float) -> float:
    """The probability density, for each metre, with which `_draw_gap` gives `gap_m` for the same arguments."""
    density = (aimed - 1) * flow * math.exp(-flow * gap_m) / math.expm1(-flow * room_m)
    if aimed:
        angle = math.atan((room_m - aim_m) / miss_m) + math.atan(aim_m / miss_m)
        density += aimed * miss_m / (angle * (miss_m**2 + (gap_m - aim_m) ** 2))
    return density


@kernel(inner=True)
def _draw_group(
    styles: Styles, geometry: Geometry, style: int, point: int, lattice: FloatArray, groups: Groups, group: int,
    logs: FloatArray, lane_free_m: FloatArray,
) -> None:  # fmt: skip
    """Draw one group of two trucks or more in a style into `groups`, and add its log density in each style to `logs`.

    The fractional parts of `point` times a row of `lattice` are a truck's four uniform numbers. They pick the truck,
    its lane, its gap, and whether another follows.
    """
    first = groups.bounds[group]
    slot = first
    # When the latest truck came, before any holding back, and when the line is next empty
    came_m = 0.0
    clear_m = 0.0
    while True:
        steps = lattice[slot - first]
        truck = _search(styles.truck_ranks, style, point * steps[0] % 1)
        lane = _search(styles.lane_ranks, style, point * steps[1] % 1)
        room_m = clear_m - came_m
        gap_m = 0.0
        if slot > first:
            # The gap at which both trucks' loads would be centred on the same place of their lines
            level_m = groups.arrivals_m[slot - 1] - came_m
            level_m += geometry.centres_m[groups.trucks[slot - 1]] - geometry.centres_m[truck]
            lane_ahead = groups.lanes[slot - 1]
            aim_m = level_m + styles.peaks_m[style, lane_ahead] - styles.peaks_m[style, lane]
            flow = styles.flows_per_m[style]
            gap_m = _draw_gap(point * steps[2] % 1, flow, styles.aimed[style], aim_m, geometry.miss_m, room_m)
            for other in range(logs.size):
                aim_m = level_m + styles.peaks_m[other, lane_ahead] - styles.peaks_m[other, lane]
                flow = styles.flows_per_m[other]
                density = _gap_density(gap_m, flow, styles.aimed[other], aim_m, geometry.miss_m, room_m)
                # A second truck always follows, and a later one only by chance.
                chance_to_follow = -math.expm1(-flow * room_m) if slot > first + 1 else 1.0
                logs[other] += math.log(density * chance_to_follow)
        for other in range(logs.size):
            logs[other] += styles.truck_logs[other, truck] + styles.lane_logs[other, lane]
        came_m += gap_m
        groups.trucks[slot] = truck
        groups.lanes[slot] = lane
        # A truck that comes too close behind another is held back, as in `passages.form_groups`.
        groups.arrivals_m[slot] = max(came_m, lane_free_m[lane])
        rear_m = groups.arrivals_m[slot] + geometry.lengths_m[truck]
        lane_free_m[lane] = rear_m + geometry.gap_m
        clear_m = max(clear_m, rear_m + max(geometry.line_m, geometry.gap_m))
        slot += 1
        none_follows = point * steps[3] % 1 < math.exp(-styles.flows_per_m[style] * (clear_m - came_m))
        if (none_follows and slot > first + 1) or slot - first == lattice.shape[0]:
            break
    for other in range(logs.size):
        logs[other] -= styles.flows_per_m[other] * (clear_m - came_m)
    groups.bounds[group + 1] = slot
    groups.lengths_m[group] = clear_m


@kernel()
def _draw_groups(
    styles: Styles, geometry: Geometry, lattice: FloatArray, groups: Groups, logs: FloatArray, lane_free_m: FloatArray
) -> bool:
    """Fill `groups` and `logs` (axes group and style), style by style. False if there is too little room."""
    group = np.int64(0)
    for style in range(styles.groups.size):
        for point in range(group + 1, group + 1 + styles.groups[style]):
            if groups.bounds[group] + lattice.shape[0] > groups.trucks.size:
                return False
            for lane in range(lane_free_m.size):
                lane_free_m[lane] = 0.0
            _draw_group(styles, geometry, style, point, lattice, groups, group, logs[group], lane_free_m)
            group += 1
    return True


def _lattice_steps(size: int) -> FloatArray:
    """`size` steps whose multiples, less their whole parts, fill a cube more evenly than random numbers do.

    The first are square roots of primes (Richtmyer). Only the first few dimensions matter, so the rest are random.
    """
    roots = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 41, 43, 47, 53, 59]) % 1
    return np.append(roots, np.random.default_rng(0).random(size))[:size]


def draw_groups(styles: Styles, geometry: Geometry, most_trucks: int) -> Groups:
    """Draw the groups of every style, none with more than `most_trucks`. The same arguments give the same groups."""
    lattice = _lattice_steps(most_trucks * _NUMBERS_PER_TRUCK).reshape(most_trucks, -1)
    group_count = int(styles.groups.sum())
    lane_free_m = np.empty(styles.peaks_m.shape[1])
    # The number of trucks is not known beforehand, so the room for them grows until it is enough.
    room = 8 * group_count + most_trucks
    while True:
        groups = Groups(
            bounds=np.zeros(group_count + 1, np.int64),
            lengths_m=np.empty(group_count),
            log_densities=np.empty(group_count),
            trucks=np.empty(room, np.int64),
            lanes=np.empty(room, np.int64),
            arrivals_m=np.empty(room),
        )
        logs = np.tile(np.log(styles.groups), (group_count, 1))
        if _draw_groups(styles, geometry, lattice, groups, logs, lane_free_m):
            break
        room *= 4
    # The densities of all styles are added, with the largest taken out so that none overflows.
    largest = logs.max(axis=1)
    groups.log_densities[:] = largest + np.log(np.exp(logs - largest[:, None]).sum(axis=1))
    used = slice(groups.bounds[-1])
    return groups._replace(trucks=groups.trucks[used], lanes=groups.lanes[used], arrivals_m=groups.arrivals_m[used])
