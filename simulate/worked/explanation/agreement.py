"""Sets a table's own sum beside the damage that gave the life. The two are found apart, so they can disagree."""

import math
from collections.abc import Sequence

from simulate.assessment.step_recorder import Working
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.results.worked import Step
from simulate.worked.explanation.design_life import ReferenceYear

_RATIO_SYMBOL = "r_sum"
_TOLERANCE = 0.01
_AGREE = Message("worked.sums-agree", "The two agree within {percent:g} %.", percent=100 * _TOLERANCE)
_DISAGREE = Message(
    "worked.sums-disagree",
    "The worked calculation's own sum of damage differs from the damage that gave the life, by more than "
    "{percent:g} %. Do not rely on the life until the difference is explained.",
    percent=100 * _TOLERANCE,
)


def _agrees(ratio: float | None) -> bool:
    """Whether a ratio of two sums is near enough to 1. None stands for an infinite one."""
    return ratio is not None and abs(ratio - 1) <= _TOLERANCE


def explain_agreement(working: Working, year: ReferenceYear) -> None:
    """Write the year's damage as the life's calculation found it, and the ratio of the worked sum to it."""
    worked_damage = working.value(year.symbol)
    if not worked_damage and not year.damage:
        return
    label = Message("worked.damage-used", "The same damage, as it was used for the life")
    source = Message("worked.source-damage-used", "Summed cycle by cycle, without the table")
    working.step("D_used", label, "", year.damage, "", source)
    ratio = math.inf
    formula = ""
    if year.damage:
        ratio = worked_damage / year.damage
        formula = f"{year.symbol} / D_used"
    label = Message("worked.sum-ratio", "The worked sum over the damage used")
    working.step(_RATIO_SYMBOL, label, formula, ratio, "", _AGREE if _agrees(ratio) else _DISAGREE)


def agreement_findings(steps: Sequence[Step]) -> Findings:
    """A warning if any worked sum among these steps disagrees with the damage that gave the life."""
    findings = Findings()
    if not all(_agrees(step.result) for step in steps if step.symbol == _RATIO_SYMBOL):
        findings.warn(_DISAGREE)
    return findings
