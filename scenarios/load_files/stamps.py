"""The dates and clock times of a long record as seconds, read quickly in any usual order of day, month and year."""

from contextlib import suppress
from datetime import date

import numpy as np
from numpy.typing import NDArray

from climate_data.tables.cells import fold
from simulate.compiled.kernels import kernel
from simulate.inputs import FloatArray

_LF, _COLON, _POINT, _COMMA, _ZERO, _NINE, _A, _M, _P = b"\n:.,09amp"
_LOWER_CASE = 0x20
# The rows of an array of fields. A date is its numbers as written, four digits to each.
DATE, HOURS, MINUTES, SECONDS, _HALF_DAY = range(5)
_DAY_S = 86_400


@kernel()
def _read_stamps(data: NDArray[np.uint8], place: int, separator: int, fields: FloatArray) -> None:
    """Fill a column of `fields` from the cell `place` of each line. A field that is not written stays as it is."""
    at = 0
    for row in range(fields.shape[1]):
        cell = 0
        while cell < place and data[at] != _LF:
            if data[at] == separator:
                cell += 1
            at += 1
        field = DATE
        while data[at] != separator and data[at] != _LF:
            if not _ZERO <= data[at] <= _NINE:
                letter = data[at] | _LOWER_CASE
                if data[at + 1] | _LOWER_CASE == _M and letter in (_A, _P):
                    fields[_HALF_DAY, row] = 12.0 if letter == _P else 0.0
                at += 1
                continue
            start = at
            number = 0.0
            while _ZERO <= data[at] <= _NINE:
                number = 10 * number + (int(data[at]) - _ZERO)
                at += 1
            if field == DATE and data[at] != _COLON:
                fields[DATE, row] = 10_000 * fields[DATE, row] + number
            elif field == DATE or (field < SECONDS and data[start - 1] == _COLON):
                field += 1
                fields[field, row] = number
            elif field <= SECONDS:
                # After the decimals comes only the time zone.
                if data[start - 1] == _POINT or data[start - 1] == _COMMA or data[start - 1] == _COLON:
                    fields[field, row] += number / 10.0 ** (at - start)
                field = _HALF_DAY
        while data[at] != _LF:
            at += 1
        at += 1


def stamp_fields(rows: bytes, place: int, separator: int) -> FloatArray:
    """Return the fields of the stamp in one cell of each line: 0 for no date, and NaN for a missing part of a time."""
    data = np.frombuffer(rows, np.uint8)
    fields = np.full((5, np.count_nonzero(data == _LF)), np.nan)
    fields[DATE] = 0
    _read_stamps(data, place, separator, fields)
    has_half_day = ~np.isnan(fields[_HALF_DAY])
    fields[HOURS, has_half_day] = fields[HOURS, has_half_day] % 12 + fields[_HALF_DAY, has_half_day]
    return fields


def fields_of_texts(cells: list[str]) -> FloatArray:
    """Return the `stamp_fields` of cells, which may be in Japanese."""
    text = "\n".join(cells)
    if not text.isascii():
        text = "\n".join(map(fold, cells))
        for japanese, usual in {"時": ":", "分": ":", "午前": " am ", "午後": " pm "}.items():
            text = text.replace(japanese, usual)
    return stamp_fields(f"{text}\n".encode(), 0, 0)


class Calendar:
    """Counts on from one stamp to the next, through all the files of a record."""

    def __init__(self) -> None:
        self._date = 0
        self._day = 0
        self._last_s = np.nan
        self._wraps = 0

    def dated_seconds(self, dates: FloatArray, seconds_of_day: FloatArray) -> FloatArray:
        """Return the seconds since the first date's midnight. A row without a date has that of the row before."""
        starts = np.flatnonzero(np.diff(dates, prepend=-1))
        days = []
        for written in map(int, dates[starts]):
            if self._date and written and written != self._date:
                self._day += _days_between(self._date, written)
            self._date = written or self._date
            days.append(self._day)
        return seconds_of_day + _DAY_S * np.repeat(days, np.diff(starts, append=dates.size))

    def unwrapped(self, seconds: FloatArray, period_s: float = _DAY_S) -> FloatArray:
        """Return the times of a clock without dates, which starts again after `period_s`, as times that go on."""
        wraps = self._wraps + np.cumsum(np.diff(seconds, prepend=self._last_s) < -period_s / 2)
        self._last_s = seconds[-1]
        self._wraps = int(wraps[-1])
        return seconds + period_s * wraps


def _days_between(earlier: int, later: int) -> int:
    """Return the days between two written dates, in the order of day, month and year that puts them nearest.

    Dates that cannot be read, such as those with the name of a month, are taken as successive days.
    """
    differences = []
    for order in ((0, 1, 2), (2, 1, 0), (2, 0, 1)):
        with suppress(ValueError, OverflowError):
            differences.append((_date_of(later, order) - _date_of(earlier, order)).days)
    return min(differences, key=abs, default=1)


def _date_of(written: int, order: tuple[int, int, int]) -> date:
    """Return a written date, whose year, month and day stand at these places among its three numbers."""
    numbers = (written // 10**8, written // 10**4 % 10**4, written % 10**4)
    year, month, day = (numbers[place] for place in order)
    return date(year if year >= 100 else 2000 + year, month, day)
