"""The descriptions of input fields, and the docstrings of input models, as messages that can be translated.

They are plain literals in the models. A field's id is "input." and its name, so fields of one name share an id, and
gettext tells them apart by their English.
"""

import inspect

from pydantic import BaseModel

from scenarios.format.models import models_under
from simulate.facts.messages import Message


def described(name: str, description: str) -> Message:
    """Return the description of the field `name` as a message, for callers that have it from a JSON schema."""
    template = description.replace("{", "{{").replace("}", "}}")
    return Message.of(f"input.{name}", template, None, {})


def description_of(model: type[BaseModel], name: str) -> Message | None:
    """Return what the field `name` of a model means, or None if there is no such field or it has no description."""
    field = model.model_fields.get(name)
    if field is None or not field.description:
        return None
    return described(name, field.description)


def summary_of(model: type[BaseModel]) -> Message | None:
    """Return the first line of a model's docstring, or None if it has none. The id holds the name of the class."""
    if not model.__doc__:
        return None
    first_line = inspect.cleandoc(model.__doc__).partition("\n")[0]
    return described(model.__name__, first_line)


def all_descriptions(root: type[BaseModel]) -> list[Message]:
    """Return, for a translator, each description and summary of a model and of all the models inside it, once."""
    by_id_and_english = {}
    for model in models_under(root):
        descriptions = [description_of(model, name) for name in model.model_fields]
        for message in [summary_of(model), *descriptions]:
            if message is not None:
                by_id_and_english[message.id, message.template] = message
    return list(by_id_and_english.values())
