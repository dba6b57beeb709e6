"""Turns messages into words, in the language that the reader chose."""

import gettext
import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from reports.errors import ReportError
from simulate.facts.messages import Message, Value

# A folder for each language but English, with its .po files
LOCALES = Path(__file__).with_name("locales")
ENGLISH = "en"
_ENGLISH = gettext.NullTranslations()
_TRANSLATIONS: ContextVar[gettext.NullTranslations] = ContextVar("translations", default=_ENGLISH)
# Plain texts that have a translation all the same, by their English: the title and the names of an example
_OWN_TEXTS: ContextVar[Mapping[str, Message] | None] = ContextVar("own_texts", default=None)


def translated_languages() -> list[str]:
    """The codes of the languages that there are besides English, such as "ja"."""
    return sorted({path.parent.name for path in LOCALES.glob("*/*.po")})


@cache
def translations_for(language: str) -> gettext.NullTranslations:
    """The translations of a language, by its code. They are read from its .po files, so nothing needs compiling."""
    if language == ENGLISH:
        return _ENGLISH
    if language not in translated_languages():
        known = [ENGLISH, *translated_languages()]
        raise ReportError(
            Message(
                "language.unknown", 'there is no language "{language}"; use {known:or}', language=language, known=known
            )
        )
    import polib  # English never needs it.

    catalogue = polib.POFile()
    for path in sorted((LOCALES / language).glob("*.po")):
        part = polib.pofile(str(path))
        catalogue.metadata = part.metadata
        catalogue.extend(part)
    return gettext.GNUTranslations(io.BytesIO(catalogue.to_binary()))


def spoken_language() -> str:
    """The code of the language that is being spoken."""
    return _TRANSLATIONS.get().info().get("language", ENGLISH)


def spoken_translations() -> gettext.NullTranslations:
    """The translations of the language that is being spoken."""
    return _TRANSLATIONS.get()


def is_english() -> bool:
    """Whether English is being spoken."""
    return _TRANSLATIONS.get() is _ENGLISH


def every_language() -> Iterator[gettext.NullTranslations]:
    """The translations of each language once, the spoken one first. Each is read only when its turn comes."""
    spoken = _TRANSLATIONS.get()
    yield spoken
    for language in (ENGLISH, *translated_languages()):
        if translations_for(language) is not spoken:
            yield translations_for(language)


def switch_to(language: str) -> None:
    """Speak a language from now on, until the enclosing `speaking_as_now` ends."""
    _TRANSLATIONS.set(translations_for(language))


@contextmanager
def speaking(translations: gettext.NullTranslations) -> Iterator[None]:
    """Word everything inside in one language. Other threads, and other requests of the page, keep their own."""
    token = _TRANSLATIONS.set(translations)
    try:
        yield
    finally:
        _TRANSLATIONS.reset(token)


def speaking_as_now() -> AbstractContextManager[None]:
    """Keep the present language, and return to it at the end if `switch_to` is called inside."""
    return speaking(_TRANSLATIONS.get())


def in_language(language: str | None) -> AbstractContextManager[None]:
    """Word everything inside in the language of this code. None keeps the one that is being spoken."""
    return speaking_as_now() if language is None else speaking(translations_for(language))


@contextmanager
def translating_also(texts: Iterable[str]) -> Iterator[None]:
    """While inside, plain text that equals the English of one of these messages is worded as that message."""
    token = _OWN_TEXTS.set({str(text): text for text in texts if isinstance(text, Message)})
    try:
        yield
    finally:
        _OWN_TEXTS.reset(token)


def in_english() -> AbstractContextManager[None]:
    """Word everything inside in English, as for a file that programs read."""
    return speaking(_ENGLISH)


def say(text: str) -> str:
    """A message in the reader's language. Other text, such as the user's own, stays as it is."""
    own_texts = _OWN_TEXTS.get()
    if own_texts and isinstance(text, str) and not is_english():
        text = _with_messages(text, own_texts)
    return text.worded(_translated_template) if isinstance(text, Message) else text


def _with_messages(text: str, messages: Mapping[str, Message]) -> str:
    """The text with the message of that English in place of itself, or of each plain text among its values."""

    def replaced(value: Value) -> Value:
        if isinstance(value, tuple):
            return tuple(map(replaced, value))
        return _with_messages(value, messages) if isinstance(value, str) else value

    if not isinstance(text, Message):
        return messages.get(text, text)
    values = {name: replaced(value) for name, value in text.values.items()}
    return Message.of(text.id, text.template, text.plural, values)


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
