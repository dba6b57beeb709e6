import gzip
import hashlib
import zipfile

import numpy as np
import pytest
from openpyxl import Workbook

from climate_data import ClimateError
from climate_data.tables import files
from climate_data.tables.numeric import read_numeric_table
from climate_data.tables.text import decode_text
from reports.language import say
from tests.facts import marked_language, refused, unmarked_english, values_of

JAPANESE, WESTERN = "年月日,最高気温(℃)\n1,2\n", "Température (°C);Größe µm;éléments d’été\n1;2;3\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(JAPANESE, e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "euc_jp")]
    + [(WESTERN, "cp1252"), ("max °C,min °C\n", "cp1252"), ("strain µm/m,März\n", "cp1252"), ("# 橋梁\n", "cp932")]
    + [("name\n长江大桥\n", "gbk"), ("name\n한강대교\n", "cp949"), ("name\n播磨大橋\n", "euc_jp")],
)
def test_encodings(text, encoding):
    assert decode_text(text.replace("\n", "\r\n").encode(encoding), "file") == text


def test_a_stray_byte_costs_one_character():
    assert decode_text(JAPANESE.encode() + b"\xe9", "file") == JAPANESE + "\ufffd"


@pytest.mark.parametrize(
    ("text", "columns", "lines"),
    [
        ("time,stress\n0,1.5\n1,-1200.25\n", ["time", "stress"], [2, 3]),
        ("Gauge 4\n\ntime;stress\ns;MPa\n0;1,5\n;\n1;-1.200,25\n;\n", ["time", "stress"], [5, 7]),
        ('time,stress\n0,1.5\n1,"-1,200.25"\nTotal,3\n', ["time", "stress"], [2, 3]),
        ("Rows,2\nBy,me\ntime,lane,stress\n0,a,1.5\n1,b,-1200.25", ["time", "lane", "stress"], [4, 5]),
        ("Time (s)   Stress (MPa)\n  0   1.5\n\n  1  -1200.25\n", ["Time (s)", "Stress (MPa)"], [2, 4]),
        ("# time stress\n0 1,5\n# pause\n1 -1200,25\n", ["time", "stress"], [2, 4]),
        ("0\t1.5e0\n1\t−１２００.２５\n", ["1", "2"], [1, 2]),
        ("stress\n1,5\n-1200,25\n", ["stress"], [2, 3]),
        ("1.5\n-1200.25", ["1"], [1, 2]),
        ('note,stress\n"two\nlines",1.5\nx,-1200.25\n', ["note", "stress"], [2, 4]),
        ("sep=;\ntime;stress;\n0;1.5;\n1;-1200.25;\n", ["time", "stress"], [3, 4]),
    ],
)
def test_layouts(save, text, columns, lines):
    table = read_numeric_table(save(text))
    assert table.columns == columns
    assert table.line_numbers.tolist() == lines
    assert table.numbers(columns[-1]).tolist() == [1.5, -1200.25]


def test_stamps_and_labels_are_not_numeric_and_gaps_are_nan(save):
    table = read_numeric_table(
        save("when,lane,kn\n2024-01-01 10:00,a,n/a\n2024-01-01 10:01,b,\n2024-01-02 09:00,a,3\n")
    )
    assert table.numeric_columns == ["kn"]
    np.testing.assert_array_equal(table.numbers("KN"), [np.nan, np.nan, 3])


def test_a_row_of_nan_is_a_gap_and_not_an_empty_row(save):
    np.testing.assert_array_equal(read_numeric_table(save("x\nNaN\n1\n\nnan\n2")).numbers("x"), [np.nan, 1, np.nan, 2])


@pytest.mark.parametrize(
    ("text", "id", "values", "line"),
    [
        ("x\n1\nabc\n3\n", "table.not-a-number", {"cell": "abc"}, 3),
        ("x\nabout 1.5\n2\n3\n", "table.not-a-number", {"cell": "about 1.5"}, 2),
        ("t,x\n0,1\n1,inf\n", "table.not-finite", {"cell": "inf"}, 3),
        ("t,x\n0,1\n1,#DIV/0!\n", "table.not-a-number", {"cell": "#DIV/0!"}, 3),
        ('t,x\n0,"1,234"\n1,56\n', "table.decimals-or-thousands", {"cell": "1,234"}, 2),
        ("t;x\n0;1.200\n1;56\n", "table.decimals-or-thousands", {"cell": "1.200"}, 2),
        ("t,x\n0,1\n1,2,5\n2,3\n", "table.too-many-cells", {"line": 3}, None),
        ("t y x\n0 1 2\n1 2\n2 3 4\n", "table.too-few-cells", {"line": 3}, None),
        ('t,x\n0,"1\n1,2\n', "table.unclosed-quote", {}, None),
        ("t,x\n", "table.no-data", {}, None),
        ("", "file.is-empty", {}, None),
        ("t,y\n0,1\n", "table.no-such-column", {"column": "x", "columns": ("t", "y")}, None),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "file.page-or-picture", {}, None),
        (bytes(range(256)), "file.not-text", {}, None),
    ],
)
def test_refusals(save, text, id, values, line):
    with refused(id, ClimateError, **values) as raised:
        read_numeric_table(save(text)).numbers("x")
    if line:
        place = values_of(raised.value.message, "table.cell-place")
        assert (place["line"], place["column"]) == (line, "x")
    with marked_language():
        assert unmarked_english(say(raised.value.message), allowed=values.values()) == []


def test_a_fault_far_down_a_long_file_is_found(save):
    rows = ["t,x", *["1,2.5"] * 300_000]
    with refused("table.not-a-number", ClimateError, cell="oops") as raised:
        read_numeric_table(save([*rows, "1,oops"])).numbers("x")
    assert values_of(raised.value.message, "table.cell-place")["line"] == 300_002
    with refused("table.too-many-cells", ClimateError, line=300_002):
        read_numeric_table(save([*rows, "1,2,,,5"]))


def test_archives_are_read_without_extracting(save, tmp_path):
    packed = save(gzip.compress(b"x\n1\n2\n"), "a.gz")
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        archive.writestr("../up/x.csv.zip", "x\n1\n2\n")
        archive.writestr("README.txt", "Strains")
    for path in (packed, tmp_path / "b.zip"):
        table = read_numeric_table(path)
        assert table.numbers("x").tolist() == [1, 2]
        assert files.sha256_of(path) == hashlib.sha256(path.read_bytes()).hexdigest()
    assert not (tmp_path.parent / "up").exists()
    with refused("file.damaged-archive", ClimateError):
        read_numeric_table(save(packed.read_bytes()[:-9]))


def test_workbook_beside_a_sheet_of_notes(tmp_path):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("data")
    for row in ([], [None, "x", "y"], [None, 1.234, "1,5"], [None, 7, "2"]):
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    table = read_numeric_table(tmp_path / "a.xlsx")
    assert [table.numbers(name).tolist() for name in table.columns] == [[1.234, 7], [1.5, 2]]
    assert table.line_numbers.tolist() == [3, 4]


def test_size_limit_holds_for_files_and_for_what_they_unpack_to(save, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "SIZE_LIMIT_BYTES", 1000)
    big = b"1\n" * 501
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", big)
    for path in (save(big), save(gzip.compress(big), "a.gz"), tmp_path / "a.zip"):
        with refused("file.over-size-limit", ClimateError, limit_mb=500):
            read_numeric_table(path)
