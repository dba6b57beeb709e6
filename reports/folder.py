"""The results folder: which files in it are ours, and replacing them all together."""

import hashlib
import json
import os
import re
import shutil
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from reports.errors import ReportError
from reports.files import write_atomically

MANIFEST = ".thermofatigue-files.json"
MANIFEST_FORMAT = 1
FIGURES = "figures"
TABLE_NAMES = (
    "summary",
    "checks",
    "study",
    "solve_trials",
    "inputs",
    "member",
    "member_charts",
    "load_summary",
    "thermal_cycles",
    "damage_spectrum",
    "by_year",
    "life_distribution",
    "sensitivity",
    "lives",
)
_FILE_NAMES = (
    *("report.html", "results.json", "results.nc", "results.xlsx", "scenario.toml"),
    *(f"{name}.csv" for name in TABLE_NAMES),
)
_FIGURE_PATTERN = "figure-[0-9][0-9]-*"
_INSIDE_FOLDER = re.compile(rf"({FIGURES}/)?\w[\w.-]*")

# File name -> the digests of what we wrote there: two while a write is under way.
Manifest = dict[str, list[str]]


def check_folder(folder: str | os.PathLike[str], *, figures: str | None = None) -> None:
    """Raise the ReportError that `write` would raise for this folder. Changes nothing."""
    folder = Path(folder)
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise ReportError(f"{nearest} is a file, not a folder; choose another folder for the results")
        if not os.access(nearest, os.W_OK):
            raise ReportError(f"{nearest} is read-only; choose another folder for the results")
        names = list(_FILE_NAMES)
        if figures:
            if os.path.lexists(folder / FIGURES) and not (folder / FIGURES).is_dir():
                raise _not_ours(folder / FIGURES)
            found = (folder / FIGURES).glob(f"{_FIGURE_PATTERN}.{figures}")
            names += [f"{FIGURES}/{path.name}" for path in found]
        _refuse_what_is_not_ours(folder, names, _read_manifest(folder))
    except StopIteration:
        raise ReportError(f"{folder} is on a drive that does not exist; choose another folder") from None
    except OSError as error:
        raise _cannot_write(folder, error) from error


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put `files` in place of the last run's. On any failure the last run's stay as they were."""
    try:
        earlier = _read_manifest(folder)
        _refuse_what_is_not_ours(folder, files, earlier)
        ours = [name for name in earlier if _is_ours(folder, name, earlier)]
        written = {name: [hashlib.sha256(data).hexdigest()] for name, data in files.items()}
        # Should the process be killed during the swap, old and new files are both still known as ours.
        both = {name: earlier.get(name, []) + written.get(name, []) for name in [*ours, *written]}
        _write_manifest(folder, both)
        _swap(folder, ours, files)
        _write_manifest(folder, written)
    except OSError as error:
        raise _cannot_write(folder, error) from error
    if any(name.startswith(f"{FIGURES}/") for name in ours):
        with suppress(OSError):  # It stays unless it is empty.
            (folder / FIGURES).rmdir()


def _swap(folder: Path, old_names: list[str], files: Mapping[str, bytes]) -> None:
    staging = folder / f".writing-{uuid.uuid4().hex[:8]}"
    staging.mkdir()
    moves = [(folder / name, staging / f"old-{index}") for index, name in enumerate(old_names)]
    try:
        for index, (name, data) in enumerate(files.items()):
            (staging / f"new-{index}").write_bytes(data)
            (folder / name).parent.mkdir(exist_ok=True)
            moves.append((staging / f"new-{index}", folder / name))
        _move_all_or_none(moves)
    except BaseException:
        # If even moving back failed, the staging folder holds the only copy of earlier results.
        if not any(staging.glob("old-*")):
            shutil.rmtree(staging, ignore_errors=True)
        raise
    shutil.rmtree(staging, ignore_errors=True)


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise


def _refuse_what_is_not_ours(folder: Path, names: Iterable[str], manifest: Manifest) -> None:
    for name in names:
        path = folder / name
        if not os.path.lexists(path):
            continue
        if _is_ours(folder, name, manifest):
            path.open("r+b").close()  # Fails on Windows while Excel holds the file.
        elif name in manifest:
            raise ReportError(
                f"{path} was changed after thermofatigue wrote it, and would be lost; "
                "rename or remove it, or choose another folder for the results"
            )
        else:
            raise _not_ours(path)


def _is_ours(folder: Path, name: str, manifest: Manifest) -> bool:
    path = folder / name
    if name not in manifest or path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() in manifest[name]


def _read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    if not path.exists():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] <= MANIFEST_FORMAT:
            return {name: list(digests) for name, digests in stored["files"].items() if _INSIDE_FOLDER.fullmatch(name)}
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise ReportError(f"{path} is damaged; choose another folder for the results") from error
    raise ReportError(f"{folder} holds results of a newer thermofatigue; upgrade, or choose another folder")


def _write_manifest(folder: Path, manifest: Manifest) -> None:
    stored = {"format": MANIFEST_FORMAT, "files": manifest}
    write_atomically(folder / MANIFEST, json.dumps(stored, indent=1).encode())


def _not_ours(path: Path) -> ReportError:
    return ReportError(
        f"{path} was not written by thermofatigue, and would be lost; "
        "rename it, or choose another folder for the results"
    )


def _cannot_write(folder: Path, error: OSError) -> ReportError:
    remedy = "choose another folder, or free some space"
    if isinstance(error, PermissionError):
        remedy = "if it is open in Excel or another program, close it; or choose another folder"
    return ReportError(f"Cannot write {error.filename or folder} ({error.strerror or error}); {remedy}")
