import math
import tomllib

import numpy as np
import pytest
from pydantic import ValidationError

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.sections import polygon_section
from simulate.fatigue.crack_growth import threshold_delta_k
from simulate.members.cracked_plate import CrackedPlateMember
from simulate.members.cracked_plate.mechanics.intensity import threshold_delta_k as thresholds
from simulate.members.cracked_plate.mechanics.taper import half_stack
from tests.facts import ids, values_of
from tests.released import released_text
from tests.simulate.members.refusals import causes

SHEETS = {"layers": 51, "layer_thickness_mm": 0.434, "width_per_face_mm": 100, "modulus_mpa": 220_000}


def cracked(sheets=None, **changes):
    table = {
        "type": "cracked-plate",
        "crack_half_length_mm": 20,
        "nominal_stress_range_mpa": 100,
        "stress_ratio": 0.1,
        "steel": {"width_mm": 150, "thickness_mm": 9, "modulus_mpa": 205_000},
        "cfrp": SHEETS | (sheets or {}),
    }
    return CrackedPlateMember.model_validate(table | changes)


def figures(member, exposure=None, live=None):
    return {quantity.key: quantity.value for quantity in member.assess(exposure, live).quantities}


def site(*cycles):
    """An exposure from (range, mean, cycles a year)."""
    ranges_c, means_c, per_year = np.array(cycles, dtype=float).T
    cold_c, hot_c = (means_c - ranges_c / 2).min(), (means_c + ranges_c / 2).max()
    return Exposure(cold_c, hot_c, ranges_c[0], ranges_c, means_c, per_year)


def test_published_stress_intensities():
    found = figures(cracked())
    assert [found["bare_delta_k"], found["delta_k"], found["threshold_delta_k"]] == pytest.approx(
        [26.19, 4.52, 4.80], abs=0.005
    )


@pytest.mark.parametrize(("range_mpa", "layers"), [(60, 25), (70, 30), (80, 36), (90, 42), (100, 48)])
def test_published_layers(range_mpa, layers):
    assert figures(cracked({"layers": 2}, nominal_stress_range_mpa=range_mpa))["required_layers"] == layers


def test_a_geometry_factor_gives_the_published_layers_with_the_gusset():
    assert figures(cracked(geometry_factor=4.76 / 4.52))["required_layers"] == 51


def test_independent_response_and_thermal_intensity():
    response = cracked().response("crack")
    assert response.live_stress_factor == pytest.approx(0.1725, abs=5e-5)
    assert response.thermal_stress_mpa_per_c == pytest.approx(-2.036, abs=5e-4)
    found = figures(cracked(), site((10, 15, 365)))
    for key in ("thermal_delta_k", "daily_thermal_delta_k", "largest_thermal_delta_k"):
        assert found[key] == pytest.approx(5.33, abs=0.005)


def test_the_minimum_of_the_cycle_is_shared_and_locked_in_stress_is_not():
    response = cracked(stress_ratio=0.5, dead_stress_mpa=30).response("crack")
    assert response.bare_dead_stress_mpa == pytest.approx(130)
    assert response.dead_stress_mpa == pytest.approx(30 + 17.245, abs=1e-3)
    found = figures(cracked({"layers": 10}, dead_stress_mpa=200))
    assert found["threshold_delta_k"] == 2
    assert found["required_layers"] == math.ceil((26.187 / 2 - 1) / (4.7987 / 51))


def test_a_reversed_cycle_leaves_no_steady_stress():
    member = cracked({"layers": 10}, stress_ratio=-1)
    assert member.response("crack").dead_stress_mpa == 0
    assert figures(member)["threshold_delta_k"] == pytest.approx(11.4)


def test_the_threshold_is_the_one_that_growth_uses():
    ratios = np.linspace(-3, 1, 41)
    assert thresholds(ratios, 2.9) == pytest.approx([threshold_delta_k(ratio, 2.9) for ratio in ratios])


def test_each_thermal_cycle_has_its_own_ratio():
    # 6 °C is 3.2 MPa m^0.5: over the threshold in the cold, under it near bonding, and closed in the heat.
    found = figures(cracked(welded=False), site((6, 0, 100), (6, 17, 200), (6, 35, 65)))
    assert found["thermal_growth_cycles_per_year"] == 100
    assert found["thermal_threshold_delta_k"] == 2
    assert found["thermal_stress_ratio"] == pytest.approx((1.916 + 17 * 2.036) / (1.916 + 23 * 2.036), rel=1e-3)


def test_a_crack_that_stays_closed_does_not_grow():
    found = cracked(dead_stress_mpa=-200, welded=False).assess(site((30, 20, 1)), LiveExtremes(0, 50))
    assert all(check.passes for check in found.checks)
    assert found.checks[0].capacity is None


def test_a_weld_holds_the_crack_open_at_the_site_but_not_in_the_papers_figures():
    member = cracked(dead_stress_mpa=-200)
    found = figures(member, site((6, 0, 100), (6, 35, 65), (3, 20, 200)), LiveExtremes(0, 50))
    assert (found["threshold_delta_k"], found["site_threshold_delta_k"]) == (None, 2)
    assert (found["thermal_growth_cycles_per_year"], found["arrested_at_site"]) == (165, False)
    assert member.crack_path().held_open
    assert not cracked(welded=False).crack_path().held_open
    assert "crack.headline-held-open" in ids(cracked().assess(None, None).headline)


def test_cold_alone_lifts_the_live_cycle_over_the_threshold():
    found = figures(cracked(welded=False), site((0, 0, 1)))
    assert found["delta_k"] < found["threshold_delta_k"]
    assert found["shifted_delta_k"] == pytest.approx(found["delta_k"])
    assert found["shifted_threshold_delta_k"] == 2
    assert found["arrested_at_site"] is False


def grows_by_hand(layers, cycles, live, welded):
    ratio = 2 * layers * 0.434 * 100 * 220_000 / (110 * 9 * 205_000)
    coldest_c = min(mean_c - range_c / 2 for range_c, mean_c, _ in cycles)
    hottest_c = max(mean_c + range_c / 2 for range_c, mean_c, _ in cycles)
    extremes = [(0, coldest_c, 1), (0, 20, 1), (hottest_c - coldest_c, (hottest_c + coldest_c) / 2, 0)]
    for range_c, mean_c, _ in cycles + extremes:
        cold_mpa, hot_mpa = (ratio * 205_000 * 12e-6 * (20 - mean_c + half_c) for half_c in (range_c / 2, -range_c / 2))
        high_mpa = (100 / 9 + live.highest_mpa + cold_mpa) / (1 + ratio)
        low_mpa = (100 / 9 + live.lowest_mpa + hot_mpa) / (1 + ratio)
        if welded and 0.26187 * (high_mpa - low_mpa) > 2:
            return True
        if high_mpa > 0 and 0.26187 * (high_mpa - low_mpa) > max(6 * (0.9 - low_mpa / high_mpa), 2):
            return True
    return False


@pytest.mark.parametrize("seed", range(8))
def test_layers_at_the_site_agree_with_a_hand_calculation(seed):
    rng = np.random.default_rng(seed)
    cycles = [(rng.uniform(0, 2), rng.uniform(19, 21), 100) for _ in range(3)]
    welded = seed % 2 == 0
    live = LiveExtremes(-rng.uniform(0, 10), rng.uniform(10, 50))
    expected = next((layers for layers in range(201) if not grows_by_hand(layers, cycles, live, welded)), None)
    found = figures(cracked({"layers": 12}, welded=welded), site(*cycles), live)
    assert found["site_required_layers"] == expected
    assert found["arrested_at_site"] is not grows_by_hand(12, cycles, live, welded)


def test_outdoors_no_number_of_layers_arrests_the_published_crack():
    found = cracked().assess(site((8, 16, 365), (40, 16, 1)), None)
    assert {each.key: each.value for each in found.quantities}["site_required_layers"] is None
    assert "crack.no-arrest-at-site" in ids(found.warnings)


def test_more_layers_can_undo_the_arrest():
    found = cracked(nominal_stress_range_mpa=10, welded=False).assess(site((12, 16, 365)), None)
    assert values_of(found.warnings, "crack.too-many-layers") == {"layers": 51, "required": 0}


def test_loads_are_judged_without_a_climate():
    member = cracked({"layers": 10})
    found = figures(member, None, LiveExtremes(0, 150))
    assert found["live_delta_k"] == pytest.approx(1.5 * found["delta_k"])
    warnings = member.assess(None, LiveExtremes(0, 150)).warnings
    assert values_of(warnings, "crack.loads-exceed-design")["range_mpa"] == 150


def test_the_practical_limit_and_toughness():
    assert "crack.over-practical-limit" in ids(cracked().assess(None, None).warnings)
    found = cracked({"layers": 0}, nominal_stress_range_mpa=150, growth={"toughness": 40}).assess(None, None)
    _, limit, toughness = found.checks
    assert (limit.demand, limit.passes) == (77, False)
    assert (toughness.demand, toughness.passes) == (pytest.approx(26.187 * 1.5 / 0.9, rel=1e-4), False)


@pytest.mark.parametrize(
    ("sheets", "changes", "final_mm"),
    [
        ({}, {}, 50),
        ({"gap_mm": 30}, {}, 65),
        ({}, {"critical_half_length_mm": 35}, 35),
        ({"width_per_face_mm": 150}, {}, 71.25),
        ({"width_per_face_mm": 40}, {"crack_half_length_mm": 40}, 50),
    ],
)
def test_the_path_rises_to_the_first_limit(sheets, changes, final_mm):
    member = cracked(sheets, geometry_factor=1.1, **changes)
    path = member.crack_path()
    assert path.half_lengths_mm[[0, -1]].tolist() == [member.crack_half_length_mm, final_mm]
    assert (np.diff(path.half_lengths_mm) > 0).all()
    assert (np.diff(path.intensity_per_mpa) > 0).all()
    assert np.diff(path.half_lengths_mm)[0] < 0.02
    # Feddersen's secant formula, which Eq. 4 refines
    secant = np.sqrt(np.pi * path.half_lengths_mm / 1000 / np.cos(np.pi * path.half_lengths_mm / 150))
    assert path.intensity_per_mpa == pytest.approx(1.1 * secant, rel=0.03)


def test_the_taper_keeps_the_sheets_stiffness_and_relieves_their_end():
    plies = half_stack(cracked(taper={"steps": 17})).front
    assert sum(ply.stiffness_n for ply in plies) == pytest.approx(51 * 0.434 * 100 * 220_000)
    lengths_mm, counts = np.unique([ply.length_mm for ply in plies], return_counts=True)
    assert (lengths_mm[0], lengths_mm[-1], plies[0].length_mm, counts.tolist()) == (300, 530, 530, [3] * 17)
    tapered, square = figures(cracked()), figures(cracked(taper={"anchor_length_mm": 265, "length_mm": 0}))
    assert tapered["taper_peak_principal_mpa"] < 0.9 * tapered["square_end_principal_mpa"]
    assert square["taper_peak_principal_mpa"] == pytest.approx(tapered["square_end_principal_mpa"])


def test_long_sheets_reach_the_reduction_of_eq_1_and_short_ones_are_flagged():
    long = cracked(taper={"anchor_length_mm": 2000}, adhesive={"design_strength_mpa": 5})
    found = figures(long)
    expected = 1350 * 205 / (1350 * 205 + 2 * 220 * 100 * 51 * 0.434)
    assert [found["reduction_factor"], found["taper_reduction_factor"]] == pytest.approx([expected] * 2)
    assert not long.assess(None, None).checks[-1].passes
    assert "crack.sheets-too-short" not in ids(long.assess(None, None).warnings)
    short = cracked(taper={"anchor_length_mm": 50}).assess(None, None)
    assert "crack.sheets-too-short" in ids(short.warnings)
    assert any(check.key == "range.crack.shear-lag" and not check.passes for check in short.checks)


def test_the_cross_section_is_to_scale():
    outlines = cracked({"gap_mm": 30}).assess(None, None).cross_section
    strips = [outline.points_mm for outline in outlines if outline.material == "cfrp"]
    assert sum(polygon_section(points).axial_n for points in strips) == pytest.approx(2 * 100 * 51 * 0.434)
    assert {abs(x_mm) for points in strips for x_mm, _ in points} == {15, 65}


@pytest.mark.parametrize(
    ("sheets", "changes", "cause"),
    [
        ({}, {"crack_half_length_mm": 80}, "crack.too-long"),
        ({"width_per_face_mm": 200}, {}, "crack.sheets-too-wide"),
        ({"layer_thickness_mm": 0}, {}, "cfrp.layer_thickness_mm"),
        ({"gap_mm": 60}, {}, "crack.gap-too-wide"),
        ({"gap_mm": 0, "width_per_face_mm": 30}, {}, "crack.tips-uncovered"),
        ({}, {"critical_half_length_mm": 20}, "crack.critical-out-of-reach"),
        ({}, {"critical_half_length_mm": 80}, "crack.critical-out-of-reach"),
        ({}, {"stress_ratio": 1}, "stress_ratio"),
        ({}, {"taper": {"steps": 52}}, "crack.more-steps-than-layers"),
        ({}, {"taper": {"steps": 5, "length_mm": 0}}, "crack.no-room-for-steps"),
    ],
)
def test_impossible_input_is_refused_by_name(sheets, changes, cause):
    with pytest.raises(ValidationError) as caught:
        cracked(sheets, **changes)
    assert cause in causes(caught.value)


def test_the_example_survives_being_stored():
    text = released_text("crack")
    member = CrackedPlateMember.model_validate(tomllib.loads(text)["member"])
    assert CrackedPlateMember.model_validate(member.model_dump(mode="json", exclude_none=True)) == member


def test_the_reference_scenario(reference_scenarios):
    text = (reference_scenarios / "crack.toml").read_text(encoding="utf-8")
    assert CrackedPlateMember.model_validate(tomllib.loads(text)["member"]) == cracked()
