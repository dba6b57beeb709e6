"""A second Python process that runs batches of work, which it is sent as pickles through its pipes.

`multiprocessing` is not used, as on Windows it runs the user's script again, and fails in one without a main guard.
"""

import importlib
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from simulate.compiled.sources import program_digest

_START = "import sys; from simulate.monte_carlo.worker_process import serve; serve(sys.argv[1])"
# Both sides keep this many of the objects that batches share, so that each is sent and worked on only once.
_SHARED_KEPT = 2
_HEARTBEAT_SECONDS = 1.0
# The first byte of what the process writes
_ALIVE = b"."
_ANSWER = b"a"
_FAILED = b"f"


class BatchFailedError(Exception):
    """The batch could not be sent, or it raised an error. The process can take further work."""


def _ready_line() -> bytes:
    """What a process with the same code as this one writes once it can take work."""
    return f"ready {program_digest()}\n".encode()


class WorkerProcess:
    """The run's side of a worker process. One thread uses it at a time, but any may stop it."""

    def __init__(self, module: str) -> None:
        """Start the process, which imports `module` ahead of its work. Raises OSError if it cannot be started."""
        is_python = Path(sys.executable or "").name.lower().startswith(("python", "pypy"))
        if not is_python:
            # Python is embedded in another program, which must not be started again.
            raise OSError(sys.executable)
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        search_path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        # In a group of its own, so that Ctrl-C reaches only the run, which then stops it
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": search_path},
            start_new_session=True,
            creationflags=flags,
        )
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self._requests = self._process.stdin
        self._replies = self._process.stdout
        self._shared: list[object] = [object()] * _SHARED_KEPT
        self._sent_count = 0

    def becomes_ready(self) -> bool:
        """Wait until the process can take work. False if it ends instead, or has other code than this one."""
        with suppress(OSError, ValueError):
            # Python's own start may print something first.
            for line in self._replies:
                if b"ready " in line:
                    return line.endswith(_ready_line())
        return False

    def _request(self, runner: Callable[..., Any], shared: object, arguments: tuple[Any, ...]) -> bytes:
        """The pickled call, which holds `shared` only if the process does not have it yet."""
        for slot, known in enumerate(self._shared):
            if known is shared:
                return pickle.dumps((slot, None, pickle.dumps((runner, arguments))))
        slot = self._sent_count % _SHARED_KEPT
        request = pickle.dumps((slot, pickle.dumps(shared), pickle.dumps((runner, arguments))))
        self._shared[slot] = shared
        self._sent_count += 1
        return request

    def run(self, runner: Callable[..., Any], function: Callable[..., Any], shared: object, items: object) -> Any:
        """Return `runner(function, shared, items, checkpoint)`, as the process works it out.

        Raises BatchFailedError if only this batch failed, and OSError if the process is lost.
        """
        try:
            request = self._request(runner, shared, (function, items))
        except Exception as error:  # Pickling can fail in any way.
            raise BatchFailedError from error
        try:
            self._requests.write(request)
            self._requests.flush()
            kind = self._replies.read(1)
            while kind == _ALIVE:
                kind = self._replies.read(1)
            if kind == _FAILED:
                raise BatchFailedError
            return pickle.load(self._replies)
        except (EOFError, ValueError, pickle.UnpicklingError) as error:
            raise OSError from error

    def stop(self) -> None:
        """End the process at once, whatever it is doing."""
        self._process.kill()
        self._process.wait()
        for pipe in (self._requests, self._replies):
            with suppress(OSError):
                pipe.close()


class _Heartbeat:
    """The checkpoint in a worker process. Writing fails once the run has gone, and so ends the work."""

    def __init__(self, replies: IO[bytes]) -> None:
        self._replies = replies
        self._last = time.monotonic()

    def __call__(self) -> None:
        if time.monotonic() - self._last > _HEARTBEAT_SECONDS:
            self._last = time.monotonic()
            self._replies.write(_ALIVE)
            self._replies.flush()


def serve(module: str) -> None:
    """Be a worker process: import `module`, and answer requests until the run closes its pipe or is gone."""
    # Whatever is printed from now on must not mix with the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    importlib.import_module(module)
    replies.write(_ready_line())
    replies.flush()
    checkpoint = _Heartbeat(replies)
    shared: dict[int, object] = {}
    while True:
        try:
            slot, new_shared, call = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            if new_shared is not None:
                shared.pop(slot, None)
                shared[slot] = pickle.loads(new_shared)
            runner, (function, items) = pickle.loads(call)
            reply = _ANSWER + pickle.dumps(runner(function, shared[slot], items, checkpoint))
        except Exception:  # The run repeats the batch itself, and so meets the error where it can report it.
            reply = _FAILED
        replies.write(reply)
        replies.flush()
