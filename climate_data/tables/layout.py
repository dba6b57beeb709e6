"""Where a table lies in a text: its separator, its header and its first row of data."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from climate_data.errors import ClimateError
from climate_data.tables.cells import DecimalMark, Kind, decimal_marks, fold, kind_of
from climate_data.tables.separators import WHITESPACE, is_comment
from climate_data.tables.separators import head_lines as head_lines
from climate_data.tables.separators import split_head as split_head
from climate_data.tables.separators import split_line as split_line
from simulate.facts.messages import Message

# The usual kind, "number" or "stamp", of each column that holds values, by the column's index
ValueColumns = dict[int, Kind]

_MOST_DETAIL_ROWS = 40
# A Markdown fence, a declared separator, or a line that is ruled with dashes
_DECORATION = re.compile(r"```|sep=|[-=+ ]{4,}$")
_VALUES = ("number", "stamp")
_UNIT = re.compile(
    r"[\[(].*[^\d.,].*[\])]|\[]|-+|%"
    r"|(0\.1 ?)?(°|o|deg\.?|degrees?)?[ _]?([cfk]|celsius|fahrenheit|kelvin)|°|deg"
    r"|[mckμu]?m|[mk]?s|sec|min|h|hz|[kmg]?(n|pa)|hpa|kn ?m|t|kg|ksi|psi|kips?|ft|in|m?v|[μu](ε|e|st|strain)"
    r"|(micro)?strain|\S{1,3}[/\\]\S{1,4}|[ymdh]{2,4}([-/.: ][ymdhs]{2,4})+|ts|rn|smp|avg|units?|cycles|utc"
    r"|単位|[x×*]? ?10\^?-[36]"
)
# Such as "about 12.5", "12.5 MPa" or "(12)"
_NEARLY_A_NUMBER = re.compile(r"([^\W\d]+\W+|\W*)\d+[.,]\d+\W*([^\W\d]+)?|\W*\d[\d\W]*")


@dataclass(frozen=True)
class Layout:
    """The head of a text, split into cells. Rows count from 0, and are the text's lines."""

    separator: str
    rows: list[list[str]]
    first_data_row: int
    # None for a table without one
    header_row: int | None = None

    @cached_property
    def marks(self) -> set[DecimalMark]:
        """The decimal marks that the first rows prove to be in use."""
        return decimal_marks({fold(cell) for row in self.body for cell in row})

    @cached_property
    def body(self) -> list[list[str]]:
        """The first rows of data, without the empty ones."""
        return [row for row in self.rows[self.first_data_row :] if any(row)]


def filled_width(row: list[str]) -> int:
    """Return the number of cells up to the last one that is filled."""
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def cell_at(row: list[str], column: int) -> str:
    """Return a cell of a row, which is empty beyond the row's end."""
    return row[column] if column < len(row) else ""


def no_data(name: str, rows: list[list[str]]) -> ClimateError:
    """Return the refusal of a file in whose rows no data was found, with the likeliest reason."""
    # A spreadsheet that opens a file with the wrong separator saves each line as one cell.
    joined_cells = [row[0] for row in rows if row and re.search(r"\d[\t;,| ]+-?\d", row[0])]
    if joined_cells:
        cause = Message(
            "table.values-in-one-cell",
            '{name} has several values in one cell, as in "{cell}": '
            "split them into columns, or use the file as it first came.",
            name=name,
            cell=" ".join(joined_cells[-1].split())[:40],
        )
    else:
        cause = Message(
            "table.no-data", "{name} has no rows of data: export it again, as a table with a header row.", name=name
        )
    return ClimateError(cause)


def find_layout(text: str, name: str) -> Layout:
    """Return where the header and the data lie, looking past titles, export details and a row of units."""
    separator, rows = split_head(text)
    comments = {index for index, line in enumerate(head_lines(text)) if is_comment(line)}
    kinds = [[kind_of(cell) for cell in row] for row in rows]
    with_values = [index for index, row in enumerate(kinds) if index not in comments and _has_value(row)]
    later_half = with_values[len(with_values) // 2 :]
    value_columns = _value_columns([kinds[index] for index in later_half])

    first_data_row = next((index for index in with_values if _fits(kinds[index], value_columns)), None)
    if first_data_row is None:
        raise no_data(name, rows)
    first_data_row = _past_details(kinds, value_columns, first_data_row)

    above = [index for index in range(first_data_row) if any(rows[index]) and not _DECORATION.match(rows[index][0])]
    # A first row with a gap or a slip in it is still data, to be judged as such.
    while above and above[-1] not in comments and _is_faulty_data(rows, kinds, value_columns, above):
        first_data_row = above.pop()
    while len(above) > 1 and _is_units(rows[above[-1]], rows[above[-2]], value_columns):
        above.pop()
    has_header = bool(above) and _is_header(rows[above[-1]], value_columns, separator)
    header_row = above[-1] if has_header else None
    return Layout(separator, rows, first_data_row, header_row)


def _has_value(row: list[Kind]) -> bool:
    return any(kind in _VALUES for kind in row)


def _filled_count(row: list[Kind]) -> int:
    return len(row) - row.count("empty")


def _value_columns(body: list[list[Kind]]) -> ValueColumns:
    """Return the columns with numbers or stamps in a quarter of these rows or more, and no less often than text."""
    value_columns: ValueColumns = {}
    width = max(map(len, body), default=0)
    for column in range(width):
        counts = Counter(row[column] for row in body if column < len(row))
        value_count = counts["number"] + counts["stamp"]
        if value_count >= max(counts["text"], len(body) / 4):
            value_columns[column] = "stamp" if counts["stamp"] > counts["number"] else "number"
    return value_columns


def _kinds_in(row: list[Kind], value_columns: ValueColumns) -> list[Kind]:
    """Return what a row holds in each of the columns of values."""
    return [row[column] if column < len(row) else "empty" for column in value_columns]


def _fits(row: list[Kind], value_columns: ValueColumns) -> bool:
    """Return whether a row's first filled cell in a column of values is of that column's usual kind."""
    for kind, usual_kind in zip(_kinds_in(row, value_columns), value_columns.values(), strict=True):
        if kind not in ("empty", "missing"):
            return kind == usual_kind
    return False


def _past_details(kinds: list[list[Kind]], value_columns: ValueColumns, first_row: int) -> int:
    """Return the first row of data: `first_row`, unless that is a detail of the export, such as "Rows,59".

    Details look like data, but are narrower than a header that follows them, and than the row below that header.
    """
    for header_row in range(first_row + 1, min(first_row + _MOST_DETAIL_ROWS, len(kinds))):
        if set(_kinds_in(kinds[header_row], value_columns)) != {"text"}:
            continue
        rows_below = range(header_row, len(kinds))
        data_row = next((index for index in rows_below if _fits(kinds[index], value_columns)), None)
        if data_row is None:
            continue
        widest_detail = max(_filled_count(row) for row in kinds[first_row:header_row] if _fits(row, value_columns))
        if widest_detail < min(_filled_count(kinds[header_row]), _filled_count(kinds[data_row])):
            return data_row
    return first_row


def _is_faulty_data(
    rows: list[list[str]], kinds: list[list[Kind]], value_columns: ValueColumns, above: list[int]
) -> bool:
    """Return whether the last of the rows `above` the data is itself data with a gap or a slip, and not a header."""
    row = rows[above[-1]]
    row_kinds = _kinds_in(kinds[above[-1]], value_columns)
    if "text" not in row_kinds:
        is_only_dashes = all(cell in ("", "-") for cell in row)
        return _filled_count(row_kinds) > 0 and not is_only_dashes
    # A row with text is data only if a row of nothing but text, the true header, stands above it.
    if len(above) < 2:
        return False
    previous_kinds = _kinds_in(kinds[above[-2]], value_columns)
    if any(kind != "text" for kind in previous_kinds):
        return False
    if _has_value(row_kinds):
        return True
    cells = [row[column] for column in value_columns if column < len(row)]
    return any(_NEARLY_A_NUMBER.fullmatch(cell) and not _UNIT.fullmatch(fold(cell)) for cell in cells)


def _is_units(row: list[str], row_above: list[str], value_columns: ValueColumns) -> bool:
    """Return whether a row gives the units of the names above it: half of its filled cells or more are units."""
    cells = [fold(cell) for cell in row if cell]
    each_has_a_name = all(cell_at(row_above, column) for column in value_columns if cell_at(row, column))
    name_count = sum(map(bool, row_above))
    has_enough_names = name_count >= min(2, len(value_columns))
    unit_count = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    return each_has_a_name and has_enough_names and 2 * unit_count >= len(cells)


def _is_header(row: list[str], value_columns: ValueColumns, separator: str) -> bool:
    """Return whether the row straight above the data names its columns, and is not a title."""
    named_count = sum(bool(cell_at(row, column)) for column in value_columns)
    if named_count == len(value_columns):
        return True
    if separator == WHITESPACE:
        return False
    # A title fills the first cell alone.
    return named_count > 1 or (named_count == 1 and not row[0])
