"""The tables of one member: those that all share, with the cells of its row laid over them."""

import copy
from contextlib import suppress
from itertools import pairwise
from typing import Any

from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import TAG_KEYS, Tables, value_at, with_values
from scenarios.format.models import models_in, tag_of
from scenarios.format.scenario import Scenario, as_written
from scenarios.format.study_tables import storable
from scenarios.study.inventory.keys import is_table, kinds_of
from scenarios.study.planning import Values
from simulate.facts.messages import Message

_DEAD = "dead_stress_mpa"
_ADDED_DEAD = "added_dead_stress_mpa"


def shared_tables(scenario: Scenario) -> Tables:
    """Return the scenario's tables as written, without defaults, since those differ with a member's type."""
    return storable(_without_nulls(as_written(scenario)))


def row_tables(base: Tables, values: Values) -> Tables:
    """Return a copy of the shared tables with a row's values set by their dotted keys. None removes a key."""
    # A table is set before the keys in it, and its type first of those.
    ordered_keys = sorted(values, key=lambda key: (key.count("."), not key.endswith(TAG_KEYS)))
    tables = with_values(_base_for(base, values), {key: values[key] for key in ordered_keys})
    for key in ordered_keys:
        was_displaced = values[key] is not None and value_at(tables, key) is None
        if was_displaced:
            cause = Message(
                "inventory.said-twice", "another cell of this row says the same in another way; fill only one"
            )
            raise ScenarioError(cause, key=key)
    return _without_nulls(tables)


def single_values(value: Any, key: str = "") -> dict[str, Any]:
    """Return by its dotted key each value below `key` that fits in one cell. Lists of numbers are left out."""
    if isinstance(value, list):
        is_list_of_tables = all(isinstance(entry, dict) for entry in value)
        return single_values(dict(enumerate(value)), key) if is_list_of_tables else {}
    if not isinstance(value, dict):
        return {key: value}
    values: dict[str, Any] = {}
    for name, inner in value.items():
        values |= single_values(inner, f"{key}.{name}" if key else name)
    return values


def _without_nulls(value: Any) -> Any:
    """Return a copy of nested tables and lists, without the keys whose value is None."""
    if isinstance(value, dict):
        return {key: _without_nulls(inner) for key, inner in value.items() if inner is not None}
    if isinstance(value, list):
        return [_without_nulls(entry) for entry in value]
    return value


def _held(tables: Tables, key: str) -> Any:
    """Return the value at a dotted key; None if there is none, even for an entry beyond the end of its list."""
    with suppress(ScenarioError):
        return value_at(tables, key)
    return None


def _base_for(base: Tables, values: Values) -> Tables:
    """Return a copy of the shared tables that is ready for a row's values.

    It has room for a further load, and lacks what the row's own type of member or load cannot take.
    """
    tables = copy.deepcopy(base)
    for key, tag in values.items():
        table_key, _, name = key.rpartition(".")
        if name not in TAG_KEYS:
            continue
        models = [kind for kind in kinds_of(table_key) if is_table(kind) and tag_of(kind) == tag]
        table = _held(tables, table_key) if models else None
        if isinstance(table, dict) and table.get(name) != tag:
            added_mpa = table.get(_ADDED_DEAD)
            _drop_foreign_keys(table, models, table_key)
            # Half of a permanent load is not kept in silence: the other half stays, to be refused.
            has_own_dead = f"{table_key}.{_DEAD}" in values
            if added_mpa and not has_own_dead and any(_DEAD in model.model_fields for model in models):
                table[_ADDED_DEAD] = added_mpa
    # The padding puts loads.2 before loads.10.
    for key in sorted(values, key=lambda key: [part.zfill(4) for part in key.split(".")]):
        _make_room(tables, key)
    return tables


def _drop_foreign_keys(table: Tables, models: list[Any], table_key: str) -> None:
    """Delete from a table, at any depth, the keys that only other types than `models` have.

    A key that no type has stays, to be refused.
    """
    for name in list(table):
        key = f"{table_key}.{name}"
        fields = [model.model_fields[name] for model in models if name in model.model_fields]
        inner_models = [model for field in fields for model in models_in(field.annotation)]
        if not fields and kinds_of(key):
            del table[name]
        elif inner_models and isinstance(table[name], dict):
            _drop_foreign_keys(table[name], inner_models, key)


def _make_room(tables: Tables, key: str) -> None:
    """Append an empty table to each list where a dotted key names the next entry, such as a further load."""
    parts = key.split(".")
    # There the whole dotted key is one name.
    if parts[0] == "uncertainty":
        return
    last_index_at = max((place for place, part in enumerate(parts) if part.isdecimal()), default=0)
    node: Any = tables
    for part, next_part in pairwise(parts[: last_index_at + 1]):
        if isinstance(node, dict):
            node = node.setdefault(part, [] if next_part.isdecimal() else {})
        elif isinstance(node, list) and int(part) < len(node):
            node = node[int(part)]
        if isinstance(node, list) and next_part == str(len(node)):
            node.append({})
