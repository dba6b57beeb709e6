"""The account of a load's file: each column, title and footer is either used or listed as unused."""

import re
from collections.abc import Collection, Sequence

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.headings import is_time, names_row_numbers, quoted
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.traffic.measured.units import plain, stated_in

SHARE = re.compile(r"%|percent|pct|share|fraction|proportion|\brel\b|relative|probab|density|ratio|anteil|割合|率|相対")
_MOST_LISTED = 12
_LONGEST_LINE_SHOWN = 80


def account_for(
    table: NumericTable,
    name: str,
    findings: Findings,
    *,
    used: Collection[str],
    keys: Sequence[str],
    is_named: bool,
    harmless: Collection[str] = (),
) -> None:
    """List what the file `name` holds besides the columns `used`, and refuse a column of numbers that may matter.

    `keys` are those that name the columns, and `is_named` says that the user gave them. `harmless` are the columns
    that the reader has shown to add nothing, such as the running total of the counts that it read.
    """
    unused = [column for column in table.columns if column not in used]
    doubtful = [column for column in unused if column not in harmless and _may_matter(table, column)]
    if doubtful and not is_named:
        cause = Message(
            "load-file.unused-numbers",
            "{name} has numbers in {unused:and}, which would not be used; "
            "name the columns to use with {keys:and}, or remove the others",
            name=name,
            unused=_listed([table.labels[column] for column in doubtful]),
            keys=list(keys),
        )
        raise ScenarioError(cause)
    if unused:
        listing = Message(
            "load-file.columns-not-used",
            "These columns were not used: {columns}.",
            columns=_listed([table.labels[column] for column in unused]),
        )
        findings.assume(about(name, listing))
    if table.title_lines:
        listing = Message(
            "load-file.title-not-used",
            "These lines above the data were not read as data: {lines}.",
            lines=_listed(table.title_lines),
        )
        findings.assume(about(name, listing))
    findings.warn(*table.notes)


def _may_matter(table: NumericTable, column: str) -> bool:
    """Return whether a column holds numbers that are not times, row numbers or shares."""
    if column not in table.numeric_columns:
        return False
    heading = table.labels[column]
    is_share = SHARE.search(plain(heading)) is not None and not stated_in(heading).is_gauge
    return not (is_share or _holds_times(table, column) or _holds_row_numbers(table, column))


def _holds_times(table: NumericTable, column: str) -> bool:
    """Return whether a heading is that of times, and not of counts in a time such as "72時間頻度" or "cycles/hour"."""
    heading = table.labels[column]
    return is_time(heading) and not re.search(r"count|cycles|頻度|回数|度数|台数|\d ?(h|時間)", plain(heading))


def _holds_row_numbers(table: NumericTable, column: str) -> bool:
    """Return whether a column is headed like "No.", or has no heading and counts its rows from 0 or 1."""
    heading = table.labels[column]
    if names_row_numbers(heading):
        return True
    if not heading.isdecimal():
        return False
    cells = table.texts(column)
    return any(cells == [str(first + row) for row in range(len(cells))] for first in (0, 1))


def _listed(texts: list[str]) -> list[Message]:
    """Return the first texts in quotation marks, and then how many more there are."""
    shown = quoted([text[:_LONGEST_LINE_SHOWN] for text in texts[:_MOST_LISTED]])
    if len(texts) > _MOST_LISTED:
        shown.append(Message("load-file.and-more", "{count} more", count=len(texts) - _MOST_LISTED))
    return shown
