"""Finds the shortest life among many places, without counting cycles at those that cannot have it.

More live stress, more thermal stress and a higher mean never lengthen a life. So a place is passed over if one that
was counted has more of each, or if the worst of each among a group of places still gives a longer life.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from scenarios.assessment.steel_life import SteelLife
from simulate.assessment.response import Response
from simulate.fatigue.curves import NO_CORRECTION
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import FloatArray
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.measured.counted import with_classes_cut
from simulate.traffic.schedule import Traffic

# Vehicles at two places are compared by the typical range of one that crosses alone. A margin on stress allows for what
# that leaves out: smaller cycles between axles, and vehicles that meet. It grows as the two lines differ more.
_MARGIN_PER_SPAN_APART = 0.25
_LARGEST_MARGIN = 0.1

# Of two ranks the lower is the worse.
Rank = tuple[float, float]


@dataclass(frozen=True, eq=False)
class _Envelope(LoadedDetail):
    """A detail that has the worst of several places' stresses, made from the events of one that was counted."""

    worst_response: Response = field(kw_only=True)
    worst_traffic: tuple[Traffic, ...] = field(kw_only=True)

    @cached_property
    def response(self) -> Response:
        return self.worst_response

    @cached_property
    def traffic(self) -> tuple[Traffic, ...]:
        return tuple(with_classes_cut(load, self.scenario.detail, self.response) for load in self.worst_traffic)


def rank(life: SteelLife) -> Rank:
    """A key that puts the worst place first: by design life, and among equal lives by the whole range of stress."""
    assert life.result is not None
    assert life.design_years is not None
    return life.design_years, -life.result.with_thermal.test.range_mpa


def _position(place: LoadedDetail) -> float:
    """The place's distance from the first support, as a share of the span. It is 0 where there is no span."""
    span = place.response.span
    return 0.0 if span is None else span.position_m / span.length_m


def _bare_ratios(place: LoadedDetail, counted: LoadedDetail) -> FloatArray:
    """Return, for each load, the most that its bare stress at `place` can be over that at the place `counted`."""
    apart = abs(_position(place) - _position(counted))
    on_other_line = 1 + min(_MARGIN_PER_SPAN_APART * apart, _LARGEST_MARGIN)
    margins = [on_other_line if isinstance(load, AxleLoad) else 1.0 for load in place.scenario.loads]
    return np.array(margins) * place.relative_ranges / counted.relative_ranges


def _is_milder(place: LoadedDetail, counted: LoadedDetail) -> bool:
    """Whether every stress that bears on the life is at most that at the place `counted`."""
    here = place.response
    there = counted.response
    bare_ratio = float(_bare_ratios(place, counted).max(initial=0.0))
    pairs = [
        (bare_ratio * here.live_stress_factor, there.live_stress_factor),
        (abs(here.thermal_stress_mpa_per_c), abs(there.thermal_stress_mpa_per_c)),
    ]
    if place.scenario.history is not None:
        pairs.append((bare_ratio, 1.0))
    if not isinstance(place.law, MinerLaw) or place.law.curve.mean_stress != NO_CORRECTION:
        pairs.append((here.dead_stress_mpa, there.dead_stress_mpa))
        pairs.append((here.bare_dead_stress_mpa, there.bare_dead_stress_mpa))
    return all(value <= limit or math.isclose(value, limit) for value, limit in pairs)


def _envelope(places: Sequence[LoadedDetail], counted: LoadedDetail) -> LoadedDetail:
    """A detail that is at least as badly stressed as each of `places`, both before and after the repair."""
    responses = [place.response for place in places]
    # Axes place and load
    bare_ratios = np.array([_bare_ratios(place, counted) for place in places])
    live_ratios = bare_ratios * np.array([[response.live_stress_factor] for response in responses])
    most_bare = bare_ratios.max(axis=0)
    most_thermal = max(responses, key=lambda response: abs(response.thermal_stress_mpa_per_c))
    response = replace(
        most_thermal,
        live_stress_factor=float((live_ratios / most_bare).max(initial=0.0)),
        dead_stress_mpa=max(response.dead_stress_mpa for response in responses),
        bare_dead_stress_mpa=max(response.bare_dead_stress_mpa for response in responses),
    )
    loads = zip(counted.traffic, most_bare.tolist(), strict=True)
    traffic = tuple(replace(load, scale=load.scale * ratio) for load, ratio in loads)
    return _Envelope(
        counted.scenario,
        counted.climate,
        counted.files,
        counted.location,
        worst_response=response,
        worst_traffic=traffic,
    )


def _live_stress(place: LoadedDetail) -> float:
    """A measure of the live stress at a place, by which the likeliest to govern is counted first."""
    return abs(place.response.live_stress_factor) * float(np.prod(place.relative_ranges) ** (1 / len(place.files)))


def _without_mirror_images(places: Sequence[LoadedDetail]) -> list[LoadedDetail]:
    """The places, less each unlisted one that the loads stress just as they do its mirror image."""
    near = {place.location: place for place in places if not place.is_far}
    kept = []
    for place in places:
        may_go = place.is_far and place.location in near and not place.place.is_listed
        if not (may_go and np.allclose(place.relative_ranges, near[place.location].relative_ranges, 1e-9, 0)):
            kept.append(place)
    return kept


def _suspects(places: Sequence[LoadedDetail], lives: Sequence[SteelLife]) -> list[tuple[Rank, LoadedDetail]]:
    """Return the places that may be worse than all `lives`, with their worst rank. `places` run along the span.

    A group is cleared by its envelope, or else halved. Envelopes are cheap, as they need no new stock of vehicles.
    """
    if not places:
        return []
    middle = _position(places[len(places) // 2])
    nearest = min(lives, key=lambda life: abs(_position(life.loaded) - middle))
    bound = rank(SteelLife(_envelope(places, nearest.loaded), nearest.site).under_the_loads())
    if bound >= min(map(rank, lives)):
        return []
    if len(places) == 1:
        return [(bound, places[0])]
    half = len(places) // 2
    return _suspects(places[:half], lives) + _suspects(places[half:], lives)


def lives_that_may_govern(
    places: Sequence[LoadedDetail], site: SiteTemperatures | None, known: Sequence[SteelLife] = ()
) -> list[SteelLife]:
    """The `known` lives, and those under the loads at each of `places` that may be shorter. The worst comes first."""
    lives = list(known)

    def count(place: LoadedDetail) -> None:
        lives.append(SteelLife(place, site).under_the_loads())

    def is_open(place: LoadedDetail) -> bool:
        return not any(_is_milder(place, life.loaded) for life in lives)

    # Places on a span all sag. Others may differ in the sign of their stress, and are all counted.
    if any(place.response.span is None for place in places):
        for place in places:
            count(place)
        return sorted(lives, key=rank)

    waiting = list(filter(is_open, _without_mirror_images(places)))
    # An envelope is of no use while a place with more live stress than all that are counted is waiting.
    busiest = max(waiting, key=_live_stress, default=None)
    if busiest is not None and all(_live_stress(busiest) > _live_stress(life.loaded) for life in lives):
        count(busiest)
    while suspects := _suspects(sorted(filter(is_open, waiting), key=_position), lives):
        suspects.sort(key=lambda suspect: suspect[0])
        (_, likeliest), *others = suspects
        count(likeliest)
        shortest = min(map(rank, lives))
        waiting = [place for bound, place in others if bound < shortest]
    return sorted(lives, key=rank)
