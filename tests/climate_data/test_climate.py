import hashlib
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rainflow
from pydantic import TypeAdapter, ValidationError
from scipy.stats import gumbel_r

from climate_data import ClimateError
from climate_data.climate import load_climate
from climate_data.inputs import ClimateInput, FactorModel, HeatBalance, MemberTemperature, Warming
from climate_data.sites import load_site
from climate_data.sites.generated_days import generate_days
from climate_data.steel.design_extremes import return_level
from climate_data.steel.heat_balance import plate_temperature
from reports.language import say
from tests.facts import ids, marked_language, refused, unmarked_english, values_of

AIR = FactorModel(model="factor", factor=1)
FACTOR = FactorModel(model="factor", factor=1.7)
PLATE = HeatBalance(model="heat-balance")
BOTH_TRENDS = Warming(preset="jma-4c", daily_range_change_per_century_percent=20)
MONTHLY = {"monthly_max_c": [20] * 12, "monthly_min_c": [12] * 12}


def load(folder=Path(), **keys):
    return load_climate(ClimateInput(**keys), folder)


def hours(climate, member=AIR, warming=None, years=4, first_year=0, seed=1):
    return next(climate.weather(member, warming).stream(np.random.default_rng(seed), first_year, years))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("climate")
    generate_days(load_site("tokyo"), 12, seed=2).round({"tmax_c": 1, "tmin_c": 1}).to_csv(
        folder / "daily.csv", index=False
    )
    # Three years whose levels differ, so that their joins would jump
    stamps = pd.date_range("2001-01-01", "2003-12-31 23:00", freq="h")
    values = 5 * np.sin(2 * np.pi * (stamps.hour - 9) / 24) + np.linspace(10, 19, len(stamps))
    table = pd.DataFrame({"time": stamps, "temperature_c": np.round(values, 2)})
    table.to_csv(folder / "hourly.csv", index=False)
    return folder


@pytest.fixture(scope="module")
def climates(folder):
    found = {"site": load(site="tokyo"), "monthly": load(latitude_deg=-30, **MONTHLY)}
    for name in ("daily replay", "daily resample", "daily synthetic", "hourly replay", "hourly resample"):
        resolution, model = name.split()
        found[name] = load(folder, file=f"{resolution}.csv", model=model, latitude_deg=35)
    return found


@pytest.mark.parametrize("member", [FACTOR, PLATE])
def test_streams_do_not_depend_on_block_size_or_pickling(climates, member):
    for climate in climates.values():
        weather = pickle.loads(pickle.dumps(climate)).weather(member, BOTH_TRENDS)
        before = pickle.dumps(weather)
        stream = weather.stream(np.random.default_rng(1), first_year=7, years_per_block=1)
        blocks = []
        for _ in range(4):
            block = next(stream)
            assert (block.shape, block.dtype, block.flags.c_contiguous) == ((8760,), np.float64, True)
            blocks.append(block.copy())
            # A block is the caller's to change.
            block[:] = np.nan
        np.testing.assert_array_equal(np.concatenate(blocks), hours(climate, member, BOTH_TRENDS, 4, 7))
        assert pickle.dumps(weather) == before


def test_replay_repeats_the_record_in_order(climates, folder):
    recorded = pd.read_csv(folder / "daily.csv")
    days = hours(climates["daily replay"], years=24).reshape(2, -1, 24)
    np.testing.assert_array_equal(days[0], days[1])
    np.testing.assert_array_equal(days[0].max(axis=1)[1:-1], recorded["tmax_c"][1:-1])
    later = hours(climates["daily replay"], years=1, first_year=15)
    np.testing.assert_array_equal(later, days.reshape(24, -1)[3])


def test_resample_draws_every_year_alike_and_is_the_default(climates, folder):
    climate = load(folder, file="daily.csv")
    assert climate.model == "resample"
    drawn = hours(climate, years=600).reshape(600, -1)[:, 100:-100].sum(axis=1)
    totals, counts = np.unique(drawn, return_counts=True)
    np.testing.assert_array_equal(totals, np.sort(climate.member_years(AIR).hourly_c[:, 100:-100].sum(axis=1)))
    assert 25 < counts.min() <= counts.max() < 75


@pytest.mark.parametrize("name", ["hourly replay", "hourly resample"])
def test_hourly_years_join_without_a_jump(climates, name):
    # The record's steps reach 1.3 C, and its two ends are 9 C apart.
    assert np.abs(np.diff(hours(climates[name], years=30))).max() < 2.7


def test_sites_share_their_random_numbers():
    def anomalies(site, seed):
        days = hours(load(site=site), years=20, seed=seed).reshape(20, 365, 24).mean(axis=2)
        return (days - days.mean(axis=0)).ravel()

    tokyo = anomalies("tokyo", 1)
    assert np.corrcoef(tokyo, anomalies("kumagaya", 1))[0, 1] > 0.9
    assert abs(np.corrcoef(tokyo, anomalies("kumagaya", 2))[0, 1]) < 0.1


@pytest.mark.parametrize("name", ["site", "daily replay", "hourly replay"])
def test_the_factor_scales_swings_but_not_the_warming(climates, name):
    climate, warming = climates[name], Warming(mean_rise_per_century_c=3)
    air, member = hours(climate), hours(climate, FACTOR)
    centre = (1.7 * air - member) / 0.7
    np.testing.assert_allclose(centre, centre[0])
    assert centre[0] == pytest.approx(climate.member_years(AIR).hourly_c.mean(), abs=0.3)
    for first_year, rise in ((50, 3 * (50 + np.arange(len(air)) / 8760) / 100), (5000, 6.0)):
        warmed, steady = (hours(climate, FACTOR, trend, first_year=first_year) for trend in (warming, None))
        np.testing.assert_allclose(warmed - steady, rise, atol=2e-4)


@pytest.mark.parametrize("name", ["site", "hourly replay"])
def test_a_change_in_daily_range_leaves_the_mean(climates, name):
    warming = Warming(daily_range_change_per_century_percent=20)
    wider, usual = (hours(climates[name], FACTOR, w, 1, 100).reshape(365, 24) for w in (warming, None))
    assert np.ptp(wider, axis=1).mean() / np.ptp(usual, axis=1).mean() == pytest.approx(1.2, abs=0.005)
    assert wider.mean() == pytest.approx(usual.mean(), abs=0.1)


def test_a_steady_rise_adds_almost_no_cycles_and_a_wider_range_does(climates):
    def cubed(warming):
        history = hours(climates["site"], AIR, warming, years=10, first_year=90).tolist()
        return sum(count * size**3 for size, count in rainflow.count_cycles(history))

    assert cubed(Warming(preset="jma-4c")) / cubed(None) == pytest.approx(1, abs=0.002)
    assert cubed(Warming(daily_range_change_per_century_percent=10)) / cubed(None) > 1.15
    assert "climate.effect-of-warming" in ids(climates["site"].findings_with(AIR, BOTH_TRENDS).assumptions)


def test_only_a_changing_climate_trends(climates):
    over = Warming(preset="jma-2c", elapsed_years=60, duration_years=50)
    warmings = (None, Warming(mean_rise_per_century_c=0), over, BOTH_TRENDS)
    assert [climates["site"].weather(AIR, w).trends for w in warmings] == [False, False, False, True]


def test_return_levels_are_gumbels():
    sample = gumbel_r(35, 1.2).ppf((np.arange(20_000) + 0.5) / 20_000)
    assert return_level(sample, 50) == pytest.approx(gumbel_r(35, 1.2).isf(1 / 50), abs=0.005)


def test_warming_raises_the_hot_extreme_and_not_the_cold(climates):
    steady, warmed = (climates["site"].describe(FACTOR, w, 96, 45) for w in (None, Warming(preset="jma-4c")))
    assert (warmed.warming_c, warmed.hot_c - steady.hot_c) == pytest.approx((4.5, 4.5))
    assert warmed.cold_c == pytest.approx(steady.cold_c)
    hourly = climates["site"].member_years(FACTOR).hourly_c
    assert steady.hours_above_limit_per_year == pytest.approx((hourly > 45).mean() * 8760)
    assert warmed.hours_above_limit_per_year == pytest.approx((hourly > 40.5).mean() * 8760)
    assert steady.hot_c == pytest.approx(return_level(hourly.max(axis=1), 50))


@pytest.mark.parametrize("member", [FACTOR, PLATE])
@pytest.mark.parametrize("warming", [None, BOTH_TRENDS, Warming(mean_rise_per_century_c=-2, elapsed_years=20)])
def test_a_stream_knows_the_design_extremes_and_pickles_the_same_afterwards(climates, member, warming):
    for climate in climates.values():
        weather = climate.weather(member, warming)
        before = pickle.dumps(weather)
        described = climate.describe(member, warming, 100, 45)
        assert weather.design_extremes_c() == pytest.approx((described.cold_c, described.hot_c), abs=1e-9)
        assert pickle.dumps(weather) == before


def test_a_short_record_gives_its_own_extremes_with_a_warning(climates, folder):
    recorded = pd.read_csv(folder / "hourly.csv")["temperature_c"]
    climate = climates["hourly replay"]
    result = climate.describe(AIR, None, 100, 45)
    assert (result.cold_c, result.hot_c, result.extremes) == (recorded.min(), recorded.max(), [])
    assert "steel.too-few-years" in ids(climate.findings_with(AIR, None).warnings)


def test_sun_heats_the_plate_unless_it_is_shaded(climates):
    def peak(member):
        return climates["site"].describe(member, None, 100, 45).hot_c

    white, black = (HeatBalance(model="heat-balance", absorptivity=a) for a in (0.35, 0.9))
    assert peak(AIR) + 3 < peak(white) < peak(black) - 5
    assert peak(HeatBalance(model="heat-balance", shade=1)) == pytest.approx(peak(AIR), abs=0.2)
    findings = climates["site"].findings_with(PLATE, None)
    assert "steel.sun-estimated" in ids(findings.assumptions)
    assert "steel.sun-estimated" not in ids(findings.warnings)


def test_heat_balance_needs_a_latitude(folder):
    with refused("climate.no-latitude", ClimateError):
        load(folder, file="daily.csv").weather(PLATE, None)


def test_ranges_are_scaled_and_have_no_weather():
    climate = load(ranges_c=[[10, 365], [30, 1]])
    np.testing.assert_allclose(climate.member_ranges(FACTOR), [[17, 51], [365, 1]])
    assert (climate.has_weather, climate.summary) == (False, None)
    with refused("climate.heat-balance-needs-weather", ClimateError):
        climate.member_ranges(PLATE)
    with refused("climate.no-weather", ClimateError):
        climate.weather(FACTOR, None)


def test_a_site_file_is_found_beside_the_scenario_and_recorded(tmp_path):
    content = load_site("naha").to_json().encode()
    (tmp_path / "mine.json").write_bytes(content)
    climate = load(tmp_path, site="mine.json")
    assert [(s.name, s.sha256) for s in climate.sources] == [("mine.json", hashlib.sha256(content).hexdigest())]
    np.testing.assert_array_equal(hours(climate), hours(load(site="naha")))


@pytest.mark.parametrize(
    ("keys", "id", "values"),
    [
        ({}, "climate.no-source", {}),
        ({"site": "tokyo", "file": "a.csv"}, "climate.several-sources", {"keys": ("file", "site")}),
        ({"site": "tokyo", "start": 1990}, "climate.idle-key", {"key": "start"}),
        ({"site": "tokyo", "model": "replay"}, "climate.model-needs-record", {}),
        ({"site": "tokyo", "day_to_day_sd_c": 2}, "climate.idle-key", {"key": "day_to_day_sd_c"}),
        ({"site": "tokyo", "longitude_deg": 140}, "climate.half-of-noon", {}),
        ({"site": "tokyo", "warming": {}}, "climate.no-trend", {}),
        ({"site": "tokyo", "warming": {"preset": "jma-2c", "mean_rise_per_century_c": 1}}, "climate.two-trends", {}),
        ({"ranges_c": [[5, 1]], "warming": {"preset": "jma-2c"}}, "climate.idle-key", {"key": "warming"}),
        ({"ranges_c": [[5, 0]]}, "climate.no-cycles", {}),
        ({"monthly_max_c": [20] * 12}, "climate.half-of-means", {}),
        ({**MONTHLY, "monthly_min_c": [21] * 12}, "climate.odd-monthly-range", {"month": 1}),
    ],
)
def test_inputs_that_conflict_or_would_be_ignored_are_refused(keys, id, values):
    with pytest.raises(ValidationError) as raised:
        ClimateInput(**keys)
    cause = raised.value.errors()[0]["ctx"]["error"].cause
    assert values.items() <= values_of(cause, id).items()
    with marked_language():
        assert unmarked_english(say(cause), [*keys, "replay", "day_to_day_sd_c"]) == []


@pytest.mark.parametrize("member", [AIR, FACTOR, PLATE])
@pytest.mark.parametrize(
    "keys",
    [
        {"site": "tokyo"},
        {"site": "nearest", "latitude_deg": 36.75, "longitude_deg": 139.55},
        MONTHLY | {"latitude_deg": 35},
    ],
)
def test_all_that_is_said_of_a_site_can_be_translated(keys, member):
    climate = load(**keys)
    findings = climate.findings_with(member, BOTH_TRENDS)
    texts = [*findings.warnings, *findings.assumptions, *findings.references, climate.summary.display_name]
    with marked_language():
        assert unmarked_english(" ".join(map(say, texts)), ["jma-2c", "jma-4c"]) == []


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        (ClimateInput, ClimateInput(file=["a.csv", "b.csv"], start=1990, warming=BOTH_TRENDS)),
        (ClimateInput, ClimateInput(**MONTHLY)),
        (MemberTemperature, PLATE),
    ],
)
def test_stored_inputs_validate_to_the_same(kind, value):
    assert TypeAdapter(kind).validate_python(value.model_dump(mode="json", exclude_none=True)) == value


def test_tokyos_year_from_april_gives_the_independent_superposition_values(data_dir):
    years = load(data_dir, file="jma/tokyo_2008_04_to_2009_03_daily.csv").member_years(FACTOR)
    low, high = years.daily_min_c[0], years.daily_max_c[0]

    def increase(ranges_c, counts=1):
        stress = 0.3 / 1.3 * 2.4 * np.array(ranges_c)
        return 50 * np.sum(counts * ((50 + stress) ** 3 - 50**3)) / (2e6 * 50**3)

    monthly = [high[years.month == month].max() - low[years.month == month].min() for month in range(1, 13)]
    assert increase([*(high - low), *monthly, high.max() - low.min()]) == pytest.approx(0.004479, rel=1e-3)
    for history in (np.column_stack([low, high]).ravel(), years.hourly_c[0]):
        from_peak = np.roll(history, -history.argmax())
        ranges_c, counts = np.array(rainflow.count_cycles([*from_peak, from_peak[0]])).T
        assert counts.sum() == 365
        assert increase(ranges_c, counts) == pytest.approx(0.004046, rel=1e-3)


def test_tokyos_hourly_year_is_replayed_as_it_is(data_dir):
    path = data_dir / "jma" / "tokyo_hourly_2017.csv"
    recorded = pd.read_csv(path, encoding="cp932", skiprows=6, header=None)[1]
    climate = load(file=str(path), model="replay")
    np.testing.assert_array_equal(hours(climate, years=3), np.tile(np.roll(recorded, 1), 3))
    assert climate.member_years(AIR).from_hourly_readings


def test_an_epw_files_sun_and_wind_drive_the_heat_balance(data_dir):
    path = data_dir / "other" / "USA_AZ_Tucson.Intl.AP.722740_TMY3.epw"
    rows = pd.read_csv(path, skiprows=8, header=None)
    air, radiation, wind = (np.roll(rows[column].to_numpy(np.float64), 1) for column in (6, 13, 21))
    no_sky = HeatBalance(model="heat-balance", sky_view=0)
    expected = plate_temperature(no_sky, air, radiation, wind, np.zeros(8760))
    climate = load(file=str(path))
    np.testing.assert_allclose(hours(climate, no_sky, years=1), expected, atol=0.1)
    assert {"steel.sun-recorded", "steel.sun-partly-recorded"} & set(
        ids(climate.findings_with(PLATE, None).assumptions)
    )


@pytest.mark.parametrize(
    "name", ["sakata_daily_summer_quality_4_5_1", "sakata_hourly_split_hour24_winters", "tokyo_daily_maxmin_2013"]
)
def test_real_records_of_part_years_are_refused(data_dir, name):
    with refused("record.no-whole-year", ClimateError) as raised:
        load(data_dir, file=f"jma/{name}.csv")
    assert raised.value.places[0].endswith(f"{name}.csv")


def test_a_factor_that_puts_the_steel_far_below_the_coldest_air_is_warned_of(climates):
    values = values_of(climates["site"].findings_with(FACTOR, None).warnings, "steel.far-below-air")
    assert values["steel_c"] == pytest.approx(-17.5, abs=0.05)
    assert -4 < values["air_c"] <= -3
    assert climates["site"].findings_with(FactorModel(model="factor", factor=1.1), None).warnings == []


def test_a_built_in_site_imports_no_reader_and_no_fitting():
    code = (
        "import sys, pathlib, climate_data.climate as c; c.load_climate(c.ClimateInput(site='naha'), pathlib.Path());"
        "sys.exit(any(m in sys.modules for m in ('xarray', 'scipy.stats', 'scipy.signal', 'scipy.ndimage',"
        "'scipy.optimize', 'climate_data.readers.weather')))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
