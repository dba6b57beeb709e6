import functools
from pathlib import Path

import pytest

import scenarios
from reports.language import say
from scenarios import Scenario, ScenarioError
from scenarios.format.descriptions import all_descriptions, described
from tests.facts import ids, marked_language, refused, unmarked_english, values_of, within

TITLE = "首都高速の補修"


def refusal(path, values=None):
    with pytest.raises(ScenarioError) as raised:
        scenarios.load(path, values)
    assert raised.value.places[0] == str(path)
    assert "\n" not in str(raised.value)
    return raised.value


def english_left_in(error):
    """What a translation would not reach, besides keys and the names that the user gave or may give."""
    names = [name for message in within(error.cause) for name in message.values.get("names", ())]
    own_words = ("given", "name", "location", "table")
    given = [value for message in within(error.cause) for name, value in message.values.items() if name in own_words]
    with marked_language():
        return unmarked_english(say(error.cause), [*names, *given])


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
        ('site = "tokyo"', r'file = "C:\Users\me\data.csv"', "toml.backslashes"),
        ('site = "tokyo"', r'file = "records\tokyo.csv"', "toml.backslashes"),
        ('"tokyo"', "“tokyo”", "toml.typographic-quotes"),
        ("= 1.7", "＝ 1.7", "toml.full-width"),
        ("1.7", "1,7", "toml.decimal-comma"),
        ("= 65", "= 65 MPa", "toml.quotes-or-brackets"),
        ("seed = 1", "seed = 1\nseed = 2", "toml.repeated"),
    ],
)
def test_slips_of_syntax_get_their_own_advice(scenario_file, old, new, advice):
    path = scenario_file()
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    assert advice in ids(refusal(path).cause)


@pytest.mark.parametrize(
    ("key", "value", "id", "values"),
    [
        ("member.stifness_ratio", 0.3, "remedy.did-you-mean", {"name": "stiffness_ratio"}),
        ("member.steel.modulus", 200_000, "remedy.did-you-mean", {"name": "modulus_mpa"}),
        ("detail.lives", 10, "value.key-elsewhere", {"table": "monte_carlo"}),
        ("detail.rule", "haibac", "remedy.did-you-mean", {"name": "haibach"}),
        ("detail.location", "flange", "scenario.unknown-location", {"location": "flange"}),
        ("member.steel.area_mm2", -6000, "value.give-more-than", {"limit": "0 mm²"}),
        ("member.steel.modulus_mpa", 200, "value.give-at-least", {"limit": "150,000 MPa"}),
        ("member.steel.expansion_per_c", 12, "value.number-and-unit", {"number": 2e-5, "unit": "1/°C"}),
        ("member.cfrp.modulus_mpa", 230, "value.number-and-unit", {"unit": "MPa"}),
        ("member.stiffness_ratio", float("nan"), "value.not-finite", {}),
        ("member_temperature.factor", float("inf"), "value.not-finite", {}),
        ("member_temperature.factor", True, "value.not-a-number", {"given": "true"}),
        ("loads.0.stress_range_mpa", float("nan"), "value.not-finite", {}),
        ("loads.0.stress_in", "repaired", "remedy.use-one-of", {"names": ("bare", "strengthened")}),
        ("loads.0.per_day", 1e7, "value.give-at-most", {"limit": "1,000,000 a day"}),
        ("monte_carlo.lives", 10**9, "value.give-at-most", {"limit": "200,000"}),
        ("monte_carlo.years", 10**6, "value.give-at-most", {"limit": "1,000 years"}),
        ("monte_carlo.lives", 2.5, "value.not-whole", {}),
    ],
)
def test_a_bad_value_is_refused_by_its_key(scenario_file, key, value, id, values):
    error = refusal(scenario_file(), {key: value})
    assert error.key == key
    assert values.items() <= values_of(error.cause, id).items()


@pytest.mark.parametrize(
    ("key", "value", "advised"), [("detail.curve", "JSSC:g2", '"JSSC:G"'), ("loads.0.stress_range_mpa", 65e6, "2000")]
)
def test_a_value_that_a_validator_refuses_keeps_its_key_and_advice(scenario_file, key, value, advised):
    error = refusal(scenario_file(), {key: value})
    assert error.key == key
    assert advised in error.cause.replace(",", "")


@pytest.mark.parametrize(
    "values",
    [
        {"member.stifness_ratio": 0.3},
        {"loads.0.per_day": 1e7},
        {"loads.0.stress_in": "repaired"},
        {"loads.7.per_day": 1},
        {"loads": [{"type": "pulses"}]},
        {"detail.location": "flange"},
        {"sweep": {"member.stiffness_ratio": 0.3}},
        {"inspections": [{"year": 3}]},
    ],
)
def test_a_refusal_can_be_translated_whole(scenario_file, values):
    assert english_left_in(refusal(scenario_file(), values)) == []


def test_a_load_must_say_which_member_its_stress_is_in(scenario_file):
    error = refusal(scenario_file(loads=[{"type": "pulses", "per_day": 1, "stress_range_mpa": 50}]))
    assert (error.key, ids(error.cause)) == ("loads.0.stress_in", ["value.missing-described", "input.stress_in"])


def test_a_translator_gets_the_descriptions_of_inputs_at_every_depth():
    descriptions = {(message.id, message) for message in all_descriptions(Scenario)}
    assert ("input.loads", "Traffic") in descriptions
    assert ("input.duration_years", "From the middle of the record until the climate stops changing") in descriptions
    assert ("input.Solve", "Finds the value of one input that reaches a target.") in descriptions
    assert described("curve", "Like {slope = 3}") == "Like {slope = 3}"


@pytest.mark.parametrize(
    ("tables", "key", "id"),
    [
        ({"climate": None}, "climate", "scenario.no-climate"),
        ({"detail": None}, "detail.curve", "scenario.no-curve"),
        ({"climate": {"ranges_c": [[10, 365]]}}, "monte_carlo", "scenario.simulation-needs-weather"),
        ({"loads": None, "superposition": {}}, "superposition", "scenario.hand-method-needs-loads"),
        ({"format": 2, "later": {}}, "", "scenario.newer-format"),
        ({"sweep": {"member.stiffness_ratio": 0.3}}, "sweep", "sweep.needs-a-list"),
        ({"sweep": {"member.stiffness_ratio": [0.3, 0.3]}}, "sweep", "sweep.value-twice"),
        ({"solve": {"key": "member.stiffness_ratio", "low": 0.1, "high": 1}}, "solve", "solve.not-one-target"),
    ],
)
def test_tables_that_do_not_fit_together(scenario_file, tables, key, id):
    error = refusal(scenario_file(**tables))
    assert (error.key, error.id) == (key, id)


def test_too_many_simulated_years_in_all_are_refused(scenario_file):
    assert refusal(scenario_file(monte_carlo={"lives": 200_000, "years": 1000})).key == "monte_carlo"


def test_a_vast_sweep_is_refused_without_being_listed(scenario_file):
    sweep = {f"loads.0.hourly_profile.{hour}": list(range(100)) for hour in range(10)}
    with refused("sweep.too-many-points", points=100**10, most=2000):
        scenarios.load(scenario_file(sweep=sweep))


@pytest.mark.parametrize("depth", [40, 400, 900, 1500])
@pytest.mark.parametrize(
    "added",
    [
        "[bond]\nKEY = 1",
        "[KEY]",
        "[sweep]\nKEY = [1, 2]",
        '[sweep]\n"KEY" = [1, 2]',
        '[[sweep.cases]]\nname = "A"\n"KEY" = 1',
        '[sweep]\nfile = "members.csv"\n[KEY]',
        '[solve]\nkey = "KEY"\nlow = 0\nhigh = 1\nlife_years = 1',
        '[uncertainty]\n"KEY" = {distribution = "uniform", low = 0, high = 1}',
        "[bond]\na = TABLES",
        "[bond]\na = LISTS",
    ],
)
def test_deep_nesting_in_a_file_gets_one_short_line(scenario_file, added, depth):
    path = scenario_file()
    added = added.replace("KEY", ".".join("a" * depth))
    added = added.replace("TABLES", "{a = " * depth + "1" + "}" * depth).replace("LISTS", "[" * depth + "]" * depth)
    path.write_text(f"{path.read_text(encoding='utf-8')}\n{added}\n", encoding="utf-8")
    error = refusal(path)
    assert error.id in ("scenario.nested-too-deeply", "scenario.key-too-deep")
    assert len(str(error)) < len(str(path)) + 150


def test_a_deep_key_is_refused_when_it_is_set(scenario_file):
    with refused("scenario.key-too-deep", parts=900):
        scenarios.load(scenario_file(), {".".join("a" * 900): 1})


@pytest.mark.parametrize("table", ["member", "sweep", "uncertainty"])
def test_deep_tables_from_python_are_refused(scenario_file, table):
    tables = {table: functools.reduce(lambda inner, _: {"a": inner}, range(900), 1)}
    scenario = scenarios.load(scenario_file())
    for make in (scenarios.from_dict, scenario.with_values, lambda given: Scenario.from_tables(given, "page", Path())):
        with refused("scenario.nested-too-deeply"):
            make(tables)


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
