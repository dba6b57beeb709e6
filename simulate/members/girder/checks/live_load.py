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
from simulate.members.girder.places import live_share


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
    if design_knm is None:
        assessment.omit(Message("omitted.girder-strength", "the girder's strength under a design load"))
    traffic_knm = None if traffic is None else traffic.highest_knm
    known_knm = [moment_knm for moment_knm in (design_knm, traffic_knm) if moment_knm is not None]
    live_knm = max(known_knm, default=allowable_knm)
    note_live_moment(assessment, design_knm, traffic_knm, allowable_knm)
    explain_live_moment(assessment.working, design_knm, traffic_knm, live_knm)
    label = Message("girder.checked-moment", "Live moment that the checks use")
    assessment.add("checked_live_moment_knm", label, live_knm, KNM)
    return live_knm


def live_knm_at(girder: Girder, from_support_mm: float, traffic: TrafficMoments | None, allowable_knm: float) -> float:
    """Return the largest live moment at this distance from a support, from the loads that `choose_live_knm` takes."""
    moments_knm = []
    if traffic is not None:
        moments_knm.append(traffic.highest_knm * live_share(girder, from_support_mm, girder.traffic_pattern))
    design_share = live_share(girder, from_support_mm, girder.live_pattern)
    if girder.four_point is not None:
        moments_knm.append(girder.four_point.load_kn * min(girder.four_point.distance_mm, from_support_mm) / 1000)
    elif girder.live_moment_knm is not None:
        moments_knm.append(girder.live_moment_knm * design_share)
    return max(moments_knm, default=allowable_knm * design_share)


def choose_end_loads(
    findings: Findings, girder: Girder, traffic: TrafficMoments | None, allowable_knm: float
) -> EndLoads:
    """Return the live loads at the plate's end. With no live load at all, the allowable one is the design load."""
    traffic_loads = []
    if traffic is not None:
        traffic_loads = [live_loading(girder, moment_knm, girder.traffic_pattern) for moment_knm in traffic]
    if girder.four_point is not None:
        design_loads = [four_point_loading(girder, girder.four_point)]
    elif girder.live_moment_knm is not None:
        design_loads = [live_loading(girder, girder.live_moment_knm, girder.live_pattern)]
    elif traffic is None:
        design_loads = [live_loading(girder, allowable_knm, girder.live_pattern)]
    else:
        design_loads = []
    uses_pattern = girder.four_point is None or traffic is not None
    if girder.traffic_pattern != girder.live_pattern:
        findings.assume(
            Message(
                "girder.vehicles-not-uniform",
                "Listed vehicles are not a uniform load. Away from mid-span, the checks and the bond take the loads as "
                "the worst set of axles that gives their mid-span moment, whatever member.live_pattern says.",
            )
        )
    elif uses_pattern and girder.live_pattern == "vehicles":
        findings.assume(
            Message(
                "girder.worst-axles",
                "Away from mid-span, the live load is the worst set of axles that gives its mid-span moment: up to 1.5 "
                "times the effect of a uniform load.",
            )
        )
    return EndLoads(design_loads, traffic_loads)
