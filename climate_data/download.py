"""One file from a web server, whole, with time-outs and retries."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from http.client import HTTPException, HTTPResponse, IncompleteRead
from time import monotonic, sleep
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import Request, urlopen

from climate_data.errors import ClimateError
from simulate.facts.findings import about
from simulate.facts.messages import Message

ATTEMPTS = 3
FIRST_WAIT_S = 2.0
# Open-Meteo's per-minute limit asks for this wait. No server gets a longer one.
MINUTE_S = 60.0
# A whole download may take this many time-outs, so that a trickle cannot go on for ever.
TIMEOUTS_A_DOWNLOAD = 5
LARGEST_DOWNLOAD_BYTES = 100 * 10**6

# Once Open-Meteo has begun to send, it can report a failure only in the body.
_STREAM_ERROR = re.compile(rb"Unexpected error while streaming data[^\n]*")
_ROW_DAY = re.compile(r"^\d{4}-\d\d-\d\d(?=[T,])", re.MULTILINE)
# Open-Meteo tells its limits apart only in the reason that it sends with HTTP 429.
_MINUTE_LIMIT = re.compile("minute", re.IGNORECASE)
_LONGER_LIMIT = re.compile("hourly|daily", re.IGNORECASE)

# Is told of each wait before it starts
OnWait = Callable[[Message], None]


class Rows(NamedTuple):
    """The first and last days of a table, as 2024-01-31, and its number of rows."""

    first_day: str
    last_day: str
    number: int


@dataclass(frozen=True)
class Address:
    """What to download, and on what terms."""

    url: str
    file_name: str
    terms: Message
    # Kept out of messages and of the cache's file names
    api_key: str | None = field(default=None, repr=False)
    # What was asked for, where the request has a period
    rows: Rows | None = None

    @property
    def host(self) -> str:
        return urlsplit(self.url).netloc


class PassingError(Exception):
    """A failure that may be over by the next attempt. `wait_s` is how long the server asks us to wait."""

    def __init__(self, cause: str, wait_s: float = 0.0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.wait_s = wait_s


def download(source: Address, timeout_s: float, on_wait: OnWait | None = None) -> bytes:
    """Return the whole file at an address. After a passing failure, wait and try again, up to `ATTEMPTS` times."""
    for attempt in range(ATTEMPTS):
        try:
            return _request(source, timeout_s)
        except PassingError as error:
            failure = error
        if attempt == ATTEMPTS - 1:
            break
        wait_s = min(max(FIRST_WAIT_S * 2**attempt, failure.wait_s), MINUTE_S)
        if on_wait is not None:
            on_wait(
                Message(
                    "fetch.waiting",
                    "{host} did not send the file ({cause}). The next attempt starts in {wait_s:.0f} seconds.",
                    host=source.host,
                    cause=failure.cause,
                    wait_s=wait_s,
                )
            )
        sleep(wait_s)
    raise ClimateError(
        Message(
            "fetch.failed",
            "{host} failed {attempts} times ({cause}): check the network and try later, "
            "or download {url} in a browser.",
            host=source.host,
            attempts=ATTEMPTS,
            cause=failure.cause,
            url=source.url,
        )
    )


def check_whole(content: bytes, source: Address) -> None:
    """Raise PassingError if a download reports a failure, or lacks rows that were asked for."""
    reason = _servers_reason(content, source)
    if reason:
        raise PassingError(Message("fetch.server-failure", "the server reported a failure: {reason}", reason=reason))
    if source.rows is None:
        return
    days = _ROW_DAY.findall(content.decode(errors="replace"))
    # What has no rows at all is left for the reader to describe.
    if days and Rows(days[0], days[-1], len(days)) != source.rows:
        raise PassingError(
            Message(
                "fetch.rows-missing",
                "it sent {sent:,} rows, {first_sent} to {last_sent}, for the {asked:,} of {first_day} to {last_day}",
                sent=len(days),
                first_sent=days[0],
                last_sent=days[-1],
                asked=source.rows.number,
                first_day=source.rows.first_day,
                last_day=source.rows.last_day,
            )
        )


def _request(source: Address, timeout_s: float) -> bytes:
    """Ask the server once, and return the whole file. Raises PassingError if another attempt may succeed."""
    url = source.url
    if source.api_key:
        url += "&" + urlencode({"apikey": source.api_key})
    request = Request(url, headers={"User-Agent": "thermofatigue"})
    try:
        with urlopen(request, timeout=timeout_s) as response:
            deadline_s = monotonic() + TIMEOUTS_A_DOWNLOAD * timeout_s
            content = _read_body(response, deadline_s, source)
    except HTTPError as error:
        with error:
            raise _http_failure(error, source) from None
    except (OSError, HTTPException, UnicodeError) as error:
        systems_reason = str(getattr(error, "reason", error))
        one_line = " ".join(systems_reason.split())
        raise PassingError(one_line[:100]) from None
    check_whole(content, source)
    return content


def _read_body(response: HTTPResponse, deadline_s: float, source: Address) -> bytes:
    """Return all that a response promised, within the size limit and before `monotonic()` reaches the deadline."""
    body = bytearray()
    with suppress(IncompleteRead):
        while block := response.read1(1 << 16):
            body += block
            if len(body) > LARGEST_DOWNLOAD_BYTES:
                raise ClimateError(
                    Message(
                        "fetch.too-large",
                        "{url} is over the limit of {limit_mb} MB: ask for a shorter period.",
                        url=source.url,
                        limit_mb=LARGEST_DOWNLOAD_BYTES // 10**6,
                    )
                )
            if monotonic() > deadline_s:
                raise PassingError(Message("fetch.timed-out", "timed out"))
        bytes_still_promised = response.length
        if not bytes_still_promised:
            return bytes(body)
    cut_short = Message("fetch.cut-short", "the download was cut short")
    reason = _servers_reason(bytes(body), source)
    raise PassingError(about(cut_short, reason) if reason else cut_short)


def _servers_reason(body: bytes, source: Address) -> str:
    """Return the server's own words on a failure, without the API key, or an empty text if it gives none."""
    stream_error = _STREAM_ERROR.search(body)
    reason = stream_error[0].decode(errors="replace") if stream_error else ""
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        reason = str(json.loads(body[:10_000])["reason"])
    if source.api_key:
        reason = reason.replace(source.api_key, "...")
    printable = "".join(filter(str.isprintable, reason))
    return printable[:200]


def _http_failure(error: HTTPError, source: Address) -> Exception:
    """Return the error to raise for an HTTP status: PassingError if a wait may help, and otherwise ClimateError."""
    if error.code == 404:
        return ClimateError(
            Message(
                "fetch.not-found", "{url} does not exist (HTTP 404): check the station and the address.", url=source.url
            )
        )
    reason = ""
    with suppress(OSError, HTTPException):
        reason = _servers_reason(error.read(10_000), source)
    status = Message("fetch.http-status", "HTTP {code}", code=error.code)
    cause = about(status, reason) if reason else status
    if error.code == 429 and _LONGER_LIMIT.search(reason):
        return ClimateError(
            Message(
                "fetch.over-quota",
                "{host} refused the request ({cause}): wait, or give --api-key. A long period counts as many requests.",
                host=source.host,
                cause=cause,
            )
        )
    if error.code == 429 and _MINUTE_LIMIT.search(reason):
        return PassingError(cause, MINUTE_S)
    if error.code in (408, 429) or error.code >= 500:
        asked_wait_s = error.headers.get("Retry-After", "")
        return PassingError(cause, float(asked_wait_s) if asked_wait_s.isdecimal() else 0)
    return ClimateError(
        Message(
            "fetch.refused",
            "{host} refused the request ({cause}): check the place, the period and any API key.",
            host=source.host,
            cause=cause,
        )
    )
