"""The questions that the keys of a load raise when they are left out. Their keys count from the load's own table."""

from simulate.facts.messages import Message
from simulate.facts.questions import Question

HEAVIEST_LOADS = Question(
    id="heaviest-loads",
    text=Message(
        "question.heaviest-loads",
        "Do the loads include the heaviest vehicles that will ever cross? Only then is the life unlimited. "
        "Set includes_heaviest to true or false on each load.",
    ),
    assumed=Message("assumed.heaviest-loads", "no vehicle heavier than those given"),
    keys=("includes_heaviest",),
    cautious=({"includes_heaviest": False},),
)

LOAD_FACTORS = Question(
    id="load-factors",
    text=Message(
        "question.load-factors",
        "Have you applied the code's fatigue factors to its vehicle? A trucks load does not apply them. "
        'Use type = "code" in its place, which does, or set factored = true.',
    ),
    assumed=Message("assumed.load-factors", "a code's vehicle without the code's factors"),
    keys=("factored",),
)
