"""The S-N curve and Miner's sum as a researcher calls them: on any array, with bad input refused."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ValidationError

from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.fatigue.curves import Curve
from simulate.fatigue.detail import Detail, Rule
from simulate.inputs import FloatArray, InputError

_RANGES = Message("curve.stress-ranges", "stress ranges")
_COUNTS = Message("curve.counts", "counts")


def _amounts(values: ArrayLike, name: Message) -> FloatArray:
    """The values as an array of floats. Any that is not a finite number of zero or more is refused under `name`."""
    try:
        amounts = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(Message("curve.not-numbers", "the {name} must be numbers", name=name)) from None
    is_valid = np.isfinite(amounts) & (amounts >= 0)
    if not is_valid.all():
        position = int(is_valid.argmin())
        raise InputError(
            Message(
                "curve.bad-amount",
                "the {name} hold {value} at position {position}; give zero or more",
                name=name,
                value=amounts.flat[position],
                position=position,
            )
        )
    return amounts


def _refusal_of(failure: ValidationError) -> InputError:
    """The first fault that pydantic found in the arguments of `sn_curve`, under the argument's name."""
    fault = failure.errors()[0]
    key = str(fault["loc"][0])
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return InputError(cause.message, key=key)
    return InputError(Message("curve.bad-argument", "{problem}", problem=fault["msg"]), key=key)


@dataclass(frozen=True)
class SnCurve:
    """A standard's design curve, from `sn_curve`. All stresses are ranges."""

    name: str
    rule: Rule
    # At two million cycles
    strength_mpa: float
    slope: float
    constant_amplitude_limit_mpa: float | None
    cut_off_mpa: float | None
    _curve: Curve = field(repr=False)

    def cycles_to_failure(self, ranges_mpa: ArrayLike) -> Any:
        """Endurance of each range within a spectrum that does damage, in the same shape; infinite below the cut-off."""
        ranges = _amounts(ranges_mpa, _RANGES)
        cycles = self._curve.cycles_to_failure(ranges.ravel()).reshape(ranges.shape)
        # Through a ufunc, so that a pandas or xarray object keeps its labels
        return np.multiply(ranges_mpa, 0.0) + cycles


def sn_curve(
    name: str, rule: Rule = "code", *, partial_factor: float = 1.0, thickness_mm: float | None = None
) -> SnCurve:
    """The design S-N curve of a name such as "EN1993:71" or "JSSC:G". None was checked against its standard.

    `rule` says what ranges below the constant-amplitude limit do: "code", "modified-miner", "haibach" or "miner".
    """
    if not isinstance(name, str):
        raise InputError(Message("curve.name-not-text", 'give the name of a curve, such as "EN1993:71"'))
    try:
        detail = Detail(curve=name, rule=rule, partial_factor=partial_factor, thickness_mm=thickness_mm)
    except ValidationError as failure:
        raise _refusal_of(failure) from None
    curve = detail.design_curve()
    described = detail.describe(None)
    return SnCurve(
        name=described.curve,
        rule=rule,
        strength_mpa=curve.strength_mpa,
        slope=curve.slope,
        constant_amplitude_limit_mpa=described.constant_amplitude_limit_mpa,
        cut_off_mpa=described.cut_off_mpa,
        _curve=curve,
    )


def miner_damage(cycles: Cycles, curve: SnCurve) -> float:
    """Miner's sum, D = sum n / N, of counted cycles with ranges in MPa (Suzuki and others, Eq. 15).

    Ranges below the constant-amplitude limit count as the curve's rule says even if none is above it,
    because cycles alone do not tell whether they hold the largest of a whole life.
    """
    if not isinstance(cycles, Cycles):
        raise InputError(
            Message("curve.not-cycles", "give the cycles that count_cycles returns, or Cycles(ranges, means, counts)")
        )
    if not isinstance(curve, SnCurve):
        raise InputError(Message("curve.not-a-curve", 'give a curve from sn_curve, such as sn_curve("EN1993:71")'))
    ranges = _amounts(cycles.ranges, _RANGES)
    counts = _amounts(cycles.counts, _COUNTS)
    if ranges.shape != counts.shape:
        raise InputError(
            Message(
                "curve.unequal-lengths",
                "there are {n_ranges} ranges and {n_counts} counts; give one count for each range",
                n_ranges=ranges.size,
                n_counts=counts.size,
            )
        )
    return float(np.sum(counts / curve.cycles_to_failure(ranges)))
