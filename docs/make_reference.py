"""Writes scenario-reference.md from the input models: python docs/make_reference.py"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from scenarios import Scenario
from scenarios.format.dotted_keys import unit_of
from scenarios.format.validation import models_in, tag_of
from simulate.sampling.distributions import Distribution

PAGE = Path(__file__).with_name("scenario-reference.md")
OPENING = """# Scenario reference

Every key of a scenario file. `python docs/make_reference.py` writes this page from the program's own definitions.
[Scenario files](scenarios.md) explains how the tables fit together.

A key whose default is **required** must be given, and one with no default may be left out. Cyclic stresses are ranges.
"""
BOUNDS = {"exclusiveMinimum": "over", "minimum": "from", "exclusiveMaximum": "under", "maximum": "to"}
KINDS = {"number": "number", "integer": "whole number", "string": "text", "boolean": "true or false"}


def allowed(schema: dict[str, Any]) -> str:
    if options := schema.get("anyOf") or schema.get("oneOf"):
        return "; ".join(dict.fromkeys(allowed(option) for option in options if option.get("type") != "null"))
    if choices := schema.get("enum") or ([schema["const"]] if "const" in schema else None):
        return ", ".join(f"`{json.dumps(choice)}`" for choice in choices)
    if schema.get("type") == "array":
        return "pair" if "prefixItems" in schema else f"list: {allowed(schema['items'])}"
    limits = [f"{words} {schema[key]:,.7g}" for key, words in BOUNDS.items() if key in schema]
    return " ".join([KINDS.get(schema.get("type", ""), "table"), *limits])


def default(model: type[BaseModel], name: str, given: BaseModel | None) -> str:
    """`given` is the default of the table as a whole, whose values hold where they differ from its model's."""
    field = model.model_fields[name]
    if field.is_required():
        return "**required**"
    value = field.get_default(call_default_factory=True) if given is None else getattr(given, name)
    return "" if isinstance(value, BaseModel) or value in (None, (), {}) else f"`{json.dumps(value)}`"


def sections(model: type[BaseModel], key: str, kind: str, given: BaseModel | None = None) -> Iterator[str]:
    """The table of a model's keys, and then those of the tables inside it. `kind` is the type that they are for."""
    tag = tag_of(model)
    kind = f": {tag}" if tag else kind
    heading = f"{'##' if tag or '.' not in key else '###'} `{key}`{kind}" if key else "## Top level"
    rows = [heading, "", "| Key | Unit | Allowed | Default | Meaning |", "|---|---|---|---|---|"]
    schema, inner = model.model_json_schema()["properties"], []
    for name, field in model.model_fields.items():
        found = list(dict.fromkeys(models_in(field.annotation)))
        tables = [each for each in found if not issubclass(each, Distribution)]
        values = allowed(schema[name])
        if len(tables) < len(found):
            values = values.replace("table", "[distribution](#distributions)")
        rows.append(f"| `{name}` | {unit_of(name)} | {values} | {default(model, name, given)} | {field.description} |")
        own = field.default if isinstance(field.default, BaseModel) else None
        inner += [text for each in tables for text in sections(each, f"{key}.{name}".lstrip("."), kind, own)]
    yield "\n".join(rows) + "\n"
    yield from inner


def page() -> str:
    kinds = dict.fromkeys(models_in(Scenario.model_fields["uncertainty"].annotation))
    distributions = [next(sections(kind, "distribution", "")).replace("##", "###", 1) for kind in kinds]
    return "\n".join([OPENING, *sections(Scenario, "", ""), "## Distributions\n", *distributions])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
