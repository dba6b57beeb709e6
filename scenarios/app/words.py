"""Words a description, a refusal or a verdict for the page, where the user sees labels and not keys."""

import html
import re
from functools import cache

from reports.key_words import choice_label, label
from reports.key_words.alone import label_alone
from reports.language import phrase, say
from scenarios.format.models import models_under
from scenarios.format.scenario import Scenario

# Keys and flags are written alike in every language, so these patterns read no wording.
_SETTING_OR_QUOTED_TEXT_OR_NAME = re.compile(
    r'(?P<key>[a-z][\w.]*) = (?P<value>"[^"]*"|true|false|-?\d+(?:\.\d+)?)|"[^"]*"|\[+[a-z_.]+\]+|\w+(?:\.\w+)*',
    re.ASCII,
)
_KEY_WITH_ITS_FLAG = re.compile(r"(\w+) \(--[\w-]+\)")
_FIRST_LETTER_OF_A_PLAIN_WORD = re.compile(r"^[a-z](?=[a-z'-]*(?:[ ,;]|$))")
_TEXT_BETWEEN_TAGS = re.compile(r"(?<=>)[^<]+")


@cache
def _key_names() -> frozenset[str]:
    """Return the name of every input, at any depth of a scenario."""
    return frozenset(name for model in models_under(Scenario) for name in model.model_fields)


def _is_key(written: str) -> bool:
    return _key_names().issuperset(part for part in written.split(".") if not part.isdecimal()) and written[0].isalpha()


def _quoted_label(key: str) -> str:
    is_whole_key = key.partition(".")[0] in Scenario.model_fields
    return phrase("page.quoted-label", "“{label}”", label=label_alone(key) if is_whole_key else label(key))


def _setting(key: str, value: str) -> str:
    """Return `key = value` as a field's label and what to choose or type there."""
    answers = {"true": phrase("page.yes", "Yes"), "false": phrase("page.no", "No")}
    choice = answers.get(value) or choice_label(key, value.strip('"'))
    return phrase("page.setting", "{label} as “{choice}”", label=_quoted_label(key), choice=choice)


def _label_if_key(match: re.Match[str]) -> str:
    """Return the quoted label of a setting, a [table], a dotted key or a key with an underscore. Other text is kept."""
    written = match[0]
    if match["key"]:
        return _setting(match["key"], match["value"]) if _is_key(match["key"]) else written
    key = written.strip("[]")
    looks_like_a_key = any(sign in written for sign in "[._")
    return _quoted_label(key) if looks_like_a_key and _is_key(key) else written


def with_labels(message: str) -> str:
    """Return a message in the reader's language, with labels for keys."""
    # The page has no flags, and brackets make even a key of one word into a label.
    text = _KEY_WITH_ITS_FLAG.sub(r"[\1]", say(message))
    return _SETTING_OR_QUOTED_TEXT_OR_NAME.sub(_label_if_key, text)


def for_the_form(message: str) -> str:
    """Return a message as `with_labels` does. It gets a capital, unless a file starts it."""
    return _FIRST_LETTER_OF_A_PLAIN_WORD.sub(lambda letter: letter[0].upper(), with_labels(message))


def html_with_labels(markup: str) -> str:
    """Return HTML in whose text the keys have become labels."""
    return _TEXT_BETWEEN_TAGS.sub(lambda text: html.escape(with_labels(html.unescape(text[0]))), str(markup))
