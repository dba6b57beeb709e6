"""Where a table lies in a text: its separator, its header and its first row of data."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from climate_data.errors import ClimateError
from climate_data.tables.cells import DecimalMark, Kind, decimal_marks, fold, kind_of

WHITESPACE = " "
_HEAD_LINES = 400
_HEAD_CHARACTERS = 1 << 21
_MOST_LINES_A_CELL = 4
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]*$')
_VALUES = ("number", "stamp")
_UNIT = re.compile(
    r"[\[(].*[^\d.,].*[\])]|\[]|-+|%"
    r"|(0\.1 ?)?(°|o|deg\.?|degrees?)?[ _]?([cfk]|celsius|fahrenheit|kelvin)|°|deg"
    r"|[mckμu]?m|[mk]?s|sec|min|h|hz|[kmg]?(n|pa)|hpa|kn ?m|t|kg|ksi|psi|kips?|ft|in|m?v|[μu](ε|e|st|strain)"
    r"|(micro)?strain|\S{1,3}[/\\]\S{1,4}|[ymdh]{2,4}([-/.: ][ymdhs]{2,4})+|ts|rn|smp|avg|units?|cycles|utc"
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
        return [row for row in self.rows[self.first_data_row :] if any(row)]


def head_lines(text: str) -> list[str]:
    """The first lines. A quoted cell of several lines is joined onto its first, leaving blanks."""
    lines = text[:_HEAD_CHARACTERS].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    unbalanced = [index for index, line in enumerate(lines) if line.count('"') % 2]
    for first, last in zip(unbalanced[::2], unbalanced[1::2], strict=False):
        if last - first < _MOST_LINES_A_CELL and _OPEN_CELL.search(lines[first]):
            lines[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
    return lines


def split_line(line: str, separator: str) -> list[str]:
    if separator == WHITESPACE:
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def filled_width(row: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def is_comment(line: str) -> bool:
    return line.startswith("```") or (line.startswith("#") and not re.match(r"#(N/A|[A-Z/0]+[!?]|###)", line))


def find_separator(lines: list[str]) -> str:
    """The separator of the lines that hold data. A table of one column gets a tab."""
    if lines and (declared := re.match(r'"?sep=(.)', lines[0], re.IGNORECASE)):
        return declared[1]
    filled = [line for line in lines if line.strip() and not is_comment(line)]
    with_digits = [line for line in filled if re.search(r"\d", line)]
    sample = with_digits[len(with_digits) // 2 :][-40:] if len(with_digits) > 1 else filled[-3:]

    def splits(separator: str) -> bool:
        return 2 * sum(len(split_line(line, separator)) > 1 for line in sample) > len(sample)

    def numbers(separator: str) -> int:
        return sum(kind_of(cell) == "number" for line in sample for cell in split_line(line, separator)[:50])

    for separator in "\t;|":
        # These may also stand in the remarks of a file that commas separate.
        if splits(separator) and not (splits(",") and numbers(",") > 3 * numbers(separator)):
            return separator
    if all(kind_of(line) == "number" for line in sample):
        # 12,5 is one number under a header of one name, and otherwise two.
        names = [line for line in filled if kind_of(line) == "text"]
        if names and not any(len(split_line(line, ",")) > 1 for line in names[-2:]):
            spaced = all(" " in line.strip() for line in sample)
            return WHITESPACE if spaced else "\t"
    # In "1,5 2,5" the spaces separate, and the commas are decimal.
    spaced = all(re.fullmatch(r"\s*[-+]?\d+(,\d+)?( +[-+]?\d+(,\d+)?)+\s*", line) for line in sample)
    if splits(",") and not spaced:
        return ","
    return WHITESPACE if splits(WHITESPACE) else "\t"


def split_head(text: str) -> tuple[str, list[list[str]]]:
    """The separator, and the cells of the first lines."""
    lines = head_lines(text)
    separator = find_separator(lines)
    return separator, [split_line(line.removeprefix("# "), separator) for line in lines]


def no_data(name: str, rows: list[list[str]]) -> ClimateError:
    """A spreadsheet that opens a file with the wrong separator saves each line as one cell."""
    if joined := [row[0] for row in rows if row and re.search(r"\d[\t;,| ]+-?\d", row[0])]:
        return ClimateError(
            f'{name} has several values in one cell, as in "{" ".join(joined[-1].split())[:40]}": '
            "split them into columns, or use the file as it first came."
        )
    return ClimateError(f"{name} has no rows of data: export it again, as a table with a header row.")


def find_layout(text: str, name: str) -> Layout:
    """Look past titles, export details and a row of units for the header and the data."""
    separator, rows = split_head(text)
    comments = [is_comment(line) for line in head_lines(text)]
    kinds = [[kind_of(cell) for cell in row] for row in rows]
    candidates = [i for i, row in enumerate(kinds) if not comments[i] and any(k in _VALUES for k in row)]
    profile = _value_columns([kinds[i] for i in candidates[len(candidates) // 2 :]])
    first = next((i for i in candidates if _fits(kinds[i], profile)), None)
    if first is None:
        raise no_data(name, rows)
    first = _past_details(kinds, profile, first)
    above = [i for i in range(first) if any(rows[i]) and not re.match(r"```|sep=|[-=+ ]{4,}$", rows[i][0])]
    # A first row with a gap or a slip in it is still data, to be judged as such.
    while above and not comments[above[-1]] and _is_faulty_data(rows, kinds, profile, above):
        first = above.pop()
    while len(above) > 1 and _is_units(rows[above[-1]], rows[above[-2]], profile):
        above.pop()
    header = above[-1] if above else None
    if header is not None and not _is_header(rows[header], profile, separator):
        header = None
    return Layout(separator, rows, first, header)


def _value_columns(body: list[list[Kind]]) -> dict[int, Kind]:
    """The columns that hold numbers or stamps more often than text."""
    profile: dict[int, Kind] = {}
    for column in range(max(map(len, body), default=0)):
        counts = Counter(row[column] for row in body if column < len(row))
        values = counts["number"] + counts["stamp"]
        if values >= max(counts["text"], len(body) / 4):
            profile[column] = "stamp" if counts["stamp"] > counts["number"] else "number"
    return profile


def _at(row: list[Kind], profile: dict[int, Kind]) -> list[Kind]:
    return [row[column] if column < len(row) else "empty" for column in profile]


def _fits(row: list[Kind], profile: dict[int, Kind]) -> bool:
    for found, usual in zip(_at(row, profile), profile.values(), strict=True):
        if found not in ("empty", "missing"):
            return found == usual
    return False


def _past_details(kinds: list[list[Kind]], profile: dict[int, Kind], first: int) -> int:
    """Skip details such as "Rows,59" or a date, which are narrower than a header that follows them."""

    def filled(row: list[Kind]) -> int:
        return len(row) - row.count("empty")

    for index in range(first + 1, min(first + 40, len(kinds))):
        if set(_at(kinds[index], profile)) == {"text"}:
            widest = max(filled(row) for row in kinds[first:index] if _fits(row, profile))
            later = [i for i in range(index, len(kinds)) if _fits(kinds[i], profile)]
            if later and widest < min(filled(kinds[index]), filled(kinds[later[0]])):
                return later[0]
    return first


def _is_faulty_data(rows: list[list[str]], kinds: list[list[Kind]], profile: dict[int, Kind], above: list[int]) -> bool:
    row, found = rows[above[-1]], _at(kinds[above[-1]], profile)
    if "text" not in found:
        return any(k != "empty" for k in found) and not all(cell in ("", "-") for cell in row)
    if len(above) < 2 or set(_at(kinds[above[-2]], profile)) - {"text"}:
        return False
    cells = [row[column] for column in profile if column < len(row)]
    return any(k in _VALUES for k in found) or any(
        _NEARLY_A_NUMBER.fullmatch(cell) and not _UNIT.fullmatch(fold(cell)) for cell in cells
    )


def _is_units(row: list[str], above: list[str], profile: dict[int, Kind]) -> bool:
    cells = [fold(cell) for cell in row if cell]
    named = all(column < len(above) and above[column] for column in profile if column < len(row) and row[column])
    wide_enough = sum(map(bool, above)) >= min(2, len(profile))
    return named and wide_enough and 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in cells) >= len(cells)


def _is_header(row: list[str], profile: dict[int, Kind], separator: str) -> bool:
    """A title straight above the data is not a header."""
    named = sum(column < len(row) and bool(row[column]) for column in profile)
    if separator == WHITESPACE:
        return named == len(profile)
    return named > 1 or named == len(profile) or (named == 1 and not row[0])
