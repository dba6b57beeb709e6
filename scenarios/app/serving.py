"""Starts the server on this computer alone, and leaves nothing behind when it ends."""

import os
import secrets
import shutil
import signal
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextvars import copy_context
from pathlib import Path

import uvicorn

from scenarios.app.guard import Guard
from scenarios.app.languages import InReadersLanguage
from scenarios.app.routes import routes
from scenarios.app.tabs import Tabs
from scenarios.errors import ScenarioError
from simulate.facts.messages import Message

_LOOPBACK = "127.0.0.1"
# Ctrl-C, a request to end, a terminal that closes, and Ctrl-Break on Windows
_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
# The page opens once it can answer at once, unless the kernels must first be compiled.
_WARM_UP_SECONDS = 3


def _listen(port: int) -> socket.socket:
    """Return a socket that listens on this computer alone. Port 0 is any free one."""
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError:
        cause = Message(
            "page.port-in-use", "port {port} is in use or not allowed; choose another, or leave out --port", port=port
        )
        raise ScenarioError(cause) from None


def _note_endings() -> list[int]:
    """Return a list that gains the number of each signal that asks this process to end."""
    endings: list[int] = []
    for name in _ENDINGS:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, _: endings.append(number))
    return endings


def _in_background(work: Callable[..., object], *arguments: object) -> threading.Thread:
    """Start `work` in a thread that speaks the caller's language, and does not keep the process alive."""
    thread = threading.Thread(target=copy_context().run, args=(work, *arguments), daemon=True)
    thread.start()
    return thread


def serve(scenario: Path | None, port: int, announce: Callable[[str], None], language: str | None = None) -> None:
    """Serve the page until the process is told to end, and then end it. `announce` is given the page's address.

    Without a `language`, the page is in the browser's.
    """
    with _listen(port) as listener, tempfile.TemporaryDirectory(prefix="thermofatigue-") as folder:
        tabs = Tabs(Path(folder).resolve(), scenario)
        endings = _note_endings()
        token = secrets.token_urlsafe(16)
        port = listener.getsockname()[1]
        app = InReadersLanguage(Guard(routes(tabs, token), token, port), language)
        config = uvicorn.Config(app, log_level="error", lifespan="off", ws="none", proxy_headers=False)
        server = _in_background(uvicorn.Server(config).run, [listener])
        _in_background(tabs.warm_up).join(_WARM_UP_SECONDS)
        # In the background, as some browsers keep their caller waiting
        _in_background(announce, f"http://{_LOOPBACK}:{port}/{token}/")
        while not endings and server.is_alive():
            time.sleep(0.1)
        tabs.cancel_runs()
        shutil.rmtree(folder, ignore_errors=True)
        sys.stdout.flush()
        # An ordinary exit would wait for a preview that is compiling.
        os._exit(0 if endings else 1)
