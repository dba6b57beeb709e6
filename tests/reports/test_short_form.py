"""The short form, as Chromium prints it."""

import gettext
import re
import shutil
import subprocess

import pytest

import reports
import scenarios
from reports.files import named_after
from reports.key_words.in_text import with_field_names
from reports.language import speaking
from reports.writer import short_form_name
from simulate.facts.messages import Message
from tests.browser import CLIPPED_LABELS
from tests.facts import WideLanguage, refused
from tests.released import load_released
from tests.scenarios.test_designing import TIE

PROJECT = {"number": 'R8-0412 "<b>" north', "revision": 2, "prepared_by": "Prepared Name", "approved_by": "山田"}


def run(kind):
    if kind == "design":
        scenario = scenarios.from_dict(TIE)
    elif kind == "jra-girder":
        scenario = scenarios.load_example(kind)
    else:
        scenario = load_released(kind, {"monte_carlo.lives": 2, "monte_carlo.years": 5})
    return scenarios.run(scenario.with_values({"project": PROJECT}), workers=1)


def printed(browser, path):
    """The text of each printed page of an HTML file, none of whose figures has a clipped label."""
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is not on PATH")
    page = browser.new_page()
    page.goto(path.as_uri())
    assert page.evaluate(CLIPPED_LABELS) == []
    pdf = page.pdf(prefer_css_page_size=True)
    page.close()
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    return text.split("\f")[:-1]


@pytest.mark.parametrize("kind", ["tokyo", "design", "jra-girder", "crack", "inventory"])
def test_the_short_form_has_at_most_four_pages_and_every_page_names_the_project(browser, kind, tmp_path):
    result = run(kind)
    whole = printed(browser, reports.write(result, tmp_path))
    short = printed(browser, tmp_path / short_form_name(result))
    assert len(short) <= 4 < len(whole)
    assert all('Project R8-0412 "<b>" north · Revision 2' in page for page in short + whole)
    assert all(words in short[0] for words in ("Prepared by", "Prepared Name", "Checked by", "Approved by"))
    assert "Appendix" in whole[len(short)]
    assert "fits here" not in "".join(short)
    assert re.findall(r"\b[a-z]+(?:_[a-z]+)+\b", "".join(short)) == []
    assert "language model" not in "".join(whole)

    with speaking(WideLanguage()):
        printed(browser, reports.write(result, tmp_path))
        assert len(printed(browser, tmp_path / short_form_name(result))) <= 4


@pytest.mark.parametrize("words", ["Utilisation of the bond ", "接着部の疲労照査と"])
def test_what_has_no_room_is_in_the_appendix_and_a_failed_check_comes_first(browser, build, words, tmp_path):
    full = build.full()
    passing = [full.checks[0].model_copy(update={"name": f"{words * 2} C{n}.", "passes": True}) for n in range(40)]
    failing = full.checks[0].model_copy(update={"name": "The last check", "passes": False})
    lists = {
        "title": words * 12,
        "warnings": [f"{words * 6} W{n}." for n in range(40)],
        "assumptions": [f"{words * 9} A{n}." for n in range(90)],
        "checks": [*passing, failing],
        "loads": full.loads * 50,
        "worked": None,
    }
    result = full.model_copy(update=lists)
    whole = reports.write(result, tmp_path).read_text(encoding="utf-8")
    short = printed(browser, tmp_path / short_form_name(result))
    assert len(short) <= 4
    assert "The last check" in short[0]
    assert "".join(short).count(" here.") == 3
    assert all(last in whole and last not in "".join(short) for last in ("C39.", "W39.", "A89."))


def test_a_translated_note_says_once_that_the_english_governs(tmp_path):
    with speaking(gettext.NullTranslations()):
        note = reports.write(run("jra-girder"), tmp_path).read_text(encoding="utf-8")
    assert note.partition('id="appendix"')[2].count("the English governs") == note.count("the English governs") == 1


def test_a_revision_with_decimals_must_be_text():
    with pytest.raises(scenarios.ScenarioError) as raised:
        load_released("strut", {"project.revision": 1.10})
    assert raised.value.key == "project.revision"


def test_an_edited_short_form_is_refused_before_a_run(build, tmp_path):
    result = build.checks_only()
    reports.write(result, tmp_path)
    (tmp_path / short_form_name(result)).write_text("mine")
    with refused("results.file-changed"):
        reports.check_folder(tmp_path)


@pytest.mark.parametrize(
    ("title", "name"),
    [("G1: 主桁 / north?", "G1-主桁-north.x"), ("../..", "thermofatigue.x"), ("Con", "thermofatigue-Con.x")],
)
def test_a_file_is_named_after_its_title(title, name):
    assert named_after(title, ".x") == name
    assert len(named_after("𠮷" * 500, "-short.html").encode()) < 255


def test_keys_become_names_of_fields_and_the_users_own_words_stay():
    text = Message("test", 'Give member.cfrp.length_mm, bond.exposure = "dry" or [monte_carlo].')
    assert with_field_names(text) == "Give “CFRP length”, “bond exposure: dry” or “simulation”."
    own = 'Column "per_day" of per_day.csv, in data/length_mm, e.g. 1.5 [mm]'
    assert with_field_names(own) == own
