"""Keeping what a crawl fetches: text in the index, links and versions in the frontier."""

import hashlib
import re
import time
from typing import Literal

from termmine.formats.documents.markup import HtmlPage
from termmine.lang.word_lists import listed
from termmine_adapters.corpus.page import Page
from termmine_adapters.corpus.replies import parse_reply
from termmine_adapters.crawler.frontier import FEED_PRIORITY, Frontier, Version
from termmine_adapters.crawler.sitemaps import Sitemap, is_listing, parse_sitemap
from termmine_adapters.crawler.urls import (
    canonical,
    may_be_page,
    origin,
    priority,
    richness,
    shape_of,
)
from termmine_adapters.http.addresses import redirect_target
from termmine_adapters.http.errors import FetchError
from termmine_adapters.index.writer import IndexWriter
from termmine_cache.messages import Reply

Fate = Literal["indexed", "unchanged", "duplicate", "skipped", "failed"]

_SAVE_SECONDS = 2.0
_GONE = (404, 410)
_DATES = re.compile(
    rf"[\W\d〇一二三四五六七八九十]+|\b(?:{'|'.join(sorted(listed('calendar')))})\b", re.IGNORECASE
)
_SKELETON_CHARACTERS = 20_000


class Archive:
    """The writer of a crawl's results, which keeps the index and the frontier in step."""

    def __init__(self, writer: IndexWriter, frontier: Frontier) -> None:
        self._writer = writer
        self._frontier = frontier
        self._saved_at = time.monotonic()

    def conditions(self, url: str) -> dict[str, str]:
        """The headers that let a server answer "unchanged"."""
        known = Version() if self._frontier.is_outdated(url) else self._frontier.version(url)
        headers = {"If-None-Match": known.etag, "If-Modified-Since": known.modified}
        return {name: value for name, value in headers.items() if value}

    def queue_listed(self, sitemap: Sitemap, scope: str, base: str) -> None:
        for href, date in sitemap.pages.items():
            if url := canonical(href, base):
                self._queue(url, scope, priority(url))
                if date and url.startswith(scope):
                    self._frontier.note_date(url, date)

    def keep(self, reply: Reply, scope: str, *, is_start: bool = False) -> Fate:
        """Raises `FetchError` for a status that leaves the page's fate unknown."""
        url = reply.url
        if reply.status == 304:
            self._frontier.finish(url, self._frontier.version(url))
            return "unchanged"
        if target := redirect_target(reply):
            self._queue(canonical(target), scope, priority(target, page_richness=1))
            return self.drop(url)
        if reply.status in _GONE:
            return self.drop(url)
        if not 200 <= reply.status < 300:
            raise FetchError(f"HTTP {reply.status}")
        if is_listing(reply.body):
            self.queue_listed(parse_sitemap(reply.body), scope, url)
            return self.drop(url)
        page = parse_reply(reply.body, reply.headers.get("content-type")) or HtmlPage("", "")
        rules = page.robots.union(re.findall(r"\w+", reply.headers.get("x-robots-tag", "").lower()))
        if rules.isdisjoint({"nofollow", "none"}):
            self._queue_links(page, url, scope)
            # Other pages name feeds of their own comments.
            for feed in (canonical(href, url) for href in page.feeds if is_start):
                if feed and origin(feed) == origin(url):
                    self._frontier.add(feed, scope, FEED_PRIORITY)
        text = page.text.strip() if rules.isdisjoint({"noindex", "none"}) else ""
        digest = _digest(re.sub(r"\s+", "", text)) if text else None
        fate = self._index(Page(url, page.title, text), digest)
        etag, modified = (_echoable(reply, name) for name in ("etag", "last-modified"))
        self._frontier.finish(url, Version(etag, modified, digest))
        return fate

    def drop(self, url: str) -> Fate:
        """For an address that has no text to give."""
        fate = self._index(Page(url, "", ""), None)
        self._frontier.finish(url, Version())
        return fate

    def withdraw(self, url: str) -> Fate:
        """For a page that may no longer be fetched. If that changes, its date must not hide it."""
        fate = self.drop(url)
        self._frontier.forget_date(url)
        return fate

    def save_if_due(self) -> None:
        if time.monotonic() - self._saved_at >= _SAVE_SECONDS:
            self.save()

    def save(self) -> None:
        """The index goes first: a kill between the two costs a second fetch, and loses no page."""
        self._writer.commit()
        self._frontier.commit()
        self._saved_at = time.monotonic()

    def _queue(self, url: str | None, scope: str, rank: float) -> None:
        if url and url.startswith(scope) and may_be_page(url):
            self._frontier.add(url, scope, rank)

    def _queue_links(self, page: HtmlPage, url: str, scope: str) -> None:
        base = canonical(page.base, url) or url
        rich = richness(page.text)
        skeleton = _digest(_DATES.sub("", page.text[:_SKELETON_CHARACTERS]))
        is_barren = self._frontier.note_skeleton(url, shape_of(url), skeleton)
        for link in page.links:
            target = canonical(link.href, base)
            # An empty month leads only to more of them, and anything else is linked elsewhere too.
            if target and not (is_barren and self._frontier.is_a_trap(shape_of(target))):
                self._queue(target, scope, priority(target, link.text, rich) - 5 * is_barren)

    def _index(self, page: Page, digest: str | None) -> Fate:
        if digest == self._frontier.version(page.url).digest:
            return "unchanged" if digest else "skipped"
        is_new = digest is not None and not self._frontier.is_indexed(digest)
        self._frontier.change_text(page.url, indexed=is_new)
        if is_new:
            self._writer.add(page)
            return "indexed"
        self._writer.remove(page.url)
        return "duplicate" if digest else "skipped"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def _echoable(reply: Reply, header: str) -> str | None:
    value = reply.headers.get(header, "")
    return value if value and value.isascii() and value.isprintable() else None
