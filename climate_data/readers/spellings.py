"""One date or time of day, however it is spelt. Cells arrive folded to lower case."""

import re
from functools import lru_cache
from typing import NamedTuple

from climate_data.tables.eras import YEAR_BEFORE_ERA, western_year

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Two-digit years from this one on are of the 1900s.
CENTURY_PIVOT = 40

_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "jst": 9}
_BEFORE_CLOCK = re.compile(r"(?:(?<=\d)[t_]|,?\s+|(?<=[日)]))(?=\d{1,2}[:時]|\d{1,2} ?[ap]m$)|(?<=\d{2})t(?=\d\d)")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | ?\([月火水木金土日]\)$")
_THREE_NUMBERS = re.compile(r"(\d{1,4})(?:[-/. ]|\. |年 ?)(\d{1,2})(?:[-/. ]|\. |月 ?)(\d{1,4})[日.]?")
_ERA = re.compile(rf"({'|'.join(YEAR_BEFORE_ERA)}) ?(\d{{1,2}}|元)[年./](\d{{1,2}})[月./](\d{{1,2}})日?")
_MONTH_ONLY = re.compile(
    r"\d{4}([-/.]|年 ?)\d{1,2}月?(上旬|中旬|下旬)?|\d{1,2}[-/.]\d{4}|(1[89]|20)\d\d(0[1-9]|1[0-2])"
    rf"|({'|'.join(MONTHS)})[a-z]*[- ]\d{{2,4}}|\d{{2,4}}[- ]({'|'.join(MONTHS)})[a-z]*"
)
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:時]?(\d\d)分?(?::?(\d\d(?:[.,]\d+)?)秒?)?|時)? ?([ap]m)?"
    r" ?(z|utc|gmt|jst)? ?(?:([-+])(\d{1,2})(?::?(\d\d))?)?"
)


class WrittenDate(NamedTuple):
    """The three numbers of a date. Unless they are known to be year, month and day, the column settles their order."""

    numbers: tuple[int, int, int]
    is_year_first: bool


class Clock(NamedTuple):
    """Seconds after midnight, where 24:00 closes the day, and the seconds by which the zone is ahead of UTC."""

    seconds: int
    zone_s: int | None


def split_stamp(text: str) -> tuple[str, str]:
    """Return the date of a stamp and its time of day, which is empty if there is none."""
    gap = _BEFORE_CLOCK.search(text, 5)
    if gap is None:
        return text, ""
    return text[: gap.start()], text[gap.end() :]


def is_month_only(text: str) -> bool:
    """Return whether a text names a month of a year, and no day."""
    return _MONTH_ONLY.fullmatch(text) is not None


def full_year(year: int) -> int:
    """Return a year with its century, which `CENTURY_PIVOT` settles for a year of two digits."""
    if year >= 100:
        return year
    return 1900 + year if year >= CENTURY_PIVOT else 2000 + year


def parse_date(text: str) -> WrittenDate | None:
    """Return the numbers of a date such as 2024/1/31, 20240131, 令和6年1月31日 or 31 jan 24, or else None."""
    if match := _THREE_NUMBERS.fullmatch(text):
        first, second, third = match.groups()
        return WrittenDate((int(first), int(second), int(third)), is_year_first=len(first) == 4)
    if len(text) == 8 and text.isdecimal():
        return WrittenDate((int(text[:4]), int(text[4:6]), int(text[6:])), is_year_first=True)
    if _WEEKDAY.search(text):
        return parse_date(_WEEKDAY.sub("", text))
    if match := _ERA.fullmatch(text):
        era, year_of_era, month, day = match.groups()
        year = western_year(era, year_of_era)
        return WrittenDate((year, int(month), int(day)), is_year_first=True)
    return _date_with_month_name(text)


def _date_with_month_name(text: str) -> WrittenDate | None:
    """Return the year, month and day of a date such as 31 jan 24 or 2024 january 31, or None if it is not one."""
    words = re.findall(r"[a-z]{3,}", text)
    numbers = re.findall(r"\d{1,4}", text)
    if len(words) != 1 or words[0][:3] not in MONTHS or len(numbers) != 2:
        return None
    month = MONTHS.index(words[0][:3]) + 1
    if len(numbers[0]) == 4:
        year, day = numbers
    else:
        day, year = numbers
    return WrittenDate((full_year(int(year)), month, int(day)), is_year_first=True)


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> Clock | None:
    """Return a time of day such as 15:00, 3 pm or 15:00+09:00, or None if it is no time. No text is midnight."""
    if not text:
        return Clock(0, None)
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    hour_text, minute_text, second_text, half_of_day, zone_name, zone_sign, zone_hours, zone_minutes = match.groups()
    hour = int(hour_text)
    minute = int(minute_text or 0)
    second = float((second_text or "0").replace(",", "."))
    if half_of_day == "am":
        hour = hour % 12
    elif half_of_day == "pm":
        hour = hour % 12 + 12
    seconds = round(3600 * hour + 60 * minute + second)
    if minute > 59 or second > 60 or seconds > 86400:
        return None
    if zone_sign:
        zone_s = 3600 * int(zone_hours) + 60 * int(zone_minutes or 0)
        return Clock(seconds, -zone_s if zone_sign == "-" else zone_s)
    if zone_name:
        return Clock(seconds, 3600 * _ZONE_HOURS[zone_name])
    return Clock(seconds, None)
