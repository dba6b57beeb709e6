"""Records in many files, in TDMS, with every kind of clock, and too long to hold."""

import weakref

import nptdms
import numpy as np
import pandas as pd
import pytest
import rainflow

import reports
import scenarios
from climate_data.tables import files
from scenarios.load_files import gauge_records, spool
from simulate.traffic.measured import folding
from simulate.traffic.measured.records import GaugeRecord
from tests.facts import ids, refused, values_of
from tests.scenarios.load_files.surveys import STEEL, assess, life_years, traffic_mpa

STRESS = traffic_mpa(3000)
HOURS = 300 / 3600
# Midnight, and a new month, pass during the record.
STAMPS = pd.date_range("2025-01-31 23:58:00.3", periods=3000, freq="100ms")
ELAPSED = [f"{row / 10}" for row in range(3000)]
CLOCKS = {
    "seconds": ("time_s", ELAPSED),
    "milliseconds": ("時間(ms)", [str(100 * row) for row in range(3000)]),
    "iso": ("Timestamp", STAMPS.strftime("%Y-%m-%dT%H:%M:%S.%f+09:00")),
    "whole seconds": ("日時", STAMPS.strftime("%Y/%m/%d %H:%M:%S")),
    "day first": ("Date,Time", STAMPS.strftime("%d.%m.%Y,%H:%M:%S.%f")),
    "american": ("Time", STAMPS.strftime("%m/%d/%Y %I:%M:%S.%f %p")),
    "no date": ("Time", STAMPS.strftime("%H:%M:%S.%f")),
    "spreadsheet": ("Time", [stamp[:7] for stamp in STAMPS.strftime("%M:%S.%f")]),
    "parts": ("hour,minute,second", STAMPS.strftime("%H,%M,%S.%f")),
    "japanese": ("日時", [f"{t.year}年{t.month}月{t.day}日 {t.hour}時{t.minute}分{t.second}秒" for t in STAMPS]),
}


def write(path, heading, times, stress):
    rows = [f"{time},{value}\n" for time, value in zip(times, stress, strict=True)]
    path.write_text("".join([f"{heading},G1 (MPa)\n" if heading else "", *rows]), encoding="utf-8")
    return path.name


@pytest.fixture(scope="module")
def whole_life_years(tmp_path_factory):
    return life_years(assess(tmp_path_factory.mktemp("inline"), values=STRESS.tolist(), duration_hours=HOURS))


@pytest.mark.parametrize("clock", CLOCKS)
def test_a_record_cut_at_random_gives_the_life_of_the_whole(tmp_path, monkeypatch, whole_life_years, clock):
    monkeypatch.setattr(files, "BLOCK_BYTES", 6001)
    heading, times = CLOCKS[clock]
    rng = np.random.default_rng(list(CLOCKS).index(clock))
    # One file has a single row, and one is long enough to be read in blocks.
    cuts = [0, *np.sort(rng.choice(np.arange(1, 1500), 10, replace=False)), 1500, 1501, 3000]
    for number, rows in enumerate(map(slice, cuts, cuts[1:])):
        write(tmp_path / f"day{number}.csv", heading, times[rows], STRESS[rows])
    result = assess(tmp_path, file="day*.csv")
    assert life_years(result) == pytest.approx(whole_life_years, rel=1e-9)
    assert len(result.provenance.files) == 13
    assert "gauge.gaps" not in ids(result.warnings)


def test_listed_files_may_start_their_times_again_or_have_no_headings(tmp_path, whole_life_years):
    names = [
        write(tmp_path / "b.csv", "time_s", ELAPSED[:1000], STRESS[:1000]),
        write(tmp_path / "a.csv", "time_s", ELAPSED[:1000], STRESS[1000:2000]),
        write(tmp_path / "c.csv", None, ELAPSED[1000:2000], STRESS[2000:]),
    ]
    assert life_years(assess(tmp_path, file=names)) == pytest.approx(whole_life_years, rel=1e-9)


def test_files_that_make_no_record_are_refused(tmp_path):
    heading, times = CLOCKS["iso"]
    write(tmp_path / "a.csv", heading, times[:1000], STRESS[:1000])
    write(tmp_path / "b.csv", heading, times[1000:], STRESS[1000:])
    (tmp_path / "ksi.csv").write_text((tmp_path / "b.csv").read_text().replace("MPa", "ksi"))
    for file, id in [
        (["b.csv", "a.csv"], "gauge.files-out-of-order"),
        (["a.csv", "a.csv"], "gauge.file-twice"),
        (["a.csv", "ksi.csv"], "gauge.files-differ"),
        ("day*.csv", "load-file.no-match"),
    ]:
        with refused(id):
            assess(tmp_path, file=file)


def test_a_fault_in_a_later_file_is_named_by_its_own_line(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "BLOCK_BYTES", 5001)
    stress = STRESS.copy()
    stress[2000] = -9999
    write(tmp_path / "1.csv", "time_s", ELAPSED[:500], stress[:500])
    write(tmp_path / "2.csv", "time_s", ELAPSED[500:], stress[500:])
    with refused("load-file.line", name="2.csv", line=1502):
        assess(tmp_path, file="?.csv")


def test_gauges_in_turn_are_refused_without_a_column_of_names(tmp_path):
    for other in (STRESS / 2, STRESS + 40):
        name = write(tmp_path / "g.csv", "time_s", np.repeat(ELAPSED, 2), np.column_stack([STRESS, other]).ravel())
        with refused("gauge.rows-in-turn", count=2):
            assess(tmp_path, file=name)


def test_a_title_gives_the_rate_or_is_refused_for_contradicting_it(tmp_path, whole_life_years):
    readings = "\n".join(map(str, STRESS))
    (tmp_path / "g.csv").write_text(f"Sampling rate: 10 Hz\nG1 (MPa)\n{readings}\n")
    assert life_years(assess(tmp_path, file="g.csv")) == pytest.approx(whole_life_years)
    (tmp_path / "g.csv").write_text(f"Survey of 24 hours\nG1 (MPa)\n{readings}\n")
    with refused("history.title-has-other-duration"):
        assess(tmp_path, file="g.csv", duration_hours=72)
    write(tmp_path / "g.csv", "Sampling rate: 100 Hz\ntime_s", ELAPSED, STRESS)
    with refused("gauge.title-has-other-rate"):
        assess(tmp_path, file="g.csv")


def test_a_file_without_a_unit_raises_that_question(tmp_path):
    (tmp_path / "g.csv").write_text("time_s,G1\n0,0\n1,40\n2,0\n")
    assert "unit" in assess(tmp_path, file="g.csv", per_day=9).verdict.open_questions
    assert "unit" not in assess(tmp_path, file="g.csv", per_day=9, unit="mpa").verdict.open_questions


def write_tdms(path, rows, **properties):
    with nptdms.TdmsWriter(str(path)) as writer:
        for part in np.array_split(np.arange(3000)[rows], 3):
            channels = [
                nptdms.ChannelObject("Span 1", name, factor * STRESS[part], {"unit_string": "µε"} | properties)
                for name, factor in (("G1", 5), ("G2", 1))
            ]
            if not properties:
                channels.append(nptdms.ChannelObject("Span 1", "Time", STAMPS.to_numpy("datetime64[us]")[part]))
            writer.write_segment(channels)


def test_tdms_gives_its_unit_and_its_times(tmp_path, whole_life_years):
    for number, first in enumerate((0, 1500)):
        start = STAMPS[first].to_datetime64().astype("datetime64[us]")
        write_tdms(tmp_path / f"wave{number}.tdms", slice(first, first + 1500), wf_increment=0.1, wf_start_time=start)
    write_tdms(tmp_path / "timed.tdms", slice(None))
    for file in ("wave*", "timed.tdms"):
        assert life_years(assess(tmp_path, file=file, column="G1", **STEEL)) == pytest.approx(whole_life_years, 1e-6)
    with refused("gauge.column-in-doubt"):
        assess(tmp_path, file="timed.tdms", **STEEL)


def test_tdms_with_no_true_times_or_with_damage_says_so(tmp_path):
    path = tmp_path / "g.tdms"
    write_tdms(path, slice(None), wf_increment=1.0)
    with refused("history.no-duration"):
        assess(tmp_path, file=path.name, column=1, **STEEL)
    path.write_bytes(path.read_bytes()[:-4000])
    assert "gauge.tdms-cut-short" in ids(assess(tmp_path, file=path.name, column=1, per_day=9, **STEEL).warnings)
    path.write_bytes(path.read_bytes()[:32] + b"\xff" * 900)
    with refused("gauge.tdms-damaged"):
        assess(tmp_path, file=path.name, column=1, per_day=9, **STEEL)


def test_count_takes_several_files(command, tmp_path):
    write(tmp_path / "1.csv", "time_s", ELAPSED[:700], STRESS[:700])
    write(tmp_path / "2.csv", "time_s", ELAPSED[700:], STRESS[700:])
    for names in (["1.csv", "2.csv"], ["*.csv"]):
        counted = command("count", *names, "--json").json
        assert counted["cycles"] == sum(count for _, count in rainflow.count_cycles(STRESS))
        assert counted["duration_hours"] == pytest.approx(HOURS)


def fold_short_records(monkeypatch, cycles_in_place):
    monkeypatch.setattr(gauge_records, "MOST_READINGS_HELD", 100)
    monkeypatch.setattr(spool, "_READINGS_AT_A_TIME", 701)
    monkeypatch.setattr(folding, "_STRETCHES", 3)
    monkeypatch.setattr(folding, "MOST_CYCLES_IN_PLACE", cycles_in_place)


@pytest.mark.parametrize(("gate_mpa", "cycles_in_place"), [(0, 0), (0, 10), (1, 0), (1, 10_000)])
def test_folding_keeps_the_cycles_of_the_rainflow_package(gate_mpa, cycles_in_place, monkeypatch):
    fold_short_records(monkeypatch, cycles_in_place)
    record = folding.fold_record(lambda: np.array_split(STRESS, 7), 3000, gate_mpa, (STRESS.min(), STRESS.max()))
    assert record.points_mpa.tolist() == STRESS[record.samples].tolist()
    assert record.points_mpa.size < 100
    cycles = rainflow.count_cycles(record.points_mpa)
    if record.folded is not None:
        cycles += zip(record.folded.ranges, record.folded.counts, strict=True)
    for power, tolerance in ((0, 1e-12), (3, 1e-12), (5, 1e-4)):
        ours, theirs = (
            sum(count * size**power for size, count in counted if size >= gate_mpa)
            for counted in (cycles, rainflow.count_cycles(STRESS))
        )
        assert ours == pytest.approx(theirs, rel=tolerance)


@pytest.mark.parametrize(("engine", "per_day"), [("condensed", 50), ("events", 5), ("condensed", 0.01)])
def test_a_folded_record_gives_the_damage_of_the_whole(tmp_path, monkeypatch, engine, per_day):
    name = write(tmp_path / "g.csv", "time_s", ELAPSED, STRESS)
    tables = {"monte_carlo": {"lives": 2, "years": 20, "engine": engine}}
    whole = assess(tmp_path, tables, file=name, per_day=per_day)
    fold_short_records(monkeypatch, 0)
    folded = assess(tmp_path, tables, file=name, per_day=per_day)
    assert values_of(folded.assumptions, "gauge.folded")["range_mpa"] > 40
    assert life_years(folded) == pytest.approx(life_years(whole), rel=1e-3)
    damages = [result.monte_carlo.with_thermal.damage_per_year for result in (folded, whole)]
    assert damages[0] == pytest.approx(damages[1], rel=2e-3)


def test_the_note_draws_the_record_and_its_saved_scenario_runs_again(tmp_path):
    write(tmp_path / "day1.csv", "time_s", ELAPSED, np.where(np.arange(3000) == 900, 400, STRESS))
    result = assess(tmp_path, file="day*.csv")
    reports.write(result, tmp_path / "out")
    note = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert all(words in note for words in ("day*.csv as it was read", "Reading (MPa)", "5 minutes", ">Spike<"))
    again = scenarios.run(scenarios.load(tmp_path / "out" / "scenario.toml"))
    assert life_years(again) == life_years(result)
    assert "readings" in again.verdict.open_questions


def test_a_preview_sees_a_new_file_that_a_pattern_matches(tmp_path):
    load = {"type": "history", "stress_in": "bare", "file": "day*.csv"}
    tables = {"member": {"type": "plain"}, "detail": {"curve": "JSSC:F"}, "loads": [load]}
    scenario = scenarios.Scenario.from_tables(tables, "survey", tmp_path)
    for count, rows in enumerate((slice(1500), slice(1500, None)), 1):
        write(tmp_path / f"day{count}.csv", "time_s", ELAPSED[rows], STRESS[rows])
        assert scenarios.preview(scenario).loads[0].per_day == pytest.approx(86_400 / (150 * count))


def test_folding_lets_go_of_each_piece_of_a_long_record():
    rng = np.random.default_rng(0)
    given = []
    most_held = 0

    def pieces():
        nonlocal most_held
        for _ in range(20):
            most_held = max(most_held, sum(piece() is not None for piece in given))
            piece = rng.standard_normal(10_000)
            given.append(weakref.ref(piece))
            yield piece

    load = GaugeRecord(type="history", stress_in="bare", file="survey.csv")
    load.folded_mpa(pieces, 200_000, None, None)
    assert most_held <= 3
