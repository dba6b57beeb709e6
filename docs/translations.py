"""Brings the translations in reports/locales into step with the messages in the source.

    python docs/translations.py        # every language
    python docs/translations.py de     # also starts a new one

A new message gets an empty entry. One whose English has changed keeps its translation, marked "fuzzy" until it is
read again. The tests fail on both.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib

from climate_data.sites.stations import stations
from reports.language import LOCALES, translated_languages
from scenarios.examples import example_messages
from scenarios.format.descriptions import all_descriptions
from scenarios.format.scenario import Scenario

ROOT = Path(__file__).parents[1]
PACKAGES = ("climate_data", "reports", "scenarios", "simulate")
_MAKERS_OF_MESSAGES = ("Message", "Message.counted", "phrase", "counted_phrase")
_ONE_FORM = "nplurals=1; plural=0;"
_TWO_FORMS = "nplurals=2; plural=(n != 1);"
_PLURAL_FORMS = {"ja": _ONE_FORM}


class Source(NamedTuple):
    """One message to translate."""

    id: str
    template: str
    plural: str | None
    # The name of the .po file that holds it
    part: str
    file: str


def message_calls() -> Iterator[tuple[Path, ast.Call]]:
    """Each call in the source that makes a message, with its file."""
    for package in PACKAGES:
        for path in sorted((ROOT / package).rglob("*.py")):
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            calls = [node for node in nodes if isinstance(node, ast.Call)]
            for call in sorted(calls, key=lambda call: call.lineno):
                if ast.unparse(call.func) in _MAKERS_OF_MESSAGES:
                    yield path.relative_to(ROOT), call


def sources() -> list[Source]:
    """Every message once: those written in the source, the inputs' descriptions, the examples' and the stations'."""
    everything = []
    for path, call in message_calls():
        id, template, *plural = (ast.literal_eval(argument) for argument in call.args)
        everything.append(Source(id, template, plural[0] if plural else None, path.parts[0], path.as_posix()))
    made_at_run_time = {
        "inputs": all_descriptions(Scenario),
        "examples": example_messages(),
        "stations": [name for station in stations() for name in (station.display_name, station.title)],
    }
    for part, messages in made_at_run_time.items():
        everything += [Source(message.id, message.template, None, part, "") for message in messages]
    first_of_each: dict[tuple[str, str], Source] = {}
    for source in everything:
        first_of_each.setdefault((source.id, source.template), source)
    return list(first_of_each.values())


def entries(language: str) -> list[polib.POEntry]:
    """All the entries that a language has now."""
    return [entry for path in sorted((LOCALES / language).glob("*.po")) for entry in polib.pofile(str(path))]


def _entry(source: Source, old: polib.POEntry | None, plural_forms: str) -> polib.POEntry:
    """The entry of a message, with any translation that it had."""
    entry = polib.POEntry(msgctxt=source.id, msgid=source.template)
    if source.file:
        entry.occurrences = [(source.file, "")]
    if source.plural is None:
        entry.msgstr = old.msgstr if old else ""
    else:
        entry.msgid_plural = source.plural
        empty = {0: ""} if plural_forms == _ONE_FORM else {0: "", 1: ""}
        entry.msgstr_plural = (old.msgstr_plural if old else None) or empty
    if old and (old.fuzzy or (old.msgid, old.msgid_plural or None) != (source.template, source.plural)):
        entry.flags.append("fuzzy")
    return entry


def update(language: str, wanted: list[Source]) -> None:
    """Write a language's files again, with an entry for each wanted message and no other."""
    old_entries = entries(language)
    by_id_and_english = {(entry.msgctxt, entry.msgid): entry for entry in old_entries}
    by_id = {entry.msgctxt: entry for entry in old_entries}
    plural_forms = _PLURAL_FORMS.get(language, _TWO_FORMS)
    files: dict[str, polib.POFile] = {}
    for source in wanted:
        old = by_id_and_english.get((source.id, source.template))
        # Only in the source does an id have just one English.
        if old is None and source.file:
            old = by_id.get(source.id)
        files.setdefault(source.part, polib.POFile(wrapwidth=0)).append(_entry(source, old, plural_forms))
    (LOCALES / language).mkdir(exist_ok=True)
    for part, file in files.items():
        file.metadata = {
            "Language": language,
            "Content-Type": "text/plain; charset=UTF-8",
            "Plural-Forms": plural_forms,
        }
        file.save(str(LOCALES / language / f"{part}.po"), newline="\n")
        print(f"{language}/{part}.po: {len(file) - len(file.translated_entries())} of {len(file)} to translate")


if __name__ == "__main__":
    all_sources = sources()
    for code in sorted({*translated_languages(), *sys.argv[1:]}):
        update(code, all_sources)
