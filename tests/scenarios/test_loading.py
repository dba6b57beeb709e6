import re
from pathlib import Path

import pytest

import scenarios
from scenarios import ScenarioError

TITLE = "首都高速の補修"


def refusal(path, values=None):
    with pytest.raises(ScenarioError) as refused:
        scenarios.load(path, values)
    assert str(refused.value).startswith(str(path))
    assert "\n" not in str(refused.value)
    return str(refused.value)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
def test_files_saved_by_notepad(scenario_file, encoding, newline):
    path = scenario_file(title=TITLE)
    clean = scenarios.load(path)
    mark = "\ufeff" * (encoding == "utf-16-be")
    path.write_bytes((mark + path.read_text(encoding="utf-8").replace("\n", newline)).encode(encoding))
    assert scenarios.load(path) == clean
    assert clean.title == TITLE


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ('site = "tokyo"', r'file = "C:\Users\me\data.csv"', "single quotes"),
        ('site = "tokyo"', r'file = "records\tokyo.csv"', "single quotes"),
        ('"tokyo"', "“tokyo”", "plain quotes"),
        ("= 1.7", "＝ 1.7", "half width"),
        ("1.7", "1,7", "decimal point"),
        ("= 65", "= 65 MPa", "numbers take no unit"),
        ("seed = 1", "seed = 1\nseed = 2", "each key and table once"),
    ],
)
def test_slips_of_syntax_get_their_own_advice(scenario_file, old, new, advice):
    path = scenario_file()
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    assert advice in refusal(path)


@pytest.mark.parametrize(
    ("key", "value", "advice"),
    [
        ("member.stifness_ratio", 0.3, '"stiffness_ratio"'),
        ("member.steel.modulus", 200_000, '"modulus_mpa"'),
        ("detail.lives", 10, r"\[monte_carlo\]"),
        ("detail.curve", "JSSC:g2", '"JSSC:G"'),
        ("detail.rule", "haibac", '"haibach"'),
        ("detail.location", "flange", "not on this member"),
        ("member.steel.area_mm2", -6000, "more than 0"),
        ("member.steel.modulus_mpa", 200, "MPa"),
        ("member.steel.expansion_per_c", 12, "e-0?[56]"),
        ("member.cfrp.modulus_mpa", 230, "MPa"),
        ("member.stiffness_ratio", float("nan"), "finite"),
        ("member_temperature.factor", float("inf"), "finite"),
        ("member_temperature.factor", True, "a number"),
        ("loads.0.stress_range_mpa", float("nan"), "finite"),
        ("loads.0.stress_range_mpa", 65e6, "2,?000"),
        ("loads.0.stress_in", "repaired", "strengthened"),
        ("loads.0.per_day", 1e7, "at most 1,000,000"),
        ("monte_carlo.lives", 10**9, "at most 200,000"),
        ("monte_carlo.years", 10**6, "at most 1,000"),
        ("monte_carlo.lives", 2.5, "whole number"),
    ],
)
def test_a_bad_value_is_refused_by_its_key(scenario_file, key, value, advice):
    message = refusal(scenario_file(), {key: value})
    assert f": {key}: " in message
    assert re.search(advice, message.partition(f"{key}: ")[2])


def test_a_load_must_say_which_member_its_stress_is_in(scenario_file):
    message = refusal(scenario_file(loads=[{"type": "pulses", "per_day": 1, "stress_range_mpa": 50}]))
    assert "loads.0.stress_in: missing" in message


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"climate": None}, "climate: missing"),
        ({"detail": None}, "detail.curve: missing"),
        ({"climate": {"ranges_c": [[10, 365]]}}, "needs weather in time"),
        ({"loads": None, "superposition": {}}, "or add [[loads]]"),
        ({"monte_carlo": {"lives": 200_000, "years": 1000}}, "lives times years"),
        ({"format": 2, "later": {}}, "newer thermofatigue"),
        ({"sweep": {"member.stiffness_ratio": 0.3}}, "needs a list"),
        ({"sweep": {"member.stiffness_ratio": [0.3, 0.3]}}, "twice"),
        ({"solve": {"key": "member.stiffness_ratio", "low": 0.1, "high": 1}}, "give one target"),
    ],
)
def test_tables_that_do_not_fit_together(scenario_file, tables, words):
    assert words in refusal(scenario_file(**tables))


def test_a_vast_sweep_is_refused_without_being_listed(scenario_file):
    sweep = {f"loads.0.hourly_profile.{hour}": list(range(100)) for hour in range(10)}
    assert f"{100**10:,} points and the limit is 2,000" in refusal(scenario_file(sweep=sweep))


def test_setting_one_source_of_climate_replaces_another(scenario_file):
    climate = scenarios.load(scenario_file(), {"climate.file": "days.csv"}).climate
    assert (climate.site, climate.file) == (None, "days.csv")


def test_a_scenario_and_a_site_of_format_1_still_run():
    result = scenarios.run(scenarios.load(Path(__file__).with_name("format_1") / "scenario.toml"))
    assert result.climate.name == "Made up"
    assert result.superposition.base_life_years == pytest.approx(2e6 / 36_500)
    assert len(result.study) == 2


def test_changing_one_value_of_a_named_curve_keeps_the_rest(scenario_file):
    path = scenario_file(detail={"curve": "EN1993:71", "thickness_mm": 60})
    changed = scenarios.load(path, {"detail.curve.strength_mpa": 71})
    assert changed.detail.design_curve() == scenarios.load(path).detail.design_curve()
