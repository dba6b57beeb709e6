"""The files that the user has given the page. They lie in one folder, and a scenario may name no others."""

import copy
import filecmp
import re
import shutil
import threading
import unicodedata
import uuid
import zipfile
from collections.abc import AsyncIterator, Collection
from contextlib import suppress
from pathlib import Path

import tomli_w

from climate_data.tables.files import SIZE_LIMIT_BYTES
from reports.files import naming_failures
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import Tables
from scenarios.format.named_files import named_files, renamed
from scenarios.format.scenario import Scenario
from scenarios.load_files.patterns import file_names, is_pattern, matching_names
from scenarios.study.inventory.rows import row_values
from simulate.facts.messages import Message

SCENARIO_NAME = "scenario.toml"
RESULTS_NAME = "results"
_LONGEST_NAME_BYTES = 249
_SHEET = "sweep.file"
# What Windows would refuse, or take for a folder or a device
_UNUSABLE = re.compile(r'[\x00-\x1f/\\:*?"<>|]|[. ]$|^$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE)


def _copy(source: Path, target: Path) -> None:
    """Copy a file over any at `target`. A very long gauge record is linked instead, where that can be done."""
    target.parent.mkdir(parents=True, exist_ok=True)
    target.unlink(missing_ok=True)
    if source.stat().st_size > SIZE_LIMIT_BYTES:
        with suppress(OSError):
            target.hardlink_to(source.resolve())
    if not target.exists():
        shutil.copyfile(source, target)


def write_zip(folder: Path, target: Path) -> None:
    """Write all that is in or under `folder` into the zip file `target`."""
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder))


def _is_usable(name: str) -> bool:
    """Say whether every system takes this as the name of a file, and the page does not need the name itself."""
    if name.lower() in (SCENARIO_NAME, RESULTS_NAME):
        return False
    return not _UNUSABLE.search(name) and len(name.encode()) <= _LONGEST_NAME_BYTES


def _composed(name: str) -> str:
    """Return a name in composed Unicode. macOS writes "ガ" or "é" as a letter and a separate mark."""
    return unicodedata.normalize("NFC", name)


def _with_patterns_listed(tables: Tables, origin: Path) -> Tables:
    """Return a scenario's tables with each load's pattern replaced by the files that it matches from `origin`."""
    listed = copy.deepcopy(tables)
    loads = listed.get("loads")
    if not isinstance(loads, list):
        return listed
    for load in loads:
        written = load.get("file") if isinstance(load, dict) else None
        names = written if isinstance(written, list) else [written]
        if any(isinstance(name, str) and is_pattern(name, origin) for name in names):
            # A pattern that matches nothing is left for the form to show.
            with suppress(ScenarioError):
                load["file"] = file_names(tuple(map(str, names)), origin)
    return listed


class GivenFiles:
    """The data files of one tab. `names` are their paths within `folder`."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir()
        self.folder = folder
        self.names: set[str] = set()
        # Counts uploads, so that a run can tell that its files may have changed
        self.arrivals = 0
        self._respelling = threading.Lock()

    def copy_from(self, other: "GivenFiles") -> None:
        """Take a copy of every file that another tab was given."""
        for name in list(other.names):
            self._take(other.folder / name, name)

    def _is_given(self, name: str) -> bool:
        """Say whether a file was given. One given in another Unicode form of the name is copied to this name."""
        with self._respelling:
            if name in self.names:
                return True
            same_names = self._spellings_of(name)
            if not same_names:
                return False
            source = self.folder / same_names[0]
            target = self.folder / name
            # On macOS the two are one file already.
            if not (target.exists() and target.samefile(source)):
                _copy(source, target)
            self.names.add(name)
            return True

    def _spellings_of(self, name: str) -> list[str]:
        """Return the given names that differ from this one at most in their Unicode form."""
        return [given for given in list(self.names) if _composed(given) == _composed(name)]

    def _name_of_its_own(self, source: Path, name: str) -> str:
        """Return `name` for the file `source`, with a number added if a different file has that name."""
        path = Path(name)
        number = 1
        while (self.folder / name).exists() and not filecmp.cmp(source, self.folder / name, shallow=False):
            number += 1
            name = str(path.with_stem(f"{path.stem}-{number}"))
        return name

    async def receive(self, name: str, blocks: AsyncIterator[bytes], keep: Collection[str]) -> str:
        """Store an upload and return its name. Once whole, it replaces any file of that name but those to `keep`."""
        name = _composed(name)
        if not _is_usable(name):
            raise ScenarioError(
                Message(
                    "page.bad-file-name", '"{name}" cannot be used as the name of a data file; rename it', name=name
                )
            )
        partial = self.folder.with_name(uuid.uuid4().hex)
        try:
            with naming_failures(partial), partial.open("wb") as file:
                async for block in blocks:
                    file.write(block)
            # Windows takes names that differ in case for one.
            if name.casefold() in (_composed(kept).casefold() for kept in keep):
                self._is_given(name)  # Puts any namesake under this spelling, to compare with
                name = self._name_of_its_own(partial, name)
            partial.replace(self.folder / name)
        finally:
            partial.unlink(missing_ok=True)
        self.arrivals += 1
        self.names.difference_update(self._spellings_of(name))
        self.names.add(name)
        return name

    def _named_in_cells(self, tables: Tables) -> list[str]:
        """Return the files that an inventory's sheet names: from this folder, or in full if they are outside it."""
        if not any(key == _SHEET and self._is_given(name) for key, name in named_files(tables, self.folder)):
            return []
        inventory = Scenario.from_tables({"sweep": tables.get("sweep")}, SCENARIO_NAME, self.folder)
        names = [name for row in row_values(inventory) for _, name in named_files(row, self.folder)]
        return [name.removeprefix(f"{self.folder.as_posix()}/") for name in dict.fromkeys(names)]

    def _take(self, source: Path, name: str) -> None:
        """Copy a file in, and count it as given."""
        _copy(source, self.folder / name)
        self.names.add(name)

    def adopt(self, tables: Tables, origin: Path) -> Tables:
        """Copy in the files that a scenario in the folder `origin` names, and return its tables with their new names.

        A file outside `origin` goes into "folder-1", "folder-2" and so on, one for each folder that files come from.
        """
        tables = _with_patterns_listed(tables, origin)
        existing_names = [name for _, name in named_files(tables, origin) if (origin / name).is_file()]
        new_names: dict[str, str] = {}
        folder_numbers: dict[Path, int] = {}
        for name in dict.fromkeys(existing_names):
            path = Path(name)
            if not all(map(_is_usable, path.parts)):
                number = folder_numbers.setdefault(path.parent, len(folder_numbers) + 1)
                path = Path(f"folder-{number}", path.name)
            new_names[name] = path.as_posix()
            self._take(origin / name, new_names[name])
        adopted = renamed(tables, lambda _, name: new_names.get(name, name))
        # A fault in the sheet is left for the form to show.
        with suppress(ValueError):
            self._adopt_files_of_cells(tables, adopted, origin)
        return adopted

    def _adopt_files_of_cells(self, original: Tables, adopted: Tables, origin: Path) -> None:
        """Copy in the files that an inventory's cells name, given its tables before and after `adopt` renamed them.

        The names in a sheet cannot be changed, so only the files in or under its own folder come with it.
        """
        for name in set(self._named_in_cells(adopted)) - self.names:
            new_sheet_folder = Path(adopted["sweep"]["file"]).parent
            old_sheet_folder = (origin / original["sweep"]["file"]).parent
            from_the_sheet = Path(name).relative_to(new_sheet_folder)
            source = old_sheet_folder / from_the_sheet
            if not from_the_sheet.anchor and source.is_file():
                self._take(source, name)

    def _given_matches(self, name: str) -> list[str]:
        """Return the given files that a pattern such as "day*.csv" stands for. One that leaves this folder has none."""
        parts = Path(re.sub(r"[*?]", "x", name)).parts
        if not all(map(_is_usable, parts)) or not is_pattern(name, self.folder):
            return []
        return [match for match in matching_names(name, self.folder) if self._is_given(match)]

    def refusals_of_missing(self, tables: Tables) -> list[ScenarioError]:
        """Return a refusal for each key, and each cell of an inventory, that names a file which was not given."""
        refusals = []
        for key, name in named_files(tables, self.folder):
            if not self._is_given(name) and not self._given_matches(name):
                cause = Message(
                    "page.file-not-given",
                    '"{name}" is not among the files given to this page; choose the file, or drop it here',
                    name=name,
                )
                refusals.append(ScenarioError(cause, key=key))
        for name in self._named_in_cells(tables):
            if not self._is_given(name):
                cause = Message(
                    "page.file-of-cell-not-given",
                    'A cell names "{name}", which is not among the files given to this page; '
                    "write its name alone in the cell, and drop it here together with the sheet",
                    name=name,
                )
                refusals.append(ScenarioError(cause, key=_SHEET))
        return refusals

    def pack(self, tables: Tables, target: Path) -> bool:
        """Write the scenario and its files into a new folder. Returns whether it has any files."""
        target.mkdir()
        (target / SCENARIO_NAME).write_text(tomli_w.dumps(tables), encoding="utf-8")
        used = {name for _, name in named_files(tables, self.folder)}
        used.update([match for name in used for match in self._given_matches(name)])
        with suppress(ScenarioError):
            used.update(self._named_in_cells(tables))
        given = [name for name in used if self._is_given(name)]
        for name in given:
            _copy(self.folder / name, target / name)
        return bool(given)
