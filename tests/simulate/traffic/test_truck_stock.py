"""The stock of trucks against closed forms and against trucks drawn one by one."""

import numpy as np
import pytest

from simulate.traffic.extremes import live_extremes, peak_tail, whole_life_extremes
from simulate.traffic.spectrum import stock_error

METRES_PER_DAY = 22 * 86_400
OPPOSED = [{"girder_share": 0.5}, {"girder_share": 0.5, "direction": "reverse"}]


def trucks(vehicles, per_day, spans_m=(30,), **keys):
    line = {"spans_m": spans_m, "section_modulus_mm3": 1e6}
    return {"type": "trucks", "vehicles": vehicles, "per_day": per_day, "influence_line": line} | keys


def peak_at(load, share, sign=1):
    """The peak that this share of arrivals reach."""
    peaks, reaching = peak_tail(load, 0, sign)
    return peaks[np.searchsorted(reaching, share)]


@pytest.mark.parametrize(("lanes", "per_day", "spread_m"), [(2, 20, 4), (2, 20, 1), (3, 200, 4), (3, 200, 2)])
def test_equal_axles_in_several_lanes_meet_as_the_closed_form_says(traffic, lanes, per_day, spread_m):
    """Two or three axles that lie within x of each other give the sum of their peaks, less P x / 2, at mid-span.

    With q axles a metre in each of n lanes, that happens n q^n x^(n - 1) times a metre, if x is under the least gap.
    """
    load = traffic(trucks("JRA", per_day, lanes=[{}] * lanes))
    in_lane = per_day / lanes / METRES_PER_DAY
    found = peak_at(load, (in_lane * spread_m) ** (lanes - 1))
    assert -0.01 < found / (200 * (7.5 * lanes - spread_m / 2)) - 1 < 0.03


@pytest.mark.parametrize("spans_m", [(30,), (12, 16)])
def test_damage_and_tails_are_those_of_trucks_drawn_one_by_one(traffic, spans_m):
    load = traffic(trucks("Auxerre", 5000, spans_m, lanes=OPPOSED, overloaded={"share": 0.01, "factor": 1.4}))
    clock = load.clock(np.zeros(1, np.int64))
    events, arrivals = load.source.draw(np.random.default_rng(1), clock), clock.counts.sum()
    drawn, stock = events.shapes.own_cycles(events.shape, events.factors), load.cycles(0)
    assert stock.counts.size < 5000
    assert stock.counts @ stock.ranges**3 == pytest.approx((drawn.ranges**3).sum() / arrivals, rel=0.004)
    for sign in (1, -1)[: len(spans_m)]:
        peaks = -np.sort(-sign * drawn.means - drawn.ranges / 2)
        for share in (1e-2, 1e-3, 1e-4):
            assert peak_at(load, share, sign) == pytest.approx(peaks[int(share * arrivals)], rel=0.025)


def test_the_tail_and_the_damage_rise_smoothly_with_the_flow(traffic):
    loads = [traffic(trucks("Auxerre", per_day, lanes=OPPOSED)) for per_day in np.geomspace(200, 12_000, 60)]
    assert all(load.source is loads[0].source for load in loads)
    highest = [whole_life_extremes([load], 100).highest_mpa for load in loads]
    cubes = [load.cycles(0).counts @ load.cycles(0).ranges ** 3 for load in loads]
    assert 0 < np.diff(np.log(cubes)).min() < np.diff(np.log(cubes)).max() < 0.03
    # A cell's range is the mean of its cycles, which moves a little with the flow.
    assert -1e-3 < np.diff(np.log(highest)).min() < np.diff(np.log(highest)).max() < 0.03


def test_a_crowded_line_cannot_prove_an_unlimited_life(traffic):
    assert traffic(trucks("Auxerre", 5000, [100], lanes=OPPOSED)).hides_extremes is None
    growing = traffic(trucks("Auxerre", 5000, [100], lanes=OPPOSED, growth_percent=1))
    assert growing.hides_extremes.id == "trucks.meetings-unknown"


def test_only_trucks_have_a_stock_with_an_error(life_model):
    on_trucks, on_pulses = (
        life_model(trucks("Auxerre", 5000, lanes=OPPOSED)),
        life_model({"per_day": 1, "stress_range_mpa": 9}),
    )
    assert 0 < stock_error(on_trucks.traffic, on_trucks.response, on_trucks.law) < 0.003
    assert stock_error(on_pulses.traffic, on_pulses.response, on_pulses.law) is None


@pytest.mark.parametrize(
    "load",
    [
        {"type": "histogram", "ranges_mpa": [[10, 1e5], [150, 1]], "period_days": 730},
        {"type": "history", "values": [0, 10] * 50 + [0, 150, 0], "duration_hours": 30_000},
    ],
)
def test_a_measured_peak_counts_however_rare_it_is(traffic, load):
    assert live_extremes([traffic(load | {"stress_in": "bare"})]).highest_mpa == pytest.approx(150)
