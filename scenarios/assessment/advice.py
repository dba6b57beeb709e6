"""Settles a member's advice by asking the verdict, so that whatever is advised can be entered and does not fail."""

import math
from dataclasses import dataclass

from scenarios.assessment.judgement import Judgement, judge_with
from scenarios.assessment.read_inputs import Prepared
from simulate.assessment.advice import Advice, rounded
from simulate.facts.findings import sentences
from simulate.facts.messages import Message
from simulate.results.member import Check

# The search between a value that passes and one that fails stops at this relative difference, or after so many tries.
_TOLERANCE = 0.01
_MOST_TRIES = 8


@dataclass(frozen=True)
class _Tried:
    """One value of the input, and its judgement. That is None if the value is refused."""

    value: float
    judgement: Judgement | None

    @property
    def passes(self) -> bool:
        return self.judgement is not None and not self.judgement.fails

    @property
    def checks(self) -> dict[str, Check]:
        return {check.key: check for check in self.judgement.checks} if self.judgement else {}

    @property
    def failed_checks(self) -> list[Check]:
        return [check for check in self.checks.values() if not check.passes]


def _try(prepared: Prepared, advice: Advice, value: float) -> _Tried:
    return _Tried(value, judge_with(prepared, {**advice.entered_with, advice.input_key: value}))


def _unmended(failing: _Tried, before: _Tried) -> list[Check]:
    """The checks that fail at both values, and no less at the second. Going further would not mend them."""
    earlier = before.checks
    unmended = []
    for check in failing.failed_checks:
        if check.key in earlier and check.excess >= earlier[check.key].excess > 0:
            unmended.append(check)
    return unmended


def _share_to_first_failure(good: _Tried, bad: _Tried) -> float:
    """How far from the good value to the bad one the first check would fail, if each were a straight line."""
    passing = good.checks
    shares = []
    for check in bad.failed_checks:
        margin = -passing[check.key].excess if check.key in passing else math.inf
        if math.isfinite(margin + check.excess) and margin + check.excess > 0:
            shares.append(margin / (margin + check.excess))
    return min(shares, default=0.5)


def _next_value(good: _Tried, bad: _Tried) -> float | None:
    """The next value to try between a good and a bad one, or None if they are close enough."""
    gap = bad.value - good.value
    if isinstance(good.value, int):
        return None if abs(gap) <= 1 else good.value + int(gap / 2)
    least_step = _TOLERANCE * max(abs(good.value), _TOLERANCE * abs(bad.value))
    if abs(gap) <= 1.5 * least_step:
        return None
    step = min(max(_share_to_first_failure(good, bad) * abs(gap), least_step), abs(gap) - least_step / 2)
    value = rounded(good.value + math.copysign(step, gap), up=gap < 0)
    if value == good.value:
        value = rounded(good.value + math.copysign(step, gap), up=gap > 0)
    return None if value in (good.value, bad.value) else value


def _narrowed(prepared: Prepared, advice: Advice, good: _Tried, bad: _Tried) -> tuple[_Tried, _Tried]:
    """A value that passes and one that fails, as close together as advice needs."""
    for _ in range(_MOST_TRIES):
        value = _next_value(good, bad)
        if value is None:
            break
        tried = _try(prepared, advice, value)
        if tried.passes:
            good = tried
        else:
            bad = tried
    return good, bad


def _search(prepared: Prepared, advice: Advice) -> tuple[float | None, list[Check]]:
    """The best value that passes, or None; and the checks that stand in the way of a better one."""
    failing: _Tried | None = None
    for value in advice.candidates:
        tried = _try(prepared, advice, value)
        if tried.passes and failing is None:
            return value, []
        if tried.passes and failing is not None:
            good, bad = _narrowed(prepared, advice, tried, failing)
            return good.value, bad.failed_checks
        unmended = _unmended(tried, failing) if failing else []
        if unmended:
            return None, unmended
        if tried.judgement is not None or failing is None:
            failing = tried
    return None, failing.failed_checks if failing else []


def _conclusion(advice: Advice, value: float | None, obstacles: list[Check]) -> Message:
    """The sentence that gives the advice, or says why there is none."""
    if value is None and obstacles:
        return Message(
            "advice.none",
            "The {subject} cannot be given, because this check fails for each value that was tried: {check}.",
            subject=advice.subject,
            check=obstacles[0].name,
        )
    if value is None:
        return Message(
            "advice.none-no-life",
            "The {subject} cannot be given: each value that was tried is refused, or leaves no life.",
            subject=advice.subject,
        )
    figure = f"{value:,.12g} {advice.unit}".strip()
    if not obstacles:
        return Message(
            "advice.passes",
            "The {subject} is {figure}, with which every check passes.",
            subject=advice.subject,
            figure=figure,
        )
    return Message(
        "advice.limited",
        "The {subject} is {figure}, which is set by this check: {check}.",
        subject=advice.subject,
        figure=figure,
        check=obstacles[0].name,
    )


def settle_advice(as_written: Judgement) -> None:
    """Add the member's advice to its figures, and put it before the paper's own figure in the headline."""
    assessment = as_written.assessment
    conclusions = []
    for advice in assessment.advice:
        value, obstacles = _search(as_written.prepared, advice)
        label = Message("advice.label", "{subject:capital}, under all checks", subject=advice.subject)
        assessment.add(advice.figure_key, label, value, advice.unit)
        conclusions.append(_conclusion(advice, value, obstacles))
    if conclusions:
        papers_own = [assessment.headline] if assessment.headline else []
        assessment.headline = sentences(*conclusions, *papers_own)
