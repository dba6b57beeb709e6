"""A stream of trucks: who comes, in which lane, and what stress they give together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulate.facts.messages import Message
from simulate.inputs import BoolArray, FloatArray, InputError, IntArray
from simulate.sampling.distributions import Distribution, as_distribution
from simulate.sampling.ranks import pick
from simulate.traffic.axles import passages
from simulate.traffic.axles.influence import Line
from simulate.traffic.events.arrivals import Clock, Events, poisson_times_h
from simulate.traffic.events.shapes import Shapes, join_shapes
from simulate.traffic.events.source import EventSource, Flows
from simulate.traffic.events.stock import Stock
from simulate.traffic.road.truck_stock import CROWDED_OCCUPANCIES, Bridge, TruckEvents
from simulate.traffic.road.truck_table import TruckTable, truck_table
from simulate.traffic.road.trucks import Lane, Overloaded
from simulate.traffic.road.vehicles import MAX_AXLE_KN, MAX_AXLES, MAX_SPACING_M, Vehicle

MAX_WEIGHED_VEHICLES = 200_000
# A lane is full when trucks and their gaps take this share of it, or when this many are on the line at once.
_FULL_LANE = 0.7
_FULL_LINE = 5.0
_KNOWN_STOCKS = 16


@dataclass(frozen=True, eq=False)
class Fleet:
    """Vehicle classes as arrays."""

    axles: passages.Axles
    shares: FloatArray
    # Class -> distribution of its gross weight in kN. Its axle loads then add up to 1 kN.
    weights: dict[int, Distribution]

    @classmethod
    def of_classes(cls, classes: Sequence[Vehicle]) -> "Fleet":
        """A fleet of these vehicle classes. Where a class has a gross weight, its axle loads become shares of that."""
        weights = {}
        loads_kn = []
        for kind, vehicle in enumerate(classes):
            axle_loads_kn = np.array(vehicle.axle_loads_kn, np.float64)
            if vehicle.gross_weight_kn:
                weights[kind] = as_distribution(vehicle.gross_weight_kn)
                axle_loads_kn /= sum(vehicle.axle_loads_kn)
            loads_kn.append(axle_loads_kn)
        axles = passages.Axles(
            bounds=np.cumsum([0] + [loads.size for loads in loads_kn]),
            behind_front_m=np.concatenate([np.cumsum((0.0, *vehicle.spacings_m)) for vehicle in classes]),
            loads_kn=np.concatenate(loads_kn),
        )
        shares = np.array([vehicle.share for vehicle in classes], dtype=np.float64)
        return cls(axles, shares / shares.sum(), weights)

    @classmethod
    def of_weighings(
        cls, loads_kn: FloatArray, spacings_m: FloatArray, line_numbers: IntArray, counts: FloatArray | None = None
    ) -> "Fleet":
        """A fleet with one class for each row of a weigh-in-motion table.

        The arrays have the axes vehicle and axle. Axles that a vehicle lacks are zero or NaN.
        Each row stands for `counts` trucks, or else for one.
        """
        vehicles, most_axles = loads_kn.shape
        if not 1 <= vehicles <= MAX_WEIGHED_VEHICLES or most_axles > MAX_AXLES:
            raise InputError(
                Message(
                    "weighings.size",
                    "give 1 to {vehicles:,} vehicles of at most {axles} axles",
                    vehicles=MAX_WEIGHED_VEHICLES,
                    axles=MAX_AXLES,
                )
            )
        loads_kn = np.nan_to_num(loads_kn)
        spacings_m = np.nan_to_num(spacings_m)
        for fault, cells in weighing_faults(loads_kn, spacings_m):
            if cells.any():
                first_row = cells.any(axis=1).argmax()
                raise InputError(
                    fault, place=Message("weighings.line", "line {number}", number=line_numbers[first_row])
                )
        present = loads_kn != 0
        bounds = np.append(0, np.cumsum(present.sum(axis=1)))
        behind_front_m = np.cumsum(np.column_stack([np.zeros(vehicles), spacings_m]), axis=1)
        axles = passages.Axles(bounds, behind_front_m[present], loads_kn[present])
        counts = np.ones(vehicles) if counts is None else counts
        return cls(axles, counts / counts.sum(), {})


def weighing_faults(loads_kn: FloatArray, spacings_m: FloatArray) -> list[tuple[Message, BoolArray]]:
    """Each fault that a table of weighings can have, with the cells that have it (axes vehicle and axle)."""
    present = loads_kn != 0
    bad_load = present & ((loads_kn < 1) | (loads_kn > MAX_AXLE_KN))
    missing_load = np.column_stack([~present[:, 0], ~present[:, :-1] & present[:, 1:]])
    bad_spacing = present[:, 1:] & ((spacings_m < 0.1) | (spacings_m > MAX_SPACING_M))
    spare_spacing = ~present[:, 1:] & (spacings_m != 0)
    return [
        (
            Message(
                "weighings.bad-load",
                "axle loads must be 1 to {limit_kn} kN; mend or remove the row",
                limit_kn=MAX_AXLE_KN,
            ),
            bad_load,
        ),
        (Message("weighings.missing-load", "an axle load is missing; mend or remove the row"), missing_load),
        (
            Message(
                "weighings.bad-spacing",
                "each pair of axles needs a spacing of 0.1 to {limit_m} m; mend or remove the row",
                limit_m=MAX_SPACING_M,
            ),
            bad_spacing,
        ),
        (Message("weighings.spare-spacing", "a spacing has no axle behind it; mend or remove the row"), spare_spacing),
    ]


def _drawn(varying: float | Distribution, rng: np.random.Generator, size: int) -> FloatArray | float:
    """`size` draws of a distribution, none below zero. A plain number is returned as it is."""
    if isinstance(varying, Distribution):
        return np.maximum(varying.sample(rng, size), 0.0)
    return varying


@dataclass(frozen=True, eq=False)
class TruckSource(EventSource):
    """Poisson arrivals in each lane. The unit of stress is that of the line's ordinates."""

    fleet: Fleet
    line: Line
    lanes: tuple[Lane, ...]
    speed_m_s: float
    dynamic_factor: float | Distribution = 1.0
    overloaded: Overloaded | None = None
    events_per_arrival = 1.0

    @cached_property
    def _road(self) -> passages.Road:
        return passages.road_of(self.line, [(lane.direction, lane.girder_share) for lane in self.lanes])

    @cached_property
    def _alone(self) -> Shapes:
        """The passage of each class by itself, in each lane."""
        return passages.each_alone(self._road, self.fleet.axles)

    @cached_property
    def _table(self) -> TruckTable:
        """The table that stands for all single trucks, with overloading and the dynamic factor."""
        return truck_table(
            self.fleet.shares, self.fleet.weights, self._class_ranges, self.overloaded, self.dynamic_factor
        )

    @cached_property
    def _class_ranges(self) -> FloatArray:
        """Each class's range in its worst lane, for its axle loads as they are."""
        return (self._alone.highest - self._alone.lowest).reshape(-1, len(self.lanes)).max(axis=1)

    @cached_property
    def typical_range(self) -> float:
        """The one range, in the line's unit, that does the mean damage of a lone truck on a slope of 3."""
        kinds, factors, chances = self._table
        return float(np.cbrt(chances @ (factors * self._class_ranges[kinds]) ** 3))

    @cached_property
    def _lane_shares(self) -> FloatArray:
        shares = np.array([lane.share for lane in self.lanes], dtype=np.float64)
        return shares / shares.sum()

    @cached_property
    def _truck_length_m(self) -> float:
        """The mean distance in m from a truck's first axle to its last."""
        axles = self.fleet.axles
        return float(self.fleet.shares @ axles.behind_front_m[axles.bounds[1:] - 1])

    @property
    def _metres_per_hour(self) -> float:
        return 3600.0 * self.speed_m_s

    def occupancy(self, per_hour: float) -> float:
        """The mean number of trucks on the line, at this flow of trucks an hour."""
        return per_hour * (self.line.length_m + self._truck_length_m) / self._metres_per_hour

    @property
    def capacity_per_hour(self) -> float:
        """The most trucks an hour that flow freely: until the busiest lane is full, or the line is."""
        full_lane_per_hour = _FULL_LANE * self._metres_per_hour / (self._truck_length_m + passages.GAP_M)
        by_busiest_lane = full_lane_per_hour / float(self._lane_shares.max())
        by_line = _FULL_LINE / self.occupancy(1.0)
        return min(by_busiest_lane, by_line)

    def _trucks(self, rng: np.random.Generator, times_h: FloatArray) -> passages.Vehicles:
        """Draw a truck for each time of arrival: its class, its lane, and what multiplies its axle loads."""
        size = times_h.size
        kinds = pick(np.cumsum(self.fleet.shares), rng.random(size))
        lanes = pick(np.cumsum(self._lane_shares), rng.random(size))
        factors = np.ones(size)
        for kind, weight in self.fleet.weights.items():
            of_kind = np.flatnonzero(kinds == kind)
            factors[of_kind] = _drawn(weight, rng, of_kind.size)
        if self.overloaded is not None:
            overloaded = np.flatnonzero(rng.random(size) < self.overloaded.share)
            factors[overloaded] *= _drawn(self.overloaded.factor, rng, overloaded.size)
        factors *= _drawn(self.dynamic_factor, rng, size)
        return passages.Vehicles(times_h * self._metres_per_hour, kinds, factors, lanes)

    def _events(self, times_h: FloatArray, trucks: passages.Vehicles) -> Events:
        """One event for each group of trucks that are on the line together, at the time of its first truck."""
        bounds = passages.form_groups(self._road, self.fleet.axles, trucks)
        firsts = bounds[:-1]
        # A lone truck has its class's known shape. Only where trucks meet is a new shape worked out.
        shape = trucks.kinds[firsts] * len(self.lanes) + trucks.lanes[firsts]
        factors = trucks.factors[firsts]
        meetings = np.flatnonzero(np.diff(bounds) > 1)
        meeting_shapes = passages.crossings(
            self._road, self.fleet.axles, trucks, firsts[meetings], bounds[meetings + 1]
        )
        shape[meetings] = len(self._alone) + np.arange(meetings.size)
        factors[meetings] = 1.0
        return Events(times_h[firsts], shape, factors, join_shapes([self._alone, meeting_shapes]))

    def draw(self, rng: np.random.Generator, clock: Clock) -> Events:
        """Draw the trucks that arrive in the clock's steps, as one event for each lone truck or meeting."""
        times_h = poisson_times_h(rng, clock.counts)
        return self._events(times_h, self._trucks(rng, times_h))

    @cached_property
    def _known_events(self) -> dict[int, TruckEvents]:
        return {}

    @cached_property
    def _known_stocks(self) -> dict[Flows, Stock]:
        return {}

    def _events_for(self, per_hour: Flows) -> tuple[TruckEvents, FloatArray]:
        """The cached events that serve these flows an hour, and the flows as trucks for each metre moved."""
        flows = np.atleast_1d(per_hour)
        crowding = int(np.searchsorted(CROWDED_OCCUPANCIES[:-1], self.occupancy(flows.max())))
        if crowding not in self._known_events:
            crossing_m = self.line.length_m + self._truck_length_m
            bridge = Bridge(self._road, self.fleet.axles, self._alone, self._table, self._lane_shares, crossing_m)
            self._known_events[crowding] = TruckEvents.of(bridge, crowding)
        return self._known_events[crowding], flows / self._metres_per_hour

    def stock(self, per_hour: Flows) -> Stock:
        """The stock of lone trucks and meetings at these flows an hour. The latest few are cached."""
        known = self._known_stocks.get(per_hour)
        if known is not None:
            return known
        if len(self._known_stocks) >= _KNOWN_STOCKS:
            self._known_stocks.clear()
        events, flows_per_m = self._events_for(per_hour)
        stock = events.stock(flows_per_m)
        self._known_stocks[per_hour] = stock
        return stock

    def replicas(self, per_hour: Flows) -> list[Stock]:
        """Stocks from equal parts of the sample of meetings, whose spread shows the stock's error."""
        events, flows_per_m = self._events_for(per_hour)
        return events.replicas(flows_per_m)
