"""The strut's design figures and checks."""

from dataclasses import replace
from functools import partial

from simulate.assessment.advice import Advice, counts_from, rounded
from simulate.assessment.assessment import Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import State, states
from simulate.bond.glue_lines import check_stress, require_method_holds
from simulate.facts.messages import Message
from simulate.members.shared_checks import add_thermal_stresses
from simulate.members.shared_steps import CFRP_AREA, STEEL_AREA, STIFFNESS_RATIO
from simulate.members.strut import findings
from simulate.members.strut.explanation import (
    BARE,
    DURATIONS,
    END_ALLOWABLE,
    STRENGTHENED,
    explain_allowable_stress,
    explain_bare_buckling,
    explain_buckling,
    explain_load,
    explain_long_term,
    explain_strut,
)
from simulate.members.strut.figures import cross_section, strut_chart
from simulate.members.strut.inputs import MOST_PLIES, Strut
from simulate.members.strut.mechanics.curve import SHORT_TERM_FACTOR, Column, safety_factor
from simulate.members.strut.mechanics.strength import (
    NMM2_PER_KNM2,
    allowable_stress_mpa,
    bare_column,
    buckling_allowable_kn,
    buckling_safety_factor,
    duration_factor,
    end_allowable_kn,
    end_response,
    steel_response,
    stiffness_ratio_of,
    strengthened_column,
    thermal_bowing,
)

_LEAST_LOAD_KN = 1.0


def assess_strut(strut: Strut, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    """Return the strut's strength with and without plates, and its checks in compression, tension and bond."""
    bare = bare_column(strut)
    strengthened = strengthened_column(strut)
    assessment = Assessment(references=[findings.REFERENCE], cross_section=cross_section(strut))
    assessment.draw(partial(strut_chart, bare, strengthened))
    _add_strength(assessment, strut, bare, strengthened)

    all_states = states(strut.bonding_temperature_c, exposure, live)
    mpa_per_c = steel_response(strut).thermal_stress_mpa_per_c
    # Its temperature puts the most compression into the steel.
    worst = min(all_states, key=lambda state: mpa_per_c * state.change_c)
    buckling_kn = buckling_allowable_kn(strut, strengthened_column(strut, worst.change_c))
    assessment.add("end_allowable_load_kn", END_ALLOWABLE, end_allowable_kn(strut), "kN")
    assessment.headline = findings.headline(strut, bare, strengthened, buckling_kn, has_climate=exposure is not None)
    _advise_load(assessment, strut, min(buckling_kn, end_allowable_kn(strut)))

    explain_strut(assessment.working, strut)
    explain_allowable_stress(assessment.working, strut)
    load_kn = _choose_load_kn(assessment, strut, all_states)
    if load_kn:
        _check_buckling(assessment, strut, worst, load_kn)
        _check_bare_angle(assessment, strut, load_kn)
        _add_sizing(assessment, strut, worst.change_c, load_kn)
    _check_tension(assessment, strut, all_states)
    if exposure is not None:
        add_thermal_stresses(assessment, all_states, mpa_per_c)
        label = Message("strut.thermal-allowable", "Allowable load with the thermal compression")
        assessment.add("thermal_allowable_load_kn", label, buckling_kn, "kN")
        assessment.assume(findings.HELD_STRAIGHT)
        _add_bowing(assessment, strut, all_states)
    findings.note_assumptions(assessment, strut)
    findings.require_tested_range(assessment, strut, strengthened)
    if strut.why_bond_is_not_assessed is None:
        _check_bond(assessment, strut, all_states, load_kn)
    return assessment


def _advise_load(assessment: Assessment, strut: Strut, steel_allows_kn: float) -> None:
    """Ask for the largest load, up to the one that the steel allows, with which the bond and all else pass too."""
    least_kn = rounded(max(strut.permanent_load_kn, _LEAST_LOAD_KN), up=True)
    candidates_kn = [max(rounded(steel_allows_kn, up=False), least_kn), least_kn]
    subject = Message("strut.governing-load", "allowable load")
    assessment.advice.append(Advice("governing_allowable_load_kn", subject, "kN", "member.load_kn", candidates_kn))


def _add_strength(assessment: Assessment, strut: Strut, bare: Column, strengthened: Column) -> None:
    """Record the areas, and the figures of the bare and the strengthened column as bonded."""
    assessment.add("steel_area_mm2", STEEL_AREA, bare.area_mm2, "mm²")
    assessment.add("cfrp_area_mm2", CFRP_AREA, strut.cfrp.total_area_mm2, "mm²")
    assessment.add("stiffness_ratio", STIFFNESS_RATIO, stiffness_ratio_of(strut))
    label = Message("strut.equivalent-yield", "Equivalent yield stress")
    assessment.add("equivalent_yield_mpa", label, strengthened.yield_mpa, "MPa")
    _add_column(assessment, strut, bare, "bare_", BARE)
    _add_column(assessment, strut, strengthened, "", STRENGTHENED)
    label = Message("strut.capacity-ratio", "Capacity over the bare angle's")
    assessment.add("capacity_ratio", label, strengthened.capacity_kn / bare.capacity_kn)


def _add_column(assessment: Assessment, strut: Strut, column: Column, prefix: str, state: Message) -> None:
    """Record a column's figures, from its rigidity to its allowable load, under keys that start with `prefix`."""
    label = Message("strut.rigidity", "Weak-axis rigidity, {state}", state=state)
    assessment.add(f"{prefix}rigidity_knm2", label, column.rigidity_nmm2 / NMM2_PER_KNM2, "kN m²")
    label = Message("strut.radius", "Radius of gyration, {state}", state=state)
    assessment.add(f"{prefix}radius_of_gyration_mm", label, column.radius_mm, "mm")
    label = Message("strut.slenderness", "Slenderness, {state}", state=state)
    assessment.add(f"{prefix}slenderness", label, column.slenderness)
    label = Message("strut.limit-slenderness", "Limit slenderness, {state}", state=state)
    assessment.add(f"{prefix}limit_slenderness", label, column.limit_slenderness)
    label = Message("strut.strength", "Strength over the steel's area, {state}", state=state)
    assessment.add(f"{prefix}strength_mpa", label, column.strength_mpa, "MPa")
    label = Message("strut.unfactored-capacity", "Capacity with no safety factor, {state}", state=state)
    assessment.add(f"{prefix}capacity_kn", label, column.capacity_kn, "kN")
    duration = DURATIONS[strut.load_duration]
    label = Message("strut.safety-factor", "AIJ {duration} safety factor, {state}", duration=duration, state=state)
    assessment.add(f"{prefix}safety_factor", label, buckling_safety_factor(strut, column))
    label = Message("strut.buckling-allowable", "Allowable load against buckling, {state}", state=state)
    assessment.add(f"{prefix}allowable_load_kn", label, buckling_allowable_kn(strut, column), "kN")


def _choose_load_kn(assessment: Assessment, strut: Strut, all_states: list[State]) -> float:
    """Return the compression to check, and record why: it is the stated one, or more if the loads reach more."""
    most_compressed = min(all_states, key=lambda state: state.live_mpa)
    reached_kn = strut.permanent_load_kn - most_compressed.live_mpa * bare_column(strut).area_mm2 / 1000
    only_pulled = most_compressed.loading == "off" and any(state.live_mpa for state in all_states)
    findings.note_load(assessment, strut, reached_kn, only_pulled=only_pulled)
    load_kn = max(reached_kn, strut.load_kn or 0.0)
    explain_load(assessment.working, strut, most_compressed, load_kn)
    return load_kn


def _check_buckling(assessment: Assessment, strut: Strut, worst: State, load_kn: float) -> None:
    """Check the load against buckling at the worst temperature.

    If it is short-term, also check the dead load alone as a long-term one.
    """
    column = strengthened_column(strut, worst.change_c)
    allowable_kn = buckling_allowable_kn(strut, column)
    explain_buckling(assessment.working, column, worst, allowable_kn)
    name = Message(
        "strut.buckling",
        "Compression against the AIJ {duration} allowable load",
        duration=DURATIONS[strut.load_duration],
    )
    assessment.check(name, load_kn, allowable_kn, "kN")
    if strut.load_duration == "short-term" and strut.permanent_load_kn:
        long_term_kn = min(allowable_kn, end_allowable_kn(strut)) / duration_factor(strut)
        explain_long_term(assessment.working, long_term_kn)
        name = Message("strut.long-term-dead-load", "Dead load against the AIJ long-term allowable load")
        assessment.check(name, strut.permanent_load_kn, long_term_kn, "kN")


def _check_bare_angle(assessment: Assessment, strut: Strut, load_kn: float) -> None:
    """Check the bare ends under the whole load, and the bare angle under the dead load while it is being plated."""
    end_kn = end_allowable_kn(strut)
    assessment.working.step("P_end", END_ALLOWABLE, "f_a * A_s / 1000", end_kn, "kN")
    name = Message("strut.bare-ends", "Compression against the allowable load of the bare ends")
    assessment.check(name, load_kn, end_kn, "kN")
    if strut.dead_load_kn:
        bare = bare_column(strut)
        allowable_kn = SHORT_TERM_FACTOR * bare.capacity_kn / safety_factor(bare.relative_slenderness)
        explain_bare_buckling(assessment.working, bare, allowable_kn)
        name = Message(
            "strut.during-bonding", "Dead load during bonding against the bare angle's short-term allowable load"
        )
        assessment.check(name, strut.dead_load_kn, allowable_kn, "kN")


def _check_tension(assessment: Assessment, strut: Strut, all_states: list[State]) -> None:
    """Check the largest tension against the allowable stress, if the loads ever put the steel into tension."""
    response = steel_response(strut)
    worst = max(all_states, key=lambda state: state.stress_mpa(response))
    stress_mpa = worst.stress_mpa(response)
    if worst.live_mpa <= 0 or stress_mpa <= 0:
        return
    label = Message("strut.largest-tension", "Largest tension: {state}", state=worst.name)
    assessment.working.step("sigma_t", label, worst.stress_formula(assessment.working), stress_mpa, "MPa")
    name = Message(
        "strut.tension", "Tension against the AIJ {duration} allowable stress", duration=DURATIONS[strut.load_duration]
    )
    assessment.check(name, stress_mpa, allowable_stress_mpa(strut), "MPa")


def _add_sizing(assessment: Assessment, strut: Strut, change_c: float, load_kn: float) -> None:
    """Record the fewest plies that carry the load after warming by `change_c`, with and without the safety factor."""
    if strut.cfrp.plies is None:
        assessment.assume(findings.SIZING_NEEDS_SIZES)
        return
    columns = {plies: strengthened_column(strut, change_c, plies) for plies in range(MOST_PLIES + 1)}
    allowing = [plies for plies, column in columns.items() if buckling_allowable_kn(strut, column) >= load_kn]
    carrying = [plies for plies, column in columns.items() if column.capacity_kn >= load_kn]
    required_plies = min(allowing, default=None)
    label = Message("strut.required-plies", "Plies on each leg against buckling, with the safety factor")
    assessment.add("required_plies", label, required_plies)
    label = Message("strut.required-plies-unfactored", "Plies on each leg, with no safety factor")
    assessment.add("required_plies_unfactored", label, min(carrying, default=None))
    findings.note_sizing(assessment, strut, required_plies, load_kn)
    if required_plies:
        subject = Message("strut.governing-plies", "least sufficient number of plies on each leg")
        candidates = counts_from(required_plies, MOST_PLIES)
        assessment.advice.append(Advice("governing_plies", subject, "", "member.cfrp.plies", candidates))


def _add_bowing(assessment: Assessment, strut: Strut, all_states: list[State]) -> None:
    """Record how the largest change of temperature would bend the strut with pinned ends, if its sizes are given."""
    if strut.cfrp.plies is None:
        return
    change_c = max((state.change_c for state in all_states), key=abs)
    bowing = thermal_bowing(strut, strut.cfrp.plies, change_c)
    label = Message("strut.pinned-stress", "Largest thermal stress at an edge, if the ends are pinned")
    assessment.add("pinned_thermal_stress_mpa", label, bowing.edge_stress_mpa, "MPa")
    label = Message("strut.pinned-bow", "Thermal bow, if the ends are pinned")
    assessment.add("thermal_bow_mm", label, bowing.bow_mm, "mm")
    findings.require_small_bow(assessment, strut, bowing.bow_mm)


def _check_bond(assessment: Assessment, strut: Strut, all_states: list[State], load_kn: float) -> None:
    """Check the glue lines in every state, and at each temperature under the checked compression."""
    response = end_response(strut)
    added_mpa = 1000 * (strut.permanent_load_kn - load_kn) / bare_column(strut).area_mm2
    under_checked_load = [replace(state, live_mpa=added_mpa) for state in all_states]
    assessment.bond = BondBrief((added_mpa,))
    check_stress(assessment, response, strut.adhesive, all_states + under_checked_load)
    require_method_holds(assessment, response, strut.effective_length_mm)
