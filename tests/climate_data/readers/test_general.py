import numpy as np
import pandas as pd
import pytest

from climate_data import ClimateError, read_temperature
from tests.facts import ids, values_of


def daily_lines(days, header="date,tmax_c,tmin_c", spell="%Y-%m-%d"):
    return [header, *(f"{day.strftime(spell)},{high},{low}" for day, high, low in days.itertuples())]


@pytest.mark.parametrize(
    "header",
    [
        "DATE, Max Temp (°C), Min Temp (°C)",
        "Day,High,Low",
        'Date,"Max temp\n(°C)","Min temp\n(°C)"',
        "日付,最高気温(℃),最低気温(℃)",
        "年月日,日最高気温,日最低気温",
        "time,maxTempC,minTempC",
        "Date,Maximum temperature (Degree C),Minimum temperature (Degree C)",
        "when,T2M_MAX,T2M_MIN",
        "date,Bridge site max temp,Bridge site min temp",
        "Daily weather\nExported,2024-05-01\n\ndate,tmax,tmin\n,°C,°C",
    ],
)
def test_headers(save, days, assert_days, header):
    assert_days(read_temperature(save(daily_lines(days, header))))


@pytest.mark.parametrize(
    "spell",
    [
        "%Y/%m/%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y",
        "%Y%m%d",
        "%d %b %Y",
        '"%A, %B %d, %Y"',
        "%d-%b-%y",
        "%m/%d/%y",
        "%Y-%m-%d 00:00:00",
        "%Y-%m-%dT00:00:00+09:00",
        "%Y-%m-%dT12:00Z",
    ],
)
def test_date_spellings(save, days, assert_days, spell):
    assert_days(read_temperature(save(daily_lines(days, spell=spell))))


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("date", lambda d: f"{d.year}年{d.month}月{d.day}日(月)"),
        ("date", lambda d: f"令和{d.year - 2018}年{d.month}月{d.day}日"),
        ("date", lambda d: (d - pd.Timestamp("1899-12-30")).days),
        ("epoch", lambda d: int(d.timestamp()) - 9 * 3600),
        ("Year,Month,Day", lambda d: f"{d.year},{d.month},{d.day}"),
        ("YEAR,DOY", lambda d: f"{d.year},{d.day_of_year}"),
    ],
)
def test_other_ways_to_give_a_day(save, days, assert_days, header, spell):
    rows = [f"{spell(day)},{high},{low}" for day, high, low in days.itertuples()]
    assert_days(read_temperature(save([f"{header},tmax,tmin", *rows])))


def test_a_spreadsheets_habits_change_nothing(save, days, assert_days):
    header, *rows = [line.replace(",", ";").replace(".", ",") for line in daily_lines(days)]
    rows = list(np.random.default_rng(0).permutation([*rows, *rows[:9], ";;", ""]))
    path = save("\r\n".join(["Weather;;", header.upper(), *rows, "Mean;9,1;1,2"]), encoding="utf-16")
    assert_days(read_temperature(path))
    assert_days(read_temperature(save([f'"{line}"' for line in daily_lines(days)])))
    assert_days(read_temperature(save(daily_lines(days[:30]) + daily_lines(days[30:]))))


def test_day_or_month_first_is_asked_for(save, days, refused):
    path = save(daily_lines(days["2020-02-01":"2020-02-12"], spell="%d/%m/%Y"))
    refused({"weather.date-order": {"example": "01/02/2020", "orders": ("day-first", "month-first")}}, path)
    assert read_temperature(path, date_order="day-first").daily.index[-1] == pd.Timestamp("2020-02-12")


def test_units(save, days, assert_days, refused):
    fahrenheit = days * 1.8 + 32
    assert_days(read_temperature(save(daily_lines(fahrenheit, "date,tmax_f,tmin_f"))))
    assert_days(read_temperature(save(daily_lines(fahrenheit, "In degrees Fahrenheit\ndate,tmax,tmin"))))
    assert_days(read_temperature(save(daily_lines(days + 273.15, "date,tmax,tmin"))))
    assert_days(read_temperature(save(daily_lines((10 * days).round(), "In 0.1 °C\ndate,TX,TN"))))
    assert_days(read_temperature(save(daily_lines(days, "Read to 0.1 °C\ndate,TX,TN"))))
    unstated = save(daily_lines(fahrenheit, "date,tmax,tmin"))
    refused("weather.too-high-for-celsius", unstated)
    assert_days(read_temperature(unstated, unit="f"))
    refused({"weather.other-unit": {"stated": "C", "given": "F"}}, save(daily_lines(days)), unit="F")
    assert (
        values_of(read_temperature(save(daily_lines(days, "date,tmax,tmin"))).assumptions, "weather.unit-assumed")[
            "unit"
        ]
        == "C"
    )


def test_other_temperatures_are_not_taken_for_air(save, days, assert_days, refused):
    rows = [f"{day.date()},{high + 9},{high},{low},{low - 3}" for day, high, low in days.itertuples()]
    assert_days(read_temperature(save(["date,soil temp max,tmax,tmin,dew point temp min", *rows])))
    twice = save(["date,max temp A1,max temp B1,min temp A1,min temp B1", *rows])
    refused({"weather.several-columns": {}, "weather.option": {"key": "max_column"}}, twice)
    assert_days(read_temperature(twice, max_column="Max Temp B1", min_column=4))


def test_columns_can_be_named(save, days, assert_days, refused):
    path = save(daily_lines(days, "when,a (C),b (C)"))
    refused(
        {
            "weather.no-air-column": {},
            "weather.all-names": {"names": ("when", "a (C)", "b (C)")},
            "weather.option": {"key": "max_column"},
        },
        path,
    )
    refused({"weather.no-such-column": {"name": "z"}}, path, max_column="z")
    refused("weather.extremes-swapped", path, max_column="b", min_column="a")
    refused({"weather.is-daily": {}, "weather.option": {"key": "max_column"}}, path, temperature_column="a")
    assert_days(read_temperature(path, max_column="a", min_column="b", date_column="when"))
    assert_days(read_temperature(save(daily_lines(days)[1:]), max_column=2, min_column=3))


def test_workbooks(tmp_path, days, assert_days, refused):
    path = tmp_path / "weather.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Notes": ["Read in 2024"]}).to_excel(book, sheet_name="notes", index=False)
        days.rename_axis("date").to_excel(book, sheet_name="north", startrow=2, startcol=1)
    assert_days(read_temperature(path))
    with pd.ExcelWriter(path, mode="a") as book:
        (days + 1).rename_axis("date").to_excel(book, sheet_name="south")
    refused({"weather.several-sheets": {"sheets": ("north", "south")}}, path)
    assert_days(read_temperature(path, sheet="North"))


def test_stacked_stations(save, days, assert_days, refused):
    rows = [f"{name},{line}" for name, shift in (("Aa", 0), ("Bé", 3)) for line in daily_lines(days - 3 + shift)[1:]]
    path = save(["station,date,tmax,tmin", *rows])
    refused({"weather.several-stations": {}, "weather.all-stations": {"names": ("Aa", "Bé")}}, path)
    refused({"weather.no-such-station": {"wanted": "Cc"}}, path, station="Cc")
    assert_days(read_temperature(path, station="be"))
    rows[0], rows[1] = rows[0].upper(), rows[1].replace("Aa", "Ａａ.")
    assert read_temperature(save(["station,date,tmax,tmin", *rows]), station="aa").daily["tmax_c"].count() == 60


def hour_24(time):
    before = time - pd.Timedelta(hours=1)
    return f"{before:%Y-%m-%d},{before.hour + 1}"


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("time", lambda t: f"{t:%Y-%m-%dT%H:%M}"),
        ("time", lambda t: f"{t:%b %d %Y %I:%M %p}"),
        ("time", lambda t: f"{t:%Y%m%d%H}"),
        ("time", lambda t: f"{t:%Y%m%d%H%M}"),
        ("time", lambda t: f"{(t - pd.Timestamp('1899-12-30')) / pd.Timedelta(days=1):.5f}"),
        ("time", lambda t: f"{t:%Y-%m-%d %H:%M}-05:00"),
        ("time", lambda t: f"{t - pd.Timedelta(hours=9):%Y-%m-%dT%H:%M:%S}Z"),
        ("time (UTC)", lambda t: f"{t + pd.Timedelta(hours=7):%Y-%m-%d %H:%M}"),
        ("timestamp", lambda t: int(t.timestamp()) - 9 * 3600),
        ("timestamp", lambda t: 1000 * (int(t.timestamp()) + 5 * 3600)),
        ("date,time", lambda t: f"{t:%Y-%m-%d,%H:%M}"),
        ("date,time", lambda t: f"{t:%Y-%m-%d,%H%M}"),
        ("date,hour", hour_24),
        ("年,月,日,時", lambda t: hour_24(t).replace("-", ",")),
    ],
)
def test_hourly_stamps_become_local_time(save, hours, assert_hours, header, spell):
    assert_hours(read_temperature(save([f"{header},temp", *(f"{spell(t)},{v}" for t, v in hours.items())])))


def test_the_offset_is_stated_or_given(save, hours):
    rows = [f"{t - pd.Timedelta(hours=9)},{value}" for t, value in hours.items()]
    path = save(["time,temp_c", *rows])
    assert "weather.times-not-local" in ids(read_temperature(path).warnings)
    by_warmth = read_temperature(path, stamps_in_utc=True)
    assert values_of(by_warmth.assumptions, "weather.offset-from-warmest-hour") == {"hours": 9}
    by_longitude = read_temperature(path, stamps_in_utc=True, longitude_deg=121)
    assert values_of(by_longitude.assumptions, "weather.offset-from-longitude") == {"hours": 8}
    given = read_temperature(path, stamps_in_utc=True, utc_offset_hours=10)
    assert (given.hourly.index[0].hour, given.assumptions) == (2, ())


def test_summer_time(save, hours):
    times = pd.date_range("2021-10-25", periods=240, freq="h", tz="UTC").tz_convert("Europe/Berlin")
    zoned = read_temperature(save(["time,temp", *(f"{t},{v}" for t, v in zip(times, hours, strict=True))]))
    assert zoned.utc_offset_hours == 1
    assert zoned.hourly["temperature_c"].tolist() == hours.tolist()
    bare = save(["time,temp", *(f"{t:%Y-%m-%d %H:%M},{v}" for t, v in zip(times, hours, strict=True))])
    assert read_temperature(bare).warnings[0].id == "weather.summer-time"


def test_ten_minute_readings_keep_their_extremes_and_average_their_sun(save, hours):
    fine = hours.resample("10min").interpolate()
    fine["2021-06-02 14:20"] = 29
    rows = [f"{t},{value},{t.minute},7.2" for t, value in fine.items()]
    record = read_temperature(save(["time,temp,solar radiation (W/m2),wind (km/h)", *rows]))
    assert record.hourly["temperature_c"].tolist() == hours.tolist()
    assert record.daily["tmax_c"].iloc[1] == 29
    assert record.hourly.iloc[5][["radiation_w_m2", "wind_m_s"]].tolist() == pytest.approx([25, 2])


def test_what_cannot_serve(save, days, hours, refused):
    refused({"weather.days-apart": {"days": 10}, "weather.what-to-download": {}}, save(daily_lines(days[::10])))
    refused("weather.monthly-or-ten-day-values", save(["date,tmax,tmin", "2020-01,9,1", "2020-02,10,2"]))
    refused("weather.monthly-values", save(["date,tmax,tmin", "2020-01-01,9,1", "2020-02-01,10,2"]))
    refused("weather.monthly-or-yearly-values", save(["year,month,tmax,tmin", "2020,1,9,1", "2020,2,10,2"]))
    refused("weather.daily-means", save(daily_lines(days, "date,tavg,rain")))
    refused("weather.only-maxima", save(daily_lines(days, "date,tmax,rain")))
    refused("weather.never-varies", save(daily_lines(days.assign(low=days["high"]))))
    refused({"weather.hours-apart": {"hours": 6}}, save(["time,temp", *(f"{t},{v}" for t, v in hours[::6].items())]))
    refused("weather.web-page", save("<!DOCTYPE html><p>404</p>"))


def test_faults_name_their_line(save, days, refused):
    lines = daily_lines(days)
    refused(
        {"table.cell-place": {"line": 4, "column": "date"}, "weather.not-a-date": {"cell": "2020-02-30"}},
        save([*lines[:3], "2020-02-30,5,1", *lines[3:]]),
    )
    refused(
        {"table.cell-place": {"line": 2, "column": "tmax_c"}, "table.not-a-number": {"cell": "warm"}},
        save([lines[0], "2020-01-19,warm,1", *lines[1:]]),
    )
    refused(
        {"weather.rows-disagree": {"rows": ("weather.csv, line 2", "weather.csv, line 62"), "when": "2020-01-20"}},
        save([*lines, "2020-01-20,30,1"]),
    )


def test_bad_options(save, days, refused, tmp_path):
    path = save(daily_lines(days))
    refused({"weather.no-such-option": {"key": "staton", "keys": ("station",)}}, path, staton="x")
    refused({"weather.bad-option": {"value": "R"}, "weather.option": {"key": "unit"}}, path, unit="R")
    refused({"weather.not-a-year-or-day": {}, "weather.option": {"key": "start"}}, path, start="April")
    refused("weather.start-after-end", path, start=2021, end=2020)
    refused({"weather.nothing-in-period": {"first_day": "2020-01-20", "last_day": "2020-03-19"}}, path, start=2021)
    refused({"weather.unused-for-days": {}, "weather.option": {"key": "sheet"}}, path, sheet="a")
    refused("file.does-not-exist", tmp_path / "none.csv")
    refused("file.is-a-folder", tmp_path)
    refused("weather.no-file", [])


def test_damage_is_never_met_with_another_exception(save, days, hours):
    rng = np.random.default_rng(3)
    samples = ["\n".join(daily_lines(days[:15])), hours[:30].rename("temp").rename_axis("time").to_csv()]
    outcomes = set()
    for trial in range(150):
        text = samples[trial % 2]
        at, stray = rng.integers(len(text)), rng.choice(['"', ",", ";", "\n", "", "-", "9e999", "x", ":"])
        text = text[:at] + stray + text[at + rng.integers(3) :]
        try:
            outcomes.add(read_temperature(save(text)).resolution)
        except ClimateError as error:
            outcomes.add("refused" if "\n" not in str(error) else "two lines")
    assert outcomes == {"daily", "hourly", "refused"}
