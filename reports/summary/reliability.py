"""What the first screen says of the probability of failure, and of the target index."""

from reports import wording
from reports.key_words import capital
from reports.run_data import RunData
from reports.wording import life_in_years, plain, sentences
from simulate.facts.messages import Message
from simulate.results.monte_carlo import MonteCarloResult


def reliability(result: RunData, run: MonteCarloResult) -> str:
    """The probability that the steel fails with temperature, and how long the target index holds."""
    is_certain = run.with_thermal.failure_probability == 0 and not result.scenario.get("uncertainty")
    if is_certain and result.steel and result.steel.with_thermal.years is None:
        return Message(
            "summary.no-trial-fails",
            "No trial fails, as the fatigue limit is taken as exact. Give detail.scatter_log10 for a probability.",
        )
    return sentences(_probability(result, run), _target(result, run))


def _probability(result: RunData, run: MonteCarloResult) -> str:
    """The sentence on the probability of failure within the years simulated."""
    case = run.with_thermal
    period = wording.whole_years(run.years)
    if result.start_year:
        period = Message(
            "summary.period-to-year", "{period} (by {year})", period=period, year=result.start_year + run.years
        )
    chance = wording.case_probability(case)
    if case.failure_probability_resolved and case.reliability_index is not None:
        chance = Message(
            "summary.probability-and-index",
            "{chance} (reliability index {index})",
            chance=chance,
            index=wording.case_index(case),
        )
    is_inspected_later = any(year > (result.start_year or 0) for year in result.inspection_years)
    if is_inspected_later and case.unconditioned_failure_probability is not None:
        sentence = Message(
            "summary.probability-after-inspection",
            "the probability that the steel fails after its last inspection and within {period} is {chance}.",
            period=period,
            chance=chance,
        )
    else:
        sentence = Message(
            "summary.probability",
            "the probability that the steel fails within {period} is {chance}.",
            period=period,
            chance=chance,
        )
    if result.shorter_place:
        return Message(
            "summary.for-place", "For {place}, {sentence}", place=result.member_sheet.location, sentence=sentence
        )
    return capital(sentence)


def _target(result: RunData, run: MonteCarloResult) -> Message | None:
    """The sentence on whether the target index is met, or None if the sampling cannot tell."""
    case = run.with_thermal
    index = plain(run.target_reliability_index)
    is_default = any(item.is_default and item.key == "monte_carlo.target_reliability_index" for item in result.inputs)
    if is_default:
        target = Message("summary.default-target", "default target index of {index}", index=index)
    else:
        target = Message("summary.own-target", "target index of {index}", index=index)
    year = case.target_index_year
    if year is None or year >= run.years:
        if not case.failure_probability_resolved:
            return None
        return Message("summary.target-met", "The {target}, which is cumulative, is met.", target=target)
    if not case.target_index_resolved:
        return Message(
            "summary.target-not-met", "The {target}, which is cumulative, is NOT met for that long.", target=target
        )
    years = life_in_years(year, case.target_index_year_standard_error, run.years)
    if is_default:
        return Message(
            "summary.target-holds", "The {target}, which is cumulative, holds for {years}.", target=target, years=years
        )
    return Message(
        "summary.target-holds-only",
        "The {target}, which is cumulative, holds for ONLY {years}.",
        target=target,
        years=years,
    )
