import numpy as np
import pandas as pd
import pytest
import xarray as xr

from climate_data import read_temperature
from tests.facts import ids


@pytest.fixture
def write(tmp_path):
    def write(dataset, name="weather.nc", engine="h5netcdf", **settings):
        dataset.to_netcdf(tmp_path / name, engine=engine, **settings)
        return tmp_path / name

    return write


def point(high, low, calendar="standard", since="2020-01-20", step=1):
    time = ("time", step * np.arange(len(high)) + 0.5, {"units": f"days since {since}", "calendar": calendar})
    kelvin = {"tasmax": high, "tasmin": low}
    return xr.Dataset({k: ("time", np.asarray(v) + 273.15, {"units": "K"}) for k, v in kelvin.items()}, {"time": time})


def on_grid(dataset):
    """Only the point at 35 N, 250 E keeps the values."""
    shift = xr.DataArray([[3, 2], [0, 1]], {"lat": [36.0, 35.0], "lon": [250.0, 251.0]})
    with xr.set_options(keep_attrs=True):
        return dataset + shift


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
@pytest.mark.parametrize("order", [("time", "lat", "lon"), ("lon", "time", "lat")])
def test_nearest_point_of_a_packed_grid(write, days, assert_days, refused, engine, order):
    packed = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 273.15, "_FillValue": -32767}
    grid = on_grid(point(days["high"], days["low"])).transpose(*order)
    path = write(grid, engine=engine, encoding=dict.fromkeys(grid, packed))
    record = read_temperature(path, latitude_deg=35.2, longitude_deg=-109.9)
    assert_days(record, 1e-4)
    assert "netcdf.nearest-point" in ids(record.assumptions)
    refused("netcdf.many-points", path)
    refused("netcdf.no-near-point", path, latitude_deg=35.2, longitude_deg=109.9)


def test_rotated_grid(write, days, assert_days):
    grid = on_grid(point(days["high"], days["low"])).rename(lat="y", lon="x")
    grid = grid.assign_coords(lat=(("y", "x"), [[51, 51.1], [50, 50.1]]), lon=(("y", "x"), [[5, 6], [5.1, 6.1]]))
    assert_days(read_temperature(write(grid), latitude_deg=50, longitude_deg=5))


@pytest.mark.parametrize("engine", ["scipy", "h5netcdf"])
def test_named_places_in_two_files(write, days, assert_days, engine):
    one = point(days["high"], days["low"])
    both = xr.concat([one.roll(time=1), one], "station").assign_coords(station_name=("station", ["Aa", "Bb"]))
    paths = [write(both[[name]], f"{name}.nc", engine) for name in both]
    assert_days(read_temperature(paths, station="bb"))


def test_variables_by_description_or_by_name(write, days, assert_days, refused):
    dataset = point(days["high"], days["low"]).rename(tasmax="a", tasmin="b")
    refused({"netcdf.no-temperature": {"variables": ("a", "b")}}, write(dataset))
    assert_days(read_temperature(write(dataset), max_column="a", min_column="b"))
    for name, method in (("a", "maximum"), ("b", "minimum")):
        attributes = {"units": "degC", "standard_name": "air_temperature", "cell_methods": f"time: {method}"}
        dataset[name] = (dataset[name] - 273.15).assign_attrs(attributes)
    assert_days(read_temperature(write(dataset)))


@pytest.mark.parametrize(
    ("calendar", "length", "kept"), [("360_day", 360, 720), ("noleap", 365, 730), ("all_leap", 366, 731)]
)
def test_model_calendars_keep_their_days_in_order(write, calendar, length, kept):
    low = np.arange(2 * length) / 100
    daily = read_temperature(write(point(low + 5, low, calendar, "2299-01-01" if length < 366 else "2019-01-01"))).daily
    assert daily["tmin_c"].count() == kept
    assert daily["tmin_c"].dropna().is_monotonic_increasing
    assert (daily.index[0].day_of_year, daily.index[-1].month, daily.index[-1].day) == (1, 12, 31)
    assert not (daily["tmin_c"].isna() & daily["tmin_c"].shift(fill_value=0).isna()).any()


def test_hourly_reanalysis_is_in_utc(write, hours, assert_hours):
    seconds = (hours.index - pd.Timedelta(hours=9) - pd.Timestamp("1970")).total_seconds().astype(int)
    dataset = xr.Dataset(
        {"t2m": ("valid_time", hours.to_numpy() + 273.15, {"units": "K"})},
        {"valid_time": ("valid_time", seconds, {"units": "seconds since 1970-01-01"})},
    ).expand_dims(latitude=[35.75], longitude=[139.75])
    assert_hours(read_temperature(write(dataset)))


def test_refusals(write, save, days, refused):
    dataset = point(days["high"], days["low"])
    refused("weather.monthly-values", write(point(days["high"], days["low"], "360_day", step=30)))
    refused("weather.daily-means", write(dataset[["tasmax"]].rename(tasmax="tas")))
    refused({"netcdf.along": {"size": 3, "dimension": "member"}}, write(dataset.expand_dims(member=3)))
    refused("netcdf.no-values-there", write(dataset.where(False)))
    refused("netcdf.damaged", save(write(dataset).read_bytes()[:900], "cut.nc"))
