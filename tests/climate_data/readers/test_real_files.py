"""Real files against the figures of an independent parser: count, minimum, maximum and mean."""

import numpy as np
import pandas as pd
import pytest

from climate_data import read_temperature
from climate_data.readers.detect import read_content
from climate_data.readers.options import ReadOptions
from climate_data.records.summary import summarise
from climate_data.tables.files import load_file
from climate_data.tables.numeric import read_numeric_table
from tests.facts import ids, values_of

PREFECTURE = "jma/tokyo_pref_11stations_hourly_excel.csv"
TWO_STATIONS = "noaa/cdo_two_stations_celsius.csv"
ERA5 = "other/era5_daily_cancities_1990_1993.nc"
CANESM = "other/canesm2_tasmax_noleap_1950_2100.nc"
SAKATA = ["jma/sakata_daily_max_1967_1996_noflags.csv", "jma/sakata_daily_min_1967_1996_noflags.csv"]
ALL_ELEMENTS = [
    f"jma/tokyo_daily_allelements_{n}.csv" for n in ("2013_2014", "2014_2015_station_move", "2015_2016_utf8")
]
FROM_C = {"C": lambda c: c, "F": lambda c: 1.8 * c + 32, "K": lambda c: c + 273.15}

# Files, options, the figures' unit, maxima, minima
DAILY = [
    ("jma/kumagaya_1896_2023_daily.csv", {}, "C", (46414, -1.3, 41.1, 19.7270), (46414, -11.6, 28.8, 9.7777)),
    ("jma/naha_1890_2023_daily.csv", {}, "C", (45668, 10.6, 35.6, 25.4411), (45666, 4.9, 29.7, 20.0419)),
    ("jma/sapporo_1877_2023_daily.csv", {}, "C", (52624, -11.7, 36.3, 12.5538), (52628, -28.5, 27.4, 3.5181)),
    ("jma/tokyo_1875_2023_daily.csv", {}, "C", (54249, -1.0, 39.5, 19.4134), (54246, -9.2, 30.4, 11.1923)),
    ("jma/tokyo_2008_04_to_2009_03_daily.csv", {}, "C", (365, 5.3, 35.3, 20.2655), (365, 0, 27.6, 13.5521)),
    (SAKATA, {}, "C", (9798, -3.9, 40.1, 16.1299), (9798, -12.8, 26.4, 8.5117)),
    (ALL_ELEMENTS[0], {}, "C", (365, 4.0, 36.1, 20.6068), (365, -0.9, 28.0, 13.3825)),
    (ALL_ELEMENTS[1], {}, "C", (365, 3.8, 37.7, 20.6014), (365, -2.4, 27.1, 12.6068)),
    (ALL_ELEMENTS[2], {}, "C", (366, 5.0, 37.7, 21.1090), (366, -2.6, 26.0, 13.1429)),
    ("jma/tokyo_daily_maxmin_2013.csv", {}, "C", (206, 4.8, 35.4, 19.4087), (206, -1.4, 27.9, 11.6519)),
    ("noaa/CA006105978.dly", {}, "C", (7812, -23.2, 37.1, 11.8335), (7818, -31.8, 24.6, 1.7755)),
    ("noaa/cdo_sitka_2018_fahrenheit.csv", {"unit": "F"}, "F", (363, 28, 73, 51.6419), (363, 23, 58, 42.2755)),
    (TWO_STATIONS, {"unit": "C", "station": "nemuro"}, "C", (1462, -12.5, 29.3, 9.0298), (1462, -22.9, 20.4, 2.2689)),
    (TWO_STATIONS, {"unit": "C", "station": "JA000047648"}, "C", (1462, 1.6, 32, 17.7889), (1462, -4, 25.5, 11.7779)),
    (
        "other/produkt_klima_tag_20171010_20190412_01550.txt",
        {},
        "C",
        (550, -10.1, 33.8, 12.864),
        (550, -18.4, 16.8, 1.678),
    ),
    (ERA5, {"station": "Halifax"}, "K", (1461, 259.997, 296.959, 281.9883), (1461, 251.612, 292.346, 278.0026)),
    (ERA5, {"station": "Montreal"}, "K", (1461, 247.750, 307.659, 284.8413), (1461, 239.050, 297.472, 275.4749)),
    (ERA5, {"station": "Iqaluit"}, "K", (1461, 234.603, 293.464, 265.4050), (1461, 232.119, 283.738, 260.1974)),
    (ERA5, {"station": "Saskatoon"}, "K", (1461, 238.230, 307.985, 282.2721), (1461, 229.899, 295.016, 271.0687)),
    (
        ERA5,
        {"latitude_deg": 48.4, "longitude_deg": -123.3},
        "K",
        (1461, 268.041, 294.964, 284.5268),
        (1461, 264.991, 289.804, 282.3419),
    ),
]
HOURLY = [
    ("jma/sakata_hourly_split_hour24_winters.csv", None, (10942, -9.3, 27.1, 6.6432), "2015-10-01 01:00"),
    ("jma/tokyo_hourly_1990_2013_epoch.csv", None, (210373, -2.1, 38.9, 16.5947), "1990-01-01 01:00"),
    ("jma/tokyo_hourly_2017.csv", None, (8760, -1.9, 36.0, 15.8728), "2017-01-01 01:00"),
    (PREFECTURE, "小河内", (1944, -8.0, 13.8, 1.6563), "2017-12-01 01:00"),
    (PREFECTURE, "練馬", (1936, -6.1, 16.4, 4.5989), "2017-12-01 01:00"),
    (PREFECTURE, "羽田", (1944, -1.6, 17.8, 6.6639), "2017-12-01 01:00"),
    (PREFECTURE, "Tokyo", (1944, -3.6, 15.9, 5.4791), "2017-12-01 01:00"),
    ("other/USA_AZ_Tucson.Intl.AP.722740_TMY3.epw", None, (8760, -3.3, 41.7, 20.4141), "2001-01-01 01:00"),
]


def assert_figures(values, expected):
    values = pd.Series(values).dropna()
    assert len(values) == expected[0]
    assert (values.min(), values.max()) == pytest.approx(expected[1:3], abs=6e-4)
    assert values.mean() == pytest.approx(expected[3], abs=1e-4)


@pytest.mark.parametrize(("files", "options", "unit", "maxima", "minima"), DAILY)
def test_daily_files(data_dir, files, options, unit, maxima, minima):
    daily = read_temperature([data_dir / file for file in np.atleast_1d(files)], **options).daily
    assert_figures(FROM_C[unit](daily["tmax_c"]), maxima)
    assert_figures(FROM_C[unit](daily["tmin_c"]), minima)


@pytest.mark.parametrize(("file", "station", "figures", "first"), HOURLY)
def test_hourly_files(data_dir, file, station, figures, first):
    hourly = read_temperature(data_dir / file, station=station).hourly
    assert_figures(hourly["temperature_c"], figures)
    assert hourly.index[0] == pd.Timestamp(first)
    assert hourly.index[-1].hour == 0


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        (SAKATA[0], {}, "weather.only-maxima"),
        (SAKATA[1], {}, "weather.only-minima"),
        ("jma/tokyo_daily_meanonly_2006_2016.csv", {}, {"weather.daily-means": {}, "weather.what-to-download": {}}),
        ("jma/tokyo_monthly_mean_2023.csv", {}, {"weather.monthly-values": {}, "weather.what-to-download": {}}),
        (
            "noaa/gsom_tokyo_monthly_JA000047662.csv",
            {},
            {"weather.monthly-or-ten-day-values": {}, "weather.what-to-download": {}},
        ),
        (
            PREFECTURE,
            {},
            {
                "weather.several-stations": {},
                "weather.all-stations": {
                    "names": ("小河内", "八王子", "府中", "青梅", "練馬", "羽田", "江戸川臨海", "東京")
                },
            },
        ),
        (PREFECTURE, {"station": "小沢"}, {"jma.no-thermometer": {"station": "小沢"}}),
        ("noaa/cdo_sitka_2018_fahrenheit.csv", {}, "ghcn.whole-order-needs-unit"),
        ("noaa/cdo_sitka_2018_fahrenheit.csv", {"unit": "C"}, {"weather.impossible-for-air": {"unit": "C"}}),
        (
            TWO_STATIONS,
            {"unit": "C"},
            {"weather.all-stations": {"names": ("NEMURO, JA (JA000047420)", "CHOSHI, JA (JA000047648)")}},
        ),
        (TWO_STATIONS, {"station": "choshi"}, "ghcn.decimal-order-needs-unit"),
        (ERA5, {}, {"weather.all-stations": {"names": ("Halifax", "Montréal", "Iqaluit", "Saskatoon", "Victoria")}}),
        (CANESM, {}, {"weather.several-stations": {}, "netcdf.also-lacks-minima": {}}),
        (CANESM, {"station": "Amos"}, "weather.only-maxima"),
    ],
)
def test_refusals(data_dir, refused, file, options, cause):
    refused(cause, data_dir / file, **options)


def test_the_refused_noleap_file_is_decoded_rightly(data_dir):
    (content,), _ = load_file(data_dir / CANESM)
    (readings,) = read_content(content, ReadOptions(station="Kugluktuk"))
    assert_figures(readings.values["tmax_c"] + 273.15, (55115, 267.986, 292.025, 281.4168))
    assert readings.stamps.clock[-1] == np.datetime64("2100-12-31")


def test_summers_only_lose_just_their_flagged_values(data_dir):
    path = data_dir / "jma/sakata_daily_summer_quality_4_5_1.csv"
    record = read_temperature(path)
    rows = pd.read_csv(path, encoding="cp932", skiprows=6, header=None)
    for quantity, column, figures in (
        ("tmax_c", 14, (2120, 13.4, 37.1, 27.0527)),
        ("tmin_c", 17, (2119, 6.9, 27.6, 19.3725)),
    ):
        assert_figures(pd.concat([record.daily[quantity], rows[column][rows[column + 1] == 4]]), figures)
    assert record.dropped == {"flagged by the publisher": 3}
    assert "record.months-absent" in ids(summarise(record).warnings)


def test_berlin_loses_just_its_unfinished_last_day(data_dir):
    record = read_temperature(data_dir / "other/berlin_daily_fahrenheit.csv")
    assert_figures([*FROM_C["F"](record.daily["tmax_c"]), 46.1], (3654, 19.1, 99.9, 58.6194))
    assert_figures([*FROM_C["F"](record.daily["tmin_c"]), 46.1], (3654, 5.2, 74.8, 44.4899))
    assert record.latitude_deg == pytest.approx(52.548, abs=1e-3)


def test_tucson_has_its_sun_wind_and_place(data_dir):
    record = read_temperature(data_dir / "other/USA_AZ_Tucson.Intl.AP.722740_TMY3.epw")
    assert_figures(record.hourly["radiation_w_m2"], (8760, 0, 1067, 235.3686))
    assert_figures(record.hourly["wind_m_s"], (8760, 0, 25.7, 3.5771))
    assert (record.latitude_deg, record.longitude_deg, record.utc_offset_hours) == (32.13, -110.95, -7)
    assert record.typical_year


def test_the_move_is_seen_between_files_and_not_on_one_side(data_dir):
    joined = read_temperature([data_dir / ALL_ELEMENTS[2], data_dir / ALL_ELEMENTS[0]])
    assert joined.breaks == (pd.Timestamp("2014-12-02"),)
    assert "weather.tokyo-moved" in ids(joined.warnings[0])
    assert not read_temperature(data_dir / ALL_ELEMENTS[1], start="2014-12-02").warnings


def test_the_move_shows_in_the_values_alone(data_dir, save):
    unnamed = save((data_dir / "jma/tokyo_1875_2023_daily.csv").read_bytes())
    (warning,) = read_temperature(unnamed, start=1984).warnings
    assert values_of(warning, "weather.jump")["month"].startswith(("2014-1", "2015-0"))


@pytest.mark.parametrize(
    ("file", "daily_range_c", "annual_range_c"),
    [
        ("tokyo_1875", 7.01, 37.2),
        ("sapporo_1877", 7.52, 45.7),
        ("naha_1890", 4.88, 24.1),
        ("kumagaya_1896", 9.59, 42.8),
    ],
)
def test_thirty_steady_years(data_dir, file, daily_range_c, annual_range_c):
    summary = summarise(read_temperature(data_dir / f"jma/{file}_2023_daily.csv", start=1984, end=2013))
    assert summary.mean_daily_range_c == pytest.approx(daily_range_c, abs=0.005)
    assert summary.mean_annual_range_c == pytest.approx(annual_range_c, abs=0.05)
    assert summary.warnings == []


def test_hourly_readings_understate_the_range(data_dir):
    record = read_temperature(data_dir / "jma/tokyo_hourly_1990_2013_epoch.csv", start="2008-04-01", end="2009-03-31")
    assert record.utc_offset_hours == 9
    assert summarise(record).mean_daily_range_c == pytest.approx(6.02, abs=0.005)


def test_measured_files(data_dir):
    bridge = read_numeric_table(data_dir / "measured/munich_testbridge_reference_100Hz.csv.zip")
    (gauge,) = bridge.numeric_columns
    assert_figures(bridge.numbers(gauge), (60000, -147.501, -134.118, -143.4024))
    rail = summarise(read_temperature(data_dir / "measured/rail_vs_air_2020-08-09.csv"))
    assert (rail.min_c, rail.max_c) == pytest.approx((20.3, 37.7), abs=0.05)
