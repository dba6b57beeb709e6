"""The files that a name with * or ? stands for."""

import re
from pathlib import Path, PurePath

from scenarios.errors import ScenarioError
from simulate.facts.messages import Message


def is_pattern(name: str, folder: Path) -> bool:
    return re.search(r"[*?]", name) is not None and not (folder / name).exists()


def matching_names(pattern: str, folder: Path) -> list[str]:
    """Return the files that a pattern matches from `folder`, in the order of their names: day2 before day10."""
    parts = PurePath(pattern).parts
    first_wild = next(index for index, part in enumerate(parts) if re.search(r"[*?]", part))
    start = PurePath(*parts[:first_wild])
    # Brackets are common in the names of files, and are no wildcards here.
    wild = re.sub(r"\*+", "*", "/".join(parts[first_wild:])).replace("[", "[[]")
    paths = [path for path in (folder / start).glob(wild) if path.is_file() and not _is_side_file(path)]
    names = [(start / path.relative_to(folder / start)).as_posix() for path in paths]
    return sorted(names, key=_with_even_numbers)


def _is_side_file(path: Path) -> bool:
    """Return whether a file is one that a system, a spreadsheet or a logger keeps beside the data."""
    return path.name.startswith((".", "~$")) or path.suffix == ".tdms_index"


def _with_even_numbers(name: str) -> str:
    """Return a name with each number filled up with zeros, so that names sort by their numbers' values."""
    return re.sub(r"\d+", lambda number: f"{int(number[0]):020}", name.casefold())


def names_meant(name: str, folder: Path) -> list[str]:
    """Return the files that a pattern matches, or any other name alone."""
    return matching_names(name, folder) if is_pattern(name, folder) else [name]


def file_names(written: str | tuple[str, ...], folder: Path) -> list[str]:
    """Return the files of a name, a pattern or a list of those. A pattern that matches nothing is refused."""
    written_names = (written,) if isinstance(written, str) else written
    names = []
    for name in written_names:
        matches = names_meant(name, folder)
        if not matches:
            cause = Message(
                "load-file.no-match", 'no file matches "{pattern}"; check the name and the folder', pattern=name
            )
            raise ScenarioError(cause)
        names += matches
    return names
