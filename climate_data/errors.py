"""The package's one exception."""

from simulate.facts.refusals import Refusal


class ClimateError(Refusal):
    """Weather input that cannot be used. The message is one line that gives the cause and the remedy."""
