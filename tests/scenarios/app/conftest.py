import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

import httpx
import psutil
import pytest

from tests.command_line import IN_MARKED_LANGUAGE


@dataclass
class App:
    """`thermofatigue app` in a process of its own, with its own folder for temporary files."""

    process: subprocess.Popen
    address: str
    client: httpx.Client
    temporary: Path

    def post(self, path, tables):
        return self.client.post(path, json=tables).raise_for_status().json()

    def upload(self, name, content, key=""):
        return self.client.put("files", params={"name": name, "key": key}, content=content)

    def new_tab(self):
        """The same program, as another tab sees it."""
        return replace(self, client=_client_of_a_new_tab(self.address))

    def run(self, tables):
        """The state at the run's end, or at its question."""
        state = self.post("run", tables)
        while state.get("running") and "question" not in state:
            time.sleep(0.1)
            state = self.client.get("run").json()
        return state

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def end(self, how=signal.SIGINT):
        """Its exit status, and what it wrote to standard error."""
        self.client.close()
        self.process.send_signal(how)
        errors = self.process.communicate(timeout=60)[1]
        return self.process.returncode, errors


def _client_of_a_new_tab(address):
    tab = httpx.post(f"{address}tabs", timeout=300, trust_env=False).json()["tab"]
    return httpx.Client(base_url=f"{address}tabs/{tab}/", timeout=300, trust_env=False)


def _start(temporary, *arguments, program=("-m", "scenarios"), environment=()):
    process = subprocess.Popen(
        [sys.executable, *program, "app", "--no-browser", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(temporary)} | dict(environment),
    )
    line = process.stdout.readline()
    assert "http://127.0.0.1:" in line, process.communicate()[1]
    address = line.split()[-1]
    return App(process, address, _client_of_a_new_tab(address), temporary)


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    started = _start(tmp_path_factory.mktemp("app"))
    yield started
    status, errors = started.end()
    assert status == 0
    assert "Traceback" not in errors, errors


@pytest.fixture(scope="module")
def marked_app(tmp_path_factory):
    """The program in the made-up language of tests/facts.py."""
    started = _start(tmp_path_factory.mktemp("app"), program=IN_MARKED_LANGUAGE)
    yield started
    assert "Traceback" not in started.end()[1]


@pytest.fixture
def start_app(tmp_path_factory):
    started = []

    def start(*arguments, **settings):
        started.append(_start(tmp_path_factory.mktemp("app"), *arguments, **settings))
        return started[-1]

    yield start
    for each in started:
        if each.process.poll() is None:
            each.end()


@pytest.fixture
def page(app, browser):
    """The page, at its examples. It must log nothing, and ask nothing of any other address."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(120_000)
    opened, logged, requests = context.new_page(), [], []
    opened.on("console", lambda message: logged.append(message.text))
    opened.on("pageerror", lambda error: logged.append(error.stack))
    opened.on("dialog", lambda dialog: dialog.accept())
    context.on("request", lambda request: requests.append(request.url))
    opened.goto(app.address)
    opened.wait_for_selector(".example", state="attached")
    opened.click("[data-view=start]")
    yield opened
    context.close()
    assert logged == []
    assert [url for url in requests if not url.startswith(app.address)] == []


@pytest.fixture
def tables():
    return {
        "climate": {"site": "tokyo"},
        "member": {"type": "axial", "stiffness_ratio": 0.3},
        "detail": {"curve": "JSSC:G"},
        "loads": [{"type": "histogram", "stress_in": "bare", "ranges_mpa": [[65, 110]]}],
        "monte_carlo": {"lives": 4, "years": 5},
    }
