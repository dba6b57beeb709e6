"""The full run of a packed scenario, in a process of its own so that Cancel can end it at any point."""

import json
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import reports
import scenarios
from scenarios.app.files import RESULTS_NAME, SCENARIO_NAME, write_zip
from scenarios.format.named_files import renamed
from scenarios.limits import LONG_RUN_SECONDS, duration, shortage_behind


class FullRun:
    """`state` is what the process last said: its progress, and at its end `finished` or a `refusal`.

    Before a long run the state holds a `question`, and the process waits for `confirm`.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.note = folder / RESULTS_NAME / "report.html"
        self.archive = _archive(folder)
        self.state: dict[str, Any] = {"running": True}
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Ctrl-C is for the server, which then ends this.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        with self._process as process:
            for line in process.stdout or ():
                self.state = json.loads(line) or self.state
        if self.state.get("running"):
            self.state = {"refusal": "The run ended without a result. The computer may have run out of memory."}

    def confirm(self) -> None:
        """Let the process go on, if it is waiting for the user to agree to a long run."""
        if "question" not in self.state or self._process.stdin is None:
            return
        self.state = {"running": True}
        os.write(self._process.stdin.fileno(), b"yes\n")

    def stop(self) -> None:
        self._process.kill()
        self._listener.join()


def _archive(folder: Path) -> Path:
    return folder.with_name(f"{RESULTS_NAME}.zip")


def _say(**state: object) -> None:
    # In one piece, as threads report side by side
    os.write(1, f"{json.dumps(state)}\n".encode())


def _say_progress(of: str, done: int, total: int) -> None:
    _say(running=True, done=done, total=total, of=of)


def _ask_if_long(seconds: float) -> None:
    """Before a long run, wait until the server passes on that the user agrees."""
    if seconds <= LONG_RUN_SECONDS:
        return
    _say(running=True, question=f"This run will take about {duration(seconds)}. Start it?")
    if not sys.stdin.readline():
        sys.exit(1)  # The server has gone.


def _end_with_the_server() -> None:
    """Should it be killed, writing to it fails."""
    with suppress(OSError):
        while True:
            time.sleep(1)
            _say()
    os._exit(1)


def _run(folder: Path) -> None:
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    try:
        scenario = scenarios.load(folder / SCENARIO_NAME)
        if scenario.sweep:
            result = scenarios.run(scenario, estimate=_ask_if_long, study_progress=partial(_say_progress, "cases"))
        else:
            result = scenarios.run(scenario, estimate=_ask_if_long, progress=partial(_say_progress, "lives"))
        # The folder is temporary, so the results must find their files beside them.
        movable = renamed(result.scenario, lambda _, name: name.replace(folder.as_posix(), ".."))
        reports.write(result.model_copy(update={"scenario": movable}), folder / RESULTS_NAME)
        write_zip(folder, _archive(folder))
    except (scenarios.ScenarioError, reports.ReportError, OSError, MemoryError) as error:
        _say(refusal=shortage_behind(error) or str(error))
    else:
        _say(finished=True)


if __name__ == "__main__":
    _run(Path(sys.argv[1]))
