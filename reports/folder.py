"""The results folder: which files in it are ours, and replacing them all together."""

import hashlib
import json
import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO

from reports.errors import ReportError
from reports.files import naming_failures, write_atomically
from simulate.facts.messages import Message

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
# Ends the name of the short form, which starts with the title
SHORT_FORM = "-short.html"
_FIGURE_PATTERN = "figure-[0-9][0-9]-*"
_INSIDE_FOLDER = re.compile(rf"({FIGURES}/)?\w[\w.-]*")

# File name -> the digests of what we wrote there: two while a write is under way.
Manifest = dict[str, list[str]]
# A file's bytes, or what writes them
Content = bytes | Callable[[IO[bytes]], None]


def check_folder(folder: str | os.PathLike[str], *, figures: str | None = None) -> None:
    """Raise the ReportError that `write` would raise for this folder. Changes nothing."""
    folder = Path(folder)
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise ReportError(
                Message(
                    "results.folder-is-a-file",
                    "{path} is a file, not a folder; choose another folder for the results",
                    path=nearest,
                )
            )
        if not os.access(nearest, os.W_OK):
            raise ReportError(
                Message("results.read-only", "{path} is read-only; choose another folder for the results", path=nearest)
            )
        manifest = _read_manifest(folder)
        names = [*_FILE_NAMES, *(name for name in manifest if name.endswith(SHORT_FORM))]
        if figures:
            if os.path.lexists(folder / FIGURES) and not (folder / FIGURES).is_dir():
                raise _not_ours(folder / FIGURES)
            saved_figures = (folder / FIGURES).glob(f"{_FIGURE_PATTERN}.{figures}")
            names += [f"{FIGURES}/{path.name}" for path in saved_figures]
        _refuse_what_is_not_ours(folder, names, manifest)
    except StopIteration:
        cause = Message(
            "results.no-drive", "{folder} is on a drive that does not exist; choose another folder", folder=folder
        )
        raise ReportError(cause) from None
    except OSError as error:
        raise _cannot_write(folder, error) from error


def publish(folder: Path, files: Mapping[str, Content]) -> None:
    """Put `files` in place of the last run's. On any failure the last run's stay as they were."""
    try:
        earlier = _read_manifest(folder)
        _refuse_what_is_not_ours(folder, files, earlier)
        ours = [name for name in earlier if _is_ours(folder, name, earlier)]
        _write_manifest(folder, _swap(folder, {name: earlier[name] for name in ours}, files))
    except OSError as error:
        raise _cannot_write(folder, error) from error
    if any(name.startswith(f"{FIGURES}/") for name in ours):
        with suppress(OSError):  # It stays unless it is empty.
            (folder / FIGURES).rmdir()


def _swap(folder: Path, old: Manifest, files: Mapping[str, Content]) -> Manifest:
    """Write `files` aside, move them in and the `old` ones out, and return the digests of the new ones."""
    staging = folder / f".writing-{uuid.uuid4().hex[:8]}"
    staging.mkdir(parents=True)
    moves = [(folder / name, staging / f"old-{index}") for index, name in enumerate(old)]
    written = {}
    try:
        for index, (name, data) in enumerate(files.items()):
            with naming_failures(folder / name), (staging / f"new-{index}").open("wb") as file:
                if isinstance(data, bytes):
                    file.write(data)
                else:
                    data(file)
            written[name] = [_digest(staging / f"new-{index}")]
            (folder / name).parent.mkdir(exist_ok=True)
            moves.append((staging / f"new-{index}", folder / name))
        # Should the process be killed during the moves, old and new files are both still known as ours.
        _write_manifest(folder, {name: old.get(name, []) + written.get(name, []) for name in [*old, *written]})
        _move_all_or_none(moves)
    except BaseException:
        # If even moving back failed, the staging folder holds the only copy of earlier results.
        if not any(staging.glob("old-*")):
            shutil.rmtree(staging, ignore_errors=True)
        raise
    shutil.rmtree(staging, ignore_errors=True)
    return written


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    """Rename each source to its target. If one fails, move back those that were done."""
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
    """Raise ReportError if one of these files exists and is not as we wrote it, or OSError if it is locked."""
    for name in names:
        path = folder / name
        if not os.path.lexists(path):
            continue
        if _is_ours(folder, name, manifest):
            path.open("r+b").close()  # Fails on Windows while Excel holds the file.
        elif name in manifest:
            raise ReportError(
                Message(
                    "results.file-changed",
                    "{path} was changed after thermofatigue wrote it, and would be lost; "
                    "rename or remove it, or choose another folder for the results",
                    path=path,
                )
            )
        else:
            raise _not_ours(path)


def _is_ours(folder: Path, name: str, manifest: Manifest) -> bool:
    """Whether a file is exactly as an earlier run wrote it."""
    path = folder / name
    return name in manifest and not path.is_symlink() and path.is_file() and _digest(path) in manifest[name]


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read_manifest(folder: Path) -> Manifest:
    """What earlier runs wrote in a folder. Names that would lead out of it are left out."""
    path = folder / MANIFEST
    if not path.exists():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] <= MANIFEST_FORMAT:
            return {name: list(digests) for name, digests in stored["files"].items() if _INSIDE_FOLDER.fullmatch(name)}
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        cause = Message(
            "results.manifest-damaged", "{path} is damaged; choose another folder for the results", path=path
        )
        raise ReportError(cause) from error
    raise ReportError(
        Message(
            "results.newer-folder",
            "{folder} holds results of a newer thermofatigue; upgrade, or choose another folder",
            folder=folder,
        )
    )


def _write_manifest(folder: Path, manifest: Manifest) -> None:
    stored = {"format": MANIFEST_FORMAT, "files": manifest}
    write_atomically(folder / MANIFEST, json.dumps(stored, indent=1).encode())


def _not_ours(path: Path) -> ReportError:
    """Return the error that refuses to overwrite a file which thermofatigue did not write."""
    return ReportError(
        Message(
            "results.file-not-ours",
            "{path} was not written by thermofatigue, and would be lost; "
            "rename it, or choose another folder for the results",
            path=path,
        )
    )


def _cannot_write(folder: Path, error: OSError) -> ReportError:
    """The refusal for a failure to write, with the remedy that suits it."""
    path = error.filename or folder
    reason = error.strerror or error
    if isinstance(error, PermissionError):
        return ReportError(
            Message(
                "results.no-permission",
                "Cannot write {path} ({reason}); if it is open in Excel or another program, close it; "
                "or choose another folder",
                path=path,
                reason=reason,
            )
        )
    return ReportError(
        Message(
            "results.cannot-write",
            "Cannot write {path} ({reason}); choose another folder, or free some space",
            path=path,
            reason=reason,
        )
    )
