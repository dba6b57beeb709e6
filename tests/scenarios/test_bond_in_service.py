"""The bond as it fails in service: its questions, the plates' compression, added load, and its advice."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

from reports.language import say
from reports.summary.answer import answer
from reports.summary.bond import bond_findings
from scenarios.assessment.analysis import analyse
from scenarios.assessment.judgement import judge
from scenarios.errors import ScenarioError
from scenarios.format.scenario import Scenario, as_stored
from scenarios.previewing import preview
from simulate.assessment.step_recorder import FUNCTIONS
from simulate.facts.stored import messages_in
from tests.facts import ids, marked_language, refused, unmarked_english
from tests.scenarios.test_bond import CURVE, PREPARER, TIE, assess, scenario

FAULTS = Path(__file__).parent / "faults" / "members"


def fault(name):
    return tomllib.loads((FAULTS / f"{name}.toml").read_text(encoding="utf-8"))


def judged(changes, tables):
    return judge(PREPARER.prepare(scenario(changes, tables)))


def demand(judgement, key):
    return next(check.demand for check in judgement.checks if check.key == key)


SHORT_STEPS = fault("short_steps")
STRUT = fault("strut_plate_crushes")
GIRDER = {
    "climate": {"site": "tokyo"},
    "member": {
        "type": "girder",
        "span_m": 12,
        "dead_moment_knm": 60,
        "live_moment_knm": 100,
        "steel": {
            "depth_mm": 600,
            "flange_width_mm": 250,
            "flange_thickness_mm": 20,
            "web_thickness_mm": 10,
            "yield_mpa": 355,
        },
        "cfrp": {
            "width_mm": 200,
            "thickness_mm": 2.4,
            "end_distance_mm": 500,
            "modulus_mpa": 200_000,
            "rupture_strain": 0.01,
            "steps": 3,
        },
        "adhesive": {"glass_transition_c": 80, "strength_mpa": 45},
    },
}


def test_a_glue_that_is_tough_in_shear_still_peels():
    tables = fault("tough_glue_peels")
    unsaid = assess({}, tables)
    assert unsaid.bond.use == pytest.approx(0.269, abs=1e-3)
    assert "epoxy" in unsaid.verdict.open_questions
    told = assess({"bond.opening_energy_n_per_mm": 0.43}, tables)
    assert 0.75 <= told.bond.use <= 0.9
    assert told.verdict.status == "not-ok"


def test_five_steps_of_stiff_epoxy_open_as_finite_elements_have_it():
    long_steps = {"member.cfrp.step_mm": 100}
    in_shear = assess(long_steps, SHORT_STEPS).bond
    opened = assess(long_steps | {"bond.opening_energy_n_per_mm": 0.2}, SHORT_STEPS).bond
    assert 0.45 / 0.27 <= opened.use / in_shear.use <= 0.50 / 0.27
    assert 0.27 <= opened.opening_share <= 0.49


def test_short_steps_fail_with_a_small_flaw():
    perfect = assess({}, SHORT_STEPS)
    assert perfect.bond.use == pytest.approx(0.287, abs=1e-3)
    assert "flaw" in perfect.verdict.open_questions
    uses = [judged({"bond.flaw_mm": flaw_mm}, SHORT_STEPS).bond.checks.static.utilisation for flaw_mm in (10, 25)]
    assert uses == pytest.approx([0.32, 0.41], rel=0.03)
    assert perfect.bond.tolerable_flaw_mm == 5
    assert [judged({"bond.flaw_mm": flaw_mm}, SHORT_STEPS).fails for flaw_mm in (5, 6)] == [False, True]


def test_longer_steps_are_advised_where_no_number_of_short_ones_will_do():
    flawed = {"bond.flaw_mm": 25, "member.cfrp.step_mm": 5, "member.cfrp.thickness_mm": 1, "member.cfrp.steps": 3}
    bond = assess(flawed | {"loads.0.stress_range_mpa": 150}, SHORT_STEPS).bond
    assert (bond.steps_needed, bond.most_steps) == (None, 10)
    assert bond.other_step_mm > 25


def test_advice_on_steps_goes_beyond_twelve():
    heavy = {"member.cfrp.step_mm": 100, "loads.0.stress_range_mpa": 305}
    assert 12 < assess(heavy, SHORT_STEPS).bond.steps_needed <= 20


def test_a_flaw_that_leaves_too_little_bond_fails():
    light = {"member.cfrp.length_mm": 600, "loads.0.stress_range_mpa": 10}
    assert assess(light, SHORT_STEPS).bond.tolerable_flaw_mm == pytest.approx(300 - 150, abs=1)
    assert demand(judged(light | {"bond.flaw_mm": 200}, SHORT_STEPS), "range.bond.unbonded-length") == 200


def test_a_strut_s_plates_crush():
    assert "plate-compression" in assess({}, STRUT).verdict.open_questions
    given = {"member.cfrp.compressive_strength_mpa": 400}
    stepped = judged(given, STRUT)
    checks = stepped.bond.checks
    at_mid_length = checks.response.profile(min(checks.static_mpa), checks.cold_c - 25).parts.centre_mpa[1:, 0]
    assert at_mid_length == pytest.approx([-454, -454], rel=0.01)
    # At the step the lower ply is alone, and by composite theory it would then have 560 MPa.
    assert 560 < demand(stepped, "bond.plate-compression") < 650
    assert stepped.fails


def test_cold_alone_compresses_a_tie_s_plates():
    changes = {"member.cfrp.compressive_strength_mpa": 250, "member.steel.area_mm2": 5000}
    for beyond_mm2 in (5000, 9000):
        judgement = judged(changes | {"member.steel.area_beyond_plate_mm2": beyond_mm2}, TIE)
        ratio = 0.3 * 5000 / beyond_mm2
        expected_mpa = 300_000 * 12e-6 * (20 - judgement.bond.cold_c) / (1 + ratio)
        assert demand(judgement, "bond.plate-compression") == pytest.approx(expected_mpa, rel=0.005)


def test_the_aashto_truck_is_checked_at_fatigue_one():
    analysis = assess({}, fault("aashto_bond"))
    assert analysis.bond.fatigue_use == pytest.approx(0.324, abs=1e-3)
    assert analysis.verdict.governed_by == "not-established"


def test_the_chance_of_debonding_includes_the_design_load():
    bond = assess({}, fault("debonding_chance_omits_design_load")).bond
    assert bond.use == pytest.approx(0.856, abs=1e-3)
    # A strength below 0.856 of the design value has a chance of 0.009.
    assert 8e-4 <= bond.with_thermal.failure_probability <= 0.01


def test_the_best_bonding_temperature_passes_every_check():
    tables = fault("best_bonding_fails_a_check")
    best_c = assess({}, tables).bond.best_bonding_temperature_c
    assert best_c <= 26
    assert [judged({"member.bonding_temperature_c": best_c + more_c}, tables).fails for more_c in (0, 1)] == [
        False,
        True,
    ]


def test_rare_peaks_keep_a_repair_from_being_called_unlimited():
    def said(changes):
        no_thermal_strain = {"member.cfrp.expansion_per_c": 12e-6, "member.cfrp.steps": 3}
        result = preview(scenario(changes | no_thermal_strain | {"detail.curve": "JSSC:A"}))
        assert (result.verdict.governed_by, result.verdict.passes) == ("unlimited", True)
        return result.bond.peaks_over_threshold_in_100_years, ids(messages_in([answer(result)]))

    peaks, message_ids = said({"loads.0.scale": 1})
    assert peaks >= 0.7
    assert "answer.rare-peaks" in message_ids
    peaks, message_ids = said({"loads.0.scale": 0.6})
    assert peaks < 0.7
    assert "answer.unlimited-repair" in message_ids


@pytest.mark.parametrize(
    "changes", [{"member.cfrp.steps": 6, "loads.0.scale": 0.5}, {"bond.curve": CURVE, "required_life_years": 20}]
)
def test_the_strength_margin_is_where_the_verdict_turns(changes):
    changes = changes | {"detail.curve": "JSSC:A"}
    left = 0.89 * (1 - assess(changes | {"bond.exposure": "wet"}).bond.strength_margin)
    assert [judged(changes | {"bond.exposure": share * left}, TIE).fails for share in (1.001, 0.99)] == [False, True]


def test_a_stored_scenario_leaves_the_toughness_to_the_epoxy():
    stored = Scenario.from_tables(as_stored(scenario({"bond.epoxy": "toughened"})), "stored", Path())
    assert stored.bond.fracture_energy_n_per_mm == 4.7
    assert stored.with_values({"bond.epoxy": "stiff"}).bond.toughness == (0.2, 1.5)


def test_load_that_comes_back_acts_in_full_beyond_the_plate():
    steel = {"member.steel.yield_mpa": 235, "loads.0.stress_range_mpa": 40}
    locked_in = judged(steel | {"member.dead_stress_mpa": 75}, TIE)
    returned = judged(steel | {"member.added_dead_stress_mpa": 75}, TIE)
    as_live = judged(steel | {"loads.0.stress_range_mpa": 115}, TIE)
    assert demand(returned, "tie.bare-end-yield") == pytest.approx(115)
    relief_mpa = demand(locked_in, "member.peak-yield") - demand(returned, "member.peak-yield")
    assert relief_mpa == pytest.approx(75 - 75 / 1.3)
    assert demand(returned, "bond.fatigue-threshold") == pytest.approx(demand(as_live, "bond.fatigue-threshold"))


def test_a_strut_s_added_load_is_part_of_its_design_load_and_stays_on_the_bond():
    plain = judged({}, STRUT).bond.checks
    added = judged({"member.added_dead_load_kn": 80}, STRUT).bond.checks
    assert added.static.utilisation == pytest.approx(plain.static.utilisation)
    assert added.repeated.utilisation > 2 * plain.repeated.utilisation


def test_a_cracked_plate_s_added_load_is_shared_with_the_sheets():
    few_layers = {"member.cfrp.layers": 10}
    plain = scenario(few_layers, "crack").member
    added = scenario(few_layers | {"member.added_dead_stress_mpa": 20}, "crack").member
    steel = plain.response("crack")
    assert added.response("crack").dead_stress_mpa == pytest.approx(
        steel.dead_stress_mpa + 20 * steel.live_stress_factor
    )
    assert added.bond_response().energy_n_per_mm(0, 10) == pytest.approx(plain.bond_response().energy_n_per_mm(20, 10))


IN_SERVICE = {
    "bond": {"epoxy": "toughened", "exposure": "wet", "flaw_mm": 10},
    "member.cfrp.compressive_strength_mpa": 300,
}
CORRODED = {"member.corrosion": {"section_loss": 0.1, "original_stress_mpa": 120}, "member.steel.yield_mpa": 235}


@pytest.mark.parametrize(
    ("tables", "changes"),
    [
        (TIE, CORRODED | {"member.added_dead_stress_mpa": 30, "member.dead_stress_mpa": 10}),
        (TIE, IN_SERVICE),
        (SHORT_STEPS, IN_SERVICE),
        (GIRDER, IN_SERVICE),
        (STRUT, IN_SERVICE | {"member.added_dead_load_kn": 30, "member.dead_load_kn": 10}),
        ("laminate", IN_SERVICE),
        ("crack", IN_SERVICE | {"member.cfrp.layers": 10, "member.added_dead_stress_mpa": 20}),
    ],
)
def test_the_worked_steps_hold_in_service(tables, changes):
    prepared = PREPARER.prepare(scenario(changes, tables).model_copy(update={"monte_carlo": None}))
    analysis = analyse(prepared, None, illustrate=True)
    steps = analysis.assessment.working.steps
    for step in steps:
        if step.formula:
            assert eval(step.formula, dict(FUNCTIONS), step.values) == pytest.approx(step.result, 1e-8), step
    results = [step.result for step in steps]
    assert all(check.demand in results for check in analysis.assessment.checks if check.key.startswith("bond."))
    assert (analysis.bond.sheet.use_by_flaw is not None) == ("bond" in changes)
    with marked_language():
        assert unmarked_english(" ".join(say(text) for _, text in bond_findings(analysis.bond))) == []


def drawn_repair(rng):
    """A tie or a girder, with a joint that is near enough to its limits for some advice to matter."""
    changes = {
        "bond.epoxy": str(rng.choice(["stiff", "toughened", "toughened"])),
        "bond.exposure": rng.uniform(0.8, 1),
        "bond.flaw_mm": int(rng.choice([0, 10, 30])),
        "member.bonding_temperature_c": rng.uniform(15, 30),
        "member.cfrp.thickness_mm": rng.uniform(0.8, 2),
        "member.cfrp.steps": int(rng.integers(2, 6)),
        "member.cfrp.step_mm": int(rng.choice([20, 60, 100])),
        "member.cfrp.compressive_strength_mpa": rng.uniform(120, 300),
    }
    if rng.random() < 0.4:
        return changes | {"member.live_moment_knm": rng.uniform(40, 120)}, GIRDER
    changes |= {"loads.0.scale": rng.uniform(0.1, 0.5), "member.cfrp.length_mm": rng.uniform(1100, 2000)}
    if rng.random() < 0.4:
        changes |= {"bond.curve": CURVE, "required_life_years": 30, "detail.curve": "JSSC:A"}
    return changes, TIE


def advised_values(bond):
    """Each piece of advice that was given, as the keys to enter."""
    advice = {
        "steps": {"member.cfrp.steps": bond.steps_needed},
        "other steps": {"member.cfrp.steps": bond.other_steps_needed, "member.cfrp.step_mm": bond.other_step_mm},
        "bonding": {"member.bonding_temperature_c": bond.best_bonding_temperature_c},
        "flaw": {"bond.flaw_mm": bond.tolerable_flaw_mm},
    }
    return {kind: values for kind, values in advice.items() if None not in values.values()}


def test_advice_on_the_bond_can_be_entered_and_does_not_fail():
    rng = np.random.default_rng(22)
    kinds = []
    for _ in range(12):
        changes, tables = drawn_repair(rng)
        bond = assess(changes, tables).bond
        for kind, values in advised_values(bond).items():
            assert not judged(changes | values, tables).fails, (changes, values)
            kinds.append(kind)
        if bond.steps_needed and bond.steps_needed > 1:
            assert judged(changes | {"member.cfrp.steps": bond.steps_needed - 1}, tables).fails, changes
        if bond.tolerable_flaw_mm is not None:
            assert judged(changes | {"bond.flaw_mm": bond.tolerable_flaw_mm + 2}, tables).fails, changes
    assert all(kinds.count(kind) >= 4 for kind in ("steps", "bonding", "flaw"))


@pytest.mark.parametrize(
    ("tables", "changes", "id"),
    [
        (STRUT, {"bond.flaw_mm": 500}, "bond.flaw-too-long"),
        (GIRDER, {"bond.flaw_mm": 6000}, "bond.flaw-too-long"),
        (TIE, {"bond.flaw_mm": 700, "member.cfrp.length_mm": 600}, "bond.flaw-too-long"),
        (TIE, {"bond.opening_energy_n_per_mm": 20}, "bond.tougher-in-opening"),
        (STRUT, {"member.added_dead_load_kn": 300}, "strut.load-below-permanent-load"),
    ],
)
def test_bad_input_gets_a_cause_and_a_remedy(tables, changes, id):
    with refused(id, ScenarioError) as refusal:
        scenario(changes, tables)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("key", "value"),
    [("bond.exposure", "damp"), ("bond.exposure", 53), ("bond.epoxy", "soft"), ("bond.opening_energy_n_per_mm", 430)],
)
def test_an_unknown_name_or_an_absurd_number_is_refused_at_its_key(key, value):
    with pytest.raises(ScenarioError) as refusal:
        scenario({key: value})
    assert refusal.value.key == key
    assert "\n" not in str(refusal.value)
