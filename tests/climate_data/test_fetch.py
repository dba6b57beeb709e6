"""Downloads, from a server of the test's own on loopback. No test meets the real services."""

import json
import os
import threading
import time
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from typer.testing import CliRunner

from climate_data import ClimateError, download
from climate_data import fetch as downloads
from scenarios.cli.climate import app
from tests.facts import refused

STATION = "JA000047582"
DLY = "".join(
    f"{STATION}202001{element}" + "".join(f"{tenths + day:5}  S" for day in range(31)) + "\n"
    for element, tenths in (("TMAX", 80), ("TMIN", -20))
).encode()
OPEN_METEO = (
    "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
    "39.7,140.1,6.0,32400,Asia/Tokyo,JST\n\n"
    "time,temperature_2m_max (°C),temperature_2m_min (°C)\n2020-01-01,8.0,1.0\n2020-01-02,9.0,2.0\n"
).encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        replies = self.server.replies
        status, body = replies.pop(0) if len(replies) > 1 else replies[0]
        if status == "silent":
            self.server.finished.wait(5)
            return
        self.send_response(status if isinstance(status, int) else 200)
        if status == "chunks":  # that stop without the closing one
            self.send_header("Transfer-Encoding", "chunked")
            body = b"%x\r\n%s\r\n" % (len(body), body)
        else:
            self.send_header("Content-Length", str(len(body) + 100 * (status == "cut")))
        if self.server.retry_after:
            self.send_header("Retry-After", self.server.retry_after)
        self.end_headers()
        if status != "trickle":
            self.wfile.write(body)
        while status == "trickle" and not self.server.finished.wait(0.01):
            try:
                self.wfile.write(b" ")
            except OSError:
                return

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("THERMOFATIGUE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.paths, server.replies, server.finished = [], [(200, DLY)], threading.Event()
        server.waits_s, server.retry_after = [], "86400"
        monkeypatch.setattr(download, "sleep", server.waits_s.append)
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def station(server):
    return downloads.ghcn_source(STATION.lower(), server.url)


def test_a_download_is_cached_until_stale_damaged_or_refreshed(server, station):
    first, second = downloads.fetch(station), downloads.fetch(station)
    assert (first.content, first.from_cache, second.content, second.from_cache) == (DLY, False, DLY, True)
    assert server.paths == [f"/pub/data/ghcn/daily/all/{STATION}.dly"]
    assert not downloads.fetch(station, refresh=True).from_cache
    (entry,) = downloads.cache_folder().iterdir()
    os.utime(entry, (0, time.time() - 31 * 86400))
    assert not downloads.fetch(station).from_cache
    entry.write_bytes(DLY[:100])
    assert downloads.fetch(station).content == DLY


def test_passing_failures_are_tried_again(server, station):
    server.replies = [(429, b""), ("cut", DLY), (200, DLY)]
    assert downloads.fetch(station).content == DLY
    assert len(server.paths) == 3
    # The first reply asks for a whole day.
    assert server.waits_s == [60, 4]


def test_the_per_minute_limit_is_waited_out_and_announced_first(server, tmp_path):
    limit = b'{"error": true, "reason": "Minutely API request limit exceeded. Please try again in one minute."}'
    server.retry_after = None
    server.replies = [(429, limit), (200, OPEN_METEO)]
    source = downloads.open_meteo_source(1, 2, date(2020, 1, 1), date(2020, 1, 2), base_url=server.url)
    assert downloads.fetch(source, on_wait=server.waits_s.append).content == OPEN_METEO
    notice, wait_s = server.waits_s
    assert (notice.id, notice.values["wait_s"], wait_s) == ("fetch.waiting", 60, 60)

    server.replies = [(429, limit), (200, OPEN_METEO)]
    place = ["--latitude-deg", "3", "--longitude-deg", "4", "--start", "2020", "--end", "2020-01-02"]
    result = CliRunner().invoke(app, ["fetch", *place, "--out", str(tmp_path / "a.csv"), "--base-url", server.url])
    assert result.exit_code == 0
    assert notice in result.stderr


@pytest.mark.parametrize(
    ("reply", "cause", "requests"),
    [
        ((503, b""), "fetch.http-status", 3),
        (("cut", DLY), "fetch.cut-short", 3),
        ((429, b'{"reason": "Minutely API request limit exceeded."}'), "fetch.failed", 3),
        ((429, b'{"reason": "Daily API request limit exceeded."}'), "fetch.over-quota", 1),
        ((200, b'{"error": true, "reason": "Something went wrong."}'), "fetch.server-failure", 3),
        ((404, b""), "fetch.not-found", 1),
        ((400, b'{"error": true, "reason": "Out of range"}'), "fetch.refused", 1),
        ((200, b"<html>Sign in</html>"), "fetch.unusable", 1),
    ],
)
def test_failures_are_bounded_and_never_cached(server, station, reply, cause, requests):
    server.replies = [reply]
    with refused(cause, ClimateError) as raised:
        downloads.fetch(station)
    assert len(server.paths) == requests
    assert len(server.waits_s) == requests - 1
    if reply[1].startswith(b"{"):
        assert json.loads(reply[1])["reason"] in str(raised.value)
    assert not downloads.cache_folder().exists()


STREAM_ERROR = b"Unexpected error while streaming data: timeoutReached"


@pytest.mark.parametrize(
    ("reply", "last_day", "cause", "values"),
    [
        ((200, OPEN_METEO + STREAM_ERROR), 9, "fetch.server-failure", {"reason": STREAM_ERROR.decode()}),
        (
            ("chunks", OPEN_METEO + STREAM_ERROR),
            9,
            "about",
            {"subject": "the download was cut short", "remark": STREAM_ERROR.decode()},
        ),
        ((200, STREAM_ERROR), 2, "fetch.server-failure", {"reason": STREAM_ERROR.decode()}),
        (
            (200, OPEN_METEO),
            9,
            "fetch.rows-missing",
            {"sent": 2, "last_sent": "2020-01-02", "asked": 9, "last_day": "2020-01-09"},
        ),
        ((200, OPEN_METEO.replace(b"01-02", b"01-03")), 3, "fetch.rows-missing", {"sent": 2, "asked": 3}),
        (
            (200, OPEN_METEO.replace(b"2020", b"2021")),
            2,
            "fetch.rows-missing",
            {"first_sent": "2021-01-01", "last_sent": "2021-01-02"},
        ),
    ],
)
def test_less_than_the_period_asked_for_is_refused(server, reply, last_day, cause, values):
    server.replies = [reply]
    source = downloads.open_meteo_source(1, 2, date(2020, 1, 1), date(2020, 1, last_day), base_url=server.url)
    with refused(cause, **values):
        downloads.fetch(source)
    assert not downloads.cache_folder().exists()


def test_hours_are_asked_for_again_until_the_last_has_come(server):
    head = OPEN_METEO.partition(b"time,temp")[0] + "time,temperature_2m (°C)\n".encode()
    rows = [f"2020-01-01T{hour:02}:00,{hour / 2}\n".encode() for hour in range(24)]
    server.replies = [(200, head + b"".join(rows[:-1])), (200, head + b"".join(rows))]
    day = date(2020, 1, 1)
    source = downloads.open_meteo_source(1, 2, day, day, hourly=True, base_url=server.url)
    assert downloads.fetch(source).record.reading_extremes_c == (0, 11.5)
    assert downloads.fetch(source).from_cache


@pytest.mark.parametrize("behaviour", ["silent", "trickle"])
def test_a_slow_server_times_out(server, station, behaviour):
    server.replies = [(behaviour, DLY * 100)]
    with refused("fetch.failed") as raised:
        downloads.fetch(station, timeout_s=0.05)
    assert "timed out" in raised.value.cause.values["cause"]  # which may be the system's own words


def test_size_limit(station, monkeypatch):
    monkeypatch.setattr(download, "LARGEST_DOWNLOAD_BYTES", 100)
    with refused("fetch.too-large"):
        downloads.fetch(station)


def test_an_api_key_is_sent_but_never_shown(server):
    server.replies = [(400, b'{"reason": "Bad key hush"}')]
    day = date(2020, 1, 1)
    with pytest.raises(ClimateError, match="Bad key") as caught:
        downloads.fetch(downloads.open_meteo_source(1, 2, day, day, api_key="hush", base_url=server.url))
    assert server.paths[0].endswith("&apikey=hush")
    assert "hush" not in str(caught.value)


def test_the_command_writes_the_file_and_gives_the_terms(server, tmp_path):
    server.replies = [(200, OPEN_METEO)]
    place = ["--latitude-deg", "39.7", "--longitude-deg", "220", "--start", "2020", "--end", "2020-01-02"]
    result = CliRunner().invoke(app, ["fetch", *place, "--out", str(tmp_path / "a.csv"), "--base-url", server.url])
    assert result.exit_code == 0
    assert (tmp_path / "a.csv").read_bytes() == OPEN_METEO
    assert "non-commercial" in result.stdout
    query = parse_qs(urlsplit(server.paths[0]).query)
    asked = [query[key][0] for key in ("longitude", "start_date", "end_date", "timezone", "format", "models")]
    assert asked == ["-140.0000", "2020-01-01", "2020-01-02", "auto", "csv", "era5_seamless"]


@pytest.mark.parametrize(
    ("flags", "cause", "requests"),
    [
        (["--ghcn", STATION], "fetch.failed", 3),
        (["--ghcn", "tokyo"], "fetch.not-a-station", 0),
        (["--ghcn", STATION, "--start", "2000"], "climate-command.ghcn-is-whole", 0),
        (["--ghcn", STATION, "--timeout", "0"], "fetch.bad-timeout", 0),
        (["--latitude-deg", "35"], "climate-command.nothing-to-fetch", 0),
        (["--latitude-deg", "139", "--longitude-deg", "35"], "weather.bad-option", 0),
        (["--latitude-deg", "35", "--longitude-deg", "139", "--start", "1900"], "fetch.period-not-held", 0),
    ],
)
def test_a_failed_command_leaves_the_earlier_file(server, tmp_path, flags, cause, requests):
    server.replies = [(500, b"")]
    out = tmp_path / "a.dly"
    out.write_bytes(b"earlier")
    with refused(cause):
        CliRunner().invoke(app, ["fetch", *flags, "--out", str(out), "--base-url", server.url], catch_exceptions=False)
    assert (out.read_bytes(), len(server.paths)) == (b"earlier", requests)


@pytest.mark.parametrize("address", ["folder/name", "http://", "http://a b"])
def test_an_address_must_be_a_web_servers(address):
    with refused("fetch.bad-base-url"):
        downloads.ghcn_source(STATION, address)
