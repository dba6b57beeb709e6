"""The commands that calculate a scenario: run and check."""

import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import reports
import scenarios
from reports.language import phrase
from scenarios import examples
from scenarios.cli import console
from scenarios.cli.language import Language
from scenarios.cli.report import FigureFormat, Open, open_in_browser, report_line, short_form_line
from scenarios.cli.waiting import progress_bar, stopping_at_once
from scenarios.errors import ScenarioError
from scenarios.limits import LONG_RUN_SECONDS, duration
from simulate.facts.messages import Message

if TYPE_CHECKING:
    from scenarios.format.scenario import Scenario

RUN_HELP = phrase("help.run", "Run a scenario and write its report.")
CHECK_HELP = phrase("help.check", "Check a scenario and its files, and say how long a run will take.")
_SET_HELP = phrase("help.run-set", "Change one dotted key, like loads.0.per_day=500.")
_SCENARIO_HELP = phrase("help.run-scenario", "Left out, the built-in Tokyo example.")
_OUT_HELP = phrase("help.run-out", "Folder for the results; out/NAME if left out.")
_WORKERS_HELP = phrase("help.run-workers", "Cores to use; all if left out.")
_SCHEDULER_HELP = phrase("help.run-scheduler", "The address of a dask.distributed cluster.")
_JSON_HELP = phrase("help.run-json", "Print the results as JSON.")

Settings = Annotated[list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help=_SET_HELP)]


def _parse_setting(text: str, scenario_folder: Path) -> tuple[str, Any]:
    """Return the key and the value of one `--set KEY=VALUE`. The value is read as TOML, or else kept as text."""
    key, equals, written = (part.strip() for part in text.partition("="))
    if not equals or not key:
        raise ScenarioError(
            Message(
                "cli.bad-setting", '--set "{text}" is not KEY=VALUE; write it like --set loads.0.per_day=500', text=text
            )
        )
    try:
        (value,) = tomllib.loads(f"value = {written}").values()
    except RecursionError:
        from scenarios.format.nesting import too_deep

        raise too_deep() from None
    except ValueError:
        value = written
    # A path is relative to the scenario, but one typed here may well be relative to the current folder.
    is_path = key.endswith((".file", ".site")) and isinstance(value, str)
    if is_path and not (scenario_folder / value).exists() and Path(value).is_file():
        value = str(Path(value).absolute())
    return key, value


def _load(path: Path | None, settings: list[str] | None) -> "Scenario":
    """Return the scenario at `path`, or the default example if there is none, with each `--set` applied."""
    folder = path.parent if path else Path()
    values = dict(_parse_setting(text, folder) for text in settings or ())
    if path is None:
        return scenarios.load_example(examples.DEFAULT, values)
    return scenarios.load(path, values)


def _announce_if_long(seconds: float) -> None:
    """Tell the user of a run that is estimated to take over a minute."""
    if seconds > LONG_RUN_SECONDS:
        notice = phrase(
            "cli.long-run", "On this machine the whole run takes about {time}. Ctrl-C stops it.", time=duration(seconds)
        )
        console.err.print(notice)


def run(
    scenario: Annotated[Path | None, typer.Argument(help=_SCENARIO_HELP)] = None,
    out: Annotated[Path | None, typer.Option(help=_OUT_HELP)] = None,
    settings: Settings = None,
    workers: Annotated[int | None, typer.Option(help=_WORKERS_HELP)] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help=_SCHEDULER_HELP)] = None,
    figures: FigureFormat = None,
    json: Annotated[bool, typer.Option("--json", help=_JSON_HELP)] = False,
    open_report: Open = False,
    language: Language = None,
) -> None:
    """Run a scenario, write its results and report to a folder, and print a summary or the JSON."""
    name = scenario.stem if scenario else examples.DEFAULT
    folder = out or Path("out", name)
    with stopping_at_once():
        loaded = _load(scenario, settings)
        reports.check_folder(folder, figures=figures)
        with progress_bar() as bar:
            result = scenarios.run(
                loaded,
                workers=workers,
                scheduler=scheduler,
                points_folder=folder / "points",
                progress=bar.show_trials,
                study_progress=bar.show_cases,
                design_progress=bar.show_repairs,
                estimate=_announce_if_long,
            )
    # Here Ctrl-C is an exception again, so that files are put back as they were.
    report_path = reports.write(result, folder, figures=figures, language=language)
    if json:
        console.print_json(result.to_json_dict())
        for warning in result.warnings:
            console.warn(warning)
        console.err.print(report_line(report_path))
    else:
        console.out.print(reports.summary_text(result))
        console.out.print(short_form_line(result, folder, language))
        console.out.print(report_line(report_path))
    if open_report:
        open_in_browser(report_path)


def check(
    scenario: Annotated[Path, typer.Argument(help=phrase("help.check-scenario", "The scenario file."))],
    settings: Settings = None,
    language: Language = None,
) -> None:
    """Check a scenario and its files, and print its warnings and how long a run will take."""
    from scenarios import runner

    with stopping_at_once(), progress_bar():
        warnings, seconds = runner.check(_load(scenario, settings))
    answer = phrase(
        "cli.valid",
        "{file} is valid. A run will take about {time} on this machine.",
        file=scenario,
        time=duration(seconds),
    )
    console.out.print(answer)
    for warning in warnings:
        console.warn(warning)
