"""Files that once got a wrong answer or a false refusal, and others of their kinds."""

import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from climate_data import read_temperature
from climate_data.tables.text import decode_text
from tests import facts
from tests.facts import ids, values_of

FAULTS = Path(__file__).parents[1] / "faults"
TOKYO = {"latitude_deg": 35.75, "longitude_deg": 139.75}
ERA5_DAILY = [FAULTS / f"2m_temperature_daily-{end}.nc" for end in ("max", "min")]


def warmest_hour(record):
    return record.hourly["temperature_c"].groupby(record.hourly.index.hour).mean().idxmax()


@pytest.mark.parametrize(
    "name", ["lcd_pipe.csv", "lcd_pipe_dry.csv", "hourly_hora.csv", "hourly_mst.csv", "pvgis_stamp.csv", "isd_lite.txt"]
)
def test_a_day_of_hours(name):
    record = read_temperature(FAULTS / name)
    assert (len(record.hourly), record.reading_extremes_c, warmest_hour(record)) == (24, (5, 15), 15)


@pytest.mark.parametrize(
    ("name", "options", "maxima", "minima"),
    [
        ("lcd_daily_rows.csv", {"max_column": 4, "min_column": 5}, [16, 17], [4, 5]),
        ("korean_cp949.csv", {}, [20, 22, 19], [10, 11, 9]),
        ("ghcn_long_no_id.csv", {}, [20, 22], [10, 11]),
    ],
)
def test_daily_extremes(name, options, maxima, minima):
    daily = read_temperature(FAULTS / name, **options).daily
    assert (list(daily["tmax_c"]), list(daily["tmin_c"])) == (maxima, minima)
    assert daily.index[0] == pd.Timestamp("2024-05-01")


def test_whole_numbers_by_element_may_be_fahrenheit(save, refused):
    path = save(["date,datatype,value", "2024-05-01,TMAX,68", "2024-05-01,TMIN,50", "2024-05-01,AWND,7"])
    refused("ghcn.no-unit", path)
    record = read_temperature(path, unit="F")
    assert list(record.daily.iloc[0]) == [20, 10]
    assert "ghcn.wind-not-used" in ids(record.assumptions)


def test_a_loggers_panel_is_not_the_air(save):
    with facts.refused("weather.no-air-column") as raised:
        read_temperature(FAULTS / "toa5_daily_times.dat")
    assert "PTemp_C_Max" in raised.value.cause.values["columns"].values["names"]
    daily = read_temperature(save((FAULTS / "toa5_daily_times.dat").read_text().replace("PTemp_C", "AirTC"))).daily
    # The day on which the file says that the extremes fell
    assert list(daily.loc["2024-05-01"]) == [36.5, 11.5]


def test_any_heading_of_the_clock(save, refused, hours, assert_hours):
    assert_hours(read_temperature(save(["Temp,Klokke,Dato", *(f"{v},{t:%H:%M,%Y-%m-%d}" for t, v in hours.items())])))
    assert_hours(read_temperature(save(["Temp,Tid", *(f"{v},{t:%Y%m%d:%H%M}" for t, v in hours.items())])))
    rows = [f"{t:%Y-%m-%d},{t.hour},{v}" for t, v in hours.items()]
    refused("weather.no-time-of-day", save(["Date,Klokke,Temp", *rows]))
    assert_hours(read_temperature(save(["Date,hour,Temp", *rows])))


def test_lcd_in_fahrenheit_with_its_marks(save, refused):
    header = "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyWetBulbTemperature,HourlyWindSpeed"
    cells = {3: "99s", 4: "*"}
    rows = [f"725,2024-05-01T{h:02}:53:00,FM-15,{cells.get(h, 41 + h)},35,10" for h in range(24)]
    path = save([header, *rows, "725,2024-05-01T23:53:00,FM-16,63,35,10", "725,2024-05-01T23:59:00,SOD,,,"])
    refused("lcd.no-unit", path)
    record = read_temperature(path, unit="F")
    assert record.reading_extremes_c == pytest.approx((5, 32 / 1.8))
    assert record.dropped == {"flagged by the publisher": 1}
    assert record.hourly["wind_m_s"].mean() == pytest.approx(4.4704)


def test_months_of_mixed_years_are_one_typical_year(save):
    header, *rows = (FAULTS / "tmy3_mixed_years.csv").read_text().splitlines()
    record = read_temperature(FAULTS / "tmy3_mixed_years.csv")
    assert record.typical_year
    assert list(record.daily.dropna().index) == list(pd.date_range("2001-01-01", "2001-12-31"))
    place = '723650,"ALBUQUERQUE INTL",NM,-7.0,35.04,-106.62,1619'
    columns = f"{header},ETR (W/m^2),GHI (W/m^2),GHI source,Wdir (degrees),Wspd (m/s)"
    whole = read_temperature(save([place, columns, *(f"{row},900,200,1,90,3.5" for row in sorted(rows)[::-1])]))
    assert whole.hourly["temperature_c"].equals(record.hourly["temperature_c"])
    assert (whole.utc_offset_hours, whole.latitude_deg, whole.station) == (-7, 35.04, "ALBUQUERQUE INTL")
    assert list(whole.hourly[["radiation_w_m2", "wind_m_s"]].mean()) == [200, 3.5]


def test_twelve_months_in_a_row_are_a_real_year(save):
    days = pd.date_range("2008-04-01", "2009-03-31")
    record = read_temperature(save(["date,tmax,tmin", *(f"{day:%Y-%m-%d},9,{day.day / 10}" for day in days)]))
    assert (record.typical_year, record.daily.index[0]) == (False, days[0])


def test_a_typical_year_in_utc_stays_one_whole_year(save):
    head = ["Latitude (decimal degrees): 35.690", "Longitude (decimal degrees): 139.750", "month,year", "1,2007"]
    rows = [
        f"{2005 + t.month * 5 % 13}{t:%m%d:%H%M},{10 - abs((t.hour + 6) % 24 - 12)},80,150,400,2.5"
        for t in pd.date_range("2001-01-01", periods=8760, freq="h")
    ]
    legend = ["", "T2m: 2-m air temperature (degree Celsius)", "PVGIS (c) European Union, 2001-2024"]
    record = read_temperature(save([*head, "time(UTC),T2m,RH,G(h),Gb(n),WS10m", *rows, *legend]))
    assert (record.typical_year, record.utc_offset_hours, warmest_hour(record)) == (True, 9, 15)
    assert (len(record.daily), len(record.hourly.dropna())) == (365, 8760)
    assert list(record.hourly[["radiation_w_m2", "wind_m_s"]].mean()) == [150, 2.5]


def test_nsrdb_in_its_stated_zone():
    record = read_temperature(FAULTS / "nsrdb_utc.csv")
    assert (warmest_hour(record), record.utc_offset_hours, record.latitude_deg) == (15, -7, 39.73)
    sun = record.hourly["radiation_w_m2"]
    assert sun.groupby(sun.index.hour).mean().idxmax() in (12, 13)
    assert record.hourly["wind_m_s"].mean() == 2


def test_meteostat_without_gusts(save):
    table = pd.read_csv(FAULTS / "meteostat_no_gusts.csv.gz")
    with_gusts = read_temperature(save(table.assign(wpgt=20).to_csv(index=False)))
    record = read_temperature(FAULTS / "meteostat_no_gusts.csv.gz")
    assert record.hourly.equals(with_gusts.hourly)
    assert record.hourly["wind_m_s"].mean() == pytest.approx(3)
    assert "weather.offset-from-warmest-hour" in ids(record.assumptions)


def test_era5_with_its_sun_in_a_second_file(tmp_path, refused):
    record = read_temperature(FAULTS / "era5_instant_and_accum.zip", **TOKYO)
    assert len(record.hourly.dropna()) == 240
    assert record.hourly["radiation_w_m2"].max() == pytest.approx(2.16e6 / 3600)
    with zipfile.ZipFile(FAULTS / "era5_instant_and_accum.zip") as archive:
        archive.extractall(tmp_path)
    sun, air = sorted(tmp_path.glob("*.nc"))
    pd.testing.assert_frame_equal(read_temperature([sun, air], **TOKYO).hourly, record.hourly, check_like=True)
    refused("weather.no-usable-temperature", sun, **TOKYO)

    # ERA5-Land sums from 00:00 UTC, and a download may hold rain as well.
    hourly = xr.load_dataset(sun)
    days = (hourly.valid_time - np.timedelta64(1, "s")).dt.dayofyear.to_numpy()
    sums = hourly.copy(deep=True)
    for day in set(days):
        sums["ssrd"].values[days == day] = hourly["ssrd"].values[days == day].cumsum(axis=0)
    sums.to_netcdf(tmp_path / "sums", engine="h5netcdf")
    hourly.rename(ssrd="tp").to_netcdf(tmp_path / "rain", engine="h5netcdf")
    with zipfile.ZipFile(tmp_path / "land.zip", "w") as archive:
        for path in (tmp_path / "rain", tmp_path / "sums", air):
            archive.write(path, path.name)
    land = read_temperature(tmp_path / "land.zip", **TOKYO)
    np.testing.assert_allclose(land.hourly["radiation_w_m2"][1:], record.hourly["radiation_w_m2"][1:], atol=0.01)
    assert values_of(land.assumptions, "weather.member-skipped")["file"].endswith("rain")


def test_era5_daily_statistics_are_told_by_their_names(save, refused):
    record = read_temperature(ERA5_DAILY, **TOKYO)
    for quantity, path in zip(("tmax_c", "tmin_c"), ERA5_DAILY, strict=True):
        kelvin = xr.load_dataset(path)["t2m"].sel(latitude=35.75, longitude=139.75)
        np.testing.assert_allclose(record.daily[quantity], kelvin - 273.15, atol=1e-4)
    refused("weather.only-maxima", ERA5_DAILY[0], **TOKYO)
    content = ERA5_DAILY[1].read_bytes()
    refused("weather.daily-means", [ERA5_DAILY[0], save(content, "2m_temperature_daily-mean.nc")], **TOKYO)
    refused("netcdf.which-statistic", [ERA5_DAILY[0], save(content, "download.nc")], **TOKYO)


@pytest.mark.parametrize(
    ("heading", "w_m2"),
    [("Solar radiation (kJ/m2)", 100), ("GHI (Wh/m²)", 360), ("SlrW_Avg (W/m^2)", 360), ("Radiation (J/cm2)", 1000)],
)
def test_units_of_sun(save, hours, heading, w_m2):
    record = read_temperature(save([f"time,temp,{heading}", *(f"{t},{v},360" for t, v in hours.items())]))
    assert record.hourly["radiation_w_m2"].mean() == pytest.approx(w_m2)


def test_sun_and_wind_without_units_are_said_to_be_left_out(save, hours):
    path = save(["time,temp,solar,wind_dir,windspeed", *(f"{t},{v},300,90,2" for t, v in hours.items())])
    record = read_temperature(path)
    assert list(record.hourly) == ["temperature_c"]
    assert values_of(record.assumptions, "weather.sun-not-used")["columns"] == ("solar",)
    assert values_of(record.assumptions, "weather.wind-not-used")["columns"] == ("windspeed",)
    coded = save(["time,temp,ALLSKY_SFC_SW_DWN,sknt", *(f"{t},{v},300,2" for t, v in hours.items())], "coded.csv")
    not_used = {"weather.sun-not-used", "weather.wind-not-used"}
    assert not_used <= set(ids(read_temperature(coded).assumptions))
    named = read_temperature(path, radiation_column="solar", wind_column="windspeed")
    assert list(named.hourly.iloc[0, 1:]) == [300, 2]
    assert not_used.isdisjoint(ids(named.assumptions))


@pytest.mark.parametrize("name", ["hourly_mst.csv", "isd_lite.txt", "nsrdb_utc.csv", "pvgis_stamp.csv"])
def test_saving_on_windows_changes_nothing(save, name):
    text = decode_text((FAULTS / name).read_bytes(), name).replace("\n", "\r\n")
    assert read_temperature(save(text, encoding="utf-16")).hourly.equals(read_temperature(FAULTS / name).hourly)
