import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import reports
from reports.packing import dump_model, load_model
from reports.run_data import StudyPoint
from reports.storage import result_files
from tests.facts import refused

FORMAT_1 = Path(__file__).parent / "format_1"


def store(result, folder):
    for name, data in result_files(result).items():
        (folder / name).write_bytes(data)


def assert_same_tables(loaded, original):
    xr.testing.assert_identical(loaded.every_life, original.every_life)
    for name in ("by_year", "life_distribution", "spectrum", "stress_sample"):
        pd.testing.assert_frame_equal(getattr(loaded, name), getattr(original, name), check_exact=True)


def test_a_loaded_result_rebuilds_the_same_files(build, full_folder, tmp_path):
    loaded = reports.load(full_folder)
    assert_same_tables(loaded.monte_carlo, build.full().monte_carlo)
    reports.write(loaded, tmp_path)
    for path in full_folder.iterdir():
        if path.suffix in (".html", ".csv", ".toml") or path.name == "results.json":
            assert (tmp_path / path.name).read_bytes() == path.read_bytes(), path.name


def test_json_is_strict_and_an_infinite_life_is_null(build):
    result = build.full().model_copy(update={"monte_carlo": build.simulation(20, None, None)})
    stored = json.loads(result_files(result)["results.json"], parse_constant=pytest.fail)
    assert stored == result.to_json_dict()
    assert stored["format"] == 1
    assert stored["monte_carlo"]["with_thermal"]["life_years"]["p50"] is None
    assert stored["member"]["stiffness_ratio"] == 0.3


def test_xarray_reads_the_netcdf_file(build, full_folder):
    original = build.full()
    xr.testing.assert_equal(xr.load_dataset(full_folder / "results.nc"), original.monte_carlo.every_life)
    history = xr.load_dataset(full_folder / "results.nc", group="climate/history")
    assert (history["date"].to_numpy() == original.climate.history["date"].to_numpy()).all()
    assert xr.load_dataset(full_folder / "results.nc", group="monte_carlo/by_year")["resolved"].dtype == bool


def test_a_grid_is_a_dataset_over_its_keys_in_the_order_given(build, tmp_path):
    result = build.sweep({"climate.file": [["b.csv", "a.csv"], "東京.csv"], "member.stiffness_ratio": [0.6, 0.15, 0.3]})
    dataset = result.study_dataset()
    assert dataset["member.stiffness_ratio"].to_numpy().tolist() == [0.6, 0.15, 0.3]
    at = dataset.sel({"climate.file": "東京.csv", "member.stiffness_ratio": 0.15})
    assert at["with_thermal_life_p50_years"] == result.study[4].monte_carlo.with_thermal.life_years.p50
    store(result, tmp_path)
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "results.nc", group="sweep"), dataset)


def test_named_cases_are_a_dataset_over_case(build, tmp_path):
    result = build.named(["thin", "厚い"])
    store(result, tmp_path)
    dataset = xr.load_dataset(tmp_path / "results.nc", group="sweep")
    xr.testing.assert_equal(dataset, result.study_dataset())
    assert dataset.sel(case="厚い")["member.stiffness_ratio"] == 0.4
    assert dataset.sel(case="厚い")["live_stress_factor"] == 1 / 1.4
    with refused("results.no-study", reports.ReportError):
        build.checks_only().study_dataset()


def test_points_with_unlike_tables_all_come_back(build, tmp_path):
    result = build.named(["a", "b", "c", "d", "e", "f"])
    run = result.study[1].monte_carlo
    unlike = {
        1: {"every_life": run.every_life.drop_vars("loads.0.per_day")},
        2: {"every_life": run.every_life.isel(life=slice(5)), "spectrum": run.spectrum.iloc[:0]},
    }
    unlike[4] = unlike[5] = {"every_life": xr.Dataset(), "stress_sample": pd.DataFrame()}
    for index, tables in unlike.items():
        result.study[index] = result.study[index].model_copy(update={"monte_carlo": run.model_copy(update=tables)})
    store(result, tmp_path)
    for loaded, original in zip(reports.load(tmp_path).study, result.study, strict=True):
        assert_same_tables(loaded.monte_carlo, original.monte_carlo)


def test_a_saved_point_comes_back_exactly_and_a_cut_one_is_refused(build):
    point = build.named(["thin"]).study[0]
    data = dump_model(point)
    loaded = load_model(StudyPoint, data)
    assert loaded.model_dump() == point.model_dump()
    assert_same_tables(loaded.monte_carlo, point.monte_carlo)
    for length in np.linspace(0, len(data) - 1, 5, dtype=int):
        with refused("results.saved-result-damaged", reports.ReportError):
            load_model(StudyPoint, data[:length])


@pytest.mark.parametrize(
    ("old", "new", "id"),
    [
        (b'"format": 1', b'"format": 2', "results.newer-format"),
        (b"Tie repair", b"Another", "results.edited"),
        (b"{", b"", "results.damaged"),
    ],
)
def test_what_cannot_be_trusted_is_refused(full_folder, tmp_path, old, new, id):
    with refused("results.cannot-read", reports.ReportError, path=str(tmp_path / "results.json")):
        reports.load(tmp_path)
    shutil.copy(full_folder / "results.nc", tmp_path)
    (tmp_path / "results.json").write_bytes((full_folder / "results.json").read_bytes().replace(old, new))
    with refused(id, reports.ReportError):
        reports.load(tmp_path)


def test_a_stored_result_of_format_1_keeps_loading():
    result = reports.load(FORMAT_1)
    assert result.monte_carlo.with_thermal.life_years.p50 == 62.13
    assert result.monte_carlo.every_life.sizes == {"life": 64, "case": 3}
    assert result.climate.history["date"].iloc[0] == pd.Timestamp("2008-01-01")
    assert result.study_dataset().sizes == {"case": 2}
    assert "Across 2 cases" in reports.summary_text(result)


def test_a_stored_inventory_of_format_1_keeps_loading_with_its_members(tmp_path):
    result = reports.load(FORMAT_1.with_name("inventory_format_1"))
    member = result.member_result("002")
    assert member.verdict.design_life_years == pytest.approx(2e6 / 365 / 200, rel=1e-6)
    assert "27.4 years" in reports.write(member, tmp_path / "member").read_text(encoding="utf-8")
    assert "001" in reports.write(result, tmp_path / "all").read_text(encoding="utf-8")
