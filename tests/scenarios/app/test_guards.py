import asyncio
import signal
import socket
from urllib.parse import urlsplit

import httpx
import psutil
import pytest

from scenarios.app.guard import LIMITS_MB, Guard
from scenarios.app.routes import routes
from scenarios.app.tabs import Tabs

ROUTES = [
    *(("GET", path) for path in ("", "page.js", "first-page.css")),
    ("POST", "tabs"),
    *(("GET", f"TAB/{path}") for path in ("start", "run", "note", "downloads/scenario")),
    *(("POST", f"TAB/{path}") for path in ("examples/tokyo", "scenario", "preview", "save", "run", "run/confirm")),
    ("PUT", "TAB/files?name=a.csv"),
    ("DELETE", "TAB/run"),
]
HISTOGRAM = "range_mpa,count\n65,110\n"
NOT_GIVEN = ("page.file-not-given", "page.file-of-cell-not-given")


def test_it_listens_on_loopback_only(app):
    sockets = psutil.Process(app.process.pid).net_connections()
    assert [each.laddr for each in sockets if each.status == "LISTEN"] == [("127.0.0.1", urlsplit(app.address).port)]


@pytest.mark.parametrize(("method", "path"), ROUTES)
def test_every_route_needs_the_token_the_host_and_the_origin(app, method, path):
    address = urlsplit(app.address)
    path = path.replace("TAB/", str(app.client.base_url).removeprefix(app.address))
    root = f"http://{address.netloc}"
    for url in (f"{root}/{path}", f"{root}/wrong/{path}", f"{app.address[:-2]}/{path}", f"{root}/é/{path}"):
        assert app.client.request(method, url).status_code == 403
    for headers in (
        {"Host": f"bridges.example:{address.port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "https://bridges.example"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ):
        assert app.client.request(method, app.address + path, headers=headers).status_code == 403
    assert app.client.request(method, app.address + path, headers={"Origin": root}).status_code in (200, 400, 404)


def test_only_the_pages_own_files_are_served(app):
    for name in ("routes.py", "..%2Froutes.py", "..%5Croutes.py", "tabs/unknown/start"):
        assert app.client.get(app.address + name).status_code == 404
    assert app.client.get("downloads/..%2Ffiles").status_code == 404


@pytest.mark.parametrize("streamed", [False, True])
def test_an_upload_over_the_limit_is_refused_and_spoils_nothing(tmp_path, monkeypatch, streamed):
    monkeypatch.setitem(LIMITS_MB, "PUT", 1)
    tabs = Tabs(tmp_path)
    tab = tabs.add()
    transport = httpx.ASGITransport(Guard(routes(tabs, "token"), "token", 80))

    async def blocks(size):
        for _ in range(size // 1000):
            yield b"x" * 1000

    async def status(size):
        async with httpx.AsyncClient(transport=transport) as client:
            content = blocks(size) if streamed else b"x" * size
            response = await client.put(f"http://127.0.0.1/token/tabs/{tab}/files?name=a.csv", content=content)
        assert ("content-length" not in response.request.headers) == streamed
        return response.status_code

    assert [asyncio.run(status(size)) for size in (1_000_000, 1_001_000)] == [200, 413]
    assert [(path.name, path.stat().st_size) for path in tmp_path.rglob("*") if path.is_file()] == [("a.csv", 10**6)]


def test_a_streamed_scenario_over_the_limit_is_refused(app):
    blocks = (b" " * 10**6 for _ in range(LIMITS_MB["POST"] + 1))
    assert app.client.post("preview", content=blocks).status_code == 413


@pytest.mark.parametrize("name", ["", "..", "../a.csv", "..\\a.csv", "C:a.csv", "/a.csv", "nul.csv", "scenario.toml"])
def test_an_upload_needs_a_plain_name(app, name):
    assert app.upload(name, HISTOGRAM).json()["id"] == "page.bad-file-name"


def _naming(path, tables):
    """Every way in which a scenario can name a file."""
    histogram = {"type": "histogram", "stress_in": "bare", "file": path}
    trucks = {"type": "trucks", "per_day": 1}
    changes = [
        {"climate": {"file": path}},
        {"climate": {"file": ["given.csv", path]}},
        {"climate": {"site": path}},
        {"loads": [histogram]},
        {"loads": [histogram | {"type": "history", "per_day": 1}]},
        {"loads": [trucks | {"file": path}]},
        {"loads": [trucks | {"vehicles": "FLM3", "influence_line": {"file": path}}]},
        {"sweep": {"climate.site": ["tokyo", path]}},
        {"sweep": {"climate": {"file": [[path]]}}},
        {"sweep": {'climate."file".0': [path]}},
        {"sweep": {"loads.0": [histogram]}},
        {"sweep": {"cases": [{"name": "a", "loads": [histogram]}]}},
        {"sweep": {"cases": [{"name": "a", "climate.file": path}]}},
        {"sweep": {"file": path}},
    ]
    return [tables | change for change in changes]


@pytest.fixture(params=["absolute", "relative"])
def private(request, tmp_path):
    """A good file that the page was not given."""
    path = tmp_path / "private.csv"
    path.write_text(HISTOGRAM)
    return path.as_posix() if request.param == "absolute" else "../" * 20 + path.as_posix()


def _assert_refused(app, tables):
    for route in ("preview", "run"):
        assert any(fault["id"] in NOT_GIVEN for fault in app.post(route, tables)["faults"]), tables
    app.post("save", tables)
    assert not list(app.temporary.rglob("private.csv"))


def test_no_key_can_name_a_file_that_was_not_given(app, tables, private):
    app.upload("given.csv", HISTOGRAM)
    for each in _naming(private, tables):
        _assert_refused(app, each)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("loads.0.file", "{}"),
        ("climate.site", "{}"),
        ("climate.file", "{}"),
        ("loads.0", """"{{type = 'histogram', stress_in = 'bare', file = '{}'}}\""""),
    ],
)
def test_nor_can_a_cell_of_a_sheet(app, tables, private, heading, cell):
    app.upload("sheet.csv", f"name,{heading}\nA,{cell.format(private)}\n")
    _assert_refused(app, tables | {"sweep": {"file": "sheet.csv"}})


def test_a_scenario_inherits_no_file_from_the_last_one(app):
    app.upload("given.csv", HISTOGRAM)
    _assert_refused(app, app.client.post("scenario", content='climate.file = "given.csv"').json()["tables"])


def test_a_scenario_opened_on_the_page_brings_no_files(app, private):
    text = f'member.type = "plain"\n[[loads]]\ntype = "histogram"\nfile = "{private}"\n'
    _assert_refused(app, app.client.post("scenario", content=text).json()["tables"])


@pytest.mark.parametrize(
    "body", [b"", b"[]", b"{", b'{"title": NaN}', b'{"title": null}', b'{"title": "\\ud800"}', b"[" * 100_000]
)
def test_what_is_no_scenario_is_refused(app, body):
    assert app.client.post("preview", content=body).status_code == 400


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_it_ends_cleanly_in_a_run_and_leaves_nothing(start_app, tables, how):
    app = start_app()
    app.upload("given.csv", HISTOGRAM)
    assert app.post("run", tables | {"monte_carlo": {"lives": 10_000}})["running"]
    (run,) = app.children()
    assert list(app.temporary.rglob("given.csv"))
    status, errors = app.end(how)
    assert status == 0
    assert "Traceback" not in errors
    assert not run.is_running()
    assert list(app.temporary.iterdir()) == []


def test_a_run_does_not_outlive_a_server_that_is_killed(start_app, tables):
    app = start_app()
    assert app.post("run", tables | {"monte_carlo": {"lives": 100_000}})["running"]
    # This waits for standard error to close, which the run holds open too.
    assert app.end(signal.SIGKILL)[0] == -signal.SIGKILL


def test_a_busy_port_or_a_bad_scenario_is_refused(command, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "page.port-in-use" in command("app", "--no-browser", "--port", busy.getsockname()[1]).refusal_ids
    assert "page.no-such-file" in command("app", "absent.toml", "--no-browser").refusal_ids
    (tmp_path / "bad.toml").write_text("[member\n")
    assert "bad.toml: " in command("app", "bad.toml", "--no-browser").refusal
