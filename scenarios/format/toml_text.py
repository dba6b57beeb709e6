"""Reads the TOML of a scenario, with advice on the slips that editors and keyboards cause."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import Tables
from scenarios.format.nesting import refuse_deep_tables, too_deep
from simulate.facts.messages import Message

# What an error calls a scenario file whose name stands before it already
THE_FILE = Message("scenario.the-file", "the file")
_BACKSLASH_REMEDY = Message(
    "toml.backslashes", "write a Windows path with / or in single quotes, like 'C:\\data\\tokyo.csv'"
)


def parse_toml(text: str) -> Tables:
    """Return the tables of a TOML text. Raises ScenarioError with the line at fault and a remedy."""
    try:
        tables = tomllib.loads(text)
    except RecursionError:
        raise too_deep() from None
    except ValueError as error:
        raise ScenarioError(_syntax_cause(text, str(error))) from None
    refuse_deep_tables(tables)
    for key, value in _texts_in(tables, ""):
        # In double quotes, "data\tokyo.csv" is valid TOML with a tab in it.
        if key.endswith(("file", "site")) and re.search(r"[\x00-\x1f]", value):
            cause = Message(
                "toml.control-character",
                "a backslash was read as a control character; {remedy}",
                remedy=_BACKSLASH_REMEDY,
            )
            raise ScenarioError(cause, key=key)
    return tables


def _syntax_cause(text: str, parser_error: str) -> Message:
    """Return the parser's own words with a remedy. Before Python 3.14, those words are all that it gives."""
    line_number = re.search(r"line (\d+)", parser_error)
    if re.search("overwrite|twice|redefine", parser_error):
        remedy = Message("toml.repeated", "give each key and table once")
    elif line_number:
        remedy = _remedy_for(text.split("\n")[int(line_number[1]) - 1])
    else:
        last_line = text.rstrip().rpartition("\n")[2]
        remedy = _remedy_for(last_line)
    return Message("toml.syntax", "{parser_error}; {remedy}", parser_error=parser_error, remedy=remedy)


def _remedy_for(line: str) -> Message:
    """Return the likeliest remedy for a line that is not valid TOML."""
    if "\\" in line:
        return _BACKSLASH_REMEDY
    if re.search("[“”‘’]", line):
        return Message("toml.typographic-quotes", 'use plain quotes (") and not typographic ones')
    without_comment = line.partition("#")[0]
    if re.search("[\u00a0\u3000\uff01-\uff5e]", without_comment):
        return Message(
            "toml.full-width",
            "it has full-width or non-breaking characters; type keys, spaces, signs and numbers in half width",
        )
    if re.search(r"=\s*-?\d+,\d", line):
        return Message("toml.decimal-comma", "write numbers with a decimal point and no commas")
    return Message(
        "toml.quotes-or-brackets", "check its quotes and brackets; text needs quotes, and numbers take no unit"
    )


def _texts_in(value: Any, key: str) -> Iterator[tuple[str, str]]:
    """Yield each text at any depth of `value`, with its dotted key. Places in lists are left out of the key."""
    if isinstance(value, dict):
        for name, entry in value.items():
            yield from _texts_in(entry, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list):
        for entry in value:
            yield from _texts_in(entry, key)
    elif isinstance(value, str):
        yield key, value
