"""Stored results, sheets, examples and consoles in another language, from a tiny catalogue."""

import io
import json
import shutil
import sys
import tomllib
from pathlib import Path

import openpyxl
import polib
import pytest

import reports
import scenarios
from reports import language
from reports.columns import columns_of
from reports.figures.drawing import text_width, wrapped
from reports.language import in_language, speaking
from reports.summary.case_table import table_lines
from scenarios import examples, runner
from scenarios.cli import console, main
from scenarios.study.inventory.blank import blank_sheet
from scenarios.study.inventory.headings import choice_in, choice_in_words, heading_of, key_in
from scenarios.study.inventory.keys import cell_keys, choices_of
from simulate.traffic.rail.rolling_stock import RailVehicle
from simulate.traffic.road.vehicles import Vehicle
from tests.facts import WideLanguage, marked_language, unmarked_english, values_of

CATALOGUE = [
    ("cli.warning", "Warning: {warning}", "警告: {warning}"),
    ("summary.warning", "Warning: {warning}", "警告: {warning}"),
    ("cli.report", "Report: {path}", "計算書 mm² √m Δσ ° ≥: {path}"),
    ("template.calculation-note", "Calculation note", "計算書"),
    ("sheet.checks", "checks", "照査"),
    ("column.demand", "demand", "応答値"),
    ("inventory.name-heading", "Name", "部材名"),
    ("key.member", "member", "部材"),
    ("key.type", "type", "種類"),
    ("choice.type-axial", "tie", "引張材"),
    ("words.entry", "{entry} {number}", "第{number}{entry}"),
    ("entry.loads", "load", "荷重"),
    ("station.tokyo", "Tokyo (Otemachi)", "東京"),
]
RELEASED = Path(__file__).parents[1] / "reports" / "format_1_version_0_2" / "tokyo"


@pytest.fixture
def tiny(monkeypatch, tmp_path_factory):
    """Makes "xx" the only language besides English."""
    locales = tmp_path_factory.mktemp("locales")
    catalogue = polib.POFile()
    catalogue.metadata = {"Language": "xx", "Content-Type": "text/plain; charset=UTF-8"}
    catalogue.extend(polib.POEntry(msgctxt=id, msgid=english, msgstr=words) for id, english, words in CATALOGUE)
    (locales / "xx").mkdir()
    catalogue.save(str(locales / "xx" / "all.po"))
    monkeypatch.setattr(language, "LOCALES", locales)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    result = scenarios.run(scenarios.load_example("jra-girder"), workers=1)
    return reports.write(result, tmp_path_factory.mktemp("stored")).parent


def test_stored_results_are_worded_again_and_the_files_for_programs_stay(tiny, stored, command, tmp_path):
    assert command("report", stored, "--out", "xx", "--lang", "xx").status == 0
    assert "計算書" in (tmp_path / "xx/report.html").read_text(encoding="utf-8")
    assert "応答値" in next(openpyxl.load_workbook(tmp_path / "xx/results.xlsx")["照査"].values)
    assert json.loads((tmp_path / "xx/results.json").read_bytes()) == json.loads((stored / "results.json").read_bytes())
    for path in stored.glob("*.csv"):
        assert (tmp_path / "xx" / path.name).read_bytes() == path.read_bytes()
    warned = reports.load(stored).model_copy(update={"warnings": ["W"]})
    assert "警告: W" in reports.summary_text(warned, "xx")
    assert "警告" not in reports.summary_text(warned)
    with pytest.raises(reports.ReportError, match="no language"):
        reports.summary_text(warned, "zz")


def test_results_of_an_earlier_release_stay_wholly_in_english_and_say_so(tiny, command, tmp_path):
    shutil.copytree(RELEASED, tmp_path / "old")
    assert "English only" in command("report", "old", "--out", "new", "--lang", "xx").err
    note = (tmp_path / "new/report.html").read_text(encoding="utf-8")
    assert "English only" in note
    assert "計算書" not in note
    again = reports.load(tmp_path / "new")
    with marked_language():
        summary, _, remark = reports.summary_text(again).rpartition("\n")
    assert summary == reports.summary_text(again)
    assert "English only" in remark


@pytest.mark.parametrize(
    ("encoding", "line"), [("cp932", "計算書 mm2 √m Δσ ° >=: "), ("cp1252", "Report: "), ("ascii", "Report: ")]
)
def test_a_console_shows_the_language_or_falls_back_to_english(tiny, stored, monkeypatch, tmp_path, encoding, line):
    streams = {name: io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for name in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    arguments = ["report", str(stored), "--out", str(tmp_path / "橋"), "--lang", "xx"]
    monkeypatch.setattr(sys, "argv", ["thermofatigue", *arguments])
    with pytest.raises(SystemExit) as ended:
        main()
    out, err = (stream.buffer.getvalue().decode(encoding) for stream in streams.values())
    assert ended.value.code == 0
    assert line in out
    assert ("cannot show" in err) == (encoding != "cp932")
    assert "計算書" in (tmp_path / "橋/report.html").read_text(encoding="utf-8")


def test_signs_have_stand_ins():
    console.use_stand_ins()
    text = "Δσ ≤ 2 MPa√m, 5 mm², 20 °C, λ, Tōkyō, 橋"
    plain = b"Deltasigma <= 2 MPasqrtm, 5 mm2, 20 degC, lambda, Tokyo, ?"
    assert text.encode("ascii", "thermofatigue-stand-in") == plain


def test_a_table_aligns_with_wide_characters():
    inventory = reports.load(RELEASED.with_name("inventory"))
    with speaking(WideLanguage()):
        lines = table_lines(inventory)[1:-1]
    names = [next(point.name for point in inventory.study if line.endswith(point.name)) for line in lines]
    assert len({columns_of(line.removesuffix(name)) for line, name in zip(lines, names, strict=True)}) == 1
    assert columns_of("主桁 G1") == 7


def test_japanese_wraps_between_characters_and_no_line_starts_with_a_stop():
    text = "補修後の鋼材、CFRP板の端部。温度（季節）を含む"
    for width in range(12, 30):
        lines = wrapped(text, width, 9).split("\n")
        assert "".join(lines) == text
        assert any("CFRP" in line for line in lines)
        assert all(line[0] not in "、。）" and text_width(line) <= 5 * width for line in lines)


@pytest.mark.parametrize("code", ["en", *language.translated_languages()])
def test_every_heading_and_choice_of_a_language_reads_back_in_english(code):
    keys = [*cell_keys(), "loads.11.per_day", "loads.2.lanes.1.share", "loads.1.lanes.2.share"]
    with in_language(code):
        headings = {key: heading_of(key) for key in keys}
        cells = [(key, choice, choice_in_words(key, choice)) for key in keys for choice in choices_of(key)]
    assert [key for key, heading in headings.items() if key_in(heading) != key] == []
    assert [key for key, heading in headings.items() if heading == key] == []
    assert [cell for key, choice, cell in cells if isinstance(choice, str) and choice_in(cell, key) != choice] == []


def test_a_suggested_command_keeps_the_language(command):
    assert '"tokyo.toml" --lang ja' in " ".join(command("new", "tokyo", "--lang", "ja").out.split())
    assert 'members.xlsx" --lang ja' in " ".join(command("sheet", "tokyo.toml", "--lang", "ja").out.split())
    assert "--lang" not in command("new", "crack").out


@pytest.mark.parametrize("code", ["en", "ja"])
def test_the_words_of_sheets_that_users_have_stored_still_read_back(code):
    stored = json.loads(Path(__file__).with_name("sheet_words_0_3.json").read_text(encoding="utf-8"))[code]
    assert {heading: key_in(heading) for heading in stored["headings"]} == stored["headings"]
    for key, choices in stored["choices"].items():
        assert {words: choice_in(words, key) for words in choices} == choices


def planned(path, sheet):
    return runner._plan(scenarios.load(path, {"sweep.file": sheet}), runner.Preparer()).points


@pytest.mark.parametrize(("written", "read"), [("xx", "en"), ("en", "xx")])
def test_a_sheet_has_words_and_lists_and_reads_back_in_any_language(tiny, scenario_file, tmp_path, written, read):
    path = scenario_file()
    keys = ["member.type", "loads.0.per_day", "member.steel.area_mm2", "climate.site", "detail.curve"]
    with in_language(written):
        book = openpyxl.load_workbook(io.BytesIO(blank_sheet(scenarios.load(path), keys, as_csv=False)))
    members, _, lists = book.worksheets
    headings, first = members.values
    if written == "xx":
        assert (headings[0], first[1]) == ("部材名", "引張材")
    else:
        assert headings[:4] == ("Name", "Member, type", "Load 1, number (a day)", "Member, steel, area (mm²)")
    offered = {}
    for validation in members.data_validations.dataValidation:
        cells = lists[validation.formula1.partition("!")[2].replace("$", "")]
        offered[str(validation.sqref)[0]] = [cell.value for (cell,) in cells]
    assert sorted(offered) == ["B", "E", "F"]
    assert all(members[f"{letter}2"].value in options for letter, options in offered.items())
    members.append(["second", first[1], 77, None, "那覇", "JSSC:E"])
    book.save(tmp_path / "members.xlsx")
    with in_language(read):
        _, second = planned(path, "members.xlsx")
    assert second.name == "second"
    assert (second.values["member.type"], second.values["loads.0.per_day"]) == ("axial", 77)


def test_an_unknown_site_and_another_unit_are_reported_with_the_other_bad_cells(scenario_file, tmp_path):
    rows = 'Name,"Climate, site",loads.0.per_day,"Member, steel, area (cm²)"\na,Atlantis,5,\nb,naha,many,\n'
    (tmp_path / "members.csv").write_text(rows, encoding="utf-8")
    with pytest.raises(scenarios.ScenarioError) as raised:
        planned(scenario_file(), "members.csv")
    unit, site, number = values_of(raised.value.message, "inventory.faults")["faults"]
    assert values_of(unit, "inventory.unknown-key-nearest")["nearest"] == "Member, steel, area (mm²)"
    assert ("Atlantis" in site, "many" in number) == (True, True)


def without_names(value):
    if isinstance(value, dict):
        return {key: without_names(inner) for key, inner in value.items() if key not in ("title", "name")}
    return list(map(without_names, value)) if isinstance(value, list) else value


@pytest.mark.parametrize("name", examples.example_titles())
def test_a_translated_example_has_the_same_values_and_no_english_prose(name):
    with marked_language():
        text = examples.worded_example(name)
    tables = tomllib.loads(text)
    assert without_names(tables) == without_names(tomllib.loads(examples.example_text(name)))
    assert unmarked_english(tables["title"]) == []
    prose = [line.partition("# ")[2] for line in text.splitlines() if " = " not in line and "[" not in line]
    assert unmarked_english(" ".join(prose)) == []


def test_the_note_of_an_example_has_its_names_translated_but_a_users_own_stay(tmp_path):
    scenario = scenarios.load_example("tokyo", {"monte_carlo.lives": 2, "monte_carlo.years": 5})
    name = scenario.loads[0].name
    for title, is_kept in ((scenario.title, False), ("My bridge", True)):
        reports.write(scenarios.run(scenario.with_values({"title": title}), workers=1), tmp_path)
        with marked_language():
            note = reports.write(reports.load(tmp_path), tmp_path).read_text(encoding="utf-8")
        words = note.partition('<dl class="facts keys">')[0]
        assert (name in words, title in words) == (is_kept, is_kept)


@pytest.mark.parametrize("load_kn", [100, [100]])
def test_one_axle_load_serves_for_all_axles(load_kn):
    assert Vehicle(axle_loads_kn=load_kn, spacings_m=[4, 1.3]).axle_loads_kn == (100, 100, 100)
    assert RailVehicle(axle_loads_kn=load_kn, gaps_m=[1, 6, 1]).axle_loads_kn == (100, 100)
