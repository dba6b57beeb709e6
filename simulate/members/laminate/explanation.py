"""The laminate's worked steps, by composite theory. Heights are from the steel's centre, toward the bonded face."""

from simulate.assessment.assessment import DETAIL, SECTION
from simulate.assessment.states import State
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.stack import Ply
from simulate.facts.messages import Message
from simulate.members.laminate.inputs import Laminate
from simulate.members.laminate.mechanics.plates import face_response, stack_of
from simulate.members.shared_steps import LOCKED_IN_STRESS, STEEL_EXPANSION, STEEL_MODULUS, explain_response

_SOURCE = Message("laminate.source", "Ishikawa and others, Eq. 8 to 13")
_PEAK_SOURCE = Message(
    "laminate.peak-source", "Multi-layer solution, from mid-length to the bare steel at the plates' end"
)


def _explain_ply(working: Working, number: int, ply: Ply, centre_mm: float) -> None:
    """Write a plate's thickness, height, expansion and axial stiffness, with its number as their subscript."""
    label = Message("laminate.layer-thickness", "Layer {number}: thickness", number=number)
    working.given(f"t_{number}", label, ply.thickness_mm, "mm")
    label = Message("laminate.layer-centre", "Layer {number}: its centre above the steel's", number=number)
    working.given(f"y_{number}", label, centre_mm, "mm")
    label = Message("laminate.layer-expansion", "Layer {number}: expansion", number=number)
    working.given(f"alpha_{number}", label, ply.expansion_per_c, "/°C")
    label = Message("laminate.layer-stiffness", "Layer {number}: modulus times width times thickness", number=number)
    working.step(
        f"K_{number}", label, f"{ply.modulus_mpa:.12g} * {ply.width_mm:.12g} * t_{number}", ply.stiffness_n, "N"
    )


def explain_section(working: Working, laminate: Laminate) -> None:
    """Write the steps to the stack's stiffness and its thermal force and moment, unless `working` has them."""
    if "EI" in working:
        return
    stack = stack_of(laminate)
    steel = laminate.steel
    stiffnesses_n, centroid_mm, rigidity_nmm2 = stack.composite
    working.heading = SECTION
    working.given("E_s", STEEL_MODULUS, steel.modulus_mpa, "MPa")
    working.given("b_s", Message("laminate.steel-width", "Width of the steel"), laminate.width_mm, "mm")
    working.given("t_s", Message("laminate.steel-thickness", "Thickness of the steel"), steel.thickness_mm, "mm")
    working.given("alpha_s", STEEL_EXPANSION, steel.expansion_per_c, "/°C")
    label = Message("laminate.steel-stiffness", "Axial stiffness of the steel")
    working.step("K_s", label, "E_s * b_s * t_s", stiffnesses_n[0], "N")
    numbers = range(1, len(stack.plies) + 1)
    for number, ply in zip(numbers, stack.plies, strict=True):
        _explain_ply(working, number, ply, stack.centres_mm[number])

    def sum_over_plates(term: str) -> str:
        return " + ".join(term.format(n=number) for number in numbers)

    formula = "K_s + " + sum_over_plates("K_{n}")
    working.step("EA", Message("laminate.axial-stiffness", "Axial stiffness"), formula, stiffnesses_n.sum(), "N")
    # A long sum can break across lines, but not above a fraction bar.
    formula = "1 / EA * (" + sum_over_plates("K_{n} * y_{n}") + ")"
    working.step("y_c", Message("laminate.centroid", "Centroid above the steel's"), formula, centroid_mm, "mm")
    formula = "K_s * (t_s ** 2 / 12 + y_c ** 2) + " + sum_over_plates("K_{n} * (t_{n} ** 2 / 12 + (y_{n} - y_c) ** 2)")
    working.step("EI", Message("laminate.rigidity", "Rigidity"), formula, rigidity_nmm2, "N mm²")

    restraints_n = stiffnesses_n * stack.mismatches_per_c
    label = Message("laminate.thermal-force", "Thermal force for each degree")
    working.step("N_T", label, sum_over_plates("K_{n} * (alpha_{n} - alpha_s)"), restraints_n.sum(), "N/°C", _SOURCE)
    moment_nmm = float(restraints_n @ (stack.centres_mm - centroid_mm))
    label = Message("laminate.thermal-moment", "Thermal moment for each degree")
    formula = sum_over_plates("K_{n} * (alpha_{n} - alpha_s) * (y_{n} - y_c)")
    working.step("M_T", label, formula, moment_nmm, "N mm/°C", _SOURCE)


def explain_face(working: Working, laminate: Laminate, location: str) -> None:
    """Write the steps from the section to the response of the steel's face at `location`."""
    explain_section(working, laminate)
    working.heading = DETAIL
    centroid_mm = stack_of(laminate).composite.centroid_mm
    share = {"bonded-face": 0.5, "free-face": -0.5}[location]
    arm_mm = share * laminate.steel.thickness_mm - centroid_mm
    working.step("z", Message("laminate.arm", "The detail above the centroid"), f"{share} * t_s - y_c", arm_mm, "mm")
    working.given("sigma_b", LOCKED_IN_STRESS, laminate.dead_stress_mpa, "MPa")
    dead = "sigma_b"
    if laminate.axial_force_kn or laminate.moment_knm:
        label = Message("laminate.steady-force", "Steady tension added after bonding")
        working.given("N", label, laminate.axial_force_kn, "kN")
        label = Message("laminate.steady-moment", "Steady moment added after bonding")
        working.given("M", label, laminate.moment_knm, "kN m")
        dead += " + E_s * (1e3 * N / EA + (1e6 * M - 1e3 * N * y_c) * z / EI)"
    live = "K_s * (1 / EA - y_c * z / EI)" if laminate.live_stress == "axial" else "K_s * t_s / 6 * z / EI"
    thermal = "E_s * (N_T / EA + M_T * z / EI)"
    explain_response(working, face_response(laminate, location), live=live, thermal=thermal, dead=dead, source=_SOURCE)


def explain_steel_peak(working: Working, worst: State, stress_mpa: float) -> None:
    """Write the largest stress in the steel, which comes in the state `worst`."""
    label = Message("laminate.largest-steel-stress", "Largest stress in the steel: {state}", state=worst.name)
    working.given("sigma_peak", label, stress_mpa, "MPa", _PEAK_SOURCE)


def explain_aluminium_peak(working: Working, stress_mpa: float, proof_mpa: float) -> None:
    """Write the largest stress in the aluminium, and its proof stress."""
    label = Message("laminate.largest-aluminium-stress", "Largest stress in the aluminium")
    working.given("sigma_al", label, stress_mpa, "MPa", _PEAK_SOURCE)
    working.given("f_al", Message("laminate.proof-stress", "Proof stress of the aluminium"), proof_mpa, "MPa")
