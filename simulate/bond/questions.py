"""The questions that the keys of the bond and of the plate's strength raise when they are left out."""

from collections.abc import Iterator

from simulate.bond.inputs import Bond
from simulate.bond.mechanics.stack import Stack
from simulate.facts.messages import Message
from simulate.facts.questions import Question

# Our own choice
CAUTIOUS_FLAW_MM = 10.0
# Pitch-based laminates crush at 374 to 440 MPa (seen at second hand). This is the least of those over 1.5.
CAUTIOUS_COMPRESSIVE_STRENGTH_MPA = 250.0

_EPOXY = Question(
    id="epoxy",
    text=Message(
        "question.epoxy",
        'How tough is the epoxy when the joint is pulled open? Give bond.epoxy as "stiff" or "toughened", '
        'or bond.opening_energy_n_per_mm; the cautious answer is "stiff".',
    ),
    assumed=Message("assumed.epoxy", "an epoxy as tough in opening as in shear"),
    keys=("bond.epoxy", "bond.opening_energy_n_per_mm"),
    cautious=({"bond.epoxy": "stiff"},),
)
_EXPOSURE = Question(
    id="exposure",
    text=Message(
        "question.exposure",
        'Can water or salt reach the plate? Give bond.exposure as "dry", "wet" or "salt"; '
        'the cautious answer is "salt".',
    ),
    assumed=Message("assumed.exposure", "a dry joint"),
    keys=("bond.exposure",),
    cautious=({"bond.exposure": "salt"},),
)
_FLAW = Question(
    id="flaw",
    text=Message(
        "question.flaw",
        "What length at the plate's end could be unbonded without an inspection finding it? Give bond.flaw_mm; "
        "the cautious answer is {flaw_mm:g} mm.",
        flaw_mm=CAUTIOUS_FLAW_MM,
    ),
    assumed=Message("assumed.flaw", "a bond with no flaw"),
    keys=("bond.flaw_mm",),
    cautious=({"bond.flaw_mm": CAUTIOUS_FLAW_MM},),
)
PLATE_COMPRESSION = Question(
    id="plate-compression",
    text=Message(
        "question.plate-compression",
        "How much compression can the CFRP carry? Give member.cfrp.compressive_strength_mpa, as a design value; "
        "the cautious answer is {strength_mpa:g} MPa.",
        strength_mpa=CAUTIOUS_COMPRESSIVE_STRENGTH_MPA,
    ),
    assumed=Message("assumed.plate-compression", "CFRP that does not crush"),
    keys=("member.cfrp.compressive_strength_mpa",),
    cautious=({"member.cfrp.compressive_strength_mpa": CAUTIOUS_COMPRESSIVE_STRENGTH_MPA},),
)


def joint_questions(bond: Bond, stack: Stack) -> Iterator[Question]:
    """The questions that [bond] leaves open for this stack of plates."""
    if bond.epoxy is None and bond.opening_energy_n_per_mm is None:
        yield _EPOXY
    if bond.exposure is None:
        yield _EXPOSURE
    if bond.flaw_mm is None and stack.stepped_mm > 0:
        yield _FLAW
