"""SearXNG, a metasearch engine that users host themselves."""

import re

from termmine_adapters.http.errors import RefusedError, TransientError
from termmine_adapters.http.limits import Limits
from termmine_adapters.protocol import Capabilities, Query, Results
from termmine_adapters.web.source import HttpSource
from termmine_adapters.web.text import hit, json_body, quoted
from termmine_cache.messages import Reply, Request

_SUSPENDED = re.compile("suspended|暂停|暫停", re.IGNORECASE)
_TIMED_ENGINE = re.compile(r"\btotal_\d+_([^;]+);")


class SearXNG(HttpSource):
    """It reports no hit counts, and chooses the size of a page itself."""

    kind = "searxng"
    capabilities = Capabilities(page_size=20)
    limits = Limits(rate=2, connections=4)

    def request(self, query: Query, page: int, limit: int) -> Request:
        region = self.config.region
        params: dict[str, str | int] = {
            "q": quoted(query),
            "format": "json",
            "language": f"zh-{region.upper()}" if region else "zh",
            "pageno": page + 1,
        }
        return Request(self.endpoint.ending_in("search"), params, secrets=self.endpoint.login)

    def parse(self, reply: Reply) -> Results:
        if reply.status == 403:
            raise RefusedError("access refused (HTTP 403); add json to the server's search.formats")
        body = json_body(reply)
        silent = {name: why for name, why, *_ in body.get("unresponsive_engines") or ()}
        is_old = "number_of_results" in body
        if not body["results"] and silent and not _any_engine_answered(reply, silent, is_old):
            engines = ", ".join(f"{name}: {why}" for name, why in silent.items())
            raise TransientError(f"its engines did not answer ({engines})")
        if not body["results"] and _no_engine_ran(reply):
            raise TransientError("its engines are suspended or turned off")
        snippets = tuple(
            hit(found["url"], found.get("title"), found.get("content"))
            for found in body["results"]
            if found.get("url")
        )
        return Results(snippets, more=bool(snippets))


def _any_engine_answered(reply: Reply, silent: dict[str, str], is_old: bool) -> bool:
    """An engine stays listed as silent for as long as it is suspended, while the others answer.

    Old servers time their engines under other names, so there the failed ones are counted off.
    """
    timed = set(_TIMED_ENGINE.findall(reply.headers.get("server-timing", "")))
    failed = sum(not _SUSPENDED.search(why) for why in silent.values())
    return len(timed) > failed if is_old else bool(timed - set(silent))


def _no_engine_ran(reply: Reply) -> bool:
    """searx leaves a suspended engine out without a word, except that it has no timing.

    On later pages that is no fault: not every engine has any.
    """
    timings = reply.headers.get("server-timing", "")
    first_page = reply.url.endswith("pageno=1")
    return first_page and timings.startswith("total;") and "total_" not in timings
