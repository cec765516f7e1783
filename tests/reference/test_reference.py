"""`termmine reference build`, and its store as a source. Every list here is our own writing."""

import bz2
import gzip
import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from aiohttp import web

from formats.samples import package
from servers.mock import serve
from termmine_adapters.protocol import SetupError
from termmine_adapters.reference import build
from termmine_adapters.reference.build import BuildPlan, build_reference
from termmine_adapters.reference.source import ReferenceSource

HEADER = "english\tchinese\tregion\tkind\tid\turl\n"
TABLE = HEADER + "Marnovia (country)\t马尔诺维亚\t\tplace\t1\thttps://atlas.example/1\n"
GEONAMES = "".join(
    f"{number}\t{line}\t\t\n"
    for number, line in enumerate(
        (
            "7\tzh-TW\t馬諾維亞\t\t\t\t",
            "8\ten\tPelwick\t1\t\t\t",
            "7\tlink\thttps://atlas.example/7\t\t\t\t",
            "7\tja\t馬野\t\t\t\t",
            "7\tzh\t马国\t\t\t\t1",
            "7\ten\tMarnovia\t1\t\t\t",
        )
    )
)
ITEM = {
    "type": "item",
    "id": "Q7",
    "labels": {"en": {"value": "Marnovia"}, "zh-hk": {"value": "馬諾域"}},
    "descriptions": {"en": {"value": "country in Europe"}},
    "aliases": [],
}
NO_CHINESE = {"type": "item", "id": "Q8", "labels": {"en": {"value": "Pelwick"}}}
DUMP = f"[\n{json.dumps(NO_CHINESE)},\n{json.dumps(ITEM)}\n]\n"
NAER = "ID,英文名稱,中文名稱\n1,Marnovia; Marnowia,{地理}馬諾維亞〔國〕\n"
GEONAMES_ROW = ("馬諾維亞", "tw", "place", "https://www.geonames.org/7")
NAER_ROW = ("馬諾維亞", "tw", "", "https://terms.naer.edu.tw/search/?query_term=Marnovia")


def rows(folder, name="Marnovia"):
    entries = ReferenceSource(folder).entries_for(name)
    return [(e.chinese, e.region, e.names_a, e.url) for e in entries]


@pytest.fixture
def built(tmp_path):
    def store(name, content, **plan):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return build_reference(BuildPlan([str(tmp_path / name)], **plan), tmp_path / "store")[0]

    return store


@pytest.mark.parametrize(
    ("name", "content", "row"),
    [
        (
            "a.tsv.gz",
            gzip.compress(TABLE.encode()),
            ("马尔诺维亚", None, "place", "https://atlas.example/1"),
        ),
        ("a.txt", GEONAMES, GEONAMES_ROW),
        ("a.zip", package({"readme.txt": "A", "XX.txt": GEONAMES}), GEONAMES_ROW),
        (
            "a.json.bz2",
            bz2.compress(DUMP.encode()),
            ("馬諾域", "hk", "place", "https://www.wikidata.org/wiki/Q7"),
        ),
        ("a.csv", NAER.encode("big5"), NAER_ROW),
        ("a.zip", package({"a.csv": NAER}), NAER_ROW),
    ],
    ids=["table", "geonames", "zipped geonames", "wikidata", "naer", "zipped naer"],
)
def test_each_kind_of_list(built, tmp_path, name, content, row):
    assert not built(name, content).problem
    assert (rows(tmp_path / "store"), rows(tmp_path / "store", "Pelwick")) == ([row], [])


def test_an_answer_names_its_list_and_links_to_its_row(termmine, tmp_path):
    (tmp_path / "house.txt").write_text("Ann=安\nZorblick Tarn=佐布湖\n", "utf-8")
    with serve(lambda call: web.Response(body=gzip.compress(TABLE.encode()))) as site:
        lists = (tmp_path / "house.txt", f"{site.url}/atlas.tsv.gz?token=secret")
        done = termmine("reference", "build", *lists, "--to", tmp_path / "store")
    assert "house: 2 pairs\natlas: 1 pair\n" in done.stdout
    assert b"secret" not in (tmp_path / "store" / "reference.sqlite").read_bytes()
    source = ("--source", f"reference:{tmp_path / 'store'}")
    answers = json.loads(
        termmine("find", "Marnovia", "Zorblick Tarn", *source, "--format=json").stdout
    )
    assert [(a["status"], a["candidates"][0]["basis"]) for a in answers] == [
        ("found", "dictionary")
    ] * 2
    assert [(e["snippet"], e["url"]) for a in answers for e in a["candidates"][0]["evidence"]] == [
        ("马尔诺维亚（Marnovia） — atlas", "https://atlas.example/1"),
        ("佐布湖（Zorblick Tarn） — house", f"{lists[0].as_uri()}#pair=2"),
    ]


def test_a_changed_list_replaces_itself_and_an_unchanged_one_is_not_read(built, tmp_path):
    built("a.tsv", TABLE)
    [again] = build_reference(BuildPlan([str(tmp_path / "a.tsv")]), tmp_path / "store")
    assert again.is_unchanged
    built("a.tsv", TABLE.replace("马尔诺", "马诺"), region="cn")
    assert [row[:2] for row in rows(tmp_path / "store")] == [("马诺维亚", "cn")]
    assert "cut short" in built("a.tsv", gzip.compress(TABLE.encode())[:-9]).problem
    assert [row[0] for row in rows(tmp_path / "store")] == ["马诺维亚"]


def test_a_build_goes_on_where_it_was_stopped(built, tmp_path, monkeypatch):
    monkeypatch.setattr(build, "RECORDS_A_COMMIT", 1000)
    built("first.tsv", TABLE)
    (tmp_path / "long.tsv").write_text(
        HEADER + "".join(f"N{n}\t安\n" for n in range(2500)), "utf-8"
    )
    plan, store = BuildPlan([str(tmp_path / "long.tsv")]), tmp_path / "store"

    def stop(report):
        if report.pairs == 2000:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build_reference(plan, store, on_progress=stop)
    assert (len(rows(store)), rows(store, "N1")) == (1, [])
    assert build_reference(plan, store)[0].pairs == 1500
    assert len(rows(store, "N1")) == len(rows(store, "N2499")) == 1


@pytest.mark.parametrize(
    "content", [b"", b"\x00\x01", b"PK\x03\x04", b"\x1f\x8b\x08", b"Ann\nBob\n"]
)
def test_a_bad_list_costs_no_other(termmine, tmp_path, content):
    (tmp_path / "bad").write_bytes(content)
    (tmp_path / "good").write_text(TABLE, "utf-8")
    done = termmine("reference", "build", tmp_path / "bad", tmp_path / "good", "--to", tmp_path)
    assert (done.returncode, len(rows(tmp_path))) == (3, 1)
    assert "bad" in done.stderr


def test_format_1_stays_readable_and_what_is_not_a_store_is_explained(fixtures, tmp_path):
    with pytest.raises(SetupError, match="reference build"):
        ReferenceSource(tmp_path)
    path = shutil.copy(fixtures / "formats" / "reference-v1.sqlite", tmp_path / "reference.sqlite")
    assert rows(tmp_path) == [("马尔诺维亚", None, "place", "https://atlas.example/1")]
    with closing(sqlite3.connect(path)) as store:
        store.execute("PRAGMA user_version = 99")
    with pytest.raises(SetupError, match="format 99"):
        ReferenceSource(tmp_path)
    path.write_bytes(b"nonsense" * 100)
    with pytest.raises(SetupError, match="damaged"):
        ReferenceSource(tmp_path)
