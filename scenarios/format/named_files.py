"""The files that the tables of a scenario name, under a key `file` or `site` at any depth, dotted keys included."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from climate_data.sites import is_built_in
from scenarios.format.dotted_keys import Tables
from scenarios.format.study_tables import ALL_SITES


def renamed(value: Any, rename: Callable[[str, str], str], key: str = "") -> Any:
    """Return a copy of tables in which each text under a key `file` or `site` is `rename(dotted key, text)`.

    `key` is the dotted key of `value` itself, if that is only a part of a scenario.
    """
    if isinstance(value, dict):
        return {name: renamed(entry, rename, f"{key}.{name}".lstrip(".")) for name, entry in value.items()}
    if isinstance(value, list):
        return [renamed(entry, rename, f"{key}.{index}") for index, entry in enumerate(value)]
    if not isinstance(value, str):
        return value
    parts = key.replace('"', "").split(".")
    if "file" in parts or "site" in parts:
        return rename(key, value)
    return value


def is_file_name(key: str, name: str, folder: Path) -> bool:
    """Return whether the text under a key `file` or `site` names a file, and not built-in sites."""
    if "file" in key:
        return True
    return name != ALL_SITES and not is_built_in(name, folder)


def named_files(tables: Tables, folder: Path) -> list[tuple[str, str]]:
    """Return each dotted key that names a file, with the name as it is written."""
    keys_and_names = []

    def collect(key: str, name: str) -> str:
        if is_file_name(key, name, folder):
            keys_and_names.append((key, name))
        return name

    renamed(tables, collect)
    return keys_and_names
