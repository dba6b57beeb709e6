"""What the first screen says of the past, of having survived it, and of inspections."""

from reports import wording
from reports.run_data import RunData
from reports.wording import number, sentences
from simulate.facts.messages import Message

_MOST_YEARS_LISTED = 12


def past(result: RunData) -> str | None:
    """The damage done before the life starts, or None if the scenario has no history."""
    history = result.history
    if history is None:
        return None
    done = Message(
        "summary.past",
        "From {opened} to {repaired} the loads did a damage of {damage} on the design curve. "
        "Lives count from {repaired}.",
        opened=history.opened,
        repaired=history.repaired,
        damage=number(history.damage),
    )
    is_unlimited = result.verdict is not None and result.verdict.governed_by == "unlimited"
    if is_unlimited and history.damage >= 1:
        condition = Message(
            "summary.past-if-exceeded", "That damage counts only if the fatigue limit is ever exceeded."
        )
        return sentences(done, condition)
    return done


def survival(result: RunData) -> str | None:
    """What credit is taken for showing no crack so far, and the probability without it. None if none is taken."""
    run = result.monte_carlo
    if run is None or run.with_thermal.unconditioned_failure_probability is None:
        return None
    caution = Message("summary.check-for-crack", "A bridge can stand with a crack, so check that there is none.")
    period = wording.whole_years(run.years)
    chance = wording.probability(run.with_thermal.unconditioned_failure_probability)
    if chance == wording.case_probability(run.with_thermal):
        without = Message(
            "summary.without-credit-same",
            "Without this credit, the probability of failure within {period} is the same, {chance}.",
            period=period,
            chance=chance,
        )
    else:
        without = Message(
            "summary.without-credit",
            "Without this credit, the probability of failure within {period} is {chance}.",
            period=period,
            chance=chance,
        )
    return sentences(_assumed_sound(result), caution, without)


def _assumed_sound(result: RunData) -> Message:
    """The sentence that says when the steel is taken to have had no crack."""
    if result.start_year:
        start = Message("summary.no-crack-in-year", "there is no through crack in {year}", year=result.start_year)
    elif result.is_repaired:
        start = Message("summary.no-crack-at-repair", "there is no through crack at the repair")
    else:
        start = Message("summary.no-crack-today", "there is no through crack today")
    if not result.inspection_years:
        return Message("summary.assumed-sound", "Probabilities and the median assume that {no_crack}.", no_crack=start)
    years = _named_years(result, [f"{year:g}" for year in result.inspection_years])
    return Message(
        "summary.assumed-sound-and-inspected",
        "Probabilities and the median assume that {no_crack}, and that nothing was found in {years}.",
        no_crack=start,
        years=years,
    )


def _named_years(result: RunData, years: list[str]) -> Message:
    """Calendar years as "2030, 2040", and years from the start of the life as "years 5, 10"."""
    if result.start_year:
        return wording.with_commas(years)
    return Message.counted("summary.years-of-life", "year {years}", "years {years}", count=len(years), years=years)


def inspections(result: RunData) -> Message | None:
    """When to inspect so as to hold the annual probability, or None if no plan was asked for."""
    plan = result.inspection_plan
    run = result.monte_carlo
    if plan is None or run is None:
        return None
    target = wording.probability(plan.annual_probability)
    period = wording.whole_years(run.years)
    if plan.hidden_place is not None:
        return Message(
            "summary.plan-fails-hidden",
            "Inspecting CANNOT hold an annual probability of {target}: it is passed in {year} at {place}, "
            "which the plate hides.",
            target=target,
            year=_named_years(result, [str(plan.first_year_over_target)]),
            place=plan.hidden_place,
        )
    if plan.first_year_over_target is None and not plan.resolved:
        return Message(
            "summary.plan-not-resolved",
            "The plan for an annual probability of {target} is not resolved, so do not use it. "
            "Raise monte_carlo.lives.",
            target=target,
        )
    if plan.first_year_over_target is not None:
        return Message(
            "summary.plan-fails",
            "Inspecting does NOT hold an annual probability of {target}: it is passed in {year}, "
            "even straight after an inspection.",
            target=target,
            year=_named_years(result, [str(plan.first_year_over_target)]),
        )
    if not plan.years:
        return Message(
            "summary.plan-not-needed",
            "None is needed to hold an annual probability of {target} for {period}.",
            target=target,
            period=period,
        )
    years = _named_years(result, [str(year) for year in plan.years[:_MOST_YEARS_LISTED]])
    more = len(plan.years) - _MOST_YEARS_LISTED
    if more > 0:
        years = Message("summary.years-and-more", "{years} and {more} more", years=years, more=more)
    return Message(
        "summary.plan",
        "To hold an annual probability of {target} for {period}, inspect in {years}, provided that nothing is found.",
        target=target,
        period=period,
        years=years,
    )
