"""The order in which a checker reads the steps."""

from collections.abc import Sequence

from simulate.assessment.assessment import DETAIL, SECTION
from simulate.results.worked import Step


def grouped_by_heading(steps: Sequence[Step], leading_headings: Sequence[str] = ()) -> list[Step]:
    """The steps with those of each heading together. A step that an earlier heading needs moves up to that heading.

    The section and the detail come first, then `leading_headings`, and then the others as they first appear.
    """
    headings = list(dict.fromkeys([SECTION, DETAIL, *leading_headings, *(step.heading for step in steps)]))
    # For each symbol, the position of the first heading under which a later step uses it
    needed_at: dict[str, int] = {}
    moved_steps: list[Step] = []
    for step in reversed(steps):
        position = min(headings.index(step.heading), needed_at.pop(step.symbol, len(headings)))
        for symbol in step.values:
            needed_at[symbol] = min(position, needed_at.get(symbol, position))
        moved_steps.insert(0, step.model_copy(update={"heading": headings[position]}))
    return sorted(moved_steps, key=lambda step: headings.index(step.heading))
