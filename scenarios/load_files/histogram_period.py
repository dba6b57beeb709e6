"""The time that a histogram's counts cover: what its file says of that must agree with the scenario."""

from scenarios.errors import ScenarioError
from scenarios.load_files.titles import stated_periods_days
from simulate.facts.messages import Message
from simulate.traffic.measured.histogram import Histogram

_TOLERANCE = 0.04
# A longer time in a title is a design life or an age, and not the length of a survey.
_LONGEST_SURVEY_DAYS = 3650


def confirm_period(load: Histogram, heading: str, summed_days: float | None, title_lines: list[str]) -> bool:
    """Return whether the file states the scenario's period. One that states only another period is refused.

    The `summed_days` of columns that were added up come first, then the counts' own `heading`, and then the title.
    """
    in_heading = [summed_days] if summed_days else stated_periods_days(heading)
    stated = dict.fromkeys(in_heading, heading)
    if not stated:
        for line in title_lines:
            stated |= {days: line for days in stated_periods_days(line) if days <= _LONGEST_SURVEY_DAYS}
    if not stated:
        return False
    if any(abs(load.covered_days - days) <= _TOLERANCE * days for days in stated):
        # A title with several times does not say which of them is the period.
        return len(stated) == 1
    stated_days = max(stated)
    cause = Message(
        "histogram.other-period",
        '"{heading}" says that the counts cover {stated_hours:.4g} hours, but they would be read as '
        "{period_hours:.4g} hours; set period_days to {stated_days:.4g} or period_hours to {stated_hours:.4g}, "
        "or correct the file",
        heading=stated[stated_days][:80],
        period_hours=24 * load.covered_days,
        stated_days=stated_days,
        stated_hours=24 * stated_days,
    )
    raise ScenarioError(cause)
