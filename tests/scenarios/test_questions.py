"""What was not said is not assumed: the three outcomes, and the questions that decide them."""

from pathlib import Path

import pytest

import reports
import scenarios
from reports.summary.first_screen import first_screen
from tests.facts import ids

FAULTS = Path(__file__).parent / "faults"
# 2e6 cycles of 50 MPa at 100 a day last 54.8 years.
PLAIN = {
    "required_life_years": 50,
    "member": {"type": "plain", "steel": {"yield_mpa": 235}},
    "detail": {"curve": "JSSC:G", "new_steel": True, "thickness_mm": 12},
    "loads": [{"type": "pulses", "per_day": 100, "stress_range_mpa": 50}],
    "monte_carlo": {"lives": 1, "years": 1},
}
SIMULATED = {"climate": {"site": "tokyo"}, "monte_carlo": {"lives": 1, "years": 1}, "sweep": None}
ANSWERED = {"detail.new_steel": True, "detail.thickness_mm": 20, "member.steel.yield_mpa": 355}


def plain(**values):
    return scenarios.preview(
        scenarios.from_dict(PLAIN).with_values({k.replace("__", "."): v for k, v in values.items()})
    )


def fault(name, values):
    return scenarios.preview(scenarios.load(FAULTS / f"{name}.toml", values)).verdict


@pytest.mark.parametrize(
    ("values", "status", "questions", "starts"),
    [
        ({}, "ok", [], "OK "),
        ({"required_life_years": 55}, "not-ok", [], "NOT OK "),
        ({"detail__new_steel": None}, "open", ["past"], "OPEN "),
        ({"detail__new_steel": False}, "open", ["past"], "OPEN "),
        ({"detail__new_steel": None, "detail__prior_damage": 0.05}, "ok", [], "OK "),
        ({"detail__new_steel": None, "history": {"opened": 2024, "repaired": 2026}}, "ok", [], "OK "),
        ({"detail__prior_damage": 1}, "not-ok", [], "NOT OK "),
        ({"detail__thickness_mm": None}, "open", ["size-effect"], "OPEN "),
        ({"member__steel__yield_mpa": None, "member__dead_stress_mpa": 180}, "open", ["yield"], "OPEN "),
        ({"loads": [], "monte_carlo": None}, "open", ["loads"], "OPEN "),
        ({"required_life_years": None}, "open", ["required-life"], "The steel"),
    ],
)
def test_the_three_outcomes(values, status, questions, starts):
    result = plain(**values)
    assert (result.verdict.status, result.verdict.open_questions) == (status, questions)
    assert str(result).startswith(starts)


def test_the_required_life_is_a_check():
    check = plain(required_life_years=55).checks[-1]
    assert (check.key, check.demand, check.passes) == ("required-life", 55, False)
    assert check.capacity == pytest.approx(2e6 / 36_500)


def test_a_question_that_cannot_change_the_outcome_is_not_put():
    """At 50 mm the strength is 0.5 ** 0.25 of that at 25, which leaves 32.6 years; 50 MPa is far from any yield."""
    unsaid = {"detail__thickness_mm": None, "member__steel__yield_mpa": None}
    short, long = (plain(required_life_years=years, **unsaid).verdict for years in (30, 40))
    assert short.cautious.design_life_years == pytest.approx(2e6 / 36_500 * 0.5**0.75)
    assert (short.status, short.open_questions, short.cautious.passes) == ("ok", [], True)
    assert (long.status, long.open_questions, long.cautious.passes) == ("open", ["size-effect"], False)
    assert long.passes


def test_an_open_verdict_gives_both_lives_and_does_not_look_like_a_pass():
    result = plain(detail__thickness_mm=None)
    first_line = str(result).splitlines()[0]
    assert ("54.8 years" in first_line, "32.6 years" in first_line, "pass" in first_line) == (True, True, False)
    assert ids(first_screen(result).questions) == ["question.size-effect"]
    assert 'class="answer open"' in result._repr_html_()


def test_a_study_is_told_what_was_assumed():
    result = plain(required_life_years=None, detail__new_steel=None)
    topic, text = first_screen(result).findings[0]
    assert (topic.id, ids(text)[1:]) == ("topic.assumed", ["assumed.past"])


def test_a_member_with_no_life_left_is_not_ok_though_its_checks_pass():
    verdict = plain(required_life_years=None, detail__prior_damage=1.2).verdict
    assert (verdict.status, verdict.passes, verdict.design_life_years) == ("not-ok", True, 0)


def test_a_life_under_temperature_alone_does_not_meet_a_required_life():
    values = {"loads": [], "superposition": None, "required_life_years": 10}
    assert "loads" in scenarios.preview(scenarios.load_example("paper", values | SIMULATED)).verdict.open_questions


def test_loads_that_grow_heavier_after_a_century_are_not_unlimited_for_longer():
    growing = {"loads__0__stress_range_mpa": 25, "loads__0__weight_growth_percent": 0.2}
    century, longer = (plain(required_life_years=years, **growing).verdict for years in (100, 200))
    assert (century.governed_by, longer.governed_by) == ("unlimited", "steel")


def test_a_corroded_tie_is_not_taken_as_new_steel():
    assert "past" in fault("lives/no_past_unsaid", {"required_life_years": 50}).open_questions
    served = fault("lives/no_past_unsaid", {"history": {"opened": 1996, "repaired": 2026}})
    assert (served.status, served.design_life_years) == ("not-ok", 0)


@pytest.mark.parametrize(
    ("name", "others", "question", "years", "answer"),
    [
        ("aashto_range_as_pulses", {}, "heaviest-loads", 75.0, {"loads.0.includes_heaviest": True}),
        (
            "thick_flange",
            {"detail.thickness_mm": None, "detail.partial_factor": 1, "loads.0.includes_heaviest": True},
            "size-effect",
            11.2,
            {"detail.thickness_mm": 25},
        ),
        (
            "welded_compression",
            {"detail.partial_factor": 1, "loads.0.includes_heaviest": True},
            "as-welded",
            11.4,
            {"detail.stress_relieved": True},
        ),
    ],
)
def test_an_unlimited_life_that_rests_on_a_default_is_open(name, others, question, years, answer):
    values = ANSWERED | others | {"required_life_years": 100}
    verdict = fault(f"lives/{name}", values)
    assert (verdict.governed_by, verdict.status, verdict.open_questions) == ("unlimited", "open", [question])
    assert verdict.cautious.design_life_years == pytest.approx(years, rel=0.01)
    assert fault(f"lives/{name}", values | answer).status == "ok"


def test_one_year_of_weather_does_not_prove_an_unlimited_life():
    others = {"required_life_years": 50, "loads.0.includes_heaviest": True, "member.bonding_temperature_c": 20}
    verdict = fault("lives/short_weather_unlimited", ANSWERED | others)
    assert (verdict.governed_by, verdict.status) == ("unlimited", "open")
    assert "short-weather" in verdict.open_questions
    assert verdict.cautious.design_life_years == pytest.approx(22.5, rel=0.01)


def test_the_margins_widen_the_extremes_that_the_checks_take():
    scenario = scenarios.load(FAULTS / "lives" / "short_weather_unlimited.toml")
    as_read = scenarios.preview(scenario).member_temperature
    margins = {"climate.cold_margin_c": 6, "climate.hot_margin_c": 5}
    widened = scenarios.preview(scenario.with_values(margins)).member_temperature
    assert (widened.cold_c, widened.hot_c) == pytest.approx((as_read.cold_c - 6, as_read.hot_c + 5))


def test_a_repair_checked_for_winter_alone_is_open():
    verdict = fault("members/winter_only", {})
    assert (verdict.passes, verdict.status) == (True, "open")
    assert "bond" in verdict.open_questions
    sun = {"climate": {"site": "tokyo"}, "member_temperature": {"model": "heat-balance"}}
    result = scenarios.preview(scenarios.load(FAULTS / "members" / "winter_only.toml", sun))
    assert (result.verdict.status, result.bond.use) == ("not-ok", pytest.approx(1.27, rel=0.05))


def test_a_stored_scenario_leaves_its_questions_open(tmp_path):
    result = plain(detail__curve="EN1993:50")
    assert result.verdict.open_questions == ["partial-factor"]
    assert result.scenario["detail"]["partial_factor"] == 1
    folder = reports.write(result, tmp_path).parent
    for stored in (scenarios.load(folder / "scenario.toml"), scenarios.from_dict(reports.load(folder).scenario)):
        assert scenarios.preview(stored).verdict == result.verdict
    edited = result.scenario | {"detail": result.scenario["detail"] | {"partial_factor": 1.01}}
    assert scenarios.preview(scenarios.from_dict(edited)).verdict.status == "ok"


def test_a_study_does_not_take_an_answered_case_for_an_unanswered_one(tmp_path):
    cases = [{"name": "unsaid", "detail.curve": "EN1993:50"}]
    cases.append({"name": "said", "detail.curve": "EN1993:50", "detail.partial_factor": 1})
    result = scenarios.run(scenarios.from_dict(PLAIN | {"sweep": {"cases": cases}}), points_folder=tmp_path)
    assert [point.verdict.status for point in result.study] == ["open", "ok"]
    assert str(result).startswith("OPEN")
