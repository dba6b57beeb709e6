"""The package's one exception."""

from simulate.facts.refusals import Refusal


class ReportError(Refusal):
    """Results could not be written or read. The message is one line, with the remedy."""
