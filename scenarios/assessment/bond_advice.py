"""Advice on the plate's end: its steps, its bonding temperature, and the flaw that it tolerates.

Each is found by asking the verdict. The bond's utilisation, which is quick to find, only chooses what to ask.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from scipy import optimize

from scenarios.assessment.bond.exposure import joint_of
from scenarios.assessment.judgement import Judgement, judge_with
from simulate.bond.advice import BestBonding, EndAdvice, Steps, StepsAdvice, TolerableFlaw
from simulate.bond.assessment import BondInService
from simulate.bond.inputs import LONGEST_FLAW_MM
from simulate.bond.stepped_end import LONGEST_STEP_MM, SteppedCfrp
from simulate.facts.questions import Answer
from simulate.members.base import BondedMember

# A new length of step is advised in whole multiples of this.
_STEP_UNIT_MM = 10
# A bonding temperature is advised only if the choice moves the utilisation by more than this share.
_WORTH_CHOOSING = 0.01


def _passes(as_written: Judgement, values: Answer) -> bool:
    """Whether the scenario with these dotted keys can be entered, and does not fail."""
    judgement = judge_with(as_written.prepared, values)
    return judgement is not None and not judgement.fails


def _last_that_passes(good: int, bad: int, passes: Callable[[int], bool]) -> int:
    """The whole number that passes next to one that does not, by halving between a good one and a bad one."""
    while abs(bad - good) > 1:
        middle = (good + bad) // 2
        if passes(middle):
            good = middle
        else:
            bad = middle
    return good


def _first_that_holds(most: int, holds: Callable[[int], bool]) -> int | None:
    """The least number from 1 to `most` for which something holds that then goes on holding; None if it never does.

    The number is doubled until it holds, because small numbers are likelier and cost less to try.
    """
    too_few = 0
    while too_few < most:
        number = min(max(2 * too_few, 1), most)
        if holds(number):
            return _last_that_passes(number, too_few, holds)
        too_few = number
    return None


def _stepped(steps: int, step_mm: float) -> Answer:
    return {"member.cfrp.steps": steps, "member.cfrp.step_mm": step_mm}


def _is_no_better(judgement: Judgement, before: Judgement) -> bool:
    """Whether some failure is no less than it was before the last change, so that going on would not mend it."""
    earlier_excess = {check.key: check.excess for check in before.checks}
    failed = [check for check in judgement.checks if not check.passes]
    return not failed or any(check.excess >= earlier_excess.get(check.key, 0.0) for check in failed)


def _fewest_steps(as_written: Judgement, bond: BondInService, step_mm: float, most: int) -> int | None:
    """The fewest steps of this length, up to `most`, with which the verdict does not fail; None if there are none."""

    def may_pass(steps: int) -> bool:
        joint = joint_of(as_written.prepared.with_values(_stepped(steps, step_mm)).loaded)
        assert joint is not None
        return bond.demand_ratio(replace(bond.checks, response=joint.response)) <= 1

    fewest = _first_that_holds(most, may_pass)
    if fewest is None:
        return None
    before = None
    for steps in range(fewest, most + 1):
        judgement = judge_with(as_written.prepared, _stepped(steps, step_mm))
        if judgement is None:
            return None
        if not judgement.fails:
            return steps
        if before is not None and _is_no_better(judgement, before):
            return None
        before = judgement
    return None


def _other_step_lengths_mm(bond: BondInService, cfrp: SteppedCfrp, plate_length_mm: float) -> Iterator[float]:
    """Lengths of step to try when no number of the given ones will do.

    A longer step lets each layer take up its force beyond any flaw. Shorter ones let more steps fit on the plate.
    """
    response = bond.checks.response
    long_enough_mm = response.stack.unbonded_mm + response.transfer_length_mm / 2
    longer_mm = min(_STEP_UNIT_MM * math.ceil(long_enough_mm / _STEP_UNIT_MM), LONGEST_STEP_MM)
    if longer_mm > cfrp.step_mm:
        yield longer_mm
    shorter_mm = _STEP_UNIT_MM * (cfrp.step_mm // (2 * _STEP_UNIT_MM))
    if shorter_mm and cfrp.most_steps(plate_length_mm) < cfrp.most_steps(None):
        yield shorter_mm


def _steps_advice(as_written: Judgement, bond: BondInService, member: BondedMember) -> StepsAdvice | None:
    """The steps that the end needs, or None if their number is not the designer's to choose."""
    cfrp = getattr(member, "cfrp", None)
    if not isinstance(cfrp, SteppedCfrp):
        return None
    given = Steps(cfrp.steps, cfrp.step_mm)
    length_mm = member.length_on_steel_mm
    most = cfrp.most_steps(length_mm)
    needed = _fewest_steps(as_written, bond, cfrp.step_mm, most)
    if needed is None and not as_written.fails:
        needed = cfrp.steps
    if needed is not None:
        return StepsAdvice(given, most, needed)
    for step_mm in _other_step_lengths_mm(bond, cfrp, length_mm):
        most_of_these = cfrp.model_copy(update={"step_mm": step_mm}).most_steps(length_mm)
        steps = _fewest_steps(as_written, bond, step_mm, most_of_these)
        if steps is not None:
            return StepsAdvice(given, most, None, Steps(steps, step_mm))
    return StepsAdvice(given, most, None)


def _starting_temperatures_c(allowed_c: Sequence[int], best_c: int, given_c: float) -> list[int]:
    """A few of the allowed bonding temperatures, of which one is likely to pass if any does."""
    nearest_given_c = min(allowed_c, key=lambda bonding_c: abs(bonding_c - given_c))
    spread_c = [allowed_c[round(share * (len(allowed_c) - 1))] for share in (0, 1, 0.5)]
    return list(dict.fromkeys([best_c, nearest_given_c, *spread_c]))


def _best_bonding(as_written: Judgement, bond: BondInService) -> BestBonding | None:
    """The whole degree that gives the lowest utilisation under repeated load, of those at which the verdict passes.

    It is None if none passes, or if the choice makes next to no difference.
    """
    checks = bond.checks
    utilisations = checks.utilisation_by_bonding_c() if bond.has_weather else {}
    if not utilisations or min(utilisations.values()) >= (1 - _WORTH_CHOOSING) * max(utilisations.values()):
        return None
    limit = 1.0 if bond.has_life else checks.strength.threshold
    allowed_c = [bonding_c for bonding_c, utilisation in utilisations.items() if utilisation <= limit]
    if not allowed_c:
        return None

    def passes(bonding_c: int) -> bool:
        return _passes(as_written, {"member.bonding_temperature_c": bonding_c})

    lowest_c = min(allowed_c, key=utilisations.__getitem__)
    for start_c in _starting_temperatures_c(allowed_c, lowest_c, checks.response.bonding_temperature_c):
        if passes(start_c):
            # The utilisation falls all the way to `lowest_c`, so the nearest to it that passes is the best.
            best_c = _last_that_passes(start_c, lowest_c, passes)
            return BestBonding(float(best_c), utilisations[best_c])
    return None


def _longest_flaw_by_utilisation_mm(bond: BondInService, longest_mm: int) -> int:
    """The longest flaw in whole millimetres, up to `longest_mm`, that the utilisation alone would allow."""

    @cache
    def excess(flaw_mm: float) -> float:
        return bond.demand_ratio(bond.checks.with_flaw(flaw_mm)) - 1

    # The utilisation peaks wherever the flaw reaches a step, and each such peak is higher than the last.
    steps_mm = [step_mm for step_mm in bond.checks.response.stack.steps_from_end_mm if step_mm < longest_mm]
    lengths_mm = [0.0, *steps_mm, float(longest_mm)]
    first_over = _first_that_holds(len(lengths_mm) - 1, lambda index: excess(lengths_mm[index]) > 0)
    if first_over is None:
        return longest_mm
    turning_mm = optimize.brentq(excess, lengths_mm[first_over - 1], lengths_mm[first_over], xtol=0.1)
    return math.floor(turning_mm)


def _tolerable_flaw(as_written: Judgement, bond: BondInService, member: BondedMember) -> TolerableFlaw | None:
    """The longest flaw in whole millimetres with which the verdict does not fail.

    It is None if the verdict fails with no flaw at all, and for a square end that is given none.
    """
    response = bond.checks.response
    if not response.stack.stepped_mm and not response.stack.unbonded_mm:
        return None

    def passes(flaw_mm: int) -> bool:
        return _passes(as_written, {"bond.flaw_mm": flaw_mm})

    passes_when_perfect = passes(0) if response.stack.unbonded_mm else not as_written.fails
    if not passes_when_perfect:
        return None
    longest_mm = int(min(response.longest_flaw_mm(member.length_on_steel_mm), LONGEST_FLAW_MM))
    flaw_mm = _longest_flaw_by_utilisation_mm(bond, longest_mm)
    if not passes(flaw_mm):
        flaw_mm = _last_that_passes(0, flaw_mm, passes)
    return TolerableFlaw(None if flaw_mm == LONGEST_FLAW_MM else float(flaw_mm))


def end_advice(as_written: Judgement) -> EndAdvice:
    """All the advice on the plate's end. The bond must have been assessed."""
    bond = as_written.bond
    member = as_written.prepared.scenario.member
    assert bond is not None
    assert isinstance(member, BondedMember)
    return EndAdvice(
        steps=_steps_advice(as_written, bond, member),
        bonding=_best_bonding(as_written, bond),
        flaw=_tolerable_flaw(as_written, bond, member),
        strength_margin=bond.strength_margin(as_written.prepared.scenario.required_life_years),
    )
