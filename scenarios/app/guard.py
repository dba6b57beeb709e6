"""Lets in only the page itself: the right host, origin and token, and a body within the limit."""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from climate_data.tables.files import SIZE_LIMIT_MB
from reports.language import phrase

# A file is PUT, and a scenario is POSTed.
LIMITS_MB = {"PUT": SIZE_LIMIT_MB, "POST": 10}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def _refuse_over(size_bytes: int, limit_mb: int) -> None:
    """Answer with status 413 if a request's body is over the limit."""
    if size_bytes > limit_mb * 10**6:
        reason = phrase(
            "page.too-large",
            "It is larger than {limit_mb} MB, which is the most that the page takes.",
            limit_mb=limit_mb,
        )
        raise HTTPException(413, reason)


class Guard:
    """The token is the first part of every path, so the page's relative addresses carry it."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app = app
        self._token = token
        # Browsers leave out port 80.
        self._hosts = {f"{host}:{port}".removesuffix(":80") for host in ("127.0.0.1", "localhost")}

    def _admits(self, path: str, headers: Headers) -> bool:
        """Say whether a request is addressed to this server, comes from no other site, and has the token."""
        host = headers.get("host")
        given_token = path[1:].partition("/")[0]
        return (
            host in self._hosts
            and headers.get("origin") in (None, f"http://{host}")
            and secrets.compare_digest(given_token.encode(), self._token.encode())
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a request on to the application or refuse it, and add the security headers to either answer."""
        headers = Headers(scope=scope)
        limit_mb = LIMITS_MB.get(scope["method"], 0)
        received_bytes = 0

        async def receive_within_limit() -> Message:
            nonlocal received_bytes
            _refuse_over(int(headers.get("content-length", 0)), limit_mb)
            message = await receive()
            received_bytes += len(message.get("body", b""))
            _refuse_over(received_bytes, limit_mb)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if not self._admits(scope["path"], headers):
            remedy = phrase("page.wrong-address", "Open the whole address that `thermofatigue app` printed.")
            app = PlainTextResponse(remedy, 403)
        await app(scope, receive_within_limit, send_with_headers)
