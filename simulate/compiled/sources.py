"""Digests of the program's own sources, so that nothing worked out by other code is taken for its own.

Kernels, a study's saved points and a cluster's workers are all matched by these. Line endings and the place of the
install make no difference.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[2]
_CODE = (".py",)
_CODE_AND_DATA = (".py", ".json", ".csv", ".toml", ".zip")
_PACKAGES = {"climate_data": _CODE_AND_DATA, "reports": _CODE, "scenarios": _CODE, "simulate": _CODE_AND_DATA}
_IMPORT = re.compile(r"^[ \t]*(?:from +([\w.]+) +)?import +(\([^)]*\)|.*)", re.MULTILINE)


def _read(file: str) -> bytes:
    """Return the content of one of our files with Unix line endings, or nothing if it cannot be read."""
    try:
        return (ROOT / file).read_bytes().replace(b"\r\n", b"\n")
    except OSError:
        return b""


def _read_all() -> dict[str, bytes]:
    """Return the content of all our code and built-in data, by path from the root. Hidden files are left out."""
    contents = {}
    for package, suffixes in _PACKAGES.items():
        for path in (ROOT / package).rglob("*.*"):
            file = path.relative_to(ROOT).as_posix()
            if path.suffix in suffixes and "/." not in file:
                contents[file] = _read(file)
    return contents


# Read at import, because an upgrade can replace the files under a notebook or a worker that is still running.
_SOURCES = _read_all()


def _digest(files: Iterable[str]) -> str:
    """Return one SHA-256 of the names and contents of some of our files, as they were at the start."""
    listing = "".join(f"{file} {hashlib.sha256(_SOURCES[file]).hexdigest()}\n" for file in sorted(files))
    return hashlib.sha256(listing.encode()).hexdigest()


@cache
def program_digest() -> str:
    """Return a digest of all our code and built-in data."""
    return _digest(_SOURCES)


def module_digest(module: str) -> str | None:
    """Return a digest of a module and of all of ours that it imports, directly or not.

    None if it is not ours, or if one of them has changed since the start: which version is running is then not known.
    """
    files = reach(module)
    has_changed = any(_read(file) != _SOURCES[file] for file in files)
    if not files or has_changed:
        return None
    return _digest(files)


def reach(module: str) -> set[str]:
    """Return the files of a module and of all of ours that it imports, directly or not."""
    files: set[str] = set()
    waiting = list(_files_of(module))
    while waiting:
        file = waiting.pop()
        if file not in files:
            files.add(file)
            waiting += _imported_by(file)
    return files


def _files_of(module: str) -> Iterator[str]:
    """Yield the file of a module or package with this dotted name, if it is ours."""
    stem = module.replace(".", "/")
    return (file for file in (f"{stem}.py", f"{stem}/__init__.py") if file in _SOURCES)


@cache
def _imported_by(file: str) -> list[str]:
    """Return those of our files that one file imports directly.

    Imports are found by a pattern, which is many times faster than parsing. A false match only adds a file.
    """
    package = file.rpartition("/")[0].replace("/", ".")
    source = _SOURCES[file].decode(errors="replace")
    without_comments = re.sub(r"#.*|\\\n", "", source)
    modules = []
    for origin, names in _IMPORT.findall(without_comments):
        for name in re.findall(r"[\w.]+", names):
            if origin:
                base = resolve_name(origin, package)
                modules += [base, f"{base}.{name}"]
            else:  # `import a.b` gives the use of `a` too.
                modules += [name.rsplit(".", cut)[0] for cut in range(name.count(".") + 1)]
    return [imported for module in set(modules) for imported in _files_of(module)]
