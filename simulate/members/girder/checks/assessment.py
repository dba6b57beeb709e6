"""The girder's assessment, in the order in which the note gives it."""

from functools import partial

from simulate.assessment.advice import Advice, rounded, sizes_from
from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import State, states
from simulate.facts.messages import Message
from simulate.members.girder import findings
from simulate.members.girder.checks.adhesive import add_adhesive
from simulate.members.girder.checks.bending import add_allowable, add_sections, check_bare_end, check_mid_span
from simulate.members.girder.checks.live_load import add_traffic, choose_end_loads, choose_live_knm, live_knm_at
from simulate.members.girder.checks.shear import check_shear
from simulate.members.girder.checks.steps import check_steps
from simulate.members.girder.explanation import explain_section
from simulate.members.girder.figures import cross_section, moment_curvature_chart
from simulate.members.girder.inputs import THICKEST_CFRP_MM, Girder, Sizing
from simulate.members.girder.mechanics.capacities import plated_capacity
from simulate.members.girder.mechanics.design import Design
from simulate.members.girder.mechanics.elastic import ElasticGirder
from simulate.members.girder.mechanics.flexure import Capacity
from simulate.members.shared_checks import add_thermal_stresses

_LEAST_LIVE_KNM = 1.0


def assess_girder(girder: Girder, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    """Return the girder's strength and checks at mid-span and, if it has a plate, those at its end and steps."""
    assessment = Assessment(cross_section=cross_section(girder))
    elastic = ElasticGirder.of(girder)
    design = Design.of(girder)
    explain_section(assessment.working, elastic)

    # Warmth stretches the plate towards rupture, and cold puts tension into the flange.
    all_states = states(girder.bonding_temperature_c, exposure if girder.is_repaired else None)
    capacities = {state: _capacity_in(design, state) for state in all_states}
    as_bonded = capacities[all_states[0]]
    add_sections(assessment, elastic, design, as_bonded)
    allowable_knm = add_allowable(assessment, design, capacities)
    _advise_live_moment(assessment, allowable_knm)
    traffic = add_traffic(assessment, elastic, live)
    live_knm = choose_live_knm(assessment, girder, traffic, allowable_knm)
    check_mid_span(assessment, design, capacities, live_knm)
    assessment.draw(partial(moment_curvature_chart, design, as_bonded))

    if girder.is_repaired:
        _add_plate(assessment, elastic, design, as_bonded, all_states)
        loads = choose_end_loads(assessment, girder, traffic, allowable_knm)
        check_bare_end(assessment, design, loads.static)
        live_at = partial(live_knm_at, girder, traffic=traffic, allowable_knm=allowable_knm)
        check_steps(assessment, girder, all_states, live_at)
        add_adhesive(assessment, elastic, all_states, loads)
    check_shear(assessment, girder, live_knm)
    findings.note_assumptions(assessment, girder)
    if girder.deck is None:
        findings.note_slenderness(assessment, girder)
    else:
        findings.require_uncracked_deck(assessment, elastic, girder.deck)
    return assessment


def _advise_live_moment(assessment: Assessment, section_allows_knm: float) -> None:
    """Ask for the largest live moment, up to the one that the section allows, with which every place passes too."""
    candidates_knm = [max(rounded(section_allows_knm, up=False), _LEAST_LIVE_KNM), _LEAST_LIVE_KNM]
    advice = Advice(
        figure_key="governing_allowable_live_moment_knm",
        subject=Message("girder.governing-moment", "allowable live moment"),
        unit=findings.KNM,
        input_key="member.live_moment_knm",
        candidates=candidates_knm,
        entered_with={"member.four_point": None, "member.sizing": None},
    )
    assessment.advice.append(advice)


def _advise_thickness(assessment: Assessment, section_needs_mm: float, wanted_knm: float | None) -> None:
    """Ask for the thinnest plate, from the one that the section needs, that passes under the wanted live moment."""
    entered_with: dict[str, object] = {"member.sizing": None}
    if wanted_knm is not None:
        entered_with |= {"member.four_point": None, "member.live_moment_knm": wanted_knm}
    advice = Advice(
        figure_key="governing_cfrp_thickness_mm",
        subject=Message("girder.governing-thickness", "least sufficient CFRP thickness for the wanted increase"),
        unit="mm",
        input_key="member.cfrp.thickness_mm",
        candidates=sizes_from(section_needs_mm),
        entered_with=entered_with,
    )
    assessment.advice.append(advice)


def _capacity_in(design: Design, state: State) -> Capacity:
    """Return the landmarks of the section at mid-span, with any plate, at the temperature of a state."""
    cfrp = design.girder.cfrp
    if cfrp is None:
        return design.bare
    return plated_capacity(design.girder, cfrp.thickness_mm, state.change_c)


def _add_plate(
    assessment: Assessment, elastic: ElasticGirder, design: Design, as_bonded: Capacity, all_states: list[State]
) -> None:
    """Record what the plate brings: thermal stress, any sizing, the gain in rigidity, and its checklist."""
    girder = design.girder
    assessment.checklist.extend(findings.CHECKLIST)
    assessment.cite(findings.REFERENCE, findings.PEEL_REFERENCE)
    add_thermal_stresses(assessment, all_states, elastic.mismatch_stress_mpa(girder.expansion_difference_per_c))
    if girder.sizing is not None:
        plate_mm = _size_plate_mm(assessment, design, girder.sizing)
        area_mm2 = None if plate_mm is None else plate_mm * girder.plate.width_mm
        label = Message(
            "girder.required-thickness", "Least CFRP thickness for the wanted increase, by the section alone"
        )
        assessment.add("required_cfrp_thickness_mm", label, plate_mm, "mm")
        label = Message("girder.required-area", "Least CFRP area for the wanted increase, by the section alone")
        assessment.add("required_cfrp_area_mm2", label, area_mm2, "mm²")
    gain_percent = design.stiffness_increase_percent(girder.plate.thickness_mm)
    assessment.add("stiffness_increase_percent", Message("girder.rigidity-gain", "Gain in rigidity"), gain_percent, "%")
    label = Message("girder.rupture-strain", "Design rupture strain of the CFRP")
    assessment.add("design_rupture_strain", label, girder.plate.design_strain)
    if as_bonded.ultimate.moment_knm < 0.999 * design.bare.ultimate.moment_knm:
        assessment.warn(findings.weaker_than_bare(as_bonded, design.bare))


def _size_plate_mm(assessment: Assessment, design: Design, sizing: Sizing) -> float | None:
    """Return the least thickness that gives the wanted increases. If there is none, warn why and return None."""
    wanted_knm = None
    if sizing.live_increase_percent is not None:
        bare_knm = design.governing(design.bare).allowable_live_knm
        wanted_knm = bare_knm * (1 + sizing.live_increase_percent / 100)
        _, _, residual = design.conditions(design.bare)
        if wanted_knm <= 0:
            assessment.warn(
                Message(
                    "girder.nothing-to-increase",
                    "The bare girder may carry no live load, so no percentage of it can be sized for.",
                )
            )
            return None
        if wanted_knm > residual.allowable_live_knm:
            assessment.warn(
                Message(
                    "girder.residual-limits-sizing",
                    "No amount of CFRP allows a live moment of {wanted_knm:.0f} kN m: the girder must survive the "
                    "loss of the plate, which limits it to {residual_knm:.0f} kN m.",
                    wanted_knm=wanted_knm,
                    residual_knm=residual.allowable_live_knm,
                )
            )
            return None
    plate_mm = design.least_plate_mm(wanted_knm, sizing.stiffness_increase_percent)
    if plate_mm is None:
        assessment.warn(
            Message(
                "girder.no-plate-suffices",
                "No plate of this width up to {thickest_mm:g} mm thick gives the wanted increase.",
                thickest_mm=THICKEST_CFRP_MM,
            )
        )
    else:
        _advise_thickness(assessment, plate_mm, wanted_knm)
    return plate_mm
