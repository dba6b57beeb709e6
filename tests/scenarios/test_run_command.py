import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import reports
import scenarios
from scenarios.examples import example_titles

HAND = {"monte_carlo": None, "superposition": {}}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_help_needs_no_heavy_import():
    code = "import sys, scenarios.cli; sys.exit(bool({'numpy', 'pydantic', 'matplotlib'} & sys.modules.keys()))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_run_hides_no_library_and_leaves_the_garbage_collector_alone(scenario_file, tmp_path):
    code = """
import gc, sys, reports, scenarios.cli
before = gc.get_threshold()
def look(*arguments, **keywords):
    hidden = [name for name, module in sys.modules.items() if module is None]
    sys.exit(f"{hidden} {gc.get_threshold() == before}")
reports.check_folder = look
scenarios.cli.main()
"""
    arguments = [sys.executable, "-c", code, "run", scenario_file(**HAND)]
    assert subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True).stderr == "[] True\n"


def test_json_has_the_promised_keys_and_nothing_else_is_printed(command, scenario_file, tmp_path):
    finished = command("run", scenario_file(superposition={}, member_temperature=None), "--json")
    found = finished.json
    assert found == json.loads((tmp_path / "out/small/results.json").read_bytes())
    assert found["format"] == 1
    assert f"Warning: {found['warnings'][0]}" in finished.err
    assert found["climate"].keys() >= {"resolution", "days", "max_c", "min_c", "mean_daily_range_c"}
    assert found["checks"][0].keys() >= {"name", "demand", "capacity", "unit", "passes"}
    assert found["superposition"].keys() >= {"cycles_per_year", "damage_increase", "life_reduction_years"}
    run = found["monte_carlo"]
    assert run["damage_increase_percent"].keys() == {"mean", "standard_error"}
    for case in ("bare", "without_thermal", "with_thermal"):
        assert run[case].keys() >= {"damage_per_year", "life_years", "failure_probability", "reliability_index"}
        assert run[case]["life_years"].keys() == run["life_reduction_years"].keys() == {"p05", "p50", "p95"}


def test_set_takes_toml_or_bare_text(command, scenario_file):
    settings = ["detail.curve=JSSC:E", "loads.0.per_day=1000", "member.steel={ modulus_mpa = 210000 }"]
    found = command("run", scenario_file(**HAND), "--json", *(f"--set={each}" for each in settings)).json
    assert found["superposition"]["base_life_years"] == pytest.approx(2e6 * (80 / 50) ** 3 / 365_000)
    assert found["member"]["thermal_stress_mpa_per_c"] == pytest.approx(-0.3 / 1.3 * 210_000 * 12e-6)


def test_bad_input_leaves_earlier_results_untouched(command, scenario_file, tmp_path):
    path = scenario_file(**HAND)
    (tmp_path / "means.csv").write_text("date,tavg\n" + "".join(f"2020-01-{d:02},{d}\n" for d in range(1, 31)))
    assert command("run", path).status == 0
    before = contents(tmp_path)
    for setting, words in [
        ("member.stifness_ratio=0.3", 'did you mean "stiffness_ratio"'),
        ("member.steel.area_mm2=-1", "member.steel.area_mm2"),
        ("climate.file=lost.csv", "lost.csv"),
        ("member.stiffness_ratio=nan", "finite"),
        ("climate.file=means.csv", "maxim"),
        ("climate.site=tokio", '"tokyo"'),
        ("loads.3.per_day=1", "count from 0"),
        ("per_day", "KEY=VALUE"),
    ]:
        assert words in command("run", path, "--set", setting).refusal
    assert "no such file" in command("run", "lost.toml").refusal
    assert "workers" in command("run", path, "--workers", 0).refusal
    assert contents(tmp_path) == before


def test_out_never_removes_a_file_of_the_users(command, scenario_file, tmp_path):
    path = scenario_file("scenario.toml", **HAND)
    before = contents(tmp_path)
    assert "scenario.toml" in command("run", path, "--out", ".").refusal
    assert contents(tmp_path) == before


def test_paths_with_spaces_and_japanese_and_a_rerun_from_the_results(command, scenario_file, tmp_path, numbers):
    folder = tmp_path / "橋梁 点検"
    path = scenario_file(folder / "補修 案.toml", climate={"file": "気温 データ.csv"})
    command("climate", "generate", "--site", "naha", "--years", 2, "--seed", 1, "--out", folder / "気温 データ.csv")
    assert command("run", path).out.startswith("The steel's design life is")
    first = reports.load(tmp_path / "out" / "補修 案")
    again = scenarios.run(scenarios.load(tmp_path / "out" / "補修 案" / "scenario.toml"))
    assert numbers(again)["monte_carlo"] == numbers(first)["monte_carlo"]


def test_report_rebuilds_the_same_page_and_saves_figures(command, scenario_file, tmp_path):
    command("run", scenario_file(**HAND))
    assert command("report", "out/small", "--out", "again", "--figures", "svg").status == 0
    page = (tmp_path / "again/report.html").read_text(encoding="utf-8")
    assert page == (tmp_path / "out/small/report.html").read_text(encoding="utf-8")
    assert len(list(tmp_path.glob("again/figures/*.svg"))) == page.count("<figcaption") > 0
    assert "nowhere" in command("report", "nowhere").refusal


def test_new_lists_writes_and_never_overwrites(command, tmp_path):
    assert [line.split()[0] for line in command("new").out.splitlines()[:-2]] == list(example_titles())
    command("new", "cracked-plate", "mine.toml")
    assert scenarios.load("mine.toml").member.type == "cracked-plate"
    assert command("new", "tokyo", "mine.toml").refusal_ids == ["cli.file-exists"]
    assert 'did you mean "girder"' in command("new", "girdr").refusal


def test_check_reads_the_files_and_writes_nothing(command, scenario_file, tmp_path):
    path = scenario_file()
    assert "is valid. A run will take about" in command("check", path).out
    swept = scenario_file(sweep={"climate.file": ["lost.csv"]})
    assert "lost.csv" in command("check", swept).refusal
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_check_is_a_result(command, scenario_file):
    finished = command("run", scenario_file(**HAND), "--set", "member.adhesive.glass_transition_c=45")
    assert finished.status == 0
    assert "FAILS: Hot extreme" in finished.out


def test_a_run_of_over_a_minute_says_so_before_it_starts(command, scenario_file, monkeypatch):
    assert "takes about" not in command("run", scenario_file()).err

    def stop(*arguments, **keywords):
        sys.exit(0)

    monkeypatch.setattr("scenarios.runner.analyse", stop)
    days = {"lives": 20_000, "years": 1000, "engine": "events"}
    finished = command("run", scenario_file(monte_carlo=days), "--set", "loads.0.per_day=1e5")
    assert re.search(r"takes about [\d,]+ days", finished.err)


def test_a_setting_nested_very_deeply_gets_one_line(command, scenario_file):
    for setting, cause in (
        ("title=" + "[" * 900 + "]" * 900, "scenario.nested-too-deeply"),
        ("a." * 900 + "a=1", "scenario.key-too-deep"),
    ):
        assert cause in command("run", scenario_file(), "--set", setting).refusal_ids


def test_running_out_of_memory_gets_one_line(command, scenario_file, monkeypatch):
    monkeypatch.setattr("scenarios.runner.analyse", lambda *arguments, **keywords: np.empty(2**60, np.uint8))
    assert command("run", scenario_file(**HAND)).refusal_ids == ["limits.out-of-memory"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="There is no device that is always full")
def test_a_full_disk_names_the_folder(command, scenario_file, tmp_path, monkeypatch):
    path, folder = scenario_file(**HAND), tmp_path / "full"
    folder.mkdir()
    real_open = Path.open

    def open_on_a_full_disk(file, mode="r", *arguments, **keywords):
        is_full = "w" in mode and folder in file.parents
        return real_open(Path("/dev/full") if is_full else file, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", open_on_a_full_disk)
    for arguments in (
        ("run", path, "--out", folder),
        ("new", "tokyo", folder / "mine.toml"),
        ("sheet", path, folder / "members.csv"),
        ("climate", "generate", "--site", "naha", "--years", 1, "--out", folder / "days.csv"),
    ):
        assert f"{folder} is full" in command(*arguments).refusal
    assert list(folder.iterdir()) == []
