"""What follows the first sentence: the median, the repair's gain, temperature, reliability and their basis."""

from reports import wording
from reports.run_data import RunData
from reports.summary import service_record
from reports.summary.answer import median_sentence
from reports.summary.bond import bond_findings
from reports.wording import case_life, counted, in_years, is_quotable, number, plain
from simulate.results.life import SteelResult, SuperpositionResult, UnlimitedLifeTest
from simulate.results.monte_carlo import MonteCarloResult


def findings(result: RunData) -> list[tuple[str, str]]:
    """Topics and their sentences."""
    run, steel = result.monte_carlo, result.steel
    # In a preview the hand method stands alone, but it is not the basis of the verdict.
    hand = None if run is None and steel and steel.method == "simulation" else result.superposition
    found: dict[str, str | None] = {"Median": median_sentence(result), "Design": result.member_sheet.headline}
    if steel:
        found["Unlimited life"] = _unlimited(steel)
        found["Repair"] = _repair_gain(steel) if result.is_repaired else None
    found |= bond_findings(result.bond) | {"Past": service_record.past(result)}
    if run:
        if result.is_repaired:
            found["Temperature, in the steel"] = _tripped(steel) + _temperature_cost(run)
            found["Hand method (design curve)"] = _hand_temperature_cost(hand) if hand else None
        found["Reliability"] = _reliability(result, run)
        found["Survival"] = service_record.survival(result)
        found["Inspections"] = service_record.inspections(result)
        found["Basis"] = f"{life_basis(result)} {counted(run.lives, 'life was', 'lives were')} simulated."
    elif hand and not result.is_repaired:
        found["Basis"] = "The loads' cycles are summed on the design S-N curve. Nothing was simulated."
    elif hand:
        found["Temperature, in the steel"] = _tripped(steel) + _hand_temperature_cost(hand)
        found["Basis"] = (
            f"Each of {plain(hand.cycles_per_year)} thermal cycles a year is added to a live range of "
            f"{plain(hand.peak_stress_range_mpa)} MPa{' on average' if hand.peak_from_loads else ''}, "
            "on the design S-N curve. Nothing was simulated."
        )
    elif steel is None:
        found["Stress"] = result.is_repaired * (
            f"Live stress at the detail is {number(100 * result.member.live_stress_factor)} % of the bare steel's, "
            f"and a rise of 1 °C changes the stress by {number(result.member.thermal_stress_mpa_per_c)} MPa."
        )
        found["Fatigue life"] = "Not assessed: the scenario has no [monte_carlo] or [superposition] table."
    if result.verdict is None:
        found["Stored result"] = "Run the scenario again for a design life, and for the checks that are made today."
    return [(topic, text) for topic, text in found.items() if text] + _of_member(result)


def _whole_range(test: UnlimitedLifeTest) -> str:
    parts = f"{plain(test.live_range_mpa, 3)} live and {plain(test.thermal_range_mpa, 3)} thermal"
    return f"The steel's whole range of stress in a century, {plain(test.range_mpa, 3)} MPa ({parts}),"


def _unlimited(steel: SteelResult) -> str | None:
    """Why the life is unlimited, or why it is not although the stress is under the limit."""
    life, test = steel.with_thermal, steel.with_thermal.test
    if test.outcome != "passed":
        within = test.limit_mpa is None or test.range_mpa <= test.limit_mpa
        return f"Not proven for the steel, since {test.reason}. Damage counts from the first day." if within else None
    if test.limit_mpa is None:
        return f"{_whole_range(test)} keeps the crack below its threshold."
    margin = number(100 * (1 - test.range_mpa / test.limit_mpa), 2) if test.limit_mpa else "0"
    return (
        f"{_whole_range(test)} is {margin} % under the limit of {plain(test.limit_mpa, 3)} MPa. "
        f"If it were exceeded, the design life would be {in_years(wording.life(life.counted_years))}."
    )


def _tripped(steel: SteelResult | None) -> str:
    """Where temperature decides that the damage counts at all."""
    if steel is None or steel.without_thermal.years is not None or steel.with_thermal.years is None:
        return ""
    test = steel.with_thermal.test
    if test.outcome == "not-available":
        return "The loads alone stay under the fatigue limit, but with temperature that cannot be proven. "
    return (
        f"It trips the fatigue limit, which the loads alone stay under: it adds {plain(test.thermal_range_mpa, 3)} "
        f"MPa to their {plain(test.live_range_mpa, 3)} MPa, and their damage then counts from the first day. "
    )


def _repair_gain(steel: SteelResult) -> str | None:
    if steel.bare is None:
        return None
    bare_years, years = steel.bare.years, steel.with_thermal.years
    bare, repaired = in_years(wording.life(bare_years)), in_years(wording.life(years))
    if bare == repaired:
        return f"The steel's design life is {bare} with the repair, and the same if the plate is lost."
    shortens = years is not None and (bare_years is None or years < bare_years)
    verb = "SHORTENS" if shortens else "raises"
    if shortens and bare_years and years is not None and years > 0.98 * bare_years:
        verb = "slightly shortens"
    return f"It {verb} the steel's design life to {repaired}. If the plate is lost, it is {bare}."


def scatter_log10(result: RunData) -> float:
    return result.scenario.get("detail", {}).get("scatter_log10") or 0.0


def life_basis(result: RunData) -> str:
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


def _of_member(result: RunData) -> list[tuple[str, str]]:
    years = result.monte_carlo.years if result.monte_carlo else 0
    shown = {item.key: wording.quantity(item, years) for item in result.member_sheet.quantities}
    return [(topic, text.format_map(shown)) for topic, text in result.member_sheet.findings.items()]


def _temperature_cost(run: MonteCarloResult) -> str:
    mean, error = run.damage_increase_percent.mean, run.damage_increase_percent.standard_error
    if run.with_thermal.damage_per_year == 0:
        return "There is no damage, with temperature or without."
    if mean is None:
        return "The loads' own cycles are too small to do damage: only those that temperature widens do."
    if mean == 0:
        return "It adds no damage."
    if mean > wording.NEARLY_ALL_PERCENT:
        return "The loads' own cycles do almost no damage: nearly all of it is done by those that temperature widens."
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


def _reliability(result: RunData, run: MonteCarloResult) -> str:
    case = run.with_thermal
    is_certain = case.failure_probability == 0 and not result.scenario.get("uncertainty")
    if is_certain and result.steel and result.steel.with_thermal.years is None:
        return "No life fails, as the fatigue limit is taken as exact. Give detail.scatter_log10 for a probability."
    until = f" (by {result.start_year + run.years})" if result.start_year else ""
    period = counted(run.years, "year") + until
    is_later = any(each["year"] > (result.start_year or 0) for each in result.scenario.get("inspections", []))
    since = " after its last inspection and" * (is_later and case.unconditioned_failure_probability is not None)
    text = f"The probability that the steel fails{since} within {period} is {wording.case_probability(case)}"
    if result.shorter_place:
        text = f"For {result.member_sheet.location}, t{text[1:]}"
    if case.failure_probability_resolved and case.reliability_index is not None:
        text += f" (reliability index {wording.case_index(case)})"
    target, year = plain(run.target_reliability_index), case.target_index_year
    is_default = any(item.is_default and item.key == "monte_carlo.target_reliability_index" for item in result.inputs)
    subject = f"The {'default ' * is_default}target index of {target}, which is cumulative,"
    if year is not None and year < run.years:
        if not case.target_index_resolved:
            return f"{text}. {subject} is NOT met for that long."
        when = in_years(wording.life(year, case.target_index_year_standard_error, run.years))
        return f"{text}. {subject} holds for {'' if is_default else 'ONLY '}{when}."
    if not case.failure_probability_resolved:
        return f"{text}."
    return f"{text}. {subject} is met."


def _hand_temperature_cost(hand: SuperpositionResult) -> str:
    base = in_years(wording.life(hand.base_life_years))
    if hand.life_reduction_years is not None and is_quotable(hand.base_life_years):
        return (
            f"Thermal cycles add {number(hand.damage_increase)} to the damage sum and take "
            f"{in_years(number(hand.life_reduction_years))} off a base life of {base}."
        )
    added = f"{number(hand.damage_increase / hand.summed_over_years)} a year"
    return f"Thermal cycles add {added} to the damage sum; without them the life is {base}."
