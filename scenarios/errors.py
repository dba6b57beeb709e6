"""The package's one exception."""

from collections.abc import Iterator
from contextlib import contextmanager


class ScenarioError(ValueError):
    """A scenario that cannot be run. The message is one line that gives the place, the cause and the remedy."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a file or a key before the message of any refusal raised inside."""
    from climate_data.errors import ClimateError
    from simulate.inputs import InputError

    try:
        yield
    except (ScenarioError, ClimateError, InputError) as error:
        raise ScenarioError(f"{place}: {error}") from None
