"""The laminate's worked steps, by composite theory. Heights are from the steel's centre, toward the bonded face."""

from simulate.assessment.assessment import DETAIL, SECTION
from simulate.assessment.working import Working
from simulate.members.base import explain_response
from simulate.members.laminate.plates import Laminate

_SOURCE = "Ishikawa and others, Eq. 8 to 13"


def explain_section(working: Working, laminate: Laminate) -> None:
    if "EI" in working:
        return
    stack, steel = laminate.stack(), laminate.steel
    stiffnesses_n, centroid_mm, rigidity_nmm2 = stack.composite
    working.heading = SECTION
    working.given("E_s", "Modulus of the steel", steel.modulus_mpa, "MPa")
    working.given("b_s", "Width of the steel", laminate.width_mm, "mm")
    working.given("t_s", "Thickness of the steel", steel.thickness_mm, "mm")
    working.given("alpha_s", "Expansion of the steel", steel.expansion_per_c, "/°C")
    working.step("K_s", "Axial stiffness of the steel", "E_s * b_s * t_s", stiffnesses_n[0], "N")
    numbers = range(1, len(stack.plies) + 1)
    for n, ply, centre_mm in zip(numbers, stack.plies, stack.centres_mm[1:], strict=True):
        working.given(f"t_{n}", f"Layer {n}: thickness", ply.thickness_mm, "mm")
        working.given(f"y_{n}", f"Layer {n}: its centre above the steel's", centre_mm, "mm")
        working.given(f"alpha_{n}", f"Layer {n}: expansion", ply.expansion_per_c, "/°C")
        formula = f"{ply.modulus_mpa:.12g} * {ply.width_mm:.12g} * t_{n}"
        working.step(f"K_{n}", f"Layer {n}: modulus times width times thickness", formula, ply.stiffness_n, "N")

    def total(term: str) -> str:
        return " + ".join(term.format(n=n) for n in numbers)

    working.step("EA", "Axial stiffness", f"K_s + {total('K_{n}')}", stiffnesses_n.sum(), "N")
    working.step("y_c", "Centroid above the steel's", f"({total('K_{n} * y_{n}')}) / EA", centroid_mm, "mm")
    formula = "K_s * (t_s ** 2 / 12 + y_c ** 2) + " + total("K_{n} * (t_{n} ** 2 / 12 + (y_{n} - y_c) ** 2)")
    working.step("EI", "Rigidity", formula, rigidity_nmm2, "N mm²")
    restraints_n, term = stiffnesses_n * stack.mismatches_per_c, "K_{n} * (alpha_{n} - alpha_s)"
    working.step("N_T", "Thermal force for each degree", total(term), restraints_n.sum(), "N/°C", _SOURCE)
    moment_nmm = float(restraints_n @ (stack.centres_mm - centroid_mm))
    working.step(
        "M_T", "Thermal moment for each degree", total(term + " * (y_{n} - y_c)"), moment_nmm, "N mm/°C", _SOURCE
    )


def explain_face(working: Working, laminate: Laminate, location: str) -> None:
    explain_section(working, laminate)
    working.heading = DETAIL
    share = {"bonded-face": 0.5, "free-face": -0.5}[location]
    arm_mm = share * laminate.steel.thickness_mm - laminate.stack().composite[1]
    working.step("z", "The detail above the centroid", f"{share} * t_s - y_c", arm_mm, "mm")
    working.given("sigma_b", "Stress locked in at bonding", laminate.dead_stress_mpa, "MPa")
    dead = "sigma_b"
    if laminate.axial_force_kn or laminate.moment_knm:
        working.given("N", "Steady tension added after bonding", laminate.axial_force_kn, "kN")
        working.given("M", "Steady moment added after bonding", laminate.moment_knm, "kN m")
        dead += " + E_s * (1e3 * N / EA + (1e6 * M - 1e3 * N * y_c) * z / EI)"
    live = "K_s * (1 / EA - y_c * z / EI)" if laminate.live_stress == "axial" else "K_s * t_s / 6 * z / EI"
    explain_response(working, laminate.response(location), live, "E_s * (N_T / EA + M_T * z / EI)", dead, _SOURCE)
