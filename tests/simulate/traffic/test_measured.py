import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pydantic import ValidationError

from simulate.traffic.measured.drift import without_drift
from simulate.traffic.measured.records import GaugeRecord
from tests.facts import values_of

VALUES = [0.0, 200.0, -50.0, 0.0]
TIMES = pd.date_range("2024-05-01", periods=4, freq="30min")
STEEL = {"modulus_mpa": 200_000}


def record(values, **keys):
    return GaugeRecord(type="history", stress_in="bare", values=values, **keys)


@pytest.mark.parametrize(
    ("values", "keys"),
    [
        (np.array(VALUES, dtype=np.int16), {"unit": "microstrain", "duration_hours": 2}),
        (pd.Series(VALUES, TIMES.tz_localize("Asia/Tokyo"), name="G1 (µε)"), {}),
        (pd.Series(VALUES, TIMES - TIMES[0], dtype="Float64"), {"unit": "microstrain"}),
        (xr.DataArray(VALUES, {"time": TIMES}, name="strain", attrs={"units": "um/m"}), {}),
    ],
)
def test_a_series_is_the_record_written_out(values, keys):
    written = record(VALUES, unit="microstrain", duration_hours=2, **STEEL)
    assert GaugeRecord(**record(values, **keys, **STEEL).model_dump(mode="json", exclude_unset=True)) == written


@pytest.mark.parametrize(
    ("values", "keys", "cause"),
    [
        (np.array([0, 1, np.nan]), {"per_day": 1}, ("history.not-finite", {"position": 2})),
        (np.ma.masked_equal([0, -9999, 1], -9999), {"per_day": 1}, ("history.not-finite", {"position": 1})),
        (pd.Series([0, None, 1], dtype="Int64"), {"per_day": 1}, ("history.not-finite", {"position": 1})),
        (pd.DataFrame({"a": VALUES, "b": VALUES}), {"per_day": 1}, ("history.not-one-column", {})),
        (pd.Series(TIMES), {"per_day": 1}, ("history.not-numbers", {})),
        (pd.Series(VALUES, TIMES, name="microstrain"), {}, ("gauge.needs-modulus", {})),
        (pd.Series(VALUES, TIMES, name="microstrain"), {"unit": "mpa"}, ("gauge.unit-contradicted", {})),
        (xr.DataArray(VALUES, attrs={"units": "degC"}), {"per_day": 1}, ("gauge.another-unit", {})),
        (xr.DataArray(VALUES, attrs={"units": "furlongs"}), {"per_day": 1}, ("history.unknown-units", {})),
        (pd.Series(VALUES, [*TIMES[:3], pd.Timestamp("2026-01-01")]), {}, ("history.times-have-gaps", {})),
        (pd.Series(VALUES), {}, ("history.duration-or-per-day", {})),
    ],
)
def test_a_doubtful_series_is_refused(values, keys, cause):
    id, expected = cause
    with pytest.raises(ValidationError) as raised:
        record(values, **keys)
    refusal = raised.value.errors()[0]["ctx"]["error"]
    assert expected.items() <= values_of(refusal.message, id).items()


@pytest.mark.parametrize("pieces", [1, 7, 500])
def test_a_days_thermal_wave_is_removed_and_the_vehicles_stay(pieces):
    seconds = np.arange(86_400 + 123)
    vehicles = 30.0 * (seconds % 97 == 5)
    readings = vehicles + 20 * np.sin(2 * np.pi * seconds / 86_400)
    found = np.concatenate(list(without_drift(np.array_split(readings, pieces), 10, 1)))
    assert found == pytest.approx(vehicles, abs=0.05)


def test_a_series_gives_its_own_rate_for_removing_drift():
    vehicles = np.tile([0.0] * 59 + [30.0], 10)
    series = pd.Series(vehicles + 0.01 * np.arange(600), pd.date_range("2024-05-01", periods=600, freq="s"))
    load = record(series, remove_drift_minutes=2)
    assert load.values_mpa() == pytest.approx(vehicles, abs=0.05)


@pytest.mark.parametrize(
    ("values", "highest_mpa"),
    [([10, 70, 130, 120, 130, 70, 11], 119.5), ([0, -60, -120, -60, 0], 0), ([50, 10, 10, 130, 10, 10, 50], 120)],
)
def test_a_single_passage_is_unloaded_at_its_ends(values, highest_mpa):
    assert record(values, per_day=1).values_mpa().max() == highest_mpa
