"""A logger's record of the steel, and series from pandas and xarray."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from climate_data import ClimateError, read_temperature
from climate_data.readers import read_steel_temperature
from climate_data.readers.weather import read_air_beside_steel
from tests import facts
from tests.facts import ids, values_of

FAULTS = Path(__file__).parents[1] / "faults"
LOGGER = FAULTS / "steel_and_air_logger.csv"


def test_steel_and_air_from_one_file(refused):
    refused({"weather.steel-and-air": {"columns": ("鋼材温度(℃) (number 2)", "気温(℃) (number 3)")}}, LOGGER)
    for steel in (read_temperature(LOGGER, temperature_column="鋼材温度"), read_steel_temperature(LOGGER)):
        assert (steel.of_steel, steel.reading_extremes_c[1], steel.dropped) == (True, 66.2, {})
    air = read_temperature(LOGGER, temperature_column=3)
    assert not air.of_steel
    assert read_air_beside_steel(LOGGER).hourly.equals(air.hourly)
    assert air.hourly.index.equals(steel.hourly.index)


@pytest.mark.parametrize(
    "heading", ["Steel", "T_steel", "Girder temp (°C)", "deck plate surface temperature", "桁温度"]
)
def test_headings_of_steel(save, refused, hours, heading):
    path = save([f"time,Air,{heading}", *(f"{t},{v},{v + 9:.1f}" for t, v in hours.items())])
    refused("weather.steel-and-air", path)
    np.testing.assert_allclose(read_steel_temperature(path).hourly["temperature_c"], hours + 9)


@pytest.mark.parametrize("headings", ["RT1,TA", "CH1,Temp", "Temp,Air temp", "Steel temp,Flange temp"])
def test_the_steels_column_is_never_guessed(save, hours, headings):
    with facts.refused("weather.option") as raised:
        read_steel_temperature(save([f"time,{headings}", *(f"{t},{v},{v}" for t, v in hours.items())]))
    assert values_of(raised.value.message, "weather.option")["key"] == "temperature_column"
    with facts.refused("series.which-column"):
        read_steel_temperature(pd.DataFrame(dict.fromkeys(headings.split(","), hours)), unit="C")


def test_a_steel_column_that_could_not_serve_raises_no_question(save, days, assert_days):
    rows = (f"{day:%Y-%m-%d},30,{high},{low}" for day, high, low in days.itertuples())
    assert_days(read_temperature(save(["date,steel_mean_c,tmax,tmin", *rows])))


def test_hot_readings_under_another_heading_say_how_to_keep_them(save):
    path = save(LOGGER.read_text("cp932").replace("鋼材温度", "CH1"))
    warnings = read_temperature(path, temperature_column=2).warnings
    assert values_of(warnings, "weather.too-hot-for-air")["highest_c"] == 66.2
    assert "weather.if-steel" in ids(warnings)
    assert read_steel_temperature(path, temperature_column=2).reading_extremes_c[1] == 66.2


@pytest.mark.parametrize("name", ["isd_lite.txt", "ghcn_long_no_id.csv", "lcd_pipe.csv"])
def test_a_weather_services_file_is_not_steel(name):
    with pytest.raises(ClimateError) as raised:
        read_steel_temperature(FAULTS / name)
    assert raised.value.id in ("weather.no-steel-column", "weather.air-for-steel")


def test_nobody_is_told_to_download_the_steels_temperature(hours):
    with facts.refused("weather.what-to-log") as raised:
        read_steel_temperature(hours[::6], unit="C")
    assert "weather.what-to-download" not in ids(raised.value.message)


def test_a_series_needs_its_unit(hours, assert_hours, refused):
    refused("series.no-unit", hours)
    assert_hours(read_temperature(hours, unit="C"))
    assert_hours(read_temperature((hours * 1.8 + 32).rename("temp_f")))
    kelvin = xr.DataArray(hours + 273.15, dims="time", attrs={"units": "K"})
    assert_hours(read_temperature(kelvin.expand_dims(lat=[35.0])))
    assert_hours(read_temperature(hours.tz_localize("Asia/Tokyo").tz_convert("UTC"), unit="C", utc_offset_hours=9))
    refused({"weather.other-unit": {"stated": "K", "given": "C"}}, kelvin, unit="C")
    refused({"series.not-a-temperature": {"unit": "mm"}}, kelvin.assign_attrs(units="mm"), unit="C")
    refused("series.several-dimensions", kelvin.expand_dims(lat=[35.0, 36.0]))
    refused("series.no-times", hours.reset_index(drop=True), unit="C")
    refused("weather.not-files-or-series", hours.to_numpy())


def test_a_series_passes_the_checks_of_a_file(save, hours):
    hours.iloc[[30, 60, 90]] = 45, -999, 75
    record, file = read_temperature(hours, unit="C"), read_temperature(save(hours.rename("temp").to_csv()))
    assert record.dropped == file.dropped == {"in a lone spike": 1, "outside -90 to 60 °C": 1}
    assert record.hourly.equals(file.hourly)
    assert record.sources != read_temperature(hours + 0.1, unit="C").sources


def test_a_table_of_days(days, assert_days, refused):
    table = days.set_axis(["tmax_c", "tmin_c"], axis=1)
    assert_days(read_temperature(table))
    assert_days(read_temperature(table.rename_axis("time").to_xarray()))
    assert_days(read_temperature(days.set_axis(["a", "b"], axis=1), max_column="a", min_column="b", unit="C"))
    refused("series.single-values", table["tmax_c"])
    refused({"series.not-numbers": {"column": "tmin_c"}}, table.assign(tmin_c="cold"))
    refused({"series.which-column": {"key": "max_column"}}, pd.concat([table, days], axis=1))
