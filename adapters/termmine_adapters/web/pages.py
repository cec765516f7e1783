"""Reading the page behind a search hit, as its site's robots.txt allows."""

import asyncio
import logging
from urllib.parse import urlsplit

from termmine_adapters.corpus.replies import parse_reply
from termmine_adapters.http.addresses import redirect_target
from termmine_adapters.http.errors import FetchError, check_overload
from termmine_adapters.http.limits import Limits
from termmine_adapters.http.network import Network
from termmine_adapters.http.robots import MAX_REDIRECTS, Robots, fetch_robots, robots_url
from termmine_adapters.protocol import Snippet, SourceError
from termmine_adapters.web.passages import passages_around
from termmine_cache.messages import Reply, Request

#: Seconds between two pages of one site. A site that asks for more than the longest is skipped.
SHORTEST_DELAY = 1.0
LONGEST_DELAY = 10.0

_READABLE = ("text/html", "application/xhtml+xml", "text/plain")

_log = logging.getLogger(__name__)


class Pages:
    """A hit's address comes from a stranger, so every request here is guarded."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._robots: dict[str, Robots] = {}

    async def read(self, snippet: Snippet, phrase: str, *, store: bool) -> tuple[Snippet, ...]:
        """A page that cannot be read gives no passages: the search itself did not fail."""
        try:
            reply = await self._fetch(snippet.url, store)
        except (SourceError, FetchError, ValueError) as error:
            _log.info("%s was not read: %s", snippet.url, error)
            return ()
        return passages_around(phrase, await asyncio.to_thread(_text, reply), snippet)

    async def _fetch(self, url: str, store: bool) -> Reply:
        for _ in range(MAX_REDIRECTS + 1):
            robots = await self._rules(url, store)
            delay = max(SHORTEST_DELAY, robots.crawl_delay or 0)
            if not robots.allows(url) or delay > LONGEST_DELAY:
                raise FetchError("robots.txt rules it out")
            limits = Limits(rate=1 / delay, attempts=3, media_types=_READABLE)
            channel = self._network.channel(urlsplit(url).netloc, limits, guarded=True)
            reply = await channel.ask(Request(url), _page_or_redirect, store=store)
            target = redirect_target(reply)
            if target is None:
                return reply
            url = target
        raise FetchError("too many redirects")

    async def _rules(self, url: str, store: bool) -> Robots:
        site = robots_url(url)
        if site not in self._robots:
            self._robots[site] = await fetch_robots(self._network, url, store=store)
        return self._robots[site]


def _page_or_redirect(reply: Reply) -> Reply:
    check_overload(reply)
    if reply.status >= 400:
        raise FetchError(f"HTTP {reply.status}")
    return reply


def _text(reply: Reply) -> str:
    page = parse_reply(reply.body, reply.headers.get("content-type"))
    return page.text if page else ""
