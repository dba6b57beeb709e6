"""Standard output for answers, standard error for everything else."""

import codecs
import io
import json
import sys
import unicodedata

from rich.console import Console

from reports.language import phrase

# Users' text stays text: no markup, and no line is broken, so that paths can be copied.
out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

_STAND_IN_HANDLER = "thermofatigue-stand-in"
# For the signs that a code page may lack. Greek letters are spelt out, and accents are dropped.
_STAND_INS = {
    "°": "deg",
    "²": "2",
    "³": "3",
    "√": "sqrt",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "·": "*",
    "…": "...",
    "→": "->",
    "\N{MULTIPLICATION SIGN}": "x",
    "\N{MICRO SIGN}": "u",
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{EM DASH}": "-",
    "\N{LEFT DOUBLE QUOTATION MARK}": '"',
    "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
    "\N{LEFT SINGLE QUOTATION MARK}": "'",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
}


def _stand_in(character: str) -> str:
    """Return plain ASCII for a character that the console lacks, or a question mark if there is none."""
    if character in _STAND_INS:
        return _STAND_INS[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.capitalize() if character.isupper() else letter.lower()
    decomposed = unicodedata.normalize("NFKD", character).replace("\N{MINUS SIGN}", "-")
    return decomposed.encode("ascii", "ignore").decode() or "?"


def _with_stand_ins(error: UnicodeError) -> tuple[str, int]:
    """Return what replaces the characters that could not be encoded, and the place at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def use_stand_ins() -> None:
    """Let both streams print anything: a Windows code page may lack a sign, or a character of a title or a path."""
    codecs.register_error(_STAND_IN_HANDLER, _with_stand_ins)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_STAND_IN_HANDLER)


def can_show(text: str) -> bool:
    """Return whether both streams have every character of a text."""
    try:
        for stream in (sys.stdout, sys.stderr):
            text.encode(getattr(stream, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def warn(warning: str) -> None:
    """Print a warning on standard error, in the reader's language."""
    err.print(phrase("cli.warning", "Warning: {warning}", warning=warning), style="yellow")


def print_json(document: object) -> None:
    """Print strict JSON, in ASCII so that it survives any console code page."""
    print(json.dumps(document, indent=2, allow_nan=False))
