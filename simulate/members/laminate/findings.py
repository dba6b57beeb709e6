"""The laminate's headline, assumptions and warnings, and the range of its method."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure
from simulate.bond.mechanics.stack import PartStresses, Stack
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.members.laminate.inputs import Laminate
from simulate.members.laminate.mechanics.plates import Solution

# Share of the steel's live stress by which composite theory may miss the multi-layer solution
SHEAR_LAG_LIMIT = 0.02

NOT_COMPARED = Message(
    "laminate.not-compared",
    "Plain and aluminium-compensated CFRP are not compared: that needs member.cfrp, no other material, a steel whose "
    "expansion lies between the two, and plates 0.01 to 200 mm thick.",
)
# Each key in double braces stands for a quantity as it is shown.
COMPARISON = Message(
    "laminate.comparison",
    "With {{alternative_stack}}, the stress in the worst glue line goes from {{worst_glue_line_mpa}} to "
    "{{alternative_worst_glue_line_mpa}}.",
)
_STATED_CHANGE = Question(
    id="stated-change",
    text=Message(
        "question.stated-change",
        "Which is right: member.temperature_change_c, or the site's milder extremes, which the checks use? "
        "Remove that key, or widen the extremes with climate.hot_margin_c or climate.cold_margin_c.",
    ),
    assumed=Message("assumed.stated-change", "a smaller change of temperature than the one stated"),
    keys=("member.temperature_change_c", "climate.hot_margin_c", "climate.cold_margin_c"),
)


def headline(laminate: Laminate, composite: PartStresses, change_c: float) -> Message | None:
    """Return the change of stress on the steel's two faces in words, or None if nothing steady changes it."""
    free_mpa = composite.back_mpa[0]
    bonded_mpa = composite.front_mpa[0]
    if laminate.axial_force_kn or laminate.moment_knm:
        return Message(
            "laminate.headline-loaded",
            "At {change_c:+.1f} °C from bonding, with the steady force and moment, the steel's stress changes by "
            "{free_mpa:z.1f} MPa on its free face and {bonded_mpa:z.1f} MPa on its bonded face.",
            change_c=change_c,
            free_mpa=free_mpa,
            bonded_mpa=bonded_mpa,
        )
    if change_c:
        return Message(
            "laminate.headline",
            "At {change_c:+.1f} °C from bonding, the steel's stress changes by {free_mpa:z.1f} MPa on its free face "
            "and {bonded_mpa:z.1f} MPa on its bonded face.",
            change_c=change_c,
            free_mpa=free_mpa,
            bonded_mpa=bonded_mpa,
        )
    return None


def note_temperature(findings: Findings, laminate: Laminate, exposure: Exposure | None) -> None:
    """Say so if the scenario gives the change of temperature twice, or not at all."""
    if exposure is not None and laminate.temperature_change_c is not None:
        findings.assume(
            Message(
                "laminate.site-replaces-change", "The site's extremes take the place of member.temperature_change_c."
            )
        )
        stated_c = laminate.bonding_temperature_c + laminate.temperature_change_c
        if laminate.temperature_change_c and not exposure.cold_c <= stated_c <= exposure.hot_c:
            findings.ask(_STATED_CHANGE)
    if exposure is None and laminate.temperature_change_c is None:
        findings.warn(
            Message(
                "laminate.no-temperature",
                "The stresses include no change of temperature. Add a [climate] with a file or site, or "
                "member.temperature_change_c.",
            )
        )


def require_composite_action(assessment: Assessment, solution: Solution) -> None:
    """Require that the plates are long enough for composite theory to hold at mid-length."""
    lag = solution.shear_lag
    advice = Message(
        "laminate.plates-too-short",
        "The plates are too short to act fully: at mid-length the steel's stress is up to {lag:.0%} away from "
        "composite theory, on which the life rests. Raise member.bonded_length_mm.",
        lag=lag,
    )
    subject = Message("laminate.shear-lag", "shear lag at mid-length")
    assessment.require(subject, 100 * lag, 100 * SHEAR_LAG_LIMIT, "%", advice)


def warn_of_bending(findings: Findings, laminate: Laminate, solution: Solution) -> None:
    """Warn if the plates raise the live stress on a face of the steel, by making it bend under axial load."""
    if laminate.live_stress != "axial":
        return
    if solution.unit_live_composite.back_mpa[0] > 1:
        findings.warn(
            Message(
                "laminate.free-face-raised",
                "The plates make the steel bend under axial load, which raises the live stress on its free face above "
                "the bare plate's. Equal plates on both faces avoid that.",
            )
        )
    elif solution.unit_live_composite.front_mpa[0] > 1:
        findings.warn(
            Message(
                "laminate.bonded-face-raised",
                "The plates make the steel bend under axial load, which raises the live stress on its bonded face "
                "above the bare plate's. Equal plates on both faces avoid that.",
            )
        )


def note_assumptions(findings: Findings, laminate: Laminate, stack: Stack) -> None:
    """Record what the method takes as true, and how the values by layer are ordered."""
    if laminate.live_stress == "axial":
        findings.assume(
            Message(
                "laminate.axial-loads",
                "The loads' stress is axial stress in the bare plate. The life is that of a detail at mid-length; "
                "beyond the plates the steel is bare.",
            )
        )
    else:
        findings.assume(
            Message(
                "laminate.bending-loads",
                "The loads' stress is bending stress in the bare plate. The life is that of a detail at mid-length; "
                "beyond the plates the steel is bare.",
            )
        )
    findings.assume(
        Message(
            "laminate.elastic", "Steel, plates and adhesive stay elastic, and the adhesive is as stiff hot as cold."
        )
    )
    if stack.front != stack.back:
        findings.assume(
            Message(
                "laminate.free-to-bend",
                "The plate is free to bend, and its deflection does not change the load's lever arm. A web or "
                "stiffener that holds it straight would change the stress on both faces.",
            )
        )
    if stack.back:
        findings.assume(
            Message(
                "laminate.order-of-layers",
                "Values by layer list the bonded face from the steel out, then the back face.",
            )
        )
