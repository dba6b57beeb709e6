"""Tables of numbers, such as strain histories and histograms, read as tolerantly as weather files."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

import numpy as np

from climate_data.arrays import FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.readers.cells import fold, kind_of
from climate_data.readers.files import Content, load_file
from climate_data.readers.table import Table, read_table
from climate_data.readers.text import decode_text
from climate_data.readers.workbook import sheet_texts

_ROWS_SAMPLED = 200


class NumericTable:
    """The named columns of a file. Rows that are wholly empty are left out."""

    def __init__(self, table: Table, sha256: str) -> None:
        self._table = table
        self._places: dict[str, int] = {}
        for place, name in enumerate(table.columns):
            if name != str(place + 1) or table.frame[place].notna().any():
                repeated = table.columns.count(name) > 1
                self._places[f"{name} (column {place + 1})" if repeated else name] = place
        self.sha256 = sha256
        self.columns: list[str] = list(self._places)
        self.numeric_columns: list[str] = [name for name, place in self._places.items() if self._is_numeric(place)]
        # Column -> what the row of units under the header says, with the name: "strain (um/m)"
        self.labels: dict[str, str] = {name: table.label(place) for name, place in self._places.items()}
        self.line_numbers: IntArray = table.line_numbers
        # Sentences about rows that were left out, such as a total
        self.notes: tuple[str, ...] = table.notes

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

    def _is_numeric(self, place: int) -> bool:
        cells = self._table.frame[place]
        if self._table.is_plain(place):
            return bool(cells.notna().any())
        sample = cells.iloc[:: max(1, len(cells) // _ROWS_SAMPLED)].dropna()
        kinds = Counter(kind_of(str(cell)) for cell in (sample if len(sample) else cells.dropna()))
        return kinds["number"] > 0 and kinds["number"] >= kinds["text"] + kinds["stamp"]


def read_numeric_table(path: Path) -> NumericTable:
    """Read delimited text or an xlsx workbook, plain or in a gzip or zip archive."""
    contents, sha256 = load_file(Path(path))
    if len(contents) > 1:
        raise ClimateError(f"{path} holds {len(contents)} files: unpack it and name the one to read.")
    content = contents[0]
    if content.is_workbook:
        return NumericTable(_only_table(content), sha256)
    return NumericTable(read_table(decode_text(content.raw, content.name), content.name), sha256)


def _only_table(workbook: Content) -> Table:
    texts = sheet_texts(workbook)
    if len(texts) == 1:
        return read_table(next(iter(texts.values())), workbook.name)
    tables = {}
    for title, text in texts.items():
        with suppress(ClimateError):  # a sheet of notes
            tables[title] = read_table(text, f"{workbook.name}, sheet {title}")
    tables = {title: table for title, table in tables.items() if len(table) > 1}
    if len(tables) != 1:
        raise ClimateError(
            f"{workbook.name} has the sheets {', '.join(texts)}: save the one to read as a file of its own."
        )
    return next(iter(tables.values()))
