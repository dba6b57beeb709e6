"""What happens while the user waits for a calculation: a progress bar, and Ctrl-C."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress

from reports.language import phrase
from scenarios.cli import console

_INTERRUPTED = 130
_SHOW_CURSOR = "\x1b[?25h\n"


def _stop(*_: object) -> None:
    """End the process at once, with a word to the user."""
    notice = phrase(
        "cli.stopped", "Stopped. Earlier results are as they were, and a study will resume from its finished points."
    )
    if console.err.is_terminal and not console.err.legacy_windows:
        notice = _SHOW_CURSOR + notice  # The progress bar has hidden it.
    os.write(2, f"{notice}\n".encode())
    os._exit(_INTERRUPTED)


@contextmanager
def stopping_at_once() -> Iterator[None]:
    """Make Ctrl-C end the process. An exception would wait for a thread that is compiling, or be lost in a callback."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier_handler = signal.signal(signal.SIGINT, _stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier_handler)


class ProgressBar:
    """Counts the repairs that a design tries, and then the trials of a run or, in their place, the cases of a sweep."""

    def __init__(self, display: progress.Progress) -> None:
        self._display = display
        preparing = phrase("cli.preparing", "Preparing (the first run also compiles, for up to a minute)")
        self._task = display.add_task(preparing, total=None)
        self._counts_cases = False
        # Worded here, as other threads report the progress.
        self._trials_label = phrase("cli.trials", "Trials")
        self._cases_label = phrase("cli.cases", "Cases")
        self._repairs_label = phrase("cli.repairs", "Repairs tried")

    def show_trials(self, done: int, total: int) -> None:
        """Show how many trials are done, unless cases are being counted."""
        if not self._counts_cases:
            label = self._trials_label if done else None
            self._display.update(self._task, completed=done, total=total, description=label)

    def show_repairs(self, done: int, total: int) -> None:
        """Show how many repairs a design has tried."""
        self._display.update(self._task, completed=done, total=total, description=self._repairs_label)

    def show_cases(self, done: int, total: int) -> None:
        """Show how many cases of a sweep are done."""
        self._counts_cases = True
        self._display.update(self._task, completed=done, total=total, description=self._cases_label)


@contextmanager
def progress_bar() -> Iterator[ProgressBar]:
    """Show a progress bar on standard error, if that is a terminal, and remove it afterwards."""
    display = progress.Progress(
        progress.TextColumn("{task.description}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console.err,
        transient=True,
    )
    if not console.err.is_terminal:
        yield ProgressBar(display)  # It is never started, and so draws nothing.
        return
    with display:
        yield ProgressBar(display)
