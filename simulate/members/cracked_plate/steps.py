"""The cracked plate's worked steps."""

from simulate.assessment.assessment import CHECKS, DETAIL, SECTION
from simulate.assessment.working import Working
from simulate.members.axial import THERMAL_FORMULA
from simulate.members.base import explain_expansion, explain_response
from simulate.members.cracked_plate.cycles import LoadCase, WorstCycle
from simulate.members.cracked_plate.plate import MOST_CREDITED_SHARE, CrackedPlate

INTENSITY_UNIT = "MPa √m"
_PAPER = "Thay and others"


def explain_crack(working: Working, plate: CrackedPlate) -> None:
    if "k_live" in working:
        return
    steel, sheets, growth, half_mm = plate.steel, plate.cfrp, plate.growth, plate.crack_half_length_mm
    working.heading = SECTION
    for symbol, label, value, unit in (
        ("E_s", "Modulus of the steel", steel.modulus_mpa, "MPa"),
        ("b_s", "Width of the plate", steel.width_mm, "mm"),
        ("t_s", "Thickness of the plate", steel.thickness_mm, "mm"),
        ("a_0", "Half-length of the crack", half_mm, "mm"),
        ("E_f", "Modulus of a layer", sheets.modulus_mpa, "MPa"),
        ("b_f", "Width of the sheets on a face", sheets.width_per_face_mm, "mm"),
        ("t_f", "Thickness of a layer", sheets.layer_thickness_mm, "mm"),
        ("n_f", "Layers on a face", sheets.layers, ""),
        ("Delta_sigma_d", "Range of the design cycle", plate.nominal_stress_range_mpa, "MPa"),
        ("R_d", "Its stress ratio", plate.stress_ratio, ""),
        ("sigma_b", "Stress locked in at bonding", plate.dead_stress_mpa, "MPa"),
        ("F_g", "Geometry factor", plate.geometry_factor, ""),
    ):
        working.given(symbol, label, value, unit)
    explain_expansion(working, steel, sheets)
    formula, ratio = "2 * n_f * t_f * b_f * E_f / (E_s * {} * t_s)", "r"
    label, value = "Stiffness of the sheets over the net steel's", plate.stiffness_ratio(sheets.layers, half_mm)
    working.step("r", label, formula.format("(b_s - 2 * a_0)"), value, "", f"{_PAPER}, Eq. 5")
    if plate.credited_half_length_mm < half_mm:
        ratio, value = "r_L", plate.stiffness_ratio(sheets.layers, plate.credited_half_length_mm)
        label = f"The same for a crack over {MOST_CREDITED_SHARE:.0%} of the width, the most credited"
        working.step(ratio, label, formula.format(f"{1 - MOST_CREDITED_SHARE:g} * b_s"), value)
    label, formula = "Steady part of the design cycle", "max(R_d * Delta_sigma_d / (1 - R_d), 0)"
    working.step("sigma_steady", label, formula, plate.steady_stress_mpa, "MPa")
    response, dead = plate.response("crack"), "sigma_b + k_live * sigma_steady"
    explain_response(working, response, f"1 / (1 + {ratio})", THERMAL_FORMULA, dead, "Load sharing")

    working.heading = DETAIL
    working.step("xi", "Cracked share of the width", "2 * a_0 / b_s", 2 * half_mm / steel.width_mm)
    formula = "F_g * (1 - 0.025 * xi ** 2 + 0.06 * xi ** 4) * sqrt(pi * a_0 / 1000 / cos(pi * xi / 2))"
    label = "Stress intensity of the initial crack for 1 MPa"
    working.step("Y_0", label, formula, plate.initial_intensity_per_mpa, "√m", f"{_PAPER}, Eq. 3 and 4")
    law = "da/dN = C (ΔK^n - threshold^n)"
    working.given("C", "Coefficient of growth", growth.coefficient, "m a cycle", law)
    working.given("n", "Exponent of growth", growth.exponent, "", law)
    working.given("Delta_K_0", "Base threshold", growth.base_threshold, INTENSITY_UNIT, law)
    final_mm, reason = plate.final_half_length
    working.given("a_f", f"Half-length that ends the life: {reason}", final_mm, "mm")


def explain_cycle(working: Working, case: LoadCase, worst: WorstCycle, name: str, tag: str) -> None:
    """The steps to the range of K of a case's worst cycle, and to its threshold."""
    working.heading = CHECKS
    per_c = case.plate.response("crack").thermal_stress_mpa_per_c
    changes_c = sorted(worst.changes_c, key=lambda change_c: per_c * change_c)
    for end, live_mpa, change_c, stress_mpa in (
        ("min", case.live.lowest_mpa, changes_c[0], worst.low_mpa),
        ("max", case.live.highest_mpa, changes_c[1], worst.high_mpa),
    ):
        formula, word = "sigma_dead", {"min": "lowest", "max": "highest"}[end]
        if live_mpa:
            working.given(f"sigma_L{end}_{tag}", f"{name}: {word} bare live stress", live_mpa, "MPa")
            formula += f" + k_live * sigma_L{end}_{tag}"
        if change_c:
            label = f"{name}: warming since bonding, at the {word} stress"
            working.given(f"Delta_T_{end}_{tag}", label, change_c, "°C", "The site's worst cycle")
            formula += f" + k_T * Delta_T_{end}_{tag}"
        working.step(f"sigma_{end}_{tag}", f"{name}: {word} stress", formula, stress_mpa, "MPa")
    formula = f"Y_0 * (sigma_max_{tag} - sigma_min_{tag})"
    working.step(f"Delta_K_{tag}", f"{name}: ΔK", formula, worst.delta_k, INTENSITY_UNIT)
    if worst.threshold is None:
        return
    formula, source = f"max((Delta_K_0 + 4) * (0.9 - sigma_min_{tag} / sigma_max_{tag}), Delta_K_0)", f"{_PAPER}, Eq. 2"
    if case.held_open:
        formula, source = "Delta_K_0", "The weld holds the crack open"
    working.step(f"Delta_K_th_{tag}", f"{name}: threshold", formula, worst.threshold, INTENSITY_UNIT, source)
