"""The option that chooses the language of what a command writes and prints."""

from typing import Annotated

import typer

from reports.language import phrase, switch_to

_HELP = phrase("help.lang", "Language of the note and the messages: en or ja (日本語).")


def _chosen(language: str | None) -> str | None:
    if language is not None:
        switch_to(language)
    return language


Language = Annotated[str | None, typer.Option("--lang", metavar="CODE", callback=_chosen, is_eager=True, help=_HELP)]
