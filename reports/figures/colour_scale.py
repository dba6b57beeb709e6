"""Values as colours, from light to dark, so that they keep their order in grey print."""

from dataclasses import dataclass

import numpy as np

from reports import wording
from reports.figures.drawing import Drawing, box, wrapped

_COLOURS = ("#f6e33b", "#aad636", "#5cc466", "#2aa783", "#26878d", "#33668c", "#414284", "#440f5e")
_HEIGHT = 38


def _digits_to_tell_apart(values: list[float]) -> int:
    """The fewest significant digits, from 2 to 4, at which the values all read differently. 3 if none does."""
    for digits in (2, 3, 4):
        if len({wording.number(value, digits) for value in values}) == len(values):
            return digits
    return 3


@dataclass(frozen=True)
class ColourScale:
    """Eight steps of colour between two values."""

    low: float
    high: float
    low_is_dark: bool = False

    @property
    def _colours(self) -> tuple[str, ...]:
        return _COLOURS[::-1] if self.low_is_dark else _COLOURS

    def colour(self, value: float) -> str:
        """The colour of a value. One outside the scale gets that of the nearer end."""
        share = (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5
        return self._colours[int(np.clip(share * len(_COLOURS), 0, len(_COLOURS) - 1))]

    def add_below(self, drawing: Drawing, label: str) -> None:
        """Make the drawing taller, and draw the scale with its values and its label at the foot."""
        edges = np.linspace(0.15 * drawing.width, 0.9 * drawing.width, len(_COLOURS) + 1)
        top = drawing.height
        for left, right, colour in zip(edges, edges[1:], self._colours, strict=False):
            drawing.add(box(left, right, top, top + 8), fill=colour)
        values = np.linspace(self.low, self.high, len(edges))[::2].tolist()
        digits = _digits_to_tell_apart(values)
        for x, value in zip(edges[::2], values, strict=True):
            least_digits = 3 if value >= 100 else 0
            drawing.write(x, top + 15, wording.number(value, max(digits, least_digits)))
        drawing.write(edges.mean(), top + 28, wrapped(label, 54, 1))
        drawing.height += _HEIGHT
