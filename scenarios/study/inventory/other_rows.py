"""Rows of an inventory that are no members: notes, headings of sections, and a row of units."""

import re

from climate_data.tables.cells import fold
from climate_data.tables.eras import japanese_year
from climate_data.tables.grid import Cell
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import unit_of
from scenarios.study.inventory.values import takes_number
from simulate.facts.messages import Message

_NOTE = re.compile(r"[※*■□◆◇▼▽]|\(?注\d*[)\s:.記意]|備考|(notes?|remarks?):|[【〔《<(\[][^】〕》>)\]]*[】〕》>)\]]$")
_NAMES_THE_ROW = ("", "-", "unit", "units", "単位")
# Other spellings of the units that keys carry
_SAME_UNITS = {
    "mpa": "n/mm2|mn/m2",
    "kn": "キロニュートン",
    "knm": r"kn[-.]m",
    "mm": "ミリ",
    "m": "メートル",
    "mm2": "sqmm",
    "°c": "c|degc|度",
    "aday": r"(台|回|本|両|vehicles|trucks|trains|cycles|1)?(/|per)(日|day|d)(/?車線|/lane)?",
    "years": "year|yrs?|年",
    "days": "day|d|日",
    "hours": "hour|h|hrs?|時間",
    "%": "percent",
    "%ayear": "%(/(年|year|yr))?",
}
# What may stand under a key that has no unit
_NO_UNIT = re.compile(r"-*|無次元|なし|[本枚層個倍回年]|西暦年?|和暦|year|no\.?")


def is_note(row: list[Cell]) -> bool:
    """Return whether a row has one text alone, which is marked as a note or as the heading of a section."""
    texts = {fold(cell.text) for cell in row if cell.text}
    return len(texts) == 1 and _NOTE.match(texts.pop()) is not None


def is_row_of_units(row: list[Cell], keys: list[str], name_key: str) -> bool:
    """Return whether a row names no member, and has words but no values under the keys that take numbers."""
    texts = {key: _bare(cell.text) for key, cell in zip(keys, row, strict=True)}
    if texts.get(name_key, "") not in _NAMES_THE_ROW:
        return False
    under_numbers = [text for key, text in texts.items() if text and takes_number(key)]
    has_values = any(re.match(r"[-+.]?\d(?!/)|{|none$", text) or japanese_year(text) for text in under_numbers)
    has_known_unit = any(re.fullmatch(_spellings(unit), text) for text in under_numbers for unit in _SAME_UNITS)
    says_so = texts.get(name_key, "") not in ("", "-")
    return not has_values and (has_known_unit or says_so or any(map(_NO_UNIT.fullmatch, under_numbers)))


def refuse_other_unit(cell: Cell, key: str) -> None:
    """Refuse a cell of the row of units that is not the unit of its column's key. Nothing is converted."""
    text = _bare(cell.text)
    if not takes_number(key) or not text.strip("-"):
        return
    unit = unit_of(key)
    if unit and not re.fullmatch(_spellings(_bare(unit)), text):
        cause = Message(
            "inventory.other-unit",
            'the row of units says "{cell}", but this key is in {unit}; convert the column, and correct that row',
            cell=cell.text,
            unit=unit,
        )
        raise ScenarioError(cause)
    if not unit and not _NO_UNIT.fullmatch(text):
        cause = Message(
            "inventory.unit-for-plain-number",
            'the row of units says "{cell}", but this key has no unit; check the column, and empty that cell',
            cell=cell.text,
        )
        raise ScenarioError(cause)


def _bare(unit: str) -> str:
    """Return a folded unit without its brackets, spaces and signs of multiplication."""
    return re.sub(r"[()\[\]〔〕 ·・^*]", "", fold(unit))


def _spellings(bare_unit: str) -> str:
    """Return a pattern for all the ways to write a unit."""
    others = _SAME_UNITS.get(bare_unit)
    return f"{re.escape(bare_unit)}|{others}" if others else re.escape(bare_unit)
