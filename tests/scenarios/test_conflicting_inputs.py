"""An OK never rests on the kinder of two inputs that disagree, nor on a favourable default that it does not list."""

import math

import pytest

import scenarios
from tests.facts import ids

PULSES = {"type": "pulses", "stress_in": "bare", "per_day": 100, "stress_range_mpa": 40}
PLAIN = {
    "required_life_years": 50,
    "member": {"type": "plain", "dead_stress_mpa": 50, "steel": {"yield_mpa": 235}},
    "detail": {"curve": "JSSC:G", "new_steel": True, "thickness_mm": 12},
    "loads": [PULSES],
}
SURVEY = {"type": "histogram", "stress_in": "bare", "ranges_mpa": [[40, 1]], "period_hours": 0.5}
PASSAGE = {"type": "history", "stress_in": "bare", "values": [0, 40, 0], "unit": "mpa", "per_day": 10}

PLY = {"name": "Sheet", "thickness_mm": 0.6, "modulus_mpa": 640_000}
TO_DESIGN = {
    "climate.site": "tokyo",
    "member": {
        "type": "axial",
        "bonding_temperature_c": 20,
        "steel": {"area_mm2": 2000, "yield_mpa": 235},
        "adhesive": {"glass_transition_c": 85},
    },
    "bond": {"epoxy": "toughened", "exposure": "dry", "flaw_mm": 5},
    "design": {"width_mm": 200, "length_mm": 300, "covered_mm": 200, "plies": [PLY]},
}


def years_at(range_mpa):
    """The life of class G, which endures two million cycles of 50 MPa, at 100 cycles a day."""
    return 2e6 * (50 / range_mpa) ** 3 / 36_500


def verdict(values):
    return scenarios.preview(scenarios.from_dict(PLAIN).with_values(values)).verdict


def drawn(key, mean):
    return {"uncertainty": {key: {"distribution": "lognormal", "mean": mean, "cov": 0.1}}, "monte_carlo.lives": 16}


def test_a_base_life_does_not_hide_the_shorter_life_of_the_loads():
    found = verdict({"loads.0.stress_range_mpa": 80, "superposition.base_life_years": 200})
    assert (found.status, found.open_questions) == ("open", ["hand-values"])
    assert found.design_life_years == pytest.approx(200)
    assert found.cautious.design_life_years == pytest.approx(years_at(80))


def test_a_base_life_is_not_questioned_if_the_loads_last_too():
    assert verdict({"superposition.base_life_years": 200}).status == "ok"


def test_a_value_does_not_hide_the_worse_distribution_that_it_is_drawn_from():
    found = verdict(drawn("loads.0.scale", 2))
    assert (found.status, found.open_questions) == ("open", ["uncertain-inputs"])
    assert found.design_life_years == pytest.approx(years_at(40))
    assert found.cautious.design_life_years == pytest.approx(years_at(40 * 2 / math.sqrt(1.01)))


@pytest.mark.parametrize("mean", [0.5, 1])
def test_a_distribution_that_agrees_or_is_kinder_leaves_the_verdict_alone(mean):
    found = verdict(drawn("loads.0.scale", mean))
    assert found.status == "ok"
    assert found.cautious.design_life_years == pytest.approx(years_at(40))


def test_a_kinder_distribution_does_not_hide_another_question():
    found = verdict(drawn("loads.0.scale", 0.5) | {"detail.thickness_mm": None, "required_life_years": 100})
    assert (found.status, found.open_questions) == ("open", ["size-effect"])


def test_restrained_steel_is_not_ok_on_a_table_of_ranges():
    """Sapporo's cold makes the same member yield, but its ranges centred on 20 °C do not."""
    restrained = {"member.thermal_stress_mpa_per_c": -2.4, "member.dead_stress_mpa": 110}
    by_ranges = verdict(restrained | {"climate.ranges_c": [[8, 365], [50, 1]]})
    assert (by_ranges.status, by_ranges.open_questions) == ("open", ["short-weather"])
    assert verdict(restrained | {"climate.site": "sapporo"}).status == "not-ok"


@pytest.mark.parametrize(
    ("name", "favourable", "settled"),
    [
        ("loads-together", {"loads": [PULSES, PULSES]}, {"loads": [PULSES]}),
        ("live-compression", {"member.dead_stress_mpa": -200}, {"loads": [PASSAGE | {"values": [0, -40, 0]}]}),
        ("heavier-on-steel", {"loads": [SURVEY]}, {"loads.0.includes_heaviest": True}),
        ("heavier-on-steel", {"loads.0.includes_heaviest": False}, {"loads.0.includes_heaviest": True}),
        ("gated-cycles", {"loads": [PASSAGE | {"gate_mpa": 30}]}, {"loads.0.gate_mpa": 0}),
        ("uncertainty", drawn("loads.0.scale", 1), {"uncertainty": {}}),
    ],
)
def test_what_the_loads_leave_out_is_listed(name, favourable, settled):
    assert f"omitted.{name}" in ids(verdict(favourable).not_assessed)
    assert f"omitted.{name}" not in ids(verdict(favourable | settled).not_assessed)


@pytest.mark.parametrize(
    ("example", "values", "names"),
    [
        ("old-girder", {"member.steel.web_loss": 0.6, "loads": [PULSES]}, ["shear", "further-corrosion"]),
        ("crack", {"detail.partial_factor": 1.35}, ["crack-factor"]),
        ("strut", {"member.load_kn": None}, ["live-compression"]),
    ],
)
def test_what_a_member_leaves_out_is_listed(example, values, names):
    listed = ids(scenarios.preview(scenarios.load_example(example, values)).verdict.not_assessed)
    assert {f"omitted.{name}" for name in names} <= set(listed)


@pytest.mark.parametrize(
    ("values", "peak_mpa"),
    [
        ({"member.dead_stress_mpa": 30, "member.added_dead_stress_mpa": 190}, 30 + 190 + 40),
        ({"member.dead_stress_mpa": 150, "member.steel.area_beyond_plate_mm2": 1500}, (150 + 40) * 2000 / 1500),
    ],
)
def test_a_tie_that_yields_as_it_stands_is_not_ok_without_a_repair(values, peak_mpa):
    result = scenarios.preview(scenarios.from_dict(PLAIN).with_values(TO_DESIGN | values))
    assert result.verdict.status == "not-ok"
    assert [check.demand for check in result.checks if not check.passes] == [pytest.approx(peak_mpa)]


def test_a_tie_as_it_stands_lists_the_permanent_load_that_was_left_out():
    assert "omitted.permanent-load" in ids(verdict(TO_DESIGN).not_assessed)


def test_a_design_advises_no_bonding_temperature_outside_its_own_range():
    """Warm bonding suits the bond best, but the cold then compresses the plate beyond its cautious strength."""
    values = TO_DESIGN | {"loads.0.stress_range_mpa": 58, "design.length_mm": 500, "design.plies.0.thickness_mm": 0.2}
    result = scenarios.run(scenarios.from_dict(PLAIN).with_values(values), workers=1)
    _, hottest_c = result.design.bonding_range_c
    as_written = {key: value for key, value in values.items() if not key.startswith("design")} | result.design.values
    by_hand = scenarios.preview(scenarios.from_dict(PLAIN).with_values(as_written))
    assert by_hand.bond.best_bonding_temperature_c > hottest_c
    assert result.bond.best_bonding_temperature_c is None
