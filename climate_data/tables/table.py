"""A delimited text as columns, each cell traceable to its line."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from climate_data.arrays import BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.tables.cells import (
    MISSING,
    DecimalMark,
    could_be_grouped,
    decimal_marks,
    evident_mark,
    fold,
    kind_of,
    to_number,
)
from climate_data.tables.layout import Layout, cell_at, filled_width, find_layout
from climate_data.tables.parsing import line_offsets, parse_rows, too_many_cells
from climate_data.tables.separators import NOTE_LINE, WHITESPACE, is_comment, split_line
from simulate.facts.findings import about
from simulate.facts.messages import Message

_SUMMARY_ROW = re.compile(r"((grand )?totals?|sum(me)?|mean|average|avg|max(imum)?|min(imum)?|合?計|平均):?")
_MOST_NOTES_LISTED = 10
_MAX_COLUMNS = 20_000


@dataclass(frozen=True, eq=False)
class Table:
    """The rows that are not empty. Columns count from 0."""

    name: str
    layout: Layout
    # "1", "2", ... where the file names none
    columns: list[str]
    frame: pd.DataFrame
    line_numbers: IntArray
    # A warning for each row below the data that was left out
    notes: tuple[Message, ...] = ()

    def __len__(self) -> int:
        return len(self.frame)

    def take(self, rows: BoolArray) -> Self:
        """Return the table with only the rows where `rows` is true."""
        return replace(self, frame=self.frame[rows], line_numbers=self.line_numbers[rows])

    def find(self, *names: str) -> int | None:
        """Return the column with the first of these names that the table has, in any case; None if it has none."""
        folded_columns = [fold(column) for column in self.columns]
        for name in map(fold, names):
            if name in folded_columns:
                return folded_columns.index(name)
        return None

    def label(self, column: int) -> str:
        """Return a column's name, with what stands under it in a row of units: "strain (um/m)"."""
        name = self.columns[column]
        if self.layout.header_row is None:
            return name
        for row in self.layout.rows[self.layout.header_row + 1 : self.layout.first_data_row]:
            if unit := cell_at(row, column):
                return f"{name} ({unit.strip('()[]')})"
        return name

    def is_plain(self, column: int) -> bool:
        """Return whether every cell of a column is a plain number or empty."""
        return self.frame[column].dtype.kind in "iuf"

    def distinct(self, column: int) -> tuple[IntArray, list[str]]:
        """Return each row's index into a column's different cells, and those cells as trimmed texts."""
        codes, cells = pd.factorize(self.frame[column].to_numpy())
        if self.is_plain(column):
            texts = [str(cell).removesuffix(".0") for cell in cells.tolist()]
        else:
            texts = [str(cell).strip().replace("\n", " ") for cell in cells.tolist()]
        is_empty = codes < 0
        if is_empty.any():
            return np.where(is_empty, len(texts), codes), [*texts, ""]
        return codes.astype(np.int64), texts

    def texts(self, column: int) -> NDArray[np.object_]:
        """Return the trimmed text of each row's cell in a column."""
        codes, cells = self.distinct(column)
        return np.array(cells, dtype=object)[codes]

    def shown(self, row: int, column: int) -> str:
        """Return a cell's text as an error quotes it: on one line, and cut to 60 characters."""
        return " ".join(self.texts(column)[row].split())[:60]

    def place(self, row: int, column: int) -> Message:
        """Return the file, line and column of a cell, as the place of an error."""
        return Message(
            "table.cell-place",
            '{name}, line {line}, column "{column}"',
            name=self.name,
            line=self.line_numbers[row],
            column=self.columns[column],
        )

    def numbers(self, column: int, clean: Callable[[str], str] = str) -> FloatArray:
        """Return a column's values, NaN where missing. `clean` rewrites a folded cell that is not a plain number."""
        if self.is_plain(column):
            return self.frame[column].to_numpy(dtype=np.float64, copy=True)
        codes, cells = self.distinct(column)
        texts = [clean(fold(cell)) for cell in cells]
        values = np.full(len(texts), np.nan)
        column_marks = decimal_marks(texts)
        for code, text in enumerate(texts):
            if text in MISSING:
                continue
            mark = self._settle_mark(text, texts, column_marks) if could_be_grouped(text) else evident_mark(text)
            value = to_number(text, mark) if mark else None
            if value is None:
                first_row = int(np.argmax(codes == code))
                raise self._unreadable(first_row, column, mark_is_in_doubt=mark is None)
            values[code] = value
        return values[codes]

    def _unreadable(self, row: int, column: int, *, mark_is_in_doubt: bool) -> ClimateError:
        """Return the refusal of a cell that should hold a number."""
        cell = self.shown(row, column)
        if mark_is_in_doubt:
            cause = Message(
                "table.decimals-or-thousands",
                '"{cell}" could have decimals or thousands: save the file with decimal points '
                "and without thousands separators.",
                cell=cell,
            )
        else:
            cause = Message(
                "table.not-a-number", '"{cell}" is not a number: correct it, or leave the cell empty.', cell=cell
            )
        return ClimateError(cause, place=self.place(row, column))

    def _settle_mark(self, text: str, column_texts: list[str], column_marks: set[DecimalMark]) -> DecimalMark | None:
        """Return the decimal mark for a cell like 1,234, from its column or else from the table; None if in doubt.

        `column_marks` are the marks that the other cells of the column prove.
        """
        cell_mark: DecimalMark = "." if "." in text else ","
        marks = column_marks or self.layout.marks
        if marks == {cell_mark}:
            return cell_mark
        if len(column_marks) == 1:
            # The cell's mark groups thousands only if another cell, like 1,234.5 or 1,234,567, shows that.
            groups_elsewhere = any(cell_mark in other and not could_be_grouped(other) for other in column_texts)
            return next(iter(column_marks)) if groups_elsewhere else None
        if cell_mark == ",":
            return None
        if marks:
            return "." if "." in marks else None
        # Where semicolons separate, 1.200 among whole numbers may well be twelve hundred.
        is_among_whole_numbers = self.layout.separator == ";" and any(other.isdigit() for other in column_texts)
        return None if is_among_whole_numbers else "."


def read_table(
    text: str, name: str, layout: Layout | None = None, lines_before: int = 0, *, has_foot: bool = True
) -> Table:
    """Return the table in the text of the file `name`. Its layout is found, unless a format fixes it.

    For a part of a long file, `lines_before` lines of data came earlier, and only the last part `has_foot`.
    """
    layout = layout or find_layout(text, name)
    if not layout.body:
        raise _no_rows(name)
    columns = _column_names(layout)
    if len(columns) > _MAX_COLUMNS:
        cause = Message(
            "table.too-many-columns",
            "{name} has {columns} columns: put each series in a column, not in a row.",
            name=name,
            columns=len(columns),
        )
        raise ClimateError(cause)
    body = _body(text, layout)
    body, notes = _without_notes(body, name)
    if has_foot:
        body, foot_notes = _without_foot(body, name, layout, len(columns))
        notes += foot_notes
    first_line = lines_before + layout.first_data_row + 1
    frame = parse_rows(body, name, layout, len(columns), first_line)
    offsets = line_offsets(body, layout.separator, len(frame), name)
    table = Table(name, layout, columns, frame, first_line + offsets, notes)
    is_empty = _empty_rows(frame, body, offsets)
    if is_empty.any():
        table = table.take(~is_empty)
    if not len(table):
        raise _no_rows(name)
    _check_widths(table)
    return table


def _no_rows(name: str) -> ClimateError:
    return ClimateError(Message("table.no-rows", "{name} has no rows of data: download or export it again.", name=name))


def _column_names(layout: Layout) -> list[str]:
    """Return the name of each column. One without a name gets its number, from "1"."""
    usual_width, _ = Counter(map(len, layout.body)).most_common(1)[0]
    if layout.header_row is None:
        width = max(usual_width, len(layout.body[0]))
        return [str(index + 1) for index in range(width)]
    names = layout.rows[layout.header_row]
    if layout.separator == WHITESPACE:
        names = _spaced_names(names, layout.body[0], usual_width)
    if layout.header_row > 0:
        names = _with_groups(names, layout.rows[layout.header_row - 1])
    return [name or str(index + 1) for index, name in enumerate(names)]


def _with_groups(names: list[str], row_above: list[str]) -> list[str]:
    """Return the names, each repeated one prefixed by its group: the nearest filled cell above it or to the left."""
    group_count = sum(map(bool, row_above))
    if group_count <= 1:
        return names
    occurrences = Counter(names)
    full_names = []
    group = ""
    for index, name in enumerate(names):
        group = cell_at(row_above, index) or group
        is_repeated = name != "" and occurrences[name] > 1
        full_names.append(f"{group} {name}".strip() if is_repeated else name)
    return full_names


def _spaced_names(words: list[str], first_row: list[str], width: int) -> list[str]:
    """Return `width` names from the words of a header that spaces separate; all empty if they do not fit.

    "Time (s)" is one name in two words, and a date with its time is two cells under one name.
    """
    names: list[str] = []
    for word in words:
        if names and word[:1] in "([":
            names[-1] += f" {word}"
        else:
            names.append(word)
    starts_with_date_and_time = [kind_of(cell) for cell in first_row[:2]] == ["stamp", "stamp"]
    if len(names) == width - 1 and starts_with_date_and_time:
        return ["date", "time", *names[1:]]
    return names if len(names) == width else [""] * width


def _body(text: str, layout: Layout) -> str:
    """Return the lines of data, with comments and repeated headers left blank so that the lines keep their numbers."""
    *lines_above, body = text.split("\n", layout.first_data_row)
    header_recurs = layout.header_row is not None and f"{lines_above[layout.header_row]}\n" in body
    if header_recurs:
        head = set(lines_above)
        body = "\n".join("" if line in head else line for line in body.split("\n"))
    # Looking for the characters first is much quicker than the pattern.
    may_have_comments = "#" in body or "`" in body
    if may_have_comments and re.search("^(#|```)", body, re.MULTILINE):
        body = "\n".join("" if is_comment(line) else line for line in body.split("\n"))
    return body


def _without_notes(body: str, name: str) -> tuple[str, tuple[Message, ...]]:
    """Return the lines of data with notes such as "※ estimated" left blank, and a warning that lists those."""
    if body.isascii():
        return body, ()
    lines = [line.strip('",;\t ')[:40] for line in NOTE_LINE.findall(body)]
    if not lines:
        return body, ()
    note = Message(
        "table.notes-left-out",
        "rows of notes were left out ({count:,} in all): {lines}.",
        count=len(lines),
        lines=lines[:_MOST_NOTES_LISTED],
    )
    return NOTE_LINE.sub("", body), (about(name, note),)


def _without_foot(body: str, name: str, layout: Layout, width: int) -> tuple[str, tuple[Message, ...]]:
    """Return the lines of data without the totals and remarks below them, and a warning for each of those."""
    notes = []
    data_starts_with_value = kind_of(layout.body[0][0]) in ("number", "stamp")
    can_tell_remarks = width > 1 and data_starts_with_value
    end = len(body)
    line_break = body.rfind("\n")
    while line_break >= 0:
        row = split_line(body[line_break + 1 : end], layout.separator)
        cells = [cell for cell in row if cell]
        if cells:
            is_remark = can_tell_remarks and len(cells) == 1 and kind_of(row[0]) == "text"
            if not is_remark and not _SUMMARY_ROW.fullmatch(fold(cells[0])):
                break
            note = Message("table.foot-left-out", 'the row "{cell}" below the data was left out.', cell=cells[0][:40])
            notes.append(about(name, note))
        end = line_break
        line_break = body.rfind("\n", 0, end)
    return body[:end], tuple(notes)


def _empty_rows(frame: pd.DataFrame, body: str, offsets: IntArray) -> BoolArray:
    """Return whether each row of the frame is empty. `offsets` gives each row's line in `body`."""
    is_empty = np.ones(len(frame), dtype=bool)
    # Columns of numbers are the quickest to test, and usually settle it.
    numeric_first = sorted(frame.columns, key=lambda column: frame[column].dtype.kind not in "iuf")
    for column in numeric_first:
        is_empty &= frame[column].isna().to_numpy()
        if not is_empty.any():
            return is_empty
    # A row of NaNs is a gap in the data, not an empty row.
    if re.search("(?i)na", body):
        lines = body.split("\n")
        for row in np.flatnonzero(is_empty):
            is_empty[row] = "na" not in lines[offsets[row]].lower()
    return is_empty


def _check_widths(table: Table) -> None:
    """Refuse a row with more cells than the table has columns, or with fewer where spaces separate them."""
    width = len(table.columns)
    for spare_column in range(width, table.frame.shape[1]):
        is_filled = table.frame[spare_column].notna().to_numpy()
        if is_filled.any():
            raise too_many_cells(table.name, int(table.line_numbers[np.argmax(is_filled)]), width)
    if table.layout.separator == WHITESPACE and filled_width(table.layout.body[0]) == width:
        is_short = table.frame[width - 1].isna().to_numpy()
        if is_short.any():
            cause = Message(
                "table.too-few-cells",
                "{name}, line {line} has fewer cells than the others, "
                "and spaces do not show which is missing: write NaN there.",
                name=table.name,
                line=table.line_numbers[np.argmax(is_short)],
            )
            raise ClimateError(cause)
