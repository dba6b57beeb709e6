"""The loads that the member's checks and its bond must carry, which can be more than those at the fatigue detail."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from scenarios.assessment.loaded_detail import LoadedDetail
from simulate.assessment.assessment import Assessment
from simulate.facts.messages import Message
from simulate.members.girder import GirderMember
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.influence import InfluenceLine, moment_line
from simulate.traffic.loads import LoadFiles
from simulate.traffic.pulses import Pulses

_SPAN_TOLERANCE_PERCENT = 5
# A detail nearer to a support than this share of the span is not where the moment is largest.
_NEAR_SUPPORT_SHARE = 0.3


def _girder_lines(loaded: LoadedDetail) -> dict[int, InfluenceLine]:
    """The lines given by `spans_m` that stand for a girder's mid-span, by the number of their load."""
    scenario = loaded.scenario
    if not isinstance(scenario.member, GirderMember):
        return {}
    if scenario.detail.location not in (None, scenario.member.first_location):
        return {}
    lines = {}
    for index, load in enumerate(scenario.loads):
        if isinstance(load, AxleLoad) and load.influence_line and load.influence_line.spans_m is not None:
            lines[index] = load.influence_line
    return lines


def _at_largest_moment(line: InfluenceLine) -> InfluenceLine:
    """The line, moved to where a point load gives the largest moment: its own place, or 0.3 to 0.7 of its span."""
    start_m, position_m, end_m = line.place_m
    spans_m = line.spans_m or ()
    middle_tenths_m = np.linspace(start_m, end_m, 11)[3:-3].tolist()
    largest_at_m = max([position_m, *middle_tenths_m], key=lambda at_m: moment_line(spans_m, at_m).ordinates.max())
    return line.model_copy(update={"position_m": largest_at_m})


@lru_cache(maxsize=2)
def checked(loaded: LoadedDetail) -> LoadedDetail:
    """The detail whose loads the checks take: the member's first location.

    A girder's lines are moved to their span's largest moment, and a peak that is given by hand joins the loads.
    """
    scenario = loaded.scenario
    first = scenario.member.first_location
    if loaded.location != first:
        loaded = loaded.elsewhere(first)
    loads = list(scenario.loads)
    files = loaded.files
    for index, line in _girder_lines(loaded).items():
        loads[index] = loads[index].model_copy(update={"influence_line": _at_largest_moment(line)})
    peak_mpa = scenario.superposition.peak_stress_range_mpa if scenario.superposition else None
    if peak_mpa:
        loads.append(Pulses(type="pulses", stress_in="strengthened", per_day=1, stress_range_mpa=peak_mpa))
        files = (*files, LoadFiles())
    if tuple(loads) != scenario.loads:
        loaded = replace(loaded, scenario=scenario.model_copy(update={"loads": tuple(loads)}), files=files, reused={})
    return loaded


def require_lines_to_fit(assessment: Assessment, loaded: LoadedDetail) -> None:
    """Add a failed check for each influence line that would give this girder a false life.

    Such a line is for another span, or for a place that the plate does not reach.
    """
    girder = loaded.scenario.member
    for index, line in _girder_lines(loaded).items():
        assert isinstance(girder, GirderMember)
        key = f"loads.{index}.influence_line"
        _require_same_span(assessment, girder, line, key)
        _require_under_plate(assessment, girder, line, key)


def _require_same_span(assessment: Assessment, girder: GirderMember, line: InfluenceLine, key: str) -> None:
    """Fail a check if the influence line at `key` puts the detail in a span of another length than the girder's."""
    start_m, _, end_m = line.place_m
    span_m = end_m - start_m
    subject = Message("line.span-difference", "difference of the line's span from the girder's")
    advice = Message(
        "line.other-span",
        "{key} has the detail in a span of {line_span_m:g} m, but member.span_m is {span_m:g}. "
        "Make them agree, or leave the line out.",
        key=key,
        line_span_m=span_m,
        span_m=girder.span_m,
    )
    difference_percent = 100 * abs(span_m / girder.span_m - 1)
    assessment.require(subject, difference_percent, _SPAN_TOLERANCE_PERCENT, "%", advice)


def _require_under_plate(assessment: Assessment, girder: GirderMember, line: InfluenceLine, key: str) -> None:
    """Require that the line's detail is under any plate, and warn if it is near a support."""
    start_m, position_m, end_m = line.place_m
    from_support_m = min(position_m - start_m, end_m - position_m)
    if girder.cfrp is not None:
        subject = Message("line.distance-from-support", "distance of the detail from the support")
        advice = Message(
            "line.beyond-plate",
            "{key} lies beyond the end of the plate, where the steel gains nothing from it. "
            'Assess that place with detail.location = "plate-end".',
            key=f"{key}.position_m",
        )
        assessment.require(subject, from_support_m, girder.cfrp.end_distance_mm / 1000, "m", advice, least=True)
    if from_support_m < _NEAR_SUPPORT_SHARE * (end_m - start_m):
        assessment.warn(
            Message(
                "line.near-support",
                "The life is that of a detail {distance_m:g} m from a support ({key}). The same detail at "
                "mid-span has a shorter one. The checks are made at the span's largest moment.",
                distance_m=from_support_m,
                key=f"{key}.position_m",
            )
        )
