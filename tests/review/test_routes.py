import asyncio
import json
import re
from pathlib import Path

import pytest

from review.stage import decisions
from termmine.errors import InputError
from termmine.lexicon.exports import FORMATS, export
from termmine.lexicon.store import Lexicon
from termmine.review.routes import routes


async def listed(client, **query):
    body = await (await client.get("/api/entries", params=query)).json()
    return body["total"], [entry["name"] for entry in body["entries"]]


async def decide(client, name, action, **more):
    reply = await client.post("/api/decisions", json={"name": name, "action": action, **more})
    return await reply.json()


async def find(client, **fields):
    reply = await client.post("/api/find", json={"name": "Parthian", **fields})
    return [json.loads(line) async for line in reply.content]


def test_every_route_is_documented():
    manual = (Path(__file__).parents[2] / "docs/routes.md").read_text(encoding="utf-8")
    documented = set(re.findall(r"(?m)^### `(\w+) (\S+)`", manual))
    assert documented == {(route.method, route.path) for route in routes}


async def test_info_names_the_lexicon_but_not_its_folder(client):
    body = await (await client.get("/api/info")).json()
    assert list(body) == ["version", "lexicon", "region", "formats", "has_counts"]
    assert (body["lexicon"], body["formats"]) == ("人名.db", list(FORMATS))


@pytest.mark.parametrize(
    ("query", "total", "names"),
    [
        ({}, 4, ["Zorvath", "Ashley", "Cameron", "Dublin"]),
        ({"offset": 1, "limit": 2}, 4, ["Ashley", "Cameron"]),
        ({"offset": 9}, 4, []),
        ({"text": "DUB", "region": ""}, 1, ["Dublin"]),
        ({"text": "卡麦"}, 1, ["Cameron"]),
        ({"text": "%'"}, 0, []),
        ({"region": "tw"}, 1, ["Cameron"]),
        ({"decision": "accepted"}, 0, []),
    ],
)
async def test_entries_come_least_sure_first(client, query, total, names):
    assert await listed(client, **query) == (total, names)


async def test_the_fields_of_an_entry(client):
    [entry] = (await (await client.get("/api/entries?text=dublin")).json())["entries"]
    [candidate] = entry.pop("candidates")
    assert entry == {
        "name": "Dublin",
        "region": None,
        "form": "都柏林",
        "pinyin": "dū bó lín",
        "probability": 0.9,
        "basis": "attested",
        "decision": "undecided",
        "failure": None,
        "script": None,
        "note": None,
        "previous": None,
        "kind": None,
        "gender": None,
        "entity": None,
        "count": 0,
        "description": "",
        "contexts": [],
        "linked": [],
        "chosen": 0,
    }
    assert candidate["evidence"][0]["marks"] == [
        {"start": 0, "end": 3, "kind": "form"},
        {"start": 4, "end": 10, "kind": "name"},
    ]


async def test_decisions_are_stored_and_undone_one_by_one(client, lexicon_path):
    assert (await decide(client, "Ashley", "accept", form="艾希莉"))["chosen"] == 1
    assert (await decide(client, "Ashley", "correct", form=" 艾什丽\ud800"))["chosen"] is None
    await decide(client, "Cameron", "reject", region="tw")
    assert decisions(lexicon_path) == {
        "Ashley": ("corrected", "艾什丽"),
        "Cameron": ("rejected", "卡麥隆"),
    }
    assert (await decide(client, "Ashley", "undo"))["form"] == "艾希莉"
    assert (await decide(client, "Ashley", "undo"))["decision"] == "undecided"


@pytest.mark.parametrize(
    ("route", "body", "status", "message"),
    [
        ("decisions", "{", 400, "not JSON"),
        ("decisions", b"\xff\xff\xff", 400, "not JSON"),
        ("decisions", "[]", 400, "JSON object"),
        ("decisions", {"name": 7}, 400, "name must be text"),
        ("decisions", {"name": "Dublin", "action": "drop"}, 400, "action must be one of"),
        ("decisions", {"name": "Dublin", "action": "accept"}, 400, "form is missing"),
        ("decisions", {"name": "Dublin", "action": "correct", "form": " "}, 400, "form is missing"),
        ("decisions", {"name": "Dublin", "action": "correct", "form": "都" * 201}, 400, "200"),
        ("decisions", {"name": "Dublin", "action": "undo"}, 400, "no decision to undo"),
        ("decisions", {"name": "Cameron", "action": "reject"}, 404, "no entry for no region"),
        ("find", {"name": "都柏林"}, 400, "no Latin letters"),
        ("find", {"name": "Dublin", "region": "sg"}, 400, "cn, tw, hk"),
        ("find", {"name": "Dublin", "save": 1}, 400, "save must be"),
        ("find", {"name": "Dublin", "regoin": "tw"}, 400, "“regoin” is not a field"),
        ("entries?limit=501", None, 400, "from 0 to 500"),
        ("entries?offset=-1", None, 400, "whole number"),
        ("entries?offset=1.5", None, 400, "whole number"),
        ("export?format=doc", None, 400, "format must be one of"),
        ("export?min_probability=nan", None, 400, "from 0 to 1"),
        ("export?format=deepl", None, 400, "choose a region"),
        ("decisions", None, 405, "Not Allowed"),
        ("missing", None, 404, "Not Found"),
    ],
)
async def test_a_bad_request_is_told_why(client, lexicon_path, route, body, status, message):
    reply = await client.request(
        "GET" if body is None else "POST",
        f"/api/{route}",
        data=json.dumps(body) if isinstance(body, dict) else body,
        headers={"Content-Type": "application/json"},
    )
    assert reply.status == status
    assert message in (await reply.json())["error"]
    assert decisions(lexicon_path) == {}


async def test_a_writer_holds_up_only_decisions(client, lexicon_path):
    with Lexicon(lexicon_path) as harvest, harvest.writing():
        waiting = asyncio.create_task(decide(client, "Dublin", "reject"))
        for _ in range(3):
            assert (await listed(client, decision="undecided"))[0] == 4
        assert not waiting.done()
    assert (await waiting)["decision"] == "rejected"


@pytest.mark.parametrize("format_name", ["csv", "json"])
async def test_a_download_is_the_export_commands_file(client, lexicon_path, format_name):
    reply = await client.get("/api/export", params={"format": format_name})
    assert reply.content_disposition.filename == f"人名.{format_name}"
    with Lexicon(lexicon_path) as lexicon:
        assert await reply.read() == export(lexicon, format_name)


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("min_probability=0.8", ["Ashley", "Dublin"]),
        ("decision=accepted&decision=corrected", ["Ashley"]),
        ("region=cn&guesses=true&decision=undecided", ["Dublin", "Zorvath"]),
    ],
)
async def test_a_download_can_be_narrowed(client, query, names):
    await decide(client, "Ashley", "correct", form="艾什丽")
    rows = await (await client.get(f"/api/export?format=json&{query}")).json()
    assert [row["english"] for row in rows] == names


async def test_a_query_is_sent_on_before_the_answer_is_known(client, finder):
    finder.proceed.clear()
    reply = await client.post("/api/find", json={"name": "Parthian", "context": "empire"})
    assert json.loads(await reply.content.readline())["step"]["hits"] == 12
    finder.proceed.set()
    [candidate] = json.loads(await reply.content.read())["answer"]["candidates"]
    assert (candidate["text"], candidate["pinyin"]) == ("帕提亚", "pà tí yà")
    assert finder.asked == [("Parthian", None, "empire")]


async def test_a_search_stops_when_its_reader_leaves(client, finder):
    finder.proceed.clear()
    reply = await client.post("/api/find", json={"name": "Parthian"})
    await reply.content.readline()
    reply.close()
    assert await asyncio.wait_for(finder.cancelled.wait(), 10)


async def test_a_search_that_fails_ends_with_its_error(client, finder):
    finder.outcome = InputError("the index is gone")
    assert (await find(client))[-1] == {"error": "the index is gone"}


async def test_an_answer_is_saved_only_when_asked_and_under_its_region(connect):
    client = await connect(region="cn")
    await find(client)
    assert await listed(client, text="parthian") == (0, [])
    await find(client, save=True)
    assert await listed(client, region="cn") == (1, ["Parthian"])


async def test_with_no_lexicon_only_look_ups_work(connect):
    client = await connect(lexicon=None)
    assert "answer" in (await find(client))[-1]
    assert "--lexicon" in (await find(client, save=True))[0]["error"]
    assert (await client.get("/api/entries")).status == 404


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({}, 400),
        ({"accept": "Dublin"}, 400),
        ({"accept": [{"name": "Dublin", "form": "都柏林"}, {"name": "Ashley"}]}, 400),
        ({"accept": [{"name": "Dublin", "form": "都柏林"}, {"name": "Nobody", "form": "无"}]}, 404),
        ({"undo": "many"}, 400),
    ],
)
async def test_a_bad_batch_decides_nothing(client, lexicon_path, body, status):
    assert (await client.post("/api/batches", json=body)).status == status
    assert decisions(lexicon_path) == {}
