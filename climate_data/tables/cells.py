"""What a cell of a table holds, and numbers as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

Kind = Literal["empty", "missing", "number", "stamp", "text"]
DecimalMark = Literal[".", ","]

MISSING = frozenset(
    {"", "nan", "-nan", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "none", "nil", "missing"}
    | {"-", "--", "---", "—", "×", "///", "欠測"}
)
_SIGNS = str.maketrans("−–’", "--'")
_NUMBER = re.compile(r"[-+]?((\d+|\d{1,3}([ ',.]\d{3})+)([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?")
# JMA's quality symbols, and a unit typed after the value
_MARKED_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)? ?([)\]#*]+|°[cf]?)")
_STAMP = re.compile(
    r"([a-z]{3,9},? )?(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{4}[-/]\d{1,2}$|(\D{1,2})?\d{1,4}年 ?\d{1,2}月"
    r"|\d{1,2}:\d\d|\d{8}[t ]\d|[mtshr]\d{1,2}\.\d{1,2}\.\d"
    r"|(\d{1,4}[-/. ]*)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]+\d)"
)
_SPREADSHEET_ERROR = re.compile(r"#[a-z/0]+[!?]|#{3,}|[-+]?inf(inity)?")
_COULD_BE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ ',.])\d{3}(\1\d{3})*")


def fold(cell: str) -> str:
    """Return a cell's text without its differences of width, case and padding."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_SIGNS)
    return cell.strip().lower()


def kind_of(cell: str) -> Kind:
    """Return what a cell holds. A "stamp" is a date or a time, and "missing" is a mark for no value, such as NaN."""
    text = fold(cell)
    if not text:
        return "empty"
    if text in MISSING or _SPREADSHEET_ERROR.fullmatch(text):
        return "missing"
    if _NUMBER.fullmatch(text) or _MARKED_NUMBER.fullmatch(text):
        return "number"
    return "stamp" if _STAMP.match(text) else "text"


def could_be_grouped(text: str) -> bool:
    """Return whether a number is like 1,234 or 1.234, whose mark may set off decimals or thousands."""
    return _COULD_BE_GROUPED.fullmatch(text) is not None


def decimal_marks(texts: Iterable[str]) -> set[DecimalMark]:
    """Return the decimal marks that these folded cells prove to be in use."""
    marks: set[DecimalMark] = set()
    for text in texts:
        has_mark = "." in text or "," in text
        if not has_mark or not _NUMBER.fullmatch(text) or could_be_grouped(text):
            continue
        last_mark: DecimalMark = "." if text.rfind(".") > text.rfind(",") else ","
        other_mark: DecimalMark = "," if last_mark == "." else "."
        # A mark that occurs twice groups thousands.
        marks.add(last_mark if text.count(last_mark) == 1 else other_mark)
    return marks


def evident_mark(text: str) -> DecimalMark:
    """Return the decimal mark that one folded cell proves, or a point if it proves none."""
    return next(iter(decimal_marks([text])), ".")


def to_number(text: str, mark: DecimalMark) -> float | None:
    """Return a folded cell's value, or None if it is not a number with this decimal mark."""
    if not _NUMBER.fullmatch(text):
        return None
    whole, _, decimals = text.partition(mark)
    if _GROUPED.fullmatch(whole):
        whole = re.sub(r"[ ',.]", "", whole)
    elif mark == "," and "." in whole:
        return None
    try:
        return float(f"{whole}.{decimals}" if decimals else whole)
    except ValueError:
        return None
