"""Words a description, a refusal or a verdict for the page, where the user sees labels and not keys."""

import html
import re

from reports.key_words import label
from reports.key_words.alone import label_alone
from reports.key_words.in_text import with_field_names
from reports.language import say
from scenarios.format.scenario import Scenario

# Keys and flags are written alike in every language, so these patterns read no wording.
_KEY_WITH_ITS_FLAG = re.compile(r"(\w+) \(--[\w-]+\)")
_FIRST_LETTER_OF_A_PLAIN_WORD = re.compile(r"^[a-z](?=[a-z'-]*(?:[ ,;]|$))")
_TEXT_BETWEEN_TAGS = re.compile(r"(?<=>)[^<]+")


def _label(key: str) -> str:
    """Return the label that the page gives a key. One that is quoted without its tables is named by its last part."""
    is_whole_key = key.partition(".")[0] in Scenario.model_fields
    return label_alone(key) if is_whole_key else label(key)


def with_labels(message: str) -> str:
    """Return a message in the reader's language, with labels for keys."""
    # The page has no flags, and brackets make even a key of one word into a label.
    text = _KEY_WITH_ITS_FLAG.sub(r"[\1]", say(message))
    return with_field_names(text, _label)


def for_the_form(message: str) -> str:
    """Return a message as `with_labels` does. It gets a capital, unless a file starts it."""
    return _FIRST_LETTER_OF_A_PLAIN_WORD.sub(lambda letter: letter[0].upper(), with_labels(message))


def html_with_labels(markup: str) -> str:
    """Return HTML in whose text the keys have become labels."""
    return _TEXT_BETWEEN_TAGS.sub(lambda text: html.escape(with_labels(html.unescape(text[0]))), str(markup))
