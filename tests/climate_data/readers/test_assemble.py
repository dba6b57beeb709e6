"""Joining files, dropping faulty values and finding station breaks."""

import numpy as np
import pandas as pd
import pytest

from climate_data import read_temperature
from tests.facts import ids, values_of


@pytest.fixture
def write(save):
    def write(table, name="weather.csv", **columns):
        table = table.rename("temp_c").to_frame() if isinstance(table, pd.Series) else table
        return save(table.assign(**columns).rename_axis("date").to_csv(), name)

    return write


def years_of(ranges_c, start="2009-01-01"):
    """Days whose range has the given mean in each year, and a seasonal cycle and scatter about it."""
    index = pd.date_range(start, periods=365 * len(ranges_c))
    season = 1 + 0.2 * np.cos(2 * np.pi * index.day_of_year / 365)
    spread = np.repeat(ranges_c, 365) * season * np.random.default_rng(5).gamma(9, 1 / 9, len(index))
    return pd.DataFrame({"high": 10 + spread, "low": 10.0}, index=index).round(1)


def test_periods_and_halves_join_in_any_order(write, days, assert_days):
    parts = [days[25:], days[["low"]][:30], days[["high"]][:30]]
    record = read_temperature([write(part, f"{number}.csv") for number, part in enumerate(parts)])
    assert_days(record)
    assert len({source.sha256 for source in record.sources}) == 3
    assert "weather.one-station" in ids(record.assumptions)


def test_files_that_do_not_belong_together(write, days, hours, refused):
    first = write(days[:30], "a.csv", station="Aa")
    refused(
        {"weather.rows-disagree": {"rows": ("a.csv, line 27", "b.csv, line 2"), "when": "2020-02-14"}},
        [first, write(days[25:] + 0.3, "b.csv")],
    )
    refused({"weather.different-stations": {"stations": ("Aa", "Bb")}}, [first, write(days[30:], station="Bb")])
    refused({"weather.daily-and-hourly": {"daily": "a.csv", "hourly": "weather.csv"}}, [first, write(hours)])
    refused(
        {"weather.different-places": {"apart_km": pytest.approx(111, abs=0.5)}},
        [write(days[:30], "a.csv", lat=35, lon=139), write(days[30:], lat=36, lon=139)],
    )
    refused("weather.no-day-with-both", [write(days[["high"]][:30], "a.csv"), write(days[["low"]][30:])])


def test_faulty_days_are_dropped_and_counted_within_the_period(write, days):
    days.iloc[3, 0], days.iloc[4, 1], days.iloc[5] = 99.9, -9999, (1, 8)
    days.iloc[10:14] = 0
    path = write(pd.concat([days, days]))
    record = read_temperature(path)
    assert record.dropped == {
        "outside -90 to 60 °C": 1,
        "with the minimum above the maximum": 2,
        "stuck at one value": 8,
    }
    assert np.flatnonzero(record.daily.isna().any(axis=1)).tolist() == [3, 4, 5, 10, 11, 12, 13]
    assert read_temperature(path, start="2020-02-10").dropped == {}


def test_faulty_hours_leave_no_calm_days(write, hours):
    hours.iloc[30], hours.iloc[48:96], hours.iloc[110:114], hours.iloc[130:133] = 55, 20.05, np.nan, np.nan
    record = read_temperature(write(hours))
    assert record.dropped == {"stuck at one value": 48, "in a lone spike": 1}
    assert np.flatnonzero(record.daily["tmax_c"].isna()).tolist() == [2, 3, 4]
    assert "weather.hours-understate-range" in ids(record.warnings)


def test_hours_0_to_23_give_whole_days(write, hours):
    record = read_temperature(write(hours.shift(-1, freq="h")))
    assert record.daily["tmax_c"].count() == len(record.daily) == 10


def test_a_period_of_hours_runs_from_1_to_24(write, hours):
    hourly = read_temperature(write(hours), start="2021-06-02", end="2021-06-03").hourly
    assert list(hourly.index) == list(hours.index[24:72])


def test_three_hourly_readings_are_warned_of(write, hours):
    record = read_temperature(write(hours[2::3]))
    assert record.daily["tmax_c"].count() == 10
    assert "weather.coarse-readings" in ids(record.warnings)


@pytest.mark.parametrize(
    ("name", "columns", "options", "warned"),
    [
        ("weather.csv", {"station": "東京"}, {}, True),
        ("weather.csv", {"station": "TOKYO, JA"}, {}, True),
        ("weather.csv", {}, {"station": "Tokyo"}, True),
        ("tokyo_daily.csv", {}, {}, True),
        ("tokyo_daily.csv", {}, {"end": "2014-12-01"}, False),
        ("tokyo_daily.csv", {"station": "Tokyo Haneda"}, {}, False),
        ("weather.csv", {}, {}, False),
    ],
)
def test_tokyos_move_is_known_from_name_and_dates(write, name, columns, options, warned):
    record = read_temperature(write(years_of([7], "2014-06-01"), name, **columns), **options)
    assert bool(record.breaks) == ("weather.tokyo-moved" in ids(record.warnings)) == warned


def test_a_jump_in_the_daily_range_is_found_in_any_record(write):
    (warning,) = read_temperature(write(years_of([8] * 5 + [6.5] * 5))).warnings
    jump = values_of(warning, "weather.jump")
    assert jump["percent"] == pytest.approx(-19, abs=1.5)
    assert jump["month"] in ("2013-12", "2014-01")
    assert not read_temperature(write(years_of(np.linspace(7, 7.7, 30)))).warnings
