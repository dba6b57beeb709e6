"""The command that writes an inventory to fill in."""

from pathlib import Path
from typing import Annotated

import typer

import scenarios
from reports.language import in_language, phrase, say
from scenarios.cli import console
from scenarios.cli.language import Language, language_flag
from scenarios.cli.new import refuse_to_overwrite
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

HELP = phrase("help.sheet", "Write a spreadsheet to fill in, with a row for each member of an inventory.")
_SCENARIO_HELP = phrase("help.sheet-scenario", "The scenario that the members share.")
_PATH_HELP = phrase("help.sheet-path", "File to write, .xlsx or .csv.")
_KEY_HELP = phrase("help.sheet-key", "A column; left out, all that the scenario gives.")


def sheet(
    scenario: Annotated[Path, typer.Argument(help=_SCENARIO_HELP)],
    path: Annotated[Path, typer.Argument(help=_PATH_HELP)] = Path("members.xlsx"),
    keys: Annotated[list[str] | None, typer.Option("--key", metavar="KEY", help=_KEY_HELP)] = None,
    language: Language = None,
) -> None:
    """Write a blank sheet for an inventory, with a column for each key, and say how to run it."""
    from reports.files import write_atomically
    from scenarios.study.inventory.blank import blank_sheet

    suffix = path.suffix.lower()
    if suffix not in (".xlsx", ".csv"):
        raise ScenarioError(
            Message("cli.bad-sheet-name", "{path} is not a name for a sheet; end it with .xlsx or .csv", path=path)
        )
    refuse_to_overwrite(path)
    shared = scenarios.load(scenario)
    with in_language(language):
        content = blank_sheet(shared, keys or (), as_csv=suffix == ".csv", say=say)
    write_atomically(path, content)
    next_step = phrase(
        "cli.wrote-sheet",
        "Wrote {path}. Give each member a row; an empty cell keeps the scenario's value. Then:\n{command}",
        path=path,
        command=f'thermofatigue run "{scenario}" --set "sweep.file={path}"{language_flag(language)}',
    )
    console.out.print(next_step)
