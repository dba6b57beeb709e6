"""The tie's worked steps."""

from simulate.assessment.assessment import BOND, SECTION
from simulate.assessment.states import State
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.members.axial.inputs import AxialSteel, Corrosion, Tie
from simulate.members.axial.mechanics import steel_response, stiffness_ratio_of
from simulate.members.shared_steps import (
    ADDED_DEAD_STRESS,
    CFRP_AREA,
    CFRP_MODULUS,
    LOCKED_IN_STRESS,
    STEEL_AREA,
    STEEL_MODULUS,
    STIFFNESS_RATIO,
    THERMAL_FORMULA,
    explain_expansion,
    explain_response,
)

BARE_END_STRESS = Message("tie.bare-end-stress", "Largest stress in the bare steel beyond the CFRP")


def explain_tie(working: Working, tie: Tie) -> None:
    """Write the steps from the section to the response of the steel, unless `working` has them."""
    if "k_live" in working:
        return
    working.heading = SECTION
    working.given("E_s", STEEL_MODULUS, tie.steel.modulus_mpa, "MPa")
    explain_expansion(working, tie.steel, tie.cfrp)
    formula = ""
    if tie.steel.area_mm2 and tie.cfrp.area_mm2 and tie.cfrp.modulus_mpa:
        working.given("A_s", STEEL_AREA, tie.steel.area_mm2, "mm²")
        working.given("E_f", CFRP_MODULUS, tie.cfrp.modulus_mpa, "MPa")
        working.given("A_f", CFRP_AREA, tie.cfrp.area_mm2, "mm²")
        formula = "E_f * A_f / (E_s * A_s)"
    working.step("r", STIFFNESS_RATIO, formula, stiffness_ratio_of(tie))
    source = Message("tie.response-source", "Suzuki and others, Eq. 7 and 14")
    dead = ""
    if tie.added_dead_stress_mpa:
        working.given("sigma_b", LOCKED_IN_STRESS, tie.dead_stress_mpa, "MPa")
        working.given("sigma_added", ADDED_DEAD_STRESS, tie.added_dead_stress_mpa, "MPa")
        dead = "sigma_b + k_live * sigma_added"
    response = steel_response(tie)
    explain_response(working, response, live="1 / (1 + r)", thermal=THERMAL_FORMULA, dead=dead, source=source)


def explain_peak_stress(working: Working, worst: State, peak_mpa: float) -> None:
    """Write the step to the largest stress of either sign under the CFRP, which comes in the state `worst`."""
    label = Message("tie.largest-stress", "Largest stress under the CFRP: {state}", state=worst.name)
    working.step("sigma_peak", label, f"abs({worst.stress_formula(working)})", peak_mpa, "MPa")


def explain_end_areas(working: Working, steel: AxialSteel) -> None:
    """Write the steel's areas under the CFRP and beyond it, if both are given."""
    if steel.area_mm2 and steel.area_beyond_plate_mm2:
        working.given("A_s", STEEL_AREA, steel.area_mm2, "mm²")
        label = Message("tie.end-area", "Area of the steel beyond the CFRP")
        working.given("A_end", label, steel.area_beyond_plate_mm2, "mm²")


def explain_bare_end(working: Working, tie: Tie, worst: State, end_mpa: float) -> None:
    """Write the step to the largest stress in the bare steel beyond the CFRP, which comes in the state `worst`."""
    dead = "sigma_b + sigma_added" if tie.added_dead_stress_mpa else "sigma_dead"
    formula = f"abs({dead} + {worst.live_symbol(working)})"
    if tie.steel.area_beyond_plate_mm2 is not None:
        formula += " * A_s / A_end"
    working.step("sigma_end", BARE_END_STRESS, formula, end_mpa, "MPa")


def explain_design_end(working: Working, tie: Tie, end_mpa: float) -> None:
    """Write the step to the stress beyond the CFRP under the original load, after `explain_restored`."""
    formula = "sigma_0 / (1 - p)"
    if tie.steel.area_beyond_plate_mm2 is not None:
        formula += " * A_s / A_end"
    working.step("sigma_end", BARE_END_STRESS, formula, end_mpa, "MPa")


def explain_restored(
    working: Working, tie: Tie, corrosion: Corrosion, fall_c: float, stress_mpa: float, subscript: str
) -> None:
    """Write the steps to the stress under the original load. `subscript` ends the symbols of the fall and stress."""
    label = Message("tie.original-stress", "Design stress before corrosion")
    working.given("sigma_0", label, corrosion.original_stress_mpa, "MPa")
    working.given("p", Message("tie.section-loss", "Lost share of the area"), corrosion.section_loss)
    working.given(f"Delta_T_{subscript}", Message("tie.fall", "Fall below the bonding temperature"), fall_c, "°C")
    label = Message("tie.restored-stress", "Stress under the original load")
    from_load = "sigma_dead + k_live * max(sigma_0 / (1 - p) - sigma_dead, 0)"
    if tie.added_dead_stress_mpa:
        from_load = "sigma_b + k_live * max(sigma_0 / (1 - p) - sigma_b, sigma_added, 0)"
    formula = f"{from_load} + max(-k_T * Delta_T_{subscript}, 0)"
    source = Message("tie.restored-source", "Suzuki and others, Eq. 8")
    working.step(f"sigma_{subscript}", label, formula, stress_mpa, "MPa", source)


def explain_end_energy(working: Working, tie: Tie) -> str:
    """Return the formula of the energy release rate at a square end, and write the steps that it needs.

    `{live}` and `{change}` in it stand for the live stress and the warming. A stepped end has no formula.
    """
    cfrp = tie.cfrp
    if cfrp.steps > 1 or cfrp.modulus_mpa is None or cfrp.thickness_mm is None:
        return ""
    working.heading = BOND
    working.given("E_f", CFRP_MODULUS, cfrp.modulus_mpa, "MPa")
    working.given("t_f", Message("tie.plate-thickness", "Thickness of the plate on one face"), cfrp.thickness_mm, "mm")
    times_end_share = "" if tie.steel.end_share == 1 else " * A_s / A_end"
    after_bonding = "({live} + sigma_added)" if tie.added_dead_stress_mpa else "{live}"
    strain = f"{after_bonding}{times_end_share} / E_s + (alpha_s - alpha_f) * {{change}}"
    return f"E_f * t_f * ({strain}) ** 2 / (2 * (1 + r{times_end_share}))"
