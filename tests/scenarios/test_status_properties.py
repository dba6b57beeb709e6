"""Over all members: advice can be entered, an OK survives its cautious answers, and worse is never better."""

import random
from functools import cache

import pytest

import scenarios
from scenarios.assessment.advice import settle_advice
from scenarios.assessment.cautious import CautiousAnswers
from scenarios.assessment.judgement import judge
from scenarios.assessment.read_inputs import Preparer

SITE = {"climate": {"site": "tokyo"}, "member_temperature": {"model": "factor", "factor": 1.1}}
CLASSES = ["JSSC:B", "JSSC:D", "JSSC:E", "JSSC:G"]
GLUE = {"glass_transition_c": 85}
MEMBERS = {
    "plain": {"type": "plain", "dead_stress_mpa": 150},
    "tie": {
        "type": "axial",
        "dead_stress_mpa": 10,
        "steel": {"area_mm2": 6000},
        "cfrp": {"area_mm2": 1000, "modulus_mpa": 300_000, "thickness_mm": 1, "steps": 8},
        "corrosion": {"section_loss": 0.05, "original_stress_mpa": 130},
        "adhesive": GLUE,
    },
    "girder": {
        "type": "girder",
        "span_m": 20,
        "dead_moment_knm": 700,
        "steel": {
            "depth_mm": 1000,
            "flange_width_mm": 350,
            "flange_thickness_mm": 28,
            "web_thickness_mm": 12,
            "yield_mpa": 315,
        },
        "deck": {"width_mm": 2000, "thickness_mm": 200, "strength_mpa": 30},
        "cfrp": {
            "width_mm": 330,
            "thickness_mm": 2,
            "steps": 4,
            "end_distance_mm": 500,
            "modulus_mpa": 300_000,
            "rupture_strain": 0.006,
        },
        "adhesive": GLUE | {"strength_mpa": 45},
    },
    "laminate": {
        "type": "laminate",
        "width_mm": 100,
        "bonded_length_mm": 1500,
        "both_faces": True,
        "layers": [{"material": "cfrp", "thickness_mm": 0.3}],
        "steel": {"thickness_mm": 12},
        "cfrp": {"modulus_mpa": 200_000},
        "adhesive": GLUE,
    },
    "strut": {
        "type": "strut",
        "effective_length_mm": 1300,
        "load_kn": 20,
        "steel": {"leg_mm": 65, "thickness_mm": 6, "yield_mpa": 300},
        "cfrp": {"width_mm": 45, "ply_thickness_mm": 0.3, "plies": 1, "heel_distance_mm": 12, "modulus_mpa": 200_000},
        "adhesive": GLUE,
    },
    "crack": {
        "type": "cracked-plate",
        "crack_half_length_mm": 5,
        "critical_half_length_mm": 30,
        "nominal_stress_range_mpa": 10,
        "steel": {"width_mm": 150, "thickness_mm": 9},
        "cfrp": {"layers": 2, "layer_thickness_mm": 0.2, "modulus_mpa": 200_000, "width_per_face_mm": 100},
        "adhesive": GLUE,
    },
}
# Answers to the questions on the joint, each of which a drawn scenario may leave out
JOINT = {"member.bonding_temperature_c": 20, "bond.fracture_energy_n_per_mm": 4}
STATUSES = ["not-ok", "open", "ok"]
PREPARER = Preparer()
SEEDS = range(3)


@cache
def drawn(name, seed):
    """The first of a member's scenarios is lightly loaded, so that it is OK."""
    rng = random.Random(f"{name} {seed}")
    size_mpa = 8 if seed == 0 else rng.choice([25, 40, 60])
    load = {"type": "pulses", "stress_in": "bare", "per_day": rng.choice([20, 200]), "stress_range_mpa": size_mpa}
    detail = {} if name == "crack" else {"curve": rng.choice(CLASSES[:-1]), "new_steel": True}
    tables = {"member": MEMBERS[name], "loads": [load], "detail": detail, "required_life_years": rng.choice([20, 60])}
    if name == "plain":
        return scenarios.from_dict(tables)
    answers = {key: value for key, value in JOINT.items() if seed == 0 or rng.random() < 0.5}
    return scenarios.from_dict(tables | SITE).with_values(answers)


def judged(scenario, values=None):
    return judge(PREPARER.prepare(scenario.with_values(values or {})))


def status(scenario, values=None):
    return CautiousAnswers(judged(scenario, values)).status


@pytest.mark.parametrize("name", MEMBERS)
def test_an_ok_stays_ok_under_every_cautious_answer(name):
    passing = [scenario for scenario in (drawn(name, seed) for seed in SEEDS) if status(scenario) == "ok"]
    assert passing
    for scenario in passing:
        for question in judged(scenario).findings.questions.values():
            for answer in question.cautious:
                assert status(scenario, answer) == "ok", answer


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", MEMBERS)
def test_more_stress_more_traffic_a_lower_class_or_a_longer_life_never_gives_a_better_status(name, seed):
    scenario = drawn(name, seed)
    rng = random.Random(seed)
    changes = [
        {"loads.0.scale": rng.choice([1.2, 2, 6])},
        {"loads.0.per_day": scenario.loads[0].per_day * rng.choice([1.5, 30])},
        {"required_life_years": scenario.required_life_years * rng.choice([1.5, 4])},
    ]
    if name != "crack":
        changes.append({"detail.curve": CLASSES[CLASSES.index(scenario.detail.curve) + 1]})
    as_drawn = STATUSES.index(status(scenario))
    for change in changes:
        assert STATUSES.index(status(scenario, change)) <= as_drawn, change


@pytest.mark.parametrize("name", ["tie", "girder", "strut", "crack"])
def test_whatever_is_advised_can_be_entered_and_does_not_fail(name):
    entered = 0
    for seed in SEEDS:
        scenario = drawn(name, seed)
        if name == "girder":
            scenario = scenario.with_values({"member.sizing": {"stiffness_increase_percent": 4}})
        if name == "crack":
            scenario = scenario.with_values({"member.nominal_stress_range_mpa": 60})
        if name == "strut":
            scenario = scenario.with_values({"member.load_kn": 62})
        judgement = judged(scenario)
        settle_advice(judgement)
        figures = {quantity.key: quantity.value for quantity in judgement.assessment.quantities}
        for advice in judgement.assessment.advice:
            value = figures[advice.figure_key]
            if value is not None:
                entered += 1
                assert not judged(scenario, {**advice.entered_with, advice.input_key: value}).fails, advice
    assert entered
