"""Trains on an influence line: one track, on which they come at random and never meet."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError
from simulate.traffic.axles import passages
from simulate.traffic.axles.axle_loads import AxleLoad, name_or_list
from simulate.traffic.axles.influence import Line
from simulate.traffic.events.fixed_crossings import FixedCrossings
from simulate.traffic.rail.rolling_stock import Train, TrainsName, TrainsPerDay, named_trains

# The dynamic factor's formula holds up to this speed.
FORMULA_LIMIT_KM_H = 200


def dynamic_factor(speed_km_h: float, span_m: float) -> float:
    """Mean dynamic enhancement of a real train, 1 + (p1 + p2 / 2) / 2 (EN 1991-2, Eqs. D.1 to D.5)."""
    reference_speed_m_s = 160 if span_m <= 20 else 47.16 * span_m**0.408
    k = speed_km_h / 3.6 / reference_speed_m_s
    from_speed = k / (1 - k + k**4)
    from_track = 0.56 * np.exp(-(span_m**2) / 100)
    return float(1 + (from_speed + from_track / 2) / 2)


def full_dynamic_factor(mean_factor: FloatArray) -> FloatArray:
    """Largest dynamic enhancement of a real train, 1 + p1 + p2 / 2, from its mean (EN 1991-2, Annex C; recalled)."""
    return 1 + 2 * (mean_factor - 1)


class Trains(AxleLoad):
    """Trains on one track of an influence line."""

    type: Literal["trains"] = Field(description="The load type")
    trains: Annotated[
        Annotated[TrainsName, Tag("<value>")]
        | Annotated[tuple[Train, ...], Field(min_length=1, max_length=200), Tag("<list>")],
        Discriminator(name_or_list),
    ] = Field(description='"EN1991:standard", ":heavy", ":light", ":1" to ":12", or a list of your own')
    per_day: TrainsPerDay | None = Field(None, description="Trains a day in all; left out, those of the mix")
    direction: Literal["forward", "reverse"] = Field("forward", description="Along the influence line or against it")
    dynamic_factor: float | None = Field(
        None, ge=1, le=3, description="Left out, that of EN 1991-2, Annex D, for each train's speed and the span"
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        """Require the trains a day, and a dynamic factor where its formula has no span to work from."""
        kinds = self.kinds
        if any(train.per_day is None for train in kinds):
            if len(kinds) > 1:
                raise InputError(Message("trains.each-needs-per-day", "give per_day for each of the trains"))
            if self.per_day is None:
                raise InputError(
                    Message("trains.needs-per-day", "missing; say how many of these trains come in a day"),
                    key="per_day",
                )
        if self.dynamic_factor is None:
            if self.influence_line is not None and self.influence_line.spans_m is None:
                raise InputError(
                    Message(
                        "trains.needs-dynamic-factor", "missing; its formula needs a span, which a table does not give"
                    ),
                    key="dynamic_factor",
                )
            if any(train.running_speed_km_h is None for train in kinds):
                raise InputError(
                    Message(
                        "trains.needs-speed",
                        "give speed_km_h for each of your own trains, or dynamic_factor for them all",
                    )
                )
        return self

    @property
    def kinds(self) -> tuple[Train, ...]:
        """Each kind of train in the load, whether it was named or listed."""
        return named_trains(self.trains) if isinstance(self.trains, str) else self.trains

    @property
    def trains_per_day(self) -> float:
        """The trains a day in all: as given for the load, or else the sum over its kinds."""
        return self.per_day or sum(train.per_day or 0 for train in self.kinds)

    def dynamic_factors(self, spans_m: tuple[float, ...]) -> list[float]:
        """The dynamic factor of each kind of train. Over a support, the worse of the two spans counts."""
        return [
            self.dynamic_factor or max(dynamic_factor(train.running_speed_km_h or 0, span_m) for span_m in spans_m)
            for train in self.kinds
        ]


@dataclass(frozen=True, eq=False)
class TrainSource(FixedCrossings):
    """Poisson arrivals of trains, with one fixed crossing for each kind."""

    # The same trains with their full dynamic factors, where these have the mean ones
    heavier: "TrainSource | None" = None

    @classmethod
    def of(cls, load: Trains, line: Line, spans_m: tuple[float, ...]) -> "TrainSource":
        """The crossings of a load's trains over this line, with their dynamic factors for these spans."""
        factors = np.array(load.dynamic_factors(spans_m))
        source = cls._with_factors(load, line, factors)
        if load.dynamic_factor is not None:
            return source
        return replace(source, heavier=cls._with_factors(load, line, full_dynamic_factor(factors)))

    @classmethod
    def _with_factors(cls, load: Trains, line: Line, factors: FloatArray) -> "TrainSource":
        """The crossings of a load's trains over this line, with a dynamic factor for each kind."""
        trains = [train.axles() for train in load.kinds]
        axles = passages.Axles(
            bounds=np.cumsum([0] + [train.loads_kn.size for train in trains]),
            behind_front_m=np.concatenate([train.behind_front_m for train in trains]),
            loads_kn=np.concatenate([factor * train.loads_kn for factor, train in zip(factors, trains, strict=True)]),
        )
        per_day = np.array([train.per_day or 1.0 for train in load.kinds], np.float64)
        road = passages.road_of(line, [(load.direction, 1.0)])
        return cls(passages.each_alone(road, axles), per_day / per_day.sum())

    @property
    def at_full_dynamics(self) -> "TrainSource":
        return self.heavier or self
