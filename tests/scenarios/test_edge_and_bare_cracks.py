"""Cracks at an edge, and cracked plates that have no CFRP."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate

import reports
import scenarios
from tests.facts import ids, refused, values_of

FAULTS = Path(__file__).with_name("faults") / "members"
SHEETS = {"layers": 10, "layer_thickness_mm": 0.434, "modulus_mpa": 220_000, "width_per_face_mm": 80}
PER_DAY = 100
EDGE = {
    "member": {
        "type": "cracked-plate",
        "crack": "edge",
        "crack_length_mm": 20,
        "nominal_stress_range_mpa": 40,
        "stress_ratio": 0,
        "steel": {"width_mm": 200, "thickness_mm": 12},
    },
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": PER_DAY, "stress_range_mpa": 40}],
}


def edge(changes=None):
    return scenarios.from_dict(EDGE).with_values(changes or {})


def life(scenario):
    return scenarios.preview(scenario).steel.with_thermal.years


def test_a_bare_edge_crack_matches_an_independent_integration():
    result = scenarios.preview(edge({"member.critical_length_mm": 120}))
    assert result.member.delta_k == pytest.approx(11.87, abs=0.005)
    assert result.steel.with_thermal.years * 365 * PER_DAY == pytest.approx(626_500, rel=2e-3)
    assert result.member.final_length_mm == 120
    assert "life.fast-growth" not in ids(result.warnings)


def test_a_bare_plate_needs_no_climate_and_asks_nothing_of_a_bond(tmp_path):
    answers = {"required_life_years": 5, "member.steel.yield_mpa": 355, "member.growth.toughness": 100}
    result = scenarios.run(edge(answers | {"monte_carlo": {"lives": 2, "years": 5}}))
    assert result.verdict.status == "ok"
    assert result.bond is None
    assert not result.is_repaired
    assert "crack.no-temperature" not in ids(result.warnings)
    reports.write(result, tmp_path)
    assert "Repaired" not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_sheets_of_no_layers_give_the_bare_life_at_any_width():
    def years_per_mm(half_length_mm):
        cracked = 2 * half_length_mm / 280
        width_factor = (1 - 0.025 * cracked**2 + 0.06 * cracked**4) / math.sqrt(math.cos(math.pi * cracked / 2))
        delta_k = 27 * width_factor * math.sqrt(math.pi * half_length_mm / 1000)
        return 1e-3 / (2.7e-11 * (delta_k**2.75 - 2**2.75)) / (1200 * 365)

    expected_years, _ = integrate.quad(years_per_mm, 15, 0.95 * 140)
    scenario = scenarios.load(FAULTS / "bare_crack.toml")
    lives = {life(scenario.with_values({"member.cfrp.width_per_face_mm": width})) for width in (40, 220)}
    assert len(lives) == 1
    assert lives.pop() == pytest.approx(expected_years, rel=5e-3)


def test_sheets_on_an_edge_crack_share_the_load_with_the_net_width():
    result = scenarios.run(edge({"member.cfrp": SHEETS, "climate.site": "tokyo"}))
    ratio = 2 * 10 * 0.434 * 80 * 220_000 / (result.scenario["member"]["steel"]["modulus_mpa"] * (200 - 20) * 12)
    assert result.member.live_stress_factor == pytest.approx(1 / (1 + ratio))
    assert result.member.delta_k == pytest.approx(11.87 / (1 + ratio), rel=5e-4)
    assert result.member.final_length_mm == 80
    corners = np.concatenate([part.points_mm for part in result.member_sheet.cross_section if part.material == "cfrp"])
    assert (corners[:, 0].min(), corners[:, 0].max()) == (-100, -20)


@pytest.mark.parametrize("layers", [0, 10, 200])
def test_a_longer_edge_crack_never_has_a_lower_stress_intensity(layers):
    sheets = SHEETS | {"layers": layers, "width_per_face_mm": 200}
    intensities = []
    for length_mm in np.linspace(1, 119, 40):
        member = edge({"member.cfrp": sheets, "member.crack_length_mm": length_mm}).member
        intensities.append(member.response("crack").live_stress_factor * member.crack_path().intensity_per_mpa[0])
    assert (np.diff(intensities) > 0).all()


def test_the_net_section_of_an_edge_crack_yields_in_tension_and_bending():
    result = scenarios.preview(edge({"member.steel.yield_mpa": 235}))
    length_mm = values_of(result.warnings, "crack.yields-first")["size_mm"]
    # The plastic moment that the force leaves in the net section is used up by its eccentricity of half the crack.
    force = 40 * 200
    net_mm = 200 - length_mm
    assert force * length_mm / 2 == pytest.approx(235 * net_mm**2 / 4 * (1 - (force / (235 * net_mm)) ** 2), rel=1e-3)
    assert result.verdict.status == "not-ok"
    shorter = scenarios.preview(edge({"member.steel.yield_mpa": 235, "member.critical_length_mm": length_mm}))
    assert "crack.yields-first" not in ids(shorter.warnings)


def test_a_life_spent_at_a_high_range_of_k_is_warned_of():
    warnings = scenarios.preview(edge({"loads.0.stress_range_mpa": 120})).warnings
    assert values_of(warnings, "life.fast-growth")["share"] == pytest.approx(1)
    warnings = scenarios.preview(edge({"loads.0.stress_range_mpa": 80})).warnings
    assert 0.1 < values_of(warnings, "life.fast-growth")["share"] < 0.6


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"member.crack_length_mm": 120}, "crack.edge-too-long"),
        ({"member.critical_length_mm": 121}, "crack.edge-critical-out-of-reach"),
        ({"member.critical_length_mm": 15}, "crack.edge-critical-out-of-reach"),
        ({"member.critical_half_length_mm": 50}, "crack.edge-takes-lengths"),
        ({"member.crack": "central"}, "crack.central-takes-half-lengths"),
        ({"member.cfrp": SHEETS | {"gap_mm": 10}}, "crack.edge-has-no-gap"),
        ({"member.cfrp": SHEETS | {"width_per_face_mm": 20}}, "crack.tip-uncovered"),
    ],
)
def test_a_crack_that_the_formula_does_not_cover_is_refused(changes, cause):
    with refused(cause):
        edge(changes)
