"""Results that version 0.2 stored open whole, and their notes can be written again."""

import json
from pathlib import Path

import pytest

import reports
from reports.summary.first_screen import first_screen
from tests.facts import ids

STORED = Path(__file__).parent / "format_1_version_0_2"


def assert_holds(stored, loaded):
    if isinstance(stored, dict):
        for key, part in stored.items():
            assert_holds(part, loaded[key])
    elif isinstance(stored, list):
        for part, loaded_part in zip(stored, loaded, strict=True):
            assert_holds(part, loaded_part)
    else:
        assert loaded == stored


@pytest.mark.parametrize("name", ["tokyo", "old-girder", "solve", "outside-range", "inventory"])
def test_every_stored_field_is_kept_and_the_note_is_written_again(name, tmp_path):
    result = reports.load(STORED / name)
    assert_holds(json.loads((STORED / name / "results.json").read_bytes()), result.to_json_dict())
    reports.write(result, tmp_path)
    assert reports.load(tmp_path).to_json_dict() == result.to_json_dict()


def test_a_check_of_the_methods_range_is_still_known_as_one():
    result = reports.load(STORED / "outside-range")
    assert [check.passes for check in result.checks if check.bounds_method] == [False]
    assert "answer.outside-range" in ids(first_screen(result).answer)


def test_a_search_for_a_life_is_still_known_as_one():
    assert reports.load(STORED / "solve").solve.measure_unit == "years"


def test_a_member_of_an_inventory_opens():
    inventory = reports.load(STORED / "inventory")
    for point in inventory.study:
        assert inventory.member_result(point.name).verdict == point.verdict
