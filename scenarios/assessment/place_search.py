"""Finds the shortest life among many places, without counting cycles at those that cannot have it.

More live stress, more thermal stress and a higher mean never lengthen a life. So a place is passed over if one that
was counted has more of each, or if the worst of each among all that are left still gives a longer life.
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

# Vehicles at two places are compared by the typical range of one that crosses alone. This factor on stress, a third
# on damage, allows for what that leaves out: the smaller cycles between axles, and vehicles that meet.
_OTHER_LINE_MARGIN = 1.1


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


def rank(life: SteelLife) -> tuple[float, float]:
    """A key that puts the worst place first: by design life, and among equal lives by the whole range of stress."""
    assert life.result is not None
    assert life.design_years is not None
    return life.design_years, -life.result.with_thermal.test.range_mpa


def _bare_ratios(place: LoadedDetail, counted: LoadedDetail) -> FloatArray:
    """For each load, the most that its bare stress at `place` can be, over that at the place `counted`."""
    margins = [_OTHER_LINE_MARGIN if isinstance(load, AxleLoad) else 1.0 for load in place.scenario.loads]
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


def lives_that_may_govern(
    places: Sequence[LoadedDetail], site: SiteTemperatures | None, known: Sequence[SteelLife] = ()
) -> list[SteelLife]:
    """The `known` lives, and those under the loads at each of `places` that may be shorter. The worst comes first."""
    lives = list(known)
    waiting = sorted(places, key=_live_stress, reverse=True)
    while waiting:
        # Places on a span all sag. Others may differ in the sign of their stress, and are all counted.
        if lives and waiting[0].response.span is not None:
            waiting = [place for place in waiting if not any(_is_milder(place, life.loaded) for life in lives)]
            if not waiting or _all_outlast(waiting, min(lives, key=rank)):
                break
        lives.append(SteelLife(waiting.pop(0), site).under_the_loads())
    return sorted(lives, key=rank)


def _all_outlast(places: Sequence[LoadedDetail], shortest: SteelLife) -> bool:
    """Whether the envelope of these places shows that none of them is worse than `shortest`."""
    envelope = _envelope(places, shortest.loaded)
    if _is_no_milder(envelope, shortest.loaded):
        return False
    return rank(SteelLife(envelope, shortest.site).under_the_loads()) >= rank(shortest)


def _is_no_milder(envelope: LoadedDetail, counted: LoadedDetail) -> bool:
    """Whether the envelope has at least the live and thermal stress of `counted`, so that counting it is in vain."""
    if abs(envelope.response.thermal_stress_mpa_per_c) < abs(counted.response.thermal_stress_mpa_per_c):
        return False
    live_ratio = envelope.response.live_stress_factor / counted.response.live_stress_factor
    loads = zip(envelope.traffic, counted.traffic, strict=True)
    return all(live_ratio * worst.scale > load.scale for worst, load in loads)
