"""Each job on the page, from a blank start to its verdict, its design or its ranking."""

import io
import json
import re
import tomllib

import openpyxl
import pytest

import scenarios
from scenarios.app.applying import APPLIES_IF
from scenarios.app.jobs.catalogue import JOBS
from scenarios.app.jobs.parts import Ask, Choice, When
from scenarios.study.inventory.keys import kinds_of
from simulate.design.inputs import TYPICAL_PLIES
from tests.scenarios.app.jobs import CASES, answer, do_job, enter, start_job
from tests.scenarios.app.test_page import DRAFT, field, open_example, open_tables

MOST_FIELDS = 25


def _keys(parts):
    for part in parts:
        if isinstance(part, str | Ask):
            yield getattr(part, "key", part)
        elif isinstance(part, When):
            yield from (part.key, *_keys(part.parts))
        elif isinstance(part, Choice):
            for option in part.options:
                yield from (*option.sets, *_keys(option.parts))


def _next_step(page):
    page.click(".step:visible > footer .main")


def _preview(page):
    return scenarios.preview(scenarios.Scenario(**page.evaluate(DRAFT)))


def test_every_key_of_a_job_is_a_key_of_a_scenario():
    """A misspelt one would silently have no field."""
    keys = {key for job in JOBS for step in job.steps for key in _keys(step.parts)}
    keys |= {key.replace("loads.", "loads.0.") for key in APPLIES_IF}
    # These cannot be columns of a sheet, which is where `kinds_of` looks.
    keys -= {"sweep.file", *scenarios.Scenario.model_fields}
    assert len(keys) > 100
    assert [key for key in keys if not kinds_of(key)] == []


def test_a_job_starts_with_no_numbers_and_no_verdict(page):
    for job in JOBS:
        start_job(page, job.name)
        assert "still to fill in" in answer(page)
        tables = page.evaluate(DRAFT)
        tables.get("history", {}).pop("repaired", None)  # This year
        assert not re.search(r"\d", json.dumps(tables))
        assert page.locator("#verdict .answer, [aria-invalid]").count() == 0
        assert page.locator(".step .field").first.get_attribute("data-key") == "required_life_years"


@pytest.mark.parametrize("case", [case for case in CASES if case != "corroded tie"])
def test_a_job_reaches_a_verdict_on_a_phone(page, case):
    def fits_the_width(place):
        assert page.locator("html").evaluate("(box) => box.scrollWidth - box.clientWidth") == 0

    page.set_viewport_size({"width": 360, "height": 800})
    assert do_job(page, case, fits_the_width) <= MOST_FIELDS
    assert "design life is" in answer(page)
    assert page.locator(".others").count() == 0


def test_from_a_corroded_tie_to_its_design_and_note(page):
    assert do_job(page, "corroded tie") <= MOST_FIELDS
    assert answer(page).startswith("NOT OK")
    page.click(".step:visible .run")
    page.wait_for_selector(".option")
    assert page.inner_text("#outcome .answer").startswith("OK")
    assert page.locator(".option h3").first.inner_text() == "No repair"
    assert page.locator(".option").count() == 1 + len(TYPICAL_PLIES)
    assert page.is_visible("#repair svg")
    _, _, length, width = page.locator("#repair tbody tr").first.locator("td").all_inner_texts()
    stack = page.inner_text(".option.shown > .hint")
    assert f"{width} mm wide and {length} mm long" in stack

    page.click("[data-view=note]")
    assert stack in page.frame_locator("iframe").locator(".answer").first.inner_text()
    with page.expect_download() as started:
        page.click("#save-results")
    assert started.value.suggested_filename == "Tie-L3-L4-新橋-results.zip"
    with page.expect_popup() as opened:
        page.click("#short-form")
    assert stack in opened.value.inner_text("body")

    page.click("[data-view=outcome]")
    page.click(".option.shown .use")
    page.wait_for_selector("#outcome", state="hidden")
    assert answer(page).startswith("OK")
    assert float(field(page, "member.cfrp.length_mm").input_value()) == float(length.replace(",", ""))
    assert _preview(page).verdict.status == "ok"

    page.click("[data-view=outcome]")
    page.locator(".option .use").first.click()
    page.wait_for_selector("#outcome", state="hidden")
    assert answer(page).startswith("NOT OK")


def test_forty_members_from_the_blank_sheet_to_a_note(page):
    start_job(page, "inventory")
    enter(page, {"Required life": 30})
    _next_step(page)
    _next_step(page)
    with page.expect_download() as started:
        page.click(".sheet")
    book = openpyxl.load_workbook(io.BytesIO(started.value.path().read_bytes()))
    for number in range(40):
        cells = [f"G{number}", 2000, "JSSC:F", 12, 50, 235, 30 + number / 2, 300]
        for column, cell in enumerate(cells, start=1):
            book.worksheets[0].cell(number + 2, column, cell)
    content = io.BytesIO()
    book.save(content)
    enter(page, {"Sheet of members": ("members.xlsx", content.getvalue())})
    assert "40 members" in answer(page)
    page.click("#run")
    page.wait_for_selector(".members")
    assert page.locator(".members a").count() == 40
    assert page.locator(".members a").first.inner_text() == "G39"
    with page.expect_popup() as opened:
        page.get_by_role("link", name="G7", exact=True).click()
    opened.value.wait_for_selector(".answer")
    assert "G7" in opened.value.title()

    enter(page, {"Includes the heaviest vehicles": "Yes"}, "#outcome")
    page.wait_for_selector("#outcome .outdated")
    assert page.evaluate(DRAFT)["loads"][0]["includes_heaviest"] is True


def test_a_question_is_answered_where_it_is_shown(page):
    detail = {"curve": "EN1993:71", "thickness_mm": 12, "new_steel": True}
    load = {"type": "pulses", "per_day": 100, "stress_range_mpa": 70}
    member = {"type": "plain", "steel": {"yield_mpa": 235}}
    tables = {"required_life_years": 40, "member": member, "detail": detail, "loads": [load]}
    assert open_tables(page, tables).startswith("OPEN")
    question = page.locator("[data-question=partial-factor]")
    assert "partial_factor" not in question.inner_text()
    # On the way to 1.05, "1." is an answer already, and the field must stay.
    for key in "1.05":
        question.locator("input").press_sequentially(key)
        answer(page)
    assert answer(page).startswith("OK")
    assert field(page.locator("#form"), "detail.partial_factor").input_value() == "1.05"


def test_a_choice_puts_aside_what_it_does_not_ask_for(page):
    do_job(page, "repaired crack")
    repaired = page.evaluate(DRAFT)
    enter(page, {"The crack is to be": "Left bare"})
    assert set(page.evaluate(DRAFT)) == {"required_life_years", "member", "loads"}
    assert "design life" in answer(page)
    page.reload()
    answer(page)
    enter(page, {"The crack is to be": "Repaired with CFRP"})
    assert page.evaluate(DRAFT) == repaired


def test_a_girder_in_place_of_a_tie_still_asks_for_its_design(page):
    start_job(page, "repair")
    _next_step(page)
    enter(page, {"Area of steel that remains": 2800, "The member is": "A girder"})
    tables = page.evaluate(DRAFT)
    assert (tables["member"], tables["design"]) == ({"type": "girder"}, {})
    assert page.locator('[data-key="design.covered_mm"]').count() == 0


def test_what_the_full_form_adds_shows_in_the_steps(page):
    do_job(page, "continuous girder")
    page.click("#switch-form")
    assert page.is_hidden('[data-key="design"]')
    shown = page.locator("#form [data-key]").evaluate_all(
        "(all) => all.filter((b) => !b.hidden).map((b) => b.dataset.key)"
    )
    assert "loads.0.factors" in shown
    assert "loads.0.cycles" not in shown
    page.click('[data-key="detail"] > details > summary')
    field(page, "detail.prior_damage").fill("=(1 + 2) * 0.1 - 2^2 / 40")
    page.click("#switch-form")
    assert field(page.locator(".others"), "detail.prior_damage").input_value() == "0.2"


def test_a_sum_that_is_not_whole_is_no_number(page):
    texts = ["=2*", "=(1+2", "=1 2", "=1/0", "=1,5*2", "=", "2*3"]
    read = "async (texts) => texts.map((await import('./values.js')).toNumber)"
    assert page.evaluate(read, [*texts, "＝３００×9.5", "=-2*-3"]) == [*texts, 2850, 6]


def test_an_examples_values_are_marked_until_they_are_changed(page):
    open_example(page, "tokyo")
    marked = page.locator(".of-example").count()
    assert marked > 10
    field(page, "member.steel.area_mm2").fill("5100")
    assert page.locator(".of-example").count() == marked - 1
    assert str(marked - 1) in page.inner_text("#example-values")
    field(page, "title").fill("My tie")
    with page.expect_download() as started:
        page.click("#save")
    assert started.value.suggested_filename == "My-tie.toml"
    assert tomllib.loads(started.value.path().read_text(encoding="utf-8"))["member"]["steel"]["area_mm2"] == 5100
