import errno
import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from climate_data import read_temperature
from climate_data.readers.options import ReadOptions
from climate_data.sites import load_site
from scenarios.cli.climate import app
from scenarios.cli.climate_flags import READING_FLAGS
from tests.facts import marked_language, refused, unmarked_english


def climate(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    path = tmp_path_factory.mktemp("climate") / "days.csv"
    climate("generate", "--site", "tokyo", "--years", 5, "--seed", 3, "--out", path)
    return path


def test_every_reading_option_has_a_flag():
    assert READING_FLAGS.keys() == ReadOptions.model_fields.keys()


def test_help_needs_no_heavy_import():
    code = "import sys, scenarios.cli.climate; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_show_prints_json_alone_and_notes_elsewhere(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("date,a,b\n2020-01-01,50,32\n2020-01-02,68,41\n2020-01-03,90,80\n", encoding="utf-8")
    flags = ["--unit", "F", "--max-column", "a", "--min-column", "b", "--end", "2020-01-02"]
    result = climate("show", path, *flags, "--json")
    shown = json.loads(result.stdout)
    assert [shown[key] for key in ("resolution", "days", "max_c", "min_c", "mean_daily_range_c")] == [
        "daily",
        2,
        20,
        0,
        12.5,
    ]
    assert "does not cover a whole year" in result.stderr
    assert "Mean daily range   12.50 C" in climate("show", path, *flags).stdout


def test_show_draws_a_figure(generated, tmp_path):
    climate("show", generated, "--figure", tmp_path / "a.svg")
    assert "<svg" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_generated_days_read_back_and_follow_the_seed(generated, tmp_path):
    assert generated.read_text(encoding="utf-8").startswith("date,tmax_c,tmin_c\n2001-01-01,")
    assert read_temperature(generated).daily["tmax_c"].count() == 5 * 365
    for seed in (3, 4):
        climate("generate", "--site", "tokyo", "--years", 5, "--seed", seed, "--out", tmp_path / "b.csv")
        assert ((tmp_path / "b.csv").read_bytes() == generated.read_bytes()) == (seed == 3)


def test_generated_tokyo_has_no_station_move(tmp_path):
    climate("generate", "--site", "tokyo", "--years", 20, "--out", tmp_path / "tokyo.csv")
    assert climate("show", tmp_path / "tokyo.csv").stderr == ""


def test_a_fitted_site_generates_what_its_record_does(generated, tmp_path):
    site, by_site, by_file = (tmp_path / name for name in ("site.json", "a.csv", "b.csv"))
    result = climate("fit", generated, "--name", "Bridge", "--start", 2002, "--out", site)
    assert (load_site(site).name, load_site(site).years) == ("Bridge", 4)
    assert "only 4 whole years" in result.stderr
    climate("generate", "--site", site, "--years", 2, "--out", by_site)
    climate("generate", generated, "--start", 2002, "--years", 2, "--out", by_file)
    assert by_site.read_bytes() == by_file.read_bytes()


def test_refusals_write_nothing(generated, tmp_path):
    before, out = generated.read_bytes(), tmp_path / "out.csv"
    for arguments, cause in [
        (["generate", "--out", out], "climate-command.site-or-files"),
        (["generate", generated, "--site", "tokyo", "--out", out], "climate-command.site-or-files"),
        (["generate", "--site", "tokyo", "--unit", "F", "--out", out], "climate-command.flag-needs-files"),
        (["generate", "--site", "tokyo", "--years", 0, "--out", out], "site.bad-years"),
        (["generate", generated, "--out", generated], "climate-command.target-is-input"),
        (["fit", generated, "--out", tmp_path], "climate-command.target-is-folder"),
        (["fit", generated, "--end", "2001-06-30", "--out", out], "record.no-whole-year"),
    ]:
        with refused(cause):
            climate(*arguments)
    assert generated.read_bytes() == before
    assert not out.exists()


def test_sites_are_listed_and_found_by_name_or_place():
    def names(*arguments):
        return [row["name"] for row in json.loads(climate("sites", "--json", *arguments).stdout)]

    assert len(names()) == 155
    assert names("新潟") == names("nigata")[:1] == ["niigata"]
    assert names("--latitude-deg", 34.7, "--longitude-deg", 135.2)[:2] == ["kobe", "osaka"]
    assert "稚内" in climate("sites").stdout
    with refused("climate-command.no-such-site"):
        climate("sites", "xyz")


def test_the_commands_print_no_english_in_another_language(generated, tmp_path):
    own_words = [tmp_path, "kobe"]
    with marked_language():
        results = [
            climate("show", generated, "--end", "2001-06-30"),
            climate("fit", generated, "--name", "橋", "--out", tmp_path / "site.json"),
            climate("generate", "--site", tmp_path / "site.json", "--years", 1, "--out", tmp_path / "a.csv"),
            climate("sites", "神戸", "--latitude-deg", 34.7, "--longitude-deg", 135.2),
        ]
    assert [unmarked_english(result.output, own_words) for result in results] == [[]] * len(results)


def test_a_full_disk_names_the_folder(tmp_path, monkeypatch):
    def fill_disk(path, content):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("reports.files.write_atomically", fill_disk)
    with refused("climate-command.disk-full", folder=str(tmp_path)):
        climate("generate", "--site", "tokyo", "--years", 1, "--out", tmp_path / "a.csv")
