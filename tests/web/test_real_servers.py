"""`termmine find` against Debian's MediaWiki and searx. The pages are invented."""

import json

import pytest

from servers import debian, faults
from termmine_adapters.protocol import Query, SourceError
from termmine_adapters.web.mediawiki import api_request

FILLER = "那一年港口的生意很好，来往的船只也多。" * 9
PAGES = {
    "维克斯": "'''维克斯'''（{{lang-en|Vickers}}）是[[英国]]的一家造船厂。",
    "船厂": f"{FILLER}\n船厂后来卖给了维克斯（Vickers），由{{{{link-en|奥布莱恩|O'Brien}}}}经营。",
    # A plain MediaWiki shows a line's last mention, and so hides this gloss.
    "市长": f"市长是哈洛伦（Halloran）。{FILLER}报上后来只写 Halloran 了。",
}


@pytest.fixture(scope="module")
def wiki(tmp_path_factory):
    with debian.mediawiki(tmp_path_factory.mktemp("wiki"), PAGES) as running:
        yield running


def first_answers(done):
    assert done.returncode == 0, done.stderr
    answers = map(json.loads, done.stdout.splitlines())
    return [a["candidates"][0]["text"] if a["status"] == "found" else a["status"] for a in answers]


async def test_snippets_counts_and_paging(wiki, source):
    found = await source(f"mediawiki:{wiki.url}")
    first, second = [await found.search(Query("Vickers"), page=n, limit=1) for n in range(2)]
    assert (first.total, first.more, second.more) == (2, True, False)
    texts = {s.title: s.text for s in first.snippets + second.snippets}
    assert texts["维克斯"] == "维克斯（Vickers）是英国的一家造船厂。"
    assert "奥布莱恩（O'Brien）" in texts["船厂"]
    queries = [Query("Vickers", ("卖",)), Query("維克斯"), Query('Vick*" OR "Halloran')]
    assert [(await found.search(query, limit=0)).total for query in queries] == [1, 2, 0]


async def test_error_inside_a_200(wiki, source):
    found = await source(f"mediawiki:{wiki.api}")
    with pytest.raises(SourceError, match="missingparam"):
        await found.ask(api_request(found.endpoint, list="search"), found.parse)


def test_find_in_mediawiki_with_page_reading_record_and_replay(wiki, termmine, tmp_path):
    find = ("find", "Vickers", "O'Brien", "Halloran", "Zwingle", "--format", "jsonl")
    find += ("--source", f"mediawiki:{wiki.api}")
    assert first_answers(termmine(*find))[2] == "not_found"
    live = termmine(*find, "--read-pages", "--record", tmp_path)
    assert first_answers(live) == ["维克斯", "奥布莱恩", "哈洛伦", "not_found"]
    env = {"TERMMINE_CACHE_DAYS": "0"}
    replayed = termmine(*find, "--read-pages", "--replay", tmp_path, "--offline", env=env)
    assert replayed.stdout == live.stdout


def test_find_in_searx_and_replay_once_it_has_stopped(wiki, termmine, tmp_path):
    with debian.searx(tmp_path, wiki.api) as url:
        find = ("find", "Vickers", "--format", "jsonl", "--source", f"searxng:{url}")
        live = termmine(*find, "--record", tmp_path / "recording")
    assert first_answers(live) == ["维克斯"]
    assert termmine(*find, "--replay", tmp_path / "recording").stdout == live.stdout
    missing = termmine(*find, "Halloran", "--replay", tmp_path / "recording")
    assert missing.returncode == 2
    assert "no recorded reply" in missing.stderr


async def test_searx_tells_no_hits_from_an_engine_that_is_down(server, source, tmp_path):
    engine = server(lambda call: {"query": {"search": []}})
    with debian.searx(tmp_path, f"{engine.url}/api.php") as url:
        searx = await source(f"searxng:{url}")
        for page in range(2):
            assert (await searx.search(Query("Vickers"), page=page)).snippets == ()
        engine.handler = faults.dropped
        with pytest.raises(SourceError, match="its engines"):
            await searx.search(Query("Vickers"))
