import pytest

import reports
import scenarios

STEEL = {"modulus_mpa": 200_000, "expansion_per_c": 12e-6}
CFRP = {"modulus_mpa": 300_000, "expansion_per_c": 0}
LAMINATE = {
    "type": "laminate",
    "width_mm": 100,
    "bonded_length_mm": 1500,
    "layers": [{"material": "cfrp", "thickness_mm": 1.2}],
    "steel": STEEL | {"thickness_mm": 12},
    "cfrp": CFRP,
}


def test_a_symmetric_cfrp_laminate_has_the_life_of_the_equal_axial_member(run_small):
    axial = {"type": "axial", "steel": STEEL | {"area_mm2": 1200}, "cfrp": CFRP | {"area_mm2": 240}}
    one, other = (run_small(member=member).monte_carlo for member in (axial, LAMINATE | {"both_faces": True}))
    assert other.with_thermal.life_years.p50 == pytest.approx(one.with_thermal.life_years.p50, rel=1e-6)
    assert other.damage_increase_percent.mean == pytest.approx(one.damage_increase_percent.mean, rel=1e-6)


def test_the_compensated_stack_wins_back_what_temperature_took(run_small):
    result = run_small(member=LAMINATE | {"both_faces": True})
    without = result.monte_carlo.without_thermal.life_years.p50
    assert result.member.alternative_life_years == pytest.approx(without, rel=1e-6)
    assert result.member.alternative_worst_glue_line_mpa > 0
    assert "Alternative: With " in reports.summary_text(result)


def test_one_sided_cfrp_is_assessed_at_the_face_that_it_harms(run_small):
    result = run_small(member=LAMINATE)
    assert (result.member.location, result.member.live_stress_factor > 1) == ("free-face", True)
    assert "SHORTENS" in reports.summary_text(result)


def test_a_girder_is_also_checked_where_its_plate_ends():
    values = {"monte_carlo.lives": 1, "monte_carlo.years": 1}
    for end_distance_mm, passes in ((300, True), (8500, False)):
        result = scenarios.run(
            scenarios.load_example("girder", values | {"member.cfrp.end_distance_mm": end_distance_mm})
        )
        assert [check.passes for check in result.checks if check.unit == "years"] == [passes]


def test_the_report_says_when_temperature_trips_the_fatigue_limit(run_small):
    result = run_small({"detail.rule": "code", "loads.0.stress_range_mpa": 39})
    assert result.monte_carlo.without_thermal.life_years.p50 is None
    assert any("lift the largest stress range over" in warning for warning in result.warnings)


def test_a_wider_daily_range_adds_damage_and_a_steady_rise_hardly_any(run_small):
    def increase(**warming):
        values = {"climate.warming": warming, "monte_carlo.years": 100}
        return run_small(values).monte_carlo.damage_increase_percent.mean

    steady = increase(mean_rise_per_century_c=0)
    assert increase(preset="jma-4c") == pytest.approx(steady, rel=0.005)
    assert increase(daily_range_change_per_century_percent=30) > 1.08 * steady


def test_the_rainflow_package_gives_the_event_engines_damage(run_small):
    settings = {"lives": 1, "years": 1, "engine": "events"}
    ours, theirs = (run_small(monte_carlo=settings | {"counter": name}) for name in ("compiled", "rainflow"))
    expected = theirs.monte_carlo.with_thermal.damage_per_year
    assert ours.monte_carlo.with_thermal.damage_per_year == pytest.approx(expected, rel=1e-9)
