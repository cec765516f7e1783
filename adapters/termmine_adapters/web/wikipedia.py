"""Wikipedia: the links between its English and Chinese titles, Wikidata's labels, and its text."""

import json
import logging
import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from termmine.lang.folding import HAN_CHARACTER
from termmine.lang.glosses import QUALIFIER
from termmine.lang.names import name_key
from termmine_adapters.http.batches import Batcher
from termmine_adapters.http.errors import NotRecordedError
from termmine_adapters.protocol import Query, Results, Snippet, SourceError
from termmine_adapters.registry import Run
from termmine_adapters.web.articles import (
    Article,
    Page,
    entries_of,
    is_about_one_thing,
    linked_title,
    pages_by_title,
)
from termmine_adapters.web.endpoint import Endpoint
from termmine_adapters.web.mediawiki import (
    WIKIMEDIA_WITH_CONTACT,
    MediaWiki,
    api_body,
    api_page,
    api_request,
)
from termmine_adapters.wikidata import CHINESE
from termmine_cache.messages import Reply, Request

#: The API's limit.
TITLES_A_REQUEST = 50

_OTHER_WIKIS = {
    "wikipedia_en": "https://en.wikipedia.org/w/api.php",
    "wikidata": "https://www.wikidata.org/w/api.php",
}
_NOT_A_TITLE = re.compile(r"[#<>\[\]|{}]")
_LINKS: dict[str, str | int] = {
    "prop": "langlinks|pageprops",
    "ppprop": "wikibase_item|disambiguation|wikibase-shortdesc",
    "lllang": "zh",
    "lllimit": "max",
    "redirects": 1,
}
_REQUESTS_A_BATCH = 3
_MOST_CONTINUATIONS = 10
#: The status of an article that lacks what Wikidata failed to give, and so is not cached.
_PARTIAL = 206

_log = logging.getLogger(__name__)


class Wikipedia(MediaWiki):
    """A source that asks Wikipedia for a name's Chinese title, and searches its text."""

    kind = "wikipedia"
    url = "https://zh.wikipedia.org/w/api.php"

    def __init__(self, argument: str, run: Run) -> None:
        super().__init__(argument, run)
        endpoints = self.config.endpoints
        # Whoever points us at a mirror does not expect calls to Wikimedia.
        is_mirror = not endpoints.keys().isdisjoint((self.kind, *_OTHER_WIKIS))
        self._english, self._wikidata = (
            Endpoint.parse(url, name) if url else None
            for name, hosted in _OTHER_WIKIS.items()
            for url in [endpoints.get(name, "" if is_mirror else hosted)]
        )
        self._batcher = Batcher(self._articles, TITLES_A_REQUEST)
        self._told: set[str] = set()

    def expect(self, names: Iterable[str]) -> None:
        if self._english is None or self.config.offline or self.config.replay:
            return
        titles = (name for name in dict.fromkeys(names) if not _NOT_A_TITLE.search(name))
        new = [name for name in titles if not self._channel.is_cached(self._about("article", name))]
        self._batcher.expect(new)
        self._tell_how_long(len(new))

    async def links(self, name: str) -> Results | None:
        if self._english is None or _NOT_A_TITLE.search(name):
            return None

        async def fetch() -> Reply:
            return await self._batcher.get(name)

        try:
            article = await self._channel.ask(self._about("article", name), Reply.json, send=fetch)
        except NotRecordedError:
            article = await self._as_the_first_release_asked(name)
        return Results((), entries=tuple(entries_of(name, article, self.page_url)))

    async def namesakes(self, name: str) -> Results:
        """Those that its disambiguation page lists."""

        async def fetch() -> Reply:
            titles = f"{name}|{name} (disambiguation)"
            generator = {"generator": "links", "gplnamespace": 0, "gpllimit": "max"}
            query = await self._query(self._english, titles=titles, **_LINKS, **generator)
            pages = {
                page["title"]: page
                for page in query.get("pages", ())
                if f" {name_key(name)} " in f" {name_key(QUALIFIER.sub('', page['title']))} "
            }
            articles, is_whole = await self._completed(pages)
            return self._reply(list(articles.values()), is_whole)

        articles = await self._channel.ask(self._about("namesakes", name), Reply.json, send=fetch)
        entries = (e for each in articles for e in entries_of(name, each, self.page_url))
        # Freddie Mercury is a Mercury, but Mercury Records is not what Mercury redirects to.
        return Results((), entries=tuple(replace(e, redirected_from="") for e in entries))

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        results = await super().search(query, page=page, limit=limit)
        is_a_title = not (page or limit == 0 or query.also or _NOT_A_TITLE.search(query.phrase))
        if not (is_a_title and HAN_CHARACTER.search(query.phrase)):
            return results
        links = await self._links_from_chinese(query.phrase)
        return replace(results, snippets=links + results.snippets)

    def _about(self, what: str, name: str) -> Request:
        """Never sent. Caches and recordings keep all that is said of one name under it."""
        wikis = [each.url for each in (self._english, self._wikidata) if each]
        return Request(self.endpoint.url, {what: name, "with": " ".join(wikis)})

    def _reply(self, content: object, is_whole: bool) -> Reply:
        return Reply(
            self.endpoint.url, 200 if is_whole else _PARTIAL, {}, json.dumps(content).encode()
        )

    async def _articles(self, names: list[str]) -> dict[str, Reply]:
        query = await self._query(self._english, titles="|".join(names), **_LINKS)
        articles, is_whole = await self._completed(pages_by_title(query, names))
        return {name: self._reply(articles.get(name, {}), is_whole) for name in names}

    async def _completed(self, pages: dict[str, Page]) -> tuple[dict[str, Article], bool]:
        """Each English page with its Chinese page and its entity, and whether Wikidata answered."""
        things = [(key, page) for key, page in pages.items() if is_about_one_thing(page)]
        things.sort(key=lambda thing: linked_title(thing[1]) is None)
        pages = dict(things[:TITLES_A_REQUEST])
        chinese = await self._chinese_pages(list(filter(None, map(linked_title, pages.values()))))
        ids = {key: page.get("pageprops", {}).get("wikibase_item") for key, page in pages.items()}
        entities = await self._entities(list(filter(None, ids.values())))
        articles = {
            key: {
                "english": page,
                "chinese": chinese.get(linked_title(page) or ""),
                "entity": (entities or {}).get(ids[key]),
            }
            for key, page in pages.items()
        }
        return articles, entities is not None

    async def _chinese_pages(self, titles: list[str]) -> dict[str, Page]:
        """With their opening sections, where an article sets its own title for each region."""
        if not (titles := list(dict.fromkeys(titles))):
            return {}
        query = await self._query(
            self.endpoint,
            titles="|".join(titles),
            prop="info|pageprops|revisions",
            inprop="varianttitles",
            ppprop="disambiguation",
            rvprop="content",
            rvslots="main",
            rvsection=0,
            converttitles=1,
            redirects=1,
        )
        found = pages_by_title(query, titles).items()
        # A mirror may lack a page that the link still names rightly.
        return {
            title: page
            for title, page in found
            if "disambiguation" not in page.get("pageprops", {})
        }

    async def _entities(self, ids: list[str]) -> dict[str, Any] | None:
        """None if Wikidata fails, which costs only the labels."""
        if not (ids and self._wikidata):
            return {}
        # No maxlag: Wikidata counts the lag of its query service, and would refuse reads for it.
        params = {
            "action": "wbgetentities",
            "format": "json",
            "ids": "|".join(dict.fromkeys(ids)),
            "props": "labels|aliases|descriptions",
            "languages": "|".join(("en", *CHINESE)),
        }
        request = Request(self._wikidata.url, params, secrets=self._wikidata.login)
        try:
            entities = await self._ask(
                request, lambda reply: dict(api_body(reply)["entities"]), store=False
            )
        except SourceError as error:
            self._tell("wikidata", f"going on without Wikidata's labels: {error.reason}")
            return None
        return {key: entity for key, entity in entities.items() if "missing" not in entity}

    async def _query(self, wiki: Endpoint | None, **params: Any) -> dict[str, Any]:
        """The `query` of a reply, put together again if the wiki sends it in parts."""
        assert wiki is not None
        whole: dict[str, Any] = {}
        pages: dict[str, dict[str, Any]] = {}
        onward: dict[str, str] = {}
        for _ in range(_MOST_CONTINUATIONS):
            request = api_request(wiki, **params, **onward)
            query, own, onward = await self._ask(request, _part_of_a_query, store=False)
            whole |= query
            for title, page in own.items():
                pages.setdefault(title, {}).update(page)
            if not onward:
                break
        return whole | {"pages": list(pages.values())}

    async def _as_the_first_release_asked(self, name: str) -> Article:
        """For its recordings, which have a request for each name and another for its variants."""
        assert self._english is not None
        request = api_request(
            self._english, prop="langlinks", lllang="zh", redirects=1, titles=name
        )
        english = await self.ask(request, api_page)
        if (title := linked_title(english)) is None:
            return {}
        request = api_request(
            self.endpoint, prop="info", inprop="varianttitles", converttitles=1, titles=title
        )
        return {"english": english, "chinese": {"title": title} | await self.ask(request, api_page)}

    async def _links_from_chinese(self, form: str) -> tuple[Snippet, ...]:
        request = api_request(
            self.endpoint, prop="langlinks", lllang="en", redirects=1, converttitles=1, titles=form
        )
        page = await self.ask(request, api_page)
        if (english := linked_title(page)) is None:
            return ()
        text = f"{QUALIFIER.sub('', page['title'])}（{QUALIFIER.sub('', english)}）"
        return (Snippet(self.page_url(page["title"]), text, page["title"], kind="link"),)

    def _tell_how_long(self, names: int) -> None:
        limits = self._channel.limits
        fewest = _REQUESTS_A_BATCH * math.ceil(names / TITLES_A_REQUEST)
        if not limits.rate or (fewest + names) / limits.rate < 2 * 60:
            return

        def span(rate: float) -> str:
            least, most = (math.ceil(n / rate / 60) for n in (fewest, fewest + names))
            return f"about {least} min" if least == most else f"{least} to {most} min"

        message = (
            f"at {limits.rate * 60:g} requests a minute, {names:,} new names take"
            f" {span(limits.rate)}, by how many have no article"
        )
        if limits.advice and WIKIMEDIA_WITH_CONTACT.rate:
            faster = span(WIKIMEDIA_WITH_CONTACT.rate)
            message += f"; set TERMMINE_CONTACT to your e-mail address to make it {faster}"
        self._tell("time", message)

    def _tell(self, topic: str, message: str) -> None:
        if topic not in self._told:
            self._told.add(topic)
            _log.warning("%s: %s", self.name, message)


def _part_of_a_query(reply: Reply) -> tuple[dict[str, Any], dict[str, Any], dict[str, str]]:
    body = api_body(reply)
    if body.keys().isdisjoint(("query", "batchcomplete")):
        raise LookupError("query")
    query = dict(body.get("query", {}))
    return query, {page["title"]: page for page in query.get("pages", ())}, body.get("continue", {})
