"""The loads as a checker needs them: their sizes, and how axles on an influence line give a stress range."""

from dataclasses import dataclass

import numpy as np

from simulate.assessment.response import Response
from simulate.assessment.working import Working, column, round_step
from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.results.worked import AxleSheet, LoadSheet, VehicleSheet
from simulate.sampling.distributions import as_distribution, median
from simulate.traffic.axles.influence import Line
from simulate.traffic.loads import AnyLoad, LoadFiles, influence_line
from simulate.traffic.pulses import Pulses
from simulate.traffic.rail.trains import Trains
from simulate.traffic.road.fleet import TruckSource
from simulate.traffic.road.trucks import Lane, Trucks
from simulate.traffic.schedule import Traffic

_MOST_CLASSES, _MOST_VEHICLES, _MOST_AXLE_ROWS = 32, 12, 12
# A distribution is drawn up to the range that this share of the vehicles passes.
_DRAWN_TAIL = 1e-4
# Of a long list of vehicles, those at these ranks by weight stand for it.
_RANKS = {0.5: "Median", 0.9: "90th percentile", 0.99: "99th percentile", 1.0: "Heaviest"}


def _sizes(load: AnyLoad, traffic: Traffic) -> LoadSheet:
    cycles, is_counted = traffic.cycles(0), not isinstance(load, Pulses)
    ranges_mpa, place = np.unique(cycles.ranges, return_inverse=True)
    per_day = traffic.per_day * np.bincount(place, cycles.counts)
    lows_mpa = highs_mpa = ranges_mpa
    if ranges_mpa.size > _MOST_CLASSES:
        shown = np.full(per_day.size, True) if is_counted else per_day.cumsum() <= (1 - _DRAWN_TAIL) * per_day.sum()
        shown[:2] = True
        step = round_step(ranges_mpa[shown][-1], _MOST_CLASSES)
        place = np.maximum(np.ceil(ranges_mpa[shown] / step) - 1, 0).astype(np.int64)
        per_day = np.bincount(place, per_day[shown]).astype(np.float64)
        lows_mpa = step * np.arange(per_day.size, dtype=np.float64)
        highs_mpa = lows_mpa + step
    classes = np.column_stack([lows_mpa, highs_mpa, per_day])[per_day > 0]
    return LoadSheet(classes=classes.tolist(), is_counted=is_counted)


@dataclass(frozen=True, eq=False)
class _ShownVehicle:
    name: str
    per_day: float
    behind_m: FloatArray
    loads_kn: FloatArray
    dynamic_factor: float

    def extremes(self, line: Line, direction: str) -> list[tuple[float, FloatArray]]:
        """Its highest and its lowest effect, each with the axles' positions. One axle then stands on a corner."""
        behind_m = self.behind_m * (1 if direction == "forward" else -1)
        fronts_m = np.unique(np.add.outer(behind_m, line.positions_m).round(9))
        effects = np.zeros(fronts_m.size)
        for own_m, load_kn in zip(behind_m, self.loads_kn, strict=True):
            effects += load_kn * np.interp(fronts_m - own_m, line.positions_m, line.ordinates)
        return [(round(effects[at], 6) + 0.0, fronts_m[at] - behind_m) for at in (effects.argmax(), effects.argmin())]


def _trucks(traffic: Traffic) -> tuple[list[_ShownVehicle], int]:
    source = traffic.source
    assert isinstance(source, TruckSource)
    fleet, axles = source.fleet, source.fleet.axles
    gross_kn = np.add.reduceat(axles.loads_kn, axles.bounds[:-1])
    scales = {kind: median(weight) for kind, weight in fleet.weights.items()}
    kinds = {kind: f"Truck {kind + 1}" for kind in range(min(gross_kn.size, _MOST_VEHICLES))}
    if gross_kn.size > _MOST_VEHICLES:
        gross_kn[list(scales)] = list(scales.values())
        kinds = {int(gross_kn.argsort()[round(rank * (gross_kn.size - 1))]): name for rank, name in _RANKS.items()}
    vehicles = []
    for kind, name in kinds.items():
        own, factor = slice(*axles.bounds[kind : kind + 2]), median(as_distribution(source.dynamic_factor))
        name += " (median weight)" * (kind in scales)
        loads_kn = scales.get(kind, 1) * axles.loads_kn[own]
        vehicles.append(
            _ShownVehicle(name, traffic.per_day * fleet.shares[kind], axles.behind_front_m[own], loads_kn, factor)
        )
    return vehicles, gross_kn.size


def _trains(load: Trains, traffic: Traffic, response: Response) -> tuple[list[_ShownVehicle], int]:
    factors = load.dynamic_factors(load.spans_at_detail_m(response.span.length_m if response.span else None))
    shares = np.array([train.per_day or 1.0 for train in load.kinds])
    vehicles = []
    for index, (train, factor) in enumerate(zip(load.kinds, factors, strict=True)):
        name = f"Train type {train.en_type}" if train.en_type else f"Train {index + 1}"
        vehicles.append(_ShownVehicle(name, traffic.per_day * shares[index] / shares.sum(), *train.axles()[:2], factor))
    return sorted(vehicles, key=lambda each: -each.per_day)[:_MOST_VEHICLES], len(vehicles)


def _explain_placing(
    working: Working, symbol: str, vehicle: _ShownVehicle, line: Line, extreme: tuple[float, FloatArray], unit: str
) -> None:
    effect, positions_m = extreme
    ordinates = np.interp(positions_m, line.positions_m, line.ordinates)
    on = np.flatnonzero(np.abs(ordinates) > 1e-12)
    loads_kn, ordinates, label = vehicle.loads_kn[on], ordinates[on], "Ordinate"
    rows = "Axle", [f"{axle + 1}, at {positions_m[axle]:.2f} m" for axle in on]
    source = "One axle stands on a corner of the influence line"
    if on.size > _MOST_AXLE_ROWS:
        source = f"Axles {on[0] + 1} to {on[-1] + 1} are on the line, the first of them at {positions_m[on[0]]:.2f} m"
        loads_kn, place, counts = np.unique(loads_kn, return_inverse=True, return_counts=True)
        ordinates, label = np.bincount(place, ordinates).astype(np.float64), "Sum of their ordinates"
        rows = "Axles of one load", [f"{count} on the line" for count in counts]
    columns = [
        column("P_i", "Axle load", loads_kn, "kN"),
        column("eta_i", label, ordinates, f"{unit} for 1 kN"),
        column("F_i", "Effect", loads_kn * ordinates, unit, "P_i * eta_i"),
    ]
    title = f"{vehicle.name}, where its effect is {'highest' if effect > 0 else 'lowest'}"
    working.total(symbol, title, effect, rows, columns, source)


def _explain_stress_factor(
    working: Working, load: Trucks | Trains, traffic: Traffic, response: Response, lane: Lane, tag: int, unit: str
) -> float:
    per_unit, share = traffic.scale / (load.scale * load.girder_share), load.girder_share * lane.girder_share
    has_lanes = isinstance(load, Trucks) and len(load.lanes or ()) > 1
    working.given(f"g_{tag}", "Share that the member carries" + ", of its worst lane" * has_lanes, share)
    formula = f"k_live * g_{tag}"
    if load.scale != 1:
        working.given(f"f_{tag}", "Factor on the load", load.scale)
        formula += f" * f_{tag}"
    if unit != "MPa":
        working.given(f"W_{tag}", "Section modulus that the load's stress refers to", 1e6 / per_unit, "mm³")
        formula += f" * 1e6 / W_{tag}"
    elif not np.isclose(per_unit, 1):
        working.given(f"s_{tag}", "Bare stress here for 1 MPa of the line", per_unit)
        formula += f" * s_{tag}"
    factor = abs(response.live_stress_factor * traffic.scale * lane.girder_share)
    working.step(f"c_{tag}", f"Stress at the detail for 1 {unit} of the line", f"abs({formula})", factor, "MPa")
    return factor


def _explain_axles(
    working: Working, load: Trucks | Trains, files: LoadFiles, traffic: Traffic, response: Response, tag: int
) -> LoadSheet:
    line = influence_line(load, files, response.span)
    unit = "kN m" if load.influence_line is None or load.influence_line.spans_m else "MPa"
    if isinstance(load, Trains):
        (vehicles, kinds), lane = _trains(load, traffic, response), Lane(direction=load.direction)
        others = "The smaller cycles within a train are counted too."
    else:
        (vehicles, kinds), lane = _trucks(traffic), max(load.lanes or [Lane()], key=lambda each: abs(each.girder_share))
        others = "Smaller cycles between the axles, and trucks that meet on the line, are counted too."
    factor = _explain_stress_factor(working, load, traffic, response, lane, tag, unit)
    extremes = [vehicle.extremes(line, lane.direction) for vehicle in vehicles]
    highest, lowest = np.array([[effect for effect, _ in own] for own in extremes]).T
    dynamic, per_day = np.array([(each.dynamic_factor, each.per_day) for each in vehicles]).T
    ranges_mpa = factor * dynamic * (highest - lowest)
    worst = int((per_day * ranges_mpa**3).argmax())
    for end, extreme in zip(("max", "min"), extremes[worst], strict=True):
        if extreme[0]:
            _explain_placing(working, f"F_{end}_{tag}", vehicles[worst], line, extreme, unit)
    columns = [
        column("F_max", "Highest effect", highest, unit),
        column("F_min", "Lowest effect", lowest, unit),
        column("phi_i", "Dynamic factor", dynamic),
        column("Delta_sigma_i", "Stress range", ranges_mpa, "MPa", f"c_{tag} * phi_i * (F_max - F_min)"),
        column("n_i", "Number a day", per_day),
    ]
    label = "Each vehicle crossing alone" + f" ({len(vehicles)} of {kinds:,} kinds)" * (kinds > len(vehicles))
    working.total(f"n_{tag}", label, per_day.sum(), ("Vehicle", [each.name for each in vehicles]), columns, others)

    positions_m = max(extremes[worst], key=lambda extreme: abs(extreme[0]))[1]
    placed = np.column_stack([positions_m, vehicles[worst].loads_kn])
    sheet = AxleSheet(
        vehicles=[
            VehicleSheet(
                name=each.name,
                per_day=each.per_day,
                axle_loads_kn=each.loads_kn.tolist(),
                spacings_m=np.diff(each.behind_m).round(6).tolist(),
            )
            for each in vehicles
        ],
        kinds=kinds,
        positions_m=line.positions_m.tolist(),
        ordinates=line.ordinates.tolist(),
        unit=unit,
        placed=vehicles[worst].name,
        placed_axles=placed[(positions_m >= 0) & (positions_m <= line.length_m)].tolist(),
    )
    return LoadSheet(axles=sheet)


def explain_load(
    working: Working, load: AnyLoad, files: LoadFiles, traffic: Traffic, response: Response, tag: int
) -> LoadSheet:
    """The steps from one load to stress at the detail. `tag` tells its symbols from another load's."""
    if isinstance(load, Trucks | Trains):
        return _explain_axles(working, load, files, traffic, response, tag)
    factor, formula = abs(response.live_stress_factor) * traffic.scale, ""
    if np.isclose(traffic.scale, load.scale):
        formula = "abs(k_live)"
        if load.scale != 1:
            working.given(f"f_{tag}", "Factor on the load", load.scale)
            formula += f" * f_{tag}"
    working.step(f"c_{tag}", "Range at the detail for 1 MPa as given", formula, factor, "MPa")
    per_day = traffic.per_day * traffic.cycles(0).counts.sum()
    working.given(f"n_{tag}", "Cycles a day", per_day)
    working.step(f"n_year_{tag}", "Cycles a year", f"{DAYS_PER_YEAR} * n_{tag}", DAYS_PER_YEAR * per_day)
    return _sizes(load, traffic)
