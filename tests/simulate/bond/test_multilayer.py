"""The solver works in forces and exponentials; the finite elements here work in displacements."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import spsolve

from simulate.assessment.charts import chart_data
from simulate.bond.mechanics.closed_form import Adherend, EndLoading, Joint
from simulate.bond.mechanics.multilayer import solve
from simulate.bond.mechanics.peak_stresses import peaks
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack, composite_stresses
from simulate.inputs.materials import Adhesive

STEEL = Beam.plate(50, 4.5, 200_000, 11.7e-6)
MIXED = Action(temperature_change_c=25, force_n=8000, moment_nmm=9000, shear_n=40)


def cfrp(thickness_mm, length_mm=200, width_mm=50):
    return Ply(width_mm, thickness_mm, length_mm, 140_000, 0.7e-6, Glue(width_mm, 0.3, 2500, 919))


def aluminium(thickness_mm, length_mm=200, width_mm=50):
    return Ply(width_mm, thickness_mm, length_mm, 70_000, 22.7e-6, Glue(width_mm, 0.5, 2500, 919))


def hermite(s, h):
    """Cubic shape functions with their first and second derivatives."""
    return (
        np.array([1 - 3 * s**2 + 2 * s**3, h * (s - 2 * s**2 + s**3), 3 * s**2 - 2 * s**3, h * (s**3 - s**2)]),
        np.array([6 * (s**2 - s) / h, 1 - 4 * s + 3 * s**2, 6 * (s - s**2) / h, 3 * s**2 - 2 * s]),
        np.array([(12 * s - 6) / h**2, (6 * s - 4) / h, (6 - 12 * s) / h**2, (6 * s - 2) / h]),
    )


def finite_elements(stack, action, h=0.5):
    """Half the length as cubic beams on springs. Gives the glue lines and mid-length stresses."""
    beam, plies = stack.beam, stack.plies
    counts = [round(ply.length_mm / 2 / h) for ply in plies]
    counts = [max(counts), *counts]
    starts = np.cumsum([0, *(4 * (count + 1) for count in counts)])  # u, u', v, v' at each node

    def dofs(part, count):
        return starts[part] + 4 * np.arange(count)[:, None] + [0, 1, 4, 5, 2, 3, 6, 7]

    points, weights = np.polynomial.legendre.leggauss(4)
    gauss = list(zip((points + 1) / 2, weights * h / 2, strict=True))
    zero = np.zeros(4)
    blocks, load = [], np.zeros(starts[-1])
    inertias = [beam.second_moment_mm4, *(ply.width_mm * ply.thickness_mm**3 / 12 for ply in plies)]
    for part, (solid, inertia) in enumerate(zip((beam, *plies), inertias, strict=True)):
        stiffness = np.zeros((8, 8))
        for s, weight in gauss:
            _, slope, bend = hermite(s, h)
            stiffness[:4, :4] += weight * solid.modulus_mpa * solid.area_mm2 * np.outer(slope, slope)
            stiffness[4:, 4:] += weight * solid.modulus_mpa * inertia * np.outer(bend, bend)
        blocks.append((dofs(part, counts[part]), stiffness))
        free_strain = solid.expansion_per_c * action.temperature_change_c
        load[starts[part + 1] - 4] += solid.modulus_mpa * solid.area_mm2 * free_strain
    end_moment = action.moment_nmm - action.shear_n * counts[0] * h
    load[starts[1] - np.array([4, 2, 1])] += action.force_n, -action.shear_n, -end_moment

    def glue_line(line, s):
        """Degrees of freedom, and the rows that turn them into shear and peel."""
        ply, side = plies[line], 1 if line < len(stack.front) else -1
        under = 0 if line in (0, len(stack.front)) else line
        under_mm = plies[line - 1].thickness_mm / 2 if under else beam.front_mm if side > 0 else beam.back_mm
        glue = ply.glue
        arms = side * (np.array([ply.thickness_mm / 2, under_mm]) + glue.thickness_mm / 2)
        value, slope, _ = hermite(s, h)
        slip = np.r_[value, arms[0] * slope, -value, arms[1] * slope]
        opening = side * np.r_[zero, value, zero, -value]
        both = np.hstack([dofs(line + 1, counts[line + 1]), dofs(under, counts[line + 1])])
        return (both, slip * glue.shear_modulus_mpa / glue.thickness_mm, opening * glue.modulus_mpa / glue.thickness_mm)

    for line, ply in enumerate(plies):
        glue, stiffness = ply.glue, np.zeros((16, 16))
        for s, weight in gauss:
            both, shear, peel = glue_line(line, s)
            energy = np.outer(shear, shear) / glue.shear_modulus_mpa + np.outer(peel, peel) / glue.modulus_mpa
            stiffness += weight * glue.width_mm * glue.thickness_mm * energy
        blocks.append((both, stiffness))

    matrix = sum(
        sparse.coo_array(
            (np.tile(k.ravel(), len(at)), (np.repeat(at, len(k), axis=1).ravel(), np.tile(at, len(k)).ravel())),
            shape=(starts[-1], starts[-1]),
        ).tocsc()
        for at, k in blocks
    )
    free = np.setdiff1d(np.arange(starts[-1]), [2, *starts[:-1], *(starts[:-1] + 3)])
    moved = np.zeros(starts[-1])
    moved[free] = spsolve(matrix[free][:, free], load[free])

    lines = []
    for line in range(len(plies)):
        both, shear, peel = glue_line(line, 1.0)
        lines.append((h * np.arange(1, len(both) + 1), moved[both] @ shear, moved[both] @ peel))
    _, slope, bend = hermite(0.0, h)
    faces_mm = [beam.front_mm, *(ply.thickness_mm / 2 for ply in plies)]
    at_mid_length = [
        solid.modulus_mpa
        * (
            moved[dofs(part, 1)[0]] @ np.r_[slope, -face_mm * bend]
            - solid.expansion_per_c * action.temperature_change_c
        )
        for part, (solid, face_mm) in enumerate(zip((beam, *plies), faces_mm, strict=True))
    ]
    return lines, at_mid_length


def random_stack(seed):
    rng = np.random.default_rng(seed)

    def face(count):
        lengths_mm = np.sort(2 * rng.integers(5, 60, count))[::-1]
        widths_mm = np.sort(rng.uniform(15, 50, count))[::-1]
        return tuple(
            rng.choice([cfrp, aluminium])(rng.uniform(0.8, 3), float(length_mm), width_mm)
            for length_mm, width_mm in zip(lengths_mm, widths_mm, strict=True)
        )

    return Stack(STEEL, face(rng.integers(1, 4)), face(rng.integers(0, 3)))


STACKS = {
    "two CFRP": Stack(STEEL, (cfrp(1), cfrp(1))),
    "unequal widths": Stack(STEEL, (cfrp(2, width_mm=30), aluminium(2, width_mm=20))),
    "both faces alike": Stack(STEEL, (cfrp(1), aluminium(2)), (cfrp(1), aluminium(2))),
    "stepped": Stack(STEEL, (cfrp(1), aluminium(1, 180), cfrp(1, 150)), (aluminium(3, 160),)),
    "short": Stack(STEEL, (cfrp(2, 12), aluminium(2, 8))),
    "off-centre beam": Stack(Beam(200_000, 900, 60_000, 6, 18, 12e-6), (cfrp(2),), (aluminium(2, 120),)),
} | {f"random {seed}": random_stack(seed) for seed in range(6)}


@pytest.mark.parametrize("stack", STACKS.values(), ids=STACKS)
def test_agrees_with_independent_finite_elements(stack):
    (profile,) = solve(stack, [MIXED])
    lines, at_mid_length = finite_elements(stack, MIXED, h=0.25)
    assert profile.parts.front_mpa[:, 0] == pytest.approx(at_mid_length, abs=0.05)
    found = peaks([profile])
    for line, (x_mm, shear_mpa, peel_mpa) in enumerate(lines):
        stations_mm, on = np.unique(profile.x_mm[profile.x_mm <= x_mm[-1]], return_index=True)
        for ours, theirs in ((profile.shear_mpa, shear_mpa), (profile.peel_mpa, peel_mpa)):
            along = CubicSpline(stations_mm, ours[line, on])(x_mm)
            assert along == pytest.approx(theirs, abs=0.005 * np.abs(theirs).max())
            assert along[-1] == pytest.approx(theirs[-1], rel=1e-3, abs=1e-3)
        assert found.shear_mpa[line] == pytest.approx(np.abs(shear_mpa).max(), rel=0.005)


def test_51_stepped_layers_agree_with_independent_finite_elements():
    stack = Stack(STEEL, tuple(cfrp(0.4, 80 - 8 * (layer // 10)) for layer in range(51)))
    (profile,) = solve(stack, [MIXED])
    lines, _ = finite_elements(stack, MIXED)
    for line, (x_mm, shear_mpa, peel_mpa) in enumerate(lines):
        end = np.searchsorted(profile.x_mm, x_mm[-1])
        assert profile.shear_mpa[line, end] == pytest.approx(shear_mpa[-1], rel=0.005, abs=0.005)
        assert profile.peel_mpa[line, end] == pytest.approx(peel_mpa[-1], rel=0.005, abs=0.005)


@pytest.mark.parametrize("stack", STACKS.values(), ids=STACKS)
def test_is_in_equilibrium(stack):
    (profile,) = solve(stack, [MIXED])
    x_mm, parts = profile.x_mm, profile.parts
    forces_n = parts.centre_mpa * stack.areas_mm2[:, None]
    own_nmm = (parts.front_mpa - parts.centre_mpa) * (stack.second_moments_mm4 / stack.faces_mm[0])[:, None]
    assert forces_n.sum(axis=0) == pytest.approx(MIXED.force_n)
    assert own_nmm.sum(axis=0) + stack.centres_mm @ forces_n == pytest.approx(MIXED.moment_nmm - MIXED.shear_n * x_mm)
    # The first glue line delivers the whole force of the front plies, and no net peel.
    flow = profile.shear_mpa[0] * stack.front[0].glue.width_mm
    carried_n = forces_n[1 : 1 + len(stack.front), 0].sum()
    assert -np.trapezoid(flow, x_mm) == pytest.approx(carried_n, abs=0.005 * np.trapezoid(abs(flow), x_mm))
    peel_mpa = profile.peel_mpa[0]
    assert abs(np.trapezoid(peel_mpa, x_mm)) < 0.01 * np.trapezoid(abs(peel_mpa), x_mm)


@pytest.mark.parametrize(("layers", "step_mm", "both"), [(1, 0, False), (3, 20, True), (51, 0, True), (51, 5, False)])
def test_a_20_m_plate_meets_composite_theory_and_has_the_ends_of_a_2_m_one(layers, step_mm, both):
    action = replace(MIXED, shear_n=0)
    found = []
    for length_mm in (20_000, 2000):
        plies = tuple(cfrp(0.434, length_mm - 2 * step_mm * layer) for layer in range(layers))
        stack = Stack(STEEL, plies, plies if both else ())
        (profile,) = solve(stack, [action])
        found.append(peaks([profile]))
        if length_mm == 20_000:
            plane = composite_stresses(stack, action)
            assert profile.parts.front_mpa[:, 0] == pytest.approx(plane.front_mpa, abs=1e-6)
            assert profile.parts.back_mpa[:, 0] == pytest.approx(plane.back_mpa, abs=1e-6)
    assert np.isfinite(found[0].principal_mpa).all()
    assert found[0].shear_mpa == pytest.approx(found[1].shear_mpa, rel=0.005)


DEEP_BEAM = Beam(200_000, 40_000, 4e9, 650, 650, 12e-6)
DEEP_CASES = {
    "point load": (Action(moment_nmm=200e3 * 5300, shear_n=200e3), EndLoading(200e3 * 300, 200e3), 2.188, 1.065),
    "temperature": (Action(temperature_change_c=30), EndLoading(mismatch_strain=30 * 12e-6), 14.405, 6.881),
}


def deep_beam_end(glue, action):
    (profile,) = solve(Stack(DEEP_BEAM, (Ply(200, 4, 10_000, 450_000, 0, glue),)), [action])
    return -profile.shear_mpa[0, -1], profile.peel_mpa[0, -1]


@pytest.mark.parametrize(("action", "loading", "shear_mpa", "peel_mpa"), DEEP_CASES.values(), ids=DEEP_CASES)
def test_meets_the_closed_form_on_a_deep_beam(action, loading, shear_mpa, peel_mpa):
    joint = Joint(Adherend(8e9, 8e14, 650), Adherend.plate(200, 4, 450_000), 200, Adhesive())
    closed_form = [float(stress_mpa) for stress_mpa in joint.stresses_mpa(loading)]
    assert closed_form == pytest.approx([shear_mpa, peel_mpa], rel=1e-3)
    # The closed form lets the shear act on the plate's face. So does a glue line with the same springs
    # and no depth.
    depthless = Glue(200, 1e-6, 3000e-6, 1100e-6)
    assert deep_beam_end(depthless, action) == pytest.approx(closed_form, rel=0.05)


def test_the_depth_of_the_glue_line_raises_peel_on_the_deep_beam():
    glue, action = Glue(200, 1, 3000, 1100), Action(temperature_change_c=30)
    lines, _ = finite_elements(Stack(DEEP_BEAM, (Ply(200, 4, 1200, 450_000, 0, glue),)), action, h=4)
    _, shear_mpa, peel_mpa = lines[0]
    ours = deep_beam_end(glue, action)
    assert ours == pytest.approx((-shear_mpa[-1], peel_mpa[-1]), rel=0.005)
    assert ours[1] > 1.15 * 6.881


def test_a_beam_held_straight_is_half_of_a_symmetric_stack():
    plies = (cfrp(1), aluminium(2, 160))
    (whole,) = solve(Stack(STEEL, plies, plies), [Action(20, 10_000)])
    half_beam = replace(Beam.plate(50, 2.25, 200_000, 11.7e-6), second_moment_mm4=np.inf)
    (half,) = solve(Stack(half_beam, plies), [Action(20, 5000)])
    assert half.parts.centre_mpa[:, 0] == pytest.approx(whole.parts.centre_mpa[:3, 0])
    assert peaks([half]).principal_mpa == pytest.approx(peaks([whole]).principal_mpa[:2], rel=1e-3)


def test_ends_that_differ_only_by_rounding_act_as_one():
    square, nearly = (solve(Stack(STEEL, (cfrp(1), aluminium(2, end))), [MIXED]) for end in (200, 200 - 1e-12))
    assert peaks(nearly).principal_mpa == pytest.approx(peaks(square).principal_mpa)


def test_thinning_a_chart_keeps_its_ends_and_peaks():
    x, y = np.arange(5000.0), np.random.default_rng(1).normal(size=5000)
    data = chart_data({"line": (x, y)})
    assert len(data) <= 120
    assert (data.y.min(), data.y.max(), data.x.iloc[0], data.x.iloc[-1]) == (y.min(), y.max(), 0, 4999)
