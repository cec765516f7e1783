"""A loopback HTTP server in a thread, so that coroutines and child processes can both use it."""

import asyncio
import bisect
import inspect
import threading
import time
from collections.abc import Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from aiohttp import web


@dataclass(frozen=True)
class Call:
    """A request as the server saw it."""

    time: float
    method: str
    path: str
    query: dict
    headers: Mapping
    json: object
    transport: asyncio.Transport


@dataclass
class Server:
    #: Takes a `Call` and gives a response, or a dict to send as JSON. It may be async.
    handler: object
    port: int = 0
    calls: list = field(default_factory=list)
    at_once: int = 0
    most_at_once: int = 0

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def most_within(self, seconds):
        """The most requests that arrived in any span of that length."""
        times = sorted(call.time for call in self.calls)
        return max(bisect.bisect_left(times, t + seconds) - n for n, t in enumerate(times))

    async def answer(self, request):
        arrived = time.monotonic()
        body = await request.json() if request.can_read_body else None
        call = Call(
            *(arrived, request.method, request.path, dict(request.query)),
            *(request.headers, body, request.transport),
        )
        self.calls.append(call)
        self.at_once += 1
        self.most_at_once = max(self.most_at_once, self.at_once)
        try:
            return await respond(self.handler, call)
        finally:
            self.at_once -= 1


async def respond(handler, call):
    response = handler(call)
    if inspect.isawaitable(response):
        response = await response
    return web.json_response(response) if isinstance(response, dict) else response


@contextmanager
def serve(handler):
    server = Server(handler)

    async def start():
        runner = web.ServerRunner(
            web.Server(server.answer, handler_cancellation=True, access_log=None),
            shutdown_timeout=0.01,
        )
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", 0).start()
        server.port = runner.addresses[0][1]
        return runner

    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    runner = asyncio.run_coroutine_threadsafe(start(), loop).result()
    try:
        yield server
    finally:
        asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
