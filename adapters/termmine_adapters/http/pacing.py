"""Keeping to a server's rate limit."""

import asyncio
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


class Pacer:
    """Lets a server see at most `rate` requests a second, counted over `period` seconds.

    Evenly spaced requests can still arrive in a bunch. But a server sees a request at some time
    before we have its reply, so each request keeps its slot for a whole period after that.
    """

    def __init__(self, rate: float | None, period: float = 1.0) -> None:
        #: How many requests fit in one `window` of seconds; None is no limit.
        self.slots = max(1, math.floor(rate * period + 1e-9)) if rate else None
        self.window = max(period, 1 / rate) if rate else 0.0
        self._free = asyncio.Semaphore(self.slots) if self.slots else None
        self._queue = asyncio.Lock()
        self._not_before = 0.0

    @property
    def full(self) -> bool:
        return self._free is not None and self._free.locked()

    def pause(self, seconds: float) -> None:
        """Start nothing for that long, as Retry-After asks."""
        self._not_before = max(self._not_before, time.monotonic() + seconds)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait until one request may be sent, and send it inside the block."""
        if self._free:
            await self._free.acquire()
        try:
            async with self._queue:
                await self._wait_out_pauses()
                if self.slots:
                    self.pause(1 / self.slots)
            yield
        finally:
            if self._free:
                asyncio.get_running_loop().call_later(self.window, self._free.release)

    async def _wait_out_pauses(self) -> None:
        while True:
            delay = self._not_before - time.monotonic()
            if delay <= 0:
                return
            await asyncio.sleep(delay)
