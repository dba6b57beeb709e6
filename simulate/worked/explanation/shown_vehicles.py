"""The few vehicles that the note shows of a load, and their names."""

from typing import NamedTuple

import numpy as np

from simulate.assessment.response import Response
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.sampling.distributions import as_distribution, median
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.source import CodeSource
from simulate.traffic.rail.trains import Trains
from simulate.traffic.road.fleet import TruckSource
from simulate.traffic.schedule import Traffic
from simulate.worked.mechanics.crossings import Vehicle

_MOST_VEHICLES = 12
# Of a long list of vehicles, those at these ranks by weight stand for it.
_NAMES_BY_RANK = {
    0.5: Message("worked.median-truck", "Median"),
    0.9: Message("worked.90th-percentile-truck", "90th percentile"),
    0.99: Message("worked.99th-percentile-truck", "99th percentile"),
    1.0: Message("worked.heaviest-truck", "Heaviest"),
}

_CODE_VEHICLES = {"JRA": Message("worked.t-load", "T load"), "AASHTO": Message("worked.fatigue-truck", "Fatigue truck")}


class ShownVehicles(NamedTuple):
    """The vehicles that are shown, and how many kinds the load has in all."""

    vehicles: list[Vehicle]
    n_kinds: int


def _truck_names(gross_kn: FloatArray) -> dict[int, Message]:
    """The names of the trucks to show, by their index: all of a short list, and a few ranks by weight of a long one."""
    if gross_kn.size <= _MOST_VEHICLES:
        return {kind: Message("worked.truck", "Truck {number}", number=kind + 1) for kind in range(gross_kn.size)}
    lightest_first = gross_kn.argsort()
    last = gross_kn.size - 1
    return {int(lightest_first[round(rank * last)]): name for rank, name in _NAMES_BY_RANK.items()}


def shown_trucks(traffic: Traffic) -> ShownVehicles:
    """The trucks that stand for a load. A weight or dynamic factor that varies is taken at its median."""
    source = traffic.source
    assert isinstance(source, TruckSource)
    fleet = source.fleet
    axles = fleet.axles
    # The axles of a truck whose weight varies hold shares of that weight.
    median_weights_kn = {kind: median(weight) for kind, weight in fleet.weights.items()}
    gross_kn = np.add.reduceat(axles.loads_kn, axles.bounds[:-1])
    gross_kn[list(median_weights_kn)] = list(median_weights_kn.values())
    dynamic_factor = median(as_distribution(source.dynamic_factor))
    vehicles = []
    for kind, name in _truck_names(gross_kn).items():
        its_axles = slice(axles.bounds[kind], axles.bounds[kind + 1])
        loads_kn = axles.loads_kn[its_axles]
        if kind in median_weights_kn:
            name = Message("worked.at-median-weight", "{truck} (median weight)", truck=name)
            loads_kn = median_weights_kn[kind] * loads_kn
        per_day = traffic.per_day * fleet.shares[kind]
        vehicles.append(Vehicle(name, per_day, axles.behind_front_m[its_axles], loads_kn, dynamic_factor))
    return ShownVehicles(vehicles, gross_kn.size)


def shown_code_vehicles(load: CodeLoad, traffic: Traffic) -> ShownVehicles:
    """A code's vehicles in the worst lane, each with all the code's factors and its crossings in all lanes."""
    source = traffic.source
    assert isinstance(source, CodeSource)
    passages = source.procedure.passages
    in_worst_lane = {passage.vehicle: passage for passage in passages if passage.lane == load.worst_lane}
    vehicles = []
    for number, (truck, passage) in enumerate(in_worst_lane.items(), 1):
        share = sum(other.share for other in passages if other.vehicle == truck)
        vehicle = Vehicle(
            name=_CODE_VEHICLES.get(load.code) or Message("worked.lorry", "Truck {number}", number=number),
            per_day=traffic.per_day * share,
            behind_front_m=np.cumsum([0.0, *truck.spacings_m]),
            loads_kn=np.array(truck.axle_loads_kn, np.float64),
            dynamic_factor=passage.factor,
        )
        vehicles.append(vehicle)
    return ShownVehicles(vehicles, len(vehicles))


def shown_trains(load: Trains, traffic: Traffic, response: Response) -> ShownVehicles:
    """The most frequent trains of a load, in that order."""
    span_m = response.span.length_m if response.span else None
    dynamic_factors = load.dynamic_factors(load.spans_at_detail_m(span_m))
    frequencies = np.array([train.per_day or 1.0 for train in load.kinds])
    vehicles = []
    for index, (train, dynamic_factor) in enumerate(zip(load.kinds, dynamic_factors, strict=True)):
        if train.en_type:
            name = Message("worked.train-type", "Train type {en_type}", en_type=train.en_type)
        else:
            name = Message("worked.train", "Train {number}", number=index + 1)
        per_day = traffic.per_day * frequencies[index] / frequencies.sum()
        behind_front_m, loads_kn, *_ = train.axles()
        vehicles.append(Vehicle(name, per_day, behind_front_m, loads_kn, dynamic_factor))
    most_frequent_first = sorted(vehicles, key=lambda vehicle: -vehicle.per_day)
    return ShownVehicles(most_frequent_first[:_MOST_VEHICLES], len(vehicles))
