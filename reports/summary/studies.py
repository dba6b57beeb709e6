"""What the first screen says of a sweep."""

import math
from typing import NamedTuple

from reports import study, wording
from reports.measures import KNOWN, life_years
from reports.run_data import RunData
from reports.status import STATUS_WORDS, is_failure, shown_status
from reports.study_data import StudyPoint
from reports.summary.status import open_questions
from reports.summary.topics import PossibleTopic, Topic, with_text
from simulate.facts.messages import Message


class _Figure(NamedTuple):
    """One case's figure, as a number and as it is shown."""

    value: float
    text: str
    point: StudyPoint


def any_fails(result: RunData) -> bool:
    """Whether any case fails a check, or has a design life that is used up or not established."""
    return any(is_failure(point.verdict, point.checks) for point in study.points_of(result))


def without_life(points: list[StudyPoint]) -> dict[str, list[StudyPoint]]:
    """The points that have no life to give, worst first, under "not-established" or "not-assessed"."""
    by_reason: dict[str, list[StudyPoint]] = {}
    for point in study.worst_first(points):
        if math.isnan(life_years(point)):
            reason = point.verdict.governed_by if point.verdict else "not-assessed"
            by_reason.setdefault(reason, []).append(point)
    return by_reason


def with_life(points: list[StudyPoint]) -> list[StudyPoint]:
    """The points that have a life, the shortest first."""
    lived = [point for point in study.worst_first(points) if not math.isnan(life_years(point))]
    return sorted(lived, key=life_years)


def counts_by_status(points: list[StudyPoint]) -> Message | None:
    """The sentence on how many points have each status, which starts with the worst. None if no life is required."""
    if not any(shown_status(point.verdict) for point in points):
        return None
    statuses = [study.status_of(point) for point in points]
    worst = study.status_of(study.worst_first(points)[0])
    return Message(
        "answer.counts-by-status",
        "{worst}: of {total:,} in all, {not_ok:,} NOT OK, {open:,} OPEN and {ok:,} OK.",
        worst=STATUS_WORDS[worst],
        total=len(points),
        not_ok=statuses.count("not-ok"),
        open=statuses.count("open"),
        ok=statuses.count("ok"),
    )


def any_open(result: RunData) -> bool:
    """Whether a case that requires a life waits for answers."""
    return any(shown_status(point.verdict) == "open" for point in study.points_of(result))


def open_questions_of(result: RunData) -> list[str]:
    """Each question that is open in any case, with the names of the first cases that it concerns."""
    points_by_question: dict[str, list[StudyPoint]] = {}
    for point in study.points_of(result):
        for question in open_questions(point.verdict):
            points_by_question.setdefault(question, []).append(point)
    return [
        Message(
            "summary.question-of-cases",
            "{question} ({cases})",
            question=question,
            cases=study.some_labels(result, points),
        )
        for question, points in points_by_question.items()
    ]


def answer(result: RunData) -> str:
    """The first sentences of a sweep: the lives across its cases, and their checks."""
    points = study.points_of(result)
    cases = Message.counted("summary.cases", "{count:,} case", "{count:,} cases", count=len(points))
    failed = len(study.failing(points))
    has_checks = any(point.checks for point in points)
    if not study.has_lives(points):
        if not has_checks:
            return Message(
                "answer.sweep-no-checks",
                "The member's response was compared in {cases}; no design check applies to them.",
                cases=cases,
            )
        return Message(
            "answer.sweep-checks",
            "The design checks all pass in {passed} of {cases}.",
            passed=len(points) - failed,
            cases=cases,
        )
    lives = _lives_across(result, cases)
    if failed:
        checks = Message.counted(
            "answer.sweep-checks-fail",
            "A design check FAILS in {count:,} case.",
            "A design check FAILS in {count:,} cases.",
            count=failed,
        )
        return wording.sentences(lives, checks)
    if has_checks:
        return wording.sentences(lives, Message("answer.sweep-checks-pass", "No design check fails."))
    return lives


def _lives_across(result: RunData, cases: Message) -> str:
    """The sentences on the cases that have no life, and on the range of the others' lives."""
    points = study.points_of(result)
    measure = study.life_measure(points)
    if points[0].verdict and not any(map(study.has_bond, points)):
        measure = KNOWN["with_thermal_design_life_years"].words
    lifeless = [_lacking(reason, measure, len(where), cases) for reason, where in without_life(points).items()]
    lived = with_life(points)
    if not lived:
        return wording.sentences(*lifeless)
    shortest = study.life_of(lived[0]).with_unit
    longest = study.life_of(lived[-1]).with_unit
    if shortest == longest and lifeless:
        return wording.sentences(
            *lifeless, Message("answer.sweep-others-same", "In the others it is {life}.", life=longest)
        )
    if shortest == longest:
        return Message(
            "answer.sweep-same",
            "Across {cases} the {measure} is the same: {life}.",
            cases=cases,
            measure=measure,
            life=longest,
        )
    low = _in_case(result, shortest, lived[0])
    high = _in_case(result, longest, lived[-1])
    if study.failing(lived[-1:]):
        high = Message(
            "answer.figure-in-failing-case",
            "{figure} ({case}; but it FAILS a design check)",
            figure=longest,
            case=study.label(result, lived[-1]),
        )
    if lifeless:
        others = Message("answer.sweep-others-span", "In the others it runs from {low} to {high}.", low=low, high=high)
        return wording.sentences(*lifeless, others)
    return Message(
        "answer.sweep-span",
        "Across {cases} the {measure} runs from {low} to {high}.",
        cases=cases,
        measure=measure,
        low=low,
        high=high,
    )


def _lacking(reason: str, measure: str, count: int, cases: Message) -> Message:
    """The sentence that `count` of the cases have no life, for a reason that `without_life` gives."""
    if reason == "not-established":
        return Message(
            "answer.sweep-not-established",
            "Across {cases} the {measure} is NOT ESTABLISHED in {count:,}.",
            cases=cases,
            measure=measure,
            count=count,
        )
    return Message(
        "answer.sweep-not-assessed",
        "Across {cases} the {measure} is NOT ASSESSED in {count:,}.",
        cases=cases,
        measure=measure,
        count=count,
    )


def _in_case(result: RunData, figure: str, point: StudyPoint) -> Message:
    """A figure, with the name of its case in brackets."""
    return Message("answer.figure-in-case", "{figure} ({case})", figure=figure, case=study.label(result, point))


def _span(result: RunData, figures: list[_Figure]) -> Message | None:
    """The least and the greatest figure with their cases, or None if all read alike."""
    if len({figure.text for figure in figures}) < 2:
        return None
    least, *_, most = sorted(figures, key=lambda figure: figure.value)
    low = _in_case(result, least.text, least.point)
    high = _in_case(result, most.text, most.point)
    return Message("summary.from-case-to-case", "From {low} to {high}.", low=low, high=high)


def findings(result: RunData) -> list[Topic]:
    """The topics that compare the cases of a sweep."""
    points = study.points_of(result)
    increases = []
    utilisations = []
    for point in points:
        increase = point.monte_carlo.damage_increase_percent if point.monte_carlo else None
        if increase is not None and increase.mean is not None:
            increases.append(_Figure(increase.mean, wording.percent(increase), point))
        if point.bond and point.bond.fatigue_use:
            utilisations.append(_Figure(point.bond.fatigue_use, wording.number(point.bond.fatigue_use), point))
    return with_text(
        [
            (KNOWN["damage_increase_percent"].title, _span(result, increases)),
            (KNOWN["bond_fatigue_use"].title, _span(result, utilisations)),
            (Message("topic.failing-cases", "Cases that FAIL a design check"), which_fail(result, points)),
            *cautions(result),
        ]
    )


def which_fail(result: RunData, points: list[StudyPoint]) -> Message | None:
    """The names of the first points that fail a check, or None if none does."""
    failed = study.failing(points)
    if not failed:
        return None
    return Message("summary.named-cases", "{cases}.", cases=study.some_labels(result, failed))


def cautions(result: RunData) -> list[PossibleTopic]:
    """The topics on points that are outside the method's range, or whose bond was not assessed."""
    return [
        (Message("topic.unreliable", "NOT to be relied on"), _outside_range(result)),
        (Message("topic.steel-only", "Steel only"), _steel_only(result)),
    ]


def _outside_range(result: RunData) -> Message | None:
    """Return the sentence that names the points with an input outside the method's range, or None if none has one."""
    points = [point for point in study.points_of(result) if any(check.bounds_method for check in point.checks)]
    if not points:
        return None
    return Message(
        "summary.cases-outside-range",
        "An input is outside the method's range for {cases}.",
        cases=study.some_labels(result, points),
    )


def _steel_only(result: RunData) -> Message | None:
    """Return the sentence that names the points whose life leaves out the bond, or None if there are none."""
    points = study.points_of(result)
    unassessed = [point for point in points if point.bond and not point.bond.assessed and point.steel]
    if not unassessed:
        return None
    if len(unassessed) == len(points):
        return Message("summary.steel-only", "The bond was not assessed, so the life is that of the steel alone.")
    return Message(
        "summary.steel-only-in-cases",
        "The bond was not assessed for {cases}, so the life is that of the steel alone.",
        cases=study.some_labels(result, unassessed),
    )
