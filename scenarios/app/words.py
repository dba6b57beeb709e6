"""Words a description or a refusal for the form, where the user sees labels and not keys."""

import re
from functools import cache

from reports.key_words import label
from reports.language import phrase, say
from scenarios.format.models import models_under
from scenarios.format.scenario import Scenario

# Keys and flags are written alike in every language, so these patterns read no wording.
_QUOTED_TEXT_OR_TABLE_OR_NAME = re.compile(r'"[^"]*"|\[+[a-z_.]+\]+|\w+(?:\.\w+)*')
_KEY_WITH_ITS_FLAG = re.compile(r"(\w+) \(--[\w-]+\)")
_FIRST_LETTER_OF_A_PLAIN_WORD = re.compile(r"^[a-z](?=[a-z'-]*(?:[ ,;]|$))")


@cache
def _key_names() -> frozenset[str]:
    """Return the name of every input, at any depth of a scenario."""
    return frozenset(name for model in models_under(Scenario) for name in model.model_fields)


def _label_if_key(match: re.Match[str]) -> str:
    """Return the quoted labels of a [table], a dotted key or a key with an underscore. Other text is kept."""
    written = match[0]
    parts = written.strip("[]").split(".")
    looks_like_a_key = any(sign in written for sign in "[._")
    if not looks_like_a_key or not _key_names().issuperset(parts):
        return written
    path = " › ".join(say(label(part)) for part in parts)
    return phrase("page.quoted-label", "“{label}”", label=path)


def for_the_form(message: str) -> str:
    """Return a message in the reader's language, with labels for keys. It gets a capital, unless a file starts it."""
    # The page has no flags, and brackets make even a key of one word into a label.
    text = _KEY_WITH_ITS_FLAG.sub(r"[\1]", say(message))
    text = _QUOTED_TEXT_OR_TABLE_OR_NAME.sub(_label_if_key, text)
    return _FIRST_LETTER_OF_A_PLAIN_WORD.sub(lambda letter: letter[0].upper(), text)
