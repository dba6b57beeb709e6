import csv
import re
import tomllib
from xml.etree import ElementTree

import matplotlib
import openpyxl
import pytest
from matplotlib.image import imread

import reports
from reports.figures.png import png
from reports.folder import TABLE_NAMES
from reports.note import first_page
from reports.note.page import CalculationNote
from simulate.results.member import Check
from tests.facts import refused

AWKWARD = '=1+1 <script>alert("x")</script> $a^$ id="q" 橋\x07'
SERIES = '_$a^$ id="q" 0.12345'


def page(folder):
    return (folder / "report.html").read_text(encoding="utf-8")


def comparison(result):
    return [plot for plot in CalculationNote(result).plots if plot.name.startswith("study-")]


def figure_names(result):
    return [plot.name for plot in CalculationNote(result).plots]


def test_the_note_has_its_sections_in_order(full_folder):
    assert re.findall(r"<h2>\d+\. (.*)</h2>", page(full_folder)) == [
        *("Inputs", "Loads", "Climate", "Worked calculation", "More on the member", "Which cycles do the damage"),
        *("Simulated life", "Hand method", "Reliability by year", "Sensitivity", "Assumptions and limits"),
        *("References", "To repeat this calculation", "Every input by its key"),
    ]
    for words in ("200,000 MPa *", "adds almost no cycles", "9f" * 32, "東京 (Tokyo)", "Checked by"):
        assert words in page(full_folder)


def test_figures_share_no_id_and_refer_only_to_their_own(full_folder):
    ids = re.findall(r' id="([^"]+)"', page(full_folder))
    assert len(ids) == len(set(ids))
    for svg in re.findall(r"<svg .*?</svg>", page(full_folder), flags=re.DOTALL):
        assert set(re.findall(r'(?:href="|url\()#([\w-]+)', svg)) == set(re.findall(r' id="([^"]+)"', svg))


def test_tables_are_in_csv_and_in_the_workbook(build, full_folder):
    book = openpyxl.load_workbook(full_folder / "results.xlsx")
    assert set(book.sheetnames) == {path.stem for path in full_folder.glob("*.csv")} <= set(TABLE_NAMES)
    with (full_folder / "lives.csv").open(encoding="utf-8-sig", newline="") as file:
        first = next(csv.DictReader(file))
    life = float(build.full().monte_carlo.every_life["life_years"][0, 0])
    assert float(first["life_years"]) == life
    assert book["lives"].cell(2, list(first).index("life_years") + 1).value == pytest.approx(life)
    assert tomllib.loads((full_folder / "scenario.toml").read_text(encoding="utf-8")) == build.full().scenario


def test_users_text_stays_text(build, tmp_path):
    result = build.named([AWKWARD, "_plain"]).model_copy(
        update={"title": AWKWARD, "warnings": [AWKWARD], "member_sheet": build.sheet(SERIES)}
    )
    reports.write(result, tmp_path, figures="svg")
    shown = AWKWARD.removesuffix("\x07")
    assert "<script" not in page(tmp_path)
    assert SERIES in page(tmp_path)
    svg = ElementTree.parse(next(tmp_path.glob("figures/figure-*-bond.svg")))
    assert SERIES in list(svg.getroot().itertext())
    study = (tmp_path / "study.csv").read_bytes()
    assert study.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(study.decode().splitlines()))[1][0] == f"'{shown}"
    cell = openpyxl.load_workbook(tmp_path / "results.xlsx")["study"]["A2"]
    assert (cell.value, cell.data_type) == (shown, "s")


def test_a_figure_that_fails_leaves_earlier_results(build, tmp_path, monkeypatch):
    reports.write(build.checks_only(), tmp_path, figures="png")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    assert imread(tmp_path / "figures/figure-01-member.png").shape[1] == 1320
    monkeypatch.setattr("reports.figures.drawing.Drawing.inline_svg", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        reports.write(build.full(), tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


def test_a_notebooks_style_neither_reaches_the_figures_nor_is_changed(build):
    plot = comparison(build.sweep({"a": [0.1, 0.2]}))[0]
    usual = png(plot)
    with matplotlib.rc_context({"savefig.facecolor": "black", "text.usetex": True}):
        assert png(plot) == usual
        assert matplotlib.rcParams["text.usetex"]


@pytest.mark.parametrize(
    ("axes", "name"),
    [
        ({"a": [0.1, 0.2]}, "study-curves"),
        ({"a": [0.1, 3.0], "site": ["naha", "tokyo"]}, "study-curves"),
        ({"a": [0.1, 0.2], "site": ["naha"], "b": [0.1, 3.0]}, "study-curves"),
        ({"curve": ["G", "E"], "site": ["naha", "tokyo"]}, "study-heat-map"),
        ({"site": ["naha", "tokyo"]}, "study-ranking"),
        ({"a": [1, 2], "b": [1, 2], "c": [0.1, 3.0]}, "study-ranking"),
    ],
)
def test_a_sweep_is_drawn_as_its_shape_suits(build, axes, name):
    plot = comparison(build.sweep(axes))[0]
    assert plot.name == name
    assert "Design life (years)" in plot.svg_file().decode()


def test_a_sweep_of_design_checks_compares_what_varies(build):
    result = build.sweep({"member.stiffness_ratio": [0.1, 0.6]})
    points = [point.model_copy(update={"monte_carlo": None, "steel": None}) for point in result.study]
    note = CalculationNote(result.model_copy(update={"study": points, "monte_carlo": None}))
    assert [plot.title for plot in note.plots[1:3]] == ["Live stress factor", "Thermal stress"]
    assert "The design checks all pass in 1 of 2 cases." in note.html()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lives", [(None, None, None), (0.04, None, None), (0.01, 0.03, 0.02), (1e7, 2e9, 1e9)])
def test_extreme_lives_give_a_clean_report(build, lives):
    bare_sheet = build.sheet().model_copy(update={"cross_section": [], "charts": []})
    changes = {"monte_carlo": build.simulation(*lives), "member_sheet": bare_sheet}
    html = CalculationNote(build.checks_only().model_copy(update=changes)).html()
    assert not re.search(r"\b(nan|inf|None)\b", html)
    assert not re.search(r"\d,\d{3}(,\d{3})* years|e\d+ years", html)


def test_a_search_lists_its_trials_and_says_when_it_missed(build):
    missed = build.solve().model_copy(update={"reached": False})
    html = CalculationNote(build.checks_only().model_copy(update={"solve": missed})).html()
    for words in ("does NOT meet the target", "Best found", "Above the scale", ">37.8<", ">unbounded<"):
        assert words in html


def test_nothing_is_drawn_of_damage_that_is_zero(build):
    names = figure_names(build.full().model_copy(update={"monte_carlo": build.simulation(None, None, None)}))
    assert "sn-curve" in names
    assert not {"damage-histogram", "life-distribution", "reliability"} & set(names)


def test_the_climate_figure_marks_gaps_whether_rows_are_empty_or_absent(build, tmp_path):
    climate = build.full().climate
    histories = {True: [climate.history, climate.history.dropna()], False: [climate.history.iloc[:300]]}
    for has_gap, tables in histories.items():
        for history in tables:
            reports.save_climate_figure(climate.model_copy(update={"history": history}), tmp_path / "a.SVG")
            assert ("No data" in (tmp_path / "a.SVG").read_text(encoding="utf-8")) == has_gap
    without_leap_day = climate.history.iloc[:300].drop(index=59)
    generated = climate.model_copy(update={"start": None, "history": without_leap_day})
    reports.save_climate_figure(generated, tmp_path / "a.svg")
    assert "No data" not in (tmp_path / "a.svg").read_text(encoding="utf-8")
    with refused("results.figure-name", reports.ReportError):
        reports.save_climate_figure(climate, tmp_path / "a.jpg")


def test_measured_steel_is_never_called_air_and_a_station_is_placed(build):
    station = {"of_steel": True, "display_name": "Niigata", "elevation_m": 4.0, "distance_km": 12.3}
    result = build.full().model_copy(update={"climate": build.full().climate.model_copy(update=station)})
    html = CalculationNote(result).html()
    assert not re.search(r"\bair\b", html, flags=re.IGNORECASE)
    assert "Niigata, 4 m above the sea, 12 km from the structure" in html


@pytest.mark.parametrize(
    ("demand", "capacity", "use", "is_past_the_mark"),
    [(47, 235, "20 %", False), (235.1, 235, "over 100 %", True), (5, 0, "-", True), (None, 2, "-", True)],
)
def test_a_failed_checks_bar_reaches_the_mark(demand, capacity, use, is_past_the_mark):
    bar = first_page.bar(Check(name="", demand=demand, capacity=capacity, unit="MPa", passes=not is_past_the_mark))
    assert (bar.use, bar.percent >= 80) == (use, is_past_the_mark)
