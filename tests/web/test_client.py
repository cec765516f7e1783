"""The client's caps and its address guard. Every name here resolves to the test's own server."""

import asyncio
import gzip
import time

import pytest
from aiohttp import web

from servers import faults
from servers.debian import free_port
from termmine_adapters.http.addresses import is_public, redirect_target, system_resolver
from termmine_adapters.http.client import HttpClient
from termmine_adapters.http.errors import (
    ForbiddenAddressError,
    TooLargeError,
    TransientError,
    UnreachableError,
    retry_after,
)
from termmine_cache.messages import Reply, Request


async def to_loopback(host):
    return ["127.0.0.1"]


async def get(url, *, allow_private=True, seconds=5, resolver=to_loopback, **options):
    client = HttpClient("Test", allow_private=allow_private, resolver=resolver, timeout=seconds)
    async with client:
        return await client.send(Request(url), **options)


def hello(call):
    return web.Response(text="你好", headers={"ETag": '"1"'})


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1"),
        *("0.0.0.0", "224.0.0.1", "127.1", "0x7f000001", "2130706433", "0177.0.0.1"),
        *("::1", "::", "fe80::1", "fc00::1", "fec0::1", "ff02::1"),
        *("::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:7f00:1::", "not an address"),
    ],
)
def test_addresses_off_the_public_web(address):
    assert not is_public(address)


@pytest.mark.parametrize("address", ["93.184.216.34", "2620:0:861::1", "64:ff9b::5db8:d822"])
def test_public_addresses(address):
    assert is_public(address)


@pytest.mark.parametrize("host", ["site.test", "127.0.0.1", "127.1", "2130706433", "localhost"])
async def test_private_host_is_refused_before_any_request(server, host):
    site = server(hello)
    with pytest.raises(ForbiddenAddressError, match="private or loopback"):
        await get(f"http://{host}:{site.port}/", allow_private=False)
    assert site.calls == []


async def test_allowing_one_host_allows_no_other(server):
    site = server(hello)
    reply = await get(f"http://site.test:{site.port}/", allow_private={"site.test"})
    assert (reply.status, reply.body.decode(), reply.headers["etag"]) == (200, "你好", '"1"')
    with pytest.raises(ForbiddenAddressError):
        await get(f"http://other.test:{site.port}/", allow_private={"site.test"})


@pytest.mark.parametrize("url", ["ftp://site.test/", "data:,x", "http:///x", "http://[x/", ""])
async def test_only_web_addresses_are_fetched(url):
    with pytest.raises(ForbiddenAddressError, match="not an http"):
        await get(url)


async def test_redirect_is_left_to_the_caller(server):
    site = server(lambda call: web.Response(status=302, headers={"Location": "b#part"}))
    assert redirect_target(await get(f"{site.url}/dir/a")) == f"{site.url}/dir/b"
    assert len(site.calls) == 1


async def test_proxy_is_used_and_does_not_open_private_hosts(server, monkeypatch):
    proxy = server(hello)
    monkeypatch.setenv("http_proxy", f"http://proxy.test:{proxy.port}")
    url = f"http://site.test:{proxy.port}/"
    with pytest.raises(ForbiddenAddressError):
        await get(url, allow_private=False)
    assert proxy.calls == []
    await get("http://site.test:9/", allow_private={"site.test"})
    assert proxy.calls[0].headers["Host"] == "site.test:9"


def compressed(body):
    return lambda call: web.Response(body=body, headers={"Content-Encoding": "gzip"})


async def test_gzip_is_undone(server):
    assert (await get(server(compressed(gzip.compress(b"text"))).url)).body == b"text"


@pytest.mark.parametrize(
    "handler",
    [lambda call: web.Response(body=bytes(5001)), compressed(gzip.compress(bytes(10**6)))],
)
async def test_size_is_capped_as_sent_and_as_decompressed(server, handler):
    with pytest.raises(TooLargeError):
        await get(server(handler).url, max_bytes=5000)


@pytest.mark.parametrize(
    "handler", [faults.cut, faults.dropped, compressed(gzip.compress(b"text" * 99)[:-9])]
)
async def test_part_of_a_reply_is_a_failure_and_is_sent_once(server, handler):
    site = server(handler)
    with pytest.raises(TransientError):
        await get(site.url)
    assert len(site.calls) == 1


async def test_a_trickle_is_capped_in_time(server):
    async def trickle(call):
        call.transport.write(b"HTTP/1.1 200 OK\r\nContent-Length: 9999\r\n\r\n")
        while True:
            call.transport.write(b"x")
            await asyncio.sleep(0.02)

    with pytest.raises(TransientError, match=r"no whole reply in 0\.3 s"):
        await get(server(trickle).url, seconds=0.3)


async def test_unwanted_media_is_not_downloaded(server):
    site = server(lambda call: web.Response(body=bytes(99), content_type="video/mp4"))
    assert (await get(site.url, media_types=["text/html"], max_bytes=9)).body == b""


async def test_unreachable_says_why():
    async def silent(host):
        await asyncio.sleep(600)

    async def unknown(host):
        raise OSError

    with pytest.raises(UnreachableError, match="connection refused"):
        await get(f"http://127.0.0.1:{free_port()}/")
    with pytest.raises(UnreachableError, match="timed out"):
        await get("http://site.test/", resolver=silent, connect_timeout=0.05)
    with pytest.raises(UnreachableError, match="not resolved"):
        await get("http://site.test/", resolver=unknown)


async def test_system_resolver():
    assert await system_resolver("127.0.0.1") == ["127.0.0.1"]


def test_retry_after_as_seconds_or_date():
    def wait(value):
        return retry_after(Reply("", 429, {"retry-after": value}))

    in_a_minute = time.strftime("%a, %d %b %Y %H:%M:%S GMT", time.gmtime(time.time() + 60))
    assert 50 < wait(in_a_minute) <= 60
    assert [wait(v) for v in ("7", "soon", "", "-1", "nan")] == [7, None, None, None, None]
