"""The laminate's design figures and checks."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from simulate.assessment.assessment import ALTERNATIVE, CHECKS, Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import State, states
from simulate.bond.glue_lines import check_stress, require_method_holds
from simulate.bond.mechanics.multilayer import REFERENCE
from simulate.bond.mechanics.peak_stresses import peaks
from simulate.bond.mechanics.stack import Stack, composite_stresses
from simulate.facts.messages import Message
from simulate.members.laminate import findings
from simulate.members.laminate.explanation import explain_aluminium_peak, explain_section, explain_steel_peak
from simulate.members.laminate.figures import charts, cross_section
from simulate.members.laminate.inputs import Laminate
from simulate.members.laminate.mechanics.gauges import gauge_shears, gauge_stresses_mpa
from simulate.members.laminate.mechanics.plates import Solution, steady_action
from simulate.members.laminate.mechanics.sizing import aluminium_share_of
from simulate.members.questions import YIELD
from simulate.members.shared_checks import NO_YIELD_CHECK, PEAK_YIELD_CHECK, check_yield


def assess_laminate(laminate: Laminate, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    """Return the stresses in the steel, the plates and the glue lines, their checks, and the alternative stack's."""
    assessment = Assessment(references=[REFERENCE])
    explain_section(assessment.working, laminate)
    all_states = states(laminate.bonding_temperature_c, exposure, live, laminate.temperature_change_c)
    # The stresses are shown for the first state, so the temperature farthest from bonding comes first.
    all_states.sort(key=lambda state: -abs(state.change_c))
    change_c = all_states[0].change_c
    solution = Solution.of(laminate, all_states)

    findings.note_temperature(assessment, laminate, exposure)
    _add_sizing(assessment, laminate, solution.stack)
    _add_steady_stresses(assessment, solution, change_c)
    if exposure is not None:
        _add_extremes(assessment, laminate, solution.stack, all_states)
    _check_glue_lines(assessment, laminate, solution, all_states)
    _check_metals(assessment, laminate, solution, all_states)
    require_method_holds(assessment, solution.bond)
    _add_comparison(assessment, laminate, solution, all_states)
    _add_gauges(assessment, laminate, solution.stack)
    findings.require_composite_action(assessment, solution)
    findings.warn_of_bending(assessment, laminate, solution)
    findings.note_assumptions(assessment, laminate, solution.stack)
    assessment.headline = findings.headline(laminate, solution.composite, change_c)
    assessment.cross_section = cross_section(solution.stack, laminate.materials)
    assessment.chart_makers.append(partial(charts, laminate, solution.stack, solution.steady[0], change_c))
    return assessment


def _add_mpa(assessment: Assessment, key: str, label: Message, stress_mpa: ArrayLike) -> None:
    """Record a stress, or a list of stresses."""
    # Rounding turns the residue of an exact cancellation into a zero, and adding zero drops its sign.
    rounded_mpa = np.round(np.asarray(stress_mpa, dtype=float), 9) + 0.0
    assessment.add(key, label, rounded_mpa.tolist(), "MPa")


def _add_sizing(assessment: Assessment, laminate: Laminate, stack: Stack) -> None:
    """Record the plates' stiffness and expansion, and the areas of plain and of compensated CFRP that are as stiff."""
    plates_n = sum(ply.stiffness_n for ply in stack.plies)
    steel_n = stack.beam.modulus_mpa * stack.beam.area_mm2
    label = Message("laminate.stiffness-ratio", "Stiffness of the plates over the steel's")
    assessment.add("stiffness_ratio", label, plates_n / steel_n)
    # Ishikawa and others, Eq. 1, for any materials
    expansion_per_c = sum(ply.expansion_per_c * ply.stiffness_n for ply in stack.plies) / plates_n
    label = Message("laminate.expansion", "Thermal expansion of the plates together")
    assessment.add("laminate_expansion_per_c", label, expansion_per_c, "/°C")
    if laminate.cfrp is None:
        return
    plain_mm2 = plates_n / laminate.cfrp.modulus_mpa
    share = aluminium_share_of(laminate)
    cfrp_mm2 = None if share is None else (1 - share) * plain_mm2
    aluminium_mm2 = None if share is None else share * plates_n / laminate.aluminium.modulus_mpa
    label = Message("laminate.plain-area", "Plain CFRP of the same stiffness")
    assessment.add("equivalent_cfrp_area_mm2", label, plain_mm2, "mm²")
    label = Message("laminate.compensated-cfrp-area", "CFRP for the same stiffness and no thermal force")
    assessment.add("compensated_cfrp_area_mm2", label, cfrp_mm2, "mm²")
    label = Message("laminate.compensated-aluminium-area", "Aluminium to go with it")
    assessment.add("compensated_aluminium_area_mm2", label, aluminium_mm2, "mm²")


def _add_steady_stresses(assessment: Assessment, solution: Solution, change_c: float) -> None:
    """Record the stresses with no live load: the plates' after warming by `change_c`, and the glue lines' peaks."""
    label = Message("laminate.temperature-change", "Change of temperature for the stresses in the plates")
    assessment.add("temperature_change_c", label, change_c, "°C")
    label = Message("laminate.free-face-stress", "Stress added on the steel's free face")
    _add_mpa(assessment, "steel_free_face_mpa", label, solution.composite.back_mpa[0])
    label = Message("laminate.bonded-face-stress", "Stress added on the steel's bonded face")
    _add_mpa(assessment, "steel_bonded_face_mpa", label, solution.composite.front_mpa[0])
    label = Message("laminate.layer-stress", "Stress at mid-thickness, by layer")
    _add_mpa(assessment, "layer_stress_mpa", label, solution.composite.centre_mpa[1:])

    multilayer = solution.steady[0].parts
    label = Message("laminate.free-face-with-lag", "Free face at mid-length, with shear lag")
    _add_mpa(assessment, "multilayer_free_face_mpa", label, multilayer.back_mpa[0, 0])
    label = Message("laminate.bonded-face-with-lag", "Bonded face at mid-length, with shear lag")
    _add_mpa(assessment, "multilayer_bonded_face_mpa", label, multilayer.front_mpa[0, 0])

    glue = peaks(solution.steady)
    label = Message("laminate.peak-shear", "Peak shear, by glue line")
    _add_mpa(assessment, "adhesive_peak_shear_mpa", label, glue.shear_mpa)
    label = Message("laminate.peak-peel", "Peak tensile peel, by glue line")
    _add_mpa(assessment, "adhesive_peak_peel_mpa", label, glue.peel_mpa)
    label = Message("laminate.peak-principal", "Peak principal stress, by glue line")
    _add_mpa(assessment, "adhesive_peak_principal_mpa", label, glue.principal_mpa)


def _add_extremes(assessment: Assessment, laminate: Laminate, stack: Stack, all_states: list[State]) -> None:
    """Record the stress on both faces of the steel at the site's hot and cold extremes."""
    for state in all_states:
        if not state.is_unloaded_extreme:
            continue
        stresses = composite_stresses(stack, steady_action(laminate, state.change_c))
        label = Message("laminate.free-face-at", "Free face at the {state} extreme", state=state.temperature_name)
        _add_mpa(assessment, f"{state.temperature}_free_face_mpa", label, stresses.back_mpa[0])
        label = Message("laminate.bonded-face-at", "Bonded face at the {state} extreme", state=state.temperature_name)
        _add_mpa(assessment, f"{state.temperature}_bonded_face_mpa", label, stresses.front_mpa[0])


def _check_glue_lines(assessment: Assessment, laminate: Laminate, solution: Solution, all_states: list[State]) -> None:
    """Record the glue lines' peaks under any live load, and check them if the adhesive's strength is given."""
    if any(state.loading != "off" for state in all_states):
        label = Message(
            "laminate.peak-principal-with-live", "Peak principal stress with the year's largest live load, by glue line"
        )
        _add_mpa(assessment, "adhesive_peak_principal_with_live_mpa", label, peaks(solution.with_live).principal_mpa)
    check_stress(assessment, solution.bond, laminate.adhesive, all_states)
    assessment.bond = BondBrief(change_c=laminate.temperature_change_c or 0.0)


def _check_metals(assessment: Assessment, laminate: Laminate, solution: Solution, all_states: list[State]) -> None:
    """Record the largest stress in the steel and in each plate, and check the steel and aluminium against yield."""
    by_state_mpa = solution.peak_stresses_mpa(laminate.dead_stress_mpa)
    steel_mpa, *layers_mpa = by_state_mpa.max(axis=0).tolist()
    label = Message("laminate.steel-peak", "Largest stress of either sign in the steel, all loads")
    _add_mpa(assessment, "steel_peak_stress_mpa", label, steel_mpa)
    label = Message("laminate.layer-peak", "Largest stress of either sign, all loads, by layer")
    _add_mpa(assessment, "layer_peak_stress_mpa", label, layers_mpa)

    assessment.working.heading = CHECKS
    if laminate.steel.yield_mpa is None:
        assessment.assume(NO_YIELD_CHECK)
        assessment.ask(YIELD)
    else:
        worst = all_states[int(by_state_mpa[:, 0].argmax())]
        explain_steel_peak(assessment.working, worst, steel_mpa)
        check_yield(assessment, PEAK_YIELD_CHECK, steel_mpa, laminate.steel.yield_mpa)
    proof_mpa = laminate.aluminium.yield_mpa
    if proof_mpa is not None and "aluminium" in laminate.materials:
        plates = zip(laminate.materials, layers_mpa, strict=True)
        aluminium_mpa = max(stress_mpa for material, stress_mpa in plates if material == "aluminium")
        explain_aluminium_peak(assessment.working, aluminium_mpa, proof_mpa)
        name = Message("laminate.aluminium-yield", "Peak stress in the aluminium against its proof stress")
        assessment.check(name, aluminium_mpa, proof_mpa, "MPa")


def _add_comparison(assessment: Assessment, laminate: Laminate, solution: Solution, all_states: list[State]) -> None:
    """Record the stresses with the alternative stack of equal stiffness, or say that there is none."""
    alternative = laminate.alternative()
    if alternative is None:
        assessment.assume(findings.NOT_COMPARED)
        return
    name, other_laminate = alternative
    assert isinstance(other_laminate, Laminate)
    other = Solution.of(other_laminate, all_states)
    assessment.add("alternative_stack", ALTERNATIVE, name)
    label = Message("laminate.alternative-thicknesses", "Alternative: thickness, by layer")
    assessment.add("alternative_thicknesses_mm", label, [ply.thickness_mm for ply in other.stack.plies], "mm")
    label = Message("laminate.alternative-free-face", "Alternative: steel's free face")
    _add_mpa(assessment, "alternative_free_face_mpa", label, other.composite.back_mpa[0])
    label = Message("laminate.alternative-bonded-face", "Alternative: steel's bonded face")
    _add_mpa(assessment, "alternative_bonded_face_mpa", label, other.composite.front_mpa[0])

    glue = peaks(other.steady)
    label = Message("laminate.alternative-shear", "Alternative: peak shear, by glue line")
    _add_mpa(assessment, "alternative_peak_shear_mpa", label, glue.shear_mpa)
    label = Message("laminate.alternative-peel", "Alternative: peak tensile peel, by glue line")
    _add_mpa(assessment, "alternative_peak_peel_mpa", label, glue.peel_mpa)
    label = Message("laminate.worst-glue-line", "Principal stress in the worst glue line, all loads")
    _add_mpa(assessment, "worst_glue_line_mpa", label, peaks(solution.with_live).principal_mpa.max())
    label = Message("laminate.alternative-worst-glue-line", "Alternative: principal stress in the worst glue line")
    _add_mpa(assessment, "alternative_worst_glue_line_mpa", label, peaks(other.with_live).principal_mpa.max())
    assessment.highlights[ALTERNATIVE] = findings.COMPARISON


def _add_gauges(assessment: Assessment, laminate: Laminate, stack: Stack) -> None:
    """Record the stresses that each row of gauges measured, and the shear that follows where it can be found."""
    for number, row in enumerate(laminate.gauges, 1):
        label = Message("laminate.gauge-stress", "Gauge row {row}: stress", row=number)
        _add_mpa(assessment, f"gauge_row_{number}_stress_mpa", label, gauge_stresses_mpa(stack, row))
        measured = gauge_shears(stack, row)
        if measured is None:
            assessment.assume(
                Message(
                    "laminate.no-gauge-shear",
                    "Gauge row {row} gives no shear: that needs two gauges or more on a plate with one glue line.",
                    row=number,
                )
            )
        else:
            label = Message(
                "laminate.gauge-shear",
                "Gauge row {row}: shear in glue line {line}, midway between gauges",
                row=number,
                line=measured.glue_line + 1,
            )
            _add_mpa(assessment, f"gauge_row_{number}_shear_mpa", label, measured.shear_mpa)
