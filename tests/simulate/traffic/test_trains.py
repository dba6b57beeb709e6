import numpy as np
import pytest
import rainflow
from pydantic import ValidationError

from simulate.assessment.response import Response, Span
from simulate.traffic.descriptions import describe, joint_warnings
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.rail.rolling_stock import en_trains, named_trains
from simulate.traffic.rail.trains import Trains, dynamic_factor
from tests.facts import values_of, within

STEEL = Response.unstrengthened(0.0)
# Axles, kN and m; then, from a separate calculation, the cube root of the sum of cubed ranges of static mid-span
# moment in kN m on spans of 5, 10 and 20 m
TYPES = {
    1: (54, 6630, 262.1, 491, 1535, 3548),
    2: (44, 5300, 281.1, 458, 1097, 3091),
    3: (60, 9400, 385.52, 602, 1509, 4192),
    4: (30, 5100, 237.6, 502, 1463, 3164),
    5: (96, 21600, 270.3, 1235, 2029, 4334),
    6: (76, 14310, 333.1, 1003, 2552, 5346),
    7: (46, 10350, 196.5, 840, 2514, 4834),
    8: (46, 10350, 212.5, 873, 1331, 3476),
    9: (24, 2960, 134.8, 329, 990, 2205),
    10: (32, 3600, 129.6, 382, 958, 1919),
    11: (46, 11350, 198.5, 862, 2762, 5241),
    12: (46, 11350, 212.5, 959, 1335, 3570),
}
WAGONS = {"axle_loads_kn": 225, "gaps_m": [2.1, 5.5, 2.1], "count": 20}
LOCOMOTIVE = {"axle_loads_kn": [225] * 6, "gaps_m": [1.4, 2.2, 2.2, 6.9, 2.2, 2.2, 1.4]}


def table(trains, spans_m=(10,), position_m=None, **keys):
    line = {"spans_m": spans_m, "position_m": position_m, "section_modulus_mm3": 1e6}
    return {"type": "trains", "trains": trains, "influence_line": line} | keys


def daily_cubes(load):
    cycles = load.source.cycles(1.0)
    return load.per_day * cycles.counts @ (load.scale * cycles.ranges) ** 3


@pytest.mark.parametrize("number", TYPES)
def test_each_type_has_its_layout_and_its_moments(traffic, number):
    _, loads_kn, length_m = en_trains()[number].axles()
    assert (loads_kn.size, loads_kn.sum(), length_m) == pytest.approx(TYPES[number][:3])
    for span_m, moment in zip((5, 10, 20), TYPES[number][3:], strict=True):
        load = traffic(table(f"EN1991:{number}", [span_m], per_day=1, dynamic_factor=1), STEEL)
        assert np.cbrt(daily_cubes(load)) == pytest.approx(moment, abs=0.6)


def test_the_standard_mix_carries_its_yearly_tonnage():
    daily_kn = sum(train.per_day * train.axles()[1].sum() for train in named_trains("EN1991:standard"))
    assert 365 * daily_kn / 10 == pytest.approx(24.95e6, abs=5e3)


@pytest.mark.parametrize(("mix", "trains"), [("standard", 67), ("heavy", 51), ("light", 207)])
def test_a_mix_adds_up_its_types_and_can_be_scaled(traffic, mix, trains):
    kinds = named_trains(f"EN1991:{mix}")
    load = traffic(table(f"en1991:{mix}", dynamic_factor=1), STEEL)
    assert load.per_day == trains
    assert daily_cubes(load) == pytest.approx(sum(t.per_day * TYPES[t.en_type][4] ** 3 for t in kinds), rel=2e-3)
    assert daily_cubes(traffic(table(f"EN1991:{mix}", dynamic_factor=1, per_day=2 * trains), STEEL)) == pytest.approx(
        2 * daily_cubes(load)
    )
    assert load.hides_extremes


def test_the_dynamic_factor_has_its_independent_values():
    assert [dynamic_factor(100, 7), dynamic_factor(100, 25)] == pytest.approx([1.1907, 1.0943], abs=5e-5)


@pytest.mark.parametrize(("position_m", "factor"), [(None, 1.0943), (28, 1.1907), (25, 1.1907)])
def test_the_span_that_holds_the_detail_gives_the_factor(traffic, position_m, factor):
    dynamic, static = (
        daily_cubes(traffic(table("EN1991:8", [25, 7], position_m, per_day=1, dynamic_factor=given), STEEL))
        for given in (None, 1)
    )
    assert np.cbrt(dynamic / static) == pytest.approx(factor, abs=5e-5)


def test_a_girder_lends_its_span(traffic):
    girder = Response.unstrengthened(0.0, Span(20, 10, 0.01))
    load = traffic({"type": "trains", "trains": "EN1991:8", "per_day": 1, "girder_share": 0.5}, girder)
    assert np.cbrt(daily_cubes(load)) == pytest.approx(0.005 * 3476 * dynamic_factor(100, 20), rel=3e-4)


def test_a_train_built_from_vehicles_equals_the_type_and_can_prove_an_unlimited_life(traffic):
    own = traffic(table([{"vehicles": [LOCOMOTIVE, WAGONS], "speed_km_h": 100}], per_day=6), STEEL)
    assert daily_cubes(own) == pytest.approx(daily_cubes(traffic(table([{"en_type": 8, "per_day": 6}]), STEEL)))
    assert own.hides_extremes is None


@pytest.mark.parametrize("direction", ["forward", "reverse"])
def test_a_tabulated_line_agrees_with_small_steps(traffic, direction):
    points = np.array([[0, 0], [3, 0.2], [12, 0], [15, -0.05], [21, 0]])
    keys = {"influence_line": {"points": points.tolist()}, "stress_in": "bare", "dynamic_factor": 1.1}
    load = traffic(table("EN1991:6", per_day=1, direction=direction) | keys, STEEL)
    behind_m, loads_kn, _ = en_trains()[6].axles()
    at_m = np.arange(0, 360, 0.1)[:, None] - behind_m
    stress = 1.1 * np.interp(at_m if direction == "forward" else 21 - at_m, *points.T) @ loads_kn
    cycles = rainflow.count_cycles(np.append(np.roll(stress, -stress.argmax()), stress.max()))
    assert daily_cubes(load) == pytest.approx(sum(count * size**3 for size, count in cycles))


def test_the_longest_train_is_accepted(traffic):
    load = traffic(table([{"vehicles": [WAGONS | {"count": 2000}]}], [4], per_day=1, dynamic_factor=1), STEEL)
    assert daily_cubes(load) == pytest.approx(4000 * 225.0**3)


@pytest.mark.parametrize(
    ("keys", "id", "values"),
    [
        (table("EN1991:13"), "trains.unknown", {"name": "EN1991:13"}),
        (table("EN1991:5"), "trains.needs-per-day", {}),
        (table([{"en_type": 1, "per_day": 3}, {"en_type": 2}], per_day=5), "trains.each-needs-per-day", {}),
        (table([{"vehicles": [WAGONS], "per_day": 1}]), "trains.needs-speed", {}),
        (table([{"vehicles": [WAGONS | {"count": 2001}]}]), "trains.too-many-axles", {"axles": 4002}),
        (table([{"vehicles": [LOCOMOTIVE | {"gaps_m": [2.2] * 5}]}]), "trains.number-of-gaps", {"needed": 7}),
        (
            table("EN1991:heavy", influence_line={"points": [[0, 0], [1, 1]]}, stress_in="bare"),
            "trains.needs-dynamic-factor",
            {},
        ),
    ],
)
def test_incomplete_trains_are_refused(keys, id, values):
    with pytest.raises(ValidationError) as raised:
        Trains.model_validate(keys)
    refusal = raised.value.errors()[0]["ctx"]["error"]
    assert values.items() <= values_of(refusal.message, id).items()


@pytest.mark.parametrize(
    ("keys", "warned"),
    [(table("EN1991:standard"), 1), (table("EN1991:standard", dynamic_factor=1.3), 0), (table("EN1991:light"), 0)],
)
def test_speeds_beyond_the_formula_are_warned_of(traffic, keys, warned):
    warnings = describe(Trains.model_validate(keys), traffic(keys, STEEL), STEEL, 1).warnings
    assert [warning.id for warning in warnings] == ["trains.too-fast"] * warned
    assert [name.values["number"] for name in within(warnings) if name.id == "trains.type"] == [3, 4] * warned


def test_two_tracks_add_their_extremes_and_are_warned_of(traffic):
    one, other = (traffic(table("EN1991:8", per_day=30, girder_share=share), STEEL) for share in (1, 0.5))
    alone_mpa = whole_life_extremes([one], 100).highest_mpa
    assert whole_life_extremes([one, other], 100).highest_mpa == pytest.approx(1.5 * alone_mpa)
    assert [len(joint_warnings(loads)) for loads in ([one], [one, other])] == [0, 1]
