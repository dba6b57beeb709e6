import zipfile

import numpy as np
import pandas as pd
import pytest
import rainflow

# ASTM E1049-85, Fig. 6, times ten
HISTORY = [-20, 10, -30, 50, -10, 30, -40, 40, -20]
COUNTS = {30: 0.5, 40: 1.5, 60: 0.5, 80: 1.0, 90: 0.5}


@pytest.fixture
def gauge(tmp_path):
    def write(heading="stress_mpa", values=HISTORY):
        rows = "".join(f"{index / 10},{value}\n" for index, value in enumerate(values))
        (tmp_path / "gauge.csv").write_text(f"time_s,{heading}\n{rows}", encoding="utf-8")
        return "gauge.csv"

    return write


def by_range(found):
    return pd.Series(found["counts"]).groupby(np.round(found["ranges"], 9)).sum().to_dict()


@pytest.mark.parametrize("counter", ["compiled", "rainflow"])
def test_the_standards_example_and_its_damage(command, gauge, counter):
    found = command("count", gauge(), "--curve", "JSSC:G", "--counter", counter, "--json").json
    assert by_range(found) == COUNTS
    assert found["damage"] == pytest.approx(sum(n * (size / 50) ** 3 for size, n in COUNTS.items()) / 2e6)


def test_a_repeating_history_closes_every_cycle(command, gauge):
    assert by_range(command("count", gauge(), "--method", "repeating", "--json").json) == {30: 1, 40: 1, 70: 1, 90: 1}


def test_strain_needs_a_modulus_and_the_gate_is_then_in_mpa(command, gauge):
    path = gauge("microstrain", [5 * value for value in HISTORY])
    assert "--modulus-mpa" in command("count", path, "--curve", "JSSC:G").refusal
    found = command("count", path, "--modulus-mpa", 200_000, "--gate", 50, "--json").json
    assert by_range(found) == {60: 0.5, 80: 1.0, 90: 0.5}


def test_a_gap_is_refused_by_line_unless_dropped(command, gauge):
    path = gauge(values=[*HISTORY[:3], "NaN", *HISTORY[3:]])
    assert "line 5" in command("count", path).refusal
    assert by_range(command("count", path, "--drop-invalid", "--json").json) == COUNTS


def test_one_of_several_gauges_must_be_named(command, gauge):
    path = gauge("left,right", [f"{value},{2 * value}" for value in HISTORY])
    assert "--column" in command("count", path).refusal
    assert 'did you mean "right"' in command("count", path, "--column", "rihgt").refusal
    assert "Largest range 180" in command("count", path, "--column", "right").out


def test_counted_cycles_serve_as_a_histogram(command, gauge, run_small):
    command("count", gauge(), "--unit", "mpa", "--out", "cycles.csv")
    load = {"type": "histogram", "stress_in": "strengthened", "file": "cycles.csv", "period_days": 0.01}
    hand = run_small(loads=[load], monte_carlo=None, superposition={}).superposition
    cubes = sum(count * size**3 for size, count in COUNTS.items())
    assert hand.base_life_years == pytest.approx(2e6 * 50**3 / (36_500 * cubes))


def test_a_real_bridge_gauge_matches_the_rainflow_package(command, data_dir):
    path = data_dir / "measured" / "munich_testbridge_reference_100Hz.csv.zip"
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as stream:
        strain = pd.read_csv(stream).iloc[:, -1].to_numpy()
    found = command("count", path, "--unit", "microstrain", "--modulus-mpa", 210_000, "--json").json
    sizes, counts = np.array(rainflow.count_cycles(strain)).T
    assert found["samples"] == 60_000
    assert found["max_range"] == pytest.approx(0.21 * (147.501 - 134.118), abs=1e-3)
    assert np.dot(found["counts"], np.power(found["ranges"], 3)) == pytest.approx(counts @ (0.21 * sizes) ** 3)


@pytest.mark.parametrize("heading", ["microstrain", "stress (ksi)"])
def test_counted_cycles_keep_a_unit_that_is_not_mpa(command, gauge, scenario_file, heading):
    command("count", gauge(heading), "--out", "cycles.csv")
    path = scenario_file(loads=[{"type": "histogram", "stress_in": "bare", "file": "cycles.csv"}])
    assert "not stress in MPa" in command("check", path).refusal
