import numpy as np
import pandas as pd
import pytest

from climate_data import ClimateError, TemperatureRecord
from climate_data.records.whole_years import whole_years
from simulate.facts.findings import Findings
from tests.facts import refused, values_of


def daily(start, end, *gaps):
    dates = pd.date_range(start, end)
    rng = np.random.default_rng(0)
    low = 10 - 9 * np.cos(2 * np.pi * dates.day_of_year.to_numpy() / 365) + rng.normal(0, 1, len(dates))
    table = pd.DataFrame({"tmax_c": low + rng.uniform(6, 10, len(dates)), "tmin_c": low}, index=dates)
    for first, last in gaps:
        table.loc[first:last] = np.nan
    return TemperatureRecord(table)


def hourly(start, end, *gaps):
    stamps = pd.date_range(start, end, freq="h")
    cycle = 5 * np.sin(2 * np.pi * (stamps.hour.to_numpy() - 9) / 24)
    values = pd.Series(10 + cycle + np.random.default_rng(0).normal(0, 0.1, len(stamps)), stamps)
    for first, last in gaps:
        values.loc[first:last] = np.nan
    days = values.groupby((stamps - pd.Timedelta(hours=1)).normalize())
    table = pd.DataFrame({"tmax_c": days.max(), "tmin_c": days.min()})[days.count() > 20].asfreq("D")
    return TemperatureRecord(table, values.to_frame("temperature_c"))


@pytest.mark.parametrize(
    ("start", "end", "first_day", "count"),
    [
        ("2001-01-01", "2004-12-31", 0, 4),
        ("2008-04-01", "2009-03-31", 90, 1),
        ("2015-10-20", "2016-10-19", 292, 1),
        ("2013-10-20", "2016-10-19", 292, 3),
        ("2018-01-03", "2019-01-02", 2, 1),
    ],
)
def test_whole_years_may_start_on_any_day_and_are_used_as_recorded(start, end, first_day, count):
    record = daily(start, end)
    years = whole_years(record)
    assert (years.first_day, len(years), years.findings) == (first_day, count, Findings())
    without_leap_days = record.daily[record.daily.index.strftime("%m-%d") != "02-29"]
    np.testing.assert_array_equal(years.tmax_c.ravel(), without_leap_days["tmax_c"])


def test_a_part_year_is_left_out_and_named():
    years = whole_years(daily("2001-06-05", "2004-12-31"))
    assert list(years.start_years) == [2002, 2003, 2004]
    assert "2001-06-05 to 2001-12-31" in values_of(years.findings.warnings, "record.periods-left-out")["periods"]


def test_a_short_gap_keeps_the_daily_range():
    years = whole_years(daily("2001-01-01", "2001-12-31", ("2001-03-01", "2001-03-07")))
    ranges = (years.tmax_c - years.tmin_c)[0]
    np.testing.assert_allclose(ranges[59:66], ranges[58:51:-1])
    assert values_of(years.findings.assumptions, "record.days-filled")["days"] == 7


def test_a_lone_recorded_extreme_stays():
    record = daily("2001-01-01", "2001-12-31")
    record.daily.loc["2001-01-10"] = 30.0, np.nan
    years = whole_years(record)
    assert years.tmax_c[0, 9] == 30
    assert 20 <= years.tmin_c[0, 9] <= 24


def test_a_year_that_lacks_its_last_days_is_whole():
    years = whole_years(daily("2001-01-01", "2001-12-29"))
    assert years.first_day == 0
    assert np.all(years.tmax_c - years.tmin_c > 5.99)
    assert values_of(years.findings.assumptions, "record.days-filled")["days"] == 2


@pytest.mark.parametrize(
    "gaps", [[("2002-03-01", "2002-03-08")], [(f"2002-{month}-10", f"2002-{month}-13") for month in range(2, 12)]]
)
def test_a_year_with_a_long_gap_or_many_short_ones_is_left_out(gaps):
    years = whole_years(daily("2001-01-01", "2003-12-31", *gaps))
    assert list(years.start_years) == [2001, 2003]
    assert "2002-01-01 to 2002-12-31" in values_of(years.findings.warnings, "record.periods-left-out")["periods"]


@pytest.mark.parametrize(
    "record",
    [
        daily("2001-01-01", "2001-12-15"),
        daily("2001-05-01", "2004-10-31", *[(f"{y}-11-01", f"{y + 1}-04-30") for y in (2001, 2002, 2003)]),
        hourly("2001-01-01 01:00", "2002-01-01", ("2001-05-01", "2001-05-10")),
    ],
)
def test_a_record_without_a_whole_year_is_refused(record):
    with refused("record.no-whole-year", ClimateError):
        whole_years(record)


@pytest.mark.parametrize(
    ("start", "end", "shift"), [("2017-01-01 01:00", "2018-01-01", 1), ("2017-01-01", "2017-12-31 23:00", 0)]
)
def test_an_hourly_year_keeps_every_reading(start, end, shift):
    record = hourly(start, end)
    years = whole_years(record)
    np.testing.assert_array_equal(years.hourly_c[0], np.roll(record.hourly["temperature_c"], shift))
    assert years.findings == Findings()


def test_missing_hours_keep_the_daily_cycle():
    period = "2017-01-01 01:00", "2018-01-01"
    gaps = ("2017-02-01 03:00", "2017-02-04 20:00"), ("2017-06-01 14:00", "2017-06-01 14:00")
    years = whole_years(hourly(*period, *gaps))
    np.testing.assert_allclose(years.hourly_c, whole_years(hourly(*period)).hourly_c, atol=0.6)
    assert values_of(years.findings.assumptions, "record.hours-filled")["hours"] == 91
