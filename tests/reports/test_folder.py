import json
from pathlib import Path

import pytest

from reports import ReportError, check_folder
from reports.files import write_atomically
from reports.folder import MANIFEST, publish
from tests.facts import refused

FIRST = {"report.html": b"1", "results.xlsx": b"1", "lives.csv": b"1", "figures/figure-01-a.svg": b"1"}
SECOND = {"report.html": b"2", "scenario.toml": b"2", "results.xlsx": b"2"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_stale_files_go_and_the_users_stay(tmp_path):
    publish(tmp_path, FIRST)
    others = {"notes.csv": b"mine", "figures/photo.png": b"mine", "points/0.nc": b"saved"}
    for name, data in others.items():
        write_atomically(tmp_path / name, data)
    publish(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | others


@pytest.mark.parametrize(("earlier", "id"), [({}, "results.file-not-ours"), (SECOND, "results.file-changed")])
def test_a_users_own_or_edited_file_is_refused_early_and_late(tmp_path, earlier, id):
    publish(tmp_path, earlier)
    (tmp_path / "scenario.toml").write_bytes(b"mine")
    with refused(id, ReportError, path=str(tmp_path / "scenario.toml")) as early:
        check_folder(tmp_path)
    with pytest.raises(ReportError) as late:
        publish(tmp_path, SECOND)
    assert str(early.value) == str(late.value)
    assert contents(tmp_path) == earlier | {"scenario.toml": b"mine"}


def test_an_edited_figure_is_kept_when_stale_and_refused_when_in_the_way(tmp_path):
    publish(tmp_path, FIRST)
    (tmp_path / "figures/figure-01-a.svg").write_bytes(b"retouched")
    with refused("results.file-changed", ReportError, path=str(tmp_path / "figures/figure-01-a.svg")):
        check_folder(tmp_path, figures="svg")
    publish(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"figures/figure-01-a.svg": b"retouched"}


@pytest.mark.parametrize("failure", [PermissionError(13, "In use"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing_move", range(1, len(FIRST) + len(SECOND) + 2))
def test_a_failure_at_any_step_leaves_the_earlier_results(tmp_path, monkeypatch, failing_move, failure):
    publish(tmp_path, FIRST)
    replace, moves = Path.replace, []

    def unreliable(source, target):
        moves.append(source)
        if len(moves) == failing_move:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises((ReportError, KeyboardInterrupt)) as raised:
        publish(tmp_path, SECOND)
    assert isinstance(failure, KeyboardInterrupt) or "open in Excel" in str(raised.value)
    assert contents(tmp_path) == FIRST
    publish(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND


def test_a_manifest_cannot_reach_outside_its_folder(tmp_path):
    folder = tmp_path / "out"
    publish(folder, {"report.html": b"1"})
    (tmp_path / "mine.txt").write_bytes(b"1")
    manifest = json.loads((folder / MANIFEST).read_bytes())
    manifest["files"]["../mine.txt"] = manifest["files"]["report.html"]
    (folder / MANIFEST).write_bytes(json.dumps(manifest).encode())
    publish(folder, SECOND)
    assert (tmp_path / "mine.txt").exists()


@pytest.mark.parametrize(
    ("text", "id"),
    [
        (b"{", "results.manifest-damaged"),
        (b"[]", "results.manifest-damaged"),
        (b'{"format": 2}', "results.newer-folder"),
    ],
)
def test_an_unreadable_manifest_is_refused(tmp_path, text, id):
    (tmp_path / MANIFEST).write_bytes(text)
    with refused(id, ReportError):
        check_folder(tmp_path)


def test_checking_makes_nothing_and_refuses_a_file_as_folder(tmp_path):
    check_folder(tmp_path / "new" / "out")
    assert not any(tmp_path.iterdir())
    (tmp_path / "new").write_bytes(b"")
    with refused("results.folder-is-a-file", ReportError, path=str(tmp_path / "new")):
        check_folder(tmp_path / "new" / "out")
