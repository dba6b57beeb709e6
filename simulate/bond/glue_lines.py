"""What every member checks of its glue lines: their stress, their thickness and the plate's length."""

from collections.abc import Sequence

from simulate.assessment.assessment import Assessment
from simulate.assessment.states import State
from simulate.bond.explanation.stress_steps import MULTILAYER, explain_principal
from simulate.bond.mechanics.peak_stresses import glue_stresses_mpa, profiles_in
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.strength import LONG_BOND_MM
from simulate.facts.messages import Message
from simulate.inputs.materials import CheckedAdhesive

# Schnerch and others, section 5
THICKEST_GLUE_MM = 2.0


def check_stress(
    assessment: Assessment, response: BondResponse, adhesive: CheckedAdhesive, states: Sequence[State]
) -> None:
    """Check the adhesive's largest principal stress in any of the states, if its design strength is given."""
    strength_mpa = adhesive.design_strength_mpa
    if strength_mpa is None:
        return
    stresses_mpa = glue_stresses_mpa(profiles_in(response, states))
    where = Message("bond.worst-state", "worst state")
    stress_mpa = explain_principal(assessment.working, "glue", where, stresses_mpa, MULTILAYER)
    strength_label = Message("bond.adhesive-strength", "Design strength of the adhesive")
    assessment.working.given("f_glue", strength_label, strength_mpa, "MPa")
    name = Message("bond.adhesive-stress", "Principal stress in the adhesive against its design strength")
    assessment.check(name, stress_mpa, strength_mpa, "MPa")


def require_method_holds(assessment: Assessment, response: BondResponse, length_mm: float | None = None) -> None:
    """Add a failed check if a glue line is too thick for the method, or the plate too short to take up its force.

    A member that judges its shear lag itself leaves out the plate's `length_mm`.
    """
    _require_thin_glue(assessment, response)
    if length_mm is not None:
        _require_long_plate(assessment, response, length_mm)


def require_enough_bond(assessment: Assessment, response: BondResponse, plate_length_mm: float) -> None:
    """Add a failed check if a flaw leaves too little of the plate bonded."""
    flaw_mm = response.stack.unbonded_mm
    longest_mm = response.longest_flaw_mm(plate_length_mm)
    advice = Message(
        "bond.flaw-leaves-too-little",
        "With {flaw_mm:g} mm unbonded at each end, too little bond is left for the plate to take up its force. "
        "Lengthen the plate, or keep the flaw within {longest_mm:.0f} mm.",
        flaw_mm=flaw_mm,
        longest_mm=longest_mm,
    )
    assessment.require(Message("bond.unbonded-length", "unbonded length"), flaw_mm, longest_mm, "mm", advice)


def _require_thin_glue(assessment: Assessment, response: BondResponse) -> None:
    """Fail a glue line that is thicker than those tested, because on paper a thicker one always helps."""
    thickness_mm = max(ply.glue.thickness_mm for ply in response.stack.plies)
    advice = Message(
        "bond.glue-too-thick",
        "A glue line of {thickness_mm:g} mm is beyond the {thickest_mm:g} mm for which the method holds. "
        "Thick joints are weaker than they calculate: make it thinner.",
        thickness_mm=thickness_mm,
        thickest_mm=THICKEST_GLUE_MM,
    )
    subject = Message("bond.glue-thickness", "thickness of the glue line")
    assessment.require(subject, thickness_mm, THICKEST_GLUE_MM, "mm", advice)


def _require_long_plate(assessment: Assessment, response: BondResponse, length_mm: float) -> None:
    """Fail a plate that is too short to take up its force from both ends."""
    needed_mm = max(response.development_length_mm, LONG_BOND_MM)
    advice = Message(
        "bond.plate-too-short",
        "The plate is {length_mm:.0f} mm long but needs {needed_mm:.0f} mm from each end to take up its "
        "force, so its gains are overstated. Lengthen it.",
        length_mm=length_mm,
        needed_mm=needed_mm,
    )
    subject = Message("bond.plate-length", "length of the plate")
    assessment.require(subject, length_mm, 2 * needed_mm, "mm", advice, least=True)
