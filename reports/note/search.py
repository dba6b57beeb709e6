"""The note's section on the search for a value that meets a target."""

import math
from collections.abc import Hashable, Iterator
from typing import Any

from reports import wording
from reports.figures.search import MEETS_TARGET, values_tried
from reports.key_words import capital
from reports.measures import labelled
from reports.note.blocks import Block, Figures, Grid
from reports.result import Result
from reports.study_data import SolveResult
from reports.wording import plain
from simulate.facts.messages import Message

# One row of `SolveResult.trials`
Tried = dict[Hashable, Any]


def section(result: Result) -> Iterator[Block]:
    """What was varied and why, and each value tried, in a figure and in a table."""
    search = result.solve
    if search is None:
        return
    name = search.key_words or search.key
    aim = Message(
        "note.search-aim",
        "The {name} was varied to bring the {measure} to {target}.",
        name=name,
        measure=search.measure,
        target=plain(search.target),
    )
    value = wording.with_unit(plain(search.value), search.unit)
    if search.reached:
        outcome = Message(
            "note.search-met",
            "The sections after this one describe the run at {value}, which meets the target.",
            value=value,
        )
    else:
        outcome = Message(
            "note.search-missed",
            "The sections after this one describe the run at {value}, which came closest; it does NOT meet the target.",
            value=value,
        )
    yield wording.sentences(aim, outcome)
    yield Figures(values_tried(search))
    rows = [
        [plain(tried["value"], 5), _achieved(search, tried), _meets(search, tried)]
        for tried in search.trials.sort_values("value").to_dict("records")
    ]
    yield Grid([labelled(name, search.unit), capital(search.measure), MEETS_TARGET], rows)


def _meets(search: SolveResult, tried: Tried) -> str:
    """The cell that says whether a value meets the target, and any obstacle besides the figure."""
    english = tried.get("obstacle")
    if tried["meets_target"] or not english:
        return wording.yes_or_no(tried["meets_target"])
    obstacle = next((message for message in search.obstacles if message == english), english)
    return Message("note.target-obstacle", "no: {obstacle}", obstacle=obstacle)


def _achieved(search: SolveResult, tried: Tried) -> str:
    """The cell for the figure that a value gives. A life far beyond the target is not quoted."""
    achieved = tried["achieved"]
    if achieved is None or not math.isfinite(achieved):
        return wording.MISSING if tried.get("obstacle") else wording.UNBOUNDED
    horizon = wording.horizon_years(2 * search.target)
    if search.measure_unit == "years" and achieved > horizon:
        return wording.over(f"{horizon:,.0f}")
    return wording.number(achieved)
