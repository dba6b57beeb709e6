"""A message: an id, one whole English sentence with named values, and those values.

The calculation only states messages. `reports/language.py` words them in the reader's language.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from string import Formatter
from typing import Any, Self

Value = bool | int | float | str | tuple["Value", ...] | None
# Gives the template of a message in some language
TemplateOf = Callable[["Message"], str]


class Message(str):
    """A fact to tell the user. As a `str` it is its English wording, which is what released results hold.

        Message("bond.too-hot", "The steel reaches {hot_c:.0f} °C.", hot_c=hot_c)

    The id and the template are literals, so that they can be collected for translation. A value is a number, the
    user's own text, another message that names a thing, or a list of those. Besides Python's formats, a text takes
    `{place:capital}` or `{title:small}` for the case of its first letter, and a list takes `{names}` (commas),
    `{names:and}`, `{names:or}`, `{remarks:sentences}`
    or `{faults:lines}`.

    Joining or slicing a message gives a plain `str`, which can no longer be translated.
    """

    id: str
    template: str
    # The template for a count other than 1, if there is a count
    plural: str | None
    values: Mapping[str, Value]

    def __new__(cls, id: str, template: str, /, **values: object) -> Self:
        return cls.of(id, template, None, values)

    @classmethod
    def counted(cls, id: str, singular: str, plural: str, /, *, count: int, **values: object) -> Self:
        """A message whose English depends on whether the value `count` is 1."""
        return cls.of(id, singular, plural, {"count": count, **values})

    @classmethod
    def of(cls, id: str, template: str, plural: str | None, values: Mapping[str, object]) -> Self:
        """A message from parts that are not literals, such as those of a stored result."""
        plain_values = {name: _plain(value) for name, value in values.items()}
        english = _english_template(template, plural, plain_values)
        if "{" in english or "}" in english:
            english = _Filler(in_english).vformat(english, (), plain_values)
        message = super().__new__(cls, english)
        message.id = id
        message.template = template
        message.plural = plural
        message.values = plain_values
        return message

    def worded(self, template_of: TemplateOf) -> str:
        """The message, and each message among its values, from the templates of one language."""
        return _Filler(template_of).vformat(template_of(self), (), self.values)

    def __reduce__(self) -> tuple[Any, ...]:
        return Message.of, (self.id, self.template, self.plural, self.values)


def id_of(text: str) -> str:
    """The id of a message. It is empty for plain text, such as that of results stored without facts."""
    return text.id if isinstance(text, Message) else ""


def as_message(text: str) -> Message:
    """A message as it is. Plain text, such as a user's own or one stored without facts, is the same in any language."""
    return text if isinstance(text, Message) else Message("verbatim", "{text}", text=text)


def in_english(message: Message) -> str:
    """The English template of a message."""
    return _english_template(message.template, message.plural, message.values)


def _english_template(template: str, plural: str | None, values: Mapping[str, Value]) -> str:
    if plural is None or values["count"] == 1:
        return template
    return plural


def _plain(value: object) -> Value:
    """A value as it can be stored: numpy's numbers become Python's, and a date or a path becomes its text."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, list | tuple):
        return tuple(_plain(item) for item in value)
    return str(value)


class _Filler(Formatter):
    """Puts values into a template."""

    def __init__(self, template_of: TemplateOf) -> None:
        self._template_of = template_of

    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> tuple[Any, str]:
        # A template may come from a stored file, so it gets whole values only, and none of their attributes.
        return kwargs[field_name], field_name

    def format_field(self, value: Any, format_spec: str) -> str:
        """Return a value as text. A tuple becomes a list in words, and a message is put into the same language.

        The formats "capital" and "small" change the case of the first letter. "small" leaves initials as they are.
        """
        if isinstance(value, tuple):
            return self._listed(value, format_spec)
        if isinstance(value, Message):
            value = value.worded(self._template_of)
        if format_spec == "capital":
            return str(value[:1].upper() + value[1:])
        if format_spec == "small":
            starts_with_initials = value[1:2].isupper()
            return str(value if starts_with_initials else value[:1].lower() + value[1:])
        return format(value, format_spec)

    def _listed(self, items: tuple[Value, ...], format_spec: str) -> str:
        """Any other format than the names of `_JOINTS` applies to each item, and the list has commas."""
        joint = format_spec if format_spec in _JOINTS else ""
        item_spec = format_spec.removeprefix(joint)
        texts = [self.format_field(item, item_spec) for item in items]
        if len(texts) < 2:
            return "".join(texts)
        inner_joint = "" if joint in ("and", "or") else joint
        start = reduce(lambda first, second: self._joined(first, second, inner_joint), texts[:-1])
        return self._joined(start, texts[-1], joint)

    def _joined(self, first: str, second: str, joint: str) -> str:
        return self._template_of(_JOINTS[joint]).format(first=first, second=second)


_JOINTS = {
    "": Message("list.comma", "{first}, {second}", first="", second=""),
    "and": Message("list.and", "{first} and {second}", first="", second=""),
    "or": Message("list.or", "{first} or {second}", first="", second=""),
    "semicolons": Message("list.semicolon", "{first}; {second}", first="", second=""),
    "sentences": Message("list.sentences", "{first} {second}", first="", second=""),
    "lines": Message("list.lines", "{first}\n{second}", first="", second=""),
}
