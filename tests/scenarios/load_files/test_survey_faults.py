"""Gauge records that were once misread. The right lives come from separate calculations."""

from pathlib import Path

import pytest

import scenarios
from tests.facts import ids, refused, values_of
from tests.scenarios.load_files.surveys import STEEL, assess, life_years

FAULTS = Path(__file__).parents[1] / "faults"
TWO_MINUTES = {"duration_hours": 1 / 30}


def of_file(start, **keys):
    (path,) = (FAULTS / "files").glob(f"{start}_*")
    return assess(path.parent, file=path.name, **STEEL | keys)


@pytest.mark.parametrize(
    ("start", "keys", "years"),
    [
        ("a1", {"column": 2, "per_day": 50}, 39.4),
        ("a1", {"column": "SG1 CH=2"}, 2.73),
        ("c1", {}, 2.73),
        ("c1", TWO_MINUTES, 2.73),
        ("c3", {}, 3.81),
        *[(start, {"suspect": "drop"}, 2.73) for start in ("d1", "d2", "d5")],
        ("d4", {"suspect": "drop"}, 3.11),
        ("d4", {"suspect": "drop"} | TWO_MINUTES, 3.11),
        ("e1", {"unit": "microstrain", "per_day": 50}, 39.4),
        ("h1", {"column": 3}, 2.73),
        ("h1", {}, 2.73),
        ("h2", {}, 2.73),
        ("h3", {"column": "G1下"} | TWO_MINUTES, 2.73),
    ],
)
def test_a_record_gives_its_life_and_raises_no_doubt(start, keys, years):
    result = of_file(start, **keys)
    assert life_years(result) == pytest.approx(years, rel=0.004)
    assert not {"readings", "unit"} & set(result.verdict.open_questions)


@pytest.mark.parametrize(
    ("start", "keys", "id"),
    [
        ("c1", {"duration_hours": 72}, "history.duration-contradicted"),
        ("c1", {"duration_hours": 1.06 / 30}, "history.duration-contradicted"),
        ("c2", TWO_MINUTES, "gauge.times-out-of-order"),
        ("c2", {"per_day": 50}, "gauge.times-out-of-order"),
        ("c3", {"duration_hours": 5 / 60}, "history.duration-contradicted"),
        ("c4", TWO_MINUTES, "load-file.several-gauges"),
        ("e1", {"per_day": 50, "modulus_mpa": None}, "load-file.unit-elsewhere"),
        ("h3", {"column": "G1下"}, "history.no-duration"),
        ("h3", {"column": "G1下", "duration_hours": 72}, "history.duration-fits-no-unit"),
    ],
)
def test_a_record_that_would_mislead_is_refused(start, keys, id):
    with refused(id):
        of_file(start, **keys)


@pytest.mark.parametrize(
    ("start", "id", "line"),
    [
        ("d1", "gauge.code", 412),
        ("d2", "gauge.spike", 412),
        ("d5", "gauge.missing", 412),
        ("d3", "gauge.clipped", 46),
        ("d4", "gauge.dead", 402),
    ],
)
def test_suspect_readings_are_named_marked_and_asked_about(start, id, line):
    result = of_file(start)
    assert result.verdict.status == "open"
    assert "readings" in result.verdict.open_questions
    assert values_of(result.warnings, id)["places"][0].values["line"] == line
    (chart,) = result.load_charts
    (mark,) = chart.markers
    assert chart.data[chart.data["series"] == mark]["x"].min() == pytest.approx((line - 2) / 10)
    kept = of_file(start, suspect="keep")
    assert "readings" not in kept.verdict.open_questions
    assert life_years(kept) == life_years(result)


def test_dropping_never_takes_the_clipped_peaks_away():
    assert life_years(of_file("d3", suspect="drop")) == life_years(of_file("d3"))


def test_a_gap_is_stated():
    gap = values_of(of_file("c3").warnings, "gauge.gaps")
    assert gap["duration"].values["minutes"] == pytest.approx(140 / 60)
    assert gap["places"][0].values["line"] == 1202


def test_a_table_above_and_a_footer_are_listed():
    assert "storing stopped" in " ".join(values_of(of_file("h2").assumptions, "load-file.title-not-used")["lines"])
    assert values_of(of_file("h1").warnings, "table.details-left-out")["cell"].startswith("#BeginMark")


def test_an_hour_cannot_be_called_a_day():
    path = FAULTS / "lives" / "record_length.toml"
    with refused("history.duration-contradicted"):
        scenarios.run(scenarios.load(path))
    result = scenarios.run(scenarios.load(path, {"loads.0.duration_hours": 1}))
    assert life_years(result) == pytest.approx(3.72, rel=0.004)
    assert not [id for id in ids(result.warnings) if id.startswith(("gauge.", "sentences"))]
