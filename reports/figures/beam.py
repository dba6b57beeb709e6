"""A beam from the side, with its supports and its detail, as the loads' influence line describes it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reports.figures.drawing import BLACK, GREY, VERMILION, Drawing, Pen
from reports.run_data import RunData
from reports.wording import plain
from simulate.facts.messages import Message

# A tabulated moment below this share of the largest counts as zero.
_ZERO_SHARE = 1e-3
# Shorter pieces of a line are its jumps, which are no part of its shape.
_SHORTEST_PIECE_M = 0.01
# The room in points that the length of a span needs to be written
_ROOM_FOR_TEXT = 26
_DIMENSION = Pen(GREY, 0.6)


@dataclass(frozen=True)
class Beam:
    """Positions are in m from the beam's left end."""

    length_m: float
    supports_m: list[float]
    # None where it is not known
    detail_m: float | None
    # Whether the detail is on the fibre that a sagging moment compresses
    detail_is_on_top: bool = False
    # Whether the supports and the detail were read from the shape of a line of moments
    is_inferred: bool = False


def _of_spans(line: dict[str, Any], *, detail_is_on_top: bool) -> Beam:
    supports_m = np.cumsum([0.0, *line["spans_m"]]).tolist()
    detail_m = line.get("position_m", supports_m[1] / 2)
    return Beam(supports_m[-1], supports_m, detail_m, detail_is_on_top)


def _zeros_m(positions_m: NDArray[np.float64], moments: NDArray[np.float64]) -> list[float]:
    """Return the positions in m where a line of moments touches or crosses zero.

    A stretch that stays at zero shows no support within it.
    """
    signs = np.sign(moments) * (np.abs(moments) > _ZERO_SHARE * np.abs(moments).max())
    padded = np.pad(signs, 1)
    is_beside_a_moment = (padded[:-2] != 0) | (padded[2:] != 0)
    zeros_m = positions_m[(signs == 0) & is_beside_a_moment].tolist()
    for index in np.flatnonzero(signs[:-1] * signs[1:] < 0):
        share = moments[index] / (moments[index] - moments[index + 1])
        zeros_m.append(positions_m[index] + share * (positions_m[index + 1] - positions_m[index]))
    return sorted(zeros_m)


def _of_moments(positions_m: NDArray[np.float64], moments: NDArray[np.float64], *, detail_is_on_top: bool) -> Beam:
    """The beam behind a line of sagging moments. It is zero at each support, and has a kink at the detail."""
    # A line that ends off zero, at a free end, was brought to zero by one more point.
    first = 1 if positions_m[1] - positions_m[0] < _SHORTEST_PIECE_M else 0
    stop = -1 if positions_m[-1] - positions_m[-2] < _SHORTEST_PIECE_M else None
    if len(positions_m[first:stop]) >= 2:
        positions_m = positions_m[first:stop]
        moments = moments[first:stop]
    positions_m = positions_m - positions_m[0]
    slopes = np.diff(moments) / np.maximum(np.diff(positions_m), _SHORTEST_PIECE_M)
    # At the detail the slope falls by 1. At an end that holds only where the beam is clamped there.
    falls = -np.diff(slopes, prepend=0.0, append=0.0)
    if len(slopes) > 1:
        falls[[0, -1]] = -np.inf
    else:
        falls = -np.abs(moments)
    detail_m = float(positions_m[np.argmax(falls)])
    return Beam(float(positions_m[-1]), _zeros_m(positions_m, moments), detail_m, detail_is_on_top, is_inferred=True)


def beam_of(result: RunData) -> Beam | None:
    """The beam of the first load that gives spans or a line of moments, or None if no load does."""
    sheets = result.worked.loads if result.worked else []
    for index, load in enumerate(result.scenario.get("loads", [])):
        line = load.get("influence_line", {})
        is_on_top = line.get("section_modulus_mm3", 0) < 0
        if "spans_m" in line:
            return _of_spans(line, detail_is_on_top=is_on_top)
        if "moments" in line:
            positions_m, moments = np.array(line["moments"], np.float64).T
            return _of_moments(positions_m, moments, detail_is_on_top=is_on_top)
        axles = sheets[index].axles if index < len(sheets) else None
        if axles is not None and "section_modulus_mm3" in line:
            # The line of a file, whose sign has been turned to make tension positive
            moments = -np.array(axles.ordinates) if is_on_top else np.array(axles.ordinates)
            return _of_moments(np.array(axles.positions_m), moments, detail_is_on_top=is_on_top)
    return None


@dataclass(frozen=True)
class BeamView:
    """Where a beam lies on a drawing, in points."""

    beam: Beam
    left: float
    right: float
    top: float
    bottom: float

    def x(self, position_m: float) -> float:
        return self.left + (self.right - self.left) * position_m / self.beam.length_m

    def add_supports(self, drawing: Drawing) -> None:
        """Add a triangle under each support, and the length of each span that has room for it."""
        supports_x = [self.x(position_m) for position_m in self.beam.supports_m]
        foot = self.bottom + 7
        drawing.add(*([(x, self.bottom), (x - 4, foot), (x + 4, foot)] for x in supports_x), fill=BLACK)
        ends_m = sorted({0.0, *self.beam.supports_m, self.beam.length_m})
        y = foot + 5
        ticks = [[(self.x(end_m), y - 3), (self.x(end_m), y + 3)] for end_m in ends_m]
        drawing.add([(self.left, y), (self.right, y)], *ticks, pen=_DIMENSION)
        for start_m, end_m in pairwise(ends_m):
            if self.x(end_m) - self.x(start_m) >= _ROOM_FOR_TEXT:
                drawing.write(self.x((start_m + end_m) / 2), y + 8, f"{plain(end_m - start_m, 3)} m")

    def add_detail(self, drawing: Drawing) -> None:
        """Mark the detail on its fibre, and write its position above the beam."""
        if self.beam.detail_m is None:
            return
        x = self.x(self.beam.detail_m)
        y = self.top if self.beam.detail_is_on_top else self.bottom
        drawing.add([(x, y), (x, self.top - 8)], pen=Pen(VERMILION, 0.7))
        drawing.add([(x - 4, y), (x, y - 4), (x + 4, y), (x, y + 4)], fill=VERMILION)
        text = Message("figure.detail-at", "Detail, at {position} m", position=plain(self.beam.detail_m, 3))
        text_x = min(max(x, self.left + 10), self.right - 10)
        drawing.write(text_x, self.top - 14, text)
