"""The base of every source that speaks HTTP."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar, TypeVar

from termmine_adapters.http.addresses import is_loopback
from termmine_adapters.http.errors import TransientError
from termmine_adapters.http.limits import Limits
from termmine_adapters.protocol import Capabilities, Query, Results, SetupError, Snippet
from termmine_adapters.registry import Run
from termmine_adapters.web.endpoint import Endpoint
from termmine_adapters.web.text import plain_words
from termmine_cache.messages import Reply, Request

T = TypeVar("T")


class HttpSource(ABC):
    """A subclass writes `request` and `parse`, which do no I/O. Everything else happens here."""

    #: What the user types, and the source's name in the settings.
    kind: ClassVar[str]
    #: The address of a hosted service. Without one, the user gives it after a colon.
    url: ClassVar[str] = ""
    #: How far the service lets us page.
    pages: ClassVar[int] = 200
    capabilities = Capabilities()
    limits = Limits()

    def __init__(self, argument: str, run: Run) -> None:
        self.config = config = run.config
        self.endpoint = Endpoint.parse(
            argument or config.endpoints.get(self.kind, self.url), self.kind
        )
        self.name = f"{self.kind}:{self.endpoint.url}" if argument else self.kind
        self.key = config.keys.get(self.kind, "")
        limits = self.default_limits()
        if self.kind in config.rates:
            limits = replace(limits, rate=config.rates[self.kind], period=1.0, advice="")
        self._run = run
        self._channel = run.network.channel(self.name, limits)
        self.capabilities = replace(
            self.capabilities,
            requests_per_second=self._channel.limits.rate,
            storable=self.capabilities.storable or self.kind in config.may_store,
        )
        if config.record and not self.capabilities.storable:
            raise SetupError(
                f"{self.kind}'s replies may be recorded only under a plan with storage rights;"
                f" if yours has them, set TERMMINE_MAY_STORE={self.kind}"
            )

    @abstractmethod
    def request(self, query: Query, page: int, limit: int) -> Request:
        """The request for page number `page`, counted from 0, of `limit` hits each."""

    @abstractmethod
    def parse(self, reply: Reply) -> Results:
        """The results in a reply of any status. A failure raises a `FetchError`."""

    def default_limits(self) -> Limits:
        """A server on the user's own machine needs no protecting from them."""
        return Limits() if not self.url and is_loopback(self.endpoint.host) else self.limits

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        most = self.capabilities.page_size
        size = most if limit is None else max(1, min(limit, most))
        pointless = limit == 0 and not self.capabilities.hit_counts
        if pointless or page >= self.pages or not plain_words(query.phrase):
            return Results(())
        results = await self._results(query, page, size)
        if limit == 0:
            return Results((), results.total)
        more = results.more or (page + 1) * size < (results.total or 0)
        return replace(results, more=more and page + 1 < self.pages)

    async def read(self, snippet: Snippet, phrase: str) -> tuple[Snippet, ...]:
        return await self._run.pages.read(snippet, phrase, store=self.capabilities.storable)

    async def ask(self, request: Request, parse: Callable[[Reply], T]) -> T:
        """Send any request to this service, with its pacing, retries, cache and recording."""
        return await self._ask(request, parse, store=self.capabilities.storable)

    async def _results(self, query: Query, page: int, limit: int) -> Results:
        return await self.ask(self.request(query, page, limit), self.parse)

    async def _ask(self, request: Request, parse: Callable[[Reply], T], *, store: bool) -> T:
        def parse_or_retry(reply: Reply) -> T:
            try:
                return parse(reply)
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
                raise TransientError(f"the reply is not one that {self.kind} gives") from error

        return await self._channel.ask(request, parse_or_retry, store=store)
