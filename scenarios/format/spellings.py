"""Values as a Japanese keyboard and calendar give them: full-width letters, and years of an era."""

import re
import unicodedata
from typing import Any

from climate_data.tables.eras import japanese_year

# The values of these keys are the user's own words, or must match a file, and so stay as they are typed.
_OWN_TEXT = re.compile(r"(^|\.)(title|(?<!curve\.)name|file|site|station|sheet|\w*columns?|project\.\w+)$")
_YEAR = re.compile(r"(^|\.)(history\.(opened|repaired|traffic|stress)|\w*year)$")
_FIRST_OR_LAST_DAY = re.compile(r"\.(start|end)$")


def plainly_spelt(value: Any, key: str = "") -> Any:
    """Return a copy of the value of a dotted key, with ＪＳＳＣ：Ｅ as JSSC:E and 昭和48年 as 1973 at any depth."""
    if isinstance(value, dict):
        return {name: plainly_spelt(entry, f"{key}.{name}".lstrip(".")) for name, entry in value.items()}
    if isinstance(value, list):
        return [plainly_spelt(entry, key) for entry in value]
    if not isinstance(value, str) or _OWN_TEXT.search(key):
        return value
    # With a month, the start of a period is more than its year.
    is_whole_year = not re.search(r"[月./]|度", value)
    if _YEAR.search(key) or (_FIRST_OR_LAST_DAY.search(key) and is_whole_year):
        year = japanese_year(value)
        if year is not None:
            return year
    half_width = unicodedata.normalize("NFKC", value)
    return half_width if half_width != value and half_width.isascii() else value
