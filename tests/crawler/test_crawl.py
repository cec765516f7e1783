import asyncio
import gzip
import shutil
import socket
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from itertools import pairwise

import pytest
from aiohttp import web

from crawler.sites import links, sitemap, status
from servers.mock import serve
from termmine_adapters.crawler.frontier import Frontier, Version
from termmine_adapters.protocol import SetupError


async def test_it_stays_in_scope_and_fetches_each_page_once(site):
    elsewhere = f"http://other.test:{site.server.port}/news/b"
    site.pages = {
        "/news/": links("a", "a#top", "./a?utm_source=x", "moved", "out", "photo.jpg", "mailto:x")
        + links("/sport/", "../newsletter", "%2e%2e/sport/", elsewhere, "http://[bad"),
        "/news/a": "玛丽（Mary）".encode("gbk"),
        "/news/moved": status(301, Location="/news/new"),
        "/news/new": "新" + links("moved", "."),
        "/news/out": status(302, Location="/sport/"),
    }
    await site.crawl("/news/")
    assert sorted(site.asked) == sorted(site.pages)
    assert site.texts == ["新", "玛丽（Mary）"]


async def test_the_scope_follows_the_start_address_to_its_home(site):
    site.pages = {"/docs": status(301, Location="/docs/"), "/docs/": "文" + links("/", "a")}
    await site.crawl("/docs")
    assert site.asked == ["/docs", "/docs/", "/docs/a"]


async def test_robots_rules_in_the_file_the_page_and_the_header(site):
    site.pages = {
        "/robots.txt": status(301, Location="/rules"),
        "/rules": "User-agent: *\nDisallow: /\nUser-agent: TermMine\nDisallow: /p*\nAllow: /pub",
        "/": links("/private", "/pub", "/unlisted", "/dead-end", "/header", "/detour"),
        "/pub": "公",
        "/unlisted": '<meta name="robots" content="noindex">隐' + links("/found"),
        "/found": "现",
        "/dead-end": '<meta name="robots" content="nofollow">止' + links("/beyond"),
        "/header": lambda call: web.Response(text="头", headers={"X-Robots-Tag": "noindex"}),
        "/detour": status(302, Location="/private2"),
    }
    await site.crawl()
    assert {"/private", "/private2", "/beyond"}.isdisjoint(site.asked)
    assert site.texts == sorted("公现止")


@pytest.mark.parametrize("robots", [status(503), "User-agent: *\nDisallow: /"])
async def test_nothing_is_fetched_without_leave(site, robots):
    site.pages = {"/robots.txt": robots, "/": "文"}
    done = await site.crawl()
    assert (site.asked, done.fates) == ([], {"failed": 1})
    assert "robots.txt" in site.problems[0]


@pytest.mark.parametrize(("robots", "delay"), [("User-agent: *\nCrawl-delay: 0.2", 0), ("", 0.2)])
async def test_requests_to_a_site_are_paced(site, robots, delay):
    site.pages = {"/robots.txt": robots, "/a/": links("1", "2"), "/b/": links("1")}
    await site.crawl("/a/", "/b/", delay=delay)
    times = [call.time for call in site.server.calls]
    assert len(site.asked) == 5
    assert times[-1] - times[0] >= 0.19 * (len(times) - 1)
    assert site.server.most_at_once == 1


async def test_sitemaps_find_unlinked_pages_and_their_dates_save_requests(site):
    url = site.server.url
    site.pages = {
        "/robots.txt": f"Sitemap: {url}/maps.xml",
        "/maps.xml": f"<sitemapindex><sitemap><loc>{url}/1.xml.gz</loc></sitemap>"
        f"<sitemap><loc>{url}/2.txt</loc></sitemap><sitemap><loc>{url}/maps.xml</loc></sitemap>"
        "</sitemapindex>",
        "/1.xml.gz": gzip.compress(sitemap(url, {"/a": "2026-01-01", "/b": "2026-01-01"}).encode()),
        "/2.txt": f"{url}/c\n",
        "/": "",
        "/a": "甲",
        "/b": "乙",
        "/c": "丙",
    }
    await site.crawl()
    assert site.texts == sorted("甲乙丙")
    site.pages["/1.xml.gz"] = sitemap(url, {"/a": "2026-01-01", "/b": "2026-02-02"})
    site.pages["/b"] = "丁"
    await site.crawl()
    assert "/a" not in site.asked
    assert site.texts == sorted("甲丁丙")


async def test_pages_that_mix_the_scripts_lead(site):
    site.pages = {
        "/": links("/list?page=2", "/plain", "/mixed", "/dull") + '<a href="/name">安（Ann）</a>',
        "/plain": "plain" + links("/from-plain"),
        "/mixed": "玛丽（Mary）和" * 5 + links("/from-mixed"),
    }
    await site.crawl()
    assert site.asked == [
        "/",
        "/name",
        "/plain",
        "/mixed",
        "/from-mixed",
        "/dull",
        "/from-plain",
        "/list",
    ]


async def test_a_second_run_fetches_only_what_changed(site):
    date = "Thu, 01 Jan 2026 00:00:00 GMT"

    def dated(call):
        if call.headers.get("If-Modified-Since") == date:
            return web.Response(status=304)
        site.sent.append(call.path)
        return web.Response(text="日", headers={"Last-Modified": date})

    site.pages = {"/": links(*"abcd"), "/a": "同", "/b": "旧", "/c": "删", "/d": dated}
    await site.crawl()
    site.pages |= {"/b": "新" + links("e"), "/c": status(410), "/e": "增"}
    done = await site.crawl()
    assert site.sent == ["/b", "/e"]
    assert done.fates == {"unchanged": 3, "indexed": 2, "skipped": 1}
    assert site.texts == sorted("同新日增")


async def test_a_copy_is_indexed_only_when_its_original_goes(site):
    site.pages = {"/": links("a", "b"), "/a": "<p>同一篇", "/b": "<div>同一篇</div>"}
    done = await site.crawl()
    assert (done.fates["duplicate"], site.texts) == (1, ["同一篇"])
    site.pages["/a"] = "改了"
    await site.crawl()
    assert site.texts == ["同一篇", "改了"]


async def test_a_limited_run_leaves_the_rest_for_the_next(site):
    site.pages = {"/": links(*"abc"), "/a": "甲", "/b": "乙", "/c": "丙"}
    assert (await site.crawl(max_pages=2)).waiting == 2
    assert (await site.crawl()).waiting == 0
    assert site.asked == ["/", "/b", "/c"]


async def test_widening_the_scope_follows_links_that_were_passed_over(site):
    site.pages = {"/": links("a/"), "/a/": "甲" + links("/b"), "/b": "乙"}
    await site.crawl("/a/")
    await site.crawl("/", "/")
    assert site.texts == sorted("甲乙")


async def test_bad_replies_cost_only_their_own_pages(site):
    async def stall(call):
        await asyncio.sleep(60)

    bomb = gzip.compress(b" " * 11_000_000)
    busy = iter([web.Response(status=429, headers={"Retry-After": "0.3"}), web.Response(text="忙")])
    site.pages = {
        "/": links("crash", "crash2", "busy", "huge", "bomb", "video", "stall", "good"),
        "/crash": status(500),
        "/crash2": status(500),
        "/busy": lambda call: next(busy),
        "/huge": b" " * 11_000_000,
        "/bomb": lambda call: web.Response(
            body=bomb, content_type="text/html", headers={"Content-Encoding": "gzip"}
        ),
        "/video": lambda call: web.Response(body="片".encode(), content_type="video/mp4"),
        "/stall": stall,
        "/good": "好",
    }
    done = await site.crawl(seconds=1)
    assert site.texts == sorted("忙好")
    assert done.fates["failed"] == len(site.problems) == 5
    ((asked, again),) = pairwise(call.time for call in site.server.calls if call.path == "/busy")
    assert again - asked >= 0.3


async def test_a_site_that_goes_down_is_left_alone_and_keeps_its_pages(site):
    paths = [f"/{n}" for n in range(10)]
    site.pages = {"/": links(*paths)} | {path: f"第{path}页" for path in paths}
    await site.crawl()
    working, before = dict(site.pages), site.texts
    home = iter([web.Response(status=304)])
    site.pages |= dict.fromkeys(paths, status(503))
    site.pages["/"] = lambda call: next(home, web.Response(status=503))
    done = await site.crawl()
    assert (done.waiting, site.texts) == (5, before)
    assert "the site is down" in site.problems[-1]
    site.pages = working
    await site.crawl()
    assert site.asked == ["/", *paths[5:], *paths[:5]]


@pytest.mark.parametrize("host", ["intranet.test", "127.0.0.1"])
@pytest.mark.parametrize("way", ["/", "/robots.txt", "sitemap"])
@pytest.mark.parametrize("allowed", [False, True])
async def test_another_private_address_needs_the_flag(site, host, way, allowed):
    with serve(lambda call: web.Response(text="密")) as inside:
        target = f"http://{host}:{inside.port}/"
        site.pages = {"/": "公", "/robots.txt": f"Sitemap: {target}" if way == "sitemap" else ""}
        site.pages[way] = status(302, Location=target)
        await site.crawl(f"http://start.test:{site.server.port}/", allow_private=allowed)
    assert bool(inside.calls) == allowed
    assert any("private or loopback" in problem for problem in site.problems) != allowed


async def test_a_start_host_that_turns_private_later_is_refused(site):
    looked_up = []

    async def resolve(host):
        looked_up.append(host)
        if len(looked_up) == 1:
            raise socket.gaierror
        return ["127.0.0.1"]

    site.resolve = resolve
    await site.crawl(f"http://start.test:{site.server.port}/")
    assert site.server.calls == []
    assert "private or loopback" in site.problems[0]


def test_it_resumes_after_a_kill(site, termmine):
    reached = threading.Event()

    async def slow(call):
        await asyncio.sleep(2.1)  # Long enough for the crawl to save its work.
        return web.Response(text="乙")

    async def hang(call):
        reached.set()
        await asyncio.sleep(60)

    site.pages = {"/": links(*"abcd"), "/a": "甲", "/b": slow, "/c": hang, "/d": "丁"}
    arguments = ["crawl", site.server.url, "--to", site.folder, "--delay", "0"]
    with subprocess.Popen([sys.executable, "-m", "termmine", *arguments]) as first:
        reached.wait(60)
        first.kill()
    assert site.texts == sorted("甲乙")
    site.pages["/c"] = "丙"
    site.server.calls.clear()
    assert termmine(*arguments).returncode == 0
    assert site.asked == ["/", "/c", "/d"]
    assert site.texts == sorted("甲乙丙丁")


@pytest.mark.parametrize(
    ("start", "environment", "code", "message"),
    [
        ("127.0.0.1", {}, 2, "not a web address"),
        ("http://me:secret@127.0.0.1:{}/", {}, 2, "user name or password"),
        ("http://127.0.0.1:{}/", {"TERMMINE_OFFLINE": "1"}, 2, "offline"),
        ("http://127.0.0.1:{}/missing", {}, 1, "HTTP 404"),
    ],
)
def test_the_command_names_what_is_wrong(site, termmine, start, environment, code, message):
    url = start.format(site.server.port)
    done = termmine("crawl", url, "--to", site.folder, "--delay", "0", env=environment)
    assert done.returncode == code
    assert message in done.stderr
    assert "secret" not in done.stderr


def test_format_1_stays_readable_and_a_newer_one_is_refused(fixtures, tmp_path):
    path = shutil.copy(fixtures / "formats" / "crawl-v1.sqlite", tmp_path / "crawl.sqlite")
    with closing(Frontier(tmp_path)) as frontier:
        assert frontier.version("https://example.org/") == Version('"1"', None, "abc")
        assert frontier.is_indexed("abc")
        assert frontier.take("https://example.org/") == "https://example.org/next"
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(SetupError, match="has format 99"):
        Frontier(tmp_path)
    path.write_bytes(b"nonsense" * 100)
    with pytest.raises(SetupError, match="damaged"):
        Frontier(tmp_path)
