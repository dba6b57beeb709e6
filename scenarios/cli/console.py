"""Standard output for answers, standard error for everything else."""

import json

from rich.console import Console

from reports.language import phrase

# Users' text stays text: no markup, and no line is broken, so that paths can be copied.
out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)


def warn(warning: str) -> None:
    """Print a warning on standard error, in the reader's language."""
    err.print(phrase("cli.warning", "Warning: {warning}", warning=warning), style="yellow")


def print_json(document: object) -> None:
    """Print strict JSON, in ASCII so that it survives any console code page."""
    print(json.dumps(document, indent=2, allow_nan=False))
