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
    """The number that starts at `at`, or NaN, and the place behind it."""
    sign = -1.0 if data[at] == _MINUS else 1.0
    at += data[at] == _MINUS or data[at] == _PLUS
    whole = digits = power = 0
    is_decimal = False
    while _ZERO <= data[at] <= _NINE or (data[at] == mark and not is_decimal):
        if data[at] == mark:
            is_decimal = True
        else:
            whole, digits, power = 10 * whole + int(data[at]) - _ZERO, digits + 1, power - is_decimal
        at += 1
    if data[at] == _E or data[at] == _SMALL_E:
        step = -1 if data[at + 1] == _MINUS else 1
        at += 2 if data[at + 1] == _MINUS or data[at + 1] == _PLUS else 1
        exponent, start = 0, at
        while _ZERO <= data[at] <= _NINE and at < start + 3:
            exponent, at = 10 * exponent + int(data[at]) - _ZERO, at + 1
        power = power + step * exponent if at > start else _POWERS_OF_TEN.size
    if not 0 < digits <= _MOST_DIGITS or abs(power) >= _POWERS_OF_TEN.size:
        return np.nan, at
    return sign * (whole / _POWERS_OF_TEN[-power] if power < 0 else whole * _POWERS_OF_TEN[power]), at


@kernel()
def _read_column(data: NDArray[np.uint8], place: int, columns: int, separator: int, mark: int, out: FloatArray) -> int:
    """Fill `out` from lines that each end with LF. Returns their number, or -1 at the first doubt."""
    at = rows = 0
    while at < data.size:
        # A comment or a header
        if data[at] > _NINE or _QUOTE < data[at] < _PLUS:
            return -1
        cell = filled = 0
        while True:
            while data[at] == _SPACE:
                at += 1
            start = at
            if cell == place:
                out[rows], at = _number(data, at, mark)
                if np.isnan(out[rows]) or (data[at] != separator and data[at] != _LF):
                    return -1
            quoted = False
            while data[at] != separator and data[at] != _LF:
                if data[at] == _TAB:
                    return -1
                quoted ^= data[at] == _QUOTE
                at += 1
            if quoted:
                return -1
            cell, filled, at = cell + 1, cell + 1 if at > start else filled, at + 1
            if data[at - 1] == _LF:
                break
        if cell <= place or filled > columns or (separator == _SPACE and filled < columns):
            return -1
        rows += 1
    return rows


def plain_numbers(rows: bytes, cells: CellFormat) -> FloatArray | None:
    """A column's values, if every line has a plain number there."""
    # The kernel relies on a last LF to stop it, and on a line having two bytes or more.
    if not rows.endswith(b"\n"):
        return None
    out = np.empty(len(rows) // 2 + 1)
    found = _read_column(np.frombuffer(rows, np.uint8), *cells, out)
    return out[:found] if found >= 0 else None
