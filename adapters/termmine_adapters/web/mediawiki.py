"""Any MediaWiki, through its API."""

import re
from typing import Any
from urllib.parse import quote, urljoin

from termmine.lang.folding import DOTS, HAN
from termmine_adapters.corpus.wikitext import wikitext_to_text
from termmine_adapters.http.errors import (
    FetchError,
    NotRecordedError,
    RefusedError,
    TransientError,
    retry_after,
)
from termmine_adapters.http.limits import Limits
from termmine_adapters.protocol import Capabilities, Query, Results, Snippet
from termmine_adapters.web.endpoint import Endpoint
from termmine_adapters.web.passages import passages_around
from termmine_adapters.web.source import HttpSource
from termmine_adapters.web.text import error_detail, hit, json_body, quoted, without_highlights
from termmine_cache.messages import Reply, Request

_WIKIMEDIA = (".wikipedia.org", ".wiktionary.org", ".wikisource.org", ".wikinews.org")
WIKIMEDIA_WITH_CONTACT = Limits(rate=200 / 60, period=60, connections=3)
_WIKIMEDIA_WITHOUT = Limits(
    rate=10 / 60,
    period=60,
    connections=3,
    advice="waiting, as Wikimedia allows 10 requests a minute; set TERMMINE_CONTACT to your"
    " e-mail address to be allowed 200",
)
_QUOTED_CHINESE = re.compile(f'"([{HAN}{DOTS}]+)"')
_OVERLOADED = ("maxlag", "ratelimited")
_PASSING = ("too-busy", "backend-error", "internal_api_error", "readonly")
_CLOSED = ("readapidenied", "permissiondenied", "search-text-disabled", "nosuchaction")


class MediaWiki(HttpSource):
    """A source that searches the text of one wiki."""

    kind = "mediawiki"
    capabilities = Capabilities(page_size=50, hit_counts=True)
    limits = Limits(rate=5, connections=3)

    def default_limits(self) -> Limits:
        if _is_wikimedia(self.endpoint):
            return WIKIMEDIA_WITH_CONTACT if self.config.contact else _WIKIMEDIA_WITHOUT
        return super().default_limits()

    def request(self, query: Query, page: int, limit: int) -> Request:
        # In quotes, CirrusSearch matches Chinese only in one script and as whole words.
        words = quoted(query)
        is_cirrus = self.kind == "wikipedia" or _is_wikimedia(self.endpoint)
        return self._search(_QUOTED_CHINESE.sub(r"\1", words) if is_cirrus else words, page, limit)

    async def _results(self, query: Query, page: int, limit: int) -> Results:
        try:
            return await super()._results(query, page, limit)
        except NotRecordedError:
            # The first release quoted everything.
            return await self.ask(self._search(quoted(query), page, limit), self.parse)

    def _search(self, words: str, page: int, limit: int) -> Request:
        return api_request(
            self.endpoint,
            list="search",
            srsearch=words,
            srwhat="text",
            srinfo="totalhits",
            srprop="snippet",
            srlimit=limit,
            sroffset=page * limit,
        )

    def parse(self, reply: Reply) -> Results:
        body = api_body(reply)
        # Each line is a fragment of its own, and wikitext unless the wiki runs CirrusSearch.
        snippets = tuple(
            hit(
                self.page_url(found["title"]),
                found["title"],
                *map(wikitext_to_text, without_highlights(found.get("snippet", "")).split("\n")),
            )
            for found in body["query"]["search"]
        )
        total = body["query"].get("searchinfo", {}).get("totalhits")
        return Results(snippets, None if total is None else int(total), "continue" in body)

    async def read(self, snippet: Snippet, phrase: str) -> tuple[Snippet, ...]:
        """Reads wikitext, which needs no extension and keeps the names in templates."""
        if snippet.kind != "text":
            return ()
        request = api_request(
            self.endpoint, prop="revisions", rvprop="content", rvslots="main", titles=snippet.title
        )
        wikitext = await self.ask(request, _wikitext)
        return passages_around(phrase, wikitext_to_text(wikitext), snippet)

    def page_url(self, title: str) -> str:
        where = "/wiki/" if _is_wikimedia(self.endpoint) else "index.php?title="
        # Chinese stays readable; only what would end or change the URL is escaped.
        name = "".join(quote(c, safe="/:(),") if c.isascii() else c for c in title)
        return urljoin(_api_url(self.endpoint), where) + name.replace("%20", "_")


def api_request(endpoint: Endpoint, **params: str | int) -> Request:
    common: dict[str, str | int] = {"action": "query", "format": "json", "formatversion": 2}
    return Request(_api_url(endpoint), {**common, "maxlag": 5, **params}, secrets=endpoint.login)


def api_body(reply: Reply) -> Any:
    """The API reports its errors with status 200."""
    body = json_body(reply)
    if "error" not in body:
        return body
    code, reason = body["error"]["code"], error_detail(reply)
    if code in _OVERLOADED:
        wait = retry_after(reply)
        raise TransientError(reason, 5.0 if wait is None else wait)
    if any(word in code for word in _PASSING):
        raise TransientError(reason, retry_after(reply))
    raise (RefusedError if code in _CLOSED else FetchError)(reason)


def api_page(reply: Reply) -> dict[str, Any]:
    """The one page that was asked for. A title that leads off the wiki gives none."""
    return dict(next(iter(api_body(reply)["query"].get("pages", ())), {}))


def _wikitext(reply: Reply) -> str:
    revisions = api_page(reply).get("revisions")
    return str(revisions[0]["slots"]["main"].get("content", "")) if revisions else ""


def _api_url(endpoint: Endpoint) -> str:
    if _is_wikimedia(endpoint):
        return urljoin(endpoint.url, "/w/api.php")
    return endpoint.url if endpoint.path.endswith(".php") else endpoint.ending_in("api.php")


def _is_wikimedia(endpoint: Endpoint) -> bool:
    return endpoint.host.endswith(_WIKIMEDIA)
