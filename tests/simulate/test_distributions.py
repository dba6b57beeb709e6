import numpy as np
import pytest
from pydantic import TypeAdapter, ValidationError
from scipy import stats

from simulate.sampling.distributions import AnyDistribution

make = TypeAdapter(AnyDistribution).validate_python
NORMAL = {"distribution": "normal", "mean": 30, "sd": 6}
UNIFORM = {"distribution": "uniform", "low": 5, "high": 15}
MIXTURE = {"distribution": "mixture", "components": [NORMAL, UNIFORM], "weights": [3, 1]}


@pytest.mark.parametrize("kind", ["normal", "lognormal", "weibull", "gumbel"])
def test_mean_and_cov_are_arithmetic(kind):
    distribution = make({"distribution": kind, "mean": 18, "cov": 0.4})
    values, probabilities = distribution.cells()
    assert values @ probabilities == pytest.approx(18, rel=2e-4)
    assert np.sqrt((values - 18) ** 2 @ probabilities) == pytest.approx(7.2, rel=1e-3)


@pytest.mark.parametrize(
    ("table", "cdf"),
    [
        (NORMAL, stats.norm(30, 6).cdf),
        (UNIFORM, stats.uniform(5, 10).cdf),
        (NORMAL | {"low": 24, "high": 42}, stats.truncnorm(-1, 2, 30, 6).cdf),
        (
            {"distribution": "lognormal", "mean": 18, "cov": 0.4},
            stats.lognorm(np.log(1.16) ** 0.5, 0, 18 / 1.16**0.5).cdf,
        ),
        ({"distribution": "weibull", "shape": 1.5, "scale": 20}, stats.weibull_min(1.5, 0, 20).cdf),
        (
            {"distribution": "gumbel", "mean": 20 + 4 * np.euler_gamma, "sd": 4 * np.pi / 6**0.5},
            stats.gumbel_r(20, 4).cdf,
        ),
        (MIXTURE, lambda x: 0.75 * stats.norm(30, 6).cdf(x) + 0.25 * stats.uniform(5, 10).cdf(x)),
        (
            MIXTURE | {"high": 30},
            lambda x: (0.75 * stats.norm(30, 6).cdf(x) + 0.25 * stats.uniform(5, 10).cdf(x)) / 0.625,
        ),
    ],
)
def test_agrees_with_scipy(table, cdf):
    distribution, ranks = make(table), np.array([1e-9, 1e-3, 0.3, 0.9, 0.999])
    assert 1 - cdf(distribution.exceeded(ranks)) == pytest.approx(ranks, rel=1e-5)
    assert 1 - cdf(distribution.at_ranks(ranks)) == pytest.approx(ranks, rel=5e-3)
    assert distribution.survival(distribution.exceeded(ranks)) == pytest.approx(ranks, rel=1e-5)
    assert stats.kstest(distribution.sample(np.random.default_rng(1), 20_000), cdf).pvalue > 0.001


@pytest.mark.parametrize(
    "table", [{"distribution": "constant", "value": 7}, {"distribution": "lognormal", "mean": 7, "cov": 0}]
)
def test_no_spread_gives_the_value(table):
    assert make(table).sample(np.random.default_rng(1), 5) == pytest.approx(7, rel=1e-14)


@pytest.mark.parametrize(
    ("table", "id"),
    [
        (NORMAL | {"cov": 0.2}, "distribution.cov-or-sd"),
        (NORMAL | {"low": 100}, "distribution.nothing-left"),
        (UNIFORM | {"low": 20}, "distribution.low-above-high"),
        ({"distribution": "normal", "mean": 0, "cov": 0.1}, "distribution.cov-with-zero-mean"),
        ({"distribution": "weibull", "mean": 3, "shape": 2}, "distribution.weibull-parameters"),
        (MIXTURE | {"weights": [1]}, "distribution.number-of-weights"),
    ],
)
def test_refusals(table, id):
    with pytest.raises(ValidationError) as raised:
        make(table)
    assert raised.value.errors()[0]["ctx"]["error"].id == id
