"""The questions on a scenario as a whole, and how a stored scenario keeps its questions open."""

from collections.abc import Iterator, Mapping

from pydantic import BaseModel

from simulate.facts.messages import Message
from simulate.facts.questions import Question

REQUIRED_LIFE = Question(
    id="required-life",
    text=Message("question.required-life", "How many more years must the member last? Give required_life_years."),
    assumed=None,
    keys=("required_life_years",),
)
LOADS = Question(
    id="loads",
    text=Message(
        "question.loads",
        "What traffic does the member carry? Give [[loads]], and the detail's S-N curve in detail.curve.",
    ),
    assumed=None,
    keys=("loads", "detail.curve"),
)
# In the next two, the empty answer keeps the scenario as written, in case that is the worse of the two.
HAND_VALUES = Question(
    id="hand-values",
    text=Message(
        "question.hand-values",
        "Which is right: the base life and peak in [superposition], or the loads, which give a shorter life? "
        "Remove superposition.base_life_years and superposition.peak_stress_range_mpa, or correct the loads.",
    ),
    assumed=None,
    keys=("superposition.base_life_years", "superposition.peak_stress_range_mpa"),
    cautious=({}, {"superposition.base_life_years": None, "superposition.peak_stress_range_mpa": None}),
)


def uncertain_inputs_question(medians: Mapping[str, float]) -> Question:
    """The question on the dotted keys that [uncertainty] draws about other values than the verdict takes."""
    return Question(
        id="uncertain-inputs",
        text=Message(
            "question.uncertain-inputs",
            "Which is right for {keys}: the value that the verdict takes, or the distribution in [uncertainty]? "
            "Make the value agree with the distribution's mean or median; the cautious answer is its median.",
            keys=list(medians),
        ),
        assumed=None,
        keys=tuple(medians),
        cautious=({}, medians),
    )


def unanswered_keys(table: BaseModel, prefix: str = "") -> Iterator[str]:
    """The dotted keys that raise a question, and that hold their default only because the user left them out."""
    for name in getattr(table, "QUESTIONED_KEYS", ()):
        if name in type(table).model_fields and name not in table.model_fields_set:
            yield prefix + name
    for name, value in table:
        if isinstance(value, BaseModel):
            yield from unanswered_keys(value, f"{prefix}{name}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            for index, entry in enumerate(value):
                yield from unanswered_keys(entry, f"{prefix}{name}.{index}.")
