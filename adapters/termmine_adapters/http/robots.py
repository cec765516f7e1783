"""What a site's robots.txt allows, by the rules of RFC 9309."""

from urllib.parse import urljoin

from protego import Protego

from termmine_adapters.http.addresses import redirect_target
from termmine_adapters.http.errors import check_overload
from termmine_adapters.http.limits import Limits
from termmine_adapters.http.network import Network
from termmine_cache.messages import Reply, Request

AGENT = "TermMine"
#: The standard's least for both: redirects to follow, and bytes to parse.
MAX_REDIRECTS = 5
_PARSED_BYTES = 500 * 1024
_EXPIRY = 24 * 3600
_LIMITS = Limits(connections=1, attempts=3)


def robots_url(url: str) -> str:
    return urljoin(url, "/robots.txt")


class Robots:
    """The rules in the last reply of a chain of redirects. A site without the file has none."""

    def __init__(self, reply: Reply) -> None:
        body = reply.body[:_PARSED_BYTES] if 200 <= reply.status < 300 else b""
        self._rules = Protego.parse(body.decode("utf-8-sig", "replace"))

    def allows(self, url: str) -> bool:
        return self._rules.can_fetch(url, AGENT)

    @property
    def crawl_delay(self) -> float | None:
        return self._rules.crawl_delay(AGENT)

    @property
    def sitemaps(self) -> tuple[str, ...]:
        return tuple(self._rules.sitemaps)


async def fetch_robots(
    network: Network, url: str, *, store: bool = True, guarded: bool = True
) -> Robots:
    """The rules of `url`'s site. Raises `SourceError` if they are unknown: then fetch nothing."""
    url = robots_url(url)
    for _ in range(MAX_REDIRECTS + 1):
        channel = network.channel(robots_url(url), _LIMITS, guarded=guarded)
        reply = await channel.ask(Request(url), _answered, store=store, expiry=_EXPIRY)
        target = redirect_target(reply)
        if target is None:
            break
        url = target
    return Robots(reply)


def _answered(reply: Reply) -> Reply:
    check_overload(reply)
    return reply
