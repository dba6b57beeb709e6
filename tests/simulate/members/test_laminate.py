import tomllib

import numpy as np
import pytest
from pydantic import ValidationError

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.sections import Part, polygon_section, rectangle, transformed_section
from simulate.bond.mechanics.multilayer import solve
from simulate.members.axial import AxialMember
from simulate.members.laminate import LaminateMember
from simulate.members.laminate.mechanics.plates import stack_of, steady_action
from tests.facts import ids
from tests.released import released_text
from tests.simulate.members.refusals import causes

SITE = Exposure(cold_c=-15, hot_c=45, mean_daily_range_c=12)


def plates(*pairs):
    return [{"material": material, "thickness_mm": thickness_mm} for material, thickness_mm in pairs]


CC = plates(("cfrp", 1), ("cfrp", 1))
CA = plates(("cfrp", 1), ("aluminium", 2))
ACA = plates(("aluminium", 1), ("cfrp", 1), ("aluminium", 1))


def laminate(layers=CA, **changes):
    table = {
        "type": "laminate",
        "width_mm": 50,
        "bonded_length_mm": 200,
        "temperature_change_c": 20,
        "layers": layers,
        "steel": {"thickness_mm": 4.5, "expansion_per_c": 11.7e-6},
        "cfrp": {"modulus_mpa": 140_000, "expansion_per_c": 0.7e-6},
        "aluminium": {"expansion_per_c": 22.7e-6},
        "adhesive": {"thickness_mm": 0.3, "modulus_mpa": 2500, "shear_modulus_mpa": 919},
    }
    return LaminateMember.model_validate(table | changes)


def figures(member, exposure=None, live=None):
    return {quantity.key: quantity.value for quantity in member.assess(exposure, live).quantities}


@pytest.mark.parametrize(
    ("layers", "free_mpa", "bonded_mpa", "shears_mpa"),
    [(CC, 13.28, -20.85, [3.02]), (CA, -6.88, 2.83, [2.82, 4.72]), (ACA, 0, 0, [1.52, 4.25, 3.91])],
)
def test_independent_values_of_the_three_specimens(layers, free_mpa, bonded_mpa, shears_mpa):
    found = figures(laminate(layers))
    for method in ("steel", "multilayer"):
        faces_mpa = [found[f"{method}_free_face_mpa"], found[f"{method}_bonded_face_mpa"]]
        assert faces_mpa == pytest.approx([free_mpa, bonded_mpa], rel=0.005, abs=1e-5)
    # The second line of the plain stack has a low peak away from its end. The independent 0.44 MPa is
    # 7 % under the converged finite elements in test_multilayer.py, which hold that line instead.
    assert found["adhesive_peak_shear_mpa"][: len(shears_mpa)] == pytest.approx(shears_mpa, rel=0.05)


def test_published_sizing_turns_100_mm2_of_cfrp_into_50_and_100_of_aluminium():
    found = figures(laminate(CC))
    assert found["compensated_cfrp_area_mm2"] == pytest.approx(50)
    assert found["compensated_aluminium_area_mm2"] == pytest.approx(100)
    assert figures(laminate(CA))["laminate_expansion_per_c"] == pytest.approx(11.7e-6)


def test_a_symmetric_cfrp_laminate_is_the_axial_member():
    member = laminate(CC, both_faces=True, dead_stress_mpa=40, bonding_temperature_c=12)
    axial = AxialMember(
        type="axial",
        dead_stress_mpa=40,
        bonding_temperature_c=12,
        steel={"area_mm2": 225, "expansion_per_c": 11.7e-6},
        cfrp={"area_mm2": 200, "modulus_mpa": 140_000, "expansion_per_c": 0.7e-6},
    )
    for location in member.locations:
        ours, expected = (vars(each) | {"span": 0} for each in (member.response(location), axial.response("steel")))
        assert ours == pytest.approx(expected, rel=1e-12)


def test_live_factors_agree_with_a_transformed_section():
    layers = [{"material": "cfrp", "thickness_mm": 2, "width_mm": 30}]
    section = transformed_section(
        [Part("steel", rectangle(50, 4.5, -2.25), 200_000), Part("cfrp", rectangle(30, 2, 2.55), 140_000)]
    )
    for location, y_mm in (("bonded-face", 2.25), ("free-face", -2.25)):
        axial = 200_000 * section.strain(225, (0, 0), (0, y_mm))
        bending = 200_000 * 50 * 4.5**2 / 6 * (y_mm - section.centroid_y_mm) / section.rigidity_nmm2
        assert laminate(layers).response(location).live_stress_factor == pytest.approx(axial)
        bent = laminate(layers, live_stress="bending").response(location)
        assert bent.live_stress_factor == pytest.approx(bending)


def test_one_sided_plates_raise_the_free_face_and_say_so():
    assert laminate(CC).response("free-face").live_stress_factor > 1
    assert "laminate.free-face-raised" in ids(laminate(CC).assess(None, None).warnings)
    assert laminate(CC, both_faces=True).assess(None, None).warnings == []


def test_steady_load_is_shared_and_dead_stress_is_not():
    member = laminate(CC, both_faces=True, dead_stress_mpa=30, axial_force_kn=22.5, temperature_change_c=0)
    response = member.response("free-face")
    shared_mpa = 100 / (1 + 200 * 140 / (225 * 200))
    assert response.bare_dead_stress_mpa == pytest.approx(130)
    assert response.dead_stress_mpa == pytest.approx(30 + shared_mpa)
    found = figures(member)
    assert found["steel_free_face_mpa"] == pytest.approx(shared_mpa)
    assert found["steel_peak_stress_mpa"] == pytest.approx(130)  # at the end of the plates
    bent = laminate(moment_knm=0.016875)
    assert bent.response("bonded-face").bare_dead_stress_mpa == pytest.approx(100)
    assert bent.response("free-face").bare_dead_stress_mpa == pytest.approx(-100)


def test_the_sites_extremes_replace_the_given_change():
    found, at_20 = figures(laminate(), SITE), figures(laminate())
    assert found["temperature_change_c"] == -35
    assert found["steel_free_face_mpa"] == pytest.approx(at_20["steel_free_face_mpa"] * -35 / 20)
    assert found["hot_bonded_face_mpa"] == pytest.approx(at_20["steel_bonded_face_mpa"] * 25 / 20)
    assert found["adhesive_peak_shear_mpa"] == pytest.approx(np.array(at_20["adhesive_peak_shear_mpa"]) * 35 / 20)
    assert "laminate.no-temperature" in ids(laminate(temperature_change_c=None).assess(None, None).warnings)


def test_checks_include_the_live_load():
    member = laminate(
        ACA,
        both_faces=True,
        steel={"thickness_mm": 4.5, "yield_mpa": 235},
        aluminium={"yield_mpa": 80},
        adhesive={"design_strength_mpa": 10},
    )
    assert [check.passes for check in member.assess(SITE, None).checks] == [True] * 3
    assert [check.passes for check in member.assess(SITE, LiveExtremes(0, 300)).checks] == [False] * 3


@pytest.mark.parametrize("seed", range(5))
def test_the_compensated_stack_is_as_stiff_and_leaves_no_thermal_stress(seed):
    rng = np.random.default_rng(seed)
    layer = {"material": "cfrp", "thickness_mm": rng.uniform(0.5, 3), "width_mm": rng.uniform(20, 50), "count": 2}
    plain = laminate(
        [layer],
        back_layers=plates(("cfrp", 1)) if seed % 2 else [],
        step_mm=10,
        cfrp={"modulus_mpa": rng.uniform(1e5, 4e5), "expansion_per_c": rng.uniform(-1e-6, 2e-6)},
        aluminium={"expansion_per_c": rng.uniform(21e-6, 24e-6)},
    )
    _, compensated = plain.alternative()
    _, plain_again = compensated.alternative()
    assert [ply.length_mm for ply in stack_of(compensated).front] == [200, 190, 180]
    for member in (compensated, plain_again):
        assert figures(member)["stiffness_ratio"] == pytest.approx(figures(plain)["stiffness_ratio"])
    for location in plain.locations:
        assert compensated.response(location).thermal_stress_mpa_per_c == pytest.approx(0, abs=1e-12)
    assert set(plain_again.materials) == {"cfrp"}


def test_the_comparison_shows_what_the_glue_lines_pay():
    found = figures(laminate(CC))
    assert found["alternative_thicknesses_mm"] == pytest.approx([1, 1, 1])
    assert found["alternative_peak_shear_mpa"] == pytest.approx([1.52, 4.25, 3.91], rel=0.05)
    assert figures(laminate(CA))["alternative_free_face_mpa"] == pytest.approx(13.28, rel=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {"cfrp": {"modulus_mpa": 140_000, "expansion_per_c": 13e-6}, "layers": CC},
        {"cfrp": None, "layers": plates(("aluminium", 2))},
        {"layers": [{"material": "other", "thickness_mm": 2, "modulus_mpa": 40_000, "expansion_per_c": 8e-6}]},
        {"layers": plates(("cfrp", 0.01))},
    ],
)
def test_says_when_there_is_nothing_to_compare_with(changes):
    member = laminate(**changes)
    assert member.alternative() is None
    assert "laminate.not-compared" in ids(member.assess(None, None).assumptions)


def test_steps_relieve_the_first_glue_line_and_short_plates_are_flagged():
    square, stepped = (figures(laminate(CC, step_mm=step))["adhesive_peak_shear_mpa"] for step in (0, 30))
    assert stepped[0] < square[0]
    assert "laminate.plates-too-short" in ids(laminate(CC, bonded_length_mm=20).assess(None, None).warnings)
    assert "laminate.plates-too-short" not in ids(laminate(ACA).assess(None, None).warnings)


def test_gauge_readings_by_hand():
    rows = [
        {"layer": 0, "positions_mm": [80, 90], "readings_microstrain": [200, 220], "free_microstrain": 234},
        {"layer": 2, "positions_mm": [80, 90], "readings_microstrain": [254, 354], "free_microstrain": 454},
        {"layer": 1, "positions_mm": [0, 50], "readings_microstrain": [214, 214], "free_microstrain": 14},
    ]
    found = figures(laminate(gauges=rows))
    assert found["gauge_row_1_stress_mpa"] == pytest.approx([-6.8, -2.8])
    assert found["gauge_row_1_shear_mpa"] == pytest.approx([-4.5 * 4 / 10])
    assert found["gauge_row_2_shear_mpa"] == pytest.approx([2 * 7 / 10])
    assert found["gauge_row_3_stress_mpa"] == pytest.approx([28, 28])
    assert "gauge_row_3_shear_mpa" not in found


@pytest.mark.parametrize(("layer", "line", "both"), [(0, 0, False), (0, 0, True), (2, 1, False), (4, 3, True)])
def test_gauges_that_read_the_solution_give_back_its_shear(layer, line, both):
    member = laminate(both_faces=both)
    stack = stack_of(member)
    (profile,) = solve(stack, [steady_action(member, 20)])
    near = slice(-24, -22)
    readings = profile.parts.centre_mpa[layer, near] / stack.moduli_mpa[layer] * 1e6 + 100
    row = {
        "layer": layer,
        "positions_mm": profile.x_mm[near].tolist(),
        "readings_microstrain": readings.tolist(),
        "free_microstrain": 100,
    }
    found = figures(laminate(both_faces=both, gauges=[row]))
    assert found["gauge_row_1_shear_mpa"] == pytest.approx([profile.shear_mpa[line, near].mean()], rel=0.01)


def test_figures_are_to_scale_and_small_even_for_51_layers_on_20_m():
    layers = [{"material": "cfrp", "thickness_mm": 0.4, "width_mm": 40, "count": 51}]
    member = laminate(layers, back_layers=CA, bonded_length_mm=20_000, step_mm=5)
    found = member.assess(SITE, LiveExtremes(-10, 60))
    areas_mm2 = dict.fromkeys(("steel", "cfrp", "aluminium", "adhesive"), 0)
    for outline in found.cross_section:
        areas_mm2[outline.material] += polygon_section(outline.points_mm).axial_n
    assert areas_mm2 == pytest.approx({"steel": 225, "cfrp": 866, "aluminium": 100, "adhesive": 642})
    heights_mm = [y_mm for outline in found.cross_section for _, y_mm in outline.points_mm]
    assert (min(heights_mm), max(heights_mm)) == pytest.approx((-5.85, 37.95))
    for chart in found.charts:
        assert np.isfinite(chart.data[["x", "y"]].to_numpy()).all()
        assert chart.data.groupby("series").size().max() <= 120


GAUGE = {"layer": 0, "positions_mm": [0], "readings_microstrain": [1], "free_microstrain": 0}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"layers": []}, "layers"),
        ({"layers": plates(("cfrp", 0))}, "layers.0.thickness_mm"),
        ({"steel": {"thickness_mm": 0}}, "steel.thickness_mm"),
        ({"layers": [CC[0] | {"width_mm": 60}]}, "laminate.plate-too-wide"),
        ({"back_layers": [CC[0] | {"length_mm": 100}, CC[0] | {"length_mm": 120}]}, "laminate.plate-overhangs"),
        ({"step_mm": 100}, "laminate.no-length-left"),
        ({"step_mm": 5, "layers": CC[:1]}, "laminate.step-does-nothing"),
        ({"layers": [CC[0] | {"length_mm": 100}]}, "laminate.plates-all-shorter"),
        ({"layers": [CC[0] | {"count": 40}] * 2}, "laminate.too-many-plates"),
        ({"layers": plates(("other", 1))}, "laminate.other-needs-properties"),
        ({"layers": [CC[0] | {"modulus_mpa": 200_000}]}, "laminate.properties-twice"),
        ({"cfrp": None}, "laminate.no-cfrp-modulus"),
        ({"both_faces": True, "back_layers": CC}, "laminate.back-face-twice"),
        ({"axial_force_kn": 20_000}, "laminate.steady-load-too-large"),
        ({"gauges": [GAUGE | {"layer": 3}]}, "laminate.no-such-layer"),
        ({"gauges": [GAUGE | {"positions_mm": [150]}]}, "laminate.gauge-past-the-end"),
        ({"gauges": [GAUGE | {"positions_mm": [0, 5]}]}, "laminate.readings-do-not-match"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, cause):
    with pytest.raises(ValidationError) as caught:
        laminate(**changes)
    assert cause in causes(caught.value)


def test_the_example_and_its_alternative_survive_being_stored():
    text = released_text("laminate")
    member = LaminateMember.model_validate(tomllib.loads(text)["member"])
    for each in (member, member.alternative()[1], laminate(gauges=[GAUGE])):
        assert LaminateMember.model_validate(each.model_dump(mode="json", exclude_none=True)) == each


def test_the_reference_scenario(reference_scenarios):
    text = (reference_scenarios / "laminate.toml").read_text(encoding="utf-8")
    found = figures(LaminateMember.model_validate(tomllib.loads(text)["member"]))
    assert found["steel_free_face_mpa"] == pytest.approx(-6.88, rel=0.005)


def test_a_refusal_names_the_layer_at_fault():
    with pytest.raises(ValidationError) as caught:
        laminate(back_layers=[CC[0] | {"length_mm": 100}, CC[0] | {"length_mm": 120}])
    (fault,) = caught.value.errors()
    assert fault["ctx"]["error"].cause.values == {"key": "back_layers.1.length_mm", "most_mm": 100}
