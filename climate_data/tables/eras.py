"""Years as they are written in Japan: 昭和48年, S48, 令和元年 or 1973年."""

import re

from climate_data.tables.cells import fold

YEAR_BEFORE_ERA = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
# An era is also written by its Latin initial, or by its first character.
YEAR_BEFORE_ERA |= {
    short: year
    for initial, (era, year) in zip("mtshr", YEAR_BEFORE_ERA.items(), strict=True)
    for short in (initial, era[0])
}
# A month and a day may follow the year.
_REST_OF_DATE = r"(?:年度?|(?:年 ?|[./])\d{1,2}(?:月|(?:月 ?|[./])\d{1,2}日?)?)"
_ERA_YEAR = re.compile(rf"({'|'.join(YEAR_BEFORE_ERA)})[ .]?([1-9]\d?|0[1-9]|元){_REST_OF_DATE}?")
_WESTERN_YEAR = re.compile(r"(?:西暦)?(\d{4})年(?:度|\d{1,2}月(?:\d{1,2}日)?)?")


def western_year(era: str, year_of_era: str) -> int:
    """Return the Western year for a key of `YEAR_BEFORE_ERA` and a year in it. 元 is the first."""
    return YEAR_BEFORE_ERA[era] + (1 if year_of_era == "元" else int(year_of_era))


def japanese_year(cell: str) -> int | None:
    """Return the Western year of a text such as 昭和48年, H7.3 or 1973年; None for any other text."""
    text = fold(cell)
    if match := _ERA_YEAR.fullmatch(text):
        return western_year(match[1], match[2])
    if match := _WESTERN_YEAR.fullmatch(text):
        return int(match[1])
    return None
