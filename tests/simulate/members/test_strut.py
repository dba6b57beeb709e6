import math
import tomllib

import numpy as np
import pytest
from pydantic import ValidationError

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.members.strut import StrutMember
from tests.facts import ids, values_of
from tests.released import released_text
from tests.simulate.members.refusals import causes

SITE = Exposure(cold_c=-5, hot_c=50, mean_daily_range_c=10)
STEEL = {"modulus_mpa": 205_000, "yield_mpa": 318}
SPECIMEN = {
    "type": "strut",
    "effective_length_mm": 800,
    "rigidity_knm2": 18.2,
    "steel": STEEL | {"area_mm2": 389.2, "rigidity_knm2": 7.37},
    "cfrp": {"area_mm2": 200, "modulus_mpa": 295_700},
}
BY_SIZES = {
    "type": "strut",
    "effective_length_mm": 1200,
    "steel": STEEL | {"leg_mm": 50, "thickness_mm": 4},
    "cfrp": {"width_mm": 25, "ply_thickness_mm": 2, "plies": 2, "modulus_mpa": 295_700},
}


def strut(base, **changes):
    tables = {key: base.get(key, {}) | value for key, value in changes.items() if isinstance(value, dict)}
    return StrutMember.model_validate(base | changes | tables)


def figures(member, exposure=None, live=None):
    return {each.key: each.value for each in member.assess(exposure, live).quantities}


# Tamai and others, Tables 2 and 3: length, then slenderness, strength and test over formula for the
# strengthened and the bare angle
PUBLISHED = [
    (800, 53, 452, 1.12, 83, 235, 1.05),
    (1000, 66, 394, 1.03, 104, 187, 1.10),
    (1170, 77, 335, 1.00, 122, 137, 0.85),
    (1300, 86, 273, 1.19, 135, 111, 0.91),
    (1500, 99, 205, 1.07, 156, 83, 1.05),
    (1600, 106, 180, 1.11, 166, 73, 1.08),
]


@pytest.mark.parametrize("row", PUBLISHED)
def test_published_strengths(row):
    member = strut(SPECIMEN, effective_length_mm=row[0])
    found = figures(member)
    keys = ("slenderness", "strength_mpa", "bare_slenderness", "bare_strength_mpa")
    assert [found[key] for key in keys] == pytest.approx([*row[1:3], *row[4:6]], abs=0.6)
    keys = ("equivalent_yield_mpa", "limit_slenderness", "bare_limit_slenderness")
    assert [round(found[key]) for key in keys] == [554, 78, 103]
    assert not member.assess(None, None).warnings


@pytest.mark.parametrize(("state", "column"), [("strengthened", 3), ("bare", 6)])
def test_chart_shows_the_published_tests_against_the_curve(state, column):
    (chart,) = strut(SPECIMEN).assess(None, None).charts
    series = dict(list(chart.data.groupby("series")))
    tests, curve = series[f"Published tests, {state}"], series["Strut curve"]
    ratios = tests.y.to_numpy() / np.interp(tests.x, curve.x, curve.y)
    assert ratios == pytest.approx([row[column] for row in PUBLISHED], abs=0.01)
    assert f"strut.{state}-tests" in ids(chart.markers)


def test_reference_scenario_is_the_specimen(reference_scenarios):
    table = tomllib.loads((reference_scenarios / "strut.toml").read_text(encoding="utf-8"))["member"]
    assert StrutMember.model_validate(table) == strut(SPECIMEN)


def test_long_strut_has_eulers_load_and_the_aij_allowable_stress():
    found = figures(strut(SPECIMEN, effective_length_mm=2000))
    assert found["capacity_kn"] == pytest.approx(math.pi**2 * 18.2 / 2**2)
    assert found["capacity_ratio"] == pytest.approx(18.2 / 7.37)
    allowable_mpa = 0.277 * 318 / (found["bare_slenderness"] / found["bare_limit_slenderness"]) ** 2
    assert found["bare_allowable_load_kn"] == pytest.approx(allowable_mpa * 0.3892, rel=5e-4)


def test_safety_factor_of_a_stocky_strut_and_short_term_load():
    long_term = figures(strut(SPECIMEN))
    assert long_term["safety_factor"] == pytest.approx(1.5 + 2 / 3 * (53 / 78) ** 2, rel=1e-3)
    short_term = figures(strut(SPECIMEN, load_duration="short-term"))
    assert short_term["allowable_load_kn"] == pytest.approx(1.5 * long_term["allowable_load_kn"])
    assert short_term["capacity_kn"] == long_term["capacity_kn"]


def test_rolled_angle_has_its_tabulated_properties():
    """JIS G 3192, L-50x50x4."""
    found = figures(strut(BY_SIZES, steel={"root_radius_mm": 6.5, "toe_radius_mm": 3}))
    assert found["steel_area_mm2"] == pytest.approx(389.2, abs=0.05)
    assert found["bare_radius_of_gyration_mm"] == pytest.approx(9.83, abs=0.01)
    assert figures(strut(BY_SIZES))["bare_rigidity_knm2"] == pytest.approx(7.69, abs=0.005)


def grid(member):
    """The section as small squares: x, y, stiffness, and whether each is CFRP."""
    step, steel, cfrp, glue = 0.25, member.steel, member.cfrp, member.adhesive.thickness_mm
    x, y = np.meshgrid(*[np.arange(-20 + step / 2, 100, step)] * 2)
    is_steel, is_cfrp = np.zeros_like(x, bool), np.zeros_like(x, bool)
    for along, through, leg in ((x, y, steel.leg_mm), (y, x, steel.other_leg_mm or steel.leg_mm)):
        is_steel |= (along > 0) & (along < leg) & (through > 0) & (through < steel.thickness_mm)
        start = (leg - cfrp.width_mm) / 2 if cfrp.heel_distance_mm is None else cfrp.heel_distance_mm
        ply, depth = np.divmod(-through, glue + cfrp.ply_thickness_mm)
        is_cfrp |= (along > start) & (along < start + cfrp.width_mm) & (ply >= 0) & (ply < cfrp.plies) & (depth > glue)
    used = is_steel | is_cfrp
    return x[used], y[used], step**2 * np.where(is_cfrp, cfrp.modulus_mpa, 205e3)[used], is_cfrp[used]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"cfrp": {"heel_distance_mm": 0}, "adhesive": {"thickness_mm": 1.25}},
        {"cfrp": {"width_mm": 50, "plies": 4}},
        {"steel": {"leg_mm": 90, "other_leg_mm": 60, "thickness_mm": 7}, "cfrp": {"width_mm": 50}},
    ],
)
def test_rigidity_and_bowing_against_a_grid(changes):
    member = strut(BY_SIZES, **changes)
    found, (x, y, stiffness, is_cfrp) = figures(member, SITE), grid(member)
    spread = np.cov(x, y, aweights=stiffness, bias=True) * stiffness.sum()
    assert found["rigidity_knm2"] == pytest.approx(np.linalg.eigvalsh(spread)[0] / 1e9, rel=1e-3)
    assert found["stiffness_ratio"] == pytest.approx(stiffness[is_cfrp].sum() / stiffness[~is_cfrp].sum())
    # The plane of least strain energy, 30 degrees above the bonding temperature
    free = np.where(is_cfrp, 0, 30 * 12e-6)
    basis, weight = np.column_stack([np.ones_like(x), x, y]), np.sqrt(stiffness)
    plane = np.linalg.lstsq(basis * weight[:, None], free * weight)[0]
    assert found["thermal_bow_mm"] == pytest.approx(np.hypot(*plane[1:]) * 1200**2 / 8, rel=1e-3)
    stress_mpa = 205e3 * (basis @ plane - free)[~is_cfrp]
    assert found["pinned_thermal_stress_mpa"] == pytest.approx(stress_mpa.min(), rel=0.01)


def test_response_and_thermal_stress():
    member = strut(SPECIMEN, dead_load_kn=38.92)
    response, found = member.response("steel"), figures(member, SITE)
    mpa_per_c = -12e-6 / (1 / (205e3 * 389.2) + 1 / (295_700 * 200)) / 389.2
    assert (response.live_stress_factor, response.dead_stress_mpa) == pytest.approx((1, -100))
    assert response.thermal_stress_mpa_per_c == pytest.approx(mpa_per_c)
    assert found["hot_thermal_stress_mpa"] == pytest.approx(30 * mpa_per_c)
    assert found["cold_thermal_stress_mpa"] == pytest.approx(-25 * mpa_per_c)
    weaker = figures(strut(SPECIMEN, dead_load_kn=38.92, steel={"yield_mpa": 318 + 30 * mpa_per_c}))
    assert found["thermal_allowable_load_kn"] == pytest.approx(weaker["allowable_load_kn"])


@pytest.mark.parametrize("load_kn", [40, 55, 70])
def test_required_plies_are_the_fewest_that_pass(load_kn):
    def passes(plies):
        member = strut(BY_SIZES, load_kn=load_kn, cfrp={"width_mm": 50, "plies": plies})
        return member.assess(None, None).checks[0].passes

    needed = figures(strut(BY_SIZES, load_kn=load_kn, cfrp={"width_mm": 50}))["required_plies"]
    assert needed == next(plies for plies in range(1, 20) if passes(plies))


def test_no_plies_or_none_enough():
    assert figures(strut(BY_SIZES, load_kn=10))["required_plies"] == 0
    found = figures(strut(BY_SIZES, load_kn=45))
    assert found["required_plies_unfactored"] == 0 < found["required_plies"]
    hopeless = strut(BY_SIZES, load_kn=5000)
    assert figures(hopeless)["required_plies"] is None
    assert values_of(hopeless.assess(None, None).warnings, "strut.no-plies-suffice")["plies"] == 20


def test_given_rigidity_overrides_the_sizes():
    member = strut(BY_SIZES, rigidity_knm2=18.2, load_kn=56)
    found = figures(member)
    assert found["rigidity_knm2"] == pytest.approx(18.2)
    assert found["required_plies"] == 2 < figures(strut(BY_SIZES, load_kn=56))["required_plies"]


def test_loads_give_the_compression_to_check():
    for stated_kn in (None, 80):
        buckling, *_, tension = (
            strut(SPECIMEN, dead_load_kn=70, load_kn=stated_kn).assess(None, LiveExtremes(-100, 400)).checks
        )
        assert (buckling.demand, buckling.passes) == (pytest.approx(108.92), False)
        assert (tension.demand, tension.capacity, tension.passes) == (pytest.approx(400 - 70 / 0.3892), 212, False)
    assert strut(SPECIMEN).assess(None, LiveExtremes(0, 50)).warnings[0].id == "strut.never-compressed"


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"effective_length_mm": 400}, "range.strut.tested-slenderness"),
        ({"effective_length_mm": 3000}, "range.strut.tested-slenderness"),
        ({"cfrp": {"plies": 3}}, "range.strut.tested-plies"),
        ({"cfrp": {"width_mm": 50}}, "range.strut.tested-stiffness"),
        ({"steel": {"other_leg_mm": 40}}, "range.strut.tested-legs"),
        ({"steel": {"thickness_mm": 3}}, "range.strut.tested-outstand"),
    ],
)
def test_a_check_fails_outside_the_tested_range(changes, key):
    assert strut(BY_SIZES).assess(None, None).checks == []
    assert any(each.key == key and not each.passes for each in strut(BY_SIZES, **changes).assess(None, None).checks)


@pytest.mark.parametrize(
    ("base", "changes", "cause"),
    [
        (BY_SIZES, {"cfrp": {"width_mm": 60}}, "strut.plates-too-wide"),
        (BY_SIZES, {"cfrp": {"heel_distance_mm": 30}}, "strut.plates-off-the-leg"),
        (BY_SIZES, {"cfrp": {"ply_thickness_mm": 0}}, "cfrp.ply_thickness_mm"),
        (BY_SIZES, {"cfrp": {"area_mm2": 200}}, "strut.plates-twice"),
        (BY_SIZES, {"steel": {"thickness_mm": 50}}, "strut.legs-too-thick"),
        (BY_SIZES, {"steel": {"toe_radius_mm": 5}}, "strut.toe-too-round"),
        (BY_SIZES, {"load_kn": 10, "dead_load_kn": 20}, "strut.load-below-dead-load"),
        (SPECIMEN, {"rigidity_knm2": None}, "strut.no-rigidity"),
        (SPECIMEN, {"rigidity_knm2": 5}, "strut.rigidity-below-bare"),
        (SPECIMEN, {"steel": {"leg_mm": 50}}, "strut.angle-incomplete"),
        (SPECIMEN, {"cfrp": BY_SIZES["cfrp"] | {"area_mm2": None}}, "strut.plates-need-legs"),
    ],
)
def test_impossible_input_is_refused_by_name(base, changes, cause):
    with pytest.raises(ValidationError) as caught:
        strut(base, **changes)
    assert cause in causes(caught.value)


def test_example_survives_storage():
    text = released_text("strut")
    member = StrutMember.model_validate(tomllib.loads(text)["member"])
    assert StrutMember.model_validate(member.model_dump(mode="json", exclude_none=True)) == member
