"""The option that chooses the language of what a command writes and prints."""

from typing import Annotated

import typer

from reports.language import in_language, phrase, switch_to
from scenarios.cli import console

_HELP = phrase("help.lang", "Language of the note and the messages: en or ja (日本語).")


def _chosen(language: str | None) -> str | None:
    """Speak a language on the console, if that can show it. Return it all the same, for the files of the command."""
    if language is None:
        return None
    with in_language(language):
        sample = phrase("cli.warning", "Warning: {warning}", warning="")
    if console.can_show(sample):
        switch_to(language)
    else:
        console.warn(
            phrase(
                "cli.console-lacks-language",
                'This console cannot show the language "{language}", so it speaks English. Files are not affected.',
                language=language,
            )
        )
    return language


def language_flag(language: str | None) -> str:
    """The end of a suggested command, which keeps the language that this command was given."""
    return f" --lang {language}" if language else ""


Language = Annotated[str | None, typer.Option("--lang", metavar="CODE", callback=_chosen, is_eager=True, help=_HELP)]
