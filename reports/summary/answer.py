"""The first sentence: the design life, what ends it, and whether the checks pass."""

from reports import wording
from reports.run_data import RunData
from reports.wording import counted, in_years, is_quotable
from simulate.results.life import Verdict
from simulate.results.member import Check

_CAUSES = {"fatigue": "fatigue", "crack-growth": "growth of the crack", "fracture": "sudden fracture"}


def range_clause(checks: list[Check]) -> str:
    outside = any(check.bounds_method for check in checks)
    return ", and the figures CANNOT BE RELIED ON, as an input is outside the method's range" * outside


def checks_clause(checks: list[Check]) -> str:
    failed = sum(not check.passes for check in checks)
    if not checks:
        return "no design check applies"
    if len(checks) == 1:
        return f"the one design check {'FAILS' if failed else 'passes'}"
    if not failed:
        return f"{'both' if len(checks) == 2 else f'all {len(checks)}'} design checks pass"
    return f"{failed} of {len(checks)} design checks {'FAILS' if failed == 1 else 'FAIL'}"


def is_failure(verdict: Verdict | None, checks: list[Check]) -> bool:
    has_no_life = verdict is not None and (verdict.design_life_years == 0 or verdict.governed_by == "not-established")
    return has_no_life or not all(check.passes for check in checks)


def _years(result: RunData, years: float) -> str:
    length = in_years(wording.life(years))
    if not is_quotable(years):
        return f"{length} but not unlimited"
    return f"{length} (to {int(result.start_year + years)})" if result.start_year else length


def _life_clause(result: RunData, verdict: Verdict) -> str:
    if verdict.governed_by == "not-established":
        return "The repair's design life is NOT ESTABLISHED, as the bond's fatigue threshold is exceeded"
    if result.steel is None:
        no_bond = result.bond is not None and not result.bond.assessed
        return "No fatigue life was assessed" + ", and the bond was not assessed" * no_bond
    bond_assessed = result.bond is not None and result.bond.outcome != "not-assessed"
    of_repair = bond_assessed and result.detail is not None
    subject = f"the {'repair' if of_repair else 'steel'}'s design life"
    subject = f"By the hand method {subject}" if result.steel.method == "hand" else subject.capitalize()
    aside = " (the bond was not assessed)" if result.is_repaired and not bond_assessed else ""
    aside += ", but with NO TRAFFIC" * (result.steel.method == "simulation" and not result.loads)
    years = verdict.design_life_years
    if years is None:
        reason = "the crack stays at rest" if result.detail is None else "no stress range exceeds the fatigue limit"
        return f"{subject} is unlimited, as {reason}{' and the bond meets its threshold' * of_repair}{aside}"
    cause = _CAUSES[result.steel.with_thermal.ended_by]
    if verdict.governed_by == "bond":
        cause = "fatigue of the bond"
    elif verdict.place or of_repair:
        cause += f" of {verdict.place or 'the steel'}"
    if years == 0:
        return f"{subject} is 0 years, as it is already USED UP by {cause}{aside}"
    return f"{subject} is {_years(result, years)}, ended by {cause}{aside}"


def _stored_without_verdict(result: RunData) -> str:
    if run := result.monte_carlo:
        life = f"a median life of {in_years(wording.case_life(run.with_thermal, 'p50', run.years, whole=True))}"
        years = run.with_thermal.life_years.p50
    elif hand := result.superposition:
        life, years = f"{in_years(wording.life(hand.life_years))} by the hand method", hand.life_years
    else:
        return "No fatigue life was assessed"
    found = "no damage, which is no proof of an unlimited life" if years is None else life
    return f"Version {result.provenance.version} gave no design life, but found {found}"


def answer(result: RunData) -> str:
    life = _stored_without_verdict(result) if result.verdict is None else _life_clause(result, result.verdict)
    return f"{life}; {checks_clause(result.checks)}{range_clause(result.checks)}."


def median_sentence(result: RunData) -> str | None:
    run = result.monte_carlo
    if run is None or run.with_thermal.life_years.p05 is None:
        return None
    case, subject = run.with_thermal, "The steel's median life"
    median, low, high = (wording.case_life(case, name, run.years, whole=True) for name in ("p50", "p05", "p95"))
    if not is_quotable(case.life_years.p50, run.years):
        text = f"{subject} is {in_years(median)}"
        return f"{text}, but the shortest 5 % end within {in_years(low)}." if low != median else f"{text}."
    text = f"{subject} is {in_years(median)}"
    if (case.life_years.p50 or 0) > run.years:
        text += f", extrapolated from the {counted(run.years, 'year')} assessed"
    if low == high:
        return f"{text}."
    span = f"{low} to {in_years(high)}" if is_quotable(case.life_years.p95, run.years) else f"{in_years(low)} or more"
    return f"{text}; 90 % of lives are {span}."
