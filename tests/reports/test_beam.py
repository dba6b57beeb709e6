"""The beam that the first page draws from the loads' influence line."""

import numpy as np
import pytest

import scenarios
from reports.figures.beam import beam_of
from reports.figures.member import sketch
from simulate.traffic.axles.influence import moment_line

MODULUS = {"section_modulus_mm3": 4e7}


def preview(line):
    load = {"type": "trucks", "vehicles": "FLM4:local", "per_day": 10, "influence_line": line}
    return scenarios.preview(scenarios.from_dict({"member": {"type": "plain"}, "loads": [load]}))


def test_spans_give_the_supports_and_the_detail():
    result = preview({"spans_m": [30, 40, 30], "position_m": 30, "section_modulus_mm3": -4e7})
    beam = beam_of(result)
    assert (beam.supports_m, beam.detail_m, beam.detail_is_on_top) == ([0, 30, 70, 100], 30, True)
    assert [label.text for label in sketch(result, 175).labels].count("30 m") == 2


@pytest.mark.parametrize(("spans_m", "detail_m"), [((20,), 7), ((30, 40, 30), 12), ((30, 40, 30), 70)])
def test_a_line_of_moments_shows_the_beam_that_it_came_from(spans_m, detail_m):
    line = moment_line(spans_m, detail_m)
    beam = beam_of(preview(MODULUS | {"moments": np.column_stack([line.positions_m, line.ordinates]).tolist()}))
    assert beam.supports_m == pytest.approx(np.cumsum([0, *spans_m]))
    assert beam.detail_m == detail_m


def test_a_free_end_has_no_support():
    beam = beam_of(preview(MODULUS | {"moments": [[0, 0], [10, 5], [20, 0], [25, -2.5]]}))
    assert (beam.length_m, beam.supports_m, beam.detail_m) == (25, [0, 20], 10)


def test_a_line_of_stress_tells_of_no_beam():
    assert beam_of(preview({"points": [[0, 0], [10, 0.1], [20, 0]]})) is None
