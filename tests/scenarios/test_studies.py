import dataclasses
import math
import tomllib

import pandas as pd
import pytest

import reports
import scenarios
from reports.language import say
from scenarios import ScenarioError, runner
from scenarios.format.scenario import resolved, with_full_paths
from scenarios.study import saved_points, search
from scenarios.study.key_names import key_name
from scenarios.study.planning import plan_sweep
from scenarios.study.search import Search
from simulate.results.bond import BondResult
from simulate.results.life import Verdict
from tests.facts import ids, marked_language, refused, unmarked_english, values_of
from tests.released import load_released

RATIOS = {"member.stiffness_ratio": [0.15, 0.3, 0.6]}
HAND = {"monte_carlo": None, "superposition": {}}


@pytest.fixture
def analysed(monkeypatch):
    """Lists the points that are worked out, as against read back."""
    found, analyse = [], saved_points.analyse

    def watched(prepared, *arguments, **options):
        found.append(prepared.scenario)
        return analyse(prepared, *arguments, **options)

    monkeypatch.setattr(saved_points, "analyse", watched)
    return found


def test_points_share_their_random_numbers(run_small):
    result = run_small(sweep=RATIOS | {"member_temperature.factor": [1, 2]})
    damage = result.study_dataset()["without_thermal_damage_per_year"]
    assert damage.sizes == {"member.stiffness_ratio": 3, "member_temperature.factor": 2}
    # Exactly the cube of the stress: no sampling noise lies between the points.
    bare = (damage * (1 + damage["member.stiffness_ratio"]) ** 3).values.ravel()
    assert bare == pytest.approx(result.monte_carlo.bare.damage_per_year, rel=1e-9)


def test_a_named_case_is_the_run_with_its_values(run_small):
    changes = {"climate.site": "sapporo", "loads.0.per_day": 300}
    result = run_small(sweep={"cases": [{"name": "As built"}, {"name": "North"} | changes]})
    assert [point.name for point in result.study] == ["As built", "North"]
    assert result.study[1].monte_carlo.with_thermal == run_small(changes).monte_carlo.with_thermal


def test_a_bad_point_is_refused_before_any_is_run(run_small, analysed):
    with refused("study.point", ScenarioError, settings=("member.stiffness_ratio = -1",)) as raised:
        run_small(sweep={"member.stiffness_ratio": [0.3, -1]})
    assert (raised.value.key, raised.value.places[-1]) == ("sweep", "member.stiffness_ratio")
    assert analysed == []


def test_saved_points_answer_only_for_the_same_inputs_and_data(command, scenario_file, tmp_path, analysed):
    def run(values=None):
        analysed.clear()
        result = scenarios.run(scenarios.load(path, values), points_folder=tmp_path / "points")
        return len(analysed), [point.superposition.damage_increase for point in result.study]

    def record(site):
        (tmp_path / "days.csv").unlink(missing_ok=True)
        command("climate", "generate", "--site", site, "--years", 1, "--seed", 1, "--out", "days.csv")

    path = scenario_file(climate={"file": "days.csv"}, sweep=RATIOS, **HAND)
    record("naha")
    count, first = run()
    # The third point is the scenario as written, which is run anyway.
    assert count == 2
    assert run({"title": "Renamed"}) == (0, first)
    for point in (tmp_path / "points").iterdir():
        point.write_bytes(point.read_bytes()[:-100])
    assert run() == (2, first)
    assert run({"member_temperature.factor": 1.8})[0] == 2
    record("kumagaya")
    count, changed = run()
    assert count == 2
    assert all(new > old for new, old in zip(changed, first, strict=True))


def test_identical_cases_are_worked_out_and_saved_once(scenario_file, tmp_path, analysed, monkeypatch):
    saved, save = [], saved_points.write_atomically
    monkeypatch.setattr(saved_points, "write_atomically", lambda path, data: (saved.append(path), save(path, data)))
    # More cases than are started ahead, so that one of them repeats a case that is long finished
    ratios = [0.5, 0.5, 0.6] + [0.5] * 20 + [0.6]
    cases = [{"name": f"No. {index}", "member.stiffness_ratio": ratio} for index, ratio in enumerate(ratios)]
    scenario = scenarios.load(scenario_file(sweep={"cases": cases}, **HAND))
    for folder in (None, tmp_path / "points"):
        analysed.clear()
        study = scenarios.run(scenario, workers=4, points_folder=folder).study
        assert len(analysed) == 2
        assert [point.name for point in study] == [case["name"] for case in cases]
        assert [point.member.live_stress_factor for point in study] == pytest.approx([1 / (1 + r) for r in ratios])
    assert len(saved) == len(set(saved)) == 2


def test_identical_rows_of_an_inventory_are_worked_out_once(scenario_file, tmp_path, analysed):
    path = scenario_file(sweep={"file": "members.csv"}, **HAND)
    path.with_name("members.csv").write_text("name,member.stiffness_ratio\nA,0.5\nB,0.5\nC,0.6\nD,0.5\n")
    result = scenarios.run(scenarios.load(path), workers=4, points_folder=tmp_path / "points")
    assert len(analysed) == 2
    factors = {point.name: point.member.live_stress_factor for point in result.study}
    assert factors == pytest.approx({"A": 1 / 1.5, "B": 1 / 1.5, "C": 1 / 1.6, "D": 1 / 1.5})


def test_a_swept_file_is_relative_to_the_scenario(command, scenario_file, tmp_path):
    files = ["naha.csv", "kumagaya.csv"]
    path = scenario_file("study/files.toml", sweep={"climate.file": files}, **HAND)
    for name in files:
        command("climate", "generate", "--site", name[:-4], "--years", 1, "--seed", 1, "--out", path.parent / name)
    command("run", path)
    mild, harsh = reports.load(tmp_path / "out/files").study_dataset()["superposition_damage_increase"].values
    assert harsh > 1.5 * mild


def test_the_least_cfrp_is_that_of_the_closed_form(run_small):
    solve = {"key": "member.stiffness_ratio", "low": 0.05, "high": 1.5, "life_years": 75}
    result = run_small({"member.cfrp.expansion_per_c": 12e-6}, solve=solve, **HAND)
    exact = 1.3 * (75 * 110 * 365 / 2e6) ** (1 / 3) - 1
    assert exact <= result.solve.value <= 1.002 * exact
    assert result.superposition.life_years == result.solve.achieved
    assert result.solve.conclusion.id == "solve.at-least"
    assert values_of(result.solve.conclusion, "solve.at-least")["value"].values == {"number": result.solve.value}


def test_the_most_traffic_for_a_reliability_index(run_small):
    solve = {"key": "loads.0.per_day", "low": 100, "high": 3000, "reliability_index": 3}
    found = run_small({"detail.scatter_log10": 0.2, "member.cfrp.expansion_per_c": 12e-6}, solve=solve).solve
    # The mean curve lies two deviations above the design curve, so the damage may reach 10^-0.2.
    assert found.value == pytest.approx(10**-0.2 * 2e6 / (5 * 365), rel=0.005)
    assert found.conclusion.id == "solve.at-most"


def test_a_target_out_of_reach_gives_the_best_between_too_little_and_too_much(run_small):
    solve = {"key": "member.stiffness_ratio", "low": 0.05, "high": 3, "life_years": 10_000}
    values = {"loads.0.per_day": 1, "loads.0.stress_range_mpa": 50, "member_temperature.factor": 2.5}
    found = run_small(values | {"detail.curve": "JSSC:H'"}, solve=solve, **HAND).solve
    assert not found.reached
    assert 0.05 < found.value < 3
    assert found.achieved == found.trials["achieved"].max()
    assert {"solve.out-of-reach", "solve.best"} <= set(ids(found.conclusion))


def test_an_index_that_the_sampling_cannot_show_is_not_called_out_of_reach(run_small):
    solve = {"key": "member.stiffness_ratio", "low": 0.1, "high": 0.5, "reliability_index": 2}
    assert run_small(solve=solve).solve.conclusion.id == "solve.undecided"


def test_whole_layers_are_solved_for():
    solve = {"key": "member.cfrp.plies", "low": 1, "high": 6, "life_years": 1}
    scenario = load_released("strut", {"solve": solve, "monte_carlo.lives": 1, "monte_carlo.years": 1})
    assert scenarios.run(scenario).solve.trials["value"].tolist() == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("peak", [0.31, 0.44, 0.7])
def test_a_narrow_window_between_the_points_of_the_scan_is_found(peak):
    window = Search(lambda value: math.exp(-(((value - peak) / 0.2) ** 2)), math.exp(-0.01), whole_numbers=False)
    window.scan(0, 1)
    assert [window.edge(False), window.edge(True)] == pytest.approx([peak - 0.02, peak + 0.02], rel=0.002)


def test_the_scenario_as_written_gives_the_same_point_as_any_other_run(run_small, analysed):
    reused = run_small(sweep={"member.stiffness_ratio": [0.3]}).study[0]
    assert analysed == []
    assert reused.model_dump() == run_small({"member.stiffness_ratio": 0.5}, sweep=RATIOS).study[1].model_dump()


def test_all_sites_stand_under_their_own_sun_and_keep_the_warming(scenario_file):
    climate = {"site": "nearest", "latitude_deg": 35, "longitude_deg": 135, "warming": {"preset": "jma-2c"}}
    scenario = scenarios.load(scenario_file(climate=climate, sweep={"climate.site": "all"}))
    plans = plan_sweep(scenario, runner.Preparer())
    assert len({plan.digest for plan in plans}) == 155
    own = plans[0].scenario.climate
    assert (own.site, own.latitude_deg, own.warming.preset) == ("wakkanai", None, "jma-2c")
    assert with_full_paths(resolved(scenario), scenario._folder)["sweep"] == {"climate.site": "all"}


def test_a_sweep_of_sites_opens_with_a_map_of_the_chosen_figure(run_small, assert_sound, tmp_path):
    sweep = {
        "climate.site": ["那覇", "kumagaya"],
        "member.stiffness_ratio": [0.2, 0.3],
        "show": "damage_increase_percent",
    }
    report = reports.write(run_small(sweep=sweep), tmp_path / "out")
    page = report.read_text(encoding="utf-8")
    first_figure = page.partition("</figure>")[0]
    for words in ("Damage added by temperature, by site", ">Kumagaya<", ">Naha<", "(Kumagaya, stiffness ratio 0.2)"):
        assert words in first_figure
    assert_sound(report, figures=page.count("<figcaption"))
    assert tomllib.loads(report.with_name("scenario.toml").read_text(encoding="utf-8"))["sweep"] == sweep
    with refused("remedy.did-you-mean", ScenarioError, key="sweep.show", name="bond_use"):
        run_small(sweep=sweep | {"show": ["bond_used"]})


def test_a_series_is_a_named_case_and_not_a_value_of_a_grid(run_small):
    hours = pd.date_range("2021-01-01", periods=8760, freq="h")
    wave = pd.Series([math.sin(math.pi * hour / 12) for hour in hours.hour], hours, name="temperature_c")
    mild, harsh = 15 + 2 * wave, 15 + 8 * wave
    cases = [{"name": "mild", "climate.series": mild}, {"name": "harsh", "climate": {"file": harsh}}]
    first, second = run_small({"sweep": {"cases": cases}}, **HAND).study
    assert second.superposition.damage_increase > 3 * first.superposition.damage_increase
    with refused("sweep.unnamed-series", ScenarioError):
        run_small({"sweep": {"climate.series": [mild, harsh]}})


@pytest.mark.parametrize(
    ("key", "words", "unit"),
    [
        ("member.cfrp.thickness_mm", "CFRP thickness", "mm"),
        ("loads.0.stress_range_mpa.mean", "mean of the stress range of load 1", "MPa"),
        ("climate.warming.mean_rise_per_century_c", "warming mean rise", "°C a century"),
        ("loads.0.per_day", "number of load 1", "a day"),
    ],
)
def test_keys_are_put_in_words(scenario_file, key, words, unit):
    assert dict(key_name(key, scenarios.load(scenario_file()))) == {"words": words, "unit": unit}


def test_a_design_life_is_solved_for_as_the_closed_form_has_it(run_small):
    solve = {"key": "member.stiffness_ratio", "low": 0.05, "high": 1.5, "design_life_years": 75}
    result = run_small({"member.cfrp.expansion_per_c": 12e-6, "detail.scatter_log10": 0.2}, solve=solve)
    exact = 1.3 * (75 * 110 * 365 / 2e6) ** (1 / 3) - 1
    assert exact <= result.solve.value <= 1.002 * exact
    assert result.verdict.design_life_years == result.solve.achieved
    assert result.solve.conclusion.startswith("For a design life of 75 years, the stiffness ratio must be at least")


def test_any_figure_can_be_a_target(run_small):
    solve = {"key": "member.stiffness_ratio", "low": 0.05, "high": 1.5, "figure": "live_stress_factor", "at_most": 0.6}
    assert run_small(solve=solve, monte_carlo=None).solve.value == pytest.approx(1 / 0.6 - 1, rel=0.002)
    with refused("solve.bond-figure-not-given", ScenarioError, key="solve", figure="bond_use"):
        run_small(solve=solve | {"figure": "bond_use"}, monte_carlo=None)


def test_passing_the_checks_can_be_the_target_or_stand_in_its_way(run_small):
    solve = {"key": "member.adhesive.glass_transition_c", "low": 40, "high": 120, "checks_pass": True}
    result = run_small(solve=solve, monte_carlo=None)
    assert result.solve.value == pytest.approx(result.member_temperature.hot_c + 15, rel=0.002)
    assert result.verdict.passes
    solve = {"key": "member.stiffness_ratio", "low": 0.2, "high": 0.6, "life_years": 30, "checks_pass": True}
    found = run_small({"member.adhesive.glass_transition_c": 40}, solve=solve, **HAND).solve
    assert (found.reached, found.achieved > 30) == (False, True)
    assert values_of(found.conclusion, "solve.check-fails")["check"] in [check.name for check in result.checks]
    assert set(found.trials["obstacle"]) == set(found.obstacles)


@pytest.mark.parametrize("target", [{"life_years": 30}, {"design_life_years": 30}, {"reliability_index": 1}])
@pytest.mark.parametrize(("outcome", "years"), [("life", 4), ("not-established", None)])
def test_no_life_is_reached_that_the_bond_denies(run_small, monkeypatch, target, outcome, years):
    analyse = saved_points.analyse
    denial = {
        "bond": BondResult(assessed=True, outcome=outcome, design_life_years=years),
        "verdict": Verdict(design_life_years=years, governed_by="bond" if years else outcome, passes=True),
    }
    solve = {"key": "member.cfrp.expansion_per_c", "low": 0, "high": 1e-6} | target
    monkeypatch.setattr(search, "_SCAN_POINTS", 2)
    monkeypatch.setattr(search, "_PEAK_STEPS", 0)
    assert run_small({"detail.scatter_log10": 0.2}, solve=solve).solve.reached
    monkeypatch.setattr(saved_points, "analyse", lambda *a, **k: dataclasses.replace(analyse(*a, **k), **denial))
    found = run_small({"detail.scatter_log10": 0.2}, solve=solve).solve
    assert not found.reached
    assert ("solve.bond-too-short" if years else "solve.bond-not-established") in ids(found.conclusion)
    with marked_language():
        assert unmarked_english(say(found.conclusion) + say(found.measure) + say(found.obstacles[0])) == []
