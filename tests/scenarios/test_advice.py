"""There is one verdict, and every other answer asks it."""

from pathlib import Path

import pytest

import scenarios
from reports import study
from scenarios.assessment.judgement import judge
from scenarios.assessment.read_inputs import Preparer

FAULTS = Path(__file__).parent / "faults"


def fails(scenario, values):
    return judge(Preparer().prepare(scenario.with_values(values))).fails


def test_a_girders_allowable_moment_is_the_one_that_its_plates_end_allows():
    scenario = scenarios.load(FAULTS / "members" / "allowable_ignores_the_end.toml")
    result = scenarios.preview(scenario)
    governing_knm = result.member.governing_allowable_live_moment_knm
    assert governing_knm == pytest.approx(875, rel=0.015)
    assert result.member.cold_allowable_live_moment_knm == pytest.approx(1951, abs=1)
    assert result.member_sheet.headline.values["remarks"][0].values["figure"] == f"{governing_knm:g} kN m"
    assert not fails(scenario, {"member.live_moment_knm": governing_knm})
    assert fails(scenario, {"member.live_moment_knm": 1.02 * governing_knm})


def test_a_struts_allowable_load_is_the_one_that_its_bond_allows():
    scenario = scenarios.load(FAULTS / "members" / "debonding_chance_omits_design_load.toml")
    member = scenarios.preview(scenario).member
    assert member.governing_allowable_load_kn < 0.97 * member.thermal_allowable_load_kn
    assert not fails(scenario, {"member.load_kn": member.governing_allowable_load_kn})
    assert fails(scenario, {"member.load_kn": 1.02 * member.governing_allowable_load_kn})


def test_no_load_is_allowed_where_another_check_fails_whatever_the_load():
    values = {"member.adhesive.glass_transition_c": 45}
    result = scenarios.preview(scenarios.load(FAULTS / "members" / "allowable_ignores_the_end.toml", values))
    assert result.member.governing_allowable_live_moment_knm is None
    assert result.member_sheet.headline.values["remarks"][0].id == "advice.none"


def test_a_solve_is_not_met_by_a_cracked_plate_whose_bond_fails():
    values = {"solve.low": 24, "solve.high": 26}
    result = scenarios.run(scenarios.load(FAULTS / "members" / "solve_accepts_failed_bond.toml", values))
    assert (result.solve.reached, result.verdict.governed_by) == (False, "not-established")


def test_a_member_that_yields_ranks_worst():
    points = scenarios.run(scenarios.load(FAULTS / "lives" / "failed_ranks_best.toml")).study
    assert [point.name for point in study.worst_first(points)] == ["yields", "A", "B"]


def test_a_cracks_arrest_is_a_finding_where_its_life_is_required_and_calculated():
    scenario = scenarios.load(FAULTS / "lives" / "rare_fracture.toml")
    studied, required = (scenarios.preview(scenario.with_values({"required_life_years": years})) for years in (None, 5))
    assert any(check.key.endswith("-arrest") for check in studied.checks)
    assert not any(check.key.endswith("-arrest") for check in required.checks)
    assert required.verdict.design_life_years == studied.verdict.design_life_years
