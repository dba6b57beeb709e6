"""The command that opens the local page."""

import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from reports.language import in_language, phrase, speaking, spoken_translations
from scenarios.cli import console
from scenarios.cli.language import Language

HELP = phrase("help.app", "Fill in and run a scenario on a page in your browser.")
_SCENARIO_HELP = phrase("help.app-scenario", "Left out, the page starts from your job.")
_PORT_HELP = phrase("help.app-port", "A free one if left out.")
_NO_BROWSER_HELP = phrase("help.app-no-browser", "Only print the address.")


def open_page(
    scenario: Annotated[Path | None, typer.Argument(help=_SCENARIO_HELP)] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, show_default=False, help=_PORT_HELP)] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help=_NO_BROWSER_HELP)] = False,
    language: Language = None,
) -> None:
    """Serve the page on this computer until Ctrl-C, and open it in the browser."""
    from scenarios.app.serving import serve

    of_console = spoken_translations()

    @speaking(of_console)
    def announce(address: str) -> None:
        """Print the page's address, and open it in the browser unless the user declined that."""
        console.out.print(phrase("cli.page-address", "The page is at {address}", address=address))
        console.out.print(
            phrase(
                "cli.keep-open", "Keep this window open while you use it. Save your work there, then end with Ctrl-C."
            )
        )
        if not no_browser and not webbrowser.open(address):
            console.warn(phrase("cli.no-browser-for-page", "No browser could be started; open the address yourself."))

    with in_language(language):
        serve(scenario, port, announce, language)
