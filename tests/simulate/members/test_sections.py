import math

import numpy as np
import pytest

from simulate.assessment.sections import Part, outlines, polygon_section, rectangle, transformed_section

ANGLE = [(0, 0), (50, 0), (50, 4), (4, 4), (4, 50), (0, 50)]


@pytest.mark.parametrize("direction", [1, -1])
def test_triangle_in_either_direction(direction):
    section = polygon_section([(0, 0), (6, 0), (0, 9)][::direction])
    assert (section.axial_n, section.centroid_x_mm, section.centroid_y_mm) == pytest.approx((27, 2, 3))
    assert section.rigidity_nmm2 == pytest.approx(6 * 9**3 / 36)
    assert section.lateral_rigidity_nmm2 == pytest.approx(9 * 6**3 / 36)
    assert section.product_nmm2 == pytest.approx(-(6**2) * 9**2 / 72)


def test_thin_plate_far_from_the_origin():
    assert polygon_section(rectangle(100, 0.1, 1e5)).rigidity_nmm2 == pytest.approx(100 * 0.1**3 / 12)


def test_transformed_section_by_hand():
    parts = [
        Part("steel", rectangle(10, 20, 0), 200),
        Part("adhesive", rectangle(10, 1, -1)),
        Part("cfrp", rectangle(10, 2, -3), 400),
    ]
    section = transformed_section(parts)
    assert section.centroid_y_mm == pytest.approx(8)
    assert section.rigidity_nmm2 == pytest.approx(40_000 * (400 / 12 + 2**2) + 8000 * (4 / 12 + 10**2))
    assert [outline.material for outline in outlines(parts)] == ["steel", "adhesive", "cfrp"]


def test_weak_rigidity_does_not_depend_on_how_the_section_is_turned():
    for turn in np.random.default_rng(1).uniform(0, 2 * math.pi, 10):
        cos, sin = math.cos(turn), math.sin(turn)
        turned = [(cos * x - sin * y + 70, sin * x + cos * y) for x, y in ANGLE]
        assert polygon_section(turned, 205_000).weak_rigidity_nmm2 == pytest.approx(7.69e9, rel=5e-4)


def test_strain_from_an_eccentric_force_is_in_equilibrium():
    section = polygon_section(ANGLE, 1000)
    x, y = np.meshgrid(*[np.arange(0.05, 50, 0.1)] * 2)
    inside = (x < 4) | (y < 4)
    x, y = x[inside], y[inside]
    forces = 1000 * 0.01 * section.strain(500, (30, -3), (x, y))
    assert (forces.sum(), forces @ x, forces @ y) == pytest.approx((500, 500 * 30, 500 * -3), rel=1e-3)
