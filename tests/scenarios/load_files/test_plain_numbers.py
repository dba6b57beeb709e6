import numpy as np
import pytest

from climate_data.tables.numeric import CellFormat
from scenarios.load_files.plain_numbers import plain_numbers


def second_of_three(text, separator=",", mark="."):
    return plain_numbers(text.encode(), CellFormat(1, 3, ord(separator), ord(mark)))


@pytest.mark.parametrize(("separator", "mark"), [",.", ";,", "\t.", " ,"])
def test_numbers_are_those_of_python(separator, mark):
    values = np.random.default_rng(1).normal(0, 300, 200)
    cells = [format(value, style) for value in values for style in (".0f", "+.3f", "12.6E", ".11f")] + [".5", "7."]
    text = "".join(f'"10:00"{separator}{cell.replace(".", mark)}{separator}x{separator}\n' for cell in cells)
    assert second_of_three(text, separator, mark).tolist() == list(map(float, cells))


@pytest.mark.parametrize(
    "line",
    [
        *(f"0,{cell},0" for cell in ("", "-", "NaN", "1.2.3", "1e", "1e99", "1 2", "12x", '"1"', "9" * 19, "1,5")),
        *("", "0", "#0,1,2", "Samples,7,7", '"a,1,b"'),
    ],
)
def test_anything_unusual_is_left_to_the_table_reader(line):
    assert second_of_three(f"0,1,2\n{line}\n0,1,2\n") is None


def test_a_short_line_between_spaces_is_left_too():
    assert second_of_three("0 1 2\n0  2 \n", " ") is None
