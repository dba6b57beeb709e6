"""The strut's worked steps."""

from simulate.assessment.assessment import CHECKS, SECTION
from simulate.assessment.states import State
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.members.shared_steps import (
    CFRP_MODULUS,
    STEEL_AREA,
    STEEL_MODULUS,
    STIFFNESS_RATIO,
    THERMAL_FORMULA,
    YIELD_STRESS,
    explain_expansion,
    explain_response,
)
from simulate.members.strut.inputs import Strut
from simulate.members.strut.mechanics.curve import ALPHA, SHORT_TERM_FACTOR, Column, safety_factor
from simulate.members.strut.mechanics.strength import (
    LEAST_YIELD_MPA,
    NMM2_PER_KNM2,
    allowable_stress_mpa,
    bare_column,
    duration_factor,
    steel_response,
    stiffness_ratio_of,
)

DURATIONS = {
    "long-term": Message("strut.long-term", "long-term"),
    "short-term": Message("strut.short-term", "short-term"),
}
BARE = Message("strut.bare", "bare")
STRENGTHENED = Message("strut.strengthened", "strengthened")
END_ALLOWABLE = Message("strut.end-allowable", "Allowable load of the bare ends")
_AIJ = Message("strut.aij", "AIJ")


def explain_strut(working: Working, strut: Strut) -> None:
    """Write the steps from the section to the response of the steel, unless `working` has them."""
    if "k_live" in working:
        return
    working.heading = SECTION
    working.given("E_s", STEEL_MODULUS, strut.steel.modulus_mpa, "MPa")
    area_source = None if strut.steel.area_mm2 else Message("strut.area-source", "The outline of the angle")
    working.given("A_s", STEEL_AREA, bare_column(strut).area_mm2, "mm²", area_source)
    working.given("E_f", CFRP_MODULUS, strut.cfrp.modulus_mpa, "MPa")
    working.given("A_f", Message("strut.cfrp-area", "Area of the CFRP on both legs"), strut.cfrp.total_area_mm2, "mm²")
    explain_expansion(working, strut.steel, strut.cfrp)
    working.step("r", STIFFNESS_RATIO, "E_f * A_f / (E_s * A_s)", stiffness_ratio_of(strut))
    formula = ""
    if strut.added_dead_load_kn:
        working.given(
            "P_b", Message("strut.locked-in-load", "Compression locked in at bonding"), strut.dead_load_kn, "kN"
        )
        label = Message("strut.added-load", "Permanent compression added after bonding")
        working.given("P_added", label, strut.added_dead_load_kn, "kN")
        formula = "P_b + P_added"
    working.step("P_dead", Message("strut.dead-load", "Permanent compression"), formula, strut.permanent_load_kn, "kN")
    source = Message("strut.response-source", "Tamai and others' tests; Suzuki and others, Eq. 14")
    explain_response(
        working, steel_response(strut), thermal=THERMAL_FORMULA, dead="-1000 * P_dead / A_s", source=source
    )


def explain_allowable_stress(working: Working, strut: Strut) -> None:
    """Write the steps to `f_a`, the allowable stress where nothing buckles."""
    working.heading = CHECKS
    working.given("f_y", YIELD_STRESS, strut.steel.yield_mpa, "MPa")
    label = Message("strut.duration-factor", "Factor for {duration} load", duration=DURATIONS[strut.load_duration])
    working.given("k_d", label, duration_factor(strut), "", _AIJ)
    label = Message("strut.allowable-stress", "Allowable stress")
    working.step("f_a", label, "k_d * f_y / 1.5", allowable_stress_mpa(strut), "MPa", _AIJ)


def explain_load(working: Working, strut: Strut, most_compressed: State, load_kn: float) -> None:
    """Write the steps to `P`, the compression that is checked."""
    formula = f"P_dead - {most_compressed.live_symbol(working)} * A_s / 1000"
    if strut.load_kn is not None:
        working.given("P_design", Message("strut.design-load", "Design compression"), strut.load_kn, "kN")
        formula = f"max(P_design, {formula})"
    working.step("P", Message("strut.checked-load", "Compression to check"), formula, load_kn, "kN")


def _explain_column(working: Working, column: Column, tag: str, state: Message, yield_symbol: str) -> None:
    """Write the steps to the capacity `P_cr` and the long-term safety factor `nu`, with `tag` as their subscript."""
    working.given("L", Message("strut.length", "Buckling length"), column.length_mm, "mm")
    label = Message("strut.rigidity", "Weak-axis rigidity, {state}", state=state)
    source = Message("strut.rigidity-source", "As given, or from the outline of the section")
    working.given(f"EI_{tag}", label, column.rigidity_nmm2 / NMM2_PER_KNM2, "kN m²", source)

    source = Message("strut.curve-source", "Tamai and others, Eq. 1 and 2")
    label = Message("strut.slenderness", "Slenderness, {state}", state=state)
    working.step(f"lambda_{tag}", label, f"L / sqrt(1e9 * EI_{tag} / (E_s * A_s))", column.slenderness, "", source)
    label = Message("strut.limit-slenderness", "Limit slenderness, {state}", state=state)
    formula = f"pi * sqrt(E_s / ({ALPHA} * {yield_symbol}))"
    working.step(f"Lambda_{tag}", label, formula, column.limit_slenderness, "", source)

    squared = f"(lambda_{tag} / Lambda_{tag}) ** 2"
    share = f"{ALPHA} / {squared}" if column.relative_slenderness > 1 else f"(1 - {1 - ALPHA:g} * {squared})"
    label = Message("strut.capacity", "Capacity, {state}", state=state)
    working.step(f"P_cr_{tag}", label, f"A_s * {yield_symbol} * {share} / 1000", column.capacity_kn, "kN", source)
    label = Message("strut.long-term-factor", "Long-term safety factor, {state}", state=state)
    factor = safety_factor(column.relative_slenderness)
    working.step(f"nu_{tag}", label, f"3 / 2 + 2 / 3 * min({squared}, 1)", factor, "", _AIJ)


def explain_buckling(working: Working, column: Column, worst: State, allowable_kn: float) -> None:
    """Write the steps to `P_a`, the allowable load of the strengthened column at the temperature of `worst`."""
    thermal = f"(1 + r) * k_T * {worst.change_symbol(working)}"
    locked_in = "- 1000 * P_b / A_s" if "P_b" in working else "+ sigma_dead"
    formula = f"max(f_y + r * max(f_y {locked_in}, 0) + {thermal}, {LEAST_YIELD_MPA})"
    label = Message("strut.equivalent-yield-at", "Equivalent yield stress, {state}", state=worst.temperature_name)
    source = Message("strut.equivalent-yield-source", "After Tamai and others, Eq. 2c")
    working.step("f_eq", label, formula, column.yield_mpa, "MPa", source)
    _explain_column(working, column, "cf", STRENGTHENED, "f_eq")
    working.step("P_a", Message("strut.allowable-load", "Allowable load"), "k_d * P_cr_cf / nu_cf", allowable_kn, "kN")


def explain_long_term(working: Working, allowable_kn: float) -> None:
    """Write the step to the long-term allowable load of a strut whose design load is short-term."""
    label = Message("strut.long-term-allowable", "Long-term allowable load, with the bare ends")
    working.step("P_a_long", label, "min(P_a, f_a * A_s / 1000) / k_d", allowable_kn, "kN")


def explain_bare_buckling(working: Working, bare: Column, allowable_kn: float) -> None:
    """Write the steps to the short-term allowable load of the bare angle."""
    _explain_column(working, bare, "s", BARE, "f_y")
    label = Message("strut.bare-allowable", "Short-term allowable load, bare")
    working.step("P_a_s", label, f"{SHORT_TERM_FACTOR} * P_cr_s / nu_s", allowable_kn, "kN")
