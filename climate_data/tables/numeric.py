"""Tables of numbers, such as strain histories and histograms, read as tolerantly as weather files."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from climate_data.arrays import FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.tables.cells import Kind, could_be_grouped, fold, kind_of
from climate_data.tables.files import Content, load_file, stream_file
from climate_data.tables.layout import Layout, find_layout
from climate_data.tables.table import Table, read_table
from climate_data.tables.text import decode_blocks, decode_text
from climate_data.tables.workbook import sheet_texts

# From a text and its name
FindLayout = Callable[[str, str], Layout]
_ROWS_SAMPLED = 200
_FOOT_CHARACTERS = 1 << 12


@dataclass(frozen=True)
class SegmentedLayout(Layout):
    """That of a logger which writes its details again between stretches of data."""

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
        # Sentences about rows that were left out, such as a total
        self.notes: tuple[str, ...] = table.notes

    @cached_property
    def numeric_columns(self) -> list[str]:
        """Those that hold numbers at least as often as text."""
        kinds = {column: self.kinds(column) for column in self.columns}
        return [column for column, its in kinds.items() if its["number"] >= max(1, its["text"] + its["stamp"])]

    @property
    def title(self) -> str:
        """All that stands above the headings."""
        layout = self._table.layout
        above = layout.rows[: layout.first_data_row if layout.header_row is None else layout.header_row]
        return " ".join(cell for row in above for cell in row)

    def texts(self, column: str) -> list[str]:
        return self._table.texts(self._places[column]).tolist()

    def cell_format(self, column: str) -> CellFormat | None:
        """None unless the first rows settle how numbers are written."""
        layout = self._table.layout
        marks = layout.marks or ({"."} if layout.separator != ";" else set())
        if len(marks) != 1 or layout.separator in marks:
            return None
        return CellFormat(self._places[column], len(self._table.columns), ord(layout.separator), ord(*marks))

    def doubtful_thousands(self, column: str) -> str | None:
        """A cell like 9.000 among the first rows, if no cell shows that points set off decimals."""
        layout, place = self._table.layout, self._places[column]
        cells = (row[place] for row in layout.body if place < len(row))
        return None if layout.marks else next((cell for cell in cells if could_be_grouped(fold(cell))), None)

    def numbers(self, column: str) -> FloatArray:
        """A column's values: NaN for an empty cell or a spelling of NaN. Other text is refused."""
        matches = [name for name in self.columns if name == column]
        matches = matches or [name for name in self.columns if fold(name) == fold(column)]
        if len(matches) != 1:
            raise ClimateError(f'{self._table.name} has no column "{column}": use one of {", ".join(self.columns)}.')
        place = self._places[matches[0]]
        values = self._table.numbers(place)
        if np.isinf(values).any():
            self._table.refuse(int(np.argmax(np.isinf(values))), place, "is not a finite number: correct it.")
        return values

    def kinds(self, column: str) -> Counter[Kind]:
        """What a sample of the column's filled cells holds."""
        cells = self._table.frame[self._places[column]]
        if self._table.is_plain(self._places[column]):
            return Counter({"number": int(cells.notna().sum())})
        sample = cells.iloc[:: max(1, len(cells) // _ROWS_SAMPLED)].dropna()
        return Counter(kind_of(str(cell)) for cell in (sample if len(sample) else cells.dropna()))


def _places(table: Table) -> dict[str, int]:
    return {
        f"{name} (column {place + 1})" if table.columns.count(name) > 1 else name: place
        for place, name in enumerate(table.columns)
        if name != str(place + 1) or table.frame[place].notna().any()
    }


def read_numeric_table(path: Path, find: FindLayout = find_layout) -> NumericTable:
    """Read delimited text or an xlsx workbook, plain or in a gzip or zip archive."""
    contents, _ = load_file(Path(path))
    if len(contents) > 1:
        raise ClimateError(f"{path} holds {len(contents)} files: unpack it and name the one to read.")
    content = contents[0]
    if content.is_workbook:
        return NumericTable(_only_table(content, find))
    return NumericTable(_whole(decode_text(content.raw, content.name), content.name, find))


@dataclass(frozen=True, eq=False)
class TablePiece:
    """A few megabytes of a file's rows."""

    # Reads them, which takes time
    table: Callable[[], NumericTable]
    share_read: float
    # Whole lines in UTF-8; empty for the first part and the last, which have a head or a foot
    inner_rows: bytes = b""


def read_numeric_parts(path: Path, find: FindLayout = find_layout) -> Iterator[TablePiece]:
    """The table of `read_numeric_table` in parts, so that a file of any length fits in memory."""
    blocks = stream_file(path)
    first = next(blocks, None)
    if first is None:
        yield TablePiece(cache(partial(read_numeric_table, path, find)), 1.0)
        return
    share = 0.0

    def raw() -> Iterator[bytes]:
        nonlocal share
        for block, done in chain([first], blocks):
            share = done
            yield block

    texts = decode_blocks(raw(), path.name)
    text = next(texts)
    layout = find(text, path.name)
    body = text.split("\n", layout.first_data_row)[-1]
    head, lines_before, opening = text[: len(text) - len(body)], 0, None

    def read(rows: str, lines_before: int, is_last: bool, like: NumericTable | None) -> NumericTable:
        return NumericTable(_table(head + rows.removesuffix("\n"), path.name, layout, lines_before, is_last), like)

    for following in chain(texts, [None]):
        # The last lines wait for the next part, so that a foot is met whole and below data.
        cut = len(body) if following is None else body.rfind("\n", 0, -_FOOT_CHARACTERS) + 1
        rows, body = body[:cut], body[cut:] + (following or "")
        data = rows.encode()
        if re.search(r'[^\s,;|"]', rows):
            table = cache(partial(read, rows, lines_before, following is None, opening))
            yield TablePiece(table, share, data if opening and following is not None else b"")
            opening = opening or table()
        # Several times quicker than bytes.count
        lines_before += int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def _table(text: str, name: str, layout: Layout, lines_before: int = 0, has_foot: bool = True) -> Table:
    if isinstance(layout, SegmentedLayout):
        text = layout.not_data.sub("", text)
    return read_table(text, name, layout, lines_before, has_foot=has_foot)


def _whole(text: str, name: str, find: FindLayout) -> Table:
    return _table(text, name, find(text, name))


def _only_table(workbook: Content, find: FindLayout) -> Table:
    texts = sheet_texts(workbook)
    if len(texts) == 1:
        return _whole(next(iter(texts.values())), workbook.name, find)
    tables = {}
    for title, text in texts.items():
        with suppress(ClimateError):  # a sheet of notes
            tables[title] = _whole(text, f"{workbook.name}, sheet {title}", find)
    tables = {title: table for title, table in tables.items() if len(table) > 1}
    if len(tables) != 1:
        raise ClimateError(
            f"{workbook.name} has the sheets {', '.join(texts)}: save the one to read as a file of its own."
        )
    return next(iter(tables.values()))
