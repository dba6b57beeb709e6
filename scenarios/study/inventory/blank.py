"""A sheet to fill in, made from a scenario."""

import io
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

from climate_data.sites.stations import FORMER_TOKYO, Station, station_named, stations
from reports import language
from reports.column_words import sheet_title
from reports.columns import columns_of
from reports.wording import without_controls
from reports.workbook import csv_file
from scenarios.errors import ScenarioError
from scenarios.format.scenario import Scenario, as_written
from scenarios.format.study_tables import MAX_POINTS, NOT_SWEPT, SITE
from scenarios.study.inventory.headings import NAME, choice_in_words, heading_of
from scenarios.study.inventory.keys import cell_keys, choices_of, kinds_of, meanings, nearest_key
from scenarios.study.inventory.tables import single_values
from simulate.facts.messages import Message
from simulate.fatigue.code_tables import CODE_CURVES

# Settings of the whole study, which seldom differ between members
_NOT_OFFERED = (*NOT_SWEPT, "project", "monte_carlo", "uncertainty")
# Of a column, in Latin characters
_NARROWEST = 18
_WIDEST = 60


def blank_sheet(
    scenario: Scenario, keys: Sequence[str], *, as_csv: bool, say: Callable[[str], str] = language.say
) -> bytes:
    """Return a CSV file or a workbook with a column for each of `keys`, or else for those that the scenario gives.

    Its headings are in the reader's words, and its one row is the scenario itself. A workbook offers the choices of
    each column as a list, and has a second sheet with every heading. `say` words a message.
    """
    for key in keys:
        if not kinds_of(key):
            raise ScenarioError(_unknown_key(key))
    tables = {name: table for name, table in as_written(scenario).items() if name not in _NOT_OFFERED}
    given = single_values(tables)
    given.pop("climate.series", None)
    row: dict[str, Any] = {NAME: say(Message("inventory.first-member", "Member 1"))}
    for key in keys or given:
        # A path in the scenario would not lead to the same file from the sheet's folder.
        row[key] = None if _is_path(key, given.get(key)) else _as_shown(key, given.get(key))
    if as_csv:
        return csv_file(pd.DataFrame([list(row.values())], columns=list(map(heading_of, row)), dtype=object))
    return _workbook(row, say)


def _unknown_key(key: str) -> Message:
    """Return the cause for refusing a heading that was asked for, with the nearest key if there is one."""
    if nearest := nearest_key(key):
        return Message(
            "inventory.not-a-key-nearest",
            '"{key}" is not a key that a row can have; did you mean "{nearest}"?',
            key=key,
            nearest=nearest,
        )
    return Message(
        "inventory.not-a-key", '"{key}" is not a key that a row can have; write it like member.stiffness_ratio', key=key
    )


def _is_path(key: str, value: Any) -> bool:
    """Return whether a key's value names a file. A site is a file if it has an extension."""
    return key.endswith(".file") or (key == SITE and "." in str(value))


def _as_shown(key: str, value: Any) -> Any:
    """Return a value as its cell shows it: a choice or a site in the reader's words, and any other as it is."""
    station = station_named(value) if key == SITE and isinstance(value, str) else None
    return _site_name(station) if station else choice_in_words(key, value)


def _site_name(station: Station) -> str:
    """Return a station's name in the reader's language if a scenario knows it by that, and else its own."""
    name = language.say(station.display_name)
    return name if station_named(name) == station else station.name


def _options(key: str) -> list[Any]:
    """Return what the list of a key's column offers; empty if it has none."""
    if key == SITE:
        return [_site_name(station) for station in (*stations(), FORMER_TOKYO)]
    if key == "detail.curve":
        return list(CODE_CURVES)
    switches = [True, False] if bool in kinds_of(key) else []
    return [choice_in_words(key, choice) for choice in (*dict.fromkeys(choices_of(key)), *switches)]


def _workbook(row: dict[str, Any], say: Callable[[str], str]) -> bytes:
    """Return an xlsx file with a sheet of members whose first has this row, the guide, and the hidden lists."""
    book = Workbook()
    members = book.worksheets[0]
    members.title = sheet_title("members")
    _fill(members, [list(map(heading_of, row)), list(row.values())])
    members.freeze_panes = "B2"
    # Excel would make a number or a date of a name such as "001" or "1-2".
    members.column_dimensions["A"].number_format = "@"
    _fill(book.create_sheet(sheet_title("keys")), _guide(say))
    lists = book.create_sheet(sheet_title("choices"))
    lists.sheet_state = "hidden"
    for column, key in enumerate(row, start=1):
        options = _options(key)
        for number, option in enumerate(options, start=1):
            lists.cell(number, column, option)
        if options:
            members.add_data_validation(_list_of_choices(lists.title, get_column_letter(column), len(options)))
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _list_of_choices(lists_title: str, letter: str, length: int) -> DataValidation:
    """Return the list for the column of this letter, whose choices are in the same column of the sheet of lists.

    Excel lets other text be typed, since a cell may also hold a file's name, a dotted key's own value, or "none".
    """
    source = f"{quote_sheetname(lists_title)}!${letter}$1:${letter}${length}"
    validation = DataValidation(type="list", formula1=source, allow_blank=True)
    validation.add(f"{letter}2:{letter}{MAX_POINTS + 1}")
    return validation


def _fill(sheet: Any, rows: list[list[Any]]) -> None:
    """Write rows into an empty sheet. The first holds the headings, which may wrap to three lines."""
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(row, start=1):
            if isinstance(value, str):
                cell = sheet.cell(number, column, without_controls(value))
                cell.data_type = "s"  # openpyxl would store a leading "=" as a formula.
            else:
                sheet.cell(number, column, value)
    for column, (heading, *values) in enumerate(zip(*rows, strict=True), start=1):
        widths = [_NARROWEST, columns_of(heading) // 2, *(columns_of(str(value)) for value in values)]
        sheet.column_dimensions[get_column_letter(column)].width = min(max(widths) + 2, _WIDEST)
        sheet.cell(1, column).font = Font(bold=True)
        sheet.cell(1, column).alignment = Alignment(wrap_text=True, vertical="top")
    sheet.freeze_panes = "A2"


def _guide(say: Callable[[str], str]) -> list[list[Any]]:
    """Return the rows of a table of every heading that a column may have, with its key, meaning and choices."""
    headings = [
        Message("inventory.guide-key", "A heading may be"),
        Message("inventory.guide-dotted-key", "Or its key"),
        Message("inventory.guide-meaning", "What it means"),
        Message("inventory.guide-choices", "Choices"),
    ]
    rows = [[say(heading) for heading in headings]]
    for key in cell_keys():
        if key in meanings():
            choices = "" if key in (SITE, "detail.curve") else "; ".join(map(str, _options(key)))
            rows.append([heading_of(key), key, say(meanings()[key]), choices])
    return rows
