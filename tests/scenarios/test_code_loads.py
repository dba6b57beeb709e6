"""The codes' own fatigue loads, against an independent calculation and sums by hand."""

import math
import tomllib
from pathlib import Path

import pytest

import scenarios
from reports.language import say
from scenarios.examples import example_text
from simulate.assessment.step_recorder import FUNCTIONS
from tests.facts import ids, marked_language, refused, unmarked_english
from tests.released import load_released

FAULTS = Path(__file__).parent / "faults" / "lives"
CURVES = {"JRA": "JSSC:G", "AASHTO": "AASHTO:C", "EN1991": "EN1993:71"}


def line(spans_m, position_m, modulus_mm3):
    return {"spans_m": spans_m, "position_m": position_m, "section_modulus_mm3": modulus_mm3}


LOADS = {
    "JRA": {"per_day": 1500, "girder_share": 0.5, "influence_line": line([30], 15, 3e7)},
    "AASHTO": {"per_day": 1680, "girder_share": 0.5, "influence_line": line([30], 15, 2e7)},
    "EN1991": {"per_day": 1370, "girder_share": 0.5, "influence_line": line([20], 10, 2.5e7)},
}


@pytest.fixture
def plain(scenario_file):
    """Loads plain steel under one code's load, with keys of the load, and then dotted keys, changed."""

    def load(code, values=None, **keys):
        given = {key: value for key, value in (LOADS[code] | keys).items() if value is not None}
        tables = {"climate": None, "member_temperature": None, "member": {"type": "plain"}}
        path = scenario_file(detail={"curve": CURVES[code]}, loads=[{"type": "code", "code": code} | given], **tables)
        return scenarios.load(path, values)

    return load


@pytest.fixture
def assess(plain):
    return lambda *arguments, **keys: scenarios.preview(plain(*arguments, **keys))


def life(result):
    return result.verdict.design_life_years


def lambda_check(result):
    return next((check for check in result.checks if check.key == "code.lambda-use"), None)


@pytest.mark.parametrize(
    ("code", "curve", "influence_line", "share", "per_day", "range_mpa", "years", "lambda_use"),
    [
        ("JRA", "JSSC:G", line([30], 15, 3e7), 0.5, 1500, 83.7, 25.9, None),
        ("JRA", "JSSC:G", line([32, 40, 32], 52, 2.96e7), 0.5, 1500, 88.0, 22.4, None),
        ("JRA", "JSSC:F", line([60], 30, 9e7), 0.5, 3000, 60.0, 77.4, None),
        ("AASHTO", "AASHTO:C", line([30], 15, 2e7), 0.5, 1680, 84.3, 41.1, None),
        ("AASHTO", "AASHTO:C", line([30, 30], 30, -2.3371e7), 1, 1680, 69.4, 49.1, None),
        ("EN1991", "EN1993:71", line([20], 10, 2.5e7), 0.5, 1370, None, 241, 0.937),
        ("EN1991", "EN1993:71", line([80], 40, 2.5e8), 1, 5479, None, 29.9, 0.984),
    ],
)
def test_an_independent_calculation(assess, code, curve, influence_line, share, per_day, range_mpa, years, lambda_use):
    values = {"detail.curve": curve, "required_life_years": 100}
    result = assess(code, values, influence_line=influence_line, girder_share=share, per_day=per_day)
    assert life(result) == pytest.approx(years, rel=0.02)
    if lambda_use is None:
        assert result.code.stress_range_mpa == pytest.approx(range_mpa, rel=0.005)
        assert result.code.stress_range_mpa == pytest.approx(result.steel.with_thermal.test.range_mpa)
        assert (result.code.lambda_use, lambda_check(result)) == (None, None)
    else:
        assert result.code.lambda_use == pytest.approx(lambda_use, rel=0.005)
        assert lambda_check(result).demand == result.code.lambda_use


def as_code_load(path, code):
    """The value that puts a code's load in the place of a file's trucks."""
    (load,) = tomllib.loads(path.read_text(encoding="utf-8"))["loads"]
    del load["vehicles"]
    return {"loads.0": load | {"type": "code", "code": code}}


def test_jras_vehicle_without_its_factors_is_asked_about_and_with_them_the_life_is_used_up():
    path = FAULTS / "jra_without_factors.toml"
    as_trucks = scenarios.preview(scenarios.load(path, {"required_life_years": 50}))
    assert as_trucks.verdict.status != "ok"
    assert "load-factors" in as_trucks.verdict.open_questions
    as_code = scenarios.preview(scenarios.load(path, as_code_load(path, "JRA")))
    assert (life(as_code), as_code.verdict.status) == (0, "not-ok")
    assert "load-factors" not in as_code.verdict.open_questions


def test_flm3_without_its_factors_is_asked_about_and_with_them_the_check_fails():
    path = FAULTS / "flm3_without_lambda.toml"
    answered = {"required_life_years": 100, "detail.new_steel": True, "detail.partial_factor": 1}
    answered |= {"detail.thickness_mm": 20, "member.steel.yield_mpa": 355}
    as_trucks = scenarios.preview(scenarios.load(path, answered))
    assert life(as_trucks) == pytest.approx(133, rel=0.02)
    assert (as_trucks.verdict.status, as_trucks.verdict.open_questions) == ("open", ["load-factors"])
    assert scenarios.preview(scenarios.load(path, answered | {"loads.0.factored": True})).verdict.status == "ok"
    assert scenarios.preview(scenarios.load(path, answered | {"loads.0.factored": False})).verdict.status == "open"
    result = scenarios.preview(scenarios.load(path, answered | as_code_load(path, "EN1991")))
    assert (lambda_check(result).passes, result.verdict.status) == (False, "not-ok")


def test_jra_gives_an_unlimited_life_only_within_the_limit(assess):
    assert assess("JRA", scale=31.9 / 83.73).verdict.governed_by == "unlimited"
    assert assess("JRA", scale=32.1 / 83.73).verdict.governed_by == "steel"
    assert assess("JRA", scale=31.9 / 83.73, includes_heaviest=False).verdict.governed_by == "steel"


def test_aashto_tests_fatigue_1_and_flm4_never_proves_an_unlimited_life(assess):
    assert assess("AASHTO", scale=68.5 / 84.3).verdict.governed_by == "unlimited"
    assert assess("AASHTO", scale=69.5 / 84.3).verdict.governed_by == "steel"
    assert assess("EN1991", scale=0.9).steel.with_thermal.test.outcome == "not-available"


LONG = {"influence_line": line([60], 30, 9e7)}
LONG_MPA = 0.5 * 200 * 15 / 90 * 3 * (1 + 10 / 110)


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"per_day": 2000}, 1),
        ({"per_day": 2001}, 1.1),
        ({"per_day": 1500, "growth_percent": 1}, 1.1),
        ({"per_day": 1500, "growth_percent": 1, "growth_years": 10}, 1),
        ({"per_day": 3000, "girder_share": None, "lanes": [{"girder_share": 0.5}, {"girder_share": 0.2}]}, 1),
        ({"per_day": 3000, "factors": {"gamma_t2": 1}}, 1),
    ],
)
def test_jras_factor_for_vehicles_together_follows_the_lanes_traffic(assess, keys, factor):
    assert assess("JRA", **LONG, **keys).code.stress_range_mpa == pytest.approx(factor * LONG_MPA)


def test_that_factor_follows_a_number_that_a_sweep_changes(plain):
    result = scenarios.run(plain("JRA", {"sweep": {"loads.0.per_day": [1500, 3000]}}, **LONG))
    ranges_mpa = [point.steel.with_thermal.test.range_mpa for point in result.study]
    assert ranges_mpa == pytest.approx([LONG_MPA, 1.1 * LONG_MPA])


def test_jra_counts_each_lane_and_aashto_only_the_worst(assess):
    lanes = {"girder_share": None, "lanes": [{"girder_share": 0.25}, {"girder_share": 0.5}]}
    assert life(assess("JRA", **lanes)) == pytest.approx(life(assess("JRA")) / (0.5 + 0.5 / 8))
    assert life(assess("AASHTO", **lanes)) == pytest.approx(life(assess("AASHTO")))


def test_other_lanes_raise_lambda(assess):
    few = {"per_day": 100, "girder_share": None}
    one_lane = assess("EN1991", lanes=[{"girder_share": 0.5}], **few)
    two_lanes = assess("EN1991", lanes=[{"girder_share": 0.4}, {"girder_share": 0.5, "share": 3}], **few)
    assert two_lanes.code.lambda_use / one_lane.code.lambda_use == pytest.approx((0.75 + 0.25 * 0.8**5) ** 0.2)


def test_two_loads_are_checked_as_their_sum(assess):
    half = {"type": "code", "code": "EN1991"} | LOADS["EN1991"] | {"per_day": 100}
    split = assess("EN1991", {"loads": [half, half], "required_life_years": 100})
    assert lambda_check(split).demand == pytest.approx(assess("EN1991", per_day=200).code.lambda_use)


def test_lambda_at_an_inner_support(code_steps):
    steps = code_steps("EN1991", influence_line=line([40, 60], 37, -4e7))
    assert [steps[symbol] for symbol in ("L", "lambda_1", "lambda_max")] == pytest.approx([50, 1.9, 2.16])


@pytest.fixture
def code_steps(plain):
    """The results of the code's steps by their symbols, once each formula is seen to give its result."""

    def steps_of(*arguments, **keys):
        steps = scenarios.run(plain(*arguments, **keys)).code.steps
        for step in steps:
            if step.formula:
                assert eval(step.formula, dict(FUNCTIONS), step.values) == pytest.approx(step.result), step.symbol
        return {step.symbol: step.result for step in steps}

    return steps_of


@pytest.mark.parametrize(
    ("code", "symbols"),
    [
        ("JRA", ["gamma_T1", "gamma_T2", "phi_f", "gamma_a", "Delta_sigma_max", "Delta_sigma_ce", "gamma_n", "D"]),
        ("AASHTO", ["phi_IM", "gamma_I", "Delta_F_TH", "gamma_II", "n", "D"]),
        ("EN1991", ["lambda_1", "lambda_2", "lambda_3", "lambda_4", "lambda_max", "Delta_sigma_E2", "u_1"]),
    ],
)
def test_the_note_gives_every_factor_in_the_codes_order(code_steps, assess, code, symbols):
    steps = code_steps(code, {"required_life_years": 50}, scale=1.1)
    assert [symbol for symbol in steps if symbol in symbols] == symbols
    if "D" in steps:
        assert steps["D"] == pytest.approx(50 / life(assess(code, scale=1.1)))


def test_a_lobe_ends_where_the_line_is_zero(code_steps):
    over_a_support = code_steps("JRA", influence_line=line([20, 25], 20, -3e7))
    assert (over_a_support["L_B"], over_a_support["L"]) == pytest.approx((25, 20))
    table = {"points": [[0, 0], [4, 0.3], [8, -0.1], [30, 0]]}
    assert code_steps("JRA", influence_line=table, stress_in="bare", span_m=30)["L_B"] == pytest.approx(7)


def test_each_factor_can_be_overridden(assess):
    jra = assess("JRA", dynamic_factor=1.2, scale=0.8, factors={"gamma_t1": 2.5, "gamma_t2": 1.05, "gamma_n": 0.06})
    range_mpa = 25 * 1.2 * 0.8 * 2.5 * 1.05
    assert life(jra) == pytest.approx(2e6 * (50 / range_mpa) ** 3 / (0.06 * 1500 * 365))
    usual = assess("AASHTO")
    aashto = assess("AASHTO", dynamic_factor=1.3, cycles=2, factors={"fatigue_1": 1.5, "fatigue_2": 0.75})
    assert aashto.code.stress_range_mpa == pytest.approx(usual.code.stress_range_mpa * 1.3 / 1.15 * 1.5 / 1.75)
    assert life(aashto) == pytest.approx(life(usual) / 2 / (1.3 / 1.15 * 0.75 / 0.8) ** 3)
    factors = {"lambda_1": 2, "lambda_2": 1.1, "lambda_3": 1.2, "lambda_4": 1.3, "lambda_max": 9}
    eurocode = assess("EN1991", {"detail.partial_factor": 1.35}, dynamic_factor=1.1, factors=factors)
    assert eurocode.code.lambda_use == pytest.approx(2 * 1.1 * 1.2 * 1.3 * 1.1 * 30.72 * 1.35 / 71)


@pytest.mark.parametrize(("code", "keys"), [("JRA", {}), ("AASHTO", {"cycles": 1}), ("EN1991", {"at_support": False})])
def test_a_tabulated_line_gives_what_its_beam_gives(assess, code, keys):
    beam = LOADS[code]["influence_line"]
    (span_m,), modulus_mm3 = beam["spans_m"], beam["section_modulus_mm3"]
    moments = {"moments": [[0, 0], [span_m / 2, span_m / 4], [span_m, 0]], "section_modulus_mm3": modulus_mm3}
    stresses = {"points": [[0, 0], [span_m / 2, span_m / 4 * 1e6 / modulus_mm3], [span_m, 0]]}
    expected = assess(code)
    for table in (moments, stresses):
        result = assess(code, influence_line=table, stress_in="bare", span_m=span_m, **keys)
        assert life(result) == pytest.approx(life(expected))
        assert result.code.lambda_use == pytest.approx(expected.code.lambda_use)


TABLE = {"influence_line": {"points": [[0, 0], [5, 0.1], [10, 0]]}, "stress_in": "bare"}


@pytest.mark.parametrize(
    ("code", "keys", "cause"),
    [
        ("JRA", TABLE, "code.table-needs-span"),
        ("AASHTO", TABLE | {"span_m": 10}, "code.table-needs-cycles"),
        ("EN1991", TABLE | {"span_m": 10}, "code.table-needs-support"),
        ("EN1991", {"influence_line": line([81], 40, 2.5e8)}, "code.line-too-long"),
        ("JRA", {"mix": "local"}, "code.key-of-another-code"),
        ("AASHTO", {"factors": {"gamma_n": 0.1}}, "code.key-of-another-code"),
        ("JRA", {"lanes": [{}]}, "trucks.share-with-lanes"),
        ("JRA", {"influence_line": None}, "load.needs-influence-line"),
    ],
)
def test_what_a_procedure_does_not_cover_is_refused(assess, code, keys, cause):
    with refused(cause):
        assess(code, **keys)


def test_a_line_too_short_for_lambda_keeps_its_life_and_says_so(assess):
    result = assess("EN1991", {"required_life_years": 100}, influence_line=line([6], 3, 3e6))
    assert life(result) > 0
    assert result.code.lambda_use is None
    assert "code.line-too-short" in ids(result.warnings)


def test_a_curve_or_rule_that_is_not_the_codes_is_warned_of(assess):
    assert "code.curve-of-another-code" in ids(assess("JRA", {"detail.curve": "EN1993:71"}).warnings)
    assert "code.other-rule" in ids(assess("JRA", {"detail.rule": "miner"}).warnings)
    assert assess("JRA").warnings == []


@pytest.mark.parametrize("code", CURVES)
def test_the_past_and_growth_use_up_the_life(assess, code):
    years = life(assess(code))
    past = {"history": {"opened": 2006, "repaired": 2026, "traffic": [[2006, 0.5]]}}
    assert life(assess(code, past)) == pytest.approx(years - 10)
    grown_years = math.log(1 + 0.02 * years) / math.log(1.02)
    assert life(assess(code, growth_percent=2)) == pytest.approx(grown_years, rel=0.002)


def test_lambda_takes_the_past_and_growth(assess):
    new = assess("EN1991", {"required_life_years": 100}, per_day=100).code.lambda_use
    old = {"history": {"opened": 1966, "repaired": 2026}, "required_life_years": 40}
    assert assess("EN1991", old, per_day=100).code.lambda_use == pytest.approx(new)
    growing = assess("EN1991", {"required_life_years": 100}, per_day=100, growth_percent=1)
    assert growing.code.lambda_use == pytest.approx(new * (1.01**100 - 1) ** 0.2)


@pytest.mark.parametrize("code", CURVES)
def test_an_inspection_that_finds_nothing_lowers_the_probability(plain, code):
    years = {"JRA": 50, "AASHTO": 80, "EN1991": 60}[code]
    values = {"detail.scatter_log10": 0.2, "detail.accessible": True, "monte_carlo.years": years}
    scale = 1.5 if code == "EN1991" else 1
    unseen = scenarios.run(plain(code, values, scale=scale))
    seen = scenarios.run(
        plain(code, values | {"inspections": [{"year": years - 10, "detection": "magnetic"}]}, scale=scale)
    )
    assert 0 < seen.monte_carlo.with_thermal.failure_probability < unseen.monte_carlo.with_thermal.failure_probability


def girder(code, values=None, **keys):
    load = {"type": "code", "code": code, "per_day": 500, "girder_share": 0.5} | keys
    changes = {"loads": [load], "member.sizing": None, "member.live_moment_knm": None, "detail.curve": CURVES[code]}
    return load_released("girder", changes | {"member.cfrp.end_distance_mm": 3000} | (values or {}))


def test_each_place_of_a_girder_has_its_own_factored_moment():
    scenario = girder("JRA", {"detail.rule": "modified-miner"})
    moment_knm = 0.5 * 200 * 3 * 17 / 20 * (math.log10(20) + 1.5) * (1 + 10 / 70)
    range_mpa = moment_knm * scenario.member.response("plate-end").span.bare_stress_mpa_per_knm
    years = scenarios.preview(scenario).member.plate_end_design_life_years
    assert years == pytest.approx(2e6 * (50 / range_mpa) ** 3 / (0.03 * 500 * 365), rel=0.01)


def test_lambda_is_checked_at_a_girders_worst_place_and_a_repair_counts_only_from_its_date():
    def result(values):
        return scenarios.preview(girder("EN1991", values))

    new = result({"required_life_years": 100})
    old = result({"required_life_years": 50, "history": {"opened": 1976, "repaired": 2026}})
    live_factor = new.member.live_stress_factor
    assert old.code.lambda_use == pytest.approx(new.code.lambda_use * (0.5 + 0.5 / live_factor**5) ** 0.2)
    # The bare flange beside a short plate has nearly the moment of mid-span, even where mid-span is named.
    short = result({"required_life_years": 100, "member.cfrp.end_distance_mm": 9500, "detail.location": "mid-span"})
    assert lambda_check(short).demand > 1.02 * new.code.lambda_use


@pytest.mark.parametrize(
    ("code", "axles", "factor"),
    [
        ("JRA", {"axle_loads_kn": [200]}, (math.log10(20) + 1.5) * (1 + 10 / 70)),
        ("AASHTO", {"axle_loads_kn": [35.6, 142.3, 142.3], "spacings_m": [4.27, 9.14]}, 1.75 * 1.15),
    ],
)
def test_the_bond_carries_the_vehicle_as_factored_for_the_limit(code, axles, factor):
    lone_truck = {"type": "trucks", "vehicles": [axles], "per_day": 0.01, "girder_share": 0.5, "scale": factor}
    by_hand = scenarios.preview(girder(code, {"loads": [lone_truck]}))
    assert scenarios.preview(girder(code)).bond.fatigue_use == pytest.approx(by_hand.bond.fatigue_use, rel=1e-3)


def test_temperature_can_take_a_repair_over_the_limit():
    result = scenarios.preview(girder("JRA", {"detail.rule": "code", "detail.curve": "JSSC:F"}, girder_share=0.22))
    assert result.code.stress_range_mpa < 46 < result.code.bare_stress_range_mpa
    assert result.steel.without_thermal.years is None
    assert result.steel.with_thermal.years is not None


@pytest.mark.parametrize("code", CURVES)
def test_the_codes_steps_and_findings_can_be_translated(plain, code):
    result = scenarios.run(plain(code, {"required_life_years": 50}, weight_growth_percent=0.1))
    texts = [text for step in result.code.steps for text in (step.heading, step.label, step.source)]
    with marked_language():
        assert unmarked_english(" ".join(map(say, texts + result.assumptions + result.references))) == []


def test_the_example_is_short_and_leaves_no_question():
    assert len(example_text("jra-girder").splitlines()) < 30
    verdict = scenarios.preview(scenarios.load_example("jra-girder")).verdict
    assert (verdict.status, verdict.assumed) == ("ok", [])
