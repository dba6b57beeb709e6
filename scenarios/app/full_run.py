"""The full run of a packed scenario, in a process of its own so that Cancel can end it at any point.

The process tells the server its state by pickling it to standard output.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import reports
import scenarios
from reports.folder import SHORT_FORM
from reports.language import spoken_language, switch_to
from reports.result import Result
from scenarios.app.files import RESULTS_NAME, SCENARIO_NAME, write_zip
from scenarios.format.named_files import renamed
from scenarios.limits import LONG_RUN_SECONDS, as_refusal, duration
from simulate.facts.messages import Message
from simulate.facts.refusals import Refusal

_TELLING = threading.Lock()


@dataclass(frozen=True)
class RunState:
    """How far a run has come. It is going on until it is `finished` or has a `refusal`."""

    done: int = 0
    total: int = 0
    # `done` and `total` in words
    progress: Message | None = None
    # Before a long run. The process then waits for `FullRun.confirm`.
    question: Message | None = None
    refusal: Refusal | None = None
    finished: bool = False

    @property
    def is_running(self) -> bool:
        return not self.finished and self.refusal is None


class FullRun:
    """Starts the run of the scenario in `folder`, and keeps in `state` what its process last said."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.note = folder / RESULTS_NAME / "report.html"
        self.archive = _archive(folder)
        self.state = RunState()
        self._process = subprocess.Popen(
            # Not -m, as a state would then be pickled as a class of __main__.
            [sys.executable, "-P", "-c", f"import {__name__} as run; run.main()", str(folder), spoken_language()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Ctrl-C is for the server, which then ends this.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        """Keep each state that the process tells, until it ends. If it ends in mid-run, make that a refusal."""
        with self._process as process, suppress(EOFError, pickle.UnpicklingError):
            assert process.stdout is not None
            while True:
                self.state = pickle.load(process.stdout) or self.state
        if self.state.is_running:
            cause = Message("page.run-died", "The run ended without a result. The computer may have run out of memory.")
            self.state = RunState(refusal=Refusal(cause))

    @cached_property
    def result(self) -> Result:
        """The results of the run, which must have finished."""
        return reports.load(self.folder / RESULTS_NAME)

    @property
    def short_form(self) -> Path | None:
        """The file that has the short form of the note alone, or None until it is written."""
        return next(self.note.parent.glob(f"*{SHORT_FORM}"), None)

    def member_note(self, place: int) -> Path | None:
        """Write the note of an inventory's member, counted from 0, and return its path. None if there is none."""
        members = self.result.study or []
        name = members[place].name if place < len(members) else None
        if name is None:
            return None
        return reports.write(self.result.member_result(name), self.folder.with_name(f"member-{place}"))

    def confirm(self) -> None:
        """Let the process go on, if it is waiting for the user to agree to a long run."""
        if self.state.question is None or self._process.stdin is None:
            return
        self.state = RunState()
        os.write(self._process.stdin.fileno(), b"yes\n")

    def stop(self) -> None:
        """Kill the process, and wait until it has gone."""
        self._process.kill()
        self._listener.join()


def _archive(folder: Path) -> Path:
    """Return the path of the zip that holds the scenario in `folder`, its files and its results."""
    return folder.with_name(f"{RESULTS_NAME}.zip")


def _tell(state: RunState | None) -> None:
    """Send a state to the server. None only shows whether the server is still there."""
    with _TELLING:  # Threads report side by side.
        sys.stdout.buffer.write(pickle.dumps(state))
        sys.stdout.buffer.flush()


def _tell_trials(done: int, total: int) -> None:
    progress = Message("page.trials-done", "{done} of {total} trials", done=done, total=total)
    _tell(RunState(done, total, progress))


def _tell_cases(done: int, total: int) -> None:
    progress = Message("page.cases-done", "{done} of {total} cases", done=done, total=total)
    _tell(RunState(done, total, progress))


def _tell_repairs(done: int, total: int) -> None:
    progress = Message("page.repairs-tried", "{done} of about {total} repairs tried", done=done, total=total)
    _tell(RunState(done, total, progress))


def _ask_if_long(seconds: float) -> None:
    """Before a long run, wait until the server passes on that the user agrees."""
    if seconds <= LONG_RUN_SECONDS:
        return
    question = Message("page.long-run", "This run will take about {time}. Start it?", time=duration(seconds))
    _tell(RunState(question=question))
    if not sys.stdin.readline():
        os._exit(1)  # The server has gone.


def _end_with_the_server() -> None:
    """End this process within a second of the server's. Once the server is killed, writing to it fails."""
    with suppress(OSError):
        while True:
            time.sleep(1)
            _tell(None)
    os._exit(1)


def _run(folder: Path) -> None:
    """Run the scenario in `folder`, write its results there, and zip the whole folder."""
    scenario = scenarios.load(folder / SCENARIO_NAME)
    if scenario.sweep:
        result = scenarios.run(
            scenario, estimate=_ask_if_long, study_progress=_tell_cases, design_progress=_tell_repairs
        )
    else:
        result = scenarios.run(scenario, estimate=_ask_if_long, progress=_tell_trials, design_progress=_tell_repairs)
    # The folder is temporary, so the results must find their files beside them.
    movable_tables = renamed(result.scenario, lambda _, name: name.replace(folder.as_posix(), ".."))
    reports.write(result.model_copy(update={"scenario": movable_tables}), folder / RESULTS_NAME)
    write_zip(folder, _archive(folder))


def main() -> None:
    """Be the process of a run, whose folder and language are the arguments, and tell the server how it ends."""
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    try:
        switch_to(sys.argv[2])
        _run(Path(sys.argv[1]))
    except (Refusal, OSError, MemoryError) as error:
        _tell(RunState(refusal=as_refusal(error)))
    else:
        _tell(RunState(finished=True))
    # No thread may be writing while Python shuts down.
    _TELLING.acquire()
