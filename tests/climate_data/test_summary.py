import json
from datetime import date

import numpy as np
import pandas as pd
import pytest

from climate_data import read_temperature
from climate_data.records.record import TemperatureRecord
from climate_data.records.summary import summarise
from tests.facts import ids, values_of


def steady_days(start="2001-01-01", end="2003-12-31"):
    return pd.DataFrame({"tmax_c": 18.0, "tmin_c": 10.0}, index=pd.date_range(start, end))


def test_statistics_leave_gaps_and_broken_years_out():
    daily = steady_days()
    daily.loc["2001-08-01", "tmax_c"] = 30
    daily.loc["2002-02-01", "tmin_c"] = -2
    daily.loc["2002-05-05", "tmin_c"] = np.nan
    daily.loc["2003-06-01":"2003-08-31"] = np.nan
    summary = summarise(TemperatureRecord(daily, warnings=("From the reader.",)))
    assert (summary.days, summary.missing_days, summary.max_c, summary.min_c) == (1002, 93, 30, -2)
    assert summary.mean_daily_range_c == pytest.approx(8 + 24 / 1002)
    assert summary.mean_annual_range_c == 20
    assert [(gap.start, gap.days) for gap in summary.gaps] == [(date(2003, 6, 1), 92), (date(2002, 5, 5), 1)]
    assert summary.warnings[0] == "From the reader."
    gap = values_of(summary.warnings[1], "record.long-gap")
    assert (gap["gap_days"], gap["start"], gap["end"]) == (92, "2003-06-01", "2003-08-31")
    assert len(summary.history) == 1095


def test_a_year_may_start_on_any_day():
    summary = summarise(TemperatureRecord(steady_days("2001-10-20", "2002-10-19")))
    assert (summary.mean_annual_range_c, summary.warnings) == (8, [])


def test_summers_alone_are_not_whole_years():
    daily = steady_days()
    daily[~daily.index.month.isin([6, 7, 8])] = np.nan
    summary = summarise(TemperatureRecord(daily))
    assert summary.mean_annual_range_c is None
    absent = values_of(summary.warnings[-1], "record.months-absent")["months"]
    assert absent[:6] == ("January", "February", "March", "April", "May", "September")


def test_hours_without_a_usable_day_still_give_strict_json():
    hourly = pd.DataFrame({"temperature_c": [4.0, 6.0]}, index=pd.date_range("2001-01-01 01:00", periods=2, freq="h"))
    summary = summarise(TemperatureRecord(steady_days(end="2001-01-01") * np.nan, hourly))
    shown = json.loads(json.dumps(summary.model_dump(mode="json"), allow_nan=False))
    assert (shown["days"], shown["max_c"], shown["mean_c"], shown["mean_daily_range_c"]) == (0, 6, 5, None)
    assert ids(summary.warnings) == ["record.no-usable-day"]


def test_the_publisher_is_credited_by_the_files_format_and_not_by_its_name(tmp_path):
    days = pd.date_range("2001-01-01", periods=30)
    rows = [f"{day:%Y-%m-%d},{10 + day.day % 5},{day.day % 3}\n" for day in days]
    (tmp_path / "JMA.csv").write_text("date,tmax_c,tmin_c\n" + "".join(rows), encoding="utf-8")
    assert summarise(read_temperature(tmp_path / "JMA.csv")).credit is None


def test_the_japan_meteorological_agency_is_credited_for_its_files(data_dir):
    summary = summarise(read_temperature(data_dir / "jma" / "tokyo_daily_maxmin_2013.csv"))
    assert ids(summary.credit) == ["record.credit", "publisher.jma"]
