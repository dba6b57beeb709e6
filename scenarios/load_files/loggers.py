"""Where data loggers put their channels' names and units: Kyowa, Keyence, catman, LabVIEW and Campbell's TOA5."""

import re
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from climate_data.tables.cells import fold, kind_of
from climate_data.tables.layout import Layout, cell_at, filled_width, find_layout, no_data
from climate_data.tables.numeric import SegmentedLayout
from climate_data.tables.separators import head_lines, split_head
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

Rows = list[list[str]]

_HEADER_ROWS = 100
_HEADER_LINE = re.compile(r'^"?(?!NaN|Inf)[A-Za-z*].*', re.MULTILINE)
_LOGGER_MARK = re.compile(r"hbm_catman|labview measurement|end_of_header|集録データ数|samples/ch", re.IGNORECASE)
_BARE_UNIT = re.compile(r"m?s|[μum]m/m|[μu](ε|e|st)|(micro)?strain|mpa|n/mm2")
_KEYENCE_FOOT = re.compile(r'^"?#BeginMark.*', re.MULTILINE | re.DOTALL)
# As NI-DAQmx writes several channels: Mod1/ai0:2
_CHANNEL_RUN = re.compile(r"(.*?)(\d+):(\d+)(.*)")
_MOST_CHANNELS_IN_A_RUN = 1000


class _Channels(NamedTuple):
    """What a logger's header says of each column."""

    names: list[str]
    units: list[str]
    # The row from which to look for data
    search_from: int
    # The rows that gave the names and the units. The others are the file's title.
    used_rows: tuple[int, ...] = ()


def logger_layout(text: str, name: str) -> Layout:
    """Return the layout of a logger's export, or else that of an ordinary table."""
    separator, rows = split_head(text)
    if channels := _labview(rows):
        return _segmented(_layout(separator, rows, channels, name))
    if channels := _keyence(rows):
        return _without_foot(_layout(separator, rows, channels, name), _KEYENCE_FOOT)
    if channels := _below_label(rows, "toa5") or _catman(rows) or _kyowa(rows):
        return _layout(separator, rows, channels, name)
    if channels := _in_comment(head_lines(text)):
        width = filled_width(rows[_first_data_row(rows, channels, name)])
        if len(channels.names) != width:
            channels = channels._replace(names=[""] * width)
        return _layout(separator, rows, channels, name)
    # As an ordinary table, a logger's ranges and factors could pass for readings.
    if _LOGGER_MARK.search(str(rows[:_HEADER_ROWS])):
        cause = Message(
            "gauge.logger-header-cut",
            "{name} has a logger's header that was cut or rearranged; use the export as it came, "
            "or keep only one row of names and units above the readings",
            name=name,
        )
        raise ScenarioError(cause)
    return _below_other_tables(find_layout(text, name), text, name)


def _below_other_tables(layout: Layout, text: str, name: str) -> Layout:
    """Return the layout of the readings, where a short table of another shape, such as a list of events, came first."""
    filled = [index for index in range(layout.first_data_row, len(layout.rows)) if any(layout.rows[index])]
    kinds = {index: [kind_of(cell) for cell in layout.rows[index] if cell] for index in filled}
    worded = [index for index in filled[:_HEADER_ROWS] if set(kinds[index]) == {"text"} and len(kinds[index]) > 1]
    below = [index for index in filled if worded and index > worded[-1]]
    if not below:
        return layout
    above = [index for index in filled if index < worded[-1] and set(kinds[index]) != {"text"}]
    usual_kinds = kinds[below[len(below) // 2]]
    if not above or len(below) <= len(above) or any(kinds[index] == usual_kinds for index in above):
        return layout
    title_rows = above[-1] + 1
    lower = find_layout("\n" * title_rows + text.split("\n", title_rows)[-1], name)
    return replace(lower, rows=layout.rows[:title_rows] + lower.rows[title_rows:])


def _first_data_row(rows: Rows, channels: _Channels, name: str) -> int:
    """Return the first row below a logger's header that holds a number or a time. A file without one is refused."""
    for index in range(channels.search_from, len(rows)):
        if any(kind_of(cell) in ("number", "stamp") for cell in rows[index]):
            return index
    raise no_data(name, rows[channels.search_from :])


def _layout(separator: str, rows: Rows, channels: _Channels, name: str) -> Layout:
    """Return a layout in which the channels' names and units stand straight above the data, under the details."""
    first_data_row = _first_data_row(rows, channels, name)
    header = [channels.names, channels.units] if any(channels.units) else [channels.names]
    header_row = first_data_row - len(header)
    details = [row for index, row in enumerate(rows[:first_data_row]) if any(row) and index not in channels.used_rows]
    # Each becomes one cell, so that none passes for a row of groups above the names.
    title: Rows = [[" ".join(dict.fromkeys(filter(None, row)))] for row in details[:header_row]]
    empty_rows: Rows = [[] for _ in range(header_row - len(title))]
    return Layout(separator, [*title, *empty_rows, *header, *rows[first_data_row:]], first_data_row, header_row)


def _without_foot(layout: Layout, foot: re.Pattern[str]) -> SegmentedLayout:
    """Return the layout for a logger that writes a table of its own below the data."""
    rows = list(takewhile(lambda row: not foot.match(cell_at(row, 0)), layout.rows))
    return SegmentedLayout(layout.separator, rows, layout.first_data_row, layout.header_row, not_data=foot)


def _segmented(layout: Layout) -> SegmentedLayout:
    """Return the layout for a logger that writes its header again between stretches of data."""
    head = layout.rows[: layout.first_data_row]
    # Later headers must not pass for data when the decimal mark and the width are judged.
    data = [[] if row and _HEADER_LINE.match(row[0]) else row for row in layout.rows[layout.first_data_row :]]
    return SegmentedLayout(
        layout.separator, head + data, layout.first_data_row, layout.header_row, not_data=_HEADER_LINE
    )


def _labelled_row(rows: Rows, label: str, start: int = 0) -> int | None:
    """Return the first row of the header, from `start`, whose first cell matches the pattern `label`; or None."""
    pattern = re.compile(label)
    for index in range(start, min(len(rows), _HEADER_ROWS)):
        if rows[index] and pattern.fullmatch(fold(rows[index][0])):
            return index
    return None


def _below_label(rows: Rows, label: str) -> _Channels | None:
    """Return the names in the first filled row below a label, with the units in the row after; or None."""
    label_row = _labelled_row(rows, label)
    if label_row is None:
        return None
    filled_rows = [index for index in range(label_row + 1, len(rows)) if any(rows[index])]
    if len(filled_rows) < 2:
        return None
    names_row = filled_rows[0]
    return _Channels(rows[names_row], rows[names_row + 1], names_row + 2, (names_row, names_row + 1))


def _catman(rows: Rows) -> _Channels | None:
    """Return the channels of a catman export, or None.

    Its names stand above its units. Those come below "MAXLINES", and above the details that start with "T0 =".
    """
    start_time_row = _labelled_row(rows, "t0 ?=.*", start=2)
    if start_time_row is None or _labelled_row(rows, "hbm_catman.*|maxlines:.*") is None:
        return _below_label(rows, "maxlines:.*")
    with_units = (index for index in range(1, start_time_row) if any(map(_is_unit, rows[index])))
    units_row = next(with_units, start_time_row - 1)
    return _Channels(rows[units_row - 1], rows[units_row], start_time_row, (units_row - 1, units_row))


def _is_unit(cell: str) -> bool:
    """Return whether a cell holds nothing but the unit of time, of stress or of strain."""
    return _BARE_UNIT.fullmatch(fold(cell)) is not None


def _keyence(rows: Rows) -> _Channels | None:
    """Return the channels of a Keyence export, whose names follow "#EndHeader" above the column of dates; or None."""
    names_row = _labelled_row(rows, "#endheader")
    if names_row is None:
        return None
    names = ["date", *rows[names_row][1:]]
    units_row = _labelled_row(rows[:names_row], "単位|units?")
    if units_row is None:
        return _Channels(names, [], names_row + 1, (names_row,))
    return _Channels(names, ["", *rows[units_row][1:]], names_row + 1, (names_row, units_row))


def _labview(rows: Rows) -> _Channels | None:
    """Return the channels of a LabVIEW measurement file, or None for any other."""
    names_row = _labelled_row(rows, "x_value")
    if names_row is None:
        return None
    units_row = _labelled_row(rows[:names_row], "y_unit_label")
    units = [] if units_row is None else ["", *rows[units_row][1:]]
    return _Channels(rows[names_row], units, names_row + 1, (names_row, units_row or names_row))


def _kyowa(rows: Rows) -> _Channels | None:
    """Return the channels of a Kyowa export, or None. Each row of details has its label above the column of times."""
    names_row = _labelled_row(rows, r"ch ?(名称?|name)")
    numbers_row = _labelled_row(rows, r"ch ?(no\.?|番号)")
    units_row = _labelled_row(rows, "単位|units?")
    naming_rows = [row for row in (names_row, numbers_row) if row is not None]
    if units_row is None or not naming_rows:
        return None
    width = max(filled_width(rows[row]) for row in naming_rows)
    names = []
    for column in range(1, width):
        # A channel without a name goes by its number.
        cells = [cell_at(rows[row], column) for row in naming_rows]
        names.append(next(filter(None, cells), ""))
    units = rows[units_row][1:]
    below_details = max(units_row, *naming_rows) + 1
    data_row = _labelled_row(rows, r"[-+]?[\d.].*", below_details) or below_details
    has_no_times = data_row < len(rows) and len(rows[data_row]) == len(names)
    if has_no_times:
        return _Channels(names, units, data_row, (units_row, *naming_rows))
    return _Channels(["time", *names], ["", *units], data_row, (units_row, *naming_rows))


def _in_comment(lines: list[str]) -> _Channels | None:
    """Return the names between bars in the last comment above data that has no bars; or None."""
    data_row = next((index for index, line in enumerate(lines) if line.strip() and not line.startswith("#")), 0)
    comments = [line for line in lines[:data_row] if line.strip()]
    if not comments or "|" not in comments[-1] or "|" in lines[data_row]:
        return None
    names: list[str] = []
    for cell in comments[-1].lstrip("#").split("|"):
        if cell.strip():
            names += _channel_names(cell.strip())
    return _Channels(names, [], data_row, (lines.index(comments[-1]),))


def _channel_names(written: str) -> list[str]:
    """Return a name for each channel of a run such as Mod1/ai0:2, and any other name alone."""
    run = _CHANNEL_RUN.fullmatch(written)
    if not run:
        return [written]
    prefix, first, last, suffix = run.groups()
    numbers = range(int(first), int(last) + 1)[:_MOST_CHANNELS_IN_A_RUN]
    return [f"{prefix}{number}{suffix}" for number in numbers]
