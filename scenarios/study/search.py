"""The search along one axis for a value whose score reaches a target. The score need not be monotonic."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

_SCAN_POINTS = 9
# The answer is found to this share of itself, and given to this many digits.
_TOLERANCE = 0.002
_DIGITS = 4
_PEAK_STEPS = 5


@dataclass
class Search:
    """A scan of the whole range, then bisection. If no point of the scan is enough, its best is refined first."""

    # Gives the score of a value. Higher is better.
    score_of: Callable[[float], float]
    target: float
    whole_numbers: bool
    # By each value that has been tried
    scores: dict[float, float] = field(default_factory=dict)

    def meets(self, value: float) -> bool:
        """Return whether a value that has been tried reaches the target."""
        return self.scores[value] >= self.target

    @property
    def best(self) -> float:
        """The value with the highest score so far, or the least of several that tie."""
        return max(sorted(self.scores), key=self.scores.__getitem__)

    @property
    def all_meet(self) -> bool:
        """Whether every value tried so far reaches the target."""
        return all(self.meets(value) for value in self.scores)

    def scan(self, low: float, high: float) -> None:
        """Try evenly spaced values from `low` to `high`. While none is enough, try halfway to the best's neighbours."""
        self._try(low)
        for value in np.linspace(low, high, _SCAN_POINTS)[1:-1]:
            self._try_between(low, high, value)
        self._try(high)
        for _ in range(_PEAK_STEPS):
            best = self.best
            if self.meets(best):
                break
            values = sorted(self.scores)
            index = values.index(best)
            for neighbour in values[max(index - 1, 0) : index + 2]:
                self._try_between(best, neighbour, (best + neighbour) / 2)

    def edge(self, greatest: bool) -> float:
        """Return the least, or the greatest, value that meets the target, by bisection. A tried value must meet it."""
        values = sorted(self.scores, reverse=greatest)
        first_index = next(index for index, value in enumerate(values) if self.meets(value))
        meeting = values[first_index]
        missing = values[max(first_index - 1, 0)]
        # An answer near 0 cannot be found to a share of itself.
        finest_gap = _TOLERANCE * abs(meeting - missing) / 10
        while abs(meeting - missing) > max(_TOLERANCE * abs(meeting), finest_gap):
            middle = self._try_between(meeting, missing, (meeting + missing) / 2)
            if middle is None:
                break
            if self.meets(middle):
                meeting = middle
            else:
                missing = middle
        return meeting

    def _try(self, value: float) -> None:
        if value not in self.scores:
            self.scores[value] = self.score_of(value)

    def _try_between(self, one_end: float, other_end: float, value: float) -> float | None:
        """Round the value, try it and return it. Returns None if it no longer lies strictly between the two ends."""
        rounded = round(value) if self.whole_numbers else float(f"{value:.{_DIGITS}g}")
        if not min(one_end, other_end) < rounded < max(one_end, other_end):
            return None
        self._try(rounded)
        return rounded
