"""A delimited text as columns, each cell traceable to its line."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NoReturn, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from climate_data.arrays import BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.tables.cells import MISSING, DecimalMark, could_be_grouped, decimal_marks, fold, kind_of, to_number
from climate_data.tables.layout import WHITESPACE, Layout, filled_width, find_layout, is_comment, split_line
from simulate.facts.messages import Message

_SUMMARY_ROW = re.compile(r"((grand )?totals?|sum(me)?|mean|average|avg|max(imum)?|min(imum)?|合?計|平均):?")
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
    # Rows below the data that were left out, in sentences
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.frame)

    def take(self, rows: BoolArray) -> Self:
        return replace(self, frame=self.frame[rows], line_numbers=self.line_numbers[rows])

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that the table has, in any case."""
        folded = [fold(column) for column in self.columns]
        return next((folded.index(fold(name)) for name in names if fold(name) in folded), None)

    def label(self, column: int) -> str:
        """A column's name, with what stands under it in a row of units."""
        header = self.layout.header_row
        below = [] if header is None else self.layout.rows[header + 1 : self.layout.first_data_row]
        unit = next((row[column] for row in below if column < len(row) and row[column]), "")
        return f"{self.columns[column]} ({unit.strip('()[]')})" if unit else self.columns[column]

    def is_plain(self, column: int) -> bool:
        """Whether every cell is a plain number or empty."""
        return self.frame[column].dtype.kind in "iuf"

    def distinct(self, column: int) -> tuple[IntArray, list[str]]:
        """A column's different cells, trimmed, and which of them each row has."""
        codes, cells = pd.factorize(self.frame[column].to_numpy())
        if self.is_plain(column):
            texts = [str(cell).removesuffix(".0") for cell in cells.tolist()]
        else:
            texts = [str(cell).strip().replace("\n", " ") for cell in cells.tolist()]
        if (codes < 0).any():
            return np.where(codes < 0, len(texts), codes), [*texts, ""]
        return codes.astype(np.int64), texts

    def texts(self, column: int) -> NDArray[np.object_]:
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

    def refuse(self, row: int, column: int, problem: str) -> NoReturn:
        raise ClimateError(f'"{self.shown(row, column)}" {problem}', place=self.place(row, column))

    def numbers(self, column: int, clean: Callable[[str], str] = str) -> FloatArray:
        """A column's values, NaN where missing. `clean` rewrites a folded cell that is not a plain number."""
        if self.is_plain(column):
            return self.frame[column].to_numpy(dtype=np.float64, copy=True)
        codes, cells = self.distinct(column)
        texts = [clean(fold(cell)) for cell in cells]
        values = np.full(len(texts), np.nan)
        proven = decimal_marks(texts)
        for index, text in enumerate(texts):
            if text in MISSING:
                continue
            if could_be_grouped(text):
                mark = self._settle_mark(text, texts, proven)
            else:
                mark = next(iter(decimal_marks([text])), ".")
            value = to_number(text, mark) if mark else None
            if value is None:
                problem = (
                    "is not a number: correct it, or leave the cell empty."
                    if mark
                    else "could have decimals or thousands: save the file with decimal points "
                    "and without thousands separators."
                )
                self.refuse(int(np.argmax(codes == index)), column, problem)
            values[index] = value
        return values[codes]

    def _settle_mark(self, text: str, texts: list[str], proven: set[DecimalMark]) -> DecimalMark | None:
        """The decimal mark of a cell like 1,234, from its column or else from the table."""
        own: DecimalMark = "." if "." in text else ","
        marks = proven or self.layout.marks
        if marks == {own}:
            return own
        if len(proven) == 1:
            # Its mark groups thousands only if another cell, like 1,234.5 or 1,234,567, shows that.
            shown = (own in other and not could_be_grouped(other) for other in texts)
            return next(iter(proven)) if any(shown) else None
        if own == "." and not marks:
            # Where semicolons separate, 1.200 among whole numbers may well be twelve hundred.
            among_whole = self.layout.separator == ";" and any(other.isdigit() for other in texts)
            return None if among_whole else "."
        return "." if own == "." and "." in marks else None


def read_table(
    text: str, name: str, layout: Layout | None = None, lines_before: int = 0, *, has_foot: bool = True
) -> Table:
    """Read a table, finding its layout unless a format fixes it. The last two are for part of a file."""
    layout = layout or find_layout(text, name)
    if not layout.body:
        raise ClimateError(f"{name} has no rows of data: download or export it again.")
    columns = _column_names(layout)
    if len(columns) > _MAX_COLUMNS:
        raise ClimateError(f"{name} has {len(columns)} columns: put each series in a column, not in a row.")
    body = _body(text, layout)
    body, notes = _without_foot(body, name, layout, len(columns)) if has_foot else (body, ())
    first_line = lines_before + layout.first_data_row + 1
    frame = _parse(body, name, layout, len(columns), first_line)
    offsets = _line_offsets(body, layout.separator, len(frame), name)
    table = Table(name, layout, columns, frame, first_line + offsets, notes)
    empty = _empty_rows(frame)
    if empty.any() and re.search("(?i)na", body):
        # A row of NaNs is a gap in the data, not an empty row.
        text_lines = body.split("\n")
        for row in np.flatnonzero(empty):
            empty[row] = "na" not in text_lines[offsets[row]].lower()
    table = table.take(~empty) if empty.any() else table
    if not len(table):
        raise ClimateError(f"{name} has no rows of data: download or export it again.")
    _check_widths(table)
    return table


def _column_names(layout: Layout) -> list[str]:
    usual = Counter(map(len, layout.body)).most_common(1)[0][0]
    if layout.header_row is None:
        return [str(number + 1) for number in range(max(usual, len(layout.body[0])))]
    names = list(layout.rows[layout.header_row])
    if layout.separator == WHITESPACE:
        names = _spaced_names(names, layout.body[0], usual)
    repeated = {name for name, count in Counter(names).items() if count > 1}
    groups = layout.rows[layout.header_row - 1] if layout.header_row else []
    group = ""
    for index, name in enumerate(names):
        group = (groups[index] if index < len(groups) else "") or group
        if name and name in repeated and sum(map(bool, groups)) > 1:
            names[index] = f"{group} {name}".strip()
    return [name or str(index + 1) for index, name in enumerate(names)]


def _spaced_names(words: list[str], row: list[str], width: int) -> list[str]:
    """Where spaces separate, "Time (s)" is one name, and a date with its time is two cells."""
    names: list[str] = []
    for word in words:
        if names and word[:1] in "([":
            names[-1] += f" {word}"
        else:
            names.append(word)
    if len(names) == width - 1 and len(row) > 1 and kind_of(row[0]) == kind_of(row[1]) == "stamp":
        return ["date", "time", *names[1:]]
    return names if len(names) == width else [""] * width


def _body(text: str, layout: Layout) -> str:
    """The lines of data, with comments and repeated headers blanked."""
    *above, body = text.split("\n", layout.first_data_row)
    if layout.header_row is not None and f"{above[layout.header_row]}\n" in body:
        repeated = set(above)
        body = "\n".join("" if line in repeated else line for line in body.split("\n"))
    if ("#" in body or "`" in body) and re.search("^(#|```)", body, re.MULTILINE):
        body = "\n".join("" if is_comment(line) else line for line in body.split("\n"))
    return body


def _without_foot(body: str, name: str, layout: Layout, width: int) -> tuple[str, tuple[str, ...]]:
    notes: list[str] = []
    end = len(body)
    starts_with_value = kind_of(layout.body[0][0]) in ("number", "stamp")
    while (start := body.rfind("\n", 0, end)) >= 0:
        row = split_line(body[start + 1 : end], layout.separator)
        if cells := [cell for cell in row if cell]:
            only_words = all(kind_of(cell) == "text" for cell in cells)
            remark = only_words and len(cells) == 1 and width > 1 and starts_with_value and bool(row[0])
            if not remark and not _SUMMARY_ROW.fullmatch(fold(cells[0])):
                break
            notes.append(f'{name}: the row "{cells[0][:40]}" below the data was left out.')
        end = start
    return body[:end], tuple(notes)


def _parse(body: str, name: str, layout: Layout, width: int, first_line: int) -> pd.DataFrame:
    separator, marks = layout.separator, layout.marks
    # Spare columns catch rows that are too long, which would otherwise be cut or shifted.
    total = max(width, *map(len, layout.body)) + 1
    settings: dict[str, Any] = {
        "sep": r"\s+" if separator == WHITESPACE else separator,
        "header": None,
        "names": range(total),
        "index_col": False,
        "skip_blank_lines": False,
        "skipinitialspace": True,
        "keep_default_na": False,
        # Between spaces, a spelt-out gap stays text, so that it cannot pass for a short row.
        "na_values": [""] if separator == WHITESPACE else ["", "NaN", "nan", "NA", "NAN"],
        "decimal": "," if marks == {","} and separator != "," else ".",
    }
    if (separator == ";" and not marks) or (separator == "," and "," in marks):
        settings["dtype"] = object
    data = body.encode("utf-8", "replace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)
            warnings.simplefilter("error", pd.errors.ParserWarning)
            frame = pd.read_csv(io.BytesIO(data), **settings)
        # A long file is typed in pieces, so one odd cell leaves a column part numbers and part text.
        mixed = [c for c in frame if frame[c].dtype == object and "dtype" not in settings]
        if any(pd.api.types.infer_dtype(frame[c]) != "string" for c in mixed):
            frame = pd.read_csv(io.BytesIO(data), dtype=dict.fromkeys(mixed, object), **settings)
    except (pd.errors.ParserError, pd.errors.ParserWarning, pd.errors.EmptyDataError, OverflowError) as error:
        if found := re.search(r"in line (\d+), saw", str(error)):
            raise _too_long(name, first_line + int(found[1]) - 1, width) from None
        raise _unclosed_quote(name) from None
    return frame


def _too_long(name: str, line: int, width: int) -> ClimateError:
    return ClimateError(
        f"{name}, line {line} has more cells than the table's {width}: remove the extra separator "
        "(a decimal comma needs semicolons between the cells)."
    )


def _unclosed_quote(name: str) -> ClimateError:
    return ClimateError(f"{name} has a quotation mark that is not closed: remove it, or export it again.")


def _line_offsets(body: str, separator: str, rows: int, name: str) -> IntArray:
    if '"' not in body or rows == body.count("\n") + 1:
        return np.arange(rows, dtype=np.int64)
    # A quoted cell runs over several lines.
    reader = csv.reader(io.StringIO(body), delimiter=separator, skipinitialspace=True)
    ends = [0]
    try:
        for row in reader:
            swallowed = (line for cell in row for line in cell.split("\n")[1:] if separator in line)
            if any(kind_of(line.split(separator)[0]) in ("number", "stamp") for line in swallowed):
                raise _unclosed_quote(f"{name}, near its row {len(ends)} of data,")
            ends.append(reader.line_num)
    except csv.Error:
        raise _unclosed_quote(name) from None
    return np.array(ends[:rows], dtype=np.int64)


def _empty_rows(frame: pd.DataFrame) -> BoolArray:
    empty = np.ones(len(frame), dtype=bool)
    for column in sorted(frame.columns, key=lambda c: frame[c].dtype.kind not in "iuf"):
        empty &= frame[column].isna().to_numpy()
        if not empty.any():
            break
    return empty


def _check_widths(table: Table) -> None:
    width = len(table.columns)
    for column in range(width, table.frame.shape[1]):
        filled = table.frame[column].notna().to_numpy()
        if filled.any():
            raise _too_long(table.name, int(table.line_numbers[np.argmax(filled)]), width)
    if table.layout.separator == WHITESPACE and filled_width(table.layout.body[0]) == width:
        short = table.frame[width - 1].isna().to_numpy()
        if short.any():
            raise ClimateError(
                f"{table.name}, line {table.line_numbers[np.argmax(short)]} has fewer cells than the others, "
                "and spaces do not show which is missing: write NaN there."
            )
