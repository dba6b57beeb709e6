"""Makes a scenario from a file however an editor saved it, from a built-in example, or from a dictionary."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from climate_data.tables.text import decode_text, encoding_warnings
from scenarios.errors import ScenarioError, located
from scenarios.examples import example_sheet, example_text
from scenarios.format import dotted_keys
from scenarios.format.scenario import Scenario
from scenarios.format.toml_text import THE_FILE, parse_toml
from simulate.facts.messages import Message

_LARGEST_FILE_MB = 5


def load(path: str | os.PathLike[str], values: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario file. `values` changes dotted keys, as `--set` does."""
    if not isinstance(path, str | os.PathLike):
        raise ScenarioError(
            Message("scenario.load-takes-a-path", "load takes the path of a file; for tables, use scenarios.from_dict")
        )
    path = Path(path)
    with located(str(path)):
        content = _file_content(path)
        text = decode_text(content, THE_FILE)
    scenario = _from_text(text, str(path), path.absolute().parent, values)
    scenario._file_warnings = tuple(encoding_warnings(content, path.name))
    return scenario


def load_example(name: str, values: Mapping[str, Any] | None = None) -> Scenario:
    """Return a built-in example. Paths in `values` are relative to the current folder."""
    if sheet := example_sheet(name):
        values = {"sweep.file": sheet, **(values or {})}
    return _from_text(example_text(name), f"{name}.toml", Path.cwd(), values)


def from_dict(tables: Mapping[str, Any]) -> Scenario:
    """Check a scenario given as a dictionary of its tables. Paths in it are relative to the current folder."""
    if not isinstance(tables, Mapping):
        raise ScenarioError(
            Message(
                "scenario.from-dict-takes-tables",
                'from_dict takes a dictionary of tables, like {{"member": {{"type": "axial", ...}}}}',
            )
        )
    return Scenario.from_tables(dotted_keys.plain(tables), "scenario", Path.cwd())


def _file_content(path: Path) -> bytes:
    """Return the bytes of a scenario file. Raises ScenarioError if it is missing, unreadable or too large."""
    if not path.is_file():
        raise ScenarioError(
            Message(
                "scenario.no-such-file", "no such file; check the path, or write a scenario with `thermofatigue new`"
            )
        )
    most_bytes = _LARGEST_FILE_MB * 1_000_000
    try:
        with path.open("rb") as stream:
            content = stream.read(most_bytes + 1)
    except OSError as error:
        cause = Message(
            "scenario.unreadable", "cannot be read ({reason}); check its permissions", reason=error.strerror
        )
        raise ScenarioError(cause) from None
    if len(content) > most_bytes:
        raise ScenarioError(
            Message(
                "scenario.too-large",
                "is over {most_mb} MB, too large for a scenario; put long tables in files of their own",
                most_mb=_LARGEST_FILE_MB,
            )
        )
    return content


def _from_text(text: str, source: str, folder: Path, values: Mapping[str, Any] | None) -> Scenario:
    """Return the scenario of a TOML text, with `values` set. `source` names it, and its paths start at `folder`."""
    with located(source):
        tables = dotted_keys.with_values(parse_toml(text), values or {})
        return Scenario.from_tables(tables, source, folder)
