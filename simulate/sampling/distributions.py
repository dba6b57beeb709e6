"""Probability distributions as users write them. Means and coefficients of variation are arithmetic.

Written on scipy.special, because a frozen scipy.stats object takes longer to build than a life to simulate.
"""

import math
from abc import abstractmethod
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

import numpy as np
import scipy  # which loads `optimize` on first use
from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator
from scipy import special

from simulate.facts.messages import Message
from simulate.inputs import FloatArray, InputError, InputModel
from simulate.sampling.ranks import BITS, exceedance_edges, interpolate, pick

DISTRIBUTION_NAMES = {
    "constant": Message("distribution.constant", "constant"),
    "uniform": Message("distribution.uniform", "uniform"),
    "normal": Message("distribution.normal", "normal"),
    "lognormal": Message("distribution.lognormal", "lognormal"),
    "gumbel": Message("distribution.gumbel", "gumbel"),
    "weibull": Message("distribution.weibull", "weibull"),
    "mixture": Message("distribution.mixture", "mixture"),
}


class Distribution(InputModel):
    """Any distribution can be truncated: values outside `low` to `high` are drawn again."""

    distribution: str
    low: float | None = Field(None, description="Truncates the distribution below")
    high: float | None = Field(None, description="Truncates the distribution above")

    @abstractmethod
    def _survival(self, x: FloatArray) -> FloatArray:
        """The probability of exceeding `x`, before any truncation."""
        ...

    @abstractmethod
    def _exceeded(self, probability: FloatArray) -> FloatArray:
        """The value that is exceeded with each probability, before any truncation."""
        ...

    def _check(self) -> None:
        """Raise InputError unless the parameters define one distribution."""

    @model_validator(mode="after")
    def _has_values(self) -> Self:
        """Refuse wrong parameters, and bounds that keep less than a millionth of the distribution."""
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise InputError(
                Message(
                    "distribution.low-above-high",
                    "low ({low:g}) must be less than high ({high:g})",
                    low=self.low,
                    high=self.high,
                )
            )
        self._check()
        if self._truncated:
            above_high, above_low = self._kept()
            if above_low - above_high < 1e-6:
                raise InputError(
                    Message(
                        "distribution.nothing-left", "low and high leave almost nothing of the distribution; widen them"
                    )
                )
        return self

    @property
    def _truncated(self) -> bool:
        return self.low is not None or self.high is not None

    def _kept(self) -> tuple[float, float]:
        """The probabilities, before truncation, of exceeding `high` and of reaching `low`."""
        above_high = 0.0
        if self.high is not None:
            above_high = float(self._survival(np.array(self.high)))
        above_low = 1.0
        if self.low is not None:
            just_below_low = np.nextafter(self.low, -np.inf)
            above_low = float(self._survival(np.array(just_below_low)))
        return above_high, above_low

    def survival(self, x: FloatArray) -> FloatArray:
        """Probability of exceeding `x`."""
        above_high, above_low = self._kept()
        return np.clip((self._survival(x) - above_high) / (above_low - above_high), 0.0, 1.0)

    def exceeded(self, probability: FloatArray) -> FloatArray:
        """The value that is exceeded with each probability."""
        above_high, above_low = self._kept()
        untruncated = np.clip(above_high + probability * (above_low - above_high), 1e-300, 1 - 2**-53)
        values = self._exceeded(untruncated)
        return np.clip(values, self.low, self.high) if self._truncated else values

    def sample(self, rng: np.random.Generator, size: int) -> FloatArray:
        """Draw `size` independent values."""
        return self.at_ranks(rng.random(size))

    def at_ranks(self, probability: FloatArray) -> FloatArray:
        """The value that is exceeded with each probability, from a fine table. It is faster than `exceeded`."""
        return interpolate(_values_at_edges(self), probability)

    def cells(self) -> tuple[FloatArray, FloatArray]:
        """Values and their probabilities: a fine discrete stand-in that keeps the far upper tail."""
        edges = exceedance_edges()
        return self.exceeded((edges[:-1] + edges[1:]) / 2), np.diff(edges)


class Constant(Distribution):
    """Always the same value."""

    distribution: Literal["constant"] = Field(description="The kind of distribution")
    value: float = Field(description="The value")

    def _survival(self, x: FloatArray) -> FloatArray:
        return np.where(x < self.value, 1.0, 0.0)

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        return np.full(np.shape(probability), self.value)

    def sample(self, rng: np.random.Generator, size: int) -> FloatArray:
        return np.full(size, self.value)

    def cells(self) -> tuple[FloatArray, FloatArray]:
        return np.array([self.value]), np.ones(1)


class Uniform(Distribution):
    """Equally likely between two values."""

    distribution: Literal["uniform"] = Field(description="The kind of distribution")
    low: float = Field(description="Least value")
    high: float = Field(description="Greatest value")

    def _survival(self, x: FloatArray) -> FloatArray:
        return np.clip((self.high - x) / (self.high - self.low), 0.0, 1.0)

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        return self.high - probability * (self.high - self.low)


class _ByMoments(Distribution):
    mean: float = Field(description="Arithmetic mean, before any truncation")
    cov: float | None = Field(None, ge=0, le=3, description="Coefficient of variation, such as 0.2; or give sd")
    sd: float | None = Field(None, ge=0, description="Standard deviation")

    def _check(self) -> None:
        if (self.cov is None) == (self.sd is None):
            raise InputError(Message("distribution.cov-or-sd", "give either cov or sd"))
        if self.cov and self.mean == 0:
            raise InputError(
                Message("distribution.cov-with-zero-mean", "cov means nothing with a mean of zero; give sd")
            )

    @property
    def _sd(self) -> float:
        """The standard deviation, whether it was given as `sd` or as `cov`."""
        sd = self.sd if self.sd is not None else abs(self.mean) * (self.cov or 0.0)
        # No spread at all is allowed; this keeps the formulas finite and changes no digit.
        return max(sd, 1e-18 * abs(self.mean), 1e-150)


class Normal(_ByMoments):
    """The normal distribution."""

    distribution: Literal["normal"] = Field(description="The kind of distribution")

    def _survival(self, x: FloatArray) -> FloatArray:
        return special.ndtr((self.mean - x) / self._sd)

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        return self.mean - self._sd * special.ndtri(probability)


class Lognormal(_ByMoments):
    """The lognormal distribution."""

    distribution: Literal["lognormal"] = Field(description="The kind of distribution")
    mean: float = Field(gt=0, description="Arithmetic mean, before any truncation")

    @property
    def log_parameters(self) -> tuple[float, float]:
        """Mean and deviation of the logarithm: s^2 = ln(1 + cov^2), mu = ln(mean) - s^2 / 2."""
        variance = math.log1p(min(self._sd / self.mean, 1e100) ** 2)
        return math.log(self.mean) - variance / 2, math.sqrt(variance)

    def _survival(self, x: FloatArray) -> FloatArray:
        centre, spread = self.log_parameters
        return special.ndtr((centre - np.log(np.maximum(x, 1e-300))) / spread)

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        centre, spread = self.log_parameters
        return np.exp(centre - spread * special.ndtri(probability))


class Gumbel(_ByMoments):
    """The Gumbel distribution of largest values."""

    distribution: Literal["gumbel"] = Field(description="The kind of distribution")

    @property
    def _location_and_scale(self) -> tuple[float, float]:
        """The location and the scale that give the mean and the standard deviation."""
        scale = self._sd * math.sqrt(6) / math.pi
        return self.mean - np.euler_gamma * scale, scale

    def _survival(self, x: FloatArray) -> FloatArray:
        location, scale = self._location_and_scale
        return -np.expm1(-np.exp(np.minimum((location - x) / scale, 700)))

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        location, scale = self._location_and_scale
        return location - scale * np.log(-np.log1p(-probability))


@lru_cache(maxsize=256)
def _weibull_shape(cov: float) -> float:
    """The Weibull shape k with this coefficient of variation: 1 + cov^2 = Gamma(1 + 2/k) / Gamma(1 + 1/k)^2."""

    def excess(shape: float) -> float:
        return math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) - math.log1p(cov**2)

    return float(scipy.optimize.brentq(excess, 0.2, 2000))


class Weibull(Distribution):
    """The Weibull distribution, by its mean and cov or by its shape and scale."""

    distribution: Literal["weibull"] = Field(description="The kind of distribution")
    mean: float | None = Field(None, gt=0, description="Arithmetic mean, before any truncation")
    cov: float | None = Field(None, ge=0.001, le=3, description="Coefficient of variation")
    shape: float | None = Field(None, ge=0.3, le=1000, description="Shape parameter")
    scale: float | None = Field(None, gt=0, description="Scale parameter")

    def _check(self) -> None:
        given = [value is not None for value in (self.mean, self.cov, self.shape, self.scale)]
        if given not in ([True, True, False, False], [False, False, True, True]):
            raise InputError(Message("distribution.weibull-parameters", "give either mean and cov, or shape and scale"))

    @property
    def _shape_and_scale(self) -> tuple[float, float]:
        """The shape and the scale: as given, or from the mean and the coefficient of variation."""
        if self.shape and self.scale:
            return self.shape, self.scale
        assert self.mean
        shape = _weibull_shape(self.cov)
        return shape, self.mean / math.gamma(1 + 1 / shape)

    def _survival(self, x: FloatArray) -> FloatArray:
        shape, scale = self._shape_and_scale
        with np.errstate(over="ignore"):
            return np.exp(-((np.maximum(x, 0.0) / scale) ** shape))

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        shape, scale = self._shape_and_scale
        return scale * (-np.log(probability)) ** (1 / shape)


_Simple = Constant | Uniform | Normal | Lognormal | Gumbel | Weibull


class Mixture(Distribution):
    """Each value comes from one of several distributions."""

    distribution: Literal["mixture"] = Field(description="The kind of distribution")
    components: tuple[Annotated[_Simple, Field(discriminator="distribution")], ...] = Field(
        min_length=1, max_length=20, description="The distributions"
    )
    weights: tuple[Annotated[float, Field(gt=0)], ...] = Field(description="Relative share of each component")

    def _check(self) -> None:
        if len(self.weights) != len(self.components):
            raise InputError(
                Message(
                    "distribution.number-of-weights",
                    "give one weight for each of the {components} components",
                    components=len(self.components),
                )
            )

    @property
    def _shares(self) -> FloatArray:
        return np.array(self.weights) / sum(self.weights)

    def _survival(self, x: FloatArray) -> FloatArray:
        return np.tensordot(self._shares, [part.survival(x) for part in self.components], axes=1)

    def _exceeded(self, probability: FloatArray) -> FloatArray:
        """The value that is exceeded with each probability, by bisection between those of the components."""
        of_components = [component.exceeded(probability) for component in self.components]
        below = np.min(of_components, axis=0)
        above = np.max(of_components, axis=0)
        for _ in range(55):
            middle = (below + above) / 2
            too_low = self._survival(middle) > probability
            below = np.where(too_low, middle, below)
            above = np.where(too_low, above, middle)
        return above

    def at_ranks(self, probability: FloatArray) -> FloatArray:
        # Cell by cell, as a gap between components must not be interpolated over
        cumulative, values = _sorted_cells(self)
        return values[pick(cumulative, probability)]

    def cells(self) -> tuple[FloatArray, FloatArray]:
        """Values and their probabilities: those of each component, times its share."""
        if self._truncated:
            return super().cells()
        values = []
        probabilities = []
        for component, share in zip(self.components, self._shares, strict=True):
            component_values, component_probabilities = component.cells()
            values.append(component_values)
            probabilities.append(component_probabilities * share)
        return np.concatenate(values), np.concatenate(probabilities)


@lru_cache(maxsize=64)
def _values_at_edges(distribution: Distribution) -> FloatArray:
    """The values that a distribution exceeds with the probabilities of `exceedance_edges()`."""
    # An unbounded distribution has no value at 1, so the last cell ends where it keeps about its mean.
    return distribution.exceeded(np.minimum(exceedance_edges(), 1 - 2.0 ** -(BITS + 4)))


@lru_cache(maxsize=64)
def _sorted_cells(distribution: Distribution) -> tuple[FloatArray, FloatArray]:
    """The cumulative probabilities of a distribution's cells from the largest value down, and those values."""
    values, probabilities = distribution.cells()
    order = np.argsort(-values)
    return np.cumsum(probabilities[order]), values[order]


AnyDistribution = Annotated[_Simple | Mixture, Field(discriminator="distribution")]


def table_or_value(value: Any) -> str:
    """Picks the branch of a union from the input's form, so that an error speaks of that branch alone."""
    return "<table>" if isinstance(value, dict | InputModel) else "<value>"


# A number, or a distribution of it
Varying = Annotated[
    Annotated[float, Tag("<value>")] | Annotated[AnyDistribution, Tag("<table>")], Discriminator(table_or_value)
]


def as_distribution(value: float | Distribution) -> Distribution:
    """The distribution itself, or a constant one for a plain number."""
    return value if isinstance(value, Distribution) else Constant(distribution="constant", value=value)


def median(value: float | Distribution) -> float:
    """The median of a distribution, or the plain number itself."""
    return float(value.exceeded(np.array(0.5))) if isinstance(value, Distribution) else value


def typically_within(low: float, high: float) -> Any:
    """A validator of a `Varying` whose median must lie from `low` to `high`. It catches a slip of unit."""

    def check(value: float | Distribution) -> float | Distribution:
        """Return the number or distribution as it is, or refuse it if it typically lies outside the range."""
        typical = median(value)
        if not isinstance(value, Distribution):
            if not low <= typical <= high:
                raise InputError(
                    Message(
                        "distribution.value-out-of-range",
                        "the value is {value:g}; it must lie between {low:g} and {high:g}, so check the unit",
                        value=typical,
                        low=low,
                        high=high,
                    )
                )
            return value
        if not low <= typical <= high:
            raise InputError(
                Message(
                    "distribution.median-out-of-range",
                    "the median is {median:g}; it must lie between {low:g} and {high:g}, so check the unit",
                    median=typical,
                    low=low,
                    high=high,
                )
            )
        if value.exceeded(np.array(1e-3)) > 10 * high:
            raise InputError(
                Message(
                    "distribution.too-wide",
                    "one value in a thousand is above {limit:g}; narrow the spread or set high",
                    limit=10 * high,
                )
            )
        return value

    return AfterValidator(check)
