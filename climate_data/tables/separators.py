"""Splits the first lines of a text into cells, and finds the character that separates them."""

import csv
import re

from climate_data.tables.cells import kind_of

WHITESPACE = " "
# A line that is marked as a note, or that only heads a section
NOTE_LINE = re.compile(r'^"?((?:※|[(（]?注[\d)）:：.]|備考[:：]).*|【[^】\n]*】"?[,;\t ]*)$', re.MULTILINE)
_HEAD_LINES = 400
_HEAD_CHARACTERS = 1 << 21
_MOST_LINES_A_CELL = 4
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]*$')
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|###)")
# In "1,5 2,5" the spaces separate, and the commas are decimal.
_SPACED_NUMBERS = re.compile(r"\s*[-+]?\d+(,\d+)?( +[-+]?\d+(,\d+)?)+\s*")


def head_lines(text: str) -> list[str]:
    """Return the first lines. A quoted cell of several lines is joined onto its first, which leaves blank lines."""
    lines = text[:_HEAD_CHARACTERS].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    unbalanced = [index for index, line in enumerate(lines) if line.count('"') % 2]
    for first, last in zip(unbalanced[::2], unbalanced[1::2], strict=False):
        if last - first < _MOST_LINES_A_CELL and _OPEN_CELL.search(lines[first]):
            joined = " ".join(lines[first : last + 1])
            blanks = [""] * (last - first)
            lines[first : last + 1] = [joined, *blanks]
    return lines


def split_line(line: str, separator: str) -> list[str]:
    """Return the trimmed cells of one line. A line that is not valid CSV is one cell."""
    if separator == WHITESPACE:
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def split_head(text: str) -> tuple[str, list[list[str]]]:
    """Return a text's separator, and the cells of its first lines."""
    lines = head_lines(text)
    separator = find_separator(lines)
    return separator, split_lines(lines, separator)


def split_lines(lines: list[str], separator: str) -> list[list[str]]:
    """Return the cells of each line. A header may stand in a comment, so a leading "# " is dropped."""
    return [split_line(line.removeprefix("# "), separator) for line in lines]


def is_comment(line: str) -> bool:
    """Return whether a line is a Markdown fence, or starts with a # that is not that of an error such as #N/A."""
    if line.startswith("#"):
        return not _SPREADSHEET_ERROR.match(line)
    return line.startswith("```")


def find_separator(lines: list[str]) -> str:
    """Return the separator of the lines that hold data. A table of one column gets a tab."""
    declared = re.match(r'"?sep=(.)', lines[0], re.IGNORECASE) if lines else None
    if declared:
        return declared[1]
    filled_lines = [line for line in lines if line.strip() and not is_comment(line) and not NOTE_LINE.match(line)]
    sample = _likely_data(filled_lines)

    for separator in "\t;|":
        if not _splits_most(sample, separator):
            continue
        # These may also stand in the remarks of a file that commas separate.
        commas_fit_better = _splits_most(sample, ",") and _numbers_in(sample, ",") > 3 * _numbers_in(sample, separator)
        if not commas_fit_better:
            return separator
    if all(kind_of(line) == "number" for line in sample):
        # 12,5 is one number under a header of one name, and otherwise two.
        headers = [line for line in filled_lines if kind_of(line) == "text"]
        has_several_names = any(len(split_line(line, ",")) > 1 for line in headers[-2:])
        if headers and not has_several_names:
            all_have_spaces = all(" " in line.strip() for line in sample)
            return WHITESPACE if all_have_spaces else "\t"
    commas_are_decimal = all(_SPACED_NUMBERS.fullmatch(line) for line in sample)
    if _splits_most(sample, ",") and not commas_are_decimal:
        return ","
    return WHITESPACE if _splits_most(sample, WHITESPACE) else "\t"


def _likely_data(lines: list[str]) -> list[str]:
    """Return up to 40 lines from the later half of those with digits, which lie below any title or header."""
    with_digits = [line for line in lines if re.search(r"\d", line)]
    if len(with_digits) <= 1:
        return lines[-3:]
    later_half = with_digits[len(with_digits) // 2 :]
    return later_half[-40:]


def _splits_most(lines: list[str], separator: str) -> bool:
    """Return whether a separator splits more than half of the lines into several cells."""
    split_count = sum(len(split_line(line, separator)) > 1 for line in lines)
    return 2 * split_count > len(lines)


def _numbers_in(lines: list[str], separator: str) -> int:
    """Return how many numbers a separator gives among the first 50 cells of each line."""
    return sum(kind_of(cell) == "number" for line in lines for cell in split_line(line, separator)[:50])
