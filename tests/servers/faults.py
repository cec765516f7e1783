"""The ways that a server fails, as handlers."""

import asyncio
import random
from collections import Counter

from aiohttp import web

from servers.mock import respond


def status(code, retry_after=None):
    headers = {} if retry_after is None else {"Retry-After": str(retry_after)}
    return lambda call: web.Response(status=code, text="Sorry", headers=headers)


def wiki_error(code):
    return lambda call: {"error": {"code": code, "info": "See the code."}}


async def stalled(call):
    await asyncio.sleep(600)


def dropped(call):
    call.transport.close()
    return web.Response()


def cut(call):
    call.transport.write(b'HTTP/1.1 200 OK\r\nContent-Length: 900\r\n\r\n{"query": {"sea')
    return dropped(call)


def not_json(call):
    return web.Response(text="<h1>Back soon</h1>", content_type="text/html")


MIXED = {
    "429": status(429, retry_after=0.05),
    "500": status(500),
    "503": status(503),
    "error in a 200": wiki_error("cirrussearch-too-busy-error"),
    "stalled": stalled,
    "dropped": dropped,
    "cut": cut,
    "not JSON": not_json,
}


def in_turn(*handlers):
    """Each handler answers one request, and the last all the rest."""
    queue = list(handlers)
    return lambda call: (queue.pop(0) if len(queue) > 1 else queue[0])(call)


def slow(handler, seconds):
    async def handle(call):
        await asyncio.sleep(seconds)
        return await respond(handler, call)

    return handle


class Flaky:
    """A MediaWiki handler with a share of its replies failing in mixed ways.

    Which attempts fail depends on the request alone, so that a run can be repeated.
    """

    def __init__(self, handler, share):
        self.faults = Counter()
        self._handler = handler
        self._share = share
        self._attempts = Counter()

    def __call__(self, call):
        request = str(sorted(call.query.items()))
        self._attempts[request] += 1
        dice = random.Random(f"{request} {self._attempts[request]}")
        if dice.random() >= self._share:
            return self._handler(call)
        fault = dice.choice(list(MIXED))
        self.faults[fault] += 1
        return MIXED[fault](call)
