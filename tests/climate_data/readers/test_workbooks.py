"""A workbook costs what its content costs, wherever its formatted empty cells lie."""

import tracemalloc
from datetime import date, timedelta

import pytest
from openpyxl import Workbook

from climate_data import ClimateError
from climate_data.tables.files import load_file
from climate_data.tables.grid import WorkbookGrids
from climate_data.tables.numeric import read_numeric_table
from climate_data.tables.workbook import sheet_texts
from tests.facts import refused

WEATHER = [["date", "tmax", "tmin"], *([date(2020, 1, 1) + timedelta(day), 9.5, 1] for day in range(3))]


def workbook(path, rows, far_cell=None, value=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    if far_cell:
        book.active[far_cell].number_format = "0.00"
        book.active[far_cell].value = value
    book.save(path)
    return path


def content_of(path):
    return load_file(path)[0][0]


@pytest.mark.parametrize("far_cell", ["A1048576", "XFD2", "XFD1048576"])
def test_a_formatted_empty_cell_changes_nothing(tmp_path, far_cell):
    plain = content_of(workbook(tmp_path / "plain.xlsx", WEATHER))
    formatted = content_of(workbook(tmp_path / "formatted.xlsx", WEATHER, far_cell))
    assert sheet_texts(formatted) == sheet_texts(plain)
    assert WorkbookGrids(formatted).grid("Sheet") == WorkbookGrids(plain).grid("Sheet")


def peak_bytes(path):
    content = content_of(path)
    tracemalloc.start()
    try:
        sheet_texts(content)
        WorkbookGrids(content).grid("Sheet")
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_the_empty_rows_take_no_memory(tmp_path):
    plain_bytes = peak_bytes(workbook(tmp_path / "plain.xlsx", WEATHER))
    assert peak_bytes(workbook(tmp_path / "formatted.xlsx", WEATHER, "H100000")) < 2 * plain_bytes


def test_rows_keep_their_numbers_across_gaps(tmp_path):
    path = workbook(tmp_path / "a.xlsx", [[], ["t", "x"], [0, 1], [], [1, 2]], "B5000", "oops")
    with refused("table.cell-place", ClimateError, line=5000, column="x"):
        read_numeric_table(path).numbers("x")
    assert list(WorkbookGrids(content_of(path)).grid("Sheet").rows) == [2, 3, 5, 5000]


def test_content_in_the_far_corner_is_refused_with_its_place(tmp_path):
    with refused("table.stray-cell", ClimateError, row=1_048_576, column="XFD"):
        read_numeric_table(workbook(tmp_path / "a.xlsx", WEATHER, "XFD1048576", "x"))
