"""The verdict made a second time, with each unanswered question at its cautious answer, and the status that follows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from scenarios.assessment.judgement import Judgement, judge_with
from simulate.facts.questions import Answer, Question, combinations
from simulate.life.verdict import established_years, is_failure
from simulate.results.life import CautiousVerdict, OpenQuestion, Status, Verdict
from simulate.results.member import Check

# A change smaller than this share is rounding, and makes nothing worse.
_LEAST_CHANGE = 1e-6
# Stands for a cautious answer that the scenario refuses, such as a flaw longer than the plate
_REFUSED = CautiousVerdict(design_life_years=None, governed_by="not-established", passes=False)


def _is_worse(check: Check, as_written: Check | None) -> bool:
    """Whether a check is nearer to failing, or fails by more, than it does as written. One that is new is worse."""
    if as_written is None or (as_written.passes and not check.passes):
        return True
    scale = max(abs(check.demand or 0.0), abs(as_written.demand or 0.0))
    return check.excess > as_written.excess + _LEAST_CHANGE * scale


@dataclass(frozen=True, eq=False)
class CautiousAnswers:
    """What the questions that a scenario leaves open would do to its verdict."""

    as_written: Judgement

    @cached_property
    def questions(self) -> list[Question]:
        return list(self.as_written.findings.questions.values())

    @cached_property
    def _all_together(self) -> list[Judgement | None]:
        """The judgement under each combination of cautious answers. None stands for one that is refused."""
        return [self._judged(answer) for answer in combinations(self.questions)]

    @property
    def judgements(self) -> list[Judgement]:
        """The judgement as written, and those under the cautious answers that the scenario accepts."""
        return [self.as_written, *filter(None, self._all_together)]

    def _judged(self, answer: Answer) -> Judgement | None:
        return judge_with(self.as_written.prepared, answer) if answer else self.as_written

    @cached_property
    def verdict(self) -> CautiousVerdict:
        """The shortest life under the cautious answers or as written, and whether the checks pass under all of them."""
        verdicts = [self.as_written.verdict]
        for judgement in self._all_together:
            if judgement is None:
                return _REFUSED
            verdicts.append(judgement.verdict)
        shortest = min(verdicts, key=established_years)
        outcomes = [verdict.passes for verdict in verdicts if verdict.passes is not None]
        passes = all(outcomes) if outcomes else None
        return CautiousVerdict(
            design_life_years=shortest.design_life_years, governed_by=shortest.governed_by, passes=passes
        )

    @property
    def fails(self) -> bool:
        """Whether the verdict fails as written or under the cautious answers."""
        return is_failure(self.verdict)

    @cached_property
    def _failed_checks(self) -> set[str]:
        """The keys of the checks that fail under the cautious answers."""
        return {check.key for judgement in self.judgements for check in judgement.checks if not check.passes}

    def _worsens_a_failure(self, alone: Judgement | None) -> bool:
        """Whether one answer alone worsens a check or a life that fails under all the cautious answers."""
        if alone is None:
            return True
        written_checks = {check.key: check for check in self.as_written.checks}
        for check in alone.checks:
            if check.key in self._failed_checks and _is_worse(check, written_checks.get(check.key)):
                return True
        # A required life is one of the checks. Without one, a life fails only by being used up or not established.
        if established_years(self.verdict) > 0:
            return False
        years = established_years(alone.verdict)
        written_years = established_years(self.as_written.verdict)
        return years < written_years and not math.isclose(years, written_years, rel_tol=_LEAST_CHANGE)

    def _deciding(self, answerable: Sequence[Question]) -> list[Question]:
        """Return the questions whose cautious answer bears on why the cautious verdict fails."""
        deciding = []
        for question in answerable:
            if any(self._worsens_a_failure(self._judged(answer)) for answer in question.cautious):
                deciding.append(question)
        # Answers that fail only together must still be put to the user.
        if not deciding and not self.as_written.fails:
            return list(answerable)
        return deciding

    @cached_property
    def open_questions(self) -> list[Question]:
        """Each question that has no cautious answer, and then each whose cautious answer can change the outcome."""
        unanswerable = [question for question in self.questions if not question.cautious]
        if not self.fails:
            return unanswerable
        return unanswerable + self._deciding([question for question in self.questions if question.cautious])

    @property
    def status(self) -> Status:
        if self.as_written.fails:
            return "not-ok"
        return "open" if self.open_questions else "ok"


def full_verdict(as_written: Judgement) -> Verdict:
    """The verdict as written, with its status, the cautious verdict, and the questions that are open."""
    answers = CautiousAnswers(as_written)
    open_questions = answers.open_questions
    additions = {
        "status": answers.status,
        "required_life_years": as_written.prepared.scenario.required_life_years,
        "open_questions": [question.id for question in open_questions],
        "questions": [
            OpenQuestion(id=question.id, text=question.text, keys=list(question.keys)) for question in open_questions
        ],
        "cautious": answers.verdict,
        "assumed": [question.assumed for question in answers.questions if question.assumed],
        "not_assessed": list(as_written.findings.omissions),
    }
    return as_written.verdict.model_copy(update=additions)
