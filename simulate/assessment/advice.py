"""A value that a member would like to advise for one of its inputs. The verdict decides whether it may."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from simulate.facts.messages import Message
from simulate.facts.questions import Answer

# Advice is given to this many significant digits, so that it can be entered as it is printed.
DIGITS = 3
# A sizing tries the method's own answer, and then these multiples of it.
_LARGER_SIZES = (1.0, 1.15, 1.4, 2.0, 3.0)


@dataclass(frozen=True)
class Advice:
    """The search for the best value of one input with which the verdict does not fail."""

    # The name of the answer in results.json, and in a sentence
    figure_key: str
    subject: Message
    unit: str
    # The dotted key that the answer is entered as, and other keys that are entered with it
    input_key: str
    # The values to try, the best first. The answer may lie between two of them. A count is given as `int`.
    candidates: Sequence[float]
    entered_with: Answer = field(default_factory=dict)


def rounded(value: float, *, up: bool) -> float:
    """A value that is not negative, rounded up or down to the digits of advice."""
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - DIGITS + 1)
    steps = math.ceil(value / step) if up else math.floor(value / step)
    return float(f"{steps * step:.{DIGITS}g}")


def sizes_from(least: float) -> list[float]:
    """Sizes to try, from the least that a paper's method asks for."""
    return [rounded(least * multiple, up=True) for multiple in _LARGER_SIZES]


def counts_from(least: int, most: int) -> list[int]:
    """Numbers of plies to try, from the least that a paper's method asks for."""
    counts = {min(math.ceil(least * multiple), most) for multiple in _LARGER_SIZES}
    return sorted(counts)
