"""A gauge record on the page: in several files, and drawn as it was read."""

from pathlib import Path

from tests.scenarios.app.test_page import answer, field, open_tables

SPIKED = Path(__file__).parents[1] / "faults" / "files" / "d2_spike.csv"


def test_a_record_in_two_files_is_drawn_with_its_spike(app, page):
    load = {"type": "history", "stress_in": "bare", "file": "day*.csv", "modulus_mpa": 200_000}
    open_tables(page, {"member": {"type": "plain"}, "detail": {"curve": "JSSC:F"}, "loads": [load]})
    heading, *rows = SPIKED.read_text().splitlines()
    uploads = [
        {"name": name, "mimeType": "text/plain", "buffer": "\n".join([heading, *part]).encode()}
        for name, part in (("day1.csv", rows[:600]), ("day2.csv", rows[600:]))
    ]
    page.locator('[data-key="loads.0.file"] input[type=file]').first.set_input_files(uploads)
    page.wait_for_selector(".read figure svg", state="attached")
    answer(page)
    shown = field(page, "loads.0.file", ".read").text_content()
    assert all(words in shown for words in ("Spike", "Reading (microstrain)", "2 minutes", "2 files"))
