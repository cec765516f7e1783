"""What real sites do to a crawler: forbid, stall, trap, and change their rules."""

import asyncio
import shutil
from contextlib import closing

import pytest
from aiohttp import web

from crawler.sites import links, sitemap, status
from termmine_adapters.crawler.frontier import Frontier
from termmine_adapters.crawler.urls import canonical
from termmine_adapters.http.robots import Robots
from termmine_cache.messages import Reply

ARTICLES = {f"/news/{number}": text for number, text in enumerate("甲乙丙丁戊己庚辛")}


@pytest.mark.parametrize("code", [403, 500])
async def test_broken_pages_neither_stop_a_crawl_nor_lead_the_next(site, code):
    broken = dict.fromkeys(["/a", "/b", "/c", "/d", "/e", "/f"], status(code))
    site.pages = {"/": links(*broken, *ARTICLES)} | broken | ARTICLES
    await site.crawl()
    assert site.texts == sorted(ARTICLES.values())
    await site.crawl(max_pages=len(ARTICLES) + 1)
    assert site.asked == ["/", *ARTICLES]


async def test_the_pages_after_two_stalled_ones_are_fetched(site):
    async def stall(call):
        await asyncio.sleep(60)

    site.pages = {"/": links("a", "b", *ARTICLES), "/a": stall, "/b": stall} | ARTICLES
    await site.crawl(seconds=0.5)
    assert (site.texts, len(site.problems)) == (sorted(ARTICLES.values()), 2)


async def test_a_long_retry_after_blames_no_other_page(site):
    site.pages = {"/": links("a", *ARTICLES), "/a": status(429, **{"Retry-After": "900"})}
    done = await site.crawl()
    assert (done.fates["failed"], done.waiting) == (1, len(ARTICLES))


async def test_an_endless_calendar_is_bounded_and_refreshing_goes_on(site):
    months = {
        f"/cal/{n}": f"{2000 + n // 12}年{n % 12 + 1}月：没有活动" + links(n - 1, n + 1)
        for n in range(500)
    }
    site.pages = {"/": links("/cal/250", *ARTICLES)} | months | ARTICLES
    assert (await site.crawl()).waiting == 0
    assert len(site.asked) < 30
    site.pages["/news/0"] = "改"
    await site.crawl()
    assert "改" in site.texts


async def test_a_site_without_end_is_still_refreshed(site):
    site.pages = {"/": links("/p/0")}
    site.pages |= {f"/p/{n}": chr(0x6000 + n) + links(n + 1) for n in range(100)}
    await site.crawl(max_pages=10)
    site.pages["/p/0"] = "改"
    assert (await site.crawl(max_pages=10)).waiting
    assert "改" in site.texts


@pytest.mark.parametrize(
    ("href", "path"),
    [
        ("/a;jsessionid=9F3A?x=1", "/a?x=1"),
        ("/a?sid=9f3a77c1&x=1", "/a?x=1"),
        ("/(S(abc123))/a?PHPSESSID=1", "/a"),
        ("/story?sid=1024", "/story?sid=1024"),
    ],
)
def test_a_session_is_no_part_of_an_address(href, path):
    assert canonical(href, "http://a.test/") == f"http://a.test{path}"


async def test_newly_disallowed_pages_leave_and_come_back(site):
    dates = sitemap(site.server.url, dict.fromkeys(ARTICLES, "2026-01-01"))
    site.pages = {"/": "", "/sitemap.xml": dates} | ARTICLES
    everything = sorted(ARTICLES.values())
    for rule, texts in (("/x", everything), ("/news", []), ("/x", everything), ("/", [])):
        site.pages["/robots.txt"] = f"User-agent: *\nDisallow: {rule}"
        await site.crawl()
        assert site.texts == texts


@pytest.mark.parametrize("way", ["robots", "head", "start"])
@pytest.mark.parametrize(
    "feed",
    [
        "<rss><channel><link>/</link><item><link>{}/news/1</link></item></channel></rss>",
        '<feed xmlns="http://www.w3.org/2005/Atom"><entry><link href="/news/1"/></entry></feed>',
    ],
)
async def test_a_feed_is_a_sitemap(site, feed, way):
    body = feed.format(site.server.url)
    site.pages = ARTICLES | {
        "/feeds/all": lambda call: web.Response(text=body, content_type="application/rss+xml"),
        "/robots.txt": f"Sitemap: {site.server.url}/feeds/all" * (way == "robots"),
        "/": '<link rel="alternate" type="application/rss+xml" href="/feeds/all">'
        * (way == "head"),
    }
    await site.crawl("/feeds/all" if way == "start" else "/")
    assert site.texts == ["乙"]


@pytest.mark.parametrize(
    ("rules", "is_allowed"),
    [
        ("User-agent: Term\nUser-agent: Mine\nDisallow: /", True),
        ("User-agent: TermMineBot\nDisallow: /", True),
        ("User-agent: term\nAllow: /\nUser-agent: *\nDisallow: /", False),
        ("User-agent: TERMMINE/1.0\nDisallow: /", False),
        ("User-agent: TermMine\nDisallow: /x\nUser-agent: TermMine\nDisallow: /a", False),
        ("User-agent: TermMine\nCrawl-delay: 1\n\nUser-agent: other\nDisallow: /", False),
        ("User-agent: *\nDisallow: /\nUser-agent: TermMine", True),
        ("User-agent: TermMine\nDisallow:\nUser-agent: *\nDisallow: /", True),
    ],
)
def test_groups_are_matched_as_the_standard_says(rules, is_allowed):
    robots = Robots(Reply("http://a.test/robots.txt", 200, {}, rules.encode()))
    assert robots.allows("http://a.test/a") == is_allowed


def test_a_delay_must_be_a_number(site, termmine):
    done = termmine("crawl", site.server.url, "--to", site.folder, "--delay", "nan")
    assert (done.returncode, "--delay" in done.stderr) == (2, True)


@pytest.mark.parametrize(("version", "is_outdated"), [(1, True), (2, False)])
def test_only_format_1_is_read_again_for_its_boilerplate(fixtures, tmp_path, version, is_outdated):
    shutil.copy(fixtures / "formats" / f"crawl-v{version}.sqlite", tmp_path / "crawl.sqlite")
    with closing(Frontier(tmp_path)) as frontier:
        assert frontier.is_outdated("https://example.org/") == is_outdated
        assert frontier.take("https://example.org/") == "https://example.org/next"
