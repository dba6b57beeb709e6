"""Commented scenarios that run with no downloads."""

import csv
import io
import json
import re
import tomllib
from difflib import get_close_matches
from functools import cache
from importlib import resources
from pathlib import Path

from reports.language import is_english, say
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

DEFAULT = "tokyo"
# An example of a member type also answers to the type's name.
_EXAMPLE_OF_TYPE = {"axial": DEFAULT, "cracked-plate": "crack"}
# Starts a line of TOML that is commented out, and so is no prose
_SETTING = r"\[[\w.\[]+\]+(?: #|$)|[\w.]+ = "
# A title or a name, any other text in quotation marks, or a comment with those that fill the lines right below it
_PROSE = re.compile(
    r'\b(?:title|name) = "(?P<name>[^"\n]*)"|"[^"\n]*"'
    rf"|^# (?P<paragraph>(?!{_SETTING}).+(?:\n# (?!{_SETTING}).+)*)|(?<= )# (?P<comment>.+)",
    re.MULTILINE,
)


def example_titles() -> dict[str, Message]:
    """Return each example's title by its name. A title is a message, whose id is "example." and that name."""
    titles = {}
    for name, text in _texts_by_name().items():
        titles[name] = Message.of(f"example.{name}", tomllib.loads(text)["title"], None, {})
    return titles


def example_text(name: str) -> str:
    """Return the TOML of an example. Raises ScenarioError if there is none of that name."""
    texts = _texts_by_name()
    name = _EXAMPLE_OF_TYPE.get(name, name)
    if name not in texts:
        raise ScenarioError(_unknown_example(name, list(texts)))
    return texts[name]


def example_sheet(name: str) -> Path | None:
    """Return the path of the inventory that an example reads, or None if it reads none."""
    tables = tomllib.loads(example_text(name))
    file_name = tables.get("sweep", {}).get("file")
    return Path(__file__).with_name(file_name) if file_name else None


def worded_example(name: str) -> str:
    """Return the TOML of an example, with its title, names and comments in the reader's language."""
    text = example_text(name)
    if is_english():
        return text
    title = example_titles()[_EXAMPLE_OF_TYPE.get(name, name)]

    def worded(match: re.Match[str]) -> str:
        """Return a matched comment or name of the example in the user's language, or as it is if it has no message."""
        message = _message_in(match)
        if message is None:
            return match[0]
        if match["name"] is None:
            return "# " + say(message).replace("\n", "\n# ")
        key = match[0].partition(" ")[0]
        words = say(title if message == title else message)
        return f"{key} = {json.dumps(words, ensure_ascii=False)}"

    return _PROSE.sub(worded, text)


def worded_sheet(name: str) -> bytes | None:
    """Return the CSV file that an example reads, with its members' names in the reader's language; None if none."""
    sheet = example_sheet(name)
    if sheet is None:
        return None
    if is_english():
        return sheet.read_bytes()
    headings, *rows = _rows_of(sheet)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(headings)
    for member_name, *cells in rows:
        writer.writerow([say(_message("name", member_name)), *cells])
    # Without the byte-order mark, Excel reads the file in the system's code page.
    return text.getvalue().encode("utf-8-sig")


def texts_of_example(title: str | None) -> list[Message]:
    """Return the title and the names of the example that has this English title. There are none if none has."""
    for name, example_title in example_titles().items():
        if title == example_title:
            return [example_title, *_names_in(name)]
    return []


def _message(kind: str, text: str) -> Message:
    """Return a name or a comment as a message. All of a kind share an id: gettext tells them apart by their English."""
    return Message.of(f"example-text.{kind}", text.replace("{", "{{").replace("}", "}}"), None, {})


def _message_in(match: re.Match[str]) -> Message | None:
    """Return the name or the comment that `_PROSE` matched, or None for another text."""
    if match["name"] is not None:
        return _message("name", match["name"])
    comment = match["paragraph"] or match["comment"]
    return _message("comment", comment.replace("\n# ", "\n")) if comment else None


def _names_in(name: str) -> list[Message]:
    """Return the names of an example's loads, cases, plies and members."""
    matches = _PROSE.finditer(example_text(name))
    names = [match["name"] for match in matches if match[0].startswith("name")]
    if sheet := example_sheet(name):
        names += [row[0] for row in _rows_of(sheet)[1:]]
    return [_message("name", text) for text in dict.fromkeys(names)]


def _rows_of(sheet: Path) -> list[list[str]]:
    """Return the rows of an example's sheet, whose first column has the members' names."""
    return list(csv.reader(sheet.read_text(encoding="utf-8").splitlines()))


@cache
def _texts_by_name() -> dict[str, str]:
    """Return the TOML of every example, in the order of their names."""
    files = [file for file in resources.files(__name__).iterdir() if file.name.endswith(".toml")]
    texts = {file.name.removesuffix(".toml"): file.read_text(encoding="utf-8") for file in files}
    return dict(sorted(texts.items()))


def _unknown_example(name: str, known_names: list[str]) -> Message:
    """Return the cause for an unknown name. `simulate.inputs.suggestion` would make the help wait for numpy."""
    nearest = get_close_matches(name.casefold(), known_names, n=1)
    if nearest:
        return Message(
            "scenario.misspelt-example",
            'there is no example "{name}"; did you mean "{nearest}"?',
            name=name,
            nearest=nearest[0],
        )
    return Message(
        "scenario.unknown-example", 'there is no example "{name}"; use one of {names}', name=name, names=known_names
    )


def example_messages() -> list[Message]:
    """Return, for a translator, all the examples' texts."""
    messages = []
    for name, title in example_titles().items():
        comments = [_message_in(match) for match in _PROSE.finditer(example_text(name)) if match["name"] is None]
        messages += [title, *_names_in(name), *filter(None, comments)]
    return messages
