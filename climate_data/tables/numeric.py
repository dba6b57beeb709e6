"""Tables of numbers, such as strain histories and histograms, read as tolerantly as weather files."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from climate_data.arrays import FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.tables.cells import Kind, could_be_grouped, fold, kind_of
from climate_data.tables.files import Content, load_file, stream_file
from climate_data.tables.layout import Layout, cell_at, find_layout
from climate_data.tables.table import Table, read_table
from climate_data.tables.text import decode_blocks, decode_text, encoding_warnings
from climate_data.tables.workbook import sheet_texts
from simulate.facts.findings import about
from simulate.facts.messages import Message

# Finds a layout from a text and its file's name
FindLayout = Callable[[str, str], Layout]
_ROWS_SAMPLED = 200
_FOOT_CHARACTERS = 1 << 12


@dataclass(frozen=True)
class SegmentedLayout(Layout):
    """The layout of a logger which writes its details again between stretches of data."""

    not_data: re.Pattern[str] = field(kw_only=True)


class CellFormat(NamedTuple):
    """Where a column's numbers stand in a line, and how they are written. Characters are given as their codes."""

    place: int
    columns: int
    separator: int
    decimal_mark: int


class NumericTable:
    """The named columns of a file. Rows that are wholly empty are left out."""

    def __init__(self, table: Table, first_part: "NumericTable | None" = None) -> None:
        self._table = table
        self._places: dict[str, int] = first_part._places if first_part else _places(table)
        self.columns: list[str] = list(self._places)
        # Column -> what the row of units under the header says, with the name: "strain (um/m)"
        self.labels: dict[str, str] = {name: table.label(place) for name, place in self._places.items()}
        self.line_numbers: IntArray = table.line_numbers
        # Warnings of rows that were left out, such as a total
        self.notes: tuple[Message, ...] = table.notes

    @cached_property
    def numeric_columns(self) -> list[str]:
        """The columns that hold numbers at least as often as text and dates."""
        numeric_columns = []
        for column in self.columns:
            kinds = self.kinds(column)
            if kinds["number"] >= max(1, kinds["text"] + kinds["stamp"]):
                numeric_columns.append(column)
        return numeric_columns

    @cached_property
    def title_lines(self) -> list[str]:
        """The lines above the data that have words or numbers, but for the headings and their row of units."""
        layout = self._table.layout
        rows = layout.rows[: layout.first_data_row]
        if layout.header_row is not None:
            below_headings = [row for row in rows[layout.header_row + 1 :] if any(row)]
            rows = rows[: layout.header_row] + below_headings[1:]
        lines = [" ".join(cell for cell in row if cell) for row in rows]
        return [line for line in lines if re.search(r"[^\W_]", line)]

    @property
    def title(self) -> str:
        """All the `title_lines` as one text."""
        return " ".join(self.title_lines)

    @property
    def layout(self) -> Layout:
        return self._table.layout

    def texts(self, column: str, first_rows: int | None = None) -> list[str]:
        """Return the trimmed text of each row's cell in a column, or of so many `first_rows`."""
        table = self._table
        if first_rows is not None:
            table = table.take(np.arange(len(table)) < first_rows)
        return table.texts(self._places[column]).tolist()

    def cell_format(self, column: str) -> CellFormat | None:
        """Return where a column's numbers stand and how they are written; None unless the first rows settle that."""
        layout = self._table.layout
        marks = layout.marks
        if not marks and layout.separator != ";":
            marks = {"."}
        if len(marks) != 1 or layout.separator in marks:
            return None
        (mark,) = marks
        return CellFormat(self._places[column], len(self._table.columns), ord(layout.separator), ord(mark))

    def doubtful_thousands(self, column: str) -> str | None:
        """Return a cell like 9.000 from a column's first rows, if no cell of the table shows its decimal mark."""
        layout = self._table.layout
        if layout.marks:
            return None
        cells = (cell_at(row, self._places[column]) for row in layout.body)
        return next((cell for cell in cells if could_be_grouped(fold(cell))), None)

    def numbers(self, column: str, clean: Callable[[str], str] = str) -> FloatArray:
        """Return a column's values: NaN for an empty cell or a spelling of NaN. Other text is refused.

        `clean` rewrites a folded cell that is not a plain number.
        """
        place = self.place_of(column)
        values = self._table.numbers(place, clean)
        is_infinite = np.isinf(values)
        if is_infinite.any():
            row = int(np.argmax(is_infinite))
            cell = self._table.shown(row, place)
            cause = Message("table.not-finite", '"{cell}" is not a finite number: correct it.', cell=cell)
            raise ClimateError(cause, place=self._table.place(row, place))
        return values

    def kinds(self, column: str) -> Counter[Kind]:
        """Return how often each kind of cell occurs in a sample of a column's filled cells."""
        place = self._places[column]
        cells = self._table.frame[place]
        if self._table.is_plain(place):
            return Counter({"number": int(cells.notna().sum())})
        stride = max(1, len(cells) // _ROWS_SAMPLED)
        sample = cells.iloc[::stride].dropna()
        if sample.empty:
            sample = cells.dropna()
        return Counter(kind_of(str(cell)) for cell in sample)

    def place_of(self, column: str) -> int:
        """Return the index of the column with this name, or else of the only one that differs in case or width."""
        if column in self._places:
            return self._places[column]
        matches = [name for name in self.columns if fold(name) == fold(column)]
        if len(matches) != 1:
            cause = Message(
                "table.no-such-column",
                '{name} has no column "{column}": use one of {columns}.',
                name=self._table.name,
                column=column,
                columns=self.columns,
            )
            raise ClimateError(cause)
        return self._places[matches[0]]


def _places(table: Table) -> dict[str, int]:
    """Return the index of each column by a name of its own, leaving out those with no heading and no values."""
    places = {}
    for place, name in enumerate(table.columns):
        has_heading = name != str(place + 1)
        if not has_heading and not table.frame[place].notna().any():
            continue
        # Users give this name in scenarios, so it is the same in every language.
        unique_name = f"{name} (column {place + 1})" if table.columns.count(name) > 1 else name
        places[unique_name] = place
    return places


def read_numeric_table(path: Path, find: FindLayout = find_layout) -> NumericTable:
    """Return the table in a delimited text or an xlsx workbook, plain or in a gzip or zip archive."""
    contents, _ = load_file(Path(path))
    if len(contents) > 1:
        cause = Message(
            "table.several-files",
            "{path} holds {files} files: unpack it and name the one to read.",
            path=path,
            files=len(contents),
        )
        raise ClimateError(cause)
    content = contents[0]
    if content.is_workbook:
        return NumericTable(_only_table(content, find))
    text = decode_text(content.raw, content.name)
    table = _whole_table(text, content.name, find)
    return NumericTable(replace(table, notes=(*table.notes, *encoding_warnings(content.raw, content.name))))


@dataclass(frozen=True, eq=False)
class TablePiece:
    """A few megabytes of a file's rows."""

    # Reads them, which takes time
    table: Callable[[], NumericTable]
    share_read: float
    # Whole lines in UTF-8; empty for the first part and the last, which have a head or a foot
    inner_rows: bytes = b""
    # The line of the file on which they start
    first_line: int = 0


def read_numeric_parts(path: Path, find: FindLayout = find_layout) -> Iterator[TablePiece]:
    """Yield the table of `read_numeric_table` in parts, so that a file of any length fits in memory."""
    blocks = stream_file(path)
    first_block = next(blocks, None)
    if first_block is None:
        yield TablePiece(cache(partial(read_numeric_table, path, find)), 1.0)
        return
    share_read = 0.0

    def blocks_noting_share() -> Iterator[bytes]:
        nonlocal share_read
        for block, share_after_block in chain([first_block], blocks):
            share_read = share_after_block
            yield block

    texts = decode_blocks(blocks_noting_share(), path.name)
    first_text = next(texts)
    layout = find(first_text, path.name)
    pending = first_text.split("\n", layout.first_data_row)[-1]
    head = first_text[: len(first_text) - len(pending)]

    def read_part(rows: str, lines_before: int, is_last: bool, first_part: NumericTable | None) -> NumericTable:
        text = head + rows.removesuffix("\n")
        table = _table(text, path.name, layout, lines_before, has_foot=is_last)
        if first_part is None:
            # Only whole lines are judged, since a block may end inside a character.
            whole_lines = first_block[0].rpartition(b"\n")[0]
            table = replace(table, notes=(*table.notes, *encoding_warnings(whole_lines, path.name)))
        return NumericTable(table, first_part)

    lines_before = 0
    first_part = None
    for next_text in chain(texts, [None]):
        is_last = next_text is None
        # The last lines wait for the next part, so that a foot is met whole and below data.
        cut = len(pending) if is_last else pending.rfind("\n", 0, -_FOOT_CHARACTERS) + 1
        rows = pending[:cut]
        pending = pending[cut:] + (next_text or "")
        encoded_rows = rows.encode()
        has_content = re.search(r'[^\s,;|"]', rows)
        if has_content:
            read_once = cache(partial(read_part, rows, lines_before, is_last, first_part))
            is_inner = first_part is not None and not is_last
            first_line = layout.first_data_row + lines_before + 1
            yield TablePiece(read_once, share_read, encoded_rows if is_inner else b"", first_line)
            if first_part is None:
                first_part = read_once()
        # Several times quicker than bytes.count
        lines_before += int(np.count_nonzero(np.frombuffer(encoded_rows, np.uint8) == ord("\n")))


def _table(text: str, name: str, layout: Layout, lines_before: int = 0, *, has_foot: bool = True) -> Table:
    """Return the table of `read_table`, without the details that a logger repeats between its data."""
    if not isinstance(layout, SegmentedLayout):
        return read_table(text, name, layout, lines_before, has_foot=has_foot)
    table = read_table(layout.not_data.sub("", text), name, layout, lines_before, has_foot=has_foot)
    details = layout.not_data.search(text.split("\n", layout.first_data_row)[-1])
    if details is None:
        return table
    note = Message(
        "table.details-left-out",
        'the logger\'s own lines among or below the data, from "{cell}", were left out.',
        cell=details[0].split()[0][:40],
    )
    return replace(table, notes=(*table.notes, about(name, note)))


def _whole_table(text: str, name: str, find: FindLayout) -> Table:
    return _table(text, name, find(text, name))


def _only_table(workbook: Content, find: FindLayout) -> Table:
    """Return the table on a workbook's only sheet with several rows of data. Other workbooks are refused."""
    texts = sheet_texts(workbook)
    if len(texts) == 1:
        (text,) = texts.values()
        return _whole_table(text, workbook.name, find)
    tables = []
    for title, text in texts.items():
        name = Message("table.sheet-place", "{name}, sheet {title}", name=workbook.name, title=title)
        with suppress(ClimateError):  # a sheet of notes
            table = _whole_table(text, name, find)
            if len(table) > 1:
                tables.append(table)
    if len(tables) != 1:
        cause = Message(
            "table.several-sheets",
            "{name} has the sheets {titles}: save the one to read as a file of its own.",
            name=workbook.name,
            titles=list(texts),
        )
        raise ClimateError(cause)
    return tables[0]
