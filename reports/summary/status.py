"""OK, NOT OK or OPEN: the word that starts a verdict, the questions behind it, and what it takes for granted."""

from collections.abc import Iterator

from reports import wording
from reports.status import shown_status
from reports.summary.topics import PossibleTopic
from simulate.facts.messages import Message
from simulate.results.life import CautiousVerdict, Verdict


def with_status(verdict: Verdict, life: str, checks: Message) -> Message:
    """The first sentence of a scenario that requires a life, from its clauses on the life and on the checks."""
    required = wording.with_unit(wording.plain(verdict.required_life_years), "years")
    if verdict.status == "ok":
        return Message(
            "answer.ok",
            "OK for the required life of {required}: {life:small}; {checks}.",
            required=required,
            life=life,
            checks=checks,
        )
    if verdict.status == "not-ok":
        return Message(
            "answer.not-ok",
            "NOT OK for the required life of {required}: {life:small}; {checks}.",
            required=required,
            life=life,
            checks=checks,
        )
    return Message.counted(
        "answer.open",
        "OPEN until {count} question is answered: {required} are required, and as written {life:small}; {cautious}.",
        "OPEN until {count} questions are answered: {required} are required, and as written {life:small}; {cautious}.",
        count=len(verdict.open_questions),
        required=required,
        life=life,
        cautious=_cautious_clause(verdict.cautious),
    )


def _cautious_clause(cautious: CautiousVerdict | None) -> Message:
    """What the cautious answers do to the life and to the checks."""
    if cautious is None or cautious.governed_by == "not-assessed":
        return Message("answer.cautious-no-life", "under the cautious answers there is no life to give either")
    if cautious.governed_by == "not-established":
        return Message("answer.cautious-not-established", "under the cautious answers the life is NOT ESTABLISHED")
    life = wording.life_in_years(cautious.design_life_years)
    if cautious.passes is False:
        return Message(
            "answer.cautious-fails", "under the cautious answers the life is {life}, and a check FAILS", life=life
        )
    return Message("answer.cautious-life", "under the cautious answers the life is {life}", life=life)


def open_questions(verdict: Verdict | None) -> list[str]:
    """The questions to put to a user who requires a life."""
    if verdict is None or shown_status(verdict) is None:
        return []
    return [question.text for question in verdict.questions]


def taken_for_granted(verdict: Verdict | None) -> Iterator[PossibleTopic]:
    """The line on what was assumed, where no question is put, and the line on what is not assessed."""
    if verdict is None:
        return
    if verdict.assumed and shown_status(verdict) is None:
        assumed = Message("summary.assumed", "{assumed:semicolons}.", assumed=verdict.assumed)
        yield Message("topic.assumed", "Assumed"), assumed
    if verdict.not_assessed:
        left_out = Message("summary.not-assessed", "{left_out:semicolons}.", left_out=verdict.not_assessed)
        yield Message("topic.left-out", "Not assessed"), left_out
