"""The faults of a sheet, gathered so that all are reported at once."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from climate_data.errors import ClimateError
from scenarios.errors import ScenarioError
from scenarios.study.inventory.sheet import Sheet
from scenarios.study.inventory.values import on_one_line
from simulate.facts.findings import about
from simulate.facts.messages import Message
from simulate.inputs import InputError

REFUSALS = (ScenarioError, ClimateError, InputError)
_MOST_ROWS_LISTED_IN_A_RUN = 3


class _Fault(NamedTuple):
    # From 0; None where no one cell is at fault
    column: int | None
    cause: Message


class Faults:
    """The faults found so far. Rows that have the same fault in the same column share a line."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._rows: dict[_Fault, list[int]] = defaultdict(list)

    def add(self, row: int, column: int | None, cause: Message) -> None:
        """Record a fault, by the spreadsheet's number of its row and the index of its column, if it has one."""
        self._rows[_Fault(column, cause)].append(row)

    @contextmanager
    def at(self, row: int, column: int) -> Iterator[None]:
        """Record any refusal inside as a fault of this cell, and carry on after the block."""
        try:
            yield
        except REFUSALS as error:
            self.add(row, column, error.message)

    def refuse_any(self) -> None:
        """Raise one error with a line for each fault, in the order of the sheet, if there are any."""
        if not self._rows:
            return
        in_order = sorted(self._rows, key=lambda fault: (self._rows[fault][0], fault.column or 0))
        cause = Message.counted(
            "inventory.faults",
            "{name} has {count:,} fault, so nothing was run:\n{faults:lines}",
            "{name} has {count:,} faults, so nothing was run:\n{faults:lines}",
            count=sum(map(len, self._rows.values())),
            name=self._sheet.source.name,
            faults=[self._line(fault) for fault in in_order],
        )
        raise ScenarioError(cause)

    def _line(self, fault: _Fault) -> Message:
        """Return a fault's line of the error: its rows, its column and its cause."""
        place = self._place(_named_rows(self._rows[fault]), fault.column)
        return Message("inventory.fault-line", "  {fault}", fault=about(place, fault.cause))

    def _place(self, rows: Message, column: int | None) -> Message:
        """Return named rows with the letter and the heading of a column, as far as there are any."""
        if column is None:
            return rows
        letter = get_column_letter(column + 1)
        heading = on_one_line(self._sheet.headings[column])
        if not heading:
            return Message("inventory.in-column", "{rows}, column {letter}", rows=rows, letter=letter)
        return Message(
            "inventory.under-heading", "{rows}, column {letter} ({heading})", rows=rows, letter=letter, heading=heading
        )


def _named_rows(rows: list[int]) -> Message:
    """Return rising row numbers as "row 2", "rows 2, 5" or "rows 2 to 6"."""
    is_unbroken = rows[-1] - rows[0] == len(rows) - 1
    if is_unbroken and len(rows) > _MOST_ROWS_LISTED_IN_A_RUN:
        return Message("inventory.run-of-rows", "rows {first} to {last}", first=rows[0], last=rows[-1])
    return Message.counted("inventory.rows", "row {rows}", "rows {rows}", count=len(rows), rows=rows)
