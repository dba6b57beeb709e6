"""The package's one exception."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from simulate.facts.refusals import Key, Refusal


class ScenarioError(Refusal):
    """A scenario that cannot be run. The message is one line that gives the place, the cause and the remedy."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put the name of a file, a row or a case before any refusal of the input that is raised inside."""
    from climate_data.errors import ClimateError
    from simulate.inputs import InputError

    try:
        yield
    except (ScenarioError, ClimateError, InputError) as error:
        raise ScenarioError.within(place, error) from None


def at_key(key: str) -> AbstractContextManager[None]:
    """Put a dotted key before any refusal of the input that is raised inside."""
    return located(Key(key))
