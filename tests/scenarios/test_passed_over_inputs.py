"""An OK never rests on passing over what a file, a row or another table of the scenario says."""

import numpy as np
import pytest

import scenarios
from scenarios.errors import ScenarioError
from tests.scenarios.test_conflicting_inputs import PLAIN, PULSES, TO_DESIGN, drawn, verdict, years_at

AXLE = {"type": "trucks", "vehicles": [{"axle_loads_kn": [200]}], "per_day": 100, "includes_heaviest": True}
LINE = {"spans_m": [20], "section_modulus_mm3": 2.5e7}


def outcome(found):
    return found.status, found.open_questions


def written(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text, encoding="utf-8")
    return str(path)


def old_girder(values):
    light = {"loads": [PULSES | {"per_day": 10}], "member.live_moment_knm": 1000}
    return scenarios.preview(scenarios.load_example("old-girder", light | values))


def test_a_corroded_web_is_ok_only_if_it_carries_its_shear():
    assert outcome(old_girder({"member.steel.web_loss": 0.02}).verdict) == ("ok", [])
    corroded = {"member.steel.web_loss": 0.9}
    found = old_girder(corroded).verdict
    assert outcome(found) == ("open", ["web-shear"])
    # Elastic buckling, 0.91 k E t³ / D, of a web of 1244 by 1.2 mm
    assert found.questions[0].text.values["resistance_kn"] == pytest.approx(0.91 * 5 * 200 * 1.2**3 / 1244, rel=0.03)
    shear_kn = 1.25 * 4 * 1300 / 24 + 1.75 * 6 * 1000 / 24
    assert old_girder(corroded | {"member.shear_resistance_kn": shear_kn + 1}).verdict.status == "ok"
    assert old_girder(corroded | {"member.shear_resistance_kn": shear_kn - 1}).verdict.status == "not-ok"


@pytest.mark.parametrize(("change_c", "is_asked"), [(-60, True), (60, True), (-5, False)])
def test_a_laminates_change_of_temperature_is_questioned_beyond_the_sites_extremes(change_c, is_asked):
    values = {"climate": {"site": "naha"}, "member.bonding_temperature_c": 20, "member.temperature_change_c": change_c}
    found = scenarios.preview(scenarios.load_example("laminate", values)).verdict
    assert ("stated-change" in found.open_questions) == is_asked


@pytest.mark.parametrize(("mean_mpa", "status"), [(220, "not-ok"), (20, "ok")])
def test_no_repair_does_not_rest_on_a_value_that_its_distribution_contradicts(mean_mpa, status):
    values = TO_DESIGN | {"member.dead_stress_mpa": 50} | drawn("member.dead_stress_mpa", mean_mpa)
    assert verdict(values).status == status


def test_a_tie_with_no_plate_is_not_asked_about_its_bond():
    values = {"member.steel.area_beyond_plate_mm2": 1900, "member.adhesive": {}, "bond": {}}
    assert outcome(verdict(TO_DESIGN | values)) == ("ok", [])


def test_dropping_suspect_readings_does_not_settle_clipped_peaks(tmp_path):
    times_s = np.arange(0, 600, 0.05)
    true_mpa = sum(60 * np.exp(-(((times_s - at_s) / 0.6) ** 2)) for at_s in (100, 300))
    read_mpa = np.minimum(true_mpa + np.random.default_rng(0).normal(0, 0.2, times_s.size), 25)
    rows = "".join(f"{time_s:.2f},{mpa:.3f}\n" for time_s, mpa in zip(times_s, read_mpa, strict=True))
    file = written(tmp_path, "time (s),stress (MPa)\n" + rows)
    record = {"type": "history", "file": file, "suspect": "drop", "includes_heaviest": True}
    assert outcome(verdict({"loads": [record]})) == ("open", ["readings"])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("0,900\n10,600\n20,400\n30,200\n40,10\n", ("open", ["class-bounds"])),
        ("0,0\n10,600\n20,400\n30,200\n40,10\n", ("ok", [])),
        ("0-10,900\n10-20,600\n20-30,400\n30-40,200\n40-50,10\n", ("not-ok", [])),
    ],
)
def test_lower_bounds_of_classes_do_not_pass_for_ranges(tmp_path, rows, expected):
    file = written(tmp_path, "range (MPa),count\n" + rows)
    assert outcome(verdict({"loads": [{"type": "histogram", "file": file, "period_days": 1}]})) == expected


def test_per_day_does_not_hide_the_larger_number_that_was_weighed(tmp_path):
    file = written(tmp_path, "axle_1_kn,axle_2_kn,spacing_1_m,vehicles\n1,200,15,7000\n")
    found = verdict({"loads": [AXLE | {"vehicles": None, "file": file, "period_days": 7, "influence_line": LINE}]})
    assert outcome(found) == ("open", ["weighed-number"])
    assert found.cautious.design_life_years == pytest.approx(years_at(40) / 10, rel=0.05)


def test_the_detail_on_a_continuous_beam_is_not_assumed_to_be_in_its_first_span():
    line = {"spans_m": [10, 30, 10], "section_modulus_mm3": 1.6e7}
    assert outcome(verdict({"loads": [AXLE | {"influence_line": line}]})) == ("open", ["position"])
    assert verdict({"loads": [AXLE | {"influence_line": line | {"position_m": 25}}]}).status == "not-ok"


def test_a_lines_area_does_not_hide_the_smaller_one_of_its_tie():
    line = {"forces": [[0, 0], [10, 0.8], [20, 0]], "area_mm2": 4000}
    tie = {"type": "axial", "stiffness_ratio": 0, "steel": {"area_mm2": 2000, "yield_mpa": 235}}
    load = AXLE | {"influence_line": line, "stress_in": "bare"}
    found = verdict({"climate.site": "naha", "member": tie, "loads": [load]})
    assert outcome(found) == ("open", ["net-area"])
    assert found.cautious.design_life_years == pytest.approx(years_at(80), rel=0.01)


def test_a_forecast_in_the_history_is_not_passed_over():
    values = {"history": {"opened": 2020, "repaired": 2026, "traffic": [[2026, 1], [2040, 4]]}}
    assert outcome(verdict(values)) == ("open", ["later-years"])
    assert verdict(values | {"loads.0.growth_percent": 10, "loads.0.growth_years": 14}).status == "not-ok"


def test_yield_is_checked_under_aashtos_heaviest_truck():
    load = {"type": "code", "code": "AASHTO", "per_day": 5, "influence_line": LINE}
    values = {"loads": [load], "member.dead_stress_mpa": 200, "detail.curve": "AASHTO:B"}
    result = scenarios.preview(scenarios.from_dict(PLAIN).with_values(values))
    moment_knm = (142.3 * 10 + 35.6 * (10 - 4.27) + 142.3 * (10 - 9.14)) / 2
    assert result.checks[0].demand == pytest.approx(200 + 1.75 * 1.15 * moment_knm / 25, rel=0.003)
    assert result.verdict.status == "not-ok"


def test_a_row_of_another_type_does_not_lose_half_of_the_permanent_load(tmp_path):
    tie = {"type": "axial", "stiffness_ratio": 0.3, "dead_stress_mpa": 50, "added_dead_stress_mpa": 170}
    shared = PLAIN | {"climate": {"site": "naha"}, "member": tie | {"steel": {"yield_mpa": 235}}}

    def run(rows):
        return scenarios.run(scenarios.from_dict(shared | {"sweep": {"file": written(tmp_path, rows)}}), workers=1)

    with pytest.raises(ScenarioError, match="added_dead_stress_mpa"):
        run("name,member.type\nbare,plain\n")
    assert run("name,member.type,member.dead_stress_mpa\nbare,plain,220\n").verdict.status == "not-ok"
