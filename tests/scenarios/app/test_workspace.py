import io
import json
import threading
import time
import unicodedata
import zipfile

import pytest
import tomli_w

import scenarios
from scenarios.app.workspace import Workspace

HISTOGRAM = "range_mpa,count\n65,{}\n"


def _with_file(tables, name):
    return tables | {"loads": [{"type": "histogram", "stress_in": "bare", "file": name}]}


def _extract(app, what, folder):
    with zipfile.ZipFile(io.BytesIO(app.client.get(f"downloads/{what}").content)) as archive:
        archive.extractall(folder)


def test_a_preview_has_the_verdict_of_the_run(tables):
    scenario = scenarios.from_dict(tables | {"sweep": {"member.stiffness_ratio": [0.1]}})
    quick, full = scenarios.preview(scenario), scenarios.run(scenario)
    assert quick.verdict.design_life_years > 0
    assert (quick.verdict, quick.checks, quick.steel) == (full.verdict, full.checks, full.steel)
    assert (quick.monte_carlo, quick.study) == (None, None)


def test_a_preview_reads_a_file_again_once_it_has_changed(tmp_path, tables):
    path, plain = tmp_path / "ranges.csv", {"member": {"type": "plain"}}
    scenario, lives = scenarios.from_dict(_with_file(tables, path) | plain), []
    for count in (100, 1000):
        path.write_text(HISTOGRAM.format(count))
        lives.append(scenarios.preview(scenario).verdict.design_life_years)
    assert lives == pytest.approx([2e6 * (50 / 65) ** 3 / 365 / count for count in (100, 1000)], rel=0.01)


def test_a_file_given_again_replaces_the_old_one(app, tables):
    answers = []
    for count in (100, 200):
        app.upload("ranges.csv", HISTOGRAM.format(count))
        answers.append(app.post("preview", _with_file(tables, "ranges.csv")))
    assert answers[0]["answer"] != answers[1]["answer"]
    assert "range_mpa" in answers[1]["read"]["loads.0.file"]


def test_a_file_does_not_replace_its_namesake_in_another_input(app, tables):
    app.upload("data.csv", HISTOGRAM.format(100))
    before = app.post("preview", _with_file(tables, "data.csv"))["answer"]
    assert app.upload("data.csv", HISTOGRAM.format(100), "loads.1.file").json() == {"name": "data.csv"}
    assert app.upload("data.csv", HISTOGRAM.format(900), "loads.1.file").json() == {"name": "data-2.csv"}
    assert app.post("preview", _with_file(tables, "data.csv"))["answer"] == before
    assert app.upload("data.csv", HISTOGRAM.format(900), "loads.0.file").json() == {"name": "data.csv"}


@pytest.mark.parametrize("named", ["NFC", "NFD"])
@pytest.mark.parametrize("uploaded", ["NFC", "NFD"])
def test_a_name_matches_in_either_form_of_unicode(app, tables, tmp_path, named, uploaded):
    tab = app.new_tab()
    name = f"ゲージé{named}{uploaded}.csv"
    tables = _with_file(tables, unicodedata.normalize(named, name))
    answers = []
    for count in (100, 200):
        tab.upload(unicodedata.normalize(uploaded, name), HISTOGRAM.format(count))
        answers.append(tab.post("preview", tables)["answer"])
    assert answers[0] != answers[1]
    tab.upload(unicodedata.normalize(uploaded, name), HISTOGRAM.format(900), "loads.1.file")
    assert tab.post("preview", tables)["answer"] == answers[1]
    tab.post("save", tables)
    _extract(tab, "scenario", tmp_path)
    assert (tmp_path / tables["loads"][0]["file"]).read_text() == HISTOGRAM.format(200)


def test_each_tab_has_its_own_files_run_and_note(app, tables, tmp_path):
    tables = _with_file(tables, "ranges.csv") | {"member": {"type": "plain"}, "monte_carlo": {"lives": 2, "years": 1}}
    tabs = {1000: app.new_tab(), 100: app.new_tab()}
    for count, tab in tabs.items():
        tab.upload("ranges.csv", HISTOGRAM.format(count))
    for count, tab in tabs.items():
        assert tab.client.get("run").json() == {}
        assert tab.run(tables | {"title": f"Bridge {count}."}).get("finished")
    for count, tab in tabs.items():
        _extract(tab, "results", tmp_path)
        results = json.loads((tmp_path / "results/results.json").read_bytes())
        assert results["verdict"]["design_life_years"] == pytest.approx(2e6 * (50 / 65) ** 3 / 365 / count, rel=0.01)
        assert f"Bridge {count}." in tab.client.get("note").text


def test_faults_carry_their_keys_and_no_folder(app, tables):
    app.upload("words.csv", "no,numbers\nin,here\n")
    for change, key in (
        ({"climate": {"file": "words.csv"}}, "climate"),
        (_with_file({}, "words.csv"), "loads.0"),
        ({"detail": {"curve": "JSSC:G", "location": "nowhere"}}, "detail.location"),
        ({"detail": {}}, "detail.curve"),
        ({"member": {"type": "axial", "stiffness_ratio": True}}, "member.stiffness_ratio"),
        ({"sweep": {"file": "words.csv"}}, "sweep.file"),
    ):
        (fault,) = app.post("preview", tables | change)["faults"]
        assert fault["key"] == key
        assert str(app.temporary) not in fault["text"]
    (fault,) = app.run(tables | {"sweep": {"member.stiffness_ratio": [-1]}})["faults"]
    assert fault["key"] == "sweep"
    assert app.client.get("downloads/results").status_code == 404


def test_of_the_previews_that_wait_only_the_newest_is_worked_out(tmp_path, tables):
    workspace, answers, threads = Workspace(tmp_path / "tab", threading.Lock()), {}, []

    def ask(own):
        answers[own["title"]] = workspace.preview(own)

    with workspace._previewing:
        for title in "abc":
            threads.append(threading.Thread(target=ask, args=(own := tables | {"title": title},)))
            threads[-1].start()
            while workspace._newest_preview is not own:
                time.sleep(0.01)
    for thread in threads:
        thread.join()
    assert [title for title, answer in answers.items() if "answer" in answer] == ["c"]


def test_a_scenario_on_the_command_line_brings_its_files_and_those_of_its_sheet(start_app, command, tmp_path, tables):
    files = {
        "shared.csv": HISTOGRAM.format(50),
        "lists/members.csv": "name,loads.0.file\nA,\nB,shared.csv\n",
        "lists/shared.csv": HISTOGRAM.format(500),
        "job/unnamed.csv": HISTOGRAM.format(5),
        "job/job.toml": tomli_w.dumps(
            _with_file(tables, "../shared.csv") | {"sweep": {"file": "../lists/members.csv"}}
        ),
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    app = start_app(tmp_path / "job/job.toml")
    opened = app.client.get("start").json()["tables"]
    assert "2 members" in app.post("preview", opened)["scope"]
    assert app.post("preview", _with_file(tables, "unnamed.csv"))["faults"][0]["id"] == "page.file-not-given"
    assert app.run(opened).get("finished")
    _extract(app, "results", tmp_path / "all")
    app.end()

    found = [json.loads((tmp_path / "all/results/results.json").read_text(encoding="utf-8"))]
    found += [command("run", path, "--json").json for path in ("job/job.toml", "all/scenario.toml")]
    on_the_page, original, saved = ([point["monte_carlo"] for point in each["study"]] for each in found)
    assert on_the_page == original == saved
    assert saved[0] != saved[1]
    assert all((tmp_path / name).read_text() == text for name, text in files.items())


def test_dates_and_long_seeds_survive_the_browser(app):
    text = "climate.start = 2020-01-02\nmonte_carlo.seed = 9007199254740993\ndetail.prior_damage = nan"
    assert app.client.post("scenario", content=text).json()["tables"] == {
        "climate": {"start": "2020-01-02"},
        "monte_carlo": {"seed": "9007199254740993"},
        "detail": {"prior_damage": "NaN"},
    }
