"""What every code's procedure is given, and what it makes: factored vehicles that cross alone."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulate.facts.messages import Message
from simulate.traffic.axles.influence import Line
from simulate.traffic.road.trucks import Lane
from simulate.traffic.road.vehicles import Vehicle


@dataclass(frozen=True, eq=False)
class CodeLine:
    """An influence line, with what the codes ask about the structure."""

    line: Line
    # The span that holds the detail; over a support, the shorter of the two
    span_m: float
    # The mean of the two spans at the nearest inner support
    mean_span_m: float
    # The distance to that support as a share of the span; infinite where there is none
    from_inner_support: float = math.inf

    @classmethod
    def on_spans(cls, line: Line, spans_m: tuple[float, ...], position_m: float) -> "CodeLine":
        """The line of a detail at `position_m` from the first support of a beam with these spans."""
        supports_m = np.cumsum([0.0, *spans_m])
        holds_detail = (supports_m[:-1] - 1e-3 < position_m) & (position_m < supports_m[1:] + 1e-3)
        span_m = float(np.array(spans_m)[holds_detail].min())
        if len(spans_m) == 1:
            return cls(line, span_m, span_m)
        distances_m = np.abs(supports_m[1:-1] - position_m)
        nearest = int(distances_m.argmin())
        mean_span_m = (spans_m[nearest] + spans_m[nearest + 1]) / 2
        # Rounded, so that a detail at exactly a code's bound counts as within it
        return cls(line, span_m, mean_span_m, round(float(distances_m[nearest]) / span_m, 9))


class Passage(NamedTuple):
    """One vehicle in one lane."""

    vehicle: Vehicle
    lane: Lane
    # All the code's factors on the axle loads, impact included
    factor: float
    # Of all crossings
    share: float


class Procedure(NamedTuple):
    """The crossings that a code puts in the place of real traffic."""

    passages: tuple[Passage, ...]
    crossings_per_vehicle: float = 1.0
    # Whether a crossing is one cycle of its whole range, and not counted by rainflow
    counts_whole_range: bool = False
    # For the test for unlimited life: see `design_vehicle_factor` and `hides_extremes` of `Traffic`
    limit_factor: float | None = None
    hides_extremes: Message | None = None
