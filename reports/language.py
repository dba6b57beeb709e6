"""Turns messages into words, in the language that the reader chose."""

import gettext
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from simulate.facts.messages import Message

_ENGLISH = gettext.NullTranslations()
_TRANSLATIONS: ContextVar[gettext.NullTranslations] = ContextVar("translations", default=_ENGLISH)


@contextmanager
def speaking(translations: gettext.NullTranslations) -> Iterator[None]:
    """Word everything inside in one language. Other threads, and other requests of the page, keep their own."""
    token = _TRANSLATIONS.set(translations)
    try:
        yield
    finally:
        _TRANSLATIONS.reset(token)


def in_english() -> AbstractContextManager[None]:
    """Word everything inside in English, as for a file that programs read."""
    return speaking(_ENGLISH)


def say(text: str) -> str:
    """A message in the reader's language. Other text, such as the user's own, stays as it is."""
    return text.worded(_translated_template) if isinstance(text, Message) else text


def phrase(id: str, template: str, /, **values: object) -> str:
    """A message that is worded at once. The arguments are those of `Message`."""
    return say(Message.of(id, template, None, values))


def counted_phrase(id: str, singular: str, plural: str, /, *, count: int, **values: object) -> str:
    """A message with a count that is worded at once. The arguments are those of `Message.counted`."""
    return say(Message.of(id, singular, plural, {"count": count, **values}))


def _translated_template(message: Message) -> str:
    """The message's id is gettext's context."""
    translations = _TRANSLATIONS.get()
    if message.plural is None:
        return translations.pgettext(message.id, message.template)
    count = message.values["count"]
    assert isinstance(count, int)
    return translations.npgettext(message.id, message.template, message.plural, count)
