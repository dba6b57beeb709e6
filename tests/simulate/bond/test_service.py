"""Opening, exposure, flaws and added load, against values from separate calculations."""

import numpy as np
import pytest

from simulate.bond.inputs import Bond
from simulate.bond.mechanics.strength import BondStrength
from simulate.bond.service.checks import BondChecks
from simulate.inputs.materials import Adhesive
from simulate.members.axial import AxialMember
from tests.simulate.bond.test_response import sandwich, tie


def warm_checks(live_mpa=50, warming_c=30, **bond):
    steel_c = 20 + warming_c
    return BondChecks(tie(), BondStrength(Bond(**bond), Adhesive()), steel_c, steel_c, (live_mpa,), (live_mpa,))


@pytest.mark.parametrize(
    ("bond", "utilisation"),
    [
        ({}, 0.342),
        ({"opening_energy_n_per_mm": 1.5}, 0.342),
        ({"epoxy": "stiff"}, 0.588),
        ({"epoxy": "toughened"}, 0.386),
        ({"epoxy": "toughened", "opening_energy_n_per_mm": 0.2, "fracture_energy_n_per_mm": 1.5}, 0.588),
        ({"exposure": "dry"}, 0.342),
        ({"exposure": "wet"}, 0.342 / 0.89),
        ({"exposure": "salt"}, 0.342 / 0.53),
        ({"exposure": 0.7, "epoxy": "stiff"}, 0.588 / 0.7),
    ],
)
def test_a_warm_end_under_tension(bond, utilisation):
    worst = warm_checks(**bond).static
    assert (worst.energy_n_per_mm, worst.opening_share) == pytest.approx((0.0859, 0.3), rel=1e-3)
    assert worst.utilisation == pytest.approx(utilisation, rel=2e-3)


def test_an_end_that_is_pressed_shut_has_its_toughness_in_shear():
    worst = warm_checks(-50, -30, epoxy="stiff").static
    assert (worst.utilisation, worst.opening_share) == pytest.approx((0.342, 0), abs=1e-3)


def test_a_named_epoxy_is_never_tougher_in_opening_than_in_shear():
    assert Bond(epoxy="toughened", fracture_energy_n_per_mm=0.3).toughness == (0.3, 0.3)


@pytest.mark.parametrize(
    ("flaw_mm", "energy"), [(0, 0.0566), (50, 0.0570), (150, 0.1098), (250, 0.1587), (350, 0.2025), (600, 0.2308)]
)
def test_a_flaw_under_five_steps(flaw_mm, energy):
    assert tie(steps=5, step_mm=100).with_flaw(flaw_mm).energy_n_per_mm(200, 0) == pytest.approx(energy, rel=0.01)


def test_load_added_after_bonding_stays_on_the_bond():
    cfrp = {"modulus_mpa": 300_000, "thickness_mm": 2}
    member = AxialMember(type="axial", stiffness_ratio=0.3, cfrp=cfrp, dead_stress_mpa=10, added_dead_stress_mpa=75)
    assert member.bond_response().energy_n_per_mm(0, 0) == pytest.approx(0.0325, abs=5e-5)
    steel = member.response("steel")
    assert (steel.dead_stress_mpa, steel.bare_dead_stress_mpa) == pytest.approx((10 + 75 / 1.3, 85))


@pytest.mark.parametrize("weight", [7.5, 60])
@pytest.mark.parametrize("response", [sandwich(), sandwich().with_flaw(30), tie(steps=4, step_mm=20)])
def test_the_kept_places_hold_the_worst_weighted_energy_and_the_limits_invert_it(response, weight):
    energy = response.weighted_energy(weight)
    rng = np.random.default_rng(1)
    live_mpa = rng.uniform(-150, 150, 50)
    change_c = rng.uniform(-50, 50, 50)
    shear, peel = np.einsum("ls,lmp->msp", [np.ones(50), live_mpa, change_c], energy.roots)
    opening = energy.opening_factors * np.maximum(peel, 0) ** 2
    everywhere = shear**2 + peel**2 + (weight - 1) * opening
    assert energy.n_per_mm(live_mpa, change_c) == pytest.approx(everywhere.max(axis=1), rel=0.02)
    allowed = 4 * energy.n_per_mm(0, change_c)
    tension_mpa, compression_mpa = energy.live_limits_mpa(allowed, change_c)
    assert energy.n_per_mm([tension_mpa, -compression_mpa], change_c) == pytest.approx(np.array([allowed] * 2))


def test_beyond_its_last_pair_the_retention_falls_as_the_default_does():
    pairs = Bond(retention=[[20, 1], [60, 0.9]])
    # The default curve has 0.832 at the glass transition, and 0.5 at 10 °C above it.
    for adhesive in (Adhesive(glass_transition_c=60), Adhesive()):
        shares = BondStrength(pairs, adhesive).retention([0, 40, 60, 70])
        assert shares == pytest.approx([1, 0.95, 0.9, 0.9 * 0.5 / 0.832], abs=1e-3)
