"""Dotted keys, such as `loads.0.per_day`, in the tables of a scenario."""

import copy
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from scenarios.errors import ScenarioError
from scenarios.format.nesting import MOST_LEVELS, refuse_deep_key, too_deep
from simulate.facts.messages import Message

Tables = dict[str, Any]

# The keys that say which kind of table it is
TAG_KEYS = ("type", "distribution", "model")
# Ways of saying one thing: setting a key of one group removes the other groups from its table.
ALTERNATIVES = {
    "climate": (("file",), ("series",), ("site",), ("ranges_c",), ("monthly_max_c", "monthly_min_c")),
    "warming": (("preset",), ("mean_rise_per_century_c",)),
}
# Longer suffixes come first.
_UNITS = {
    "per_century_percent": "% a century",
    "per_century_c": "°C a century",
    "growth_percent": "% a year",
    "per_day": "a day",
    "mpa_per_c": "MPa/°C",
    "per_c": "1/°C",
    "w_m2k": "W/m²K",
    "mj_m3k": "MJ/m³K",
    "m_s": "m/s",
    "km_h": "km/h",
    "n_per_mm": "N/mm",
    "knm2": "kN m²",
    "knm": "kN m",
    "kn": "kN",
    "mpa": "MPa",
    "mm4": "mm⁴",
    "mm3": "mm³",
    "mm2": "mm²",
    "mm": "mm",
    "m": "m",
    "c": "°C",
    "deg": "°",
    "percent": "%",
    "years": "years",
    "days": "days",
    "hours": "hours",
    "minutes": "minutes",
    "hz": "Hz",
}
# Parameters of a distribution that have the unit of the key it belongs to
_SAME_UNIT = ("mean", "sd", "low", "high", "value")


def unit_of(key: str) -> str:
    """Return the unit that the end of a dotted key's name states, such as "mm", or an empty text if it has none."""
    parts = key.split(".")
    name = parts[-1]
    if len(parts) > 1 and name in _SAME_UNIT:
        name = parts[-2]
    for suffix, unit in _UNITS.items():
        if name == suffix or name.endswith(f"_{suffix}"):
            return unit
    return ""


def plain(value: Any, depth: int = 0) -> Any:
    """Return a Python value as TOML would give it: without paths, tuples or numpy types.

    A pandas or xarray series stays as it is. `depth` counts the tables and lists that the value lies in.
    """
    if depth > MOST_LEVELS:
        raise too_deep()
    is_xarray = hasattr(value, "dims")
    if isinstance(value, Mapping) and not is_xarray:
        for key in value:
            if not isinstance(key, str):
                raise _not_a_key(repr(key))
        return {str(key): plain(entry, depth + 1) for key, entry in value.items()}
    if isinstance(value, list | tuple | range):
        holds_only_numbers = set(map(type, value)) <= {float, int}
        if holds_only_numbers:
            return list(value)
        return [plain(entry, depth + 1) for entry in value]
    if isinstance(value, np.ndarray | np.generic) and not np.ma.isMaskedArray(value):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value


def flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each dotted key and its value, whether TOML read the key as one quoted name or as nested tables.

    A table that names its kind is one value, and so is a table under a quoted dotted key.
    """
    for key, value in table.items():
        is_table = isinstance(value, Mapping) and len(value) > 0
        if is_table and "." not in key and not any(tag in value for tag in TAG_KEYS):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def overlap(key: str, other: str) -> bool:
    """Return whether two dotted keys are the same, or one lies inside the other."""
    return f"{key}.".startswith(f"{other}.") or f"{other}.".startswith(f"{key}.")


def value_at(tables: Tables, key: str) -> Any:
    """Return the value of a dotted key, or None where the tables have nothing."""
    node: Any = tables
    parts_left = key.split(".")
    while parts_left:
        if not isinstance(node, dict | list):
            return None
        entry, parts_left = _next_entry(node, parts_left, key)
        node = node.get(entry) if isinstance(node, dict) else node[int(entry)]
    return node


def with_values(tables: Tables, values: Mapping[str, Any]) -> Tables:
    """Return a copy of the tables in which each dotted key of `values` is set."""
    if not isinstance(values, Mapping):
        raise ScenarioError(
            Message("scenario.values-not-a-dict", 'give the values as a dictionary, like {{"loads.0.per_day": 500}}')
        )
    changed = copy.deepcopy(tables)
    for key, value in plain(values).items():
        _set(changed, key, value)
    return changed


def _set(tables: Tables, key: str, value: Any) -> None:
    """Set one dotted key in place, making the tables on the way to it."""
    refuse_deep_key(key)
    parts = key.replace('"', "").split(".")
    if not all(parts):
        raise _not_a_key(f'"{key}"')
    node: Any = tables
    table_name = ""
    entry, parts_left = _next_entry(node, parts, key)
    while parts_left:
        node = _opened(node, entry, key)
        table_name = str(entry)
        entry, parts_left = _next_entry(node, parts_left, key)
    if isinstance(node, dict):
        _clear_alternatives(node, table_name, str(entry), value)
    node[entry] = copy.deepcopy(value)


def _next_entry(node: Any, parts: list[str], key: str) -> tuple[str | int, list[str]]:
    """Return the name or index in a table or list that `parts` start with, and the parts that are left.

    `key` is the whole dotted key, for the error.
    """
    first_part = parts[0]
    if isinstance(node, list):
        is_index = first_part.isascii() and first_part.isdigit()
        if not is_index or int(first_part) >= len(node):
            cause = Message(
                "scenario.no-such-entry",
                '"{entry}" is not an entry of that list of {length}; count from 0',
                entry=first_part,
                length=len(node),
            )
            raise ScenarioError(cause, key=key)
        return int(first_part), parts[1:]
    # The keys of [uncertainty] and [sweep] have dots of their own.
    for length in range(len(parts), 1, -1):
        dotted_name = ".".join(parts[:length])
        if dotted_name in node:
            return dotted_name, parts[length:]
    return first_part, parts[1:]


def _opened(node: Any, entry: str | int, key: str) -> Any:
    """Return the table or list at `node[entry]`. In a table, a missing or single value is replaced by one.

    `key` is the whole dotted key, for the error.
    """
    if isinstance(node, dict):
        current = node.get(entry)
        if entry == "curve" and isinstance(current, str):
            # Changing one value of a named curve keeps the rest of it.
            node[entry] = {"name": current}
        elif not isinstance(current, dict | list):
            node[entry] = [] if entry == "loads" else {}
    if not isinstance(node[entry], dict | list):
        cause = Message(
            "scenario.entry-has-no-parts",
            "entry {entry} is a single value and has no parts; shorten the key",
            entry=entry,
        )
        raise ScenarioError(cause, key=key)
    return node[entry]


def _clear_alternatives(table: Tables, table_name: str, name: str, value: Any) -> None:
    """Remove from a table, in place, the keys that cannot stand beside `name = value`."""
    groups = ALTERNATIVES.get(table_name, ())
    other_groups = [group for group in groups if name not in group]
    is_in_a_group = len(other_groups) < len(groups)
    if is_in_a_group:
        for group in other_groups:
            for other_name in group:
                table.pop(other_name, None)
    if (table_name, name) == ("member_temperature", "model") and table.get(name) != value:
        table.clear()


def _not_a_key(shown: str) -> ScenarioError:
    return ScenarioError(
        Message(
            "scenario.not-a-key", "{given} is not a key; write it as text, like member.stiffness_ratio", given=shown
        )
    )
