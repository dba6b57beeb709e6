"""Chooses the language of each request: that of the page's switch, else of `--lang`, else of the browser."""

from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from reports.language import ENGLISH, speaking_as_now, switch_to, translated_languages

# Set by the switch, in static/page.js
_COOKIE = "language"
# Each language is named in itself.
_NAMES = {ENGLISH: "English", "ja": "日本語"}


def language_names() -> dict[str, str]:
    """Return the name of every language that the page has, by its code."""
    return {code: _NAMES.get(code, code) for code in (ENGLISH, *translated_languages())}


def browsers_language(accepted: str, known: list[str]) -> str | None:
    """Return the first known language of an Accept-Language header. Browsers list them in order of preference."""
    for entry in accepted.split(","):
        tag = entry.partition(";")[0]
        code = tag.partition("-")[0].strip().lower()
        if code in known:
            return code
    return None


class InReadersLanguage:
    """Words every answer in its reader's language. `given` is that of `--lang`, which the program speaks already."""

    def __init__(self, app: ASGIApp, given: str | None) -> None:
        self._app = app
        self._given = given
        self._known = list(language_names())

    def _other_language(self, request: Request) -> str | None:
        """Return the language to change to, or None to keep the program's own."""
        switched_to = request.cookies.get(_COOKIE)
        if switched_to in self._known:
            return switched_to
        preferred = browsers_language(request.headers.get("accept-language", ""), self._known)
        return None if self._given or preferred == ENGLISH else preferred

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        language = self._other_language(Request(scope))
        with speaking_as_now():
            if language is not None:
                switch_to(language)
            await self._app(scope, receive, send)
