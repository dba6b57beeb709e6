"""Lets a paper's formula take numbers or arrays alike, and refuses input that has no meaning."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

import numpy as np

from simulate.facts.messages import Message
from simulate.inputs import BoolArray, FloatArray, InputError


class Domain(NamedTuple):
    """The values that an argument may take."""

    # Marks the values that lie outside
    excludes: Callable[[FloatArray], BoolArray]
    # Gives the error from the argument's name and the first such value
    complaint: Callable[[str, float], Message]


POSITIVE = Domain(
    lambda values: values <= 0,
    lambda name, value: Message(
        "formula.not-positive", "{name} must be above 0, not {value:g}", name=name, value=value
    ),
)
NOT_NEGATIVE = Domain(
    lambda values: values < 0,
    lambda name, value: Message("formula.negative", "{name} must be 0 or more, not {value:g}", name=name, value=value),
)
SHARE = Domain(
    lambda values: (values < 0) | (values >= 1),
    lambda name, value: Message(
        "formula.not-a-share",
        "{name} must be a share from 0 to below 1, such as 0.23, not {value:g}",
        name=name,
        value=value,
    ),
)
STRAIN = Domain(
    lambda values: (values < 0) | (values > 0.1),
    lambda name, value: Message(
        "formula.not-a-strain",
        "{name} must be a plain ratio from 0 to 0.1, such as 0.0033, not {value:g}",
        name=name,
        value=value,
    ),
)
EXPANSION = Domain(
    lambda values: np.abs(values) > 1e-3,
    lambda name, value: Message(
        "formula.not-an-expansion",
        "{name} must be a strain for each degree, such as 12e-6, not {value:g}",
        name=name,
        value=value,
    ),
)
MODULUS = Domain(
    lambda values: values < 5000,
    lambda name, value: Message(
        "formula.not-a-modulus", "{name} must be in MPa, such as 200000, not {value:g}", name=name, value=value
    ),
)


def _checked_numbers(name: str, value: object, domain: Domain | None) -> FloatArray:
    """Return an argument as an array of floats. Refuse it if it is not numbers, is infinite or leaves its domain."""
    try:
        values = np.asarray(value)
    except ValueError:  # rows of unequal length
        values = np.asarray(None)
    is_numeric = values.dtype.kind in "iuf"
    if not is_numeric or np.isinf(values).any():
        raise InputError(
            Message("formula.not-a-number", "{name} must be a finite number or an array of them", name=name)
        )
    values = values.astype(np.float64)
    if domain is not None:
        is_outside = domain.excludes(values)
        if is_outside.any():
            raise InputError(domain.complaint(name, values[is_outside][0]))
    return values


def _common_shape(arrays: dict[str, FloatArray]) -> tuple[int, ...]:
    """Return the shape to which the named arrays broadcast. Refuse them if there is none."""
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = [f"{name} {array.shape}" for name, array in arrays.items() if array.ndim]
        raise InputError(
            Message(
                "formula.shapes-differ", "the arrays do not fit together: {shapes}; give them one shape", shapes=shapes
            )
        ) from None


def array_formula(**domains: Domain) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Return a decorator that checks a formula's arguments against their domains, which are given by name.

    The formula gets float arrays, and its caller gets a float if all arguments were scalars. NaN passes through.
    """

    def decorate(formula: Callable[..., Any]) -> Callable[..., Any]:
        signature = inspect.signature(formula)

        @wraps(formula)
        def checked(*args: object, **keywords: object) -> Any:
            """Check the arguments and call the formula. The result is a float if every argument is a single number."""
            given = signature.bind(*args, **keywords).arguments
            arrays = {name: _checked_numbers(name, value, domains.get(name)) for name, value in given.items()}
            shape = _common_shape(arrays)
            with np.errstate(divide="ignore", invalid="ignore"):
                result = formula(**arrays)
            return result if shape else float(result)

        return checked

    return decorate
