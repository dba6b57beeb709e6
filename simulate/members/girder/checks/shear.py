"""The web in shear. It is checked against the user's own resistance, which is asked for once the web has corroded."""

import math

from simulate.assessment.assessment import CHECKS, Assessment
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.members.girder.inputs import Girder, GirderSteel

_KEY = "member.shear_resistance_kn"
# The buckling coefficient of a web that has no stiffeners
_UNSTIFFENED = 5.0
# Support shear times span over mid-span moment: of a uniform load, and the most for any set of axles
_SHEAR_RATIOS = {"uniform": 4, "vehicles": 6}


def unstiffened_resistance_kn(steel: GirderSteel) -> float:
    """The shear resistance of what remains of the web, with no stiffeners (AASHTO LRFD 6.10.9, recalled)."""
    thickness_mm = steel.web_thickness_mm * (1 - steel.web_loss)
    plastic_kn = 0.58 * steel.yield_mpa * steel.web_height_mm * thickness_mm / 1000
    slenderness = steel.web_height_mm / thickness_mm / math.sqrt(_UNSTIFFENED * steel.modulus_mpa / steel.yield_mpa)
    return plastic_kn * min(1.0, 1.12 / slenderness, 1.57 / slenderness**2)


def _question(steel: GirderSteel) -> Question:
    cautious_kn = unstiffened_resistance_kn(steel)
    return Question(
        id="web-shear",
        text=Message(
            "question.web-shear",
            "What shear can the corroded web carry? Give member.shear_resistance_kn; the cautious answer is "
            "{resistance_kn:,.0f} kN, for a web with no stiffeners (AASHTO's formula, recalled and not checked "
            "against the standard).",
            resistance_kn=cautious_kn,
        ),
        assumed=Message("assumed.web-shear", "a corroded web that carries its shear"),
        keys=(_KEY,),
        cautious=({_KEY: cautious_kn},),
    )


def check_shear(assessment: Assessment, girder: Girder, live_knm: float) -> None:
    """Check the factored shear at a support, where `live_knm` is the live moment at mid-span."""
    if girder.shear_resistance_kn is None:
        assessment.omit(Message("omitted.shear", "the web in shear"))
        if girder.steel.web_loss:
            assessment.ask(_question(girder.steel))
        return
    dead_kn = _SHEAR_RATIOS["uniform"] * girder.dead_moment_knm / girder.span_m
    live_kn = _SHEAR_RATIOS[girder.traffic_pattern] * live_knm / girder.span_m
    if girder.four_point is not None:
        live_kn = max(live_kn, girder.four_point.load_kn)
    factored_kn = girder.dead_load_factor * dead_kn + girder.live_load_factor * live_kn
    name = Message("girder.web-shear", "Factored shear at a support against the web's resistance")
    assessment.working.heading = CHECKS
    assessment.working.given("V_u", Message("girder.factored-shear", "Factored shear at a support"), factored_kn, "kN")
    assessment.check(name, factored_kn, girder.shear_resistance_kn, "kN")
