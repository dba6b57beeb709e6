"""Details by name, their classes and their pictures."""

from pathlib import Path
from typing import get_args

import pytest

import reports
import scenarios
from reports.figures.details import detail_pictures
from simulate.facts.messages import Message
from simulate.fatigue.detail_kinds import DetailKind
from tests.facts import ids, refused

DOCS = Path(__file__).parents[2] / "docs"
STANDARDS = ("JSSC", "EN1993", "AASHTO")
TABLE = {
    "web-to-flange-weld": ("D", "100", "B"),
    "butt-weld": ("D", "80", "C"),
    "one-sided-butt-weld": ("F", "36", ""),
    "stiffener": ("E", "71", "C'"),
    "stud": ("E", "80", "C"),
    "short-gusset": ("F", "63", "D"),
    "long-gusset": ("G", "56", "E'"),
    "edge-gusset": ("H", "40", "E'"),
    "cover-plate-end": ("G", "36", "E'"),
    "fillet-weld-root": ("H", "36", ""),
    "bolted-joint": ("C", "90", "B"),
    "riveted-joint": ("", "71", "D"),
}


def with_detail(**detail):
    load = {"type": "pulses", "per_day": 100, "stress_range_mpa": 70}
    return scenarios.from_dict({"member": {"type": "plain"}, "loads": [load], "detail": detail})


@pytest.mark.parametrize("kind", TABLE)
def test_the_class_follows_and_an_empty_cell_is_refused(kind):
    for standard, name in zip(STANDARDS, TABLE[kind], strict=True):
        if name:
            assert with_detail(kind=kind, standard=standard).detail.curve == f"{standard}:{name}"
        else:
            with refused("detail.no-class", key="detail.standard"):
                with_detail(kind=kind, standard=standard)
            assert with_detail(kind=kind, standard=standard, curve="JSSC:H").detail.curve == "JSSC:H"


def test_the_class_follows_a_change_of_kind():
    scenario = with_detail(kind="stiffener", standard="JSSC")
    assert scenario.with_values({"detail.kind": "edge-gusset"}).detail.curve == "JSSC:H"


def test_a_kind_and_a_standard_need_each_other():
    with refused("detail.kind-needs-standard"):
        with_detail(kind="stiffener")
    with refused("detail.standard-needs-kind"):
        with_detail(standard="JSSC")


def test_a_curve_overrides_the_class_and_a_stronger_one_is_warned_of():
    stronger = scenarios.preview(with_detail(kind="long-gusset", curve="JSSC:F"))
    assert stronger.detail.curve == "JSSC:F"
    assert "detail.class-raised" in ids(stronger.warnings)
    weaker = scenarios.preview(with_detail(kind="long-gusset", standard="JSSC", curve="JSSC:H"))
    assert "detail.class-overridden" in ids(weaker.assumptions)


def test_a_named_detail_has_the_life_of_its_curve_and_its_picture_in_the_note(tmp_path):
    result = scenarios.run(with_detail(kind="fillet-weld-root", standard="JSSC"))
    assert result.verdict.design_life_years == pytest.approx(2e6 * (40 / 70) ** 3 / 36_500)
    assert "detail.class-recalled" in ids(result.assumptions)
    assert "detail.stress-on-throat" in ids(result.warnings)
    reports.write(result, tmp_path)
    assert "a crack would start at the red line" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_manual_shows_every_picture_with_its_classes():
    pictures = detail_pictures()
    assert [picture.name for picture in pictures] == list(get_args(DetailKind)) == list(TABLE)
    lines = (DOCS / "choosing.md").read_text(encoding="utf-8").splitlines()
    for name, words, drawing in pictures:
        assert isinstance(words, Message)
        stored = (DOCS / "details" / f"{name}.svg").read_bytes()
        assert stored == drawing.svg_file(), "run python docs/make_detail_pictures.py"
        (row,) = [line for line in lines if f"(details/{name}.svg)" in line]
        assert tuple(cell.strip() for cell in row.split("|")[-4:-1]) == TABLE[name]
