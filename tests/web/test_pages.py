"""Reading the page behind a hit. Every name here resolves to the test's own server."""

import pytest
from aiohttp import web
from hypothesis import given
from hypothesis import strategies as st

from servers import faults
from termmine_adapters.config import SourceConfig
from termmine_adapters.http.network import Network
from termmine_adapters.protocol import Snippet
from termmine_adapters.web.pages import Pages
from termmine_adapters.web.passages import MOST_PASSAGES, passages_around

SENTENCE = "小说家玛丽·雪莱（Mary Shelley）生于伦敦。"
ORIGIN = Snippet("https://a.example/", "…莱（Mary Shelley）", "标题", cut=True)


def page(call):
    body = f"<meta charset=gbk><script>Mary Shelley</script><p>{SENTENCE}".encode("gbk")
    return web.Response(body=body, content_type="text/html")


def text(body):
    return lambda call: web.Response(text=body)


def redirect(target):
    return lambda call: web.Response(status=302, headers={"Location": target})


@pytest.fixture
def site(server, monkeypatch):
    monkeypatch.setattr("termmine_adapters.web.pages.SHORTEST_DELAY", 0.01)

    def start(routes):
        routes = {"/robots.txt": faults.status(404), "/page": page} | routes
        return server(lambda call: routes[call.path](call))

    return start


async def read(site, *paths, store=True, **config):
    async def to_loopback(host):
        return ["127.0.0.1"]

    network = Network(SourceConfig(**{"private_hosts": ("site.test",)} | config), to_loopback)
    pages, found = Pages(network), []
    for path in paths:
        hit = Snippet(f"http://site.test:{site.port}{path}", "")
        found += await pages.read(hit, "Mary Shelley", store=store)
    await network.close()
    return [passage.text for passage in found]


def paths(site):
    return [call.path for call in site.calls]


async def test_page_is_read_through_a_redirect_and_robots_once(site):
    web_site = site({"/old": redirect("/page")})
    assert await read(web_site, "/old", "/page") == [SENTENCE] * 2
    assert paths(web_site) == ["/robots.txt", "/old", "/page", "/page"]


@pytest.mark.parametrize(
    "robots",
    [
        text("User-agent: *\nDisallow: /pa*"),
        text("User-agent: *\nAllow: /\n\nUser-agent: termmine\nDisallow: /page"),
        text("User-agent: *\nCrawl-delay: 3600"),
        redirect("/rules"),
        faults.status(503),
    ],
)
async def test_robots_rule_a_page_out_even_behind_a_redirect(site, robots):
    routes = {"/old": redirect("/page"), "/rules": text("User-agent: *\nDisallow: /page")}
    web_site = site(routes | {"/robots.txt": robots})
    assert await read(web_site, "/old", "/page") == []
    assert "/page" not in paths(web_site)


async def test_crawl_delay_is_kept(site):
    web_site = site({"/robots.txt": text("User-agent: *\nCrawl-delay: 0.4")})
    await read(web_site, "/page", "/page")
    assert web_site.calls[2].time - web_site.calls[1].time >= 0.4


async def test_private_address_is_refused_as_a_hit_and_as_a_redirect(site):
    inner = site({})
    assert await read(inner, "/page", private_hosts=()) == []
    for host in ("inner.test", "127.0.0.1"):
        outer = site({"/out": redirect(f"http://{host}:{inner.port}/page")})
        assert await read(outer, "/out") == []
        assert "/out" in paths(outer)
    assert inner.calls == []


@pytest.mark.parametrize(
    "handler", [faults.status(403), faults.status(500), redirect("/bad"), redirect("http://[")]
)
async def test_bad_page_gives_nothing_and_spares_the_others(site, handler):
    assert await read(site({"/bad": handler}), "/bad", "/page") == [SENTENCE]


async def test_pages_are_cached_recorded_and_replayed(site, tmp_path):
    web_site = site({"/gone": faults.status(404)})
    for mode in ("cache_dir", "record", "replay"):
        config = {"cache_dir": tmp_path, mode: tmp_path}
        assert await read(web_site, "/page", "/gone", **config) == [SENTENCE]
    assert paths(web_site) == ["/robots.txt", "/page", "/gone", "/gone"]


async def test_pages_of_an_unstorable_source_are_not_kept(site, tmp_path):
    assert await read(site({}), "/page", store=False, cache_dir=tmp_path) == [SENTENCE]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("phrase", "passage", "matches"),
    [
        ("Munoz", "穆尼奥斯（MUÑOZ）", True),
        ("Jean Luc", "让-吕克Jean-Luc说", True),
        ("玛丽·雪莱", "by瑪麗‧雪萊wrote", True),
        ("Ann", "安娜（Anna）和Joann", False),
        ("?", "什么?", False),
    ],
)
def test_mentions_match_as_the_sources_do(phrase, passage, matches):
    expected = (Snippet(ORIGIN.url, passage, ORIGIN.title),) if matches else ()
    assert passages_around(phrase, passage, ORIGIN) == expected


def test_gloss_comes_before_bare_mentions():
    bare = "".join(f"{'别的话，' * 40}第{n}次说到 Mary Shelley 了。\n" for n in range(9))
    passages = passages_around("Mary Shelley", bare + SENTENCE, ORIGIN)
    assert (len(passages), SENTENCE in passages[0].text) == (MOST_PASSAGES, True)


@given(st.text(max_size=9), st.text())
def test_passages_are_the_pages_own_text(phrase, rest):
    page_text = f"{rest} {phrase} {rest}"
    assert all(passage.text in page_text for passage in passages_around(phrase, page_text, ORIGIN))
