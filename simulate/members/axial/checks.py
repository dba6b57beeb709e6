"""The tie's design figures and checks."""

from simulate.assessment.advice import Advice, sizes_from
from simulate.assessment.assessment import CHECKS, Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import State, states
from simulate.bond.glue_lines import check_stress, require_method_holds
from simulate.facts.messages import Message
from simulate.members.axial import findings
from simulate.members.axial.explanation import (
    BARE_END_STRESS,
    explain_bare_end,
    explain_design_end,
    explain_end_areas,
    explain_end_energy,
    explain_peak_stress,
    explain_restored,
    explain_tie,
)
from simulate.members.axial.inputs import Corrosion, Tie
from simulate.members.axial.mechanics import (
    end_response,
    equally_stiff_cfrp_mm2,
    limiting_fall_c,
    required_stiffness_ratio,
    restored_stress_mpa,
    shared_stress_mpa,
    steel_response,
    stiffness_ratio_of,
)
from simulate.members.questions import YIELD
from simulate.members.shared_checks import (
    NO_YIELD_CHECK,
    PEAK_YIELD_CHECK,
    add_thermal_stresses,
    check_yield,
    warn_of_buckling,
)
from simulate.members.shared_steps import STIFFNESS_RATIO
from simulate.results.base import finite

# The most that `stiffness_ratio` may be when it is given
_MOST_STIFFNESS_RATIO = 20


def assess_tie(tie: Tie, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    """Return the tie's stresses and checks, with its sizing and its bond where the scenario gives enough."""
    assessment = Assessment(references=[findings.REFERENCE], assumptions=[findings.SYMMETRIC])
    explain_tie(assessment.working, tie)
    assessment.working.heading = CHECKS
    assessment.add("stiffness_ratio", STIFFNESS_RATIO, stiffness_ratio_of(tie))
    _require_likely_stiffness(assessment, tie)
    all_states = states(tie.bonding_temperature_c, exposure, live, tie.stated_change_c)
    _add_peak_stress(assessment, tie, all_states)
    _add_bare_end(assessment, tie, all_states)
    if tie.corrosion is not None:
        if tie.corrosion.temperature_fall_c is None and exposure is None:
            assessment.warn(findings.SIZED_FOR_NO_FALL)
        _add_corrosion(assessment, tie, tie.corrosion, all_states)
    if tie.cfrp.thickness_mm is not None:
        _add_bond(assessment, tie, all_states)
    return assessment


def _require_likely_stiffness(assessment: Assessment, tie: Tie) -> None:
    """Require that the areas give a stiffness ratio that could be entered: beyond it, a unit is likely to be wrong."""
    advice = Message(
        "tie.too-stiff",
        "The CFRP is {ratio:.0f} times as stiff as the steel, which no repair is. Check that member.steel.area_mm2 and "
        "member.cfrp.area_mm2 are in mm² (1 cm² is 100 mm²).",
        ratio=stiffness_ratio_of(tie),
    )
    subject = Message("tie.stiffness-ratio", "stiffness ratio")
    assessment.require(subject, stiffness_ratio_of(tie), _MOST_STIFFNESS_RATIO, "", advice)


def _add_peak_stress(assessment: Assessment, tie: Tie, all_states: list[State]) -> None:
    """Record the extreme stresses under the CFRP in every state, and check the largest against yield."""
    response = steel_response(tie)
    add_thermal_stresses(assessment, all_states, response.thermal_stress_mpa_per_c)
    stresses_mpa = [state.stress_mpa(response) for state in all_states]
    label = Message("tie.highest-stress", "Highest stress under the CFRP: dead, thermal and the year's highest live")
    assessment.add("peak_stress_mpa", label, max(stresses_mpa), "MPa")
    label = Message("tie.lowest-stress", "Lowest stress under the CFRP: dead, thermal and the year's lowest live")
    assessment.add("least_stress_mpa", label, min(stresses_mpa), "MPa")
    # Thermal stress is balanced within the section, so it cannot buckle the member.
    warn_of_buckling(assessment, tie.bare_dead_stress_mpa + min(state.live_mpa for state in all_states))
    if tie.steel.yield_mpa is None:
        assessment.assume(NO_YIELD_CHECK)
        assessment.ask(YIELD)
        return
    worst = max(all_states, key=lambda state: abs(state.stress_mpa(response)))
    peak_mpa = abs(worst.stress_mpa(response))
    explain_peak_stress(assessment.working, worst, peak_mpa)
    if tie.corrosion is not None:
        most_tensile = max(all_states, key=lambda state: response.thermal_stress_mpa_per_c * state.change_c)
        fall_c = 0.0 - most_tensile.change_c
        design_mpa = restored_stress_mpa(tie, tie.corrosion, fall_c)
        explain_restored(assessment.working, tie, tie.corrosion, fall_c, design_mpa, "design")
        peak_mpa = max(peak_mpa, design_mpa)
    check_yield(assessment, PEAK_YIELD_CHECK, peak_mpa, tie.steel.yield_mpa)


def _add_bare_end(assessment: Assessment, tie: Tie, all_states: list[State]) -> None:
    """Record the largest stress in the bare steel beyond the CFRP, under any load, and check it against yield."""
    steel = tie.steel
    worst = max(all_states, key=lambda state: abs(tie.bare_dead_stress_mpa + state.live_mpa))
    in_service_mpa = abs(tie.bare_dead_stress_mpa + worst.live_mpa) * steel.end_share
    design_mpa = 0.0
    if tie.corrosion is not None:
        design_mpa = (tie.dead_stress_mpa + shared_stress_mpa(tie, tie.corrosion)) * steel.end_share
    end_mpa = max(in_service_mpa, design_mpa)
    explain_end_areas(assessment.working, steel)
    assessment.add("beyond_plate_stress_mpa", BARE_END_STRESS, end_mpa, "MPa")
    if steel.yield_mpa is None:
        return
    if design_mpa > in_service_mpa:
        explain_design_end(assessment.working, tie, end_mpa)
    else:
        explain_bare_end(assessment.working, tie, worst, end_mpa)
    check_yield(
        assessment, Message("tie.bare-end-yield", "Stress beyond the CFRP against yield"), end_mpa, steel.yield_mpa
    )
    if steel.area_beyond_plate_mm2 is None:
        assessment.assume(findings.SAME_SECTION_BEYOND)


def _add_corrosion(assessment: Assessment, tie: Tie, corrosion: Corrosion, all_states: list[State]) -> None:
    """Size the CFRP that restores the stress before corrosion, and check the repair against that stress.

    It is checked again at the site's extreme, if that is worse than the fall that the user states.
    """
    restrained_mpa_per_c = tie.steel.modulus_mpa * tie.expansion_difference_per_c
    most_tensile = min(all_states, key=lambda state: restrained_mpa_per_c * state.change_c)
    worst_fall_c = 0.0 - most_tensile.change_c
    fall_c = worst_fall_c if corrosion.temperature_fall_c is None else corrosion.temperature_fall_c
    _add_sizing(assessment, tie, corrosion, fall_c)

    def check_restored(name: Message, at_fall_c: float, subscript: str) -> None:
        stress_mpa = restored_stress_mpa(tie, corrosion, at_fall_c)
        explain_restored(assessment.working, tie, corrosion, at_fall_c, stress_mpa, subscript)
        assessment.check(name, stress_mpa, corrosion.original_stress_mpa, "MPa")

    check_restored(Message("tie.restored", "Stress against its level before corrosion"), fall_c, "sized")
    allowed_for_mpa = max(restrained_mpa_per_c * fall_c, 0.0)
    if restrained_mpa_per_c * worst_fall_c > allowed_for_mpa + 1e-9:
        name = Message("tie.restored-at-site", "Stress at the site's extreme against its level before corrosion")
        check_restored(name, worst_fall_c, "site")


def _add_sizing(assessment: Assessment, tie: Tie, corrosion: Corrosion, fall_c: float) -> None:
    """Record the CFRP needed at `fall_c` below the bonding temperature, or warn that no amount is enough."""
    target_mpa = corrosion.original_stress_mpa
    ratio_or_nan = required_stiffness_ratio(
        corrosion.section_loss,
        target_mpa,
        fall_c,
        tie.dead_stress_mpa,
        tie.steel.modulus_mpa,
        tie.expansion_difference_per_c,
    )
    required_ratio = finite(ratio_or_nan)
    limit_c = limiting_fall_c(tie, corrosion)
    assessment.assume(findings.dead_stress_is_not_shared(tie.dead_stress_mpa))
    assessment.add(
        "temperature_fall_c", Message("tie.sizing-fall", "Fall in temperature that the sizing allows for"), fall_c, "°C"
    )
    assessment.add(
        "limiting_fall_c",
        Message("tie.limiting-fall", "Fall in temperature at which no amount of CFRP is enough"),
        limit_c,
        "°C",
    )
    assessment.add(
        "required_stiffness_ratio",
        Message("tie.required-ratio", "Stiffness ratio that restores the stress"),
        required_ratio,
    )
    equally_stiff_mm2 = equally_stiff_cfrp_mm2(tie)
    if equally_stiff_mm2 is not None:
        area_mm2 = None if required_ratio is None else required_ratio * equally_stiff_mm2
        assessment.add(
            "required_cfrp_area_mm2",
            Message("tie.required-area", "CFRP area that restores the stress"),
            area_mm2,
            "mm²",
        )
    if required_ratio is None:
        assessment.warn(findings.cannot_restore(target_mpa, fall_c, limit_c, tie.dead_stress_mpa))
    else:
        assessment.headline = findings.sizing_headline(target_mpa, fall_c, required_ratio, stiffness_ratio_of(tie))
    if required_ratio:
        assessment.advice.append(_sizing_advice(tie, required_ratio))


def _sizing_advice(tie: Tie, restoring_ratio: float) -> Advice:
    """Ask for the least CFRP, from the amount that restores the stress, with which the bond and all else pass too."""
    equally_stiff_mm2 = equally_stiff_cfrp_mm2(tie)
    if tie.cfrp.area_mm2 is None or equally_stiff_mm2 is None:
        subject = Message("tie.governing-ratio", "least sufficient stiffness ratio")
        return Advice("governing_stiffness_ratio", subject, "", "member.stiffness_ratio", sizes_from(restoring_ratio))
    subject = Message("tie.governing-area", "least sufficient CFRP area at this thickness")
    candidates_mm2 = sizes_from(restoring_ratio * equally_stiff_mm2)
    return Advice("governing_cfrp_area_mm2", subject, "mm²", "member.cfrp.area_mm2", candidates_mm2)


def _add_bond(assessment: Assessment, tie: Tie, all_states: list[State]) -> None:
    """Check the glue lines at the plate's end, and record what the bond's own assessment needs of the tie."""
    cfrp = tie.cfrp
    response = end_response(tie)
    check_stress(assessment, response, tie.adhesive, all_states)
    require_method_holds(assessment, response, cfrp.length_mm)
    if cfrp.length_mm is None:
        assessment.assume(findings.LONG_ENOUGH)
    design_mpa: tuple[float, ...] = ()
    if tie.corrosion is not None:
        # The response holds the added permanent load already.
        design_mpa = (shared_stress_mpa(tie, tie.corrosion) - tie.added_dead_stress_mpa,)
    energy_formula = explain_end_energy(assessment.working, tie)
    assessment.bond = BondBrief(design_mpa, change_c=tie.stated_change_c, energy_formula=energy_formula)
