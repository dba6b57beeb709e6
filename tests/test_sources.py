"""The manual's table of sources covers the codes' values, and agrees with what the note says of them."""

import ast
import importlib
import runpy
from functools import cache
from pathlib import Path
from typing import get_args

import pytest

import scenarios
from simulate.fatigue.code_tables import CODE_CURVES
from simulate.monte_carlo.inspections import DetectionName
from simulate.traffic.codes.inputs import CodeName
from simulate.traffic.road.vehicles import standard_fleets
from tests.scenarios.test_key_words import input_fields

ROOT = Path(__file__).parents[1]
SCRIPT = runpy.run_path(str(ROOT / "docs" / "make_sources.py"))
ROWS = SCRIPT["rows"]()


@cache
def templates():
    """The English of each message, by its id."""
    by_id = {}
    for path in [*ROOT.glob("simulate/**/*.py"), *ROOT.glob("scenarios/assessment/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Message":
                by_id[ast.literal_eval(node.args[0])] = ast.literal_eval(node.args[1])
    return by_id


def test_the_page_is_in_step_with_its_data():
    assert SCRIPT["PAGE"].read_text(encoding="utf-8") == SCRIPT["page"](), "run python docs/make_sources.py"


@pytest.mark.parametrize(
    ("group", "names"),
    [
        ("S-N curves", CODE_CURVES),
        ("Vehicles", standard_fleets()),
        ("Factors of code loads", get_args(CodeName)),
        ("Cracks and inspections", get_args(DetectionName)),
    ],
)
def test_all_that_a_scenario_can_name_is_listed(group, names):
    listed = {name for row in ROWS if row["group"] == group for name in row.get("names", [])}
    assert listed == {name.partition(":")[0] for name in names}


def test_each_row_names_a_module_and_keys_that_exist():
    keys = {name for name, _ in input_fields()}
    for row in ROWS:
        importlib.import_module(row["module"])
        assert {part for key in row["override"] for part in key.split(".")} <= keys


def test_the_note_calls_recalled_what_the_table_does_and_nothing_else():
    recalled = {row["message"] for row in ROWS if "message" in row and "seen_in" not in row}
    confirmed = {row["message"] for row in ROWS if "message" in row} - recalled
    for id in recalled:
        assert "recalled" in templates()[id].lower() or "not checked" in templates()[id], id
    for id in confirmed:
        assert "recalled" not in templates()[id].lower(), id


def test_the_note_cites_only_what_it_used():
    result = scenarios.preview(scenarios.load_example("jra-girder"))
    cited = " ".join([*result.references, *result.assumptions])
    assert "Japan Road Association, Specifications" in cited
    assert not [code for code in ("AASHTO", "EN 199", "DNV", "IIW", "ACI", "JCSS") if code in cited]
