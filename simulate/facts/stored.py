"""Messages in results: each is stored as its English, and a table of facts lets it be worded again."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    ModelWrapValidatorHandler,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    computed_field,
    model_validator,
)

from simulate.facts.messages import Message, Value

# The messages of the stored result that is being read, by their English
_STORED_MESSAGES: ContextVar[Mapping[str, Message] | None] = ContextVar("stored_messages", default=None)


def _keep_message(value: Any, as_text: ValidatorFunctionWrapHandler) -> str:
    """Validate a text field without losing its message. Stored English becomes the message it was written from."""
    if isinstance(value, Message):
        return value
    text = as_text(value)
    stored_messages = _STORED_MESSAGES.get() or {}
    return stored_messages.get(text, text)


# A field of a result that holds a message. It is plain text where the user wrote it, or a release stored no facts.
Text = Annotated[str, WrapValidator(_keep_message)]


class KeepsFacts(BaseModel):
    """A result that is stored whole. Its JSON gains `facts`: the id and values behind each English text in it."""

    @computed_field(repr=False)  # type: ignore[prop-decorator]
    @property
    def facts(self) -> dict[str, Any]:
        return facts_of(self)

    @model_validator(mode="wrap")
    @classmethod
    def _restore_messages(cls, fields: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(fields, dict) or "facts" not in fields:
            return validate(fields)
        with restoring(fields["facts"]):
            return validate(fields)


def facts_of(result: BaseModel) -> dict[str, Any]:
    """The facts of each message in a result, by its English, ready to be written as JSON."""
    return {str(message): _fact(message) for message in messages_in(result)}


@contextmanager
def restoring(facts: Mapping[str, Any]) -> Iterator[None]:
    """While results are validated inside, each English text that `facts` has becomes its message again."""
    token = _STORED_MESSAGES.set({english: _message(fact) for english, fact in facts.items()})
    try:
        yield
    finally:
        _STORED_MESSAGES.reset(token)


def messages_in(value: object) -> Iterator[Message]:
    """Each message in a result, at any depth."""
    if isinstance(value, Message):
        yield value
    elif isinstance(value, BaseModel):
        for _, field_value in value:
            yield from messages_in(field_value)
    elif isinstance(value, dict):
        yield from messages_in(list(value.items()))
    elif isinstance(value, list | tuple):
        for item in value:
            if not isinstance(item, float):
                yield from messages_in(item)


def _fact(message: Message) -> dict[str, Any]:
    """Return a message as JSON data: its id, its English template and its values."""
    fact: dict[str, Any] = {"id": message.id, "template": message.template}
    if message.plural is not None:
        fact["plural"] = message.plural
    if message.values:
        fact["values"] = {name: _to_json(value) for name, value in message.values.items()}
    return fact


def _message(fact: Mapping[str, Any]) -> Message:
    values = {name: _from_json(value) for name, value in fact.get("values", {}).items()}
    return Message.of(fact["id"], fact["template"], fact.get("plural"), values)


def _to_json(value: Value) -> Any:
    """Return a message's value as JSON data. JSON has no infinity or NaN, so those are stored as text."""
    if isinstance(value, Message):
        return _fact(value)
    if isinstance(value, tuple):
        return [_to_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {"number": str(value)}
    return value


def _from_json(value: Any) -> object:
    """Return the value of a message that `_to_json` stored."""
    if isinstance(value, list):
        return [_from_json(item) for item in value]
    if isinstance(value, dict):
        return float(value["number"]) if "number" in value else _message(value)
    return value
