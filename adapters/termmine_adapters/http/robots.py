"""What a site's robots.txt allows, by the rules of RFC 9309."""

from urllib.parse import urljoin

from protego import Protego

from termmine_adapters.http.errors import check_overload
from termmine_cache.messages import Reply

AGENT = "TermMine"
#: The standard's least for both: redirects to follow, and bytes to parse.
MAX_REDIRECTS = 5
_PARSED_BYTES = 500 * 1024


def robots_url(url: str) -> str:
    return urljoin(url, "/robots.txt")


class Robots:
    """The rules in the last reply of a chain of redirects. A site without the file has none.

    Raises `TransientError` if the rules are unknown, when nothing may be fetched.
    """

    def __init__(self, reply: Reply) -> None:
        check_overload(reply)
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
