"""A quick way through the faultless stretches of a long record. Anything unusual is left to the table reader."""

import numpy as np
from numpy.typing import NDArray

from climate_data.tables.numeric import CellFormat
from simulate.compiled.kernels import kernel
from simulate.inputs import FloatArray

_TAB, _LF, _SPACE, _QUOTE, _PLUS, _MINUS, _ZERO, _NINE, _E, _SMALL_E = b'\t\n "+-09Ee'
# These are exact as floats, so one multiplication or division rounds correctly.
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
_MOST_DIGITS = 18


@kernel(inline="always")
def _number(data: NDArray[np.uint8], at: int, mark: int) -> tuple[float, int]:
    """Return the number whose text starts at the byte `at`, or NaN, and the position behind it.

    `mark` is the code of the decimal mark. The number is read as its digits times a power of ten.
    """
    sign = -1.0 if data[at] == _MINUS else 1.0
    if data[at] == _MINUS or data[at] == _PLUS:
        at += 1
    digits = 0
    digit_count = 0
    power = 0
    is_past_mark = False
    while _ZERO <= data[at] <= _NINE or (data[at] == mark and not is_past_mark):
        if data[at] == mark:
            is_past_mark = True
        else:
            digits = 10 * digits + int(data[at]) - _ZERO
            digit_count += 1
            if is_past_mark:
                power -= 1
        at += 1
    if data[at] == _E or data[at] == _SMALL_E:
        at += 1
        exponent_sign = -1 if data[at] == _MINUS else 1
        if data[at] == _MINUS or data[at] == _PLUS:
            at += 1
        exponent = 0
        exponent_start = at
        while _ZERO <= data[at] <= _NINE and at < exponent_start + 3:
            exponent = 10 * exponent + int(data[at]) - _ZERO
            at += 1
        # An exponent without digits gets a power that is refused below.
        power = power + exponent_sign * exponent if at > exponent_start else _POWERS_OF_TEN.size
    if not 0 < digit_count <= _MOST_DIGITS or abs(power) >= _POWERS_OF_TEN.size:
        return np.nan, at
    size = digits / _POWERS_OF_TEN[-power] if power < 0 else digits * _POWERS_OF_TEN[power]
    return sign * size, at


@kernel()
def _read_column(data: NDArray[np.uint8], place: int, columns: int, separator: int, mark: int, out: FloatArray) -> int:
    """Fill `out` with the number in cell `place` of each line. Return how many lines, or -1 at the first doubt.

    Each line ends with LF and has up to `columns` filled cells. `separator` and `mark` are codes of characters.
    """
    at = 0
    row = 0
    while at < data.size:
        # A line that starts with a letter or a sign such as # is a header or a comment.
        if data[at] > _NINE or _QUOTE < data[at] < _PLUS:
            return -1
        cell_count = 0
        filled_width = 0
        while True:
            while data[at] == _SPACE:
                at += 1
            cell_start = at
            if cell_count == place:
                out[row], at = _number(data, at, mark)
                if np.isnan(out[row]) or (data[at] != separator and data[at] != _LF):
                    return -1
            is_in_quotes = False
            while data[at] != separator and data[at] != _LF:
                if data[at] == _TAB:
                    return -1
                is_in_quotes ^= data[at] == _QUOTE
                at += 1
            if is_in_quotes:
                return -1
            cell_count += 1
            if at > cell_start:
                filled_width = cell_count
            at += 1
            if data[at - 1] == _LF:
                break
        if cell_count <= place or filled_width > columns or (separator == _SPACE and filled_width < columns):
            return -1
        row += 1
    return row


def plain_numbers(rows: bytes, cells: CellFormat) -> FloatArray | None:
    """Return a column's values if every line has a plain number there, and otherwise None."""
    # The kernel relies on a last LF to stop it, and on a line having two bytes or more.
    if not rows.endswith(b"\n"):
        return None
    values = np.empty(len(rows) // 2 + 1)
    row_count = _read_column(np.frombuffer(rows, np.uint8), *cells, values)
    return values[:row_count] if row_count >= 0 else None
