"""Checks tables against an input model, and turns each of pydantic's errors into a refusal with its dotted key."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from scenarios.errors import ScenarioError
from scenarios.format.fault_causes import FaultPlace, cause_of, not_a_number
from scenarios.format.models import models_in, tag_of
from simulate.facts.refusals import Key, Refusal

Model = TypeVar("Model", bound=BaseModel)

# pydantic's errors that further keys may mend
_MENDABLE = ("missing", "union_tag_not_found", "value_error")


def validate(model: type[Model], tables: Any) -> Model:
    """Return the model that the tables describe. Raises ScenarioError for the first fault."""
    try:
        validated = model.model_validate(tables)
    except ValidationError as failure:
        raise refusal(model, failure) from None
    _refuse_switches_as_numbers(tables, validated, [])
    return validated


def is_unfinished(model: type[BaseModel], tables: Any) -> bool:
    """Return whether the tables are refused, but only in ways that further keys may mend."""
    try:
        model.model_validate(tables)
    except ValidationError as failure:
        return all(error["type"] in _MENDABLE for error in failure.errors())
    return False


def faults(model: type[BaseModel], failure: ValidationError) -> Iterator[ScenarioError]:
    """Yield a refusal, with its dotted key and its cause, for each fault that pydantic found in a model's tables."""
    errors = failure.errors()
    # A misspelt key also shows as a missing one. The misspelling is the cause, so it comes first.
    unknown_keys = [error for error in errors if error["type"] == "extra_forbidden"]
    other_errors = [error for error in errors if error["type"] != "extra_forbidden"]
    for error in unknown_keys + other_errors:
        yield _fault(model, error)


def refusal(model: type[BaseModel], failure: ValidationError) -> ScenarioError:
    """Return the one fault to tell the user of first."""
    return next(faults(model, failure))


def _fault(model: type[BaseModel], error: ErrorDetails) -> ScenarioError:
    """Return one of pydantic's errors as a refusal. One raised by a validator keeps its cause, and its own key."""
    place = _place_of(model, error["loc"])
    key = ".".join(place.parts)
    raised = error.get("ctx", {}).get("error")
    if not isinstance(raised, Refusal):
        return ScenarioError(cause_of(error, place), key=key)
    fault = ScenarioError(raised.cause)
    outer_places = [Key(key)] if key else []
    for outer_place in reversed([*outer_places, *raised.places]):
        fault = ScenarioError.within(outer_place, fault)
    return fault


def _place_of(root: type[BaseModel], location: Sequence[str | int]) -> FaultPlace:
    """Follow pydantic's location of an error down from `root`, leaving out its names for the branches of unions."""
    parts: list[str] = []
    owner = root
    # The models that the key so far may lead to
    candidates = [root]
    # Whether the next step is a name of the user's choosing, as under [uncertainty]
    expects_entry_name = False
    for index, step in enumerate(location):
        if isinstance(step, int) or expects_entry_name:
            parts.append(str(step))
            expects_entry_name = False
        elif len(candidates) > 1:
            selected = [model for model in candidates if tag_of(model) == step]
            candidates = selected or candidates
        elif candidates and not step.startswith("<"):
            owner = candidates[0]
            field = owner.model_fields.get(step)
            is_last_step = index == len(location) - 1
            if field is not None or is_last_step:
                parts.append(step)
            if field is not None:
                candidates = list(dict.fromkeys(models_in(field.annotation)))
                expects_entry_name = get_origin(field.annotation) is dict
    return FaultPlace(root, parts, owner)


def _refuse_switches_as_numbers(written: Any, validated: Any, parts: list[str]) -> None:
    """Refuse `true` or `false` that pydantic has read as the number 1 or 0, at any depth below the key `parts`."""
    if isinstance(written, bool) and not isinstance(validated, bool):
        raise ScenarioError(not_a_number(written), key=".".join(parts))
    if isinstance(written, dict) and isinstance(validated, BaseModel | dict):
        validated_values = validated if isinstance(validated, dict) else vars(validated)
        for name, value in written.items():
            if isinstance(value, bool | dict | list) and name in validated_values:
                _refuse_switches_as_numbers(value, validated_values[name], [*parts, name])
    elif isinstance(written, list) and isinstance(validated, tuple):
        holds_only_numbers = set(map(type, written)) <= {float, int}
        if holds_only_numbers:
            return
        for index, (entry, validated_entry) in enumerate(zip(written, validated, strict=False)):
            _refuse_switches_as_numbers(entry, validated_entry, [*parts, str(index)])
