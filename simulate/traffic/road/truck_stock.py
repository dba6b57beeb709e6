"""The stock of a stream of trucks: lone crossings and meetings, worked out once and reweighted for any flow."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simulate.inputs import BoolArray, FloatArray, IntArray
from simulate.traffic.axles import passages
from simulate.traffic.events.shapes import Shapes, join_shapes
from simulate.traffic.events.stock import Catalogue, Stock
from simulate.traffic.road import meetings
from simulate.traffic.road.truck_table import TruckTable


class _Style(NamedTuple):
    """A way to draw meetings. Occupancy is the mean number of trucks on the line."""

    share: float
    occupancy: float
    aimed: float
    # A truck's rank is a uniform number to this power, so 1 gives real traffic and more gives heavier.
    heaviness: float


class _Order(NamedTuple):
    """So many groups that are drawn in one style, aimed at the line's highest (1) or lowest (-1) point."""

    style: _Style
    sign: int
    groups: float


_USUAL_STYLES = (_Style(0.4, 0.12, 0.35, 1.3), _Style(0.08, 0.7, 0.0, 1.0))
# For each side of the line that matters
_SEVERE_STYLES = (_Style(0.18, 0.25, 0.6, 2.2), _Style(0.16, 0.3, 0.7, 4.0), _Style(0.18, 0.8, 0.75, 1.6))
# A busier line also needs groups drawn at each of these, up to the first that is as high as its own.
# Only up to the first does the stock reach the rarest meetings.
CROWDED_OCCUPANCIES = (0.7, 1.4, 2.2, 3.0, 4.0, 5.0)
_CROWDED_TRUCKS = 20_000
_LONGEST_GROUP = 3000
# Meetings in a stock: as many as this work allows, where a truck costs its axles times the line's points
_WORK = 2.5e6
_FEWEST_MEETINGS = 12_000
_MOST_MEETINGS = 30_000
# Meetings that come with fewer arrivals than this, at the highest flow, are left out.
_NEGLIGIBLE = 1e-15
_BATCHES = 8
# The far tail is known to about 1 %, so meetings are raised by this share, from the first of these ranks to the second.
_TAIL_MARGIN = 0.02
_MARGIN_RANKS = (1e-5, 1e-7)


@dataclass(frozen=True, eq=False)
class Bridge:
    """What the stock needs to know of the road and its trucks."""

    road: passages.Road
    axles: passages.Axles
    alone: Shapes
    trucks: TruckTable
    lane_shares: FloatArray
    # How far traffic moves while an average truck crosses
    crossing_m: float

    @cached_property
    def _ordinates(self) -> FloatArray:
        """Each lane's influence line, rebuilt from its changes of slope, with the axes lane and point."""
        rises = np.cumsum(self.road.kinks, axis=1)[:, :-1] * np.diff(self.road.positions_m)
        return np.column_stack([np.zeros(len(rises)), np.cumsum(rises, axis=1)])

    @cached_property
    def geometry(self) -> meetings.Geometry:
        """The lengths in m that decide when the trucks of the table meet, and how closely they are aimed."""
        axles = self.axles
        first_axles = axles.bounds[:-1]
        moments_knm = np.add.reduceat(axles.loads_kn * axles.behind_front_m, first_axles)
        centres_m = moments_knm / np.add.reduceat(axles.loads_kn, first_axles)
        lengths_m = axles.behind_front_m[axles.bounds[1:] - 1]
        # The width of a rectangle with the line's area and its peak
        width_m = np.trapezoid(np.abs(self._ordinates), self.road.positions_m).max() / self.road.peak
        return meetings.Geometry(
            lengths_m=lengths_m[self.trucks.kinds],
            centres_m=centres_m[self.trucks.kinds],
            line_m=float(self.road.positions_m[0, -1]),
            gap_m=passages.GAP_M,
            miss_m=float(max(width_m / 10, 1.0)),
        )

    def _orders(self, crowding: int) -> list[_Order]:
        """How many groups to draw in each style, for occupancies up to `CROWDED_OCCUPANCIES[crowding]`."""
        mean_axles = self.axles.loads_kn.size / (self.axles.bounds.size - 1)
        work_per_truck = mean_axles * self.road.positions_m.shape[1]
        total = np.clip(_WORK / work_per_truck, _FEWEST_MEETINGS, _MOST_MEETINGS)
        sides = [sign for sign in (1, -1) if (sign * self._ordinates).max() > 0.1 * self.road.peak]
        orders = [_Order(style, 1, total * style.share) for style in _USUAL_STYLES]
        orders += [_Order(style, sign, total * style.share / len(sides)) for style in _SEVERE_STYLES for sign in sides]
        for occupancy in CROWDED_OCCUPANCIES[1 : crowding + 1]:
            as_real_traffic = _Style(share=0, occupancy=occupancy, aimed=0, heaviness=1)
            orders.append(_Order(as_real_traffic, 1, _CROWDED_TRUCKS / np.exp(occupancy)))
        return orders

    def styles(self, crowding: int) -> meetings.Styles:
        """The ways to draw meetings on this bridge, for occupancies up to `CROWDED_OCCUPANCIES[crowding]`."""
        orders = self._orders(crowding)
        occupancies = np.array([order.style.occupancy for order in orders], np.float64)
        aimed = np.array([order.style.aimed for order in orders], np.float64)
        heaviness = np.array([order.style.heaviness for order in orders], np.float64)
        signs = np.array([order.sign for order in orders])
        lane_count = self.lane_shares.size
        peak_points = (signs[:, None, None] * self._ordinates).argmax(axis=2)
        # Aimed trucks take every lane equally often.
        lane_chances = (1 - aimed[:, None]) * self.lane_shares + aimed[:, None] / lane_count
        truck_ranks = np.cumsum(self.trucks.chances) ** (1 / heaviness[:, None])
        truck_chances = np.maximum(np.diff(truck_ranks, prepend=0.0), 1e-300)
        return meetings.Styles(
            groups=np.array([order.groups for order in orders], np.int64),
            flows_per_m=occupancies / self.crossing_m,
            aimed=aimed,
            peaks_m=self.road.positions_m[np.arange(lane_count), peak_points],
            lane_ranks=np.cumsum(lane_chances, axis=1),
            lane_logs=np.log(lane_chances / self.lane_shares),
            truck_ranks=truck_ranks,
            truck_logs=np.log(truck_chances / self.trucks.chances),
        )


def _counts(terms: FloatArray, flow_per_m: float) -> FloatArray:
    """How often each event comes for one truck, at a flow of trucks for each metre that traffic moves.

    `terms` is as in `TruckEvents`. A group of n trucks that lasts d forms at a rate in proportion to
    flow^(n - 1) exp(-flow d).
    """
    log_weights, members, lengths_m = terms
    logs = log_weights + np.log(max(flow_per_m, 1e-30)) * (members - 1) - flow_per_m * lengths_m
    counts = np.exp(np.maximum(logs - logs.max(), -200))
    return counts / (counts @ members)


def _with_tail_margin(catalogue: Catalogue, is_meeting: BoolArray) -> Catalogue:
    """The catalogue with its rarest meetings raised by up to `_TAIL_MARGIN`, to cover their sampling error."""
    ranks = np.cumsum(catalogue.usual_counts)
    rarity = np.interp(-np.log(ranks), -np.log(_MARGIN_RANKS), [0, 1])
    margins = np.where(is_meeting, _TAIL_MARGIN * rarity, 0.0)
    return replace(catalogue, factors=catalogue.factors * (1 + margins))


@dataclass(frozen=True, eq=False)
class TruckEvents:
    """The catalogue of a bridge, and for each of its events what decides how often it comes."""

    catalogue: Catalogue
    # Rows: the logarithm of the weight in the sample, the number of trucks, and how far traffic moves meanwhile
    terms: FloatArray
    # Which of several like parts of the sample a meeting is in; -1 for a lone truck
    batches: IntArray

    @classmethod
    def of(cls, bridge: Bridge, crowding: int) -> "TruckEvents":
        """All lone trucks and a sample of meetings, for occupancies up to `CROWDED_OCCUPANCIES[crowding]`."""
        trucks = bridge.trucks
        geometry = bridge.geometry
        styles = bridge.styles(crowding)
        groups = meetings.draw_groups(styles, geometry, _LONGEST_GROUP)

        # The events are first each truck alone in each lane, and then the meetings.
        lane_count = bridge.lane_shares.size
        lone_count = trucks.kinds.size * lane_count
        truck, lane = np.divmod(np.arange(lone_count), lane_count)
        log_weights = np.append(np.log(trucks.chances[truck] * bridge.lane_shares[lane]), -groups.log_densities)
        members = np.append(np.ones(lone_count), np.diff(groups.bounds))
        lengths_m = np.append(geometry.lengths_m[truck] + max(geometry.line_m, geometry.gap_m), groups.lengths_m)
        terms = np.array([log_weights, members, lengths_m])

        top_flow = CROWDED_OCCUPANCIES[crowding] / bridge.crossing_m
        flows = top_flow * np.array([1.0, 0.5, 0.2])
        highest_counts = np.max([_counts(terms, flow) for flow in flows], axis=0)
        kept = np.flatnonzero(highest_counts[lone_count:] > _NEGLIGIBLE)
        terms = terms[:, np.append(np.arange(lone_count), lone_count + kept)]
        vehicles = passages.Vehicles(
            groups.arrivals_m, trucks.kinds[groups.trucks], trucks.factors[groups.trucks], groups.lanes
        )
        meeting_shapes = passages.crossings(
            bridge.road, bridge.axles, vehicles, groups.bounds[kept], groups.bounds[kept + 1]
        )

        catalogue, order = Catalogue.sorted(
            shapes=join_shapes([bridge.alone, meeting_shapes]),
            shape=np.append(trucks.kinds[truck] * lane_count + lane, len(bridge.alone) + np.arange(kept.size)),
            factors=np.append(trucks.factors[truck], np.ones(kept.size)),
            counts=_counts(terms, flows[-1]),
        )
        terms = np.ascontiguousarray(terms[:, order])
        meeting_batches = np.concatenate([np.arange(size) * _BATCHES // size for size in styles.groups])
        batches = np.append(np.full(lone_count, -1), meeting_batches[kept])
        is_meeting = terms[1] > 1
        return cls(_with_tail_margin(catalogue, is_meeting), terms, batches[order])

    def stock(self, flows_per_m: FloatArray) -> Stock:
        """The stock for trucks that meet each of these flows equally often, in trucks for each metre moved."""
        return Stock(self.catalogue, np.mean([_counts(self.terms, flow) for flow in flows_per_m], axis=0))

    def replicas(self, flows_per_m: FloatArray) -> list[Stock]:
        """Stocks from separate parts of the sample of meetings, whose spread shows the error of the whole."""
        stocks = []
        for batch in range(_BATCHES):
            # This batch stands for all of them, the other batches vanish, and lone trucks stay as they are.
            log_factors = np.select([self.batches < 0, self.batches == batch], [0, np.log(_BATCHES)], -1e3)
            terms = self.terms.copy()
            terms[0] += log_factors
            stocks.append(replace(self, terms=terms).stock(flows_per_m))
        return stocks
