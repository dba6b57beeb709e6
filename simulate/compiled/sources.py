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
_CODE, _CODE_AND_DATA = (".py",), (".py", ".json", ".csv", ".toml", ".zip")
_PACKAGES = {"climate_data": _CODE_AND_DATA, "reports": _CODE, "scenarios": _CODE, "simulate": _CODE_AND_DATA}
_IMPORT = re.compile(r"^[ \t]*(?:from +([\w.]+) +)?import +(\([^)]*\)|.*)", re.MULTILINE)


def _read(file: str) -> bytes:
    try:
        return (ROOT / file).read_bytes().replace(b"\r\n", b"\n")
    except OSError:
        return b""


# Read at import, because an upgrade can replace the files under a notebook or a worker that is still running.
_SOURCES = {
    (file := path.relative_to(ROOT).as_posix()): _read(file)
    for package, suffixes in _PACKAGES.items()
    for path in (ROOT / package).rglob("*.*")
    if path.suffix in suffixes and "/." not in path.relative_to(ROOT).as_posix()
}


def _digest(files: Iterable[str]) -> str:
    listing = "".join(f"{file} {hashlib.sha256(_SOURCES[file]).hexdigest()}\n" for file in sorted(files))
    return hashlib.sha256(listing.encode()).hexdigest()


@cache
def program_digest() -> str:
    """Of all the code and built-in data."""
    return _digest(_SOURCES)


def module_digest(module: str) -> str | None:
    """Of a module and all of ours that it imports, at any remove.

    None if it is not ours, or if one of them has changed since the start: which version is running is then not known.
    """
    files = reach(module)
    return _digest(files) if files and all(_read(file) == _SOURCES[file] for file in files) else None


def reach(module: str) -> set[str]:
    """The files of a module and of all of ours that it imports, at any remove."""
    files: set[str] = set()
    waiting = list(_files_of(module))
    while waiting:
        if (file := waiting.pop()) not in files:
            files.add(file)
            waiting += _imported_by(file)
    return files


def _files_of(module: str) -> Iterator[str]:
    stem = module.replace(".", "/")
    return (file for file in (f"{stem}.py", f"{stem}/__init__.py") if file in _SOURCES)


@cache
def _imported_by(file: str) -> list[str]:
    """By a pattern, which is many times faster than parsing. A false match only adds a file."""
    package = file.rpartition("/")[0].replace("/", ".")
    modules = []
    for origin, names in _IMPORT.findall(re.sub(r"#.*|\\\n", "", _SOURCES[file].decode(errors="replace"))):
        for name in re.findall(r"[\w.]+", names):
            if origin:
                base = resolve_name(origin, package)
                modules += [base, f"{base}.{name}"]
            else:  # `import a.b` gives the use of `a` too.
                modules += [name.rsplit(".", cut)[0] for cut in range(name.count(".") + 1)]
    return [found for module in set(modules) for found in _files_of(module)]
