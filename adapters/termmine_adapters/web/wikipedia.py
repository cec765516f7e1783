"""Chinese Wikipedia: its text, and the links between its titles and English Wikipedia's."""

import re
from dataclasses import replace

from termmine.lang.folding import HAN_CHARACTER
from termmine.lang.glosses import QUALIFIER
from termmine.lang.regions import REGIONS
from termmine_adapters.protocol import Query, Results, Snippet
from termmine_adapters.registry import Run
from termmine_adapters.web.endpoint import Endpoint
from termmine_adapters.web.mediawiki import MediaWiki, api_page, api_request
from termmine_cache.messages import Reply

_ENGLISH_URL = "https://en.wikipedia.org/w/api.php"
_NOT_A_TITLE = re.compile(r"[#<>\[\]|{}]")


class Wikipedia(MediaWiki):
    kind = "wikipedia"
    url = "https://zh.wikipedia.org/w/api.php"

    def __init__(self, argument: str, run: Run) -> None:
        super().__init__(argument, run)
        endpoints = self.config.endpoints
        # Whoever points us at a mirror does not expect calls to the real English Wikipedia.
        english = endpoints.get("wikipedia_en", "" if self.kind in endpoints else _ENGLISH_URL)
        self._english = Endpoint.parse(english, "English Wikipedia") if english else None

    async def search(self, query: Query, *, page: int = 0, limit: int | None = None) -> Results:
        results = await super().search(query, page=page, limit=limit)
        if page or limit == 0 or query.also or _NOT_A_TITLE.search(query.phrase):
            return results
        if HAN_CHARACTER.search(query.phrase):
            links = await self._links_from_chinese(query.phrase)
        else:
            links = await self._links_from_english(query.phrase)
        return replace(results, snippets=links + results.snippets)

    async def _links_from_english(self, name: str) -> tuple[Snippet, ...]:
        if self._english is None:
            return ()
        request = api_request(
            self._english, prop="langlinks", lllang="zh", redirects=1, titles=name
        )
        link = await self.ask(request, _link)
        if link is None:
            return ()
        english, chinese = link
        request = api_request(
            self.endpoint, prop="info", inprop="varianttitles", converttitles=1, titles=chinese
        )
        variants = await self.ask(request, _variants)
        if len(set(variants.values())) < 2:
            return (self._link_snippet(chinese, chinese, english),)
        return tuple(
            replace(self._link_snippet(chinese, form, english), region=region)
            for region, form in variants.items()
        )

    async def _links_from_chinese(self, form: str) -> tuple[Snippet, ...]:
        request = api_request(
            self.endpoint, prop="langlinks", lllang="en", redirects=1, converttitles=1, titles=form
        )
        link = await self.ask(request, _link)
        return (self._link_snippet(link[0], *link),) if link else ()

    def _link_snippet(self, title: str, chinese: str, english: str) -> Snippet:
        text = f"{QUALIFIER.sub('', chinese)}（{QUALIFIER.sub('', english)}）"
        return Snippet(self.page_url(title), text, title, kind="link")


def _link(reply: Reply) -> tuple[str, str] | None:
    """The page's title after redirects, and its title in the other language."""
    page = api_page(reply)
    for link in page.get("langlinks", ()):
        # A link to a section is about only a part of the other page.
        if "#" not in link["title"]:
            return page["title"], link["title"]
    return None


def _variants(reply: Reply) -> dict[str, str]:
    titles = api_page(reply).get("varianttitles", {})
    return {region: titles[f"zh-{region}"] for region in REGIONS if f"zh-{region}" in titles}
