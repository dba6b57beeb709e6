"""Where data loggers put their channels' names and units: Kyowa, catman, LabVIEW and Campbell's TOA5."""

import re
from dataclasses import replace

from climate_data.tables.cells import fold, kind_of
from climate_data.tables.layout import Layout, filled_width, find_layout, head_lines, no_data, split_head
from climate_data.tables.numeric import SegmentedLayout
from scenarios.errors import ScenarioError

Rows = list[list[str]]
# Names, units, and the row from which to look for data
Channels = tuple[list[str], list[str], int]

_HEADER_ROWS = 100
_HEADER_LINE = re.compile(r'^"?(?!NaN|Inf)[A-Za-z*].*', re.MULTILINE)
_LOGGER_MARK = re.compile(r"hbm_catman|labview measurement|end_of_header|集録データ数|samples/ch", re.IGNORECASE)
# As NI-DAQmx writes several channels: Mod1/ai0:2
_CHANNEL_RUN = re.compile(r"(.*?)(\d+):(\d+)(.*)")


def _row(rows: Rows, label: str, start: int = 0) -> int | None:
    """The first row that begins with this label."""
    matches = re.compile(label).fullmatch
    return next((i for i, row in enumerate(rows[:_HEADER_ROWS]) if i >= start and row and matches(fold(row[0]))), None)


def _below(rows: Rows, label: str) -> Channels | None:
    """Names and then units, in the first filled rows below a label."""
    mark = _row(rows, label)
    below = [] if mark is None else [index for index in range(mark + 1, len(rows)) if any(rows[index])]
    return (rows[below[0]], rows[below[0] + 1], below[0] + 2) if len(below) > 1 else None


def _catman(rows: Rows) -> Channels | None:
    start = _row(rows, "t0 ?=.*", 2)
    if start is None or _row(rows, "hbm_catman.*|maxlines:.*") is None:
        return _below(rows, "maxlines:.*")
    return rows[start - 2], rows[start - 1], start


def _labview(rows: Rows) -> Channels | None:
    names = _row(rows, "x_value")
    if names is None:
        return None
    units = _row(rows[:names], "y_unit_label")
    return rows[names], [] if units is None else ["", *rows[units][1:]], names + 1


def _kyowa(rows: Rows) -> Channels | None:
    """Each row of details has its label above the column of times."""
    names, numbers, units = (_row(rows, label) for label in (r"ch ?(名称?|name)", r"ch ?(no\.?|番号)", "単位|units?"))
    named = [row for row in (names, numbers) if row is not None]
    if units is None or not named:
        return None
    channels = [
        next((rows[row][place] for row in named if place < len(rows[row]) and rows[row][place]), "")
        for place in range(1, max(filled_width(rows[row]) for row in named))
    ]
    start = max(units, *named) + 1
    first = _row(rows, r"[-+]?[\d.].*", start) or start
    if first < len(rows) and len(rows[first]) == len(channels):
        return channels, rows[units][1:], first
    return ["time", *channels], ["", *rows[units][1:]], first


def _comment(lines: list[str]) -> Channels | None:
    """Names between bars in a comment, above data that has none."""
    comments = next((index for index, line in enumerate(lines) if line.strip() and not line.startswith("#")), 0)
    above = [line for line in lines[:comments] if line.strip()]
    if not above or "|" not in above[-1] or "|" in lines[comments]:
        return None
    names: list[str] = []
    for name in filter(None, map(str.strip, above[-1].lstrip("#").split("|"))):
        run = _CHANNEL_RUN.fullmatch(name)
        numbers = range(int(run[2]), int(run[3]) + 1)[:1000] if run else ()
        names += [f"{run[1]}{number}{run[4]}" for number in numbers] if run else [name]
    return names, [], comments


def logger_layout(text: str, name: str) -> Layout:
    """The layout of a logger's export, or else that of an ordinary table."""
    separator, rows = split_head(text)
    segmented = _labview(rows)
    commented = _comment(head_lines(text))
    channels = segmented or _below(rows, "toa5") or _catman(rows) or _kyowa(rows) or commented
    if channels is None:
        # As an ordinary table, its ranges and factors could pass for readings.
        if _LOGGER_MARK.search(str(rows[:_HEADER_ROWS])):
            raise ScenarioError(
                f"{name} has a logger's header that was cut or rearranged; use the export as it came, "
                "or keep only one row of names and units above the readings"
            )
        return find_layout(text, name)
    names, units, start = channels
    is_data = (i for i in range(start, len(rows)) if {"number", "stamp"} & set(map(kind_of, rows[i])))
    first = next(is_data, None)
    if first is None:
        raise no_data(name, rows[start:])
    if channels is commented and len(names) != filled_width(rows[first]):
        names = [""] * filled_width(rows[first])
    header = [names, units] if any(units) else [names]
    layout = Layout(separator, [*[[]] * (first - len(header)), *header, *rows[first:]], first, first - len(header))
    if not segmented:
        return layout
    # Later headers must not pass for data when the decimal mark and the width are judged.
    data = [[] if row and _HEADER_LINE.match(row[0]) else row for row in rows[first:]]
    return SegmentedLayout(**vars(replace(layout, rows=layout.rows[:first] + data)), not_data=_HEADER_LINE)
