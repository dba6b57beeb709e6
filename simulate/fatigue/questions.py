"""The questions that the keys of [detail] raise when they are left out."""

from collections.abc import Iterator

from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.fatigue.code_tables import REFERENCE_THICKNESS_MM
from simulate.fatigue.detail import Detail

# For steel whose thickness is not known
CAUTIOUS_THICKNESS_MM = 50.0
# The largest of EN 1993-1-9, Table 3.1: safe life, with a high consequence of failure (recalled)
CAUTIOUS_PARTIAL_FACTOR = 1.35

_PAST = Question(
    id="past",
    text=Message(
        "question.past",
        "Has the steel already carried traffic? Give [history] or detail.prior_damage, "
        "or set detail.new_steel to true.",
    ),
    assumed=Message("assumed.past", "new steel"),
    keys=("history", "detail.prior_damage", "detail.new_steel"),
)
_PARTIAL_FACTOR = Question(
    id="partial-factor",
    text=Message(
        "question.partial-factor",
        "Which partial factor does your code put on the fatigue strength? Give detail.partial_factor; "
        "the cautious answer is {factor:g}.",
        factor=CAUTIOUS_PARTIAL_FACTOR,
    ),
    assumed=Message("assumed.partial-factor", "no partial factor on the fatigue strength"),
    keys=("detail.partial_factor",),
    cautious=({"detail.partial_factor": CAUTIOUS_PARTIAL_FACTOR},),
)
_AS_WELDED = Question(
    id="as-welded",
    text=Message(
        "question.as-welded",
        "Is the detail free of welds, or stress-relieved? Only then does compression earn a credit. "
        "Set detail.stress_relieved to true or false.",
    ),
    assumed=Message("assumed.as-welded", "a detail with no residual stress from welding"),
    keys=("detail.stress_relieved",),
    cautious=({"detail.stress_relieved": False},),
)


def _size_effect(thickness_mm: float) -> Question:
    """Return the question of how thick the steel is, with `thickness_mm` as its cautious answer."""
    return Question(
        id="size-effect",
        text=Message(
            "question.size-effect",
            "How thick is the steel at the detail? Give detail.thickness_mm; "
            "the cautious answer is {thickness_mm:g} mm.",
            thickness_mm=thickness_mm,
        ),
        assumed=Message("assumed.size-effect", "no loss of fatigue strength in thick steel"),
        keys=("detail.thickness_mm",),
        cautious=({"detail.thickness_mm": thickness_mm},),
    )


def detail_questions(detail: Detail, steel_thickness_mm: float | None, *, has_history: bool) -> Iterator[Question]:
    """The questions on a detail that has an S-N life. `steel_thickness_mm` is the member's, if that is known."""
    if not (has_history or detail.prior_damage or detail.new_steel):
        yield _PAST
    thickness_mm = steel_thickness_mm or CAUTIOUS_THICKNESS_MM
    if detail.thickness_mm is None and thickness_mm > REFERENCE_THICKNESS_MM and detail.size_exponent:
        yield _size_effect(thickness_mm)
    if detail.standard_key == "EN1993" and "partial_factor" not in detail.model_fields_set:
        yield _PARTIAL_FACTOR
    if detail.mean_stress == "EN1993" and detail.stress_relieved is None:
        yield _AS_WELDED
