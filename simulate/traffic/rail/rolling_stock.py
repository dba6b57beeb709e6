"""Trains built from vehicles: the user's own, and those of EN 1991-2, Annex D, as data."""

from functools import cache
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import AfterValidator, Field, field_validator, model_validator

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError, InputModel
from simulate.traffic.road.vehicles import MAX_AXLE_KN, with_load_on_each_axle

# The longest trains in service have about 1,400 axles, and the heaviest axles about 400 kN.
MAX_TRAIN_AXLES = 4000
MAX_TRAINS_PER_DAY = 5000
_MAX_VEHICLE_AXLES = 200
_MAX_GAP_M = 100
EN_REFERENCE = Message("trains.reference", "EN 1991-2:2003, Annex D, fatigue assessment of railway structures.")

TrainsPerDay = Annotated[float, Field(gt=0, le=MAX_TRAINS_PER_DAY)]


class TrainAxles(NamedTuple):
    """Each axle's distance behind the front buffer and its load, and the length of the whole train."""

    behind_front_m: FloatArray
    loads_kn: FloatArray
    length_m: float


class RailVehicle(InputModel):
    """A locomotive, coach or wagon."""

    axle_loads_kn: tuple[Annotated[float, Field(ge=1, le=MAX_AXLE_KN)], ...] = Field(
        min_length=1, max_length=_MAX_VEHICLE_AXLES, description="From the front, or one number for all axles"
    )
    gaps_m: tuple[Annotated[float, Field(ge=0.1, le=_MAX_GAP_M)], ...] = Field(
        min_length=2,
        max_length=_MAX_VEHICLE_AXLES + 1,
        description="From the front buffer to the first axle, between the axles, and on to the rear buffer",
    )
    count: int = Field(1, ge=1, le=MAX_TRAIN_AXLES, description="How many of them follow each other")

    @model_validator(mode="before")
    @classmethod
    def _one_load_for_all(cls, table: Any) -> Any:
        """The table with a single axle load repeated for each axle that the gaps imply."""
        if not isinstance(table, dict):
            return table
        gaps = table.get("gaps_m")
        axles = len(gaps) - 1 if isinstance(gaps, list | tuple) else 1
        return with_load_on_each_axle(table, axles)

    @model_validator(mode="after")
    def _gaps_reach_the_buffers(self) -> Self:
        """Require one more gap than there are axles, as the gaps run from buffer to buffer."""
        axles = len(self.axle_loads_kn)
        if len(self.gaps_m) != axles + 1:
            raise InputError(
                Message(
                    "trains.number-of-gaps",
                    "{axles} axles need {needed} gaps_m, from buffer to buffer, not {given}",
                    axles=axles,
                    needed=axles + 1,
                    given=len(self.gaps_m),
                )
            )
        return self


class Train(InputModel):
    """One kind of train."""

    vehicles: tuple[RailVehicle, ...] | None = Field(None, min_length=1, description="From the front; or give en_type")
    en_type: int | None = Field(None, ge=1, le=12, description="A train of EN 1991-2, for a mix of your own")
    per_day: TrainsPerDay | None = Field(
        None, description="Trains a day of this kind; with one kind only, the load may give it"
    )
    speed_km_h: float | None = Field(
        None, ge=1, le=400, description="For the dynamic factor; left out, that of the en_type"
    )

    @field_validator("vehicles")
    @classmethod
    def _not_too_long(cls, vehicles: tuple[RailVehicle, ...] | None) -> tuple[RailVehicle, ...] | None:
        """Refuse a train with more than `MAX_TRAIN_AXLES` axles."""
        axles = sum(vehicle.count * len(vehicle.axle_loads_kn) for vehicle in vehicles or ())
        if axles > MAX_TRAIN_AXLES:
            raise InputError(
                Message(
                    "trains.too-many-axles",
                    "the train has {axles:,} axles and the limit is {limit:,}; check each count",
                    axles=axles,
                    limit=MAX_TRAIN_AXLES,
                )
            )
        return vehicles

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.vehicles is None) == (self.en_type is None):
            raise InputError(Message("trains.vehicles-or-type", "give either vehicles or en_type"))
        return self

    @property
    def running_speed_km_h(self) -> float | None:
        """The speed as given, or else that of the train's type in EN 1991. None if neither is known."""
        if self.speed_km_h is None and self.en_type:
            return en_trains()[self.en_type].speed_km_h
        return self.speed_km_h

    def axles(self) -> TrainAxles:
        """The axles of the whole train, from the front."""
        if self.en_type:
            return en_trains()[self.en_type].axles()
        behind_front_m = []
        loads_kn = []
        length_m = 0.0
        for vehicle in self.vehicles or ():
            *axle_offsets_m, vehicle_m = np.cumsum(vehicle.gaps_m)
            fronts_m = length_m + vehicle_m * np.arange(vehicle.count)
            behind_front_m.append(np.add.outer(fronts_m, axle_offsets_m).ravel())
            loads_kn.append(np.tile(np.array(vehicle.axle_loads_kn, np.float64), vehicle.count))
            length_m += vehicle.count * vehicle_m
        return TrainAxles(np.concatenate(behind_front_m), np.concatenate(loads_kn), length_m)


def _vehicle(load_kn: float | tuple[float, ...], *gaps_m: float, count: int = 1) -> RailVehicle:
    """`count` like vehicles, from their axle loads and their gaps from buffer to buffer."""
    return RailVehicle.model_validate({"axle_loads_kn": load_kn, "gaps_m": gaps_m, "count": count})


def _bogie_car(
    load_kn: float | tuple[float, ...], end_m: float, bogie_m: float, middle_m: float, count: int = 1
) -> RailVehicle:
    """`count` cars on two bogies, from three gaps: buffer to axle, within a bogie, and between the bogies."""
    return _vehicle(load_kn, end_m, bogie_m, middle_m, bogie_m, end_m, count=count)


def _mirrored(vehicle: RailVehicle) -> RailVehicle:
    """The same vehicle, running backwards."""
    return _vehicle(vehicle.axle_loads_kn[::-1], *vehicle.gaps_m[::-1])


@cache
def en_trains() -> dict[int, Train]:
    """The twelve trains of EN 1991-2, Annex D, by their type.

    The layouts are as the pacril package gives them. A second program confirms them and their speeds.
    """
    passenger = _vehicle(225, 1.4, 2.2, 2.2, 6.9, 2.2, 2.2, 1.4)
    freight = _vehicle(225, 2.0, 2.1, 2.1, 4.4, 2.1, 2.1, 2.0)
    head_3 = _vehicle(200, 4.7, 3, 8.46, 3, 2)
    head_4 = [_vehicle(170, 3.5, 3, 11, 3, 1.65), _vehicle(170, 1.65, 3, 15.7, 1.5)]
    cars_6 = {"A": _vehicle(70, 1.9, 6.5, 1.9), "B": _bogie_car(225, 1.8, 1.8, 12.8), "C": _bogie_car(225, 1.6, 1.8, 8)}
    cars_9 = {"M": _bogie_car(130, 2.15, 2.5, 14), "T": _bogie_car(110, 2.15, 2.5, 11.5)}
    cars_10 = {"A": _bogie_car((150, 100, 100, 150), 1.75, 2.4, 7.9), "B": _bogie_car(100, 1.75, 2.4, 7.9)}
    speeds_and_vehicles = {
        1: (200, [passenger, _bogie_car(110, 1.8, 2.6, 11.5, 12)]),
        2: (160, [_bogie_car(225, 1.4, 3.3, 6.7), _bogie_car(110, 2.5, 2.5, 16.5, 10)]),
        3: (250, [head_3, _bogie_car(150, 2.45, 2.5, 16.5, 13), _mirrored(head_3)]),
        4: (250, [*head_4, _vehicle(170, 1.5, 15.7, 1.5, count=8), *map(_mirrored, head_4[::-1])]),
        5: (80, [freight, _vehicle(225, 2, 1.8, 1.8, 5.7, 1.8, 1.8, 2, count=15)]),
        6: (100, [freight, *(cars_6[car] for car in "AABACCABBBAACCABCAACCB")]),
        7: (120, [passenger, _bogie_car(225, 1.6, 1.8, 11, 10)]),
        8: (100, [passenger, _vehicle(225, 2.1, 5.5, 2.1, count=20)]),
        9: (120, [cars_9[car] for car in "MTMMTM"]),
        10: (120, [cars_10[car] for car in "ABBAABBA"]),
        11: (120, [passenger, _bogie_car(250, 1.5, 2, 11, 10)]),
        12: (100, [passenger, _vehicle(250, 2.1, 5.5, 2.1, count=20)]),
    }
    return {n: Train(vehicles=tuple(cars), speed_km_h=speed) for n, (speed, cars) in speeds_and_vehicles.items()}


# Trains a day of each type: EN 1991-2, Tables D.1 to D.3, as a second program gives them
EN_MIXES = {
    "EN1991:standard": {1: 12, 2: 12, 3: 5, 4: 5, 5: 7, 6: 12, 7: 8, 8: 6},
    "EN1991:heavy": {5: 6, 6: 13, 11: 16, 12: 16},
    "EN1991:light": {1: 10, 2: 5, 5: 2, 9: 190},
}
_NAMES = [*EN_MIXES, *(f"EN1991:{number}" for number in range(1, 13))]


def named_trains(name: str) -> tuple[Train, ...]:
    """The trains of a mix such as "EN1991:heavy", or the one train of a name such as "EN1991:5"."""
    if name in EN_MIXES:
        return tuple(Train(en_type=number, per_day=per_day) for number, per_day in EN_MIXES[name].items())
    return (Train(en_type=int(name.partition(":")[2])),)


def _known_trains(name: str) -> str:
    """The name of a standard mix or train, in its usual capitals. An unknown name is refused."""
    by_folded = {known.casefold(): known for known in _NAMES}
    if name.casefold() not in by_folded:
        raise InputError(
            Message(
                "trains.unknown",
                'unknown trains "{name}"; use {mixes}, or EN1991:1 to EN1991:12',
                name=name,
                mixes=list(EN_MIXES),
            )
        )
    return by_folded[name.casefold()]


TrainsName = Annotated[str, AfterValidator(_known_trains)]
