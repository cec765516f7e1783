"""What a site's robots.txt allows, by the rules of RFC 9309."""

import re
from collections.abc import Iterator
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
_PRODUCT_TOKEN = re.compile(r"[a-z_-]+|\*(?!\S)")
_FIELDS = {"allow": "Allow", "disallow": "Disallow", "crawldelay": "Crawl-delay"}
_LIMITS = Limits(connections=1, attempts=3)


def robots_url(url: str) -> str:
    return urljoin(url, "/robots.txt")


class Robots:
    """The rules in the last reply of a chain of redirects. A site without the file has none."""

    def __init__(self, reply: Reply) -> None:
        body = reply.body[:_PARSED_BYTES] if 200 <= reply.status < 300 else b""
        text = body.decode("utf-8-sig", "replace")
        self.sitemaps = tuple(
            value for name, value in _records(text) if name == "sitemap" and value
        )
        # Protego also takes a group for "Term" as ours, so it gets only the lines that apply.
        self._rules = Protego.parse("\n".join(["User-agent: *", *_our_lines(text)]))

    def allows(self, url: str) -> bool:
        return self._rules.can_fetch(url, AGENT)

    @property
    def crawl_delay(self) -> float | None:
        return self._rules.crawl_delay(AGENT)


def _records(text: str) -> Iterator[tuple[str, str]]:
    for line in re.split("[\r\n]", text):
        name, _, value = line.partition("#")[0].partition(":")
        yield re.sub("[^a-z]", "", name.lower()), value.strip()


def _our_lines(text: str) -> list[str]:
    """Those of all the groups that name us or, if none does, of all the groups for *.

    Only a rule ends a group's list of agents. A name counts up to its version: TermMine/1.0.
    """
    lines: dict[str, list[str]] = {}
    agents, has_rules = set[str](), False
    for name, value in _records(text):
        if name == "useragent":
            token = _PRODUCT_TOKEN.match(value.lower())
            agents, has_rules = (set() if has_rules else agents), False
            if token and token[0] in (AGENT.lower(), "*"):
                agents.add(token[0])
                lines.setdefault(token[0], [])
        elif name in _FIELDS:
            has_rules |= name != "crawldelay"
            for agent in agents:
                lines[agent].append(f"{_FIELDS[name]}: {value}")
    return lines.get(AGENT.lower(), lines.get("*", []))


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
