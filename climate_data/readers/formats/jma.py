"""Downloads from the Japan Meteorological Agency (過去の気象データ・ダウンロード), as served or re-saved."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import findings_of, without_blank_rows
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import RADIATION_OF, TEMPERATURES, Readings, resolution_of
from climate_data.readers.refusals import DAILY_MEANS, MONTHLY_VALUES, WHAT_TO_DOWNLOAD, too_coarse
from climate_data.readers.stamps import read_stamps
from climate_data.readers.stations import choose_station
from climate_data.readers.sun_and_wind import add_radiation
from climate_data.readers.time_columns import find_time_columns
from climate_data.readers.units import add_column, convert_to_celsius
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.layout import Layout, split_head
from climate_data.tables.table import Table, read_table
from simulate.facts.messages import Message

_FIRST_LINE = "ダウンロードした時刻"
_QUALITY = "品質情報"
_HOMOGENEITY = "均質番号"
_TIME_NAMES = ("年月日", "年月日時", "年月", "年")
_ELEMENTS = {
    "daily": {"最高気温": "tmax_c", "最低気温": "tmin_c", "合計全天日射量": "radiation", "平均風速": "wind_m_s"},
    "hourly": {"気温": "temperature_c", "日射量": "radiation", "全天日射量": "radiation", "風速": "wind_m_s"},
}
_TEMPERATURE_ELEMENTS = ("最高気温", "最低気温", "気温", "平均気温")
# 8 is normal and 5 has 80 % of its source data. 4 has too little, 2 is doubtful, 1 and 0 are missing.
_USABLE_CODES = (8, 5)
_ALL_CODES = (8, 5, 4, 2, 1, 0)
_HEADER_ROWS = 30


@dataclass
class _Element:
    """The columns of one element at one station."""

    value: int | None = None
    quality: int | None = None
    homogeneity: int | None = None


# Element's name -> its columns
_Elements = dict[str, _Element]


def is_jma(rows: list[list[str]]) -> bool:
    """Return whether a file's first rows are the head of a JMA download.

    A table with one plain header row is left to the general reader, whatever its language.
    """
    element_row = _element_row(rows)
    if element_row is None:
        return False
    head = " ".join(cell for row in rows[: element_row + 4] for cell in row)
    has_jmas_words = any(word in head for word in (_FIRST_LINE, _QUALITY, _HOMOGENEITY))
    elements = [_element_name(cell) for cell in rows[element_row]]
    repeats_an_element = any(elements.count(name) > 1 for name in _TEMPERATURE_ELEMENTS)
    row_above = rows[element_row - 1] if element_row else []
    last_cells_above = row_above[-2:] if len(row_above) > 4 else row_above[-1:]
    has_station_row = len(row_above) == len(elements) and not row_above[0] and all(last_cells_above)
    return has_jmas_words or repeats_an_element or has_station_row


def read_jma(text: str, name: str, options: ReadOptions) -> list[Readings]:
    """Return one set of readings for each download, as several are often pasted into one file."""
    line_ends = [match.start() for match in re.finditer(f'\n[",;\t ]*{_FIRST_LINE}', text)]
    later_starts = [line_end + 1 for line_end in line_ends if _FIRST_LINE in text[:line_end]]
    parts = []
    for number, (start, end) in enumerate(pairwise([0, *later_starts, len(text)]), 1):
        download_name = name
        if number > 1:
            download_name = Message("jma.download", "{file}, download {number}", file=name, number=number)
        parts.append(_read_download(text[start:end], download_name, options))
    return parts


def _bare(cell: str) -> str:
    """Return a header cell without what pandas adds to empty and repeated names."""
    return "" if cell.startswith("Unnamed:") else re.sub(r"\.\d+$", "", cell)


def _element_name(cell: str) -> str:
    """Return the element in a header cell, without its unit: 日最高気温(℃) gives 最高気温."""
    return re.sub(r"^日(?=最|平均)| ?\(.*", "", fold(_bare(cell)))


def _element_row(rows: list[list[str]]) -> int | None:
    """Return the row that names the time; or, if someone renamed that in a download, the temperatures; or None."""
    head = rows[:_HEADER_ROWS]
    for index, row in enumerate(head):
        if any(cell in _TIME_NAMES for cell in row):
            return index
    is_download = any(cell == _QUALITY or _FIRST_LINE in cell for row in head for cell in row)
    if is_download:
        for index, row in enumerate(head):
            if any(_element_name(cell) in _TEMPERATURE_ELEMENTS for cell in row):
                return index
    return None


def _read_download(text: str, name: str, options: ReadOptions) -> Readings:
    """Return the temperatures, sun and wind of the station that is meant, in one download."""
    table, element_row = _download_table(text, name)
    stations = _stations(table, element_row)
    station = _choose_station(table, stations, options)
    elements = stations[station]
    time_columns = find_time_columns(table)
    value_columns = [element.value for element in elements.values() if element.value is not None]
    table = without_blank_rows(table, [*time_columns.values(), *value_columns])
    findings = findings_of(table)
    stamps = read_stamps(table, time_columns, options.date_order, findings)
    readings = Readings(
        name,
        Message("jma.format", "JMA"),
        stamps,
        resolution_of(stamps, name),
        line_numbers=table.line_numbers,
        station=(station,) if station else (),
        utc_offset_hours=9,
        options_used={"date_order"},
        findings=findings,
    )
    for element_name, quantity in _ELEMENTS[readings.resolution].items():
        if element_name in elements:
            _add_element(readings, quantity, table, elements[element_name])
    if readings.values.keys().isdisjoint(TEMPERATURES):
        if "気温" in elements:
            raise too_coarse(name, Message("jma.one-hour-a-day", "only readings of one hour a day"))
        raise too_coarse(name, DAILY_MEANS)
    convert_to_celsius(readings, dict.fromkeys(TEMPERATURES, "C"), options.unit)
    return readings


def _download_table(text: str, name: str) -> tuple[Table, int]:
    """Return a download's table and the index of its row of element names. Periods longer than a day are refused."""
    separator, rows = split_head(text)
    element_row = _element_row(rows)
    if element_row is None:
        raise ClimateError(
            Message("jma.no-element-row", "{file} has no row of element names: download it again.", file=name)
        )
    if any("集計開始" in cell for row in rows[: element_row + 1] for cell in row):
        raise too_coarse(name, Message("jma.multi-day-values", "five-day, ten-day or other multi-day values"))
    if "年月" in rows[element_row]:
        raise too_coarse(name, MONTHLY_VALUES)
    data_rows = (
        index
        for index in range(element_row + 1, len(rows))
        if any(kind_of(cell) in ("number", "stamp") for cell in rows[index])
    )
    layout = Layout(separator, rows, next(data_rows, len(rows)), element_row)
    return read_table(text, name, layout), element_row


def _stations(table: Table, element_row: int) -> dict[str, _Elements]:
    """Return the columns of each element of each station, by the station's name.

    A column of values has nothing in the header rows below the element row. Others say there what they hold.
    """
    width = len(table.columns)
    header_rows = [_bare_row(row, width) for row in table.layout.rows[: table.layout.first_data_row]]
    station_cells = _station_cells(header_rows, element_row)
    has_labels = any(cell in (_QUALITY, _HOMOGENEITY) for row in header_rows[element_row:] for cell in row)

    stations: dict[str, _Elements] = {}
    times_seen: Counter[tuple[str, str]] = Counter()
    station = ""
    element_name = ""
    element = _Element()
    for column in range(width):
        heading = header_rows[element_row][column]
        labels = [row[column] for row in header_rows[element_row + 1 :] if row[column]]
        if heading in (_QUALITY, _HOMOGENEITY):  # header rows merged into one
            labels = [heading]
            heading = ""
        # Merged cells leave a name in the first of its columns alone.
        key = (station_cells[column] or station, _element_name(heading) or element_name)
        looks_like_another_value = bool(heading) and not labels and element.value is not None
        is_another_value = looks_like_another_value and (has_labels or not _holds_codes(table, column))
        if key != (station, element_name) or is_another_value:
            station, element_name = key
            element = _Element()
            times_seen[key] += 1
            # Stations of different prefectures may share a name.
            unique_name = station if times_seen[key] == 1 else f"{station} {times_seen[key]}".strip()
            stations.setdefault(unique_name, {})[element_name] = element
        _assign_column(element, table, column, labels)
    return stations


def _bare_row(row: list[str], width: int) -> list[str]:
    """Return a header row's bare cells, cut or padded to `width`."""
    cells = [_bare(cell) for cell in row[:width]]
    return cells + [""] * (width - len(cells))


def _station_cells(header_rows: list[list[str]], element_row: int) -> list[str]:
    """Return the row above the elements that names each column's station, or empty cells if there is none."""
    elements = header_rows[element_row]
    rows_above = [row for row in header_rows[:element_row] if any(row[1:]) and _FIRST_LINE not in "".join(row)]
    time_column = next((column for column, cell in enumerate(elements) if cell in _TIME_NAMES), 0)
    if rows_above and not rows_above[-1][time_column]:
        return rows_above[-1]
    return [""] * len(elements)


def _assign_column(element: _Element, table: Table, column: int, labels: list[str]) -> None:
    """Make a column the element's value, quality or homogeneity, by the labels under its heading."""
    if not labels:
        if element.value is None:
            element.value = column
        elif element.quality is None and _holds_quality(table, column):
            element.quality = column
    elif labels == [_QUALITY] and element.quality is None:
        element.quality = column
    elif labels == [_HOMOGENEITY] or (labels[0] == "時分" and labels[-1] == _HOMOGENEITY):
        element.homogeneity = column


def _holds_codes(table: Table, column: int) -> bool:
    """Return whether a column whose label was deleted holds only single characters or times, and so no values."""
    _, cells = table.distinct(column)
    return all(len(cell) <= 1 or kind_of(cell) == "stamp" for cell in cells)


def _holds_quality(table: Table, column: int) -> bool:
    """Return whether a column holds only JMA's quality codes, with the normal one among them."""
    if not table.is_plain(column):
        return False
    codes = table.numbers(column)
    return bool(np.isin(codes, _ALL_CODES).all() and (codes == 8).any())


def _has_temperatures(table: Table, elements: _Elements) -> bool:
    """Return whether a station has a value of any temperature element."""
    columns = [elements[name].value for name in _TEMPERATURE_ELEMENTS if name in elements]
    return any(column is not None and table.frame[column].notna().any() for column in columns)


def _choose_station(table: Table, stations: dict[str, _Elements], options: ReadOptions) -> str:
    """Return the station that the user names, or else the only one with temperatures. It is empty if unnamed."""
    usable = [station for station, elements in stations.items() if _has_temperatures(table, elements)]
    if not usable:
        raise ClimateError(
            Message(
                "jma.no-temperatures",
                "{file} has no temperatures (気温). {remedy}",
                file=table.name,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    if usable == [""]:
        return ""
    names = usable if options.station is None else [station for station in stations if station]
    station = names[choose_station([(name,) for name in names], options.station, table.name)]
    if station not in usable:
        raise ClimateError(
            Message(
                "jma.no-thermometer",
                "{file} has no temperatures for {station}, which may have no thermometer: "
                "set station (--station) to one of {stations:semicolons}.",
                file=table.name,
                station=station,
                stations=usable,
            )
        )
    return station


def _add_element(readings: Readings, quantity: str, table: Table, element: _Element) -> None:
    """Add an element's values of usable quality to the readings, with the breaks in its homogeneity."""
    if element.value is None:
        return
    if quantity == "radiation":
        add_radiation(readings, table, element.value)
        quantity = RADIATION_OF[readings.resolution]
    else:
        add_column(readings, quantity, table, element.value)
    if element.quality is not None:
        codes = table.numbers(element.quality)
        readings.drop(quantity, ~np.isnan(codes) & ~np.isin(codes, _USABLE_CODES))
    if element.homogeneity is not None and quantity in TEMPERATURES:
        order = np.argsort(readings.stamps.clock, kind="stable")
        numbers = table.numbers(element.homogeneity)[order]
        is_known = np.isfinite(numbers)
        times = readings.stamps.clock[order][is_known]
        has_risen = np.diff(numbers[is_known]) > 0
        readings.breaks += list(times[1:][has_risen])
