"""Describes the form, from the JSON schema of the input models. static/fields.js draws each `kind` of field.

In this module `key` is the dotted key of a field, without the numbers of list entries. It is empty for the scenario.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import BaseModel

import scenarios
from climate_data.sites.stations import FORMER_TOKYO, NEAREST, stations
from reports.key_words import capital, choice_label, label, unit_words
from reports.key_words.alone import label_alone
from reports.key_words.variants import ENTRIES
from reports.language import phrase, say
from scenarios.app.applying import APPLIES_IF
from scenarios.app.train_names import train_choices
from scenarios.app.words import for_the_form
from scenarios.examples import example_titles
from scenarios.format.descriptions import described
from scenarios.format.dotted_keys import ALTERNATIVES, TAG_KEYS, unit_of
from scenarios.format.scenario import Scenario
from simulate.facts.messages import Message
from simulate.fatigue.code_tables import CODE_CURVES
from simulate.traffic.road.vehicles import standard_fleets

Json = dict[str, Any]

# A table with no more keys than this shows them all.
_SMALL_TABLE = 4
_KINDS_OF_TYPED_VALUE = {"number": "number", "integer": "number", "string": "text"}
# [sweep] takes any key, so its schema does not tell of these.
_SWEEP: Json = {
    "properties": {
        "file": {"type": "string"},
        "sheet": {"type": "string"},
        "show": {},
        "cases": {
            "type": "array",
            "items": {
                "type": "object",
                "properties": {"name": {"type": "string"}},
                "required": ["name"],
                "additionalProperties": True,
            },
        },
    }
}
_ENTRY_NAMES = ENTRIES | {"cases": Message("page.case", "case")}
# For keys that have no description, or one that speaks of the scenario's file
_HINTS = {
    "solve.key": Message("page.hint-solve-key", "The input whose value is sought"),
    "sweep": Message("page.hint-sweep", "Values to compare, for any input"),
    "sweep.file": Message("page.hint-sweep-file", "A spreadsheet with a case in each row, headed by its inputs"),
    "sweep.sheet": Message("page.hint-sweep-sheet", "Which sheet of the workbook, if several hold members"),
    "sweep.show": Message("page.hint-sweep-show", "The figures to compare, by their columns in study.csv"),
    "sweep.cases": Message("page.hint-sweep-cases", "Named cases, each with the inputs that differ"),
    "uncertainty": Message("page.hint-uncertainty", "A distribution for any input, drawn once for each trial"),
}


@cache
def _schema() -> Json:
    return Scenario.model_json_schema()


@cache
def _keys_in_examples() -> dict[str, Counter[str]]:
    """Count how often the examples give each key, by the name of its model. That shows which inputs are common."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    waiting: list[object] = [scenarios.load_example(name) for name in example_titles()]
    while waiting:
        value = waiting.pop()
        if isinstance(value, BaseModel):
            counts[type(value).__name__].update(value.model_fields_set)
            waiting += [getattr(value, name) for name in value.model_fields_set]
        elif isinstance(value, tuple):
            waiting += value
    return counts


def _last_part(key: str) -> str:
    return key.rpartition(".")[2]


def _choices_from_data(name: str) -> list[tuple[str, str]]:
    """Return each value and its label, for a key that takes a name from a table of data. Otherwise return none."""
    if name == "site":
        sites = sorted((site.name, f"{site.display_name} {site.name_ja}") for site in (FORMER_TOKYO, *stations()))
        return [(NEAREST, phrase("page.nearest-site", "Nearest to a latitude and longitude")), *sites]
    if name == "trains":
        return train_choices()
    values: list[str] = []
    if name == "curve":
        values = list(CODE_CURVES)
    elif name == "vehicles":
        values = list(standard_fleets())
    return [(value, value) for value in values]


def _branches(schema: Json) -> Iterator[Json]:
    """Yield the schema of each type that a value may have, with references followed and without None."""
    options = schema.get("anyOf") or schema.get("oneOf")
    if "$ref" in schema:
        model_name = schema["$ref"].rpartition("/")[2]
        yield _schema()["$defs"][model_name]
    elif options:
        for option in options:
            yield from _branches(option)
    elif schema.get("type") != "null":
        yield schema


def _hint(schema: Json, key: str) -> str:
    """Return the line that explains a field. It is empty if there is none, or it would only repeat the label."""
    if key in _HINTS:
        return say(_HINTS[key])
    if "description" not in schema:
        return ""
    hint = for_the_form(described(_last_part(key), schema["description"]))
    repeats_the_label = hint.casefold() == say(label(key)).casefold()
    return "" if repeats_the_label else hint


def _summary(schema: Json) -> str:
    """Return the first line of the docstring of a table's model, or nothing if it has none."""
    first_line = schema.get("description", "").partition("\n")[0]
    return for_the_form(described(schema["title"], first_line)) if first_line else ""


def _rivals(table_key: str, name: str) -> list[str]:
    """Return the keys of a table that say the same thing as `name` in another way, and that it therefore replaces."""
    groups = ALTERNATIVES.get(_last_part(table_key), ())
    if not any(name in group for group in groups):
        return []
    return [other for group in groups if name not in group for other in group]


def _named_field(schema: Json, key: str, default: Any) -> Json:
    """Describe a field of a table: its control, and the name, label, unit, hint and default that go with it."""
    return _field(schema, key, default) | {
        "name": _last_part(key),
        "label": say(label(key)),
        "label_alone": say(label_alone(key)),
        "applies_if": APPLIES_IF.get(key),
        "unit": say(unit_words(unit_of(key))),
        "hint": _hint(schema, key),
        "default": default,
    }


def _free_entry(schema: Json, key: str) -> Json | None:
    """Describe the values of a table whose keys are the user's own. Return None for a table with fixed keys."""
    entry_schema = schema.get("additionalProperties")
    if entry_schema is True:
        return {"kind": "any"}
    return _field(entry_schema, key) if entry_schema else None


def _table(schema: Json, key: str, defaults: Json) -> Json:
    """Describe a table. Required fields come first, then those that most examples give. Only `common` ones show.

    Its `tag` is the key and value that say which kind of table it is, such as {"type": "girder"}, and has no field.
    """
    properties = dict(schema.get("properties", {}))
    tag = {name: properties.pop(name)["const"] for name in TAG_KEYS if "const" in properties.get(name, ())}
    entry = _free_entry(schema, key)
    example_counts = _keys_in_examples().get(schema.get("title", ""), Counter())
    is_whole_scenario = key == ""
    shows_all = is_whole_scenario or (len(properties) <= _SMALL_TABLE and entry is None)

    fields = []
    for name, field_schema in properties.items():
        default = defaults.get(name, field_schema.get("default"))
        field = _named_field(field_schema, f"{key}.{name}".lstrip("."), default)
        is_common = name != "format" and (shows_all or name in example_counts or name == "file")
        field["required"] = name in schema.get("required", ())
        field["common"] = is_common or field["required"]
        field["replaces"] = _rivals(key, name)
        fields.append(field)

    usual_names = set()
    if not is_whole_scenario:
        usual_names = {name for name, count in example_counts.items() if 2 * count > max(example_counts.values())}
    fields.sort(key=lambda field: (not field["required"], field["name"] not in usual_names))
    return {"kind": "table", "tag": tag, "about": _summary(schema) if tag else "", "fields": fields, "entry": entry}


def _list(schema: Json, key: str) -> Json:
    """Describe a list: one box for numbers ("values") or for pairs ("rows"), and otherwise a field for each entry."""
    if "items" not in schema:
        return {"kind": "values"}
    item = _field(schema["items"], key)
    if item["kind"] == "number":
        return {"kind": "values"}
    if item["kind"] == "values":
        return {"kind": "rows"}
    entry = _ENTRY_NAMES.get(_last_part(key), Message("page.unnamed-entry", "entry"))
    add_label = phrase("page.add-named-entry", "+ Add {entry}", entry=entry)
    return {"kind": "list", "item": item, "entry_label": say(capital(entry)), "add_label": add_label}


def _of_one_type(schema: Json, key: str, default: Any) -> Json:
    """Describe the control for a value whose schema allows one type."""
    json_type = schema.get("type", "")
    name = _last_part(key)
    if json_type == "object":
        table_schema = schema | _SWEEP if key == "sweep" else schema
        return _table(table_schema, key, default if isinstance(default, dict) else {})
    if json_type == "array":
        return _list(schema, key)
    if json_type == "boolean":
        return {"kind": "choice", "choices": [(True, phrase("page.yes", "Yes")), (False, phrase("page.no", "No"))]}
    if "enum" in schema or "const" in schema:
        values = schema.get("enum") or [schema["const"]]
        return {"kind": "choice", "choices": [(value, say(choice_label(key, str(value)))) for value in values]}
    if json_type == "string" and _choices_from_data(name):
        return {"kind": "choice", "choices": _choices_from_data(name), "takes_file": name == "site"}
    return {"kind": _KINDS_OF_TYPED_VALUE.get(json_type, "any")}


def _option_label(option: Json) -> str:
    """Return what one type of a value is called, in the list from which the user picks the type."""
    if option.get("tag"):
        tag_key, tag_value = next(iter(option["tag"].items()))
        return say(choice_label(tag_key, tag_value))
    if option["kind"] == "number":
        return phrase("page.a-number", "A number")
    if option["kind"] in ("choice", "text"):
        return phrase("page.by-name", "By name")
    return phrase("page.your-own", "Your own")


def _field(schema: Json, key: str, default: Any = None) -> Json:
    """Describe the control for a value. If it may have several types, the kind is "either", with an option for each."""
    options = [_of_one_type(branch, key, default) for branch in _branches(schema)]
    kinds = {option["kind"] for option in options}
    if key.endswith(".file"):
        return {"kind": "file", "several": "list" in kinds, "offers_sheet": key == "sweep.file"}
    if len(options) == 1:
        return options[0]
    if kinds == {"text", "number"}:
        return {"kind": "word"}
    for option in options:
        option["option"] = _option_label(option)
    # A new entry starts as the first, and a constant is seldom the distribution wanted.
    options.sort(key=lambda option: "constant" in option.get("tag", {}).values())
    return {"kind": "either", "options": options}


def form() -> Json:
    """Describe the whole form, in the reader's language."""
    return _table(_schema(), "", {})
