"""Made-up values in the layouts of NOAA, EPW, Open-Meteo, DWD, ECA&D and Meteostat."""

import gzip
import zipfile

import pandas as pd
import pytest

from climate_data import read_temperature

STATION = "JA000047582"
ONE_FLAGGED = {"flagged by the publisher": 1}


def tenths(days):
    return [(day, round(10 * high), round(10 * low)) for day, high, low in days.itertuples()]


def test_dly(save, days, refused):
    lines = []
    for month, part in days.groupby(days.index.month):
        for element, column in (("TMAX", "high"), ("TMIN", "low"), ("PRCP", "high")):
            cells = {day.day: f"{round(10 * value):5}H S" for day, value in part[column].items()}
            if (month, element) == (2, "TMIN"):
                cells[3] = " -300 XS"
            lines.append(f"{STATION}2020{month:02}{element}" + "".join(cells.get(d, "-9999   ") for d in range(1, 32)))
    record = read_temperature(save([line.rstrip() for line in lines], "any.txt"))
    assert record.daily["tmax_c"].dropna().to_dict() == days["high"].to_dict()
    assert record.daily["tmin_c"].dropna().to_dict() == days["low"].drop("2020-02-03").to_dict()
    assert record.dropped == ONE_FLAGGED
    refused({"ghcn.damaged-line": {}, "weather.line": {"line": 2}}, save([lines[0], lines[1][:100]]))


def test_ghcn_long(save, days, assert_days):
    rows = [
        f"{STATION},{day:%Y%m%d},{element},{value},,,S,"
        for day, high, low in tenths(days)
        for element, value in (("PRCP", 999), ("TMAX", high), ("TMIN", low))
    ]
    assert_days(read_temperature(save(gzip.compress("\n".join(rows).encode()), "a.csv.gz")))
    rows[1] = rows[1].replace(",,,S", ",,I,S")
    assert (
        read_temperature(save(["ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME", *rows])).dropped
        == ONE_FLAGGED
    )


def test_ghcn_wide_is_in_tenths_even_when_cold(save, days):
    cold = days.clip(upper=9.5) - [0, 1]
    header = '"STATION","DATE","LATITUDE","LONGITUDE","NAME","TMAX","TMAX_ATTRIBUTES","TMIN","TMIN_ATTRIBUTES"'
    rows = [
        f'"{STATION}","{day.date()}","39.7","140.1","AKITA, JA",'
        f'"{high:5}",",,S","{low:5}","H,{"G" * (day.day == 19)},S"'
        for day, high, low in tenths(cold)
    ]
    record = read_temperature(save([header, *rows], "named.dly"))
    assert record.daily["tmax_c"].tolist() == cold["high"].tolist()
    assert (record.station, record.latitude_deg, record.dropped) == ("AKITA, JA", 39.7, {"flagged by the publisher": 2})


def test_an_order_needs_its_unit(save, days, assert_days, refused):
    path = save(
        ["STATION,DATE,TMAX,TMIN", *(f"{STATION},{d.date()},{high},{low}" for d, high, low in days.itertuples())]
    )
    refused("ghcn.decimal-order-needs-unit", path)
    assert_days(read_temperature(path, unit="C"))
    assert read_temperature(path, unit="F").warnings[0].id == "ghcn.decimals-in-f"


def epw_lines(year_of_month, source="TMY3", minute=60):
    head = [
        f"LOCATION,Akita,-,JPN,{source},475820,39.72,140.10,9.0,6",
        "COMMENTS 1,made up",
        "DATA PERIODS,1,1,Data,Sunday,1/1,12/31",
    ]
    times = pd.date_range("2019-01-30", periods=96, freq="h")
    return head + [
        f"{year_of_month[t.month]},{t.month},{t.day},{t.hour + 1},{minute},?9,{99.9 if i == 5 else i / 10},"
        f"0,0,0,0,0,0,{9999 if i == 6 else 100},1,2,0,0,0,0,180,{999 if i == 7 else 3},0"
        for i, t in enumerate(times)
    ]


@pytest.mark.parametrize("minute", [0, 60])
def test_epw_keeps_file_order_and_knows_its_missing_codes(save, minute):
    record = read_temperature(save(epw_lines({1: 2005, 2: 1987}, minute=minute)))
    assert record.typical_year
    assert record.hourly.index[0] == pd.Timestamp("2001-01-30 01:00")
    assert record.hourly["temperature_c"].dropna().is_monotonic_increasing
    assert record.hourly.isna().to_numpy().argmax(axis=0).tolist() == [5, 6, 7]
    assert (record.daily["wind_m_s"].iloc[1], record.daily["radiation_mj_m2"].iloc[1]) == pytest.approx((3, 8.64))


def test_epw_of_a_real_year_keeps_its_dates(save):
    record = read_temperature(save(epw_lines({1: 2019, 2: 2019}, source="AMY")))
    assert (record.typical_year, record.daily.index[0].year) == (False, 2019)


def open_meteo_head(offset_s):
    return [
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation",
        f"39.7,140.1,6.0,{offset_s},GMT,GMT",
        "",
    ]


def test_open_meteo_daily(save, days, assert_days):
    header = "time,apparent_temperature_max (°F),temperature_2m_max (°F),temperature_2m_min (°F)"
    rows = [f"{d.date()},99,{high},{low}" for d, high, low in (days * 1.8 + 32).itertuples()]
    record = read_temperature(save([*open_meteo_head(0), header, *rows]))
    assert_days(record)
    assert record.warnings[0].id == "open-meteo.gmt-days"
    assert not read_temperature(save([*open_meteo_head(32400), header, *rows])).warnings


@pytest.mark.parametrize(
    ("offset_s", "spell"),
    [
        (32400, lambda t: f"{t:%Y-%m-%dT%H:%M}"),
        (0, lambda t: f"{t - pd.Timedelta(hours=9):%Y-%m-%dT%H:%M}"),
        (32400, lambda t: int(t.timestamp()) - 32400),
    ],
)
def test_open_meteo_hours_before_a_daily_block(save, hours, assert_hours, offset_s, spell):
    hourly = ["time,temperature_2m (°C),wind_speed_10m (km/h)", *(f"{spell(t)},{v},18" for t, v in hours.items())]
    daily = ["", "time,temperature_2m_max (°C),temperature_2m_min (°C)", "2021-06-01,25,15"]
    record = read_temperature(save(open_meteo_head(offset_s) + hourly + daily))
    assert_hours(record)
    assert record.hourly["wind_m_s"].iloc[0] == pytest.approx(5)


def test_open_meteo_with_two_locations(save, days, assert_days, refused):
    head = ["location_id,latitude,longitude,utc_offset_seconds", "0,10,20,3600", "1,39.7,140.1,32400", ""]
    rows = [f"{i},{d.date()},{high},{low}" for i in (0, 1) for d, high, low in (days + 1 - i).itertuples()]
    path = save([*head, "location_id,time,temperature_2m_max (°C),temperature_2m_min (°C)", *rows])
    refused("weather.several-stations", path)
    record = read_temperature(path, station=1)
    assert_days(record)
    assert record.latitude_deg == 39.7


def test_dwd_daily_ignores_the_ground_minimum(save, days):
    rows = [f"   44;{d:%Y%m%d};  {high};{-999 if d.day == 1 else low};-30.0;eor" for d, high, low in days.itertuples()]
    record = read_temperature(save(["STATIONS_ID;MESS_DATUM; TXK; TNK; TGK;eor", *rows]))
    assert record.daily["tmin_c"].dropna().to_dict() == days["low"][days.index.day != 1].to_dict()


def test_dwd_hours_in_their_zip(tmp_path, hours, assert_hours):
    rows = [f"44;{t - pd.Timedelta(hours=1):%Y%m%d%H};3;{v};80.0;eor" for t, v in hours.items()]
    with zipfile.ZipFile(tmp_path / "stundenwerte.zip", "w") as archive:
        archive.writestr("Metadaten_Geographie_00044.txt", "Stations_id;Stationshoehe\n44;44")
        archive.writestr("produkt_tu_stunde.txt", "\n".join(["STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor", *rows]))
    assert_hours(read_temperature(tmp_path / "stundenwerte.zip"))


def test_dwd_ten_minute_readings_ignore_the_ground_sensor(save, hours, assert_hours):
    fine = hours.resample("10min").interpolate()
    rows = [f"44;{t - pd.Timedelta(hours=1):%Y%m%d%H%M};3;1001.2;{v:.2f};-30.0;eor" for t, v in fine.items()]
    assert_hours(read_temperature(save(["STATIONS_ID;MESS_DATUM;  QN;PP_10;TT_10;TM5_10;eor", *rows])))


def ecad_lines(days, element, station=7, prefix="", suspect=None):
    head = [
        "EUROPEAN CLIMATE ASSESSMENT & DATASET (ECA&D), file created on 05-01-2024",
        "01-06 STAID: Station identifier",
        f"This is the blended series of station PLACE{station}, NOWHERE (STAID: {station}).",
        "",
        f"STAID, SOUID,    DATE,   {element}, Q_{element}",
    ]
    rows = [
        f"{station:6},   100,{r[0]:%Y%m%d},{r[1 + (element == 'TN')]:5},{int(i == suspect):5}"
        for i, r in enumerate(tenths(days))
    ]
    return [prefix + line for line in head] + rows


def test_ecad_maxima_and_minima_apart(save, days, assert_days, refused):
    maxima = save(ecad_lines(days, "TX", prefix="# "), "tx.txt")
    assert_days(read_temperature([maxima, save(ecad_lines(days, "TN"))]))
    assert read_temperature([maxima, save(ecad_lines(days, "TN", suspect=4))]).dropped == ONE_FLAGGED
    refused("weather.different-stations", [maxima, save(ecad_lines(days, "TN", station=8))])


def test_a_station_is_picked_from_an_archive(tmp_path, days, assert_days, refused):
    with zipfile.ZipFile(tmp_path / "eca.zip", "w") as archive:
        archive.writestr("stations.txt", "STAID,STANAME")
        for station, element in ((7, "TX"), (7, "TN"), (8, "TX"), (8, "TN")):
            archive.writestr(f"{element}_{station}.txt", "\n".join(ecad_lines(days + station - 7, element, station)))
    refused("weather.different-stations", tmp_path / "eca.zip")
    assert_days(read_temperature(tmp_path / "eca.zip", station="place7"))


@pytest.mark.parametrize("header", [[], ["date,tavg,tmin,tmax,prcp,snow,wdir,wspd,wpgt,pres,tsun"]])
def test_meteostat_daily(save, days, assert_days, header):
    record = read_temperature(
        save(header + [f"{d.date()},5,{low},{high},0,,,18,,1010," for d, high, low in days.itertuples()])
    )
    assert_days(record)
    assert record.daily["wind_m_s"].iloc[0] == pytest.approx(5)
    assert record.warnings[0].id == "meteostat.blended"


def test_meteostat_bulk_hours_are_utc(save, hours, assert_hours):
    rows = [f"{t - pd.Timedelta(hours=9):%Y-%m-%d,%H},{v},3,70,,,,9,,1010,,2" for t, v in hours.items()]
    assert_hours(read_temperature(save(gzip.compress("\n".join(rows).encode()), "47582.csv.gz")))
