"""The first sentence: the design life, what ends it, and whether the checks pass.

It has two clauses, each of which could stand alone: one on the life, and one on the checks.
"""

from reports import wording
from reports.key_words import capital
from reports.run_data import RunData
from reports.status import shown_status
from reports.summary.status import with_status
from reports.wording import is_quotable, life_in_years, plain
from simulate.facts.messages import Message
from simulate.results.life import SteelResult, Verdict
from simulate.results.member import Check
from simulate.results.monte_carlo import MonteCarloResult

_CAUSES = {
    "fatigue": Message("answer.cause-fatigue", "fatigue"),
    "crack-growth": Message("answer.cause-crack-growth", "growth of the crack"),
    "fracture": Message("answer.cause-fracture", "sudden fracture"),
}
_NO_LIFE = Message("answer.no-life", "No fatigue life was assessed")


def answer(result: RunData) -> Message:
    """The first sentence of a single run."""
    life = _stored_without_verdict(result) if result.verdict is None else _life_clause(result, result.verdict)
    checks = checks_clause(result.checks)
    if result.verdict is not None and shown_status(result.verdict) is not None:
        return with_status(result.verdict, life, checks)
    return Message("answer.whole", "{life}; {checks}.", life=life, checks=checks)


def checks_clause(checks: list[Check]) -> Message:
    """How many checks pass, and whether an input is outside the method's range."""
    outcome = _count_of_checks(checks)
    if not any(check.bounds_method for check in checks):
        return outcome
    return Message(
        "answer.outside-range",
        "{checks}, and the figures CANNOT BE RELIED ON, as an input is outside the method's range",
        checks=outcome,
    )


def _count_of_checks(checks: list[Check]) -> Message:
    """The clause that says how many checks pass or fail."""
    total = len(checks)
    failed = sum(not check.passes for check in checks)
    if total == 0:
        return Message("answer.no-check", "no design check applies")
    if total == 1 and failed:
        return Message("answer.one-check-fails", "the one design check FAILS")
    if total == 1:
        return Message("answer.one-check-passes", "the one design check passes")
    if failed:
        return Message.counted(
            "answer.checks-fail",
            "{count} of {total} design checks FAILS",
            "{count} of {total} design checks FAIL",
            count=failed,
            total=total,
        )
    if total == 2:
        return Message("answer.both-checks-pass", "both design checks pass")
    return Message("answer.all-checks-pass", "all {total} design checks pass", total=total)


def _life_clause(result: RunData, verdict: Verdict) -> str:
    """The clause that gives the design life, with its method and what was left out of it."""
    if verdict.governed_by == "not-established":
        if result.bond is not None and result.bond.use is not None and result.bond.use > 1:
            return Message(
                "answer.comes-off", "The repair's design life is NOT ESTABLISHED, as the plate could come off"
            )
        return Message(
            "answer.not-established",
            "The repair's design life is NOT ESTABLISHED, as the bond's fatigue threshold is exceeded",
        )
    steel = result.steel
    if steel is None:
        if result.bond is not None and not result.bond.assessed:
            return Message("answer.no-life-no-bond", "No fatigue life was assessed, and the bond was not assessed")
        return _NO_LIFE
    bond_assessed = result.bond is not None and result.bond.outcome != "not-assessed"
    statement = _life_statement(result, verdict, steel, of_repair=bond_assessed and result.detail is not None)
    if result.is_repaired and not bond_assessed:
        statement = Message("answer.without-bond", "{statement} (the bond was not assessed)", statement=statement)
    if steel.method == "hand":
        return Message("answer.by-hand", "By the hand method {statement}", statement=statement)
    if not result.loads:
        statement = Message("answer.without-traffic", "{statement}, but with NO TRAFFIC", statement=statement)
    return capital(statement)


def _life_statement(result: RunData, verdict: Verdict, steel: SteelResult, *, of_repair: bool) -> Message:
    """How long the design life is and what ends it. `of_repair` is whether it covers the bond as well as the steel."""
    years = verdict.design_life_years
    if years is None:
        return _unlimited_statement(result, of_repair=of_repair)
    if of_repair:
        subject = Message("answer.life-of-repair", "the repair's design life")
    else:
        subject = Message("answer.life-of-steel", "the steel's design life")
    cause = _cause(verdict, steel, of_repair=of_repair)
    if years == 0:
        return Message(
            "answer.used-up", "{subject} is 0 years, as it is already USED UP by {cause}", subject=subject, cause=cause
        )
    length = life_in_years(years)
    if not is_quotable(years):
        return Message(
            "answer.beyond-horizon",
            "{subject} is {length} but not unlimited, ended by {cause}",
            subject=subject,
            length=length,
            cause=cause,
        )
    if result.start_year:
        end_year = int(result.start_year + years)
        return Message(
            "answer.life-to-year",
            "{subject} is {length} (to {year}), ended by {cause}",
            subject=subject,
            length=length,
            year=end_year,
            cause=cause,
        )
    return Message(
        "answer.life", "{subject} is {length}, ended by {cause}", subject=subject, length=length, cause=cause
    )


def _unlimited_statement(result: RunData, *, of_repair: bool) -> Message:
    """Return the statement that the design life is unlimited, with the reason."""
    if result.detail is None:
        return Message("answer.unlimited-crack", "the steel's design life is unlimited, as the crack stays at rest")
    if of_repair and result.bond is not None and result.bond.has_rare_peaks:
        return Message(
            "answer.rare-peaks",
            "no stress range exceeds the steel's fatigue limit and the bond meets its threshold at the yearly peak, "
            "but about {peaks} rarer peaks pass that threshold in 100 years",
            peaks=plain(result.bond.peaks_over_threshold_in_100_years, 2),
        )
    if of_repair:
        return Message(
            "answer.unlimited-repair",
            "the repair's design life is unlimited, as no stress range exceeds the fatigue limit "
            "and the bond meets its threshold",
        )
    return Message(
        "answer.unlimited-steel", "the steel's design life is unlimited, as no stress range exceeds the fatigue limit"
    )


def _cause(verdict: Verdict, steel: SteelResult, *, of_repair: bool) -> Message:
    """The name of what ends the design life, with its place where that is not plain."""
    if verdict.governed_by == "bond":
        return Message("answer.cause-bond", "fatigue of the bond")
    cause = _CAUSES[steel.with_thermal.ended_by]
    if verdict.place:
        return Message("answer.cause-at-place", "{cause} of {place}", cause=cause, place=verdict.place)
    if of_repair:
        return Message("answer.cause-in-steel", "{cause} of the steel", cause=cause)
    return cause


def _stored_without_verdict(result: RunData) -> Message:
    """The clause on the life for results of version 0.1, which had no design life."""
    version = result.provenance.version
    run = result.monte_carlo
    hand = result.superposition
    if run and run.with_thermal.life_years.p50 is not None:
        median = _simulated_life(run, "p50")
        return Message(
            "answer.stored-median",
            "Version {version} gave no design life, but found a median life of {life}",
            version=version,
            life=median,
        )
    if not run and hand and hand.life_years is not None:
        life = life_in_years(hand.life_years)
        return Message(
            "answer.stored-by-hand",
            "Version {version} gave no design life, but found {life} by the hand method",
            version=version,
            life=life,
        )
    if run or hand:
        return Message(
            "answer.stored-no-damage",
            "Version {version} gave no design life, but found no damage, which is no proof of an unlimited life",
            version=version,
        )
    return _NO_LIFE


def _years_and_error(run: MonteCarloResult, percentile: str) -> tuple[float | None, float | None]:
    """A percentile of the life with temperature, and an error that rounds it to whole years from ten years on."""
    years = getattr(run.with_thermal.life_years, percentile)
    error = getattr(run.with_thermal.life_years_standard_error, percentile)
    if years is not None and years >= 10:
        error = max(error or 0, 1)
    return years, error


def _simulated_life(run: MonteCarloResult, percentile: str) -> Message:
    """A percentile of the life with temperature, rounded as in a sentence, with its unit."""
    return life_in_years(*_years_and_error(run, percentile), run.years)


def median_sentence(result: RunData) -> Message | None:
    """The median of the simulated lives and their spread, or None if no trial ends."""
    run = result.monte_carlo
    if run is None or run.with_thermal.life_years.p05 is None:
        return None
    lives = run.with_thermal.life_years
    median = _simulated_life(run, "p50")
    low = _simulated_life(run, "p05")
    high = _simulated_life(run, "p95")
    is_median_quotable = is_quotable(lives.p50, run.years)
    statement = Message("answer.median", "The steel's median life is {median}", median=median)
    if not is_median_quotable and low != median:
        return Message(
            "answer.median-and-shortest",
            "{statement}, but 5 % of trials fail within {low}.",
            statement=statement,
            low=low,
        )
    if is_median_quotable and (lives.p50 or 0) > run.years:
        period = wording.whole_years(run.years)
        statement = Message(
            "answer.median-extrapolated",
            "The steel's median life is {median}, extrapolated from the {period} assessed",
            median=median,
            period=period,
        )
    if not is_median_quotable or low == high:
        return Message("answer.median-alone", "{statement}.", statement=statement)
    if not is_quotable(lives.p95, run.years):
        return Message(
            "answer.median-and-least", "{statement}; 90 % of trials last {low} or more.", statement=statement, low=low
        )
    low_figure = wording.life(*_years_and_error(run, "p05"), run.years)
    return Message(
        "answer.median-and-span",
        "{statement}; 90 % of trials last {low} to {high}.",
        statement=statement,
        low=low_figure,
        high=high,
    )
