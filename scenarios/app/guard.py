"""Lets in only the page itself: the right host, origin and token, and a body within the limit."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from climate_data.tables.files import SIZE_LIMIT_MB

# A file is PUT, and a scenario is POSTed.
LIMITS_MB = {"PUT": SIZE_LIMIT_MB, "POST": 10}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """The token is the first part of every path, so the page's relative addresses carry it."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token
        # Browsers leave out port 80.
        self._hosts = {f"{host}:{port}".removesuffix(":80") for host in ("127.0.0.1", "localhost")}

    def _admits(self, path: str, headers: Headers) -> bool:
        host = headers.get("host")
        return (
            host in self._hosts
            and headers.get("origin") in (None, f"http://{host}")
            and secrets.compare_digest(path[1:].partition("/")[0].encode(), self._token.encode())
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers, limit_mb, received = Headers(scope=scope), LIMITS_MB.get(scope["method"], 0), 0
        too_large = HTTPException(413, f"It is larger than {limit_mb} MB, which is the most that the page takes.")

        async def receive_within_limit() -> Message:
            nonlocal received
            if int(headers.get("content-length", 0)) > limit_mb * 10**6:
                raise too_large
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit_mb * 10**6:
                raise too_large
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = PlainTextResponse("Open the whole address that `thermofatigue app` printed.", 403)
        app = self._app if self._admits(scope["path"], headers) else refusal
        await app(scope, receive_within_limit, send_with_headers)
