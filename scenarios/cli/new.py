"""The command that lists the examples, or writes one to edit."""

import json
from pathlib import Path
from typing import Annotated

import typer

from reports.language import counted_phrase, in_language, phrase, say
from scenarios import examples
from scenarios.cli import console
from scenarios.cli.language import Language, language_flag
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

HELP = phrase("help.new", "List the examples, or write a commented one to edit.")
_EXAMPLE_HELP = phrase("help.new-example", "Left out, the examples are listed.")
_PATH_HELP = phrase("help.new-path", "File to write; EXAMPLE.toml if left out.")


def refuse_to_overwrite(path: Path) -> None:
    """Raise a ScenarioError if there is a file or folder at `path`."""
    if path.exists():
        raise ScenarioError(Message("cli.file-exists", "{path} exists already; give another name", path=path))


def _list_examples() -> None:
    for name, title in examples.example_titles().items():
        console.out.print(f"{name:<16}{say(title)}")
    console.out.print()
    command = "thermofatigue new tokyo my-bridge.toml"
    console.out.print(phrase("cli.how-to-write-example", "Write one with: {command}", command=command))


def _example_files(example: str, scenario_path: Path) -> dict[Path, bytes]:
    """Return the content of each file to write: the scenario, and for an inventory its sheet, named after it."""
    text = examples.worded_example(example)
    sheet = examples.example_sheet(example)
    sheet_content = examples.worded_sheet(example)
    if sheet is None or sheet_content is None:
        return {scenario_path: text.encode()}
    sheet_path = scenario_path.with_name(f"{scenario_path.stem}-members.csv")
    quoted_name = json.dumps(sheet_path.name, ensure_ascii=False)
    text = text.replace(f'"{sheet.name}"', quoted_name)
    return {scenario_path: text.encode(), sheet_path: sheet_content}


def new(
    example: Annotated[str | None, typer.Argument(help=_EXAMPLE_HELP)] = None,
    path: Annotated[Path | None, typer.Argument(help=_PATH_HELP)] = None,
    language: Language = None,
) -> None:
    """Write an example to `path`, which may be a folder. Without an example's name, list the examples."""
    from reports.files import write_atomically

    if example is None:
        _list_examples()
        return
    scenario_path = path or Path()
    if scenario_path.is_dir():
        scenario_path /= f"{example}.toml"
    with in_language(language):
        files = _example_files(example, scenario_path)
    for file in files:
        refuse_to_overwrite(file)
    for file, content in files.items():
        write_atomically(file, content)
    next_step = counted_phrase(
        "cli.wrote-example",
        "Wrote {files:and}. Edit it, then: {command}",
        "Wrote {files:and}. Edit them, then: {command}",
        count=len(files),
        files=list(files),
        command=f'thermofatigue run "{scenario_path}"{language_flag(language)}',
    )
    console.out.print(next_step)
