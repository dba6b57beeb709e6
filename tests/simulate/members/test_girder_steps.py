import numpy as np
import pytest

from simulate.members.girder.checks.steps import elastic_moment_knm
from simulate.members.girder.mechanics.capacities import plated_capacity
from simulate.members.girder.mechanics.elastic import ElasticGirder
from simulate.members.girder.places import axles_share
from tests.simulate.members.test_girder import SITE, girder


def test_the_elastic_bound_is_never_above_the_fibre_analysis():
    rng = np.random.default_rng(7)
    for _ in range(40):
        deck = {"width_mm": rng.uniform(200, 4000), "strength_mpa": rng.uniform(15, 60)}
        has_deck = rng.random() < 0.7
        member = girder(
            dead_moment_knm=300,
            steel_alone_moment_knm=rng.uniform(0, 150) if has_deck else 0,
            moment_at_bonding_knm=rng.uniform(150, 300),
            deck=deck if has_deck else None,
            steel={"depth_mm": rng.uniform(600, 2000), "yield_mpa": rng.uniform(235, 690)},
            cfrp={
                "thickness_mm": 10 ** rng.uniform(-1, 1.3),
                "rupture_strain": rng.uniform(0.002, 0.015),
                "prestress_mpa": rng.choice([0, 150]),
            },
        )
        change_c = rng.uniform(-40, 40)
        exact_knm = plated_capacity(member, member.plate.thickness_mm, change_c).elastic_limit_knm
        assert 0.3 * exact_knm < elastic_moment_knm(ElasticGirder.of(member), change_c) <= exact_knm


def test_no_axles_pass_the_bound_along_the_span():
    rng = np.random.default_rng(3)

    def largest_moment(at_m, offsets_m, loads_kn):
        positions_m = at_m + offsets_m[:, None] - offsets_m[None, :]
        return (loads_kn @ np.interp(positions_m, [0, at_m, 15], [0, at_m * (15 - at_m) / 15, 0])).max()

    for _ in range(300):
        offsets_m = np.cumsum(rng.uniform(0.5, 9, 4))
        loads_kn = rng.uniform(0, 1, 4)
        at_m = rng.uniform(0.1, 7.5)
        ratio = largest_moment(at_m, offsets_m, loads_kn) / largest_moment(7.5, offsets_m, loads_kn)
        assert ratio <= axles_share(girder(), 1000 * at_m) + 1e-12


def test_a_step_is_checked_as_a_girder_with_its_plate_and_moments():
    """The first of two steps ends 5 m into 15 m, where a uniform load gives 8 / 9 of its mid-span moment."""
    common = {"live_pattern": "uniform", "dead_load_factor": 1, "live_load_factor": 1}
    stepped = girder(live_moment_knm=900, cfrp={"steps": 2, "step_mm": 2000, "end_distance_mm": 3000}, **common)
    alike = girder(live_moment_knm=800, dead_moment_knm=600 * 8 / 9, cfrp={"thickness_mm": 4}, **common)
    step = {check.key: check for check in stepped.assess(SITE, None).checks}["girder.step-moment"]
    service = {check.key: check for check in alike.assess(SITE, None).checks}["girder.service-moment"]
    assert (step.demand, step.capacity) == pytest.approx((service.demand, service.capacity))
