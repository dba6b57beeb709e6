"""The loads that the member's checks and its bond must carry, which can be more than those at the fatigue detail."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from scenarios.assessment.loaded_detail import LoadedDetail
from simulate.assessment.assessment import Assessment
from simulate.members.girder import GirderMember
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.influence import InfluenceLine, moment_line
from simulate.traffic.loads import LoadFiles
from simulate.traffic.pulses import Pulses

_SPAN_TOLERANCE_PERCENT = 5


def _girder_lines(loaded: LoadedDetail) -> dict[int, InfluenceLine]:
    """The lines of moment, by their load's place, that stand for a girder's mid-span."""
    member = loaded.scenario.member
    if not isinstance(member, GirderMember) or loaded.scenario.detail.location not in (None, member.first_location):
        return {}
    lines = {i: load.influence_line for i, load in enumerate(loaded.scenario.loads) if isinstance(load, AxleLoad)}
    return {index: line for index, line in lines.items() if line is not None and line.spans_m is not None}


def _at_largest_moment(line: InfluenceLine) -> InfluenceLine:
    (start_m, position_m, end_m), spans_m = line.place_m, line.spans_m or ()
    places_m = [position_m, *np.linspace(start_m, end_m, 11)[3:-3].tolist()]
    return line.model_copy(
        update={"position_m": max(places_m, key=lambda at: moment_line(spans_m, at).ordinates.max())}
    )


@lru_cache(maxsize=2)
def checked(loaded: LoadedDetail) -> LoadedDetail:
    """At the member's first location, with a girder's lines at their span's largest moment, and any peak by hand."""
    scenario, loads, files = loaded.scenario, list(loaded.scenario.loads), loaded.files
    for index, line in _girder_lines(loaded).items():
        loads[index] = loads[index].model_copy(update={"influence_line": _at_largest_moment(line)})
    peak_mpa = scenario.superposition.peak_stress_range_mpa if scenario.superposition else None
    if peak_mpa:
        loads.append(Pulses(type="pulses", stress_in="strengthened", per_day=1, stress_range_mpa=peak_mpa))
        files = (*files, LoadFiles())
    if tuple(loads) != scenario.loads:
        loaded = replace(loaded, scenario=scenario.model_copy(update={"loads": tuple(loads)}), files=files, reused={})
    first = scenario.member.first_location
    return loaded if loaded.location == first else loaded.elsewhere(first)


def require_lines_to_fit(found: Assessment, loaded: LoadedDetail) -> None:
    """A line for another span, or for a place that the plate does not reach, would give this girder a false life."""
    member = loaded.scenario.member
    for index, line in _girder_lines(loaded).items():
        assert isinstance(member, GirderMember)
        (start_m, position_m, end_m), key = line.place_m, f"loads.{index}.influence_line"
        advice = (
            f"{key} has the detail in a span of {end_m - start_m:g} m, but member.span_m is {member.span_m:g}. "
            "Make them agree, or leave the line out."
        )
        difference = 100 * abs((end_m - start_m) / member.span_m - 1)
        found.require(
            "difference of the line's span from the girder's", difference, _SPAN_TOLERANCE_PERCENT, "%", advice
        )
        inward_m = min(position_m - start_m, end_m - position_m)
        if member.cfrp is not None:
            advice = (
                f"{key}.position_m lies beyond the end of the plate, where the steel gains nothing from it. "
                'Assess that place with detail.location = "plate-end".'
            )
            limit_m = member.cfrp.end_distance_mm / 1000
            found.require("distance of the detail from the support", inward_m, limit_m, "m", advice, least=True)
        if inward_m < 0.3 * (end_m - start_m):
            found.warnings.append(
                f"The life is that of a detail {inward_m:g} m from a support ({key}.position_m). The same detail at "
                "mid-span has a shorter one. The checks are made at the span's largest moment."
            )
