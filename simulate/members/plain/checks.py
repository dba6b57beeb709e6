"""The design figures and checks of plain steel."""

from simulate.assessment.assessment import CHECKS, Assessment
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import State, states
from simulate.assessment.step_recorder import Working
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.members.plain.inputs import Plain
from simulate.members.questions import YIELD
from simulate.members.shared_checks import (
    NO_YIELD_CHECK,
    PEAK_YIELD_CHECK,
    add_thermal_stresses,
    check_yield,
    warn_of_buckling,
)

# The modulus times the expansion, at the high end for structural steel: 210,000 MPa times 12e-6 a degree
_FULL_RESTRAINT_MPA_PER_C = 2.52


def assess_plain(plain: Plain, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
    """Return the highest and lowest stress in the steel and, if a yield stress is given, the check against it."""
    assessment = Assessment()
    working = assessment.working
    plain.explain("steel", working)
    response = plain.response("steel")
    all_states = states(plain.stress_free_c, exposure if plain.is_restrained else None, live)
    stresses_mpa = {state: state.stress_mpa(response) for state in all_states}
    least_mpa = min(stresses_mpa.values())
    if plain.is_restrained:
        add_thermal_stresses(assessment, all_states, response.thermal_stress_mpa_per_c)
        _note_restraint(assessment, plain, response.thermal_stress_mpa_per_c)
        highest = Message("plain.highest-with-thermal", "Highest stress: dead, thermal and the year's highest live")
        lowest = Message("plain.lowest-with-thermal", "Lowest stress: dead, thermal and the year's lowest live")
    else:
        highest = Message("plain.highest-stress", "Highest stress: dead and the year's highest live")
        lowest = Message("plain.lowest-stress", "Lowest stress: dead and the year's lowest live")
    assessment.add("peak_stress_mpa", highest, max(stresses_mpa.values()), "MPa")
    assessment.add("least_stress_mpa", lowest, least_mpa, "MPa")
    warn_of_buckling(assessment, least_mpa)
    if plain.steel.yield_mpa is None:
        assessment.assume(NO_YIELD_CHECK)
        assessment.ask(YIELD)
        return assessment

    worst = max(stresses_mpa, key=lambda state: abs(stresses_mpa[state]))
    peak_mpa = abs(stresses_mpa[worst])
    working.heading = CHECKS
    formula = f"abs({_stress_formula(working, plain, worst)})"
    working.step(
        "sigma_peak", Message("plain.largest-stress", "Largest stress of either sign"), formula, peak_mpa, "MPa"
    )
    check_yield(assessment, PEAK_YIELD_CHECK, peak_mpa, plain.steel.yield_mpa)
    return assessment


def _stress_formula(working: Working, plain: Plain, state: State) -> str:
    """Return the formula of the stress in a state, and write the steps to its live stress and its temperatures."""
    formula = f"sigma_dead + {state.live_symbol(working)}"
    if not state.change_c:
        return formula
    extreme = f"T_{state.temperature}"
    label = Message("state.temperature", "Temperature, {state}", state=state.temperature_name)
    working.given(extreme, label, state.temperature_c, "°C")
    working.given(
        "T_free", Message("plain.stress-free", "Temperature with no thermal stress"), plain.stress_free_c, "°C"
    )
    return f"{formula} + k_T * ({extreme} - T_free)"


def _note_restraint(findings: Findings, plain: Plain, mpa_per_c: float) -> None:
    """State how the restraint is modelled, and warn of a stress for each degree that restraint alone cannot give."""
    findings.assume(
        Message(
            "plain.restrained",
            "The steel is restrained: its stress changes by {mpa_per_c:g} MPa for each degree above "
            "{stress_free_c:g} °C. The restraint does not slip or yield, and the whole member has one temperature.",
            mpa_per_c=mpa_per_c,
            stress_free_c=plain.stress_free_c,
        )
    )
    findings.omit(Message("omitted.restraint", "the strength of what restrains the steel"))
    if plain.stress_free_temperature_c is None:
        findings.warn(
            Message(
                "plain.stress-free-assumed",
                "The steel is taken to have no thermal stress at {stress_free_c:g} °C. That sets its highest and "
                "lowest stress, so give member.stress_free_temperature_c, or run the range that is possible.",
                stress_free_c=plain.stress_free_c,
            )
        )
    if abs(mpa_per_c) > _FULL_RESTRAINT_MPA_PER_C:
        findings.warn(
            Message(
                "plain.beyond-full-restraint",
                "member.thermal_stress_mpa_per_c is {mpa_per_c:g}, and full restraint of a straight bar gives only "
                "-2.4. Check that it is the nominal stress in MPa, for 1 °C.",
                mpa_per_c=mpa_per_c,
            )
        )
