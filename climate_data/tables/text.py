"""Bytes to text, whatever program saved them."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from climate_data.errors import ClimateError
from climate_data.tables.binary import refuse_by_signature, refuse_by_suffix
from climate_data.tables.code_pages import decode_narrow
from simulate.facts.messages import Message

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE = 1 << 16
_LONGEST_LINE = 1 << 22


def decode_text(raw: bytes, name: str) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32, an East Asian code page or Windows-1252, with LF ends."""
    refuse_by_signature(raw, name)
    wide_encoding = _wide_encoding(raw)
    try:
        text = raw.decode(wide_encoding) if wide_encoding else decode_narrow(raw.removeprefix(codecs.BOM_UTF8)).text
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


def encoding_warnings(raw: bytes, name: str) -> list[Message]:
    """Return a warning if the encoding of a text is only a guess, since only the user can tell whether it is right."""
    if raw.isascii() or _wide_encoding(raw):
        return []
    text, guess = decode_narrow(raw.removeprefix(codecs.BOM_UTF8))
    if guess is None:
        return []
    sample = re.search(r'[^\r\n,;\t"]{0,20}[^\x00-\x7f][^\r\n,;\t"]{0,20}', text)
    warning = Message(
        "file.encoding-guessed",
        '{name} does not state its encoding and was read as {encoding}, as in "{sample}"; '
        "if that is garbled, save it again as UTF-8.",
        name=name,
        encoding=guess,
        sample=sample[0].strip() if sample else "",
    )
    return [warning]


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
