"""A crawl: from start addresses, through sitemaps and links, to an index."""

import asyncio
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from yarl import URL

from termmine_adapters.config import SourceConfig
from termmine_adapters.crawler.archive import Archive, Fate
from termmine_adapters.crawler.fetcher import DisallowedError, Fetcher, NoAnswerError
from termmine_adapters.crawler.frontier import Frontier
from termmine_adapters.crawler.sitemaps import is_listing, parse_sitemap
from termmine_adapters.crawler.urls import canonical, origin, scope_of
from termmine_adapters.http.addresses import (
    Resolver,
    is_public,
    literal_address,
    redirect_target,
    system_resolver,
)
from termmine_adapters.http.errors import FetchError, NotRecordedError, RefusedError
from termmine_adapters.http.network import Network
from termmine_adapters.http.robots import MAX_REDIRECTS
from termmine_adapters.index.writer import IndexWriter
from termmine_adapters.protocol import SetupError
from termmine_cache.messages import Reply

T = TypeVar("T")

_SITES_AT_ONCE = 16
_MOST_SITEMAPS = 50
#: After so many pages in a row that give no answer, or that fail in any way, is the site up?
_SILENCES_IN_A_ROW, _FAILURES_IN_A_ROW = 5, 25
#: Of a run that cannot finish its pass, the share that checks pages of earlier runs again.
_REFRESHING = 0.2


@dataclass(frozen=True, slots=True)
class CrawlPlan:
    """A crawl as the user describes it."""

    starts: Sequence[str]
    #: For each scope, in this run.
    max_pages: int
    #: The least seconds between two requests to a site.
    delay: float
    allow_private: bool = False


@dataclass
class CrawlProgress:
    """What has become of a crawl's pages so far."""

    fates: Counter[Fate] = field(default_factory=Counter)
    #: Pages left for the next run.
    waiting: int = 0


async def crawl(
    plan: CrawlPlan,
    folder: Path,
    config: SourceConfig,
    *,
    on_progress: Callable[[CrawlProgress], None],
    on_problem: Callable[[str], None],
    resolver: Resolver = system_resolver,
) -> CrawlProgress:
    starts = list(dict.fromkeys(map(_start_address, plan.starts)))
    if config.offline and not config.replay:
        raise SetupError("a crawl needs the network, and TermMine is set to be offline")
    private = [] if config.replay else await _private_hosts(starts, resolver, config.timeout)
    config = replace(config, cache_dir=None, private_hosts=(*config.private_hosts, *private))
    network = Network(config, resolver)
    fetcher = Fetcher(network, plan.delay, guarded=not plan.allow_private)
    with IndexWriter(folder) as writer, closing(Frontier(folder)) as frontier:
        archive = Archive(writer, frontier)
        run = _Run(fetcher, archive, frontier, plan.max_pages, on_progress, on_problem)
        try:
            await run.crawl(starts)
        except asyncio.CancelledError:
            archive.save()
            raise
        finally:
            await network.close()
        archive.save()
    return run.progress


def _start_address(given: str) -> str:
    if url := canonical(given):
        return url
    if "@" in given:
        raise SetupError("a start address may not hold a user name or password")
    raise SetupError(f"{given!r} is not a web address; give one like https://example.org/")


def _scope_for(start: str, landing: Reply) -> str:
    """A feed's own folder seldom holds its pages, so its scope is the folder that holds all."""
    scope = scope_of(start, landing.url)
    if not is_listing(landing.body):
        return scope
    pages = (canonical(href, landing.url) for href in parse_sitemap(landing.body).pages)
    for page in (url for url in pages if url and origin(url) == origin(scope)):
        while not page.startswith(scope):
            scope = scope[:-1].rpartition("/")[0] + "/"
    return scope


async def _private_hosts(starts: Iterable[str], resolver: Resolver, seconds: float) -> list[str]:
    """The start hosts that are private now. One that turns private later gains nothing."""
    private = []

    async def check(host: str) -> None:
        with suppress(OSError):  # Fetching will report a name that does not resolve.
            async with asyncio.timeout(seconds):
                addresses = [host] if literal_address(host) else await resolver(host)
            if not any(map(is_public, addresses)):
                private.append(host)

    await _for_each({URL(start).raw_host or "" for start in starts}, check)
    return private


async def _for_each(items: Iterable[T], work: Callable[[T], Awaitable[None]]) -> None:
    """Works on several at once. The first error stops the rest, and is raised as it is."""
    remaining = iter(items)

    async def worker() -> None:
        for item in remaining:
            await work(item)

    try:
        async with asyncio.TaskGroup() as group:
            for _ in range(_SITES_AT_ONCE):
                group.create_task(worker())
    except ExceptionGroup as errors:
        raise errors.exceptions[0] from None


@dataclass
class _Run:
    fetcher: Fetcher
    archive: Archive
    frontier: Frontier
    max_pages: int
    on_progress: Callable[[CrawlProgress], None]
    on_problem: Callable[[str], None]
    progress: CrawlProgress = field(default_factory=CrawlProgress)
    #: Each start page's reply, by its scope.
    landings: dict[str, list[Reply]] = field(default_factory=dict)

    async def crawl(self, starts: Sequence[str]) -> None:
        await _for_each(starts, self._land)
        # A scope inside another is crawled as part of it.
        for scope in sorted(self.landings):
            widest = min(filter(scope.startswith, self.landings))
            if widest != scope:
                self.landings[widest] += self.landings.pop(scope)
        await _for_each(self.landings, self._crawl_scope)

    async def _land(self, start: str) -> None:
        try:
            reply = await self._follow(start, self.archive.conditions)
            if reply.status >= 300 and reply.status != 304:
                raise FetchError(f"HTTP {reply.status}")
            self.landings.setdefault(_scope_for(start, reply), []).append(reply)
        except FetchError as error:
            self._fail(start, error)
            if isinstance(error, DisallowedError):
                await self._withdraw_disallowed(scope_of(start, start))

    async def _follow(self, url: str, headers: Callable[[str], dict[str, str]]) -> Reply:
        """Follows redirects wherever they lead, each by the rules of its own site."""
        for _ in range(MAX_REDIRECTS + 1):
            reply = await self.fetcher.get(url, headers(url))
            target = redirect_target(reply)
            if target is None:
                return reply
            url = canonical(target) or ""
            if not url:
                raise FetchError("it redirects to something other than a web address")
        raise FetchError("too many redirects")

    async def _crawl_scope(self, scope: str) -> None:
        started = time.time()
        self.frontier.begin(scope)
        await self._read_sitemaps(scope)
        await self._withdraw_disallowed(scope)
        for reply in self.landings[scope]:
            self.frontier.add(reply.url, scope, 0)
            self._count(self.archive.keep(reply, scope, is_start=True))
        budget, errors = self.max_pages - len(self.landings[scope]), list[FetchError]()
        while budget > 0 and (url := self._next(scope, budget, started)):
            try:
                if self.frontier.is_feed(url):
                    await self._read_feed(url, scope)
                    continue
                reply = await self.fetcher.get(url, self.archive.conditions(url))
                self._count(self.archive.keep(reply, scope))
                budget, errors = budget - 1, []
            except NotRecordedError:
                # Another release may have recorded the crawl, and taken its pages in another order.
                self.on_problem(f"{url}: skipped, as it is not in the recording")
            except DisallowedError:
                self._count(self.archive.withdraw(url))
            except FetchError as error:
                self.frontier.fail(url)
                self._fail(url, error)
                budget, errors = budget - 1, [*errors, error]
                if await self._is_down(scope, errors):
                    self.on_problem(f"{scope}: stopped, as the site is down or wants a rest")
                    break
        self.progress.waiting += self.frontier.waiting(scope)

    def _next(self, scope: str, budget: int, started: float) -> str | None:
        is_for_refreshing = budget <= _REFRESHING * self.max_pages
        if is_for_refreshing and self.frontier.waiting(scope):
            return self.frontier.take_oldest(scope, started) or self.frontier.take(scope)
        return self.frontier.take(scope)

    async def _is_down(self, scope: str, errors: list[FetchError]) -> bool:
        """Pages may be broken or forbidden while the site is well, so the start page settles it."""
        if isinstance(errors[-1], RefusedError):
            return True
        silences = sum(isinstance(error, NoAnswerError) for error in errors)
        if silences < _SILENCES_IN_A_ROW and len(errors) < _FAILURES_IN_A_ROW:
            return False
        errors.clear()
        try:
            return (await self.fetcher.get(self.landings[scope][0].url)).status >= 400
        except FetchError:
            return True

    async def _read_feed(self, url: str, scope: str) -> None:
        """It is no page, so it costs none of the run's, and a crawl does as well without it."""
        with suppress(FetchError, NotRecordedError):
            reply = await self._follow(url, lambda _: {})
            if is_listing(reply.body):
                self.archive.queue_listed(parse_sitemap(reply.body), scope, reply.url)
        self.archive.drop(url)

    async def _withdraw_disallowed(self, scope: str) -> None:
        """They would otherwise stay for as long as a sitemap says that they are unchanged."""
        robots = await self.fetcher.robots(scope)
        for url in self.frontier.with_text(scope):
            if not robots.allows(url):
                self._count(self.archive.withdraw(url))

    async def _read_sitemaps(self, scope: str) -> None:
        """The list grows while it is read, as an index of sitemaps names more."""
        listed = (await self.fetcher.robots(scope)).sitemaps
        urls = [url for href in listed if (url := canonical(href, scope))]
        urls = list(dict.fromkeys(urls))[:_MOST_SITEMAPS] or [f"{origin(scope)}/sitemap.xml"]
        for url in urls:
            try:
                reply = await self._follow(url, lambda _: {})
                if reply.status != 200:
                    raise FetchError(f"HTTP {reply.status}")
                sitemap = parse_sitemap(reply.body)
            except FetchError as error:
                if listed:
                    self.on_problem(f"{url}: {error}")
                continue
            for more in filter(None, map(canonical, sitemap.sitemaps)):
                if more not in urls and len(urls) < _MOST_SITEMAPS:
                    urls.append(more)
            self.archive.queue_listed(sitemap, scope, url)

    def _fail(self, url: str, error: FetchError) -> None:
        self.on_problem(f"{url}: {error}")
        self._count("failed")

    def _count(self, fate: Fate) -> None:
        self.progress.fates[fate] += 1
        self.archive.save_if_due()
        self.on_progress(self.progress)
