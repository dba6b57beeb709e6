"""The girder's cross-section, and its charts of moment against curvature and of stress in the adhesive."""

import numpy as np
import pandas as pd

from simulate.assessment.charts import chart_data
from simulate.assessment.sections import Part, outlines, rectangle
from simulate.bond.mechanics.closed_form import principal_stress_mpa
from simulate.facts.findings import sentences
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.members.girder.findings import FAILURE_MODES
from simulate.members.girder.inputs import Girder
from simulate.members.girder.mechanics.adhesive import AdhesiveCase
from simulate.members.girder.mechanics.design import Design
from simulate.members.girder.mechanics.elastic import deck_strip, plate_strip, steel_strips, steel_top_mm
from simulate.members.girder.mechanics.flexure import UNSTRAINED, Capacity, FibreSection, StrainPlane
from simulate.results.member import Chart, Outline

_PER_KM = 1e6  # for a curvature of 1 per mm


def cross_section(girder: Girder) -> list[Outline]:
    """Return the outlines of the section at mid-span. Each layer of bars is drawn as a strip of its area."""
    parts = []
    if girder.cfrp is not None:
        plate = plate_strip(girder, girder.cfrp.thickness_mm)
        parts.append(Part("cfrp", rectangle(*plate)))
        parts.append(Part("adhesive", rectangle(plate.width_mm, girder.adhesive.thickness_mm, plate.top_mm)))
    # Corners run anticlockwise from the bottom left. The outline goes up the right side and down the left.
    bottom, web, top = (rectangle(*strip) for strip in steel_strips(girder))
    parts.append(Part("steel", [*bottom[:3], web[1], web[2], *top[1:], top[0], web[3], web[0], bottom[3]]))
    if girder.deck is not None:
        slab = deck_strip(girder)
        parts.append(Part("concrete", rectangle(*slab)))
        if girder.deck.haunch_mm:
            haunch = rectangle(girder.steel.top_width_mm, girder.deck.haunch_mm, steel_top_mm(girder))
            parts.append(Part("concrete", haunch))
        for bars in girder.deck.bars:
            height_mm = bars.area_mm2 / slab.width_mm
            bottom_mm = slab.top_mm - bars.depth_mm - height_mm / 2
            parts.append(Part("steel", rectangle(slab.width_mm, height_mm, bottom_mm)))
    return outlines(parts)


def _states_between(section: FibreSection, first: float, last: float, shares: FloatArray) -> list[StrainPlane]:
    """Return a section's states at these shares of the way from one curvature to another."""
    curvatures = first + shares * (last - first)
    return [section.at_curvature(curvature) for curvature in curvatures.tolist()]


def _curves(design: Design, capacity: Capacity, bare_end: float) -> dict[Message, list[StrainPlane]]:
    """Return the bare girder's states up to the curvature `bare_end`, and any strengthened one's up to failure."""
    girder = design.girder
    bare_section = FibreSection(girder)
    shares = np.linspace(0, 1, 50) ** 2
    # Below this state the deck had not set, so a straight line joins it to the origin.
    deck_set = bare_section.at_moment(girder.steel_alone_moment_knm) or design.bare.failure
    origin = [UNSTRAINED] if girder.steel_alone_moment_knm else []
    bare_curve = origin + _states_between(bare_section, deck_set.curvature, bare_end, shares)
    if girder.cfrp is None:
        return {Message("girder.curve", "Girder"): bare_curve}
    plated = design.section(girder.cfrp.thickness_mm)
    released = plated.at_moment(girder.bonding_moment_knm) or capacity.failure
    until_bonded = _states_between(bare_section, deck_set.curvature, design.bonded_at.curvature, np.linspace(0, 1, 5))
    once_bonded = _states_between(plated, released.curvature, capacity.failure.curvature, shares)
    return {
        Message("girder.bare-curve", "Bare"): bare_curve,
        Message("girder.strengthened-curve", "Strengthened"): origin + until_bonded + once_bonded,
    }


def _curve_caption(design: Design, *, is_cut_short: bool) -> Message:
    """Return the caption of the chart of moment, which says where the bare curve ends if that is off the chart."""
    girder = design.girder
    failure_per_km = _PER_KM * design.bare.failure.curvature
    remarks = [Message("girder.caption-mid-span", "At mid-span.")]
    if girder.is_repaired:
        remarks.append(
            Message(
                "girder.caption-bonded",
                "The plate is bonded at {moment_knm:g} kN m.",
                moment_knm=girder.bonding_moment_knm,
            )
        )
        goes_on = Message(
            "girder.caption-bare-goes-on", "The bare curve goes on to {per_km:.0f} per km.", per_km=failure_per_km
        )
    else:
        goes_on = Message("girder.caption-goes-on", "The curve goes on to {per_km:.0f} per km.", per_km=failure_per_km)
    if is_cut_short:
        remarks.append(goes_on)
    return sentences(*remarks)


def moment_curvature_chart(design: Design, capacity: Capacity) -> Chart:
    """Return the chart of moment against curvature, with yield and failure marked. `capacity` is as bonded."""
    girder = design.girder
    bare = design.bare
    # A ductile bare girder would squeeze the rest of the chart against its axis.
    must_show = capacity.failure if girder.is_repaired else (bare.tension_yield or bare.failure)
    chart_end = 8 * max(must_show.curvature, FibreSection(girder).yield_curvature)
    bare_end = min(bare.failure.curvature, chart_end)
    is_cut_short = bare_end < bare.failure.curvature

    markers: dict[Message, list[StrainPlane]] = {}
    distinct_yields = dict.fromkeys((bare.tension_yield, capacity.tension_yield))
    yields = [state for state in distinct_yields if state is not None]
    if yields:
        markers[Message("girder.yield-point", "Tension flange yields")] = yields
    if girder.is_repaired or not is_cut_short:
        name = Message("girder.failure-point", "Failure: {mode}", mode=FAILURE_MODES[capacity.failure_mode])
        markers[name] = [capacity.failure]
    series = _curves(design, capacity, bare_end) | markers
    rows = [(str(name), _PER_KM * state.curvature, state.moment_knm) for name, path in series.items() for state in path]
    return Chart(
        name="moment_curvature",
        title=Message("girder.moment-chart", "Moment and curvature"),
        caption=_curve_caption(design, is_cut_short=is_cut_short),
        x_label=Message("girder.curvature-axis", "Curvature (1/km)"),
        y_label=Message("girder.moment-axis", "Moment (kN m)"),
        data=pd.DataFrame(rows, columns=["series", "x", "y"]),
        series=list(series),
        markers=list(markers),
    )


def adhesive_chart(stations_mm: FloatArray, cases: list[AdhesiveCase]) -> Chart:
    """Return the chart of stress in the glue line on the steel.

    The first case, as bonded, is drawn only if there is no hot or cold one.
    """
    lines: dict[Message, tuple[FloatArray, FloatArray]] = {}
    temperatures = []
    for case in cases[1:] or cases:
        shear_mpa, peel_mpa = case.stresses_mpa[:, 0]
        principal_mpa = principal_stress_mpa(shear_mpa, peel_mpa)
        state = case.state.temperature_name
        lines[Message("girder.shear-line", "Shear, {state}", state=state)] = stations_mm, shear_mpa
        lines[Message("girder.peel-line", "Peel, {state}", state=state)] = stations_mm, peel_mpa
        lines[Message("girder.principal-line", "Principal, {state}", state=state)] = stations_mm, principal_mpa
        temperatures.append(
            Message(
                "girder.state-at",
                "{state} ({temperature_c:.0f} °C)",
                state=state,
                temperature_c=case.state.temperature_c,
            )
        )
    return Chart(
        name="bond_stresses",
        title=Message("girder.adhesive-chart", "Stresses in the adhesive"),
        caption=Message(
            "girder.adhesive-caption",
            "On the steel, with the girder {states:and}, in service, and the live load on or off, whichever is worse. "
            "Positive peel pulls the plate off.",
            states=temperatures,
        ),
        x_label=Message("girder.distance-axis", "Distance from the plate end (mm)"),
        y_label=Message("girder.stress-axis", "Stress (MPa)"),
        data=chart_data(lines),
        series=list(lines),
    )
