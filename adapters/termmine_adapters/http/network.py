"""What the sources of one run share, and each server's way through it.

A request is answered by the replay, else by the cache, else by the server. aiohttp, tenacity and
diskcache are imported when the first request needs them.
"""

import json
import math
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from termmine_adapters.config import SourceConfig
from termmine_adapters.http.addresses import Resolver, system_resolver
from termmine_adapters.http.errors import FetchError, NotRecordedError, UnreachableError
from termmine_adapters.http.limits import Limits
from termmine_adapters.protocol import SetupError, SourceError, SourceUnreachableError
from termmine_cache.inflight import InFlight
from termmine_cache.messages import Reply, Request
from termmine_cache.recording import NoReply, Recording, RecordingError

if TYPE_CHECKING:
    from termmine_adapters.http.client import HttpClient
    from termmine_adapters.http.sender import Sender
    from termmine_cache.store import ReplyCache

T = TypeVar("T")
Send = Callable[[], Awaitable[Reply]] | None


class Network:
    """The HTTP clients, cache and recordings of one run, with a channel for each server."""

    def __init__(self, config: SourceConfig, resolver: Resolver = system_resolver) -> None:
        self.config = config
        self._resolver = resolver
        self._clients: dict[bool, HttpClient] = {}
        self._channels: dict[tuple[str, bool], Channel] = {}

    @cached_property
    def cache(self) -> "ReplyCache | None":
        config = self.config
        if not (config.cache_dir and config.cache_megabytes and config.cache_days):
            return None
        from termmine_cache.store import ReplyCache

        return ReplyCache(
            config.cache_dir, megabytes=config.cache_megabytes, days=config.cache_days
        )

    def channel(self, name: str, limits: Limits, *, guarded: bool = False) -> "Channel":
        """The channel of that name. Guard every address that the user did not give."""
        if (name, guarded) not in self._channels:
            limits = limits.scaled(self.config.rate_share)
            self._channels[name, guarded] = Channel(self, name, limits, guarded)
        return self._channels[name, guarded]

    def client(self, guarded: bool) -> "HttpClient":
        from termmine_adapters.http.client import HttpClient

        if guarded not in self._clients:
            self._clients[guarded] = HttpClient(
                self.config.user_agent,
                allow_private=self.config.private_hosts if guarded else True,
                resolver=self._resolver,
                timeout=self.config.timeout,
            )
        return self._clients[guarded]

    async def close(self) -> None:
        for client in self._clients.values():
            await client.close()
        if cache := vars(self).get("cache"):
            cache.close()


class Channel:
    """The way to one server."""

    def __init__(self, network: Network, name: str, limits: Limits, guarded: bool) -> None:
        self.name = name
        self.limits = limits
        self._network = network
        self._config = network.config
        self._guarded = guarded
        self._in_flight: InFlight[Any] = InFlight()

    async def ask(
        self,
        request: Request,
        parse: Callable[[Reply], T],
        *,
        store: bool = True,
        expiry: float = math.inf,
        send: Send = None,
    ) -> T:
        """What `parse` makes of the reply. Raises `SourceError` if there is no good one.

        `parse` rejects a reply by raising a `FetchError`; only what it accepts is cached. Equal
        requests under way share one result, so they must have the same `parse`. `send` makes the
        reply in some other way than by sending the request; if its status is 206, it is not cached.
        """
        try:
            if self._config.replay:
                return parse(_replayed(Recording(self._config.replay), request))
            result: T = await self._in_flight.share(
                request.digest(), lambda: self._ask_and_record(request, parse, store, expiry, send)
            )
        except UnreachableError as error:
            raise SourceUnreachableError(self.name, str(error)) from error
        except FetchError as error:
            raise SourceError(self.name, str(error)) from error
        return result

    def is_cached(self, request: Request) -> bool:
        return bool(self._network.cache and self._network.cache.get(request))

    async def _ask_and_record(
        self, request: Request, parse: Callable[[Reply], T], store: bool, expiry: float, send: Send
    ) -> T:
        try:
            reply, parsed = await self._obtain(request, parse, store, expiry, send)
        except FetchError as error:
            self._record(request, NoReply(str(error), isinstance(error, UnreachableError)), store)
            raise
        self._record(request, reply, store)
        return parsed

    async def _obtain(
        self, request: Request, parse: Callable[[Reply], T], store: bool, expiry: float, send: Send
    ) -> tuple[Reply, T]:
        cache = self._network.cache if store else None
        if cache and (reply := cache.get(request)):
            with suppress(FetchError):
                return reply, parse(reply)
        if self._config.offline:
            raise UnreachableError("offline, and the reply is not in the cache")
        if send is None:
            reply, parsed = await self._sender.send(request, parse)
        else:
            try:
                reply = await send()
            except SourceError as error:
                is_unreachable = isinstance(error, SourceUnreachableError)
                raise (UnreachableError if is_unreachable else FetchError)(error.reason) from error
            parsed = parse(reply)
        if cache and reply.status != 206:
            cache.put(request, reply, expiry=expiry)
        return reply, parsed

    def _record(self, request: Request, outcome: Reply | NoReply, store: bool) -> None:
        if store and self._config.record:
            Recording(self._config.record).save(request, outcome)

    @cached_property
    def _sender(self) -> "Sender":
        from termmine_adapters.http.sender import Sender

        client = self._network.client(self._guarded)
        return Sender(self.name, client, self.limits, self._config.timeout)


def _replayed(recording: Recording, request: Request) -> Reply:
    try:
        outcome = recording.load(request)
    except RecordingError as error:
        raise SetupError(str(error)) from error
    if outcome is None:
        asked = json.dumps(request.public(), ensure_ascii=False)
        raise NotRecordedError(
            f"{recording.folder} has no recorded reply to {asked}; record it with --record"
        )
    if isinstance(outcome, NoReply):
        raise (UnreachableError if outcome.unreachable else FetchError)(outcome.reason)
    return outcome
