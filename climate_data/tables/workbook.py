"""The sheets of an xlsx workbook as tab-separated text, so that every text reader serves them too."""

import io
import warnings
from collections.abc import Iterable
from datetime import datetime, timedelta

from climate_data.errors import ClimateError
from climate_data.tables.files import Content

_ONE_CELL = str.maketrans({"\t": " ", "\n": " ", "\r": " ", '"': "'"})


def sheet_texts(content: Content) -> dict[str, str]:
    """Each visible sheet that is not empty, by name. A line's number is its row's."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            # About styles and extensions, which do not bear on the values
            warnings.simplefilter("ignore")
            book = load_workbook(io.BytesIO(content.raw), read_only=True, data_only=True)
            texts = {}
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    # Some programs record a wrong size, which would cut the table short.
                    sheet.reset_dimensions()
                    texts[sheet.title] = _text(sheet.iter_rows(values_only=True))
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise ClimateError(f"{content.name} is a damaged workbook: save it again, or as CSV.") from error
    texts = {title: text for title, text in texts.items() if text.strip()}
    if not texts:
        raise ClimateError(f"{content.name} is empty: export it again.")
    return texts


def _text(rows: Iterable[tuple[object, ...]]) -> str:
    cells = [[_spell(value) for value in row] for row in rows]
    width = max(map(len, cells), default=0)
    return "\n".join("\t".join(row) + "\t" * (width - len(row)) for row in cells)


def _spell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value)
        # A fourth decimal shows that the point of 1.234 does not group thousands.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if value == datetime(1900, 1, 1):
        return "24:00"  # as a cell formatted as a time holds it
    return str(value).translate(_ONE_CELL)
