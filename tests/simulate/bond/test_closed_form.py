import numpy as np
import pytest
from scipy.integrate import solve_bvp

from simulate.bond.mechanics.closed_form import Adherend, EndLoading, Joint, principal_stress_mpa
from simulate.inputs.materials import Adhesive

GLUE = Adhesive(thickness_mm=1, modulus_mpa=3000, shear_modulus_mpa=1100)
DEEP = Joint(Adherend(2e5 * 40_000, 2e5 * 4e9, 650), Adherend.plate(200, 4, 450_000), 200, GLUE)
SHALLOW = Joint(Adherend(205e3 * 4678, 205e3 * 7.21e7, 150), Adherend.plate(100, 2, 450_000), 100, GLUE)
WARM = EndLoading(mismatch_strain=30 * 12e-6)
# 30 N/mm on a 4 m span, with the plate ending 200 mm from the supports
UNIFORM = EndLoading(30 * 200 * 3800 / 2, 30 * 1800, 30)


@pytest.mark.parametrize(
    ("joint", "loading", "shear", "peel"),
    [
        (DEEP, EndLoading(200e3 * 300, 200e3), 2.188, 1.065),
        (DEEP, WARM, 14.405, 6.881),
        (SHALLOW, UNIFORM, 3.674, 1.541),
        (SHALLOW, WARM, 10.198, 4.169),
        (SHALLOW, UNIFORM + WARM, 13.873, 5.709),
        (SHALLOW, UNIFORM * 2, 7.348, 3.081),
    ],
)
def test_independent_values_at_the_end(joint, loading, shear, peel):
    assert joint.stresses_mpa(loading) == pytest.approx((shear, peel), abs=6e-4)


def coupled_solution(joint, loading, half_length):
    """Beam, adhesive and plate solved together, with no term dropped."""
    beam, plate, glue, width = joint.beam, joint.plate, joint.adhesive, joint.width_mm

    def slopes(x, state):
        force, shear, plate_moment, plate_shear, peel, peel_slope = state
        total = loading.moment_nmm + loading.shear_n * x - loading.uniform_n_per_mm * x**2 / 2
        lever = beam.face_mm + plate.face_mm + glue.thickness_mm
        beam_curvature = (total - width * (plate_moment + force * lever)) / beam.rigidity_nmm2
        plate_curvature = width * plate_moment / plate.rigidity_nmm2
        slip = width * force * (1 / plate.axial_n + 1 / beam.axial_n) - loading.mismatch_strain
        slip -= plate.face_mm * plate_curvature + beam.face_mm * beam_curvature
        return [
            shear,
            glue.shear_modulus_mpa / glue.thickness_mm * slip,
            plate_shear - shear * plate.face_mm,
            peel,
            peel_slope,
            glue.modulus_mpa / glue.thickness_mm * (beam_curvature - plate_curvature),
        ]

    x = half_length * np.linspace(0, 1, 300) ** 3
    found = solve_bvp(
        slopes, lambda end, middle: [*end[[0, 2, 3]], *middle[[1, 3, 5]]], x, np.zeros((6, x.size)), tol=1e-4
    )
    assert found.success
    return found.sol


@pytest.mark.parametrize("loading", [UNIFORM, WARM])
@pytest.mark.parametrize("joint", [DEEP, SHALLOW])
def test_close_to_the_coupled_equations_along_the_plate(joint, loading):
    x = np.linspace(0, 300, 301)
    _, shear, _, _, peel, _ = coupled_solution(joint, loading, 1800)(x)
    ours = joint.stresses_mpa(loading, x)
    assert ours[0] == pytest.approx(shear, abs=0.05 * shear[0])
    assert ours[1] == pytest.approx(peel, abs=0.05 * peel[0])
    assert ours[0][0] > shear[0]


def test_published_form_of_the_shear_with_a_load_near_the_end():
    """Schnerch and others, Eq. 1, as printed: usable while the hyperbolic functions stay small."""
    load, a, b, x = 200e3, 300, 340, np.linspace(0, 300, 61)
    k1, k2 = 2e5 * 4e9, 450e3 * 200 * 4**3 / 12
    lam = np.sqrt(1100 * 200 * (652 * 653 / (k1 + k2) + 1 / 8e9 + 1 / 3.6e8))
    m1, k = 1100 / lam**2 * 652 / (k1 + k2), lam * (b - a)
    b2 = 1100 / lam * (-12e-6 * 30 - 650 / k1 * load * a)
    b1, b3 = -b2 - m1 * load * np.exp(-k), -b2 + m1 * load * np.sinh(k)
    printed = np.where(
        x <= b - a,
        b1 * np.cosh(lam * x) + b2 * np.sinh(lam * x) + m1 * load,
        b3 * np.cosh(lam * x) - b3 * np.sinh(lam * x),
    )
    loading = EndLoading(load * a, load, point_loads=((b - a, load),)) + WARM
    assert DEEP.stresses_mpa(loading, x)[0] == pytest.approx(printed, rel=1e-7)


def test_no_overflow_on_a_long_span():
    loading = EndLoading(6e7, 2e5, point_loads=((60_000, 2e5),))
    with np.errstate(over="raise", invalid="raise"):
        shear, peel = DEEP.stresses_mpa(loading, [0, 30_000, 90_000])
    flow = 2e5 * 3.6e8 * 652 / (8e14 * (1 + 3.6e8 / 8e9) + 3.6e8 * 652**2)  # V Q / I
    assert shear == pytest.approx([2.188, flow / 200, 0], rel=1e-3)
    assert peel[1:] == pytest.approx([0, 0])


def test_principal_stress_is_the_larger_eigenvalue():
    for shear, peel in np.random.default_rng(2).normal(0, 10, (20, 2)):
        largest = np.linalg.eigvalsh([[0, shear], [shear, peel]])[-1]
        assert principal_stress_mpa(shear, peel) == pytest.approx(largest)
