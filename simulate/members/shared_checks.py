"""Figures, checks and findings that several members have."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.states import State
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.members.shared_steps import YIELD_STRESS

_NOTABLE_COMPRESSION_MPA = 20

PEAK_YIELD_CHECK = Message("member.peak-yield", "Peak stress against yield")
BUCKLING = Message("omitted.buckling", "buckling")
NO_YIELD_CHECK = Message("member.no-yield-check", "Yield is not checked. Give member.steel.yield_mpa for that.")


def add_thermal_stresses(assessment: Assessment, all_states: list[State], mpa_per_c: float) -> None:
    """Record the thermal stress at each extreme of temperature among the states."""
    labels = {
        "hot": Message("member.hot-thermal-stress", "Thermal stress at the hot extreme"),
        "cold": Message("member.cold-thermal-stress", "Thermal stress at the cold extreme"),
    }
    for state in all_states:
        if state.is_unloaded_extreme:
            stress_mpa = mpa_per_c * state.change_c
            assessment.add(f"{state.temperature}_thermal_stress_mpa", labels[state.temperature], stress_mpa, "MPa")


def check_yield(assessment: Assessment, name: Message, stress_mpa: float, yield_mpa: float) -> None:
    """Record the check of a stress against the yield stress, with the worked step that gives the yield stress."""
    assessment.working.given("f_y", YIELD_STRESS, yield_mpa, "MPa")
    assessment.check(name, stress_mpa, yield_mpa, "MPa")


def warn_of_buckling(findings: Findings, least_mpa: float) -> None:
    """Warn that buckling is not checked, if the lowest stress (tension positive) is a notable compression."""
    if least_mpa < -_NOTABLE_COMPRESSION_MPA:
        findings.omit(BUCKLING)
        findings.warn(
            Message(
                "member.buckling-not-checked",
                "The member carries {compression_mpa:.0f} MPa of compression, and its buckling is not checked. Check "
                "that separately.",
                compression_mpa=-least_mpa,
            )
        )
