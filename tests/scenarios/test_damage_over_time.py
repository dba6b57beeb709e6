"""Damage over calendar time: inputs that once got a wrong life, and what must hold between past and future."""

from pathlib import Path

import numpy as np
import pytest

import scenarios
from tests.released import load_released

LIVES = Path(__file__).parent / "faults" / "lives"


def preview(name, changes=None):
    return scenarios.preview(scenarios.load(LIVES / f"{name}.toml", changes or {}))


@pytest.mark.parametrize(
    ("name", "years", "past_damage"),
    [
        # From every vehicle of 70 years. A past of 0.75, as rounded, would leave 12.5 years.
        ("past_reversal", 12.8, 0.744),
        ("past_reversal_zero", 0, 2.38),
        ("reversal_falling_traffic", 5.67, None),
        ("knee_before_two_million", 36.9, None),
        ("own_vehicles_unlimited", 8.9, None),
    ],
)
def test_the_life_is_that_of_a_separate_calculation(name, years, past_damage):
    result = preview(name)
    assert result.verdict.design_life_years == pytest.approx(years, rel=0.03)
    if past_damage:
        assert result.history.damage == pytest.approx(past_damage, rel=0.01)


@pytest.mark.parametrize("knee", [{"knee_cycles": 1e6}, {"constant_amplitude_limit_mpa": 70}, {"knee_cycles": 5e6}])
def test_the_strength_is_endured_two_million_times_wherever_the_knee_is(knee):
    load = {"type": "pulses", "per_day": 1000, "stress_range_mpa": 57.3}
    curve = {"strength_mpa": 57.3, "second_slope": 5} | knee
    life = preview("knee_before_two_million", {"loads.0": load, "detail.curve": curve}).steel.with_thermal
    assert life.counted_years == pytest.approx(2e6 / 1000 / 365)


def test_the_test_for_unlimited_life_takes_a_trains_full_dynamic_factor():
    assert preview("own_vehicles_unlimited").steel.with_thermal.test.range_mpa == pytest.approx(58.1, abs=0.05)


def test_a_dynamic_factor_that_is_given_is_taken_as_the_full_one():
    ranges_mpa = [
        preview("own_vehicles_unlimited", {"loads.0.dynamic_factor": factor}).steel.with_thermal.test.range_mpa
        for factor in (1, 1.2)
    ]
    assert ranges_mpa[1] == pytest.approx(1.2 * ranges_mpa[0])


def test_the_hand_methods_base_life_has_no_temperature_in_it():
    result = preview("hand_method_in_compression")
    hand = result.superposition
    # 50 MPa from a dead stress of -20: 30 in tension, and 60 % of the 20 in compression
    assert hand.base_life_years == pytest.approx(2e6 * (50 / 42) ** 3 / 500 / 365)
    assert hand.life_years == pytest.approx(hand.base_life_years / (1 + hand.damage_increase))
    assert hand.life_years < result.steel.with_thermal.years


def test_a_past_without_traffic_or_stress_does_no_damage():
    for key in ("traffic", "stress"):
        assert preview("past_reversal", {f"history.{key}": [[2000, 0]]}).history.damage == 0


def assessed_in(year, loads, number_growth, stress_growth):
    """The calendar year in which the life ends, when a bridge that opened in 2000 is assessed in `year`."""

    def shares(growth):
        return [[past + 0.5, (1 + growth) ** (past - year)] for past in range(1999, year)]

    growing = {
        "scale": (1 + stress_growth) ** (year - 2000),
        "growth_percent": 100 * number_growth,
        "weight_growth_percent": 100 * stress_growth,
    }
    tables = {
        "member": {"type": "plain"},
        "detail": {"curve": "EN1993:50"},
        "loads": [
            load | growing | {"per_day": load["per_day"] * (1 + number_growth) ** (year - 2000)} for load in loads
        ],
        "history": {
            "opened": 2000,
            "repaired": year,
            "traffic": shares(number_growth),
            "stress": shares(stress_growth),
        },
    }
    return year + scenarios.preview(scenarios.from_dict(tables)).verdict.design_life_years


@pytest.mark.parametrize("seed", range(12))
def test_moving_the_date_of_assessment_does_not_move_the_end_of_the_life(seed):
    rng = np.random.default_rng(seed)
    size_mpa = rng.uniform(40, 50)
    line = {"points": [[0, 0], [4, size_mpa / 220], [8, 0]]}
    kinds = [
        {"type": "pulses", "stress_range_mpa": {"distribution": "lognormal", "mean": size_mpa, "cov": 0.2}},
        {"type": "history", "values": [0, size_mpa, 10, 30, 0]},
        {"type": "trucks", "vehicles": "FLM3", "influence_line": line},
    ]
    loads = [kinds[seed % 3] | {"per_day": rng.uniform(150, 250)}]
    if seed % 2:
        # By itself it is under the cut-off, until it has grown.
        loads.append({"type": "history", "values": [0, -rng.uniform(15, 20), 0], "per_day": rng.uniform(50, 200)})
    growth = rng.uniform(-0.015, 0.03), rng.uniform(-0.002, 0.01)
    life_years = assessed_in(2000, loads, *growth) - 2000
    assert 5 < life_years < 200
    for share in (0.3, 0.9):
        end_year = assessed_in(2000 + int(share * life_years), loads, *growth)
        assert end_year - 2000 == pytest.approx(life_years, rel=0.01)


@pytest.mark.parametrize("prior_damage", [0, 2.5])
def test_a_stacks_median_is_that_of_the_trials(prior_damage):
    changes = {"detail.prior_damage": prior_damage, "monte_carlo.lives": 4}
    result = scenarios.run(load_released("laminate").with_values(changes))
    assert result.member.compared_life_years == pytest.approx(result.monte_carlo.with_thermal.life_years.p50, rel=0.01)
