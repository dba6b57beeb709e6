"""Worked steps, and names of quantities, that several members have."""

from simulate.assessment.assessment import DETAIL
from simulate.assessment.response import Response
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.inputs.materials import Cfrp, Steel

STEEL_MODULUS = Message("member.steel-modulus", "Modulus of the steel")
STEEL_AREA = Message("member.steel-area", "Area of the steel")
STEEL_EXPANSION = Message("member.steel-expansion", "Expansion of the steel")
YIELD_STRESS = Message("member.yield-stress", "Yield stress")
CFRP_MODULUS = Message("member.cfrp-modulus", "Modulus of the CFRP")
CFRP_AREA = Message("member.cfrp-area", "Area of the CFRP")
STIFFNESS_RATIO = Message("member.stiffness-ratio", "Stiffness of the CFRP over the steel's")
LOCKED_IN_STRESS = Message("member.locked-in-stress", "Stress locked in at bonding")
ADDED_DEAD_STRESS = Message("member.added-dead-stress", "Permanent stress added after bonding, as in the bare steel")
PLATE_WIDTH = Message("member.plate-width", "Width of the plate")
PLATE_THICKNESS = Message("member.plate-thickness", "Thickness of the plate")

# `thermal_stress_mpa_per_c` as a worked step
THERMAL_FORMULA = "-r / (1 + r) * E_s * (alpha_s - alpha_f)"


def explain_response(
    working: Working,
    response: Response,
    *,
    live: str = "",
    thermal: str = "",
    dead: str = "",
    source: Message | None = None,
) -> None:
    """Write the three steps that end `Member.explain`: `k_live`, `k_T` and `sigma_dead`.

    `live`, `thermal` and `dead` are their formulas. A step without a formula states its value alone.
    """
    # Adding zero turns -0.0 into 0.0.
    mpa_per_c = response.thermal_stress_mpa_per_c + 0.0
    dead_mpa = response.dead_stress_mpa + 0.0
    working.heading = DETAIL
    label = Message("member.live-stress-factor", "Live stress factor")
    working.step("k_live", label, live, response.live_stress_factor, "", source)
    label = Message("member.stress-per-degree", "Stress for each degree of warming")
    working.step("k_T", label, thermal, mpa_per_c, "MPa/°C", source)
    working.step("sigma_dead", Message("member.permanent-stress", "Permanent stress"), dead, dead_mpa, "MPa")


def explain_expansion(working: Working, steel: Steel, cfrp: Cfrp) -> None:
    """Write the thermal expansions of the steel and the CFRP, as `alpha_s` and `alpha_f`."""
    working.given("alpha_s", STEEL_EXPANSION, steel.expansion_per_c, "/°C")
    working.given("alpha_f", Message("member.cfrp-expansion", "Expansion of the CFRP"), cfrp.expansion_per_c, "/°C")
