"""The live load that the girder is checked for, at mid-span and at the plate's end."""

from dataclasses import dataclass
from typing import NamedTuple

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import LiveExtremes
from simulate.bond.mechanics.closed_form import EndLoading
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.members.girder.explanation import explain_live_moment
from simulate.members.girder.findings import KNM, note_live_moment
from simulate.members.girder.inputs import Girder
from simulate.members.girder.mechanics.elastic import ElasticGirder
from simulate.members.girder.mechanics.plate_end import four_point_loading, live_loading


class TrafficMoments(NamedTuple):
    """The extreme moments of the loads at mid-span, sagging positive."""

    highest_knm: float
    lowest_knm: float


@dataclass(frozen=True)
class EndLoads:
    """Live loads at the plate's end."""

    design: list[EndLoading]  # one or none
    traffic: list[EndLoading]  # its two extremes, or none

    @property
    def static(self) -> list[EndLoading]:
        """The loads that the end must bear once."""
        return self.design + self.traffic

    @property
    def repeated(self) -> list[EndLoading]:
        """The loads that the end must bear again and again: the traffic, or without any the design load."""
        return self.traffic or self.design


def add_traffic(assessment: Assessment, elastic: ElasticGirder, live: LiveExtremes | None) -> TrafficMoments | None:
    """Record and return the moments that the loads reach, and require that the girder still sags under them."""
    if live is None:
        return None
    mpa_per_knm = elastic.mpa_per_knm(elastic.bare)
    highest_knm = max(live.highest_mpa, 0.0) / mpa_per_knm
    lowest_knm = min(live.lowest_mpa, 0.0) / mpa_per_knm
    label = Message("girder.traffic-moment", "Moment that the loads reach about once a year")
    assessment.add("traffic_moment_knm", label, highest_knm, KNM)
    subject = Message("girder.hogging", "hogging live moment")
    advice = Message(
        "girder.hogs",
        "The loads reach a hogging moment of {moment_knm:.0f} kN m, which the dead load does not balance. Only "
        "sagging is assessed: check the loads' sign and member.dead_moment_knm.",
        moment_knm=-lowest_knm,
    )
    assessment.require(subject, -lowest_knm, elastic.girder.dead_moment_knm, KNM, advice)
    return TrafficMoments(highest_knm, lowest_knm)


def choose_live_knm(
    assessment: Assessment, girder: Girder, traffic: TrafficMoments | None, allowable_knm: float
) -> float:
    """Record and return the live moment to check: the larger of the design load's and the traffic's.

    With neither, it is the allowable one.
    """
    design_knm = girder.live_moment_knm
    if girder.four_point is not None:
        design_knm = girder.four_point.load_kn * girder.four_point.distance_mm / 1000
    traffic_knm = None if traffic is None else traffic.highest_knm
    known_knm = [moment_knm for moment_knm in (design_knm, traffic_knm) if moment_knm is not None]
    live_knm = max(known_knm, default=allowable_knm)
    note_live_moment(assessment, design_knm, traffic_knm, allowable_knm)
    explain_live_moment(assessment.working, design_knm, traffic_knm, live_knm)
    label = Message("girder.checked-moment", "Live moment that the checks use")
    assessment.add("checked_live_moment_knm", label, live_knm, KNM)
    return live_knm


def choose_end_loads(
    findings: Findings, girder: Girder, traffic: TrafficMoments | None, allowable_knm: float
) -> EndLoads:
    """Return the live loads at the plate's end. With no live load at all, the allowable one is the design load."""
    traffic_loads = []
    if traffic is not None:
        traffic_loads = [live_loading(girder, traffic.highest_knm), live_loading(girder, traffic.lowest_knm)]
    if girder.four_point is not None:
        design_loads = [four_point_loading(girder, girder.four_point)]
    elif girder.live_moment_knm is not None:
        design_loads = [live_loading(girder, girder.live_moment_knm)]
    elif traffic is None:
        design_loads = [live_loading(girder, allowable_knm)]
    else:
        design_loads = []
    uses_pattern = girder.four_point is None or traffic is not None
    if uses_pattern and girder.live_pattern == "vehicles":
        findings.assume(
            Message(
                "girder.worst-axles",
                "At the plate end, the live load is the worst set of axles that gives its mid-span moment: up to 1.5 "
                "times the effect of a uniform load.",
            )
        )
    return EndLoads(design_loads, traffic_loads)
