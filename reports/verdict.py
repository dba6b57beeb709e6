"""The answer in plain words, shared by the terminal, the notebook and the report's first screen."""

from dataclasses import dataclass

from reports import study, wording
from reports.result import Result, StudyPoint
from reports.wording import case_life, counted, in_years, is_quotable, number, plain
from simulate.results import Check, MonteCarloResult, SuperpositionResult

_MOST_STUDY_LINES = 12


@dataclass(frozen=True)
class Verdict:
    answer: str
    # Topic and sentences
    findings: list[tuple[str, str]]
    failed_checks: list[str]
    warnings: list[str]


def verdict(result: Result) -> Verdict:
    failed = [wording.check_text(check) for check in result.checks if not check.passes]
    if result.monte_carlo:
        answer, findings = _simulation(result, result.monte_carlo)
    elif result.superposition:
        answer, findings = _hand_method(result.superposition)
    else:
        answer, findings = _checks_alone(result)
    if (headline := result.member_sheet.headline) and headline != answer:
        findings.insert(0, ("Design", headline))
    findings += _alternative(result)
    if result.monte_carlo or result.superposition:
        if failed:
            answer += _failures(result.checks)
        elif result.checks:
            findings.append(("Design checks", _checks_sentence(result.checks)))
    warnings = list(result.warnings)
    if result.solve:
        findings.insert(0, (f"At {wording.with_unit(plain(result.solve.value), result.solve.unit)}", answer))
        answer = result.solve.conclusion + (_failures(result.checks) if failed else "")
    elif result.study:
        findings = [*_study_findings(result.study), ("Scenario as written", answer), *findings]
        answer = _study_answer(result.study)
        warnings += _study_warnings(result.study, result.warnings)
    return Verdict(answer, findings, failed, warnings)


def summary_text(result: Result) -> str:
    """A short summary for the terminal, opening with the answer. Lines are not wrapped."""
    found = verdict(result)
    lines = [found.answer, ""]
    if result.study and study.has_lives(result.study):
        points = study.ranked(result.study)
        lines.append(f"{'Life':>16}{'Damage added by temperature':>30}")
        lines += [
            f"{in_years(study.life_text(point)):>16}{_added_damage(point):>30}  {study.label(point)}"
            for point in points[:_MOST_STUDY_LINES]
        ]
        if len(points) > _MOST_STUDY_LINES:
            lines.append(f"  and {len(points) - _MOST_STUDY_LINES:,} more, in study.csv")
        lines.append("")
    lines += [f"{topic}: {text}" for topic, text in found.findings]
    lines += [f"FAILS: {text}" for text in found.failed_checks]
    lines += [f"Warning: {text}" for text in found.warnings]
    return wording.printable("\n".join(lines))


def _added_damage(point: StudyPoint) -> str:
    if point.monte_carlo:
        return wording.percent(point.monte_carlo.damage_increase_percent)
    return number(point.superposition.damage_increase if point.superposition else None)


def scatter_log10(result: Result) -> float:
    return result.scenario.get("detail", {}).get("scatter_log10") or 0.0


def life_basis(result: Result) -> str:
    scatter = scatter_log10(result)
    caution = "so the median is not a design life."
    if result.detail is None:
        text = "A life ends when the crack reaches its critical length; damage is the share of it used."
        return f"{text} Lives include scatter ({plain(scatter)} in log10 of life), {caution}" if scatter else text
    if scatter:
        return f"Lives include S-N scatter ({plain(scatter)} in log10 N) about the mean curve, {caution}"
    return (
        "Lives are on the design S-N curve, with no scatter in fatigue strength, "
        "so failure here means using up the design life."
    )


def _simulation(result: Result, run: MonteCarloResult) -> tuple[str, list[tuple[str, str]]]:
    case = run.with_thermal
    median, low, high = (case_life(case, name, run.years, whole=True) for name in ("p50", "p05", "p95"))
    if case.life_years.p50 is None:
        event = "The crack does not grow" if result.detail is None else "The repaired detail takes no damage"
        answer = f"{event} in any simulated life, so fatigue does not limit its life."
        if case.damage_per_year > 0:
            answer = (
                f"{event} in most of the lives, over the {counted(run.years, 'year')} simulated, but it does in some."
            )
    elif not is_quotable(case.life_years.p50, run.years):
        answer = f"The repair outlasts the {counted(run.years, 'year')} assessed: its median life is {median}"
        answer += " years, beyond the horizon of any forecast."
    else:
        basis = "median"
        if result.detail and not scatter_log10(result):
            basis = "on the design curve"
        if case.life_years.p50 > run.years:
            basis += ", extrapolated"
        if low != high:
            span = f"from {in_years(low)} up" if high == "unlimited" else f"{low} to {in_years(high)}"
            basis += f"; 90 % of lives {span}"
        answer = f"The repair lasts about {in_years(median)} ({basis})."
    if not is_quotable(case.life_years.p50, run.years) and is_quotable(case.life_years.p05, run.years):
        answer += f" The shortest 5 % of lives end within {in_years(low)}."
    findings = [
        ("Repair", _repair_gain(run)),
        ("Temperature", _temperature_cost(run)),
        ("Reliability", _reliability(result, run)),
        ("Basis", f"{life_basis(result)} {_extrapolation(run)}"),
    ]
    if hand := result.superposition:
        findings.insert(2, ("Hand method (design curve)", _hand_temperature_cost(hand)))
    return answer, findings


def _alternative(result: Result) -> list[tuple[str, str]]:
    """What another stack of plates would gain in life, and what its glue lines would pay."""
    years = result.monte_carlo.years if result.monte_carlo else 0
    shown = {item.key: wording.quantity(item, years) for item in result.member_sheet.quantities}
    if "alternative_stack" not in shown:
        return []
    changes = [
        f"{subject} goes from {shown[own]} to {shown[other]}"
        for subject, own, other in (
            ("the life", "compared_life_years", "alternative_life_years"),
            ("the stress in the worst glue line", "worst_glue_line_mpa", "alternative_worst_glue_line_mpa"),
        )
        if other in shown
    ]
    return [("Alternative", f"With {shown['alternative_stack']}, {' and '.join(changes)}.")]


def _repair_gain(run: MonteCarloResult) -> str:
    bare, repaired = (case_life(case, "p50", run.years, whole=True) for case in (run.bare, run.with_thermal))
    bare_years, repaired_years = run.bare.life_years.p50, run.with_thermal.life_years.p50
    if bare == repaired:
        return f"The median life is {in_years(bare)} with the repair and without it."
    shortens = repaired_years is not None and (bare_years is None or repaired_years < bare_years)
    verb = "SHORTENS" if shortens else "raises"
    return f"It {verb} the median life from {in_years(bare)} (bare steel) to {in_years(repaired)}."


def _temperature_cost(run: MonteCarloResult) -> str:
    mean, error = run.damage_increase_percent.mean, run.damage_increase_percent.standard_error
    if run.with_thermal.damage_per_year == 0:
        return "There is no damage, with temperature or without."
    if mean is None:
        return "The loads alone do no damage: all of it is due to temperature."
    if mean == 0:
        return "It adds no damage."
    if mean > wording.NEARLY_ALL_PERCENT:
        return "The loads alone do almost no damage: nearly all of it is due to temperature."
    if error and abs(mean) < 2 * error:
        change = wording.percent(run.damage_increase_percent)
        return f"Its effect on damage is within the sampling error ({change})."
    if mean > 200:
        text = f"It makes the damage {number(1 + mean / 100, 2, error and error / 100)} times as large"
    else:
        size = f"{wording.with_error(abs(mean), error)} %"
        text = f"It adds {size} to the damage" if mean > 0 else f"It lowers the damage by {size}"
    lost_years = run.life_reduction_years.p50
    if lost_years is not None and is_quotable(run.without_thermal.life_years.p50, run.years):
        verb = "takes {} off" if lost_years >= 0 else "adds {} to"
        return f"{text} and {verb.format(in_years(number(abs(lost_years), 2)))} the life (median)."
    return f"{text}; without it the median life is {in_years(case_life(run.without_thermal, 'p50', run.years))}."


def _reliability(result: Result, run: MonteCarloResult) -> str:
    case = run.with_thermal
    text = f"The probability of failure within {counted(run.years, 'year')} is {wording.case_probability(case)}"
    if case.failure_probability_resolved and case.reliability_index is not None:
        text += f" (reliability index {wording.case_index(case)})"
    target, year = plain(run.target_reliability_index), case.target_index_year
    when = in_years(wording.life(year, case.target_index_year_standard_error, run.years))
    holds = f"holds for {when}" if case.target_index_resolved else "holds for a time that this sampling cannot resolve"
    if year is not None and year < run.years:
        if any(item.is_default and item.key == "monte_carlo.target_reliability_index" for item in result.inputs):
            return f"{text}. An index of {target}, the default target, {holds}."
        return f"{text}. The target index of {target} is NOT met for that long: it {holds}."
    if not case.failure_probability_resolved:
        return f"{text}. The target index is {target}; more lives would narrow the probability."
    return f"{text}. The target index of {target} is met{'' if year is None else f', and {holds}'}."


def _extrapolation(run: MonteCarloResult) -> str:
    simulated = f"{counted(run.lives, 'life', 'lives')} of {counted(run.years, 'year')}"
    count = run.with_thermal.lives_extrapolated
    return f"Simulated: {simulated}; extrapolated beyond that: {f'{count:,}' if count else 'none'}."


def _hand_method(hand: SuperpositionResult) -> tuple[str, list[tuple[str, str]]]:
    if hand.life_years is None:
        answer = "By the hand method the repaired detail takes no damage, so fatigue does not limit its life."
    elif is_quotable(hand.life_years):
        answer = f"By the hand method the repair lasts about {in_years(wording.life(hand.life_years))}."
    else:
        answer = f"By the hand method the life is {wording.life(hand.life_years)} years, beyond the horizon."
    basis = (
        f"Each of {plain(hand.cycles_per_year)} thermal cycles a year is added to a live range of "
        f"{plain(hand.peak_stress_range_mpa)} MPa{' on average' if hand.peak_from_loads else ''}, "
        "on the design S-N curve. Nothing was simulated."
    )
    return answer, [("Temperature", _hand_temperature_cost(hand)), ("Basis", basis)]


def _hand_temperature_cost(hand: SuperpositionResult) -> str:
    base = in_years(wording.life(hand.base_life_years))
    if hand.life_reduction_years is not None and is_quotable(hand.base_life_years):
        return (
            f"Thermal cycles add {number(hand.damage_increase)} to the damage sum and take "
            f"{in_years(number(hand.life_reduction_years))} off a base life of {base}."
        )
    added = f"{number(hand.damage_increase / hand.summed_over_years)} a year"
    return f"Thermal cycles add {added} to the damage sum; without them the life is {base}."


def _checks_alone(result: Result) -> tuple[str, list[tuple[str, str]]]:
    response = (
        f"Live stress at the detail is {number(100 * result.member.live_stress_factor)} % of the bare steel's, and a "
        f"rise of 1 °C changes the stress by {number(result.member.thermal_stress_mpa_per_c)} MPa."
    )
    scope = ("Fatigue life", "Not assessed: the scenario has no [monte_carlo] or [superposition] table.")
    if not result.checks:
        headline, rest = result.member_sheet.headline, [("Design checks", "None applies to this scenario."), scope]
        return (headline, [("Stress", response), *rest]) if headline else (response, rest)
    return _checks_sentence(result.checks), [("Stress", response), scope]


def _checks_sentence(checks: list[Check]) -> str:
    failed = [check for check in checks if not check.passes]
    if len(checks) == 1:
        return f"The one design check {'FAILS' if failed else 'passes'} ({wording.check_text(checks[0])})."
    if not failed:
        return f"{'Both' if len(checks) == 2 else f'All {len(checks)}'} design checks pass."
    return f"{len(failed)} of {len(checks)} design checks {'FAILS' if len(failed) == 1 else 'FAIL'}."


def _failures(checks: list[Check]) -> str:
    """What the headline must add to a life."""
    sooner = [check.capacity for check in checks if check.unit == "years" and not check.passes]
    first = (
        f" But another place on the member fails first, after {in_years(wording.life(sooner[0]))}." if sooner else ""
    )
    return f"{first} {_checks_sentence(checks)}"


def _failing(points: list[StudyPoint]) -> list[StudyPoint]:
    return [point for point in points if not all(check.passes for check in point.checks)]


def _study_answer(points: list[StudyPoint]) -> str:
    cases = counted(len(points), "case")
    if not study.has_lives(points):
        if not any(point.checks for point in points):
            return f"The member's response was compared in {cases}; no design check applies to them."
        return f"The design checks all pass in {len(points) - len(_failing(points))} of {cases}."
    best, *_, worst = study.ranked(points) * 2
    measure = "median life" if best.monte_carlo else "life by the hand method"
    longest, shortest = in_years(study.life_text(best)), in_years(study.life_text(worst))
    if longest == shortest:
        return f"Across {cases} the {measure} is the same: {longest}."
    caveat = "; but it FAILS a design check" if _failing([best]) else ""
    return (
        f"Across {cases} the {measure} runs from {shortest} ({study.label(worst)}) "
        f"to {longest} ({study.label(best)}{caveat})."
    )


def _study_findings(points: list[StudyPoint]) -> list[tuple[str, str]]:
    findings = []
    increases = [
        (estimate.mean, wording.percent(estimate), study.label(point))
        for point in points
        if point.monte_carlo and (estimate := point.monte_carlo.damage_increase_percent).mean is not None
    ]
    if len(increases) > 1:
        (_, least, least_at), (_, most, most_at) = min(increases), max(increases)
        findings.append(("Damage added by temperature", f"From {least} ({least_at}) to {most} ({most_at})."))
    if failing := _failing(points):
        findings.append(("Cases that FAIL a design check", f"{_some_labels(failing)}."))
    return findings


def _some_labels(points: list[StudyPoint]) -> str:
    labels = "; ".join(study.label(point) for point in points[:3])
    return labels if len(points) <= 3 else f"{labels}; and {len(points) - 3:,} more"


def _study_warnings(points: list[StudyPoint], already_given: list[str]) -> list[str]:
    raised_at: dict[str, list[StudyPoint]] = {}
    for point in points:
        for warning in point.warnings:
            if warning not in already_given:
                raised_at.setdefault(warning, []).append(point)
    texts = [f"{warning} (In: {_some_labels(where)}.)" for warning, where in raised_at.items()]
    if len(texts) > _MOST_STUDY_LINES:
        more = len(texts) - _MOST_STUDY_LINES
        return [*texts[:_MOST_STUDY_LINES], f"The cases raised {more:,} more warnings; see results.json."]
    return texts
