"""The real command, through the SDK's own client, over standard input and output."""

import os
import sys
from contextlib import asynccontextmanager
from importlib.util import find_spec

import pytest

from requirements import require
from termmine import LexiconFile


@pytest.fixture
def connect():
    require(find_spec("mcp") is not None, "the mcp extra")
    from mcp import Client, StdioServerParameters

    @asynccontextmanager
    async def client(*options):
        arguments = ["-m", "termmine", "mcp", "--offline", *map(str, options)]
        command = StdioServerParameters(
            command=sys.executable, args=arguments, env=dict(os.environ)
        )
        async with Client(command) as opened:
            yield opened

    return client


async def call(client, tool, **arguments):
    result = await client.call_tool(tool, arguments)
    assert not result.is_error, result.content
    (items,) = result.structured_content.values()
    return items


async def test_the_tools_answer_with_evidence(connect):
    async with connect() as client:
        tools = (await client.list_tools()).tools
        assert {t.name: list(t.input_schema["properties"]) for t in tools} == {
            "find": ["names", "region", "kind", "context"],
            "verify": ["rows", "region"],
            "back": ["forms"],
            "glossary": ["passage", "region"],
        }
        assert all(tool.annotations.read_only_hint for tool in tools)
        known, unknown, bad = await call(client, "find", names=["Parthian", "Zorblick", " "])
        assert [each["status"] for each in (known, unknown, bad)] == ["found", "not_found", "error"]
        assert known["candidates"][0]["text"] == "帕提亚"
        assert "Parthian" in known["candidates"][0]["evidence"][0]["snippet"]
        assert (unknown["candidates"][0]["basis"], bad["problem"]) == (
            "generated",
            "the name is empty",
        )
        (regional,) = await call(client, "find", names=["New Zealand"], region="tw")
        assert regional["candidates"][0]["text"] == "紐西蘭"
        rows = [{"english": "Dublin", "chinese": form} for form in ("都柏林", "达布林")]
        judged = await call(client, "verify", rows=rows)
        assert [(r["verdict"], r["best"]) for r in judged] == [
            ("usual", "都柏林"),
            ("unattested", "都柏林"),
        ]
        (english,) = await call(client, "back", forms=["都柏林"])
        assert english["candidates"][0]["text"] == "Dublin"


async def test_verify_tells_the_client_how_far_it_is(connect):
    steps = []

    async def on_progress(done, due, step):
        steps.append((step, done, due))

    rows = [{"english": "Dublin", "chinese": "都柏林"}] * 2
    async with connect() as client:
        await client.call_tool("verify", {"rows": rows}, progress_callback=on_progress)
    assert steps == [("verified", done, 2) for done in range(3)]


async def test_a_mistake_is_explained_and_the_server_goes_on(connect):
    async with connect() as client:
        for tool, arguments, said in (
            ("glossary", {"passage": "Ann"}, "--lexicon"),
            ("find", {"names": ["Ann"] * 101}, "at most 100"),
            ("find", {"names": ["Ann"], "region": "mars"}, "region"),
        ):
            result = await client.call_tool(tool, arguments)
            assert (result.is_error, said in result.content[0].text) == (True, True)
        assert await call(client, "find", names=[]) == []


async def test_decisions_are_shown_at_once_and_never_changed(connect, tmp_path):
    with LexiconFile(tmp_path / "names.db", create=True) as lexicon:
        lexicon.correct("Dublin", "达布林")
        lexicon.correct("kiln", "窑炉")
        lexicon.correct("Cork", "科克")
        async with connect("--lexicon", tmp_path / "names.db") as client:
            lexicon.reject("Cork")
            before = list(lexicon)
            entries = await call(client, "glossary", passage="Two kilns went from Cork to Dublin.")
            assert [(e["english"], e["chinese"], e["standing"]) for e in entries] == [
                ("kiln", "窑炉", "decided"),
                ("Dublin", "达布林", "decided"),
            ]
            (answer,) = await call(client, "find", names=["Dublin"])
            assert (answer["decided"], answer["candidates"][0]["text"]) == ("达布林", "都柏林")
        assert list(lexicon) == before


def test_a_missing_lexicon_is_told_at_the_start(connect, termmine, tmp_path):
    done = termmine("mcp", "--lexicon", tmp_path / "none.db")
    assert (done.returncode, done.stdout, "none.db" in done.stderr) == (2, "", True)
