"""What the page can ask for. A refusal is an ordinary answer, which the page shows."""

import json
from collections.abc import Awaitable, Callable
from pathlib import Path

import jinja2
import tomli_w
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route

from reports.language import phrase, say, spoken_language
from reports.note import first_page
from scenarios.app.form import form
from scenarios.app.guard import LIMITS_MB
from scenarios.app.jobs import for_the_page
from scenarios.app.jobs.catalogue import JOBS
from scenarios.app.languages import language_names
from scenarios.app.page_words import page_words
from scenarios.app.tabs import Tabs
from scenarios.app.words import with_labels
from scenarios.app.workspace import Workspace
from scenarios.examples import DEFAULT, example_titles
from scenarios.format.dotted_keys import Tables
from scenarios.limits import as_refusal
from simulate.facts.refusals import Refusal

_STATIC = Path(__file__).with_name("static")
# Stated here, as the Windows registry often has the wrong type for a script.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript"}


async def _tables(request: Request) -> Tables:
    """Return the tables of a scenario from the JSON body of a request."""
    try:
        tables = json.loads(await request.body())
        # Also refuses what cannot be sent back or saved
        json.dumps(tables, allow_nan=False, ensure_ascii=False).encode()
        tomli_w.dumps(tables)
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise HTTPException(400, phrase("page.not-json", "Send the tables of a scenario as JSON.")) from None
    return tables


def _refusal(request: Request, error: Exception) -> Response:
    """Answer with what went wrong, for the notice at the top of the page."""
    assert isinstance(error, Refusal | OSError | MemoryError)
    refusal = as_refusal(error)
    return JSONResponse({"refusal": with_labels(refusal.message), "id": refusal.id})


def _nobody_listens(request: Request, error: Exception) -> Response:
    """End a request quietly when the browser has broken it off."""
    return Response(status_code=400)


def _workspace(request: Request) -> Workspace:
    """Return the workspace of the tab that is asking."""
    workspace = request.app.state.tabs.use(request.path_params["tab"])
    if workspace is None:
        raise HTTPException(404)
    return workspace


def _add_tab(request: Request) -> Response:
    return JSONResponse({"tab": request.app.state.tabs.add(request.query_params.get("copy", ""))})


def _start(request: Request) -> Response:
    """Answer with all that the page needs to draw itself."""
    tables = _workspace(request).tables
    titles = example_titles()
    examples = {name: say(titles[name]) for name in (DEFAULT, *titles)}
    return JSONResponse(
        {
            "form": form(),
            "jobs": for_the_page.jobs(),
            "drawings": for_the_page.drawings(),
            "pictures": for_the_page.pictures_of_choices(),
            "examples": examples,
            "languages": language_names(),
            "language": spoken_language(),
            "uploadMb": LIMITS_MB["PUT"],
            "tables": tables,
        }
    )


def _open_job(request: Request) -> Response:
    workspace = _workspace(request)
    titles = {job.name: job.title for job in JOBS}
    if request.path_params["name"] not in titles:
        raise HTTPException(404)
    workspace.open_job(say(titles[request.path_params["name"]]))
    return JSONResponse({"tables": workspace.tables})


def _open_example(request: Request) -> Response:
    workspace = _workspace(request)
    workspace.open_example(request.path_params["name"])
    return JSONResponse({"tables": workspace.tables})


async def _open_scenario(request: Request) -> Response:
    workspace = _workspace(request)
    workspace.open_text(await request.body(), request.query_params.get("name", "scenario"))
    return JSONResponse({"tables": workspace.tables})


async def _upload(request: Request) -> Response:
    """Store a data file, and answer with the name that it was given."""
    workspace = _workspace(request)
    names_to_keep = workspace.files_beside(request.query_params.get("key", ""))
    name = await workspace.files.receive(request.query_params.get("name", ""), request.stream(), names_to_keep)
    return JSONResponse({"name": name})


def _taking_tables(work: Callable[[Workspace, Tables], object]) -> Callable[[Request], Awaitable[Response]]:
    """Make an endpoint that calls `work`, in a thread, with the tab's workspace and the tables that it sent."""

    async def endpoint(request: Request) -> Response:
        tables = await _tables(request)
        return JSONResponse(await run_in_threadpool(work, _workspace(request), tables))

    return endpoint


async def _make_sheet(request: Request) -> Response:
    tables = await _tables(request)
    keys = request.query_params.getlist("key")
    return JSONResponse(await run_in_threadpool(_workspace(request).make_sheet, tables, keys))


def _outcome(request: Request) -> Response:
    return JSONResponse(_workspace(request).outcome())


def _option(request: Request) -> Response:
    tables = _workspace(request).with_option(request.path_params["place"])
    if tables is None:
        raise HTTPException(404)
    return JSONResponse({"tables": tables})


def _member_note(request: Request) -> Response:
    path = _workspace(request).member_note(request.path_params["place"])
    if path is None:
        raise HTTPException(404)
    return FileResponse(path)


def _run_state(request: Request) -> Response:
    workspace = _workspace(request)
    if request.method == "DELETE":
        workspace.cancel_run()
    return JSONResponse(workspace.run_state())


def _confirm_run(request: Request) -> Response:
    return JSONResponse(_workspace(request).confirm_run())


def _download(request: Request) -> Response:
    """Send the saved scenario, the blank sheet or the results, named after the scenario's title."""
    workspace = _workspace(request)
    what = request.path_params["what"]
    path = workspace.download(what)
    if path is None:
        raise HTTPException(404)
    stem = f"{workspace.file_stem(of_the_run=True)}-results" if what == "results" else workspace.file_stem()
    return FileResponse(path, filename=f"{stem}{path.suffix}")


def _note(request: Request) -> Response:
    run = _workspace(request).run
    if run is None or not run.note.is_file():
        raise HTTPException(404)
    return FileResponse(run.note)


def _short_form(request: Request) -> Response:
    run = _workspace(request).run
    if run is None or run.short_form is None:
        raise HTTPException(404)
    return FileResponse(run.short_form)


def _page(request: Request) -> Response:
    """Send the page, with its words in the reader's language."""
    source = (_STATIC / "index.html").read_text(encoding="utf-8")
    template = jinja2.Template(source, autoescape=True, undefined=jinja2.StrictUndefined)
    return HTMLResponse(template.render(words=page_words()))


def _static(request: Request) -> Response:
    """Send one of the page's scripts or style sheets."""
    name = request.path_params["name"]
    if name == "first-page.css":
        return Response(first_page.css(), media_type="text/css")
    if name not in {path.name for path in _STATIC.iterdir() if path.suffix in _MEDIA_TYPES}:
        raise HTTPException(404)
    return FileResponse(_STATIC / name, media_type=_MEDIA_TYPES[Path(name).suffix])


def routes(tabs: Tabs, token: str) -> Starlette:
    """Make the application. Every path starts with `token`, and what belongs to one tab goes on with its id."""
    of_a_tab = [
        Route("/start", _start),
        Route("/examples/{name}", _open_example, methods=["POST"]),
        Route("/jobs/{name}", _open_job, methods=["POST"]),
        Route("/scenario", _open_scenario, methods=["POST"]),
        Route("/files", _upload, methods=["PUT"]),
        Route("/preview", _taking_tables(Workspace.preview), methods=["POST"]),
        Route("/save", _taking_tables(Workspace.save), methods=["POST"]),
        Route("/run", _taking_tables(Workspace.start_run), methods=["POST"]),
        Route("/run", _run_state, methods=["GET", "DELETE"]),
        Route("/run/confirm", _confirm_run, methods=["POST"]),
        Route("/sheet", _make_sheet, methods=["POST"]),
        Route("/outcome", _outcome),
        Route("/options/{place:int}", _option),
        Route("/members/{place:int}", _member_note),
        Route("/downloads/{what}", _download),
        Route("/note", _note),
        Route("/short-form", _short_form),
    ]
    behind_the_token = [
        Route("/tabs", _add_tab, methods=["POST"]),
        Mount("/tabs/{tab}", routes=of_a_tab),
        Route("/", _page),
        Route("/{name}", _static),
    ]
    handlers = {Refusal: _refusal, OSError: _refusal, MemoryError: _refusal, ClientDisconnect: _nobody_listens}
    app = Starlette(routes=[Mount(f"/{token}", routes=behind_the_token)], exception_handlers=handlers)
    app.state.tabs = tabs
    return app
