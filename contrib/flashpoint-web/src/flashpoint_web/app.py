"""The routes."""

import asyncio
import base64
import json
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from contextlib import asynccontextmanager
from pathlib import Path, PurePath
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route
from starlette.types import ASGIApp

from flashpoint_web import limits, pasted, requests
from flashpoint_web.guard import Guard
from flashpoint_web.openapi import DESCRIPTION
from flashpoint_web.pool import Pool
from flashpoint_web.refusal import Refusal
from flashpoint_web.worker import Progress

_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_QUESTIONS = {
    **{name: f"editor.{name}" for name in ("view", "report", "export")},
    **{name: f"what_if.{name}" for name in ("sweep", "dilute", "evaporate", "headspace", "reformulate")},
}
_LINES = "application/x-ndjson"
_POLL_SECONDS = 0.25


def _json(content: object, status: int = 200) -> Response:
    # Escaped to ASCII, so that no text of a user's can fail to be encoded.
    return Response(json.dumps(content, allow_nan=False), status, media_type="application/json")


async def _refused(request: Request, error: Exception) -> Response:
    if isinstance(error, Refusal):
        refusal = error
    elif isinstance(error, HTTPException):
        refusal = Refusal(error.status_code, "unknown-route", f"{error.detail}. /api/openapi.json lists the routes.")
    else:
        refusal = Refusal(400, "client-disconnected", "Gone.")
    return _json(refusal.to_dict(), refusal.status)


async def _while_awaited(request: Request, work: Awaitable[Any]) -> Any:
    """Stop the work if its client leaves."""
    job = asyncio.ensure_future(work)
    try:
        while not (await asyncio.wait([job], timeout=_POLL_SECONDS))[0]:
            if await request.is_disconnected():
                raise ClientDisconnect
        return job.result()
    finally:
        job.cancel()


def _with_file(solved: tuple[dict[str, Any], bytes]) -> dict[str, Any]:
    summary, content = solved
    return {**summary, "file": base64.b64encode(content).decode()}


class _Service:
    def __init__(self, library: Path | None) -> None:
        self.quick = Pool("calculator", library, size=2, seconds=limits.SECONDS, most_waiting=limits.WAITING)
        self.slow = Pool("calculator", library, size=1, seconds=limits.TABLE_SECONDS, most_waiting=limits.WAITING_FILES)
        self.reader = Pool("reader", None, size=1, seconds=limits.SHEET_SECONDS, most_waiting=limits.WAITING_FILES)
        # Read once, so that no request leads to a file.
        self.files = {path.name: path.read_bytes() for path in Path(__file__).with_name("page").iterdir()}

    def _pool_for(self, upload: dict[str, Any]) -> Pool:
        # A workbook is packed, so its size says little.
        is_small = len(upload["content"]) < limits.SMALL_TABLE_BYTES and not upload["content"].startswith(b"PK")
        return self.quick if is_small and upload.get("is_page") else self.slow

    async def page(self, request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        if name not in self.files:
            raise HTTPException(404)
        return Response(self.files[name], media_type=_TYPES[name.rpartition(".")[2]])

    async def description(self, request: Request) -> Response:
        return _json(DESCRIPTION)

    async def estimate(self, request: Request) -> Response:
        config = requests.checked_config(await requests.json_object(request))
        return _json(await self.quick.run("estimate", {"config": config}))

    async def number(self, request: Request) -> Response:
        return Response(await self.quick.run("number", requests.one_number(request)), media_type="text/plain")

    async def names(self, request: Request) -> Response:
        return _json(await self.quick.run("names", {"typed": request.query_params.get("q", "")[:100]}))

    async def models(self, request: Request) -> Response:
        return _json(await self.quick.run("models", {}))

    async def question(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in _QUESTIONS:
            raise HTTPException(404)
        asked = requests.checked_question(await requests.json_object(request, limits.TABLE_BYTES))
        return _json(await self.quick.run(_QUESTIONS[name], asked, seconds=limits.CHECK_SECONDS))

    async def sheet_list(self, request: Request) -> Response:
        """Return the table of `flashpoint sheet -o`, from the rows that the page was given for its sheets."""
        asked = await requests.json_object(request, limits.SHEET_BYTES)
        return Response(await self.quick.run("editor.sheets.file", asked), media_type="application/octet-stream")

    async def table(self, request: Request) -> Response:
        asked = await requests.upload(request)
        if _LINES in request.headers.get("accept", ""):
            return StreamingResponse(self._with_progress("tables.file", asked, _with_file), media_type=_LINES)
        summary, content = await _while_awaited(request, self.slow.run("tables.file", asked))
        suffix = asked["format"]
        headers = {
            "Content-Disposition": f'attachment; filename="results.{suffix}"',
            "X-Failed-Rows": str(summary["failed"]),
        }
        return Response(content, headers=headers, media_type=_TYPES[suffix])

    async def open(self, request: Request) -> Response:
        """Open a config, a data sheet or a table that was dropped or pasted on the page."""
        upload = await requests.upload(request, ["kind", "editor_basis"], limits.SHEET_BYTES) | {"is_page": True}
        return _json(await _while_awaited(request, self._opened(upload)))

    async def _opened(self, upload: dict[str, Any]) -> Any:
        name, content = upload["name"], upload["content"]
        kind = upload["kind"] or requests.kind_of(name, content)
        if kind == "config":
            config, product = requests.config_in(name, content), PurePath(name).stem if "." in name else ""
            return await self.quick.run("editor.opened", {"config": config, "product": product, "is_page": True})
        if "." not in name and not upload["kind"] and (listed := pasted.plain_list(content, upload["editor_basis"])):
            return listed
        if kind == "sheet":
            sheet = await self.reader.run("read", upload)
            asked = {"sheet": sheet, "name": name, "is_page": True}
            return await self.quick.run("editor.sheets.opened", asked, seconds=limits.CHECK_SECONDS)
        if len(content) > limits.TABLE_BYTES:
            raise requests.too_large(limits.TABLE_BYTES)
        return await self._pool_for(upload).run("tables.opened", upload)

    async def table_question(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in ("reading", "results", "row"):
            raise HTTPException(404)
        upload = await requests.upload(request, ["index"]) | {"is_page": True}
        if name == "results":
            return StreamingResponse(self._with_progress("tables.results", upload, dict), media_type=_LINES)
        return _json(await _while_awaited(request, self._pool_for(upload).run(f"tables.{name}", upload)))

    async def _with_progress(
        self, task: str, asked: dict[str, Any], last_line: Callable[[Any], dict[str, Any]]
    ) -> AsyncIterator[str]:
        progress = [Progress()]  # The worker's own is added when its turn comes.
        job = asyncio.ensure_future(self._pool_for(asked).run(task, asked, watch=progress.append))
        # If the client leaves, nobody else will look at the outcome.
        job.add_done_callback(lambda ended: ended.cancelled() or ended.exception())
        try:
            while not job.done():
                yield json.dumps({"done": progress[-1].done, "total": progress[-1].total}) + "\n"
                await asyncio.wait([job], timeout=_POLL_SECONDS)
            yield json.dumps(last_line(job.result())) + "\n"
        except Refusal as refusal:
            yield json.dumps(refusal.to_dict()) + "\n"
        finally:
            job.cancel()


def application(library: Path | None, host_names: Iterable[str], *, takes_addresses: bool) -> ASGIApp:
    service = _Service(library)

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        service.quick.start()
        try:
            yield
        finally:
            for pool in (service.quick, service.slow, service.reader):
                pool.stop()

    routes = [
        Route("/", service.page),
        Route("/page/{name}", service.page),
        Route("/openapi.json", service.description),
        Route("/api/openapi.json", service.description),
        Route("/api/estimate", service.estimate, methods=["POST"]),
        Route("/api/flash-point", service.number),
        Route("/api/table", service.table, methods=["POST"]),
        Route("/api/names", service.names),
        Route("/api/models", service.models),
        Route("/api/ask/open", service.open, methods=["POST"]),
        Route("/api/ask/sheet-list", service.sheet_list, methods=["POST"]),
        Route("/api/ask/{name}", service.question, methods=["POST"]),
        Route("/api/ask/table/{name}", service.table_question, methods=["POST"]),
    ]
    handlers: dict[Any, Any] = dict.fromkeys((Refusal, HTTPException, ClientDisconnect), _refused)
    return Guard(
        Starlette(routes=routes, exception_handlers=handlers, lifespan=lifespan),
        host_names,
        takes_addresses=takes_addresses,
    )
