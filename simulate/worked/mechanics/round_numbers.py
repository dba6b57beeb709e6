"""Round widths for the classes and periods of a table."""

import math


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 and 5 times a power of ten that cuts `span` into at most so many parts."""
    power = 10.0 ** math.floor(math.log10(span / most))
    steps = (power * multiple for multiple in (1, 2, 5, 10))
    return next(step for step in steps if step * most >= span)
