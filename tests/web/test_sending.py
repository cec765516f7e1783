"""Retries, pacing and resting, seen from the server."""

import asyncio
import random
import time

import pytest
from aiohttp import web

from servers import faults, services
from servers.debian import free_port
from termmine_adapters.config import SourceConfig
from termmine_adapters.http.limits import Limits
from termmine_adapters.http.network import Network
from termmine_adapters.http.pacing import Pacer
from termmine_adapters.protocol import Query, SourceError, SourceUnreachableError
from termmine_cache.messages import Reply, Request

WIKI = services.mediawiki({"玛丽": "玛丽（Mary）"})
MARY = Query("Mary")


async def search_many(source, count):
    queries = (source.search(Query(f"Name{n}")) for n in range(count))
    return await asyncio.gather(*queries, return_exceptions=True)


@pytest.mark.parametrize("fault", faults.MIXED)
async def test_passing_fault_is_retried(server, source, fault):
    site = server(faults.in_turn(faults.MIXED[fault], WIKI))
    wiki = await source(f"mediawiki:{site.url}", timeout=1 if fault == "stalled" else 10)
    assert (await wiki.search(MARY)).total == 1
    assert len(site.calls) == 2


@pytest.mark.parametrize("status", [429, 503])
async def test_retry_after_holds_back_every_request(server, source, status):
    site = server(faults.in_turn(faults.status(status, retry_after=0.4), WIKI))
    await search_many(await source(f"mediawiki:{site.url}", rate_share=1 / 16), 3)
    assert site.calls[1].time - site.calls[0].time >= 0.4


async def test_long_retry_after_rests_the_source(server, source):
    site = server(faults.status(429, retry_after=3600))
    wiki = await source(f"mediawiki:{site.url}")
    for _ in range(2):
        with pytest.raises(SourceError, match="pause of 3600 s"):
            await wiki.search(MARY)
    assert len(site.calls) == 1


async def test_server_that_is_down_is_rested(server, source):
    site = server(faults.status(503))
    wiki = await source(f"mediawiki:{site.url}")
    for _ in range(4):
        with pytest.raises(SourceError, match="HTTP 503"):
            await wiki.search(MARY)
    assert len(site.calls) == 2 * 8


async def test_rest_ends(server, source, monkeypatch):
    monkeypatch.setattr("termmine_adapters.http.sender.REST_WHEN_REFUSED", 0.05)
    wiki = await source(f"mediawiki:{server(faults.in_turn(faults.status(401), WIKI)).url}")
    with pytest.raises(SourceError, match="access refused"):
        await wiki.search(MARY)
    await asyncio.sleep(0.06)
    assert (await wiki.search(MARY)).total == 1


@pytest.mark.parametrize(
    ("fault", "attempts"),
    [(faults.status(500), 8), (faults.wiki_error("cirrussearch-query-too-long"), 1)],
)
async def test_one_bad_query_does_not_rest_the_source(server, source, fault, attempts):
    site = server(lambda call: (fault if "Bad" in call.query["srsearch"] else WIKI)(call))
    wiki = await source(f"mediawiki:{site.url}")
    with pytest.raises(SourceError):
        await wiki.search(Query("Bad"))
    assert len(site.calls) == attempts
    assert (await wiki.search(MARY)).total == 1


async def test_stalled_server_is_given_up_on_early(server, source):
    site = server(faults.stalled)
    wiki = await source(f"mediawiki:{site.url}", timeout=0.4)
    with pytest.raises(SourceError, match="no whole reply"):
        await wiki.search(MARY)
    assert len(site.calls) == 3


async def test_unreachable_source_fails_every_query_without_waiting_for_its_rate(source):
    wiki = await source(f"mediawiki:http://127.0.0.1:{free_port()}", rates={"mediawiki": 2})
    async with asyncio.timeout(20):
        errors = await search_many(wiki, 200)
    assert {type(error) for error in errors} == {SourceUnreachableError}


async def test_busy_event_loop_is_not_taken_for_a_dead_network(server):
    async def blocking_once(host):
        while time.thread_time() < busy_until:
            pass
        await asyncio.sleep(0.001)
        return ["127.0.0.1"]

    network = Network(SourceConfig(timeout=1), blocking_once)
    request = Request(f"http://wiki.test:{server(lambda call: {}).port}/")
    busy_until = time.thread_time() + 0.4
    assert await network.channel("wiki", Limits()).ask(request, Reply.json) == {}
    await network.close()


async def test_redirect_names_the_new_address(server, source):
    def moved(call):
        return web.Response(status=301, headers={"Location": "https://new.test/api.php?a=b"})

    with pytest.raises(SourceError, match=r"moved to https://new\.test/api\.php \("):
        await (await source(f"mediawiki:{server(moved).url}")).search(MARY)


async def test_rate_holds_with_retries_and_is_shared_out(server, source):
    site = server(faults.in_turn(*[faults.dropped, faults.status(500)] * 10, WIKI))
    wiki = await source(f"mediawiki:{site.url}", rates={"mediawiki": 60}, rate_share=0.5)
    assert wiki.capabilities.requests_per_second == 30
    assert all(results.total == 0 for results in await search_many(wiki, 25))
    assert len(site.calls) == 45
    assert site.most_within(1) <= 30


async def test_connections_are_bounded(server, source):
    site = server(faults.slow(WIKI, 0.2))
    await search_many(await source(f"mediawiki:{site.url}", rate_share=0.25), 12)
    assert 1 < site.most_at_once <= 4


async def test_pacer_holds_when_requests_are_delayed_on_the_way():
    pacer, arrivals, dice = Pacer(100, period=0.1), [], random.Random(1)
    pacer.pause = lambda seconds: None  # Without even spacing, the slots alone must do it.

    async def send():
        async with pacer.turn():
            await asyncio.sleep(dice.uniform(0, 0.08))
            arrivals.append(asyncio.get_running_loop().time())

    await asyncio.gather(*(send() for _ in range(40)))
    assert min(late - early for early, late in zip(arrivals, arrivals[10:], strict=False)) >= 0.099


@pytest.mark.parametrize(
    ("rate", "period", "slots", "window"), [(0.25, 1, 1, 4), (2.5, 1, 2, 1), (10 / 60, 60, 10, 60)]
)
def test_pacer_rounds_down(rate, period, slots, window):
    pacer = Pacer(rate, period)
    assert (pacer.slots, pacer.window) == (slots, window)
