"""Every message has a translation in every language, with the same named values."""

import runpy
import string
from pathlib import Path

import polib
import pytest

from reports.language import translated_languages

TOOL = runpy.run_path(str(Path(__file__).parents[1] / "docs" / "translations.py"))
# These change a letter's case, which a language may not have.
OPTIONAL_FORMATS = ("capital", "small")
REMEDY = "run `python docs/translations.py`, and translate what it lists"


@pytest.fixture(scope="module")
def sources():
    return TOOL["sources"]()


def named_values(template):
    fields = string.Formatter().parse(template)
    return {name: "" if spec in OPTIONAL_FORMATS else spec for _, name, spec, _ in fields if name is not None}


def forms(entry):
    return list(entry.msgstr_plural.values()) if entry.msgid_plural else [entry.msgstr]


def faults(sources, entries):
    """What is wrong with each message's entry, by the message's id."""
    by_key = {(entry.msgctxt, entry.msgid, entry.msgid_plural or None): entry for entry in entries}
    for source in sources:
        entry = by_key.pop((source.id, source.template, source.plural), None)
        wanted = named_values(source.template) | named_values(source.plural or "")
        if entry is None or not all(forms(entry)):
            yield source.id, "has no translation"
        elif entry.fuzzy:
            yield source.id, "has changed since it was translated"
        elif named_values(forms(entry)[-1]) != wanted:
            yield source.id, "differs in its named values"
    for id, _, _ in by_key:
        yield id, "is no longer a message"


def test_japanese_is_one_of_the_languages():
    assert "ja" in translated_languages()


@pytest.mark.parametrize("language", translated_languages())
def test_every_message_is_translated_with_the_same_named_values(sources, language):
    assert list(faults(sources, TOOL["entries"](language))) == [], REMEDY


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"msgstr": ""}, "has no translation"),
        ({"msgid": "It lasts {years:.0f} years."}, "has no translation"),
        ({"flags": ["fuzzy"]}, "has changed since it was translated"),
        ({"msgstr": "寿命は{nen:.1f}年である。"}, "differs in its named values"),
        ({"msgstr": "寿命は{years:.0f}年である。"}, "differs in its named values"),
    ],
)
def test_a_faulty_entry_is_found(change, fault):
    source = TOOL["Source"]("life", "The life is {years:.1f} years.", None, "reports", "")
    sound = {"msgctxt": source.id, "msgid": source.template, "msgstr": "寿命は{years:.1f}年である。"}
    assert list(faults([source], [polib.POEntry(**sound)])) == []
    assert ("life", fault) in faults([source], [polib.POEntry(**sound | change)])
