"""Influence lines that the user gives as moments, with a section modulus, or as forces, with an area."""

import pytest

import scenarios
from tests.facts import refused

TRIANGLE = [[0, 0], [10, 5], [20, 0]]
FORCES = [[0, 0], [10, 0.9], [30, 0]]


def run(line):
    vehicles = [{"axle_loads_kn": [200], "spacings_m": [], "share": 1}]
    load = {"type": "trucks", "vehicles": vehicles, "per_day": 1, "dynamic_factor": 1, "influence_line": line}
    return scenarios.run(scenarios.from_dict({"member": {"type": "plain"}, "loads": [load]}))


def test_moments_give_the_stress_of_beam_theory():
    result = run({"moments": TRIANGLE, "section_modulus_mm3": 2e7})
    # P L / 4 W
    assert result.loads[0].equivalent_range_mpa == pytest.approx(200e3 * 20e3 / 4 / 2e7, rel=1e-3)
    assert result.worked.loads[0].axles.unit == "kN m"


def test_a_negative_modulus_turns_sagging_into_compression():
    member = run({"moments": TRIANGLE, "section_modulus_mm3": -2e7}).member
    assert member.peak_stress_mpa == 0
    assert member.least_stress_mpa <= -50


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ({"moments": TRIANGLE}, "influence.moments-need-modulus"),
        ({"points": TRIANGLE, "section_modulus_mm3": 2e7}, "influence.points-give-stress"),
        ({"moments": TRIANGLE, "section_modulus_mm3": 0.02}, "influence.modulus-too-small"),
        ({"moments": TRIANGLE, "section_modulus_mm3": 2e7, "position_m": 10}, "influence.keys-without-spans"),
        ({"moments": [[0, 0], [10, 5000], [20, 0]], "section_modulus_mm3": 2e7}, "influence.largest-moment"),
    ],
)
def test_a_line_that_cannot_be_one_of_moments_is_refused(line, cause):
    with refused(cause):
        run(line)


def test_an_axial_force_over_the_area_is_the_stress():
    result = run({"forces": FORCES, "area_mm2": 6000})
    assert result.loads[0].equivalent_range_mpa == pytest.approx(0.9 * 200e3 / 6000, rel=1e-3)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ({"forces": FORCES}, "influence.forces-need-area"),
        ({"points": FORCES, "area_mm2": 6000}, "influence.area-without-forces"),
        ({"forces": FORCES, "area_mm2": 6000, "section_modulus_mm3": 2e7}, "influence.forces-with-modulus"),
        ({"forces": FORCES, "points": FORCES, "area_mm2": 6000}, "influence.one-kind"),
    ],
)
def test_forces_go_with_an_area_and_nothing_else(line, cause):
    with refused(cause):
        run(line)
