import zipfile

import numpy as np
import pandas as pd
import pytest

from simulate.traffic.measured.suspects import find_suspects
from tests.scenarios.load_files.surveys import traffic_mpa


def suspects(readings, pieces=1):
    faults = find_suspects(lambda: np.array_split(readings, pieces), readings.size)
    return {fault: list(zip(runs.starts, runs.stops, strict=True)) for fault, runs in faults.items()}


@pytest.mark.parametrize("width", [3, 5, 8, 30, 300])
@pytest.mark.parametrize(("noise_mpa", "resolution_mpa"), [(0, 0.01), (0.05, 0.2), (0.2, 0.2), (0.2, 0.01), (2, 0.01)])
def test_traffic_is_not_suspect_at_any_rate_or_resolution(width, noise_mpa, resolution_mpa):
    for seed in range(5):
        readings = traffic_mpa(30_000, seed, width, noise_mpa)
        assert suspects(resolution_mpa * np.round(readings / resolution_mpa)) == {}


@pytest.mark.parametrize("pieces", [1, 3, 30])
@pytest.mark.parametrize("start", [0, 999, 1000, 1717, 2997])
@pytest.mark.parametrize("width", [1, 2, 3])
def test_a_fault_is_found_wherever_it_lies(pieces, start, width):
    for value, fault in ((-9999, "code"), (9.9e37, "code"), (np.nan, "missing"), (310, "spike"), (-150, "spike")):
        readings = traffic_mpa(3000)
        readings[start : start + width] = value
        assert suspects(readings, pieces) == {fault: [(start, start + width)]}


@pytest.mark.parametrize("pieces", [1, 70])
def test_several_faults_do_not_hide_each_other(pieces):
    readings = np.minimum(traffic_mpa(6000), 35)
    readings[100:1000:100] = 500
    readings[5000:] = 3.0
    faults = suspects(readings, pieces)
    assert faults["spike"] == [(start, start + 1) for start in range(100, 1000, 100)]
    assert faults["dead"] == [(5000, 6000)]
    assert sum(stop - start for start, stop in faults["clipped"]) == np.count_nonzero(readings == 35)


def test_a_gauge_that_sticks_far_away_is_dead_and_not_clipped():
    readings = traffic_mpa(3000)
    readings[2000:] = 700
    assert suspects(readings) == {"dead": [(2000, 3000)]}


def test_a_stress_that_passes_through_a_code_is_none():
    assert suspects(np.round(900 + 5 * traffic_mpa(30_000, width=300))) == {}


def test_a_real_gauge_is_not_suspect_until_it_is_spoiled(data_dir):
    path = data_dir / "measured" / "munich_testbridge_reference_100Hz.csv.zip"
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as stream:
        microstrain = pd.read_csv(stream).iloc[:, -1].to_numpy(copy=True)
    for every in (1, 2, 5, 10):
        assert suspects(microstrain[::every]) == {}
    microstrain[30_000] += 50
    assert suspects(microstrain) == {"spike": [(30_000, 30_001)]}


@pytest.mark.parametrize(("span_m", "rate_hz"), [(2, 100), (5, 50), (20, 100), (20, 10), (40, 5)])
def test_the_heaviest_of_many_weighed_trucks_is_no_spike(data_dir, span_m, rate_hz):
    lines = (data_dir / "measured" / "btls_garage_5000_trucks.txt").read_text().splitlines()
    by_weight = sorted(lines, key=lambda line: int(line[30:36]))
    assert int(by_weight[-1][30:36]) == 91_394
    positions_m = np.arange(-20, 120, 22 / rate_hz)
    passages = []
    for line in [*by_weight[:60], by_weight[-1], *by_weight[60:120]]:
        fields = [int(line[50 + 5 * index : 55 + 5 * index]) for index in range(2 * int(line[26:28]) - 1)]
        axles_m = np.cumsum([0, *fields[1::2]]) / 1000
        ordinates = np.interp(positions_m[:, None] - axles_m, [0, span_m / 2, span_m], [0, 1, 0])
        passages.append(ordinates @ fields[0::2] / 500)
    stress_mpa = np.concatenate(passages)
    assert suspects(stress_mpa + np.random.default_rng(1).normal(0, 0.05, stress_mpa.size)) == {}
