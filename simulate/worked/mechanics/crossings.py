"""Where a vehicle's axles stand when its effect on an influence line is highest, and lowest."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.axles.influence import Line


@dataclass(frozen=True, eq=False)
class Vehicle:
    """One kind of truck or train, with its axles from the front."""

    name: Message
    per_day: float
    behind_front_m: FloatArray
    loads_kn: FloatArray
    dynamic_factor: float


class Placing(NamedTuple):
    """A vehicle at one place: its effect in the line's unit, and each axle's position on the line."""

    effect: float
    positions_m: FloatArray


class Crossing(NamedTuple):
    """A vehicle's passage over the line, by itself."""

    vehicle: Vehicle
    highest: Placing
    lowest: Placing


def crossing_of(vehicle: Vehicle, line: Line, direction: str) -> Crossing:
    """Find a vehicle's highest and lowest effect. At either, one of its axles stands on a corner of the line."""
    behind_m = vehicle.behind_front_m if direction == "forward" else -vehicle.behind_front_m
    fronts_m = np.unique(np.add.outer(behind_m, line.positions_m).round(9))
    effects = np.zeros(fronts_m.size)
    for axle_behind_m, load_kn in zip(behind_m, vehicle.loads_kn, strict=True):
        effects += load_kn * np.interp(fronts_m - axle_behind_m, line.positions_m, line.ordinates)

    def placing(index: np.intp) -> Placing:
        # Adding zero turns -0.0 into 0.0.
        return Placing(round(effects[index], 6) + 0.0, fronts_m[index] - behind_m)

    return Crossing(vehicle, placing(effects.argmax()), placing(effects.argmin()))
