"""Every server here listens on 127.0.0.1. Other names and addresses appear only in headers."""

import socket

import pytest

from review.stage import decisions
from termmine.review.access import Access

REJECTION = {"name": "Dublin", "action": "reject"}


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.0.2", "::1", "localhost", "LOCALHOST"])
def test_loopback_needs_no_token(host):
    assert Access.for_host(host).token is None


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.7", "desk.test", "localhost.test"])
def test_any_other_address_gets_a_fresh_token(host):
    access = Access.for_host(host)
    assert len(access.token) >= 32
    assert access.token != Access.for_host(host).token
    assert access.token not in repr(access)


def test_the_link_can_be_opened():
    assert Access.for_host("::1").link(80) == "http://[::1]:80/"
    assert Access("0.0.0.0", "t").link(80) == f"http://{socket.gethostname()}:80/?token=t"


@pytest.mark.parametrize(
    ("address", "host", "status"),
    [
        ("127.0.0.1", "localhost:9000", 200),
        ("127.0.0.1", "[::1]:9000", 200),
        ("127.0.0.1", "other.test", 403),
        ("127.0.0.1", "127.0.0.1.other.test", 403),
        ("127.0.0.1", "192.0.2.7", 403),
        ("127.0.0.1", "localhost:port", 403),
        ("0.0.0.0", "192.0.2.7:8737", 200),
        ("0.0.0.0", socket.gethostname(), 200),
        ("0.0.0.0", "other.test", 403),
        ("desk.test", "Desk.test:8737", 200),
    ],
)
async def test_the_host_header_must_name_this_machine(connect, address, host, status):
    access = Access.for_host(address)
    client = await connect(access)
    headers = {"Host": host, "Authorization": f"Bearer {access.token}"}
    for path in ("/", "/api/entries"):
        assert (await client.get(path, headers=headers)).status == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
async def test_another_site_can_neither_read_nor_write(client, lexicon_path, headers):
    assert (await client.get("/api/export", headers=headers)).status == 403
    assert (await client.post("/api/decisions", json=REJECTION, headers=headers)).status == 403
    assert decisions(lexicon_path) == {}


async def test_another_site_may_link_to_the_page(client):
    assert (await client.get("/", headers={"Sec-Fetch-Site": "cross-site"})).status == 200


async def test_a_body_that_a_form_could_send_is_refused(client):
    reply = await client.post("/api/decisions", data='{"name": "Dublin", "action": "reject"}')
    assert reply.status == 415


@pytest.mark.parametrize("offered", [None, "", "wrong", "令牌"])
async def test_without_the_token_nothing_is_served(connect, offered):
    client = await connect(Access.for_host("0.0.0.0"))
    headers = {} if offered is None else {"Authorization": f"Bearer {offered}"}
    for route in client.app.router.routes():
        path, query = route.resource.canonical, {"token": offered or ""}
        reply = await client.request(route.method, path, params=query, headers=headers)
        assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer")


async def test_the_link_trades_its_token_for_a_cookie(connect):
    access = Access.for_host("0.0.0.0")
    client = await connect(access)
    reply = await client.get("/", params={"token": access.token})
    assert (reply.status, reply.url.query_string) == (200, "")
    assert "HttpOnly" in reply.history[0].headers["Set-Cookie"]
    assert (await client.post("/api/decisions", json=REJECTION)).status == 200
    headers = {"Origin": "https://other.test"}
    assert (await client.post("/api/decisions", json=REJECTION, headers=headers)).status == 403


@pytest.mark.parametrize("path", ["/", "/main.js", "/api/info", "/api/export", "/missing"])
async def test_every_reply_carries_the_policy(client, path):
    headers = (await client.get(path)).headers
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert headers["X-Content-Type-Options"] == "nosniff"
