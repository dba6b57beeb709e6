import pytest

import scenarios
from reports.summary.first_screen import first_screen
from tests.facts import ids, values_of
from tests.released import load_released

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
    without = result.monte_carlo.without_thermal.design_life_years
    assert result.member.alternative_life_years == pytest.approx(without, rel=1e-6)
    assert result.member.alternative_worst_glue_line_mpa > 0
    assert "alternative.life-change" in ids(result.member_sheet.findings.values())


def test_one_sided_cfrp_is_assessed_at_the_face_that_it_harms(run_small):
    result = run_small(member=LAMINATE)
    assert (result.member.location, result.member.live_stress_factor > 1) == ("free-face", True)
    assert "summary.repair-shortens" in ids(first_screen(result).findings)


@pytest.mark.parametrize(("end_distance_mm", "governs"), [(300, False), (8500, True)])
def test_the_bare_steel_at_a_girders_plate_end_can_end_the_life(end_distance_mm, governs):
    values = {"monte_carlo.lives": 1, "monte_carlo.years": 1, "member.cfrp.end_distance_mm": end_distance_mm}
    result = scenarios.run(load_released("girder", values | {"bond.fracture_energy_n_per_mm": 30}))
    assert (result.member.location == "plate-end", result.verdict.place is not None) == (governs, governs)
    assert (result.verdict.design_life_years == result.member.plate_end_design_life_years) == governs
    assert result.monte_carlo.with_thermal.design_life_years == result.verdict.design_life_years
    if governs:
        assert result.steel.bare.years <= result.verdict.design_life_years < result.member.mid_span_design_life_years
        assert "at the end of the plate" in str(result).splitlines()[0]


def test_a_solve_at_a_named_place_is_not_met_if_another_fails_first():
    values = {"member.cfrp.end_distance_mm": 8500, "bond.fracture_energy_n_per_mm": 30, "member.sizing": None}
    values |= {"detail.location": "mid-span", "detail.scatter_log10": 0, "monte_carlo": {"lives": 1, "years": 1}}
    solve = {"key": "loads.0.per_day", "low": 100, "high": 5000, "life_years": 80}
    result = scenarios.run(load_released("girder", values | {"solve": solve}))
    assert result.member.plate_end_design_life_years == pytest.approx(80, rel=0.01)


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


def test_stress_in_a_strengthened_laminate_belongs_to_one_face(run_small):
    bare = run_small(member=LAMINATE)
    stress = {"loads.0.stress_in": "strengthened", "loads.0.stress_range_mpa": 65 * bare.member.live_stress_factor}
    given = run_small(stress, member=LAMINATE)
    assert given.member.location == "free-face"
    assert given.monte_carlo.with_thermal.life_years.p50 == pytest.approx(bare.monte_carlo.with_thermal.life_years.p50)
    assert "place.stress-taken-at-busiest" in ids(given.warnings)


def test_the_bare_free_face_is_in_compression_under_bending(run_small):
    def bare_damage(location):
        values = {"member.live_stress": "bending", "detail.mean_stress": "JSSC", "detail.location": location}
        return run_small(values, member=LAMINATE).monte_carlo.bare.damage_per_year

    assert bare_damage("bonded-face") / bare_damage("free-face") == pytest.approx(1.3**3)


def test_lives_that_are_compared_use_the_medians_of_uncertain_inputs(run_small):
    uncertainty = {"loads.0.scale": {"distribution": "uniform", "low": 1.49, "high": 1.51}}
    result = run_small(member=LAMINATE | {"both_faces": True}, uncertainty=uncertainty)
    assert result.member.compared_life_years == pytest.approx(result.monte_carlo.with_thermal.life_years.p50, rel=0.02)
    assert values_of(result.warnings, "uncertainty.differs-from-written")["key"] == "loads.0.scale"


AREAS = {"type": "axial", "steel": {"area_mm2": 6000}, "cfrp": {"area_mm2": 1200, "modulus_mpa": 300_000}}
DRAWN_RATIO = {"member.stiffness_ratio": {"distribution": "uniform", "low": 0.2, "high": 0.4}}


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ({"loads.0.stress_in": "strengthened", "uncertainty": DRAWN_RATIO}, "study.fixed-live-stress"),
        ({"member": AREAS, "sweep": {"member.steel.area_mm2": [5000]}}, "study.fixed-bare-stress"),
        ({"superposition.base_life_years": 50, "sweep": {"loads.0.per_day": [5]}}, "study.fixed-base-life"),
        ({"climate.file": "days.csv", "climate.model": "replay"}, "site.replay-cut-short"),
        ({"superposition.base_life_years": 100}, "life.base-life-too-long"),
        ({"member.dead_stress_mpa": -150}, "member.buckling-not-checked"),
        (
            {"detail.rule": "code", "loads.0.stress_range_mpa": 30, "loads.0.weight_growth_percent": 0.1},
            "life.growth-beyond-test",
        ),
    ],
)
def test_a_comparison_that_would_mislead_gets_a_warning(command, run_small, values, warning):
    command("climate", "generate", "--site", "naha", "--years", 6, "--seed", 1, "--out", "days.csv")
    quiet = {"member_temperature.factor": 0}
    assert warning in ids(run_small(quiet | values).warnings)
