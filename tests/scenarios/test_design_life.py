"""Inputs that once got a wrong verdict, with right values from separate calculations, and others of their kinds."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import scenarios
from reports.summary.first_screen import first_screen
from tests.facts import ids
from tests.released import load_released

FAULTS = Path(__file__).parent / "faults" / "lives"
FEW = {"monte_carlo.lives": 2}
STILL = {"member_temperature.factor": 0, "detail.rule": "code", "loads.0.stress_in": "strengthened"}


def run(name, values=FEW):
    return scenarios.run(scenarios.load(FAULTS / f"{name}.toml", values))


def first_line(result):
    return str(result).splitlines()[0]


@pytest.mark.parametrize(
    ("name", "years", "tolerance"),
    [("prior_damage", 13.7, 0.005), ("aashto_truck", 41, 0.025), ("flm4", 71, 0.01), ("rare_meetings", 42.0, 0.01)],
)
def test_damage_counts_unless_an_unlimited_life_is_proven(name, years, tolerance):
    result = run(name)
    assert (result.verdict.design_life_years, result.verdict.governed_by) == (
        pytest.approx(years, rel=tolerance),
        "steel",
    )
    assert result.monte_carlo.with_thermal.design_life_years == result.verdict.design_life_years
    assert result.monte_carlo.with_thermal.life_years.p50 == pytest.approx(years, rel=tolerance + 0.01)


def test_prior_damage_counts_by_the_hand_method_too():
    result = run("prior_damage", {"monte_carlo": None})
    assert result.superposition.life_years == result.verdict.design_life_years == pytest.approx(13.7, rel=0.005)


def test_the_aashto_truck_is_tested_as_fatigue_i():
    test = run("aashto_truck").steel.without_thermal.test
    assert (test.outcome, test.range_mpa, test.limit_mpa) == (
        "failed",
        pytest.approx(76.8, abs=0.1),
        pytest.approx(68.9, abs=0.1),
    )
    assert run("aashto_truck", FEW | {"loads.0.girder_share": 0.85}).steel.without_thermal.years is None


def test_no_sampling_setting_moves_the_design_life():
    settings = [{"years": 50}, {"years": 1, "seed": 5, "engine": "events"}, {"years": 200, "lives": 1}]
    lives = {
        run("depends_on_years", {"monte_carlo": {"lives": 2} | each}).verdict.design_life_years for each in settings
    }
    assert list(lives) == [pytest.approx(2e6 * (80 / 37.6) ** 3 / 730_000, rel=0.002)]


def test_temperature_that_only_trips_the_limit_is_not_given_all_the_damage():
    result = run("depends_on_years")
    assert result.monte_carlo.without_thermal.design_life_years is None
    assert result.monte_carlo.damage_increase_percent.mean < 0.1
    assert "summary.limit-tripped" in ids(first_screen(result).findings)


def test_a_detail_just_under_the_limit_has_a_bound_and_not_zero():
    under, over = (run("just_under_the_limit", FEW | {"loads.0.stress_range_mpa": mpa}) for mpa in (52, 52.4))
    case = under.monte_carlo.with_thermal
    bound = stats.norm.cdf(-2 - 3 * np.log10(71 * 0.4 ** (1 / 3) / 52) / 0.2)
    assert (case.failure_probability, case.failure_probability_interval[1]) == pytest.approx((bound, bound), rel=1e-6)
    assert (under.verdict.governed_by, case.life_years.p05, case.failure_probability_resolved) == (
        "unlimited",
        None,
        False,
    )
    assert under.steel.with_thermal.counted_years == pytest.approx(7.1, abs=0.05)
    assert "summary.under-limit" in ids(first_screen(under).findings)
    assert over.monte_carlo.with_thermal.failure_probability == pytest.approx(0.12, abs=0.005)
    far_under = run("just_under_the_limit", FEW | {"loads.0.stress_range_mpa": 20}).monte_carlo.with_thermal
    assert 0 < far_under.failure_probability < 1e-9


def test_one_years_chance_is_not_a_lifes():
    lives = run("one_year_spread", {"monte_carlo.lives": 48}).monte_carlo.with_thermal.life_years
    assert (lives.p05, lives.p95) == (pytest.approx(41.3, abs=0.5), pytest.approx(42.7, abs=0.5))


def test_scatter_in_growth_does_not_delay_an_overload():
    result = run("fracture_with_scatter")
    case = result.monte_carlo.with_thermal
    assert case.life_years.p50 == pytest.approx(np.log(2) / (365 * 0.000137), rel=0.002)
    assert case.failure_probability == pytest.approx(0.95, abs=0.002)
    steel = result.steel.with_thermal
    assert (steel.years, steel.ended_by) == (pytest.approx(13.9, abs=0.05), "fracture")


def test_a_fracture_that_no_life_meets_comes_from_the_loads_tail():
    case = run("rare_fracture").monte_carlo.with_thermal
    assert case.failure_probability == pytest.approx(-np.expm1(-50 * 365 * 5.48e-7), rel=0.002)


@pytest.mark.parametrize(
    "load",
    [
        {"type": "histogram", "ranges_mpa": [[25, 2000]]},
        {"type": "history", "values": [0, 25, 0], "per_day": 2000},
    ],
)
def test_a_short_measurement_cannot_prove_an_unlimited_life(run_small, load):
    result = run_small({"loads.0": load} | STILL)
    assert result.steel.with_thermal.test.outcome == "not-available"
    assert result.verdict.design_life_years == pytest.approx(2e6 * 8 / 730_000, rel=1e-3)


def test_a_histogram_of_a_year_can(run_small):
    load = {"type": "histogram", "ranges_mpa": [[25, 730_000]], "period_days": 365}
    assert run_small({"loads.0": load} | STILL).verdict.governed_by == "unlimited"


def test_a_life_without_proof_is_finite_even_if_no_cycle_does_damage(run_small):
    result = run_small({"loads.0": {"type": "histogram", "ranges_mpa": [[10, 2000]]}} | STILL)
    assert (result.verdict.governed_by, result.monte_carlo.with_thermal.damage_per_year) == ("steel", 0)
    assert result.monte_carlo.with_thermal.life_years.p50 is not None
    assert "over 500 years but not unlimited" in first_line(result)


@pytest.mark.parametrize(
    ("change", "outcome"),
    [
        ({}, "passed"),
        ({"loads.0.weight_growth_percent": 0.26}, "failed"),
        ({"loads.0.weight_growth_percent": 0.24}, "passed"),
        ({"loads.0.stress_range_mpa": {"distribution": "lognormal", "mean": 25, "cov": 0.05}}, "failed"),
        ({"loads.0.stress_range_mpa": {"distribution": "lognormal", "mean": 25, "cov": 0.04}}, "passed"),
        ({"loads.1.stress_range_mpa": 33}, "failed"),
        ({"loads.1.stress_range_mpa": {"distribution": "normal", "mean": 33, "sd": 5}}, "failed"),
        ({"detail.partial_factor": 1.3}, "failed"),
    ],
)
def test_the_test_covers_a_century_of_all_loads(run_small, change, outcome):
    # The limit is 32 MPa. The second load comes once in 3,000 years, and its wait earns no credit.
    loads = [
        {"type": "pulses", "stress_in": "strengthened", "per_day": per_day, "stress_range_mpa": 25}
        for per_day in (2000, 1e-6)
    ]
    assert run_small(STILL | change, loads=loads).steel.with_thermal.test.outcome == outcome


def test_the_tests_thermal_range_has_a_century_of_warming_however_short_the_run(run_small):
    steady, warming = (
        run_small({"monte_carlo.years": 1, "climate.warming": {"mean_rise_per_century_c": rise}}) for rise in (0, 4)
    )
    added_mpa = warming.steel.with_thermal.test.thermal_range_mpa - steady.steel.with_thermal.test.thermal_range_mpa
    assert added_mpa == pytest.approx(4 * 2.4 * 0.3 / 1.3, rel=0.02)


@pytest.mark.parametrize("analysis", [{}, {"monte_carlo": None, "superposition": {}}])
def test_the_design_life_has_growth_the_mean_miner_limit_and_no_scatter(run_small, analysis):
    detail = {"detail.scatter_log10": 0.2, "detail.prior_damage": 0.2}
    limit = {"detail.miner_limit": {"distribution": "lognormal", "mean": 0.9, "cov": 0.5}}
    values = {"member_temperature.factor": 0, "loads.0.growth_percent": 3} | detail | limit
    damage = np.append(0, np.cumsum(110 * 365 / 2e6 * 1.03 ** np.arange(100)))
    expected = np.interp(0.7, damage, np.arange(101))
    assert run_small(values, **analysis).verdict.design_life_years == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("analysis", [{}, {"monte_carlo": None, "superposition": {}}])
def test_a_life_that_is_used_up_is_zero_and_looks_like_a_failure(run_small, analysis):
    result = run_small({"detail.prior_damage": 1.2, "detail.scatter_log10": 0.2}, **analysis)
    assert result.verdict.design_life_years == 0
    assert "USED UP" in first_line(result)
    assert 'class="answer failed"' in result._repr_html_()


def test_loads_of_opposite_signs_pair_into_wider_cycles(run_small):
    load = {"type": "history", "stress_in": "strengthened", "unloaded_reading": 0, "per_day": 50}
    loads = [load | {"values": [0, 40, 0, 0]}, load | {"values": [0, 0, 0, -40]}]
    result = run_small({"member_temperature.factor": 0}, loads=loads)
    assert result.verdict.design_life_years == pytest.approx(2e6 * (50 / 80) ** 3 / (50 * 365), rel=0.02)


def test_the_checks_allow_for_growth_in_weight(run_small):
    values = {"member_temperature.factor": 0, "member.steel.yield_mpa": 235, "member.dead_stress_mpa": 100}
    assert run_small(values).verdict.passes
    assert not run_small(values | {"loads.0.weight_growth_percent": 1.2}).verdict.passes


def test_a_girders_own_line_follows_its_section():
    def life(loss):
        line = {"loads.0.influence_line.section_modulus_mm3": None, "member.steel.flange_loss": loss}
        return run("girder_own_line", line).steel.with_thermal.years

    assert life(0.4) < 0.6 * life(0)
    given = run("girder_own_line", {"member.steel.flange_loss": 0.4})
    assert "load.modulus-differs" in ids(given.warnings)


def test_the_first_sentence_has_the_design_life_and_the_failed_checks():
    result = run("girder_headline")
    assert result.steel.with_thermal.years == pytest.approx(5.5, rel=0.03)
    assert result.verdict.passes is False
    assert "FAIL" in first_line(result)
    assert "edian" not in first_line(result)


def test_a_crack_is_called_arrested_only_if_the_centurys_largest_load_leaves_it_at_rest():
    def run_crack(cov):
        size = {"distribution": "lognormal", "mean": 1, "cov": cov}
        load = {"type": "pulses", "stress_in": "strengthened", "per_day": 10, "stress_range_mpa": size}
        values = {"loads": [load], "member_temperature": {"model": "factor", "factor": 0}, "monte_carlo.lives": 1}
        return scenarios.run(load_released("crack", values))

    # The threshold is about 7.6 MPa. With the wider spread the year's largest is 6, and the century's 12.
    narrow, wide = run_crack(0.3), run_crack(0.6)
    assert (narrow.steel.with_thermal.years, narrow.member.arrested_at_site) == (None, True)
    assert wide.steel.with_thermal.years is not None
    assert not wide.member.arrested_at_site


def test_the_error_of_the_trucks_stock_is_part_of_the_stated_error():
    found = run("rare_meetings").monte_carlo
    assert 0 < found.stock_error_percent < 0.5
    case = found.with_thermal
    assert case.damage_per_year_standard_error >= case.damage_per_year * found.stock_error_percent / 100
