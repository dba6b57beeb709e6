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
from pathlib import Path

import uvicorn

from scenarios.app.guard import Guard
from scenarios.app.routes import routes
from scenarios.app.tabs import Tabs
from scenarios.errors import ScenarioError

_LOOPBACK = "127.0.0.1"
# Ctrl-C, a request to end, a terminal that closes, and Ctrl-Break on Windows
_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
# The page opens once it can answer at once, unless the kernels must first be compiled.
_WARM_UP_SECONDS = 3


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError:
        raise ScenarioError(f"port {port} is in use or not allowed; choose another, or leave out --port") from None


def serve(scenario: Path | None, port: int, announce: Callable[[str], None]) -> None:
    """Serves until the process is told to end, and then ends it."""
    endings: list[int] = []
    with _listen(port) as listener, tempfile.TemporaryDirectory(prefix="thermofatigue-") as folder:
        tabs = Tabs(Path(folder).resolve(), scenario)
        for name in _ENDINGS:
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda number, _: endings.append(number))
        token, port = secrets.token_urlsafe(16), listener.getsockname()[1]
        app = Guard(routes(tabs, token), token, port)
        config = uvicorn.Config(app, log_level="error", lifespan="off", ws="none", proxy_headers=False)
        server = threading.Thread(target=uvicorn.Server(config).run, args=([listener],), daemon=True)
        server.start()
        warming = threading.Thread(target=tabs.warm_up, daemon=True)
        warming.start()
        warming.join(_WARM_UP_SECONDS)
        # In a thread, as some browsers keep their caller waiting
        threading.Thread(target=announce, args=(f"http://{_LOOPBACK}:{port}/{token}/",), daemon=True).start()
        while not endings and server.is_alive():
            time.sleep(0.1)
        tabs.cancel_runs()
        shutil.rmtree(folder, ignore_errors=True)
        sys.stdout.flush()
        # An ordinary exit would wait for a preview that is compiling.
        os._exit(0 if endings else 1)
