"""The warnings of a study's cases, each given once."""

import re
from collections.abc import Hashable

from reports import study
from reports.run_data import RunData
from reports.study import SHORT_LIST
from reports.study_data import StudyPoint
from simulate.facts.messages import Message, Value

# A number, a list of dates, or brackets that hold figures
_FIGURES = re.compile(r"\([^)]*\d[^)]*\)|[-+]?\d[\d,.-]*( (to )?\d[\d,.-]*)*")


def case_warnings(result: RunData) -> list[str]:
    """The warnings that only the cases raised. Of those that differ only in numbers, the worst case's is given."""
    by_kind: dict[Hashable, list[tuple[str, StudyPoint]]] = {}
    for point in study.worst_first(study.points_of(result)):
        for warning in point.warnings:
            if warning not in result.warnings:
                by_kind.setdefault(_without_figures(warning), []).append((warning, point))
    kinds = list(by_kind.values())
    warnings: list[str] = [_with_its_cases(result, raised) for raised in kinds[:SHORT_LIST]]
    if len(kinds) > SHORT_LIST:
        more = len(kinds) - SHORT_LIST
        warnings.append(
            Message("summary.more-warnings", "The cases raised {more:,} more warnings; see results.json.", more=more)
        )
    return warnings


def _without_figures(value: Value) -> Hashable:
    """What is left of a message or a value when its numbers are taken out: ids, and names."""
    if isinstance(value, Message):
        return value.id, tuple(map(_without_figures, value.values.values()))
    if isinstance(value, tuple):
        return frozenset(map(_without_figures, value))
    if isinstance(value, str):  # A name, a date, or a whole warning that an earlier release stored without facts
        return _FIGURES.sub("#", value)
    return None


def _with_its_cases(result: RunData, raised: list[tuple[str, StudyPoint]]) -> Message:
    """The first of several like warnings, with the cases that raised it and those that had other figures."""
    first, _ = raised[0]
    same = study.some_labels(result, [point for warning, point in raised if warning == first])
    others = [point for warning, point in raised if warning != first]
    if not others:
        return Message("summary.warning-in-cases", "{warning} (In: {cases}.)", warning=first, cases=same)
    return Message(
        "summary.warning-in-cases-and-others",
        "{warning} (In: {cases}. With other figures in: {others}.)",
        warning=first,
        cases=same,
        others=study.some_labels(result, others),
    )
