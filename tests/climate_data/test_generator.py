import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import rainflow
from scipy.signal import detrend
from scipy.stats import skew

from benchmarks.fit_built_in_sites import SITES, fresh_fit
from climate_data import ClimateError, TemperatureRecord, read_temperature
from climate_data.sites import load_site
from climate_data.sites.fitting import fit_site
from climate_data.sites.generated_days import generate_days
from climate_data.sites.monthly_means import site_from_monthly_means
from tests.facts import ids, refused, values_of


def statistics(days):
    """Yearly rainflow sum of range cubed, mean daily range and mean annual range."""
    days = days.dropna(subset=["tmin_c", "tmax_c"])
    years = days.groupby(days.index.year)
    cycles = rainflow.extract_cycles(days[["tmin_c", "tmax_c"]].to_numpy().ravel().tolist())
    return (
        sum(count * size**3 for size, _, count, _, _ in cycles) / len(years),
        (days["tmax_c"] - days["tmin_c"]).mean(),
        (years["tmax_c"].max() - years["tmin_c"].min()).mean(),
    )


def generated(site, years=200):
    return generate_days(site, years, seed=1).set_index("date")


def assert_matches(site, cubed, daily_range, annual_range):
    assert statistics(generated(site)) == (
        pytest.approx(cubed, rel=0.05),
        pytest.approx(daily_range, rel=0.02),
        pytest.approx(annual_range, abs=1.5),
    )


@pytest.mark.parametrize(
    ("name", "recorded"),
    [
        ("tokyo", (257_500, 7.01, 37.2)),
        ("sapporo", (362_100, 7.52, 45.7)),
        ("naha", (82_100, 4.88, 24.1)),
        ("kumagaya", (575_000, 9.59, 42.8)),
    ],
)
def test_built_in_sites_match_independent_statistics_of_their_records(name, recorded):
    assert_matches(load_site(name), *recorded)


@pytest.mark.parametrize(("name", "start"), [("tokyo", 1994), ("sapporo", 1900), ("naha", 1960), ("kumagaya", 1931)])
def test_a_fit_to_other_30_years_matches_them(data_dir, name, start):
    record = read_temperature(data_dir / "jma" / SITES[name][0], start=start, end=start + 29)
    assert_matches(fit_site(record), *statistics(record.daily))


@pytest.mark.parametrize("name", [*SITES, "niigata", "sumoto"])
def test_shipped_coefficients_equal_a_fresh_fit(data_dir, name):
    def read(site):
        numbers = []
        return json.loads(site.to_json(), parse_float=lambda text: numbers.append(float(text))), numbers

    (shipped_text, shipped), (fresh_text, fresh) = read(load_site(name)), read(fresh_fit(name, data_dir))
    assert shipped_text == fresh_text
    # Four decimals are stored, and the last may round the other way on another processor.
    np.testing.assert_allclose(shipped, fresh, rtol=0, atol=2.5e-4)


def made_up_record(years, rise_c_per_year=0.0):
    """Persistence 0.7, a skewed range that is wider on warm days, and year-long spells of 1 C."""
    rng = np.random.default_rng(3)
    dates = pd.date_range("1971-01-01", f"{1970 + years}-12-31")
    anomaly = pd.Series(rng.normal(0, 6, len(dates))).ewm(alpha=0.3).mean().to_numpy()
    spread = rng.gamma(8, 1, len(dates)) * np.exp(0.06 * anomaly)
    year = dates.year.to_numpy() - 1971
    level = 12 - 10 * np.cos(2 * np.pi * dates.day_of_year.to_numpy() / 365) + anomaly
    slow = np.convolve(rng.normal(0, 1, len(dates) + 364), np.ones(365) / 365**0.5, "valid")
    level += slow + rise_c_per_year * year
    return TemperatureRecord(pd.DataFrame({"tmax_c": level + spread / 2, "tmin_c": level - spread / 2}, dates))


def test_the_fit_keeps_spread_persistence_link_and_skew():
    def features(days):
        level, spread = (days["tmax_c"] + days["tmin_c"]) / 2, days["tmax_c"] - days["tmin_c"]
        anomaly = level - level.groupby(days.index.day_of_year).transform("mean")
        return anomaly.std(), anomaly.autocorr(), anomaly.corr(spread), skew(spread)

    record = made_up_record(40)
    assert features(generated(fit_site(record))) == pytest.approx(features(record.daily), rel=0.15)


@pytest.mark.parametrize("name", ["tokyo", "sapporo", "naha", "kumagaya"])
def test_years_vary_as_recorded_ones_do_about_their_trend(data_dir, name):
    def deviation(days):
        return detrend(days[["tmax_c", "tmin_c"]].mean(axis=1).groupby(days.index.year).mean()).std(ddof=2)

    recorded = pd.read_csv(data_dir / "jma" / SITES[name][0], index_col=0, parse_dates=True)
    expected = deviation(recorded.loc["1984":"2013"])
    assert deviation(generated(load_site(name), 1000)) == pytest.approx(expected, rel=0.15)


def test_trends_are_removed_to_the_middle_of_the_period():
    record = made_up_record(30, rise_c_per_year=0.2)
    days = generated(fit_site(record))
    yearly = days.mean(axis=1).groupby(days.index.year).mean()
    assert yearly.mean() == pytest.approx(record.daily.to_numpy().mean(), abs=0.2)
    # With its trend, the record's is 1.9 C.
    assert yearly.std() < 1.1


def test_a_year_from_april_keeps_its_seasons_and_is_warned_of():
    record = made_up_record(2)
    site = fit_site(replace(record, daily=record.daily.loc["1971-04-01":"1972-03-31"]))
    days = generated(site, 30)
    assert days["tmax_c"].groupby(days.index.month).mean().idxmax() in (6, 7)
    assert values_of(site.warnings, "site.few-years")["years"].values == {"count": 1}


def test_a_record_without_variation_is_refused():
    with refused("site.no-variation", ClimateError):
        fit_site(TemperatureRecord(made_up_record(2).daily.assign(tmax_c=20.0, tmin_c=10.0)))


def test_generated_days_are_seeded_ordered_and_meet_at_midnight():
    site = load_site("Sapporo")
    days = generate_days(site, 400, seed=5)
    assert days.head(730).equals(generate_days(site, 2, seed=5))
    assert not days.head(730).equals(generate_days(site, 2, seed=6))
    assert [str(date)[:10] for date in days["date"].iloc[[0, 59, -1]]] == ["2001-01-01", "2001-03-01", "2400-12-31"]
    low, high = days["tmin_c"].to_numpy(), days["tmax_c"].to_numpy()
    assert np.all(np.maximum(low[1:], low[:-1]) < np.minimum(high[1:], high[:-1]))


@pytest.mark.parametrize(("years", "seed"), [(0, 1), (10_000, 1), (1, -1)])
def test_impossible_requests_are_refused(years, seed):
    with pytest.raises(ClimateError):
        generate_days(load_site("tokyo"), years, seed)


def test_monthly_means_are_kept_in_the_southern_hemisphere():
    high = [26, 26, 25, 23, 20, 18, 17, 18, 21, 22, 24, 25]
    low = [19, 19, 18, 15, 12, 9, 8, 9, 11, 14, 16, 18]
    days = generated(site_from_monthly_means(high, low), 1000)
    means = days.groupby(days.index.month).mean()
    np.testing.assert_allclose(means[["tmax_c", "tmin_c"]].T, [high, low], atol=0.15)


def test_a_saved_site_loads_as_it_was(tmp_path):
    site = fit_site(made_up_record(6), name="酒田 [1, 2]")
    (tmp_path / "site.json").write_text(site.to_json(), encoding="utf-8")
    loaded = load_site(tmp_path / "site.json")
    assert loaded == site
    assert ids(loaded.warnings) == ["site.few-years", "record.whole-years"]


def test_a_site_saved_without_facts_keeps_its_english(tmp_path):
    (tmp_path / "site.json").write_text(load_site("tokyo").model_dump_json(), encoding="utf-8")
    assert load_site(tmp_path / "site.json").findings().assumptions == list(load_site("tokyo").assumptions)


@pytest.mark.parametrize(
    ("change", "id", "values"),
    [
        ({"format": 2}, "site.newer-format", {}),
        ({"format": None}, "site.not-a-site-file", {}),
        ({"months": []}, "site.damaged", {"field": "months"}),
        ({"name": ""}, "site.damaged", {"field": "name"}),
        ({"range_c": [-1.0]}, "site.range-not-positive", {}),
        ({"facts": 3}, "site.damaged", {"field": "facts"}),
        ({"facts": {"A": {"id": "a", "template": "{b}"}}}, "site.damaged", {"field": "facts"}),
    ],
)
def test_bad_site_files_are_refused(tmp_path, change, id, values):
    (tmp_path / "site.json").write_text(json.dumps(load_site("naha").model_dump() | change), encoding="utf-8")
    with refused(id, ClimateError, **values):
        load_site(tmp_path / "site.json")
