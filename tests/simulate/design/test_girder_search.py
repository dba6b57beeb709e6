"""The search for a stack, on made-up verdicts that are quick enough to try every layout."""

from itertools import product

import pytest

from simulate.design.layout import Layout, Room
from simulate.design.moves import just_under, tapering
from simulate.design.search import Outcome, StackSearch


def girder_verdict(span_mm, needed_mm, bare_share):
    """A parabola of moment, of which the bare steel takes `bare_share` and `needed_mm` of ply width the rest."""

    def carries(length_mm, width_mm):
        moment = 1 - (length_mm / span_mm) ** 2
        return moment <= bare_share + (1 - bare_share) * width_mm / needed_mm

    def outcome(layout):
        per_step = layout.plies // layout.steps
        lengths_mm = [layout.length_mm - 2 * step * layout.step_mm for step in range(layout.steps)] + [0]
        steel = all(carries(length_mm, step * per_step * layout.width_mm) for step, length_mm in enumerate(lengths_mm))
        bond = per_step <= 2 and (layout.steps == 1 or layout.step_mm >= 20 * per_step)
        return Outcome(steel and bond, steel)

    too_short_mm = max(length_mm for length_mm in range(0, span_mm, 10) if not carries(length_mm, 0))
    return outcome, too_short_mm


def searched(room, outcome, too_short_mm, descent, most):
    search = StackSearch(room, outcome)
    search.find_fewest_plies()
    search.too_short_mm = too_short_mm
    search.descend(descent)
    search.refine(most)
    return search


@pytest.mark.parametrize(("needed_mm", "bare_share"), [(35, 0.8), (70, 0.6), (115, 0.7), (150, 0.3)])
def test_a_small_girders_search_equals_the_best_of_every_layout(needed_mm, bare_share):
    room = Room(width_mm=40, length_mm=580, least_top_length_mm=10, most_plies=6)
    outcome, too_short_mm = girder_verdict(600, needed_mm, bare_share)
    passing = []
    for plies, steps, width_mm, top_mm in product(range(1, 7), range(1, 7), range(10, 41, 10), range(10, 581, 10)):
        if plies % steps == 0:
            layouts = (Layout(plies, steps, width_mm, top_mm, step_mm) for step_mm in range(10, 291, 10))
            passing += [layout for layout in layouts if layout.length_mm <= 580 and outcome(layout).passes]
    least_mm2 = min(layout.ply_area_mm2 for layout in passing)
    nearly_least = [layout for layout in passing if layout.ply_area_mm2 <= 1.02 * least_mm2]
    expected = min((layout.plies, layout.ply_area_mm2) for layout in nearly_least)
    search = searched(room, outcome, too_short_mm, 40, 10_000)
    assert (search.best.plies, search.best.ply_area_mm2) == expected
    assert search.is_exhausted


@pytest.mark.parametrize(("needed_mm", "bare_share"), [(500, 0.8), (1000, 0.7), (2200, 0.75)])
def test_few_verdicts_taper_a_long_girders_stack_nearly_as_its_moment_falls(needed_mm, bare_share):
    """CFRP that followed the parabola would have two thirds of the area of a square block. Equal steps need more."""
    room = Room(width_mm=380, length_mm=19_400, least_top_length_mm=10, most_plies=30)
    outcome, too_short_mm = girder_verdict(20_000, needed_mm, bare_share)
    search = searched(room, outcome, too_short_mm, 42, 60)
    assert 2 / 3 < search.best.ply_area_mm2 / (needed_mm * too_short_mm) < 0.85
    assert len(search.outcomes) < 90


def test_moves_stay_on_the_grid_and_in_the_room_and_save_cfrp():
    room = Room(width_mm=300, length_mm=3000, least_top_length_mm=500, most_plies=8)
    start = Layout(plies=4, steps=4, width_mm=200, top_length_mm=2000, step_mm=100)
    line = tapering(start, room, 0.62)
    areas_mm2 = [layout.ply_area_mm2 for layout in [start, *line]]
    assert len(line) > 5
    assert areas_mm2 == sorted(areas_mm2, reverse=True)
    assert all(layout.length_mm <= 3000 and layout.top_length_mm % 10 == 0 for layout in line)
    under = just_under(Layout(4, 4, 200, 500, 10), start.ply_area_mm2, start.length_mm)
    assert under == Layout(4, 4, 200, 1960, 110)
