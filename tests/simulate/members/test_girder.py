import tomllib

import numpy as np
import pytest
from pydantic import ValidationError
from scipy.optimize import brentq

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.sections import polygon_section
from simulate.bond.mechanics.closed_form import Adherend, EndLoading, Joint, principal_stress_mpa
from simulate.inputs import InputError
from simulate.members.girder import GirderMember
from simulate.members.girder.mechanics.plate_end import vehicle_loading
from tests.facts import ids, refused
from tests.released import released_text
from tests.simulate.members.refusals import causes

SITE = Exposure(cold_c=-10, hot_c=50, mean_daily_range_c=10)
COMPOSITE = {
    "type": "girder",
    "span_m": 15,
    "dead_moment_knm": 600,
    "moment_at_bonding_knm": 0,
    "deck": {"width_mm": 2000, "thickness_mm": 200, "strength_mpa": 30},
    "steel": {
        "depth_mm": 700,
        "flange_width_mm": 250,
        "flange_thickness_mm": 20,
        "web_thickness_mm": 12,
        "yield_mpa": 345,
    },
    "cfrp": {
        "width_mm": 200,
        "thickness_mm": 8,
        "end_distance_mm": 300,
        "modulus_mpa": 450_000,
        "rupture_strain": 0.0033,
        "rupture_strain_sd": 0.0001,
    },
}


def girder(**changes):
    merged = {
        key: COMPOSITE.get(key, {}) | value if isinstance(value, dict) else value for key, value in changes.items()
    }
    return GirderMember.model_validate(COMPOSITE | merged)


def figures(member, exposure=None, live=None):
    return {each.key: each.value for each in member.assess(exposure, live).quantities}


def check(found, key):
    (match,) = [each for each in found.checks if each.key == key]
    return match


def warns(found, id):
    return id in ids(found.warnings)


class Peer:
    """The paper's procedure, apart from the product: fix one strain, then find the neutral axis.

    Depths are from the top, and each layer is integrated by Gauss's rule.
    """

    def __init__(self, member):
        self.member, steel, deck, cfrp = member, member.steel, member.deck, member.cfrp
        top = deck.thickness_mm + deck.haunch_mm if deck else 0
        top_flange = steel.top_flange_thickness_mm or steel.flange_thickness_mm
        web_end = top + steel.depth_mm - steel.flange_thickness_mm
        self.steel_top, self.bottom = top, web_end + steel.flange_thickness_mm * (1 - steel.flange_loss)
        glued = self.bottom + member.adhesive.thickness_mm
        self.plate_depth = glued + cfrp.thickness_mm / 2
        self.layers = [
            ("steel", steel.top_flange_width_mm or steel.flange_width_mm, top, top + top_flange),
            ("steel", steel.web_thickness_mm * (1 - steel.web_loss), top + top_flange, web_end),
            ("steel", steel.flange_width_mm, web_end, self.bottom),
            ("cfrp", cfrp.width_mm, glued, glued + cfrp.thickness_mm),
        ] + ([("deck", deck.width_mm, 0, deck.thickness_mm)] if deck else [])
        self.nodes, self.weights = np.polynomial.legendre.leggauss(150)
        self.yield_strain = steel.yield_mpa / steel.modulus_mpa
        self.locked = None

    def bond(self, warming_c=0):
        """From here on the plate acts."""
        moment, locked = self.member.bonding_moment_knm, np.zeros_like
        if moment:
            strain = brentq(lambda e: self.at(self.bottom, e)[0] - moment, 1e-6, self.yield_strain)
            locked = self.at(self.bottom, strain)[1]
        stretch = self.member.cfrp.prestress_mpa / self.member.cfrp.modulus_mpa + 12e-6 * warming_c
        self.locked = lambda depth: locked(depth) - stretch
        return self

    def stress(self, material, strain, depth):
        steel, deck = self.member.steel, self.member.deck
        if material == "steel":
            return np.clip(steel.modulus_mpa * strain, -steel.yield_mpa, steel.yield_mpa)
        if material == "cfrp":
            return self.member.cfrp.modulus_mpa * (strain - self.locked(depth)) if self.locked else 0 * depth
        squeeze, peak = np.maximum(-strain, 0), 2 * deck.strength_mpa**0.5 / 4700
        falling = np.interp(squeeze, [peak, 0.0038], [1, 0.85])
        return -deck.strength_mpa * np.where(squeeze < peak, 1 - (1 - squeeze / peak) ** 2, falling)

    def resultants(self, plane):
        total = np.zeros(2)
        for material, width, upper, lower in self.layers:
            depth = upper + (self.nodes + 1) / 2 * (lower - upper)
            forces = self.stress(material, plane(depth), depth) * width * (lower - upper) / 2 * self.weights
            total += forces.sum(), forces @ depth
        for bars in self.member.deck.bars if self.member.deck else ():
            force = bars.area_mm2 * np.clip(2e5 * plane(bars.depth_mm), -bars.yield_mpa, bars.yield_mpa)
            total += force, force * bars.depth_mm
        return total

    def at(self, depth, strain):
        """Moment in kN m, and strain by depth, when the strain at `depth` is as given."""

        def plane(axis):
            return lambda at: strain * (at - axis) / (depth - axis)

        limits = (1e-3, depth - 20) if strain > 0 else (depth + 1, self.plate_depth + 500)
        axis = brentq(lambda trial: self.resultants(plane(trial))[0], *limits)
        return self.resultants(plane(axis))[1] / 1e6, plane(axis)

    def yielding(self):
        return self.at(self.bottom, self.yield_strain)[0]

    def crushing(self):
        return max(self.at(0, -strain)[0] for strain in np.linspace(0.002, 0.003, 11))

    def rupture(self):
        cfrp = self.member.cfrp
        limit = 0.85 * (cfrp.rupture_strain - 3 * cfrp.rupture_strain_sd)
        return self.at(self.plate_depth, limit + float(self.locked(self.plate_depth)))[0]


def test_independent_values():
    found = figures(girder())
    expected = {
        "bare_yield_moment_knm": 2154,
        "bare_ultimate_moment_knm": 3042,
        "yield_moment_knm": 3117,
        "ultimate_moment_knm": 3864,
        "allowable_live_moment_knm": 1227,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-3)
    assert (found["governing_condition"], found["failure_mode"]) == ("factored", "CFRP rupture")


def test_reference_scenario_is_the_girder_tested_here(reference_scenarios):
    table = tomllib.loads((reference_scenarios / "girder.toml").read_text(encoding="utf-8"))["member"]
    assert GirderMember.model_validate(table) == girder()


BARS = [{"area_mm2": 2000, "depth_mm": 40}, {"area_mm2": 1500, "depth_mm": 160, "yield_mpa": 500}]


@pytest.mark.parametrize(
    "changes",
    [
        {"moment_at_bonding_knm": None},
        {"dead_moment_knm": 1800, "moment_at_bonding_knm": 1500},
        {"cfrp": {"prestress_mpa": 300}, "moment_at_bonding_knm": 400},
        {"steel": {"top_flange_width_mm": 150, "top_flange_thickness_mm": 12, "flange_width_mm": 400}},
        {"steel": {"flange_loss": 0.4, "web_loss": 0.2}},
        {"deck": {"bars": BARS, "haunch_mm": 50}},
        {"deck": {"width_mm": 4000, "thickness_mm": 300, "strength_mpa": 45}},
        {"span_m": 60, "steel": {"depth_mm": 2400, "flange_width_mm": 600}, "deck": {"width_mm": 3500}},
    ],
)
def test_moments_against_a_separate_calculation(changes):
    member = girder(**changes)
    found, peer = figures(member), Peer(member)
    assert found["bare_yield_moment_knm"] == pytest.approx(peer.yielding(), rel=5e-4)
    assert found["bare_ultimate_moment_knm"] == pytest.approx(peer.crushing(), rel=5e-4)
    peer.bond()
    assert found["yield_moment_knm"] == pytest.approx(peer.yielding(), rel=5e-4)
    assert found["ultimate_moment_knm"] == pytest.approx(peer.rupture(), rel=5e-4)


def test_moment_on_the_steel_alone_by_superposition():
    # Strong concrete stays nearly linear up to the steel's yield.
    stiff = {"deck": {"strength_mpa": 120, "modulus_mpa": 26_000}, "moment_at_bonding_knm": None}
    propped, unpropped = figures(girder(**stiff)), figures(girder(steel_alone_moment_knm=400, **stiff))
    alone_mpa = 400e6 * 350 / ((250 * 700**3 - 238 * 660**3) / 12)
    assert unpropped["dead_stress_mpa"] == pytest.approx(alone_mpa + propped["dead_stress_mpa"] / 3)
    expected_knm = 400 + propped["bare_yield_moment_knm"] * (1 - alone_mpa / 345)
    assert unpropped["bare_yield_moment_knm"] == pytest.approx(expected_knm, rel=2e-3)
    assert unpropped["bare_ultimate_moment_knm"] == pytest.approx(propped["bare_ultimate_moment_knm"], rel=2e-3)


def test_a_girder_with_no_plate_is_the_bare_one():
    plated, member = figures(girder()), girder(cfrp=None)
    found = figures(member, SITE)
    for key in ("yield_moment_knm", "ultimate_moment_knm", "allowable_live_moment_knm"):
        assert found[key] == plated[f"bare_{key}"]
    response = member.response("mid-span")
    assert (response.live_stress_factor, response.thermal_stress_mpa_per_c) == (1, 0)
    assert response.dead_stress_mpa == girder().response("mid-span").bare_dead_stress_mpa
    assert list(member.locations) == ["mid-span"]
    assert not any(each.passes for each in girder(cfrp=None, dead_moment_knm=5000).assess(None, None).checks)


def test_net_hogging_is_outside_the_method():
    assert not check(girder().assess(None, LiveExtremes(-120, 0)), "range.girder.hogging").passes
    assert not any(each.key == "range.girder.hogging" for each in girder().assess(None, LiveExtremes(-50, 0)).checks)


def test_concrete_crushes_before_a_tough_plate_ruptures():
    member = girder(deck={"width_mm": 900}, cfrp={"modulus_mpa": 165_000, "rupture_strain": 0.017})
    found = figures(member)
    assert found["failure_mode"] == "concrete crushing"
    assert found["ultimate_moment_knm"] == pytest.approx(Peer(member).bond().crushing(), rel=5e-4)


def test_plate_ruptures_before_strong_steel_yields():
    member = girder(steel={"yield_mpa": 690})
    found, rupture_knm = figures(member), Peer(member).bond().rupture()
    assert found["yield_moment_knm"] is None
    assert found["service_live_moment_knm"] == pytest.approx(0.6 * rupture_knm - 600, rel=1e-3)
    assert warns(member.assess(None, None), "girder.weaker-than-bare")


def test_plain_beam():
    member = girder(deck=None, dead_moment_knm=200)
    found, peer = figures(member), Peer(member).bond()
    inertia = (250 * 700**3 - 238 * 660**3) / 12
    assert found["bare_rigidity_knm2"] == pytest.approx(2e5 * inertia / 1e9)
    assert found["bare_yield_moment_knm"] == pytest.approx(345 * inertia / 350 / 1e6, rel=1e-4)
    plastic_knm = 345 * (250 * 20 * 680 + 12 * 660**2 / 4) / 1e6
    assert found["bare_ultimate_moment_knm"] == pytest.approx(plastic_knm, rel=5e-4)
    assert found["bare_failure_mode"] == "steel yielding"
    assert found["yield_moment_knm"] == pytest.approx(peer.yielding(), rel=5e-4)
    assert found["ultimate_moment_knm"] == pytest.approx(peer.rupture(), rel=5e-4)
    top_yields_knm = peer.at(0, -peer.yield_strain)[0]
    assert top_yields_knm < found["yield_moment_knm"]
    assert found["service_live_moment_knm"] == pytest.approx(0.6 * top_yields_knm - 200, rel=5e-4)


def test_slender_plain_beam_is_warned_of():
    assert not warns(girder(deck=None).assess(None, None), "girder.checked-elastically")
    assert warns(girder(deck=None, steel={"web_thickness_mm": 6}).assess(None, None), "girder.checked-elastically")


@pytest.mark.parametrize(
    ("changes", "governing"),
    [
        ({"dead_moment_knm": 1200}, "service"),
        ({}, "factored"),
        ({"cfrp": {"width_mm": 250, "thickness_mm": 30}, "live_load_factor": 1.2}, "residual"),
    ],
)
def test_each_condition_can_govern(changes, governing):
    member = girder(**changes)
    found, dead = figures(member), member.dead_moment_knm
    allowed = {
        "service": 0.6 * found["yield_moment_knm"] - dead,
        "factored": (0.75 * found["ultimate_moment_knm"] - 1.25 * dead) / member.live_load_factor,
        "residual": found["bare_ultimate_moment_knm"] - dead,
    }
    assert found["governing_condition"] == min(allowed, key=allowed.get) == governing
    assert found["allowable_live_moment_knm"] == pytest.approx(allowed[governing])


def test_dead_load_alone_can_fail():
    member = girder(dead_moment_knm=2000)
    assert figures(member)["allowable_live_moment_knm"] == 0
    assert not check(member.assess(None, None), "girder.service-moment").passes


@pytest.mark.parametrize("deck", [None, {}, {"width_mm": 4000, "thickness_mm": 300, "bars": BARS}])
def test_live_response_is_the_start_of_the_curve(deck):
    member = girder(deck=deck)
    response, peer, strain = member.response("mid-span"), Peer(member), 1e-7
    bare_knm = peer.at(peer.bottom, strain)[0]
    assert response.span.bare_stress_mpa_per_knm == pytest.approx(2e5 * strain / bare_knm, rel=1e-4)
    plated_knm = peer.bond().at(peer.bottom, strain)[0]
    assert response.live_stress_factor == pytest.approx(bare_knm / plated_knm, rel=1e-4)


def test_thermal_and_dead_stress_by_the_force_method():
    member = girder(deck=None, moment_at_bonding_knm=250, cfrp={"prestress_mpa": 90})
    area, inertia, lever = 17_920, (250 * 700**3 - 238 * 660**3) / 12, 355
    flexibility = 1 / (450e3 * 1600) + 1 / (2e5 * area) + lever**2 / (2e5 * inertia)
    mpa_per_strain = -(1 / area + lever * 350 / inertia) / flexibility
    response = member.response("mid-span")
    assert response.thermal_stress_mpa_per_c == pytest.approx(12e-6 * mpa_per_strain, rel=1e-4)
    stretch = 90 / 450e3 + 350e6 * lever / (2e5 * inertia)  # prestress, and dead load after bonding
    assert response.bare_dead_stress_mpa == pytest.approx(600e6 * 350 / inertia)
    assert response.dead_stress_mpa == pytest.approx(600e6 * 350 / inertia + stretch * mpa_per_strain, rel=1e-4)


def test_plate_end_is_bare_steel():
    middle, end = (girder().response(location) for location in girder().locations)
    assert (end.live_stress_factor, end.thermal_stress_mpa_per_c) == (1, 0)
    assert (middle.span.position_m, end.span.position_m, end.span.length_m) == (7.5, 0.3, 15)
    moment_knm = 8 * 600 / 15**2 * 0.3 * 14.7 / 2
    assert end.dead_stress_mpa == pytest.approx(moment_knm * middle.span.bare_stress_mpa_per_knm)


def test_short_plate_leaves_the_bare_section_overloaded():
    assert check(girder().assess(None, None), "girder.plate-end-moment").passes
    assert not check(girder(cfrp={"end_distance_mm": 5000}).assess(None, None), "girder.plate-end-moment").passes
    assert warns(girder(cfrp={"end_distance_mm": 7400}).assess(None, None), "bond.plate-too-short")


def test_extremes_lower_the_allowable_moment():
    member = girder(live_moment_knm=1200)
    found = figures(member, SITE)
    hot_knm = (0.75 * Peer(member).bond(30).rupture() - 750) / 1.75
    assert found["hot_allowable_live_moment_knm"] == pytest.approx(hot_knm, rel=1e-3)
    cold_knm = 0.6 * Peer(member).bond(-30).yielding() - 600
    assert found["cold_allowable_live_moment_knm"] == pytest.approx(cold_knm, rel=1e-3)
    assert check(member.assess(None, None), "girder.service-moment").passes
    assert not check(member.assess(SITE, None), "girder.service-moment").passes


@pytest.mark.parametrize("key", ["live_increase_percent", "stiffness_increase_percent"])
def test_least_plate_gives_just_the_wanted_increase(key):
    thickness_mm = figures(girder(sizing={key: 30}))["required_cfrp_thickness_mm"]
    assert figures(girder(cfrp={"thickness_mm": thickness_mm}))[key] == pytest.approx(30, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"sizing": {"live_increase_percent": 300}}, "girder.residual-limits-sizing"),
        ({"sizing": {"stiffness_increase_percent": 900}}, "girder.no-plate-suffices"),
        ({"sizing": {"live_increase_percent": 20}, "dead_moment_knm": 1500}, "girder.nothing-to-increase"),
    ],
)
def test_increase_out_of_reach(changes, warning):
    found = girder(**changes).assess(None, None)
    assert {each.key: each.value for each in found.quantities}["required_cfrp_area_mm2"] is None
    assert warns(found, warning)


def test_adhesive_under_four_point_load_dead_load_heat_and_prestress():
    member = girder(
        deck=None,
        moment_at_bonding_knm=200,
        four_point={"load_kn": 100, "distance_mm": 5000},
        cfrp={"prestress_mpa": 45},
        adhesive={"strength_mpa": 40, "partial_factor": 2, "fatigue_threshold_ratio": 0.25},
    )
    beam = Adherend(2e5 * 17_920, 2e5 * (250 * 700**3 - 238 * 660**3) / 12, 350)
    joint = Joint(beam, Adherend.plate(200, 8, 450e3), 200, member.adhesive)

    def at_end(load_n, later_dead_knm):
        q = 8 * later_dead_knm / 15**2
        moment = load_n * 300 + q * 300 * 14_700 / 2
        return joint.stresses_mpa(EndLoading(moment, load_n + q * 7200, q, 1e-4 + 360e-6))

    found, values = member.assess(SITE, None), figures(member, SITE)
    assert values["checked_live_moment_knm"] == 500
    assert (values["adhesive_end_shear_mpa"], values["adhesive_end_peel_mpa"]) == pytest.approx(at_end(1e5, 400))
    fatigue, strength = check(found, "girder.adhesive-repeated"), check(found, "girder.adhesive-factored")
    assert (fatigue.demand, fatigue.capacity) == pytest.approx((principal_stress_mpa(*at_end(1e5, 400)), 10))
    assert (strength.demand, strength.capacity) == pytest.approx((principal_stress_mpa(*at_end(175e3, 550)), 20))


def test_cold_joint_is_worst_without_traffic():
    cold = [figures(girder(live_moment_knm=moment), SITE)["adhesive_cold_principal_mpa"] for moment in (0, 500)]
    assert cold[0] == cold[1] > 10


def test_loads_are_turned_into_a_moment():
    member = girder()
    live = LiveExtremes(0, 400 * member.response("mid-span").span.bare_stress_mpa_per_knm)
    given = girder(live_moment_knm=400).assess(SITE, None)
    assert [each.demand for each in member.assess(SITE, live).checks] == pytest.approx(
        [each.demand for each in given.checks]
    )
    both = girder(live_moment_knm=1300).assess(SITE, live)
    assert not check(both, "girder.factored-moment").passes
    assert check(both, "girder.adhesive-repeated").demand == pytest.approx(
        check(given, "girder.adhesive-repeated").demand
    )
    assert figures(girder(live_moment_knm=300), SITE, live)["checked_live_moment_knm"] == pytest.approx(400)


@pytest.mark.parametrize("end_m", [0.3, 3, 7])
def test_no_vehicle_exceeds_the_bound_at_the_plate_end(end_m):
    rng, member = np.random.default_rng(3), girder(cfrp={"end_distance_mm": 1000 * end_m})

    def share_of_bound(axles_m, loads_kn):
        def largest_knm(at_m):
            x = at_m + axles_m[None, :] - axles_m[:, None]  # each axle in turn at the section
            return (np.maximum(np.minimum(x * (15 - at_m), at_m * (15 - x)), 0) / 15 @ loads_kn).max()

        return largest_knm(end_m) * 1e6 / vehicle_loading(member, largest_knm(7.5)).moment_nmm

    assert max(share_of_bound(rng.uniform(0, 18, 5), rng.uniform(10, 100, 5)) for _ in range(200)) <= 1
    assert share_of_bound(np.array([0, 7.5]), np.ones(2)) == pytest.approx(1)


def test_figures():
    member = girder(moment_at_bonding_knm=None, deck={"bars": BARS}, steel={"flange_loss": 0.5})
    found, values = member.assess(SITE, None), figures(member)
    steel_mm2 = sum(polygon_section(o.points_mm).axial_n for o in found.cross_section if o.material == "steel")
    assert steel_mm2 == pytest.approx(17_920 - 2500 + 3500)
    curve = found.charts[0].data.query("series == 'Strengthened'")
    assert curve.y.iloc[-1] == pytest.approx(values["ultimate_moment_knm"])
    assert curve.y.iloc[1] / curve.x.iloc[1] * 1000 == pytest.approx(values["bare_rigidity_knm2"], rel=0.01)
    bond = found.charts[1].data
    assert bond.y.max() == pytest.approx(check(found, "girder.adhesive-repeated").demand)


def test_random_girders_are_finite_and_ordered():
    rng = np.random.default_rng(4)
    for _ in range(15):
        deck = {"width_mm": rng.uniform(200, 5000), "strength_mpa": rng.uniform(15, 110)}
        member = girder(
            span_m=rng.uniform(4, 150),
            dead_moment_knm=rng.uniform(0, 100),
            moment_at_bonding_knm=rng.uniform(0, 100),
            deck=deck if rng.random() < 0.6 else None,
            steel={"depth_mm": rng.uniform(300, 3000), "yield_mpa": rng.uniform(235, 690)},
            cfrp={
                "thickness_mm": 10 ** rng.uniform(-1, 1.5),
                "rupture_strain": rng.uniform(0.002, 0.02),
                "prestress_mpa": rng.choice([0, 150]),
            },
        )
        found = member.assess(SITE, None)
        values = {each.key: each.value for each in found.quantities}
        assert all(np.isfinite(chart.data[["x", "y"]]).all(axis=None) for chart in found.charts)
        assert 0 < member.response("mid-span").live_stress_factor < 1
        first_yield_knm = values.get("elastic_limit_moment_knm", values["yield_moment_knm"])
        assert first_yield_knm <= values["ultimate_moment_knm"]
        if not warns(found, "girder.checked-elastically"):
            assert (values["yield_moment_knm"] or 0) <= values["ultimate_moment_knm"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cfrp": {"width_mm": 260}}, "girder.plate-too-wide"),
        ({"cfrp": {"thickness_mm": 0}}, "cfrp.thickness_mm"),
        ({"cfrp": {"end_distance_mm": 7500}}, "girder.no-plate-left"),
        ({"cfrp": {"rupture_strain_sd": 0.002}}, "girder.strain-too-scattered"),
        ({"cfrp": {"prestress_mpa": 1200}}, "girder.prestress-ruptures"),
        ({"cfrp": {"prestress_mpa": 1100, "thickness_mm": 90}, "deck": None}, "girder.prestress-yields"),
        ({"steel": {"flange_thickness_mm": 40, "depth_mm": 80}}, "girder.no-web"),
        ({"steel": {"web_thickness_mm": 260}}, "girder.web-too-thick"),
        ({"deck": {"bars": [{"area_mm2": 100, "depth_mm": 250}]}}, "girder.bars-too-deep"),
        ({"span_m": 15_000}, "span_m"),
        ({"moment_at_bonding_knm": 2500}, "girder.yields-before-bonding"),
        ({"four_point": {"load_kn": 10, "distance_mm": 8000}}, "girder.loads-past-mid-span"),
        ({"four_point": {"load_kn": 10, "distance_mm": 800}, "live_moment_knm": 5}, "girder.live-load-twice"),
        ({"steel_alone_moment_knm": 700}, "girder.steel-alone-above-dead"),
        ({"steel_alone_moment_knm": 300}, "girder.jacked-too-far"),
        ({"steel_alone_moment_knm": 300, "deck": None}, "girder.steel-alone-needs-deck"),
        ({"steel_alone_moment_knm": 1600, "dead_moment_knm": 1600, "cfrp": None}, "girder.yields-before-deck"),
        ({"sizing": {"live_increase_percent": 20}, "cfrp": None}, "girder.sizing-needs-cfrp"),
        ({"sizing": {}}, "girder.sizing-empty"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, cause):
    with pytest.raises(ValidationError) as caught:
        girder(**changes)
    assert cause in causes(caught.value)


def test_deck_that_crushes_before_bonding_is_refused():
    member = girder(steel={"yield_mpa": 1400}, deck={"width_mm": 300}, moment_at_bonding_knm=5800)
    with refused("girder.fails-at-bonding", InputError, key="member", moment_knm=5800):
        member.assess(None, None)


def test_example_survives_storage():
    text = released_text("girder")
    member = GirderMember.model_validate(tomllib.loads(text)["member"])
    assert GirderMember.model_validate(member.model_dump(mode="json", exclude_none=True)) == member
