"""The cells of an inventory, from a workbook or from delimited text, with nothing turned into a number yet."""

import csv
import io
import re
import warnings
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from climate_data.results import SourceFile
from climate_data.tables.cells import fold
from climate_data.tables.files import Content, load_file
from climate_data.tables.text import decode_text
from reports.study_data import SheetCell
from scenarios.errors import ScenarioError
from scenarios.study.inventory.keys import kinds_of
from simulate.inputs import suggestion

NAME = "name"
_SEPARATORS = ",;\t|"
# Rows above the headings may hold a title.
_MOST_TITLE_ROWS = 30


class Cell(NamedTuple):
    value: SheetCell = None
    # How a workbook shows a number, or what else the cell is: "percent", "date", "error" or "unsaved formula"
    form: str = ""

    @property
    def text(self) -> str:
        return "" if self.value is None else str(self.value).strip()


# By the number that a spreadsheet gives each row
Rows = dict[int, list[Cell]]


@dataclass(frozen=True)
class Sheet:
    source: SourceFile
    heading_row: int
    headings: list[str]
    # Those that are not empty, all as wide as the headings
    rows: Rows
    # None for a workbook
    separator: str | None
    warnings: list[str]


def key_in(heading: str) -> str:
    return re.sub(r"(?<=\w)\s+(?=\w)", "_", fold(heading).replace('"', ""))


def _known_headings(row: list[Cell]) -> int:
    return sum(key == NAME or bool(kinds_of(key)) for key in {key_in(cell.text) for cell in row})


def _heading_row(rows: Rows) -> tuple[int, int]:
    """How many headings the likeliest row has that are known, and its number."""
    counts = {number: _known_headings(row) for number, row in list(rows.items())[:_MOST_TITLE_ROWS]}
    number = max(counts, key=counts.__getitem__, default=0)
    return counts.get(number, 0), number


def _filled(rows: Rows) -> Rows:
    return {number: row for number, row in rows.items() if any(cell.text for cell in row)}


def _text_rows(content: Content) -> tuple[Rows, str]:
    text = decode_text(content.raw, content.name)

    def split(separator: str, strict: bool = False) -> Rows:
        lines = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
        return _filled({number: [Cell(cell.strip() or None) for cell in row] for number, row in enumerate(lines, 1)})

    try:
        # Under a single heading, a comma can only be a decimal one.
        separator = max("\t" + _SEPARATORS, key=lambda each: _heading_row(split(each))[0])
        rows = split(separator)
        if any(separator in cell.text and "\n" in cell.text for row in rows.values() for cell in row):
            # An open quote swallows the rows after it.
            split(separator, strict=True)
    except csv.Error:
        raise ScenarioError(f"{content.name} has a quotation mark that is not closed; remove it") from None
    return rows, separator


def _workbook_cell(saved: Any, written: Any) -> Cell:
    value, shown = saved.value, re.sub(r'"[^"]*"|\\.', "", saved.number_format or "")
    if value is None and written.data_type == "f" and saved.data_type not in ("s", "str"):
        return Cell(str(getattr(written.value, "text", written.value)), "unsaved formula")
    if saved.data_type == "e":
        return Cell(value, "error")
    if isinstance(value, date | time | timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), "date")
    if type(value) is int and re.fullmatch("00+", shown):
        return Cell(f"{value:0{len(shown)}}")
    return Cell(value, "percent" if "%" in shown and not isinstance(value, str) else "")


def _tab_rows(saved: Any, written: Any) -> Rows:
    rows = {
        row[0].row: [_workbook_cell(cell, written.cell(cell.row, cell.column)) for cell in row]
        for row in saved.iter_rows()
    }
    # A cell that is merged down a column holds for each of its rows.
    for merged in saved.merged_cells.ranges:
        for number in range(merged.min_row + 1, min(merged.max_row, len(rows)) + 1):
            if any(cell.text for cell in rows[number]):
                rows[number][merged.min_col - 1] = rows[merged.min_row][merged.min_col - 1]
    return _filled(rows)


def _workbook_rows(content: Content, wanted: str | None) -> Rows:
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            # About styles and extensions, which do not bear on the values
            warnings.simplefilter("ignore")
            saved, written = (load_workbook(io.BytesIO(content.raw), data_only=only) for only in (True, False))
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise ScenarioError(f"{content.name} is a damaged workbook; save it again, or as CSV") from error
    titles = [tab.title for tab in saved.worksheets if tab.sheet_state == "visible" or tab.title == wanted]
    if wanted is not None and wanted not in titles:
        raise ScenarioError(f'{content.name} has no sheet "{wanted}"; {suggestion(wanted, titles)}')
    tabs = {title: _tab_rows(saved[title], written[title]) for title in ([wanted] if wanted else titles)}
    known = {title: _heading_row(rows)[0] for title, rows in tabs.items()}
    likely = [title for title, count in known.items() if count >= 2] or [max(known, key=known.__getitem__)]
    if len(likely) > 1:
        raise ScenarioError(
            f'{content.name} has members on the sheets {" and ".join(likely)}; choose one with sheet = "{likely[0]}" '
            "under [sweep], or put them all on one"
        )
    return tabs[likely[0]]


def _is_remark(row: list[Cell]) -> bool:
    return row[0].text.startswith(("# ", "```")) and not any(cell.text for cell in row[1:])


def _code_page_warnings(content: Content, rows: Rows) -> list[str]:
    """Any code page that is not recognised is read as the Western one, and only the user can tell."""
    cell = next((cell.text for row in rows.values() for cell in row if not cell.text.isascii()), None)
    if cell is None or all(cell not in content.raw.decode(page, "replace") for page in ("cp1252", "latin-1")):
        return []
    return [
        f'{content.name} does not state its encoding and was read as Western text, as in "{cell[:40]}"; '
        'if that is garbled, save it as xlsx or "CSV UTF-8".'
    ]


def read_sheet(path: Path, wanted: str | None) -> Sheet:
    contents, sha256 = load_file(path)
    if len(contents) > 1:
        raise ScenarioError(f"{path.name} holds several files; unpack it, and name the one with the members")
    if contents[0].is_workbook:
        rows, separator = _workbook_rows(contents[0], wanted), None
    else:
        rows, separator = _text_rows(contents[0])
    warnings = _code_page_warnings(contents[0], rows) if separator else []
    known, heading_row = _heading_row(rows)
    if not known:
        raise ScenarioError(
            f'{path.name} has no row of headings; head each column with "{NAME}" or a key such as detail.curve, '
            "or start from the sheet that `thermofatigue sheet` writes"
        )
    rows = {number: row for number, row in rows.items() if number >= heading_row}
    width = max(index + 1 for row in rows.values() for index, cell in enumerate(row) if cell.text)
    rows = {number: (row + [Cell()] * width)[:width] for number, row in rows.items()}
    headings = rows.pop(heading_row)
    # The headings may be repeated for each printed page.
    rows = {number: row for number, row in rows.items() if row != headings and not _is_remark(row)}
    source = SourceFile(name=path.name, sha256=sha256, format="inventory")
    return Sheet(source, heading_row, [cell.text for cell in headings], rows, separator, warnings)
