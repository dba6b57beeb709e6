"""The bond's sums against a history that is written out vehicle by vehicle."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special

from simulate.bond.inputs import Bond
from simulate.bond.mechanics.strength import BondStrength
from simulate.bond.service.damage import bond_damage, debonding_by_year
from simulate.bond.service.hours import SteelHours
from simulate.bond.service.peaks import LoadedBond
from simulate.members.axial import AxialMember
from simulate.sampling.distributions import Lognormal
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.pulses import PulseSource
from simulate.traffic.schedule import Traffic

HOUR = np.arange(8760)
YEAR_C = 15 - 20 * np.cos(2 * np.pi * HOUR / 8760) - 9 * np.cos(2 * np.pi * (HOUR - 2) / 24)
MONTH = 1 + np.arange(365) * 12 // 365
AFTERNOONS = np.tile(np.where((HOUR[:24] >= 11) & (HOUR[:24] < 17), 2.5, 0.5), 7)
LORRIES = Traffic(PulseSource(Lognormal(distribution="lognormal", mean=40, cov=0.15)), 300, 1.0)


def joint(traffic, bonding_c=20, cycles=1e7, energy=1.5, hours=None, **in_service):
    cfrp, glue = {"modulus_mpa": 300_000, "thickness_mm": 4}, {"glass_transition_c": 50}
    tie = AxialMember(type="axial", stiffness_ratio=0.3, cfrp=cfrp, adhesive=glue, bonding_temperature_c=bonding_c)
    bond = Bond(curve=[[1, 1], [0.3, cycles]], fracture_energy_n_per_mm=energy, **in_service)
    strength = BondStrength(bond, tie.adhesive)
    return LoadedBond(tie.bond_response(), strength, traffic, hours or SteelHours.of(YEAR_C[None], MONTH))


def written_out(load, year, bonding_c=20, rise_c=0.0, energy=1.5, opening_energy=None, exposure=1.0):
    """The design use of each vehicle and each day of a year."""

    def use(live_mpa, at_c):
        strain = live_mpa / 200_000 + 12e-6 * (at_c - bonding_c)
        retention = 0.5 - 0.5 * np.tanh(0.08 * (at_c - 60))
        released = 300_000 * 4 * strain**2 / 2.6
        opening = np.where(strain > 0, 0.3 * released, 0.0)
        used = opening / (opening_energy or energy) + (released - opening) / energy
        return np.sqrt(used) / (retention * exposure * 0.6993)

    events = load.source.draw(np.random.default_rng(year), clock := load.clock(np.array([year])))
    hourly_c, live_mpa = YEAR_C + rise_c, clock.scaled(events).factors
    at_c = hourly_c[events.times_h.astype(int)]
    return np.r_[np.maximum(use(live_mpa, at_c), use(0, at_c)), use(0, hourly_c).reshape(365, 24).max(axis=1)]


def damage_of(uses, cycles=1e7):
    return (cycles ** ((uses[uses > 0.3] - 1) / 0.7)).sum()


@pytest.mark.parametrize("week", [None, AFTERNOONS])
@pytest.mark.parametrize("bonding_c", [5, 20, 40])
def test_peaks_and_damage(week, bonding_c):
    load = replace(LORRIES, week=week)
    bond, uses = joint([load], bonding_c), np.concatenate([written_out(load, year, bonding_c) for year in range(3)])
    assert bond.peaks_over_threshold_per_year == pytest.approx((uses > 0.3).sum() / 3, rel=0.02)
    assert bond_damage(bond).per_year == pytest.approx(damage_of(uses) / 3, rel=0.03)
    assert 0 <= bond.peaks_over_threshold_per_year - bond.vehicle_peaks_by_hour(0.3).sum() + 1e-6 <= 365


@pytest.mark.parametrize("bonding_c", [30, 45])
def test_an_end_that_opens_in_summer_and_closes_in_winter(bonding_c):
    bond = joint([LORRIES], bonding_c, opening_energy_n_per_mm=0.2, exposure="wet")
    years = [written_out(LORRIES, year, bonding_c, opening_energy=0.2, exposure=0.89) for year in range(40)]
    days = years[0][-365:]
    # The cold alone passes the threshold with the end shut, and in summer the lorries pass it with the end open.
    assert (days[:31] > 0.3).all()
    assert bond.vehicle_peaks_by_hour(0.3)[6].sum() > 10
    uses = np.concatenate(years)
    assert bond.peaks_over_threshold_per_year == pytest.approx((uses > 0.3).sum() / 40, rel=0.02)
    assert bond_damage(bond).per_year == pytest.approx(damage_of(uses) / 40, rel=0.03)


def test_days_count_without_traffic():
    days = written_out(LORRIES, 0, 5)[-365:]
    assert joint([], 5).peaks_over_threshold_per_year == pytest.approx((days > 0.3).sum(), abs=2)
    assert bond_damage(joint([], 5)).per_year == pytest.approx(damage_of(days), rel=0.02)


def test_the_life_under_growth_and_warming():
    load = replace(LORRIES, growth=0.03, weight_growth=0.01, growth_years=15)
    hours = SteelHours.of(YEAR_C[None], MONTH, (100, YEAR_C[None] + 8))
    damage = np.cumsum([0] + [damage_of(written_out(load, year, rise_c=0.08 * year)) for year in range(35)])
    assert damage[15] < 1 < damage[-1]
    assert bond_damage(joint([load], hours=hours)).life_years == pytest.approx(
        np.interp(1, damage, range(36)), rel=0.02
    )


def test_sudden_debonding():
    load = replace(LORRIES, per_day=30)
    highest = np.array([written_out(load, year, energy=0.25).max() for year in range(200)]).reshape(-1, 2).max(axis=1)
    expected = special.ndtr(np.log(highest * 0.6993) / 0.2174).mean()
    assert debonding_by_year(joint([load], energy=0.25), 2)[-1] == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("history_mpa", "peaks"),
    [
        ([0, 150, 140, 152, 141, 150, 0], 1),
        ([0, 150, 20, 150, 20, 150, 0], 3),
        ([0, -150, 0], 1),
        ([0, 150, -150, 0], 1),
        ([0, 150, 0, 10, 0], 1),
    ],
)
def test_a_crossing_is_one_peak_until_it_unloads(history_mpa, peaks):
    load = Traffic(GaugeRecordSource.from_stress(np.array(history_mpa, float), 0), 10, 1.0)
    bond = joint([load], hours=SteelHours.held_at(20))
    assert bond.peaks_over_threshold_per_year == pytest.approx(3650 * peaks)
