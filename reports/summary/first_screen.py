"""The first screen: the answer, the findings that follow it, failed checks and warnings."""

from dataclasses import dataclass, field, replace

from reports import study, wording
from reports.language import phrase, say
from reports.reader import ONLY_IN_ENGLISH, stays_in_english, wording_for
from reports.run_data import RunData
from reports.status import STATUS_WORDS, is_failure, shown_status
from reports.study_data import SolveResult
from reports.summary import inventory, studies
from reports.summary.answer import answer, checks_clause
from reports.summary.case_table import table_lines
from reports.summary.case_warnings import case_warnings
from reports.summary.design import conclusion as design_conclusion
from reports.summary.findings import findings
from reports.summary.status import open_questions, taken_for_granted
from reports.summary.topics import Topic, with_text
from simulate.facts.messages import Message
from simulate.results.design import DesignResult


@dataclass(frozen=True)
class FirstScreen:
    """Its texts are messages, which whoever shows them puts into the reader's language."""

    answer: str
    is_failure: bool
    findings: list[Topic]
    failed_checks: list[str]
    warnings: list[str]
    questions: list[str] = field(default_factory=list)
    # Whether the verdict waits for answers, and so must not look like a pass
    is_open: bool = False


def first_screen(result: RunData) -> FirstScreen:
    """The first screen of a single run, a search, a sweep or an inventory."""
    if study.is_inventory(result):
        return _of_inventory(result)
    single = FirstScreen(
        answer=answer(result),
        is_failure=is_failure(result.verdict, result.checks),
        findings=[*with_text(taken_for_granted(result.verdict)), *findings(result)],
        failed_checks=[wording.check_text(check) for check in result.checks if not check.passes],
        warnings=list(result.warnings),
        questions=open_questions(result.verdict),
        is_open=shown_status(result.verdict) == "open",
    )
    if result.design:
        single = _of_design(result.design, single)
    if result.solve:
        return _of_search(result, result.solve, single)
    if result.study:
        return _of_sweep(result, single)
    return single


def _of_inventory(result: RunData) -> FirstScreen:
    """The screen of an inventory, which is about its members and has no checks of its own."""
    return FirstScreen(
        answer=wording.sentences(studies.counts_by_status(study.points_of(result)), inventory.answer(result)),
        questions=studies.open_questions_of(result),
        is_open=studies.any_open(result),
        is_failure=studies.any_fails(result),
        findings=inventory.findings(result),
        failed_checks=[],
        warnings=[*result.warnings, *case_warnings(result)],
    )


def _of_design(design: DesignResult, with_repair: FirstScreen) -> FirstScreen:
    """The screen of the run with the chosen repair, whose answer goes on to say what that repair is."""
    conclusion = design_conclusion(design)
    if design.found:
        return replace(with_repair, answer=wording.sentences(with_repair.answer, conclusion))
    topic = Message("topic.nearest-repair", "The nearest repair")
    answer = Message("answer.no-design", "{status}: {conclusion}", status=STATUS_WORDS["not-ok"], conclusion=conclusion)
    return replace(
        with_repair, answer=answer, is_failure=True, findings=[(topic, with_repair.answer), *with_repair.findings]
    )


def _of_search(result: RunData, search: SolveResult, at_value: FirstScreen) -> FirstScreen:
    """The search's conclusion, followed by the screen of the run at the value found."""
    conclusion = search.conclusion
    if at_value.failed_checks:
        there = Message("summary.checks-at-value", "There, {checks}.", checks=checks_clause(result.checks))
        conclusion = wording.sentences(conclusion, there)
    status = shown_status(result.verdict)
    if status is not None:
        at_status = Message("summary.status-at-value", "{status} at the value found.", status=STATUS_WORDS[status])
        conclusion = wording.sentences(at_status, conclusion)
    value = wording.with_unit(wording.plain(search.value), search.unit)
    topic = Message("topic.at-value", "At {value}", value=value)
    return replace(
        at_value,
        answer=conclusion,
        is_failure=at_value.is_failure or not search.reached,
        findings=[(topic, at_value.answer), *at_value.findings],
    )


def _of_sweep(result: RunData, as_written: FirstScreen) -> FirstScreen:
    """The answer across the cases, followed by the screen of the scenario as written."""
    topic = Message("topic.as-written", "Scenario as written")
    return replace(
        as_written,
        answer=wording.sentences(studies.counts_by_status(study.points_of(result)), studies.answer(result)),
        questions=studies.open_questions_of(result),
        is_open=studies.any_open(result),
        is_failure=studies.any_fails(result),
        findings=[*studies.findings(result), (topic, as_written.answer), *as_written.findings],
        warnings=[*as_written.warnings, *case_warnings(result)],
    )


def summary_text(result: RunData, language: str | None = None) -> str:
    """A short summary for the terminal, opening with the answer. Lines are not wrapped.

    `language` is a code such as "ja". Results of releases up to 0.2 stay in English, and say so.
    """
    with wording_for(result, language):
        summary = _summary_text(result)
    if stays_in_english(result, language):
        return f"{summary}\n{ONLY_IN_ENGLISH}"
    return summary


def _summary_text(result: RunData) -> str:
    """The summary in the language that is being spoken."""
    screen = first_screen(result)
    lines = [say(screen.answer), "", *table_lines(result)]
    lines += [phrase("summary.failed-check", "FAILS: {check}", check=check) for check in screen.failed_checks]
    lines += [phrase("summary.question", "Question: {question}", question=question) for question in screen.questions]
    lines += [phrase("summary.topic", "{topic}: {text}", topic=topic, text=text) for topic, text in screen.findings]
    lines += [phrase("summary.warning", "Warning: {warning}", warning=warning) for warning in screen.warnings]
    return wording.printable("\n".join(lines))
