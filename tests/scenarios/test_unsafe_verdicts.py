"""Verdicts that were too kind where the parts of a scenario meet."""

import numpy as np
import pytest
from scipy import stats

import scenarios
from reports.summary.first_screen import first_screen
from tests.facts import ids, refused, values_of
from tests.released import load_released

STILL = {"member_temperature.factor": 0, "detail.rule": "code", "loads.0.stress_in": "strengthened"}


def test_the_hand_method_pairs_loads_of_opposite_signs_too(run_small):
    load = {"type": "history", "stress_in": "strengthened", "unloaded_reading": 0, "per_day": 50}
    loads = [load | {"values": [0, 40, 0, 0]}, load | {"values": [0, 0, 0, -40]}]
    result = run_small({"member_temperature.factor": 0}, loads=loads, monte_carlo=None, superposition={})
    assert result.verdict.design_life_years == pytest.approx(2e6 * (50 / 80) ** 3 / (50 * 365), rel=0.02)


def test_a_peak_given_for_the_hand_method_loads_the_checks_and_the_bond(run_small):
    member = {"type": "axial", "stiffness_ratio": 0.3, "dead_stress_mpa": 150, "steel": {"yield_mpa": 235}}
    tables = {"member": member | {"cfrp": {"thickness_mm": 2, "modulus_mpa": 300_000}}, "monte_carlo": None}
    by_hand = run_small(loads=None, superposition={"peak_stress_range_mpa": 120, "base_life_years": 50}, **tables)
    as_load = run_small({"loads.0.stress_in": "strengthened", "loads.0.stress_range_mpa": 120}, **tables)
    assert by_hand.checks == as_load.checks
    assert by_hand.verdict.passes is False


def girder_on(**line):
    values = {"loads.0.influence_line": line or None, "member.sizing": None, "member.live_moment_knm": None}
    return scenarios.preview(load_released("girder", values | {"member.cfrp.end_distance_mm": 1500}))


def test_a_girder_is_checked_at_its_largest_moment_wherever_its_line_is_for():
    own, near_support = girder_on(), girder_on(spans_m=[20], position_m=3)
    assert near_support.member.traffic_moment_knm == pytest.approx(own.member.traffic_moment_knm)
    assert near_support.steel.with_thermal.years > own.steel.with_thermal.years
    assert values_of(near_support.warnings, "line.near-support")["distance_m"] == 3


@pytest.mark.parametrize("position_m", [None, 3.5, 16])
def test_the_plates_end_has_its_own_moment_wherever_the_line_is_for(position_m):
    """Two axles of 200 kN, 4 m apart, 3 m from a support of 20 m: 200 x 3 x (17 + 13) / 20 = 900 kN m."""
    truck = {"type": "trucks", "per_day": 10, "vehicles": [{"axle_loads_kn": [200, 200], "spacings_m": [4]}]}
    truck["influence_line"] = {"spans_m": [20], "position_m": position_m}
    values = {"loads.0": truck, "member.sizing": None, "member.cfrp.end_distance_mm": 3000}
    scenario = load_released("girder", values | {"detail.rule": "modified-miner"})
    range_mpa = 900 * scenario.member.response("mid-span").span.bare_stress_mpa_per_knm
    years = scenarios.preview(scenario).member.plate_end_design_life_years
    assert years == pytest.approx(2e6 * (71 / range_mpa) ** 3 / 3650, rel=0.01)


def test_a_plate_that_reaches_the_supports_has_no_bare_flange():
    values = {"member.cfrp.end_distance_mm": 0}
    usual = scenarios.preview(load_released("girder", values))
    assert "plate_end_design_life_years" not in usual.member.model_dump()
    scenario = load_released("girder", values | {"detail.location": "plate-end"})
    with refused("place.end-on-support", scenarios.ScenarioError):
        scenarios.preview(scenario)


@pytest.mark.parametrize(
    ("line", "key"),
    [
        ({"spans_m": [10]}, "range.line.span-difference"),
        ({"spans_m": [20], "position_m": 1}, "range.line.distance-from-support"),
    ],
)
def test_a_line_that_is_not_the_girders_fails_a_check(line, key):
    assert [check.passes for check in girder_on(**line).checks if check.key == key] == [False]


def test_uncertain_inputs_can_take_an_unlimited_life_over_its_limit(run_small):
    values = {"detail.curve": "EN1993:71", "loads.0.stress_range_mpa": 45, "loads.0.per_day": 3000}
    scale = {"loads.0.scale": {"distribution": "lognormal", "mean": 1, "cov": 0.045}}
    result = run_small(STILL | values, uncertainty=scale, monte_carlo={"lives": 96, "years": 20})
    exact = stats.norm.sf(np.log(71 * 0.4 ** (1 / 3) / 45 * np.hypot(1, 0.045)) / np.log1p(0.045**2) ** 0.5)
    assert result.verdict.governed_by == "unlimited"
    assert result.monte_carlo.with_thermal.failure_probability == pytest.approx(exact, rel=0.3)


def test_a_cracked_plate_can_yield_beside_its_crack():
    values = {
        "member.dead_stress_mpa": 200,
        "member.steel.yield_mpa": 235,
        "member_temperature": {"model": "factor", "factor": 0},
    }
    scenario = load_released("crack", values)
    (check,) = (each for each in scenarios.preview(scenario).checks if each.key == "crack.net-yield")
    assert check.demand > 200 / (1 - 2 * scenario.member.crack_half_length_mm / scenario.member.steel.width_mm)
    assert not check.passes


def test_the_hand_method_gives_no_credit_for_compression_that_cold_takes_away(run_small):
    values = {"member.dead_stress_mpa": -40, "member.bonding_temperature_c": 35, "member.stiffness_ratio": 1.5}
    result = run_small(values | {"detail.mean_stress": "EN1993", "superposition": {}})
    assert 0.5 < result.superposition.life_years / result.verdict.design_life_years < 1


def test_a_table_of_ranges_loads_the_checks(run_small):
    values = {
        "member.dead_stress_mpa": 160,
        "member.steel.yield_mpa": 235,
        "climate": {"ranges_c": [[10, 365], [60, 1]]},
    }
    result = run_small(values, monte_carlo=None, superposition={})
    assert result.member.peak_stress_mpa == pytest.approx(160 + 50 + 1.7 * 30 * 2.4 * 0.3 / 1.3)
    assert result.verdict.passes is False


def test_two_tracks_are_said_never_to_meet(run_small):
    track = {"type": "trains", "trains": "EN1991:1", "per_day": 40}
    track["influence_line"] = {"spans_m": [12], "section_modulus_mm3": 3e7}
    one, two = (run_small(loads=[track] * count, monte_carlo=None, superposition={}) for count in (1, 2))
    assert len(two.warnings) > len(one.warnings)
    assert "load.never-meet" in ids(two.warnings)


def test_a_life_from_outside_the_methods_range_says_so_first():
    slip = {"member.growth": {"coefficient": 5.21e-13, "exponent": 3}, "monte_carlo.lives": 2, "monte_carlo.years": 2}
    scenario = load_released("crack", slip)
    assert "CANNOT BE RELIED ON" in first_screen(scenarios.preview(scenario)).answer
    converted = scenario.with_values({"member.growth.coefficient": 1.65e-11})
    assert "RELIED" not in first_screen(scenarios.preview(converted)).answer
    both = scenario.with_values({"sweep": {"member.growth.coefficient": [5.21e-13, 1.65e-11]}})
    text = dict(first_screen(scenarios.run(both, workers=1)).findings)["NOT to be relied on"]
    assert "5.21e-13" in text
    assert "1.65e-11" not in text


def test_a_life_under_temperature_alone_says_so_first(run_small):
    assert "NO TRAFFIC" in first_screen(run_small({"detail": {"curve": "JSSC:C"}}, loads=None)).answer
    assert "NO TRAFFIC" not in first_screen(run_small()).answer


@pytest.mark.parametrize("tables", [{"loads": None}, {}])
def test_a_simulation_does_not_overrule_a_base_life_given_by_hand(run_small, tables):
    values = {"detail": {"curve": "JSSC:C"}, "member_temperature.factor": 0}
    result = run_small(values, superposition={"base_life_years": 30, "peak_stress_range_mpa": 40}, **tables)
    assert result.verdict.design_life_years == pytest.approx(30)
    assert result.monte_carlo is not None


def test_a_peak_given_by_hand_can_pass_the_fatigue_limit(run_small):
    values = STILL | {"detail.curve": "JSSC:E", "loads.0.stress_range_mpa": 50}
    under, over = (run_small(values, superposition={"peak_stress_range_mpa": mpa}).verdict for mpa in (60, 70))
    assert under.governed_by == "unlimited"
    assert over.design_life_years == pytest.approx(2e6 * (80 / 50) ** 3 / (110 * 365))


def test_a_base_life_is_said_to_include_the_prior_damage(run_small):
    result = run_small({"detail.prior_damage": 0.9}, monte_carlo=None, superposition={"base_life_years": 50})
    assert values_of(result.warnings, "life.base-life-not-shortened")["years"] == 50


def test_a_cracks_life_may_not_outlast_its_net_section():
    """100 MPa dead, and 6.67 steady and 60 live shared with r = 2.82: the 150 mm plate yields beside 2 x 37.5 mm."""
    values = {"member.dead_stress_mpa": 100, "member.steel.yield_mpa": 235, "loads.0.stress_range_mpa": 60}
    scenario = load_released("crack", values | {"member_temperature": {"model": "factor", "factor": 0}})
    scenario = scenario.with_values({"member.bonding_temperature_c": 0})  # so never colder than bonded
    stress_mpa = 100 + (60 / 9 + 60) / (1 + 220_000 * 2 * 30 * 0.434 * 100 / (205_000 * 110 * 9))
    (check,) = (each for each in scenarios.preview(scenario).checks if each.bounds_method)
    assert check.capacity == pytest.approx(75 * (1 - stress_mpa / 235))
    shorter = scenario.with_values({"member.critical_half_length_mm": 37})
    assert not any(each.bounds_method for each in scenarios.preview(shorter).checks)


def test_wind_does_not_excuse_a_struts_dead_load():
    values = {"member.effective_length_mm": 950, "member.cfrp.plies": 1, "member.cfrp.step_mm": 0, "loads": []}
    windy = load_released("strut", values | {"member.dead_load_kn": 120, "member.load_kn": 125})
    calm = windy.with_values({"member.load_duration": "long-term", "member.load_kn": 120})
    (check,) = (each for each in scenarios.preview(windy).checks if not each.passes)
    assert (check.demand, check.capacity) == pytest.approx((120, scenarios.preview(calm).checks[0].capacity))


@pytest.mark.parametrize(("glass_c", "warns"), [(75, False), (70, True)])
def test_a_hot_check_that_the_codes_temperature_would_fail_is_warned_of(glass_c, warns):
    """Tokyo's air reaches 41 C, so the code's deck is at 57 C and needs a glass transition of 72 C."""
    result = scenarios.preview(load_released("tokyo", {"member.adhesive.glass_transition_c": glass_c}))
    assert result.verdict.passes
    assert any("is 57 °C" in text for text in (result.warnings if warns else result.assumptions))


@pytest.mark.parametrize("year", [0, 4])
def test_a_probability_that_counts_from_a_later_inspection_says_so(run_small, year):
    values = {"detail.scatter_log10": 0.2, "detail.accessible": True, "detail.prior_damage": 0.5}
    result = run_small(values, inspections=[{"year": year, "detection": "magnetic"}])
    assert ("summary.probability-after-inspection" in ids(first_screen(result).findings)) == (year > 0)


def test_checks_that_leave_out_the_bond_say_so_first(run_small):
    assert "the bond was not assessed" in first_screen(run_small(monte_carlo=None)).answer
