"""`--source elasticsearch` against a real OpenSearch. The documents are our own text."""

import json

import pytest

from servers.opensearch import add, opensearch
from termmine_adapters.protocol import Query, SourceError

FILLER = "那一年港口的生意很好，来往的船只也多。"


@pytest.fixture(scope="module")
def cluster():
    with opensearch() as url:
        yield url


def test_a_full_stop_in_a_name_does_not_cut_its_gloss(cluster, termmine):
    text = f"{FILLER * 40}众议员麦戈文（Rep. James P. McGovern）也到了场。{FILLER * 40}"
    add(f"{cluster}/news", {"title": "听证会", "url": "https://news.example/1", "body": text})
    source = f"elasticsearch:{cluster}/news"
    [answer] = json.loads(termmine("find", "McGovern", "--source", source, "--format=json").stdout)
    best = answer["candidates"][0]
    assert (best["text"], best["evidence"][0]["url"]) == ("麦戈文", "https://news.example/1")


@pytest.mark.parametrize("copies", [1, 4])
async def test_very_long_documents_do_not_fail_the_query(cluster, source, copies):
    index = f"{cluster}/books{copies}"
    add(index, *[{"body": f"船厂卖给了维克斯（Vickers）。{FILLER * 56_000}"}] * copies)
    results = await (await source(f"elasticsearch:{index}")).search(Query("Vickers"))
    assert results.total == len(results.snippets) == copies
    assert all("维克斯（Vickers）" in s.text and len(s.text) < 1000 for s in results.snippets)


async def test_the_cause_behind_all_shards_failed_is_told(cluster, source):
    add(f"{cluster}/few", {"body": "维克斯（Vickers）"})
    index = await source(f"elasticsearch:{cluster}/few")
    with pytest.raises(SourceError, match="Result window is too large"):
        await index.ask(index.request(Query("Vickers"), 300, 50), index.parse)
