"""The package's one exception."""


class ClimateError(ValueError):
    """Weather input that cannot be used. The message is one line that gives the cause and the remedy."""
