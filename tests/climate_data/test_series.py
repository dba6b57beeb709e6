import json
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pydantic import ValidationError

import climate_data
from climate_data import ClimateError, TemperatureRecord, read_temperature
from climate_data.climate import from_record, load_climate
from climate_data.inputs import ClimateInput, FactorModel, HeatBalance, MeasuredSteel
from tests.facts import ids, refused

AIR = FactorModel(model="factor", factor=1)
MEASURED = MeasuredSteel(model="measured")
STAMPS = pd.date_range("2001-01-01", periods=8760, freq="h")
VALUES = 15 + 5 * np.sin(np.arange(8760) * np.pi / 12) + np.random.default_rng(1).normal(0, 0.5, 8760)
HOURLY = pd.Series(VALUES, STAMPS, name="temperature_c")
DAILY = pd.DataFrame({"tmax_c": HOURLY.resample("D").max(), "tmin_c": HOURLY.resample("D").min()})
KELVIN = xr.DataArray(VALUES + 273.15, {"time": STAMPS}, name="tas", attrs={"units": "K"})


def load(table, folder=Path(), **options):
    """By way of JSON, as a saved scenario would go."""
    given = ClimateInput.model_validate(table)
    stored = ClimateInput.model_validate(json.loads(given.model_dump_json(exclude_none=True)))
    assert {given, pickle.loads(pickle.dumps(given))} == {stored}
    return load_climate(stored, folder, **options)


def hours(climate, member=AIR):
    return climate.member_years(member).hourly_c[0]


@pytest.mark.parametrize(
    "table",
    [
        HOURLY,
        KELVIN,
        KELVIN.to_dataset(),
        {"file": HOURLY},
        {"series": HOURLY.rename(None) * 1.8 + 32, "unit": "F"},
        HOURLY.tz_localize("Asia/Tokyo"),
        HOURLY.astype("Float64").rename_axis("time").reset_index().assign(note="dry"),
        read_temperature(HOURLY),
    ],
)
def test_a_series_in_any_form_is_the_climate(table):
    np.testing.assert_allclose(hours(load(table)), VALUES, atol=1e-4)


@pytest.mark.parametrize(
    "data", [DAILY, HOURLY.tz_localize("UTC").tz_convert("Europe/Paris"), HOURLY.mask(VALUES > 21)]
)
def test_storing_a_series_changes_nothing(data):
    np.testing.assert_array_equal(hours(load(data)), hours(from_record(read_temperature(data))))


def test_the_digest_follows_the_values():
    record = read_temperature(DAILY)
    tables = (HOURLY, HOURLY + 1, record, replace(record, daily=record.daily + 1))
    assert len({load(table).sources[-1].sha256 for table in tables}) == 4


def test_a_record_made_by_hand_takes_a_place():
    summary = load({"series": TemperatureRecord(DAILY), "latitude_deg": 35, "longitude_deg": 139}).summary
    assert (summary.latitude_deg, summary.longitude_deg) == (35, 139)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (pd.Series(VALUES), "series.needs-times-and-names"),
        ({"series": VALUES.tolist()}, "climate.series-without-dates"),
        (HOURLY.rename(None), "series.no-unit"),
        ({"series": "weather.csv"}, "series.not-stored"),
        ({"series": HOURLY, "site": "tokyo"}, "climate.several-sources"),
        ({"series": TemperatureRecord(DAILY), "start": 2001}, "series.read-already"),
        (TemperatureRecord(DAILY + 273.15), "series.unsound-days"),
        (TemperatureRecord(DAILY[["tmax_c"]]), "series.unsound-days"),
    ],
)
def test_a_series_that_cannot_serve_is_refused(table, message):
    with pytest.raises((ClimateError, ValidationError)) as raised:
        load(table)
    error = raised.value
    if isinstance(error, ValidationError):
        error = error.errors()[0]["ctx"]["error"]
    assert error.id == message


def test_the_package_shows_its_public_names():
    assert dir(climate_data) == ["ClimateError", "TemperatureRecord", "read_steel_temperature", "read_temperature"]


def test_measured_steel_is_taken_as_it_is_beyond_the_bounds_of_air(tmp_path):
    steel = (3.6 * HOURLY).round(2).rename("steel_c")
    steel.to_csv(tmp_path / "logger.csv", index_label="time")
    climate = load({"file": "logger.csv"}, tmp_path, of_steel=True)
    np.testing.assert_array_equal(next(climate.weather(MEASURED, None).stream(np.random.default_rng(1), 0, 1)), steel)
    assert climate.describe(MEASURED, None, 100, 45).hot_c == steel.max() > 70
    assert "steel.sun-counted-twice" not in ids(climate.findings_with(MEASURED, None).warnings)


def test_steel_and_air_are_not_taken_for_each_other():
    with refused("climate.needs-steel-record"):
        load({"site": "tokyo"}, of_steel=True)
    with refused("climate.needs-steel-record"):
        load(HOURLY).weather(MEASURED, None)
    climate = load({"series": HOURLY.rename("steel_c"), "latitude_deg": 35})
    assert "steel.sun-counted-twice" in ids(climate.findings_with(HeatBalance(model="heat-balance"), None).warnings)
