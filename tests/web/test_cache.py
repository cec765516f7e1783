"""The reply cache, sharing of requests in flight, and record and replay."""

import asyncio
import json
import os
import shutil
import time

import diskcache
import pytest
from hypothesis import given
from hypothesis import strategies as st

from servers import faults, services
from termmine_adapters.protocol import Query, SetupError, SourceError, SourceUnreachableError
from termmine_cache.inflight import InFlight
from termmine_cache.messages import Reply, Request
from termmine_cache.recording import NoReply, Recording, RecordingError
from termmine_cache.store import ReplyCache

PAGES = {"玛丽": "玛丽（Mary）"}
WIKI = services.mediawiki(PAGES)
MARY = Query("Mary")
REQUEST = Request("http://a.test/", {"q": "玛丽"})
REPLY = Reply(REQUEST.url, 200, {"content-type": "text/plain"}, b"one\ntwo")


@pytest.fixture
def cache(tmp_path):
    replies = ReplyCache(tmp_path, megabytes=1, days=1)
    yield replies
    replies.close()


def stored_bytes(folder):
    return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())


def test_entry_expires(cache):
    cache.put(REQUEST, REPLY)
    assert cache.get(REQUEST) == REPLY
    cache.put(REQUEST, REPLY, expiry=0.01)
    time.sleep(0.02)
    assert cache.get(REQUEST) is None


def test_size_is_limited(cache):
    for n in range(60):
        cache.put(Request(f"http://a.test/{n}"), Reply("", 200, {}, os.urandom(50_000)))
    assert cache.usage().size < 1.1e6
    assert cache.get(Request("http://a.test/59"))


def test_pickled_entry_is_never_loaded(cache, tmp_path):
    class Marker:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "loaded"),)

    with diskcache.Cache(cache.folder) as raw:
        raw[REQUEST.digest()] = Marker()
    assert cache.get(REQUEST) is None
    assert not (tmp_path / "loaded").exists()


async def test_damaged_cache_warns_once_and_the_run_goes_on(server, source, cache, caplog):
    cache.folder.mkdir()
    (cache.folder / "cache.db").write_bytes(b"not a database" * 99)
    wiki = await source(f"mediawiki:{server(WIKI).url}", cache_dir=cache.folder.parent)
    assert [(await wiki.search(MARY)).total for _ in range(2)] == [1, 1]
    assert caplog.text.count("cannot use the cache") == 1


async def test_cached_reply_serves_a_later_run_even_offline(server, source, tmp_path):
    site = server(WIKI)
    spec = f"mediawiki:{site.url}"
    first = await (await source(spec, cache_dir=tmp_path)).search(MARY)
    offline = await source(spec, cache_dir=tmp_path, offline=True)
    assert await offline.search(MARY) == first
    with pytest.raises(SourceUnreachableError, match="offline"):
        await offline.search(Query("Anna"))
    assert len(site.calls) == 1


@pytest.mark.parametrize(
    "fault", [faults.status(500), faults.wiki_error("missingparam"), faults.not_json]
)
async def test_failure_is_not_cached(server, source, cache, fault):
    wiki = await source(f"mediawiki:{server(fault).url}", cache_dir=cache.folder.parent)
    with pytest.raises(SourceError):
        await wiki.search(MARY)
    assert cache.usage().replies == 0


async def test_identical_requests_in_flight_are_sent_once(server, source):
    site = server(faults.slow(WIKI, 0.05))
    wiki = await source(f"mediawiki:{site.url}")
    results = await asyncio.gather(*(wiki.search(MARY) for _ in range(9)))
    assert ([found.total for found in results], len(site.calls)) == ([1] * 9, 1)


async def test_shared_work_is_cancelled_only_with_its_last_caller():
    flight, finish, finished = InFlight(), asyncio.Event(), []

    async def work():
        await finish.wait()
        finished.append(True)
        return "done"

    first, second, alone = (asyncio.create_task(flight.share(key, work)) for key in "aab")
    await asyncio.sleep(0.01)
    first.cancel()
    alone.cancel()
    await asyncio.sleep(0.01)
    finish.set()
    assert (await second, finished) == ("done", [True])


async def test_brave_is_stored_only_with_the_users_say(server, source, tmp_path):
    def quoting_the_key(call):
        return services.brave(PAGES)(call) | {"token": call.headers["X-Subscription-Token"]}

    site = server(quoting_the_key)
    config = {"keys": {"brave": services.KEY}, "endpoints": {"brave": site.url}}
    await (await source("brave", cache_dir=tmp_path, **config)).search(MARY)
    assert stored_bytes(tmp_path) == b""
    config |= {"cache_dir": tmp_path, "record": tmp_path / "recording"}
    with pytest.raises(SetupError, match="TERMMINE_MAY_STORE=brave"):
        await source("brave", **config)
    recorded = await (await source("brave", may_store=("brave",), **config)).search(MARY)
    assert "玛丽".encode() in stored_bytes(tmp_path / "recording")
    assert services.KEY.encode() not in stored_bytes(tmp_path)
    keyless = await source("brave", endpoints=config["endpoints"], replay=config["record"])
    assert await keyless.search(MARY) == recorded


async def test_replay_repeats_answers_and_failures_without_a_request(server, source, tmp_path):
    site = server(faults.in_turn(WIKI, faults.wiki_error("missingparam")))
    spec = f"mediawiki:{site.url}"
    expected = await (await source(spec, cache_dir=tmp_path)).search(MARY)
    for mode in ("record", "replay"):
        wiki = await source(spec, cache_dir=tmp_path, **{mode: tmp_path / "recording"})
        assert await wiki.search(MARY) == expected
        with pytest.raises(SourceError, match="missingparam"):
            await wiki.search(Query("Anna"))
    with pytest.raises(SetupError, match=r"no recorded reply to .*Zed.*--record"):
        await wiki.search(Query("Zed"))
    assert len(site.calls) == 2


def test_failure_does_not_replace_a_recorded_reply(tmp_path):
    Recording(tmp_path).save(REQUEST, REPLY)
    Recording(tmp_path).save(REQUEST, NoReply("down"))
    assert Recording(tmp_path).load(REQUEST) == REPLY


@given(st.binary() | st.text().map(str.encode) | st.text().map(lambda t: json.dumps([t]).encode()))
def test_any_body_survives_a_recording(tmp_path_factory, body):
    recording = Recording(tmp_path_factory.getbasetemp() / "bodies")
    recording.save(REQUEST, Reply(REQUEST.url, 200, {}, body))
    loaded = recording.load(REQUEST)
    assert loaded.body == body or loaded.json() == json.loads(body)


@pytest.mark.parametrize(
    ("content", "message"),
    [('{"version": 2}', "format 2.*upgrade"), ("{", "not a recorded"), ("[]", "not a recorded")],
)
def test_unusable_recording_is_a_clear_error(tmp_path, content, message):
    Recording(tmp_path).save(REQUEST, REPLY)
    next(tmp_path.iterdir()).write_text(content)
    with pytest.raises(RecordingError, match=message):
        Recording(tmp_path).load(REQUEST)


def test_version_1_recording_opens_whole(fixtures):
    folder = fixtures / "formats" / "recording-v1"
    outcomes = {
        name: Recording(folder).load(Request(f"https://pages.example/{name}", {"q": "玛丽"}))
        for name in ("json", "text", "gbk", "down")
    }
    assert len(list(folder.glob("*.json"))) == len(outcomes)
    assert outcomes["json"].json() == {"snippet": "玛丽（Mary）"}
    assert outcomes["text"].body.decode() == "<p>玛丽（Mary）"
    assert outcomes["gbk"].body.decode("gbk") == "<p>玛丽（Mary）"
    assert outcomes["down"] == NoReply("cannot reach pages.example (timed out)", unreachable=True)


def test_cache_command(termmine, cache):
    def run(*arguments):
        return termmine("cache", *arguments, env={"TERMMINE_CACHE_DIR": str(cache.folder.parent)})

    cache.put(REQUEST, REPLY)
    cache.close()
    neighbour = shutil.copy(__file__, cache.folder.parent)
    assert json.loads(run("info", "--format", "jsonl").stdout)["replies"] == 1
    assert run("clear").returncode == 0
    assert json.loads(run("info", "--format", "jsonl").stdout)["replies"] == 0
    assert [str(path) for path in cache.folder.parent.iterdir()] == [neighbour]
