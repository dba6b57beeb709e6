import json
import tomllib
import zipfile
from datetime import date, timedelta
from math import cos, tau
from typing import get_origin

import pytest
import tomli_w

import scenarios
from reports.files import named_after
from reports.key_words import choice_label
from scenarios.examples import example_text, example_titles
from scenarios.format.dotted_keys import TAG_KEYS, flattened
from scenarios.format.models import models_in, tag_of

MARKUP = "<img src=x onerror=alert(1)>{{ 7*7 }}"
DRAFT = "() => JSON.parse(sessionStorage.getItem(location.pathname)).tables"
# Draws the form apart from the page, so that no verdict is worked out.
DRAW = """async (scenarios) => {
    const { drawTable } = await import("./fields.js");
    const { form } = await (await import("./requests.js")).ask("start");
    return scenarios.map((tables) => {
        const holder = document.createElement("div");
        holder.append(...drawTable(form, { key: "", get: () => tables, set: (changed) => (tables = changed) }));
        for (const each of holder.querySelectorAll("input:not([hidden], .naming), textarea, select:not(.kind)")) {
            if (each.matches("select") ? each.selectedIndex : each.value) (each.oninput ?? each.onchange)();
        }
        const boxes = [...holder.querySelectorAll("[data-key]:has(input, textarea, select, button)")];
        return { tables, keys: boxes.map((box) => box.dataset.key) };
    });
}"""


def field(page, key, part=".control > :is(input, textarea, select)"):
    return page.locator(f'[data-key="{key}"] > {part}').first


def answer(page):
    page.wait_for_selector("#inputs[aria-busy=false]", state="attached")
    return page.text_content("#short-verdict")


def give(chooser, name, text):
    chooser.set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def open_example(page, name):
    page.get_by_role("button", name=example_titles()[name], exact=True).click()
    page.wait_for_selector("#start", state="hidden")
    return answer(page)


def open_tables(page, tables):
    give(page.locator("#open input"), "mine.toml", tomli_w.dumps(tables))
    page.wait_for_selector("#start", state="hidden")
    return answer(page)


def download(page, button, folder):
    with page.expect_download() as started:
        page.click(button)
    with zipfile.ZipFile(started.value.path()) as archive:
        archive.extractall(folder)
    return started.value.suggested_filename


def weather():
    days = [(date(2021, 1, 1) + timedelta(day), 15 - 11 * cos(tau * day / 365) + day % 5) for day in range(730)]
    return "date,tmax_c,tmin_c\n" + "".join(f"{day},{mean + 5:.1f},{mean - 4:.1f}\n" for day, mean in days)


def test_from_an_example_to_saved_results(app, page, command, tmp_path):
    first = open_example(page, "tokyo")
    preview = scenarios.preview(scenarios.load_example("tokyo"))
    assert f"{preview.verdict.design_life_years:#.3g} years" in first
    assert first in page.locator("#verdict .answer").text_content()
    assert page.locator("#verdict figure svg").first.is_visible()
    assert page.locator("#verdict .use").count() == len(preview.checks)

    field(page, "loads.0.per_day").fill("3000")
    assert answer(page) != first

    field(page, "member.steel.area_mm2").fill("-5")
    field(page, "loads.1.per_day").fill("1,500")
    answer(page)
    assert "more than 0 mm²" in field(page, "member.steel.area_mm2", ".error").inner_text()
    assert "give a number, without commas" in field(page, "loads.1.per_day", ".error").inner_text()
    assert page.is_hidden("#verdict .answer")
    field(page, "member.steel.area_mm2").fill("６０００")
    field(page, "loads.1.per_day").fill("10")

    give(field(page, "climate.file", ".control input"), "気温 1.csv", weather())
    page.wait_for_selector(".drop .name")
    with_weather = answer(page)
    assert "2021-01-01 to 2022-12-31, with 730 usable days" in field(page, "climate.file", ".read").inner_text()

    field(page, "monte_carlo.lives").fill("100000")
    page.reload()
    assert answer(page) == with_weather
    assert field(page, "monte_carlo.lives").input_value() == "100000"

    page.click("#run")
    page.wait_for_selector("#confirm")
    assert "will take about" in page.inner_text("#running")
    page.reload()
    page.click("#confirm")
    page.wait_for_selector("progress[value]")
    (process,) = app.children()
    page.click("#cancel")
    page.wait_for_selector("#run")
    assert not process.is_running()

    field(page, "monte_carlo.lives").fill("4")
    field(page, "monte_carlo.years").fill("5")
    previewed = answer(page)
    page.click("#run")
    assert previewed in page.frame_locator("iframe").locator(".answer").inner_text()
    assert download(page, "#save-results", tmp_path / "all") == named_after(example_titles()["tokyo"], "-results.zip")
    assert download(page, "#save", tmp_path / "saved") == named_after(example_titles()["tokyo"], ".zip")
    on_the_page = json.loads((tmp_path / "all/results/results.json").read_text(encoding="utf-8"))
    for saved in ("saved/scenario.toml", "all/results/scenario.toml"):
        again = command("run", saved, "--json").json
        assert all(again[key] == on_the_page[key] for key in ("verdict", "checks", "monte_carlo", "superposition"))

    page.click("[data-view=inputs]")
    field(page, "loads.0.per_day").fill("2000")
    answer(page)
    page.click("[data-view=note]")
    page.wait_for_selector("#outdated")


def test_a_duplicated_tab_starts_from_a_copy_and_then_goes_its_own_way(page, tables):
    def give_counts(tab, count):
        with tab.expect_response("**/preview"):
            give(field(tab, "loads.0.file", ".control input"), "ranges.csv", f"range_mpa,count\n65,{count}\n")
        return answer(tab)

    del tables["loads"][0]["ranges_mpa"]
    open_tables(page, tables)
    first = give_counts(page, 1000)
    # Like a duplicate, a tab that is opened this way inherits the session's storage.
    with page.expect_popup() as opened:
        page.evaluate("window.open(location.href)")
    assert answer(opened.value) == first
    assert give_counts(opened.value, 100) != first
    page.reload()
    assert answer(page) == first


def test_tables_lists_and_distributions_are_edited(page, tables):
    open_tables(page, tables)
    page.click('[data-key="loads"] > .add')
    field(page, "loads.1.stress_in").select_option("Bare")
    field(page, "loads.1.per_day").fill("20")
    field(page, "loads.1.stress_range_mpa").fill("40")
    field(page, "loads.1.stress_range_mpa", ".control > .kind").select_option("Lognormal")
    field(page, "loads.1.stress_range_mpa.cov").fill("0.2")
    field(page, "loads.0.ranges_mpa").fill("30\t100\n50, 10\n")
    field(page, "climate.warming", "button").click()
    field(page, "climate.warming.preset").select_option(choice_label("preset", "jma-2c"))
    field(page, "monte_carlo", "header > button").click()
    field(page, "sweep", "button").click()
    field(page, "sweep", ".add").click()
    page.fill(".naming", "detail.curve")
    page.press(".naming", "Tab")
    field(page, "sweep.detail.curve").fill("JSSC:E, JSSC:F")
    field(page, "climate", "header > button").click()
    field(page, "climate", "button").click()
    for kind in ("Girder", "Tie"):
        field(page, "member", "header > .kind").select_option(kind)
    lognormal = {"distribution": "lognormal", "mean": 40, "cov": 0.2}
    del tables["monte_carlo"]
    tables["loads"][0]["ranges_mpa"] = [[30, 100], [50, 10]]
    tables["loads"].append({"type": "pulses", "stress_in": "bare", "per_day": 20, "stress_range_mpa": lognormal})
    tables["climate"]["warming"] = {"preset": "jma-2c"}
    assert page.evaluate(DRAFT) == tables | {"sweep": {"detail.curve": ["JSSC:E", "JSSC:F"]}}
    answer(page)
    assert "inputs as written" in page.inner_text("#scope")

    field(page, "loads.0", "header > button").click()
    assert page.evaluate(DRAFT)["loads"] == tables["loads"][1:]
    assert field(page, "loads.0.per_day").input_value() == "20"
    field(page, "inspections", "button").click()
    field(page, "inspections.0.year").fill("3")
    assert page.evaluate(DRAFT)["inspections"] == [{"year": 3}]


def test_a_decimal_comma_and_an_unknown_key_are_shown_where_they_are(page, tables):
    tables["member"]["stifness"] = 1
    open_tables(page, tables)
    field(page, "loads.0.ranges_mpa").fill("30,5")
    answer(page)
    assert '"30,5"' in field(page, "loads.0.ranges_mpa", ".error").inner_text()
    assert "Unknown key" in field(page, "member.stifness", ".error").inner_text()
    field(page, "member.stifness", ".control > button").click()
    field(page, "loads.0.ranges_mpa").fill("30.5 5")
    assert "design life" in answer(page)


def test_a_dropped_load_file_shows_what_was_read(page, tables):
    del tables["loads"][0]["ranges_mpa"]
    open_tables(page, tables)
    dropped = page.evaluate_handle("""() => {
        const data = new DataTransfer();
        data.items.add(new File(["range_mpa,count\\n65,110\\n"], "counts.csv"));
        return data;
    }""")
    field(page, "loads.0.file", ".control > .drop").dispatch_event("drop", {"dataTransfer": dropped})
    page.wait_for_selector(".drop .name")
    assert "design life" in answer(page)
    assert "range_mpa" in field(page, "loads.0.file", ".read").inner_text()


def test_user_text_stays_text(page, tables):
    tables["title"] = tables["loads"][0]["name"] = MARKUP
    tables["loads"].append({"type": "history", "name": MARKUP, "stress_in": "bare", "values": [0, 9], "per_day": 1})
    assert "design life" in open_tables(page, tables)
    assert page.locator("img").count() == 0
    field(page, "member.stiffness_ratio").fill(MARKUP)
    answer(page)
    assert MARKUP in page.inner_text("#faults")
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("width", [360, 1280])
def test_nothing_overflows(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    open_example(page, "girder")
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    for box in ("html", "#panel"):
        assert page.locator(box).evaluate("(box) => box.scrollWidth - box.clientWidth") == 0


def test_every_example_passes_through_the_form_unchanged(app, page):
    opened = [app.client.post(f"examples/{name}").json()["tables"] for name in example_titles()]
    for name, drawn in zip(example_titles(), page.evaluate(DRAW, opened), strict=True):
        written = tomllib.loads(example_text(name))
        written |= {key: dict(flattened(written[key])) for key in ("sweep", "uncertainty") if key in written}
        assert drawn["tables"] == written, name


def _each_table(model, key):
    """Each model's dotted keys, with the least tables that bring it into the form."""
    tags = {name: tag_of(model) for name in TAG_KEYS if name in model.model_fields and tag_of(model)}
    yield tags, {f"{key}.{name}".lstrip(".") for name in model.model_fields if name not in tags}
    for name, own in model.model_fields.items():
        is_named = get_origin(own.annotation) is dict
        is_list = not is_named and "tuple[" in str(own.annotation)
        for inner in dict.fromkeys(models_in(own.annotation)):
            for table, keys in _each_table(inner, f"{key}.{name}{'.0' if is_list or is_named else ''}"):
                yield tags | {name: [table] if is_list else {"0": table} if is_named else table}, keys


def test_every_key_of_every_model_has_a_field(page):
    tables, wanted = zip(*_each_table(scenarios.Scenario, ""), strict=True)
    assert sum(map(len, wanted)) > 500
    for keys, drawn in zip(wanted, page.evaluate(DRAW, tables), strict=True):
        assert keys <= set(drawn["keys"])
