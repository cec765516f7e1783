"""Fetching as a guest: by each site's robots.txt, one request at a time, with pauses."""

import asyncio
import logging
import time
from collections.abc import Mapping
from itertools import count

from termmine_adapters.crawler.urls import origin
from termmine_adapters.http.errors import FetchError, RefusedError, check_overload
from termmine_adapters.http.limits import Limits
from termmine_adapters.http.network import Network
from termmine_adapters.http.robots import Robots, fetch_robots
from termmine_adapters.protocol import SourceError
from termmine_cache.messages import Reply, Request

_ROBOTS_SECONDS = 24 * 3600
_DELAY_WORTH_TELLING = 10
#: Pages, sitemaps and feeds. Any other body is not downloaded.
_WANTED = (
    *("text/html", "application/xhtml+xml", "text/plain", "text/markdown", "text/xml"),
    *("application/xml", "application/gzip", "application/x-gzip", "application/octet-stream"),
    *("application/rss+xml", "application/atom+xml", "application/rdf+xml"),
)

_log = logging.getLogger(__name__)


class DisallowedError(FetchError):
    """The site's robots.txt rules the address out."""


class NoAnswerError(FetchError):
    """The page stalled or crashed, which may mean that the whole site is down."""


class Fetcher:
    """Every failure is a `FetchError`."""

    def __init__(self, network: Network, delay: float, *, guarded: bool) -> None:
        self._network = network
        self._delay = delay
        self._guarded = guarded
        self._robots: dict[str, tuple[Robots, float]] = {}

    async def get(self, url: str, headers: Mapping[str, str] | None = None) -> Reply:
        """The reply, which may be a redirect or a 4xx."""
        robots = await self.robots(url)
        if not robots.allows(url):
            raise DisallowedError("robots.txt does not allow it")
        delay = self._delay_for(robots)
        limits = Limits(
            rate=1 / delay if delay else None,
            connections=1,
            attempts=3,
            media_types=_WANTED,
            patient=True,
        )
        channel = self._network.channel(origin(url), limits, guarded=self._guarded)
        attempts = count(1)

        def accept(reply: Reply) -> Reply:
            # A page that keeps crashing says nothing of the site, which need not be rested.
            if next(attempts) > 1 and reply.status == 500:
                raise FetchError("server error (HTTP 500)")
            check_overload(reply)
            return reply

        # A recording must hold whole pages, not "unchanged", to be replayed into a new index.
        request = Request(url, headers={} if self._network.config.record else headers or {})
        try:
            return await channel.ask(request, accept)
        except SourceError as error:
            is_refusal = isinstance(error.__cause__, RefusedError)
            raise (RefusedError if is_refusal else NoAnswerError)(error.reason) from error

    async def robots(self, url: str) -> Robots:
        site = origin(url)
        if site not in self._robots or self._robots[site][1] < time.monotonic():
            try:
                robots = await fetch_robots(self._network, url, guarded=self._guarded)
            except SourceError as error:
                raise FetchError(f"cannot read robots.txt: {error.reason}") from error
            if (robots.crawl_delay or 0) >= _DELAY_WORTH_TELLING:
                _log.warning("%s asks for %g s between requests", site, robots.crawl_delay)
            if not self._network.config.replay:
                await asyncio.sleep(self._delay_for(robots))
            self._robots[site] = robots, time.monotonic() + _ROBOTS_SECONDS
        return self._robots[site][0]

    def _delay_for(self, robots: Robots) -> float:
        return max(self._delay, robots.crawl_delay or 0)
