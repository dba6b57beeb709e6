"""The `thermofatigue` command. Heavy imports wait until a command runs."""

import logging
import os
import re
import sys
from importlib import metadata
from typing import Annotated

import typer

from reports.language import phrase, say, speaking_as_now
from scenarios.cli import climate, console, count, new, page, report, run, sheet
from scenarios.limits import as_refusal
from simulate.facts.messages import Message
from simulate.facts.refusals import Refusal

_BAD_INPUT = 2

app = typer.Typer(
    help=phrase(
        "help.program",
        "Fatigue life of CFRP-strengthened steel under traffic and climate. Start with: thermofatigue run",
    ),
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
)
app.command(help=run.RUN_HELP)(run.run)
app.command(help=new.HELP)(new.new)
app.command(help=run.CHECK_HELP)(run.check)
app.command(help=report.HELP)(report.report)
app.command(help=sheet.HELP)(sheet.sheet)
app.command()(count.count)
app.command("app", help=page.HELP)(page.open_page)
app.add_typer(climate.app, name="climate")


def _print_version(wanted: bool) -> None:
    """Print the version and end the program, if `--version` was given."""
    if wanted:
        console.out.print(f"thermofatigue {metadata.version('thermofatigue')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help=phrase("help.version", "Show the version."))
    ] = False,
) -> None:
    """Declare the options that come before a command's name."""


class _CompilingNotice(logging.Handler):
    """Says once why a first run is slow, or why every run is."""

    has_spoken = False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            console.warn(record.msg)
        elif not self.has_spoken:
            notice = phrase("cli.compiling", "Compiling the calculation for this computer. Later runs start sooner.")
            console.err.print(notice)
        self.has_spoken = True


def _print_error(explanation: Message) -> None:
    """Print an error as one line. A list of faults, whose lines are indented by two spaces, keeps its lines."""
    line = re.sub(r"\s*\n(?!  \S)", " ", say(explanation))
    console.err.print(phrase("cli.error", "Error: {explanation}", explanation=line))


def main() -> None:
    """Run the command in `sys.argv`. Bad input ends it with one line on standard error, and status 2."""
    console.use_stand_ins()
    kernel_log = logging.getLogger("simulate.compiled.kernels")
    kernel_log.setLevel(logging.INFO)
    kernel_log.addHandler(_CompilingNotice())
    # The matrices here are small, and BLAS threads that spin for a busy core make them many times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A command's --lang holds until here, so that its error is in that language too.
    with speaking_as_now():
        try:
            app(prog_name="thermofatigue")
        except (MemoryError, OSError, Refusal) as error:
            _print_error(as_refusal(error).message)
            sys.exit(_BAD_INPUT)
