import gzip
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rainflow

from climate_data.tables import files
from scenarios.cli import console
from scenarios.cli.count import count
from scenarios.load_files import spool
from scenarios.load_files.count_record import CountOptions, count_file
from scenarios.load_files.reading import read_load_files
from simulate import count_cycles
from simulate.traffic.measured.histogram import Histogram
from tests.facts import marked_language, refused, unmarked_english, values_of

# ASTM E1049-85, Fig. 6, times ten
HISTORY = [-20, 10, -30, 50, -10, 30, -40, 40, -20]
COUNTS = {30: 0.5, 40: 1.5, 60: 0.5, 80: 1.0, 90: 0.5}


@pytest.fixture
def gauge(tmp_path):
    def write(heading="stress_mpa", values=HISTORY, step_s=0.1):
        rows = "".join(f"{index * step_s:.1f},{value}\n" for index, value in enumerate(values))
        (tmp_path / "gauge.csv").write_text(f"time_s,{heading}\n{rows}", encoding="utf-8")
        return "gauge.csv"

    return write


def summary_of(path, **options):
    with spool.spool() as kept:
        return count_file(Path(path), CountOptions(**options), kept, lambda share: None)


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
    with refused("load-file.line", line=5):
        count([Path(path)])
    assert by_range(command("count", path, "--drop-invalid", "--json").json) == COUNTS


def test_one_of_several_gauges_must_be_named(command, gauge):
    path = gauge("left,right", [f"{value},{2 * value}" for value in HISTORY])
    assert "--column" in command("count", path).refusal
    with refused("remedy.did-you-mean", name="right"):
        count([Path(path)], column="rihgt")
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


@pytest.mark.parametrize(
    ("heading", "keys", "each_mpa"),
    [
        ("microstrain", {"modulus_mpa": 2e5}, 0.2),
        ("stress (ksi)", {}, 6.894757),
        ("No.1", {}, 1),
        ("kgf/mm2", {}, 9.80665),
    ],
)
def test_counted_cycles_keep_a_unit_that_is_not_mpa(command, gauge, tmp_path, heading, keys, each_mpa):
    command("count", gauge(heading), "--out", "cycles.csv")
    load = Histogram(type="histogram", stress_in="bare", file="cycles.csv", **keys)
    assert read_load_files(load, tmp_path).files.bins.ranges_mpa.max() == pytest.approx(90 * each_mpa)


def test_only_a_year_under_the_limit_does_no_damage(command, gauge):
    curve = ("--curve", "EN1993:71", "--json")
    path = gauge(values=[0, 40, 0], step_s=8759 * 3600 / 3)
    for hours in ((), ("--duration-hours", 8759)):
        short = command("count", path, *curve, *hours).json
        knee_mpa = 71 * (2 / 5) ** (1 / 3)
        assert short["damage"] == pytest.approx((40 / knee_mpa) ** 5 / 5e6, rel=1e-3)
    assert summary_of(path, curve="EN1993:71", duration_hours=8759).warnings[-1].id == "count.under-limit-but-short"
    assert summary_of(path, curve="EN1993:71").warnings[-1].id == "count.under-limit-but-short"
    assert command("count", path, *curve, "--duration-hours", 8760).json["damage"] == 0
    assert command("count", gauge(values=[0, 40, 0], step_s=8760 * 3600 / 3), *curve).json["damage"] == 0
    with refused("history.duration-contradicted", duration_key="--duration-hours"):
        count([Path(gauge())], curve="EN1993:71", duration_hours=8760)
    # Each cycle is under the limit of 52.3 MPa, but the lowest and the highest are not.
    path = gauge(values=[0, 40, 5, 55, 15], step_s=8760 * 3600 / 5)
    assert command("count", path, *curve, "--method", "range-pair", "--duration-hours", 8760).json["damage"] > 0


@pytest.mark.parametrize(
    ("separator", "encoding", "pack", "method"),
    [
        (",", "utf-8", bytes, "rainflow"),
        (";", "utf-16", bytes, "range-pair"),
        ("\t", "cp932", gzip.compress, "repeating"),
    ],
)
def test_a_record_in_blocks_gives_the_cycles_of_the_whole(
    command, tmp_path, monkeypatch, separator, encoding, pack, method
):
    monkeypatch.setattr(files, "BLOCK_BYTES", 5001)
    monkeypatch.setattr(spool, "_BYTES_AT_A_TIME", 24 * 100)
    values = np.random.default_rng(1).normal(0, 20, 3000).round(2)
    rows = [
        f"{row}{separator}{value}".replace(".", "," if separator == ";" else ".") for row, value in enumerate(values)
    ]

    def save(rows):
        text = "\r\n".join(["Site 4", f"時間{separator}応力 (MPa)", *rows, f"Total{separator}1", ""])
        (tmp_path / "long.csv").write_bytes(pack(text.encode(encoding)))
        return "long.csv"

    found = command("count", save(rows), "--method", method, "--json", "--out", "cycles.csv").json
    whole, written = count_cycles(values, method), pd.read_csv(tmp_path / "cycles.csv")
    for key, column in zip(("ranges", "means", "counts"), written, strict=True):
        assert found[key] == pytest.approx(getattr(whole, key))
        assert written[column].tolist() == pytest.approx(found[key])
    assert "Total" in found["warnings"][0]
    rows[2500] = f"2500{separator}OVER"
    with refused("load-file.line", line=2503):
        count([Path(save(rows))], out=Path("other.csv"))
    assert not (tmp_path / "other.csv").exists()


def test_drift_is_removed_on_request(command, gauge):
    # A vehicle of 30 MPa every 10 s for 6 minutes, on a rise of 72 MPa
    values = np.tile([0] * 98 + [30, 0], 36) + 0.02 * np.arange(3600)
    path, drift = gauge(values=values), ("--remove-drift-minutes", 1, "--gate", 1, "--json")
    assert command("count", path, "--json").json["max_range"] > 100
    found = command("count", path, *drift).json
    assert (found["cycles"], found["max_range"]) == (36, pytest.approx(30, abs=0.1))
    assumptions = summary_of(path, remove_drift_minutes=1).assumptions
    assert values_of(assumptions, "drift.removed")["rate_hz"] == pytest.approx(10)
    with refused("drift.record-too-short", drift_key="--remove-drift-minutes"):
        count([Path(path)], remove_drift_minutes=4)
    with refused("gauge.rate-contradicted", rate_key="--sample-rate-hz"):
        count([Path(path)], remove_drift_minutes=1, sample_rate_hz=100)


def test_a_refusal_names_flags_but_leaves_the_users_own_text(command, gauge):
    assert "--gate: " in command("count", gauge(), "--gate", -1).refusal
    with refused("load-file.no-such-column", wanted="modulus_mpa"):
        count([Path(gauge())], column="modulus_mpa")


def test_the_summary_can_be_translated(tmp_path, gauge, capsys, monkeypatch):
    monkeypatch.setattr(console, "warn", print)
    path = tmp_path / gauge("G (µε)", [*HISTORY, "NaN"])
    with marked_language():
        count([path], curve="JSSC:G", modulus_mpa=2e5, drop_invalid=True)
    printed = capsys.readouterr()
    assert "JSSC:G" in printed.out
    # The method and the rule are shown as their flags take them.
    assert unmarked_english(printed.out + printed.err, allowed=["rainflow", "code"]) == []
