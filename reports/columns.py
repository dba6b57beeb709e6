"""Widths of text in which a Japanese character is as wide as two Latin ones."""

from unicodedata import east_asian_width

from reports.language import say


def columns_of(text: str) -> int:
    """How many columns of a terminal a text takes, in the reader's language."""
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in say(text))


def to_left(text: str, columns: int) -> str:
    """The text in the reader's language, with spaces after it to fill `columns`."""
    return say(text) + " " * (columns - columns_of(text))


def to_right(text: str, columns: int) -> str:
    """The text in the reader's language, with spaces before it to fill `columns`."""
    return " " * (columns - columns_of(text)) + say(text)
