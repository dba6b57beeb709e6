import random
import re

import numpy as np
import pytest

from climate_data import ClimateError
from reports.language import say
from scenarios import ScenarioError
from tests.facts import ids, marked_language, refused, unmarked_english, values_of

STEEL = {"modulus_mpa": 200_000}
TOA5 = (
    '"TOA5","Bridge","CR6","1","OS","CPU:a.CR6","1","Fast"\n"TIMESTAMP","RECORD","BattV","SG(1)","PTemp"\n'
    '"TS","RN","Volts","microstrain","Deg C"\n"","","Smp","Smp","Smp"\n'
    + "".join(f'"2024-05-01 10:00:0{row}",{row},12.9,{value},20\n' for row, value in enumerate([0, 200, 0]))
)
SEGMENT = "Channels\t1\nSamples\t2\nY_Unit_Label\tMPa\n***End_of_Header***\nX_Value\tG1\tComment\n"
LABVIEW = f"LabVIEW Measurement\n***End_of_Header***\n{SEGMENT}0,0\t0,0\n0,1\t40,0\n\n{SEGMENT}0,2\t0,0\n"
KYOWA = (
    '"ID No.","A"\n"CH Name","",""\n"CH No","CH1","CH2"\n"Range",5000,100\n"Unit","uST","degC"\n0,0,9\n1,200,9\n2,0,9\n'
)


@pytest.mark.parametrize(
    ("heading", "peak", "keys"),
    [
        *[(name, 200, STEEL) for name in ("G (µm/m)", "g_ue", "ひずみ(μ)", "Strain (×10⁻⁶)", "e [1e-6]", "G (µin/in)")],
        *[
            (name, 40, {})
            for name in ("σ (N/mm²)", "応力（ＭＰａ）", "s_n_per_mm2", "Stress (flange)", "Time history MPa")
        ],
        *[(name, 40, {}) for name in ("PA1", "Stress 20 mm from toe", "box_2_mpa")],
        ("Strain (%)", 0.02, STEEL),
        ("Dehnung (mm/m)", 0.2, STEEL),
        ("strain (m/m)", 2e-4, STEEL),
        ("strain", 2e-4, STEEL | {"unit": "strain"}),
        ("Stress (ksi)", 5.80151, {}),
        ("Stress (kpsi)", 5.80151, {}),
        ("stress_pa", 4e7, {}),
        ("Stress (kN/m2)", 4e4, {}),
        ("応力 (kgf/cm²)", 407.886, {}),
        ("G (A4x)", 40, {"unit": "mpa"}),
    ],
)
def test_a_stated_unit_is_converted(read, heading, peak, keys):
    found = read("history", f"time,{heading}\n0,0\n1,{peak}\n2,0\n", **keys)
    assert found.files.readings == pytest.approx([0, 40, 0], rel=1e-5)
    assert values_of(found.assumptions, "gauge.readings-column")["heading"] == heading


@pytest.mark.parametrize(
    ("text", "keys"), [(TOA5, STEEL | {"column": "SG(1)"}), (KYOWA, STEEL | {"column": "CH1"}), (LABVIEW, {})]
)
def test_logger_exports(read, text, keys):
    assert read("history", text, **keys).files.readings == pytest.approx([0, 40, 0])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("応力範囲(μ),回数\n0～100,90\n100～200,9\n200以上,0\n", STEEL),
        ("class,n\n<20 MPa,90\n20 to 40 MPa,9\n", {}),
        ('range,count\n"(0, 20]",90\n"(20, 40]",9\n', {}),
        ("range;count\n0-20;90\n20,0-40,0;9\n", {}),
        ("range,count\n8-12,90\n27.5-32.5,9\n32.5-37.5,0\n", {}),
        ("階級,頻度\n0以上20未満,90\n20以上40未満,9\n", {}),
        ("Class,Mid (MPa),Count,Damage\n0-20,10,90,0.1\n20-40,30,9,0.2\n", {}),
        ("Count,Cum. %,Upper (MPa),Lower (MPa)\n90,91,20,0\n9,100,40,20\n", {}),
        ("range_mpa,Cycles exceeding\n0-20,99\n20-40,9\n", {}),
        ("range_mpa,half cycles\n10,180\n30,18\n", {}),
        ("range_mpa,cycles per year\n10,90\n30,9\n", {"period_days": 365}),
        ("range of G1,mean of G1,count\n10,3,90\n30,4,9\n", {}),
        ("bin,count\n10,90\n30,9\n", {}),
        ("10,90\n30,9\n", {}),
        ("Erie PA, E = 200 GPa\n\nRange,Count 2023年,Cycles to failure\n10,90,1e9\n30,9,1e7\n", {}),
        ("From µε\nRange,Count\n10,90\n30,9\n", {"unit": "mpa"}),
        (
            "a,b,c\n90,0,100\n9,100,200\n",
            STEEL | {"range_column": "b", "upper_column": 3, "count_column": "a", "unit": "microstrain"},
        ),
    ],
)
def test_histograms_as_instruments_write_them(read, text, keys):
    bins = read("histogram", text, **keys).files.bins
    assert np.column_stack([bins.ranges_mpa, bins.counts])[bins.counts > 0].ravel() == pytest.approx([10, 90, 30, 9])


@pytest.mark.parametrize(
    ("headings", "middle", "peak", "keys"),
    [
        ("position_mm,y", 10_000, 0.1, {}),
        ("x (ft),stress (ksi/kip)", 32.8084, 0.0645160, {}),
        ("x_m,mpa_per_kn", 10, 0.1, {}),
        ("位置(m),応力(N/mm2/100kN)", 10, 10, {}),
        ("x (m),stress (kgf/cm2/tf)", 10, 10, {}),
        ("x (m),stress (kN/m2 per kN)", 10, 100, {}),
        ("x (m),MPa per N", 10, 1e-4, {}),
        ("x (% of span),MPa/ton", 50, 0.89, {"length_m": 20, "load_kn": 8.9}),
        ("a,b", 1000, 50, STEEL | {"position_column": 1, "position_unit": "cm", "unit": "microstrain", "load_kn": 100}),
    ],
)
def test_influence_lines_in_other_units(read, headings, middle, peak, keys):
    line = read("line", f"{headings}\n0,0\n{middle},{peak}\n{2 * middle},0\n", **keys).files.line
    assert [*line.positions_m, *line.ordinates] == pytest.approx([0, 10, 20, 0, 0.1, 0], rel=1e-5)


def test_weighed_trucks_in_other_units(read):
    found = read("trucks", "lane,Axle 2 (kg),axle_1_t,spacing_1_mm\n1,10000,5,4500\n")
    inline = read("trucks", "axle_1_kn,axle_2_kn,spacing_1_m\n49.03325,98.0665,4.5\n")
    assert np.concatenate(found.files.fleet.axles) == pytest.approx(np.concatenate(inline.files.fleet.axles))
    assert values_of(found.assumptions, "load-file.columns-not-used")["columns"] == ('"lane"',)


@pytest.mark.parametrize(
    ("kind", "text", "keys", "id"),
    [
        ("history", "time,Temp (°C)\n0,20\n1,21\n", {}, "gauge.another-unit"),
        ("history", "time,G (mV/V)\n0,0\n1,1\n", STEEL | {"unit": "microstrain"}, "gauge.another-unit"),
        ("history", "time,Stress (0.1 MPa)\n0,0\n1,400\n", {}, "gauge.another-unit"),
        ("history", "time,G (counts)\n0,0\n1,3\n", {}, "gauge.unclear-quantity"),
        ("history", "time,Stress (x1000)\n0,0\n1,3\n", {}, "gauge.unclear-quantity"),
        ("history", "time,G (µε)\n0,0\n1,200\n", STEEL | {"unit": "strain"}, "gauge.unit-contradicted"),
        ("history", "time,strain\n0,0\n1,200\n", STEEL, "gauge.strain-without-scale"),
        ("history", "time,G1,G2\n0,,0\n1,,40\n", {}, "gauge.column-in-doubt"),
        ("history", "uptick\n0\n1\n2\n3\n4\n", {}, "gauge.column-in-doubt"),
        ("history", "G\n0\n1\n", {"remove_drift_minutes": 1}, "gauge.no-even-times"),
        (
            "history",
            "2,Number of Samples/CH\n5000,Range\n0,0\n40,1\n",
            {"column": 1},
            "gauge.logger-header-cut",
        ),
        ("history", '# t | G |\n"0.0 0"\n"0.1 40"\n', {}, "table.values-in-one-cell"),
        ("histogram", '"Range;Count"\n"10;90"\n"30;9"\n', {}, "table.values-in-one-cell"),
        ("history", "Unit: ksi\ntime,G\n0,0\n1,6\n", {}, "load-file.unit-elsewhere"),
        ("histogram", "# values in µm/m\nRange,Count\n10,90\n30,9\n", {}, "load-file.unit-elsewhere"),
        ("histogram", "Range,Count,Unit\n1,90,ksi\n3,9,ksi\n", {}, "load-file.unit-elsewhere"),
        ("line", "Load 100 kN\nx (m),stress (MPa)\n0,0\n9,10\n20,0\n", {}, "line-file.load-unclear"),
        ("line", "Lengths in feet\nx,stress\n0,0\n30,0.1\n60,0\n", {}, "line-file.may-not-be-metres"),
        ("history", "time,Sensor,MPa\n0,A,0\n0,B,50\n1,A,9\n1,B,60\n", {}, "load-file.several-gauges"),
        ("histogram", "Gauge,Range,Count\nA,10,90\nB,10,80\n", {}, "load-file.several-gauges"),
        *[
            ("histogram", f"{h} (MPa),n\n10,90\n", {}, "histogram.amplitudes")
            for h in ("Alternating stress", "±σ", "Δσ/2")
        ],
        *[
            ("histogram", f"Range,{h}\n10,90\n", {}, "histogram.scaled-counts")
            for h in ("kcycles", "n [10³]", "n (E+3)")
        ],
        *[
            ("histogram", f"Range,{h}\n10,90\n", {}, "histogram.other-period")
            for h in ("Count/min", "n 72h", "n (3 days)", "年間回数")
        ],
        ("histogram", "Range,Cycles to failure\n10,9000\n30,90\n", {}, "histogram.counts-in-doubt"),
        ("histogram", "Bin,Count\n1,90\n2,9\n3,1\n", {}, "histogram.ranges-in-doubt"),
        ("histogram", "Class,Count\n2,90\n3,9\n7,1\n", {}, "histogram.ranges-in-doubt"),
        ("histogram", "From (MPa),Count\n0,90\n20,9\n", {}, "histogram.ranges-in-doubt"),
        ("histogram", "90,10\n9,30\n", {}, "histogram.both-in-doubt"),
        ("histogram", "tempo,valor\n10,90\n30,9\n", {}, "histogram.both-in-doubt"),
        ("line", "a,b\n0,0\n10,0.1\n20,0\n", {}, "line-file.both-in-doubt"),
        ("histogram", "Range,Share (%)\n10,90\n30,10\n", {}, "histogram.shares"),
        ("histogram", "Range,Frequency\n10,0.9\n30,0.1\n", {}, "histogram.adds-up-as-shares"),
        ("histogram", "Range,Cycles (x1000)\n10,90\n30,10\n", {}, "histogram.scaled-counts"),
        ("histogram", "Range,Cycles/hour\n10,90\n30,10\n", {}, "histogram.other-period"),
        ("histogram", "Range,Count\n0-20,90\n>20,1\n", {}, "histogram.open-class"),
        ("histogram", "Range,Count\n0-5,90\n10-May,9\n15-20,1\n", {}, "histogram.not-a-class"),
        ("histogram", "Range\tCount\n10\t9.000\n30\t900\n", {}, "histogram.decimals-or-thousands"),
        ("histogram", "From,To,Count\n0,40,90\n10,30,9\n", {}, "histogram.invalid-bounds"),
        ("histogram", "Range,Cumulative\n10,5\n20,9\n30,7\n", {}, "histogram.total-rises-and-falls"),
        ("line", "No.,stress\n1,0\n2,0.1\n3,0\n", {}, "line-file.positions-in-doubt"),
        ("line", "x,stress\n0,0\n0.5,0.1\n1,0\n", {}, "line-file.may-not-be-metres"),
        ("line", "x (m),G1 (MPa),G2 (MPa)\n0,0,0\n9,0.1,0.2\n20,0,0\n", {}, "line-file.stress-in-doubt"),
        ("line", "x (m),MPa per axle\n0,0\n9,10\n20,0\n", {}, "line-file.load-unclear"),
        ("line", "x (m),MPa/kNm\n0,0\n9,10\n20,0\n", {}, "line-file.not-stress"),
        ("line", "x (m),MPa/t\n0,0\n9,1\n20,0\n", {"load_kn": 1}, "line-file.load-contradicted"),
        ("trucks", "axle_1_kn,axle_2_kn,axle_3_ton,spacing_1_m\n70,90,9,4\n", {}, "weighings.no-unit"),
        ("trucks", "axle_1_kn,axle_2_kn,axle_2_t,spacing_1_m\n70,90,9,4\n", {}, "weighings.two-columns"),
    ],
)
def test_doubt_is_refused_with_its_remedy(read, kind, text, keys, id):
    with refused(id, (ScenarioError, ClimateError)) as raised:
        read(kind, text, **keys)
    assert "load.csv" in str(raised.value)
    assert english_in(raised.value.message, text) == []


def english_in(message, text):
    """The words that a translation would leave, but for those of the file's own text, keys and the names of units."""
    with marked_language():
        return unmarked_english(say(message), allowed=[*re.findall("[A-Za-z]{3,}", text), "unit", "column", "ksi"])


@pytest.mark.parametrize(
    ("kind", "text", "id", "values"),
    [
        (
            "history",
            "time,G1,G2\n0,,0\n1,,40\n",
            "gauge.column-in-doubt",
            {"columns": ('1 "time"', '2 "G1"', '3 "G2"')},
        ),
        ("history", '# t | G |\n"0.0 0"\n"0.1 40"\n', "table.values-in-one-cell", {"cell": "0.1 40"}),
        ("history", "Unit: ksi\ntime,G\n0,0\n1,6\n", "load-file.unit-elsewhere", {"word": "ksi"}),
        ("histogram", "tempo,valor\n10,90\n30,9\n", "histogram.both-in-doubt", {"columns": ('1 "tempo"', '2 "valor"')}),
        ("line", "a,b\n0,0\n10,0.1\n20,0\n", "line-file.both-in-doubt", {"columns": ('1 "a"', '2 "b"')}),
        ("histogram", "Range,Cycles/hour\n10,90\n30,10\n", "histogram.other-period", {"stated_days": 1 / 24}),
        ("histogram", "Range,Count\n0-20,90\n>20,1\n", "load-file.line", {"line": 3}),
        ("histogram", "Range,Count\n0-5,90\n10-May,9\n15-20,1\n", "load-file.line", {"line": 3}),
        ("trucks", "axle_1_kn,axle_2_kn,axle_4_kn\n70,90,9\n", "weighings.column-missing", {"heading": "axle_3_kn"}),
        ("trucks", "axle_1_kn,axle_2_kn,axle_2_t\n70,90,9\n", "weighings.two-columns", {"heading": "axle_2"}),
    ],
)
def test_a_refusal_points_at_what_is_wrong(read, kind, text, id, values):
    with refused(id, **values):
        read(kind, text)


@pytest.mark.parametrize(
    ("kind", "text", "keys"),
    [
        ("history", "time,G (µε),H\n0,0,1\n1,200,1\n2,0,1\nTotal,200,3\n", STEEL | {"column": "G"}),
        ("histogram", "Range (ksi),Cumulative half cycles\n0-2,99\n2-4,9\n", {}),
        ("line", "x (ft),stress (ksi/kip)\n0,0\n30,0.06\n60,0\n", {}),
        ("trucks", "lane,axle_1_t,axle_2_t,spacing_1_mm\n1,10,5,4500\n", {}),
    ],
)
def test_what_was_read_has_its_file_as_subject_and_can_be_translated(read, kind, text, keys):
    found = read(kind, text, **keys)
    assert {assumption.values["subject"] for assumption in found.assumptions} == {"load.csv"}
    for finding in found.assumptions + found.warnings:
        assert english_in(finding, text) == []


def test_a_span_unlike_traffic_is_warned_of(read):
    assert ids(read("history", "G\n0\n0.0002\n0\n").warnings) == ["gauge.span-small"]


TIMES = ([0.0, 0.1, 0.2, 0.3, 0.4], ["time", "Elapsed (s)", "時間", "t"])
ROW_NUMBERS = ([1, 2, 3, 4, 5], ["No.", "Index", "#"])
# For each kind: what the life depends on, then the columns that it needs and others, each with true headings
KINDS = {
    "history": (
        lambda files: files.readings,
        [([0, 42, -8, 18, 0], ["Stress (MPa)", "Section A (N/mm2)", "No.1 [MPa]", "応力"])],
        [TIMES, ROW_NUMBERS, ([20, 20.5, 20, 21, 20], ["Temp (°C)", "温度"]), ([0, 9, 0, 3, 1], ["G2 (MPa)", "kN"])],
    ),
    "histogram": (
        lambda files: [files.bins.ranges_mpa, files.bins.counts],
        [
            ([10, 30, 50, 70, 90], ["Range (MPa)", "Mean range", "応力範囲"]),
            ([900, 90, 9, 2, 1], ["Cycles", "n", "頻度"]),
        ],
        [
            (ROW_NUMBERS[0], [*ROW_NUMBERS[1], "Bin", "Class"]),
            ([900, 990, 999, 1001, 1002], ["Cumulative cycles", "累積頻度"]),
            ([89.8, 9, 0.9, 0.2, 0.1], ["Share (%)", "Relative frequency"]),
            ([5, 15, 25, 30, 40], ["Mean (MPa)", "Mean stress"]),
        ],
    ),
    "line": (
        lambda files: [files.line.positions_m, files.line.ordinates],
        [
            ([0, 5, 10, 15, 20], ["x (m)", "Position", "距離"]),
            ([0, 0.1, 0.2, -0.1, 0], ["Stress (MPa/kN)", "Ordinate"]),
        ],
        [ROW_NUMBERS, ([0, 0.25, 0.5, 0.75, 1], ["x/L"]), ([0, 2, 5, 2, 0], ["Moment (kNm)", "Deflection (mm)"])],
    ),
    "trucks": (
        lambda files: np.concatenate(files.fleet.axles),
        [([60, 70, 65, 50, 55], ["axle_1_kn"]), ([90] * 5, ["Axle 2 (kN)"]), ([4, 5, 4, 3, 4], ["spacing_1_m"])],
        [TIMES, ROW_NUMBERS, ([150, 160, 155, 140, 145], ["gross_kn"])],
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_shuffled_renamed_and_added_columns_never_change_a_load_in_silence(read, kind):
    contents, needed, others = KINDS[kind]

    def read_columns(columns):
        rows = zip(*([heading, *values] for values, heading in columns), strict=True)
        return read(kind, "".join(",".join(map(str, row)) + "\n" for row in rows))

    clean = contents(read_columns([(values, headings[0]) for values, headings in needed]).files)
    rng, accepted, true_values = random.Random(1), 0, [values for values, _ in needed]
    for _ in range(120):
        chosen = needed + rng.sample(others, rng.randint(0, len(others)))
        rng.shuffle(chosen)
        columns = [
            (values, rng.choice(headings) if rng.random() < 0.75 else f"col{place}")
            for place, (values, headings) in enumerate(chosen)
        ]
        try:
            found = read_columns(columns)
        except (ScenarioError, ClimateError):
            continue
        is_clean = np.array_equal(contents(found.files), clean)
        accepted += is_clean
        # Where the true column lost its heading and another says what it is, a warning names the first.
        renamed = [heading for values, heading in columns if heading[:3] == "col" and values in true_values]
        assert is_clean or any(heading in " ".join(found.warnings) for heading in renamed), columns
    assert accepted > 20
