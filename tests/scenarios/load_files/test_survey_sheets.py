"""Histograms, lines and weighings as surveys write them. The right lives are closed forms, or the numbers typed in."""

import random
from pathlib import Path

import numpy as np
import pytest
import rainflow

import scenarios
from climate_data import ClimateError
from scenarios import runner
from tests.facts import ids, refused, values_of

FAULTS = Path(__file__).parents[1] / "faults"
FILES = FAULTS / "files"
STRAIN = {"unit": "microstrain", "modulus_mpa": 200_000}
TRUCKS = {"type": "trucks", "per_day": 1000, "influence_line": {"spans_m": [20], "section_modulus_mm3": 2e7}}
FLM3 = {"type": "trucks", "per_day": 1000, "vehicles": "FLM3"}


def scenario_of(load, detail=None, member=None, **tables):
    load = {"type": "histogram", "stress_in": "bare"} | load
    member = {"type": "plain"} | (member or {})
    return scenarios.from_dict({"member": member, "detail": detail or {"curve": "JSSC:F"}, "loads": [load]} | tables)


def verdict_of(*arguments, **tables):
    return scenarios.run(scenario_of(*arguments, **tables)).verdict


def file(start):
    (path,) = FILES.glob(f"{start}_*.[ct][sx][vt]")
    return {"file": str(path)}


@pytest.mark.parametrize(
    ("load", "years"),
    [
        (file("b1"), 19.4),
        (file("b2"), 11.5),
        (file("b3") | {"period_days": 3}, 11.0),
        (file("b3") | {"period_hours": 72, "count_column": "Sum"}, 11.0),
        (file("e2") | STRAIN, 19.4),
        (file("e3") | {"period_hours": 1}, 19.7),
        (file("e4") | {"period_hours": 72}, 58.2),
        (file("i1"), 23.5),
        (file("i2"), 41.5),
        (file("i3"), 19.4),
        (file("i4"), 19.4),
        (TRUCKS | file("f1"), 7.47),
        (TRUCKS | file("g1"), 7.84),
        (TRUCKS | file("g2") | {"skip_bad_rows": True}, 7.84),
        (FLM3 | {"influence_line": file("i5")}, 5.04),
    ],
)
def test_the_life(load, years):
    assert verdict_of(load).design_life_years == pytest.approx(years, rel=0.006)


@pytest.mark.parametrize(
    ("load", "id"),
    [
        (file("b3"), "histogram.other-period"),
        (file("e2"), "gauge.strain-without-scale"),
        (file("e3"), "histogram.other-period"),
        (file("e4"), "histogram.other-period"),
        (FLM3 | {"influence_line": file("e5")}, "line-file.needs-section-modulus"),
        (FLM3 | {"influence_line": file("i5") | {"section_modulus_mm3": 2e7}}, "line-file.stress-with-section-modulus"),
        (TRUCKS | file("g2"), "weighings.bad-rows"),
        (TRUCKS | file("g3"), "weighings.fixed-width"),
    ],
)
def test_the_refusal(load, id):
    with refused(id, scenarios.ScenarioError):
        runner.check(scenario_of(load))


def test_each_period_of_a_sweep_is_checked_against_the_file():
    with refused("histogram.other-period"):
        runner.check(scenario_of(file("e4") | {"period_days": 3}, sweep={"loads.0.period_days": [3, 30]}))


def test_a_file_of_moments_gives_the_life_of_its_span():
    modulus = {"section_modulus_mm3": 2e6}
    from_file = verdict_of(FLM3 | {"influence_line": file("e5") | modulus})
    from_span = verdict_of(FLM3 | {"influence_line": {"spans_m": [4]} | modulus})
    assert from_file.design_life_years == pytest.approx(from_span.design_life_years)


def test_counted_cycles_keep_their_means(command, tmp_path):
    command("count", FILES / "m1_passage.csv", "--method", "repeating", "--out", tmp_path / "cycles.csv")
    for name in (FILES / "m1_cycles.csv", tmp_path / "cycles.csv"):
        scenario = scenarios.load(FILES / "m1_means_dropped.toml", {"loads.0.file": str(name)})
        assert scenarios.run(scenario).verdict.design_life_years == pytest.approx(5.50, rel=0.005)


def test_simulated_lives_use_the_means_too():
    sampling = {"monte_carlo.lives": 4, "monte_carlo.seed": 1}
    counted = scenarios.load(FILES / "m1_means_dropped.toml", sampling)
    passage = {"type": "history", "stress_in": "bare", "file": "m1_passage.csv", "per_day": 400}
    results = [scenarios.run(scenario) for scenario in (counted, counted.with_values({"loads": [passage]}))]
    medians = [result.monte_carlo.bare.life_years.p50 for result in results]
    assert medians[0] == pytest.approx(medians[1], rel=0.02)


def test_cycles_counted_by_another_program_give_their_own_damage(tmp_path):
    history = np.random.default_rng(1).normal(10, 25, 400)
    cycles = np.array([cycle[:3] for cycle in rainflow.extract_cycles(history)])
    np.savetxt(tmp_path / "c.csv", cycles, delimiter=",", header="range (MPa),mean (MPa),count", comments="")
    ranges, means, counts = cycles.T
    compressive = np.minimum(means + ranges / 2, 0) - np.minimum(means - ranges / 2, 0)
    damage = 365 * counts @ ((ranges - 0.4 * compressive) / 71) ** 3 / 2e6
    detail = {"curve": "EN1993:71", "mean_stress": "EN1993", "rule": "modified-miner"}
    assert verdict_of({"file": str(tmp_path / "c.csv")}, detail).design_life_years == pytest.approx(1 / damage, 0.01)


def years_on_jssc_g(cubes_a_year):
    return 2e6 * 50**3 / cubes_a_year


def above_15_mpa(lower, upper):
    """The mean cube of a class whose cycles are spread evenly, without those under JSSC G's cut-off."""
    return (upper**4 - 15**4) / (4 * (upper - lower))


def test_a_class_at_the_cut_off_counts_the_part_above_it():
    cubes = 22604 * above_15_mpa(10, 20) + 1855 * 25**3 + 152 * 35**3 + 13 * 45**3 + 55**3
    verdict = scenarios.run(scenarios.load(FAULTS / "lives" / "class_at_cut_off.toml")).verdict
    assert verdict.design_life_years == pytest.approx(years_on_jssc_g(cubes * 365 / 3), rel=0.005)


def test_unlimited_life_is_tested_at_the_upper_bound_of_a_class():
    # The class of 20 to 40 MPa alone gives 23.1 years. That of 0 to 20 MPa straddles the cut-off.
    cubes = 9e6 * above_15_mpa(0, 20) + 4e5 * 30**3
    verdict = scenarios.run(scenarios.load(FAULTS / "lives" / "class_middle_unlimited.toml")).verdict
    assert verdict.design_life_years == pytest.approx(years_on_jssc_g(cubes), rel=0.005)


def test_checks_take_the_upper_bound_of_a_class(tmp_path):
    (tmp_path / "h.csv").write_text("range_mpa,count\n0-20,900\n20-40,10\n")
    member = {"dead_stress_mpa": 200, "steel": {"yield_mpa": 235}}
    assert verdict_of({"file": str(tmp_path / "h.csv")}, member=member).passes is False
    assert verdict_of({"ranges_mpa": [[10, 900], [30, 10]]}, member=member).passes is True


def test_more_stress_never_gives_classes_a_longer_life(tmp_path):
    (tmp_path / "h.csv").write_text("range_mpa,count\n0-20,90000\n20-30,900\n30-40,10\n")
    load = {"file": str(tmp_path / "h.csv"), "period_days": 1}
    scales = [0.7, 0.83, 0.85, 1.0, 1.04, 1.06, 2.09, 2.11]
    years = [verdict_of(load | {"scale": scale}).design_life_years for scale in scales]
    assert years == sorted(years, reverse=True)


@pytest.mark.parametrize(
    ("text", "keys", "questions"),
    [
        ("range,count\n30,9\n", {}, ["unit", "period"]),
        ("range (MPa),cycles per day\n30,9\n", {}, []),
        ("range,count\n30,9\n", {"unit": "mpa", "period_days": 1}, []),
        ("range (MPa),count\n30,9\n", {"period_hours": 24}, []),
    ],
)
def test_an_unsaid_unit_or_period_is_a_question(read, text, keys, questions):
    assert list(read("histogram", text, **keys).questions) == questions


@pytest.mark.parametrize(("keys", "is_open"), [({}, True), ({"period_days": 1}, False), ({"period_hours": 24}, False)])
def test_a_stored_scenario_leaves_the_period_as_open_as_it_was(keys, is_open):
    result = scenarios.run(scenario_of({"ranges_mpa": [[40, 100]]} | keys, required_life_years=5))
    again = scenarios.run(scenarios.from_dict(result.scenario))
    assert ("period" in result.verdict.open_questions) == ("period" in again.verdict.open_questions) == is_open


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("応力範囲(MPa),,,回数\n,～,20,90\n20,～,40,9\n40,～,,0\n", {}),
        ("Range (MPa),,,Count\n0,-,20,90\n20,-,40,9\n", {}),
        ("Range (MPa),,,Count\n0,to,20,90\n20,to,40,9\n", {"range_column": 1, "count_column": 4}),
        ("応力範囲(MPa),,,,頻度\n0,以上,20,未満,90\n20,以上,40,未満,9\n", {}),
        ("Range (MPa),,Count\n0,20,90\n20,40,9\n", {}),
        ("From,To,Mid (MPa),Count\n0,20,10,90\n20,40,30,9\n", {}),
        ("Min (MPa),Max (MPa),Count\n0,20,90\n20,40,9\n", {}),
        ("最小応力(MPa),最大応力(MPa),回数\n-5,5,90\n-5,25,9\n", {}),
        ("Peak (MPa),Valley (MPa),Count\n10,0,90\n50,20,9\n", {}),
        ("応力範囲(MPa),1日目,2日目,合計\n10,40,50,90\n30,,9,9\n", {"period_days": 2}),
        ("Range (MPa),2024-05-01,2024-05-02\n10,40,50\n30,4,5\n", {"period_days": 2}),
        ("Peak-to-peak amplitude (MPa),Count\n10,90\n30,9\n", {}),
        ("ﾋｽﾞﾐ範囲(μ),回数\n５０,９０\n１５０,９\n", {"modulus_mpa": 200_000}),
        ("応力範囲,回数\nMPa,回\n0～20,90\n※夜間を含む\n20～40,9\n注1) 概算\n", {}),
        ("令和6年5月12日～5月15日 3日間\n応力範囲(MPa),回数\n10,90\n30,9\n", {"period_days": 3}),
        ("Measured 2024-05-01 at 100 Hz, 60 km/h\nRange (MPa),Count\n10,90\n30,9\n", {}),
        ("mean \\ range (MPa),10,30\n0,50,\n5,40,9\n", {}),
        ("Survey\n範囲(MPa)＼平均,-10～0,0～10,合計\n0～20,50,40,90\n20～40,4,5,9\n合計,54,45,99\n", {}),
        ("range (MPa) / day,1,2,3\n10,30,30,30\n30,3,3,3\n", {"period_days": 3}),
        ("Range (MPa),Count,G2\n10,90,5\n30,9,1\n", {"count_column": "Count"}),
    ],
)
def test_other_layouts_of_one_histogram(read, text, keys):
    bins = read("histogram", text, **keys).files.bins
    counts = [bins.counts[np.isclose(bins.ranges_mpa, size)].sum() for size in (10, 30)]
    assert (*counts, bins.counts.sum()) == (90, 9, 99)


@pytest.mark.parametrize(
    ("kind", "text", "id"),
    [
        ("histogram", "Range (MPa),Count,G2\n10,90,5\n30,9,1\n", "load-file.unused-numbers"),
        ("histogram", "Range (MPa),Count,Cumulative\n10,90,95\n30,9,200\n", "load-file.unused-numbers"),
        ("histogram", "Range (MPa),G1,G2,Total\n10,90,5,95\n30,9,1,10\n", "load-file.unused-numbers"),
        ("histogram", "Range (MPa),Sum\n10,90\n30,9\n", "histogram.sum-in-doubt"),
        ("histogram", "Min (MPa),Max (MPa),Count\n40,50,90\n", "histogram.ends-or-classes"),
        ("histogram", "Range (MPa),-10,0,10\n10,1,90,1\n30,0,9,0\n", "histogram.matrix-in-doubt"),
        ("histogram", "range (MPa) \\ mean,,0,10\n10,1,90,1\n30,0,9,0\n", "histogram.matrix-label"),
        ("histogram", "Range (MPa),,,Count\n,~,20,90\n20,~,30,9\n", "load-file.gap"),
        ("histogram", ",-10,0,10\n10,1,90,1\n30,0,9,0\n", "histogram.matrix-in-doubt"),
        ("histogram", "amplitude (MPa) \\ mean,0,10\n10,1,90\n30,0,9\n", "histogram.amplitudes"),
        ("histogram", "Stress amplitudes\nStress (MPa),Count\n10,90\n30,9\n", "histogram.amplitudes"),
        ("histogram", "Unit: ksi\nRange (MPa),Count\n10,90\n30,9\n", "load-file.title-has-other-unit"),
        ("histogram", "ひずみ頻度\n範囲,回数\n10,90\n30,9\n", "load-file.unit-elsewhere"),
        ("histogram", "計測時間,72時間\n応力範囲(MPa),回数,備考\n10,90,\n30,9,\n", "histogram.other-period"),
        ("histogram", "Range (MPa),Mean (µε),Count\n10,3,90\n30,4,9\n", "histogram.two-units"),
        ("line", "x (m),stress (MPa),G2\n0,0,0\n9,0.1,3\n20,0,0\n", "load-file.unused-numbers"),
        ("line", "Influence line of shear\nx (m),ordinate\n0,0\n9,0.5\n20,0\n", "line-file.not-stress"),
        ("trucks", "axle_1_kn,axle_2_kn,spacing_1_m,rear\n70,90,4,80\n70,90,4,60\n", "load-file.unused-numbers"),
        ("trucks", "axle_1_kn,axle_2_kn,spacing_1_m\n7000,9000,4\n7000,9000,4\n70,90,4\n", "weighings.mostly-bad"),
        ("trucks", "axle 1 (0.1 t),axle 2 (0.1 t),spacing 1 (m)\n70,90,4\n", "weighings.scaled-unit"),
    ],
)
def test_nothing_is_passed_over(read, kind, text, id):
    with refused(id):
        read(kind, text)


def test_titles_columns_and_footers_are_listed(read):
    found = read("histogram", "Pier 3\nNo.,Range (MPa),Count,Share (%)\n1,10,90,91\n2,30,9,9\nTotal,,99,100\n")
    assert values_of(found.assumptions, "load-file.title-not-used")["lines"] == ('"Pier 3"',)
    assert values_of(found.assumptions, "load-file.columns-not-used")["columns"] == ('"No."', '"Share (%)"')
    assert "table.foot-left-out" in ids(found.warnings)


def test_the_chart_shows_the_classes_as_read(read):
    chart = read("histogram", "Range (MPa),Count\n0-20,90\n20-40,9\n", period_hours=72).files.chart
    tops = chart.data.groupby("y")["x"].agg(list)
    assert (tops[90], tops[9]) == ([0, 20], [20, 40])
    assert values_of(chart.caption, "histogram-chart.extent")["cycles"] == 99


@pytest.mark.parametrize(
    ("headings", "keys"),
    [
        ("軸重1(kN),軸重2(kN),軸重3(kN),軸距1(m),軸距2(m)", {}),
        ("第１軸重（ｋＮ）,第２軸重（ｋＮ）,第３軸重（ｋＮ）,1-2軸間距離(m),2-3軸間距離(m)", {}),
        ("AxleWt1,AxleWt2,AxleWt3,AxleSpacing1,AxleSpacing2", {"axle_unit": "kn", "spacing_unit": "m"}),
        ("W1,W2,W3,S1,S2\nkN,kN,kN,m,m", {}),
        ("Axle 1 load [kN],Axle 2 load [kN],Axle 3 load [kN],Axle 1-2 spacing [m],Axle 2-3 spacing [m]", {}),
        (
            "front (kN),b (kN),c (kN),d,e",
            {"axle_columns": ["front", 2, 3], "spacing_columns": [4, 5], "spacing_unit": "m"},
        ),
    ],
)
def test_weighings_under_other_headings(read, headings, keys):
    axles = read("trucks", f"{headings}\n70,90,80,4,1.3\n60,110,,5,\n", **keys).files.fleet.axles
    assert [*axles.loads_kn, *axles.behind_front_m] == pytest.approx([70, 90, 80, 60, 110, 0, 4, 5.3, 0, 5])


def test_bad_weighings_are_skipped_on_request_and_counted(read):
    rows = ["70,90,4"] * 20 + ["0,0,0", "ERR,90,4", "70,90,0", "70,9999,4"]
    random.Random(1).shuffle(rows)
    found = read("trucks", "\n".join(["axle_1_kn,axle_2_kn,spacing_1_m", *rows]), skip_bad_rows=True)
    skipped = values_of(found.warnings, "weighings.rows-skipped")
    assert skipped["lines"] == tuple(str(line) for line, row in enumerate(rows, 2) if row != "70,90,4")
    assert found.files.fleet.shares.size == 20


def test_a_gross_weight_above_the_axles_is_warned_of(read):
    found = read("trucks", "GVW (kN),axle_1_kn,axle_2_kn,spacing_1_m\n160,70,90,4\n240,70,90,4\n")
    assert values_of(found.warnings, "weighings.gross-above-axles")["line"] == 3


def test_a_line_may_jump_at_a_repeated_node(read):
    line = read("line", "x (m),stress (MPa)\n0,0\n8,-0.1\n8,0.2\n20,0\n").files.line
    assert [*line.positions_m, *line.ordinates] == pytest.approx([0, 8, 8.001, 20, 0, -0.1, 0.2, 0])


@pytest.mark.parametrize(
    ("name", "content", "id", "kind"),
    [
        ("a.mat", b"MATLAB 5.0 MAT-file" + bytes(200), "file.binary-format", "MATLAB"),
        ("a.csv", b"\x89HDF\r\n\x1a\n" + bytes(200), "file.binary-format", "HDF5"),
        ("a.ks2", bytes(range(256)), "file.binary-by-name", "Kyowa KS2/KS3"),
        ("a.csv", b"%PDF-1.7\n", "file.page-or-picture", "PDF"),
    ],
)
def test_a_binary_format_is_refused_by_name(tmp_path, name, content, id, kind):
    (tmp_path / name).write_bytes(content)
    with refused(id, (scenarios.ScenarioError, ClimateError)) as raised:
        runner.check(scenario_of({"file": str(tmp_path / name)}))
    assert values_of(raised.value.message, id)["kind"] == kind
