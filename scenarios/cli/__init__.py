"""The `thermofatigue` command. Heavy imports wait until a command runs."""

import io
import logging
import os
import re
import sys
from importlib import metadata
from typing import Annotated

import typer

from scenarios.cli import climate, console, count, page, run, sheet
from scenarios.limits import shortage_behind

_BAD_INPUT = 2

app = typer.Typer(
    help="Fatigue life of CFRP-strengthened steel under traffic and climate. Start with: thermofatigue run",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
)
for command in (run.run, run.new, run.check, run.report, sheet.sheet, count.count):
    app.command()(command)
app.command("app")(page.open_page)
app.add_typer(climate.app, name="climate")


def _print_version(wanted: bool) -> None:
    if wanted:
        console.out.print(f"thermofatigue {metadata.version('thermofatigue')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None:
    pass


class _CompilingNotice(logging.Handler):
    """Says once why a first run is slow, or why every run is."""

    said = False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            console.warn(record.getMessage())
        elif not self.said:
            console.err.print("Compiling the calculation for this computer. Later runs start sooner.")
        self.said = True


def _is_refusal(error: Exception) -> bool:
    from climate_data import ClimateError
    from reports import ReportError
    from scenarios import ScenarioError
    from simulate import InputError

    return isinstance(error, ClimateError | InputError | ReportError | ScenarioError)


def _error_line(error: Exception) -> str | None:
    """Return what to tell the user of an error, or None if it is a fault of the program."""
    if shortage := shortage_behind(error):
        return shortage
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}; check the path and its permissions"
    if _is_refusal(error):
        # One line, but for a list of faults, whose lines are indented.
        return re.sub(r"\s*\n(?!  row)", " ", str(error))
    return None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page may lack a character of a title or a path.
            stream.reconfigure(errors="replace")
    kernels = logging.getLogger("simulate.compiled.kernels")
    kernels.setLevel(logging.INFO)
    kernels.addHandler(_CompilingNotice())
    # The matrices here are small, and BLAS threads that spin for a busy core make them many times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(prog_name="thermofatigue")
    except (MemoryError, OSError, ValueError) as error:
        line = _error_line(error)
        if line is None:
            raise
        console.err.print(f"Error: {line}")
        sys.exit(_BAD_INPUT)
