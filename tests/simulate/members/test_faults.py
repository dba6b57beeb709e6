"""Inputs that once got an unsafe answer. The right values come from separate calculations."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from pydantic import TypeAdapter

from scenarios.format.scenario import AnyMember
from simulate.assessment.response import Exposure, LiveExtremes
from tests.facts import values_of

FAULTS = Path(__file__).parent / "faults"


@pytest.fixture
def run(command):
    def results(name, *settings):
        done = command("run", str(FAULTS / f"{name}.toml"), "--json", *(f"--set={each}" for each in settings))
        assert done.status == 0
        return done.json

    return results


def member(name, **changes):
    table = tomllib.loads((FAULTS / f"{name}.toml").read_text(encoding="utf-8"))["member"]
    tables = {key: table.get(key, {}) | value for key, value in changes.items() if isinstance(value, dict)}
    return TypeAdapter(AnyMember).validate_python(table | changes | tables)


def failed(results, *keys):
    checks = results["checks"] if isinstance(results, dict) else [each.model_dump() for each in results.checks]
    chosen = [check for check in checks if not keys or check["key"] in keys]
    return [(check["demand"], check["capacity"]) for check in chosen if not check["passes"]]


def near(demand, capacity, rel=1e-3):
    return [pytest.approx((demand, capacity), rel=rel)]


def test_tie_sizing_under_load(run):
    results = run("tie_sizing_under_load")
    assert failed(results) == near(181.5, 140)
    assert results["member"]["required_stiffness_ratio"] is None


def test_the_required_ratio_allows_for_locked_in_stress():
    def assess(ratio):
        return member("tie_sizing_under_load", dead_stress_mpa=40, stiffness_ratio=ratio).assess(None, None)

    (required,) = [each.value for each in assess(1).quantities if each.key == "required_stiffness_ratio"]
    assert assess(required).checks[0].demand == pytest.approx(140)


def test_tie_without_climate(run):
    assert failed(run("tie_without_climate"), "member.peak-yield") == near(300, 235)


def test_tie_past_the_plate(run):
    assert failed(run("tie_past_the_plate")) == near(257.5, 235, rel=5e-3)
    sound = member("tie_past_the_plate", steel={"area_mm2": 4000, "area_beyond_plate_mm2": 5000})
    beyond = sound.assess(None, LiveExtremes(0, 132.5)).checks[1]
    assert (beyond.demand, beyond.passes) == (pytest.approx(206), True)
    assert failed(sound.assess(None, LiveExtremes(-425, 0)), "tie.bare-end-yield") == near(240, 235)


def test_laminate_cold():
    assert failed(member("laminate_cold").assess(None, None), "bond.adhesive-stress") == near(17.5, 12, rel=5e-3)


def test_girder_cold(run):
    results = run("girder_cold")
    assert failed(results, "girder.service-moment") == near(950 + 1750, 950 + 1612)
    assert results["member"]["cold_allowable_live_moment_knm"] == pytest.approx(1612, rel=1e-3)


@pytest.mark.parametrize(("alone_knm", "dead_mpa", "allowable_knm"), [(0, 67, 1768), (747, 92, 1528)])
def test_girder_cast_without_props(alone_knm, dead_mpa, allowable_knm):
    found = member("girder_cold", steel_alone_moment_knm=alone_knm).assess(None, None)
    values = {each.key: each.value for each in found.quantities}
    assert values["dead_stress_mpa"] == pytest.approx(dead_mpa, abs=0.5)
    assert values["allowable_live_moment_knm"] == pytest.approx(allowable_knm, rel=5e-3)


def test_girder_thick_glue(run):
    assert failed(run("girder_thick_glue"), "range.bond.glue-thickness") == near(13, 2)


def test_girder_headline():
    found = member("girder_headline").assess(Exposure(cold_c=-15, hot_c=43.1, mean_daily_range_c=9), None)
    strength, threshold = (
        demand / capacity for demand, capacity in failed(found, "girder.adhesive-factored", "girder.adhesive-repeated")
    )
    assert threshold > strength > 2.2


def test_strut_preload(run):
    assert failed(run("strut_preload"), "strut.buckling", "strut.long-term-dead-load", "strut.tension") == near(
        128, 115.6
    )


def test_strut_ends(run):
    assert failed(run("strut_ends"), "strut.bare-ends") == near(210, 175)


@pytest.mark.parametrize("bonding_c", [5, 20])
def test_crack_bonded_in_winter(run, bonding_c):
    results = run("crack_bonded_in_winter", f"member.bonding_temperature_c={bonding_c}", "monte_carlo.years=5")
    assert results["monte_carlo"]["with_thermal"]["life_years"]["p50"] == pytest.approx(44, rel=0.05)


def test_paris_in_n_mm():
    found = member("paris_in_n_mm").assess(None, None)
    assert failed(found, "range.crack.growth-rate")
    assert values_of(found.warnings, "crack.growth-too-slow")["converted"] == pytest.approx(1.65e-11, abs=5e-14)
    converted = member("paris_in_n_mm", growth={"coefficient": 1.65e-11})
    assert not failed(converted.assess(None, None), "range.crack.growth-rate")
    assert cycles_to_grow(converted, 60, bare=True) / 36_500 == pytest.approx(6.1, abs=0.05)


def cycles_to_grow(plate, range_mpa, swing_c=0.0, bare=False):
    """The growth law of a crack held open, summed over fine steps with Tada's factor for the width."""
    response, law = plate.response("crack"), plate.growth
    if not bare:
        range_mpa = response.live_stress_factor * range_mpa - response.thermal_stress_mpa_per_c * swing_c
    edges_m = np.geomspace(plate.crack_half_length_mm, plate.crack_path().half_lengths_mm[-1], 2000) / 1000
    at_m = (edges_m[1:] + edges_m[:-1]) / 2
    x = 2000 * at_m / plate.steel.width_mm
    delta_k = range_mpa * (1 - 0.025 * x**2 + 0.06 * x**4) * np.sqrt(np.pi * at_m / np.cos(np.pi * x / 2))
    rates = law.coefficient * (delta_k**law.exponent - law.base_threshold**law.exponent)
    return np.inf if rates[0] <= 0 else (np.diff(edges_m) / rates).sum()


@pytest.mark.parametrize("seed", range(12))
def test_a_longer_crack_never_gets_a_longer_life(seed):
    rng = np.random.default_rng(seed)
    sheets = {"layers": int(rng.integers(1, 200)), "width_per_face_mm": rng.choice([150, rng.uniform(5, 150)])}
    growth, swing_c = {"exponent": rng.uniform(2, 4)}, rng.choice([0, 10])
    plates = [
        member("long_crack", crack_half_length_mm=half_mm, cfrp=sheets | {"expansion_per_c": 0}, growth=growth)
        for half_mm in np.linspace(0.5, 71, 48)
    ]
    range_mpa = rng.uniform(8, 60) / plates[12].response("crack").live_stress_factor
    lives = [cycles_to_grow(plate, range_mpa, swing_c) for plate in plates]
    assert lives == sorted(lives, reverse=True)
    assert np.isfinite(lives[-1])


def test_long_crack(run):
    runs = [run("long_crack", f"member.crack_half_length_mm={half_mm}") for half_mm in (47, 70)]
    shorter, longer = (each["monte_carlo"]["with_thermal"]["life_years"]["p50"] for each in runs)
    assert longer < shorter <= 37
    assert runs[1]["member"]["arrested_at_site"] is False
