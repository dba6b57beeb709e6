import csv
import io
import pickle
import shutil
from datetime import date

import openpyxl
import pytest

import reports
import scenarios
from reports.language import say
from reports.study import ranks
from scenarios import ScenarioError, runner
from scenarios.study import saved_points
from tests.facts import ids, marked_language, refused, unmarked_english, values_of

# With no thermal stress, the life is the closed form below.
QUICK = {
    "monte_carlo": None,
    "superposition": {},
    "member": {"type": "axial", "stiffness_ratio": 0.3, "cfrp": {"expansion_per_c": 12e-6}},
}
HEADINGS = ["name", "member.stiffness_ratio", "loads.0.per_day", "# 路線"]
ROWS = [["001", 0.25, None, "007"], ["1-2", None, 1500, None], ["=A1", 0.125, 300, "a; b, c"], ["橋", None, None, "@"]]


def life_years(ratio=0.3, per_day=110):
    return 2e6 * (50 * (1 + ratio) / 65) ** 3 / (365 * per_day)


def as_csv(rows, separator=",", encoding="utf-8", decimal="."):
    text = io.StringIO()
    cells = [[str(c).replace(".", decimal) if isinstance(c, float) else c for c in row] for row in rows]
    csv.writer(text, delimiter=separator).writerows(cells)
    return text.getvalue().encode(encoding)


def as_workbook(rows, change=None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    book.save(file)
    return file.getvalue()


@pytest.fixture
def inventory(scenario_file):
    """Writes a sheet in a folder of its own, and the scenario that names it."""

    def write(content, name="members.csv", sweep=None, **tables):
        path = scenario_file(sweep={"file": f"sheets/{name}"} | (sweep or {}), **QUICK | tables)
        (path.parent / "sheets").mkdir(exist_ok=True)
        (path.parent / "sheets" / name).write_bytes(content if isinstance(content, bytes) else as_csv(content))
        return path

    return write


@pytest.fixture
def planned(inventory):
    """The scenario of each member, by name, without running any."""

    def plan(*arguments, **options):
        scenario = scenarios.load(inventory(*arguments, **options))
        return {point.name: point.scenario for point in runner._plan(scenario, runner.Preparer()).points}

    return plan


def faults(planned, *arguments, **options):
    """The lines of the refusal, each a message."""
    with pytest.raises(ScenarioError) as raised:
        planned(*arguments, **options)
    return values_of(raised.value.message, "inventory.faults")["faults"]


def cell_of(line):
    """The row, and the letter of the column, of a fault in one cell."""
    place = line.values["fault"].values["subject"].values
    (row,) = place["rows"].values["rows"]
    return f"{place['letter']}{row}"


@pytest.mark.parametrize(
    "content",
    [
        as_csv([HEADINGS, *ROWS], encoding="utf-8-sig"),
        as_csv([HEADINGS, *ROWS], ";", decimal=","),
        as_csv([HEADINGS, *ROWS], "\t", "utf-16"),
        as_csv([HEADINGS, *ROWS], encoding="cp932"),
        as_csv([["Inventory, 2026"], [], [None, *map(str.upper, HEADINGS)], *([None, *row, " "] for row in ROWS)]),
        as_workbook([["Inventory"], HEADINGS, *ROWS[:2], [], HEADINGS, *ROWS[2:]]),
    ],
    ids=["marked", "semicolons", "unicode text", "shift-jis", "title and margins", "workbook"],
)
def test_a_sheet_is_read_however_it_was_saved(planned, content):
    members = {name: (each.member.stiffness_ratio, each.loads[0].per_day) for name, each in planned(content).items()}
    assert members == {"001": (0.25, 110), "1-2": (0.3, 1500), "=A1": (0.125, 300), "橋": (0.3, 110)}


@pytest.mark.parametrize(("name", "encoding"), [("东一号", "gbk"), ("Мост", "cp1251"), ("Łódź", "cp1250")])
def test_a_name_that_may_be_garbled_is_warned_of(inventory, name, encoding):
    scenario = scenarios.load(inventory(as_csv([["name"], [name]], encoding=encoding)))
    assert scenarios.run(scenario).warnings[0].id == "file.encoding-guessed"
    assert "encoding" not in str(runner.check(scenarios.load(inventory([["name"], [name]]))))


def test_the_worst_comes_first_and_text_stays_text(command, inventory, assert_sound, tmp_path):
    finished = command("run", inventory([HEADINGS, *ROWS]))
    assert finished.out.startswith("Of 4 members, the shortest design life of the steel is 3.7 years (1-2)")
    folder = tmp_path / "out/small"
    table = list(csv.DictReader((folder / "study.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["case"] for row in table] == ["1-2", "'=A1", "001", "橋"]
    lives = [life_years(per_day=1500), life_years(0.125, 300), life_years(0.25), life_years()]
    assert [float(row["design_life_years"]) for row in table] == pytest.approx(lives)
    sheet = openpyxl.load_workbook(folder / "results.xlsx").worksheets[0]
    headings, *rows = ([cell.value for cell in row] for row in sheet.iter_rows())
    assert [row[:4] for row in [headings, *rows]] == [HEADINGS, *ROWS]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert rows[0][4:8] == [3, pytest.approx(life_years(0)), pytest.approx(life_years(0.25)), "steel"]
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "Hand method" not in page
    assert_sound(folder / "report.html", figures=1)


def test_a_members_note_needs_no_second_run(command, inventory, run_small, tmp_path, monkeypatch):
    simulated = {"monte_carlo": {"lives": 2, "years": 2}, "superposition": None}
    alone = run_small({"loads.0.per_day": 1500}, **QUICK | simulated)
    command("run", inventory([HEADINGS, *ROWS[:2]], **simulated))
    assert len(scenarios.run(scenarios.load("out/small/scenario.toml"), points_folder="out/small/points").study) == 2
    stored = shutil.move(tmp_path / "out/small", tmp_path / "kept")
    for folder in (tmp_path / "sheets", stored / "points"):
        shutil.rmtree(folder)
    monkeypatch.setattr(saved_points, "analyse", None)
    assert command("report", stored).status == 0
    assert command("report", stored, "--member", "1-2").status == 0
    own = reports.load(stored / "members/row-3-1-2")
    assert (own.title, own.verdict) == ("1-2", alone.verdict)
    assert own.monte_carlo.spectrum.equals(alone.monte_carlo.spectrum)
    assert pickle.loads(pickle.dumps(reports.load(stored))).member_result("1-2").verdict == alone.verdict
    assert 'did you mean "001"' in command("report", stored, "--member", "01").refusal


def test_only_new_and_changed_rows_are_run_again(inventory, tmp_path):
    def run(rows):
        scenarios.run(scenarios.load(inventory([HEADINGS, *rows])), points_folder=tmp_path / "points")
        return {point: point.stat().st_mtime_ns for point in (tmp_path / "points").iterdir()}

    first, second = run(ROWS[:2]), run([ROWS[2], ["renamed", *ROWS[1][1:]], ROWS[0]])
    assert first.items() < second.items()
    assert len(second) == 3


def test_every_bad_cell_is_reported_at_once(command, inventory, tmp_path):
    rows = [
        [
            "name",
            "member.stiffness_ratio",
            "loads.0.per_day",
            "climate.site",
            "detail.curve",
            "stiffness",
            "climate.file",
        ],
        ["a", -1, "many", "nigata", "JSSC:Z"],
        ["b", 0.3, -5, None, None, None, "lost.csv"],
        ["a", "0.3 mm", 5, "naha", None, None, None, "stray"],
    ]
    finished = command("run", inventory(rows))
    first, *lines = finished.err.splitlines()
    assert (finished.status, first.partition(".csv ")[2]) == (2, "has 10 faults, so nothing was run:")
    places = [line.split(":")[0].split(" (")[0].strip() for line in lines]
    assert places == [f"row {row}, column {column}" for column, row in zip("FBCDECGABH", "1222233444", strict=True)]
    assert 'did you mean "member.stiffness_ratio"' in lines[0]
    assert '"niigata"' in lines[3]
    assert not (tmp_path / "out").exists()


def test_a_fault_of_many_rows_takes_one_line(planned):
    (line,) = faults(planned, [["name", "member.type"], ["a", "truss"]])
    assert (cell_of(line), values_of(line, "value.unknown-choice")["given"]) == ("B2", '"truss"')
    (line,) = faults(planned, [["name", "detail.prior_damage"], *([name, -1] for name in "abcde")])
    assert line == "  rows 2 to 6, column B (detail.prior_damage): is -1; give at least 0"


def test_a_row_of_totals_is_no_member(planned):
    (line,) = faults(planned, [HEADINGS, *ROWS, ["Total", 0.375, 1800]])
    assert "inventory.row-of-totals" in ids(line)


def test_a_workbooks_formats_and_merges_mean_what_they_show(planned):
    def change(sheet):
        sheet["A2"].number_format, sheet["B2"].number_format, sheet["C2"].number_format = "000", "0%", "0.0%"
        sheet.merge_cells("D2:D3")

    headings = ["name", "member.stiffness_ratio", "loads.0.growth_percent", "climate.site"]
    members = planned(as_workbook([headings, [7, 0.4, 0.015, "naha"], [8, "40 %", "1.5%"]], change))
    assert list(members) == ["007", "8"]
    for each in members.values():
        assert (each.member.stiffness_ratio, each.loads[0].growth_percent, each.climate.site) == (0.4, 1.5, "naha")


def test_what_a_spreadsheet_has_spoilt_is_never_taken_as_empty(planned):
    rows = [HEADINGS[:3], [date(2026, 1, 2), "=1/4", "#DIV/0!"], ["b", "-", "1,500"]]
    lines = faults(planned, as_workbook(rows))
    causes = ["made-a-date", "unsaved-formula", "cell-error", "not-a-number", "decimals-or-thousands"]
    for line, cause in zip(lines, causes, strict=True):
        assert f"inventory.{cause}" in ids(line)


@pytest.mark.parametrize(("row", "per_day"), [('"1,500",0.3', 1500), ("1.500,0.3", 1.5), ("1.500;0,3", 1500)])
def test_other_cells_settle_a_separator_of_thousands(planned, row, per_day):
    separator = ";" if ";" in row else ","
    (member,) = planned(f"loads.0.per_day{separator}member.stiffness_ratio\n{row}".encode()).values()
    assert member.loads[0].per_day == per_day


def test_rows_of_other_types_keep_what_they_can_of_an_unfinished_scenario(inventory):
    rows = [
        [
            "name",
            "member.stiffness_ratio",
            "member.type",
            "loads.1.type",
            "loads.1.per_day",
            "loads.1.stress_range_mpa",
        ],
        ["tie", 0.3, "Axial", None, None, None],
        ["bare", None, "plain", "pulses", 110, "{ distribution = 'constant', value = 65 }"],
    ]
    rows[0].append("loads.1.stress_in")
    rows[2].append("bare")
    path = inventory(rows, member={"dead_stress_mpa": 40, "cfrp": {"expansion_per_c": 12e-6}})
    result = scenarios.run(scenarios.load(path))
    lives = [point.verdict.design_life_years for point in result.study]
    assert lives == pytest.approx([life_years(), life_years(0, 220)])
    assert result.verdict.design_life_years == lives[1]
    assert result.member_result("bare").scenario["member"]["dead_stress_mpa"] == 40
    assert "type" not in result.scenario["member"]


def test_a_misspelt_key_of_the_scenario_is_not_dropped_with_those_of_another_type(planned):
    (line,) = faults(planned, [["member.type"], ["plain"]], member={"dead_stres_mpa": 40})
    assert values_of(line, "remedy.did-you-mean")["name"] == "dead_stress_mpa"


def test_none_takes_a_value_away_and_two_sources_of_weather_are_refused(planned, tmp_path):
    headings = ["member.stiffness_ratio", "member.steel.area_mm2", "member.cfrp.area_mm2", "member.cfrp.modulus_mpa"]
    (member,) = planned([headings, ["none", 6000, 1200, 3e5]]).values()
    assert (member.member.stiffness_ratio, member.member.steel.area_mm2) == (None, 6000)
    (line,) = faults(planned, [headings, [None, 6000, 1200, 3e5]])
    assert values_of(line, "inventory.can-be-removed")["key"] == "member.stiffness_ratio"
    (line,) = faults(planned, [["climate.file", "climate.site"], ["members.csv", "naha"]])
    assert "inventory.said-twice" in ids(line)


def test_a_path_in_a_cell_is_relative_to_the_sheet(command, planned, tmp_path):
    command("climate", "generate", "--site", "naha", "--years", 1, "--seed", 1, "--out", "sheets/weather/naha.csv")
    (member,) = planned([["climate.file"], ["weather\\naha.csv"]]).values()
    assert member.climate.file == (tmp_path / "sheets/weather/naha.csv").resolve().as_posix()


def test_members_on_two_sheets_are_not_half_read(planned):
    def second(sheet):
        other = sheet.parent.create_sheet("South")
        other.append(HEADINGS[:2])
        other.append(["s", 0.5])

    content = as_workbook([HEADINGS, *ROWS], second)
    with refused("inventory.several-sheets", ScenarioError, titles=("Sheet", "South")):
        planned(content)
    assert list(planned(content, sweep={"sheet": "South"})) == ["s"]


@pytest.mark.parametrize("name", ["fill in.xlsx", "fill in.csv"])
def test_the_sheet_to_fill_in_runs_as_the_scenario(command, scenario_file, name):
    path = scenario_file(**QUICK)
    assert command("sheet", path, name).status == 0
    assert "exists already" in command("sheet", path, name).refusal
    (member,) = scenarios.run(scenarios.load(path, {"sweep.file": name})).study
    assert member.values["loads.0.per_day"] == 110
    assert member.verdict.design_life_years == pytest.approx(life_years())


def test_a_life_that_is_not_established_ranks_worst_and_fails_the_whole(inventory):
    headings = ["name", "member.cfrp.steps", "loads.0.per_day"]
    member = {"type": "axial", "stiffness_ratio": 0.3, "cfrp": {"modulus_mpa": 2e5, "thickness_mm": 2}}
    member["adhesive"] = {"glass_transition_c": 95}
    result = scenarios.run(scenarios.load(inventory([headings, ["busy", 8, 5000], ["square", 1, 1]], member=member)))
    assert result.study_dataset()["rank"].values.tolist() == [2, 1]
    assert (result.verdict.governed_by, result.verdict.passes) == ("not-established", False)
    assert "NOT ESTABLISHED for 1 (square)" in str(result)


def test_a_formatted_empty_cell_far_away_is_not_read_and_rows_keep_their_numbers(planned):
    def change(sheet):
        sheet["XFD1048576"].number_format = "0.00"
        sheet["A900"], sheet["B900"] = "far", "many"

    (line,) = faults(planned, as_workbook([HEADINGS, *ROWS], change))
    assert cell_of(line) == "B900"


def test_a_fault_in_a_file_is_put_down_to_the_cell_that_names_it(planned, tmp_path):
    (tmp_path / "ranges.csv").write_text("amplitude,count\n20,900\n")
    load = {"type": "histogram", "stress_in": "bare"}
    (line,) = faults(
        planned, [["name", "loads.0.period_days", "loads.0.file"], ["a", 2, "../ranges.csv"]], loads=[load]
    )
    assert (cell_of(line), "histogram.amplitudes" in ids(line)) == ("C2", True)


def test_a_fault_between_keys_is_put_down_to_the_one_cell_that_causes_it(planned):
    load = {"type": "histogram", "stress_in": "bare", "ranges_mpa": [[20, 900]]}
    (line,) = faults(planned, [["name", "loads.0.period_days", "loads.0.unit"], ["a", 2, "ksi"]], loads=[load])
    assert (cell_of(line), "histogram.key-needs-file" in ids(line)) == ("C2", True)


def test_the_faults_can_be_translated(planned):
    rows = [["name", "member.stiffness_ratio", "xy"], ["a", "x", None, 1], ["a", -1], ["計", "#1"]]
    with pytest.raises(ScenarioError) as raised:
        planned(rows)
    with marked_language():
        assert unmarked_english(say(raised.value.message), allowed=["name"]) == []


def test_members_that_are_used_up_are_ranked_by_their_past(inventory):
    rows = [["name", "loads.0.per_day"], ["middle", 2000], ["least", 1000], ["most", 4000]]
    path = inventory(rows, history={"opened": 1970, "repaired": 2020}, required_life_years=30)
    points = scenarios.run(scenarios.load(path)).study
    assert [point.verdict.design_life_years for point in points] == [0, 0, 0]
    assert [point.past_damage for point in points] == pytest.approx([50 / life_years(0, row[1]) for row in rows[1:]])
    assert ranks(points) == [2, 3, 1]
