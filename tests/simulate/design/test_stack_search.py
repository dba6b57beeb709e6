"""The search against every layout of a small room, on made-up verdicts of the same shape as the real one."""

import random
from itertools import product

import pytest

from simulate.design.layout import Layout, Room
from simulate.design.search import Outcome, StackSearch


def every_layout(room):
    widths = range(10, room.width_mm + 1, 10)
    tops = range(room.least_top_length_mm, room.length_mm + 1, 10)
    for plies in range(1, room.most_plies + 1):
        for steps in (steps for steps in range(1, plies + 1) if plies % steps == 0):
            for sizes in product(widths, tops, range(10, room.length_mm, 10) if steps > 1 else [10]):
                layout = Layout(plies, steps, *sizes)
                if layout.length_mm <= room.length_mm:
                    yield layout


def made_up_verdict(rng):
    """The steel needs a cross-section. The bond likes thin, long steps on a wide plate, and a long plate."""
    needed_mm, bond_limit, least_length_mm = rng.uniform(60, 350), rng.uniform(1.0, 2.5), rng.choice([0, 250, 330])

    def verdict(layout):
        steel_passes = layout.plies * layout.width_mm >= needed_mm
        crowding = 0 if layout.steps == 1 else 20 / layout.step_mm
        bond = (layout.plies / layout.steps + crowding) / (1 + layout.width_mm / 300)
        return Outcome(steel_passes and bond <= bond_limit and layout.length_mm >= least_length_mm, steel_passes)

    return verdict


@pytest.mark.parametrize("seed", range(25))
def test_the_search_finds_what_trying_every_layout_finds(seed):
    room = Room(width_mm=120, length_mm=400, least_top_length_mm=150, most_plies=6)
    verdict = made_up_verdict(random.Random(seed))
    passing = [layout for layout in every_layout(room) if verdict(layout).passes]
    search = StackSearch(room, verdict)
    search.find_fewest_plies()
    search.descend(100)
    search.refine(2000)
    assert search.is_exhausted
    if not passing:
        assert search.best is None
        return
    least_mm2 = min(layout.ply_area_mm2 for layout in passing)
    expected = min((layout.plies, layout.ply_area_mm2) for layout in passing if layout.ply_area_mm2 <= 1.02 * least_mm2)
    assert (search.best.plies, search.best.ply_area_mm2) == expected
    assert len(search.outcomes) < 700


def test_a_layouts_area_is_that_of_its_plies():
    """Two plies each of 1,000, 800 and 600 mm."""
    layout = Layout(plies=6, steps=3, width_mm=50, top_length_mm=600, step_mm=100)
    assert (layout.length_mm, layout.ply_area_mm2) == (1000, 2 * 50 * (1000 + 800 + 600))
