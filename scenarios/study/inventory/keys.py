"""Which dotted keys a scenario has, and what kinds of value each takes."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from types import UnionType
from typing import Annotated, Any, ForwardRef, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from scenarios.format.scenario import Scenario
from scenarios.format.study_tables import NOT_SWEPT
from simulate.sampling.distributions import Distribution


def _alternatives(annotation: Any) -> Iterator[Any]:
    origin = get_origin(annotation)
    if origin in (Annotated, Union, UnionType):
        for part in get_args(annotation)[: 1 if origin is Annotated else None]:
            yield from _alternatives(part)
    else:
        yield Any if isinstance(annotation, ForwardRef) else annotation


def is_table(kind: Any) -> bool:
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def _inside(kind: Any, part: str) -> list[Any]:
    if kind is Any or get_origin(kind) is dict:
        return [Any]
    if is_table(kind) and part in kind.model_fields:
        return list(_alternatives(kind.model_fields[part].annotation))
    if get_origin(kind) is tuple and part.isascii() and part.isdigit():
        return [each for entry in get_args(kind) if entry is not Ellipsis for each in _alternatives(entry)]
    return []


@cache
def kinds_of(key: str) -> tuple[Any, ...]:
    """What the key may hold, in any type of member or load. Empty if a row cannot have it."""
    kinds: list[Any] = [] if key.split(".")[0] in NOT_SWEPT else [Scenario]
    for part in key.split("."):
        kinds = [inner for kind in kinds for inner in _inside(kind, part)]
    return tuple(kinds)


def choices_of(key: str) -> list[Any]:
    return [choice for kind in kinds_of(key) if get_origin(kind) is Literal for choice in get_args(kind)]


def _described(key: str) -> Iterator[tuple[str, str]]:
    for kind in dict.fromkeys(filter(is_table, kinds_of(key)) if key else [Scenario]):
        for name, field in () if issubclass(kind, Distribution) else kind.model_fields.items():
            yield f"{key}.{name}".lstrip("."), field.description or ""


@cache
def meanings(table: str = "") -> dict[str, str]:
    """Every key that a row can have, with the first entry of each list standing for all."""
    found: dict[str, str] = {}
    for key, description in _described(table):
        if kinds_of(key) and key not in found:
            found |= {key: description} | meanings(key) | meanings(f"{key}.0")
    return found


def nearest_key(name: str) -> str | None:
    """For a heading that is misspelt, or lacks its table or its unit."""
    ending = [key for key in meanings() if f".{key}".endswith(f".{name}")]
    starting = [key for key in meanings() if f".{name}_" in f".{key}"]
    return next(iter(ending or starting or get_close_matches(name, meanings(), n=1, cutoff=0.7)), None)
