"""The verdict, the checks and the probabilities go through every place on a member, under every load."""

from pathlib import Path

import numpy as np
import pytest

import reports
import scenarios
from scenarios.assessment.judgement import judge
from scenarios.assessment.read_inputs import Preparer
from scenarios.assessment.steel_life import SteelLife
from tests.facts import ids, refused

FAULTS = Path(__file__).parent / "faults"


def fault(name, values=None):
    (path,) = FAULTS.glob(f"*/{name}.toml")
    return scenarios.load(path).with_values(values or {})


def judged(scenario):
    return judge(Preparer().prepare(scenario))


def check(judgement, key):
    (found,) = (each for each in judgement.checks if each.key == key)
    return found


def figure(judgement, key):
    (found,) = (each for each in judgement.assessment.quantities if each.key == key)
    return found.value


@pytest.mark.parametrize(
    ("name", "years", "location"),
    [
        ("plate_end_scaled", 40, "plate-end"),
        ("far_plate_end", 49.2, "plate-end"),
        ("girder_long_steps", 106.5, "step-2"),
    ],
)
def test_the_shortest_life_of_all_places_governs(name, years, location):
    verdict = judged(fault(name)).verdict
    assert (verdict.design_life_years, verdict.place_key) == (pytest.approx(years, rel=0.015), location)


def test_the_section_under_a_long_step_fails_in_service():
    step = check(judged(fault("girder_long_steps")), "girder.step-moment")
    assert (step.demand, step.capacity) == pytest.approx((1010, 991), rel=0.001)
    assert not step.passes


def test_a_stress_at_mid_span_reaches_the_plates_end_by_the_worst_axles():
    """At 0.225 of the span, two axles half a span apart give 4 x 0.225 x (1.5 - 0.45) of their mid-span moment."""
    judgement = judged(fault("girder_gauge_at_mid_span"))
    assert judgement.lives[0].loaded.traffic[0].scale == pytest.approx(0.945)
    assert judgement.verdict.design_life_years <= 116


def test_listed_trucks_are_not_a_uniform_load():
    uniform = judged(fault("uniform_under_trucks"))
    vehicles = judged(fault("uniform_under_trucks", {"member.live_pattern": "vehicles"}))
    assert check(uniform, "bond.fatigue-threshold").demand >= 0.311
    assert [each.demand for each in uniform.checks] == [each.demand for each in vehicles.checks]


def test_a_uniform_design_load_stays_uniform_beside_listed_trucks():
    """At 1.5 m of 16 m a uniform load gives 4 x 1.5 x 14.5 / 256 of its mid-span moment."""
    values = {"member.live_moment_knm": 2000, "member.dead_moment_knm": 0, "member.live_load_factor": 1}
    end = check(judged(fault("uniform_under_trucks", values)), "girder.plate-end-moment")
    assert end.demand == pytest.approx(2000 * 4 * 1.5 * 14.5 / 256)


def test_a_true_table_gives_the_life_of_the_girders_own_line_at_any_scale():
    own_line = {"loads.0.influence_line": None, "loads.0.stress_in": None}
    own = judged(fault("plate_end_scaled", own_line)).verdict
    doubled = {"loads.0.influence_line.points": [[0, 0], [6, 2 * 0.38726], [12, 0]], "loads.0.girder_share": 0.2}
    tabulated = judged(fault("plate_end_scaled", doubled)).verdict
    assert tabulated.design_life_years == pytest.approx(own.design_life_years, rel=0.002)


def random_bridge(rng):
    axles = int(rng.integers(2, 5))
    vehicle = {
        "axle_loads_kn": rng.uniform(40, 160, axles).tolist(),
        "spacings_m": rng.uniform(1.3, 5, axles - 1).tolist(),
    }
    return {
        "loads.0.vehicles": [vehicle],
        "member.cfrp.end_distance_mm": rng.uniform(1500, 4000),
        "member.cfrp.steps": int(rng.integers(2, 5)),
        "member.cfrp.step_mm": rng.uniform(100, 900),
        "bond.fracture_energy_n_per_mm": 30,
    }


@pytest.mark.parametrize("seed", range(4))
def test_a_bridge_seen_from_its_other_end_has_the_same_verdict(seed):
    rng = np.random.default_rng(seed)
    values = random_bridge(rng)
    (vehicle,) = values["loads.0.vehicles"]
    seen_back = {"loads.0.vehicles": [{key: sizes[::-1] for key, sizes in vehicle.items()}]}
    if seed == 2:
        values["loads.0.influence_line"] = {"spans_m": [14, 20], "position_m": 6}
        seen_back["loads.0.influence_line"] = {"spans_m": [20, 14], "position_m": 28}
    if seed == 3:
        values |= {"loads.0.influence_line": {"points": [[0, 0], [3, 0.3], [14, 0]]}, "loads.0.stress_in": "bare"}
        values["detail.location"] = "plate-end"
        seen_back["loads.0.influence_line"] = {"points": [[0, 0], [11, 0.3], [14, 0]]}
    one, other = (judged(fault("far_plate_end", values | changes)).verdict for changes in ({}, seen_back))
    assert (other.governed_by, other.place_key, other.passes) == (one.governed_by, one.place_key, one.passes)
    assert other.design_life_years == pytest.approx(one.design_life_years, rel=0.01)


@pytest.mark.parametrize("seed", range(10, 14))
def test_no_place_that_is_passed_over_has_a_shorter_life(seed):
    values = random_bridge(np.random.default_rng(seed))
    if seed % 2:
        values |= {"history": {"opened": 2016, "repaired": 2026}, "detail.mean_stress": "JSSC"}
    judgement = judged(fault("far_plate_end", values))
    everywhere = [SteelLife(place, judgement.site) for place in judgement.prepared.loaded.at_every_place()]
    assert judgement.verdict.design_life_years == min(life.design_years for life in everywhere)


def test_steps_near_a_support_are_not_counted():
    judgement = judged(fault("far_plate_end", {"member.cfrp.end_distance_mm": 200}))
    assert [life.loaded.location for life in judgement.lives] == ["mid-span"]


def test_a_named_place_does_not_hide_a_shorter_life_or_a_likelier_failure():
    values = {"detail.location": "mid-span", "detail.scatter_log10": 0.2, "member.cfrp.steps": 2}
    result = scenarios.run(fault("far_plate_end", values | {"bond.fracture_energy_n_per_mm": 30}))
    assert result.steel.shorter_elsewhere_years == result.verdict.design_life_years < result.steel.with_thermal.years
    assert f"design life to {result.verdict.design_life_years:.1f} years" in " ".join(
        reports.summary_text(result).split()
    )
    assert result.member.plate_end_failure_probability > result.monte_carlo.with_thermal.failure_probability
    assert "place.more-likely-to-fail" in ids(result.warnings)


def test_a_step_cannot_be_named_as_advice_changes_the_steps():
    with refused("place.cannot-be-named", key="detail.location"):
        judged(fault("far_plate_end", {"detail.location": "step-3"}))


def test_a_slender_girder_is_checked_elastically():
    second_moment_mm4 = (480 * 2000**3 - 470 * 1950**3) / 12
    judgement = judged(fault("slender_girder"))
    assert figure(judgement, "ultimate_moment_knm") == pytest.approx(355 * second_moment_mm4 / 1000 / 1e6)
    assert judgement.verdict.passes
    assert "omitted.buckling" in ids(judgement.findings.omissions)


@pytest.mark.parametrize(("live_knm", "is_listed"), [(None, True), (2300, False)])
def test_a_girders_strength_is_not_assessed_without_a_design_load(live_knm, is_listed):
    judgement = judged(fault("slender_girder", {"member.live_moment_knm": live_knm}))
    assert ("omitted.girder-strength" in ids(judgement.findings.omissions)) == is_listed


@pytest.mark.parametrize(("area_mm2", "stress_mpa"), [(None, 165 / 0.67), (5000 / 0.67, 165)])
def test_a_ties_bare_end_carries_the_design_load(area_mm2, stress_mpa):
    judgement = judged(fault("tie_end_yields_under_design_load", {"member.steel.area_beyond_plate_mm2": area_mm2}))
    end = check(judgement, "tie.bare-end-yield")
    assert (end.demand, end.passes) == (pytest.approx(stress_mpa), stress_mpa < 235)
    assert check(judgement, "member.peak-yield").demand == check(judgement, "tie.restored").demand


def test_an_area_in_square_centimetres_is_outside_the_methods_range():
    judgement = judged(fault("area_in_cm2"))
    assert check(judgement, "range.tie.stiffness-ratio").demand == pytest.approx(46.9, abs=0.05)
    assert judgement.fails


def test_no_plan_holds_where_a_place_under_the_plate_passes_the_target():
    result = scenarios.run(fault("plan_one_place"))
    plan = result.inspection_plan
    assert plan.first_year_over_target is not None
    assert plan.hidden_place is not None
    assert plan.by_year.with_plan.max() >= 0.011
    assert "CANNOT hold" in reports.summary_text(result)


def test_a_plan_from_few_trials_is_not_resolved():
    result = scenarios.run(fault("plan_few_lives"))
    assert not result.inspection_plan.resolved
    assert "plan.not-resolved" in ids(result.warnings)
    assert "inspect in" not in reports.summary_text(result)


def test_a_heavy_past_is_not_the_safe_side_for_a_plan():
    heavy = scenarios.run(fault("cautious_past_plan"))
    light = scenarios.run(fault("cautious_past_plan", {"history.traffic": [[1960, 0.1], [2026, 1]]}))
    assert heavy.inspection_plan.resolved
    assert len(light.inspection_plan.years) > len(heavy.inspection_plan.years) == 5
    assert "plan.heavy-past-not-safe" in ids(heavy.warnings)
