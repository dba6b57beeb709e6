"""What the title of a load's file says of its unit and its period, and whether the reading agrees."""

import re

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message
from simulate.traffic.measured.units import Unit, plain, stated_in, unit_name

_DAYS_IN = {
    "minutes?|mins?|分間": 1 / 1440,
    "hours?|hrs?|h|時間|stunden?": 1 / 24,
    "days?|d|日間|tagen?": 1.0,
    "weeks?|週間": 7.0,
    "months?|[かヶヵケカ箇]月": 30.0,
    "years?|yrs?|年間": 365.0,
}
# These words give a period only after "per" or a stroke, or before あたり. Elsewhere they belong to a date.
_DAYS_PER = {"分": 1 / 1440, "時": 1 / 24, "日": 1.0, "週": 7.0, "月": 30.0, "annum|a|年": 365.0}
_SAID_OTHERWISE = {
    r"\bhourly": "per hour",
    r"\bdaily|日平均": "per day",
    r"\bweekly": "per week",
    r"\bmonthly": "per month",
    r"\bannual|\byearly|(?<![\d一])年間": "per year",
    r"\bone[ -]|\bfor an? |一(?=時間|日間|週間|年間)": " 1 ",
    r"\btwo[ -]": " 2 ",
    r"\bthree[ -]|三(?=日間)": " 3 ",
    # "3日" alone is a day of the month only after a month.
    r"(?<![月\d])(?<!月 )(\d+)日(?![間目])": r"\1日間",
}
_NUMBER = r"(?<![\d.:/a-z-])(?P<number>\d+(?:\.\d+)?)"
# Such as "Unit: ksi" or "単位 με"
_DECLARED_UNIT = re.compile(r"(?:\bunits?\b|einheit|単位|\bvalues in\b)[ :=,(\[]*([^ ,;)\]]+)")
# These are more likely a place and a modulus than the unit of the readings.
_UNLIKELY_IN_TITLE = ("pa", "gpa")


def stated_periods_days(text: str) -> list[float]:
    """Return each length of time in days that a heading or a title states, as in "per hour" or "72時間"."""
    text = plain(text).replace("n/a", "")
    for spelling, usual in _SAID_OTHERWISE.items():
        text = re.sub(spelling, usual, text)
    periods = []
    for spellings, days in _DAYS_IN.items():
        for match in re.finditer(rf"(?:{_NUMBER}[ -]?|(?:/|\bper )(?P<each>\d+)? ?)(?:{spellings})(?![a-z])", text):
            is_speed = text[: match.start()].endswith("km")
            if not is_speed:
                periods.append(days * float(match["number"] or match["each"] or 1))
    for spellings, days in _DAYS_PER.items():
        if re.search(rf"(/|\bper ) ?({spellings})(?![a-z間])|(?<!\d)1?({spellings})(あ|当)た?り", text):
            periods.append(days)
    return periods


def refuse_unit_elsewhere(table: NumericTable, heading: str, other_words: list[str]) -> None:
    """Refuse a column without a unit, where the title or `other_words` show that it may not be in MPa."""
    title_words = re.split(r"[\s,;:=]+", table.title)
    for word in [*title_words, *other_words]:
        stated = stated_in(word)
        is_other_unit = stated.unit not in (None, "mpa", *_UNLIKELY_IN_TITLE)
        # Stress is measured with strain gauges, so a heading that says stress outweighs that word.
        is_strain = stated.quantity == "strain" and stated_in(heading).quantity != "stress"
        if is_other_unit or is_strain:
            cause = Message(
                "load-file.unit-elsewhere",
                '"{heading}" has no unit, but the file speaks of "{word}"; give its unit with {unit_key}',
                heading=heading,
                word=word,
                unit_key="unit",
            )
            raise ScenarioError(cause)


def refuse_other_unit_in_title(table: NumericTable, heading: str, unit: Unit) -> None:
    """Refuse a title that declares units of stress or strain, of which none is the `unit` that was read."""
    words = _DECLARED_UNIT.findall(plain(table.title))
    declared = {word: stated_in(word).unit for word in words if stated_in(word).unit}
    if declared and unit not in declared.values():
        cause = Message(
            "load-file.title-has-other-unit",
            'the title gives the unit "{word}", but "{heading}" would be read in {unit}; '
            "correct the title, the heading or {unit_key}",
            word=next(iter(declared)),
            heading=heading,
            unit=unit_name(unit),
            unit_key="unit",
        )
        raise ScenarioError(cause)
