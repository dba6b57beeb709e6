import math

import numpy as np
import pytest

from scenarios import ScenarioError
from tests.facts import refused, values_of


def around(mean, cov=0.1, distribution="lognormal"):
    return {"distribution": distribution, "mean": mean, "cov": cov}


def test_each_life_has_the_damage_of_its_own_draw(run_small):
    uncertainty = {"loads.0.scale": around(1), "member.stiffness_ratio": around(0.3, 0.3)}
    lives = run_small({"monte_carlo.lives": 16}, uncertainty=uncertainty).monte_carlo.every_life
    range_mpa = 65 * lives["loads.0.scale"] / (1 + lives["member.stiffness_ratio"])
    assert range_mpa.std() > 3
    damage = lives["damage_per_year"].sel(case="without_thermal")
    # Five years hold 200,000 vehicles, whose number scatters by 0.2 %.
    np.testing.assert_allclose(damage, 110 * 365 * (range_mpa / 50) ** 3 / 2e6, rtol=0.01)


def test_sobol_indices_are_the_shares_of_the_variance_of_log_life(run_small):
    values = {"monte_carlo": {"lives": 64, "years": 1, "sensitivity": True}, "detail.scatter_log10": 0.1}
    found = run_small(values, uncertainty={"loads.0.scale": around(1, 0.15)}).monte_carlo.sensitivity
    from_scale, from_scatter = 9 * math.log1p(0.15**2), (0.1 * math.log(10)) ** 2
    largest = max(found, key=lambda index: index.total)
    assert largest.key == "loads.0.scale"
    assert largest.total == pytest.approx(from_scale / (from_scale + from_scatter), abs=0.05)


def test_the_only_source_of_scatter_has_all_the_variance(run_small):
    (only,) = run_small({"monte_carlo.sensitivity": True}).monte_carlo.sensitivity
    assert only.key.id == "sensitivity.weather-and-traffic"
    assert abs(only.total - 1) < 3 * only.total_standard_error < 0.6


@pytest.mark.parametrize(
    ("key", "distribution", "cause"),
    [
        ("member.stifness_ratio", around(0.3), "remedy.did-you-mean"),
        ("monte_carlo.years", around(50), "uncertainty.cannot-vary"),
        ("detail.curve", around(50), "uncertainty.cannot-vary"),
        ("member.steel", around(50), "uncertainty.is-table"),
        ("member.steel.yield_mpa", around(245), "uncertainty.no-effect"),
        ("member.bonding_temperature_c", around(20), "uncertainty.no-effect"),
        ("loads.0.growth_years", around(20), "uncertainty.no-effect"),
        ("member.stiffness_ratio", around(0.3, 2, "normal"), "uncertainty.too-many-impossible"),
        ("loads.1.scale", around(1), "scenario.no-such-entry"),
    ],
)
def test_a_key_that_cannot_vary_is_refused(run_small, key, distribution, cause):
    with refused(cause, ScenarioError):
        run_small(uncertainty={key: distribution})


def test_rare_impossible_values_are_cut_off_with_a_warning(run_small):
    result = run_small(uncertainty={"member.stiffness_ratio": around(0.3, 0.4, "normal")})
    assert values_of(result.warnings, "uncertainty.cut")["percent"] == pytest.approx(0.62, abs=0.005)


def test_a_key_cannot_be_both_swept_and_drawn(run_small):
    with refused("scenario.studied-and-drawn", ScenarioError):
        run_small(uncertainty={"loads.0.scale": around(1)}, sweep={"loads.0.scale": [1, 2]})
