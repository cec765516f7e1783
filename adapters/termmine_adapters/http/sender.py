"""Sending to one server: pacing, retries, and resting a server that refuses or is down."""

import asyncio
import logging
import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from tenacity import AsyncRetrying, RetryCallState, retry_if_exception

from termmine_adapters.http.client import HttpClient
from termmine_adapters.http.errors import (
    FetchError,
    RefusedError,
    TransientError,
    UnreachableError,
)
from termmine_adapters.http.limits import Limits
from termmine_adapters.http.pacing import Pacer
from termmine_cache.messages import Reply, Request

T = TypeVar("T")

FIRST_BACKOFF = 0.1
LONGEST_BACKOFF = 4.0
#: A longer Retry-After rests the server instead of holding up the run.
LONGEST_WAIT = 60.0
REST_WHEN_DOWN = 30.0
PAUSE_WHEN_DOWN = 2.0
REST_WHEN_REFUSED = 600.0
_WORTH_TELLING = 5.0

_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class _Rest:
    until: float
    error: type[FetchError]
    reason: str


class Sender:
    """Sends the requests for one server, within its limits."""

    def __init__(self, name: str, client: HttpClient, limits: Limits, timeout: float) -> None:
        self._name = name
        self._client = client
        self._limits = limits
        self._timeout = timeout
        self._pacer = Pacer(limits.rate, limits.period)
        self._connections = asyncio.Semaphore(
            min(limits.connections, self._pacer.slots or limits.connections)
        )
        self._reached = False
        self._failing_since: float | None = None
        self._given_up_in_a_row = 0
        self._rest: _Rest | None = None
        self._told_of_limit = False

    async def send(self, request: Request, parse: Callable[[Reply], T]) -> tuple[Reply, T]:
        """The first reply that `parse` accepts. It rejects one by raising a `FetchError`."""
        retrying = AsyncRetrying(
            retry=retry_if_exception(self._worth_retrying),
            wait=_backoff,
            stop=self._tried_enough,
            reraise=True,
        )
        try:
            return await retrying(self._attempt, request, parse)
        except TransientError as error:
            self._given_up_in_a_row += 1
            # One query that always fails does not show that the server is down.
            if self._given_up_in_a_row > 1 or isinstance(error, UnreachableError):
                self._start_rest(REST_WHEN_DOWN, error)
            raise

    async def _attempt(self, request: Request, parse: Callable[[Reply], T]) -> tuple[Reply, T]:
        async with self._connections:
            self._raise_if_resting()
            self._tell_of_limit()
            async with self._pacer.turn():
                self._raise_if_resting()
                started = time.monotonic()
                try:
                    reply = await self._exchange(request)
                    parsed = parse(reply)
                except FetchError as error:
                    self._failing_since = self._failing_since or started
                    self._heed(error)
                    raise
        self._failing_since = None
        self._given_up_in_a_row = 0
        return reply, parsed

    async def _exchange(self, request: Request) -> Reply:
        # A network that drops packets looks like a slow one, so first contact must be quick.
        patience = None if self._reached else self._timeout / 5
        worked = time.thread_time()
        try:
            reply = await self._client.send(
                request, media_types=self._limits.media_types, connect_timeout=patience
            )
        except UnreachableError as error:
            if patience and time.thread_time() - worked > patience / 2:
                # Our own work kept the event loop from connecting, which proves nothing.
                raise TransientError(str(error)) from error
            raise
        self._reached = True
        return reply

    def _heed(self, error: FetchError) -> None:
        """Apply what one failure says about the server, before the next request goes out."""
        if isinstance(error, RefusedError):
            self._start_rest(REST_WHEN_REFUSED, error)
        elif isinstance(error, UnreachableError) and not self._reached:
            # Out of reach twice is blocked, and each try would cost a long run two seconds more.
            self._start_rest(REST_WHEN_REFUSED if self._rest else REST_WHEN_DOWN, error)
        elif isinstance(error, TransientError) and error.wait:
            if error.wait > LONGEST_WAIT:
                refusal = RefusedError(f"{error}; it asks for a pause of {error.wait:.0f} s")
                self._start_rest(error.wait, refusal)
                raise refusal from error
            self._pacer.pause(error.wait)
            if error.wait >= _WORTH_TELLING:
                _log.warning("%s: %s; waiting %.0f s", self._name, error, error.wait)

    def _worth_retrying(self, error: BaseException) -> bool:
        return isinstance(error, TransientError) and not self._resting()

    def _tried_enough(self, state: RetryCallState) -> bool:
        failing_for = time.monotonic() - (self._failing_since or time.monotonic())
        hopeless = state.attempt_number >= 3 and failing_for >= 3 * self._timeout
        return hopeless or state.attempt_number >= self._limits.attempts

    def _resting(self) -> bool:
        return self._rest is not None and time.monotonic() < self._rest.until

    def _start_rest(self, seconds: float, error: FetchError) -> None:
        if self._limits.patient and isinstance(error, TransientError):
            self._pacer.pause(PAUSE_WHEN_DOWN)
        elif not self._resting():
            self._rest = _Rest(time.monotonic() + seconds, type(error), str(error))

    def _raise_if_resting(self) -> None:
        if self._rest and self._resting():
            raise self._rest.error(self._rest.reason)

    def _tell_of_limit(self) -> None:
        if self._pacer.full and self._limits.advice and not self._told_of_limit:
            self._told_of_limit = True
            _log.warning("%s: %s", self._name, self._limits.advice)


def _backoff(state: RetryCallState) -> float:
    """Doubling, with jitter so that requests that failed together do not return together."""
    longest = min(LONGEST_BACKOFF, FIRST_BACKOFF * 2.0 ** (state.attempt_number - 1))
    return random.uniform(longest / 2, longest)
