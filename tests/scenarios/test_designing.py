"""A designed repair is the least that is OK, and its values can be entered by hand."""

import math
from itertools import product

import pytest

import reports
import scenarios
from reports.summary.first_screen import first_screen
from scenarios.assessment.cautious import CautiousAnswers
from scenarios.assessment.judgement import judge_with
from scenarios.assessment.read_inputs import Preparer
from scenarios.study import designing
from simulate.design import layout, moves, search
from tests.facts import ids, refused

PLY = {"name": "Sheet", "thickness_mm": 0.4, "modulus_mpa": 400_000, "compressive_strength_mpa": 400}
SITE = {"climate": {"site": "naha"}, "member_temperature": {"model": "factor", "factor": 1}, "required_life_years": 50}
TIE = SITE | {
    "member": {
        "type": "axial",
        "bonding_temperature_c": 22,
        "steel": {"area_mm2": 500, "yield_mpa": 235},
        "adhesive": {"glass_transition_c": 80},
    },
    "bond": {"epoxy": "toughened", "exposure": "dry"},
    "detail": {"curve": "JSSC:G", "rule": "modified-miner", "new_steel": True, "thickness_mm": 10},
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": 150, "stress_range_mpa": 55}],
    "design": {"width_mm": 80, "length_mm": 400, "covered_mm": 340, "plies": [PLY]},
}
GIRDER = SITE | {
    "member": {
        "type": "girder",
        "span_m": 8,
        "dead_moment_knm": 60,
        "bonding_temperature_c": 22,
        "steel": {"depth_mm": 500, "flange_width_mm": 200, "flange_thickness_mm": 16, "web_thickness_mm": 10},
        "adhesive": {"glass_transition_c": 80, "strength_mpa": 45},
    },
    "bond": TIE["bond"],
    "detail": TIE["detail"],
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": 150, "stress_range_mpa": 47}],
    "design": {"width_mm": 200, "length_mm": 7600, "plies": [PLY | {"rupture_strain": 0.006}]},
}
GIRDER["member"]["steel"]["yield_mpa"] = 355


def run(tables, values=None):
    return scenarios.run(scenarios.from_dict(tables).with_values(values or {}))


def by_hand(tables, values):
    """The scenario that a user would write: no [design], and the design's values under [member.cfrp]."""
    cfrp = {key.removeprefix("member.cfrp."): value for key, value in values.items()}
    others = {name: table for name, table in tables.items() if name != "design"}
    return scenarios.from_dict(others | {"member": tables["member"] | {"cfrp": cfrp}})


@pytest.fixture(scope="module")
def tie():
    return run(TIE)


def test_the_design_equals_the_best_of_an_exhaustive_search(tie):
    prepared = Preparer().prepare(by_hand(TIE, tie.design.values))
    layouts = []
    for plies, steps, width_mm in product(range(1, 9), range(1, 9), range(10, 81, 10)):
        for step_mm, length_mm in product([10, 20, 30] if steps > 1 else [10], range(340, 401, 10)):
            if plies % steps == 0 and length_mm - 2 * (steps - 1) * step_mm >= 340:
                volume_mm3 = 0.4 * plies * width_mm * (length_mm - (steps - 1) * step_mm)
                layouts.append((volume_mm3, plies, steps, width_mm, step_mm, length_mm))
    passing = []
    for volume_mm3, plies, steps, width_mm, step_mm, length_mm in sorted(layouts):
        if passing and volume_mm3 > 1.02 * passing[0][1]:
            break
        cfrp = {"thickness_mm": 0.4 * plies, "area_mm2": 0.4 * plies * width_mm, "steps": steps}
        cfrp |= {"step_mm": step_mm, "length_mm": length_mm}
        judgement = judge_with(prepared, {f"member.cfrp.{key}": value for key, value in cfrp.items()})
        if judgement is not None and not judgement.fails and CautiousAnswers(judgement).status == "ok":
            passing.append((plies, volume_mm3))
    chosen = tie.design.options[tie.design.chosen]
    assert (chosen.plies, chosen.volume_mm3) == pytest.approx(min(passing))
    assert chosen.is_least


def test_a_girders_design_equals_the_best_of_an_exhaustive_search_on_a_coarse_grid(monkeypatch):
    for module in (layout, moves, search, designing):
        monkeypatch.setattr(module, "GRID_MM", 200)
    monkeypatch.setattr(search, "_FIRST_STEPS_MM", (200,))
    design = run(GIRDER).design
    prepared = Preparer().prepare(by_hand(GIRDER, design.values))
    layouts = []
    for plies, steps, top_mm in product(range(1, 31), range(1, 31), range(200, 7601, 200)):
        for step_mm in range(200, 2001, 200) if steps > 1 else [200]:
            length_mm = top_mm + 2 * (steps - 1) * step_mm
            if plies % steps == 0 and length_mm <= 7600:
                layouts.append((0.4 * plies * 200 * (top_mm + length_mm) / 2, plies, steps, step_mm, length_mm))
    passing = []
    for volume_mm3, plies, steps, step_mm, length_mm in sorted(layouts):
        if passing and volume_mm3 > 1.02 * passing[0][1]:
            break
        cfrp = {"thickness_mm": 0.4 * plies, "steps": steps, "step_mm": step_mm}
        cfrp["end_distance_mm"] = (8000 - length_mm) / 2
        judgement = judge_with(prepared, {f"member.cfrp.{key}": value for key, value in cfrp.items()})
        if judgement is not None and not judgement.fails and CautiousAnswers(judgement).status == "ok":
            passing.append((plies, volume_mm3))
    chosen = design.options[design.chosen]
    assert (chosen.plies, chosen.volume_mm3) == pytest.approx(min(passing))
    assert chosen.is_least


def test_the_design_does_not_depend_on_the_cores_and_reports_its_progress():
    plies = [PLY, PLY | {"name": "Thick", "thickness_mm": 0.6}]
    scenario = scenarios.from_dict(TIE).with_values({"design.plies": plies})
    told = []
    alone = scenarios.run(scenario, workers=1, design_progress=lambda done, total: told.append((done, total)))
    assert scenarios.run(scenario, workers=2).design == alone.design
    assert told == [(done, 700) for done in range(1, len(told) + 1)]
    assert len(told) > 10


def test_an_interrupted_design_asks_for_no_more_verdicts():
    told = []

    def interrupt(done, total):
        told.append(done)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scenarios.run(scenarios.from_dict(TIE), design_progress=interrupt)
    assert told == [1]


def test_the_ties_plies_are_at_least_what_the_closed_form_needs(tie):
    """150 a day for 50 years leave 45.0 MPa, so r = 55 / 45.0 - 1; temperature adds a little."""
    ratio = 55 / (50 * (2e6 / (150 * 365 * 50)) ** (1 / 3)) - 1
    assert 0 <= tie.design.values["member.cfrp.area_mm2"] - ratio * 500 / 2 < 12


def test_a_designs_values_entered_by_hand_are_ok_over_its_range_of_bonding_temperatures(tie):
    scenario = by_hand(TIE, tie.design.values)
    assert scenarios.preview(scenario).verdict == tie.verdict
    assert tie.verdict.status == "ok"
    coldest_c, hottest_c = tie.design.bonding_range_c
    expected = {coldest_c: True, hottest_c: True, coldest_c - 1: coldest_c == 5, hottest_c + 1: hottest_c == 35}
    for bonding_c, is_ok in expected.items():
        if 5 <= bonding_c <= 35:
            verdict = scenarios.preview(scenario.with_values({"member.bonding_temperature_c": bonding_c})).verdict
            assert (verdict.status == "ok") == is_ok


def test_the_options_start_with_doing_nothing_and_the_cuts_add_up(tie, tmp_path):
    nothing, sheet = tie.design.options
    assert (nothing.found, nothing.plies, nothing.governing_check_key) == (False, 0, "required-life")
    assert nothing.design_life_years == pytest.approx(2e6 * (50 / 55) ** 3 / (150 * 365))
    assert math.isclose(sum(0.4 * cut.count * cut.width_mm * cut.length_mm for cut in sheet.cuts), sheet.volume_mm3)
    assert min(cut.length_mm for cut in sheet.cuts) >= 340
    folder = reports.write(tie, tmp_path).parent
    assert reports.load(folder).design == tie.design


def test_a_girders_design_is_ok_by_hand_and_within_its_room():
    design = run(GIRDER).design
    assert design.found
    assert design.values["member.cfrp.end_distance_mm"] >= 200
    assert scenarios.preview(by_hand(GIRDER, design.values)).verdict.status == "ok"


@pytest.mark.parametrize("tables", [TIE, GIRDER])
def test_no_repair_is_designed_where_none_is_needed(tables):
    result = run(tables, {"required_life_years": 10})
    assert (result.design.found, result.design.plies, result.design.values) == (True, 0, {})
    assert (result.verdict.status, result.is_repaired) == ("ok", False)
    assert "design.not-needed" in ids(first_screen(result).answer)


def test_where_no_repair_will_do_the_nearest_is_shown_with_what_stops_it():
    result = run(TIE, {"member.adhesive.glass_transition_c": 40})
    nearest = result.design.options[result.design.chosen]
    assert (result.design.found, result.verdict.status, nearest.plies > 0) == (False, "not-ok", True)
    assert nearest.governing_check_key in [check.key for check in result.checks if not check.passes]
    assert "design.stopped-by" in ids(first_screen(result).answer)


def test_a_design_passes_under_the_cautious_answers_and_reports_the_questions_that_have_none():
    result = run(TIE, {"detail.thickness_mm": None, "detail.new_steel": None, "loads.0.stress_range_mpa": 46})
    assert (result.design.found, result.verdict.open_questions) == (True, ["past"])
    assert result.verdict.cautious.design_life_years >= 50


@pytest.mark.parametrize(
    ("values", "cause", "key"),
    [
        ({"member": {"type": "plain"}}, "design.other-member", "design"),
        ({"required_life_years": None}, "design.no-required-life", "required_life_years"),
        ({"climate": None}, "design.no-climate", "climate"),
        ({"design.covered_mm": None}, "design.no-covered", "design.covered_mm"),
        ({"design.covered_mm": 900}, "design.covered-too-long", "design.covered_mm"),
        ({"member.steel.area_mm2": None}, "design.no-area", "member.steel.area_mm2"),
        ({"loads.0.stress_in": "strengthened"}, "design.strengthened-stress", "loads.0.stress_in"),
        ({"design.plies": [PLY, PLY]}, "design.same-names", "design.plies"),
    ],
)
def test_a_design_that_lacks_something_is_refused(values, cause, key):
    with refused(cause, scenarios.ScenarioError, key):
        run(TIE, values)
