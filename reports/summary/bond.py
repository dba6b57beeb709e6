"""What the first screen says of the bond."""

import math

from reports import wording
from reports.summary.topics import Topic, with_text
from reports.wording import life_in_years, plain, sentences
from simulate.facts.messages import Message
from simulate.results.bond import BondCase, BondResult

# Fewer peaks a year than this are as good as none.
_FEWEST_PEAKS = 1e-6
# Fewer than this are not worth a sentence on the first screen.
_FEWEST_PEAKS_TOLD = 0.01


def bond_findings(bond: BondResult | None) -> list[Topic]:
    """The topics on the bond, with their sentences."""
    if bond is None:
        return []
    topic = Message("topic.bond", "Bond")
    if not bond.assessed:
        return [
            (topic, Message("summary.bond-not-assessed", "The bond was not assessed, as {reason}.", reason=bond.reason))
        ]
    return with_text(
        [
            (topic, sentences(_state(bond), margin_sentence(bond))),
            (Message("topic.debonding", "Sudden debonding"), _debonding(bond)),
            (Message("topic.plate-end", "Plate's end"), end_sentences(bond)),
        ]
    )


def peaks_a_year(case: BondCase) -> str:
    """The number of peaks over the fatigue threshold in the first year."""
    peaks = case.peaks_over_threshold_per_year
    if peaks < _FEWEST_PEAKS:
        return wording.NONE
    return plain(peaks, 3 if peaks >= 10 else 2)


def end_sentences(bond: BondResult) -> str:
    """The advice on the plate's end: its steps, the flaw that it tolerates, and its bonding temperature."""
    return sentences(steps_sentence(bond), flaw_sentence(bond), bonding_sentence(bond))


def steps_sentence(bond: BondResult) -> Message | None:
    """How many steps the plate's end has and needs, or None where that is not the designer's to choose."""
    steps = bond.steps
    needed = bond.steps_needed
    length = plain(bond.step_mm)
    if steps is None:
        return None
    if needed is None:
        return _no_steps_pass(bond, length)
    if needed == 1 and steps == 1:
        return Message("summary.square-end-passes", "With the inputs as given, a square end passes.")
    if needed == 1:
        return Message(
            "summary.square-end-would-pass",
            "The end has {steps} steps. With the inputs as given, a square one would pass.",
            steps=steps,
        )
    return _steps_to_pass(steps, needed, length)


def _no_steps_pass(bond: BondResult, length: str) -> Message:
    """Return the sentence that no number of steps of `length` mm passes, and that says what would."""
    if bond.other_steps_needed is not None:
        return Message(
            "summary.steps-of-other-length",
            "No number of steps of {length} mm passes, but {steps} steps of {other_length} mm do.",
            length=length,
            steps=bond.other_steps_needed,
            other_length=plain(bond.other_step_mm),
        )
    if bond.most_steps is None or bond.strength_margin is None or bond.strength_margin >= 0:
        return Message(
            "summary.steps-do-not-mend", "No number of steps of {length} mm passes every check.", length=length
        )
    return Message(
        "summary.steps-not-enough",
        "No number of steps of {length} mm, up to the {most} that can be laid, passes every check. "
        "A thinner, wider plate or a tougher epoxy helps the bond.",
        length=length,
        most=bond.most_steps,
    )


def flaw_sentence(bond: BondResult) -> Message | None:
    """The flaw that an inspection must find, or None if there is none to give."""
    if bond.tolerates_any_flaw:
        return Message("summary.any-flaw", "It passes even if the steps are unbonded, as long as the rest is bonded.")
    if bond.tolerable_flaw_mm is None:
        return None
    if bond.tolerable_flaw_mm == 0:
        return Message("summary.no-flaw", "It fails with as little as 1 mm unbonded, which no inspection can rule out.")
    return Message(
        "summary.tolerable-flaw",
        "It passes with up to {flaw_mm:,.0f} mm unbonded at an end, so an inspection must find any longer flaw.",
        flaw_mm=bond.tolerable_flaw_mm,
    )


def margin_sentence(bond: BondResult) -> Message | None:
    """How much of its strength the joint can lose, or how much more it needs. A stored result may not say."""
    if bond.strength_margin is None:
        return None
    # Both are rounded to the safe side.
    percent = math.floor(100 * bond.strength_margin)
    if percent < 0:
        return Message(
            "summary.strength-lacking",
            "The joint has no strength to spare: it needs {percent:,} % more to pass.",
            percent=-percent,
        )
    return Message(
        "summary.strength-margin", "The joint can lose {percent} % of its strength and still pass.", percent=percent
    )


def _rare_peaks(bond: BondResult) -> Message | None:
    """Return the sentence that peaks rarer than the yearly one rule out an unlimited life, or None if they do not."""
    if not bond.has_rare_peaks:
        return None
    return Message(
        "summary.bond-rare-peaks",
        "That is the yearly peak. About {peaks} rarer peaks will pass the threshold in 100 years.",
        peaks=plain(bond.peaks_over_threshold_in_100_years, 2),
    )


def _steps_to_pass(steps: int, needed: int, length: str) -> Message:
    """The steps that an end has, against the two or more of `length` mm with which it passes."""
    if steps == needed:
        return Message(
            "summary.steps-fewest-to-pass",
            "The end has {steps} steps of {length} mm, the fewest that it takes to pass.",
            steps=steps,
            length=length,
        )
    if steps == 1:
        return Message(
            "summary.square-needs-steps-to-pass",
            "The end is square; it takes {needed} steps of {length} mm to pass.",
            needed=needed,
            length=length,
        )
    return Message(
        "summary.steps-to-pass",
        "The end has {steps} steps; it takes {needed} steps of {length} mm to pass.",
        steps=steps,
        needed=needed,
        length=length,
    )


def bonding_sentence(bond: BondResult) -> Message | None:
    """The best temperature for bonding, or None if none was sought."""
    if bond.best_bonding_temperature_c is None:
        return None
    return Message(
        "summary.best-bonding",
        "Of the steel temperatures at which adhesive can be applied and every check passes, the best for bonding is "
        "{temperature} °C. It gives the bond a utilisation of {utilisation}.",
        temperature=plain(bond.best_bonding_temperature_c),
        utilisation=plain(bond.best_bonding_use, 2),
    )


def _state(bond: BondResult) -> str:
    """The bond's utilisation against its fatigue threshold, and the life that follows from it."""
    against_threshold = _against_threshold(bond)
    if bond.outcome == "life":
        life = life_in_years(bond.design_life_years)
        return sentences(
            against_threshold, Message("summary.bond-life", "On your curve its design life is {life}.", life=life)
        )
    if bond.use is not None and bond.use > 1:
        comes_off = Message(
            "summary.bond-comes-off",
            "In the worst state its utilisation is {utilisation}, so it could come off at once and has no established "
            "life.",
            utilisation=plain(bond.use, 3),
        )
        return sentences(against_threshold, comes_off)
    if bond.outcome == "not-established":
        no_life = Message(
            "summary.bond-no-life", "So it has no established life, which would take a curve from tests (bond.curve)."
        )
        return sentences(against_threshold, no_life)
    return sentences(against_threshold, _rare_peaks(bond))


def _against_threshold(bond: BondResult) -> Message:
    """The utilisation under repeated load, with digits enough to show on which side of the threshold it lies."""
    assert bond.fatigue_use is not None
    assert bond.threshold is not None
    digits = 2 if abs(bond.fatigue_use - bond.threshold) > 0.01 else 4
    utilisation = plain(bond.fatigue_use, digits)
    threshold = plain(bond.threshold)
    if bond.fatigue_use > bond.threshold:
        return Message(
            "summary.bond-over-threshold",
            "Under repeated load, with the steel at {steel_c:z.0f} °C, its utilisation reaches {utilisation}, "
            "which is over the fatigue threshold of {threshold}.",
            steel_c=bond.worst_temperature_c,
            utilisation=utilisation,
            threshold=threshold,
        )
    return Message(
        "summary.bond-under-threshold",
        "Under repeated load, with the steel at {steel_c:z.0f} °C, its utilisation reaches {utilisation}, "
        "which is under the fatigue threshold of {threshold}.",
        steel_c=bond.worst_temperature_c,
        utilisation=utilisation,
        threshold=threshold,
    )


def _debonding(bond: BondResult) -> str | None:
    """The probability of sudden debonding with temperature and without, or None if there is no weather."""
    warm = bond.with_thermal
    steady = bond.without_thermal
    if warm is None or steady is None or bond.years is None:
        return None
    period = wording.whole_years(bond.years)
    chance = wording.probability(warm.failure_probability)
    without = wording.probability(steady.failure_probability)
    if chance == without:
        probability = Message(
            "summary.debonding-alike",
            "For a well-made joint its probability within {period} is {chance}, with temperature or without.",
            period=period,
            chance=chance,
        )
    else:
        probability = Message(
            "summary.debonding",
            "For a well-made joint its probability within {period} is {chance}, and without temperature {without}.",
            period=period,
            chance=chance,
            without=without,
        )
    if max(warm.peaks_over_threshold_per_year, steady.peaks_over_threshold_per_year) < _FEWEST_PEAKS_TOLD:
        return probability
    peaks = Message(
        "summary.bond-peaks",
        "Peaks a year over the threshold: {peaks}; without temperature, {without}.",
        peaks=peaks_a_year(warm),
        without=peaks_a_year(steady),
    )
    return sentences(probability, peaks)
