"""Each source against a mock that follows the service's documented replies."""

import json
import re
from contextlib import nullcontext

import pytest
from aiohttp import web
from hypothesis import given
from hypothesis import strategies as st

from servers import faults, services
from termmine_adapters.protocol import Query, SetupError, SourceError
from termmine_adapters.web.text import quoted
from termmine_cache.messages import Reply
from termmine_cache.recording import Recording

PAGES = {f"页{n}": f"第{n}位：{'玛丽' if n else '瑪莉'}（Mary）a<b & c" for n in range(25)}
KINDS = ("mediawiki", "searxng", "elasticsearch", "brave", "serper")
MARY = Query("Mary")


@pytest.fixture
def service(server, source):
    """Opens a source on a mock of its service, and gives both."""

    async def open_service(kind, handler=None, key=services.KEY, **config):
        site = server(handler or getattr(services, kind)(PAGES))
        spec = kind if kind in ("brave", "serper") else f"{kind}:{site.url}"
        config |= {"endpoints": {kind: site.url}, "keys": {kind: key}, "rates": {kind: 999}}
        return await source(spec, **config), site

    return open_service


@pytest.mark.parametrize("kind", KINDS)
async def test_paging_gives_every_hit_once_as_plain_text(service, kind):
    source, _ = await service(kind)
    pages = [await source.search(MARY, limit=10)]
    while pages[-1].more:
        pages.append(await source.search(MARY, page=len(pages), limit=10))
    assert [(s.title, s.text) for page in pages for s in page.snippets] == list(PAGES.items())
    assert pages[0].total == (25 if source.capabilities.hit_counts else None)


@pytest.mark.parametrize("kind", KINDS)
async def test_anchors_chinese_phrases_and_no_hits(service, kind):
    source, _ = await service(kind)
    for query in (Query("Mary", ("莉",)), Query("瑪莉")):
        assert [snippet.title for snippet in (await source.search(query)).snippets] == ["页0"]
    nothing = await source.search(Query('Mary" OR "Anna'))
    assert (nothing.snippets, nothing.more) == ((), False)


@pytest.mark.parametrize("kind", KINDS)
async def test_hit_count_alone(service, kind):
    source, site = await service(kind)
    results = await source.search(MARY, limit=0)
    expected = (25, 1) if source.capabilities.hit_counts else (None, 0)
    assert (results.snippets, results.total, len(site.calls)) == ((), *expected)


@pytest.mark.parametrize("kind", KINDS)
async def test_reply_of_another_shape_is_never_no_hits(service, kind):
    source, _ = await service(kind, lambda call: {"status": "ok"})
    with pytest.raises(SourceError, match="not one that"):
        await source.search(MARY)


@given(st.text(), st.lists(st.text(), max_size=2))
def test_no_text_becomes_an_operator(phrase, also):
    query = quoted(Query(f"a{phrase}", tuple(also)))
    assert re.fullmatch(r'"[^"“”\\*?!:<~|\n]+"( "[^"“”\\*?!:<~|\n]+")*', query)


@pytest.mark.parametrize(
    "name", ["O'Brien", "Jean-Luc Picard", "C++", "AT&T", "Muñoz", "玛丽·雪莱"]
)
def test_names_are_sent_as_written(name):
    assert quoted(Query(name)) == f'"{name}"'


SPENT_MONTH = {"X-RateLimit-Limit": "1, 9", "X-RateLimit-Remaining": "1, 0"}
SPENT_MONTH["X-RateLimit-Reset"] = "1, 90000"


@pytest.mark.parametrize(
    ("kind", "handler", "message"),
    [
        ("brave", None, "key was refused"),
        ("serper", None, "key was refused"),
        ("brave", lambda _: services.brave_error(429, "RATE_LIMITED", SPENT_MONTH), "90000 s"),
        ("brave", lambda _: services.brave_error(429, "QUOTA_LIMITED"), "quota is spent"),
        ("serper", lambda _: services.serper_error(400, "Not enough credits"), "credit is spent"),
        ("serper", lambda _: services.serper_error(403, "Bad a-wrong-key"), r"Bad \[key\]"),
        ("searxng", faults.status(403), "search.formats"),
        ("elasticsearch", faults.status(401), "access refused"),
        ("mediawiki", faults.wiki_error("readapidenied"), "readapidenied"),
    ],
)
async def test_refusal_is_explained_and_not_asked_again(service, kind, handler, message):
    source, site = await service(kind, handler, key="a-wrong-key")
    for name in ("Mary", "Anna"):
        with pytest.raises(SourceError, match=message):
            await source.search(Query(name))
    assert len(site.calls) == 1


def lagging(call):
    return web.json_response({"error": {"code": "maxlag"}}, headers={"Retry-After": "0"})


def brave_this_second(call):
    headers = SPENT_MONTH | {"X-RateLimit-Limit": "1, 0", "X-RateLimit-Remaining": "0, 0"}
    return services.brave_error(429, "RATE_LIMITED", headers | {"X-RateLimit-Reset": "0, 90000"})


NO_HITS = {"hits": {"total": 0, "hits": []}}


@pytest.mark.parametrize(
    ("kind", "fault"),
    [
        ("mediawiki", lagging),
        ("searxng", lambda _: {"results": [], "unresponsive_engines": [["y", "timeout"]]}),
        ("elasticsearch", lambda _: NO_HITS | {"timed_out": True}),
        ("elasticsearch", lambda _: NO_HITS | {"_shards": {"failed": 1}}),
        ("brave", brave_this_second),
    ],
)
async def test_passing_trouble_is_retried(service, kind, fault):
    source, _ = await service(kind, faults.in_turn(fault, getattr(services, kind)(PAGES)))
    assert (await source.search(MARY)).snippets


async def test_region_chooses_the_services_language(service):
    source, site = await service("brave", region="tw")
    await source.search(MARY)
    assert site.calls[0].query["search_lang"] == "zh-hant"


async def test_elasticsearch_login_and_fields_stay_out_of_its_name(server, source):
    site = server(lambda call: {"hits": {"total": 1, "hits": [{"_id": "a/1"}]}})
    index = await source(f"elasticsearch:http://me:p%40ss@127.0.0.1:{site.port}/docs?fields=a,b")
    results = await index.search(MARY)
    assert index.name == f"elasticsearch:{site.url}/docs"
    assert (results.total, results.snippets[0].url) == (1, f"{site.url}/docs/_doc/a%2F1")
    assert site.calls[0].headers["Authorization"] == "Basic bWU6cEBzcw=="
    assert list(site.calls[0].json["highlight"]["fields"]) == ["a", "b"]


@pytest.mark.parametrize("url", ["wiki.test", "ftp://me:secret@a/", "http://", "http://a:port/"])
async def test_bad_address_is_named_but_not_quoted(source, url):
    with pytest.raises(SetupError, match=r"^the address of mediawiki must be a URL, such as \S+$"):
        await source(f"mediawiki:{url}")


async def test_wikipedia_gives_back_the_english_title_without_its_qualifier(server, source):
    wiki = server(services.mediawiki({}, links={"水星": ("水星", "Mercury (planet)")}))
    wikipedia = await source("wikipedia", endpoints={"wikipedia": wiki.url})
    assert [s.text for s in (await wikipedia.search(Query("水星"))).snippets] == ["水星（Mercury）"]


async def test_cirrussearch_gets_chinese_without_quotation_marks(source):
    wikipedia = await source("wikipedia", offline=True)
    assert wikipedia.request(Query("Kirby", ("柯",)), 0, 10).params["srsearch"] == '"Kirby" 柯'


@pytest.mark.parametrize(("timed", "is_an_answer"), [("bing", True), ("google", False)])
async def test_one_suspended_engine_does_not_make_no_hits_an_error(
    server, source, timed, is_an_answer
):
    body = {"results": [], "unresponsive_engines": [["google", "Suspended: CAPTCHA"]]}
    headers = {"Server-Timing": f"total;dur=9, render;dur=0, total_0_{timed};dur=8"}
    site = server(lambda call: web.json_response(body, headers=headers))
    searxng = await source(f"searxng:{site.url}")
    with nullcontext() if is_an_answer else pytest.raises(SourceError, match="CAPTCHA"):
        assert (await searxng.search(MARY)).snippets == ()


async def test_mirror_alone_is_the_only_wikipedia_asked(server, source, tmp_path):
    site = server(services.mediawiki(PAGES))
    mirror = await source("wikipedia", endpoints={"wikipedia": site.url}, record=tmp_path)
    assert (await mirror.search(MARY)).total == 25
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(("contact", "per_minute"), [("", 10), ("me@mail.example", 200)])
async def test_wikimedia_limits_and_addresses(source, contact, per_minute):
    wiki = await source("mediawiki:https://zh.wikipedia.org", contact=contact, offline=True)
    assert wiki.capabilities.requests_per_second * 60 == pytest.approx(per_minute)
    assert wiki.request(MARY, 0, 10).url == "https://zh.wikipedia.org/w/api.php"
    assert wiki.page_url("C++ 是?") == "https://zh.wikipedia.org/wiki/C%2B%2B_是%3F"


@pytest.mark.parametrize("kind", ["elasticsearch", "wikipedia"])
async def test_what_the_first_release_asked_still_replays(kind, source, tmp_path):
    spec = "elasticsearch:http://127.0.0.1:9/docs" if kind == "elasticsearch" else kind
    replaying, query = await source(spec, replay=tmp_path), Query("Mary", ("玛",))
    request = replaying.request(query, 0, 5)
    if request.json:
        del request.json["highlight"]["number_of_fragments"]
        request.json["highlight"]["fragment_size"] = 300
        body = {"hits": {"total": 7, "hits": []}}
    else:
        request.params["srsearch"] = '"Mary" "玛"'
        body = {"query": {"searchinfo": {"totalhits": 7}, "search": []}}
    Recording(tmp_path).save(request, Reply(request.url, 200, {}, json.dumps(body).encode()))
    assert (await replaying.search(query, limit=5)).total == 7
