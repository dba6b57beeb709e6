"""The one table of words for the keys of a scenario, their choices and their units.

Each function gives a message. A key, value or unit that has no entry, such as a user's own, is given back as it is.
"""

from collections.abc import Sequence

from reports.key_words.names import NAMES
from reports.key_words.values import CHOICES, UNIT_SIGNS, UNITS
from reports.key_words.variants import ENTRIES, KEYS_IN_A_SENTENCE, LABELS, PAIRS, PARTS_IN_A_SENTENCE
from simulate.facts.messages import Message

# Keys of a distribution that describe the input it belongs to
_PARAMETERS = ("mean", "sd", "cov", "low", "high")
# Tables that a sentence need not name
_UNSPOKEN_TABLES = ("member", "climate")


def capital(words: str) -> str:
    """The words with a capital first letter. A key or a file's name keeps its case."""
    if isinstance(words, Message):
        return Message("words.capital", "{words:capital}", words=words)
    first_word = words.partition(" ")[0]
    if "_" in words or "." in first_word:
        return words
    return words[:1].upper() + words[1:]


def words_for(part: str) -> str:
    """The words for one part of a dotted key, without its unit. Places in a list count from 1."""
    if part.isdecimal():
        return str(int(part) + 1)
    return NAMES.get(part, part)


def label(key: str) -> str:
    """The label of a dotted key's field in a form, such as "Thickness". It names the last part only."""
    last_part = key.rpartition(".")[2]
    if last_part in LABELS:
        return LABELS[last_part]
    return capital(PAIRS.get(key) or words_for(last_part))


def name_in_table(key: str, within: str = "") -> str:
    """The name of a dotted key in a table, such as "Layer 2, thickness", less the start `within` of the key."""
    if isinstance(key, Message):  # A source of scatter that is no input stands among the keys under its own name.
        return capital(key)
    if key in PAIRS:
        return capital(PAIRS[key])
    return capital(path_words(key, within))


def path_words(key: str, within: str = "") -> Message:
    """The words for each part of a dotted key after its start `within`, with commas between them."""
    parts = key.removeprefix(f"{within}.").split(".")
    return Message("words.path", "{names}", names=[words for _, words in _named_parts(parts)])


def name_in_sentence(key: str, load_names: Sequence[str | None] = ()) -> Message:
    """The name of a dotted key within a sentence, such as "CFRP thickness" or "mean of the stress range of load 1".

    `load_names` are the user's names for the scenario's loads, with None for a load that has none.
    """
    parts = key.replace('"', "").removeprefix("uncertainty.").split(".")
    if len(parts) > 1 and parts[-1] in _PARAMETERS:
        name = name_in_sentence(".".join(parts[:-1]), load_names)
        return Message("words.parameter-of", "{parameter} of the {name}", parameter=NAMES[parts[-1]], name=name)
    if parts[0] == "loads" and len(parts) > 2 and parts[1].isdecimal():
        index = int(parts[1])
        own_name = load_names[index] if index < len(load_names) else None
        load = own_name or _entry("loads", index)
        return Message("words.of-load", "{name} of {load}", name=_compound(parts[2:]), load=load)
    return _compound(parts)


def choice_words(key: str, value: str) -> str:
    """The words for the value chosen for a dotted key, such as "tie" for `member.type = "axial"`."""
    last_part = key.rpartition(".")[2]
    if last_part in ("unit", "position_unit") and value in UNIT_SIGNS:
        return UNIT_SIGNS[value]
    return CHOICES.get(last_part, {}).get(value, value)


def choice_label(key: str, value: str) -> str:
    """The words for a chosen value as an option of a form, such as "Tie". A unit's sign keeps its case."""
    words = choice_words(key, value)
    return capital(words) if isinstance(words, Message) else words


def unit_words(unit: str) -> str:
    """The message for a unit that is a word, such as "years". A sign, such as "MPa", stays as it is."""
    return UNITS.get(unit, unit)


def _entry(list_name: str, index: int) -> Message:
    """The name of one entry of a list, such as "layer 2" for the index 1."""
    if list_name in ENTRIES:
        return Message("words.entry", "{entry} {number}", entry=ENTRIES[list_name], number=index + 1)
    if list_name:
        return Message("words.entry", "{entry} {number}", entry=words_for(list_name), number=index + 1)
    return Message("words.numbered", "No. {number}", number=index + 1)


def _named_parts(parts: Sequence[str]) -> list[tuple[str, str]]:
    """Each part of a key with its words. A list and the place in it become one, whose part is the place."""
    named: list[tuple[str, str]] = []
    for part in parts:
        if not part.isdecimal():
            named.append((part, words_for(part)))
        elif named and not named[-1][0].isdecimal():
            list_name, _ = named.pop()
            named.append((part, _entry(list_name, int(part))))
        else:
            named.append((part, _entry("", int(part))))
    return named


def _compound(parts: Sequence[str]) -> Message:
    """The parts of a key as one name, in which each table qualifies what follows it."""
    whole_key = ".".join(parts)
    if whole_key in KEYS_IN_A_SENTENCE:
        return KEYS_IN_A_SENTENCE[whole_key]
    spoken = [(part, words) for part, words in _named_parts(parts) if part not in _UNSPOKEN_TABLES]
    *tables, name = [PARTS_IN_A_SENTENCE.get(part, words) for part, words in spoken] or [whole_key]
    for table in reversed(tables):
        name = Message("words.compound", "{table} {name}", table=table, name=name)
    if isinstance(name, Message):
        return name
    return Message("words.unknown-key", "{key}", key=name)
