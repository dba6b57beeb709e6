"""Writes scenario-reference.md from the input models: python docs/make_reference.py"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from scenarios import Scenario
from scenarios.format.dotted_keys import unit_of
from scenarios.format.models import models_in, tag_of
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
    """Return the values that a field's JSON schema allows, in words, such as "number from 0 to 1"."""
    if options := schema.get("anyOf") or schema.get("oneOf"):
        descriptions = [allowed(option) for option in options if option.get("type") != "null"]
        return "; ".join(dict.fromkeys(descriptions))
    if "enum" in schema:
        return ", ".join(as_code(choice) for choice in schema["enum"])
    if "const" in schema:
        return as_code(schema["const"])
    if schema.get("type") == "array":
        return "pair" if "prefixItems" in schema else f"list: {allowed(schema['items'])}"
    kind = KINDS.get(schema.get("type", ""), "table")
    limits = [f"{words} {schema[key]:,.7g}" for key, words in BOUNDS.items() if key in schema]
    return " ".join([kind, *limits])


def as_code(value: object) -> str:
    return f"`{json.dumps(value)}`"


def default(model: type[BaseModel], name: str, table_default: BaseModel | None) -> str:
    """Return the cell for a field's default. Where the table as a whole has a default, its values hold."""
    field = model.model_fields[name]
    if field.is_required():
        return "**required**"
    value = field.get_default(call_default_factory=True) if table_default is None else getattr(table_default, name)
    if isinstance(value, BaseModel) or value in (None, (), {}):
        return ""
    return as_code(value)


def heading(key: str, kind: str | None, *, is_tagged: bool) -> str:
    """Return the heading of the table at a dotted key. `kind` is the type of member or load that it is for."""
    if not key:
        return "## Top level"
    level = "##" if is_tagged or "." not in key else "###"
    if kind is None:
        return f"{level} `{key}`"
    return f"{level} `{key}`: {kind}"


def sections(
    model: type[BaseModel], key: str, kind: str | None = None, table_default: BaseModel | None = None
) -> Iterator[str]:
    """Yield the section on a model's keys, and then the sections on the tables inside it."""
    tag = tag_of(model)
    kind = tag or kind
    lines = [heading(key, kind, is_tagged=tag is not None), ""]
    lines += ["| Key | Unit | Allowed | Default | Meaning |", "|---|---|---|---|---|"]
    schemas = model.model_json_schema()["properties"]
    inner_sections: list[str] = []
    for name, field in model.model_fields.items():
        inner_models = list(dict.fromkeys(models_in(field.annotation)))
        inner_tables = [inner for inner in inner_models if not issubclass(inner, Distribution)]
        values = allowed(schemas[name])
        takes_a_distribution = len(inner_tables) < len(inner_models)
        if takes_a_distribution:
            values = values.replace("table", "[distribution](#distributions)")
        default_cell = default(model, name, table_default)
        lines.append(f"| `{name}` | {unit_of(name)} | {values} | {default_cell} | {field.description} |")
        inner_default = field.default if isinstance(field.default, BaseModel) else None
        for inner_table in inner_tables:
            inner_sections += sections(inner_table, f"{key}.{name}".lstrip("."), kind, inner_default)
    yield "\n".join(lines) + "\n"
    yield from inner_sections


def page() -> str:
    """Return the whole reference as Markdown."""
    distribution_sections = []
    for distribution in dict.fromkeys(models_in(Scenario.model_fields["uncertainty"].annotation)):
        section = next(sections(distribution, "distribution"))
        distribution_sections.append(section.replace("##", "###", 1))
    return "\n".join([OPENING, *sections(Scenario, ""), "## Distributions\n", *distribution_sections])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
