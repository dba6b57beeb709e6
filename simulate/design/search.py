"""The search for the least stack of one ply that passes. It knows a layout only by what the verdict says of it.

For a given number of plies and steps, a stack that passes is taken to pass also when it is wider, has longer steps or
has a longer top. A first round descends quickly to a good layout, and tries its shape with other numbers of plies. A
second round then rules out every smaller one, box by box, for as long as its allowance of verdicts lasts.
"""

import heapq
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from simulate.design.layout import GRID_MM, LONGEST_STEP_MM, Layout, Room
from simulate.design.moves import just_under, shrinking, tapering, with_size

# Of layouts whose volumes are within this ratio, the one with the fewest plies wins.
SAME_VOLUME = 1.02
# The sizes that make a layout safer as they grow, in the order in which a descent shrinks them
_SIZES = ("width_mm", "top_length_mm", "step_mm")
# Lengths of step that a descent may start from
_FIRST_STEPS_MM = (150, 400, 50, 20)
# More plies are not tried once so many numbers in a row have had no layout that passes.
_MOST_FRUITLESS = 3
# The first round stops shrinking a size when it could gain less than this share of the volume.
_ROUGH_SHARE = 0.004
# A layout that is thought to be near the least is first tried with this share less CFRP.
_NEAR_SHARE = 0.008
# The shares of what longer steps gain that a descent takes from the top. The rest makes the whole stack longer.
_TOP_SHARES = (1.0, 0.62)
# The best shape is tried with other plies at these ratios to its length, until so many tries in a row are in vain.
_LENGTH_RATIOS = (1.0, 1.1)
_MOST_RESHAPED_IN_VAIN = 4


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


def _middle_mm(low_mm: int, high_mm: int) -> int:
    """The point of the grid at or just below the middle."""
    return low_mm + GRID_MM * ((high_mm - low_mm) // (2 * GRID_MM))


@dataclass
class StackSearch:
    """Call `find_fewest_plies`, `descend` and `refine` in turn, and read `best`."""

    room: Room
    ask_verdict: Callable[[Layout], Outcome]
    outcomes: dict[Layout, Outcome] = field(default_factory=dict)
    # A stack of at most this length leaves bare steel that fails, whatever its plies.
    too_short_mm: int = 0
    _fewest: int | None = None
    _passing: list[Layout] = field(default_factory=list)
    # By the numbers of plies and steps
    _failing: dict[tuple[int, int], list[Layout]] = field(default_factory=lambda: defaultdict(list))
    # A cross-section of at most so many ply widths, in mm, leaves the steel failing.
    _too_little_mm: int = 0
    _boxes: list[_Box] = field(default_factory=list)

    @property
    def best(self) -> Layout | None:
        """The passing layout with the least CFRP, or with fewer plies and nearly as little. None if none passed."""
        passing = self._passing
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
            if self.outcomes[layout].passes:
                self._passing.append(layout)
            else:
                self._failing[layout.plies, layout.steps].append(layout)
        return self.outcomes[layout]

    def _must_fail(self, layout: Layout) -> bool:
        """Whether a layout is too short, or a larger one has failed."""
        if layout.length_mm <= self.too_short_mm:
            return True
        return any(_is_within(layout, failed) for failed in self._failing[layout.plies, layout.steps])

    def _passes(self, layout: Layout) -> bool:
        """Whether a layout passes. The verdict is not asked where it must fail."""
        return not self._must_fail(layout) and self._outcome(layout).passes

    def _area_to_beat_mm2(self, plies: int) -> float:
        """The area of ply that a layout with so many plies must stay under, if it is to be the best."""
        bound_mm2 = float("inf")
        for layout in self._passing:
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
                if is_of_use(with_size(smallest, size, middle_mm)):
                    of_use_mm = middle_mm
                else:
                    beyond_mm = middle_mm
            largest = with_size(largest, size, of_use_mm)
        # The mean length of the plies is halfway between those of the longest and of the top.
        least_mean_mm = (self.too_short_mm + smallest.top_length_mm) // 2
        least_area_mm2 = max(smallest.ply_area_mm2, smallest.plies * smallest.width_mm * least_mean_mm)
        if least_area_mm2 >= to_beat_mm2 or largest.length_mm <= self.too_short_mm:
            return None
        return _Box(least_area_mm2, smallest, largest)

    def _starts(self, box: _Box) -> list[Layout]:
        """Layouts of a box that are as wide and as long as it allows, with a few lengths of step."""
        largest = box.largest
        starts = []
        for step_mm in dict.fromkeys(min(step_mm, largest.step_mm) for step_mm in _FIRST_STEPS_MM):
            spare_mm = self.room.length_mm - 2 * (largest.steps - 1) * step_mm
            starts.append(largest._replace(step_mm=step_mm, top_length_mm=min(spare_mm, largest.top_length_mm)))
        return starts

    def _furthest(self, passing: Layout, line: list[Layout], rough_share: float, *, is_near: bool = False) -> Layout:
        """The last layout that passes on a line of ever smaller ones, or `passing`, from which the line starts.

        The far end is tried first, unless the answer `is_near`. A gain under `rough_share` of the area is not sought.
        """
        line = [passing, *line]
        good = 0
        bad = bisect_left(line, True, lo=1, key=self._must_fail)
        trial = bad - 1
        if is_near:
            nearby_mm2 = (1 - _NEAR_SHARE) * passing.ply_area_mm2
            trial = min(bisect_left(line, True, lo=1, key=lambda layout: layout.ply_area_mm2 < nearby_mm2), trial)
        while bad - good > 1:
            if line[good].ply_area_mm2 - line[bad - 1].ply_area_mm2 < rough_share * line[good].ply_area_mm2:
                break
            if self._passes(line[trial]):
                good = trial
            else:
                bad = trial
            trial = (good + bad) // 2
            if is_near and good:
                trial = min(trial, 3 * good)
        return line[good]

    def _shrunk(self, passing: Layout, size: str, least_mm: int) -> Layout:
        """A passing layout with one size as small as still passes, and not under `least_mm`."""

        def fails(value_mm: int) -> bool:
            return not self._passes(with_size(passing, size, value_mm))

        if not fails(least_mm):
            return with_size(passing, size, least_mm)
        values_mm = range(getattr(passing, size), least_mm, -GRID_MM)
        first_failing = bisect_left(values_mm, True, lo=1, key=fails)
        return with_size(passing, size, values_mm[first_failing - 1])

    def _descend_from(self, layout: Layout, smallest: Layout, *, is_near: bool) -> None:
        """Shrink a passing layout size by size, not below `smallest`, and then taper it or shorten its steps."""
        for size in ("width_mm", "top_length_mm"):
            line = shrinking(layout, size, getattr(smallest, size))
            layout = self._furthest(layout, line, _ROUGH_SHARE, is_near=is_near)
        untapered = layout
        for top_share in _TOP_SHARES:
            layout = self._furthest(layout, tapering(layout, self.room, top_share), _ROUGH_SHARE, is_near=is_near)
            is_near = True
        if layout == untapered:
            self._furthest(layout, shrinking(layout, "step_mm", smallest.step_mm), _ROUGH_SHARE)

    def _step_counts(self, plies: int) -> Iterator[int]:
        """The numbers of steps that divide so many plies equally, the most first."""
        return (steps for steps in range(plies, 0, -1) if plies % steps == 0)

    def _roomiest(self, plies: int) -> Layout | None:
        """The layout of so many plies that fills the room, with the most steps. None if none fits."""
        for steps in self._step_counts(plies):
            box = self._whole_box(plies, steps)
            if box is not None:
                return self._starts(box)[0]
        return None

    def _square(self, plies: int) -> Layout:
        """The layout of so many plies that fills the room, with square ends."""
        return Layout(plies, 1, self.room.width_mm, self.room.length_mm, GRID_MM)

    def _steel_passes(self, layout: Layout | None) -> bool:
        return layout is not None and self._outcome(layout).steel_passes

    def find_fewest_plies(self) -> None:
        """Find the fewest plies with which the steel passes, if any do, and a cross-section that is too little."""
        # Square ends have no weaker steel under steps, and are by far the quickest to judge.
        self._bound_cross_section(self._square)
        # One layout with steps confirms the bound, since a thick square end might be refused.
        too_few = self.room.most_plies if self._fewest is None else self._fewest - 1
        too_little = self._roomiest(too_few) if too_few else None
        if self._fewest is not None and self._too_little_mm > too_few * self.room.width_mm:
            stepped = self._roomiest(self._fewest)
            narrow_mm = self._too_little_mm // self._fewest
            too_little = None if stepped is None else stepped._replace(width_mm=narrow_mm)
        if self._steel_passes(too_little):
            self._too_little_mm = 0
            self._bound_cross_section(self._roomiest)

    def _bound_cross_section(self, filling_room: Callable[[int], Layout | None]) -> None:
        """Find the fewest plies and the width that is too little, among layouts of one kind."""
        too_few = 0
        enough = 1
        while not self._steel_passes(filling_room(enough)):
            if enough == self.room.most_plies:
                return
            too_few = enough
            enough = min(2 * enough, self.room.most_plies)
        while enough - too_few > 1:
            plies = (too_few + enough) // 2
            if self._steel_passes(filling_room(plies)):
                enough = plies
            else:
                too_few = plies

        widest = filling_room(enough)
        assert widest is not None
        too_narrow_mm = GRID_MM * (too_few * self.room.width_mm // (enough * GRID_MM))
        wide_enough_mm = widest.width_mm
        while wide_enough_mm - too_narrow_mm > GRID_MM:
            width_mm = _middle_mm(too_narrow_mm, wide_enough_mm)
            if self._steel_passes(widest._replace(width_mm=width_mm)):
                wide_enough_mm = width_mm
            else:
                too_narrow_mm = width_mm
        self._too_little_mm = enough * too_narrow_mm
        self._fewest = enough

    def _descend_in(self, box: _Box) -> bool:
        """Shrink a roomy layout of the box size by size, and return whether there was one that passes."""
        layout = next((start for start in self._starts(box) if self._passes(start)), None)
        if layout is None:
            return False
        self._descend_from(layout, box.smallest, is_near=False)
        return True

    def _reshape_in(self, box: _Box, best: Layout) -> bool:
        """Try the best layout's cross-section and length in another box, and return whether that beats it."""
        plies = box.smallest.plies
        # The best width is rounded up, so a little less may do.
        width_mm = GRID_MM * math.ceil(best.plies * (best.width_mm - GRID_MM / 2) / (plies * GRID_MM))
        smallest = box.smallest._replace(width_mm=max(width_mm, box.smallest.width_mm))
        for ratio in _LENGTH_RATIOS:
            layout = just_under(smallest, self._area_to_beat_mm2(plies), ratio * best.length_mm)
            if layout is None or layout.length_mm > self.room.length_mm or layout.width_mm > self.room.width_mm:
                continue
            if self._passes(layout):
                self._descend_from(layout, box.smallest, is_near=True)
                return True
        return False

    def _reshape(self, most_verdicts: int) -> None:
        """Try the shape of the best layout with ever more plies, each with a step of its own."""
        assert self.best is not None
        in_vain = 0
        for plies in range(self.best.plies + 1, self.room.most_plies + 1):
            if in_vain == _MOST_RESHAPED_IN_VAIN or len(self.outcomes) >= most_verdicts:
                return
            box = self._whole_box(plies, plies)
            in_vain += 1
            if box is not None and self._reshape_in(box, self.best):
                in_vain = 0

    def descend(self, most_verdicts: int) -> None:
        """The first round. It starts no further descent once it has a layout and has asked for so many verdicts."""
        if self._fewest is None:
            return
        fruitless = 0
        is_reshaped = False
        for plies in range(self._fewest, self.room.most_plies + 1):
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
                if self.best is not None and not is_reshaped:
                    self._reshape(most_verdicts)
                    is_reshaped = True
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
            smallest = with_size(smallest, size, getattr(least, size))
        if smallest.ply_area_mm2 >= self._area_to_beat_mm2(smallest.plies) or self._passes(smallest):
            return []
        costliest = max(_SIZES, key=lambda size: with_size(smallest, size, getattr(largest, size)).ply_area_mm2)
        return _halves(smallest, largest, costliest)


def _halves(smallest: Layout, largest: Layout, size: str) -> list[tuple[Layout, Layout]]:
    """The corners of the two halves of a box, which is cut across one size."""
    middle_mm = _middle_mm(getattr(smallest, size), getattr(largest, size))
    return [(smallest, with_size(largest, size, middle_mm)), (with_size(smallest, size, middle_mm + GRID_MM), largest)]
