import numpy as np
import pytest
from scipy import stats

from simulate import InputError, count_cycles
from simulate.traffic.axles import passages
from simulate.traffic.axles.influence import Line, moment_line
from simulate.traffic.road.fleet import Fleet
from simulate.traffic.road.vehicles import standard_fleets
from tests.facts import refused, values_of

# With this section modulus, 1 kN m gives 1 MPa.
UNIT_SECTION = {"section_modulus_mm3": 1e6}


def trucks(spans_m, position_m=None, **keys):
    line = {"spans_m": spans_m, "position_m": position_m} | UNIT_SECTION
    return {"type": "trucks", "per_day": 1, "vehicles": "FLM3", "influence_line": line} | keys


def year_of(load):
    clock = load.clock(np.zeros(1, np.int64))
    return clock.scaled(load.source.draw(np.random.default_rng(1), clock))


def peaks(events):
    return events.factors * events.shapes.highest[events.shape]


def ordinate(line, position_m):
    return np.interp(position_m, line.positions_m, line.ordinates)


def test_moment_lines_match_statics():
    assert ordinate(moment_line((30,), 10), [0, 10, 20, 30]) == pytest.approx([0, 20 / 3, 10 / 3, 0])
    # Two equal spans, loaded in the middle of one: 13 P L / 64 there, and -3 P L / 32 over the support
    assert ordinate(moment_line((20, 20), 10), [10, 30]) == pytest.approx([13 * 20 / 64, -3 * 20 / 64])
    assert ordinate(moment_line((20, 20), 20), [10, 20, 30]) == pytest.approx([-3 * 20 / 32, 0, -3 * 20 / 32])
    # A uniform load: -w L^2 / 10 over the supports of three equal spans, -w (a^3 + b^3) / 8 (a + b) for two unequal
    for line, expected in ((moment_line((10, 10, 10), 10), -10), (moment_line((10, 20), 10), -9000 / 240)):
        assert np.trapezoid(line.ordinates, line.positions_m) == pytest.approx(expected, rel=0.002)


def test_one_truck_gives_the_moment_of_statics(traffic):
    # An inner axle at mid-span, and the others 1.2, 6.0 and 7.2 m from it
    assert np.median(peaks(year_of(traffic(trucks([30]))))) == pytest.approx(120 * (7.5 + 6.9 + 4.5 + 3.9))
    aashto = year_of(traffic(trucks([30], vehicles="AASHTO", girder_share=0.5)))
    expected = 142.3 * 7.5 + 35.6 * (7.5 - 4.27 / 2) + 142.3 * (7.5 - 9.14 / 2)
    assert np.median(peaks(aashto)) == pytest.approx(0.5 * 1.15 * expected)


@pytest.mark.parametrize("spans_m", [(3,), (30,), (20, 35, 15)])
def test_dense_traffic_matches_a_time_stepped_history(traffic, spans_m):
    lanes = [{"girder_share": 0.7}, {"girder_share": -0.2, "direction": "reverse"}, {"share": 2}]
    source = traffic(trucks(spans_m, 0.37 * sum(spans_m), vehicles="Auxerre", lanes=lanes)).source
    rng = np.random.default_rng(2)
    _, kinds, factors, in_lanes = source._trucks(rng, np.zeros(60))
    times_h = np.sort(rng.uniform(0, 0.04, 60))
    events = source._events(times_h, passages.Vehicles(times_h * 3600 * source.speed_m_s, kinds, factors, in_lanes))
    shapes = events.shapes
    history = [0.0]
    for shape, factor in zip(events.shape, events.factors, strict=True):
        history += [*(factor * shapes.points[shapes.bounds[shape] : shapes.bounds[shape + 1]]), 0.0]

    axles, grid_m = source.fleet.axles, np.arange(-1, 3500, 0.005)
    stepped, free_m = np.zeros(grid_m.size), {}
    for time_h, kind, lane, factor in zip(times_h, kinds, in_lanes, factors, strict=True):
        own = slice(axles.bounds[kind], axles.bounds[kind + 1])
        front_m = max(time_h * 3600 * 22, free_m.get(lane, 0))
        free_m[lane] = front_m + axles.behind_front_m[own][-1] + passages.GAP_M
        for behind_m, load in zip(axles.behind_front_m[own], axles.loads_kn[own], strict=True):
            along_m = grid_m - front_m - behind_m
            along_m = sum(spans_m) - along_m if lane == 1 else along_m
            stepped += source.lanes[lane].girder_share * factor * load * ordinate(source.line, along_m)

    exact, sampled = count_cycles(history), count_cycles(stepped)
    assert events.shape.size < 60
    assert exact.ranges.max() == pytest.approx(sampled.ranges.max(), rel=0.002)
    assert exact.counts @ exact.ranges**3 == pytest.approx(sampled.counts @ sampled.ranges**3, rel=0.005)


def test_trucks_meet_as_often_as_poisson_says(traffic):
    load = traffic(trucks([30], vehicles="JRA", per_day=2000, lanes=[{}, {"direction": "reverse"}]))
    # A single axle is alone if no other arrives within its 30 m, ahead or behind.
    alone = np.isclose(peaks(year_of(load)), 200 * 7.5) & (year_of(load).shape < 2)
    assert alone.sum() / (2000 * 365) == pytest.approx(np.exp(-2 * 30 * 2000 / 86400 / 22), abs=0.003)


def gross_weights(traffic, name):
    """On a flat line a truck's range is its weight."""
    flat = {"points": [[0, 1], [25, 1]]}
    load = traffic({"type": "trucks", "per_day": 1, "vehicles": name, "influence_line": flat, "stress_in": "bare"})
    return load.source.cycles(1e-6)


@pytest.mark.parametrize(("name", "cube_mean_kn"), [("long-distance", 431), ("medium-distance", 380), ("local", 277)])
def test_flm4_has_its_equivalent_weights(traffic, name, cube_mean_kn):
    cycles = gross_weights(traffic, f"FLM4:{name}")
    assert np.cbrt(cycles.counts @ cycles.ranges**3) == pytest.approx(cube_mean_kn, rel=0.003)


@pytest.mark.parametrize(("name", "mean_kn", "cube_mean_kn"), [("Auxerre", 295, 343), ("Auxerre:2", 331, 381)])
def test_auxerre_has_its_weights(traffic, name, mean_kn, cube_mean_kn):
    shares, means, sds = np.array(
        [
            (vehicle.share / 100 * weight, mode.mean, mode.sd)
            for vehicle in standard_fleets()[name].classes
            for weight, mode in zip(vehicle.gross_weight_kn.weights, vehicle.gross_weight_kn.components, strict=True)
        ]
    ).T
    assert shares @ means == pytest.approx(mean_kn, abs=0.5)
    assert np.cbrt(shares @ (means**3 + 3 * means * sds**2)) == pytest.approx(cube_mean_kn, abs=0.5)
    # What is drawn is truncated to 3.5 to 100 t.
    truncated = stats.truncnorm((34.335 - means) / sds, (981 - means) / sds, means, sds)
    cycles = gross_weights(traffic, name)
    assert cycles.counts @ cycles.ranges == pytest.approx(shares @ truncated.mean(), rel=0.004)


def test_overloads_and_amplification_multiply_the_weight(traffic):
    keys = {"vehicles": "JRA", "per_day": 100, "dynamic_factor": 1.2, "overloaded": {"share": 0.1, "factor": 1.5}}
    found = peaks(year_of(traffic(trucks([4], **keys))))
    assert np.unique(found.round(6)) == pytest.approx([240, 360])
    assert np.mean(found > 300) == pytest.approx(0.1, abs=0.005)


def test_a_stock_keeps_trucks_far_rarer_than_its_size(traffic):
    load = traffic(trucks([4], vehicles="JRA", overloaded={"share": 1e-8, "factor": 3}))
    cycles = load.source.cycles(1e-3)
    assert cycles.counts[cycles.ranges > 500].sum() == pytest.approx(1e-8, rel=0.1)


def test_a_negative_section_modulus_turns_the_line_over(traffic):
    line = {"spans_m": [20, 20], "position_m": 20, "section_modulus_mm3": -1e6}
    events = year_of(traffic(trucks([1], vehicles="JRA") | {"influence_line": line}))
    assert np.median(peaks(events)) == pytest.approx(200 * 20 / (6 * 3**0.5), rel=0.002)


def test_a_weighed_row_is_a_class():
    fleet = Fleet.of_weighings(
        np.array([[50, 90, np.nan], [60, 80, 70]]), np.array([[4, 0], [3, 1.3]]), np.array([2, 3])
    )
    assert fleet.axles.loads_kn.tolist() == [50, 90, 60, 80, 70]
    assert fleet.axles.behind_front_m.tolist() == [0, 4, 0, 3, 4.3]


@pytest.mark.parametrize(
    ("loads_kn", "spacings_m", "id"),
    [
        ([5000, 9000, 0], [4, 0], "weighings.bad-load"),
        ([50, 0, 70], [4, 1], "weighings.missing-load"),
        ([50, 90, 0], [4000, 0], "weighings.bad-spacing"),
        ([50, 90, 0], [4, 1], "weighings.spare-spacing"),
    ],
)
def test_a_bad_weighed_row_is_named(loads_kn, spacings_m, id):
    with refused(id, InputError) as raised:
        Fleet.of_weighings(np.array([loads_kn], float), np.array([spacings_m], float), np.array([7]))
    assert values_of(raised.value.message, "weighings.line") == {"number": 7}


def test_refusals(traffic):
    with refused("trucks.too-many", InputError, per_day=500_000):
        traffic(trucks([30], per_day=500_000))
    with refused("load.needs-influence-line", InputError):
        traffic(trucks([30]) | {"influence_line": None})
    with refused("influence.positions-must-rise", InputError, point=3):
        Line.from_table(np.array([0.0, 5, 4]), np.array([0.0, 1, 0]))
