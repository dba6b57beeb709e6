"""Which columns of a table of weighed trucks hold the axle loads and the spacings, and in which units."""

import re
from dataclasses import dataclass

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.headings import listed_columns, named_columns
from simulate.facts.messages import Message
from simulate.traffic.measured.units import KN_PER, METRES_PER, Column, plain

_WEIGHT = r"(?:weight|load|wt|wgt|mass)"
_DISTANCE = r"(?:spacing|space|spc|distance|dist|wheelbase|separation)"
_NUMBER = r" ?(?:no\.? ?|#)?(\d+)"
# Of a spacing, as in "1" or "1-2"
_PAIR = rf"{_NUMBER}(?: ?(?:[-~〜/ ]|to) ?\d+)?"
_JAPANESE_WORDS = str.maketrans({"ト": "t", "ン": ""})


@dataclass(frozen=True)
class Quantity:
    """The axle loads or the spacings: how their columns are headed, and the keys that describe them."""

    # The start of the heading that is always understood, as in axle_1_kn
    stem: str
    # Each has one group for the number of the axle or spacing.
    headings: tuple[str, ...]
    factors: dict[str, float]
    columns_key: str
    unit_key: str


AXLES = Quantity(
    stem="axle",
    headings=(
        rf"(?:(?:axle|axl|ax|a) ?{_WEIGHT}|{_WEIGHT}(?: of)?(?: ?axle)?){_NUMBER}",
        rf"(?:axle|axl|axw|ax|aw|w|p){_NUMBER}(?: ?{_WEIGHT})?",
        rf"(\d+)(?:st|nd|rd|th) axle(?: {_WEIGHT})?",
        r"軸(?:重量?|荷重)? ?第?(\d+)(?:軸目?| ?重量)?",
        r"第? ?(\d+) ?軸目?の? ?(?:軸?重量?|軸?荷重)?",
    ),
    factors=KN_PER,
    columns_key="axle_columns",
    unit_key="axle_unit",
)
SPACINGS = Quantity(
    stem="spacing",
    headings=(
        rf"(?:(?:axle|axl|ax|a)? ?{_DISTANCE}(?: axles?)?|axsp?|as|sp|s|d){_PAIR}",
        rf"axles?{_PAIR} ?{_DISTANCE}",
        rf"(?:軸距離?|軸間(?:距離|隔)?) ?第?{_PAIR}(?:軸間?)?",
        rf"第?{_PAIR} ?(?:軸間(?:距離|隔)?|軸距離?)",
    ),
    factors=METRES_PER,
    columns_key="spacing_columns",
    unit_key="spacing_unit",
)


def columns_with_units(
    table: NumericTable, name: str, quantity: Quantity, named: tuple[Column, ...] | None, given_unit: str | None
) -> dict[str, str]:
    """Return the unit of each column of a quantity, from the front of the truck to its rear."""
    columns = _by_headings(table, name, quantity) if named is None else named_columns(table, name, *named)
    if len(set(columns)) < len(columns):
        cause = Message("weighings.named-twice", "one column is named twice; correct {key}", key=quantity.columns_key)
        raise ScenarioError(cause, place=name)
    return {column: _unit(table.labels[column], name, quantity, given_unit) for column in columns}


def stated_unit(heading: str, factors: dict[str, float]) -> str | None:
    """Return the one unit that ends a heading, if it is among `factors`. A row of units may say it a second time."""
    _, unit_words = _split(heading)
    return unit_words[0] if len(set(unit_words)) == 1 and unit_words[0] in factors else None


def _split(heading: str) -> tuple[str, list[str]]:
    """Return a plain heading without its unit, and the words of that unit: those in brackets, or known ones."""
    text = plain(heading).removesuffix(" (-)")
    bracketed = r"[(\[]([^()\[\]]*[^\d()\[\] -][^()\[\]]*)[)\]]"
    unit_words = [word.strip().translate(_JAPANESE_WORDS) for word in re.findall(bracketed, text)]
    text = re.sub(r"[()\[\]]", "", re.sub(bracketed, "", text)).strip()
    known = "|".join([*KN_PER, *METRES_PER, "tons?"])
    last_word = re.search(rf"(?:[ /,]+|(?<=\d))({known})$", text)
    if last_word:
        return text[: last_word.start()], [last_word[1], *unit_words]
    return text, unit_words


def _number_in(heading: str, quantity: Quantity) -> int | None:
    """Return which axle or spacing a heading is for, counted from 1; None if it is for neither."""
    text, _ = _split(heading)
    for pattern in quantity.headings:
        if match := re.fullmatch(pattern, text):
            return int(match[1])
    return None


def _by_headings(table: NumericTable, name: str, quantity: Quantity) -> list[str]:
    """Return the columns whose headings number them as axles or as spacings, in that order. A gap is refused."""
    by_number: dict[int, str] = {}
    for column in table.columns:
        number = _number_in(table.labels[column], quantity)
        if number is None:
            continue
        if number in by_number:
            cause = Message(
                "weighings.two-columns",
                "{name} has two columns for {heading}; remove one, or name the columns to use with {key}",
                name=name,
                heading=f"{quantity.stem}_{number}",
                key=quantity.columns_key,
            )
            raise ScenarioError(cause)
        by_number[number] = column
    at_least = 1 if quantity is AXLES else 0
    for number in range(1, max(len(by_number), at_least) + 1):
        if number not in by_number:
            usual_unit = next(iter(quantity.factors))
            cause = Message(
                "weighings.column-missing",
                "{name} has no column such as {heading} among {columns}; "
                "name its columns with axle_columns and spacing_columns",
                name=name,
                heading=f"{quantity.stem}_{number}_{usual_unit}",
                columns=listed_columns(table),
            )
            raise ScenarioError(cause)
    return [by_number[number] for number in sorted(by_number)]


def _unit(heading: str, name: str, quantity: Quantity, given: str | None) -> str:
    """Return the unit on which a heading and the user agree. None at all, or two, are refused."""
    stated = stated_unit(heading, quantity.factors)
    _, unit_words = _split(heading)
    is_scaled = any(re.search(r"\d", word) for word in unit_words)
    if is_scaled:
        cause = Message(
            "weighings.scaled-unit",
            '"{heading}" holds scaled values; convert them to one of {units}, and correct the heading',
            heading=heading,
            units=list(quantity.factors),
        )
        raise ScenarioError(cause, place=name)
    if stated and given and quantity.factors[stated] != quantity.factors[given]:
        cause = Message(
            "weighings.unit-contradicted",
            '"{heading}" is not in {given}; correct {key} or leave it out',
            heading=heading,
            given=given,
            key=quantity.unit_key,
        )
        raise ScenarioError(cause, place=name)
    unit = stated or given
    if unit is None:
        cause = Message(
            "weighings.no-unit",
            '"{heading}" does not make its unit clear; give it with {key}',
            heading=heading,
            key=quantity.unit_key,
        )
        raise ScenarioError(cause, place=name)
    return unit
