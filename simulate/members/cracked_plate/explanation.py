"""The cracked plate's worked steps."""

from typing import Literal

from simulate.assessment.assessment import CHECKS, DETAIL, SECTION
from simulate.assessment.states import State
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.members.cracked_plate.findings import INTENSITY_UNIT, PRACTICAL_LAYERS, limit_name
from simulate.members.cracked_plate.inputs import CrackedPlate
from simulate.members.cracked_plate.mechanics.cycles import LoadCase, WorstCycle
from simulate.members.cracked_plate.mechanics.plate import (
    MOST_CREDITED_SHARE,
    crack_end,
    credited_size_mm,
    initial_intensity_per_mpa,
    sheet_stiffness_ratio,
    steel_response,
)
from simulate.members.shared_steps import (
    ADDED_DEAD_STRESS,
    LOCKED_IN_STRESS,
    PLATE_THICKNESS,
    PLATE_WIDTH,
    STEEL_MODULUS,
    THERMAL_FORMULA,
    explain_expansion,
    explain_response,
)

SHEET_STIFFNESS = Message("crack.stiffness-ratio", "Stiffness of the sheets over the net steel's")
REQUIRED_LAYERS = Message("crack.required-layers", "Layers that arrest the crack under the design cycle")


def explain_crack(working: Working, plate: CrackedPlate) -> None:
    """Write the steps to the steel's response and to the crack's stress intensity, unless `working` has them."""
    if "k_live" in working:
        return
    _explain_inputs(working, plate)
    if plate.cfrp is None:
        _explain_bare_response(working, plate)
    else:
        _explain_sheets(working, plate)
        _explain_load_sharing(working, plate)
    _explain_growth(working, plate)


def _explain_inputs(working: Working, plate: CrackedPlate) -> None:
    """Write the sizes of the plate and its crack, and the design cycle."""
    working.heading = SECTION
    working.given("b_s", PLATE_WIDTH, plate.steel.width_mm, "mm")
    working.given("t_s", PLATE_THICKNESS, plate.steel.thickness_mm, "mm")
    if plate.is_edge_crack:
        label = Message("crack.length", "Length of the crack, from the edge")
    else:
        label = Message("crack.half-length", "Half-length of the crack")
    working.given("a_0", label, plate.crack_mm, "mm")
    label = Message("crack.design-range", "Range of the design cycle")
    working.given("Delta_sigma_d", label, plate.nominal_stress_range_mpa, "MPa")
    working.given("R_d", Message("crack.design-ratio", "Stress ratio of the design cycle"), plate.stress_ratio)
    label = (
        Message("crack.dead-stress", "Further stress from permanent load") if plate.cfrp is None else LOCKED_IN_STRESS
    )
    working.given("sigma_b", label, plate.dead_stress_mpa, "MPa")
    working.given("F_g", Message("crack.geometry-factor", "Geometry factor"), plate.geometry_factor)
    label = Message("crack.steady-stress", "Steady part of the design cycle")
    formula = "max(R_d * Delta_sigma_d / (1 - R_d), 0)"
    if plate.added_dead_stress_mpa:
        working.given("sigma_added", ADDED_DEAD_STRESS, plate.added_dead_stress_mpa, "MPa")
        label = Message("crack.steady-and-added", "Steady part of the design cycle, with the added permanent stress")
        formula += " + sigma_added"
    working.step("sigma_steady", label, formula, plate.steady_stress_mpa, "MPa")


def _explain_bare_response(working: Working, plate: CrackedPlate) -> None:
    """Write the response of a plate that has no sheets."""
    explain_response(working, steel_response(plate), dead="sigma_b + sigma_steady")


def _explain_sheets(working: Working, plate: CrackedPlate) -> None:
    """Write the sizes of the sheets, and the materials that share the load."""
    sheets = plate.sheets
    working.given("E_s", STEEL_MODULUS, plate.steel.modulus_mpa, "MPa")
    working.given("E_f", Message("crack.layer-modulus", "Modulus of a layer"), sheets.modulus_mpa, "MPa")
    working.given("b_f", Message("crack.sheet-width", "Width of the sheets on a face"), sheets.width_per_face_mm, "mm")
    working.given("t_f", Message("crack.layer-thickness", "Thickness of a layer"), sheets.layer_thickness_mm, "mm")
    working.given("n_f", Message("crack.layers", "Layers on a face"), sheets.layers)
    explain_expansion(working, plate.steel, sheets)


def _explain_load_sharing(working: Working, plate: CrackedPlate) -> None:
    """Write the steps from the sheets' stiffness to the response of the steel."""
    ratio_formula = "2 * n_f * t_f * b_f * E_f / (E_s * {net_width} * t_s)"
    ratio = sheet_stiffness_ratio(plate, plate.layers, plate.crack_mm)
    net_width = "(b_s - a_0)" if plate.is_edge_crack else "(b_s - 2 * a_0)"
    source = Message("crack.stiffness-source", "Thay and others, Eq. 5")
    working.step("r", SHEET_STIFFNESS, ratio_formula.format(net_width=net_width), ratio, "", source)
    live = "1 / (1 + r)"
    credited_mm = credited_size_mm(plate)
    if credited_mm < plate.crack_mm:
        label = Message(
            "crack.credited-ratio",
            "The same for a crack over {share:.0%} of the width, the most credited",
            share=MOST_CREDITED_SHARE,
        )
        formula = ratio_formula.format(net_width=f"{1 - MOST_CREDITED_SHARE:g} * b_s")
        working.step("r_L", label, formula, sheet_stiffness_ratio(plate, plate.layers, credited_mm))
        live = "1 / (1 + r_L)"
    dead = "sigma_b + k_live * sigma_steady"
    source = Message("crack.load-sharing", "Load sharing")
    explain_response(working, steel_response(plate), live=live, thermal=THERMAL_FORMULA, dead=dead, source=source)


def _explain_growth(working: Working, plate: CrackedPlate) -> None:
    """Write the steps to `Y_0`, the stress intensity for 1 MPa, then the growth law and the crack's final size."""
    working.heading = DETAIL
    if plate.is_edge_crack:
        share_formula = "a_0 / b_s"
        formula = (
            "F_g * (1.12 - 0.231 * xi + 10.55 * xi ** 2 - 21.72 * xi ** 3 + 30.39 * xi ** 4) * sqrt(pi * a_0 / 1000)"
        )
        source = Message("crack.edge-intensity-source", "Brown and Srawley's polynomial, recalled")
    else:
        share_formula = "2 * a_0 / b_s"
        formula = "F_g * (1 - 0.025 * xi ** 2 + 0.06 * xi ** 4) * sqrt(pi * a_0 / 1000 / cos(pi * xi / 2))"
        source = Message("crack.intensity-source", "Thay and others, Eq. 3 and 4")
    working.step("xi", Message("crack.cracked-share", "Cracked share of the width"), share_formula, plate.cracked_share)
    label = Message("crack.unit-intensity", "Stress intensity of the initial crack for 1 MPa")
    working.step("Y_0", label, formula, initial_intensity_per_mpa(plate), "√m", source)
    growth = plate.growth
    law = Message("crack.growth-law", "da/dN = C (ΔK^n - threshold^n)")
    working.given("C", Message("crack.coefficient", "Coefficient of growth"), growth.coefficient, "m a cycle", law)
    working.given("n", Message("crack.exponent", "Exponent of growth"), growth.exponent, "", law)
    working.given(
        "Delta_K_0", Message("crack.base-threshold", "Base threshold"), growth.base_threshold, INTENSITY_UNIT, law
    )
    if plate.is_edge_crack:
        label = Message("crack.edge-final-step", "Length that ends the life: {limit}", limit=limit_name(plate))
    else:
        label = Message("crack.final-step", "Half-length that ends the life: {limit}", limit=limit_name(plate))
    working.given("a_f", label, crack_end(plate).size_mm, "mm")


def _explain_cycle_stress(
    working: Working,
    name: Message,
    end: Literal["min", "max"],
    tag: str,
    live_mpa: float,
    change_c: float,
    stress_mpa: float,
) -> None:
    """Write the steps to the stress at one end of a cycle of the case `name`, from its live stress and warming."""
    if end == "min":
        live_label = Message("crack.lowest-live", "{case}: lowest bare live stress", case=name)
        change_label = Message(
            "crack.warming-at-lowest", "{case}: warming since bonding, at the lowest stress", case=name
        )
        stress_label = Message("crack.lowest-stress", "{case}: lowest stress", case=name)
    else:
        live_label = Message("crack.highest-live", "{case}: highest bare live stress", case=name)
        change_label = Message(
            "crack.warming-at-highest", "{case}: warming since bonding, at the highest stress", case=name
        )
        stress_label = Message("crack.highest-stress", "{case}: highest stress", case=name)
    formula = "sigma_dead"
    if live_mpa:
        working.given(f"sigma_L{end}_{tag}", live_label, live_mpa, "MPa")
        formula += f" + k_live * sigma_L{end}_{tag}"
    if change_c:
        source = Message("crack.worst-cycle", "The site's worst cycle")
        working.given(f"Delta_T_{end}_{tag}", change_label, change_c, "°C", source)
        formula += f" + k_T * Delta_T_{end}_{tag}"
    working.step(f"sigma_{end}_{tag}", stress_label, formula, stress_mpa, "MPa")


def delta_k_label(case_name: Message) -> Message:
    return Message("crack.delta-k", "{case}: ΔK", case=case_name)


def threshold_label(case_name: Message) -> Message:
    return Message("crack.threshold", "{case}: threshold", case=case_name)


def explain_cycle(working: Working, case: LoadCase, worst: WorstCycle, name: Message, tag: str) -> None:
    """Write the steps to the range of K of a case's worst cycle, and to its threshold. `tag` ends their symbols."""
    working.heading = CHECKS
    mpa_per_c = steel_response(case.plate).thermal_stress_mpa_per_c
    at_lowest_c, at_highest_c = sorted(worst.changes_c, key=lambda change_c: mpa_per_c * change_c)
    if not case.plate.is_repaired:
        # Temperature does not stress a bare plate.
        at_lowest_c = at_highest_c = 0.0
    _explain_cycle_stress(working, name, "min", tag, case.live.lowest_mpa, at_lowest_c, worst.low_mpa)
    _explain_cycle_stress(working, name, "max", tag, case.live.highest_mpa, at_highest_c, worst.high_mpa)
    formula = f"Y_0 * (sigma_max_{tag} - sigma_min_{tag})"
    working.step(f"Delta_K_{tag}", delta_k_label(name), formula, worst.delta_k, INTENSITY_UNIT)
    if worst.threshold is None:
        return
    if case.held_open:
        formula = "Delta_K_0"
        source = Message("crack.held-open", "The weld holds the crack open")
    else:
        formula = f"max((Delta_K_0 + 4) * (0.9 - sigma_min_{tag} / sigma_max_{tag}), Delta_K_0)"
        source = Message("crack.threshold-source", "Thay and others, Eq. 2")
    working.step(f"Delta_K_th_{tag}", threshold_label(name), formula, worst.threshold, INTENSITY_UNIT, source)


def explain_layers(working: Working, required_layers: int | None) -> None:
    """Write the layers that arrest the design cycle, if any do, and their practical limit."""
    if required_layers is not None:
        source = Message("crack.required-layers-source", "The steps above, for each number of layers in turn")
        working.given("n_req", REQUIRED_LAYERS, required_layers, "", source)
    source = Message("crack.practical-layers-source", "Thay and others, section 2.3")
    working.given("n_max", Message("crack.practical-layers", "Practical limit of layers"), PRACTICAL_LAYERS, "", source)


def _state_name(plate: CrackedPlate, state: State) -> Message:
    """Return the name of a state. That of a bare plate has no temperature."""
    return state.name if plate.is_repaired else state.loading_name


def _stress_formula(working: Working, plate: CrackedPlate, state: State) -> str:
    """Return the formula of the steel's stress in a state, and write the steps that it needs."""
    if plate.is_repaired:
        return state.stress_formula(working)
    return f"sigma_dead + {state.live_symbol(working)}"


def explain_fracture(working: Working, plate: CrackedPlate, worst: State, peak_k: float, toughness: float) -> None:
    """Write the steps to the highest stress intensity, which comes in the state `worst`, and the toughness."""
    working.heading = CHECKS
    label = Message("crack.highest-intensity", "Highest stress intensity: {state}", state=_state_name(plate, worst))
    working.step("K_max", label, f"Y_0 * ({_stress_formula(working, plate, worst)})", peak_k, INTENSITY_UNIT)
    working.given("K_c", Message("crack.toughness", "Fracture toughness"), toughness, INTENSITY_UNIT)


def explain_net_section(working: Working, plate: CrackedPlate, worst: State, net_mpa: float) -> None:
    """Write the steps to the largest stress beside the initial crack, which comes in the state `worst`."""
    working.heading = CHECKS
    label = Message("crack.net-stress", "Stress beside the initial crack: {state}", state=_state_name(plate, worst))
    net_share = "(1 - xi)"
    source = None
    if plate.is_edge_crack:
        net_share = "(sqrt(1 - 2 * xi + 2 * xi ** 2) - xi)"
        source = Message("crack.edge-net-source", "Fully plastic in tension and bending, as the force acts off centre")
    formula = f"abs({_stress_formula(working, plate, worst)}) / {net_share}"
    working.step("sigma_net", label, formula, net_mpa, "MPa", source)
