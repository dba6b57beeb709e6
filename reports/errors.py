class ReportError(ValueError):
    """Results could not be written or read. The message is one line, with the remedy."""
