"""Naming a file, and writing it so that it is either whole or as it was."""

import re
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

_LONGEST_STEM = 55
# Windows takes these for devices, whatever the suffix.
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def named_after(title: str, ending: str) -> str:
    """A name that any file system takes, such as "North-girder.xlsx" for the ending ".xlsx"."""
    hyphenated = re.sub(r"\W+", "-", title).strip("-")
    # In UTF-8 a character takes up to four bytes, and a name may have 255.
    stem = hyphenated[:_LONGEST_STEM].rstrip("-")
    if not stem or _DEVICES.fullmatch(stem):
        stem = f"thermofatigue-{stem}".rstrip("-")
    return stem + ending


@contextmanager
def naming_failures(path: Path) -> Iterator[None]:
    """Put `path` into an OSError that names no file, as that of a full disk does not."""
    try:
        yield
    except OSError as error:
        error.filename = error.filename or str(path)
        raise


def write_atomically(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Replace `path` with `data` in one step, making its folder if need be. Raises OSError."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Beside the target, because a rename is atomic only within one file system.
    temporary = path.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        with naming_failures(path), temporary.open("wb") as stream:
            stream.writelines([data] if isinstance(data, bytes) else data)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
