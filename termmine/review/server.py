"""The aiohttp application: the page's files, the routes, and the rules around them all."""

import errno
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from termmine.errors import InputError, TermMineError
from termmine.lexicon.store import Lexicon
from termmine.review.access import Access
from termmine.review.messages import json_reply
from termmine.review.routes import routes
from termmine.review.workspace import WORKSPACE, Workspace

_PAGE = Path(__file__).with_name("page")
# Not left to `mimetypes`, which on Windows may call a script plain text.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    # Trusted Types make the browser refuse to turn any string into markup.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
        " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
        " require-trusted-types-for 'script'; trusted-types 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def create_app(workspace: Workspace, access: Access) -> web.Application:
    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        access.check(request)
        return await handler(request)

    app = web.Application(middlewares=[_errors_as_json, guard])
    app[WORKSPACE] = workspace
    app.add_routes(routes)
    for file in _PAGE.iterdir():
        if file.suffix in _MEDIA_TYPES:
            app.router.add_get(f"/{file.name}".removesuffix("index.html"), _file_handler(file))
    app.on_response_prepare.append(_add_headers)
    if workspace.lexicon_path is not None:
        app.cleanup_ctx.append(_hold_lexicon)
    return app


@asynccontextmanager
async def serving(workspace: Workspace, host: str, port: int) -> AsyncIterator[str]:
    """Serves for as long as the block lasts, and gives the link to open."""
    access = Access.for_host(host)
    # An access log would hold the token.
    runner = web.AppRunner(
        create_app(workspace, access),
        access_log=None,
        handler_cancellation=True,
        shutdown_timeout=1,
    )
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except (OSError, UnicodeError) as error:
            if getattr(error, "errno", None) == errno.EADDRINUSE:
                raise InputError(f"port {port} is in use; choose another with --port") from error
            raise InputError(f"cannot listen on {host}: {error}") from error
        yield access.link(runner.addresses[0][1])
    finally:
        await runner.cleanup()


@web.middleware
async def _errors_as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except TermMineError as error:
        return json_reply({"error": str(error)}, 400 if isinstance(error, InputError) else 500)
    except web.HTTPError as error:
        reply = json_reply({"error": error.text}, error.status)
        for header in error.headers.keys() & {"Allow", "WWW-Authenticate"}:
            reply.headers[header] = error.headers[header]
        return reply


def _file_handler(file: Path) -> Handler:
    body = file.read_bytes()

    async def send(request: web.Request) -> web.Response:
        return web.Response(body=body, content_type=_MEDIA_TYPES[file.suffix], charset="utf-8")

    return send


async def _add_headers(request: web.Request, reply: web.StreamResponse) -> None:
    reply.headers.update(_HEADERS)


async def _hold_lexicon(app: web.Application) -> AsyncIterator[None]:
    """A bad file is refused at the start, and SQLite keeps its log open between requests."""
    with Lexicon(app[WORKSPACE].required_path()):
        yield
