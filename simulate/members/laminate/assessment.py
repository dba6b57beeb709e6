"""Design figures and checks of a laminate."""

from dataclasses import dataclass

import numpy as np

from simulate.assessment.assessment import ALTERNATIVE, CHECKS, Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import NO_YIELD_CHECK, State, check_yield, states
from simulate.bond.glue_lines import check_stress, peaks, profiles_in, require_method_holds
from simulate.bond.mechanics.multilayer import REFERENCE, Profile
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, PartStresses, Stack, composite_stresses
from simulate.members.laminate.figures import charts, cross_section
from simulate.members.laminate.gauges import gauge_shears_mpa, gauge_stresses_mpa
from simulate.members.laminate.plates import Laminate
from simulate.members.laminate.steps import explain_section

# Share of the steel's live stress by which composite theory may miss the multi-layer solution
SHEAR_LAG_LIMIT = 0.02


@dataclass(frozen=True)
class _Solution:
    """A member in each state, the temperature farthest from bonding first."""

    stack: Stack
    composite: PartStresses  # at the first temperature
    steady: list[Profile]  # with no live load
    with_live: list[Profile]  # in every state
    bond: BondResponse
    # For 1 MPa in the bare plate
    unit_live_composite: PartStresses


def _solution(member: Laminate, met: list[State]) -> _Solution:
    bond = member.bond_response()
    stack, profiles = bond.stack, profiles_in(bond, met)
    steady = [profile for profile, state in zip(profiles, met, strict=True) if state.loading == "off"]
    composite = composite_stresses(stack, member.action(met[0].change_c))
    return _Solution(stack, composite, steady, profiles, bond, composite_stresses(stack, member.live_action(1.0)))


def _add_mpa(found: Assessment, key: str, label: str, value: object) -> None:
    # Rounding turns the residue of an exact cancellation into a plain zero.
    rounded = np.round(np.asarray(value, dtype=float), 9) + 0.0
    found.add(key, label, rounded.tolist(), "MPa")


def assess(member: Laminate, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    found = Assessment(references=[REFERENCE])
    explain_section(found.working, member)
    met = states(member.bonding_temperature_c, exposure, live, member.temperature_change_c)
    met.sort(key=lambda state: -abs(state.change_c))
    change_c, solution = met[0].change_c, _solution(member, met)
    _note_temperature(found, member, exposure)
    _add_sizing(found, member, solution.stack)
    _add_stresses(found, member, solution, met, exposure)
    _add_checks(found, member, solution, met)
    _add_comparison(found, member, solution, met)
    _add_gauges(found, member, solution.stack)
    _add_notes(found, member, solution)
    case = f"At {change_c:+.1f} °C from bonding"
    case += ", with the steady force and moment." if member.action() != Action() else "."
    free_mpa, bonded_mpa = (float(face[0]) for face in (solution.composite.back_mpa, solution.composite.front_mpa))
    if change_c or member.action() != Action():
        found.headline = (
            f"{case.removesuffix('.')}, the steel's stress changes by {free_mpa:z.1f} MPa on its free face "
            f"and {bonded_mpa:z.1f} MPa on its bonded face."
        )
    found.cross_section = cross_section(solution.stack, member.materials)
    found.charts = charts(solution.stack, member.materials, solution.steady[0], member.gauges, case)
    return found


def _note_temperature(found: Assessment, member: Laminate, exposure: Exposure | None) -> None:
    if exposure is not None and member.temperature_change_c is not None:
        found.assumptions.append("The site's extremes take the place of member.temperature_change_c.")
    if exposure is None and member.temperature_change_c is None:
        found.warnings.append(
            "The stresses include no change of temperature. Add a [climate] with a file or site, "
            "or member.temperature_change_c."
        )


def _add_sizing(found: Assessment, member: Laminate, stack: Stack) -> None:
    stiffness_n = sum(ply.stiffness_n for ply in stack.plies)
    found.add(
        "stiffness_ratio",
        "Stiffness of the plates over the steel's",
        stiffness_n / (stack.beam.modulus_mpa * stack.beam.area_mm2),
    )
    found.add(
        "laminate_expansion_per_c",
        "Thermal expansion of the plates together",
        sum(ply.expansion_per_c * ply.stiffness_n for ply in stack.plies) / stiffness_n,  # Eq. 1, for any materials
        "/°C",
    )
    if member.cfrp is None:
        return
    plain_mm2, share = stiffness_n / member.cfrp.modulus_mpa, member.aluminium_share
    cfrp_mm2 = None if share is None else (1 - share) * plain_mm2
    aluminium_mm2 = None if share is None else share * stiffness_n / member.aluminium.modulus_mpa
    found.add("equivalent_cfrp_area_mm2", "Plain CFRP of the same stiffness", plain_mm2, "mm²")
    found.add("compensated_cfrp_area_mm2", "CFRP for the same stiffness and no thermal force", cfrp_mm2, "mm²")
    found.add("compensated_aluminium_area_mm2", "Aluminium to go with it", aluminium_mm2, "mm²")


def _add_stresses(
    found: Assessment, member: Laminate, solution: _Solution, met: list[State], exposure: Exposure | None
) -> None:
    composite, along, glue = solution.composite, solution.steady[0].parts, peaks(solution.steady)
    found.add("temperature_change_c", "Change of temperature for the stresses in the plates", met[0].change_c, "°C")
    _add_mpa(found, "steel_free_face_mpa", "Stress added on the steel's free face", composite.back_mpa[0])
    _add_mpa(found, "steel_bonded_face_mpa", "Stress added on the steel's bonded face", composite.front_mpa[0])
    _add_mpa(found, "layer_stress_mpa", "Stress at mid-thickness, by layer", composite.centre_mpa[1:])
    _add_mpa(found, "multilayer_free_face_mpa", "Free face at mid-length, with shear lag", along.back_mpa[0, 0])
    _add_mpa(found, "multilayer_bonded_face_mpa", "Bonded face at mid-length, with shear lag", along.front_mpa[0, 0])
    _add_mpa(found, "adhesive_peak_shear_mpa", "Peak shear, by glue line", glue.shear_mpa)
    _add_mpa(found, "adhesive_peak_peel_mpa", "Peak tensile peel, by glue line", glue.peel_mpa)
    _add_mpa(found, "adhesive_peak_principal_mpa", "Peak principal stress, by glue line", glue.principal_mpa)
    for state in met if exposure is not None else ():
        if (name := state.temperature) != "bonded" and state.loading == "off":
            at = composite_stresses(solution.stack, member.action(state.change_c))
            _add_mpa(found, f"{name}_free_face_mpa", f"Free face at the {name} extreme", at.back_mpa[0])
            _add_mpa(found, f"{name}_bonded_face_mpa", f"Bonded face at the {name} extreme", at.front_mpa[0])


def _add_checks(found: Assessment, member: Laminate, solution: _Solution, met: list[State]) -> None:
    principal_mpa = peaks(solution.with_live).principal_mpa
    if any(state.loading != "off" for state in met):
        label = "Peak principal stress with the year's largest live load, by glue line"
        _add_mpa(found, "adhesive_peak_principal_with_live_mpa", label, principal_mpa)
    check_stress(found, solution.bond, member.adhesive, met)
    found.bond = BondBrief(change_c=member.temperature_change_c or 0.0)

    faces_mpa = np.array([np.hstack([at.parts.front_mpa, at.parts.back_mpa]) for at in solution.with_live])
    faces_mpa[:, 0] += member.dead_stress_mpa
    by_state_mpa = np.abs(faces_mpa).max(axis=2)
    steel_mpa, *layers_mpa = by_state_mpa.max(axis=0).tolist()
    _add_mpa(found, "steel_peak_stress_mpa", "Largest stress of either sign in the steel, all loads", steel_mpa)
    _add_mpa(found, "layer_peak_stress_mpa", "Largest stress of either sign, all loads, by layer", layers_mpa)
    working, source = found.working, "Multi-layer solution, from mid-length to the bare steel at the plates' end"
    working.heading = CHECKS
    if member.steel.yield_mpa is None:
        found.assumptions.append(NO_YIELD_CHECK)
    else:
        worst = met[int(by_state_mpa[:, 0].argmax())]
        working.given("sigma_peak", f"Largest stress in the steel: {worst.name}", steel_mpa, "MPa", source)
        check_yield(found, "Peak stress against yield", steel_mpa, member.steel.yield_mpa)
    in_aluminium = [mpa for mpa, name in zip(layers_mpa, member.materials, strict=True) if name == "aluminium"]
    if in_aluminium and (proof_mpa := member.aluminium.yield_mpa) is not None:
        working.given("sigma_al", "Largest stress in the aluminium", max(in_aluminium), "MPa", source)
        working.given("f_al", "Proof stress of the aluminium", proof_mpa, "MPa")
        found.check("Peak stress in the aluminium against its proof stress", max(in_aluminium), proof_mpa, "MPa")
    require_method_holds(found, solution.bond)


def _add_comparison(found: Assessment, member: Laminate, own: _Solution, met: list[State]) -> None:
    alternative = member.alternative()
    if alternative is None:
        found.assumptions.append(
            "Plain and aluminium-compensated CFRP are not compared: that needs member.cfrp, no other "
            "material, a steel whose expansion lies between the two, and plates 0.01 to 200 mm thick."
        )
        return
    wording, twin = alternative
    other = _solution(twin, met)
    glue = peaks(other.steady)
    own_mpa, other_mpa = (peaks(each.with_live).principal_mpa.max() for each in (own, other))
    found.add("alternative_stack", "Alternative", wording)
    found.add(
        "alternative_thicknesses_mm",
        "Alternative: thickness, by layer",
        [ply.thickness_mm for ply in other.stack.plies],
        "mm",
    )
    _add_mpa(found, "alternative_free_face_mpa", "Alternative: steel's free face", other.composite.back_mpa[0])
    _add_mpa(found, "alternative_bonded_face_mpa", "Alternative: steel's bonded face", other.composite.front_mpa[0])
    _add_mpa(found, "alternative_peak_shear_mpa", "Alternative: peak shear, by glue line", glue.shear_mpa)
    _add_mpa(found, "alternative_peak_peel_mpa", "Alternative: peak tensile peel, by glue line", glue.peel_mpa)
    _add_mpa(found, "worst_glue_line_mpa", "Principal stress in the worst glue line, all loads", own_mpa)
    _add_mpa(found, "alternative_worst_glue_line_mpa", "Alternative: the same", other_mpa)
    found.highlights[ALTERNATIVE] = (
        "With {alternative_stack}, the stress in the worst glue line goes from {worst_glue_line_mpa} "
        "to {alternative_worst_glue_line_mpa}."
    )


def _add_gauges(found: Assessment, member: Laminate, stack: Stack) -> None:
    for number, row in enumerate(member.gauges, 1):
        name = f"Gauge row {number}"
        _add_mpa(found, f"gauge_row_{number}_stress_mpa", f"{name}: stress", gauge_stresses_mpa(stack, row))
        if (shears := gauge_shears_mpa(stack, row)) is not None:
            label = f"{name}: shear in glue line {shears[0] + 1}, midway between gauges"
            _add_mpa(found, f"gauge_row_{number}_shear_mpa", label, shears[2])
        else:
            found.assumptions.append(
                f"{name} gives no shear: that needs two gauges or more on a plate with one glue line."
            )


def _shear_lag(solution: _Solution) -> float:
    """By how much composite theory misses the steel's live stress at mid-length, as a share of that stress."""
    along, composite = solution.bond.profiles[1].parts, solution.unit_live_composite
    solved = np.array([along.front_mpa[0, 0], along.back_mpa[0, 0]])
    plane = np.array([composite.front_mpa[0], composite.back_mpa[0]])
    return float(np.abs(solved - plane).max() / max(np.abs(plane).max(), np.abs(solved).max()))


def _add_notes(found: Assessment, member: Laminate, solution: _Solution) -> None:
    missed = _shear_lag(solution)
    advice = (
        f"The plates are too short to act fully: at mid-length the steel's stress is up to {missed:.0%} "
        "away from composite theory, on which the life rests. Raise member.bonded_length_mm."
    )
    found.require("shear lag at mid-length", 100 * missed, 100 * SHEAR_LAG_LIMIT, "%", advice)
    stack = solution.stack
    on_free_face = solution.unit_live_composite.back_mpa[0]
    if member.live_stress == "axial" and max(on_free_face, solution.unit_live_composite.front_mpa[0]) > 1:
        found.warnings.append(
            "The plates make the steel bend under axial load, which raises the live stress on its "
            f"{'free' if on_free_face > 1 else 'bonded'} face above the bare plate's. "
            "Equal plates on both faces avoid that."
        )
    found.assumptions += [
        f"The loads' stress is {'axial stress' if member.live_stress == 'axial' else 'bending stress'} in "
        "the bare plate. The life is that of a detail at mid-length; beyond the plates the steel is bare.",
        "Steel, plates and adhesive stay elastic, and the adhesive is as stiff hot as cold.",
    ]
    if stack.front != stack.back:
        found.assumptions.append(
            "The plate is free to bend, and its deflection does not change the load's lever arm. "
            "A web or stiffener that holds it straight would change the stress on both faces."
        )
    if stack.back:
        found.assumptions.append("Values by layer list the bonded face from the steel out, then the back face.")
