"""What follows the first sentence: the median, the repair's gain, temperature, reliability and their basis."""

from collections.abc import Iterator

from reports import wording
from reports.language import say
from reports.run_data import RunData
from reports.summary import service_record, temperature
from reports.summary.answer import median_sentence
from reports.summary.bond import bond_findings
from reports.summary.reliability import reliability
from reports.summary.topics import PossibleTopic, Topic, with_text
from reports.wording import life_in_years, number, plain, sentences
from simulate.facts.messages import Message
from simulate.results.life import SteelResult, SuperpositionResult
from simulate.results.monte_carlo import MonteCarloResult

_BASIS = Message("topic.basis", "Basis")
_TEMPERATURE = Message("topic.temperature", "Temperature, in the steel")
# A repair that leaves more than this share of the bare steel's life shortens it only slightly.
_NEARLY_THE_SAME = 0.98


def findings(result: RunData) -> list[Topic]:
    """The topics of a single run with their sentences, in the order shown."""
    return with_text(_topics(result))


def _topics(result: RunData) -> Iterator[PossibleTopic]:
    """Each topic that may apply to a run."""
    run = result.monte_carlo
    steel = result.steel
    hand = result.superposition
    if run is None and steel and steel.method == "simulation":
        hand = None  # In a preview the hand method stands alone, but it is not the basis of the verdict.
    yield Message("topic.median", "Median"), median_sentence(result)
    yield Message("topic.design", "Design"), result.member_sheet.headline
    if steel:
        yield Message("topic.unlimited-life", "Unlimited life"), _unlimited(steel)
    if steel and result.is_repaired:
        yield Message("topic.repair", "Repair"), _repair_gain(steel)
    yield from bond_findings(result.bond)
    yield Message("topic.past", "Past"), service_record.past(result)
    if run:
        yield from _of_simulation(result, run, hand)
    elif hand:
        yield from _of_hand_method(result, hand)
    elif steel is None:
        yield from _without_life(result)
    else:
        yield from _of_design_life_alone(result, steel)
    if result.verdict is None:
        advice = Message(
            "summary.run-again", "Run the scenario again for a design life, and for the checks that are made today."
        )
        yield Message("topic.stored-result", "Stored result"), advice
    yield from _of_member(result)


def _of_simulation(result: RunData, run: MonteCarloResult, hand: SuperpositionResult | None) -> Iterator[PossibleTopic]:
    """The topics of a run that simulated lives."""
    if result.feels_temperature:
        yield _TEMPERATURE, sentences(temperature.tripped(result.steel), temperature.simulated_cost(run))
    if result.feels_temperature and hand:
        yield Message("topic.hand-method", "Hand method (design curve)"), temperature.hand_cost(hand)
    yield Message("topic.reliability", "Reliability"), reliability(result, run)
    yield Message("topic.survival", "Survival"), service_record.survival(result)
    yield Message("topic.inspections", "Inspections"), service_record.inspections(result)
    trials = Message.counted(
        "summary.trials", "{count:,} trial was simulated.", "{count:,} trials were simulated.", count=run.lives
    )
    yield _BASIS, sentences(life_basis(result), trials)


def _of_hand_method(result: RunData, hand: SuperpositionResult) -> Iterator[PossibleTopic]:
    """The topics of a run whose life comes from the hand method alone."""
    if not result.feels_temperature:
        yield (
            _BASIS,
            Message(
                "summary.basis-plain-hand",
                "The loads' cycles are summed on the design S-N curve. Nothing was simulated.",
            ),
        )
        return
    yield _TEMPERATURE, sentences(temperature.tripped(result.steel), temperature.hand_cost(hand))
    cycles = plain(hand.cycles_per_year)
    live_range = plain(hand.peak_stress_range_mpa)
    if hand.peak_from_loads:
        basis = Message(
            "summary.basis-hand-from-loads",
            "Each of {cycles} thermal cycles a year is added to a live range of {live_range} MPa on average, "
            "on the design S-N curve. Nothing was simulated.",
            cycles=cycles,
            live_range=live_range,
        )
    else:
        basis = Message(
            "summary.basis-hand",
            "Each of {cycles} thermal cycles a year is added to a live range of {live_range} MPa, "
            "on the design S-N curve. Nothing was simulated.",
            cycles=cycles,
            live_range=live_range,
        )
    yield _BASIS, basis


def _of_design_life_alone(result: RunData, steel: SteelResult) -> Iterator[PossibleTopic]:
    """The topics of a run that counted a design life, and simulated no trial."""
    if result.feels_temperature:
        yield _TEMPERATURE, temperature.tripped(steel)
    basis = Message(
        "summary.basis-no-trials", "No trial was simulated. A run with [monte_carlo] adds a median and probabilities."
    )
    yield _BASIS, basis


def _without_life(result: RunData) -> Iterator[PossibleTopic]:
    """The topics of a run that made design checks only."""
    if result.is_repaired:
        stress = Message(
            "summary.stress",
            "Live stress at the detail is {percent} % of the bare steel's, "
            "and a rise of 1 °C changes the stress by {change} MPa.",
            percent=number(100 * result.member.live_stress_factor),
            change=number(result.member.thermal_stress_mpa_per_c),
        )
        yield Message("topic.stress", "Stress"), stress
    why = Message(
        "summary.life-not-assessed",
        "Not assessed. A life needs [[loads]] and a detail.curve, or for a crack [[loads]] and weather in time.",
    )
    yield Message("topic.fatigue-life", "Fatigue life"), why


def _unlimited(steel: SteelResult) -> str | None:
    """Why the life is unlimited, or why it is not although the stress is under the limit. Otherwise None."""
    life = steel.with_thermal
    test = life.test
    if test.outcome != "passed":
        if test.limit_mpa is not None and test.range_mpa > test.limit_mpa:
            return None
        return Message(
            "summary.unlimited-not-proven",
            "Not proven for the steel, since {reason}. Damage counts from the first day.",
            reason=test.reason,
        )
    whole = plain(test.range_mpa, 3)
    live = plain(test.live_range_mpa, 3)
    thermal = plain(test.thermal_range_mpa, 3)
    if test.limit_mpa is None:
        return Message(
            "summary.crack-at-rest",
            "The steel's whole range of stress in a century, {whole} MPa ({live} live and {thermal} thermal), "
            "keeps the crack below its threshold.",
            whole=whole,
            live=live,
            thermal=thermal,
        )
    margin = 1 - test.range_mpa / test.limit_mpa if test.limit_mpa else 0
    return Message(
        "summary.under-limit",
        "The steel's whole range of stress in a century, {whole} MPa ({live} live and {thermal} thermal), "
        "is {margin} % under the limit of {limit} MPa. If it were exceeded, the design life would be {life}.",
        whole=whole,
        live=live,
        thermal=thermal,
        margin=number(100 * margin, 2),
        limit=plain(test.limit_mpa, 3),
        life=life_in_years(life.counted_years),
    )


def _repair_gain(steel: SteelResult) -> str | None:
    """The steel's design life with the repair and without it, or None if the bare life is not known."""
    if steel.bare is None:
        return None
    bare_years = steel.bare.years
    years = steel.with_thermal.years if steel.shorter_elsewhere_years is None else steel.shorter_elsewhere_years
    bare = life_in_years(bare_years)
    repaired = life_in_years(years)
    if bare == repaired:
        return Message(
            "summary.repair-no-change",
            "The steel's design life is {life} with the repair, and the same if the plate is lost.",
            life=bare,
        )
    if years is None or (bare_years is not None and years >= bare_years):
        change = Message("summary.repair-raises", "It raises the steel's design life to {life}.", life=repaired)
    elif bare_years is not None and years > _NEARLY_THE_SAME * bare_years:
        change = Message(
            "summary.repair-shortens-slightly", "It slightly shortens the steel's design life to {life}.", life=repaired
        )
    else:
        change = Message("summary.repair-shortens", "It SHORTENS the steel's design life to {life}.", life=repaired)
    return sentences(change, Message("summary.plate-lost", "If the plate is lost, it is {life}.", life=bare))


def scatter_log10(result: RunData) -> float:
    """The standard deviation of log10 of life that the scenario gives, or 0."""
    return result.scenario.get("detail", {}).get("scatter_log10") or 0.0


def life_basis(result: RunData) -> str:
    """Return the words that say which curve and which scatter the simulated lives rest on."""
    scatter = scatter_log10(result)
    if result.detail is None:
        ending = Message(
            "summary.basis-crack",
            "A life ends when the crack reaches its critical length; damage is the share of it used.",
        )
        if not scatter:
            return ending
        caution = Message(
            "summary.basis-crack-scatter",
            "Lives include scatter ({scatter} in log10 of life), so the median is not a design life.",
            scatter=plain(scatter),
        )
        return sentences(ending, caution)
    if scatter:
        return Message(
            "summary.basis-scatter",
            "Lives include S-N scatter ({scatter} in log10 N) about the mean curve, "
            "so the median is not a design life.",
            scatter=plain(scatter),
        )
    return Message(
        "summary.basis-design-curve",
        "Lives are on the design S-N curve, with no scatter in fatigue strength, "
        "so failure here means using up the design life.",
    )


def _of_member(result: RunData) -> Iterator[Topic]:
    """The member's own topics, with each "{key}" in their sentences replaced by that quantity."""
    years = result.monte_carlo.years if result.monte_carlo else 0
    shown = {item.key: wording.quantity(item, years) for item in result.member_sheet.quantities}
    for topic, text in result.member_sheet.findings.items():
        yield topic, _filled(text, shown)


def _filled(text: str, shown: dict[str, str]) -> str:
    """A sentence in the reader's language, in which each "{key}" is replaced by its text in `shown`."""
    return say(text).format_map({key: say(value) for key, value in shown.items()})
