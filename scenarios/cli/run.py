"""The commands that work on scenarios: run, new, check and report."""

import os
import re
import signal
import threading
import tomllib
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer
from rich import progress

import reports
import scenarios
from scenarios import examples
from scenarios.cli import console
from scenarios.errors import ScenarioError
from scenarios.limits import LONG_RUN_SECONDS, duration

if TYPE_CHECKING:
    from reports.result import Result
    from scenarios.format.scenario import Scenario

_INTERRUPTED = 130
_LONGEST_FOLDER_NAME = 40
Progress = Callable[[int, int], None]


Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change one dotted key, like loads.0.per_day=500."),
]
FigureFormat = Annotated[Literal["svg", "png"] | None, typer.Option(help="Also save each figure as a file.")]
Open = Annotated[bool, typer.Option("--open", help="Open the report in the browser.")]


def _setting(text: str, folder: Path) -> tuple[str, Any]:
    key, equals, written = (part.strip() for part in text.partition("="))
    if not equals or not key:
        raise ScenarioError(f'--set "{text}" is not KEY=VALUE; write it like --set loads.0.per_day=500')
    try:
        (value,) = tomllib.loads(f"value = {written}").values()
    except ValueError:
        value = written
    # A path is relative to the scenario, but one typed here may well be relative to the current folder.
    is_path = key.endswith((".file", ".site")) and isinstance(value, str)
    if is_path and not (folder / value).exists() and Path(value).is_file():
        value = str(Path(value).absolute())
    return key, value


def _load(path: Path | None, settings: list[str] | None) -> "Scenario":
    values = dict(_setting(text, path.parent if path else Path()) for text in settings or ())
    return scenarios.load_example(examples.DEFAULT, values) if path is None else scenarios.load(path, values)


@contextmanager
def _stopping_at_once() -> Iterator[None]:
    """Ctrl-C ends the process. An exception would wait for a thread that is compiling, or be lost in a callback."""

    def stop(*_: object) -> None:
        show_cursor = "\x1b[?25h\n" if console.err.is_terminal and not console.err.legacy_windows else ""
        message = "Stopped. Earlier results are as they were, and a study will resume from its finished points."
        os.write(2, f"{show_cursor}{message}\n".encode())
        os._exit(_INTERRUPTED)

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _progress_bar() -> Iterator[tuple[Progress | None, Progress | None]]:
    """What shows the lives, and what shows the cases of a sweep in their place."""
    if not console.err.is_terminal:
        yield None, None
        return
    columns = (
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=console.err, transient=True) as bar:
        task = bar.add_task("Preparing (the first run also compiles, for up to a minute)", total=None)

        def lives(done: int, total: int) -> None:
            if bar.tasks[0].description != "Cases":
                bar.update(task, completed=done, total=total, description="Lives" if done else None)

        yield lives, lambda done, total: bar.update(task, completed=done, total=total, description="Cases")


def _show(report_path: Path, open_report: bool) -> None:
    if open_report and not webbrowser.open(report_path.absolute().as_uri()):
        console.warn("No browser could be started; open the report yourself.")


def _announce_if_long(seconds: float) -> None:
    if seconds > LONG_RUN_SECONDS:
        console.err.print(f"On this machine the whole run takes about {duration(seconds)}. Ctrl-C stops it.")


def run(
    scenario: Annotated[Path | None, typer.Argument(help="Left out, the built-in Tokyo example.")] = None,
    out: Annotated[Path | None, typer.Option(help="Folder for the results; out/NAME if left out.")] = None,
    settings: Settings = None,
    workers: Annotated[int | None, typer.Option(help="Threads; one for each core if left out.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Of a dask.distributed cluster.")] = None,
    figures: FigureFormat = None,
    json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
    open_report: Open = False,
) -> None:
    """Run a scenario and write its report."""
    folder = out or Path("out", scenario.stem if scenario else examples.DEFAULT)
    with _stopping_at_once():
        loaded = _load(scenario, settings)
        reports.check_folder(folder, figures=figures)
        with _progress_bar() as (lives, cases):
            result = scenarios.run(
                loaded,
                workers=workers,
                scheduler=scheduler,
                points_folder=folder / "points",
                progress=lives,
                study_progress=cases,
                estimate=_announce_if_long,
            )
    # Here Ctrl-C is an exception again, so that files are put back as they were.
    report_path = reports.write(result, folder, figures=figures)
    if json:
        console.print_json(result.to_json_dict())
        for warning in result.warnings:
            console.warn(warning)
    else:
        console.out.print(reports.summary_text(result))
    (console.err if json else console.out).print(f"Report: {report_path}")
    _show(report_path, open_report)


def new(
    example: Annotated[str | None, typer.Argument(help="Left out, the examples are listed.")] = None,
    path: Annotated[Path | None, typer.Argument(help="File to write; EXAMPLE.toml if left out.")] = None,
) -> None:
    """List the examples, or write a commented one to edit."""
    if example is None:
        for name, title in examples.example_titles().items():
            console.out.print(f"{name:<16}{title}")
        console.out.print("\nWrite one with: thermofatigue new tokyo my-bridge.toml")
        return
    text = examples.example_text(example)
    target = path / f"{example}.toml" if path and path.is_dir() else path or Path(f"{example}.toml")
    files = {}
    if sheet := examples.example_sheet(example):
        own = target.with_name(f"{target.stem}-members.csv")
        text, files[own] = text.replace(f'"{sheet.name}"', dumps(own.name, ensure_ascii=False)), sheet.read_bytes()
    files = {target: text.encode(), **files}
    for file in filter(Path.exists, files):
        raise ScenarioError(f"{file} exists already; give another name")
    from reports.files import write_atomically

    for file, content in files.items():
        write_atomically(file, content)
    names, them = " and ".join(map(str, files)), "them" if len(files) > 1 else "it"
    console.out.print(f'Wrote {names}. Edit {them}, then: thermofatigue run "{target}"')


def check(scenario: Annotated[Path, typer.Argument(help="The scenario file.")], settings: Settings = None) -> None:
    """Check a scenario and its files, and say how long a run will take."""
    from scenarios import runner

    with _stopping_at_once(), _progress_bar():
        warnings, seconds = runner.check(_load(scenario, settings))
    console.out.print(f"{scenario} is valid. A run will take about {duration(seconds)} on this machine.")
    for warning in warnings:
        console.warn(warning)


def _write_members(result: "Result", names: list[str], folder: Path, figures: Literal["svg", "png"] | None) -> Path:
    """Each in a folder of its own, named after its row so that no two clash. Returns the last note."""
    from reports import study

    points, sheet = [study.member_named(result, name) for name in names], study.sheet_of(result)
    assert sheet is not None
    rows = {point.name: row for point, row in zip(study.points_of(result), sheet.row_numbers, strict=True)}
    for name, point in zip(names, points, strict=True):
        words = re.sub(r"\W+", "-", name)[:_LONGEST_FOLDER_NAME].strip("-")
        own = folder / "members" / f"row-{rows[point.name]}-{words}".rstrip("-")
        path = reports.write(result.member_result(name), own, figures=figures)
        console.out.print(f"Report: {path}")
    return path


def report(
    results: Annotated[Path, typer.Argument(help="Folder of an earlier run.")],
    out: Annotated[Path | None, typer.Option(help="Folder to write to; the same one if left out.")] = None,
    figures: FigureFormat = None,
    open_report: Open = False,
    members: Annotated[
        list[str] | None,
        typer.Option("--member", metavar="NAME", help="Of an inventory: write this member's own note."),
    ] = None,
    all_members: Annotated[bool, typer.Option("--all-members", help="Write the note of every member.")] = False,
) -> None:
    """Rebuild the report and tables from stored results."""
    result = reports.load(results)
    if all_members:
        members = [point.name or "" for point in result.study or ()] or [""]
    if members:
        report_path = _write_members(result, members, out or results, figures)
    else:
        report_path = reports.write(result, out or results, figures=figures)
        console.out.print(f"Report: {report_path}")
    _show(report_path, open_report)
