"""What the first screen says of the bond."""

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
            (topic, _state(bond)),
            (Message("topic.debonding", "Sudden debonding"), _debonding(bond)),
            (Message("topic.plate-end", "Plate's end"), sentences(steps_sentence(bond), bonding_sentence(bond))),
        ]
    )


def peaks_a_year(case: BondCase) -> str:
    """The number of peaks over the fatigue threshold in the first year."""
    peaks = case.peaks_over_threshold_per_year
    if peaks < _FEWEST_PEAKS:
        return wording.NONE
    return plain(peaks, 3 if peaks >= 10 else 2)


def steps_sentence(bond: BondResult) -> Message | None:
    """How many steps the plate's end has and needs, or None where that is not the designer's to choose."""
    steps = bond.steps
    needed = bond.steps_needed
    length = plain(bond.step_mm)
    if steps is None:
        return None
    if needed is None:
        return Message(
            "summary.steps-not-enough",
            "Steps of {length} mm alone do not meet every check of the end. A thinner, wider plate helps.",
            length=length,
        )
    if needed == 1 and steps == 1:
        return Message("summary.square-end-enough", "A square end is enough.")
    if needed == 1:
        return Message("summary.square-end-would-do", "The end has {steps} steps; a square one would do.", steps=steps)
    if bond.outcome == "life":
        return _steps_for_threshold(steps, needed, length)
    return _steps_to_pass(steps, needed, length)


def _steps_for_threshold(steps: int, needed: int, length: str) -> Message:
    """The steps that an end has, against the two or more of `length` mm that keep it under the threshold."""
    if steps == needed:
        return Message(
            "summary.steps-fewest-for-threshold",
            "The end has {steps} steps of {length} mm, the fewest that it takes to stay under the threshold.",
            steps=steps,
            length=length,
        )
    if steps == 1:
        return Message(
            "summary.square-needs-steps-for-threshold",
            "The end is square; it takes {needed} steps of {length} mm to stay under the threshold.",
            needed=needed,
            length=length,
        )
    return Message(
        "summary.steps-for-threshold",
        "The end has {steps} steps; it takes {needed} steps of {length} mm to stay under the threshold.",
        steps=steps,
        needed=needed,
        length=length,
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
        "Within the range in which adhesive can be applied, the best steel temperature for bonding is "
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
    if bond.outcome == "not-established":
        no_life = Message(
            "summary.bond-no-life", "So it has no established life, which would take a curve from tests (bond.curve)."
        )
        return sentences(against_threshold, no_life)
    return against_threshold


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
            "For a well-made, dry joint its probability within {period} is {chance}, with temperature or without.",
            period=period,
            chance=chance,
        )
    else:
        probability = Message(
            "summary.debonding",
            "For a well-made, dry joint its probability within {period} is {chance}, "
            "and without temperature {without}.",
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
