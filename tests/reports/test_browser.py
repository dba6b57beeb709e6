import shutil

import pytest

import reports

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
OVERFLOWING = """() => [document.documentElement, ...document.querySelectorAll(".grid")]
    .filter(box => box.scrollWidth > box.clientWidth).map(box => box.innerText.slice(0, 60))"""
CLIPPED_LABELS = """() => [...document.querySelectorAll("svg text")].filter(text => {
    const label = text.getBoundingClientRect(), figure = text.ownerSVGElement.getBoundingClientRect();
    return label.left < figure.left - 1 || label.right > figure.right + 1
        || label.top < figure.top - 2 || label.bottom > figure.bottom + 2;
}).map(text => text.textContent)"""


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


def assert_sound(browser, report, figures):
    page, errors, requests = browser.new_page(), [], []
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    # A phone, a desktop, and the text width of A4
    for media, width in (("screen", 360), ("screen", 1280), ("print", 680)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        boxes = [svg.bounding_box() for svg in page.locator("figure svg").all()]
        assert len(boxes) == figures
        assert all(box["width"] > 300 and box["height"] > 80 for box in boxes)
        assert page.evaluate(OVERFLOWING) == []
        assert page.evaluate(CLIPPED_LABELS) == []
    assert errors == []
    assert requests == [report.as_uri()]
    page.close()


def test_a_full_report(browser, full_folder):
    assert_sound(browser, full_folder / "report.html", figures=13)


def test_a_study_with_long_names_and_markup(browser, build, tmp_path):
    names = ["x" * 120, "首都高速道路の鋼桁を炭素繊維で補強した場合" * 2, '<img src="missing.png">']
    result = build.named(names).model_copy(update={"title": names[0], "warnings": names})
    assert_sound(browser, reports.write(result, tmp_path), figures=4)
