"""A load read from a file is the load written inline."""

import tomllib

import pandas as pd
import pytest

import reports
import scenarios
from scenarios import ScenarioError
from tests.facts import refused

LINE = {"spans_m": [20], "section_modulus_mm3": 2e7}
HISTOGRAM = {"type": "histogram", "stress_in": "bare"}
HISTORY = {"type": "history", "stress_in": "bare", "per_day": 500}
TRUCKS = {"type": "trucks", "per_day": 500, "influence_line": LINE}
ON_TABLE = {"type": "trucks", "per_day": 500, "vehicles": "FLM3", "stress_in": "bare"}
FILE = {"file": "load.csv"}
WEIGHED = "axle_1_kn,axle_2_kn,axle_3_kn,spacing_1_m,spacing_2_m\n70,130,,4.5,\n70,120,120,4.2,1.3\n"
CLASSES = [
    {"axle_loads_kn": [70, 130], "spacings_m": [4.5]},
    {"axle_loads_kn": [70, 120, 120], "spacings_m": [4.2, 1.3]},
]


@pytest.fixture
def base_life_years(run_small, tmp_path):
    def find(load, text=""):
        (tmp_path / "load.csv").write_text(text, encoding="utf-8")
        return run_small(loads=[load], monte_carlo=None, superposition={}).superposition.base_life_years

    return find


@pytest.mark.parametrize(
    ("from_file", "text", "inline"),
    [
        (HISTOGRAM | FILE, "range_mpa,count\n20,900\n60,15\n", HISTOGRAM | {"ranges_mpa": [[20, 900], [60, 15]]}),
        (HISTOGRAM | FILE, "回数;応力範囲\n900;20,5\n15;60\n", HISTOGRAM | {"ranges_mpa": [[20.5, 900], [60, 15]]}),
        (HISTOGRAM | FILE, "stress_cycles,stress_range\n400,30\n", HISTOGRAM | {"ranges_mpa": [[30, 400]]}),
        (TRUCKS | FILE, WEIGHED.replace("\n", "\nkN,kN,kN,m,m\n", 1), TRUCKS | {"vehicles": CLASSES}),
        (HISTORY | FILE, "time,gauge\n0,0\n1,40\n2,-10\n3,0\n", HISTORY | {"values": [0, 40, -10, 0]}),
        (
            HISTORY | FILE | {"unit": "microstrain", "modulus_mpa": 200_000},
            "microstrain\n-140\n60\n-190\n-140\n",
            HISTORY | {"values": [0, 40, -10, 0]},
        ),
        (TRUCKS | FILE, WEIGHED, TRUCKS | {"vehicles": CLASSES}),
        (
            ON_TABLE | {"influence_line": FILE},
            "position_m,stress\n0,0\n10,0.25\n20,0\n",
            ON_TABLE | {"influence_line": {"points": [[0, 0], [10, 0.25], [20, 0]]}},
        ),
    ],
)
def test_a_file_gives_the_life_of_the_same_numbers_inline(base_life_years, from_file, text, inline):
    assert base_life_years(from_file, text) == pytest.approx(base_life_years(inline), rel=1e-9)


@pytest.mark.parametrize(
    ("load", "text", "id", "values"),
    [
        (HISTOGRAM | FILE, "amplitude,count\n20,900\n", "histogram.amplitudes", {}),
        (HISTOGRAM | FILE, "range (kN),count\n3,900\n", "gauge.another-unit", {}),
        (HISTOGRAM | FILE, "range,count\n20,900\n30,\n", "load-file.line", {"line": 3}),
        (HISTOGRAM | FILE, "range,count\n20,-900\n", "histogram.bad-bin", {}),
        (HISTORY | FILE, "microstrain\n0\n200\n0\n", "gauge.needs-modulus", {}),
        (
            HISTORY | FILE | {"unit": "microstrain", "modulus_mpa": 2e5},
            "stress_mpa\n0\n40\n0\n",
            "gauge.unit-contradicted",
            {},
        ),
        (ON_TABLE | {"influence_line": FILE}, "x,moment_knm\n0,0\n10,5\n20,0\n", "line-file.needs-section-modulus", {}),
        (TRUCKS | FILE, "w1,w2,gap\n70,130,4.5\n", "weighings.no-unit", {"heading": "w1"}),
        (TRUCKS | FILE, WEIGHED + "70,13000,,4.5,\n", "load-file.line", {"line": 4}),
        (ON_TABLE | {"influence_line": FILE}, "x,y\n0,0\n10000,0.25\n20000,0\n", "influence.too-long", {}),
    ],
)
def test_a_file_that_would_be_misread_is_refused(base_life_years, load, text, id, values):
    with refused(id, ScenarioError, key="loads.0", **values) as raised:
        base_life_years(load, text)
    assert "load.csv" in str(raised.value)


def test_a_scenario_with_a_series_is_saved_and_runs_again(scenario_file, base_life_years, tmp_path):
    series = pd.Series([0, 200, -50, 0], pd.date_range("2024-05-01", periods=4, freq="min"), name="G1 (µε)")
    load = {"type": "history", "stress_in": "bare", "values": series, "modulus_mpa": 200_000}
    tables = tomllib.loads(scenario_file(monte_carlo=None, superposition={}).read_text()) | {"loads": [load]}
    with refused("history.times-out-of-order", ScenarioError):
        scenarios.from_dict(tables | {"loads": [load | {"values": series.iloc[[0, 2, 1, 3]], "per_day": 9}]})
    reports.write(scenarios.run(scenarios.Scenario.from_tables(tables, "series", tmp_path)), tmp_path / "out")
    again = scenarios.run(scenarios.load(tmp_path / "out" / "scenario.toml")).superposition.base_life_years
    assert again == pytest.approx(base_life_years(HISTORY | {"values": [0, 40, -10, 0], "per_day": 360}))
