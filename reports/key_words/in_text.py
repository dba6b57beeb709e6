"""Names of fields in place of the keys that a message quotes, for readers who never see a scenario file."""

import re

from reports.key_words import choice_words, name_in_sentence, words_for
from reports.key_words.names import NAMES
from reports.language import phrase, say

# A table in brackets, or a key with a dot or an underscore, and any choice that is set for it.
# What is in quotation marks or part of a path is the user's own.
_KEY = re.compile(
    r'\[\[?(?P<table>[a-z][a-z_.]*)\]\]?|(?<![\w./\\"`-])(?P<key>[a-z][a-z0-9]*(?:[._][a-z0-9]+)+)(?![\w/\\"`-])'
    r'(?: = "(?P<choice>[\w-]+)")?',
    re.ASCII,
)


def with_field_names(text: str) -> str:
    """A message in the reader's language, with the name of its field in place of each key."""
    return _KEY.sub(_field_name, say(text))


def _field_name(match: re.Match[str]) -> str:
    """The quoted name of the field that a match spells, or the match itself if it is no key."""
    key = match["table"] or match["key"]
    if not all(part in NAMES or part.isdecimal() for part in key.split(".")):
        return match[0]
    name = name_in_sentence(key) if "." in key else words_for(key)
    if match["choice"]:
        choice = choice_words(key, match["choice"])
        return phrase("words.field-with-choice", "“{name}: {choice}”", name=name, choice=choice)
    return phrase("words.field", "“{name}”", name=name)
