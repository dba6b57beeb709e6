"""A sheet's headings and choices in words. Those of any language are read back, whichever is being spoken."""

import gettext
import re
from collections import defaultdict
from difflib import get_close_matches
from functools import lru_cache
from itertools import permutations

from climate_data.tables.cells import fold
from reports import wording
from reports.key_words import choice_label, name_in_table
from reports.key_words.variants import PAIRS
from reports.language import every_language, say, speaking
from reports.measures import labelled
from scenarios.format.dotted_keys import unit_of
from scenarios.study.inventory.keys import cell_keys, choices_of, kinds_of
from simulate.facts.messages import Message

NAME = "name"
# Starts the heading of a column that is the user's own
REMARK = "#"
_NUMBER = re.compile(r"[0-9]+")
# More than any heading has, with the digits of its unit
_MOST_NUMBERS = 6


def heading_of(key: str) -> str:
    """Return a column's heading in the reader's language. It is the key itself if other keys have the same words."""
    heading = _in_words(key)
    return heading if key_in(heading) == key else key


def key_in(heading: str) -> str:
    """Return the dotted key that a heading spells or names. Any other heading is returned spelt like a key."""
    unquoted = fold(heading).replace('"', "")
    spelt = re.sub(r"(?<=\w)\s+(?=\w)", "_", unquoted)
    if not spelt or spelt == NAME or spelt.startswith(REMARK) or kinds_of(spelt):
        return spelt
    for language in every_language():
        keys = _keys_named(_squeezed(heading), language)
        if len(keys) == 1:
            return keys[0]
    return spelt


def nearest_heading(heading: str) -> str | None:
    """Return the heading in the reader's language that is most like a mistyped one, or None if none is near."""
    headings = {_squeezed(words): words for words in map(_in_words, cell_keys())}
    nearest = get_close_matches(_squeezed(heading), headings, n=1, cutoff=0.8)
    return headings[nearest[0]] if nearest else None


def choice_in_words(key: str, value: object) -> object:
    """Return a choice or a switch as a sheet shows it in the reader's language, and any other value as it is."""
    if isinstance(value, bool):
        return say(wording.yes_or_no(value))
    if not isinstance(value, str) or value not in choices_of(key):
        return value
    words = say(choice_label(key, value))
    return words if choice_in(words, key) == value else value


def choice_in(text: str, key: str) -> str | bool | None:
    """Return the choice or switch that a cell names under a key, or None if it names none, or several."""
    for choice in choices_of(key):
        if isinstance(choice, str) and fold(choice) == fold(text):
            return choice
    if not choices_of(key) and bool not in kinds_of(key):
        return None
    for language in every_language():
        named = _choices_by_words(key, language).get(_squeezed(text), set())
        if len(named) == 1:
            return next(iter(named))
    return None


def _in_words(key: str) -> str:
    """Return the words for a dotted key in the reader's language, with its unit in brackets."""
    if key == NAME:
        return say(Message("inventory.name-heading", "Name"))
    unit = "" if key in PAIRS else unit_of(key)
    return say(labelled(name_in_table(key), unit))


def _squeezed(text: str) -> str:
    """Return a text without its differences of width, case and spacing."""
    return "".join(fold(text).split())


@lru_cache(maxsize=8)
def _keys_by_pattern(language: gettext.NullTranslations) -> dict[str, list[str]]:
    """Return the keys of the first entries of lists, by their squeezed headings with each number as 0."""
    keys = defaultdict(list)
    with speaking(language):
        for key in (NAME, *cell_keys()):
            keys[_NUMBER.sub("0", _squeezed(_in_words(key)))].append(key)
    return dict(keys)


def _keys_named(squeezed: str, language: gettext.NullTranslations) -> list[str]:
    """Return the keys that have a squeezed heading in one language. "Load 2" is the entry at the index 1."""
    indices = [int(number) - 1 for number in _NUMBER.findall(squeezed) if len(number) < 5 and int(number) > 0]
    keys = []
    for first_key in _keys_by_pattern(language).get(_NUMBER.sub("0", squeezed), []):
        parts = ["{}" if part == "0" else part for part in first_key.split(".")]
        # A language may put the numbers in any order.
        for chosen in permutations(indices[:_MOST_NUMBERS], parts.count("{}")):
            key = ".".join(parts).format(*chosen)
            with speaking(language):
                if _squeezed(_in_words(key)) == squeezed and key not in keys:
                    keys.append(key)
    return keys


@lru_cache(maxsize=1024)
def _choices_by_words(key: str, language: gettext.NullTranslations) -> dict[str, set[str | bool]]:
    """Return the choices of a key, by their squeezed words in one language."""
    choices: dict[str, set[str | bool]] = defaultdict(set)
    with speaking(language):
        for choice in choices_of(key):
            if isinstance(choice, str):
                choices[_squeezed(say(choice_label(key, choice)))].add(choice)
        if bool in kinds_of(key):
            for switch in (True, False):
                choices[_squeezed(say(wording.yes_or_no(switch)))].add(switch)
    return dict(choices)
