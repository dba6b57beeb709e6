"""One date or time of day, however it is spelt. Cells arrive folded to lower case."""

import re
from functools import lru_cache

from climate_data.readers.options import DateOrder

# Year, month and day; or three numbers whose order the whole column must settle
DateParts = tuple[int, int, int]

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
ORDERS: dict[DateOrder, DateParts] = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
# Two-digit years from this one on are of the 1900s.
CENTURY_PIVOT = 40

_YEAR_BEFORE_ERA = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
_YEAR_BEFORE_ERA |= dict(zip("mtshr", _YEAR_BEFORE_ERA.values(), strict=True))
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "jst": 9}
_BEFORE_CLOCK = re.compile(r"(?:(?<=\d)[t_]|,?\s+|(?<=[日)]))(?=\d{1,2}[:時]|\d{1,2} ?[ap]m$)|(?<=\d{2})t(?=\d\d)")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | ?\([月火水木金土日]\)$")
_THREE_NUMBERS = re.compile(r"(\d{1,4})(?:[-/. ]|\. |年 ?)(\d{1,2})(?:[-/. ]|\. |月 ?)(\d{1,4})[日.]?")
_ERA = re.compile(rf"({'|'.join(_YEAR_BEFORE_ERA)}) ?(\d{{1,2}}|元)[年./](\d{{1,2}})[月./](\d{{1,2}})日?")
_MONTH_ONLY = re.compile(
    r"\d{4}([-/.]|年 ?)\d{1,2}月?(上旬|中旬|下旬)?|\d{1,2}[-/.]\d{4}|(1[89]|20)\d\d(0[1-9]|1[0-2])"
    rf"|({'|'.join(MONTHS)})[a-z]*[- ]\d{{2,4}}|\d{{2,4}}[- ]({'|'.join(MONTHS)})[a-z]*"
)
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:時]?(\d\d)分?(?::?(\d\d(?:[.,]\d+)?)秒?)?|時)? ?([ap]m)?"
    r" ?(z|utc|gmt|jst)? ?(?:([-+])(\d{1,2})(?::?(\d\d))?)?"
)


def split_stamp(text: str) -> tuple[str, str]:
    """The date, and the time of day if there is one."""
    found = _BEFORE_CLOCK.search(text, 5)
    return (text[: found.start()], text[found.end() :]) if found else (text, "")


def is_month_only(text: str) -> bool:
    return _MONTH_ONLY.fullmatch(text) is not None


def full_year(year: int) -> int:
    return year if year >= 100 else year + (1900 if year >= CENTURY_PIVOT else 2000)


def parse_date(text: str) -> tuple[DateParts, bool] | None:
    """The parts of a date and whether they are known to be year, month and day; None if it is no date."""
    if found := _THREE_NUMBERS.fullmatch(text):
        return (int(found[1]), int(found[2]), int(found[3])), len(found[1]) == 4
    if len(text) == 8 and text.isdecimal():
        return (int(text[:4]), int(text[4:6]), int(text[6:])), True
    if _WEEKDAY.search(text):
        return parse_date(_WEEKDAY.sub("", text))
    if found := _ERA.fullmatch(text):
        year = _YEAR_BEFORE_ERA[found[1]] + (1 if found[2] == "元" else int(found[2]))
        return (year, int(found[3]), int(found[4])), True
    words, numbers = re.findall(r"[a-z]{3,}", text), re.findall(r"\d{1,4}", text)
    if len(words) == 1 and words[0][:3] in MONTHS and len(numbers) == 2:
        day, year = map(int, numbers[::-1] if len(numbers[0]) == 4 else numbers)
        return (full_year(year), MONTHS.index(words[0][:3]) + 1, day), True
    return None


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> tuple[int, int | None] | None:
    """Seconds after midnight (24:00 closes the day) and the zone's lead on UTC; None if it is no time."""
    if not text:
        return 0, None
    if not (found := _CLOCK.fullmatch(text)):
        return None
    hour, minute, second = int(found[1]), int(found[2] or 0), float((found[3] or "0").replace(",", "."))
    if found[4]:
        hour = hour % 12 + 12 * (found[4] == "pm")
    seconds = round(3600 * hour + 60 * minute + second)
    if minute > 59 or second > 60 or seconds > 86400:
        return None
    if found[6]:
        return seconds, int(found[6] + "1") * (3600 * int(found[7]) + 60 * int(found[8] or 0))
    return seconds, 3600 * _ZONE_HOURS[found[5]] if found[5] else None
