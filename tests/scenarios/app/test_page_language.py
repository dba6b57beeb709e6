"""The page in a made-up language, in which any English that is not translated shows."""

import os
import re
from pathlib import Path

import httpx
import polib
import pytest

import scenarios.app
from climate_data.sites.stations import FORMER_TOKYO, stations
from scenarios.app.page_words import page_words
from scenarios.examples import example_titles
from simulate.fatigue.code_tables import CODE_CURVES
from simulate.traffic.rail.rolling_stock import EN_MIXES
from simulate.traffic.road.vehicles import standard_fleets
from tests.facts import unmarked_english
from tests.scenarios.app.jobs import answer, start_job

STATIC = Path(scenarios.app.__file__).with_name("static")
STATIONS = [station.display_name for station in (FORMER_TOKYO, *stations())]
# Names of places, designations in standards, units, and a language as it names itself
NAMES = [*STATIONS, *CODE_CURVES, *EN_MIXES, *standard_fleets(), "kPa", "kgf", "kip", "ksi", "psi", "English"]
# Every text of the page, shown or hidden, but for the verdict and what is typed into the fields
ALL_TEXT = """() => {
    const texts = [];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) texts.push(walker.currentNode.data);
    for (const element of document.body.querySelectorAll("*")) {
        texts.push(...["placeholder", "title", "aria-label"].map((name) => element.getAttribute(name)));
    }
    return texts.join("\\n");
}"""


def _texts_of_the_user(value):
    """What a scenario's author wrote, which no language changes."""
    if isinstance(value, dict):
        own = [value[key] for key in ("title", "name", "preset") if isinstance(value.get(key), str)]
        return own + _texts_of_the_user(list(value.values()))
    return [text for item in value for text in _texts_of_the_user(item)] if isinstance(value, list) else []


def _words_of_the_form(field):
    if isinstance(field, list):
        return [text for item in field for text in _words_of_the_form(item)]
    if not isinstance(field, dict):
        return []
    texts = [
        field.get(name, "")
        for name in ("label", "label_alone", "hint", "unit", "about", "option", "entry_label", "add_label")
    ]
    texts += [label for _, label in field.get("choices", ())]
    return texts + _words_of_the_form([field.get(name) for name in ("fields", "options", "item", "entry")])


def _words_of_an_answer(answer):
    visible = re.sub(r"<style.*?</style>|<[^>]*>|&\w+;", " ", answer.get("html", ""), flags=re.DOTALL)
    faults = [fault["text"] for fault in answer.get("faults", ())]
    beside_fields = [*answer.get("read", {}).values(), *answer.get("locations", {}).values()]
    texts = [
        visible,
        *(question["text"] for question in answer.get("questions", ())),
        answer["answer"],
        answer.get("scope", ""),
        *answer.get("assumptions", ()),
        *beside_fields,
        *faults,
    ]
    return "\n".join(texts)


def test_the_pages_files_use_exactly_the_words_that_the_server_gives():
    source = "".join(path.read_text(encoding="utf-8") for path in STATIC.iterdir())
    assert set(re.findall(r"(?<![/_])\bwords\.(\w+)", source)) == set(page_words())


def test_the_whole_form_is_translated(marked_app):
    start = marked_app.client.get("start").json()
    texts = [*_words_of_the_form(start["form"]), *start["examples"].values()]
    assert len(texts) > 1000
    assert unmarked_english("\n".join(texts), NAMES) == []


@pytest.mark.parametrize("name", example_titles())
def test_each_example_is_translated_and_keeps_its_verdict(marked_app, app, name):
    answers = []
    for server in (marked_app, app):
        tables = server.client.post(f"examples/{name}").json()["tables"]
        answers.append(server.post("preview", tables))
    marked, english = answers
    assert marked["fails"] == english["fails"]
    assert re.findall(r"\d+", marked["answer"]) == re.findall(r"\d+", english["answer"])
    assert unmarked_english(_words_of_an_answer(marked), NAMES + _texts_of_the_user(tables)) == []


def test_faults_are_translated_and_stay_beside_their_fields(marked_app, tables):
    marked_app.upload("words.csv", "1,2,3,4\n")
    for change, key in (
        ({"detail": {}}, "detail.curve"),
        ({"member": {"type": "axial", "stiffness_ratio": "0,3"}}, "member.stiffness_ratio"),
        ({"climate": {"file": "lost.csv"}}, "climate.file"),
        ({"climate": {"file": "words.csv"}}, "climate"),
    ):
        answer = marked_app.post("preview", tables | change)
        assert [fault["key"] for fault in answer["faults"]] == [key]
        assert unmarked_english(_words_of_an_answer(answer)) == []
    assert unmarked_english(marked_app.upload("..", "").json()["refusal"]) == []


def test_the_browser_adds_no_english_of_its_own(marked_app, browser):
    with browser.new_context() as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(marked_app.address)
        page.wait_for_selector(".example", state="attached")
        page.click("[data-view=start]")
        page.locator(".example").first.click()
        page.wait_for_selector("#start", state="hidden")
        page.click('[data-key="sweep"] > button')
        page.click('[data-key="sweep"] > .add')
        page.click('[data-key="sweep"] > header > button')
        page.fill('[data-key="monte_carlo.lives"] input', "100000")
        page.wait_for_selector("#inputs[aria-busy=false]", state="attached")
        page.click("#run")
        page.wait_for_selector("#confirm")
        text = page.evaluate(ALL_TEXT)
        page.click("#cancel")
        page.wait_for_selector("#run")
    tables = marked_app.client.post("examples/tokyo").json()["tables"]
    assert len(text) > 5000
    assert unmarked_english(text, NAMES + _texts_of_the_user(tables)) == []


def test_every_job_and_drawing_is_translated(marked_app):
    def texts_in(value):
        if isinstance(value, dict):
            own = [value.get(name, "") for name in ("title", "about", "label", "hint")]
            return [*own, *re.findall(r">([^<]+)</text>", value.get("svg", "")), *texts_in(list(value.values()))]
        return [text for item in value for text in texts_in(item)] if isinstance(value, list) else []

    start = marked_app.client.get("start").json()
    texts = list(filter(None, texts_in([start["jobs"], start["drawings"]])))
    assert len(texts) > 300
    assert unmarked_english("\n".join(texts), ["SS400"]) == []


@pytest.fixture
def with_xx(tmp_path):
    """The settings of a program, and of the runs that it starts, that has a few words of the language "xx"."""
    catalogue = polib.POFile()
    catalogue.metadata = {"Language": "xx", "Content-Type": "text/plain; charset=UTF-8"}
    for id, english, words in (
        ("page.start", "Start", "開始"),
        ("template.calculation-note", "Calculation note", "計算書"),
    ):
        catalogue.append(polib.POEntry(msgctxt=id, msgid=english, msgstr=words))
    (tmp_path / "xx").mkdir()
    catalogue.save(str(tmp_path / "xx" / "all.po"))
    source = f"import pathlib, reports.language\nreports.language.LOCALES = pathlib.Path({str(tmp_path)!r})\n"
    (tmp_path / "sitecustomize.py").write_text(source, encoding="utf-8")
    return {"environment": {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(STATIC.parents[2])])}}


def test_the_page_and_its_note_follow_the_browser_until_the_switch_is_used(start_app, with_xx, browser):
    started = start_app(**with_xx)
    with browser.new_context(locale="xx-XX") as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        page.goto(started.address)
        assert page.inner_text("[data-view=start]") == "開始"
        page.get_by_role("button", name=example_titles()["jra-girder"]).click()
        page.click("#run")
        assert "計算書" in page.frame_locator("iframe").locator("body:has(.answer)").inner_text()
        start_job(page, "road")
        page.fill('[data-key="required_life_years"] input', "35")
        with page.expect_navigation():
            page.select_option("#language", "en")
        answer(page)
        assert page.inner_text("[data-view=start]") == "Start"
        assert page.input_value('[data-key="required_life_years"] input') == "35"


@pytest.mark.parametrize(("given", "browsers", "word"), [("xx", "en-GB,en", "開始"), ("en", "xx", "Start")])
def test_the_language_of_the_command_comes_before_the_browsers(start_app, with_xx, given, browsers, word):
    started = start_app("--lang", given, **with_xx)
    assert f">{word}<" in httpx.get(started.address, headers={"Accept-Language": browsers}, trust_env=False).text
