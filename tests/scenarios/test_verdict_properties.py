"""Over all members and under the default rule: worse inputs never give a better verdict, and sampling moves nothing."""

import math
import random

import pytest

import scenarios
from scenarios.assessment.analysis import analyse
from scenarios.assessment.read_inputs import Preparer
from scenarios.format.dotted_keys import value_at
from scenarios.format.scenario import resolved
from tests.released import load_released

SITE = {"climate": {"site": "tokyo"}, "member_temperature": {"model": "factor", "factor": 1.1}}
CLASSES = ["JSSC:B", "JSSC:D", "JSSC:E", "JSSC:G", "JSSC:H"]
# Each member's example, and the keys of its own that make it worse by growing
MEMBERS = {
    "axial": ("tokyo", ["member.dead_stress_mpa"]),
    "laminate": ("laminate", []),
    "girder": ("girder", ["member.steel.flange_loss", "member.steel.web_loss"]),
    "strut": ("strut", []),
    "crack": ("crack", ["member.crack_half_length_mm", "member.dead_stress_mpa"]),
    "plain": ("tokyo", ["member.dead_stress_mpa"]),
}
PREPARER = Preparer()


def drawn(name, rng):
    size = rng.choice([6, 15, 30, 60])
    load = {"type": "pulses", "stress_in": "bare", "per_day": rng.choice([5, 200, 3000])}
    load["stress_range_mpa"] = rng.choice([size, {"distribution": "lognormal", "mean": size, "cov": 0.2}])
    if name == "girder":
        load = {"type": "trucks", "vehicles": "Auxerre", "per_day": load["per_day"], "girder_share": size / 100}
    values = SITE | {"loads": [load], "superposition": None, "monte_carlo": {"lives": 4, "years": 20}}
    values["detail"] = {} if name == "crack" else {"curve": rng.choice(CLASSES[:-1])}
    if name == "plain":
        values["member"] = {"type": "plain", "dead_stress_mpa": 150, "steel": {"yield_mpa": 235}}
    if name == "girder":
        values["member.sizing"] = None
    return load_released(MEMBERS[name][0], values)


def worse(name, scenario, rng):
    tables = resolved(scenario)
    for key in ("loads.0.per_day", "loads.0.scale", *MEMBERS[name][1]):
        yield {key: (value_at(tables, key) or 0.05) * rng.choice([1.05, 1.3, 1.8])}
    yield {"detail.prior_damage": rng.choice([0.01, 0.5, 1.5])}
    yield {rng.choice(["loads.0.growth_percent", "loads.0.weight_growth_percent"]): rng.choice([0.2, 1])}
    if name != "crack":
        yield {"detail.curve": CLASSES[CLASSES.index(scenario.detail.curve) + 1]}


def outcome(scenario):
    """The verdict's life, the steel's, and the failed checks."""
    found = analyse(PREPARER.prepare(scenario), None, illustrate=False)
    years = found.verdict.design_life_years
    if years is None:
        years = math.inf if found.verdict.governed_by == "unlimited" else -1
    steel_years = found.steel.with_thermal.years
    return years, math.inf if steel_years is None else steel_years, found.verdict.passes


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", MEMBERS)
def test_worse_inputs_never_give_a_better_verdict(name, seed):
    rng = random.Random(f"{name} {seed}")
    scenario = drawn(name, rng)
    years, steel_years, passes = outcome(scenario)
    for change in worse(name, scenario, rng):
        worse_years, worse_steel_years, worse_passes = outcome(scenario.with_values(change))
        assert worse_years <= years, change
        assert worse_steel_years <= steel_years, change
        assert not (worse_passes and passes is False), change


@pytest.mark.parametrize("name", MEMBERS)
def test_sampling_settings_move_no_figure_by_more_than_its_error(name):
    values = {"loads.0.per_day": 40, "detail.scatter_log10": 0.15}
    sizes = {"distribution": "lognormal", "mean": 80, "cov": 0.3}
    values |= {"loads.0.girder_share": 1.2} if name == "girder" else {"loads.0.stress_range_mpa": sizes}
    scenario = drawn(name, random.Random(1)).with_values(values)
    settings = [
        {"lives": 12, "years": 20},
        {"lives": 16, "years": 3, "seed": 9},
        {"lives": 8, "years": 8, "engine": "events"},
    ]
    first, *others = (scenarios.run(scenario.with_values({"monte_carlo": each})) for each in settings)
    for other in others:
        assert (other.verdict, other.steel, other.checks) == (first.verdict, first.steel, first.checks)
        for case in ("bare", "with_thermal"):
            one, two = (getattr(result.monte_carlo, case) for result in (first, other))
            error = math.hypot(one.life_years_standard_error.p50, two.life_years_standard_error.p50)
            assert abs(one.life_years.p50 - two.life_years.p50) <= 3.5 * error, case
