"""What a cell means under its heading."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from climate_data.sites import is_built_in, site_bytes
from climate_data.tables.cells import DecimalMark, could_be_grouped, decimal_marks, fold, to_number
from climate_data.tables.grid import Cell
from scenarios.errors import ScenarioError
from scenarios.format.dotted_keys import unit_of
from scenarios.format.loading import parse_toml
from scenarios.format.study_tables import SITE
from scenarios.study.inventory.keys import choices_of, kinds_of

# In a cell, this takes the scenario's own value away.
REMOVED = "none"
_SWITCHES = dict.fromkeys(("true", "yes", "wahr", "vrai", "1"), True) | dict.fromkeys(
    ("false", "no", "falsch", "faux", "0"), False
)
_UNUSABLE = {
    "error": "is a spreadsheet error; correct it",
    "unsaved formula": "is a formula with no saved value; open the sheet in Excel or LibreOffice, and save it",
    "date": "was made a date by the spreadsheet; format the column as text, and type it again",
}


def takes_number(key: str) -> bool:
    return any(kind in (float, int, Any) for kind in kinds_of(key)) or any(type(c) is int for c in choices_of(key))


def refuse_unusable(cell: Cell, *, but: str = "") -> None:
    if cell.form in _UNUSABLE and cell.form != but:
        raise ScenarioError(f'"{cell.text}" {_UNUSABLE[cell.form]}')


@dataclass(frozen=True)
class CellReader:
    folder: Path
    # Those that the sheet's numbers prove to be in use
    marks: set[DecimalMark]
    separator: str | None

    @classmethod
    def of(cls, folder: Path, numeric_cells: Iterable[Cell], separator: str | None) -> Self:
        texts = (fold(cell.value).rstrip("% ") for cell in numeric_cells if isinstance(cell.value, str))
        return cls(folder, decimal_marks(texts), separator)

    def _mark(self, text: str) -> DecimalMark:
        if not could_be_grouped(text):
            return next(iter(decimal_marks([text])), ".")
        if len(self.marks) == 1 and (self.separator is not None or next(iter(self.marks)) in text):
            return next(iter(self.marks))
        if "." in text and "," not in self.marks and self.separator != ";":
            return "."
        raise ScenarioError(
            f'"{text}" could have decimals or thousands; drop the thousands separator, or add a fourth decimal'
        )

    def _number(self, cell: Cell, key: str) -> float | None:
        is_in_percent = unit_of(key).startswith("%")
        if isinstance(cell.value, int | float):
            number, has_sign = float(cell.value), cell.form == "percent"
            number *= 100 if has_sign else 1
        else:
            text = fold(cell.text)
            has_sign, text = text.endswith("%"), text.removesuffix("%").strip()
            if (read := to_number(text, self._mark(text))) is None or not math.isfinite(read):
                return None
            number = read
        if has_sign and unit_of(key) and not is_in_percent:
            raise ScenarioError(f"is a percentage; give it in {unit_of(key)}")
        if has_sign:
            number = float(f"{number if is_in_percent else number / 100:.15g}")
        return int(number) if number.is_integer() and abs(number) < 2**53 else number

    def value(self, cell: Cell, key: str) -> Any:
        """As TOML would give it, and None for a value that is taken away."""
        kinds, text, folded = kinds_of(key), cell.text, fold(cell.text)
        refuse_unusable(cell, but="date" if key.endswith((".start", ".end")) else "")
        choices = {fold(choice): choice for choice in choices_of(key) if isinstance(choice, str)}
        if folded in choices:
            return choices[folded]
        if folded == REMOVED:
            return None
        if text.startswith(("[", "{")) and set(kinds) - {str, type(None)}:
            return parse_toml("value = " + re.sub("[“”]", '"', text))["value"]
        if bool in kinds:
            if folded not in _SWITCHES:
                raise ScenarioError(f'is "{text}"; give true or false')
            return _SWITCHES[folded]
        if takes_number(key):
            number = None if isinstance(cell.value, bool) else self._number(cell, key)
            if number is not None:
                return number
            if not (choices or str in kinds or Any in kinds):
                raise ScenarioError(f'"{text}" is not a number; write one with no unit, or leave the cell empty')
        # A sheet from Windows must run anywhere.
        return text.replace("\\", "/") if key.endswith((".file", SITE)) else text

    def refuse_missing(self, value: Any, key: str) -> None:
        """A file or a site that does not exist. Paths are relative to the sheet."""
        if isinstance(value, str) and key.endswith(".file") and not (self.folder / value).is_file():
            raise ScenarioError(f'there is no file "{value}"; give its path from the folder of the sheet')
        if isinstance(value, str) and key == SITE and not is_built_in(value, self.folder):
            site_bytes(value, self.folder)
