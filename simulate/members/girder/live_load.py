"""The live load that the girder is checked for, at mid-span and at the plate's end."""

from simulate.assessment.assessment import CHECKS, Assessment
from simulate.assessment.response import LiveExtremes
from simulate.bond.mechanics.closed_form import EndLoading
from simulate.members.girder.elastic import ElasticGirder
from simulate.members.girder.inputs import Girder
from simulate.members.girder.plate_end import four_point_loading, live_loading
from simulate.members.girder.steps import KNM


def traffic_moments_knm(found: Assessment, elastic: ElasticGirder, live: LiveExtremes | None) -> list[float]:
    """The highest and the lowest moment of the loads; none without loads."""
    if live is None:
        return []
    mpa_per_knm = elastic.mpa_per_knm(elastic.bare)
    highest_knm, lowest_knm = max(live.highest_mpa, 0.0) / mpa_per_knm, min(live.lowest_mpa, 0.0) / mpa_per_knm
    found.add("traffic_moment_knm", "Moment that the loads reach about once a year", highest_knm, KNM)
    advice = (
        f"The loads reach a hogging moment of {-lowest_knm:.0f} kN m, which the dead load "
        "does not balance. Only sagging is assessed: check the loads' sign and member.dead_moment_knm."
    )
    girder = elastic.girder
    found.require("hogging live moment", -lowest_knm, girder.dead_moment_knm, KNM, advice)
    return [highest_knm, lowest_knm]


def checked_live_knm(found: Assessment, girder: Girder, traffic_knm: list[float], allowable_knm: float) -> float:
    """The live moment for the conditions: the larger of the design load's and the loads'."""
    working, given_knm, symbols = found.working, girder.live_moment_knm, {}
    working.heading = CHECKS
    if girder.four_point is not None:
        given_knm = girder.four_point.load_kn * girder.four_point.distance_mm / 1000
    if given_knm is not None:
        working.given("M_design", "Design live moment", given_knm, KNM)
        symbols["M_design"] = given_knm
    if traffic_knm:
        working.given("M_traffic", "Moment of the loads", traffic_knm[0], KNM, "The loads, about once a year")
        symbols["M_traffic"] = traffic_knm[0]
        if given_knm is None:
            found.assumptions.append(
                f"The checks use the moment that the loads reach about once a year, {traffic_knm[0]:.0f} kN m. A "
                "code's design load is usually heavier than fatigue traffic: give it as member.live_moment_knm."
            )
        elif traffic_knm[0] > given_knm:
            found.warnings.append(
                f"The loads reach {traffic_knm[0]:.0f} kN m about once a year, more than the design live moment of "
                f"{given_knm:.0f} kN m. The checks use the larger."
            )
    if not symbols:
        found.assumptions.append(
            f"No live load is given, so the checks use the allowable live moment, {allowable_knm:.0f} kN m."
        )
    live_knm = max(symbols.values(), default=allowable_knm)
    formula = "max(M_design, M_traffic)" if len(symbols) > 1 else "".join(symbols)
    working.step("M_L", "Live moment to check", formula, live_knm, KNM, "" if symbols else "The allowable one")
    found.add("checked_live_moment_knm", "Live moment that the checks use", live_knm, KNM)
    return live_knm


def end_loadings(
    found: Assessment, girder: Girder, traffic_knm: list[float], allowable_knm: float
) -> tuple[list[EndLoading], list[EndLoading]]:
    """At the plate end: the design live load, if there is one, and the loads' extremes."""
    traffic, given = [live_loading(girder, moment_knm) for moment_knm in traffic_knm], []
    if girder.four_point is not None:
        given = [four_point_loading(girder, girder.four_point)]
    elif girder.live_moment_knm is not None:
        given = [live_loading(girder, girder.live_moment_knm)]
    elif not traffic:
        given = [live_loading(girder, allowable_knm)]
    if girder.live_pattern == "vehicles" and (girder.four_point is None or traffic):
        found.assumptions.append(
            "At the plate end, the live load is the worst set of axles that gives its mid-span moment: up to "
            "1.5 times the effect of a uniform load."
        )
    return given, traffic
