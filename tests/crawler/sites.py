"""A small site on loopback, and the pieces of its pages."""

import hashlib

from aiohttp import web

from termmine_adapters.config import SourceConfig
from termmine_adapters.crawler.crawl import CrawlPlan, crawl
from termmine_adapters.index.source import IndexSource
from termmine_adapters.index.store import open_index


def links(*paths):
    return "".join(f'<a href="{path}"></a>' for path in paths)


def status(code, **headers):
    return lambda call: web.Response(status=code, headers=headers)


def sitemap(url, dates):
    entries = "".join(
        f"<url><loc>{url}{path}</loc><lastmod>{date}</lastmod></url>"
        for path, date in dates.items()
    )
    return f'<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">{entries}</urlset>'


class Site:
    """A site whose `pages` are HTML, or functions that answer. It gives ETags."""

    def __init__(self, folder):
        self.folder = folder
        self.pages, self.sent, self.problems = {}, [], []

    def __call__(self, call):
        page = self.pages.get(call.path, status(404))
        if callable(page):
            return page(call)
        body = page if isinstance(page, bytes) else page.encode()
        headers = {"ETag": f'"{hashlib.sha256(body).hexdigest()}"'}
        if call.headers.get("If-None-Match") == headers["ETag"]:
            return web.Response(status=304)
        self.sent.append(call.path)
        return web.Response(body=body, content_type="text/html", headers=headers)

    async def resolve(self, host):
        """Every name is this machine, so that no test can reach another."""
        return ["127.0.0.1"]

    async def crawl(self, *starts, seconds=10, **plan):
        self.server.calls.clear()
        self.sent.clear()
        starts = [self.server.url + s if s.startswith("/") else s for s in starts or ["/"]]
        return await crawl(
            CrawlPlan(starts, **{"max_pages": 100, "delay": 0} | plan),
            self.folder,
            SourceConfig(timeout=seconds),
            on_progress=lambda progress: None,
            on_problem=self.problems.append,
            resolver=self.resolve,
        )

    @property
    def asked(self):
        paths = [call.path for call in self.server.calls]
        return [path for path in paths if path not in ("/robots.txt", "/sitemap.xml")]

    @property
    def texts(self):
        if not open_index(self.folder).searcher().num_docs:
            return []
        return sorted(snippet.text for snippet in IndexSource(self.folder).passages())
