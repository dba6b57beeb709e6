"""Which dotted keys a scenario has, and what kinds of value each takes."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from types import UnionType
from typing import Annotated, Any, ForwardRef, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from scenarios.format.descriptions import description_of
from scenarios.format.scenario import Scenario
from scenarios.format.study_tables import NOT_SWEPT
from simulate.sampling.distributions import Distribution


def _alternatives(annotation: Any) -> Iterator[Any]:
    """Yield each type that an annotation allows, looking inside unions and `Annotated`."""
    origin = get_origin(annotation)
    if origin is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif origin in (Union, UnionType):
        for member in get_args(annotation):
            yield from _alternatives(member)
    elif isinstance(annotation, ForwardRef):
        yield Any
    else:
        yield annotation


def is_table(kind: Any) -> bool:
    """Return whether a type is an input model, which a scenario writes as a table."""
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def _kinds_inside(kind: Any, part: str) -> list[Any]:
    """Return the types that the field or list entry `part` of a type may hold; empty if it has no such part."""
    if kind is Any or get_origin(kind) is dict:
        return [Any]
    if is_table(kind) and part in kind.model_fields:
        return list(_alternatives(kind.model_fields[part].annotation))
    if get_origin(kind) is tuple and part.isascii() and part.isdigit():
        entries = [entry for entry in get_args(kind) if entry is not Ellipsis]
        return [alternative for entry in entries for alternative in _alternatives(entry)]
    return []


@cache
def kinds_of(key: str) -> tuple[Any, ...]:
    """Return the types that a dotted key may hold, in any type of member or load. Empty if a row cannot have it."""
    parts = key.split(".")
    if parts[0] in NOT_SWEPT:
        return ()
    kinds: list[Any] = [Scenario]
    for part in parts:
        kinds = [inner for kind in kinds for inner in _kinds_inside(kind, part)]
    return tuple(kinds)


def choices_of(key: str) -> list[Any]:
    """Return the fixed choices that a dotted key offers; empty if it has none."""
    return [choice for kind in kinds_of(key) if get_origin(kind) is Literal for choice in get_args(kind)]


def _fields_of(table: str) -> Iterator[tuple[str, str]]:
    """Yield the dotted key and the description of each field of a table. An empty `table` is the scenario itself."""
    models = [kind for kind in kinds_of(table) if is_table(kind)] if table else [Scenario]
    for model in dict.fromkeys(models):
        # A distribution is written whole, in one cell.
        if issubclass(model, Distribution):
            continue
        for name in model.model_fields:
            key = f"{table}.{name}" if table else name
            yield key, description_of(model, name) or ""


@cache
def meanings(table: str = "") -> dict[str, str]:
    """Return the description of every key that a row can have below `table`. A list's first entry stands for all."""
    descriptions: dict[str, str] = {}
    for key, description in _fields_of(table):
        if kinds_of(key) and key not in descriptions:
            descriptions[key] = description
            descriptions |= meanings(key)
            descriptions |= meanings(f"{key}.0")
    return descriptions


@cache
def cell_keys() -> tuple[str, ...]:
    """Return each key that fits in one cell, with those of distributions. A list's first entry stands for all."""
    keys = []
    for key in meanings():
        kinds = [kind for kind in kinds_of(key) if kind is not type(None)]
        is_list_of_tables = any(map(is_table, kinds_of(f"{key}.0")))
        if not is_list_of_tables and not all(map(is_table, kinds)):
            keys.append(key)
        for kind in filter(is_table, kinds):
            if issubclass(kind, Distribution):
                keys += [f"{key}.{name}" for name in kind.model_fields]
    return tuple(dict.fromkeys(keys))


def nearest_key(heading: str) -> str | None:
    """Return the key most likely meant by a heading that lacks its table or its unit, or is misspelt; or None."""
    keys = meanings()
    with_its_table = [key for key in keys if f".{key}".endswith(f".{heading}")]
    with_its_unit = [key for key in keys if f".{heading}_" in f".{key}"]
    candidates = with_its_table or with_its_unit or get_close_matches(heading, keys, n=1, cutoff=0.7)
    return candidates[0] if candidates else None
