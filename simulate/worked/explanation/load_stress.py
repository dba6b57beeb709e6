"""The worked steps from a load to the stress range at the detail."""

from collections.abc import Sequence

import numpy as np

from simulate.assessment.response import Response
from simulate.assessment.step_recorder import Working, column
from simulate.facts.messages import Message
from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.results.worked import AxleSheet, LoadSheet, VehicleSheet
from simulate.traffic.axles.influence import Line
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.loads import AnyLoad, LoadFiles, influence_line
from simulate.traffic.pulses import Pulses
from simulate.traffic.rail.trains import Trains
from simulate.traffic.road.trucks import Lane, Trucks
from simulate.traffic.schedule import Traffic
from simulate.worked.explanation.labels import CYCLES_A_YEAR
from simulate.worked.explanation.shown_vehicles import ShownVehicles, shown_code_vehicles, shown_trains, shown_trucks
from simulate.worked.mechanics.crossings import Crossing, Placing, Vehicle, crossing_of
from simulate.worked.mechanics.load_sizes import load_sizes

_VehicleLoad = Trucks | Trains | CodeLoad
_MOST_AXLE_ROWS = 12
_LOAD_FACTOR = Message("worked.load-factor", "Factor on the load")


def explain_load(
    working: Working, load: AnyLoad, files: LoadFiles, traffic: Traffic, response: Response, tag: int
) -> LoadSheet:
    """Write the steps from one load to stress at the detail, and return what the note draws of the load.

    `tag` is the load's number, which ends each of its symbols.
    """
    if isinstance(load, _VehicleLoad):
        return LoadSheet(axles=_explain_axles(working, load, files, traffic, response, tag))
    formula = ""
    if np.isclose(traffic.scale, load.scale):
        formula = "abs(k_live)"
        if load.scale != 1:
            working.given(f"f_{tag}", _LOAD_FACTOR, load.scale)
            formula += f" * f_{tag}"
    label = Message("worked.range-for-1-mpa", "Range at the detail for 1 MPa as given")
    working.step(f"c_{tag}", label, formula, abs(response.live_stress_factor) * traffic.scale, "MPa")
    per_day = traffic.per_day * traffic.cycles(0).counts.sum()
    working.given(f"n_{tag}", Message("worked.cycles-a-day", "Cycles a day"), per_day)
    working.step(f"n_year_{tag}", CYCLES_A_YEAR, f"{DAYS_PER_YEAR} * n_{tag}", DAYS_PER_YEAR * per_day)
    return load_sizes(traffic, is_counted=not isinstance(load, Pulses))


def _explain_axles(
    working: Working, load: _VehicleLoad, files: LoadFiles, traffic: Traffic, response: Response, tag: int
) -> AxleSheet:
    """Write how each vehicle gives a stress range, axle by axle for the most damaging one; return their drawing."""
    line = influence_line(load, files, response.span)
    is_moment_line = load.influence_line is None or not load.influence_line.gives_stress
    unit = "kN m" if is_moment_line else "MPa"
    factor_label = Message("worked.dynamic-factor", "Dynamic factor")
    if isinstance(load, Trains):
        shown = shown_trains(load, traffic, response)
        lane = Lane(direction=load.direction)
        remark = Message("worked.other-train-cycles", "The smaller cycles within a train are counted too.")
    elif isinstance(load, CodeLoad):
        shown = shown_code_vehicles(load, traffic)
        lane = load.worst_lane
        factor_label = Message("worked.code-factors", "The code's factors together")
        remark = Message(
            "worked.code-cycles", "The code's fatigue check gives each factor, and every cycle that counts."
        )
    else:
        shown = shown_trucks(traffic)
        lane = max(load.lanes or [Lane()], key=lambda candidate: abs(candidate.girder_share))
        remark = Message(
            "worked.other-truck-cycles",
            "Smaller cycles between the axles, and trucks that meet on the line, are counted too.",
        )
    mpa_per_unit = _explain_stress_factor(working, load, traffic, response, lane, tag, unit)

    crossings = [crossing_of(vehicle, line, lane.direction) for vehicle in shown.vehicles]
    highest = np.array([crossing.highest.effect for crossing in crossings])
    lowest = np.array([crossing.lowest.effect for crossing in crossings])
    dynamic_factors = np.array([vehicle.dynamic_factor for vehicle in shown.vehicles])
    per_day = np.array([vehicle.per_day for vehicle in shown.vehicles])
    ranges_mpa = mpa_per_unit * dynamic_factors * (highest - lowest)
    worst = crossings[int((per_day * ranges_mpa**3).argmax())]
    if worst.highest.effect:
        _explain_placing(working, f"F_max_{tag}", worst.vehicle, line, worst.highest, unit)
    if worst.lowest.effect:
        _explain_placing(working, f"F_min_{tag}", worst.vehicle, line, worst.lowest, unit)

    range_formula = f"c_{tag} * phi_i * (F_max - F_min)"
    columns = [
        column("F_max", Message("worked.highest-effect", "Highest effect"), highest, unit),
        column("F_min", Message("worked.lowest-effect", "Lowest effect"), lowest, unit),
        column("phi_i", factor_label, dynamic_factors),
        column("Delta_sigma_i", Message("worked.stress-range", "Stress range"), ranges_mpa, "MPa", range_formula),
        column("n_i", Message("worked.number-a-day", "Number a day"), per_day),
    ]
    rows = Message("worked.vehicle", "Vehicle"), [vehicle.name for vehicle in shown.vehicles]
    working.total(f"n_{tag}", _crossings_label(shown), per_day.sum(), rows, columns, remark)
    return _axle_sheet(shown, line, unit, worst)


def _crossings_label(shown: ShownVehicles) -> Message:
    """The label of the table of vehicles, which says if some kinds are not in it."""
    if shown.n_kinds == len(shown.vehicles):
        return Message("worked.all-crossings", "Each vehicle crossing alone")
    return Message(
        "worked.some-crossings",
        "Each vehicle crossing alone ({n_shown} of {n_kinds:,} kinds)",
        n_shown=len(shown.vehicles),
        n_kinds=shown.n_kinds,
    )


def _explain_stress_factor(
    working: Working, load: _VehicleLoad, traffic: Traffic, response: Response, lane: Lane, tag: int, unit: str
) -> float:
    """Write the steps to `c_<tag>`, the stress in MPa at the detail for 1 `unit` of the line's effect; return it."""
    if isinstance(load, Trucks | CodeLoad) and len(load.lanes or ()) > 1:
        label = Message("worked.share-of-worst-lane", "Share that the member carries, of its worst lane")
    else:
        label = Message("worked.share-carried", "Share that the member carries")
    working.given(f"g_{tag}", label, load.girder_share * lane.girder_share)
    formula = f"k_live * g_{tag}"
    if load.scale != 1:
        working.given(f"f_{tag}", _LOAD_FACTOR, load.scale)
        formula += f" * f_{tag}"
    bare_mpa_per_unit = traffic.scale / (load.scale * load.girder_share)
    if unit != "MPa":
        label = Message("worked.section-modulus", "Section modulus that the load's stress refers to")
        working.given(f"W_{tag}", label, 1e6 / bare_mpa_per_unit, "mm³")
        formula += f" * 1e6 / W_{tag}"
    elif not np.isclose(bare_mpa_per_unit, 1):
        label = Message("worked.bare-stress-for-1-mpa", "Bare stress here for 1 MPa of the line")
        working.given(f"s_{tag}", label, bare_mpa_per_unit)
        formula += f" * s_{tag}"
    mpa_per_unit = abs(response.live_stress_factor * traffic.scale * lane.girder_share)
    label = Message("worked.stress-for-unit-effect", "Stress at the detail for 1 {unit} of the line", unit=unit)
    working.step(f"c_{tag}", label, f"abs({formula})", mpa_per_unit, "MPa")
    return mpa_per_unit


def _explain_placing(working: Working, symbol: str, vehicle: Vehicle, line: Line, placing: Placing, unit: str) -> None:
    """Write a vehicle's effect as a table of axle load times ordinate. Many axles are grouped by their load."""
    positions_m = placing.positions_m
    all_ordinates = np.interp(positions_m, line.positions_m, line.ordinates)
    on_line = np.flatnonzero(np.abs(all_ordinates) > 1e-12)
    loads_kn = vehicle.loads_kn[on_line]
    ordinates: FloatArray = all_ordinates[on_line]
    if on_line.size <= _MOST_AXLE_ROWS:
        ordinate_label = Message("worked.ordinate", "Ordinate")
        rows_label = Message("worked.axle", "Axle")
        names = [
            Message("worked.axle-at", "{number}, at {at_m:.2f} m", number=axle + 1, at_m=positions_m[axle])
            for axle in on_line
        ]
        source = Message("worked.axle-on-corner", "One axle stands on a corner of the influence line")
    else:
        loads_kn, group_of_axle, counts = np.unique(loads_kn, return_inverse=True, return_counts=True)
        ordinates = np.bincount(group_of_axle, ordinates).astype(np.float64)
        ordinate_label = Message("worked.sum-of-ordinates", "Sum of their ordinates")
        rows_label = Message("worked.axles-of-one-load", "Axles of one load")
        names = [Message("worked.number-on-line", "{n_axles} on the line", n_axles=count) for count in counts]
        source = Message(
            "worked.axles-on-line",
            "Axles {first} to {last} are on the line, the first of them at {at_m:.2f} m",
            first=on_line[0] + 1,
            last=on_line[-1] + 1,
            at_m=positions_m[on_line[0]],
        )
    columns = [
        column("P_i", Message("worked.axle-load", "Axle load"), loads_kn, "kN"),
        column("eta_i", ordinate_label, ordinates, f"{unit} for 1 kN"),
        column("F_i", Message("worked.effect", "Effect"), loads_kn * ordinates, unit, "P_i * eta_i"),
    ]
    if placing.effect > 0:
        label = Message("worked.placed-highest", "{vehicle}, where its effect is highest", vehicle=vehicle.name)
    else:
        label = Message("worked.placed-lowest", "{vehicle}, where its effect is lowest", vehicle=vehicle.name)
    working.total(symbol, label, placing.effect, (rows_label, names), columns, source)


def _vehicle_sheets(vehicles: Sequence[Vehicle]) -> list[VehicleSheet]:
    """Return each vehicle as the worked calculation lists it, with axle loads in kN and spacings in m."""
    return [
        VehicleSheet(
            name=vehicle.name,
            per_day=vehicle.per_day,
            axle_loads_kn=vehicle.loads_kn.tolist(),
            spacings_m=np.diff(vehicle.behind_front_m).round(6).tolist(),
        )
        for vehicle in vehicles
    ]


def _axle_sheet(shown: ShownVehicles, line: Line, unit: str, worst: Crossing) -> AxleSheet:
    """What the note draws: the vehicles, the line, and the most damaging vehicle where its effect is largest."""
    largest = max(worst.highest, worst.lowest, key=lambda placing: abs(placing.effect))
    positions_and_loads = np.column_stack([largest.positions_m, worst.vehicle.loads_kn])
    is_on_line = (largest.positions_m >= 0) & (largest.positions_m <= line.length_m)
    return AxleSheet(
        vehicles=_vehicle_sheets(shown.vehicles),
        kinds=shown.n_kinds,
        positions_m=line.positions_m.tolist(),
        ordinates=line.ordinates.tolist(),
        unit=unit,
        placed=worst.vehicle.name,
        placed_axles=positions_and_loads[is_on_line].tolist(),
    )
