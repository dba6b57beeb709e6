"""Which column of a file is the gauge, and whether it holds the readings of only one."""

import re

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError
from scenarios.load_files.clocks import without_words
from scenarios.load_files.headings import is_time, line_of, listed_columns, named_column, names_row_numbers
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.traffic.measured.units import Column, plain, stated_in

_REMARKS = re.compile(r"comment|remark|note|備考|コメント")
# The rows from which a column is judged
_FIRST_ROWS = 1000
_MOST_GAUGES_IN_TURN = 64
_FEWEST_TIMES = 10


def gauge_column(table: NumericTable, name: str, wanted: Column | None) -> str:
    """Return the column that the user named, or else the table's only gauge. Doubt is refused."""
    if wanted is not None:
        return named_column(table, name, wanted)
    candidates = [column for column in table.columns if _may_be_a_gauge(table, column)]
    stated = {column: stated_in(table.labels[column]) for column in candidates}
    gauges = [column for column in candidates if stated[column].is_gauge]
    has_unknown = any(stated[column].quantity is None for column in candidates)
    if len(gauges) == 1 and not has_unknown:
        return gauges[0]
    if len(candidates) == 1 and not _rises_like_time(table, candidates[0]):
        return candidates[0]
    cause = Message(
        "gauge.column-in-doubt",
        "{name} has the columns {columns}, and does not say which is the gauge to use; name it with {column_key}",
        name=name,
        columns=listed_columns(table),
        column_key="column",
    )
    raise ScenarioError(cause)


def _may_be_a_gauge(table: NumericTable, column: str) -> bool:
    """Return whether a column may hold readings. An empty one may, so that no other takes a dead gauge's place."""
    heading = table.labels[column]
    if stated_in(heading).unit:
        return True
    if is_time(heading) or names_row_numbers(heading) or _REMARKS.search(plain(heading)):
        return False
    kinds = table.kinds(column)
    has_words_or_dates = kinds["text"] + kinds["stamp"] > 0
    return kinds["number"] > 0 or not has_words_or_dates


def _rises_like_time(table: NumericTable, column: str) -> bool:
    """Return whether a column has five values or more, and rises at every one of its first rows."""
    steps = np.diff(table.numbers(column, without_words)[:_FIRST_ROWS])
    return steps.size >= 4 and bool((steps > 0).all())


def refuse_gauges_in_turn(table: NumericTable, name: str, readings: FloatArray, seconds: FloatArray | None) -> None:
    """Refuse a table whose rows belong to several gauges in turn.

    That shows in a column of names that go round, or in rows of one time that are less alike than those a time apart.
    """
    for column in table.columns:
        if table.kinds(column)["text"] and _goes_round(table.texts(column, _FIRST_ROWS)):
            cause = Message(
                "load-file.several-gauges",
                '{name} has rows of several gauges, by its column "{column}"; keep the rows of one',
                name=name,
                column=column,
            )
            raise ScenarioError(cause)
    if seconds is None:
        return
    changes = np.flatnonzero(np.diff(seconds) > 0)
    if changes.size < _FEWEST_TIMES:
        return
    rows_per_time = int(np.median(np.diff(changes)))
    if not 1 < rows_per_time <= _MOST_GAUGES_IN_TURN:
        return
    change_by_row = np.nansum(np.diff(readings)[rows_per_time - 1 :] ** 2)
    change_by_time = np.nansum((readings[rows_per_time:] - readings[:-rows_per_time]) ** 2)
    # A clock of whole seconds is often too coarse for its readings, so it takes more to doubt them.
    is_fine_clock = np.median(np.diff(seconds)[changes]) < 0.9 and (np.diff(changes) == rows_per_time).all()
    if change_by_time < (1.2 if is_fine_clock else 0.5) * change_by_row:
        cause = Message(
            "gauge.rows-in-turn",
            "each time has {count} rows, which look like as many gauges in turn; give each gauge a column of its own",
            count=rows_per_time,
        )
        raise ScenarioError(cause, place=line_of(table, name, 1))


def _goes_round(cells: list[str]) -> bool:
    """Return whether filled cells repeat a few different names in a fixed order, at least three times."""
    period = len(set(cells))
    return "" not in cells and 1 < period <= len(cells) / 3 and cells[period:] == cells[:-period]
