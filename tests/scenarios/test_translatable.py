"""In a made-up language, no example's summary, note or workbook has any English but the user's own and keys."""

import html
import io
import re
import tomllib
from functools import cache, lru_cache
from itertools import islice, zip_longest
from pathlib import Path

import openpyxl
import pytest

import reports
import scenarios
from reports.language import in_language
from reports.measures import outcomes
from reports.note.page import CalculationNote
from reports.reader import wording_for
from reports.storage import result_files
from reports.summary.first_screen import first_screen
from reports.tables import table_files
from tests.facts import marked_language, unmarked, unmarked_english
from tests.quick_examples import ONE_PLY

EXAMPLES = Path(scenarios.__file__).with_name("examples")
NAMES = sorted(path.stem for path in EXAMPLES.glob("*.toml"))
FIGURE_SHEETS = ("by_year", "damage_spectrum", "life_distribution", "lives")
# Columns of the workbook that hold keys, or values as the scenario file spells them, by sheet
KEY_COLUMNS = {
    "checks": {"key"},
    "inputs": {"key", "value"},
    "member": {"key"},
    "member_charts": {"chart"},
    "sensitivity": {"key"},
    "study": {"governed_by", "open_questions"},
    "worked": {"Symbol"},
}


@cache
def result_of(name):
    tables = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    changes = dict(ONE_PLY.get(name, {}))
    if "monte_carlo" in tables:
        changes["monte_carlo.lives"] = 16 if tables["monte_carlo"].get("sensitivity") else 4
    if name == "japan":
        changes["sweep"] = {"climate.site": ["sapporo", "naha"], "show": tables["sweep"].get("show", [])}
    return scenarios.run(scenarios.load(EXAMPLES / f"{name}.toml").with_values(changes), workers=1)


def texts_in(value, under=""):
    """Each text of a scenario, with the last part of its key."""
    if isinstance(value, dict):
        for key, part in value.items():
            yield from texts_in(part, key.rpartition(".")[2])
    elif isinstance(value, list):
        for part in value:
            yield from texts_in(part, under)
    elif isinstance(value, str):
        yield under, value


def own_texts(result):
    """What the user wrote or chose by name, and the names of the libraries."""
    named = ("title", "name", "curve", "file", "site", "location", "preset", "vehicles", "trains")
    texts = {result.title, *(text for key, text in texts_in(result.scenario) if key in named)}
    for point in result.study or []:
        texts |= {point.name or result.title, *(text for _, text in texts_in(point.values))}
    if result.design and not result.design.are_plies_typical:
        texts |= {ply.name for ply in result.design.ply_inputs}
    if result.sweep and result.sweep.sheet:
        sheet = result.sweep.sheet
        texts |= {*sheet.headings, *(cell for row in sheet.rows for cell in row if isinstance(cell, str))}
    return texts | set(result.provenance.libraries)


def lines_of_note(page):
    """What a reader sees or hears, but for symbols, digests, and the list of keys, which quotes the scenario file."""
    footer = re.search(r"@bottom-right \{ content: (.*?);", page)[1]
    page = re.sub(r'<style>.*?</style>|<math.*?</math>|<dl class="facts keys">.*?</dl>', " ", page, flags=re.DOTALL)
    page = re.sub(r"<wbr>|\b[0-9a-f]{64}\b", "", page)
    page = page.replace("\u00a0", " ")
    spoken = re.findall(r'(?:aria-label|data-name)="([^"]*)"', page)
    seen = re.split(r"<[^>]*>", page)
    return [*re.findall(r'"([^"]*)"', footer), *map(html.unescape, spoken + seen)]


@lru_cache(maxsize=3)
def cells_of(workbook):
    """Each cell with the English name of its sheet and the English heading of its column, which is None for a heading.

    A long table of figures repeats its words, so only its start is read.
    """
    cells = []
    for sheet in openpyxl.load_workbook(io.BytesIO(workbook), read_only=True):
        title = unmarked(sheet.title)
        headings, *rows = islice(sheet.values, 20 if title in FIGURE_SHEETS else None)
        cells += [(title, None, heading) for heading in headings]
        for row in rows:
            cells += [(title, unmarked(heading or ""), cell) for heading, cell in zip_longest(headings, row)]
    return cells


def lines_of_workbook(workbook):
    for sheet, heading, cell in cells_of(workbook):
        is_key = heading in KEY_COLUMNS.get(sheet, ())
        if isinstance(cell, str) and not is_key and cell not in ("inf", "-inf") and not cell.startswith("="):
            yield cell


def numbers_of(workbook):
    return [cell for _, _, cell in cells_of(workbook) if isinstance(cell, int | float)]


def first_numbers_of(workbook):
    """The numbers in the first rows of each sheet, whatever the sheets are called."""
    sheets = openpyxl.load_workbook(io.BytesIO(workbook), read_only=True)
    rows = [row for sheet in sheets for row in islice(sheet.values, 50)]
    return [cell for row in rows for cell in row if isinstance(cell, int | float)]


def shown(result):
    """The summary, the note, and the files of tables."""
    with wording_for(result, None):
        return reports.summary_text(result), CalculationNote(result).html(), table_files(result)


def english_in(result, summary, note, files):
    """Each line that has English in it, with the words."""
    own = own_texts(result)
    lines = {*summary.splitlines(), *lines_of_note(note), *lines_of_workbook(files["results.xlsx"])}
    lines -= set(outcomes(result))  # The workbook's summary ends with figures under their keys.
    # A figure wraps a long name, and cuts it short.
    lines -= {line for line in lines if line.endswith("...") and any(line[:-3] in text for text in own)}
    words_by_line = {line: unmarked_english(line, own) for line in lines}
    return {line: words for line, words in words_by_line.items() if words}


def stored_and_loaded(result, folder):
    for file_name, content in result_files(result).items():
        (folder / file_name).write_bytes(content)
    return reports.load(folder)


@pytest.mark.parametrize("name", NAMES)
def test_an_example_has_no_english_and_the_same_verdict_fresh_or_stored(name, tmp_path):
    result = result_of(name)
    english_summary, english_note, english_files = shown(result)
    is_failure = first_screen(result).is_failure
    with marked_language():
        summary, note, files = shown(result)
        stored = stored_and_loaded(result, tmp_path)
        stored_summary, stored_note, stored_files = shown(stored)
        assert first_screen(stored).is_failure == is_failure
    assert english_in(result, summary, note, files) == {}
    assert stored_summary == summary
    assert set(stored_note.splitlines()) ^ set(note.splitlines()) == set()
    assert cells_of(stored_files["results.xlsx"]) == cells_of(files["results.xlsx"])

    assert re.findall(r"\d+", summary) == re.findall(r"\d+", english_summary)
    assert re.findall(r'class="(?:answer|use|flagged)[^"]*"', note) == re.findall(
        r'class="(?:answer|use|flagged)[^"]*"', english_note
    )
    assert numbers_of(files.pop("results.xlsx")) == numbers_of(english_files.pop("results.xlsx"))
    # The files that programs read stay in English.
    assert [name for name in english_files if files[name] != english_files[name]] == []
    assert (tmp_path / "results.json").read_bytes() == result_files(result)["results.json"]


@pytest.mark.parametrize("name", ["tokyo", "jra-girder", "crack", "inventory", "ends"])
def test_japanese_has_the_same_numbers_and_no_english_sentence(name):
    result = result_of(name)
    english_summary, _, english_files = shown(result)
    with in_language("ja"):
        summary, note, files = shown(result)
    assert first_numbers_of(files["results.xlsx"]) == first_numbers_of(english_files["results.xlsx"])
    assert sorted(re.findall(r"\d+\.\d+", summary)) == sorted(re.findall(r"\d+\.\d+", english_summary))
    assert "英語版を正とする" in note
    # Papers keep their English titles.
    without_references = re.sub(r"参考文献</h\d>.*?</ol>", "", note, flags=re.DOTALL)
    lines = [*summary.splitlines(), *lines_of_note(without_references)]
    assert [line for line in lines if re.search(r"[A-Za-z]{2} [a-z]{2,} [a-z]{2}", without_commands(line))] == []


def without_commands(line):
    return re.sub(r"thermofatigue \w+", "", line)


def test_a_japanese_note_fits_a_phone_and_a4_with_no_clipped_label(assert_sound, tmp_path):
    report = reports.write(result_of("tokyo"), tmp_path, language="ja")
    assert_sound(report, report.read_text(encoding="utf-8").count("<figure"))


def test_the_note_of_each_member_of_an_inventory_has_no_english():
    inventory = result_of("inventory")
    with marked_language():
        for point in inventory.study:
            member = inventory.member_result(point.name)
            assert english_in(member, *shown(member)) == {}


def test_a_run_is_the_same_in_any_language():
    with marked_language():
        result = result_of.__wrapped__("ends")
    assert result.model_dump(exclude={"provenance"}) == result_of("ends").model_dump(exclude={"provenance"})


def test_english_is_noticed_in_the_summary_the_note_and_the_workbook():
    result = result_of("strut").model_copy(update={"warnings": ["Left in English."]})
    with marked_language():
        summary, note, files = shown(result)
    for lines in (summary.splitlines(), lines_of_note(note), lines_of_workbook(files["results.xlsx"])):
        assert any("English" in unmarked_english(line) for line in lines)
