"""The worked steps from the shear and peel in a glue line to its principal stress."""

from simulate.assessment.assessment import BOND
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.closed_form import principal_stress_mpa
from simulate.facts.messages import Message
from simulate.inputs import FloatArray

MULTILAYER = Message("bond.source-multilayer", "Multi-layer solution (Ishikawa and others, Eq. 14 to 28)")
PEEL_THERE = Message("bond.peel-there", "Peel at the same place")


def explain_principal(working: Working, tag: str, where: Message, stresses_mpa: FloatArray, source: Message) -> float:
    """Write the steps to the largest principal stress in the adhesive, `sigma_<tag>`, and return it in MPa.

    The first axis of `stresses_mpa` is shear and peel. `where` names their state or place, and `source` their method.
    """
    shear_mpa, peel_mpa = stresses_mpa.reshape(2, -1)
    principal_mpa = principal_stress_mpa(shear_mpa, peel_mpa)
    worst = int(principal_mpa.argmax())
    working.heading = BOND
    shear_label = Message("bond.shear", "Shear in the adhesive, {where}", where=where)
    working.given(f"tau_{tag}", shear_label, abs(shear_mpa[worst]), "MPa", source)
    working.given(f"p_{tag}", PEEL_THERE, peel_mpa[worst], "MPa", source)
    label = Message("bond.principal-stress-there", "Principal stress there")
    formula = f"p_{tag} / 2 + sqrt((p_{tag} / 2) ** 2 + tau_{tag} ** 2)"
    formula_source = Message("bond.source-principal-stress", "Schnerch and others, Eq. 2")
    working.step(f"sigma_{tag}", label, formula, principal_mpa[worst], "MPa", formula_source)
    return float(principal_mpa[worst])
