"""The energy release rate against closed forms, and the strength against its stated values."""

import numpy as np
import pandas as pd
import pytest

from simulate.bond.inputs import Bond
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, Ply, Stack
from simulate.bond.mechanics.strength import BondStrength, pull_off_load_n
from simulate.inputs.materials import Adhesive
from simulate.members.axial import AxialMember
from simulate.members.girder import GirderMember


def square_end_energy_n_per_mm(stiffness_n_per_mm, strain, ratio):
    return stiffness_n_per_mm * strain**2 / (2 * (1 + ratio))


def tie(glue_mm=1.0, ratio=0.3, **cfrp):
    cfrp = {"modulus_mpa": 300_000, "thickness_mm": 2} | cfrp
    return AxialMember(
        type="axial", stiffness_ratio=ratio, cfrp=cfrp, adhesive={"thickness_mm": glue_mm}
    ).bond_response()


def sandwich():
    glue = Glue.of(Adhesive(), 50)
    plies = (
        Ply(50, 2, 600, 70_000, 23e-6, glue),
        Ply(50, 1, 560, 200_000, 0, glue),
        Ply(50, 2, 500, 70_000, 23e-6, glue),
    )
    return BondResponse.of(
        Stack(Beam.plate(50, 9, 200_000, 12e-6), plies), 20, Action(force_n=450), Action(moment_nmm=2e4)
    )


def test_one_point():
    assert tie().energy_n_per_mm(50, 30) == pytest.approx(0.0859, abs=5e-5)


@pytest.mark.parametrize("glue_mm", [0.5, 1, 2])
@pytest.mark.parametrize(("thickness_mm", "ratio"), [(0.5, 0.05), (2, 0.3), (8, 2)])
@pytest.mark.parametrize(("live_mpa", "change_c"), [(50, 30), (-80, 0), (20, -40)])
def test_the_two_forms_agree(glue_mm, thickness_mm, ratio, live_mpa, change_c):
    closed = square_end_energy_n_per_mm(300_000 * thickness_mm, live_mpa / 200_000 + 12e-6 * change_c, ratio)
    assert tie(glue_mm, ratio, thickness_mm=thickness_mm).energy_n_per_mm(live_mpa, change_c) == pytest.approx(closed)


def test_long_steps_end_as_one_thin_plate_and_short_ones_gain_less():
    thin = square_end_energy_n_per_mm(300_000 * 0.5, 100 / 200_000, 0.3 / 4)
    energies = [tie(steps=4, step_mm=step_mm).energy_n_per_mm(100, 0) for step_mm in (500, 20, 5)]
    assert energies[0] == pytest.approx(thin)
    assert energies[0] < energies[1] < energies[2] < tie().energy_n_per_mm(100, 0)


@pytest.mark.parametrize("steps", [1, 3])
def test_a_girder_s_end_by_energy_balance(steps):
    """A plain beam, 400 x 200 x 20 x 10, whose uniform load and prestress come after bonding."""
    steel = {
        "depth_mm": 400,
        "flange_width_mm": 200,
        "flange_thickness_mm": 20,
        "web_thickness_mm": 10,
        "yield_mpa": 355,
    }
    cfrp = {"width_mm": 150, "thickness_mm": 3, "end_distance_mm": 5000, "modulus_mpa": 200_000, "rupture_strain": 0.01}
    cfrp |= {"prestress_mpa": 40, "steps": steps, "step_mm": 200}
    loads = {"dead_moment_knm": 50, "moment_at_bonding_knm": 20, "live_pattern": "uniform"}
    response = GirderMember(type="girder", span_m=20, steel=steel, cfrp=cfrp, **loads).bond_response()
    area_mm2, inertia_mm4, layer_mm = 11_600, (200 * 400**3 - 190 * 360**3) / 12, 3 / steps
    strain = 0.75 * (60 + 30e6 * 200 / inertia_mm4) / 200_000 + 12e-6 * 25 + 40 / 200_000
    ratio = 150 * layer_mm * (1 / area_mm2 + 202**2 / inertia_mm4)
    expected = square_end_energy_n_per_mm(200_000 * layer_mm, strain, ratio)
    assert response.energy_n_per_mm(60, 25) == pytest.approx(expected, rel=0.02)


def test_every_long_pull_test_carried_the_design_load(data_dir):
    tests = pd.read_csv(data_dir / "tests" / "cfrp_steel_pull_tests.csv").query("bond_length_mm >= 150")
    plates = tests[["plate_width_mm", "plate_thickness_mm", "plate_modulus_mpa"]].to_numpy()
    ratios = (
        1000 * tests["failure_load_kn"] / [pull_off_load_n(*each, Bond().fracture_energy_n_per_mm) for each in plates]
    )
    assert (len(ratios), ratios.min() > BondStrength(Bond(), Adhesive()).design_strength) == (75, True)
    assert ratios[tests["adhesive_modulus_mpa"] > 3000].median() == pytest.approx(1, abs=0.02)


def test_the_length_that_develops_the_force():
    response = tie()
    profile, shear_lag_per_mm = response.profiles[1], np.sqrt(1100 * 1.3 / (300_000 * 2))
    assert response.development_length_mm == pytest.approx(4.6 / shear_lag_per_mm, rel=0.01)
    plate_mpa = profile.parts.centre_mpa[1]
    there_mpa = np.interp(profile.x_mm[-1] - response.development_length_mm, profile.x_mm, plate_mpa)
    assert there_mpa / plate_mpa[0] == pytest.approx(0.99, abs=0.003)


def test_the_kept_places_hold_the_worst_of_all_and_the_limits_invert_it():
    response, rng = sandwich(), np.random.default_rng(0)
    live_mpa, change_c = rng.uniform(-150, 150, 50), rng.uniform(-50, 50, 50)
    profiles = map(response.profile, live_mpa, change_c)
    everywhere = [(each.shear_mpa**2 / 2200 + each.peel_mpa**2 / 6000).max() for each in profiles]
    assert response.energy_n_per_mm(live_mpa, change_c) == pytest.approx(everywhere, rel=0.01)
    allowed = 1.5 * response.energy_n_per_mm(0, change_c)
    tension_mpa, compression_mpa = response.weighted_energy().live_limits_mpa(allowed, change_c)
    assert response.energy_n_per_mm([tension_mpa, -compression_mpa], change_c) == pytest.approx(np.array([allowed] * 2))
    assert not response.weighted_energy().live_limits_mpa(allowed / 2, change_c).any()


def test_the_default_strength():
    strength = BondStrength(Bond(), Adhesive(glass_transition_c=60))
    assert strength.design_strength == pytest.approx(0.699, abs=5e-4)
    assert strength.retention([60, 70]) == pytest.approx([0.83, 0.5], abs=5e-3)
    assert (strength.threshold, BondStrength(Bond(), Adhesive()).retention(90)) == (0.3, 1)


def test_a_curve_is_never_extended_to_the_joint_s_favour():
    steep, flat = (BondStrength(Bond(curve=[[0.4, 1e6], [0.6, top]]), Adhesive()) for top in (1e2, 1e5))
    assert steep.cycles(np.array([0.31, 0.5, 0.65, 0.8])) == pytest.approx([1e6, 1e4, 10, 1])
    assert flat.cycles(np.array([0.8, 1.2])) == pytest.approx([10**2.5, 1])
    assert BondStrength(Bond(curve=[[1, 1], [0.2, 1e7]]), Adhesive()).threshold == 0.2
