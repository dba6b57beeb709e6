"""What a cell means under its heading."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from climate_data.sites import is_built_in, site_bytes
from climate_data.tables.cells import DecimalMark, could_be_grouped, decimal_marks, evident_mark, fold, to_number
from climate_data.tables.grid import Cell
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import unit_of
from scenarios.format.spellings import plainly_spelt
from scenarios.format.study_tables import SITE
from scenarios.format.toml_text import parse_toml
from scenarios.load_files.patterns import names_meant
from scenarios.study.inventory.headings import choice_in
from scenarios.study.inventory.keys import choices_of, kinds_of
from simulate.facts.messages import Message

# In a cell, this takes the scenario's own value away.
REMOVED = "none"
_TRUE = ("true", "yes", "wahr", "vrai", "1", "はい", "有", "あり", "○")
_FALSE = ("false", "no", "falsch", "faux", "0", "いいえ", "無", "なし", "×")
# Above this, a float cannot hold every whole number.
_LARGEST_EXACT_INTEGER = 2**53


def takes_number(key: str) -> bool:
    """Return whether a dotted key may hold a number."""
    has_numeric_kind = any(kind in (float, int, Any) for kind in kinds_of(key))
    return has_numeric_kind or any(type(choice) is int for choice in choices_of(key))


def on_one_line(text: str) -> str:
    return " ".join(text.split())


def refuse_unusable(cell: Cell, *, but: str = "") -> None:
    """Refuse a cell that the spreadsheet has spoilt: an error, an unsaved formula or a date, but for the form `but`."""
    if cell.form == but:
        return
    text = on_one_line(cell.text)
    if cell.form == "error":
        raise ScenarioError(Message("inventory.cell-error", '"{cell}" is a spreadsheet error; correct it', cell=text))
    if cell.form == "unsaved formula":
        cause = Message(
            "inventory.unsaved-formula",
            '"{cell}" is a formula with no saved value; open the sheet in Excel or LibreOffice, and save it',
            cell=text,
        )
        raise ScenarioError(cause)
    if cell.form == "date":
        cause = Message(
            "inventory.made-a-date",
            '"{cell}" was made a date by the spreadsheet; format the column as text, and type it again',
            cell=text,
        )
        raise ScenarioError(cause)


def _switch(cell: Cell) -> bool:
    """Return a cell as true or false, and refuse anything else."""
    word = fold(cell.text)
    if word not in _TRUE + _FALSE:
        cause = Message("inventory.not-a-switch", 'is "{cell}"; give true or false', cell=on_one_line(cell.text))
        raise ScenarioError(cause)
    return word in _TRUE


def _from_percent(percent: float, key: str) -> float:
    """Return a percentage in a key's unit: as it is for a key in %, and as a share of 1 for a key without a unit."""
    unit = unit_of(key)
    if unit and not unit.startswith("%"):
        raise ScenarioError(Message("inventory.percentage", "is a percentage; give it in {unit}", unit=unit))
    number = percent if unit else percent / 100
    # Rounded, so that 7 % is the 0.07 that a user would type
    return float(f"{number:.15g}")


@dataclass(frozen=True)
class CellReader:
    """Turns the cells of one sheet into the values of a scenario."""

    # The sheet's own, from which its paths start
    folder: Path
    # The decimal marks that the sheet's numbers prove to be in use
    marks: set[DecimalMark]
    # None for a workbook
    separator: str | None

    @classmethod
    def of(cls, folder: Path, numeric_cells: Iterable[Cell], separator: str | None) -> Self:
        """Return the reader of a sheet, whose decimal marks are judged from the cells under keys that take numbers."""
        texts = (fold(cell.value).rstrip("% ") for cell in numeric_cells if isinstance(cell.value, str))
        return cls(folder, decimal_marks(texts), separator)

    def value(self, cell: Cell, key: str) -> Any:
        """Return what a cell means under a dotted key, as TOML would give it. None takes the scenario's value away."""
        takes_date = key.endswith((".start", ".end"))
        refuse_unusable(cell, but="date" if takes_date else "")
        kinds = kinds_of(key)
        text = plainly_spelt(cell.text, key)
        is_japanese_year = isinstance(text, int)
        if is_japanese_year:
            return text
        choice = choice_in(text, key)
        if choice is not None:
            return choice
        if fold(text) == REMOVED:
            return None
        takes_only_text = set(kinds) <= {str, type(None)}
        if text.startswith(("[", "{")) and not takes_only_text:
            with_straight_quotes = re.sub("[“”]", '"', text)
            return parse_toml(f"value = {with_straight_quotes}")["value"]
        if bool in kinds:
            return _switch(cell)
        if takes_number(key):
            number = self._number(cell, key)
            if number is not None:
                return number
            has_text_choices = any(isinstance(option, str) for option in choices_of(key))
            takes_text = has_text_choices or str in kinds or Any in kinds
            if not takes_text:
                cause = Message(
                    "inventory.not-a-number",
                    '"{cell}" is not a number; write one with no unit, or leave the cell empty',
                    cell=on_one_line(text),
                )
                raise ScenarioError(cause)
        # A sheet from Windows must run anywhere.
        return text.replace("\\", "/") if key.endswith((".file", SITE)) else text

    def refuse_missing(self, value: Any, key: str) -> None:
        """Refuse a value that names a file or a site which does not exist. Paths are relative to the sheet."""
        if not isinstance(value, str):
            return
        if key.endswith(".file") and not any(
            (self.folder / name).is_file() for name in names_meant(value, self.folder)
        ):
            cause = Message(
                "inventory.no-such-file",
                'there is no file "{path}"; give its path from the folder of the sheet',
                path=on_one_line(value),
            )
            raise ScenarioError(cause)
        if key == SITE and not is_built_in(value, self.folder):
            # This refuses a site that cannot be found.
            site_bytes(value, self.folder)

    def _number(self, cell: Cell, key: str) -> float | None:
        """Return a cell's number in a key's unit, as an int if it is whole; None if it holds no finite number."""
        if isinstance(cell.value, bool):
            return None
        if isinstance(cell.value, int | float):
            is_percentage = cell.form == "percent"
            # A workbook holds 40 % as 0.4.
            number = 100 * float(cell.value) if is_percentage else float(cell.value)
        else:
            text = fold(cell.text)
            is_percentage = text.endswith("%")
            digits = text.removesuffix("%").strip()
            parsed = to_number(digits, self._decimal_mark(digits))
            if parsed is None or not math.isfinite(parsed):
                return None
            number = parsed
        if is_percentage:
            number = _from_percent(number, key)
        is_whole = number.is_integer() and abs(number) < _LARGEST_EXACT_INTEGER
        return int(number) if is_whole else number

    def _decimal_mark(self, text: str) -> DecimalMark:
        """Return the decimal mark of a number's text. One like 1,500 is refused unless the other cells settle it."""
        if not could_be_grouped(text):
            return evident_mark(text)
        if len(self.marks) == 1:
            (sheet_mark,) = self.marks
            # In a workbook, numbers that are text were typed by hand, and do not show how thousands are grouped.
            if self.separator is not None or sheet_mark in text:
                return sheet_mark
        if "." in text and "," not in self.marks and self.separator != ";":
            return "."
        cause = Message(
            "inventory.decimals-or-thousands",
            '"{cell}" could have decimals or thousands; drop the thousands separator, or add a fourth decimal',
            cell=text,
        )
        raise ScenarioError(cause)
