"""Names of fields in place of the keys that a message quotes, for readers who never see a scenario file."""

import re
from collections.abc import Callable
from functools import partial

from reports.key_words import choice_words, name_in_sentence, words_for
from reports.key_words.names import NAMES
from reports.language import phrase, say

# A table in brackets, a key with a dot or an underscore, or a key of one word that is set, and any choice for it.
# What is in quotation marks or part of a path is the user's own.
_KEY = re.compile(
    r"\[\[?(?P<table>[a-z][a-z_.]*)\]\]?"
    r'|(?<![\w./\\"`-])(?P<key>[a-z][a-z0-9]*(?:(?:[._][a-z0-9]+)+|(?= = (?:"|true|false))))(?![\w/\\"`-])'
    r'(?: = (?:"(?P<choice>[\w:-]+)"|(?P<switch>true|false)))?',
    re.ASCII,
)


def _name(key: str) -> str:
    return name_in_sentence(key) if "." in key else words_for(key)


def with_field_names(text: str, name_of: Callable[[str], str] = _name) -> str:
    """A message in the reader's language, with the name of its field in place of each key."""
    return _KEY.sub(partial(_field_name, name_of), say(text))


def _field_name(name_of: Callable[[str], str], match: re.Match[str]) -> str:
    """The quoted name of the field that a match spells, or the match itself if it is no key."""
    key = match["table"] or match["key"]
    if not all(part in NAMES or part.isdecimal() for part in key.split(".")):
        return match[0]
    if match["choice"]:
        choice = choice_words(key, match["choice"])
    elif match["switch"]:
        choice = phrase("words.yes", "yes") if match["switch"] == "true" else phrase("words.no", "no")
    else:
        return phrase("words.field", "“{name}”", name=name_of(key))
    return phrase("words.field-with-choice", "“{name}: {choice}”", name=name_of(key), choice=choice)
