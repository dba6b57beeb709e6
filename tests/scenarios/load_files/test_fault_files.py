"""Files that were once misread. The right values come from separate calculations."""

from pathlib import Path

import pytest

import scenarios
from scenarios import runner
from scenarios.cli.count import count
from tests.facts import refused

FILES = Path(__file__).parents[1] / "faults" / "files"
STEEL = {"loads.0.influence_line.modulus_mpa": 200_000}
LIVES = [
    *[(f"gauge_{name}", {}, 6.5) for name in ("right", "no1")],
    ("gauge_section", {"loads.0.column": "Section A"}, 6.5),
    *[
        (f"hist_{name}", {}, 38)
        for name in ("right", "class_labels", "class_labels_no", "cumulative", "from_to", "labels_only", "mean_range")
    ],
    ("hist_class_labels_jp", {"loads.0.period_days": 0.1}, 38),
    *[(f"line_{name}", {}, 52) for name in ("right", "100kN", "inches", "per_tonne")],
    ("line_microstrain", STEEL, 52),
    ("line_xL", {"loads.0.influence_line.length_m": 20}, 52),
]


@pytest.mark.parametrize(("name", "values", "years"), LIVES)
def test_the_life(name, values, years):
    result = scenarios.run(scenarios.load(FILES / f"{name}.toml", values | {"monte_carlo": None}))
    assert result.superposition.life_years == pytest.approx(years, rel=0.015)


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("gauge_dead", "gauge.no-readings"),
        ("gauge_section", "load-file.unused-numbers"),
        ("line_microstrain", "gauge.needs-modulus"),
        ("line_xL", "line-file.needs-length"),
    ],
)
def test_the_refusal(name, id):
    with refused(id, scenarios.ScenarioError):
        runner.check(scenarios.load(FILES / f"{name}.toml"))


@pytest.mark.parametrize(
    ("name", "drop_invalid", "id", "values"),
    [
        ("gauge_dead.csv", False, "gauge.no-readings", {}),
        ("gauge_dead.csv", True, "gauge.no-readings", {}),
        ("gauge_dead_overrange.csv", False, "gauge.word-for-reading", {"cell": "OVER"}),
    ],
)
def test_a_dead_gauge_is_not_replaced_by_the_time(name, id, values, drop_invalid):
    with refused(id, **values):
        count(FILES / name, drop_invalid=drop_invalid)


def test_a_gauge_with_words_is_still_the_gauge_when_they_are_dropped(command):
    counted = command("count", FILES / "gauge_dead_overrange.csv", "--drop-invalid", "--json").json
    assert counted["column"] == "microstrain"
    assert "line 4" in counted["warnings"][0]


@pytest.mark.parametrize(
    ("name", "flags", "heading"),
    [
        ("gauge_catman.asc", (), "DMS1 (µm/m)"),
        ("gauge_kyowa.csv", ("--column", "G1"), "G1 (με)"),
        ("gauge_labview.lvm", ("--column", "G1"), "G1 (microstrain)"),
        ("gauge_comment_header.txt", ("--column", "Mod1/ai0", "--unit", "microstrain"), "Mod1/ai0(bridge)"),
    ],
)
def test_a_loggers_export(command, name, flags, heading):
    found = command("count", FILES / name, *flags, "--modulus-mpa", 200_000, "--json").json
    assert (found["heading"], found["max_range"]) == (heading, pytest.approx(60))
    if flags:
        assert heading in command("count", FILES / name).refusal
