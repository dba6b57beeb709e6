"""Bytes to text, whatever program saved them."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from climate_data.errors import ClimateError
from climate_data.tables.binary import refuse_by_signature, refuse_by_suffix
from simulate.facts.messages import Message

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
# The commonest words in the headings of weather and load files
_HEADING_WORDS = re.compile("気温|年月|日付|气温|기온|날짜|일시|시간|応力|ひずみ|単位|응력")
# The commonest words in a list of bridges, by code page
_BRIDGE_WORDS = {"euc_jp": "橋|桁", "gbk": "桥|梁", "cp949": "교|거더"}
# In CP932, the first byte of a character tells its kind.
_LAST_KANA_LEAD = 0x83
_FIRST_RARE_LEAD = 0xA0


def decode_text(raw: bytes, name: str) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32, an East Asian code page or Windows-1252, with LF ends."""
    refuse_by_signature(raw, name)
    wide_encoding = _wide_encoding(raw)
    try:
        text = raw.decode(wide_encoding) if wide_encoding else _decode_narrow(raw.removeprefix(codecs.BOM_UTF8))
    except UnicodeDecodeError:
        refuse_by_suffix(name)
        cause = Message("file.damaged-text", "{name} is damaged or is not text: save it again as UTF-8.", name=name)
        raise ClimateError(cause) from None
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if "\x00" in text or _CONTROL.search(text, 0, _SAMPLE):
        refuse_by_suffix(name)
        cause = Message(
            "file.not-text", "{name} is not a text file: save it as plain text in UTF-8 (a table as CSV).", name=name
        )
        raise ClimateError(cause)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def decode_blocks(blocks: Iterator[bytes], name: str) -> Iterator[str]:
    """Yield the text of a long file in pieces, of which all but the last end with a whole line."""
    first_block = next(blocks)
    refuse_by_signature(first_block, name)
    blocks = chain([first_block], blocks)
    if wide_encoding := _wide_encoding(first_block):
        blocks = (text.encode() for text in codecs.iterdecode(blocks, wide_encoding, "replace"))
    pending = b""
    for block in blocks:
        pending += block
        end = _end_of_last_line(pending)
        if end:
            yield decode_text(pending[:end], name)
            pending = pending[end:]
        elif len(pending) > _LONGEST_LINE:
            cause = Message(
                "file.line-too-long",
                "{name} is not a table of lines: put each series in a column, not in a row.",
                name=name,
            )
            raise ClimateError(cause)
    yield decode_text(pending, name)


def _end_of_last_line(raw: bytes) -> int:
    """Return the position just after the last line end, or 0 if there is none."""
    if b"\n" in raw:
        return raw.rfind(b"\n") + 1
    # A CR at the very end may belong to the LF that follows.
    return raw.rfind(b"\r", 0, -2) + 1


def _wide_encoding(raw: bytes) -> str | None:
    """Return the name of the codec for a file in UTF-16 or UTF-32, and None for any other."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit and separator.
    head = raw[:_SAMPLE]
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    fewer_zeros, more_zeros = sorted([even_zeros, odd_zeros])
    if more_zeros > len(head) / 8 and fewer_zeros < more_zeros / 4:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return None


def _decoded_or_empty(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _decode_narrow(raw: bytes) -> str:
    """Return the text of a file in UTF-8, or else in the code page that gives known words, or else as Western text."""
    if text := _decoded_or_empty(raw, "utf-8"):
        return text
    # One stray byte must not turn a whole UTF-8 file into another code page.
    text = raw.decode("utf-8", "replace")
    characters_beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if characters_beyond_ascii > 4 * text.count("\ufffd"):
        return text
    for encoding in ("euc_jp", "gbk", "cp949"):
        text = _decoded_or_empty(raw, encoding)
        if _HEADING_WORDS.search(text):
            return text
    text = _decoded_or_empty(raw, "cp932")
    if _is_japanese(text):
        return text
    # Single characters prove less, so they come after CP932.
    for encoding, words in _BRIDGE_WORDS.items():
        text = _decoded_or_empty(raw, encoding)
        if re.search(words, text):
            return text
    return _decoded_or_empty(raw, "cp1252") or raw.decode("latin-1")


def _is_japanese(text: str) -> bool:
    """Return whether a text that was decoded as CP932 reads as Japanese.

    Western text often decodes as CP932 too, but into lone or rare kanji and half-width kana.
    """
    for run in _WIDE_RUN.finditer(text):
        characters = run.group()
        lowest_lead = min(character.encode("cp932", "replace")[0] for character in characters)
        has_kana_or_signs = lowest_lead <= _LAST_KANA_LEAD
        is_unit = characters in "年月日時分秒度"
        is_common_word = len(characters) > 1 and lowest_lead < _FIRST_RARE_LEAD
        if has_kana_or_signs or is_unit or is_common_word:
            return True
    return False
