"""The short form: what a checker reads and signs, on at most four A4 pages. The full note is its appendix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reports import study, wording
from reports.figures.drawing import Drawing
from reports.key_words.in_text import with_field_names
from reports.key_words.variants import HEADINGS
from reports.note import first_page, room
from reports.note.blocks import Block, Facts, Figures, Grid, Items, Steps
from reports.note.room import block_lines, first_that_fit, text_lines
from reports.result import Result
from reports.summary.first_screen import FirstScreen, first_screen
from simulate.facts.messages import Message, id_of
from simulate.results.member import Check

# Four pages hold 248, but the estimates are about a fifth too high. This fills some three pages and a half.
_ROOM_LINES = 262
_SIGNATURE_LINES = 9
# The most that each list under the verdict may take
_WARNING_LINES = 30
_FINDING_LINES = 45
_CHECK_LINES = 30
# The assumptions give way to the other parts, down to this height.
_LEAST_ASSUMPTION_LINES = 25
# Inputs that decide only how the answer is reached, or its scatter
_LEFT_TO_APPENDIX = {id_of(HEADINGS[table]) for table in ("monte_carlo", "superposition", "uncertainty")}


@dataclass(frozen=True)
class Part:
    """A title and the blocks under it."""

    title: str
    blocks: Sequence[Block]
    # Whether the appendix has entries for which there was no room
    is_cut: bool = False


@dataclass(frozen=True)
class ShortForm:
    """The verdict with its checks, and the parts that follow it."""

    verdict: FirstScreen
    bars: list[first_page.Bar]
    parts: list[Part]
    # The verdict's lists in full, for the appendix. It is empty if all had room.
    overflow: list[Block]

    @property
    def plots(self) -> list[Drawing]:
        """The figures of the parts, in their order."""
        blocks = [block for part in self.parts for block in part.blocks]
        return [plot for block in blocks if isinstance(block, Figures) for plot in block.plots]


def short_form(result: Result, opening: list[Drawing], sections: Sequence[Part]) -> ShortForm:
    """The short form of a full note, which has the figures `opening` under its verdict, and these sections."""
    screen = first_screen(result)
    all_checks = [] if study.is_inventory(result) else result.checks
    verdict = _shortened(screen)
    checks = _checks_that_fit(all_checks)
    overflow = list(_overflow(screen, verdict, all_checks, checks))
    taken_lines = _verdict_lines(result.title, verdict) + sum(map(_check_lines, checks))
    taken_lines += block_lines(Figures(*opening))

    wanted = [part for part in _parts(result, sections) if part.blocks]
    # Each has a heading, and may need a line to say that it was cut.
    free_lines = _ROOM_LINES - taken_lines - len(wanted) * (room.HEADING_LINES + 2)
    needs = [sum(map(block_lines, part.blocks)) for part in wanted]
    claims = list(needs)
    if result.assumptions:  # They are the last part.
        claims[-1] = min(needs[-1], max(_LEAST_ASSUMPTION_LINES, free_lines - sum(needs[:-1])))
    parts = []
    for part, need, share in zip(wanted, needs, room.shares_of(free_lines, claims), strict=True):
        is_cut = share < need - 0.01  # The shares carry rounding errors.
        parts.append(Part(part.title, room.cut_to(part.blocks, share), is_cut) if is_cut else part)
    return ShortForm(verdict, list(map(first_page.bar, checks)), parts, overflow)


def _shortened(screen: FirstScreen) -> FirstScreen:
    """The first screen with fields in place of keys, and with as many warnings and findings as have room."""
    findings = [(topic, with_field_names(text)) for topic, text in screen.findings]
    warnings = list(map(with_field_names, screen.warnings))
    return replace(
        screen,
        answer=with_field_names(screen.answer),
        questions=list(map(with_field_names, screen.questions)),
        warnings=first_that_fit(warnings, text_lines, _WARNING_LINES),
        findings=first_that_fit(findings, _finding_lines, _FINDING_LINES),
    )


def _checks_that_fit(checks: Sequence[Check]) -> list[Check]:
    """All the checks in their order, or if they lack room, those that fail and then the first of the others."""
    failed_first = sorted(checks, key=lambda check: check.passes)
    fitting = first_that_fit(failed_first, _check_lines, _CHECK_LINES)
    return list(checks) if len(fitting) == len(checks) else fitting


def _overflow(
    screen: FirstScreen, shown: FirstScreen, checks: Sequence[Check], shown_checks: Sequence[Check]
) -> Iterator[Block]:
    """Yield the whole list of checks, warnings or findings, for each that the short form had to cut."""
    if len(shown_checks) < len(checks):
        outcomes = {True: Message("template.passes", "passes"), False: Message("template.fails", "FAILS")}
        pairs = [(wording.check_text(check), outcomes[check.passes]) for check in checks]
        yield Facts(pairs, Message("template.design-checks", "Design checks"))
    if len(shown.warnings) < len(screen.warnings):
        yield Items(screen.warnings, Message("template.warnings", "Warnings"))
    if len(shown.findings) < len(screen.findings):
        yield Items(
            [Message("summary.topic", "{topic}: {text}", topic=topic, text=text) for topic, text in screen.findings]
        )


def _finding_lines(finding: tuple[str, str]) -> float:
    topic, text = finding
    return max(text_lines(topic, 0.18), text_lines(text, 0.8))


def _check_lines(check: Check) -> float:
    return text_lines(wording.check_text(check), 0.6)


def _verdict_lines(title: str, verdict: FirstScreen) -> float:
    """Return the height of the title, the signatures, and the verdict with its lists, in lines of ordinary text.

    The title and the answer are in larger type, so their lines are taller and hold fewer letters.
    """
    lines = _SIGNATURE_LINES + 1.6 * text_lines(title, 0.55) + 1.2 * text_lines(verdict.answer, 0.72) + 2
    for texts in (verdict.questions, verdict.warnings):
        if texts:
            lines += 3 + sum(text_lines(text, 0.92) for text in texts)
    return lines + sum(map(_finding_lines, verdict.findings))


def _parts(result: Result, sections: Sequence[Part]) -> Iterator[Part]:
    """What the short form takes from the sections of the full note, before any is cut."""
    by_id = {id_of(section.title): section for section in sections}

    def taken(section_id: str, *kinds: type) -> Part:
        section = by_id.get(section_id, Part("", []))
        return Part(section.title, [block for block in section.blocks if isinstance(block, kinds)])

    yield taken("section.members", Grid)
    comparison = taken("section.comparison", Grid)
    yield replace(comparison, blocks=comparison.blocks[:1])
    yield taken("section.design", str, Grid, Figures)
    yield _inputs(taken("section.inputs", Facts, Figures))
    yield _inputs(taken("section.shared-inputs", Facts, Figures))
    loads = taken("section.loads", Facts, Grid)
    yield replace(loads, blocks=[block for block in loads.blocks if not _is_list_of_classes(block)])
    code = taken("section.code", Steps, Grid)
    yield replace(code, blocks=[_results_of(block) if isinstance(block, Steps) else block for block in code.blocks])
    if result.assumptions:
        assumptions = Items(list(map(with_field_names, result.assumptions)))
        yield Part(Message("short-form.assumed", "What was assumed"), [assumptions])


def _inputs(section: Part) -> Part:
    """The inputs that describe the member, its detail, its past and its site."""
    blocks = [
        block
        for block in section.blocks
        if not (isinstance(block, Facts) and id_of(block.heading) in _LEFT_TO_APPENDIX)
    ]
    if not blocks:
        return section
    remark = Message("short-form.defaults-marked", "A value marked * is a default: check that it suits this structure.")
    return Part(section.title, [remark, *blocks])


def _is_list_of_classes(block: Block) -> bool:
    return isinstance(block, Facts) and block.style == "classes"


def _results_of(steps: Steps) -> Facts:
    """The result of each step, without its formula."""
    pairs: list[tuple[str, str]] = []
    for step in steps.steps:
        if step.result is None:
            pairs.append((step.label, wording.UNLIMITED))
        else:
            pairs.append((step.label, wording.with_unit(wording.plain(step.result), step.unit)))
    return Facts(pairs, steps.heading)
