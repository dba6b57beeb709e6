"""The design figures and checks of plain steel."""

from simulate.assessment.assessment import CHECKS, Assessment
from simulate.assessment.response import LiveExtremes
from simulate.assessment.states import states
from simulate.facts.messages import Message
from simulate.members.plain.inputs import Plain
from simulate.members.questions import YIELD
from simulate.members.shared_checks import NO_YIELD_CHECK, PEAK_YIELD_CHECK, check_yield, warn_of_buckling


def assess_plain(plain: Plain, live: LiveExtremes | None) -> Assessment:
    """Return the highest and lowest stress in the steel and, if a yield stress is given, the check against it."""
    assessment = Assessment()
    working = assessment.working
    plain.explain("steel", working)
    response = plain.response("steel")
    stresses_mpa = {state: state.stress_mpa(response) for state in states(0.0, None, live)}
    least_mpa = min(stresses_mpa.values())
    label = Message("plain.highest-stress", "Highest stress: dead and the year's highest live")
    assessment.add("peak_stress_mpa", label, max(stresses_mpa.values()), "MPa")
    label = Message("plain.lowest-stress", "Lowest stress: dead and the year's lowest live")
    assessment.add("least_stress_mpa", label, least_mpa, "MPa")
    warn_of_buckling(assessment, least_mpa)
    if plain.steel.yield_mpa is None:
        assessment.assume(NO_YIELD_CHECK)
        assessment.ask(YIELD)
        return assessment

    worst = max(stresses_mpa, key=lambda state: abs(stresses_mpa[state]))
    peak_mpa = abs(stresses_mpa[worst])
    working.heading = CHECKS
    formula = f"abs(sigma_dead + {worst.live_symbol(working)})"
    working.step(
        "sigma_peak", Message("plain.largest-stress", "Largest stress of either sign"), formula, peak_mpa, "MPa"
    )
    check_yield(assessment, PEAK_YIELD_CHECK, peak_mpa, plain.steel.yield_mpa)
    return assessment
