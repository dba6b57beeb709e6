"""The strut's design figures, checks and notes."""

import math
from dataclasses import replace

from simulate.assessment.assessment import CHECKS, Assessment, BondBrief
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.sections import Part, outlines, transformed_section
from simulate.assessment.states import State, add_thermal_stresses, states
from simulate.assessment.working import Working
from simulate.bond.glue_lines import check_stress, require_method_holds
from simulate.members.strut.angle import LEAST_YIELD_MPA, NMM2_PER_KNM2, Strut
from simulate.members.strut.curve import ALPHA, SHORT_TERM_FACTOR, Column, safety_factor, strut_chart
from simulate.members.strut.section import MOST_PLIES

REFERENCE = (
    "Tamai, H., Hattori, A., Ozawa, Y., Haitani, T. and Takamatsu, T. Design formula for rehabilitated "
    "angle steel member using carbon fiber reinforced plastic plates."
)
# Of the length, at each end. A pinned strut has about 1 % of its bending energy in two such ends.
_MOST_STEPPED_SHARE = 0.1


def assess(strut: Strut, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    bare, column = strut.bare, strut.strengthened()
    found = Assessment(references=[REFERENCE], charts=[strut_chart(bare, column)])
    if strut.cfrp.plies is not None:
        found.cross_section = outlines([strut.steel.part, *strut.ply_parts(strut.cfrp.plies)])
    _add_strength(found, strut, bare, column)
    met, mpa_per_c = states(strut.bonding_temperature_c, exposure, live), strut.mpa_per_c(strut.stiffness_ratio)
    worst = min(met, key=lambda state: mpa_per_c * state.change_c)
    buckling_kn, end_kn = strut.allowable_kn(strut.strengthened(worst.change_c)), _end_allowable_kn(strut)
    found.add("end_allowable_load_kn", "Allowable load of the bare ends", end_kn, "kN")
    reason = ", which its bare ends limit" if end_kn < buckling_kn else " at the worst temperature" * bool(exposure)
    found.headline = (
        f"The strut's capacity is {column.capacity_kn:,.1f} kN, against {bare.capacity_kn:,.1f} kN for the bare angle. "
        f"With the {strut.load_duration} safety factor it may carry {min(buckling_kn, end_kn):,.1f} kN{reason}."
    )

    working = found.working
    strut.explain("steel", working)
    working.heading = CHECKS
    working.given("f_y", "Yield stress", strut.steel.yield_mpa, "MPa")
    working.given("k_d", f"Factor for {strut.load_duration} load", strut.duration_factor, "", "AIJ")
    working.step("f_a", "Allowable stress", "k_d * f_y / 1.5", strut.allowable_stress_mpa, "MPa", "AIJ")
    if load_kn := _load_kn(found, strut, met):
        _check_buckling(found, strut, worst, load_kn)
        _check_bare_angle(found, strut, load_kn)
        _add_sizing(found, strut, worst.change_c, load_kn)
    _check_tension(found, strut, met)
    if exposure is not None:
        add_thermal_stresses(found, met, mpa_per_c)
        found.add("thermal_allowable_load_kn", "Allowable load with the thermal compression", buckling_kn, "kN")
        found.assumptions.append(
            "Thermal stress is that of a strut which its end connections keep straight but leave free to lengthen."
        )
        if strut.cfrp.plies is not None:
            _add_bowing(found, strut, strut.ply_parts(strut.cfrp.plies), met)
    _add_limits(found, strut, column)
    if not isinstance(ends := strut.bond_response(), str):
        added_mpa = 1000 * (strut.dead_load_kn - load_kn) / bare.area_mm2
        found.bond = BondBrief((added_mpa,))
        check_stress(found, ends, strut.adhesive, [*met, *(replace(state, live_mpa=added_mpa) for state in met)])
        require_method_holds(found, ends, strut.effective_length_mm)
    return found


def _add_strength(found: Assessment, strut: Strut, bare: Column, column: Column) -> None:
    found.add("steel_area_mm2", "Area of the steel", bare.area_mm2, "mm²")
    found.add("cfrp_area_mm2", "Area of the CFRP", strut.cfrp_area_mm2, "mm²")
    found.add("stiffness_ratio", "Stiffness of the CFRP over the steel's", strut.stiffness_ratio)
    found.add("equivalent_yield_mpa", "Equivalent yield stress", column.yield_mpa, "MPa")
    for prefix, state, each in (("bare_", "bare", bare), ("", "strengthened", column)):
        for key, label, value, unit in (
            ("rigidity_knm2", "Weak-axis rigidity", each.rigidity_nmm2 / NMM2_PER_KNM2, "kN m²"),
            ("radius_of_gyration_mm", "Radius of gyration", each.radius_mm, "mm"),
            ("slenderness", "Slenderness", each.slenderness, ""),
            ("limit_slenderness", "Limit slenderness", each.limit_slenderness, ""),
            ("strength_mpa", "Strength over the steel's area", each.strength_mpa, "MPa"),
            ("capacity_kn", "Capacity with no safety factor", each.capacity_kn, "kN"),
            ("safety_factor", f"AIJ {strut.load_duration} safety factor", strut.safety_factor(each), ""),
            ("allowable_load_kn", "Allowable load against buckling", strut.allowable_kn(each), "kN"),
        ):
            found.add(prefix + key, f"{label}, {state}", value, unit)
    found.add("capacity_ratio", "Capacity over the bare angle's", column.capacity_kn / bare.capacity_kn)


def _load_kn(found: Assessment, strut: Strut, met: list[State]) -> float:
    """The largest compression: the stated one, or more if the loads reach more."""
    working, lowest = found.working, min(met, key=lambda state: state.live_mpa)
    reached_kn = strut.dead_load_kn - lowest.live_mpa * strut.bare.area_mm2 / 1000
    formula = f"P_dead - {lowest.live_symbol(working)} * A_s / 1000"
    if strut.load_kn is not None:
        working.given("P_design", "Design compression", strut.load_kn, "kN")
        formula = f"max(P_design, {formula})"
        if reached_kn > strut.load_kn:
            found.warnings.append(
                f"Dead load and the loads reach {reached_kn:.1f} kN of compression about once a year, "
                f"more than member.load_kn = {strut.load_kn:g}. The checks use the larger."
            )
    elif lowest.loading == "off" and any(state.live_mpa for state in met):
        found.warnings.append(
            "The loads never compress the strut (tension is positive), so the buckling check leaves "
            "them out. Give the design compression as member.load_kn."
        )
    if strut.load_kn is None and reached_kn:
        found.assumptions.append(
            f"No member.load_kn is given, so buckling is checked for {reached_kn:.1f} kN: the dead load "
            "and the largest compression that any loads reach about once a year."
        )
    load_kn = max(reached_kn, strut.load_kn or 0.0)
    working.step("P", "Compression to check", formula, load_kn, "kN")
    return load_kn


def _explain_column(working: Working, column: Column, tag: str, state: str, yield_symbol: str) -> None:
    """The steps to the capacity `P_cr` and the long-term safety factor `nu`, each with `tag` as its subscript."""
    source, rigidity_knm2 = "Tamai and others, Eq. 1 and 2", column.rigidity_nmm2 / NMM2_PER_KNM2
    working.given("L", "Buckling length", column.length_mm, "mm")
    label = f"Weak-axis rigidity, {state}"
    working.given(f"EI_{tag}", label, rigidity_knm2, "kN m²", "As given, or from the outline of the section")
    formula = f"L / sqrt(1e9 * EI_{tag} / (E_s * A_s))"
    working.step(f"lambda_{tag}", f"Slenderness, {state}", formula, column.slenderness, "", source)
    formula = f"pi * sqrt(E_s / ({ALPHA} * {yield_symbol}))"
    working.step(f"Lambda_{tag}", f"Limit slenderness, {state}", formula, column.limit_slenderness, "", source)
    relative = f"(lambda_{tag} / Lambda_{tag}) ** 2"
    share = f"{ALPHA} / {relative}" if column.relative_slenderness > 1 else f"(1 - {1 - ALPHA:g} * {relative})"
    formula = f"A_s * {yield_symbol} * {share} / 1000"
    working.step(f"P_cr_{tag}", f"Capacity, {state}", formula, column.capacity_kn, "kN", source)
    formula, factor = f"3 / 2 + 2 / 3 * min({relative}, 1)", safety_factor(column.relative_slenderness)
    working.step(f"nu_{tag}", f"Long-term safety factor, {state}", formula, factor, "", "AIJ")


def _check_buckling(found: Assessment, strut: Strut, worst: State, load_kn: float) -> None:
    working, column = found.working, strut.strengthened(worst.change_c)
    thermal = f"(1 + r) * k_T * {worst.change_symbol(working)}"
    formula = f"max(f_y + r * max(f_y + sigma_dead, 0) + {thermal}, {LEAST_YIELD_MPA})"
    label = f"Equivalent yield stress, {worst.temperature_name}"
    working.step("f_eq", label, formula, column.yield_mpa, "MPa", "After Tamai and others, Eq. 2c")
    _explain_column(working, column, "cf", "strengthened", "f_eq")
    working.step("P_a", "Allowable load", "k_d * P_cr_cf / nu_cf", strut.allowable_kn(column), "kN")
    name = f"Compression against the AIJ {strut.load_duration} allowable load"
    found.check(name, load_kn, strut.allowable_kn(column), "kN")
    if strut.load_duration == "short-term" and strut.dead_load_kn:
        lasting_kn = min(strut.allowable_kn(column), _end_allowable_kn(strut)) / strut.duration_factor
        formula = "min(P_a, f_a * A_s / 1000) / k_d"
        working.step("P_a_long", "Long-term allowable load, with the bare ends", formula, lasting_kn, "kN")
        found.check("Dead load against the AIJ long-term allowable load", strut.dead_load_kn, lasting_kn, "kN")


def _end_allowable_kn(strut: Strut) -> float:
    """The plates stop short of the connections, where the bare angle carries the whole load."""
    return strut.allowable_stress_mpa * strut.bare.area_mm2 / 1000


def _check_bare_angle(found: Assessment, strut: Strut, load_kn: float) -> None:
    working, bare = found.working, strut.bare
    working.step("P_end", "Allowable load of the bare ends", "f_a * A_s / 1000", _end_allowable_kn(strut), "kN")
    found.check("Compression against the allowable load of the bare ends", load_kn, _end_allowable_kn(strut), "kN")
    if strut.dead_load_kn:
        _explain_column(working, bare, "s", "bare", "f_y")
        allowable_kn = SHORT_TERM_FACTOR * bare.capacity_kn / safety_factor(bare.relative_slenderness)
        formula = f"{SHORT_TERM_FACTOR} * P_cr_s / nu_s"
        working.step("P_a_s", "Short-term allowable load, bare", formula, allowable_kn, "kN")
        name = "Dead load during bonding against the bare angle's short-term allowable load"
        found.check(name, strut.dead_load_kn, allowable_kn, "kN")


def _check_tension(found: Assessment, strut: Strut, met: list[State]) -> None:
    response = strut.response("steel")
    worst = max(met, key=lambda state: state.stress_mpa(response))
    if worst.live_mpa > 0 and (stress_mpa := worst.stress_mpa(response)) > 0:
        formula = worst.stress_formula(found.working)
        found.working.step("sigma_t", f"Largest tension: {worst.name}", formula, stress_mpa, "MPa")
        name = f"Tension against the AIJ {strut.load_duration} allowable stress"
        found.check(name, stress_mpa, strut.allowable_stress_mpa, "MPa")


def _add_sizing(found: Assessment, strut: Strut, change_c: float, load_kn: float) -> None:
    if strut.cfrp.plies is None:
        found.assumptions.append("The plies needed for the load are not found without the plates' sizes.")
        return
    columns = [strut.strengthened(change_c, plies) for plies in range(MOST_PLIES + 1)]
    allowed = next((n for n, each in enumerate(columns) if strut.allowable_kn(each) >= load_kn), None)
    carried = next((n for n, each in enumerate(columns) if each.capacity_kn >= load_kn), None)
    found.add("required_plies", "Plies on each leg against buckling, with the safety factor", allowed)
    found.add("required_plies_unfactored", "Plies on each leg, with no safety factor", carried)
    if allowed is None:
        found.warnings.append(f"Even {MOST_PLIES} plies on each leg do not allow {load_kn:.1f} kN. Brace the strut.")
    elif allowed > 2:
        found.warnings.append(f"The load needs {allowed} plies on each leg; the tests had two.")
    if strut.rigidity_knm2 is not None:
        found.assumptions.append(
            "For other numbers of plies, the calculated gain in rigidity is scaled to meet the given one."
        )


def _add_bowing(found: Assessment, strut: Strut, plies: list[Part], met: list[State]) -> None:
    """The plates are off the angle's centroid, so temperature bends a strut whose ends are pinned."""
    angle, plates = strut.steel.part, transformed_section(plies)
    section = transformed_section([angle, *plies])
    change_c = max((state.change_c for state in met), key=abs)
    force_n = -plates.axial_n * strut.expansion_difference_per_c * change_c
    at_mm = (plates.centroid_x_mm, plates.centroid_y_mm)
    strain = max((section.strain(force_n, at_mm, point) for point in angle.points_mm), key=abs)
    bow_mm = math.hypot(*section.strain_gradient(force_n, at_mm)) * strut.effective_length_mm**2 / 8
    label = "Largest thermal stress at an edge, if the ends are pinned"
    found.add("pinned_thermal_stress_mpa", label, strut.steel.modulus_mpa * strain, "MPa")
    found.add("thermal_bow_mm", "Thermal bow, if the ends are pinned", bow_mm, "mm")
    advice = (
        f"With pinned ends, temperature would bow the strut by {bow_mm:.1f} mm. That is more than the usual "
        "tolerance of 1/1000 of its length and would lower its strength; the strut curve does not allow for it."
    )
    found.require("thermal bow", bow_mm, strut.effective_length_mm / 1000, "mm", advice)


def _add_limits(found: Assessment, strut: Strut, column: Column) -> None:
    found.assumptions += [
        "The plates must be bonded over the strut's whole length: the shortest one tested buckled locally at its end.",
        "Axial stiffness did not rise in the tests, so the CFRP takes no live stress off the steel.",
        "Tests gave 1.00 to 1.19 times the formula when strengthened, and 0.85 to 1.10 when bare.",
        "The load is concentric and the strut buckles about its weak axis. The tests were bonded under "
        "no load. Twisting, local buckling and the connections are not checked.",
    ]
    if strut.load_duration == "short-term" or strut.dead_load_kn:
        found.assumptions.append(
            "The short-term factor of 1.5 is recalled, and was not checked against the AIJ standard."
        )
    if strut.cfrp.width_mm is None:
        found.assumptions.append("The rigidities are as given. Without sizes, no cross-section is drawn.")
    elif strut.cfrp.heel_distance_mm is None and strut.cfrp.width_mm < max(strut.steel.legs_mm):
        found.assumptions.append("The plates are centred on each leg.")
    slenderness = round(column.slenderness)
    bounds = [
        ("slenderness", slenderness, 53, True),
        ("slenderness", slenderness, 106, False),
        ("stiffness ratio", round(strut.stiffness_ratio, 2), 0.75, False),
        ("number of plies", strut.cfrp.plies or 0, 2, False),
    ]
    if strut.steel.thickness_mm is not None:
        shorter_mm, longer_mm = sorted(strut.steel.legs_mm)
        bounds += [
            ("ratio of the legs", longer_mm / shorter_mm, 1, False),
            ("leg over its thickness", longer_mm / strut.steel.thickness_mm, 12.5, False),
        ]
    for name, value, limit, least in bounds:
        advice = (
            f"The strut is outside the tested range: its {name} is {value:.3g}, and the tests went no "
            f"{'lower' if least else 'higher'} than {limit:g}. Its strength needs other proof."
        )
        found.require(name, value, limit, "", advice, least=least)
    advice = "The strut's strength takes every ply to run nearly its whole length. Shorten member.cfrp.step_mm."
    most_mm = _MOST_STEPPED_SHARE * strut.effective_length_mm
    found.require("length of the steps at each end", strut.cfrp.steps_mm, most_mm, "mm", advice)
