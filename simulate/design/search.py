"""The search for the least stack of one ply that passes. It knows a layout only by what the verdict says of it.

For a given number of plies and steps, a stack that passes is taken to pass also when it is wider, has longer steps or
has a longer top. A first round descends quickly to a good layout. A second round then rules out every smaller one, box
by box, for as long as its allowance of verdicts lasts.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from simulate.design.layout import GRID_MM, LONGEST_STEP_MM, Layout, Room

# Of layouts whose volumes are within this ratio, the one with the fewest plies wins.
SAME_VOLUME = 1.02
# The sizes that make a layout safer as they grow, in the order in which a descent shrinks them
_SIZES = ("width_mm", "top_length_mm", "step_mm")
# Lengths of step that a descent may start from
_FIRST_STEPS_MM = (150, 400, 50)
# More plies are not tried once so many numbers in a row have had no layout that passes.
_MOST_FRUITLESS = 3
# The first round stops shrinking a size when it could gain less than this share of the volume.
_ROUGH_SHARE = 0.004


class Outcome(NamedTuple):
    """What the verdict says of one layout."""

    passes: bool
    # Whether the steel would pass if the bond held. That takes a cross-section of CFRP, however it is stacked.
    steel_passes: bool


class _Box(NamedTuple):
    """All the layouts between two corners that have the same numbers of plies and steps."""

    least_area_mm2: int
    smallest: Layout
    largest: Layout


def _is_within(inner: Layout, outer: Layout) -> bool:
    """Whether two layouts have the same plies and steps, and the first is in no way larger."""
    if (inner.plies, inner.steps) != (outer.plies, outer.steps):
        return False
    return all(getattr(inner, size) <= getattr(outer, size) for size in _SIZES)


def _with(layout: Layout, size: str, value_mm: int) -> Layout:
    return layout._replace(**{size: value_mm})


def _middle_mm(low_mm: int, high_mm: int) -> int:
    """The point of the grid at or just below the middle."""
    return low_mm + GRID_MM * ((high_mm - low_mm) // (2 * GRID_MM))


@dataclass
class StackSearch:
    """Call `descend`, then `refine`, and read `best`."""

    room: Room
    ask_verdict: Callable[[Layout], Outcome]
    outcomes: dict[Layout, Outcome] = field(default_factory=dict)
    # A cross-section of at most so many ply widths, in mm, leaves the steel failing.
    _too_little_mm: int = 0
    _boxes: list[_Box] = field(default_factory=list)

    @property
    def best(self) -> Layout | None:
        """The passing layout with the least CFRP, or with fewer plies and nearly as little. None if none passed."""
        passing = [layout for layout, outcome in self.outcomes.items() if outcome.passes]
        if not passing:
            return None
        least_mm2 = min(layout.ply_area_mm2 for layout in passing)
        nearly_least = [layout for layout in passing if layout.ply_area_mm2 <= SAME_VOLUME * least_mm2]
        return min(nearly_least, key=lambda layout: (layout.plies, layout.ply_area_mm2, layout.steps))

    @property
    def is_exhausted(self) -> bool:
        """Whether every smaller layout has been ruled out."""
        return not any(box.least_area_mm2 < self._area_to_beat_mm2(box.smallest.plies) for box in self._boxes)

    def _outcome(self, layout: Layout) -> Outcome:
        if layout not in self.outcomes:
            self.outcomes[layout] = self.ask_verdict(layout)
        return self.outcomes[layout]

    def _passes(self, layout: Layout) -> bool:
        """Whether a layout passes. The verdict is not asked where a larger one has failed."""
        if any(not outcome.passes and _is_within(layout, tried) for tried, outcome in self.outcomes.items()):
            return False
        return self._outcome(layout).passes

    def _area_to_beat_mm2(self, plies: int) -> float:
        """The area of ply that a layout with so many plies must stay under, if it is to be the best."""
        bound_mm2 = float("inf")
        for layout, outcome in self.outcomes.items():
            if not outcome.passes:
                continue
            if layout.plies < plies:
                bound_mm2 = min(bound_mm2, layout.ply_area_mm2 / SAME_VOLUME)
            elif layout.plies > plies:
                bound_mm2 = min(bound_mm2, layout.ply_area_mm2 * SAME_VOLUME)
            else:
                bound_mm2 = min(bound_mm2, layout.ply_area_mm2)
        return bound_mm2

    def _whole_box(self, plies: int, steps: int) -> _Box | None:
        """All layouts with these plies and steps that the steel could pass with, or None if none fits the room."""
        least_width_mm = GRID_MM * (self._too_little_mm // (plies * GRID_MM) + 1)
        smallest = Layout(plies, steps, least_width_mm, self.room.least_top_length_mm, GRID_MM)
        longest_step_mm = LONGEST_STEP_MM if steps > 1 else GRID_MM
        largest = Layout(plies, steps, self.room.width_mm, self.room.length_mm, longest_step_mm)
        return self._box(smallest, largest)

    def _box(self, smallest: Layout, largest: Layout) -> _Box | None:
        """The box between two corners, without sizes that cannot fit the room or beat the best. None if it is empty."""
        to_beat_mm2 = self._area_to_beat_mm2(smallest.plies)

        def is_of_use(layout: Layout) -> bool:
            return layout.length_mm <= self.room.length_mm and layout.ply_area_mm2 < to_beat_mm2

        if not _is_within(smallest, largest) or not is_of_use(smallest):
            return None
        for size in _SIZES:
            of_use_mm = getattr(smallest, size)
            beyond_mm = getattr(largest, size) + GRID_MM
            while beyond_mm - of_use_mm > GRID_MM:
                middle_mm = _middle_mm(of_use_mm, beyond_mm)
                if is_of_use(_with(smallest, size, middle_mm)):
                    of_use_mm = middle_mm
                else:
                    beyond_mm = middle_mm
            largest = _with(largest, size, of_use_mm)
        return _Box(smallest.ply_area_mm2, smallest, largest)

    def _starts(self, box: _Box) -> list[Layout]:
        """Layouts of a box that are as wide and as long as it allows, with a few lengths of step."""
        largest = box.largest
        starts = []
        for step_mm in dict.fromkeys(min(step_mm, largest.step_mm) for step_mm in _FIRST_STEPS_MM):
            spare_mm = self.room.length_mm - 2 * (largest.steps - 1) * step_mm
            starts.append(largest._replace(step_mm=step_mm, top_length_mm=min(spare_mm, largest.top_length_mm)))
        return starts

    def _shrunk(self, passing: Layout, size: str, least_mm: int, rough_share: float = 0.0) -> Layout:
        """A passing layout with one size as small as still passes, and not under `least_mm`."""
        smallest = _with(passing, size, least_mm)
        if self._passes(smallest):
            return smallest
        failing = smallest
        while getattr(passing, size) - getattr(failing, size) > GRID_MM:
            if passing.ply_area_mm2 - failing.ply_area_mm2 < rough_share * passing.ply_area_mm2:
                break
            middle = _with(passing, size, _middle_mm(getattr(failing, size), getattr(passing, size)))
            if self._passes(middle):
                passing = middle
            else:
                failing = middle
        return passing

    def _tapered(self, passing: Layout) -> Layout:
        """A passing layout of the same whole length, whose steps are as long as still passes. That saves CFRP."""
        if passing.steps == 1:
            return passing
        length_mm = passing.length_mm
        step_count = 2 * (passing.steps - 1)
        longest_mm = min((length_mm - self.room.least_top_length_mm) // step_count, LONGEST_STEP_MM)
        beyond_mm = GRID_MM * (longest_mm // GRID_MM + 1)
        while beyond_mm - passing.step_mm > GRID_MM:
            step_mm = _middle_mm(passing.step_mm, beyond_mm)
            longer = passing._replace(step_mm=step_mm, top_length_mm=length_mm - step_count * step_mm)
            if passing.ply_area_mm2 - longer.ply_area_mm2 < _ROUGH_SHARE * passing.ply_area_mm2:
                break
            if self._passes(longer):
                passing = longer
            else:
                beyond_mm = step_mm
        return passing

    def _step_counts(self, plies: int) -> Iterator[int]:
        """The numbers of steps that divide so many plies equally, the most first."""
        return (steps for steps in range(plies, 0, -1) if plies % steps == 0)

    def _roomiest(self, plies: int) -> Layout | None:
        """The layout of so many plies that is best for the steel: as wide as the room, with the most steps."""
        for steps in self._step_counts(plies):
            box = self._whole_box(plies, steps)
            if box is not None:
                return self._starts(box)[0]
        return None

    def _fewest_plies(self) -> int | None:
        """The fewest plies with which the steel passes, or None. It also finds a cross-section that is too little."""

        def steel_passes(layout: Layout | None) -> bool:
            return layout is not None and self._outcome(layout).steel_passes

        too_few = 0
        enough = 1
        while not steel_passes(self._roomiest(enough)):
            if enough == self.room.most_plies:
                return None
            too_few = enough
            enough = min(2 * enough, self.room.most_plies)
        while enough - too_few > 1:
            plies = (too_few + enough) // 2
            if steel_passes(self._roomiest(plies)):
                enough = plies
            else:
                too_few = plies

        widest = self._roomiest(enough)
        assert widest is not None
        too_narrow_mm = GRID_MM * (too_few * self.room.width_mm // (enough * GRID_MM))
        wide_enough_mm = widest.width_mm
        while wide_enough_mm - too_narrow_mm > GRID_MM:
            width_mm = _middle_mm(too_narrow_mm, wide_enough_mm)
            if steel_passes(widest._replace(width_mm=width_mm)):
                wide_enough_mm = width_mm
            else:
                too_narrow_mm = width_mm
        self._too_little_mm = enough * too_narrow_mm
        return enough

    def _descend_in(self, box: _Box) -> bool:
        """Shrink a roomy layout of the box size by size, and return whether there was one that passes."""
        layout = next((start for start in self._starts(box) if self._passes(start)), None)
        if layout is None:
            return False
        for size in ("width_mm", "top_length_mm"):
            layout = self._shrunk(layout, size, getattr(box.smallest, size), _ROUGH_SHARE)
        tapered = self._tapered(layout)
        if tapered == layout:
            self._shrunk(layout, "step_mm", box.smallest.step_mm, _ROUGH_SHARE)
        return True

    def descend(self, most_verdicts: int) -> None:
        """The first round. It starts no further descent once it has a layout and has asked for so many verdicts."""
        fewest = self._fewest_plies()
        if fewest is None:
            return
        fruitless = 0
        for plies in range(fewest, self.room.most_plies + 1):
            boxes = [self._whole_box(plies, steps) for steps in self._step_counts(plies)]
            self._boxes += filter(None, boxes)
            if fruitless >= _MOST_FRUITLESS:
                continue
            fruitless += 1
            for steps in self._step_counts(plies):
                box = self._whole_box(plies, steps)
                if box is None or (self.best is not None and len(self.outcomes) >= most_verdicts):
                    continue
                if self._descend_in(box):
                    fruitless = 0
                elif fruitless == 0:
                    # Fewer steps load the bond more.
                    break
        heapq.heapify(self._boxes)

    def refine(self, most_verdicts: int) -> None:
        """The second round, until every smaller layout is ruled out or so many verdicts have been asked for in all."""
        while self._boxes and len(self.outcomes) < most_verdicts:
            waiting = heapq.heappop(self._boxes)
            box = self._box(waiting.smallest, waiting.largest)
            if box is None:
                continue
            for smallest, largest in self._what_is_left_of(box):
                part = self._box(smallest, largest)
                if part is not None:
                    heapq.heappush(self._boxes, part)

    def _what_is_left_of(self, box: _Box) -> list[tuple[Layout, Layout]]:
        """Look into a box, and return the corners of its parts that may still hold a better layout."""
        _, smallest, largest = box
        if largest.length_mm > self.room.length_mm:
            return _halves(smallest, largest, "step_mm")
        if not self._passes(largest):
            return []
        for size in _SIZES:
            # Whatever passes is at least as large in this size as the least that passes with the others at their most.
            least = self._shrunk(largest, size, getattr(smallest, size))
            smallest = _with(smallest, size, getattr(least, size))
        if smallest.ply_area_mm2 >= self._area_to_beat_mm2(smallest.plies) or self._passes(smallest):
            return []
        costliest = max(_SIZES, key=lambda size: _with(smallest, size, getattr(largest, size)).ply_area_mm2)
        return _halves(smallest, largest, costliest)


def _halves(smallest: Layout, largest: Layout, size: str) -> list[tuple[Layout, Layout]]:
    """The corners of the two halves of a box, which is cut across one size."""
    middle_mm = _middle_mm(getattr(smallest, size), getattr(largest, size))
    return [(smallest, _with(largest, size, middle_mm)), (_with(smallest, size, middle_mm + GRID_MM), largest)]
