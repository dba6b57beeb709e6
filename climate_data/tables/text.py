"""Bytes to text, whatever program saved them."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from climate_data.errors import ClimateError

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WIDE_RUN = re.compile(r"[^\x00-\x7f\uff61-\uff9f]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE = 1 << 16
_LONGEST_LINE = 1 << 22


def decode_text(raw: bytes, name: str) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32, an East Asian code page or Windows-1252, with LF line ends."""
    wide = _wide_encoding(raw)
    try:
        text = raw.decode(wide) if wide else _decode_narrow(raw.removeprefix(codecs.BOM_UTF8))
    except UnicodeDecodeError:
        raise ClimateError(f"{name} is damaged or is not text: save it again as UTF-8.") from None
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text or _CONTROL.search(text, 0, _SAMPLE):
        raise ClimateError(f"{name} is not a text file: save it as plain text in UTF-8 (a table as CSV).")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def decode_blocks(blocks: Iterator[bytes], name: str) -> Iterator[str]:
    """The text of a long file in pieces, of which all but the last end with a line."""
    first = next(blocks)
    blocks = chain([first], blocks)
    if wide := _wide_encoding(first):
        blocks = (text.encode() for text in codecs.iterdecode(blocks, wide, "replace"))
    rest = b""
    for block in blocks:
        rest += block
        # A CR at the very end may belong to the LF that follows.
        end = rest.rfind(b"\n") + 1 or rest.rfind(b"\r", 0, -2) + 1
        if not end and len(rest) > _LONGEST_LINE:
            raise ClimateError(f"{name} is not a table of lines: put each series in a column, not in a row.")
        if end:
            yield decode_text(rest[:end], name)
        rest = rest[end:]
    yield decode_text(rest, name)


def _wide_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit and separator.
    head = raw[:_SAMPLE]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _attempt(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _decode_narrow(raw: bytes) -> str:
    if text := _attempt(raw, "utf-8"):
        return text
    # One stray byte must not turn a whole UTF-8 file into another code page.
    text = raw.decode("utf-8", "replace")
    if len(text) - len(text.encode("ascii", "ignore")) > 4 * text.count("\ufffd"):
        return text
    for encoding in ("euc_jp", "gbk", "cp949"):
        if re.search("気温|年月|日付|气温|기온|날짜|일시|시간|応力|ひずみ|単位|응력", text := _attempt(raw, encoding)):
            return text
    if _is_japanese(text := _attempt(raw, "cp932")):
        return text
    # The commonest words in a list of bridges. Single characters prove less, so they come after CP932.
    for encoding, words in (("euc_jp", "橋|桁"), ("gbk", "桥|梁"), ("cp949", "교|거더")):
        if re.search(words, text := _attempt(raw, encoding)):
            return text
    return _attempt(raw, "cp1252") or raw.decode("latin-1")


def _is_japanese(text: str) -> bool:
    """Western text often decodes as CP932 too, but into lone or rare kanji and half-width kana."""
    for match in _WIDE_RUN.finditer(text):
        run = match.group()
        lowest_lead = min(character.encode("cp932", "replace")[0] for character in run)
        if lowest_lead <= 0x83 or run in "年月日時分秒度" or (len(run) > 1 and lowest_lead < 0xA0):
            return True
    return False
