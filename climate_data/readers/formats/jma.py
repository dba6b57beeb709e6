"""Downloads from the Japan Meteorological Agency (過去の気象データ・ダウンロード), as served or re-saved."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import without_blank_rows
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import TEMPERATURES, WHAT_TO_DOWNLOAD, Readings, resolution_of, too_coarse
from climate_data.readers.stamps import find_time_columns, read_stamps
from climate_data.readers.stations import choose_station
from climate_data.readers.sun_and_wind import add_radiation
from climate_data.readers.units import add_column, convert_to_celsius
from climate_data.tables.cells import fold, kind_of
from climate_data.tables.layout import Layout, split_head
from climate_data.tables.table import Table, read_table

_FIRST_LINE = "ダウンロードした時刻"
_QUALITY, _HOMOGENEITY = "品質情報", "均質番号"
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


def is_jma(rows: list[list[str]]) -> bool:
    """A table with one plain header row is left to the general reader, whatever its language."""
    element_row = _element_row(rows)
    if element_row is None:
        return False
    head = " ".join(cell for row in rows[: element_row + 4] for cell in row)
    elements = [_element_name(cell) for cell in rows[element_row]]
    repeated = any(elements.count(name) > 1 for name in _TEMPERATURE_ELEMENTS)
    above = rows[element_row - 1] if element_row else []
    has_stations = len(above) == len(elements) and not above[0] and all(above[-2:] if len(above) > 4 else above[-1:])
    return repeated or has_stations or any(word in head for word in (_FIRST_LINE, _QUALITY, _HOMOGENEITY))


def read_jma(text: str, name: str, options: ReadOptions) -> list[Readings]:
    """One set of readings for each download, as several are often pasted into one file."""
    starts = [found.start() for found in re.finditer(f'\n[",;\t ]*{_FIRST_LINE}', text)]
    edges = [0, *(start + 1 for start in starts if _FIRST_LINE in text[:start]), len(text)]
    return [
        _read_download(text[start:end], name if not start else f"{name}, download {number + 1}", options)
        for number, (start, end) in enumerate(pairwise(edges))
    ]


def _bare(cell: str) -> str:
    """Without what pandas adds to empty and repeated names."""
    return "" if cell.startswith("Unnamed:") else re.sub(r"\.\d+$", "", cell)


def _element_name(cell: str) -> str:
    return re.sub(r"^日(?=最|平均)| ?\(.*", "", fold(_bare(cell)))


def _element_row(rows: list[list[str]]) -> int | None:
    """The row that names the time; or, if someone renamed that in a download, the temperatures."""
    head = rows[:_HEADER_ROWS]
    found = [index for index, row in enumerate(head) if any(cell in _TIME_NAMES for cell in row)]
    if not found and any(cell == _QUALITY or _FIRST_LINE in cell for row in head for cell in row):
        found = [i for i, row in enumerate(head) if set(map(_element_name, row)) & set(_TEMPERATURE_ELEMENTS)]
    return found[0] if found else None


def _read_download(text: str, name: str, options: ReadOptions) -> Readings:
    separator, rows = split_head(text)
    header = _element_row(rows)
    if header is None:
        raise ClimateError(f"{name} has no row of element names: download it again.")
    if any("集計開始" in cell for row in rows[: header + 1] for cell in row):
        raise too_coarse(name, "five-day, ten-day or other multi-day values")
    if "年月" in rows[header]:
        raise too_coarse(name, "monthly values")
    has_value = (i for i in range(header + 1, len(rows)) if {"number", "stamp"} & set(map(kind_of, rows[i])))
    table = read_table(text, name, Layout(separator, rows, next(has_value, len(rows)), header))
    stations = _stations(table, header)
    station = _choose(table, stations, options)
    time_columns = find_time_columns(table)
    values = [element.value for element in stations[station].values() if element.value is not None]
    table = without_blank_rows(table, [*time_columns.values(), *values])
    assumptions = list(table.notes)
    stamps = read_stamps(table, time_columns, options.date_order, assumptions)
    readings = Readings(
        name,
        "JMA",
        stamps,
        resolution_of(stamps, name),
        line_numbers=table.line_numbers,
        station=(station,) if station else (),
        utc_offset_hours=9,
        options_used={"date_order"},
        assumptions=assumptions,
    )
    for element_name, quantity in _ELEMENTS[readings.resolution].items():
        if element_name in stations[station]:
            _add_element(readings, quantity, table, stations[station][element_name])
    if not readings.values.keys() & TEMPERATURES:
        one_hour = "気温" in stations[station]
        raise too_coarse(name, "only readings of one hour a day" if one_hour else "only daily means")
    convert_to_celsius(readings, dict.fromkeys(TEMPERATURES, "C"), options.unit)
    return readings


def _stations(table: Table, header: int) -> dict[str, dict[str, _Element]]:
    """Station -> element -> its columns. A value column has nothing in the rows below the element row."""
    layout, width = table.layout, len(table.columns)
    rows = [[*map(_bare, row), *[""] * width][:width] for row in layout.rows[: layout.first_data_row]]
    above = [row for row in rows[:header] if any(row[1:]) and _FIRST_LINE not in "".join(row)]
    time_column = next((column for column, cell in enumerate(rows[header]) if cell in _TIME_NAMES), 0)
    station_row = above[-1] if above and not above[-1][time_column] else [""] * width
    attributes_kept = any(cell in (_QUALITY, _HOMOGENEITY) for row in rows[header:] for cell in row)

    stations: dict[str, dict[str, _Element]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    station = name = ""
    element = _Element()
    for column in range(width):
        cell, below = rows[header][column], [row[column] for row in rows[header + 1 :] if row[column]]
        if cell in (_QUALITY, _HOMOGENEITY):  # header rows merged into one
            cell, below = "", [cell]
        # Merged cells leave a name in the first of its columns alone.
        key = (station_row[column] or station, _element_name(cell) or name)
        another_value = bool(cell) and not below and element.value is not None
        if key != (station, name) or (another_value and not _holds_codes(table, column, attributes_kept)):
            station, name = key
            element = _Element()
            seen[key] += 1
            # Stations of different prefectures may share a name.
            label = station if seen[key] == 1 else f"{station} {seen[key]}".strip()
            stations.setdefault(label, {})[name] = element
        if not below and element.value is None:
            element.value = column
        elif element.quality is None and (below == [_QUALITY] or (not below and _holds_quality(table, column))):
            element.quality = column
        elif below == [_HOMOGENEITY] or (below[-1:] == [_HOMOGENEITY] and below[0] == "時分"):
            element.homogeneity = column
    return stations


def _holds_codes(table: Table, column: int, attributes_kept: bool) -> bool:
    """Whether a column whose label was deleted holds something other than a value."""
    if attributes_kept:
        return False
    cells = table.distinct(column)[1]
    return all(len(cell) <= 1 or kind_of(cell) == "stamp" for cell in cells)


def _holds_quality(table: Table, column: int) -> bool:
    if not table.is_plain(column):
        return False
    codes = table.numbers(column)
    return bool(np.isin(codes, _ALL_CODES).all() and (codes == 8).any())


def _choose(table: Table, stations: dict[str, dict[str, _Element]], options: ReadOptions) -> str:
    def has_temperatures(elements: dict[str, _Element]) -> bool:
        columns = [elements[name].value for name in _TEMPERATURE_ELEMENTS if name in elements]
        return any(column is not None and table.frame[column].notna().any() for column in columns)

    usable = [station for station, elements in stations.items() if has_temperatures(elements)]
    if not usable:
        raise ClimateError(f"{table.name} has no temperatures (気温): {WHAT_TO_DOWNLOAD}")
    if usable == [""]:
        return ""
    names = usable if options.station is None else [station for station in stations if station]
    station = names[choose_station([(name,) for name in names], options.station, table.name)]
    if station not in usable:
        raise ClimateError(
            f"{table.name} has no temperatures for {station}, which may have no thermometer: "
            f"set {option('station')} to one of {'; '.join(usable)}."
        )
    return station


def _add_element(readings: Readings, quantity: str, table: Table, element: _Element) -> None:
    if element.value is None:
        return
    if quantity == "radiation":
        add_radiation(readings, table, element.value)
        quantity = "radiation_mj_m2" if readings.resolution == "daily" else "radiation_w_m2"
    else:
        add_column(readings, quantity, table, element.value)
    if element.quality is not None:
        codes = table.numbers(element.quality)
        readings.drop(quantity, ~np.isnan(codes) & ~np.isin(codes, _USABLE_CODES))
    if element.homogeneity is not None and quantity in TEMPERATURES:
        order = np.argsort(readings.stamps.clock, kind="stable")
        numbers = table.numbers(element.homogeneity)[order]
        times = readings.stamps.clock[order][np.isfinite(numbers)]
        readings.breaks += list(times[1:][np.diff(numbers[np.isfinite(numbers)]) > 0])
