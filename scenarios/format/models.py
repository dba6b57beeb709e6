"""Finds the way about the input models: which ones a field can hold, and which one a tag selects."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel

from scenarios.format.dotted_keys import TAG_KEYS


def models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """Yield the models that a field with this annotation can hold, through unions, lists and tables."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from models_in(argument)


def models_under(root: type[BaseModel]) -> list[type[BaseModel]]:
    """Return a model and every model that it can hold at any depth, each once."""
    models = [root]
    # The list grows as it is read.
    for model in models:
        for field in model.model_fields.values():
            for inner_model in models_in(field.annotation):
                if inner_model not in models:
                    models.append(inner_model)
    return models


def tag_of(model: type[BaseModel]) -> str | None:
    """Return the value of `type`, `model` or `distribution` that selects this model, or None if it has none."""
    for key in TAG_KEYS:
        if key not in model.model_fields:
            continue
        choices = get_args(model.model_fields[key].annotation)
        if len(choices) == 1:
            return str(choices[0])
    return None
