"""What is wrong with one value that pydantic refused, as a message that includes the remedy."""

from dataclasses import dataclass

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from reports.key_words import unit_words
from scenarios.format.descriptions import description_of
from scenarios.format.dotted_keys import unit_of
from scenarios.format.models import models_in
from simulate.facts.messages import Message
from simulate.inputs import suggestion

_LONGEST_SHOWN = 60
_BOUND_KINDS = ("greater_than", "greater_than_equal", "less_than", "less_than_equal")


@dataclass(frozen=True)
class FaultPlace:
    """Where a refused value lies."""

    # The model that was validated
    root: type[BaseModel]
    # The parts of the dotted key, from that model down
    parts: list[str]
    # The model that the last part belongs to
    owner: type[BaseModel]

    @property
    def name(self) -> str:
        """The last part of the key, or an empty text where the whole table is at fault."""
        return self.parts[-1] if self.parts else ""


def shown_value(value: object) -> str:
    """Return a refused value as TOML would write it, on one short line. A table or a list is only named."""
    if isinstance(value, dict):
        return Message("value.a-table", "a table")
    if isinstance(value, list | tuple):
        return Message("value.a-list", "a list")
    text = f'"{value}"' if isinstance(value, str) else str(value).lower()
    if len(text) >= _LONGEST_SHOWN:
        text = text[: _LONGEST_SHOWN - 3] + "..."
    return " ".join(text.split())


def not_a_number(value: object) -> Message:
    """Return the cause for a value that stands where a number belongs."""
    return Message("value.not-a-number", "is {given}; give a number", given=shown_value(value))


def cause_of(error: ErrorDetails, place: FaultPlace) -> Message:
    """Return the cause and the remedy for one of pydantic's errors, without its key."""
    kind = error["type"]
    context = error.get("ctx", {})
    if kind == "extra_forbidden":
        return _unknown_key(place)
    if kind == "missing":
        return _missing_key(place)
    if kind in _BOUND_KINDS:
        return _out_of_bounds(error, place)
    if kind in ("literal_error", "union_tag_invalid"):
        return _unknown_choice(error)
    if kind == "union_tag_not_found":
        tag_key = context["discriminator"].strip("'")
        return Message("value.kind-missing", "needs the key {tag_key}, to say what kind it is", tag_key=tag_key)
    if kind == "too_short":
        return Message("value.too-few", "has too few entries; give at least {least}", least=context["min_length"])
    if kind == "too_long":
        return Message("value.too-many", "has too many entries; give at most {most}", most=context["max_length"])
    if kind == "string_too_short":
        return Message("value.text-too-short", "is {given}; give a longer text", given=shown_value(error["input"]))
    if kind == "string_too_long":
        return Message("value.text-too-long", "is too long; give at most {most} characters", most=context["max_length"])
    if kind == "value_error":
        return Message("value.refused", "{reason}", reason=" ".join(str(context["error"]).split()))
    return _wrong_type(error, place)


def _unknown_key(place: FaultPlace) -> Message:
    """Return the cause for a key that its table lacks: the one table that has it, or else the nearest name."""
    other_tables = [table for table in _tables_with_key(place.root, place.name) if table != place.parts[0]]
    if len(other_tables) == 1:
        return Message("value.key-elsewhere", "unknown key here; it belongs under [{table}]", table=other_tables[0])
    known_names = list(place.owner.model_fields)
    with_a_unit = [known for known in known_names if known.startswith(f"{place.name}_")]
    meant_name = with_a_unit[0] if len(with_a_unit) == 1 else place.name
    remedy = suggestion(meant_name, known_names)
    return Message("value.unknown-key", "unknown key; {remedy}", remedy=remedy)


def _tables_with_key(root: type[BaseModel], name: str) -> list[str]:
    """Return the top-level tables that have a key of this name."""
    return [
        table
        for table, field in root.model_fields.items()
        if any(name in model.model_fields for model in models_in(field.annotation))
    ]


def _missing_key(place: FaultPlace) -> Message:
    """Return the cause for a required key that is left out, with its description if it has one."""
    description = description_of(place.owner, place.name)
    if description is None:
        return Message("value.missing", "missing; add it")
    return Message("value.missing-described", "missing; add it ({description})", description=description)


def _out_of_bounds(error: ErrorDetails, place: FaultPlace) -> Message:
    """Return the cause for a number beyond its bound, which is given in the key's unit."""
    given = shown_value(error["input"])
    # The context holds the one bound that was broken.
    (bound,) = error["ctx"].values()
    unit = unit_of(".".join(part for part in place.parts if not part.isdigit()))
    if unit:
        limit = Message("value.number-and-unit", "{number:,.10g} {unit}", number=bound, unit=unit_words(unit))
    else:
        limit = Message("value.number", "{number:,.10g}", number=bound)
    if error["type"] == "greater_than":
        return Message("value.give-more-than", "is {given}; give more than {limit}", given=given, limit=limit)
    if error["type"] == "greater_than_equal":
        return Message("value.give-at-least", "is {given}; give at least {limit}", given=given, limit=limit)
    if error["type"] == "less_than":
        return Message("value.give-less-than", "is {given}; give less than {limit}", given=given, limit=limit)
    return Message("value.give-at-most", "is {given}; give at most {limit}", given=given, limit=limit)


def _unknown_choice(error: ErrorDetails) -> Message:
    """Return the cause for a value that is none of a key's choices, with the nearest of them."""
    context = error["ctx"]
    given = str(context.get("tag", error["input"]))
    # pydantic gives the choices only as a text, like "'a', 'b' or 'c'".
    listed = str(context.get("expected") or context["expected_tags"])
    choices = [choice.strip("'") for choice in listed.replace(" or ", ", ").split(", ")]
    remedy = suggestion(given, choices)
    return Message("value.unknown-choice", "{given} is not known; {remedy}", given=shown_value(given), remedy=remedy)


def _wrong_type(error: ErrorDetails, place: FaultPlace) -> Message:
    """Return the cause for a value of the wrong type. Any other error keeps pydantic's own text."""
    given = shown_value(error["input"])
    if place.parts == ["loads"]:
        return Message("value.loads-not-a-list", "start each load with [[loads]], in double brackets")
    if place.parts == ["inspections"]:
        return Message("value.inspections-not-a-list", "start each inspection with [[inspections]], in double brackets")
    # Such as "float" in "float_parsing"
    expected_type = error["type"].split("_")[0]
    match expected_type:
        case "float":
            return not_a_number(error["input"])
        case "int":
            return Message("value.not-whole", "is {given}; give a whole number", given=given)
        case "finite":
            return Message("value.not-finite", "is {given}; give a finite number", given=given)
        case "bool":
            return Message("value.not-a-switch", "is {given}; give true or false", given=given)
        case "string":
            return Message("value.not-text", "is {given}; give text in quotes", given=given)
        case "tuple" | "list":
            return Message("value.not-a-list", "is {given}; give a list in square brackets", given=given)
        case "dict" | "model":
            return Message("value.not-a-table", "is {given}; give a table", given=given)
    reason = error["msg"][:1].lower() + error["msg"][1:]
    return Message("value.invalid", "is {given}; {reason}", given=given, reason=reason)
