"""Lets tests assert ids and values in place of wording, and find English that is not translated."""

import gettext
import re
from contextlib import contextmanager

import pytest

from reports.language import speaking
from simulate.facts.messages import Message
from simulate.facts.refusals import Refusal


def within(messages):
    """The messages, and those among their values."""
    for message in [messages] if isinstance(messages, str) else messages:
        if isinstance(message, Message):
            yield message
            yield from within(message.values.values())
        elif isinstance(message, tuple):
            yield from within(message)


def ids(messages):
    return [message.id for message in within(messages)]


def values_of(messages, id):
    """The values of the first message with this id."""
    matching = [message for message in within(messages) if message.id == id]
    assert matching, f"no {id} among {ids(messages)}"
    return matching[0].values


@contextmanager
def refused(id, kind=Refusal, key=None, **values):
    """Expects a refusal that holds a message with this id and these values. Yields pytest's ExceptionInfo."""
    with pytest.raises(kind) as raised:
        yield raised
    given = values_of(raised.value.message, id)
    assert {name: given[name] for name in values} == values
    assert key is None or raised.value.key == key


class MarkedLanguage(gettext.NullTranslations):
    """A made-up language: English in Cyrillic letters. Values stay as they are, so English inside them shows."""

    _LETTERS = str.maketrans(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", "абцдефгчийклмнопщрстувшхызАБЦДЕФГЧИЙКЛМНОПЩРСТУВШХЫЗ"
    )

    def pgettext(self, context, message):
        return re.sub(r"\{[^{}]*\}|[A-Za-z]+", self._marked, message)

    def npgettext(self, context, singular, plural, count):
        return self.pgettext(context, singular if count == 1 else plural)

    def _marked(self, match):
        return match[0] if match[0].startswith("{") else match[0].translate(self._LETTERS)


class WideLanguage(MarkedLanguage):
    """A made-up language that is set like Japanese: wide characters, no spaces, and about as long as the English."""

    def pgettext(self, context, message):
        if context == "template.language-tag":
            return "ja"
        return re.sub(r"\{[^{}]*\}|[A-Za-z]+ ?", self._marked, message)

    def _marked(self, match):
        if match[0].startswith("{"):
            return match[0]
        return "".join("鋼桁の疲労照査は応力範囲と寿命"[ord(letter) % 15] for letter in match[0].strip()[::2])


def unmarked(text):
    """The English that the made-up language turned into this text."""
    return text.translate({marked: letter for letter, marked in MarkedLanguage._LETTERS.items()})


def marked_language():
    return speaking(MarkedLanguage())


# Units, standards and materials are written alike in every language.
_SIGNS = {"MPa", "GPa", "CFRP", "JSSC", "AASHTO", "JRA", "DNV", "FLM", "JMA", "PNG", "thermofatigue"}


def unmarked_english(text, allowed=()):
    """The words of three Latin letters or more, but for keys, file names, signs and the texts in `allowed`."""
    for own_text in sorted(map(str, allowed), key=len, reverse=True):
        text = text.replace(own_text, " ")
    text = re.sub(r"[\w/\\-]+(?:[._]\w[\w/\\-]*)+", " ", text, flags=re.ASCII)
    return sorted(set(re.findall(r"[A-Za-z]{3,}", text)) - _SIGNS)
