"""The encoding of a text that does not state one: UTF-8, an East Asian code page, or else Windows-1252."""

import re
from typing import NamedTuple

_WIDE_RUN = re.compile(r"[^\x00-\x7f\uff61-\uff9f]+")
_HALF_WIDTH_KANA = re.compile(r"[\uff66-\uff9f]{2,}")
# The commonest words in the headings of weather and load files
_HEADING_WORDS = re.compile("気温|年月|日付|气温|기온|날짜|일시|시간|応力|ひずみ|単位|응력")
# The commonest words in a list of bridges, by code page
_BRIDGE_WORDS = {"euc_jp": "橋|桁", "gbk": "桥|梁", "cp949": "교|거더"}
_NAMES = {"euc_jp": "EUC-JP", "gbk": "GBK", "cp949": "CP949", "cp932": "Shift JIS (CP932)", "cp1252": "Windows-1252"}
# In CP932, the first byte of a character tells its kind.
_LAST_KANA_LEAD = 0x83
_FIRST_RARE_LEAD = 0xA0
# A text whose only characters beyond ASCII are these signs of units leaves no doubt.
_BEYOND_UNIT_SIGNS = re.compile(r"[^\x00-\x7f°µ²³±·º]")


class Decoded(NamedTuple):
    text: str
    # The name of the encoding, where the bytes leave doubt of it
    guess: str | None = None


def decode_narrow(raw: bytes) -> Decoded:
    """Return the text of a file in UTF-8, or else in the code page that gives known words, or else in the likeliest."""
    if text := _decoded_or_empty(raw, "utf-8"):
        return Decoded(text)
    # One stray byte must not turn a whole UTF-8 file into another code page.
    text = raw.decode("utf-8", "replace")
    characters_beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if characters_beyond_ascii > 4 * text.count("\ufffd"):
        return Decoded(text, "UTF-8")
    for encoding in ("euc_jp", "gbk", "cp949"):
        text = _decoded_or_empty(raw, encoding)
        if _HEADING_WORDS.search(text):
            return Decoded(text)
    as_cp932 = _decoded_or_empty(raw, "cp932")
    if _is_japanese(as_cp932):
        return Decoded(as_cp932)
    # Single characters prove less, so they come after CP932.
    for encoding, words in _BRIDGE_WORDS.items():
        text = _decoded_or_empty(raw, encoding)
        if re.search(words, text):
            return Decoded(text, _NAMES[encoding])
    if _has_lone_kanji(as_cp932) or _has_half_width_kana(as_cp932):
        return Decoded(as_cp932, _NAMES["cp932"])
    text = _decoded_or_empty(raw, "cp1252") or raw.decode("latin-1")
    return Decoded(text, _NAMES["cp1252"] if _BEYOND_UNIT_SIGNS.search(text) else None)


def _decoded_or_empty(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _is_japanese(text: str) -> bool:
    """Return whether a text that was decoded as CP932 surely reads as Japanese.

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


def _neighbours(text: str, run: re.Match[str]) -> str:
    """Return the character before a run and the one after it. Latin letters there suggest one Western word."""
    return text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1]


def _has_lone_kanji(text: str) -> bool:
    """Return whether a text that was decoded as CP932 has a common kanji that is not likely to be Western.

    An apostrophe or a dash with the letter after it also decodes as a common kanji, but it stands inside a word.
    """
    for run in _WIDE_RUN.finditer(text):
        encoded = run.group()[0].encode("cp932", "replace")
        if len(encoded) < 2 or encoded[0] >= _FIRST_RARE_LEAD:
            continue
        ends_in_a_letter = encoded[1:].isalpha()
        if not ends_in_a_letter or not re.search("[a-z]", _neighbours(text, run)):
            return True
    return False


def _has_half_width_kana(text: str) -> bool:
    """Return whether a text that was decoded as CP932 has a word in half-width kana, and not just signs such as ±°."""
    for run in _HALF_WIDTH_KANA.finditer(text):
        as_western = run.group().encode("cp932").decode("latin-1")
        neighbours = _neighbours(text, run)
        is_long_or_apart = len(as_western) > 2 or not re.search("[A-Za-z]", neighbours)
        if is_long_or_apart and _BEYOND_UNIT_SIGNS.search(as_western):
            return True
    return False
