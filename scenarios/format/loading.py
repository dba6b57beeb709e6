"""Makes a scenario from a file however an editor saved it, from a built-in example, or from a dictionary."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from climate_data.tables.text import decode_text
from scenarios.errors import ScenarioError, located
from scenarios.examples import example_sheet, example_text
from scenarios.format import dotted_keys
from scenarios.format.scenario import Scenario

_MAX_BYTES = 5_000_000
_BACKSLASHES = "write a Windows path with / or in single quotes, like 'C:\\data\\tokyo.csv'"


def _hint(line: str) -> str:
    if "\\" in line:
        return _BACKSLASHES
    if re.search("[“”‘’]", line):
        return 'use plain quotes (") and not typographic ones'
    if re.search("[\u00a0\u3000\uff01-\uff5e]", line.partition("#")[0]):
        return "it has full-width or non-breaking characters; type keys, spaces, signs and numbers in half width"
    if re.search(r"=\s*-?\d+,\d", line):
        return "write numbers with a decimal point and no commas"
    return "check its quotes and brackets; text needs quotes, and numbers take no unit"


def _texts(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, part in value.items():
            yield from _texts(part, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list):
        for part in value:
            yield from _texts(part, key)
    elif isinstance(value, str):
        yield key, value


def parse_toml(text: str) -> dotted_keys.Tables:
    try:
        tables = tomllib.loads(text)
        texts = list(_texts(tables, ""))
    except RecursionError:
        raise ScenarioError("its tables are nested too deeply to be a scenario") from None
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        repeated = re.search("overwrite|twice|redefine", str(error))
        raise ScenarioError(f"{error}; {'give each key and table once' if repeated else _hint(line)}") from None
    for key, value in texts:
        # In double quotes, "data\tokyo.csv" is valid TOML with a tab in it.
        if key.endswith(("file", "site")) and re.search(r"[\x00-\x1f]", value):
            raise ScenarioError(f"{key}: a backslash was read as a control character; {_BACKSLASHES}")
    return tables


def _from_text(text: str, source: str, folder: Path, values: Mapping[str, Any] | None) -> Scenario:
    with located(source):
        return Scenario.from_tables(dotted_keys.with_values(parse_toml(text), values or {}), source, folder)


def load(path: str | os.PathLike[str], values: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario file. `values` changes dotted keys, as `--set` does."""
    if not isinstance(path, str | os.PathLike):
        raise ScenarioError("load takes the path of a file; for tables, use scenarios.from_dict")
    path = Path(path)
    if not path.is_file():
        raise ScenarioError(f"{path}: no such file; check the path, or write a scenario with `thermofatigue new`")
    try:
        with path.open("rb") as stream:
            raw = stream.read(_MAX_BYTES + 1)
    except OSError as error:
        raise ScenarioError(f"{path}: cannot be read ({error.strerror}); check its permissions") from None
    if len(raw) > _MAX_BYTES:
        raise ScenarioError(f"{path}: is over 5 MB, too large for a scenario; put long tables in files of their own")
    with located(str(path)):
        text = decode_text(raw, "it")
    return _from_text(text, str(path), path.absolute().parent, values)


def load_example(name: str, values: Mapping[str, Any] | None = None) -> Scenario:
    """A built-in example. Paths in `values` are relative to the current folder."""
    if sheet := example_sheet(name):
        values = {"sweep.file": sheet, **(values or {})}
    return _from_text(example_text(name), f"{name}.toml", Path.cwd(), values)


def from_dict(tables: Mapping[str, Any]) -> Scenario:
    """Check a scenario given as a dictionary of its tables. Paths in it are relative to the current folder."""
    if not isinstance(tables, Mapping):
        raise ScenarioError('from_dict takes a dictionary of tables, like {"member": {"type": "axial", ...}}')
    return Scenario.from_tables(dotted_keys.plain(tables), "scenario", Path.cwd())
